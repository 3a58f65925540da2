"""Choosing the number of vehicles or terminals by which the ascent splits a day."""

import math
from typing import NamedTuple

import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.rows import Row, branches, unstacked
from solver.exact.lagrangian.proximal import ProximalMaster
from solver.exact.master.linear import Master, Unsolvable
from solver.exact.shared_bounds import SharedBounds
from solver.kernels.bundle import Table

MOST_PROBED_ITEMS, PROBES, PROBED_COLUMNS = 260, 8, 900
FRACTION = 0.02  # the proximal master's sums are no more exact


class Split(NamedTuple):
    rows: list[Row]  # each plan keeps one
    gain: float  # about what it adds to the bound


def best_split(formulation: Formulation, shared: SharedBounds, master: ProximalMaster, fixed_costs: Table) -> Split:
    """On a sum of features that have these costs. Its gain is minus infinity if no such sum is fractional."""
    choices, amounts = formulation.choices[0], master.solution().amounts
    sums, costs = choices @ amounts, choices @ (amounts * fixed_costs)
    fractions, sizes = np.abs(sums - np.rint(sums)), np.diff(choices.indptr)
    each_costs = costs / np.maximum(sums, 1e-9) * (fractions > FRACTION)
    probes = formulation.items <= MOST_PROBED_ITEMS
    # Fewer vehicles seldom do, so it is rounding up that counts where that can be tried.
    gains = each_costs * (np.ceil(sums) - sums if probes else fractions)
    # Of sums that are alike, the largest leaves the fewest ways round it.
    splits = [
        Split(branches(unstacked(choices, choice), math.floor(sums[choice])), gains[choice])
        for choice in np.argsort(-gains * np.sqrt(sizes), kind="stable")[: PROBES if probes else 1]
        if gains[choice] > 0
    ]
    if probes and splits:
        splits = _probed(formulation, shared, master, splits)
    return max(splits, key=lambda split: split.gain, default=Split([], -math.inf))


def _probed(formulation: Formulation, shared: SharedBounds, master: ProximalMaster, splits: list[Split]) -> list[Split]:
    """With their gains over the present columns, by the simplex method."""
    cheapest = np.argsort(master.rows.reduced_costs(master.columns, master.duals), kind="stable")[:PROBED_COLUMNS]
    linear = Master(formulation, shared, master.rows, master.columns.only(cheapest), shared.cost, None)
    try:
        linear.solve()
    except Unsolvable:
        return splits
    values = np.array(linear.probe([row for split in splits for row in split.rows])).reshape(-1, 2)
    gains = np.clip(values, linear.value, max(linear.value, shared.cost)) - linear.value
    # A side that gains much is soon out of the way, which is worth a little.
    return [Split(split.rows, min(both) + 0.02 * max(both)) for split, both in zip(splits, gains, strict=True)]
