"""The course of a search: a first solution, a trial, annealing on every thread, and a last descent."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.budget import Budget
from solver.kernels.bundle import Table
from solver.ranking import NO_PLAN, Rank
from solver.search.data.records import NONE
from solver.search.driver.annealing import NOTHING, AnnealingRun, Found, best_of
from solver.search.driver.decomposition import Region, cut_into_regions, is_divisible
from solver.search.driver.fleet_room import least_loads, may_all_fit
from solver.search.driver.pool import Pool
from solver.search.driver.set_partitioning import recombine
from solver.search.driver.workers import WorkerPool
from solver.search.networks.paths import GOING_DIRECT, THROUGH_DOCKS
from solver.search.problem.encoding import Route
from solver.search.problem.problem import Problem
from solver.search.solution.state import STOP_ENTRY

# Fractions of the budget.
TRIAL, HUB_TRIALS = 0.02, 0.1
HUB_RESTART = 0.2  # of an annealing that begins from another hub
SEEKING_SHARES, SEEKING_RECOMBINING = (0.25, 0.25), 0.05
PRESSING_END = 0.6  # from here on, the cost decides which orders stay behind
ANNEALING_END, REGIONS_END, RECOMBINING_END = 0.88, 0.96, 0.98
RECOMBINING_SHARE = 0.3  # of one thread's phase
HIGHS_MARGIN_SECONDS = 0.15  # it may run over its limit

# Temperatures and prices, in usual drives' costs.
HOT, REHEATED, COLD, COLLECTING, MILD = 3.0, 1.0, 0.06, 0.4, 0.2
REGIONS_HOT, REGIONS_COLD = 5.0, 0.04
COOLEST_SEEKING, HOTTEST_SEEKING = 0.5, 5.0
FURTHER_RULES_HEAT = 3.0  # trips, limits and transfers leave fewer small steps between good solutions
PACKING_PRICE, PACKING_HEAT = 30.0, 0.1  # of excess load; and the lowest temperature, as a share of that
FIRST_EXCESS_PRICE = 10.0
LARGE_COST = 200.0
MARGIN = 1.5  # for estimated prices, where time costs money

MOST_PHASES, MOST_REPEATS = 6, 8
RESTART_RATE = 0.3
MOST_HUBS, HUB_REQUESTS, HUB_ITERATIONS = 4, 500, 30  # the last for each request
SEEKING_STEPS, PACKING_RATE = 12, 0.7
LOST_CAUSE = 1.05  # times the best solution's cost
MOST_REGION_PHASES = 100
MOST_SHARED_PHASES = 20
REGION_REQUESTS, REGION_ROUTES = 100, 4  # the least that is worth a thread
SHORT_ROUTE = 12  # requests
FULL_HEAT_ITERATIONS = 10_000  # for each request. With fewer, a solution melted at full heat could not set again
FULL_EFFORT_REQUESTS, LEAST_EFFORT = 200, 0.03
LEAST_HAUL_RATE, MOST_HAUL_RATE = 0.03, 0.7


def annealing_length(requests: int) -> float:
    """Iterations from which several annealings, recombined, beat one longer one."""
    return max(3000, 400 * requests, 0.04 * requests**3)


def search(
    problem: Problem,
    start: Sequence[Route],
    budget: Budget,
    seed: int,
    threads: int,
    watch: Callable[[WorkerPool], None],
) -> WorkerPool:
    """Returns the workers at the end, with their best solution. `start` must keep every rule, but may lack requests."""
    random = np.random.default_rng(seed % 2**64)
    runs = [AnnealingRun(problem, int(random.integers(2**63))) for _ in range(threads)]
    with ThreadPoolExecutor(threads, "search") as executor:
        workers = WorkerPool(runs, executor, budget, watch)
        _Phases(problem, workers, random).run(start)
    return workers


class _Phases:
    def __init__(self, problem: Problem, workers: WorkerPool, random: np.random.Generator) -> None:
        self._problem, self._workers, self._budget, self._random = problem, workers, workers.budget, random
        self._leader, self._requests = workers.runs[0], len(problem.plannable)
        requests = problem.data.requests[problem.plannable]
        # Annealing does not get from a solution of direct tours to one through the docks, or back.
        two_kinds = (
            requests["may_dock"] & requests["may_go_direct"] & ~requests["fetched"]
        ).any() and not problem.keeping
        self._unit, self._kinds = 1.0, 2 * int(two_kinds)
        self._first_routes: Sequence[Route] = ()
        self._hubs = _candidate_hubs(problem)

    def run(self, start: Sequence[Route]) -> None:
        workers = self._workers
        self._first_solution(start)
        if not self._requests or workers.is_past(1):
            return
        iterations = self._trial()
        # On a large day, runs that are too short would choose the hub by chance.
        if len(self._hubs) and (self._requests <= HUB_REQUESTS or iterations > HUB_ITERATIONS * self._requests):
            self._choose_hub()
        if workers.settled.rank.unserved and may_all_fit(self._problem):
            self._serve_all()
        annealings = iterations / annealing_length(self._requests)
        regions = min(
            len(workers.runs), self._requests // REGION_REQUESTS, len(workers.settled.routes) // REGION_ROUTES
        )
        if annealings < 2 and regions > 1 and is_divisible(self._problem):
            self._anneal_regions(regions, iterations)
        elif annealings < 0.3 and not self._kinds and len(workers.runs) > 1:
            self._anneal_together(iterations)
        else:
            self._anneal_apart(annealings, iterations)
        if not workers.is_past(1):
            workers.run_phase(self._descend_last)

    def _first_solution(self, start: Sequence[Route]) -> None:
        self._leader.load(start)
        self._leader.mend()
        self._leader.serve(self._budget.is_cancelled, eager=not start)
        self._first_routes = self._leader.present()
        self._workers.settle()

    def _load_best(self, run: AnnealingRun) -> None:
        """Until there is a solution that keeps every rule, a run goes on with its own."""
        if self._workers.settled.rank < NO_PLAN:
            run.resume(self._workers.settled)
        elif not run.iterations:
            run.load(self._first_routes)
            run.mend()

    def _take_scale(self) -> None:
        self._unit, share = self._leader.usual_drive_cost(), self._leader.haul_cost_share()
        data = self._problem.data
        effort = np.clip((FULL_EFFORT_REQUESTS / self._requests) ** 2, LEAST_EFFORT, 1) if data.two_echelon else 1.0
        hides_costs = bool(data.late_cost or data.configs["minute_cost"].any() or data.configs["overtime_cost"].any())
        for run in self._workers.runs:
            run.state["large_cost"], run.state["usual_cost"] = LARGE_COST * self._unit, self._unit
            run.state["margin"] = MARGIN * self._unit * hides_costs
            run.state["haul_rate"] = effort * min(MOST_HAUL_RATE, max(LEAST_HAUL_RATE, 0.3 * share + 0.4 * share**4))
            run.state["effort"] = effort

    def _trial(self) -> float:
        """A short, mild run that gives the scale of costs. Returns how many iterations each thread has left."""
        workers, began = self._workers, self._workers.fraction
        self._take_scale()
        workers.run_phase(self._descend, began + TRIAL * (1 - began))
        if self._kinds:
            self._load_best(self._leader)
        self._take_scale()
        return self._leader.iterations / max(1e-9, workers.fraction - began) * (1 - workers.fraction)

    def _descend(self, run: AnnealingRun, until: float) -> None:
        run.press(True)
        if run is not self._leader:
            self._load_best(run)
        run.state["excess_price"] = FIRST_EXCESS_PRICE * self._unit
        budget, hot, cold, runs = self._budget, MILD * self._unit, COLD * self._unit, self._workers.runs
        # The threads share out the kinds of solution to try. 0 is the first one, with which the leader begins.
        kinds = range(runs.index(run) % (self._kinds + 1), self._kinds + 1, len(runs))
        ends = np.linspace(budget.fraction(run.iterations), until, len(kinds) + 1)[1:]
        for kind, end in zip(kinds, ends, strict=True):
            if kind:
                self._restart(run, kind)
            run.anneal(budget, end, hot, cold)

    def _serve_all(self) -> None:
        workers = self._workers
        for share in SEEKING_SHARES:
            if workers.settled.rank.unserved:
                workers.run_phase(self._seek_room, workers.fraction + share)
            if workers.settled.rank.unserved:
                self._recombine(workers.fraction + SEEKING_RECOMBINING)
                workers.settle()
        workers.pool = Pool.empty()  # its routes were found with little regard for cost
        workers.run_phase(self._load_best)

    def _seek_room(self, run: AnnealingRun, until: float) -> None:
        """Searches with little regard for cost until all is served, since a tight fleet may allow only dear plans.

        Where the vehicles must be full, set partitioning may then piece a solution together from full routes.
        """
        budget, others = self._budget, [run] if self._budget.iterations is not None else self._workers.runs
        run.press(True)
        run.least_loads = least_loads(self._problem)
        for end in np.linspace(budget.fraction(run.iterations), until, SEEKING_STEPS + 1)[1:]:
            if not any(other.best.rank < NO_PLAN and not other.best.rank.unserved for other in others):
                temperature = self._unit * COOLEST_SEEKING * (HOTTEST_SEEKING / COOLEST_SEEKING) ** run.random.random()
                if run.random.random() < PACKING_RATE and not run.data.paired:
                    # Overloading is cheaper than leaving out, and the annealing is on the overload alone.
                    price = min(PACKING_PRICE * self._unit, run.data.unserved_price / 4)
                    run.state["excess_price"] = run.state["most_excess_price"] = price
                    temperature = price * PACKING_HEAT ** run.random.random()
                run.anneal(budget, end, temperature, temperature / 3, math.inf)
                run.state["most_excess_price"] = run.data.hard_price
        run.least_loads = None

    def _choose_hub(self) -> None:
        """Annealing seldom moves a hub, so each likely one gets a short run. All threads go on from the best."""
        workers = self._workers
        if workers.settled.rank < NO_PLAN:
            workers.run_phase(self._try_hubs, workers.settled.routes, workers.fraction + HUB_TRIALS)
            workers.run_phase(self._load_best)

    def _try_hubs(self, run: AnnealingRun, routes: Sequence[Route], until: float) -> None:
        budget, runs = self._budget, self._workers.runs
        hubs = self._hubs[runs.index(run) :: len(runs)]
        for hub, end in zip(hubs, np.linspace(budget.fraction(run.iterations), until, len(hubs) + 1)[1:], strict=True):
            if not budget.is_past(end, run.iterations):
                self._try_hub(run, hub, routes, end)

    def _try_hub(self, run: AnnealingRun, hub: int, routes: Sequence[Route], until: float) -> None:
        """New line hauls must call at the hub throughout. The first ones are so poor that any other would win."""
        rate = float(run.state["haul_rate"])
        run.route_through(hub, routes, self._budget.is_cancelled)
        run.state["haul_rate"], run.state["hub"] = MOST_HAUL_RATE, hub
        run.anneal(self._budget, until, MILD * self._unit, COLD * self._unit)
        run.state["haul_rate"], run.state["hub"] = rate, NONE

    def _restart(self, run: AnnealingRun, kind: int) -> None:
        run.restart(kind, lambda: self._budget.is_past(1, run.iterations))

    def _affordable(self, temperature: float, iterations: float) -> float:
        temperature *= 1 if self._problem.data.plain else FURTHER_RULES_HEAT
        return max(2 * COLD, temperature * min(1, iterations / self._requests / FULL_HEAT_ITERATIONS) ** 0.5)

    def _anneal_apart(self, annealings: float, iterations: float) -> None:
        """Each thread anneals the whole solution, several times if it can. Between phases, one recombines."""
        workers, phases = self._workers, max(1, min(MOST_PHASES, int(annealings)))
        if len(workers.runs) == 1:
            phases = max(phases, self._kinds)
        repeats = max(1, min(MOST_REPEATS, int(annealings / phases)))
        for number, until in enumerate(np.linspace(workers.fraction, ANNEALING_END, phases + 1)[1:]):
            if not workers.is_past(until):
                workers.run_phase(self._anneal_whole, until, repeats, number, iterations)

    def _anneal_whole(self, run: AnnealingRun, until: float, repeats: int, phase: int, iterations: float) -> None:
        budget, unit, temperature, recombining = self._budget, self._unit, HOT, phase > 0
        # The trial is too short to rule out a kind of solution. So the kind that lost gets a full annealing all the
        # same: from the other threads in the first phase, or from the only one in the second.
        alone = len(self._workers.runs) == 1
        if self._kinds and (phase == 1 if alone else phase == 0 and run is not self._leader):
            self._turn_to_other_kind(run)
        elif recombining and run is self._leader:
            now = budget.fraction(run.iterations)
            self._recombine(now + (until - now) * RECOMBINING_SHARE)
            temperature = REHEATED
        elif self._kinds and recombining and run.present_worth()[2] > LOST_CAUSE * self._workers.settled.rank.cost:
            self._load_best(run)
        for end in np.linspace(budget.fraction(run.iterations), until, repeats + 1)[1:]:
            run.press(end < PRESSING_END or not recombining)
            if self._kinds and phase > alone and temperature == HOT and run.random.random() < RESTART_RATE:
                self._restart(run, int(run.random.integers(self._kinds + 1)))
            elif len(self._hubs) and phase and temperature == HOT and run.random.random() < RESTART_RATE:
                now = budget.fraction(run.iterations)
                self._try_hub(run, run.random.choice(self._hubs), run.present(), now + (end - now) * HUB_RESTART)
            # No one temperature suits every day, least of all where fixed costs are large.
            hot = self._affordable(temperature, iterations) * 2 ** run.random.uniform(-1, 1)
            run.anneal(budget, end, hot * unit, COLD * unit, COLLECTING * unit)
            temperature = HOT

    def _turn_to_other_kind(self, run: AnnealingRun) -> None:
        leading = self._kind_of(self._workers.settled.routes)
        if self._kind_of(run.present()) == leading:
            self._restart(run, leading % self._kinds + 1)

    def _kind_of(self, routes: Sequence[Route]) -> int:
        docks, direct, visits = self._problem.data.activities["dock"], 0, 0
        for route in routes:
            count = len(self._problem.visits_of(route))
            visits += count
            direct += count * bool((docks[route["number"][route["kind"] == STOP_ENTRY]] == NONE).all())
        return GOING_DIRECT if 2 * direct > visits else THROUGH_DOCKS

    def _anneal_together(self, iterations: float) -> None:
        """One long annealing of a large day that cannot be cut up. After each phase, all go on from the best thread."""
        workers = self._workers
        phases = max(2, min(MOST_SHARED_PHASES, int(iterations / self._requests / 10)))
        temperatures = np.geomspace(self._affordable(HOT, iterations), REGIONS_COLD, phases + 1) * self._unit
        routes: list[Route] = []
        ahead = self._leader
        for number, until in enumerate(np.linspace(workers.fraction, REGIONS_END, phases + 1)[1:]):
            if not workers.is_past(until):
                workers.run_phase(
                    self._anneal_from, ahead, routes, until, temperatures[number], temperatures[number + 1]
                )
                ahead = min(workers.runs, key=AnnealingRun.present_worth)
                routes = ahead.present()

    def _anneal_from(
        self, run: AnnealingRun, ahead: AnnealingRun, routes: Sequence[Route], until: float, hot: float, cold: float
    ) -> None:
        if until >= PRESSING_END:
            run.press(False)
        if routes and run is not ahead:
            run.load(routes)
            if run.totals["broken"]:
                run.mend()
        run.anneal(self._budget, until, hot, cold)

    def _anneal_regions(self, count: int, iterations: float) -> None:
        """One long annealing, in which the solution is cut up anew for each phase."""
        problem, workers = self._problem, self._workers
        phases = max(4, min(MOST_REGION_PHASES, int(iterations / self._requests / 10)))
        # Long routes with windows change their course only in large steps, which need a higher temperature.
        length = self._requests / len(workers.settled.routes) if problem.data.timed and problem.data.plain else 0
        hot = REGIONS_HOT * min(3, max(1, length / SHORT_ROUTE))
        temperatures = np.geomspace(self._affordable(hot, iterations * count), REGIONS_COLD, phases + 1) * self._unit
        # Where there are more threads than regions, several work on each, and the best one counts.
        teams = [workers.runs[region::count] for region in range(count)]
        routes, workers.plans_whole = workers.settled.routes, False
        for number, until in enumerate(np.linspace(workers.fraction, REGIONS_END, phases + 1)[1:]):
            if workers.is_past(until):
                continue
            regions = cut_into_regions(problem, routes, count, self._random)
            workers.run_phase(self._anneal_region, regions, until, temperatures[number], temperatures[number + 1])
            routes = [route for team in teams for route in min(team, key=AnnealingRun.present_worth).present()]
            parts = [best_of(run.best for run in team) for team in teams]
            if all(part.rank < NO_PLAN for part in parts):
                workers.settled = best_of([workers.settled, _joined(parts)])
        for run in workers.runs:
            run.best = NOTHING
        workers.plans_whole = True

    def _anneal_region(
        self, run: AnnealingRun, regions: Sequence[Region], until: float, hot: float, cold: float
    ) -> None:
        if until >= PRESSING_END:
            run.press(False)
        run.load(*regions[self._workers.runs.index(run) % len(regions)])
        if run.totals["broken"]:
            run.mend()
        run.note_best()
        run.anneal(self._budget, until, hot, cold)

    def _descend_last(self, run: AnnealingRun) -> None:
        run.press(False)
        if run is self._leader:
            self._recombine(RECOMBINING_END)
        else:
            self._load_best(run)
        temperature = MILD if len(self._workers.pool.entries) else REGIONS_COLD
        run.anneal(self._budget, 1, temperature * self._unit, REGIONS_COLD / 2 * self._unit)

    def _recombine(self, until: float) -> None:
        """Leaves the leading run on the best solution: a recombined one, or else the best so far."""
        self._load_best(self._leader)
        if self._leader.best.rank < NO_PLAN and not self._problem.keeping and len(self._workers.pool.entries):
            deadline = self._budget.deadline(until, HIGHS_MARGIN_SECONDS)
            recombine(self._leader, self._workers.pool, deadline, self._budget.is_cancelled)


def _candidate_hubs(problem: Problem) -> Table:
    """The terminals that lie nearest to all the others, where freight may ride more than one line haul."""
    data = problem.data
    if not (data.cross_dock and data.hauls and data.ride_slots > 1 and len(data.docks) > 2) or problem.keeping:
        return np.zeros(0, int)
    points = data.roads.points[data.docks["site"]]
    remoteness = np.linalg.norm(points - points.mean(0), axis=1)
    return np.argsort(remoteness, kind="stable")[:MOST_HUBS]


def _joined(parts: Sequence[Found]) -> Found:
    ranks = [part.rank for part in parts]
    urgency, unserved = sum(rank.unserved_must_go for rank in ranks), sum(rank.unserved for rank in ranks)
    return Found(
        Rank(urgency, unserved, sum(rank.cost for rank in ranks)), np.concatenate([part.listing for part in parts])
    )
