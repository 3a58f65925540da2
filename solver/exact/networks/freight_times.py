"""When each order can be at each terminal of a cross-dock network, whatever the plan.

Line hauls that run only at night, for one, cannot bring an order to another terminal for delivery on the same day.
"""

import math
from collections.abc import Sequence

import numpy as np

from solver.exact.networks.consignments import Consignment, Lane
from solver.exact.problem.residual import Configuration, ResidualProblem
from solver.kernels.bundle import Table
from solver.model.limits import TIME_TOLERANCE
from solver.model.windows import Hours, common_hours

FAR = 1e30  # minutes where there is no road, since no time is infinity less infinity


class FreightTimes:
    def __init__(self, problem: ResidualProblem, freight: Sequence[Consignment], vans: Sequence[Configuration]) -> None:
        self._problem, self._slack = problem, TIME_TOLERANCE * (4 * len(problem.orders) + 20)
        names = [name for name in problem.number if problem.sites[name].kind == "terminal"]
        self._places = {name: place for place, name in enumerate(names)}
        # [order, terminal]: the earliest that it can be there, and the latest.
        self._ready, self._due = (
            np.full((len(freight), len(names)), np.inf),
            np.full((len(freight), len(names)), -np.inf),
        )
        for pickup, times in ((True, self._ready), (False, self._due)):
            for each in freight:
                if each.item(pickup) < 0:
                    times[each.number, self._places[each.end(pickup)]] = (each.order.ready or 0) if pickup else math.inf
            for van in vans:
                self._add_rounds([each for each in freight if each.item(pickup) >= 0], pickup, van)
        hauling = [vehicle for vehicle in problem.scenario.vehicle_types if vehicle.line_haul]
        shifts = [vehicle.shift or (0, math.inf) for vehicle in hauling]
        self._opens, self._closes = (
            min((s[0] for s in shifts), default=math.inf),
            max((s[1] for s in shifts), default=0),
        )
        sites = [problem.number[name] for name in names]
        quickest = problem.legs(min((vehicle.time_factor for vehicle in hauling), default=1)).quickest
        self._drives: Table = np.minimum(quickest[np.ix_(sites, sites)], FAR)
        for place in range(len(names)):
            arrivals = np.maximum(self._ready[:, place], self._opens)[:, None] + self._drives[place]
            np.minimum(self._ready, arrivals, out=self._ready)
            departures = np.minimum(self._due[:, place], self._closes)[:, None] - self._drives[:, place]
            np.maximum(self._due, departures, out=self._due)
        self._ready[self._ready > FAR / 2], self._due[self._due < -FAR / 2] = np.inf, -np.inf

    def ready(self, each: Consignment, terminal: str) -> float:
        """No round loads it there earlier."""
        return float(self._ready[each.number, self._places[terminal]])

    def hours(self, each: Consignment, pickup: bool, van: Configuration, own: Hours) -> Hours:
        """When a round from the van's terminal may start the order's stop, of the stop's own hours."""
        problem, place = self._problem, self._places[van.home.id]
        ready, due = float(self._ready[each.number, place]), float(self._due[each.number, place])
        if ready == math.inf or ready > due + self._slack:
            return ()
        home, site = problem.number[van.home.id], problem.number[each.end(pickup)]
        quickest = problem.legs(van.vehicle.time_factor).quickest
        drive = float(quickest[site, home] if pickup else quickest[home, site]) - self._slack
        if drive == math.inf:
            return ()
        span = (0, due - drive - each.order.pickup.minutes) if pickup else (max(0, ready + drive), math.inf)
        return common_hours(own, (span,)) if span[0] <= span[1] else ()

    def may_ride(self, each: Consignment, lane: Lane) -> bool:
        first, last = self._places[lane[0]], self._places[lane[1]]
        arrival = max(self._ready[each.number, first], self._opens) + self._drives[first, last]
        return bool(arrival < FAR / 2 and arrival <= min(self._due[each.number, last], self._closes) + self._slack)

    def _add_rounds(self, freight: Sequence[Consignment], pickup: bool, van: Configuration) -> None:
        problem, place, home = self._problem, self._places[van.home.id], self._problem.number[van.home.id]
        quickest, (starts, ends) = problem.legs(van.vehicle.time_factor).quickest, van.vehicle.shift or (0, math.inf)
        for each in freight:
            site, order = problem.sites[each.end(pickup)], each.order
            if not (problem.may_serve(van, order, site) and (hours := problem.serving_hours(site, order, pickup))):
                continue
            there, at = problem.number[site.id], (each.number, place)
            if pickup:
                loaded = max(hours[0][0], starts + quickest[home, there]) + order.pickup.minutes
                self._ready[at] = min(self._ready[at], loaded + quickest[there, home])
            elif quickest[home, there] < math.inf:
                latest = min(hours[-1][1], ends - order.delivery.minutes)
                self._due[at] = max(self._due[at], latest - quickest[home, there])
