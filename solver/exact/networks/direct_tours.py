"""The graph of a vehicle's direct tours: exact where that can be priced, and else relaxed in one of two ways."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.builder import Resource, Vertex
from solver.exact.formulation.graph import SINK
from solver.exact.formulation.rows import Row, terms
from solver.exact.networks.origin_sets import add_by_origins
from solver.exact.networks.trips import TripGraphs
from solver.exact.problem.residual import Configuration

Pair = tuple[Vertex, Vertex]  # an order's pickup and its delivery


def add_direct_tours(
    formulation: Formulation, van: Configuration, graphs: TripGraphs, pairs: Sequence[Pair], keep: bool
) -> None:
    """Unless they `keep` their pairs, an order's two ends need only lie on direct tours of one configuration."""
    graphs.prices_duty("direct")
    mingled = formulation.problem.may_mingle
    if not (keep or mingled) and add_by_origins(formulation, van, graphs, pairs):
        return
    home, rate, capacity = [(van.home, 0.0)], van.pulling_cost, van.capacity
    phased = not mingled and van.vehicle.ends_at_home and formulation.nearest is None
    resources = [Resource(room, summed=phased) for room in capacity]
    if unknown := not (keep or phased):
        # Only some orders are sure to be aboard at once. A tour's pickups of those fit, and so do its deliveries.
        together = _aboard_together(pairs) if mingled else [True] * len(pairs)
        resources = [Resource(times * room) for times in (2, 1, 1) for room in capacity]
    builder, firsts = graphs.begin("direct", resources, home, home)
    builder.calls[SINK] = replace(builder.calls[SINK], second=phased)
    ends: tuple[list[Vertex], list[Vertex]] = [], []
    for number, (pickup, delivery) in enumerate(pairs):
        if phased:
            delivery = replace(delivery, second=True)
        else:
            delivery = replace(delivery, brings=(), fetches=[-amount for amount in pickup.fetches])
        if unknown:
            load, nothing = [amount * together[number] for amount in pickup.fetches], [0] * len(capacity)
            pickup = replace(pickup, fetches=(*load, *load, *nothing))
            delivery = replace(delivery, fetches=(*load, *nothing, *load))
        if not keep:
            pickup, delivery = replace(pickup, turn=0), replace(delivery, turn=0)
            formulation.rules.append(Row(terms(([pickup.mark, delivery.mark], (1, -1))), 0, 0))
        ends[0].append(pickup)
        ends[1].append(delivery)
    pickups, deliveries = map(builder.add, ends)
    builder.link(firsts, pickups, rate)
    # In a clustered graph they mingle anyway, so that all far drives go by clusters.
    builder.link_in_turn(pickups, deliveries, rate, mingled or formulation.nearest is not None)
    # A path without its pairs may be overloaded, and must not displace one that keeps the capacity cuts.
    graphs.finish(builder, "direct", deliveries, home, rate, may_end_away=True, loose=not keep)


def _aboard_together(pairs: Sequence[Pair]) -> list[bool]:
    """Marks the most orders whose pickups all close before any of their deliveries opens."""
    spans = [
        (first.hours[-1][1] + 1, last.hours[0][0]) if first.hours and last.hours else (np.inf, 0)  # 1 for tolerances
        for first, last in pairs
    ]
    closes, opens = np.array(spans).reshape(-1, 2).T
    time = max(closes, key=lambda time: ((closes <= time) & (time < opens)).sum(), default=0)
    return [bool(closed <= time < opened) for closed, opened in spans]
