"""One thread's annealing run. Kernels run in slices; between them the run looks at the clock."""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.kernels.bundle import Table
from solver.ranking import NO_PLAN, Rank
from solver.search.data.records import NONE, PARK, PICKUP, ROUNDS
from solver.search.driver import commands
from solver.search.driver.pool import Pool, is_filling_up
from solver.search.networks.paths import ANY_PATH
from solver.search.problem.encoding import Route
from solver.search.problem.problem import Problem
from solver.search.solution.state import ELSEWHERE, ENTRY, HEADER, SERVED, UNSERVED, new_solution

SLICE_SECONDS = 0.02
COUNTED_SLICE = 500  # iterations, where the clock may not decide
SERVED_A_SLICE, MOST_A_SLICE = 200, 20_000
BLINK_RATE = 0.01
FEW_REQUESTS, BLINK_RATE_AMONG_FEW = 12, 0.1  # where prices are estimates, a small day tries other positions more often
LEAST_HAUL_SHARE = 0.05


class Found(NamedTuple):
    """A solution that keeps every rule."""

    rank: Rank
    listing: Table

    @property
    def routes(self) -> list[Route]:
        return split_listing(self.listing)


NOTHING = Found(NO_PLAN, np.zeros(0, ENTRY))


def best_of(solutions: Iterable[Found | None]) -> Found:
    return min(filter(None, solutions), key=lambda found: found.rank, default=NOTHING)


def split_listing(listing: Table) -> list[Route]:
    return np.split(listing, np.flatnonzero(listing["kind"] == HEADER)[1:]) if len(listing) else []


class AnnealingRun:
    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem, self.data = problem, problem.data
        self.solution = new_solution(problem.data, seed)
        self.state, self.totals = self.solution.state, self.solution.totals
        few = self.data.estimated and len(self.data.requests) <= FEW_REQUESTS
        self.state["blink_rate"], self.state["large_cost"] = BLINK_RATE_AMONG_FEW if few else BLINK_RATE, math.inf
        self.state["excess_price"] = self.state["most_excess_price"] = self.state["usual_cost"] = self.data.hard_price
        self.state["holding"], self.state["hub"] = problem.keeping, NONE
        self._pool = Pool.empty()  # from finished annealings
        self._collected = Pool.empty()  # from the present one, beside the buffer
        self.least_loads: Table | None = None  # [config, unit]: of the routes that it collects
        self._slice = 10
        self.random = np.random.default_rng(seed)
        self.iterations = 0
        self.best = NOTHING  # since the last `load`; other threads may read it
        self.press(False)

    def _execute(self, command: int, first: int = 0, second: int = 0) -> int:
        return commands.execute(self.data, self.solution, command, first, second)

    def load(self, routes: Sequence[Route], requests: Table | None = None, quotas: Table | None = None) -> None:
        """Starts again from these routes. With `requests` and `quotas`, the run plans only that part of the day."""
        solution, state, data = self.solution, self.state, self.data
        requests = self.problem.plannable if requests is None else requests
        optional = data.requests["optional"][requests]
        needed = requests[~optional]
        solution.route_of[:] = solution.rides["drop"] = solution.lanes[:] = NONE
        solution.rides["pinned"] = solution.unloadings[:] = solution.door_event_counts[:] = 0
        solution.legs["pairing"][: data.visits] = 0
        solution.requests["status"] = ELSEWHERE
        solution.requests["status"][requests] = UNSERVED
        solution.requests["listed_at"][needed] = np.arange(len(needed))
        solution.mine[: len(requests)], solution.unserved[: len(needed)] = requests, needed
        solution.spare[:] = data.quotas if quotas is None else quotas
        solution.marks[:] = 0
        self.totals["idle"] = data.vehicles_to_use
        state["mine"], state["unserved"], state["urgency"] = (
            len(requests),
            len(needed),
            data.requests["urgency"][needed].sum(),
        )
        state["cost"] = data.requests["price"][requests[optional]].sum()
        state["base"] = state["pending"] = 0
        state["best_urgency"] = NO_PLAN.unserved_must_go
        listing = np.concatenate([np.zeros(0, ENTRY), *routes])
        solution.listing[: len(listing)] = listing
        self._execute(commands.LOAD, len(listing))
        self.best = NOTHING

    def resume(self, found: Found) -> None:
        """Loads a solution that is known to keep every rule."""
        self.load(found.routes)
        self.mend()

    def mend(self) -> None:
        """Must follow a `load` of routes that may be broken, before the run goes on."""
        if self.state["unserved"] or self.data.requests["optional"].any():
            self._serve(commands.COMPLETE, lambda: False)
        if self.totals["broken"] or self.totals["overloaded"]:
            self._execute(commands.MEND)
        self.note_best()

    def press(self, pressing: bool) -> None:
        """Sets unserved requests back to their plain prices, and says whether those now rise while one is out."""
        self.solution.requests["price"] = self.data.requests["price"]
        self.state["pressing"] = pressing

    def present(self) -> list[Route]:
        """The routes as they stand, which may be overloaded."""
        return split_listing(self.solution.listing[: self._execute(commands.LIST)].copy())

    def timetabled(self) -> list[Route]:
        """The same with all their times and breaks."""
        return split_listing(self.solution.listing[: self._execute(commands.RECORD)].copy())

    def route_records(self) -> Table:
        return self.solution.routes[len(self.data.configs) : self.totals["routes"]]

    def served(self) -> Table:
        return np.flatnonzero(self.solution.requests["status"] == SERVED)

    def present_worth(self) -> tuple[int, int, float]:
        state, excess = self.state, self.route_records()["excess"].sum() + self.totals["idle"]
        return int(state["urgency"]), int(state["unserved"]), float(state["cost"] + excess * state["excess_price"])

    def usual_drive_cost(self) -> float:
        """The scale of the changes that the search makes, judged by the present routes. Never zero."""
        records, stops = self.route_records(), self.solution.stops
        configs = self.data.configs[records["config"]]
        driving = length = between_visits = drives = 0.0
        for record, config in zip(
            records[configs["drives"] == ROUNDS], configs[configs["drives"] == ROUNDS], strict=True
        ):
            own = stops[record["first"] : record["first"] + record["length"]]
            visits = (own["kind"] <= PICKUP) | (own["kind"] >= PARK)
            driving += record["distance"] * config["rate"] + record["driving"] * config["minute_cost"]
            length, drives = length + record["distance"], drives + visits.sum() + record["rounds"]
            between_visits += own["leg"][1:][visits[1:] & visits[:-1]].sum()
        if driving <= 0 or length <= 0:
            return float(self.state["cost"]) / max(1, 2 * self.state["mine"]) or 1.0
        # Where home is far away, its long drives count for much of the cost, yet seldom change.
        return float(driving / drives * math.sqrt(max(0.05, between_visits / length)))

    def haul_cost_share(self) -> float:
        records = self.route_records()
        hauls = self.data.configs["drives"][records["config"]] != ROUNDS
        return float(records["cost"][hauls].sum() / max(records["cost"].sum(), 1e-9))

    def serve(self, cancelled: Callable[[], bool], eager: bool = False) -> None:
        """Adds each unserved request where it costs least. It overloads nothing."""
        self.state["eager"] = eager
        self._serve(commands.SERVE, cancelled)
        self.state["eager"] = False
        self.note_best()

    def _serve(self, command: int, cancelled: Callable[[], bool]) -> None:
        state, count = self.state, int(self.state["mine"])
        before = float(state["excess_price"]), float(state["blink_rate"])
        state["excess_price"], state["blink_rate"], state["careful"] = self.data.hard_price, 0, False
        # The first request on a lane cannot pay for its haul alone: it sees the share that it will have in the end.
        state["haul_share"] = min(1.0, max(LEAST_HAUL_SHARE, self.data.terminals**2 / max(1, count)))
        for start in range(0, count, SERVED_A_SLICE):
            # Parts of paths must go even so.
            self._execute(commands.COMPLETE if cancelled() else command, start, min(count, start + SERVED_A_SLICE))
        state["excess_price"], state["blink_rate"] = before

    def restart(self, preferred: int, cancelled: Callable[[], bool]) -> None:
        """Builds a solution that prefers one kind of path, and forgets all but the best so far."""
        best = self.best
        self.load(self.problem.committed_routes)
        self.mend()
        self.state["preferred"] = preferred
        self.serve(cancelled)
        self.state["preferred"] = ANY_PATH
        self.best = best_of([best, self.best])

    def route_through(self, hub: int, routes: Sequence[Route], cancelled: Callable[[], bool]) -> None:
        """Keeps the rounds of these routes and builds their line hauls anew, all to or from one terminal."""
        best, configs = self.best, self.data.configs
        rounds = [
            route
            for route in routes
            if configs["drives"][route[0]["number"]] == ROUNDS and not configs["personal"][route[0]["number"]]
        ]
        own = [route for route in routes if configs["personal"][route[0]["number"]]]
        # Freight for the hub goes first. The vehicles that bring it then take the rest back with them.
        requests = self.problem.plannable
        self.load(own + rounds, requests[np.argsort(self._last_docks(rounds)[requests] != hub, kind="stable")])
        self.state["hub"] = hub
        self.mend()
        self.state["hub"] = NONE
        self.serve(cancelled)
        self.best = best_of([best, self.best])

    def _last_docks(self, rounds: Sequence[Route]) -> Table:
        """For each request, the terminal that it must reach if it is delivered by one of these rounds, or by none."""
        docks, activities = self.data.requests["target"].copy(), self.data.activities
        for route in rounds:
            visits = activities[self.problem.visits_of(route)]
            docks[visits["request"][visits["kind"] != PICKUP]] = self.data.configs["dock"][route[0]["number"]]
        return docks

    def anneal(self, budget: Budget, until: float, hot: float, cold: float, collect_below: float = 0) -> None:
        """Searches until that fraction of the budget is spent, cooling from `hot` to `cold`."""
        state, start = self.state, budget.fraction(self.iterations)
        while not budget.is_past(until, self.iterations):
            now = budget.fraction(self.iterations)
            if budget.iterations is None:
                count, step = self._slice, SLICE_SECONDS / budget.seconds
                if step > until - now:
                    count, step = max(1, int(count * (until - now) / step)), until - now
            else:
                count = max(1, min(COUNTED_SLICE, math.ceil(until * budget.iterations) - self.iterations))
                step = count / budget.iterations
            state["temperature"] = hot * (cold / hot) ** ((now - start) / (until - start))
            state["cooling"] = (cold / hot) ** (min(1, step / (until - start)) / count)
            collecting = state["temperature"] < collect_below
            if collecting and not state["collecting"]:
                self._execute(commands.COLLECT)
            state["collecting"] = collecting
            self.run_slice(count)
        if state["collecting"] and not budget.is_past(1, self.iterations):
            self._pool = self._pool.joined(self._collected.joined(self._drained()).ranked())
            self._collected = Pool.empty()
        state["collecting"] = False

    def run_slice(self, count: int) -> None:
        began = time.perf_counter()
        if self.state["mine"] and not self.totals["broken"]:
            self._execute(commands.ITERATE, count)
        if count > self._slice // 2:
            self._slice = max(
                1, min(4 * count, MOST_A_SLICE, int(count * SLICE_SECONDS / (time.perf_counter() - began + 1e-9)))
            )
        self.iterations += count
        self.note_best()
        if is_filling_up(self.solution):
            self._collected = self._collected.joined(self._drained())

    def _drained(self) -> Pool:
        pool = Pool.drained_from(self.solution)
        if self.least_loads is None or not len(pool.entries):
            return pool
        loads = np.add.reduceat(self.data.amounts[pool.activities], pool.entries["first"])
        return pool.only(np.flatnonzero((loads >= self.least_loads[pool.entries["config"]]).all(1)))

    def present_as_pool(self) -> Pool:
        Pool.drained_from(self.solution)
        self._execute(commands.COLLECT)
        return Pool.drained_from(self.solution)

    def hand_over_routes(self) -> Pool:
        pool, self._pool = self._pool, Pool.empty()
        return pool

    def note_best(self) -> None:
        self._execute(commands.NOTE_BEST)
        state = self.state
        rank = Rank(int(state["best_urgency"]), int(state["best_unserved"]), float(state["best_cost"]))
        if rank < NO_PLAN and rank < self.best.rank:
            self.best = Found(rank, self.solution.best[: state["best_length"]].copy())

    def join_splits(self, iterations: int) -> None:
        """Changes the feeding trucks alone, at no further cost, so that fewer orders are split between them."""
        state, before = self.state, self.state.copy()
        state["ride_price"], state["temperature"] = 1e-9 * max(1.0, float(state["cost"])), 1e-12
        state["haul_rate"], state["excess_price"], state["cooling"] = 1, self.data.hard_price, 1
        if not self.totals["broken"] and self.state["mine"]:
            self._execute(commands.ITERATE, iterations)
        for field in "ride_price", "haul_rate", "random":
            state[field] = before[field]
