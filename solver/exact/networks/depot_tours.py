"""Depot rounds where a column is a whole tour, with all its trips and its driver's duty."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from solver.exact.formulation.base import Family
from solver.exact.formulation.builder import Vertex
from solver.exact.formulation.graph import SINK, SOURCE
from solver.exact.formulation.vehicles import drives_one_round_trip
from solver.exact.networks.depot_orders import DepotFormulation
from solver.exact.networks.working_day import WorkingDay, tours_mark, whole_tour
from solver.exact.problem import coverage
from solver.exact.problem.coverage import Coverage
from solver.exact.problem.residual import Configuration, ResidualProblem, call_hours, home_hours
from solver.model.plan import Tour
from solver.model.scenario import Site

TOURS_COVERAGE = Coverage(
    modelled=coverage.BASIC
    | coverage.TRAILERS
    | coverage.DUTY
    | coverage.TRIPS
    | coverage.YARDS
    | coverage.SPEEDS
    | coverage.LEAVING_OUT
    | coverage.GROUPAGE,
    relaxed=coverage.OTHER_RESTRICTIONS | coverage.LATENESS,
    unsupported=coverage.UNDER_WAY,
)


class DepotTours(DepotFormulation):
    def __init__(self, problem: ResidualProblem, binding: bool) -> None:
        """Unless it is `binding`, it leaves out loops that are far from their parking place."""
        super().__init__(problem, TOURS_COVERAGE)
        self._binding, self.whole_tours, trips = binding, True, {}
        for configuration in self.configurations:
            vehicle, home, _ = configuration
            count, depots = tours_mark(self, configuration), self.depots(configuration)
            self.departure(count, vehicle, home)
            trips[count], served = vehicle.max_trips, self.served(configuration, depots)
            if drives_one_round_trip(vehicle) and not any(self.release_times(served, configuration)):
                self._add_round_trips(configuration, served)
            elif served:
                self._add_working_days(configuration, served, depots)
        self.seal_depot(trips)

    def tour(self, family: Family, calls: Sequence[Vertex]) -> Tour:
        inner = calls[1:-1]
        if family.kind == "round trip":
            inner = [replace(calls[0], action="load"), *inner, replace(calls[0], action="unload")]
        return whole_tour(self.problem, family, inner, lambda item: self.orders[item].id)

    def _add_round_trips(self, configuration: Configuration, served: list[int]) -> None:
        vehicle, home, _ = configuration
        site = self.problem.number[home.id]
        stops = {item: self.stop(item, configuration, [home]) for item in served}
        # Only loading that must begin by some time could fill a wait later on.
        opens = max((stop.hours[0][0] for stop in stops.values() if stop.hours), default=0)
        hurried = any(opens > closes for _, closes in call_hours(vehicle, home)[-1:]) or len(home.windows) > 1
        for loads, unloads in self.dock_variants(served, [home] * self.problem.is_timed, alike=True):
            before, after = home.load_minutes.fixed * loads, home.unload_minutes.fixed * unloads
            ends = (
                Vertex(site, home_hours(vehicle, home), before),
                Vertex(site, home_hours(vehicle, home, after), after),
            )
            day = WorkingDay(self, configuration, binding=self._binding, ends=ends)
            day.add_round(
                [stops[item] for item in served if (unloads if self.pickups[item] else loads)], [SOURCE], [SINK]
            )
            day.add_family("round trip", docks_fill_waits=hurried)

    def _add_working_days(self, configuration: Configuration, served: list[int], depots: list[Site]) -> None:
        day = WorkingDay(self, configuration, binding=self._binding)
        variants = self.dock_variants(served, depots, alike=False)
        day.loose = len(variants) > 1 and not day.builder.legs.is_metric  # a call that handles nothing as a shortcut
        for loads, unloads in variants:
            choices = product(
                self._depot_groups(served, depots, False, loads), self._depot_groups(served, depots, True, unloads)
            )
            for origins, goals in choices:
                items = self._served_at(served, origins, goals)
                stops = [self.stop(item, configuration, goals if self.pickups[item] else origins) for item in items]
                for level, ready in day.releases(stops, self.release_times(items, configuration)):
                    loadings = [day.dock(site, "load", True, level) for site in origins]
                    day.add_trip(ready, loadings, [day.dock(site, "unload", not loads) for site in goals])
        # Each order's minutes are the least at any of the depots.
        day.loose |= self.problem.is_timed and len({(site.load_minutes, site.unload_minutes) for site in depots}) > 1
        day.finish(depots)

    def _served_at(self, items: list[int], origins: Sequence[Site], goals: Sequence[Site]) -> list[int]:
        docks = {False: origins, True: goals}
        return [
            item
            for item in items
            if any(self.named_depot(item) in (None, site.id) for site in docks[self.pickups[item]])
        ]

    def _depot_groups(self, items: list[int], depots: list[Site], pickups: bool, calls: bool) -> list[list[Site]]:
        """Depots that are alike to every order share their copies of the orders."""
        if not calls:
            return [[]]
        named = any(self.named_depot(item) for item in items if self.pickups[item] == pickups)
        return [[site] for site in depots] if named else [depots]
