"""From a day's layout to its `ProblemData`: the prices, the neighbours, and which rules the day has."""

from typing import Any

import numpy as np

from solver.kernels.bundle import Table
from solver.kernels.roads import NO_ROAD, Roads, longest_leg
from solver.search.data.neighbours import nearest, nearest_leg
from solver.search.data.records import NO_END, NONE, PARK, ROUNDS, ProblemData
from solver.search.driver.acceptance import MOST_PRESSURE
from solver.search.problem.fleet import upgrades
from solver.search.problem.layout import Layout

NEIGHBOURS = 96
FEW_REQUESTS = 30  # a smaller day's matrix is treated as if it had gaps, which costs little and finds odd detours
NEAR_PLACES, NON_METRIC_NEAR_PLACES = 4, 8  # the nearest may lack a road


def problem_data(layout: Layout) -> ProblemData:
    scenario, fleet, requests = layout.scenario, layout.fleet, layout.records
    units, rules, roads = len(scenario.units), scenario.rules, layout.activities.roads
    site_ends = layout.site_ends()
    activities, vehicles = layout.activities.table(), fleet.records(layout.dock_numbers)
    configs, visits, docks = vehicles["configs"], activities[: layout.visits], layout.dock_records()
    keys = np.random.default_rng(0).integers(1 << 62, size=len(visits) + len(configs))
    visits["key"], configs["key"] = keys[: len(visits)], keys[len(visits) :]
    loads = np.array([request.order.load for request in layout.requests], float).reshape(len(requests), units)
    amounts = np.zeros((len(activities), units))
    amounts[: layout.cargo_rows] = loads[activities["request"][: layout.cargo_rows]]
    weights = 1 / np.maximum(loads.sum(0) / max(1, len(loads)), 1e-9)
    requests["bulk"] = (loads * weights).max(1, initial=0)
    admits, capacities = layout.activities.admits(fleet.types), fleet.capacities(units)
    may_call, windows = fleet.may_call(layout.docks), layout.activities.windows()
    late_cost = rules.lateness.hour_cost / 60 if rules.lateness else 0.0
    flags = _flags(layout, activities, configs, docks, admits, may_call, late_cost)
    unserved_price = 4 * _dearest_request(layout, configs, docks, windows, loads, late_cost) + 1
    _price_requests(layout, unserved_price)
    hauls = np.flatnonzero(configs["drives"] != ROUNDS)
    places = np.flatnonzero((activities["kind"] == PARK) & ~activities["own_only"] & ~activities["done"])
    near_count = NON_METRIC_NEAR_PLACES if flags["non_metric"] else NEAR_PLACES
    near_places = places[nearest(roads, visits, activities[places], near_count)].astype(np.int32)
    by_kind = scenario.network == "cross_dock" and not flags["mixed_loads"]
    neighbours = _neighbours(roads, visits, by_kind, flags["timed"])
    in_use = sum(each.count or 0 for each in fleet.types if not each.line_haul)
    in_use -= sum(tour.settled and not tour.vehicle.line_haul for tour in layout.residual.committed)
    return ProblemData(
        roads=roads,
        activities=activities,
        visits=len(visits),
        empty_load=layout.empty_load,
        empty_unload=layout.empty_unload,
        site_ends=site_ends,
        windows=windows,
        units=units,
        amounts=amounts,
        weights=weights,
        requests=requests,
        ride_slots=layout.ride_slots,
        docks=docks,
        door_bookings=layout.door_bookings(),
        round_configs=fleet.round_configs,
        capacities=capacities,
        admits=admits,
        may_call=may_call,
        rehomed=fleet.rehomed(layout.docks),
        upgrades=upgrades(configs, capacities, activities, admits, fleet.round_configs),
        quotas=fleet.quotas,
        neighbours=neighbours,
        neighbour_count=neighbours.shape[1],
        near_places=near_places,
        near_place_count=near_places.shape[1],
        sort_keys=_sort_keys(roads, activities, requests, configs, flags),
        unserved_price=unserved_price,
        hard_price=1000 * requests["price"].max(initial=unserved_price),
        late_cost=late_cost,
        now=layout.now,
        first_haul_start=activities["opens"][configs["start"][hauls]].min(initial=NO_END),
        fastest_haul=int(hauls[configs["time_factor"][hauls].argmin()]) if len(hauls) else 0,
        terminals=len(set(configs["dock"][configs["drives"] == ROUNDS])),
        cross_dock=scenario.network == "cross_dock",
        two_echelon=scenario.network == "two_echelon",
        mixed_rounds=rules.mixed_rounds,
        pickups_first=rules.direct_tours == "pickups_first",
        vehicles_to_use=max(0, in_use) if rules.use_all_vehicles else 0,
        **vehicles,
        **flags,
    )


def _flags(
    layout: Layout, activities: Table, configs: Table, docks: Table, admits: Table, may_call: Table, late_cost: float
) -> dict[str, Any]:
    scenario, requests, visits = layout.scenario, layout.records, activities[: layout.visits]
    rounds, cross_dock = configs[configs["drives"] == ROUNDS], scenario.network == "cross_dock"
    both = (requests["pickup"] != NONE) & (requests["delivery"] != NONE)
    both_kinds, trailers = len(set(visits["kind"])) > 1, bool(configs["trailer"].any())
    transfers = layout.hauls or bool((both & requests["may_dock"]).any())
    several_trips, personal = bool((configs["max_trips"] > 1).any()), bool(configs["personal"].any())
    handling = any(docks[name].any() for name in docks.dtype.names[:6]) or visits["handling_minutes"].any()
    doors = bool(handling and (docks["doors"] != NONE).any())
    limits = (configs["max_driving"] < NO_END).any() or (configs["max_distance"] < 1e24).any()
    paid = bool(configs["duration_counts"].any())
    real = activities[np.r_[: layout.visits, layout.cargo_rows : len(activities)]]
    timed = (real["closes"] < NO_END).any() or (configs["shift_end"] < NO_END).any() or (requests["due"] < NO_END).any()
    # Routes that could wait for each other in a circle are timed, since that is how the circle shows.
    several_hauls = layout.hauls and scenario.rules.max_line_hauls > 1
    may_circle = several_trips or several_hauls or (scenario.rules.mixed_rounds and both_kinds)
    may_circle = may_circle and cross_dock and transfers
    timed = bool(timed or paid or limits or doors or late_cost or may_circle or personal)
    ends = activities["site"][configs["end"]]
    roundabout = bool(configs["other_depots"].any() or (ends != activities["site"][configs["start"]]).any())
    costly_docks = any(docks[name].any() for name in ("opening_cost", "order_cost", "unit_cost"))
    costly_docks = costly_docks or bool(visits["handling_cost"].any())
    paced = timed and (handling or trailers or (visits["ready"] > 0).any() or (requests["due"] < NO_END).any())
    plain = not (several_trips or personal or transfers or both.any() or roundabout or paid or limits or late_cost)
    plain = plain and not (paced or (configs["max_stops"] < 1 << 30).any())
    plain = plain and not (cross_dock and (both_kinds or costly_docks or scenario.rules.use_all_vehicles))
    several_windows = (real["windows"] > 1).any()
    scheduled = bool(configs["has_breaks"].any() or doors or late_cost or (paid and several_windows))
    non_metric = scenario.travel.metric == "matrix"
    estimated = scheduled or transfers or both.any() or roundabout or personal or (trailers and timed) or non_metric
    mixed = both_kinds and (not cross_dock or scenario.rules.mixed_rounds or requests["may_go_direct"].any())
    named = visits["dock"][visits["dock"] != NONE]
    return {
        "timed": timed,
        "plain": bool(plain),
        "scheduled": scheduled,
        "estimated": bool(estimated and not plain),
        "mixed_loads": bool(mixed),
        "paired": bool(both.any()),
        "transfers": transfers,
        "hauls": layout.hauls,
        "doors": doors,
        "opening_costs": bool(docks["opening_cost"].any()),
        "second_round": cross_dock and scenario.rules.second_round and both_kinds,
        "trailers": trailers,
        "restricted": bool(not admits.all() or not may_call[configs["drives"] == ROUNDS][:, named].all() or personal),
        "even_costs": len(set(rounds[["fixed_cost", "rate", "loop_rate", "minute_cost"]].tolist())) <= 1,
        "scarce": bool((layout.fleet.quotas[:-1] < len(requests)).any()),
        "non_metric": non_metric,
        "has_gaps": non_metric
        and (len(requests) < FEW_REQUESTS or bool((layout.activities.roads.leaving >= NO_ROAD).any())),
    }


def _dearest_request(
    layout: Layout, configs: Table, docks: Table, windows: Table, loads: Table, late_cost: float
) -> float:
    """A route for one request has at most six legs. Through terminals, the request may need several such routes."""
    roads, rules, rows = layout.activities.roads, layout.scenario.rules, layout.activities.rows
    length = 6 * longest_leg(roads)
    if roads.has_minutes:
        driving = 6 * roads.minutes[roads.minutes < NO_ROAD].max(initial=0)
    else:
        driving = length * roads.minutes_a_unit
    waiting = max(windows["opens"][windows["opens"] < NO_END].max(initial=0), layout.records["ready"].max(initial=0))
    working = 2 * max((row.get("minutes", 0) for row in rows), default=0) + 6 * roads.stop_minutes.max(initial=0)
    minutes = np.minimum(configs["max_minutes"], 2 * driving * configs["time_factor"] + waiting + working + 600)
    hours = minutes * (configs["minute_cost"] + configs["overtime_cost"])
    route = (configs["fixed_cost"] + length * configs["rate"] + hours).max(initial=0)
    route += 8 * late_cost * rules.lateness.minutes if rules.lateness else 0
    if layout.scenario.network == "depot":
        return float(route)
    handling = docks["opening_cost"] + docks["order_cost"] + docks["unit_cost"] * loads.max(initial=0)
    own = max((row.get("handling_cost", 0) for row in rows), default=0)
    return float((2 + max(1, rules.max_line_hauls)) * (route + handling.max(initial=0) + own))


def _price_requests(layout: Layout, unserved_price: float) -> None:
    records, orders = layout.records, [request.order for request in layout.requests]
    must_go = np.array([order.must_go for order in orders], bool)
    begun = np.array([request.begun for request in layout.requests], bool)
    records["urgency"] = np.where(begun, must_go.sum() + 1, must_go)
    records["optional"] = np.array([order.leave_cost is not None for order in orders], bool) & ~begun
    leave_costs = np.array([order.leave_cost or 0 for order in orders], float)
    # An order that must go outweighs all the others, however pressed they are.
    unserved_price += 2 * leave_costs.max(initial=0) if not records["optional"].all() else 0
    prices = unserved_price * np.maximum(1, MOST_PRESSURE * len(orders) * np.minimum(records["urgency"], 1 + 8 * begun))
    records["price"] = np.where(records["optional"], leave_costs, prices)


def _neighbours(roads: Roads, visits: Table, by_kind: bool, timed: bool) -> Table:
    """Where no round has both pickups and deliveries, a visit's neighbours are of its own kind."""
    groups = [np.flatnonzero(visits["kind"] == kind) for kind in set(visits["kind"])] if by_kind else []
    count = min(NEIGHBOURS, max(map(len, groups), default=len(visits)))
    table = np.zeros((len(visits), count), np.int32)
    for group in groups or [np.arange(len(visits))]:
        near = group[nearest(roads, visits[group], visits[group], count, timed)]
        table[group] = near[:, np.minimum(np.arange(count), near.shape[1] - 1)]
    return table


def _sort_keys(roads: Roads, activities: Table, requests: Table, configs: Table, flags: dict[str, Any]) -> Table:
    """The farthest first comes first. A way that is listed twice is drawn twice as often."""
    visits = activities[requests["cargo"]]
    from_home = nearest_leg(roads, activities[configs["start"][configs["drives"] == ROUNDS]], visits)
    far = -np.where(from_home < NO_ROAD, from_home, 0)
    keys = [far, far, -far] + [-requests["bulk"]] * 4
    if flags["timed"]:
        opens, closes = np.clip(visits["opens"], 0, 1e9), np.clip(visits["closes"], 0, 1e9)
        keys += [closes - opens, opens, -closes]
    if flags["trailers"] and len(visits):
        # The trailer's own path first, so that loops have places to start from.
        keys += [far + (np.ptp(far) + 1) * ~visits["trailer_access"]] * 2
    return np.array(keys, float).reshape(len(keys), len(requests))
