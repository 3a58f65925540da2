"""A weak bound that needs no graph, for days of any size: customers are driven to, loads carried, drivers paid."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from solver.exact.kernels.nearest import find_nearest, measure_ways
from solver.exact.problem import coverage
from solver.exact.problem.coverage import Coverage
from solver.exact.problem.residual import LOAD_SLACK, ResidualProblem
from solver.kernels.bundle import Table
from solver.kernels.roads import NO_ROAD, Roads, roads_between
from solver.model.limits import TIME_TOLERANCE
from solver.model.scenario import Order, VehicleType

COVERAGE = Coverage(
    modelled=frozenset(),
    relaxed=coverage.BASIC
    | coverage.TRAILERS
    | coverage.DUTY
    | coverage.OTHER_RESTRICTIONS
    | coverage.LATENESS
    | coverage.SPEEDS
    | coverage.LEAVING_OUT
    | coverage.TRIPS
    | coverage.YARDS
    | coverage.GROUPAGE,
    unsupported=coverage.UNDER_WAY,
)
ELSEWHERE = coverage.YARDS | coverage.rules(VehicleType="returns end_site other_depots")  # a trip may begin or end
LEGS_A_SLICE, MOST_WAYS = 2_000_000, 500_000


def floor_bound(problem: ResidualProblem, check_cancel: Callable[[], None]) -> float:
    """Without the locked tours."""
    scenario = problem.scenario
    orders = [order for order in problem.free_orders if order.leave_cost is None]
    configurations = problem.configurations(vehicle for vehicle in scenario.vehicle_types if not vehicle.line_haul)
    vehicles = [
        vehicle for vehicle, home, _ in configurations if scenario.network != "two_echelon" or home.kind == "terminal"
    ]
    if not orders or not vehicles or not COVERAGE.admits(problem.rules):
        return 0.0
    rooms, fixed_costs = (
        np.array([_room(each) * each.max_trips for each in vehicles]),
        [each.fixed_cost for each in vehicles],
    )
    fixed, minutes, customers = min(fixed_costs), 0.0, set()
    for pickup in (True, False):
        served = [(order, site) for order in orders if (site := problem.customer_of(order, pickup))]
        customers |= {problem.number[site.id] for _, site in served}
        minutes += sum((order.pickup if pickup else order.delivery).minutes for order, _ in served)
        # A direct tour that mingles its stops can carry many loads in turn.
        if served and not (scenario.network == "cross_dock" and problem.may_mingle):
            shares = np.sum([order.load for order, _ in served], axis=0) / rooms  # [vehicle, unit]
            by_load = (shares.T * fixed_costs).min(axis=1).max()
            fixed = max(fixed, by_load, math.ceil(shares.min(axis=0).max()) * min(fixed_costs))
    roads, sites = roads_between(scenario, problem.positions), np.array(sorted(customers), np.int64)
    nearest, step = np.empty((len(sites), 2)), max(1, LEGS_A_SLICE // len(problem.positions))
    for first in range(0, len(sites), step):
        check_cancel()
        find_nearest(roads, sites[first : first + step], nearest[first : first + step])
    arriving, leaving = np.where(nearest < NO_ROAD, nearest, 0).sum(axis=0)
    driving = max(arriving, leaving * all(each.ends_at_home for each in vehicles))
    driving_cost = max(driving * min(_rate(each, roads) for each in vehicles), _carrying_cost(problem, orders, roads))
    # The checker lets each stop start a little early.
    minutes -= TIME_TOLERANCE * 4 * len(orders)
    return float(fixed + driving_cost + minutes * min(each.hour_cost for each in vehicles) / 60)


def _carrying_cost(problem: ResidualProblem, orders: Sequence[Order], roads: Roads) -> float:
    """Each load pays its share of a full vehicle for the straight way that it must go, and back if it is a round."""
    scenario, number = problem.scenario, problem.number
    travel, vehicles = scenario.travel, scenario.vehicle_types
    if travel.distances is not None or (travel.rounding != "none" and any(each.trailer for each in vehicles)):
        return 0.0  # a way round could be shorter by any amount
    if scenario.network != "cross_dock" and not problem.rules.isdisjoint(ELSEWHERE):
        return 0.0
    # Rounding shortens each drive, and lengthens each straight way, by at most this.
    slack = {"none": 0.0, "nearest": 0.5, "tenths_down": 0.1}[travel.rounding]
    if scenario.network == "cross_dock":
        ways = [[(number[order.origin or ""], number[order.destination or ""])] for order in orders]
        sides, drives = np.ones((1, len(orders))), 6 * len(orders)
    else:
        kind = "depot" if scenario.network == "depot" else "terminal"
        homes = {number[home] for each in vehicles for home in each.homes if problem.sites[home].kind == kind}
        if len(homes) * len(orders) > MOST_WAYS:
            return 0.0
        fetched = np.array([problem.customer_of(order, True) is not None for order in orders])
        ends = [
            (order.origin if pickup else order.destination) or "" for order, pickup in zip(orders, fetched, strict=True)
        ]
        ways = [[(home, number[end]) for home in homes] for end in ends]
        sides, drives = 2.0 * np.array([fetched, ~fetched]), 2 * len(orders)
    pairs, lengths = np.array(ways, np.int64).reshape(-1, 2), np.empty(len(ways) * len(ways[0]))
    measure_ways(roads, pairs, lengths)
    lengths = np.maximum(0, lengths.reshape(len(orders), -1).min(axis=1) - slack)
    # For each unit, the least that any vehicle asks for carrying one of it over one unit of distance.
    rates = np.min([_rate(each, roads) / _room(each) for each in vehicles], axis=0)
    carrying = (sides * lengths @ np.array([order.load for order in orders], float) * rates).max()
    return float(carrying - drives * slack * max(_rate(each, roads) for each in vehicles))


def _rate(vehicle: VehicleType, roads: Roads) -> float:
    """The least that a unit of distance costs it, with its driver's pay."""
    minutes = 0 if roads.has_minutes else roads.minutes_a_unit * vehicle.time_factor
    return vehicle.distance_cost + vehicle.hour_cost * minutes / 60


def _room(vehicle: VehicleType) -> Table:
    return np.add(vehicle.capacity, vehicle.trailer.capacity if vehicle.trailer else 0) * (1 + 1e-9) + LOAD_SLACK
