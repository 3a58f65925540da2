"""One solver on one day, with its plan judged by the checker."""

import sys
import time
from importlib import import_module

import msgspec

from solver import Plan, Progress, Scenario, check, solve
from solver.exact.diving import plan_by_columns
from solver.exact.lagrangian.floor import floor_bound
from solver.exact.problem.residual import ResidualProblem
from solver.exact.shared_bounds import SharedBounds
from solver.schedule import retime

COLUMNS_ALONE = "columns-alone"
FAR_ABOVE = 20  # times the weakest bound: a cost that any plan beats
_PEERS = "benchmarks.peers.pyvrp_peer", "benchmarks.peers.vroom_peer"


class Run(msgspec.Struct, frozen=True):
    cost: float
    unserved: int
    faults: tuple[str, ...]
    seconds: float | None = None
    first_plan_seconds: float | None = None
    iterations_a_second: float | None = None  # on each thread
    peak_megabytes: float | None = None  # of the whole process so far
    lower_bound: float | None = None
    proved: bool = False
    left_out: int = 0  # at their price, which `cost` includes
    solver: str = "Haulplan"

    @property
    def above_bound(self) -> float | None:
        """Percent."""
        return 100 * (self.cost / self.lower_bound - 1) if self.lower_bound else None

    @property
    def is_whole(self) -> bool:
        """Only such a plan's cost can be compared with another's."""
        return not (self.faults or self.unserved)

    @property
    def rank(self) -> tuple[bool, int, float]:
        return bool(self.faults), self.unserved, self.cost


def judged(scenario: Scenario, plan: Plan, lower_bound: float | None) -> Run:
    report = check(scenario, plan)
    faults = [violation.message for violation in report.violations]
    if plan.cost is not None and abs(plan.cost - report.cost) > 1e-9 * report.cost:
        faults.append(f"The plan claims to cost {plan.cost}; it costs {report.cost}.")
    if lower_bound is not None and not report.unserved and report.cost < lower_bound:
        faults.append(f"The cost is below the published lower bound, which is at least {lower_bound:.2f}.")
    return Run(report.cost, len(report.unserved), tuple(faults), left_out=len(report.left_out))


def run_haulplan(
    scenario: Scenario, seconds: float, seed: int, threads: int, lower_bound: float | None, method: str = "auto"
) -> Run:
    if method == COLUMNS_ALONE:
        return run_columns_alone(scenario, seconds, lower_bound)
    started, first_plan, iterations = time.monotonic(), None, 0

    def note(progress: Progress) -> None:
        nonlocal first_plan, iterations
        iterations = progress.iterations
        if first_plan is None and progress.plan is not None:
            first_plan = time.monotonic() - started

    plan = solve(scenario, seconds=seconds, seed=seed, threads=threads, method=method, fresh=True, on_progress=note)
    taken = time.monotonic() - started
    return msgspec.structs.replace(
        judged(scenario, plan, lower_bound),
        seconds=taken,
        first_plan_seconds=first_plan,
        iterations_a_second=iterations / threads / taken,
        peak_megabytes=_peak_megabytes(),
        lower_bound=plan.lower_bound,
        proved=plan.status == "optimal",
    )


def run_columns_alone(scenario: Scenario, seconds: float, lower_bound: float | None) -> Run:
    """The column heuristic on one thread, with no search beside it and no plan to start from."""
    started, problem = time.monotonic(), ResidualProblem(scenario, (), ())
    shared = SharedBounds(problem, FAR_ABOVE * floor_bound(problem, lambda: None) or 1e6, started + seconds, bool)
    plan_by_columns(shared)
    run = judged(scenario, retime(scenario, Plan(tuple(shared.tours or ()))), lower_bound)
    return msgspec.structs.replace(run, seconds=time.monotonic() - started, peak_megabytes=_peak_megabytes())


def run_peer(scenario: Scenario, seconds: float, seed: int, cores: int, lower_bound: float | None) -> Run | None:
    """The best plan of the first peer that can plan such a day; None where none can."""
    for module in _PEERS:
        peer = import_module(module)  # only now, since they are optional
        if peer.can_plan(scenario):
            started = time.monotonic()
            plans = peer.plans(scenario, seconds, seed, cores)
            taken = time.monotonic() - started
            best = min((judged(scenario, plan, lower_bound) for plan in plans), key=lambda run: run.rank)
            return msgspec.structs.replace(best, solver=peer.NAME, seconds=taken)
    return None


def _peak_megabytes() -> float | None:
    if sys.platform == "win32":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
