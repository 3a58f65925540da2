"""New columns from known ones, by local search on their paths."""

from collections.abc import Callable

import numpy as np

from solver.exact.formulation.base import Family, Formulation
from solver.exact.formulation.columns import Columns
from solver.exact.formulation.rows import Rows
from solver.exact.kernels.arrays import DUTY
from solver.exact.kernels.improve import STATE, Improvement, improve
from solver.exact.pricing.passes import measured
from solver.exact.pricing.pricer import columns_of
from solver.exact.pricing.prices import arc_prices
from solver.kernels.bundle import Table

MOST_CELLS = 40_000_000  # in the tables of all families' arcs
TOLERANCE = 0.01  # of a column's cost
PATHS_A_SLICE = 8


class LocalSearch:
    def __init__(self, formulation: Formulation) -> None:
        self._formulation, self._state = formulation, np.zeros((), STATE)
        self._arcs_at: dict[Family, Table] = {}
        for family in formulation.families:
            graph, size = family.graph, len(family.calls)
            if not (graph.pairs or graph.phased) and size**2 * len(formulation.families) <= MOST_CELLS:
                table = self._arcs_at[family] = np.full((size, size), -1, np.int32)
                numbers = graph.forward.arcs["number"]
                table[graph.tails[numbers], graph.heads[numbers]] = np.arange(len(numbers))

    def covers(self, family: Family) -> bool:
        return family in self._arcs_at

    def improved(
        self, columns: Columns, rows: Rows, duals: Table, barred: Table, steps: int, check_cancel: Callable[[], None]
    ) -> Columns:
        """From each column, the best found that has no `barred` item and repeats none."""
        formulation, prizes, parts = self._formulation, duals @ rows.matrix, []
        for family, arc_at in self._arcs_at.items():
            if not len(own := columns.only(np.flatnonzero(columns.families == family.number))):
                continue
            graph, lengths = family.graph.forward, np.diff(own.starts)
            paths = np.zeros((len(own), lengths.max() + formulation.items), np.int32)
            paths[np.arange(paths.shape[1]) < lengths[:, None]] = own.nodes - family.first_node
            work = Improvement(
                arc_at=arc_at,
                prices=arc_prices(rows.index, family, family.graph, prizes),
                barred=barred.copy(),
                paths=paths,
                lengths=lengths,
                reduced_costs=np.empty(len(own)),
                current=np.empty_like(paths[0]),
                trial=np.empty_like(paths[0]),
                loads=np.empty((1, 2 * graph.resources)),
                duties=np.empty(1, DUTY),
                state=self._state,
                tolerance=TOLERANCE * float(own.costs.mean()),
            )
            for first in range(0, len(own), PATHS_A_SLICE):
                check_cancel()
                improve(graph, work, first, min(len(own), first + PATHS_A_SLICE), steps)
            nodes, found = paths[np.arange(paths.shape[1]) < lengths[:, None]], lengths > 0
            starts = np.r_[0, np.cumsum(lengths[found])]
            parts.append(
                columns_of(formulation, family, measured(family.graph, starts, nodes, work.reduced_costs[found]))
            )
        return Columns.joined(rows.index, parts)
