"""What a proof is about: the orders that a plan serves or leaves out at their price, beside the locked tours."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property
from itertools import product
from operator import add
from typing import NamedTuple

import numpy as np

from solver.exact.problem.coverage import DUTY, rules_in_force
from solver.exact.problem.legs import Legs
from solver.exact.problem.reach import Reach
from solver.exact.problem.timing import TourTiming
from solver.model import service
from solver.model.limits import LOAD_TOLERANCE, TIME_TOLERANCE
from solver.model.plan import Tour
from solver.model.scenario import Order, Rate, Scenario, Site, VehicleType
from solver.model.windows import Hours, common_hours, hours

MOST_SITES = 2300
LOAD_SLACK = 2 * LOAD_TOLERANCE  # the checker's, and as much again for what is lost in adding up


class TooLarge(Exception):
    """The day's graphs would not fit in memory."""


class Configuration(NamedTuple):
    """A vehicle type at one of its homes, with its trailer or without."""

    vehicle: VehicleType
    home: Site
    pulls: bool

    @property
    def key(self) -> tuple[str, str, bool]:
        return self.vehicle.id, self.home.id, self.pulls

    @property
    def capacity(self) -> Sequence[float]:
        vehicle = self.vehicle
        return (
            tuple(map(add, vehicle.capacity, vehicle.trailer.capacity))
            if self.pulls and vehicle.trailer
            else vehicle.capacity
        )

    @property
    def fixed_cost(self) -> float:
        return self.vehicle.fixed_cost + (self.vehicle.trailer.fixed_cost if self.pulls and self.vehicle.trailer else 0)

    @property
    def pulling_cost(self) -> float:
        """For each unit of distance, while the trailer is not parked."""
        trailer = self.vehicle.trailer
        return self.vehicle.distance_cost + (trailer.distance_cost if self.pulls and trailer else 0)

    @property
    def end(self) -> str | None:
        """The site where its tours end. None if that is wherever their last stop is."""
        return self.vehicle.end_site or (self.home.id if self.vehicle.ends_at_home else None)


class ResidualProblem:
    def __init__(self, scenario: Scenario, locked: Sequence[Tour], unserved: Collection[str]) -> None:
        self.scenario, self.locked = scenario, locked
        self.orders = [order for order in scenario.orders if service.is_wanted(order) and order.id not in unserved]
        self.sites = {site.id: site for site in scenario.sites}
        self.timing = TourTiming(scenario)
        self._driven = Counter(tour.vehicle_type for tour in locked)
        self._started = Counter(tour.stops[0].site for tour in locked)
        self._in_locked = {order for tour in locked for stop in tour.stops for order in stop.orders}
        self.opened = {stop.site for tour in locked for stop in tour.stops if stop.action == "unload"}
        costs = [cost for tour in locked if (cost := self.timing.least_cost(tour)) < math.inf]
        costs += [self.sites[name].handling_cost.fixed for name in self.opened if self.sites[name].kind == "terminal"]
        self.locked_cost = math.fsum(costs)  # or less, where breaks or other tours hold them up
        ends = {end for order in self.orders for end in (order.origin, order.destination)}
        # With trailers, any customer may be a place to park.
        every = scenario.rules.parking == "any_customer" and any(vehicle.trailer for vehicle in scenario.vehicle_types)
        self.positions = [
            position
            for position, site in enumerate(scenario.sites)
            if site.kind != "customer" or site.id in ends or (every and site.trailer_access)
        ]
        self.number = {scenario.sites[position].id: number for number, position in enumerate(self.positions)}
        self.check_cancel: Callable[[], None] = lambda: None  # long work calls it, and it raises to stop that
        self._legs: dict[float, Legs] = {}
        self._reaches: dict[tuple[str, str], Reach] = {}

    @cached_property
    def rules(self) -> frozenset[str]:
        return rules_in_force(self.scenario, self.locked)

    @cached_property
    def free_orders(self) -> list[Order]:
        """Those that no locked tour touches."""
        return [order for order in self.orders if order.id not in self._in_locked]

    def leave_cost(self, order: Order) -> float | None:
        return None if order.id in self._in_locked else order.leave_cost

    def legs(self, time_factor: float = 1) -> Legs:
        if len(self.positions) > MOST_SITES:
            raise TooLarge
        if time_factor not in self._legs:
            plain = time_factor == 1
            self._legs[time_factor] = (
                Legs.between(self.scenario, self.positions) if plain else self.legs().slowed(time_factor)
            )
        return self._legs[time_factor]

    @cached_property
    def last_ready(self) -> float | None:
        """No freight is ready at a terminal later than this, if it moves without delay. None if nothing ever closes."""
        scenario = self.scenario
        sites = [scenario.sites[position] for position in self.positions]
        services = [service for order in self.orders for service in (order.pickup, order.delivery)]
        windows = [window for site in sites for window in site.windows]
        windows += [window for service in services for window in service.windows]
        windows += [vehicle.shift for vehicle in scenario.vehicle_types if vehicle.shift]
        if not windows:
            return None
        windows += [(0, order.ready or 0) for order in self.orders]
        rates = [rate for site in sites if site.kind != "customer" for rate in (site.load_minutes, site.unload_minutes)]
        handling = sum(service.dock_minutes(rate, [(order, 1) for order in self.orders]) for rate in rates)
        minutes = self.legs(max((vehicle.time_factor for vehicle in scenario.vehicle_types), default=1)).minutes
        driving = minutes[np.isfinite(minutes)].max() * (len(self.orders) + len(sites) + 2)
        late = scenario.rules.lateness.minutes if scenario.rules.lateness else 0
        return max(map(max, windows)) + late + 2 * handling + driving + sum(each.minutes for each in services)

    @cached_property
    def is_timed(self) -> bool:
        """Whether any window closes, or a driver's hours are paid or limited."""
        return self.last_ready is not None or not self.rules.isdisjoint(DUTY)

    @cached_property
    def may_mingle(self) -> bool:
        """Whether a direct tour might pick up after a delivery. Windows often rule that out where the rules do not."""
        if self.scenario.rules.direct_tours != "any_order":
            return False
        opens, closes = [math.inf], [-math.inf]
        for order, pickup in product(self.orders, (True, False)):
            if (site := self.customer_of(order, pickup)) and (open_hours := self.serving_hours(site, order, pickup)):
                closes += [open_hours[-1][1]] * pickup
                opens += [open_hours[0][0]] * (not pickup)
        return min(opens) < max(closes) + 1

    def vehicles_left(self, vehicle: VehicleType) -> float:
        return math.inf if vehicle.count is None else vehicle.count - self._driven[vehicle.id]

    def departures_left(self, site: Site) -> float:
        return math.inf if site.max_tours is None else site.max_tours - self._started[site.id]

    def configurations(self, vehicles: Iterable[VehicleType]) -> list[Configuration]:
        """Those of these types that can still start."""
        homes = [(vehicle, self.sites[home]) for vehicle in vehicles for home in dict.fromkeys(vehicle.homes)]
        return [
            Configuration(vehicle, home, pulls)
            for vehicle, home in homes
            if home.admits(vehicle.id) and min(self.vehicles_left(vehicle), self.departures_left(home)) > 0
            for pulls in ((False, True) if vehicle.trailer and home.trailer_access else (False,))
        ]

    def site_at(self, number: int) -> Site:
        return self.scenario.sites[self.positions[number]]

    def reach(self, configuration: Configuration) -> Reach:
        vehicle, home, _ = configuration
        if (key := (vehicle.id, home.id)) not in self._reaches:
            end = self.number[configuration.end] if configuration.end else None
            self._reaches[key] = Reach(vehicle, self.legs(vehicle.time_factor), self.number[home.id], end)
        return self._reaches[key]

    def may_serve(self, configuration: Configuration, order: Order, customer: Site) -> bool:
        vehicle = configuration.vehicle
        return (
            customer.admits(vehicle.id)
            and set(order.needs) <= set(vehicle.skills)
            and may_carry(configuration.capacity, order.load)
            and self.reach(configuration).has(self.number[customer.id])
        )

    def customer_of(self, order: Order, pickup: bool) -> Site | None:
        """The customer at that end of the order, if there is one."""
        site = self.sites.get((order.origin if pickup else order.destination) or "")
        return site if site and site.kind == "customer" else None

    def serving_hours(self, site: Site, order: Order, pickup: bool) -> Hours:
        """Late or not."""
        own = service.stop_hours(self.scenario.rules, site, order.pickup if pickup else order.delivery)
        return common_hours(own, ((order.ready, math.inf),)) if order.ready else own


def may_carry(capacity: Sequence[float], load: Sequence[float]) -> bool:
    return all(amount <= room + LOAD_SLACK for amount, room in zip(load, capacity, strict=True))


def handling_cost(terminal: Site, order: Order) -> float:
    """What it costs to unload the order there, without the terminal's fixed cost."""
    return service.handling_cost(terminal.handling_cost, [(order, 1)])


def handling_minutes(rate: Rate, order: Order) -> float:
    """What the order adds to a stop at a depot or terminal."""
    return service.dock_minutes(rate, [(order, 1)]) - rate.fixed


def call_hours(vehicle: VehicleType, site: Site, opens: float = 0) -> Hours:
    """When it may start a stop at a site that is no customer, from that time on."""
    starts, ends = vehicle.shift or (0.0, math.inf)
    return common_hours(hours(site.windows), ((max(starts, opens), ends),))


def home_hours(vehicle: VehicleType, site: Site, minutes: float = 0) -> Hours:
    """When a stop of that length may start at the site, so that the tour can still end there within its shift."""
    in_shift = call_hours(vehicle, site)
    if not minutes or not in_shift:
        return in_shift
    return common_hours(in_shift, ((-math.inf, in_shift[-1][1] + TIME_TOLERANCE - minutes),))
