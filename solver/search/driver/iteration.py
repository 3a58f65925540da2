"""The search's main loop: reshape now and then, ruin, recreate, and accept or undo."""

import math

from solver.kernels.decorators import inlined, kernel
from solver.search.data.records import NONE, PICKUP, ROUNDS, ProblemData
from solver.search.driver.acceptance import accept_or_undo, draw_threshold
from solver.search.evaluate.route import evaluate_pending, evaluate_route
from solver.search.networks.cross_dock import toggle_dock
from solver.search.networks.freight_shifts import drop_needless_calls
from solver.search.networks.line_hauls import ruin_lanes
from solver.search.networks.paths import EVERYWHERE, NEAR, NEW_ROUTES, path_holds
from solver.search.networks.two_echelon import move_vans, ruin_feeders, shuffle_docks
from solver.search.operators.exchanges import swap_tails
from solver.search.operators.haul_scan import random_drop
from solver.search.operators.insertion import insert_request
from solver.search.operators.loops import move_loop, rehome_orphans
from solver.search.operators.parking import drop_needless_transfer, park_elsewhere
from solver.search.operators.reloads import change_depot, exchange_rounds, move_reload
from solver.search.operators.string_removal import MEAN_REMOVED, choose_seed, remove_stops, remove_strings, sort_queue
from solver.search.operators.tidying import eject_misplaced, tidy, withdraw_request
from solver.search.operators.vehicles import change_config, choose_cheaper_config
from solver.search.solution.journal import BEGINNING, begin, change_since, has_room, touched_route
from solver.search.solution.random_numbers import uniform
from solver.search.solution.rides import count_rides, release_rides
from solver.search.solution.routes import enqueue, head_of, stop_of, tail_of, take_out
from solver.search.solution.state import SERVED, UNPAIRED, Solution

# How often an iteration begins with each larger change.
TAILS_RATE, DIRECT_TAILS_RATE = 0.15, 0.03
EMPTYING_RATE, EMPTYING_RATE_WITH_ROUNDS = 0.01, 0.03
CONFIG_RATE = 0.03
LOOP_RATE = 0.1
PARKING_RATE = 0.05
RELOAD_RATE = 0.06
ROUNDS_RATE = 0.12
DEPOT_RATE = 0.05
TOGGLING_RATE = 0.02
TERMINAL_RATE = 0.08
HAUL_TRIPS_RATE = 0.3  # of the iterations that change hauls alone
LONGEST_EMPTIED = 60  # stops
UNRUINED_RATE = 0.1
EJECTION_RATE, MEAN_EJECTED = 0.8, 2.0
# How often it recreates in each manner.
NEW_ROUTE_RATE = 0.04  # the first request gets a route of its own, which greedy insertion would seldom give it
HOPEFUL_RATE = 0.1  # the same for an unserved one on non-metric roads, even if that route cannot be driven yet
EVERYWHERE_RATE = 0.05  # all routes are tried, since one that only passes by has no visit nearby
RETRY_EVERYWHERE_RATE = 0.3
EAGER_RATE = 0.6  # the first optional requests are served at a loss, since their neighbours may make up for it
PATIENT_RATE = 0.3  # insertions may cost more than the threshold, in case a change of vehicle saves it
CAREFUL_RATE = 0.15
OPENING_RATE, OPENING_SHARE = 0.08, 0.05  # new hauls are tried, and at times only this share of their cost is seen
ONE_END_RATE = 0.6  # of a request that changes vehicle, only the visit in the ruined string is taken out
SAME_RIDES_RATE, SAME_RIDES_RATE_AT_ONE_TERMINAL = 0.35, 0.85  # and then it stays on its hauls


@kernel
def iterate(data: ProblemData, sol: Solution, count: int) -> None:
    state = sol.state
    for _ in range(count):
        begin(sol)
        threshold = draw_threshold(sol)
        state.barred_source = state.barred_target = state.free_source = state.free_target = NONE
        hauls_alone = False
        if data.transfers:
            state.careful = uniform(sol) < (0.5 if state.holding else CAREFUL_RATE)
            state.opening = uniform(sol) < OPENING_RATE
            state.haul_share = OPENING_SHARE if state.opening and uniform(sol) < 0.5 else 1.0
            hauls_alone = data.hauls and uniform(sol) < state.haul_rate
        reshaped, done = False, True
        if hauls_alone:
            _ruin_hauls(data, sol)
        else:
            seed = choose_seed(data, sol)
            done = _reshape(data, sol, seed)
            reshaped = sol.totals.saved_routes > 0
            if done:
                _ruin_rounds(data, sol, seed)
        done = done and _clear_up(data, sol)
        may_save = not data.even_costs or ((data.two_echelon or data.paired) and data.terminals > 1)
        patient = data.has_gaps or (may_save and (reshaped or uniform(sol) < PATIENT_RATE * state.effort))
        done = done and _recreate(data, sol, math.inf if patient else threshold)
        has_feeders = data.two_echelon and data.hauls and not state.ride_price
        if done and has_feeders and (reshaped or uniform(sol) < state.effort) and evaluate_pending(data, sol):
            drop_needless_calls(data, sol)
        done = done and _refit_routes(data, sol)
        accept_or_undo(data, sol, threshold if done else -math.inf)


@inlined
def _ruin_hauls(data: ProblemData, sol: Solution) -> None:
    drop = random_drop(data, sol) if uniform(sol) < HAUL_TRIPS_RATE else NONE
    if drop != NONE:
        record = sol.routes[sol.route_of[drop]]
        if not record.pinned and data.configs[record.config].max_trips > 1:
            exchange_rounds(data, sol, drop)
            return
    if data.two_echelon:
        ruin_feeders(data, sol)
    else:
        ruin_lanes(data, sol)


@inlined
def _ruin_rounds(data: ProblemData, sol: Solution, seed: int) -> None:
    reshaped = sol.totals.saved_routes
    for entry in range(reshaped if data.trailers or data.restricted else 0):
        eject_misplaced(data, sol, sol.saved_numbers[entry])
    if data.transfers or data.paired:
        _queue_broken_paths(data, sol)
    # On a day with several rounds or legs, a larger change is often right as it is, and a ruin would spoil it.
    if not (reshaped and not data.plain and uniform(sol) < UNRUINED_RATE):
        # A request that stays out gets in by pushing out as few others as can be.
        ejecting = (
            sol.state.pressing
            and sol.route_of[seed] == NONE
            and sol.state.unserved > 0
            and uniform(sol) < EJECTION_RATE
        )
        remove_strings(data, sol, seed, MEAN_EJECTED if ejecting else MEAN_REMOVED, ejecting)


@kernel
def _reshape(data: ProblemData, sol: Solution, seed: int) -> bool:
    """Now and then makes a change that reinserting single requests would not find. The ruin mends what it spoils."""
    route = sol.route_of[seed]
    if route == NONE or sol.routes[route].pinned:
        return True
    record = sol.routes[route]
    config = data.configs[record.config]
    several_rounds = config.max_trips > 1 or data.second_round
    direct = data.paired and not record.calls_dock
    if uniform(sol) < (DIRECT_TAILS_RATE if direct else TAILS_RATE):
        swap_tails(data, sol, seed)
    elif uniform(sol) < (EMPTYING_RATE_WITH_ROUNDS if several_rounds or data.transfers else EMPTYING_RATE):
        start, end = record.first, record.first + record.length
        if record.rounds > 1 and uniform(sol) < 0.6:
            start = head_of(sol, stop_of(sol, seed))
            end = tail_of(sol, record, start)
        if end - start <= LONGEST_EMPTIED:
            remove_stops(sol, start, end)
    elif data.round_configs > 1 and uniform(sol) < CONFIG_RATE:
        change_config(data, sol, route)
    elif several_rounds and uniform(sol) < ROUNDS_RATE:
        exchange_rounds(data, sol, seed)
    elif config.max_trips > 1 and uniform(sol) < RELOAD_RATE:
        move_reload(data, sol, seed)
    elif config.other_depots and uniform(sol) < DEPOT_RATE:
        change_depot(data, sol, seed)
    elif data.paired and data.second_round and not record.loops and uniform(sol) < TOGGLING_RATE:
        toggle_dock(data, sol, seed)
    elif data.two_echelon and data.terminals > 1 and uniform(sol) < TERMINAL_RATE * sol.state.effort:
        move_vans(data, sol, route)
    elif data.trailers and uniform(sol) < LOOP_RATE:
        return move_loop(data, sol, seed)
    elif data.trailers and uniform(sol) < PARKING_RATE:
        park_elsewhere(data, sol, route)
    return True


@kernel
def _queue_broken_paths(data: ProblemData, sol: Solution) -> None:
    """Visits that have changed route or terminal may no longer meet the rest of their request's path."""
    for entry in range(sol.totals.saved_routes):
        record = sol.routes[sol.saved_numbers[entry]]
        for at in range(record.first, record.first + record.length):
            if sol.stops[at].kind > PICKUP:
                continue
            visit = sol.stops[at].activity
            request = sol.activities[visit].request
            if sol.requests[request].status == SERVED and not path_holds(data, sol, request):
                enqueue(sol, request)
                if data.hauls:
                    release_rides(data, sol, request)
                if not data.hauls or sol.legs[visit].pairing != UNPAIRED or not data.requests[request].may_dock:
                    take_out(sol, visit)


@kernel
def _clear_up(data: ProblemData, sol: Solution) -> bool:
    """Takes out what cannot stay without the removed visits, and brings the routes up to date."""
    state, one_end = sol.state, data.transfers and uniform(sol) < ONE_END_RATE
    rate = SAME_RIDES_RATE if data.terminals > 1 else SAME_RIDES_RATE_AT_ONE_TERMINAL
    same_rides = data.hauls and uniform(sol) < 1 - (1 - rate) * math.sqrt(state.effort)
    for entry in range(state.queued if data.paired or data.hauls else 0):
        _release_rest(data, sol, sol.queue[entry], one_end, same_rides)
    tidied = sol.totals.saved_routes
    for entry in range(tidied):
        tidy(data, sol, sol.saved_numbers[entry])
    for entry in range(tidied if sol.totals.broken else 0):
        record = sol.routes[sol.saved_numbers[entry]]
        if record.stuck and data.transfers:
            evaluate_route(data, sol, sol.saved_numbers[entry])  # it was timed against routes that have changed since
        # Only on non-metric roads can a further stop mend a route that is late or lacks a road.
        if record.stuck and not data.non_metric:
            return False
    return evaluate_pending(data, sol)


@inlined
def _release_rest(data: ProblemData, sol: Solution, request: int, one_end: bool, same_rides: bool) -> None:
    wanted, missing, kept = data.requests[request], 0, NONE
    for visit in (wanted.pickup, wanted.delivery):
        if visit != NONE and sol.route_of[visit] == NONE:
            missing += 1
        elif visit != NONE:
            kept = visit
    if missing and kept != NONE and not (one_end and wanted.may_dock and sol.legs[kept].pairing == UNPAIRED):
        take_out(sol, kept)
        missing += int(sol.route_of[kept] == NONE)
    if data.hauls:
        record = sol.requests[request]
        record.keeps_rides = same_rides and missing == 1 and record.was_served and count_rides(data, sol, request) > 0
        if not record.keeps_rides:
            release_rides(data, sol, request)


@kernel
def _recreate(data: ProblemData, sol: Solution, threshold: float) -> bool:
    """Puts the queued requests back one by one, and gives up once the iteration can no longer be kept."""
    state, by_dock = sol.state, data.two_echelon and uniform(sol) < 0.8
    if by_dock:
        shuffle_docks(data, sol)
    sort_queue(data, sol, by_dock)
    for entry in range(state.queued):
        threshold += 0.0 if sol.requests[sol.queue[entry]].was_served else sol.requests[sol.queue[entry]].price
    reach = EVERYWHERE if uniform(sol) < EVERYWHERE_RATE else NEAR
    fresh, eager = uniform(sol) < NEW_ROUTE_RATE, int(uniform(sol) / EAGER_RATE * 4)
    eager = eager + 1 if eager < 4 else 0
    for entry in range(state.queued):
        request = sol.queue[entry]
        record, wanted = sol.requests[request], data.requests[request]
        if not has_room(sol):
            return False
        retried, own_route = not (record.was_served or wanted.optional), fresh and entry == 0
        state.hopeful = entry == 0 and retried and data.non_metric and uniform(sol) < HOPEFUL_RATE
        own_route |= state.hopeful
        while True:
            left = threshold - change_since(sol, BEGINNING)
            ceiling = left if wanted.optional and entry < eager else min(left, record.price)
            where = (
                NEW_ROUTES if own_route else (EVERYWHERE if retried and uniform(sol) < RETRY_EVERYWHERE_RATE else reach)
            )
            served = insert_request(data, sol, request, ceiling, where)
            state.hopeful = False
            if served:
                break
            if own_route:
                own_route = False
            elif left < record.price and not (data.transfers and uniform(sol) < 0.1):
                return False
            elif not (data.transfers and withdraw_request(data, sol, request, True)):
                if sol.activities[wanted.cargo].bound_to != NONE:
                    return False
                threshold -= record.price
                break
            else:
                record.keeps_rides = False
    return True


@kernel
def _refit_routes(data: ProblemData, sol: Solution) -> bool:
    if len(data.configs) > 1:
        count = 0
        sol.state.passes += 1
        for entry in range(sol.totals.saved_routes):
            sol.haul_routes[count] = touched_route(sol, entry)
            count += int(sol.haul_routes[count] != NONE)
        for entry in range(count):
            route = sol.haul_routes[entry]
            record = sol.routes[route]
            if not has_room(sol) or (record.orphaned and not rehome_orphans(data, sol, route)):
                return False
            if record.length and not (record.broken or record.pinned or data.configs[record.config].personal):
                if record.loops > 1:
                    drop_needless_transfer(data, sol, route)
                if data.configs[record.config].drives == ROUNDS or data.configs[record.config].sibling != record.config:
                    choose_cheaper_config(data, sol, route)
    return evaluate_pending(data, sol)
