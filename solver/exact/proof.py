"""The course of a proof. It can be stopped at any moment, and then goes on from there when it is run again."""

import math
from collections.abc import Callable
from contextlib import suppress

from solver.exact.formulation.base import Formulation
from solver.exact.lagrangian.ascent import LABELLED, ROOT, SPLIT, Ascent
from solver.exact.lagrangian.floor import floor_bound
from solver.exact.networks import FORMULATIONS
from solver.exact.problem.coverage import Unsupported
from solver.exact.problem.residual import TooLarge
from solver.exact.shared_bounds import SharedBounds, Stopped
from solver.exact.tree.search import Tree

FEW_ITEMS, MANY_ITEMS = 15, 130  # with so few, the tree has its first bound at once; with more, it is slow to get one
MOST_TREE_ITEMS = 600
# Where a tighter formulation follows, the first gets this share of the time, and on a small day at most these seconds.
FIRST_SHARE, FIRST_SECONDS = 0.4, 2.0
ONLY_HAULS = 0.85  # of the bound. A network of hubs with so little else gives most of its time to their design
CLOSABLE_GAP = 0.06  # of the cost. While the gap is wider, the ascent gains more than the tree
WIDE_BY = 0.7  # of the time. It does so until then, where a tighter formulation waits and time is not short
TIGHT_BY = 0.6  # of the time. A tight formulation that is no better by then gives way to the first


def formulations_of(shared: SharedBounds, binding: bool = True) -> list[Formulation]:
    """The quickest first. Unless they are `binding`, they may leave valid tours out, and so prove nothing."""
    makers = FORMULATIONS[shared.problem.scenario.network](shared.problem, binding)
    return [formulation for make in makers if (formulation := _made(make))]


def prove(shared: SharedBounds) -> None:
    Proof(shared).run()


class _Stage:
    """The work on one formulation."""

    def __init__(self, formulation: Formulation, shared: SharedBounds) -> None:
        self.has_tree = formulation.nearest is None and formulation.items <= MOST_TREE_ITEMS
        self.is_rising = False  # whether its ascent was last stopped before it was done
        self.items, self.tree = formulation.items, Tree(formulation, shared)
        # Where columns are true to their tours, the tree is the quicker way even from afar.
        self.closable_gap = 1 if formulation.faithful else CLOSABLE_GAP
        self.ascent = (
            Ascent(formulation, shared) if formulation.items > FEW_ITEMS and Ascent.suits(formulation) else None
        )

    def ascend(self, reach: int, earlier: "_Stage | None" = None, gap: float = 0) -> None:
        if self.ascent:
            self.is_rising = True
            self.ascent.run(reach, earlier.ascent.item_values if earlier and earlier.ascent else None, gap)
            self.is_rising = False


class Proof:
    def __init__(self, shared: SharedBounds) -> None:
        self.shared = shared
        self._makers: list[Callable[[], Formulation]] | None = None
        self._stages: list[_Stage] = []

    def run(self) -> None:
        """Raises the shared bound, and lowers its cost, until they meet, time is up, or nothing more can be done."""
        shared = self.shared
        with suppress(Stopped, TooLarge):
            shared.check_cancel()
            if self._makers is None:
                shared.raise_bound(floor_bound(shared.problem, shared.check_cancel))
                self._makers = list(FORMULATIONS[shared.problem.scenario.network](shared.problem, True))
            if first := self._stage(0):
                self._work_on(first)

    def _work_on(self, first: _Stage) -> None:
        shared = self.shared
        first.ascend(ROOT)
        if first.ascent and first.ascent.haul_share >= ONLY_HAULS:
            first.ascent.design(0.9 * (1 - shared.fraction))
        if first.items > MANY_ITEMS or not first.has_tree:
            first.ascend(SPLIT if self._is_hurried else LABELLED)
            if self._is_hurried or not first.has_tree:
                return  # the rest gains little for its time, which is then the search's
        else:
            self._begin_small_day(first)
        if tight := self._stage(1):
            self._try_tight(first, tight)
        first.ascend(LABELLED, gap=first.closable_gap)
        first.tree.grow()
        first.ascend(LABELLED)
        if tight:
            tight.tree.grow()

    @property
    def _is_hurried(self) -> bool:
        """Whether it has only a share of the time, beside the search."""
        return self.shared.cpu_seconds < math.inf

    def _try_tight(self, first: _Stage, tight: _Stage) -> None:
        """It keeps the time if it shows promise soon, or if the first has no more use for it."""
        shared, before = self.shared, self.shared.bound
        if not first.is_rising:
            tight.ascend(ROOT, first, first.closable_gap)
        if shared.bound <= before:
            with shared.until(max(TIGHT_BY if tight.ascent else FIRST_SHARE, (1 + 2 * shared.fraction) / 3)):
                tight.ascend(SPLIT if self._is_hurried else ROOT, first)
                tight.tree.grow()
        if tight.tree.converged or shared.bound > before:
            tight.ascend(LABELLED if self._is_hurried else ROOT)
            tight.tree.grow()
        first.ascend(LABELLED)
        tight.ascend(LABELLED, gap=first.closable_gap)

    def _begin_small_day(self, first: _Stage) -> None:
        shared = self.shared
        if self._makers or len(self._stages) > 1:
            with shared.until(shared.fraction + min(FIRST_SHARE, FIRST_SECONDS / shared.seconds)):
                first.ascend(LABELLED)
                # A tight depot formulation has an ascent of its own, which is then the quicker way to a good bound.
                if not first.ascent or shared.problem.scenario.network != "depot":
                    first.tree.grow()
            with shared.until(1 if self._is_hurried else WIDE_BY):
                first.ascend(LABELLED, gap=first.closable_gap)
        elif self._is_hurried:
            first.ascend(LABELLED, gap=first.closable_gap)
            with shared.until(shared.fraction + FIRST_SHARE):
                first.tree.grow()
            if not first.tree.converged:
                first.ascend(LABELLED)

    def _stage(self, number: int) -> _Stage | None:
        while len(self._stages) <= number and self._makers:
            if formulation := _made(self._makers[0]):
                self._stages.append(_Stage(formulation, self.shared))
            del self._makers[0]
        return self._stages[number] if number < len(self._stages) else None


def _made(make: Callable[[], Formulation]) -> Formulation | None:
    with suppress(TooLarge, Unsupported):
        return make()
    return None
