"""The labelling: take the waiting label of least critical resource, keep it unless dominated, and try its arcs."""

from numba.cpython.unsafe.numbers import trailing_zeros

from solver.exact.kernels.arrays import BUCKETS, EMPTY, ENUMERATE, HALF, JOIN, Memory, PricingGraph, Run
from solver.exact.kernels.compare import (
    cheapest_completion,
    fold_of,
    has_rival,
    is_dominated,
    penalty_of,
    rank_of,
    second_of,
)
from solver.exact.kernels.duty import begin_duty, extend_duty
from solver.exact.kernels.store import MIXER, bucket, new_entry, note_find, pop, push, slot_of
from solver.kernels.bundle import Table
from solver.kernels.decorators import inlined, kernel


@kernel
def advance(graph: PricingGraph, memory: Memory, run: Run, other: Run, steps: int) -> bool:
    """Does about that much work. True once the run is over, which it also is when `counters.full`."""
    counters = run.counters
    if not counters.labels:
        _begin(graph, run)
    while counters.waiting and steps > 0:
        at = pop(run)
        label = run.labels[at]
        node, slot = graph.nodes[label.node], slot_of(run, label.node, label.state ^ label.sign)
        steps -= 1 + (slot.count >> 5)
        if is_dominated(graph, memory, run, at, slot):
            continue
        _keep(graph, memory, run, at, slot)
        if counters.labels + node.end_arc - node.first_arc >= len(run.labels):
            counters.full, counters.waiting = True, 0
        elif run.mode != HALF or label.critical <= run.limit:
            steps -= (node.end_arc - node.first_arc) * (1 + (slot.count >> 5))
            _try_arcs(graph, memory, run, other, at)
    if counters.waiting:
        return False
    steps_up = run.completion.costs
    for place in range(len(graph.nodes)):
        for step in range(1, BUCKETS):
            steps_up[place, step] = min(steps_up[place, step], steps_up[place, step - 1])
    return True


@inlined
def _begin(graph: PricingGraph, run: Run) -> None:
    """Label 0 has been zeroed."""
    label, node = run.labels[0], graph.nodes[graph.source]
    run.counters.labels = 1
    if graph.timed:
        if run.begins > node.closes:
            return
        label.time = opening(graph, node, run.begins)
    label.node, label.parent, label.depth = graph.source, -1, 1
    label.critical = label.time if graph.by_time else 0.0
    if graph.has_duty:
        begin_duty(graph, run.duties[0])
    push(run, 0, label.critical, 0.0)


@inlined
def opening(graph: PricingGraph, node: Table, arrival: float) -> float:
    """The first open moment, for an arrival before the last window closes."""
    if node.windows > 1:
        for window in range(node.first_window, node.first_window + node.windows):
            if arrival <= graph.windows[window, 1]:
                return max(arrival, graph.windows[window, 0])
    return max(arrival, node.opens)


@inlined
def _keep(graph: PricingGraph, memory: Memory, run: Run, at: int, slot: Table) -> None:
    label = run.labels[at]
    slot.key, slot.node = label.state ^ label.sign, label.node
    entry = new_entry(run, slot, rank_of(run, label))
    entry.fold, entry.second = fold_of(memory, run, at), second_of(graph, run, at)
    entry.critical, entry.label = label.critical, at
    step = bucket(run.completion, label.critical)
    run.completion.costs[label.node, step] = min(run.completion.costs[label.node, step], label.cost)
    run.counters.kept += 1


@inlined
def _has(run: Run, label: int, first_word: int, item: int) -> bool:
    return run.bits[label, first_word + (item >> 6)] >> (item & 63) & 1 != 0


@inlined
def _try_arcs(graph: PricingGraph, memory: Memory, run: Run, other: Run, at: int) -> None:
    counters, label, owed = run.counters, run.labels[at], memory.words + run.cut_words
    threshold, match = run.finds[label.node].cost if run.spread else counters.threshold, -1
    for position in range(graph.nodes[label.node].first_arc, graph.nodes[label.node].end_arc):
        arc = graph.arcs[position]
        head = arc.head
        node, time = graph.nodes[head], 0.0
        if graph.timed:
            time = label.time + arc.minutes
            if time > node.closes:
                continue
            time = opening(graph, node, time)
            if time + node.minutes > run.finishes_by:
                continue
        if graph.by_time:
            critical, entering, room = time, time + node.minutes, -time - node.minutes
        else:
            entering = max(label.critical, node.least_critical)
            critical, room = entering + node.consumption, graph.horizon - label.critical
            if critical > node.most_critical:
                continue
        if run.pairs and not run.state_filter[((label.state ^ node.tag) * MIXER >> 24) & (len(run.state_filter) - 1)]:
            continue
        cost = label.cost + run.prices[arc.number]
        if run.guided and cost + run.guide.costs[head, bucket(run.guide, room)] >= threshold:
            continue
        if node.item >= 0:
            if _has(run, at, 0, node.item):
                continue
            if run.pairs and _has(run, at, owed, node.item) != (node.turn < 0):
                continue
            if run.pairs and node.turn > 0 and _has(run, at, owed, node.mate):
                continue
        elif label.state and node.resets & EMPTY:
            continue
        if run.mode == HALF:
            if entering > run.limit:
                continue
        elif critical > run.limit or head == graph.sink:
            below = threshold - cost
            if other.completion.costs[head, bucket(other.completion, room)] >= below:
                continue
            rest = cheapest_completion(graph, memory, run, other, at, arc, time, room, below)
            if rest >= below:
                continue
            if run.mode == JOIN:
                threshold, match = cost + rest, counters.match
                continue
            run.used[arc.number] = True
        made = counters.labels
        new = run.labels[made]
        new.cost, new.time, new.critical, new.state, new.sign = cost, time, critical, label.state, 0
        if not extend_loads(graph, run.loads, run.pairs, at, made, head):
            continue
        if not _remember(graph, memory, run, at, made, head):
            continue
        if graph.has_duty and not extend_duty(graph, run.duties[at], run.duties[made], label.node, arc):
            continue
        if run.mode == ENUMERATE:
            new.spent, new.sign = label.spent + run.costs[arc.number], label.sign + run.signs[arc.number]
        new.node, new.parent, new.depth = head, at, label.depth + 1
        if not is_dominated(graph, memory, run, made, slot_of(run, head, new.state ^ new.sign)) and not has_rival(
            graph, memory, run, made
        ):
            counters.labels += 1
            push(run, made, critical, rank_of(run, new))
    if match >= 0 and run.spread:
        find = run.finds[label.node]
        find.cost, find.label, find.other = threshold, at, match
    elif match >= 0:
        note_find(run, threshold, at, match)


@inlined
def extend_loads(graph: PricingGraph, loads: Table, pairs: bool, parent: int, label: int, head: int) -> bool:
    """From one row of `loads` to another, or the same. False if that passes a capacity."""
    for resource in range(graph.resources):
        fetched = peak = 0.0
        if not graph.nodes[head].resets & graph.partial[resource]:
            if resource < graph.summed_resources:
                fetched = loads[parent, 2 * resource] + graph.fetches[head, resource]
                peak = max(loads[parent, 2 * resource + 1] + graph.brings[head, resource], fetched)
            elif pairs:
                peak = fetched = loads[parent, 2 * resource] + graph.fetches[head, resource]
            if peak > graph.capacities[resource]:
                return False
        loads[label, 2 * resource], loads[label, 2 * resource + 1] = fetched, peak
    return True


@inlined
def _remember(graph: PricingGraph, memory: Memory, run: Run, parent: int, label: int, head: int) -> bool:
    """Sets the new label's bits, and charges its cuts. False if it owes an item that it can no longer reach."""
    node, new = graph.nodes[head], run.labels[label]
    item = node.item
    for word in range(memory.words):
        bits = run.bits[parent, word]
        if run.mode != ENUMERATE:
            if item >= 0:
                bits &= memory.neighbours[item, word]
            if graph.timed:
                bits &= ~_out_of_reach(graph, head, new.time, word, bits)
        run.bits[label, word] = bits
    if item >= 0 and run.remembers:
        run.bits[label, item >> 6] |= 1 << (item & 63)
    for word in range(run.cut_words):
        cuts = run.bits[parent, memory.words + word]
        if item >= 0:
            cuts &= memory.recalls[item, word]
            new.cost += penalty_of(memory, word, cuts & memory.members[item, word])
            cuts ^= memory.members[item, word]
        run.bits[label, memory.words + word] = cuts
    if run.pairs:
        owed, changed = memory.words + run.cut_words, node.mate if node.turn > 0 else item
        new.state ^= node.tag
        for word in range(memory.words):
            bits = run.bits[parent, owed + word]
            if node.turn and changed >> 6 == word:
                bits ^= 1 << (changed & 63)
            if graph.timed and _out_of_reach(graph, head, new.time, word, bits):
                return False
            run.bits[label, owed + word] = bits
    return True


@inlined
def _out_of_reach(graph: PricingGraph, node: int, time: float, word: int, items: int) -> int:
    lost = 0
    while items:
        if time > graph.reach[node, 64 * word + trailing_zeros(items)]:
            lost |= items & -items
        items &= items - 1
    return lost
