"""A driver's duty along a path: paid waiting, overtime, and the limits on hours, driving and distance.

Arcs already cost the hours spent driving and at stops. What depends on the whole tour is added where two halves are
joined. Waiting follows the concatenation of Vidal, Crainic, Gendreau and Prins (2013), with each stop's windows taken
as one, from the first opening to the last closing.
"""

import math

from solver.exact.kernels.arrays import PricingGraph
from solver.kernels.bundle import Table
from solver.kernels.decorators import inlined, kernel

BROKEN = 1e300  # the cost of a tour that passes a limit


@inlined
def begin_duty(graph: PricingGraph, duty: Table) -> None:
    duty.busy = duty.idle = duty.driving = duty.distance = 0.0
    duty.docked = graph.nodes[graph.source].docked
    duty.earliest, duty.latest = graph.nodes[graph.source].earliest, graph.nodes[graph.source].latest


@inlined
def latest_departure(duty: Table) -> float:
    return duty.latest - duty.busy - duty.idle


@kernel
def extend_duty(graph: PricingGraph, before: Table, after: Table, tail: int, arc: Table) -> bool:
    """False if that passes a limit. `before` and `after` may be one record."""
    drive, head, terms = graph.drives[arc.number, 0], graph.nodes[arc.head], graph.terms
    step = graph.nodes[tail].minutes + drive
    after.busy, after.idle = before.busy + step, before.idle + max(0.0, head.earliest - before.latest - step)
    after.docked = before.docked + head.docked
    after.earliest = max(before.earliest + step, head.earliest)
    after.latest = min(max(before.latest + step, head.earliest), head.latest)
    after.driving, after.distance = before.driving + drive, before.distance + graph.drives[arc.number, 1]
    if after.driving > terms.max_driving or after.distance > terms.max_distance:
        return False
    return after.busy + after.docked + max(0.0, after.idle - terms.overlap * after.docked) <= terms.max_minutes


@kernel
def duty_cost(
    terms: Table, busy: float, idle: float, docked: float, driving: float, leaves: float, ends: float
) -> float:
    """Of a whole tour, beyond its arcs, given its latest start and earliest end. Breaks fall where it waits anyway."""
    busy, idle = busy + docked, max(0.0, idle - terms.overlap * docked)
    if leaves < terms.window_opens and ends > terms.window_closes:
        idle = max(idle, terms.window_break)
    idle = max(idle, terms.driving_break * (math.ceil(driving / terms.after_driving) - 1))
    idle = max(idle, terms.working_break * (math.ceil(busy / terms.after_working) - 1))
    if busy + idle > terms.max_minutes:
        return BROKEN
    return terms.minute_cost * idle + terms.overtime_cost * max(0.0, busy + idle - terms.overtime_after)


@kernel
def joined_duty_cost(graph: PricingGraph, first: Table, rest: Table, tail: int, arc: Table) -> float:
    """`rest` is from the opposite direction, where times are negated, and stands at the arc's head."""
    drive, terms = graph.drives[arc.number, 0], graph.terms
    driving = first.driving + drive + rest.driving
    if driving > terms.max_driving or first.distance + graph.drives[arc.number, 1] + rest.distance > terms.max_distance:
        return BROKEN
    step = graph.nodes[tail].minutes + drive + graph.nodes[arc.head].minutes
    idle = first.idle + rest.idle + max(0.0, -rest.latest - first.latest - step)
    leaves = min(latest_departure(first), -rest.earliest - step - first.busy)
    ends = max(-latest_departure(rest), first.earliest + step + rest.busy)
    return duty_cost(terms, first.busy + step + rest.busy, idle, first.docked + rest.docked, driving, leaves, ends)


@kernel
def duty_handicap(graph: PricingGraph, kept: Table, new: Table) -> float:
    """The most by which the duty can make a tour dearer if it begins like `kept` and not like `new`."""
    terms = graph.terms
    if terms.max_distance < math.inf and kept.distance > new.distance:
        return BROKEN
    if (terms.max_driving < math.inf or terms.driving_break > 0) and kept.driving > new.driving:
        return BROKEN
    docked = kept.docked - new.docked
    idle = kept.idle - new.idle + max(0.0, min(new.latest, graph.last_opening) - kept.latest)
    if terms.overlap:
        idle = max(0.0, idle - docked)
    if terms.window_break > 0 and (
        kept.earliest > new.earliest or latest_departure(kept) < min(latest_departure(new), terms.window_opens)
    ):
        return BROKEN
    if terms.driving_break > 0 or terms.working_break > 0 or terms.window_break > 0:
        if kept.busy > new.busy or (terms.working_break > 0 and kept.busy + docked > new.busy):
            return BROKEN
        idle = max(0.0, idle)
    longer = kept.busy - new.busy + docked + idle
    if longer > 0 and terms.max_minutes < math.inf:
        return BROKEN
    return terms.minute_cost * max(0.0, idle) + terms.overtime_cost * max(0.0, longer)
