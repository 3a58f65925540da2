"""Kernels on finished paths, which lie one after another in `nodes`, each from its place in `starts`."""

from solver.exact.kernels.arrays import PricingGraph, Run
from solver.exact.kernels.duty import begin_duty, duty_cost, extend_duty, latest_departure
from solver.exact.kernels.extend import opening
from solver.kernels.bundle import Table
from solver.kernels.decorators import kernel


@kernel
def trace(run: Run, other: Run, labels: Table, rests: Table, starts: Table, nodes: Table) -> None:
    """Writes out each label's path, followed by that of its rest in the opposite run, unless that is -1."""
    for path in range(len(labels)):
        label, rest = labels[path], rests[path]
        middle = starts[path] + run.labels[label].depth
        for at in range(middle - 1, starts[path] - 1, -1):
            nodes[at], label = run.labels[label].node, run.labels[label].parent
        for at in range(middle, starts[path + 1]):
            nodes[at], rest = other.labels[rest].node, other.labels[rest].parent


@kernel
def measure(graph: PricingGraph, arc_costs: Table, starts: Table, nodes: Table, figures: Table, duties: Table) -> None:
    """For each path: its cost, when its last stop is done, and its minutes of work. `duties[0]` is scratch space."""
    duty = duties[0]
    for path in range(len(figures)):
        cost, time, busy = 0.0, graph.nodes[graph.source].opens, graph.nodes[graph.sink].minutes
        busy += graph.nodes[graph.source].docked
        begin_duty(graph, duty)
        for at in range(starts[path], starts[path + 1] - 1):
            low, high = graph.nodes[nodes[at]].first_arc, graph.nodes[nodes[at]].end_arc - 1
            while low < high:
                if graph.arcs[(low + high) >> 1].head < nodes[at + 1]:
                    low = ((low + high) >> 1) + 1
                else:
                    high = (low + high) >> 1
            arc = graph.arcs[low]
            cost, busy = cost + arc_costs[arc.number], busy + arc.minutes + graph.nodes[arc.head].docked
            time = opening(graph, graph.nodes[arc.head], time + arc.minutes)
            if graph.has_duty:
                extend_duty(graph, duty, duty, nodes[at], arc)
        if graph.has_duty:
            last, leaves = graph.nodes[graph.sink].minutes, latest_departure(duty)
            cost += duty_cost(
                graph.terms, duty.busy + last, duty.idle, duty.docked, duty.driving, leaves, duty.earliest + last
            )
        figures[path, 0], figures[path, 1], figures[path, 2] = cost, time + graph.nodes[graph.sink].minutes, busy


@kernel
def count_subset_rows(members: Table, recalls: Table, starts: Table, items: Table, counts: Table) -> None:
    """Each path's coefficient in each cut: a pair for every two members met without forgetting in between."""
    for path in range(len(counts)):
        for word in range(members.shape[1]):
            open_cuts = 0
            for at in range(starts[path], starts[path + 1]):
                if items[at] >= 0:
                    open_cuts &= recalls[items[at], word]
                    closed, bit = open_cuts & members[items[at], word], 0
                    open_cuts ^= members[items[at], word]
                    while closed:
                        if closed >> bit & 1:
                            counts[path, 64 * word + bit] += 1
                            closed ^= 1 << bit
                        bit += 1


@kernel
def mark_repeating(neighbours: Table, starts: Table, items: Table, repeating: Table) -> None:
    """Marks the paths that come back to an item which every item in between keeps in mind."""
    for path in range(len(repeating)):
        for first in range(starts[path], starts[path + 1]):
            item = items[first]
            for at in range(first + 1, starts[path + 1] if item >= 0 else 0):
                if items[at] == item:
                    repeating[path] = True
                if items[at] >= 0 and not neighbours[items[at], item]:
                    break
