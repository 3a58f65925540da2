"""The graph whose paths are one configuration's whole tours, with all their trips and the driver's duty.

It has a copy of each order for each way to begin and end a trip, and with a trailer for each parking place.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from solver.exact.formulation.base import Family, Formulation
from solver.exact.formulation.builder import Resource, Vertex
from solver.exact.formulation.duty import duty_terms
from solver.exact.formulation.graph import SINK, SOURCE
from solver.exact.kernels.arrays import EMPTY, LOOP, TRIP
from solver.exact.networks.releases import MOST_LEVELS, after_shift_starts, release_levels
from solver.exact.problem import coverage
from solver.exact.problem.residual import Configuration, ResidualProblem, call_hours, may_carry
from solver.model.plan import Action, Stop, Tour
from solver.model.scenario import Site
from solver.model.service import site_hours

NEAR_PLACES = 4  # from which quick pricing serves an order in a loop
# A day with none of these gains nothing by whole tours as columns.
WORKING_DAY_RULES = coverage.DUTY | coverage.TRIPS | coverage.YARDS | coverage.TRAILERS


class WorkingDay:
    def __init__(
        self,
        formulation: Formulation,
        configuration: Configuration,
        *,
        binding: bool = True,
        rounds_a_trip: int = 1,
        ends: tuple[Vertex, Vertex] | None = None,
    ) -> None:
        """Unless it is `binding`, it leaves out loops that are far from their parking place.

        `ends` are for a tour of one trip, whose first and last node are also its loading and unloading.
        """
        self._formulation, self._problem, self._configuration = formulation, formulation.problem, configuration
        vehicle, _, pulls = configuration
        self._binding, self._one_round = binding, vehicle.max_trips * rounds_a_trip == 1
        self._ends_anywhere = configuration.end is None
        # The load in a trip, and in a loop; the numbers of stops and trips; and the load of a direct trip.
        resources = [Resource(room, 0 if ends else TRIP) for room in configuration.capacity]
        resources += [Resource(room, LOOP) for room in vehicle.capacity] * pulls
        resources += [Resource(math.inf if vehicle.max_stops is None else vehicle.max_stops)]
        resources += [Resource(vehicle.max_trips), *(Resource(room, summed=False) for room in configuration.capacity)]
        first, last = ends or self._start_and_end()
        first = replace(first, mark=tours_mark(formulation, configuration), cost=configuration.fixed_cost)
        self.builder = formulation.new_builder(configuration, resources, first, last)
        self.builder.terms = duty_terms(vehicle)
        self.loose = False  # whether a path may cost less than its tour, or stand for none
        # Where trips begin and end: at a dock, or else at a customer.
        self.loadings, self.unloadings, self.unloaded_firsts, self.emptied_lasts = (list[int]() for _ in range(4))

    def dock(self, site: Site, action: Action, counts: bool, opens: float = 0, empty: bool = True) -> int:
        """It `counts` as a trip. Unless the vehicle is `empty`, orders may stay aboard."""
        vehicle = self._configuration.vehicle
        minutes = {"load": site.load_minutes.fixed, "unload": site.unload_minutes.fixed}.get(action, 0)
        hours = call_hours(vehicle, site, opens)
        if action == "pass" and empty:  # it also stands for driving on from the dock, which needs no open window
            hours, self.loose = (vehicle.shift or (0, math.inf),), self.loose or bool(site.windows)
        amounts, resets = self._amounts(trips=int(counts)), TRIP | LOOP | EMPTY * empty
        call = Vertex(self._problem.number[site.id], hours, minutes, action=action, fetches=amounts, resets=resets)
        return self.builder.add([call])[0]

    def releases(self, stops: Sequence[Vertex], times: Sequence[float]) -> Iterator[tuple[float, list[Vertex]]]:
        """Times at which a trip may load, each with the stops that it may then make."""
        times = after_shift_starts(times, self._configuration.vehicle)
        self.loose |= len(set(times)) > MOST_LEVELS
        return release_levels(stops, times)

    def add_trip(self, stops: Sequence[Vertex], loadings: list[int], unloadings: list[int]) -> None:
        """One round between these docks. With none at an end, the trip begins or ends at a customer."""
        firsts, lasts = self.add_round(stops, loadings, unloadings)
        self.loadings += loadings
        self.unloadings += unloadings
        self.unloaded_firsts += [] if loadings else firsts
        self.emptied_lasts += [] if unloadings else lasts

    def add_round(
        self, stops: Sequence[Vertex], before: Sequence[int], after: Sequence[int]
    ) -> tuple[list[int], list[int]]:
        """Between these nodes. Returns its possible first and last nodes."""
        if self._configuration.pulls:
            firsts, lasts = self._add_parking_round(stops)
        else:
            firsts = lasts = self.builder.add([self._in_round(stop) for stop in stops])
            self.builder.link_among(firsts, self._configuration.pulling_cost)
        self.link(before, firsts)
        self.link(lasts, after)
        return firsts, lasts

    def add_direct_trip(self, pickups: Sequence[Vertex], deliveries: Sequence[Vertex]) -> None:
        """It begins by passing home."""
        builder, rate = self.builder, self._configuration.pulling_cost
        firsts = builder.add([replace(stop, fetches=self._amounts(stops=1, direct=stop.fetches)) for stop in pickups])
        lasts = builder.add(
            [
                replace(stop, brings=(), fetches=self._amounts(stops=1, direct=[-amount for amount in stop.brings]))
                for stop in deliveries
            ]
        )
        self.loadings.append(passing := self.dock(self._configuration.home, "pass", True))
        self.link([passing], firsts)
        builder.link_in_turn(firsts, lasts, rate, self._problem.may_mingle)
        self.emptied_lasts += lasts

    def link(self, tails: Sequence[int], heads: Sequence[int]) -> None:
        self.builder.link(tails, heads, self._configuration.pulling_cost)

    def finish(self, docks: Sequence[Site]) -> None:
        """Puts the trips in a row, and adds the family. They load and unload at these sites."""
        several = self._configuration.vehicle.max_trips > 1
        self.link([SOURCE, *(self.unloadings if several else ())], self.loadings + self.unloaded_firsts)
        self.link(self.emptied_lasts if several else [], self.loadings)
        (self.builder.jump if self._ends_anywhere else self.link)(self.unloadings + self.emptied_lasts, [SINK])
        self.loose |= self._ends_anywhere and any(site.windows for site in docks)
        self.add_family("working day")

    def add_family(self, kind: str, docks_fill_waits: bool = True) -> None:
        """A tour may take longer than its path: by each order's time at a dock, or between two windows."""
        calls, terms = self.builder.calls, self.builder.terms
        docked = any(call.docked for call in calls)
        if terms is not None:
            terms["overlap"] = docked and docks_fill_waits
        self.loose |= docked and self._problem.is_timed
        self.loose |= terms is not None and any(len(call.hours) > 1 for call in calls)
        self._formulation.add_family(self.builder, self._configuration, kind, loose=self.loose)

    def _start_and_end(self) -> tuple[Vertex, Vertex]:
        (vehicle, home, _), number = self._configuration, self._problem.number
        end = self._problem.sites[self._configuration.end or home.id]
        hours = (vehicle.shift or (0, math.inf),) if self._ends_anywhere else call_hours(vehicle, end)
        return Vertex(number[home.id], call_hours(vehicle, home)), Vertex(number[end.id], hours)

    def _amounts(
        self,
        trip: Sequence[float] = (),
        loop: Sequence[float] = (),
        stops: int = 0,
        trips: int = 0,
        direct: Sequence[float] = (),
    ) -> tuple[float, ...]:
        """For each resource."""
        nothing = (0,) * len(self._configuration.capacity)
        in_loop = tuple(loop or nothing) * self._configuration.pulls
        return (*(trip or nothing), *in_loop, stops, trips, *(direct or nothing))

    def _in_round(self, stop: Vertex, looping: bool = False) -> Vertex:
        brings = self._amounts(stop.brings, stop.brings if looping else ())
        return replace(stop, brings=brings, fetches=self._amounts(stop.fetches, stop.fetches if looping else (), 1))

    def _add_parking_round(self, stops: Sequence[Vertex]) -> tuple[list[int], list[int]]:
        problem, builder, vehicle = self._problem, self.builder, self._configuration.vehicle
        assert vehicle.trailer is not None
        rule, rate = problem.scenario.rules.parking, self._configuration.pulling_cost
        pulled = [stop for stop in stops if problem.site_at(stop.site).trailer_access]
        looped = [
            self._in_round(stop, True) for stop in stops if may_carry(vehicle.capacity, stop.brings or stop.fetches)
        ]
        places = self._parking_places({stop.site for stop in pulled})
        # Where neither times, mixed loads nor detours matter, a tour may as well serve a customer just before it
        # parks there, and make all its loops from there at once.
        plain = not problem.is_timed and builder.legs.is_metric and len({stop.action for stop in stops}) < 2
        serves_first = rule == "own_customers" and ((plain and self._one_round) or not self._binding)
        ranks = builder.legs.distances[places][:, [stop.site for stop in looped]].argsort(axis=0).argsort(axis=0)
        if self._binding:
            builder.reserve(len(places) * len(looped) ** 2 + (len(places) + len(pulled)) ** 2)
        main, parks, couples = builder.add([self._in_round(stop) for stop in pulled]), [], []
        for place, nearness in zip(places, ranks, strict=True):
            site = problem.site_at(place)
            hours, marks = site_hours(problem.scenario.rules, site), (self._formulation.mark("park", site.id), -1, -1)
            park, transfer, couple = builder.add(
                [
                    Vertex(place, hours, vehicle.trailer.minutes, mark, action=action, resets=LOOP)
                    for action, mark in zip(("park", "transfer", "couple"), marks, strict=True)
                ]
            )
            reach = nearness < (len(places) if self._binding else 3 * NEAR_PLACES)
            loop = builder.add(
                [replace(looped[at], remote=nearness[at] >= NEAR_PLACES) for at in np.flatnonzero(reach)]
            )
            builder.link([park, transfer], loop, vehicle.distance_cost)
            builder.link_among(loop, vehicle.distance_cost)
            builder.link(loop, [transfer, couple], vehicle.distance_cost)
            if builder.legs.is_shortcut(place):
                builder.link([park], [couple], 0)
            if serves_first and site.kind == "customer":
                self.link([node for node in main if builder.calls[node].site == place], [park])
            else:
                parks.append(park)
                self.loose |= rule == "own_customers" and site.kind == "customer"
            couples.append(couple)
        builder.link_among(main, rate)
        self.link(main, parks)
        self.link(couples, main + parks)
        return main + parks, main + couples

    def _parking_places(self, served: set[int]) -> list[int]:
        problem, vehicle, rule = self._problem, self._configuration.vehicle, self._problem.scenario.rules.parking
        anywhere = rule == "any_customer" or (rule == "own_customers" and not self._one_round)
        return [
            place
            for place, site in enumerate(map(problem.site_at, range(len(problem.positions))))
            if site.trailer_access and site.admits(vehicle.id) and problem.reach(self._configuration).has(place)
            if site.kind == "parking"
            or (site.kind == "customer" and (anywhere or (rule == "own_customers" and place in served)))
        ]


def tours_mark(formulation: Formulation, configuration: Configuration) -> int:
    """The feature that counts the configuration's whole tours."""
    return formulation.mark("tours", *configuration.key)


def whole_tour(
    problem: ResidualProblem, family: Family, calls: Sequence[Vertex], order_of: Callable[[int], str]
) -> Tour:
    """From the calls between its start and its end. `order_of` gives an item's order."""
    vehicle, home, pulls = family.configuration
    stops, loading, fetched = [Stop(home.id, "start")], 0, list[str]()
    for call in calls:
        site, action = problem.site_at(call.site).id, cast(Action, call.action)
        stops.append(Stop(site, action, (order_of(call.item),) if call.item >= 0 else ()))
        if call.turn:  # it stays aboard
            continue
        if call.item >= 0 and action == "load":
            fetched += stops[-1].orders
        elif call.item >= 0:
            stops[loading] = Stop(stops[loading].site, "load", stops[loading].orders + stops[-1].orders)
        elif action == "load":
            loading = len(stops) - 1
        elif action == "unload":
            stops[-1], fetched = Stop(site, action, tuple(fetched)), []
    kept: list[Stop] = []
    for stop, following in zip(stops, [*stops[1:], stops[0]], strict=True):
        if stop.orders or stop.action not in ("load", "unload", "pass"):
            kept.append(stop)
        elif problem.scenario.network == "cross_dock" and home.id not in (kept[-1].site, following.site):
            kept.append(Stop(home.id, "pass"))
    return Tour(vehicle.id, (*kept, Stop(family.configuration.end or kept[-1].site, "end")), pulls)
