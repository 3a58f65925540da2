"""One search from a scenario to checked plans: the best so far while it runs, and the last."""

import dataclasses
import time
from collections import Counter
from collections.abc import Callable, Sequence

from solver.budget import Budget
from solver.model.plan import Plan, Tour
from solver.progress import Progress
from solver.ranking import NO_PLAN, Rank
from solver.search.driver.annealing import AnnealingRun, Found, best_of
from solver.search.driver.phases import search
from solver.search.driver.workers import WorkerPool
from solver.search.problem.encoding import Route
from solver.search.problem.problem import Problem
from solver.search.problem.residual import Residual
from solver.tour_places import Placed
from solver.warm_start import WarmStart

SHORTEST_PAUSE = 0.25  # seconds between two plans shown
# Checking a plan holds the GIL, and so slows the search. It may take this share of the time.
CHECKING_SHARE = 0.03
JOINING_ITERATIONS, JOINING_REQUESTS = 300, 1000  # that undo needless splits; fewer on a larger day
FINISHING_SECONDS = 1e-4  # for each visit


def search_plan(
    warm_start: WarmStart,
    budget: Budget,
    seed: int,
    threads: int,
    on_progress: Callable[[Progress], None] | None,
    tip: Callable[[], Sequence[Tour] | None] = lambda: None,
) -> Plan:
    """`tip` gives the best tours found elsewhere, from which the next phase goes on if they beat the search's own."""
    problem, start = starting_point(warm_start)
    reader = AnnealingRun(problem, seed=0)
    # Timing and checking the last plan must fit into the limit too.
    finishing = problem.data.visits * (FINISHING_SECONDS if problem.data.transfers else FINISHING_SECONDS / 3)
    budget = dataclasses.replace(budget, seconds=max(budget.seconds / 2, budget.seconds - finishing))
    shown: Plan | None = None
    shown_rank: Rank | None = None
    next_showing, last_tip = 0.0, tip()

    def plan_of(found: Found) -> Plan | None:
        nonlocal shown, shown_rank, next_showing
        if found.rank != shown_rank:
            began = time.thread_time()
            shown, shown_rank = warm_start.plan_of(tours_of(reader, found)), found.rank
            next_showing = time.monotonic() + max(SHORTEST_PAUSE, (time.thread_time() - began) / CHECKING_SHARE)
        return shown

    def watch(workers: WorkerPool) -> None:
        nonlocal last_tip
        if (tours := tip()) is not last_tip and tours:
            last_tip = tours
            reader.load(problem.encode(tours))
            reader.mend()
            workers.settled = best_of([workers.settled, reader.best])
        if on_progress:
            plan = plan_of(workers.best) if time.monotonic() >= next_showing else shown
            seconds = time.monotonic() - budget.started
            on_progress(Progress("searching", seconds, workers.fraction, workers.iterations, plan))

    workers = search(problem, start, budget, seed, threads, watch)
    plan = plan_of(workers.best)
    watch(workers)
    return plan or warm_start.last_resort(tours_of(reader, workers.best), budget.is_cancelled())


def starting_point(warm_start: WarmStart) -> tuple[Problem, list[Route]]:
    """The problem, and what still holds of the file's plan. A broken tour loses orders; one beyond the fleet goes."""
    excused: Counter[int] = Counter()
    while True:
        tours = warm_start.tours_to_search(excused)
        problem = Problem(Residual(warm_start.scenario, tours, excused), warm_start.keep)
        planned = problem.encode(warm_start.free_tours)
        if not planned:
            return problem, []
        run = AnnealingRun(problem, seed=0)
        run.load(planned)
        run.mend()
        records = run.route_records()
        faulty = records["config"][records["broken"] | (records["excess"] > 0)]
        # What cannot be mended is a tour that is locked or under way. It is planned around as it stands.
        places = {tour.place for config in faulty if (tour := problem.committed_tour(config))}
        if not places:
            break
        excused.update(places)
    routes = run.present()
    if warm_start.keep:
        problem.pin(routes, run.served(), planned, float(records["cost"].sum()))
    return problem, routes


def tours_of(run: AnnealingRun, found: Found) -> list[Placed]:
    """The solution's tours with their times. It leaves the run on that solution."""
    if found.rank == NO_PLAN:
        return []
    data, problem, routes = run.data, run.problem, found.routes
    if data.plain:
        return problem.decode(routes)
    run.load(routes)
    if data.two_echelon and not problem.keeping and run.totals["rides"] > run.state["mine"] - run.state["unserved"]:
        run.join_splits(JOINING_ITERATIONS * JOINING_REQUESTS // max(JOINING_REQUESTS, len(data.requests)))
    if not problem.keeping:
        return problem.decode(run.timetabled())
    # Tours that only the search has timed anew stay as the file has them.
    unchanged = [problem.unchanged_tour(route) for route in run.present()]
    run.route_records()["held"] = [tour is not None for tour in unchanged]
    return problem.decode(run.timetabled(), unchanged)
