"""Cross-docks. Columns are rounds from a terminal, direct tours and, where it matters, a vehicle's both rounds."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Literal

import numpy as np

from solver.exact.formulation.base import Completion, Family, Formulation, Solution
from solver.exact.formulation.builder import Resource, Vertex
from solver.exact.formulation.clusters import nearest_for
from solver.exact.formulation.columns import DUE, READY
from solver.exact.formulation.graph import SINK
from solver.exact.formulation.order_sets import count_sets
from solver.exact.formulation.rows import Row, terms
from solver.exact.formulation.vehicles import needs_counting
from solver.exact.networks.consignments import consignments, ends_by_item
from solver.exact.networks.direct_tours import add_direct_tours
from solver.exact.networks.dock_calls import DockCalls
from solver.exact.networks.dock_days import DockDay
from solver.exact.networks.dock_tours import both_rounds, mixed_round, paired_up
from solver.exact.networks.line_hauls import LineHauls
from solver.exact.networks.trips import TripGraphs
from solver.exact.networks.waiting import waiting_rows
from solver.exact.networks.working_day import WORKING_DAY_RULES, whole_tour
from solver.exact.problem import coverage
from solver.exact.problem.coverage import Coverage
from solver.exact.problem.residual import Configuration, ResidualProblem
from solver.model.plan import Stop, Tour
from solver.model.scenario import Handling, Rate

# How a vehicle's two rounds meet. "apart": they need not. "paired": they share a vehicle, and it is taken for granted
# that each order stays aboard. "together": one column holds both. "days": one column holds all of a vehicle's trips.
Rounds = Literal["apart", "paired", "together", "days"]
_RESTRICTIONS = coverage.DUTY | coverage.OTHER_RESTRICTIONS | coverage.LATENESS | coverage.SPEEDS | coverage.LEAVING_OUT
_MORE_TOURS = coverage.TRAILERS | coverage.TRIPS | coverage.GROUPAGE
ROUNDS_COVERAGE = Coverage(coverage.BASIC, _RESTRICTIONS | _MORE_TOURS, coverage.YARDS | coverage.UNDER_WAY)
TOGETHER_COVERAGE = Coverage(coverage.BASIC, _RESTRICTIONS, _MORE_TOURS | coverage.YARDS | coverage.UNDER_WAY)
MOST_TOGETHER, MOST_PAIRED = 45, 120  # orders in columns of both rounds; and in direct tours that keep their pairs
FEW_ORDERS = 12
MOST_IN_DAYS = 60  # orders in whole working days, if none can stay aboard
FEW_SETS = 200_000  # of orders that fit one vehicle


def cross_dock_formulations(problem: ResidualProblem, binding: bool) -> Iterator[Callable[[], Formulation]]:
    rules, count, vans = problem.scenario.rules, len(problem.orders), _vans(problem)
    scarce = any(each.fixed_cost or each.vehicle.count is not None or each.home.max_tours is not None for each in vans)
    handled = any(order.handling != Handling() for order in problem.orders)
    slow = handled or any(each.home.load_minutes != Rate() or each.home.unload_minutes != Rate() for each in vans)
    dear = handled or any(each.home.handling_cost != Rate() or (slow and each.vehicle.hour_cost) for each in vans)
    counted = any(needs_counting(each.vehicle) for each in vans)
    if not rules.second_round:
        tight: Rounds = "apart"
    elif dear or (problem.last_ready is not None and (scarce or slow)):
        tight = "together"
    else:
        tight = "paired" if scarce or counted else "apart"
    quick: Rounds = "paired" if tight == "together" else tight
    sets = max((_sets_that_fit(problem, each) for each in vans), default=0)
    direct = rules.direct_tours != "none" and any(
        each.is_whole and each.order.direct != "forbidden" for each in consignments(problem)
    )
    mingled = direct and problem.may_mingle
    nearest = nearest_for(count, len(vans) * (2 + 4 * direct + 4 * rules.mixed_rounds))
    fits = TOGETHER_COVERAGE.admits(problem.rules) and (sets < math.inf or count <= MOST_TOGETHER)
    if not (exact := tight != "together" or fits):
        tight = "paired"
    # Direct tours that keep their pairs can be priced where the sets aboard can be tabled, or windows are tight.
    hard = (
        direct and (count > (FEW_ORDERS if mingled else MOST_PAIRED) or (not mingled and sets == math.inf))
    ) or nearest is not None
    makers = [partial(CrossDock, problem, tight, pairs=True, nearest=None, exact=exact)]
    if hard or (tight == "together" and (sets > FEW_SETS or problem.last_ready is not None)):
        first = partial(CrossDock, problem, quick, pairs=mingled and not hard, nearest=nearest, exact=False)
        makers = [first] if tight == quick and count > MOST_PAIRED else [first, *makers]
    most = FEW_ORDERS if any(each.is_whole for each in consignments(problem)) else MOST_IN_DAYS
    if binding and vans and count <= most and not problem.rules.isdisjoint(WORKING_DAY_RULES):
        makers = [makers[-1], partial(CrossDock, problem, "days", pairs=True, nearest=None, exact=True)]
    yield from makers


def _vans(problem: ResidualProblem) -> list[Configuration]:
    return problem.configurations(vehicle for vehicle in problem.scenario.vehicle_types if not vehicle.line_haul)


def _sets_that_fit(problem: ResidualProblem, configuration: Configuration) -> float:
    loads = np.array([order.load for order in problem.orders], float).reshape(-1, len(configuration.capacity))
    return min(count_sets(loads[:, unit], room) for unit, room in enumerate(configuration.capacity))


class CrossDock(Formulation):
    def __init__(self, problem: ResidualProblem, rounds: Rounds, pairs: bool, nearest: int | None, exact: bool) -> None:
        """Without `pairs`, an order's two ends need only lie on direct tours of one configuration.

        `exact` says that the rounds' costs and times are not relaxed.
        """
        self._freight, self._rounds, self._pairs, self._exact = consignments(problem), rounds, pairs, exact
        self._of_item = ends_by_item(self._freight)
        known = TOGETHER_COVERAGE if rounds == "together" else ROUNDS_COVERAGE
        super().__init__(problem, known, [each.end(pickup) for each, pickup in self._of_item])
        self.faithful, self.whole_tours, self.nearest = exact and rounds != "paired", rounds == "days", nearest
        left_out = [
            self.allow_leaving_out(each.order, [item for item in (each.pickup, each.delivery) if item >= 0])
            for each in self._freight
        ]
        vans = _vans(problem)
        self._calls = DockCalls(self, self._freight, vans, paired=rounds == "paired")
        # For each terminal's unloading and loading, the room of the rounds that do it, by feature.
        self._rooms: dict[tuple[str, str], dict[int, Sequence[float]]] = defaultdict(dict)
        for van in vans:
            if self.whole_tours:
                DockDay(self, self._calls, van).add_trips()
            else:
                self._add_trips(van)
        for (way, home), rooms in self._rooms.items():
            self.limit_loads({self.mark(way, each.number, home): each.order.load for each in self._freight}, rooms)
        self._homes = list(dict.fromkeys(each.home.id for each in vans))
        self._hauls = LineHauls(self, self._calls, left_out, self._homes)
        self._add_openings()
        # A capacity cut prices drives anew, and a large table of sets would have to be worked out again each time.
        tabled = max((family.order_sets.sets for family in self.families if family.order_sets), default=0)
        for pickups in (True, False) if tabled <= FEW_SETS else ():
            loads = {each.item(pickups): each.order.load for each in self._freight if each.item(pickups) >= 0}
            self.add_demands(dict(loads), [each.capacity for each in vans])
        for each in self._freight if nearest is None else ():
            ways = [("keeps", True), *product(("unloads", "loads"), self._homes)]
            self.small_choices.append(terms((self._calls.riding[each.number], 1)))
            self.small_choices += [terms(([self.mark(way, each.number, where)], 1)) for way, where in ways]
        self.seal(problem.scenario.rules.use_all_vehicles)

    def tour(self, family: Family, calls: Sequence[Vertex]) -> Tour:
        if self.whole_tours:
            return whole_tour(self.problem, family, calls[1:-1], lambda item: self._of_item[item][0].order.id)
        (vehicle, home, pulls), ends = (
            family.configuration,
            [self._of_item[call.item] for call in calls if call.item >= 0],
        )
        stops = [Stop(each.end(pickup), "load" if pickup else "unload", (each.order.id,)) for each, pickup in ends]
        if family.kind == "direct":
            return Tour(vehicle.id, (Stop(home.id, "start"), *stops, Stop(home.id, "end")), pulls)
        if family.kind == "mixed":
            return mixed_round(vehicle.id, home.id, stops)
        kept = {self._of_item[call.item][0].order.id for call in calls if call.turn}
        return both_rounds(vehicle.id, home.id, stops, kept)

    def complete(self, tours: list[Tour], solution: Solution) -> Completion:
        if self._rounds == "paired":
            tours = paired_up(tours)
        hauls, best = self._hauls.planned(tours, solution)
        return Completion(None if hauls is None else tours + hauls, best and self._exact)

    def broken_rows(self, solution: Solution) -> list[Row]:
        return waiting_rows(self, self._freight, self._homes, self._hauls, solution)

    def _add_trips(self, van: Configuration) -> None:
        rules, paired = self.problem.scenario.rules, self._rounds == "paired"
        graphs = TripGraphs(self, van, shared=paired)
        if paired or not rules.use_all_vehicles:
            self._add_rounds(van, graphs)
        if self._rounds == "together":
            self._add_both_rounds(van, graphs)
        if rules.direct_tours != "none":
            add_direct_tours(self, van, graphs, self._calls.direct(van), self._pairs)
        shares = [[side, "mixed", "direct"] for side in ("pickup", "delivery")] if paired else []
        graphs.seal(*shares, exactly=rules.use_all_vehicles)
        for way, side in (("unloads", "pickup"), ("loads", "delivery")) if self._rounds != "together" else ():
            counts = [count for kind in (side, "mixed") for count in graphs.counts.get(kind, ())]
            self._rooms[way, van.home.id] |= dict.fromkeys(counts, van.capacity)

    def _add_rounds(self, van: Configuration, graphs: TripGraphs) -> None:
        home, pickups, deliveries = van.home, self._calls.at_dock(van, True), self._calls.at_dock(van, False)
        # Where all that a vehicle delivers may have stayed aboard, it need not stop at the dock.
        aboard = self._rounds == "paired" and any(each.is_whole for each in self._freight)
        idle, loading, unloading = [(home, 0.0)], [(home, home.load_minutes.fixed)], [(home, home.unload_minutes.fixed)]
        graphs.add_rounds("pickup", pickups, idle, idle if aboard else unloading, may_end_away=False, dock_time=READY)
        graphs.add_rounds("delivery", deliveries, idle if aboard else loading, idle, may_end_away=True, dock_time=DUE)
        if self.problem.scenario.rules.mixed_rounds and pickups and deliveries:
            graphs.add_rounds("mixed", pickups + deliveries, loading, unloading, may_end_away=False)

    def _add_both_rounds(self, van: Configuration, graphs: TripGraphs) -> None:
        """Its graph takes no time at the dock, and does not wait there."""
        home, rate = [(van.home, 0.0)], van.vehicle.distance_cost
        builder, firsts = graphs.begin("both", [Resource(room) for room in van.capacity], home, home)
        builder.calls[SINK] = last = replace(builder.calls[SINK], second=True)
        pickups, deliveries = (
            builder.add(
                [
                    replace(call, second=not pickup)
                    for call in self._calls.at_dock(van, pickup) + self._calls.kept(van, pickup)
                ]
            )
            for pickup in (True, False)
        )
        dock = builder.add([last])
        for tails, heads in ((firsts + pickups, pickups), (pickups, dock), (dock + deliveries, deliveries)):
            builder.link(tails, heads, rate)
        graphs.finish(
            builder, "both", deliveries, home, rate, may_end_away=False, loose=self.problem.last_ready is not None
        )

    def _add_openings(self) -> None:
        """A terminal's fixed cost is paid if any order is unloaded there."""
        for terminal in self._hauls.terminals:
            if not (fixed := self.problem.sites[terminal].handling_cost.fixed) or terminal in self.problem.opened:
                continue
            opens = self.variable(fixed, 1)
            self.large_choices.append(terms(([opens], 1)))
            for each in self._freight:
                brought, taken = self._hauls.arrivals(each, terminal), self._hauls.leavings(each, terminal)
                if self._rounds != "paired" or not each.is_whole:
                    ways = [[*brought, self.mark("unloads", each.number, terminal)]]
                else:
                    ways = [brought + taken] if self.problem.scenario.rules.max_line_hauls == 1 else [brought, taken]
                self.lazy += [Row(terms((features, 1), ([opens], -1)), upper=0) for features in ways]
