"""The vehicles of one configuration, where a column is only one trip or round of a tour.

Each vehicle's trips are not put in a row. The trips need only fit the vehicles taken together: in number, in hours,
and in that as many vehicles reach each place as leave it.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations

import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.duty import break_thresholds, longest_duty
from solver.exact.formulation.rows import Row, terms
from solver.exact.problem.residual import Configuration
from solver.model.scenario import VehicleType

HOURS_A_UNIT = 8  # rows count minutes in working days, so that their weights are near those of other rows


def drives_one_round_trip(vehicle: VehicleType) -> bool:
    return vehicle.max_trips == 1 and vehicle.ends_at_home and not vehicle.other_depots


def needs_counting(vehicle: VehicleType) -> bool:
    """Whether anything but its fixed cost ties a vehicle's columns together."""
    return not drives_one_round_trip(vehicle) or _hours_matter(vehicle)


def _hours_matter(vehicle: VehicleType) -> bool:
    paid_breaks = vehicle.hour_cost and break_thresholds(vehicle)
    several = vehicle.max_trips > 1 and longest_duty(vehicle) < math.inf
    return bool(vehicle.overtime or vehicle.max_minutes is not None or paid_breaks or several)


class Vehicles:
    def __init__(self, formulation: Formulation, configuration: Configuration, most: float | None = None) -> None:
        """`most` is the most trips that a plan can have."""
        self._formulation, self._configuration, vehicle = formulation, configuration, configuration.vehicle
        problem = formulation.problem
        self._most = most or 5 * len(problem.orders) + 1  # an order rides two rounds and three line hauls at most
        self._available = min(self._most, problem.vehicles_left(vehicle))
        self.count = formulation.variable(configuration.fixed_cost, self._available)
        formulation.departure(self.count, vehicle, configuration.home)
        self.minutes = formulation.mark("minutes", *configuration.key) if _hours_matter(vehicle) else -1
        self._leaving: dict[str, list[int]] = defaultdict(list)
        self._reaching: dict[str, list[int]] = defaultdict(list)
        self._work: dict[int, float] = {}  # the minutes of variables

    def leaves(self, feature: int, place: str) -> None:
        """The feature counts trips that begin there."""
        if feature not in self._leaving[place]:
            self._leaving[place].append(feature)

    def reaches(self, feature: int, place: str) -> None:
        if feature not in self._reaching[place]:
            self._reaching[place].append(feature)

    def takes(self, variable: int, minutes: float) -> None:
        self._work[variable] = minutes

    def limit_trips(self, features: Sequence[int], exactly: bool = False, whole: bool = True) -> None:
        trips = min(self._configuration.vehicle.max_trips, self._most)
        row = terms((features, 1 / trips), ([self.count], -1))
        self._formulation.rules.append(Row(row, 0 if exactly else -math.inf, 0))
        self._formulation.large_choices += [terms((features, 1))] * whole

    def seal(self, whole: Sequence[int] = ()) -> None:
        """`whole` are the features that count tours whose minutes are no concern of these rows."""
        if self._leaving or self._reaching:
            self._add_balance()
        if self.minutes >= 0:
            self._add_hours(whole)

    def _add_balance(self) -> None:
        vehicle, home, _ = self._configuration
        formulation, places = self._formulation, list(dict.fromkeys([home.id, *self._leaving, *self._reaching]))
        if vehicle.line_haul:  # its first load is at home
            formulation.rules.append(Row(terms(([self.count], 1), (self._leaving[home.id], -1)), upper=0))
        self._reaching[home.id].append(self.count)
        for first, second in permutations(places, 2):
            if (drive := self._empty_drive(first, second)) is not None:
                self._leaving[first].append(drive)
                self._reaching[second].append(drive)
        for place in places:
            if (drive := self._empty_drive(place, self._configuration.end or place)) is not None:
                self._leaving[place].append(drive)
            formulation.rules.append(Row(terms((self._leaving[place], 1), (self._reaching[place], -1)), 0, 0))

    def _empty_drive(self, first: str, second: str) -> int | None:
        problem, vehicle = self._formulation.problem, self._configuration.vehicle
        legs, leg = problem.legs(vehicle.time_factor), (problem.number[first], problem.number[second])
        if legs.distances[leg] == math.inf:
            return None
        cost = self._configuration.pulling_cost * legs.distances[leg] + vehicle.hour_cost * legs.minutes[leg] / 60
        self.takes(drive := self._formulation.variable(cost, 2 * self._most, whole=False), legs.minutes[leg])
        return drive

    def _add_hours(self, whole: Sequence[int]) -> None:
        formulation, vehicle, unit = self._formulation, self._configuration.vehicle, 60 * HOURS_A_UNIT
        longest = longest_duty(vehicle) / unit
        most = min(longest, 1e6) * self._available
        work = [([self.minutes], 1 / unit), (list(self._work), [minutes / unit for minutes in self._work.values()])]
        paid, tours, signs = list(work), [self.count, *whole], np.r_[-1, np.ones(len(whole))]
        if thresholds := break_thresholds(vehicle):
            resting = formulation.variable(vehicle.hour_cost * HOURS_A_UNIT, most, whole=False)
            paid.append(([resting], 1))
            for after, minutes in thresholds:
                # Breaks rise in steps with the work. This is the line from the foot of the first that stays below all.
                slope = minutes / min(max(after, minutes), longest * unit - after)
                rising = terms(*work, (tours, signs * after / unit), ([resting], -1 / slope))
                formulation.rules.append(Row(rising, upper=0))
        if longest < math.inf:
            formulation.rules.append(Row(terms(*paid, (tours, signs * longest)), upper=0))
        if overtime := vehicle.overtime:
            beyond = formulation.variable(overtime.hour_cost * HOURS_A_UNIT, most, whole=False)
            formulation.rules.append(Row(terms(*paid, (tours, signs * overtime.after / unit), ([beyond], -1)), upper=0))
