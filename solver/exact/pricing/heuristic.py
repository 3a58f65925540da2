"""Pricing that proves nothing, for columns that can be part of a plan: they repeat no item."""

from collections.abc import Callable, Sequence

import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.columns import Columns
from solver.exact.formulation.rows import Rows
from solver.exact.pricing.local_search import LocalSearch
from solver.exact.pricing.neighbourhoods import first_neighbours
from solver.exact.pricing.pricer import QUICK, THOROUGH, GraphPricer
from solver.exact.pricing.prices import Subproblem
from solver.kernels.bundle import Table

SEEDS, SEARCH_STEPS = 50, 16  # columns of each kind that the local search starts from; and its steps from each
FEW_ITEMS = 30  # so few are priced with more care


class HeuristicPricer:
    def __init__(self, formulation: Formulation, random: np.random.Generator, check_cancel: Callable[[], None]) -> None:
        self._formulation, self._random, self._check_cancel = formulation, random, check_cancel
        self._search, self._near = LocalSearch(formulation), first_neighbours(formulation)

    def price(
        self,
        rows: Rows,
        duals: Table,
        subproblems: Sequence[Subproblem],
        done: Table,
        seeds: Sequence[Columns],
        labels: bool,
    ) -> Columns:
        """Without the items that are `done`. It searches from the seeds, and if it `labels`, from ng-routes."""
        formulation, check_cancel, covers = self._formulation, self._check_cancel, self._search.covers
        starts, found = list(seeds), []
        if labels:
            pricer = GraphPricer(
                formulation, [each for each in subproblems if covers(each.family)], self._near, spread=True
            )
            starts.append(pricer.price(rows, duals, QUICK, 0, check_cancel).columns)
        # A small day is soon labelled without any repeats, as must be the families that the local search cannot take.
        if plain := [
            each for each in subproblems if not covers(each.family) or (labels and formulation.items <= FEW_ITEMS)
        ]:
            pricer = GraphPricer(formulation, plain, np.ones((formulation.items,) * 2, bool), spread=True)
            found.append(
                pricer.price(rows, duals, THOROUGH if (~done).sum() <= FEW_ITEMS else QUICK, 0, check_cancel).columns
            )
        some = Columns.joined(rows.index, [each.only(self._random.permutation(len(each))[:SEEDS]) for each in starts])
        found.append(self._search.improved(some, rows, duals, done, SEARCH_STEPS, check_cancel))
        return distinct(Columns.joined(rows.index, found))


def distinct(columns: Columns) -> Columns:
    """Of those with the same marks, the cheapest."""
    node_marks = columns.index.node_marks
    marks = np.random.default_rng(0).random(len(node_marks))[np.unique(node_marks, return_inverse=True)[1]]
    order = np.argsort(columns.costs, kind="stable")
    return columns.only(order[np.unique(columns.sums(marks[columns.nodes]).round(9)[order], return_index=True)[1]])
