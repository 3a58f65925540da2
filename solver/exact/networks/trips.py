"""The graphs of one configuration's trips or rounds: where they begin and end, and how its vehicles are counted."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.builder import GraphBuilder, Resource, Vertex
from solver.exact.formulation.duty import duty_terms, limit_terms
from solver.exact.formulation.graph import SINK, SOURCE
from solver.exact.formulation.vehicles import Vehicles, drives_one_round_trip, needs_counting
from solver.exact.problem.residual import Configuration, call_hours, home_hours
from solver.model.scenario import Site

Dock = tuple[Site, float]  # where a trip may begin or end, and the minutes that it then spends there
MOST_DUTY_ITEMS = 130  # with more, the bound seldom gets as far as following a duty


class TripGraphs:
    def __init__(self, formulation: Formulation, configuration: Configuration, shared: bool = False) -> None:
        """If `shared`, a vehicle may drive several columns even on one trip."""
        self._formulation, self._configuration = formulation, configuration
        counted = shared or needs_counting(configuration.vehicle)
        self.vehicles = Vehicles(formulation, configuration) if counted else None
        self.counts: dict[str, list[int]] = {}  # for each kind, the features that count its columns
        self._whole: set[str] = set()  # the kinds whose columns pay for their own duty
        formulation.faithful &= not (counted or configuration.pulls)

    def add_rounds(
        self,
        kind: str,
        stops: Sequence[Vertex],
        starts: Sequence[Dock],
        ends: Sequence[Dock],
        *,
        may_end_away: bool,
        dock_time: int | None = None,
        opens: float = 0,
    ) -> None:
        """Through the stops in any order. A trailer adds its room."""
        resources = [Resource(room) for room in self._configuration.capacity]
        for some, rate, parking in self._ways_to_pull(stops):
            builder, entries = self.begin(kind, resources, starts, ends, opens)
            builder.calls[SOURCE] = replace(builder.calls[SOURCE], docked=parking)
            nodes = builder.add(some)
            builder.link(entries, nodes, rate)
            builder.link_among(nodes, rate)
            self.finish(builder, kind, nodes, ends, rate, may_end_away=may_end_away, dock_time=dock_time)

    def prices_duty(self, kind: str) -> None:
        """Before its graph is begun. If its columns are whole tours, they pay for waiting, breaks and overtime."""
        vehicle = self._configuration.vehicle
        if (
            drives_one_round_trip(vehicle)
            and self._formulation.items <= MOST_DUTY_ITEMS
            and duty_terms(vehicle) is not None
        ):
            self._whole.add(kind)

    def begin(
        self, kind: str, resources: Sequence[Resource], starts: Sequence[Dock], ends: Sequence[Dock], opens: float = 0
    ) -> tuple[GraphBuilder, list[int]]:
        """A new graph whose trips leave no earlier than `opens`, and the nodes that they leave from."""
        formulation, (vehicle, home, _) = self._formulation, self._configuration
        count, site = self._mark(kind), formulation.problem.number[home.id]
        if count not in self.counts.setdefault(kind, []):
            self.counts[kind].append(count)
            if self.vehicles is None:
                formulation.departure(count, vehicle, home)
        anywhere = Vertex(site, (vehicle.shift or (0, math.inf),))
        first = Vertex(site, call_hours(vehicle, home, opens), starts[0][1]) if self._is_home(starts) else anywhere
        last = Vertex(site, home_hours(vehicle, home, ends[0][1]), ends[0][1]) if self._is_home(ends) else anywhere
        first = replace(first, mark=count, cost=0 if self.vehicles else self._configuration.fixed_cost)
        builder = formulation.new_builder(self._configuration, resources, first, last)
        builder.terms = duty_terms(vehicle, overlap=True) if kind in self._whole else limit_terms(vehicle)
        if self._is_home(starts):
            return builder, [SOURCE]
        entries = builder.add([self._dock("leaves", dock, opens) for dock in starts])
        builder.jump([SOURCE], entries)
        return builder, entries

    def finish(
        self,
        builder: GraphBuilder,
        kind: str,
        lasts: Sequence[int],
        ends: Sequence[Dock],
        rate: float,
        *,
        may_end_away: bool,
        dock_time: int | None = None,
        loose: bool = False,
    ) -> None:
        """`may_end_away`: the vehicle is empty after the `lasts`, so its tour may end there if its type's tours do."""
        if self._is_home(ends):
            builder.link(lasts, [SINK], rate)
        else:
            exits = builder.add([self._dock("reaches", dock) for dock in ends])
            builder.link(lasts, exits, rate)
            builder.jump(exits, [SINK])
            if may_end_away:
                self._link_endings(builder, lasts, rate)
        minutes = self.vehicles.minutes if self.vehicles and kind not in self._whole else -1
        # Paths through the same stops then count differently in the vehicles' rows.
        loose |= minutes >= 0 or not self._is_home(ends)
        self._formulation.add_family(builder, self._configuration, kind, dock_time, loose, minutes)

    def seal(self, *shares: Sequence[str], exactly: bool = False) -> None:
        """Each share is some kinds of columns, of which no trip has more than one. By default, all of them."""
        if self.vehicles:
            for kinds in shares or [list(self.counts)]:
                self.vehicles.limit_trips([count for kind in kinds for count in self.counts.get(kind, ())], exactly)
            self.vehicles.seal([count for kind in self._whole for count in self.counts.get(kind, ())])

    def _ways_to_pull(self, stops: Sequence[Vertex]) -> list[tuple[Sequence[Vertex], float, float]]:
        """For each graph: its stops, its cost for distance, and the minutes that it spends on its trailer.

        A round either pulls the trailer throughout, or parks and couples it. Then it is taken to follow the truck for
        nothing.
        """
        problem, (vehicle, _, pulls) = self._formulation.problem, self._configuration
        minutes = 2 * vehicle.trailer.minutes if pulls and vehicle.trailer else 0
        if not (minutes and self.vehicles and self._formulation.items <= MOST_DUTY_ITEMS):
            return [(stops, vehicle.distance_cost, 0)]
        pulled = [stop for stop in stops if problem.site_at(stop.site).trailer_access]
        return [(pulled, self._configuration.pulling_cost, 0), (stops, vehicle.distance_cost, minutes)]

    def _is_home(self, docks: Sequence[Dock]) -> bool:
        """Whether all trips lead from home and back, so that the graph needs no nodes for where they begin and end."""
        vehicle, home, _ = self._configuration
        return vehicle.ends_at_home and not vehicle.other_depots and [site for site, _ in docks] == [home]

    def _mark(self, *key: Hashable) -> int:
        return self._formulation.mark(*key, *self._configuration.key)

    def _dock(self, way: str, dock: Dock, opens: float = 0) -> Vertex:
        (site, minutes), mark = dock, self._mark(way, dock[0].id)
        assert self.vehicles is not None
        (self.vehicles.leaves if way == "leaves" else self.vehicles.reaches)(mark, site.id)
        number = self._formulation.problem.number[site.id]
        return Vertex(number, call_hours(self._configuration.vehicle, site, opens), minutes, mark)

    def _link_endings(self, builder: GraphBuilder, lasts: Sequence[int], rate: float) -> None:
        problem, vehicle = self._formulation.problem, self._configuration.vehicle
        if vehicle.end_site is not None:
            site = problem.sites[vehicle.end_site]
            end = builder.add([Vertex(problem.number[site.id], call_hours(vehicle, site))])
            builder.link(lasts, end, rate)
            builder.jump(end, [SINK])
        elif not vehicle.ends_at_home:
            builder.jump(lasts, [SINK])
