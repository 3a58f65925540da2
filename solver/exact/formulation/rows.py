"""The master problem's rows, and what they make of columns and of dual values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from solver.exact.formulation.columns import Columns, NodeIndex
from solver.exact.kernels.paths import count_subset_rows
from solver.kernels.bundle import Table


class Terms(NamedTuple):
    features: Table
    weights: Table


def terms(*parts: tuple[Sequence[int] | Table, float | Sequence[float] | Table]) -> Terms:
    """Each part is some features, and their weight or weights."""
    features = [np.asarray(part[0], int) for part in parts]
    weights = [np.full(len(part[0]), part[1], float) for part in parts]
    return Terms(np.concatenate([np.zeros(0, int), *features]), np.concatenate([np.zeros(0), *weights]))


class Late(NamedTuple):
    """Marks that count only in columns whose dock time is after a time. Weights are positive, in a row of at most."""

    terms: Terms
    dock_time: int
    after: float


@dataclass(frozen=True, eq=False)
class Row:
    terms: Terms
    lower: float = -math.inf
    upper: float = math.inf
    role: Literal["rule", "cut", "branch"] = "rule"  # a cut may be dropped again
    late: tuple[Late, ...] = ()
    members: tuple[int, ...] = ()  # of a subset-row cut, which counts pairs of them in one tour
    recalled: Table | None = None  # the items that may lie between such a pair; None for all


def stacked(parts: Sequence[Terms], features: int) -> csr_array:
    whole, starts = terms(*parts), np.cumsum([0, *(len(part.features) for part in parts)])
    return csr_array((whole.weights, whole.features, starts), shape=(len(parts), features))


def unstacked(sums: csr_array, number: int) -> Terms:
    span = slice(sums.indptr[number], sums.indptr[number + 1])
    return Terms(sums.indices[span], sums.data[span])


def branches(sum_: Terms, below: int) -> list[Row]:
    """Two rows, of which a sum that is whole keeps one."""
    return [Row(sum_, upper=below, role="branch"), Row(sum_, lower=below + 1, role="branch")]


class Rows:
    def __init__(self, index: NodeIndex, rows: Sequence[Row]) -> None:
        self.index, self.all = index, tuple(rows)
        self.lower = np.array([row.lower for row in rows], float)
        self.upper = np.array([row.upper for row in rows], float)
        self.matrix = stacked([row.terms for row in rows], index.features)
        self.subset_rows = np.array([number for number, row in enumerate(rows) if row.members], int)
        parts = [(number, part) for number, row in enumerate(rows) for part in row.late]
        self.late = stacked([part.terms for _, part in parts], index.features)
        self.late_rows = np.array([number for number, _ in parts], int)
        self.late_dock_times = np.array([part.dock_time for _, part in parts], int)
        self.late_after = np.array([part.after for _, part in parts], float)

    def __len__(self) -> int:
        return len(self.all)

    def coefficients(self, columns: Columns) -> csr_array:
        """[column, row]"""
        shape = len(columns), len(self)
        result = columns.features @ self._by_feature
        if len(self.late_rows):
            column, part, weights = self._late_entries(columns)
            result = result + csr_array((weights, (column, self.late_rows[part])), shape=shape)
        if len(self.subset_rows):
            counts = _pair_counts(self._all_cuts, columns)
            column, cut = np.nonzero(counts)
            result = result + csr_array((counts[column, cut], (column, self.subset_rows[cut])), shape=shape)
        return result

    def reduced_costs(self, columns: Columns, duals: Table) -> Table:
        reduced = columns.costs - columns.features @ (duals @ self.matrix)
        if duals[self.late_rows].any():
            column, part, weights = self._late_entries(columns)
            reduced -= np.bincount(column, weights * duals[self.late_rows[part]], len(columns))
        if len(active := self.subset_rows[duals[self.subset_rows] < 0]):
            column, cut = np.nonzero(counts := _pair_counts(self.cut_tables(active), columns))
            reduced -= np.bincount(column, counts[column, cut] * duals[active[cut]], len(columns))
        return reduced

    def cut_tables(self, numbers: Table) -> tuple[Table, Table]:
        """`Memory.members` and `Memory.recalls` for these subset-row cuts."""
        members, recalls = np.zeros((2, self.index.items, len(numbers)), bool)
        for cut, row in enumerate(self.all[number] for number in numbers):
            members[row.members, cut], recalls[:, cut] = True, True if row.recalled is None else row.recalled
        return packed(members), packed(recalls)

    @cached_property
    def _all_cuts(self) -> tuple[Table, Table]:
        return self.cut_tables(self.subset_rows)

    @cached_property
    def _by_feature(self) -> csr_array:
        return self.matrix.T.tocsr()

    @cached_property
    def _late_by_feature(self) -> csr_array:
        return self.late.T.tocsr()

    def _late_entries(self, columns: Columns) -> tuple[Table, Table, Table]:
        entries = (columns.features @ self._late_by_feature).tocoo()
        late = columns.dock_times[entries.row, self.late_dock_times[entries.col]] > self.late_after[entries.col]
        return entries.row[late], entries.col[late], entries.data[late]


def packed(flags: Table) -> Table:
    """Each row's flags as the bits of 64-bit words."""
    padded = np.zeros((len(flags), -(-flags.shape[1] // 64) * 64), bool)
    padded[:, : flags.shape[1]] = flags
    return np.packbits(padded, axis=1, bitorder="little").view("<i8").astype(np.int64)


def _pair_counts(tables: tuple[Table, Table], columns: Columns) -> Table:
    counts = np.zeros((len(columns), 64 * tables[0].shape[1]), np.uint8)
    count_subset_rows(*tables, columns.starts, columns.items, counts)
    return counts
