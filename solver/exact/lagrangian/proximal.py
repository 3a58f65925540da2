"""A master problem that is never solved to its end: the proximal method of multipliers (Rockafellar 1976).

The simplex method crawls on a large set-partitioning problem, and its dual values jump between extremes. Here each
step takes milliseconds, and moves the dual values only a little. They need not be optimal to give a true bound.
"""

import copy
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array, vstack

from solver.exact.formulation.base import Formulation, Solution
from solver.exact.formulation.columns import Columns
from solver.exact.formulation.rows import Row, Rows
from solver.exact.kernels.descent import ROW, Program, descend
from solver.exact.master.linear import solution_of, variable_entries
from solver.kernels.bundle import Table

SWEEPS, STEPS = 8, 4  # over the columns in each step; and steps between two pricings
VARIABLE_SWEEPS = 16  # at the end, over the variables alone
COLUMNS_AN_ITEM = 8  # that are kept
HIGHEST_LEVEL = 1.05  # of the cost
FEW_LAZY_ROWS = 2500  # so few are there from the start


class ProximalMaster:
    def __init__(self, formulation: Formulation, cost: float, penalty: float = math.inf) -> None:
        """`cost` is that of a good plan, and sets the dual values' scale. An item may be left at the `penalty`."""
        self.penalty, self._taken = penalty, np.zeros(1)  # the second: what fixed columns add to each row
        self._formulation, self._cost, self._usual = formulation, cost, cost / max(1, formulation.items)
        lazy = formulation.lazy_rows.all if len(formulation.lazy_rows) <= FEW_LAZY_ROWS else ()
        self.rows = Rows(formulation.index, [*formulation.rules, *lazy])
        self.columns = Columns.joined(formulation.index, [])
        self.duals = np.zeros(len(self.rows))
        self._entries = self._fixed_entries()  # [variable or column, row]
        self._first = len(formulation.variables) + 1
        self._uses = np.r_[np.zeros(self._first - 1), 1]
        self._most_plans = math.inf
        self.level = HIGHEST_LEVEL * cost  # of the column that stands for a whole plan. The value stays below it
        self.haste = 1.0  # the factor by which other rows take larger steps than the items' rows
        self.value = 0.0  # about that of the linear program over the present columns

    @property
    def is_held_down(self) -> bool:
        """Whether its value would be higher at a higher level."""
        return bool(self._uses[self._first - 1] > 0 and self.level < HIGHEST_LEVEL * self._cost)

    def copy(self) -> "ProximalMaster":
        other = copy.copy(self)
        other._uses = self._uses.copy()
        return other

    def solution(self) -> Solution:
        """It keeps the rows only roughly."""
        return solution_of(self._formulation, self.columns, self._uses[self._first :], self._uses[: self._first - 1])

    def add(self, columns: Columns) -> None:
        self._entries = vstack([self._entries, self.rows.coefficients(columns)], format="csr")
        self.columns = Columns.joined(columns.index, [self.columns, columns])
        self._uses = np.r_[self._uses, np.zeros(len(columns))]
        if len(self.columns) > 1.5 * (most := 500 + COLUMNS_AN_ITEM * self._formulation.items):
            reduced = np.where(self._uses > 0, -np.inf, self._costs - self._entries @ self.duals)[self._first :]
            self.keep_columns(np.sort(np.argpartition(reduced, most)[:most]))

    def keep_columns(self, kept: Table) -> None:
        places = np.r_[: self._first, kept + self._first]
        self.columns, self._entries, self._uses = self.columns.only(kept), self._entries[places], self._uses[places]

    def fix(self, taken: Columns, kept: Table) -> None:
        """Goes on as if just these were used, beside the `kept` of its own columns. It then takes no more cuts."""
        self._taken = np.ones(len(taken)) @ self.rows.coefficients(taken)
        self.keep_columns(np.flatnonzero(kept))
        self._most_plans = 0.0

    def has_room_for(self, columns: Columns) -> Table:
        """For each, whether it keeps the limits on tours that no variable can raise, beside the fixed columns."""
        free = np.bincount(self._entries[: self._first - 1].indices, minlength=len(self.rows)) > 0
        limits = np.where(free | (self.rows.matrix.min(axis=1).toarray().ravel() < 0), np.inf, self.rows.upper)
        return (self.rows.coefficients(columns).toarray() + self._taken <= limits + 1e-6).all(axis=1)

    def cut(self, cuts: Sequence[Row]) -> None:
        """Adds these, and drops the earlier cuts that have no dual value."""
        kept = [number for number, row in enumerate(self.rows.all) if row.role != "cut" or self.duals[number]]
        self.rows = Rows(self.rows.index, [*(self.rows.all[number] for number in kept), *cuts])
        self.duals = np.r_[self.duals[kept], np.zeros(len(cuts))]
        parts = [self._fixed_entries(), self.rows.coefficients(self.columns)]
        self._entries = vstack(parts, format="csr")

    def improve(self, step: float) -> None:
        """`step` is the share of its size by which a dual value moves if its row is missed by a whole column."""
        entries, rows, costs = self._entries, np.zeros(len(self.rows), ROW), self._costs
        rows["lower"], rows["upper"], rows["dual"] = (
            self.rows.lower - self._taken,
            self.rows.upper - self._taken,
            self.duals,
        )
        # A column may count many times in a capacity cut, which would then swamp the other rows.
        squares, sums = (np.bincount(entries.indices, np.abs(entries.data) ** power, len(rows)) for power in (2, 1))
        weights = np.maximum(1, squares / np.maximum(sums, 1e-9)) ** 2
        weights /= self.haste
        weights[: self._formulation.items] = 1
        rows["step"], rows["sum"] = step * (self._usual + np.abs(self.duals)) / weights, self._uses @ entries
        most = np.r_[self._formulation.variables["most"], self._most_plans, np.full(len(self.columns), np.inf)]
        starts, places = entries.indptr.astype(np.int32), entries.indices.astype(np.int32)
        program = Program(rows, starts, places, entries.data, costs, most, self._uses, np.zeros(len(costs)))
        items = self._formulation.items
        for _ in range(STEPS):
            rows["centre"] = rows["dual"]
            np.minimum(rows["centre"][:items], self.penalty, out=rows["centre"][:items])
            descend(program, SWEEPS)
        # A variable may be large, so that even a slightly negative reduced cost would take much off the bound.
        descend(replace(program, costs=costs[: self._first - 1]), VARIABLE_SWEEPS)
        self.duals = rows["dual"].copy()
        sides = np.where(self.duals > 0, rows["lower"], np.where(self.duals < 0, rows["upper"], 0))
        self.value = float(costs @ self._uses + self.duals @ (sides - rows["sum"]))

    @property
    def _costs(self) -> Table:
        return np.r_[self._formulation.variables["cost"], self.level, self.columns.costs]

    def _fixed_entries(self) -> csr_array:
        """Of the variables, and of one column that stands for a whole plan, so that the rows can always be kept."""
        plan = csr_array(np.clip(0, self.rows.lower, self.rows.upper)[None])
        return vstack([variable_entries(self._formulation, self.rows), plan], format="csr")
