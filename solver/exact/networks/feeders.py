"""The trucks that feed terminals: every tour worth driving, and how a plan shares the orders among them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import highspy
import numpy as np
from scipy.sparse import csr_array

from solver.exact.formulation.duty import Duty
from solver.exact.formulation.vehicles import drives_one_round_trip
from solver.exact.master.linear import add_columns, new_highs
from solver.exact.problem.legs import Legs
from solver.exact.problem.residual import Configuration, ResidualProblem, call_hours
from solver.model.limits import TIME_TOLERANCE
from solver.model.plan import Stop, Tour
from solver.model.scenario import Order, Site
from solver.model.windows import earliest_start, hours

MOST_TIMED, MOST_LISTED = 5, 10  # terminals


class Feeder(NamedTuple):
    truck: Configuration
    cost: float  # with the fixed cost, if it is its truck's only trip and leads home
    finishes: dict[str, float]  # for each terminal in turn, when its unloading is done at the earliest
    returns: bool


class Need(NamedTuple):
    """The share of an order that trucks must still bring, to where and by when."""

    order: Order
    share: float
    terminal: str
    due: float


class Arrivals:
    """How early any truck can have unloaded an order at one terminal."""

    def __init__(self, problem: ResidualProblem, terminal: Site) -> None:
        self._ways: list[tuple[str, float, float]] = []  # a depot, when a truck can load there, and the minutes to go
        for vehicle in problem.scenario.vehicle_types:
            for home in (problem.sites[name] for name in vehicle.homes):
                if home.kind == "depot" and (open_hours := call_hours(vehicle, home)):
                    drive = problem.legs(vehicle.time_factor).quickest[
                        problem.number[home.id], problem.number[terminal.id]
                    ]
                    minutes = home.load_minutes.fixed + drive + terminal.unload_minutes.fixed
                    self._ways.append((home.id, open_hours[0][0], float(minutes)))

    def earliest(self, order: Order) -> float:
        times = [max(opens, order.ready or 0) + way for home, opens, way in self._ways if order.origin in (None, home)]
        return min((time for time in times if time < math.inf), default=0)


def list_feeders(problem: ResidualProblem, trucks: Sequence[Configuration], terminals: Sequence[str]) -> list[Feeder]:
    """No truck's trip is cheaper or earlier than a listed one to the same terminals."""
    by_home = any(order.origin for order in problem.orders) or any(each.home.max_tours is not None for each in trucks)
    timed = problem.is_timed and len(terminals) <= MOST_TIMED
    groups: dict[object, list[Feeder]] = defaultdict(list)
    for truck in trucks:
        vehicle, home, pulls = truck
        admitted = [terminal for terminal in terminals if problem.sites[terminal].admits(vehicle.id)]
        where = (by_home or not drives_one_round_trip(vehicle)) and home.id
        for feeder in (_in_every_order if timed else _in_cheapest_order)(problem, truck, admitted):
            groups[vehicle.id, where, pulls, feeder.returns, frozenset(feeder.finishes)].append(feeder)
    kept: list[Feeder] = []
    for group in groups.values():
        first = len(kept)
        for feeder in sorted(group, key=lambda feeder: (feeder.cost, sum(feeder.finishes.values()))):
            if not any(
                all(other.finishes[at] <= time for at, time in feeder.finishes.items()) for other in kept[first:]
            ):
                kept.append(feeder)
    return kept


def lone_feeders(problem: ResidualProblem, trucks: Sequence[Configuration], terminals: Sequence[str]) -> list[Feeder]:
    """To one terminal by the shortest way. Any trip costs at least as much as fractions of these for its loads."""
    feeders = []
    for truck, terminal in product(trucks, terminals):
        legs = problem.legs(truck.vehicle.time_factor).with_shortcuts
        there = _fixed_cost(truck) + _drive_cost(problem, legs, truck, truck.home.id, terminal)
        for returns, end in _endings(truck):
            if (cost := there + _drive_cost(problem, legs, truck, terminal, end or terminal)) < math.inf:
                feeders.append(Feeder(truck, cost, {terminal: 0.0}, returns))
    return feeders


def _endings(truck: Configuration) -> list[tuple[bool, str | None]]:
    """For each way that a trip can end: whether it leads home, and to which site, if any."""
    vehicle = truck.vehicle
    homeward: list[tuple[bool, str | None]] = [(True, truck.home.id)] * (vehicle.ends_at_home or vehicle.max_trips > 1)
    return homeward + [(False, vehicle.end_site)] * (not vehicle.ends_at_home)


def _fixed_cost(truck: Configuration) -> float:
    loading = truck.vehicle.hour_cost * truck.home.load_minutes.fixed / 60
    return loading + (truck.fixed_cost if drives_one_round_trip(truck.vehicle) else 0)


def _drive_cost(
    problem: ResidualProblem, legs: Legs, truck: Configuration, here: str, there: str, unloads: bool = False
) -> float:
    leg = problem.number[here], problem.number[there]
    if legs.distances[leg] == math.inf:
        return math.inf
    minutes = legs.minutes[leg] + problem.sites[there].unload_minutes.fixed * unloads
    return float(truck.pulling_cost * legs.distances[leg] + truck.vehicle.hour_cost * minutes / 60)


def _in_every_order(problem: ResidualProblem, truck: Configuration, terminals: list[str]) -> Iterator[Feeder]:
    """Each trip keeps the whole tour's limits. One that is a whole tour also pays for its breaks and overtime."""
    (vehicle, home, _), number, duty = truck, problem.number, Duty(truck.vehicle)
    legs, at_home = problem.legs(vehicle.time_factor), call_hours(vehicle, home)

    def beyond_work(sites: Sequence[str]) -> float:
        drives = tuple(zip(*pairwise(number[site] for site in sites), strict=True))
        driving, docks = float(legs.minutes[drives].sum()), sites[1:-1]
        busy = driving + home.load_minutes.fixed + sum(problem.sites[site].unload_minutes.fixed for site in docks)
        more = duty.least_pay(busy, driving, legs.distances[drives].sum()) - vehicle.hour_cost * busy / 60
        return more if vehicle.max_trips == 1 or more == math.inf else 0

    waiting = (
        [(home.id, _fixed_cost(truck), at_home[0][0] + home.load_minutes.fixed, dict[str, float]())] if at_home else []
    )
    while waiting:
        here, cost, free, finishes = waiting.pop()
        for returns, end in _endings(truck) if finishes else ():
            arrival = free + legs.minutes[number[here], number[end or here]] - 3 * TIME_TOLERANCE
            whole = cost + _drive_cost(problem, legs, truck, here, end or here)
            whole += beyond_work([home.id, *finishes, end or here]) if whole < math.inf else 0
            if whole < math.inf and not (returns and earliest_start(at_home, arrival) is None):
                yield Feeder(truck, whole, finishes, returns)
        for there in terminals:
            site, further = problem.sites[there], cost + _drive_cost(problem, legs, truck, here, there, True)
            start = earliest_start(
                hours(site.windows), free + legs.minutes[number[here], number[there]] - 3 * TIME_TOLERANCE
            )
            if there not in finishes and start is not None and further < math.inf:
                done = start + site.unload_minutes.fixed
                waiting.append((there, further, done, finishes | {there: done}))


def _in_cheapest_order(problem: ResidualProblem, truck: Configuration, terminals: list[str]) -> Iterator[Feeder]:
    """Each terminal counts as reached straight from home."""
    (vehicle, home, _), number = truck, problem.number
    legs, at_home = problem.legs(vehicle.time_factor), call_hours(vehicle, home)
    costs = [
        [_drive_cost(problem, legs, truck, here, there, True) for there in terminals] for here in (*terminals, home.id)
    ]
    endings = {
        returns: [_drive_cost(problem, legs, truck, here, end or here) for here in terminals]
        for returns, end in _endings(truck)
    }
    finishes = dict.fromkeys(terminals, 0.0)
    if problem.last_ready is not None and at_home:
        leaves = at_home[0][0] + home.load_minutes.fixed - TIME_TOLERANCE * (len(terminals) + 3)
        for name in terminals:
            finishes[name] = (
                leaves + legs.quickest[number[home.id], number[name]] + problem.sites[name].unload_minutes.fixed
            )
    ways: list[list[tuple[float, tuple[int, ...]]]] = [[(0.0, (-1,))]]  # for each set, the best way to each member
    for chosen in range(1, 1 << len(terminals) if at_home else 0):
        problem.check_cancel()
        members = [last for last in range(len(terminals)) if chosen >> last & 1]
        ways.append(
            [
                min((so_far + costs[way[-1]][last], (*way, last)) for so_far, way in ways[chosen ^ 1 << last])
                for last in members
            ]
        )
        for returns, closing in endings.items():
            cost, way = min((so_far + closing[way[-1]], way) for so_far, way in ways[-1])
            if cost < math.inf:
                in_turn = {terminals[last]: finishes[terminals[last]] for last in way[1:]}
                yield Feeder(truck, _fixed_cost(truck) + cost, in_turn, returns)


def loaded_trucks(trucks: Sequence[Feeder], needs: Sequence[Need]) -> list[Tour] | None:
    """Tours of these trucks that meet the needs, with whole orders if that can be found. None if they cannot."""
    rides = [
        (number, truck)
        for number, need in enumerate(needs)
        for truck, feeder in enumerate(trucks)
        if need.order.origin in (None, feeder.truck.home.id) and need.terminal in feeder.finishes
        if feeder.finishes[need.terminal] <= need.due + TIME_TOLERANCE
    ]
    if not rides:
        return None if needs else []
    units = len(needs[0].order.load)
    upper = np.array([1.0] * len(needs) + [room for feeder in trucks for room in feeder.truck.capacity])
    highs = new_highs(np.where(np.arange(len(upper)) < len(needs), 1.0, 0.0), upper, mip_max_nodes=50, time_limit=0.5)
    rows = [[number, *range(len(needs) + truck * units, len(needs) + (truck + 1) * units)] for number, truck in rides]
    weights = [[1, *(needs[number].share * amount for amount in needs[number].order.load)] for number, _ in rides]
    entries = csr_array((np.ravel(weights).astype(float), np.ravel(rows), np.arange(len(rides) + 1) * (units + 1)))
    add_columns(highs, np.zeros(len(rides)), 1.0, entries)
    for whole in (True, False):
        highs.changeColsIntegrality(
            len(rides), np.arange(len(rides), dtype=np.int32), np.full(len(rides), whole, np.uint8)
        )
        highs.setOptionValue("time_limit", highs.getRunTime() + 0.3)
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            aboard: list[dict[int, float]] = [{} for _ in trucks]
            for (number, truck), part in zip(rides, highs.getSolution().col_value, strict=True):
                if part > (0.5 if whole else 1e-12):
                    aboard[truck][number] = needs[number].share * (1 if whole or part > 1 - 1e-12 else part)
            return [_tour(feeder, needs, shares) for feeder, shares in zip(trucks, aboard, strict=True) if shares]
    return None


def _tour(feeder: Feeder, needs: Sequence[Need], shares: Mapping[int, float]) -> Tour:
    def stop(site: str, numbers: Sequence[int]) -> Stop:
        parts = {needs[number].order.id: shares[number] for number in numbers}
        split = {order: share for order, share in parts.items() if share != 1}
        return Stop(site, "load" if site == feeder.truck.home.id else "unload", tuple(parts), split)

    home = feeder.truck.home.id
    calls = [stop(at, [number for number in shares if needs[number].terminal == at]) for at in feeder.finishes]
    stops = Stop(home, "start"), stop(home, list(shares)), *(call for call in calls if call.orders), Stop(home, "end")
    return Tour(feeder.truck.vehicle.id, stops, feeder.truck.pulls)
