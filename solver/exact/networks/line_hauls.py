"""Line hauls in the master: a whole number for each lane, whose orders need only fit its hauls taken together."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np

from solver.exact.formulation.base import Formulation, Solution
from solver.exact.formulation.rows import Row, Terms, terms
from solver.exact.formulation.vehicles import Vehicles
from solver.exact.networks.consignments import Consignment, Lane
from solver.exact.networks.dock_calls import DockCalls
from solver.exact.networks.haul_packing import HaulPacking
from solver.exact.networks.haul_tours import list_haul_tours
from solver.exact.problem.residual import (
    LOAD_SLACK,
    Configuration,
    TooLarge,
    handling_cost,
    handling_minutes,
    may_carry,
)
from solver.model.limits import TIME_TOLERANCE
from solver.model.plan import Tour
from solver.model.service import dock_minutes

MOST_FLOWS = 120_000
MOST_LINKED_FLOWS = 20_000  # that each get a row which asks for a haul
MOST_CUT_TERMINALS = 8  # with more, rows count only the hauls from and to each one


class Hauls(NamedTuple):
    """What one of a variable adds to a lane."""

    configuration: Configuration
    times: int


class LineHauls:
    def __init__(
        self, formulation: Formulation, calls: DockCalls, left_out: Sequence[int | None], homes: Sequence[str]
    ) -> None:
        """It must follow the vans' graphs. `left_out` has each order's variable for that, if any."""
        self._formulation, self._calls, self._left_out = formulation, calls, left_out
        self._freight = freight = calls.freight
        self._problem = problem = formulation.problem
        self._most_rides = problem.scenario.rules.max_line_hauls
        self._fleet = problem.configurations(vehicle for vehicle in problem.scenario.vehicle_types if vehicle.line_haul)
        ends = [each.end(pickup) for each in freight for pickup in (True, False) if each.item(pickup) < 0]
        locked = [terminal for each in freight for lane in each.hauls for terminal in lane]
        hubs = [site.id for site in problem.scenario.sites if site.kind == "terminal" and self._most_rides > 1]
        self.terminals = list(dict.fromkeys([*homes, *ends, *locked, *hubs]))
        if len(freight) * len(self.terminals) ** 2 > MOST_FLOWS and self._fleet:
            raise TooLarge
        self._bits = {name: 1 << place for place, name in enumerate(self.terminals)}
        self._find_ends()
        self._packing = HaulPacking(problem, freight)
        self.flows: dict[tuple[int, Lane], int] = {}
        # For each lane, the features that count its hauls.
        self.of_lane: dict[Lane, dict[int, Hauls]] = {lane: {} for lane in permutations(self.terminals, 2)}
        self._costs: dict[int, float] = {}
        for configuration in self._fleet:
            self._add_hauls(configuration)
        for lane in self.of_lane:
            problem.check_cancel()
            self._add_lane(lane)
        for each in freight if len(self.terminals) > 1 else ():
            problem.check_cancel()
            self._add_balances(each)
        self._add_cut_sets()

    def arrivals(self, each: Consignment, terminal: str) -> list[int]:
        return [self.flows[key] for other in self.terminals if (key := (each.number, (other, terminal))) in self.flows]

    def leavings(self, each: Consignment, terminal: str) -> list[int]:
        return [self.flows[key] for other in self.terminals if (key := (each.number, (terminal, other))) in self.flows]

    def hauls_on(self, lane: Lane) -> Terms:
        return terms((list(self.of_lane[lane]), [hauls.times for hauls in self.of_lane[lane].values()]))

    def least_minutes(self, aboard: Sequence[Consignment], first: str, last: str) -> float:
        """From being ready at one terminal to being ready at the other. Infinite where nothing is known."""
        if first == last:
            return 0.0
        if any((each.number, (first, last)) not in self.flows and (first, last) not in each.hauls for each in aboard):
            return math.inf
        problem, freight = self._problem, [(each.order, 1.0) for each in aboard]
        legs = problem.legs(min(vehicle.time_factor for vehicle in problem.scenario.vehicle_types if vehicle.line_haul))
        drive = (legs.minutes if self._most_rides == 1 else legs.quickest)[problem.number[first], problem.number[last]]
        loading, unloading = problem.sites[first].load_minutes, problem.sites[last].unload_minutes
        return (
            dock_minutes(loading, freight)
            + drive
            + dock_minutes(unloading, freight)
            - 2 * TIME_TOLERANCE * self._most_rides
        )

    def planned(self, tours: Sequence[Tour], solution: Solution) -> tuple[list[Tour] | None, bool]:
        """The cheapest hauls found for these rounds, and whether it is certain that none are cheaper."""
        enough = sum(cost * solution.amounts[feature] for feature, cost in self._costs.items()) * (1 + 1e-9)
        dropped = {
            number for number, each in enumerate(self._left_out) if each is not None and solution.amounts[each] > 0.5
        }
        lanes = {
            lane: [each.vehicle for each, _ in counts.values() if _is_one_way(each)]
            for lane, counts in self.of_lane.items()
        }
        return self._packing.planned(tours, lanes, dropped, enough)

    def _find_ends(self) -> None:
        """For each order, as bits, the terminals where its first ride could begin, and where its last could end."""

        def bits(each: Consignment, pickup: bool) -> int:
            names = self._calls.terminals[each.item(pickup)] if each.item(pickup) >= 0 else [each.end(pickup)]
            return sum(self._bits[name] for name in names)

        self._ends = [(bits(each, True), bits(each, False)) for each in self._freight]

    def _add_hauls(self, configuration: Configuration) -> None:
        problem, (vehicle, home, _) = self._problem, configuration
        legs, lanes = problem.legs(vehicle.time_factor), []
        for lane in self.of_lane:
            first, last = (problem.sites[name] for name in lane)
            has_road = legs.distances[problem.number[first.id], problem.number[last.id]] < math.inf
            if has_road and first.admits(vehicle.id) and last.admits(vehicle.id):
                lanes += [lane] if vehicle.max_trips > 1 or first is home else []
        if (tours := list_haul_tours(problem, configuration, lanes)) is None:
            self._add_hauls_together(configuration, lanes)
            return
        for driven, cost in tours.items():
            self._formulation.departure(
                self._count(driven, configuration, cost + configuration.fixed_cost), vehicle, home
            )

    def _count(self, lanes: Sequence[Lane], configuration: Configuration, cost: float) -> int:
        """A new variable, of which each one drives these lanes."""
        self._costs[count := self._formulation.variable(cost, len(self._freight))] = cost
        self._formulation.hauls.append(count)
        for lane in lanes:
            self.of_lane[lane][count] = Hauls(configuration, lanes.count(lane))
        return count

    def _add_hauls_together(self, configuration: Configuration, lanes: Sequence[Lane]) -> None:
        """The hauls need only fit the configuration's vehicles taken together."""
        formulation, problem, vehicle = self._formulation, self._problem, configuration.vehicle
        legs, vehicles, counts = problem.legs(vehicle.time_factor), Vehicles(formulation, configuration), []
        for lane in lanes:
            first, last = (problem.sites[name] for name in lane)
            leg = problem.number[first.id], problem.number[last.id]
            minutes = first.load_minutes.fixed + legs.minutes[leg] + last.unload_minutes.fixed
            cost = configuration.pulling_cost * legs.distances[leg] + vehicle.hour_cost * minutes / 60
            counts.append(count := self._count([lane], configuration, cost))
            vehicles.leaves(count, first.id)
            vehicles.reaches(count, last.id)
            vehicles.takes(count, minutes)
        vehicles.limit_trips(counts)
        vehicles.seal()
        formulation.large_choices += [terms(([count], 1)) for count in counts]

    def _add_lane(self, lane: Lane) -> None:
        formulation, counts, riders = self._formulation, self.of_lane[lane], {}
        first, last = (self._problem.sites[name] for name in lane)
        if len(counts) > 1:
            formulation.large_choices.append(self.hauls_on(lane))
        minute_cost = min((each.vehicle.hour_cost / 60 for each, _ in counts.values()), default=0)
        linked = len(self._freight) * len(self.of_lane) <= MOST_LINKED_FLOWS
        capacities = {count: each.capacity for count, (each, _) in counts.items()}
        for each in self._freight:
            able = [count for count, capacity in capacities.items() if may_carry(capacity, each.order.load)]
            if able and self._may_ride(each, lane):
                minutes = handling_minutes(first.load_minutes, each.order) + handling_minutes(
                    last.unload_minutes, each.order
                )
                cost = handling_cost(last, each.order) + minute_cost * minutes
                cost += (
                    handling_cost(first, each.order)
                    if each.is_whole and self._calls.paired and self._most_rides == 1
                    else 0
                )
                self.flows[each.number, lane] = flow = formulation.variable(cost, 1)
                riders[flow] = each.order
                if linked:
                    formulation.lazy.append(Row(terms(([flow], 1), (able, -1)), upper=0))
        for unit in range(len(self._problem.scenario.units) if riders else 0):
            rooms = np.array([capacity[unit] + LOAD_SLACK for capacity in capacities.values()])
            loads = np.array([order.load[unit] for order in riders.values()])
            shares = self.hauls_on(lane).weights * rooms / rooms.max()
            formulation.rules.append(Row(terms((list(riders), loads / rooms.max()), (list(counts), -shares)), upper=0))

    def _may_ride(self, each: Consignment, lane: Lane) -> bool:
        if len(each.hauls) >= self._most_rides:
            return False
        if lane[1] == each.origin or lane[0] == each.destination or not self._calls.times.may_ride(each, lane):
            return False
        firsts, lasts = self._ends[each.number]
        # Each end of the lane that is no end of the order's way takes another ride.
        more = (not firsts & self._bits[lane[0]]) + (not lasts & self._bits[lane[1]])
        return more < self._most_rides

    def _add_balances(self, each: Consignment) -> None:
        formulation, left_out, rides = self._formulation, self._left_out[each.number], []
        for terminal in self.terminals:
            unloads, loads = (formulation.mark(way, each.number, terminal) for way in ("unloads", "loads"))
            there = (each.origin == terminal) - sum(first == terminal for first, _ in each.hauls)
            lacking = (each.destination == terminal) - sum(last == terminal for _, last in each.hauls) - there
            arriving, leaving = self.arrivals(each, terminal), self.leavings(each, terminal)
            balance = terms(
                ([unloads, *arriving], 1), ([loads, *leaving], -1), ([] if left_out is None else [left_out], lacking)
            )
            formulation.rules.append(Row(balance, lacking, lacking))
            rides += leaving
            if arriving and leaving and self._most_rides == 1:  # what comes by one haul may not go on by another
                formulation.lazy.append(Row(terms((leaving, 1), ([unloads], -1)), upper=there))
        if self._most_rides > 1:
            formulation.lazy.append(Row(terms((rides, 1)), upper=self._most_rides - len(each.hauls)))

    def _add_cut_sets(self) -> None:
        """Freight that must pass from some terminals to the others needs whole hauls between the two sides."""
        formulation, bit = self._formulation, self._bits
        loads: dict[tuple[int, int], list[Sequence[float]]] = defaultdict(list)
        for each, left_out in zip(self._freight, self._left_out, strict=True):
            if left_out is None and not each.hauls and not self._calls.riding[each.number]:
                loads[self._ends[each.number]].append(each.order.load)
        count = len(bit)
        sizes = range(1, count) if count <= MOST_CUT_TERMINALS else (1, count - 1)
        for side in (some for size in sizes for some in combinations(bit, size)):
            inside = sum(bit[name] for name in side)
            crossing = [
                load for (first, last), some in loads.items() if not (first & ~inside or last & inside) for load in some
            ]
            counts: Counter[int] = Counter()
            capacities = set()
            for lane in product(side, (name for name in bit if name not in side)):
                counts.update({feature: hauls.times for feature, hauls in self.of_lane[lane].items()})
                capacities |= {tuple(hauls.configuration.capacity) for hauls in self.of_lane[lane].values()}
            if crossing and counts:
                rooms = np.max(list(capacities), axis=0) * (1 + 1e-9) + LOAD_SLACK
                least = max(1, np.ceil(np.sum(crossing, axis=0) / rooms).max())
                formulation.rules.append(Row(terms((list(counts), np.minimum(list(counts.values()), least))), least))


def _is_one_way(configuration: Configuration) -> bool:
    """Whether its tour is one haul from home, and ends there and then."""
    vehicle = configuration.vehicle
    return vehicle.max_trips == 1 and not (configuration.end or configuration.pulls)
