"""A proof on threads of its own, kept in step with the plans that a search finds beside it."""

import math
import threading
import warnings
from collections.abc import Sequence
from threading import Event
from typing import TYPE_CHECKING, NamedTuple

from solver.exact.problem.residual import ResidualProblem
from solver.exact.shared_bounds import PRECISION, SharedBounds
from solver.model.fingerprint import fingerprint
from solver.model.limits import MAX_SCENARIOS, PROOF_TOLERANCE
from solver.model.plan import Plan, Tour
from solver.model.scenario import Scenario

if TYPE_CHECKING:
    from solver.exact.proof import Proof


class _Earlier(NamedTuple):
    unserved: frozenset[str]
    bound: float  # without the locked tours
    proof: "Proof | None"  # only the last is kept, as it may hold hundreds of megabytes


# What this process has proved, by the fingerprint of the plan that got the bound. A file's own bound is never built on.
_earlier: dict[str, _Earlier] = {}
_earlier_lock = threading.Lock()


class Prover:
    def __init__(
        self, scenario: Scenario, locked: Sequence[Tour], deadline: float, cpu_seconds: float, dives: bool
    ) -> None:
        """If it `dives`, it looks for plans among columns, and proves nothing."""
        self._scenario, self._locked, self._deadline, self._dives = scenario, locked, deadline, dives
        self._cpu_seconds, self._called_off = cpu_seconds, Event()
        self._thread: threading.Thread | None = None
        self._unserved: frozenset[str] | None = None
        self._failure: Exception | None = None
        self._proof: Proof | None = None
        self.shared: SharedBounds | None = None
        self.earlier = None if dives else _recall(scenario)

    @property
    def busy(self) -> bool:
        return self._thread is not None and self._thread.is_alive()

    def consider(self, plan: Plan) -> None:
        """Must be told the best plan. A proof is about the orders that it serves, and begins again if they change."""
        unserved = frozenset(entry.order for entry in plan.unserved)
        assert plan.cost is not None
        if self.shared and unserved == self._unserved:
            self.shared.lower_cost(plan.cost)
            return
        self._called_off.set()
        if self.shared:
            self._cpu_seconds *= max(0.5, 1 - self.shared.fraction)
        earlier = self.earlier if self.earlier and self.earlier.unserved == unserved else None
        self._called_off, self._unserved, self.earlier = Event(), unserved, None
        if proof := earlier and earlier.proof:
            shared = proof.shared
            shared.lower_cost(plan.cost)
        else:
            shared = SharedBounds(ResidualProblem(self._scenario, self._locked, unserved), plan.cost, 0, bool)
            shared.bound = earlier.bound if earlier else 0
            # Large fixed costs must not hide a gap in the others. HiGHS gives one more digit, and no more.
            share = self._variable_cost(plan) / (plan.cost or 1)
            shared.precision = PRECISION * min(1, max(0.1, 5 * share))
        shared.allow(self._deadline, self._called_off.is_set, self._cpu_seconds)
        self.shared = shared
        self._thread = threading.Thread(target=self._run, args=(shared, proof, self._thread), name="proof")
        self._thread.start()

    def bound_for(self, plan: Plan) -> float | None:
        shared = self.shared
        if shared is None or self._unserved != {entry.order for entry in plan.unserved}:
            return None
        return min(shared.lower_bound, plan.cost or 0) if shared.bound > 0 or shared.proved else None

    def has_proved(self, plan: Plan) -> bool:
        """Whether the gap is too small to matter, even beside the costs that are not fixed."""
        bound = self.bound_for(plan)
        return bound is not None and (plan.cost or 0) - bound <= PROOF_TOLERANCE * self._variable_cost(plan) + 1e-9

    def wait(self, seconds: float) -> None:
        if self._thread:
            self._thread.join(seconds)

    def call_off(self) -> None:
        self._called_off.set()

    def finish(self) -> None:
        """Returns once all its threads have ended."""
        self.call_off()
        if self._thread:
            self._thread.join()
        if self._failure:
            # The plan is sound without a bound, and worth more to the planner than an error.
            warnings.warn(
                f"The proof failed, and its bound was dropped: {self._failure!r}", RuntimeWarning, stacklevel=2
            )

    def keep(self, proved_for: str) -> None:
        """After `finish`: a later solve that starts from the plan with this fingerprint goes on from here."""
        if self.shared is None or self._unserved is None:
            return
        with _earlier_lock:
            others = [(key, each._replace(proof=None)) for key, each in _earlier.items()][1 - MAX_SCENARIOS :]
            _earlier.clear()
            _earlier.update(others)
            _earlier[proved_for] = _Earlier(
                self._unserved, self.shared.bound, None if self.shared.proved else self._proof
            )

    def _variable_cost(self, plan: Plan) -> float:
        """All of its cost where nothing but fixed costs is paid."""
        vehicles, cost = {vehicle.id: vehicle for vehicle in self._scenario.vehicle_types}, plan.cost or 0
        used = [(vehicles[tour.vehicle_type], tour.trailer) for tour in plan.tours]
        fixed = math.fsum(
            each.fixed_cost + (each.trailer.fixed_cost if pulls and each.trailer else 0) for each, pulls in used
        )
        return cost - fixed if cost - fixed > 1e-15 * cost else cost

    def _run(self, shared: SharedBounds, proof: "Proof | None", before: threading.Thread | None) -> None:
        if before:
            before.join()
        self._proof = None
        try:
            # These load SciPy, for which the first plan need not wait.
            from solver.exact.diving import plan_by_columns
            from solver.exact.proof import Proof

            if self._dives:
                plan_by_columns(shared)
            else:
                self._proof = proof or Proof(shared)
                self._proof.run()
        except Exception as error:
            shared.bound, self._proof, self._failure = 0.0, None, error


def forget_proofs() -> None:
    with _earlier_lock:
        _earlier.clear()


def _recall(scenario: Scenario) -> _Earlier | None:
    claimed = scenario.plan.fingerprint if scenario.plan else None
    if claimed is None or claimed not in _earlier or claimed != fingerprint(scenario):
        return None
    with _earlier_lock:
        if found := _earlier.get(claimed):
            _earlier[claimed] = found._replace(proof=None)  # one solve at a time may work on it
    return found
