"""A bound from the integer problem of all that is not a tour: line hauls, their freight, and numbers of vehicles.

At any dual values, the tours cost at least what they are paid for the features that they bring, and a known amount
less. That is one Benders cut, which stands in for the tours here, so that HiGHS can work on the rest by itself.
"""

import math
import time
from collections.abc import Callable, Mapping
from typing import Any

import highspy
import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.rows import Row, Rows
from solver.exact.master.linear import add_columns, cost_unit, new_highs
from solver.exact.shared_bounds import SharedBounds

MOST_VARIABLES = 6000  # with more, HiGHS is slow to notice that it should stop
SAFETY = 1e-5  # of the cost, for HiGHS's tolerances
# Only its bound is wanted.
SETTINGS = {
    "presolve": "on",
    "mip_heuristic_effort": 0.0,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pool_soft_limit": 50,
    **{f"mip_heuristic_run_{name}": False for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")},
}


def design_bound(
    formulation: Formulation,
    shared: SharedBounds,
    duals: Mapping[Row, float],
    least_sum: float,
    seconds: float,
    raise_bound: Callable[[float], None],
) -> bool:
    """For the plans that keep these rows, at whose values no plan's reduced costs add up to less than `least_sum`.

    False if the seconds were too few.
    """
    index, variables, unit = formulation.index, formulation.variables, cost_unit(shared)
    drives = (index.items + 1) ** 2
    on_drives = {row: dual for row, dual in duals.items() if (row.terms.features < drives).any()}
    priced = {row: dual for row, dual in duals.items() if row not in on_drives}
    constant = least_sum + sum(dual * (row.lower if dual > 0 else row.upper) for row, dual in on_drives.items() if dual)
    costs = np.array(list(priced.values())) @ Rows(index, list(priced)).matrix
    most = np.zeros(index.features)
    most[np.r_[index.node_marks, index.family_minutes]] = math.inf
    costs[variables["feature"]], most[variables["feature"]] = variables["cost"], variables["most"]
    rows = Rows(index, list(dict.fromkeys([*priced, *formulation.lazy_rows.all])))
    highs = new_highs(rows.lower, rows.upper, **SETTINGS)
    add_columns(highs, costs[drives:] / unit, most[drives:], rows.matrix[:, drives:].T.tocsr())
    counts = np.intersect1d(formulation.choices[0].indices, variables["feature"][variables["whole"]])
    highs.changeColsIntegrality(len(counts), (counts - drives).astype(np.int32), np.ones(len(counts), np.uint8))

    def publish(bound: float) -> None:
        if math.isfinite(bound):
            raise_bound(bound * unit + constant - SAFETY * shared.cost)

    def watch(event: Any) -> None:
        publish(event.data_out.mip_dual_bound)
        if shared.is_over():
            event.interrupt()

    highs.cbMipInterrupt.subscribe(watch)
    highs.setOptionValue("time_limit", max(0.0, min(seconds, shared.deadline - time.monotonic())))
    highs.setOptionValue("objective_bound", cutoff := (shared.cost - constant) / unit)
    shared.check_cancel()
    highs.run()
    if len(counts) and highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        publish(min(highs.getInfo().mip_dual_bound, cutoff))
    shared.check_cancel()
    return bool(highs.getModelStatus() != highspy.HighsModelStatus.kTimeLimit)
