"""The work on one node of the tree: generate columns, rule tours out, cut, and at last split."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from solver.exact.formulation.base import Formulation, Solution
from solver.exact.formulation.columns import Columns
from solver.exact.formulation.rows import Rows
from solver.exact.master.cuts import plain_cuts, subset_row_cuts
from solver.exact.master.generation import Generation, patient
from solver.exact.master.integer import realise, solve_whole
from solver.exact.master.linear import Basis, Master
from solver.exact.pricing import neighbourhoods
from solver.exact.pricing.enumeration import EnumeratedPricer
from solver.exact.pricing.passes import PassHistory, TooManyLabels
from solver.exact.pricing.pricer import RELAXED, GraphPricer, Subproblem
from solver.exact.shared_bounds import SharedBounds, Stopped
from solver.exact.tree.branching import choose_split, is_whole, split_whole

FIXING_STEP, ENUMERATION_STEP = 0.85, 0.7  # by which the gap must shrink before the next try
ENUMERATION_LABELS = 400_000
WHOLE_COLUMNS = 2500  # so few go to HiGHS as an integer problem
MOST_WHOLE_COLUMNS = 8000  # where nothing else helps. With more, HiGHS takes over a second to notice a cancel
WHOLE_SECONDS = 3.0
CUTS_A_ROUND, MOST_SUBSET_ROWS = 50, 300
STALLED = 0.025  # of the gap, closed by one round of cuts
MOST_STALLS = 3


@dataclass(eq=False)
class Node:
    bound: float  # on the plans in it that beat the best one
    rows: Rows
    columns: Columns
    pricer: GraphPricer | EnumeratedPricer
    penalty: float
    basis: Basis | None = None
    depth: int = 0
    fixed_at: float = math.inf  # the gap at which arcs were last ruled out
    enumerated_at: float = math.inf  # and at which enumeration last failed
    whole_at: float = WHOLE_COLUMNS  # columns
    converged: bool = False  # whether its relaxation, or its parent's, has been solved to the end
    cutting: bool = True  # whether the labelling can bear more subset-row cuts


def fresh_subproblems(formulation: Formulation) -> list[Subproblem]:
    return [Subproblem(family, family.graph, PassHistory()) for family in formulation.families]


def root_node(formulation: Formulation, shared: SharedBounds) -> Node:
    pricer = GraphPricer(formulation, fresh_subproblems(formulation), neighbourhoods.first_neighbours(formulation))
    # Cheap artificial variables keep the first dual values near what an item can be worth.
    penalty = 2 * shared.cost / max(1, formulation.items)
    return Node(0.0, Rows(formulation.index, formulation.rules), Columns.joined(formulation.index, []), pricer, penalty)


class NodeWork:
    def __init__(self, formulation: Formulation, shared: SharedBounds, node: Node, report: Callable[[], None]) -> None:
        self._formulation, self._shared, self._node, self._report = formulation, shared, node, report
        self._master = Master(formulation, shared, node.rows, node.columns, node.penalty, node.basis)

    def run(self) -> list[Node]:
        """Raises the node's bound. Returns the nodes that take its place: none if it is closed, or cannot be split.

        If it is stopped, the node itself is returned, with the cuts and columns found.
        """
        try:
            return self._solve()
        except Stopped:
            master = self._master
            return [replace(self._node, rows=master.rows, columns=master.columns, penalty=master.penalty, basis=None)]

    def _solve(self) -> list[Node]:
        node, formulation, stalls, before = self._node, self._formulation, 0, -math.inf
        while True:
            generation = Generation(formulation, self._shared, self._master, node.pricer, self._raise)
            try:
                if not generation.run():
                    return []
            except TooManyLabels:
                if self._ease():
                    continue
                generation.bound_by_scaling(RELAXED)
                return []
            self._shared.converged = node.converged = True
            node.cutting &= not generation.is_slow
            solution = self._master.solution()
            cuts = plain_cuts(formulation, solution)
            whole = not cuts and is_whole(formulation, solution)
            if whole:
                realise(formulation, self._shared, solution)
            if self._gap <= 0 or (whole and self._is_exhausted()):
                return []
            stalls += node.bound - before < STALLED * self._gap
            before = node.bound
            if self._fix_by_reduced_cost(generation.bound, whole):
                stalls, before = 0, -math.inf
                continue
            if isinstance(node.pricer, EnumeratedPricer) and (whole or stalls or not cuts) and self._finish(whole):
                return []
            self._master.drop_idle_cuts()
            spent = stalls >= (MOST_STALLS if node.depth == 0 else 1)
            if cuts and (not spent or is_whole(formulation, solution)):
                self._master.cut(cuts)
                if stalls and self._tighten(solution):
                    continue
                stalls = min(stalls, 1) if node.depth == 0 and not self._master.rows.subset_rows.size else stalls
            elif spent or not self._tighten(solution):
                return self._split(solution)

    @property
    def _gap(self) -> float:
        return self._shared.cutoff(self._formulation.cost_step) - self._node.bound

    def _is_exhausted(self) -> bool:
        """Whether a whole solution that gave no plan of its cost is as far as this formulation can get."""
        formulation = self._formulation
        verifies = formulation.faithful and any(family.loose for family in formulation.families)
        may_rise = formulation.models_all or (verifies and isinstance(self._node.pricer, GraphPricer))
        return not (may_rise and formulation.gives_plans)

    def _raise(self, bound: float) -> bool:
        """True while the node may hold a better plan."""
        self._node.bound = max(self._node.bound, bound)
        self._report()
        return self._gap > 0

    def _ease(self) -> bool:
        """Takes back the newer half of the cuts that have made the labelling too hard."""
        rows = self._master.rows
        self._node.cutting = False
        self._master.drop_cuts(np.isin(np.arange(len(rows)), rows.subset_rows[len(rows.subset_rows) // 2 :]))
        return len(rows.subset_rows) > 0

    def _fix_by_reduced_cost(self, bound: float, urgent: bool) -> bool:
        """Rules out what the present dual values, which give that bound, allow. True if the rest is now listed."""
        node, master, shared = self._node, self._master, self._shared
        gap = shared.cutoff(self._formulation.cost_step) - bound
        if isinstance(node.pricer, EnumeratedPricer):
            node.pricer = node.pricer.fixed_by_reduced_cost(master.rows, master.duals, gap)
            return False
        if gap > FIXING_STEP * node.fixed_at and not urgent:
            return False
        labels = ENUMERATION_LABELS if urgent or gap < ENUMERATION_STEP * node.enumerated_at else 0
        node.pricer, listed = node.pricer.fixed_by_reduced_cost(master.rows, master.duals, gap, labels, patient(shared))
        node.fixed_at, node.enumerated_at = gap, gap if labels else node.enumerated_at
        if listed is None:
            return False
        node.pricer = EnumeratedPricer.of(self._formulation, listed)
        first = np.argsort(master.rows.reduced_costs(listed, master.duals))[:1000]
        # No listed tour needs labelling, so cuts may as well remember everything.
        rows = Rows(listed.index, [replace(row, recalled=None) if row.members else row for row in master.rows.all])
        self._master = Master(
            self._formulation, shared, rows, node.pricer.verified(first, shared.check_cancel), master.penalty, None
        )
        return True

    def _finish(self, urgent: bool) -> bool:
        """Hands a short list to HiGHS. True if that closes the node."""
        node, pricer = self._node, self._node.pricer
        assert isinstance(pricer, EnumeratedPricer)
        if len(pricer.columns) > (MOST_WHOLE_COLUMNS if urgent else node.whole_at):
            return False
        node.whole_at = len(pricer.columns) // 3
        columns = pricer.verified(np.arange(len(pricer.columns)), self._shared.check_cancel)
        seconds = math.inf if urgent else WHOLE_SECONDS
        return not self._raise(solve_whole(self._formulation, self._shared, self._master.rows, columns, seconds))

    def _tighten(self, solution: Solution) -> bool:
        """Makes the relaxation stronger in a way that the labelling pays for. False if there is none."""
        node, master, pricer = self._node, self._master, self._node.pricer
        listed, changed = isinstance(pricer, EnumeratedPricer), False
        if not (listed or node.cutting):
            return False
        if (
            isinstance(pricer, GraphPricer)
            and (larger := neighbourhoods.grown(pricer.neighbours, solution.columns)) is not None
        ):
            node.pricer, changed = replace(pricer, neighbours=larger), True
            master.drop_columns(neighbourhoods.repeating(larger, master.columns))
        room = min(CUTS_A_ROUND, MOST_SUBSET_ROWS - len(master.rows.subset_rows))
        if room > 0 and (cuts := subset_row_cuts(solution, room, limited=not listed)):
            master.cut(cuts)
            return True
        return changed

    def _split(self, solution: Solution) -> list[Node]:
        node, master, formulation = self._node, self._master, self._formulation
        master.solve()
        master.thin_out(1200)
        master.solve()
        rows, columns, basis = master.rows, master.columns, master.basis()
        tries = 2 if isinstance(node.pricer, EnumeratedPricer) else 4
        cutoff = self._shared.cutoff(formulation.cost_step)
        split = choose_split(formulation, master, solution, cutoff, tries * (2 if node.depth < 3 else 1))
        if not split and isinstance(node.pricer, EnumeratedPricer) and len(node.pricer.columns) <= MOST_WHOLE_COLUMNS:
            self._finish(urgent=True)
        elif not split:
            split = split_whole(rows, solution)
        shared = replace(node, columns=columns, penalty=master.penalty, basis=basis, depth=node.depth + 1)
        return [replace(shared, rows=Rows(rows.index, [*rows.all, row])) for row in split]
