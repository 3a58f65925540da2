"""Cross-docks: a request's way from terminal to terminal, and the ruins that redesign the lanes."""

import math

from solver.kernels.decorators import inlined, kernel
from solver.search.data.records import DROP, NONE, ProblemData
from solver.search.evaluate.cost import opening_cost, unloading_cost
from solver.search.evaluate.loads import excess_of, excess_with, fits_alone
from solver.search.operators.haul_scan import list_hauls, note_ride, price_existing_drop, price_new_trip, random_drop
from solver.search.operators.string_removal import remove_rides
from solver.search.solution.random_numbers import below, blinks, uniform
from solver.search.solution.rides import count_rides
from solver.search.solution.routes import enqueue, is_free, tail_of, take_out
from solver.search.solution.state import ELSEWHERE, KEPT, MOST_HOPS, NEW_TRIP, ON_DROP, UNUSED, Solution

MOST_REMOVED = 40  # requests of one DROP, or of a lane that is opened
FEW_DOCKS = 4  # up to here, two new line hauls through any hub are always tried
_EARLIER = 1e-9  # of two rides at one price, the one that arrives first is taken


@kernel
def connect_terminals(
    data: ProblemData,
    sol: Solution,
    request: int,
    source: int,
    target: int,
    ready: float,
    deadline: float,
    ceiling: float,
    new_hauls: bool,
) -> float:
    """The price of the cheapest rides, which it writes into `Solution.path`. Those that it has must be used."""
    wanted, pinned, docks = data.requests[request], count_rides(data, sol, request), len(data.docks)
    for hop in range(MOST_HOPS):
        sol.path[2 + hop].form, sol.path[2 + hop].discount, sol.path[2 + hop].excess = UNUSED, 0.0, 0.0
    if source == target:
        return 0.0 if ready <= deadline and not pinned else math.inf
    if wanted.passed >> min(target, 63) & 1 or not data.hauls:
        return math.inf
    hauls = list_hauls(data, sol) if new_hauls else 0
    start = sol.hops[0, source]
    start.price, start.time, start.pinned, start.previous = 0.0, ready, 0, NONE
    best, best_hops, last_handling = ceiling, 0, 0.0 if pinned else unloading_cost(data, sol, target, wanted.cargo)
    for hop in range(1, wanted.most_rides + 1):
        for dock in range(docks):
            sol.hops[hop, dock].price, sol.hops[hop, dock].pinned = math.inf, 0
        for origin in range(source if hop == 1 else 0, source + 1 if hop == 1 else docks):
            label = sol.hops[hop - 1, origin]
            if origin == target or label.price + last_handling >= best:
                continue
            forced = _drop_from(data, sol, request, origin) if pinned else NONE
            for step in range(docks if hop < wanted.most_rides else 1):
                dock = (target + step) % docks
                if wanted.passed >> min(dock, 63) & 1 or not source != dock != origin:
                    continue
                price = label.price
                sol.found.price, sol.found.route = best - price - (last_handling if step else 0.0), NONE
                if forced != NONE:
                    if sol.legs[forced].target == dock and label.time <= sol.legs[forced].leaves_by:
                        sol.context.unloaded = sol.legs[forced].arrives
                        note_ride(sol, 0.0, sol.route_of[forced], 0, KEPT, origin, dock)
                else:
                    price += unloading_cost(data, sol, dock, wanted.cargo) + opening_cost(data, sol, dock)
                    sol.found.price -= price - label.price
                    # A new line haul to a hub is of use where freight goes on from there.
                    leads_on = (
                        not step or sol.lanes[dock, target] != NONE or below(sol, docks) < FEW_DOCKS // 2 or pinned
                    )
                    some = hauls if leads_on or docks <= FEW_DOCKS else 0
                    if sol.state.hub != NONE:
                        some = 0 if origin != sol.state.hub != dock else hauls
                    _scan_lane(data, sol, wanted.cargo, origin, dock, label.time, deadline, some)
                reached, used = sol.hops[hop, dock], label.pinned + int(forced != NONE)
                price += sol.found.price
                if sol.found.route != NONE and (used, -price) > (reached.pinned, -reached.price):
                    reached.price, reached.time, reached.pinned, reached.previous = price, sol.found.time, used, origin
                    sol.hop_placements[hop, dock] = sol.found
                    if dock == target and used == pinned:
                        best, best_hops = price, hop
    dock = target
    for hop in range(best_hops, 0, -1):
        sol.path[1 + hop], dock = sol.hop_placements[hop, dock], sol.hops[hop, dock].previous
    return best if best_hops else math.inf


@inlined
def _drop_from(data: ProblemData, sol: Solution, request: int, source: int) -> int:
    for ride in range(request * data.ride_slots, (request + 1) * data.ride_slots):
        if sol.rides[ride].drop != NONE and sol.legs[sol.rides[ride].drop].source == source:
            return sol.rides[ride].drop
    return NONE


@kernel
def _scan_lane(
    data: ProblemData, sol: Solution, cargo: int, source: int, target: int, ready: float, deadline: float, hauls: int
) -> None:
    """Tries the line hauls on a lane, and if none has room a new trip on each of the first of `haul_routes`."""
    state, drop = sol.state, sol.lanes[source, target]
    while drop != NONE and sol.found.price > 0:
        route = sol.route_of[drop]
        head, limit = sol.routes[route].first + sol.legs[drop].head, 2 * sol.routes[route].config
        over = excess_with(data, sol, head, limit, cargo, 1.0) - excess_of(data, sol, head, limit)
        price = over * state.excess_price
        if price < sol.found.price:
            price += price_existing_drop(data, sol, drop, cargo, 1.0, ready, deadline)
            price += _EARLIER * max(0.0, sol.context.unloaded)
            if price < sol.found.price and not blinks(sol):
                note_ride(sol, price, route, 0, ON_DROP, source, target)
                sol.found.drop, sol.found.excess = drop, over
        drop = sol.legs[drop].next_in_lane
    has_room = sol.found.route != NONE and not sol.found.excess
    if has_room or (source == state.barred_source and target == state.barred_target):
        return
    free = source == state.free_source and target == state.free_target
    share = 1e-6 if free else state.haul_share
    for entry in range(hauls):
        route = sol.haul_routes[entry]
        record = sol.routes[route]
        config = data.configs[record.config]
        able = data.may_call[record.config, source] and data.may_call[record.config, target]
        if record.trips >= config.max_trips or not able or not fits_alone(data, sol, cargo, 2 * record.config):
            continue
        if record.length == 2 and not (config.dock == source and is_free(data, sol, record.config, NONE)):
            continue
        if state.hub != NONE and source != config.dock != target:  # a hub is tried with shuttles from its spokes
            continue
        # Where most of the cost is overlooked anyway, so is some of the difference between vehicles.
        seen, at = share * (1 + uniform(sol)) if share < 1 else 1.0, record.first
        while True:
            if (at > record.first or config.dock == source) and at - record.first >= config.fixed - 1:
                limit = sol.found.price / seen
                price = price_new_trip(data, sol, route, at, source, target, cargo, 1.0, ready, deadline, limit)
                if price < limit and not (record.length > 2 and blinks(sol)):
                    note_ride(sol, price * seen, route, at + 1 - record.first, NEW_TRIP, source, target)
                    sol.found.discount = price - sol.found.price
            if at + 2 == record.first + record.length:
                break
            at = tail_of(sol, record, at + 1)


@kernel
def ruin_lanes(data: ProblemData, sol: Solution) -> None:
    """Closes a line haul, or offers a lane for free to the freight that it might suit, or both.

    A line haul's fixed cost is too much for any one request to pay, and is saved only when the last one leaves.
    """
    state, drop, choice = sol.state, random_drop(data, sol), uniform(sol)
    state.opening = True
    source, target = _ends(data, sol, sol.mine[below(sol, state.mine)])
    if drop != NONE and choice < 0.75:
        source, target = sol.legs[drop].source, sol.legs[drop].target
        record = sol.routes[sol.route_of[drop]]
        whole_route = uniform(sol) < 0.2
        for at in range(record.first + 2, record.first + record.length - 2):
            if sol.stops[at].activity == drop or (whole_route and sol.stops[at].kind == DROP):
                remove_rides(data, sol, sol.stops[at].activity, 3 * MOST_REMOVED)
        if uniform(sol) < 0.7:
            state.barred_source, state.barred_target = source, target
        other = random_drop(data, sol)
        if sol.legs[other].source == source or sol.legs[other].target == target or uniform(sol) < 0.2:
            remove_rides(data, sol, other, MOST_REMOVED)
    if choice > 0.35 and source != NONE and target != NONE:
        if choice < 0.9:
            hub = below(sol, len(data.docks))
            source, target = (source, hub) if uniform(sol) < 0.5 else (hub, target)
        state.free_source, state.free_target = source, target
    if choice > 0.35 or uniform(sol) < 0.5:
        _remove_similar(data, sol, source, target)
    if uniform(sol) < 0.25:
        # Other terminals may suit them now.
        for entry in range(min(state.queued, MOST_REMOVED)):
            wanted = data.requests[sol.queue[entry]]
            for visit in (wanted.pickup, wanted.delivery):
                if visit != NONE:
                    take_out(sol, visit)


@kernel
def _ends(data: ProblemData, sol: Solution, request: int) -> tuple[int, int]:
    """The terminals at which a request's way between terminals now begins and ends, or NONE."""
    wanted = data.requests[request]
    source, target = wanted.source, wanted.target
    if wanted.pickup != NONE and sol.route_of[wanted.pickup] != NONE:
        source = data.configs[sol.routes[sol.route_of[wanted.pickup]].config].dock
    if wanted.delivery != NONE and sol.route_of[wanted.delivery] != NONE:
        target = data.configs[sol.routes[sol.route_of[wanted.delivery]].config].dock
    return source, target


@inlined
def _remove_similar(data: ProblemData, sol: Solution, source: int, target: int) -> None:
    """Queues requests that go this way, and some that share one end with it."""
    turn, count, rate = below(sol, sol.state.mine), 0, uniform(sol)
    for step in range(min(sol.state.mine, 25 * MOST_REMOVED)):
        request = sol.mine[(turn + step) % sol.state.mine]
        begins, ends = _ends(data, sol, request)
        shared = int(begins == source) + int(ends == target)
        if sol.requests[request].status != ELSEWHERE and (
            shared == 2 or (shared and begins != ends and uniform(sol) < rate)
        ):
            enqueue(sol, request)
            count += 1
            if count == MOST_REMOVED:
                return


@kernel
def rides_connect(data: ProblemData, sol: Solution, request: int) -> bool:
    """Whether the request's rides lead from the terminal of its pickup to that of its delivery."""
    here, target = _ends(data, sol, request)
    rides = count_rides(data, sol, request)
    source = here
    for _ in range(rides):
        drop = _drop_from(data, sol, request, here)
        if drop == NONE or here == target or sol.legs[drop].target == source:
            return False
        here = sol.legs[drop].target
    return here == target and rides <= data.requests[request].most_rides
