"""What a network gives the proof: families of tours, other variables, and the rows that every plan keeps.

A formulation may relax rules, and never tightens one: each valid plan is one of its whole solutions, at no more cost.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from solver.exact.formulation.builder import GraphBuilder, Limits, Resource, Vertex
from solver.exact.formulation.columns import DUE, Columns, NodeIndex
from solver.exact.formulation.graph import SINK, SOURCE, Graph
from solver.exact.formulation.order_sets import OrderSets
from solver.exact.formulation.rows import Row, Rows, Terms, stacked, terms
from solver.exact.problem.coverage import DEPENDS_ON_TIMES, Coverage, Unsupported
from solver.exact.problem.residual import LOAD_SLACK, Configuration, ResidualProblem, TooLarge
from solver.kernels.bundle import Table
from solver.model.plan import Tour
from solver.model.scenario import Order, Site, VehicleType
from solver.progress import MOST_BOUNDED_ORDERS

MOST_ARCS = 6_000_000
FEW_ITEMS = 60  # whose paths can keep all their loads
MOST_ITEMS = 2 * MOST_BOUNDED_ORDERS


@dataclass(frozen=True, eq=False)
class Family:
    number: int
    first_node: int  # in the node index
    graph: Graph
    calls: Sequence[Vertex]
    configuration: Configuration
    kind: str
    dock_time: int | None  # which of a column's dock times its paths' finish is
    loose: bool  # some of its paths break a rule that the graph does not hold, so none may displace another
    minutes: int = -1  # the feature that adds up its tours' minutes of work, if a row needs them

    @cached_property
    def order_sets(self) -> OrderSets | None:
        order_sets = OrderSets(self.graph) if self.graph.pairs and self.graph.phased else None
        return order_sets if order_sets and order_sets.sets < math.inf else None


class Demand(NamedTuple):
    """A tour that makes some of these items one after another has all of their loads aboard at once."""

    items: Table
    loads: Table
    capacity: float


class Solution(NamedTuple):
    """Of the master problem. It may be fractional."""

    columns: Columns  # those in use
    uses: Table
    amounts: Table  # of each feature


class Completion(NamedTuple):
    tours: list[Tour] | None  # those chosen, and the ones that no column stands for
    best: bool  # whether no plan with the chosen tours costs less


class Formulation:
    faithful = True  # False if a column may stand for a part of a tour, which cannot be judged by itself
    whole_tours = False  # True if a column's tour has its true cost, whatever the others are
    gives_plans = True  # False where its whole solutions only bound the cost, and no tours can be written from them
    nearest: int | None = None  # drives that each stop keeps in large graphs, which cannot be labelled. None for all

    def __init__(self, problem: ResidualProblem, coverage: Coverage, item_sites: Sequence[str]) -> None:
        if not coverage.admits(problem.rules):
            raise Unsupported
        # Only then may a whole solution be cut off once the checker has seen it: no other with its stops is better.
        self.models_all = problem.rules <= coverage.modelled - DEPENDS_ON_TIMES
        if len(item_sites) > MOST_ITEMS:
            raise TooLarge
        self.problem, self.legs, self.items = problem, problem.legs(), len(item_sites)
        self.item_sites = np.array([problem.number[site] for site in item_sites], int)
        self.families: list[Family] = []
        self.rules: list[Row] = []
        self.lazy: list[Row] = []  # rows that come in only when they are broken
        self.demands: list[Demand] = []
        # Sums that are whole in every plan, to branch on: those that shape the whole day, and those of one order.
        self.large_choices: list[Terms] = []
        self.small_choices: list[Terms] = []
        self._features = (self.items + 1) ** 2
        self._marks: dict[Hashable, int] = {}
        self._variables: list[tuple[int, float, float, bool]] = []
        self.left_out: dict[int, int] = {}  # for items that need not be made, the variable that leaves them out
        self.hauls: list[int] = []  # the variables that count line hauls, or tours of them
        self._fractional: set[int] = set()
        self._departures: dict[tuple[str, str], list[int]] = defaultdict(list)

    def tour(self, family: Family, calls: Sequence[Vertex]) -> Tour:
        """The tour that makes these calls, which are in driving order and include both ends."""
        raise NotImplementedError

    def complete(self, tours: list[Tour], solution: Solution) -> Completion:
        return Completion(tours, True)

    def broken_rows(self, solution: Solution) -> list[Row]:
        """Rows of the network's own that the solution breaks."""
        return []

    def mark(self, *key: Hashable) -> int:
        if key not in self._marks:
            self._marks[key] = self._features
            self._features += 1
        return self._marks[key]

    def variable(self, cost: float, most: float, whole: bool = True) -> int:
        feature = self.mark("variable", len(self._variables))
        self._variables.append((feature, cost, most, whole))
        return feature

    def departure(self, feature: int, vehicle: VehicleType, home: Site, whole: bool = True) -> None:
        """The feature counts tours of that type from that home."""
        if not whole:
            self._fractional.add(feature)
        self._departures[vehicle.id, home.id].append(feature)

    def allow_leaving_out(self, order: Order, items: Sequence[int]) -> int | None:
        """Returns the variable that leaves it out, if it has a price for that."""
        if (cost := self.problem.leave_cost(order)) is None:
            return None
        self.left_out |= dict.fromkeys(items, variable := self.variable(cost, 1))
        self.small_choices.append(terms(([variable], 1)))
        return variable

    def new_builder(
        self, configuration: Configuration, resources: Sequence[Resource], first: Vertex, last: Vertex
    ) -> GraphBuilder:
        self.problem.check_cancel()
        legs = self.problem.legs(configuration.vehicle.time_factor)
        if configuration.pulls and not self.whole_tours:
            legs = legs.with_shortcuts  # its graph has no trailer stops, and one could lie on a shorter way
        arcs = MOST_ARCS - sum(len(each.graph.tails) for each in self.families)
        limits = Limits(self.items, arcs, self.nearest, self.problem.reach(configuration))
        return GraphBuilder(legs, configuration.vehicle.hour_cost, limits, resources, first, last)

    def add_family(
        self,
        builder: GraphBuilder,
        configuration: Configuration,
        kind: str,
        dock_time: int | None = None,
        loose: bool = False,
        minutes: int = -1,
    ) -> None:
        if not (any(call.item >= 0 for call in builder.calls) and all(call.hours for call in builder.calls[:2])):
            return
        self.problem.check_cancel()
        waits_until = None if dock_time is None else self.problem.last_ready
        dock_time = None if waits_until is None else dock_time
        graph = builder.graph(dock_time == DUE, waits_until)
        if (graph.tails == SOURCE).any() and (graph.heads == SINK).any():
            number, first = len(self.families), sum(len(family.calls) for family in self.families)
            self.families.append(
                Family(number, first, graph, builder.calls, configuration, kind, dock_time, loose, minutes)
            )

    def add_demands(self, loads: dict[int, Sequence[float]], capacities: Sequence[Sequence[float]]) -> None:
        loads = {item: load for item, load in loads.items() if item not in self.left_out}
        for unit in range(len(self.problem.scenario.units) if loads and capacities else 0):
            amounts, room = np.array([load[unit] for load in loads.values()], float), max(c[unit] for c in capacities)
            if amounts.sum() > room > 0:
                self.demands.append(Demand(np.array(list(loads)), amounts, room * (1 + 1e-9) + LOAD_SLACK))

    def limit_loads(self, loads: Mapping[int, Sequence[float]], rooms: Mapping[int, Sequence[float]]) -> None:
        """The loads of these marks fit the room of these columns taken together. Both are by feature.

        Every column keeps its own capacity, so this only helps the pricings that leave a load out of account.
        """
        if self.items <= FEW_ITEMS or not loads or not rooms:
            return
        amounts, capacities = (
            np.array(list(loads.values()), float),
            np.array(list(rooms.values())) * (1 + 1e-9) + LOAD_SLACK,
        )
        for own, room in zip(amounts.T, capacities.T, strict=True):
            if own.sum() > room.min():
                self.rules.append(
                    Row(terms((list(loads), own / room.max()), (list(rooms), -room / room.max())), upper=0)
                )

    def seal(self, all_vehicles: bool = False) -> None:
        """Adds the rows that every network has, and fixes the numbering."""
        calls = [call for family in self.families for call in family.calls]
        unmarked = (self.items + 1) ** 2 - 1  # from home to home, which no row counts
        marks = np.array([unmarked if call.mark < 0 else call.mark for call in calls], np.int32)
        minutes = np.array([unmarked if each.minutes < 0 else each.minutes for each in self.families], int)
        self.index = NodeIndex(
            self.items, self._features, np.array([call.item for call in calls], np.int32), marks, minutes
        )
        makers: list[set[int]] = [
            {self.left_out[item]} if item in self.left_out else set() for item in range(self.items)
        ]
        for call in calls:
            for item in (call.item, call.also):
                if item >= 0:
                    makers[item].add(call.mark)
        self.rules[:0] = [Row(terms((sorted(features), 1)), 1, 1) for features in makers]
        self._add_fleet(all_vehicles)
        self.rules += [row for row in self.lazy if not row.lower <= 0 <= row.upper]
        self.lazy_rows = Rows(self.index, [row for row in self.lazy if row.lower <= 0 <= row.upper])
        self.variables: Table = np.array(
            self._variables, [("feature", int), ("cost", float), ("most", float), ("whole", bool)]
        )
        self.choices = [stacked(group, self._features) for group in (self.large_choices, self.small_choices)]
        self.cost_step = self._cost_step()
        self.gives_plans &= self.nearest is None

    @cached_property
    def fixed_costs(self) -> Table:
        """For each feature that counts vehicles, hauls or opened terminals, what one of them costs."""
        costs = np.zeros(self._features)
        costs[self.variables["feature"]] = self.variables["cost"]
        for family in self.families:
            first = family.calls[SINK if family.dock_time == DUE else SOURCE]
            costs[first.mark] = first.cost
        return costs

    def tours(self, columns: Columns) -> Iterator[Tour]:
        for column, number in enumerate(columns.families.tolist()):
            family = self.families[number]
            calls = [family.calls[node - family.first_node] for node in columns.path(column).tolist()]
            yield self.tour(family, calls[::-1] if family.dock_time == DUE else calls)

    def most_tours(self, cost: float) -> float:
        """How many columns a plan of that cost can have."""
        most = float(self.items)
        vehicles = {family.configuration.vehicle.id: family.configuration.vehicle for family in self.families}
        rounds = 1 if self.faithful or self.problem.scenario.network != "cross_dock" else 2  # in a trip
        trips = [
            self.problem.vehicles_left(each) * (1 if self.whole_tours else each.max_trips) for each in vehicles.values()
        ]
        most = min(most, rounds * sum(trips))
        return min(most, cost // self._cheapest_column) if self._cheapest_column > 0 else most

    @cached_property
    def _cheapest_column(self) -> float:
        return min((_cheapest_tour(family.graph) for family in self.families), default=0.0)

    def _add_fleet(self, all_vehicles: bool) -> None:
        problem = self.problem
        hauling = {vehicle.id for vehicle in problem.scenario.vehicle_types if vehicle.line_haul}
        groups: dict[Any, list[int]] = defaultdict(list)
        for (vehicle, home), features in self._departures.items():
            level = problem.sites[home].kind, vehicle in hauling
            for key in (("type", vehicle), ("home", home), (vehicle, home, "configuration"), level):
                groups[key] += features
        for vehicle_type in problem.scenario.vehicle_types:
            left = problem.vehicles_left(vehicle_type)
            if left < math.inf:
                least = left if all_vehicles and not vehicle_type.line_haul else -math.inf
                self.rules.append(Row(terms((groups["type", vehicle_type.id], 1)), least, left))
        for home in dict.fromkeys(home for _, home in self._departures):
            if (left := problem.departures_left(problem.sites[home])) < math.inf:
                self.rules.append(Row(terms((groups["home", home], 1)), upper=left))
        sums = [tuple(features) for features in groups.values()] + [
            (one,) for some in self._departures.values() for one in some
        ]
        self.large_choices += [
            terms((some, 1)) for some in dict.fromkeys(sums) if some and self._fractional.isdisjoint(some)
        ]

    def _cost_step(self) -> float:
        """A step of which the cost of every whole solution is a multiple, or 0."""
        if self.variables["cost"][~self.variables["whole"]].any() or any(
            each.graph.terms is not None for each in self.families
        ):
            return 0.0
        costs = np.concatenate([self.variables["cost"], *(family.graph.costs for family in self.families)])
        if costs.max(initial=0) > 1e6:
            return 0.0
        hundredths = np.rint(costs * 100)
        return (
            float(np.gcd.reduce(hundredths.astype(int))) / 100
            if np.allclose(costs, hundredths / 100, 1e-12, 0)
            else 0.0
        )


def _cheapest_tour(graph: Graph) -> float:
    return float(graph.costs[graph.tails == SOURCE].min() + graph.costs[graph.heads == SINK].min()) * (1 - 1e-9)
