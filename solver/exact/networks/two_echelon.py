"""Two echelons. Columns are van tours; truck tours are listed, each with what it brings to each of its terminals."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.exact.formulation.base import Completion, Family, Formulation, Solution
from solver.exact.formulation.builder import Vertex
from solver.exact.formulation.clusters import nearest_for
from solver.exact.formulation.columns import DUE
from solver.exact.formulation.rows import Late, Row, terms
from solver.exact.formulation.vehicles import Vehicles, drives_one_round_trip
from solver.exact.networks.dock_tours import both_rounds
from solver.exact.networks.feeders import MOST_LISTED, Arrivals, Need, list_feeders, loaded_trucks, lone_feeders
from solver.exact.networks.trips import TripGraphs
from solver.exact.networks.working_day import WORKING_DAY_RULES, WorkingDay, tours_mark, whole_tour
from solver.exact.problem import coverage
from solver.exact.problem.coverage import Coverage
from solver.exact.problem.residual import LOAD_SLACK, Configuration, ResidualProblem, handling_cost, handling_minutes
from solver.model.limits import TIME_TOLERANCE
from solver.model.plan import Stop, Tour
from solver.model.scenario import Order

COVERAGE = Coverage(
    modelled=coverage.BASIC,
    relaxed=coverage.TRAILERS
    | coverage.DUTY
    | coverage.OTHER_RESTRICTIONS
    | coverage.LATENESS
    | coverage.TRIPS
    | coverage.SPEEDS
    | coverage.LEAVING_OUT
    | coverage.GROUPAGE,
    unsupported=coverage.YARDS | coverage.UNDER_WAY,
)
MOST_FLOWS = 20_000
MOST_LISTED_ORDERS = 300  # with more, most trucks are full, and a list of their trips adds little to the bound
MOST_IN_DAYS = 60  # orders in whole working days
MOST_TRIPS = 1e6  # of trucks


class _Goods(NamedTuple):
    """Orders from one depot whose loads are in proportion. To a truck, one is as good as another."""

    origin: str | None
    weights: tuple[float, ...]  # of one amount of them


def two_echelon_formulations(problem: ResidualProblem, binding: bool) -> Iterator[Callable[[], Formulation]]:
    yield partial(TwoEchelon, problem, whole_tours=False)
    if binding and len(problem.orders) <= MOST_IN_DAYS and not problem.rules.isdisjoint(WORKING_DAY_RULES):
        yield partial(TwoEchelon, problem, whole_tours=True)


class TwoEchelon(Formulation):
    def __init__(self, problem: ResidualProblem, whole_tours: bool) -> None:
        """With `whole_tours`, a column is a van's working day, which loads as soon as any truck could have come."""
        self.whole_tours = whole_tours
        self._left = {order.id: 1.0 for order in problem.orders}  # the share that no locked truck brings
        self._bound_for: dict[str, str] = {}
        self._on_locked_vans: dict[str, str] = {}
        self._read_locks(problem)
        self._orders = [order for order in problem.orders if order.id not in self._on_locked_vans]
        super().__init__(problem, COVERAGE, [order.destination or "" for order in self._orders])
        for item, order in enumerate(self._orders):
            self.allow_leaving_out(order, [item])
        configurations = problem.configurations(problem.scenario.vehicle_types)
        vans, trucks = ([each for each in configurations if each.home.kind == kind] for kind in ("terminal", "depot"))
        self.nearest = None if whole_tours else nearest_for(self.items, len(vans))
        self._terminals = list(dict.fromkeys([*(van.home.id for van in vans), *self._on_locked_vans.values()]))
        self._wanted = [order for order in problem.orders if self._left[order.id] > 1e-9]
        self._item_of = {order.id: item for item, order in enumerate(self._orders)}
        self._rooms: dict[str, dict[int, Sequence[float]]] = defaultdict(dict)  # of each terminal's trips, by feature
        for van in vans:
            self._add_vans(van, trucks)
        for terminal, rooms in self._rooms.items():
            self.limit_loads(
                {self.mark("item", item, terminal): order.load for item, order in enumerate(self._orders)}, rooms
            )
        self.add_demands(dict(enumerate(order.load for order in self._orders)), [van.capacity for van in vans])
        self._add_trucks(trucks)
        for terminal in self._terminals:
            problem.check_cancel()
            self._add_terminal(terminal)
        self.seal()

    def tour(self, family: Family, calls: Sequence[Vertex]) -> Tour:
        if self.whole_tours:
            return whole_tour(self.problem, family, calls[1:-1], lambda item: self._orders[item].id)
        orders = [self._orders[call.item] for call in calls if call.item >= 0]
        stops = [Stop(order.destination or "", "unload", (order.id,)) for order in orders]
        return both_rounds(family.configuration.vehicle.id, family.configuration.home.id, stops, ())

    def complete(self, tours: list[Tour], solution: Solution) -> Completion:
        problem = self.problem
        vans = tours + [tour for tour in problem.locked if problem.sites[tour.stops[0].site].kind == "terminal"]
        dues = [-problem.timing.dock_times(van)[1] for van in vans]
        loaded = {
            name: (van.stops[0].site, due)
            for van, due in zip(vans, dues, strict=True)
            for stop in van.stops
            for name in stop.orders
        }
        needs = [Need(order, self._left[order.id], *loaded[order.id]) for order in self._wanted if order.id in loaded]
        counts = np.ceil(solution.amounts[self._trips] - 1e-5).astype(int)
        trucks = loaded_trucks(
            [feeder for feeder, count in zip(self._feeders, counts, strict=True) for _ in range(count)], needs
        )
        return Completion(None if trucks is None else trucks + tours, False)

    def broken_rows(self, solution: Solution) -> list[Row]:
        """Vans that must leave before some time get their freight from trucks that are there by then."""
        columns, rows = solution.columns, []
        visits, dues = (
            columns.visits.toarray() * solution.uses[:, None],
            -columns.dock_times[:, DUE] + 2 * TIME_TOLERANCE,
        )
        homes = np.array([self.families[family].configuration.home.id for family in columns.families])
        for (terminal, goods), flows in self._flows.items() if np.isfinite(dues).any() else ():
            feeders, features = np.array(list(flows), int), np.array(list(flows.values()), int)
            finishes = np.array([self._feeders[feeder].finishes[terminal] for feeder in feeders], float)
            items = [self._item_of[order.id] for order in self._of_goods[goods] if order.id in self._item_of]
            amounts = np.array([self._amounts[self._orders[item].id] for item in items])
            marks = np.array([self.mark("item", item, terminal) for item in items], int)
            for time in {finishes[finishes > due].min(initial=math.inf) for due in dues[homes == terminal]} - {
                math.inf
            }:
                served, after = (
                    visits[(homes == terminal) & (dues < time)][:, items].sum(axis=0),
                    2 * TIME_TOLERANCE - time,
                )
                early, trips = features[finishes < time], self._trips[feeders[finishes < time]]
                if served @ amounts > solution.amounts[early].sum() + 1e-5:
                    rows.append(
                        Row(terms((early, -1)), upper=0, role="cut", late=(Late(terms((marks, amounts)), DUE, after),))
                    )
                short = served - solution.amounts[trips].sum()
                for item in np.argsort(-short, kind="stable")[: 3 * self._listed]:
                    if short[item] > 1e-3:
                        late = Late(terms(([marks[item]], 1)), DUE, after)
                        rows.append(Row(terms((trips, -1)), upper=0, role="cut", late=(late,)))
        return rows

    def _read_locks(self, problem: ResidualProblem) -> None:
        for tour in problem.locked:
            for stop in tour.stops:
                for name in stop.orders if problem.sites[stop.site].kind == "terminal" else ():
                    if stop.action == "load":
                        self._on_locked_vans[name] = stop.site
                    else:
                        self._left[name] -= stop.shares.get(name, 1)
                        self._bound_for[name] = stop.site

    def _add_vans(self, van: Configuration, trucks: Sequence[Configuration]) -> None:
        home, stops = van.home, self._stops(van, trucks)
        if self.whole_tours:
            self.departure(tours_mark(self, van), van.vehicle, home)
            day, arrivals = WorkingDay(self, van), Arrivals(self.problem, home)
            times = [arrivals.earliest(self._orders[stop.item]) for stop in stops]
            for level, ready in day.releases(stops, times):
                day.add_trip(ready, [day.dock(home, "load", True, level)], [])
            day.finish([home])
        else:
            graphs, docks = TripGraphs(self, van), ([(home, home.load_minutes.fixed)], [(home, 0.0)])
            graphs.add_rounds("van", stops, *docks, may_end_away=True, dock_time=DUE)
            graphs.seal()
            self._rooms[home.id] |= dict.fromkeys(graphs.counts["van"], van.capacity)

    def _stops(self, van: Configuration, trucks: Sequence[Configuration]) -> list[Vertex]:
        """Those that it can make."""
        problem, home, stops = self.problem, van.home, []
        trucking = min((truck.vehicle.hour_cost for truck in trucks), default=0)
        depots = list({truck.home.id: truck.home for truck in trucks}.values())
        for item, order in enumerate(self._orders):
            customer = problem.sites[order.destination or ""]
            if problem.may_serve(van, order, customer) and self._bound_for.get(order.id, home.id) == home.id:
                loading = min((handling_minutes(depot.load_minutes, order) for depot in depots), default=0)
                feeding = (
                    handling_cost(home, order)
                    + trucking * (loading + handling_minutes(home.unload_minutes, order)) / 60
                )
                stops.append(
                    Vertex(
                        self.item_sites[item],
                        problem.serving_hours(customer, order, pickup=False),
                        order.delivery.minutes,
                        self.mark("item", item, home.id),
                        item,
                        "unload",
                        cost=max(0, self._left[order.id]) * feeding,
                        docked=handling_minutes(home.load_minutes, order),
                        brings=order.load,
                    )
                )
        return stops

    def _add_trucks(self, trucks: Sequence[Configuration]) -> None:
        problem, units = self.problem, len(self.problem.scenario.units)
        self._listed = len(self._terminals) <= MOST_LISTED and self.items <= MOST_LISTED_ORDERS
        self._feeders = list_feeders(problem, trucks, self._terminals) if self._listed else []
        calls = sum(len(feeder.finishes) for feeder in self._feeders)
        if not self._listed or calls > MOST_FLOWS:
            self._listed, self._feeders = False, lone_feeders(problem, trucks, self._terminals)
        # Each order's share may be a little short, and each truck a little full.
        slack = LOAD_SLACK * (len(self._wanted) + 1)
        largest = np.max([(0.0,) * units, *(truck.capacity for truck in trucks)], axis=0) + slack
        loads = np.array([self._left[order.id] * np.array(order.load) for order in self._wanted]).reshape(-1, units)
        total, sure = (
            loads.sum(axis=0),
            loads[[problem.leave_cost(order) is None for order in self._wanted]].sum(axis=0),
        )
        self._sort_goods(largest, None)
        if not self._listed or calls * len(self._of_goods) > MOST_FLOWS:
            self._sort_goods(largest, int(np.argmax(total / largest)))
        self._flows: dict[tuple[str, _Goods], dict[int, int]] = {
            (at, goods): {} for at in self._terminals for goods in self._of_goods
        }
        sums = {goods: sum(self._amounts[order.id] for order in orders) for goods, orders in self._of_goods.items()}
        trips = []
        for number, (truck, cost, finishes, _) in enumerate(self._feeders):
            problem.check_cancel()
            rooms = np.array(truck.capacity) + slack
            trips.append(self.variable(cost, min(np.ceil(total / rooms).max() + 1, MOST_TRIPS), whole=self._listed))
            own = {}
            for terminal, goods in (
                (at, goods) for at in finishes for goods in sums if goods.origin in (None, truck.home.id)
            ):
                self._flows[terminal, goods][number] = flow = self.variable(0, sums[goods], whole=False)
                own[flow] = goods
            for unit in np.flatnonzero(total):
                weights = [goods.weights[unit] for goods in own.values()]
                self.rules.append(Row(terms((list(own), weights), (trips[-1:], -rooms[unit] / largest[unit])), upper=0))
        self._trips = np.array(trips, int)
        self.rules.append(Row(terms((trips, 1)), lower=np.ceil((sure / largest).max())))
        for truck in trucks:
            self._count_trucks(truck)

    def _count_trucks(self, truck: Configuration) -> None:
        """A truck's last trip is the only one that need not lead home."""
        own = {
            int(trip): feeder
            for trip, feeder in zip(self._trips, self._feeders, strict=True)
            if feeder.truck.key == truck.key
        }
        if drives_one_round_trip(truck.vehicle):
            for trip in own:
                self.departure(trip, truck.vehicle, truck.home, whole=self._listed)
            return
        vehicles = Vehicles(self, truck, MOST_TRIPS)
        vehicles.limit_trips(list(own), whole=self._listed)
        self.rules.append(
            Row(terms(([trip for trip in own if not own[trip].returns], 1), ([vehicles.count], -1)), upper=0)
        )

    def _sort_goods(self, scale: Sequence[float], only_unit: int | None) -> None:
        """With `only_unit`, origins and all other units are left out of account."""
        self._of_goods: dict[_Goods, list[Order]] = defaultdict(list)
        self._amounts: dict[str, float] = {}
        for order in self._wanted:
            load = np.array(order.load) / scale
            if only_unit is None:
                size = load.max() or 1.0
                goods = _Goods(order.origin, tuple(np.floor(load / size * 1e9) / 1e9))
            else:
                size, goods = load[only_unit], _Goods(None, tuple(np.eye(len(load))[only_unit]))
            self._of_goods[goods].append(order)
            self._amounts[order.id] = size * self._left[order.id]

    def _add_terminal(self, terminal: str) -> None:
        site, opens = self.problem.sites[terminal], None
        if site.handling_cost.fixed and terminal not in self.problem.opened:
            opens = self.variable(site.handling_cost.fixed, 1)
            self.large_choices.append(terms(([opens], 1)))
        for goods, orders in self._of_goods.items():
            flows, marks, amounts = self._flows[terminal, goods], [], []
            trips = self._trips[list(flows)].tolist()
            for order in orders:
                if order.id in self._item_of:
                    marks.append(self.mark("item", self._item_of[order.id], terminal))
                    self.small_choices.append(terms((marks[-1:], 1)))
                elif self._on_locked_vans[order.id] == terminal:
                    marks.append(self.variable(self._left[order.id] * handling_cost(site, order), 1))
                    self.rules.append(Row(terms((marks[-1:], 1)), lower=1))
                else:
                    continue
                amounts.append(self._amounts[order.id])
                needed = [trips] * self._listed + ([] if opens is None else [[opens]])
                self.lazy += [Row(terms((marks[-1:], 1), (features, -1)), upper=0) for features in needed]
            self.rules.append(Row(terms((marks, amounts), (list(flows.values()), -1)), upper=0))
            if self._listed:
                self.large_choices.append(terms((trips, 1)))
