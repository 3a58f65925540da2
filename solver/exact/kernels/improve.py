"""Heuristic pricing by local search: a string of a path's stops is taken out, and the most rewarding ones are put in.

Labelling that keeps only a few labels finds poor paths where none may repeat an item. These moves start from its paths.
"""

from dataclasses import dataclass

from solver.exact.kernels.arrays import PricingGraph
from solver.exact.kernels.duty import begin_duty, extend_duty
from solver.exact.kernels.extend import extend_loads, opening
from solver.exact.kernels.store import MIXER
from solver.kernels.bundle import Bundle, Table, record_type
from solver.kernels.decorators import inlined, kernel

STATE = record_type(random="i8", length="i8", cost="f8", critical="f8")  # the last three are the trial path's
LONGEST_STRING = 5
NOISE = 0.5  # the most by which an insertion's gain is played down


@dataclass(frozen=True, eq=False)
class Improvement(Bundle):
    arc_at: Table  # [tail, head]: the place in the graph's arcs, or -1
    prices: Table  # of each arc, by its number
    barred: Table  # for each item. The trial path's own are barred meanwhile
    paths: Table  # [path, place]: each is replaced by the best that is found from it
    lengths: Table
    reduced_costs: Table
    current: Table
    trial: Table
    loads: Table  # one row, as a label's
    duties: Table
    state: Table
    tolerance: float  # by which a path may be dearer than the last, and still be gone on from


@kernel
def improve(graph: PricingGraph, work: Improvement, first: int, end: int, steps: int) -> None:
    """Those paths. One that has a barred item, or an item twice, loses it, or else is left with no length."""
    state = work.state
    for path in range(first, end):
        length, work.lengths[path] = work.lengths[path], 0
        for at in range(length):
            work.current[at] = work.paths[path, at]
        cost = work.reduced_costs[path] = 1e300
        for step in range(steps):
            skipped = 1 + _random(work, length - 2)
            if _begin_trial(graph, work, length, skipped, skipped + _random(work, LONGEST_STRING + 1) * (step > 0)):
                while _insert_best(graph, work):
                    pass
                if state.cost < cost + work.tolerance and state.length > 2:
                    length, cost = state.length, state.cost
                    for at in range(length):
                        work.current[at] = work.trial[at]
                if cost < work.reduced_costs[path]:
                    work.lengths[path], work.reduced_costs[path] = length, cost
                    for at in range(length):
                        work.paths[path, at] = work.current[at]
            for at in range(state.length):
                if graph.nodes[work.trial[at]].item >= 0:
                    work.barred[graph.nodes[work.trial[at]].item] = False


@inlined
def _random(work: Improvement, below: int) -> int:
    work.state.random = work.state.random * MIXER + 1
    return ((work.state.random >> 33) & 0xFFFFFF) % max(1, below)


@inlined
def _price(graph: PricingGraph, work: Improvement, tail: int, head: int) -> float:
    return work.prices[graph.arcs[work.arc_at[tail, head]].number]


@kernel
def _begin_trial(graph: PricingGraph, work: Improvement, length: int, skipped: int, resumed: int) -> bool:
    """The current path without the items at those places. False if that is no path."""
    state = work.state
    state.length, state.cost, state.critical = 1, 0.0, 0.0
    work.trial[0] = graph.source
    for at in range(1, length):
        head, tail = work.current[at], work.trial[state.length - 1]
        item = graph.nodes[head].item
        if item >= 0 and (
            work.barred[item] or (skipped <= at < resumed and work.arc_at[tail, work.current[at + 1]] >= 0)
        ):
            continue
        if work.arc_at[tail, head] < 0:
            return False
        _put(graph, work, state.length, head, _price(graph, work, tail, head))
    return _fits(graph, work, 0, -1)


@inlined
def _put(graph: PricingGraph, work: Improvement, place: int, node: int, cost: float) -> None:
    state = work.state
    for at in range(state.length, place, -1):
        work.trial[at] = work.trial[at - 1]
    work.trial[place] = node
    state.length, state.cost = state.length + 1, state.cost + cost
    state.critical += graph.nodes[node].consumption
    if graph.nodes[node].item >= 0:
        work.barred[graph.nodes[node].item] = True


@kernel
def _insert_best(graph: PricingGraph, work: Improvement) -> bool:
    state, most, best_place, best_node, best_cost = work.state, 0.0, 0, 0, 0.0
    for place in range(1, state.length if state.length < len(work.trial) else 0):
        tail, following = work.trial[place - 1], work.trial[place]
        saved = _price(graph, work, tail, following)
        for position in range(graph.nodes[tail].first_arc, graph.nodes[tail].end_arc):
            arc = graph.arcs[position]
            node = graph.nodes[arc.head]
            if node.item < 0 or work.barred[node.item] or work.arc_at[arc.head, following] < 0:
                continue
            cost = work.prices[arc.number] + _price(graph, work, arc.head, following) - saved
            if -cost <= most or (not graph.by_time and state.critical + node.consumption > graph.horizon):
                continue
            gain = -cost * (1 - NOISE * _random(work, 1000) / 1000)
            if gain > most and _fits(graph, work, place, arc.head):
                most, best_place, best_node, best_cost = gain, place, arc.head, cost
    if best_place:
        _put(graph, work, best_place, best_node, best_cost)
    return best_place > 0


@kernel
def _fits(graph: PricingGraph, work: Improvement, place: int, inserted: int) -> bool:
    """Whether the trial path keeps its limits, with that node before that place. Place 0 is none."""
    tail, time, duty = graph.source, graph.nodes[graph.source].opens, work.duties[0]
    for resource in range(2 * graph.resources):
        work.loads[0, resource] = 0.0
    begin_duty(graph, duty)
    for at in range(1, work.state.length + (place > 0)):
        head = inserted if at == place else work.trial[at - (0 < place < at)]
        arc, node = graph.arcs[work.arc_at[tail, head]], graph.nodes[head]
        if graph.timed:
            if time + arc.minutes > node.closes:
                return False
            time = opening(graph, node, time + arc.minutes)
        if not extend_loads(graph, work.loads, False, 0, 0, head):
            return False
        if graph.has_duty and not extend_duty(graph, duty, duty, tail, arc):
            return False
        tail = head
    return True
