"""Choosing how to split a node of the tree: by strong branching, among sums that are whole in every plan."""

import math

import numpy as np

from solver.exact.formulation.base import Formulation, Solution
from solver.exact.formulation.rows import Row, Rows, branches, terms, unstacked
from solver.exact.master.linear import Master
from solver.kernels.bundle import Table

FRACTION = 1e-4


def is_whole(formulation: Formulation, solution: Solution) -> bool:
    whole = formulation.variables["feature"][formulation.variables["whole"]]
    return bool(_fractions(np.r_[solution.uses, solution.amounts[whole]]).max(initial=0) < 1e-5)


def choose_split(formulation: Formulation, master: Master, solution: Solution, cutoff: float, tries: int) -> list[Row]:
    """Two rows, of which each plan keeps one; none if no sum is fractional. `tries` is for each kind of sum."""
    count, candidates = formulation.items + 1, []
    for choices in formulation.choices:
        candidates += [unstacked(choices, choice) for choice in _most_fractional(choices @ solution.amounts, tries)]
    drives = solution.amounts[: count**2].reshape(count, count).copy()
    drives[-1, -1] = 0
    for pair in _most_fractional(np.triu(drives + drives.T, 1).ravel(), tries + 2):
        candidates.append(terms(([pair, pair % count * count + pair // count], 1)))
    if not candidates:
        marks = np.unique(formulation.index.node_marks[formulation.index.node_marks >= count**2])
        variables = formulation.variables["feature"][formulation.variables["whole"]]
        features = np.r_[np.arange(count**2 - 1), marks, variables]
        candidates = [terms(([features[each]], 1)) for each in _most_fractional(solution.amounts[features], tries)]
    splits = [branches(sum_, math.floor(solution.amounts[sum_.features] @ sum_.weights)) for sum_ in candidates]
    if len(splits) < 2:
        return splits[0] if splits else []
    value, gap = master.value, cutoff - master.value
    gains = np.clip(np.array(master.probe([row for split in splits for row in split])) - value, 1e-3 * gap, gap)
    return splits[int(np.argmax(gains[::2] * gains[1::2]))]


def split_whole(rows: Rows, solution: Solution) -> list[Row]:
    """For a whole solution that is no plan: one of its drives is forbidden or enforced. None once all are enforced."""
    enforced = {int(row.terms.features[0]) for row in rows.all if row.role == "branch" and len(row.terms.features) == 1}
    drives = np.flatnonzero(solution.amounts[: (rows.index.items + 1) ** 2 - 1] > 0.5).tolist()
    return next((branches(terms(([drive], 1)), 0) for drive in drives if drive not in enforced), [])


def _fractions(values: Table) -> Table:
    return np.abs(values - np.rint(values))


def _most_fractional(values: Table, count: int) -> list[int]:
    fractions = _fractions(values)
    some = np.flatnonzero(fractions > FRACTION)
    return some[np.argsort(-fractions[some], kind="stable")[:count]].tolist()
