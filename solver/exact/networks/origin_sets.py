"""Direct tours that make all their pickups first, on a day with few sites to pick up at.

Such a tour is the set of sites where it picks up, and then a delivery round among the orders from there. So the graph
has a copy of the deliveries for each set, and a delivery stands for its pickup too.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.builder import Resource, Vertex
from solver.exact.networks.trips import TripGraphs
from solver.exact.problem.legs import Legs
from solver.exact.problem.residual import LOAD_SLACK, Configuration
from solver.model.limits import TIME_TOLERANCE
from solver.model.windows import common_hours

MOST_SETS, MOST_NODES = 600, 3500  # in one graph
MOST_ARCS = 1_500_000  # in all graphs so far


class _Origin(NamedTuple):
    """What holds for any pickup at one site."""

    site: int
    opens: float
    closes: float
    minutes: float
    load: tuple[float, ...]


class _Way(NamedTuple):
    """From home through a set of sites to one of them. Each figure is the least of any such way."""

    length: float
    drive: float
    finish: float


def add_by_origins(
    formulation: Formulation, van: Configuration, graphs: TripGraphs, pairs: Sequence[tuple[Vertex, Vertex]]
) -> bool:
    """False if there are too many sets, and then nothing is added."""
    problem, home, rate = formulation.problem, [(van.home, 0.0)], van.pulling_cost
    pairs = [pair for pair in pairs if pair[0].hours and pair[1].hours]
    at_site: dict[int, list[tuple[Vertex, Vertex]]] = defaultdict(list)
    for pair in pairs:
        at_site[pair[0].site].append(pair)
    if len(at_site) ** 2 > 2 * MOST_SETS or formulation.nearest is not None:
        return False
    # A tour may come back to a site, so it is only known to take no less than the best way between them.
    legs, slack = problem.legs(van.vehicle.time_factor).with_shortcuts, TIME_TOLERANCE * (2 * len(pairs) + 4)
    origins = [_origin([pickup for pickup, _ in some]) for some in at_site.values()]
    sets = _ways(van, legs, problem.number[van.home.id], origins, slack)
    sizes = np.array([sum(len(at_site[site]) for site in sites) for sites in sets])
    arcs = (sizes**2).sum() + sum(len(family.graph.tails) for family in formulation.families)
    if len(sets) > MOST_SETS or sizes.sum() > MOST_NODES or arcs > MOST_ARCS:
        return False
    builder, firsts = graphs.begin("direct", [Resource(room) for room in van.capacity], home, home)
    lasts = []
    for sites, ways in sets.items():
        own = [pair for site in sorted(sites) for pair in at_site[site]]
        onward = np.ix_(list(ways), [delivery.site for _, delivery in own])
        lengths, drives, finishes = np.array(list(ways.values())).T[:, :, None]
        arrivals = (finishes + legs.minutes[onward]).min(axis=0) - slack
        nodes = builder.add([_both_ends(*pair, float(arrival)) for pair, arrival in zip(own, arrivals, strict=True)])
        there = (lengths + legs.distances[onward]).min(axis=0), (drives + legs.minutes[onward]).min(axis=0) - slack
        builder.link_by(firsts, nodes, rate, *(np.tile(np.maximum(0, each), (len(firsts), 1)) for each in there))
        builder.link_among(nodes, rate)
        lasts += nodes
    graphs.finish(builder, "direct", lasts, home, rate, may_end_away=True)
    formulation.gives_plans = False
    return True


def _origin(pickups: Sequence[Vertex]) -> _Origin:
    opens, closes = min(each.hours[0][0] for each in pickups), max(each.hours[-1][1] for each in pickups)
    least = tuple(np.min([each.fetches for each in pickups], axis=0).tolist())
    return _Origin(pickups[0].site, opens, closes, min(each.minutes for each in pickups), least)


def _both_ends(pickup: Vertex, delivery: Vertex, arrival: float) -> Vertex:
    hours = common_hours(delivery.hours, ((arrival, math.inf),)) if arrival < math.inf else ()
    return replace(delivery, hours=hours, mark=pickup.mark, docked=pickup.minutes, turn=0, also=pickup.item)


def _ways(
    van: Configuration, legs: Legs, home: int, origins: Sequence[_Origin], slack: float
) -> dict[frozenset[int], dict[int, _Way]]:
    """For each set of sites that one tour can pick up at, by the last of them. It stops once there are too many."""
    loads, rooms = {origin.site: origin.load for origin in origins}, np.array(van.capacity) + LOAD_SLACK
    level = {frozenset[int](): {home: _Way(0, 0, (van.vehicle.shift or (0, 0))[0])}}
    found: dict[frozenset[int], dict[int, _Way]] = {}
    while level and len(found) <= MOST_SETS:
        following: dict[frozenset[int], dict[int, _Way]] = defaultdict(dict)
        for sites, ways in level.items():
            for origin in (origin for origin in origins if origin.site not in sites):
                larger = sites | {origin.site}
                if (np.sum([loads[site] for site in larger], axis=0) <= rooms).all() and (
                    way := _extended(ways, origin, legs, slack)
                ):
                    following[larger][origin.site] = way
        found |= (level := following)
    return found


def _extended(ways: dict[int, _Way], origin: _Origin, legs: Legs, slack: float) -> _Way | None:
    steps = [
        (way.length + legs.distances[last, origin.site], way.drive + drive, max(way.finish + drive, origin.opens))
        for last, way in ways.items()
        if (drive := legs.minutes[last, origin.site]) < math.inf and way.finish + drive <= origin.closes + slack
    ]
    if not steps:
        return None
    length, drive, start = map(min, zip(*steps, strict=True))
    return _Way(length, drive, start + origin.minutes)
