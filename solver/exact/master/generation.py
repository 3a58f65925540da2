"""Column generation: solve the master, price, add, until no column has a negative reduced cost."""

import math
import time
from collections.abc import Callable

import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.columns import Columns
from solver.exact.master.linear import Master, Unsolvable, priced_rules
from solver.exact.pricing.enumeration import EnumeratedPricer
from solver.exact.pricing.passes import TooManyLabels
from solver.exact.pricing.pricer import COLUMNS_A_ROUND, EXACT, QUICK, RELAXED, GraphPricer, Priced
from solver.exact.shared_bounds import SharedBounds
from solver.kernels.bundle import Table

SMOOTHING = 0.6  # the weight of the last prices, until the first convergence (Neame 1999)
MOST_COLUMNS = 1500  # that stay when the master has grown to twice as many
SPARE, MOST_IN_RESERVE = 0.04, 6000  # of a tour's cost; columns
ENOUGH_COLUMNS = 3  # from a heuristic
PATIENCE, SLOW = 0.15, 0.02  # of the proof's time, for one pricing
LAST_CALL = 0.75  # of the proof's time: with no bound by then, one is made by scaling


def patient(shared: SharedBounds) -> Callable[[], None]:
    """A cancel check that also gives up on a pricing which takes too long."""
    until = time.monotonic() + max(1.0, PATIENCE * shared.seconds)

    def check_cancel() -> None:
        shared.check_cancel()
        if time.monotonic() > until:
            raise TooManyLabels

    return check_cancel


class Generation:
    def __init__(
        self,
        formulation: Formulation,
        shared: SharedBounds,
        master: Master,
        pricer: GraphPricer | EnumeratedPricer,
        raise_bound: Callable[[float], bool],
    ) -> None:
        """`raise_bound` is told each true bound, and answers whether to go on."""
        self._formulation, self._shared, self._master, self._pricer = formulation, shared, master, pricer
        self._raise_bound = raise_bound
        self._tours = formulation.most_tours(shared.cost)
        self._tolerance = shared.precision * shared.cost / 8 / max(1, self._tours)
        self._smoothed: Table | None = None
        self._smooths = not len(master.columns)
        self._scaled = False
        self._reserve = Columns.joined(formulation.index, [])  # found earlier, and not needed then
        self.bound = -math.inf  # from the last exact pricing
        self.is_slow = False

    def run(self, most_effort: int = EXACT, is_late: Callable[[], bool] = lambda: False) -> bool:
        """False if it is late, or the bound has made the rest needless. Raises TooManyLabels if exact pricing fails."""
        master, shared = self._master, self._shared
        while True:
            master.solve()
            if len(master.columns) > 2 * MOST_COLUMNS:
                master.thin_out(MOST_COLUMNS)
                master.solve()
            if most_effort == EXACT and not shared.converged and shared.fraction > LAST_CALL and not self._scaled:
                self.bound_by_scaling(EXACT)
            found = None if is_late() else self._price(most_effort)
            if found is None:
                return False
            if len(found):
                master.add(found)
            elif master.shortfall <= 1e-6:
                return True
            else:
                self._raise_penalty()

    def bound_by_scaling(self, effort: int) -> None:
        """A bound without converging: the dual values are scaled down until no path gains by them."""
        self._scaled, rows = True, self._master.rows
        duals = self._master.duals if self._smoothed is None else self._smoothed
        check_cancel = patient(self._shared) if effort == EXACT else self._shared.check_cancel
        for _ in range(12):
            try:
                found, least = self._pricer.price(rows, duals, effort, self._tolerance, check_cancel)
            except TooManyLabels:
                duals = duals * (0.7 if effort == RELAXED else 1)
                effort, check_cancel = RELAXED, self._shared.check_cancel
                continue
            self._raise_bound(priced_rules(self._formulation, rows, duals, self._shared.cost) + self._tours * least)
            prizes = found.costs - rows.reduced_costs(found, duals)
            if not (prizes > found.costs * 1.002).any():
                return
            duals = duals * max(0.5, (found.costs[prizes > 0] / prizes[prizes > 0]).min())

    def _raise_penalty(self) -> None:
        if self._master.penalty > 1e4 * self._shared.cost:
            raise Unsolvable
        self._master.raise_penalty(4)

    def _price(self, most_effort: int) -> Columns | None:
        master, pricer, shared = self._master, self._pricer, self._shared
        if len(found := self._improving(self._reserve)) >= ENOUGH_COLUMNS:
            return found
        if self._smooths and self._smoothed is not None:
            self._smoothed = SMOOTHING * self._smoothed + (1 - SMOOTHING) * master.duals
            if len(found := self._improving(self._priced(self._smoothed, QUICK).columns)) >= ENOUGH_COLUMNS:
                return found
        self._smoothed = master.duals
        for effort in range(most_effort if pricer.is_easy else QUICK, most_effort + 1):
            began = time.monotonic()
            columns, least = self._priced(master.duals, effort)
            found = self._improving(columns)
            if effort == EXACT:
                self.is_slow = time.monotonic() - began > max(0.3, SLOW * shared.seconds)
                self.bound = priced_rules(
                    self._formulation, master.rows, master.duals, shared.cost
                ) + self._tours * min(0, least)
                if not self._raise_bound(self.bound):
                    return None
            elif len(found) >= ENOUGH_COLUMNS:
                break
            elif effort == QUICK and master.shortfall > 1e-6 and master.penalty < shared.cost:
                # Exact prices are wasted on a problem whose artificial variables are still too cheap.
                break
        return found

    def _priced(self, duals: Table, effort: int) -> Priced:
        master, shared = self._master, self._shared
        check_cancel = patient(shared) if effort == EXACT else shared.check_cancel
        try:
            priced = self._pricer.price(
                master.rows, duals, effort, self._tolerance, check_cancel, SPARE * master.usual_cost
            )
        except TooManyLabels:
            # A family that has run out of room begins with the paths of least reduced cost the next time.
            priced = self._pricer.price(master.rows, duals, effort, self._tolerance, check_cancel)
        if isinstance(self._pricer, GraphPricer) and len(priced.columns) > 2 * COLUMNS_A_ROUND:
            older = self._reserve.only(np.arange(min(len(self._reserve), MOST_IN_RESERVE)))
            self._reserve = Columns.joined(older.index, [priced.columns, older])
        return priced

    def _improving(self, columns: Columns) -> Columns:
        """The best of those with a negative reduced cost in the master, without twins."""
        if not len(columns):
            return columns
        reduced = self._master.rows.reduced_costs(columns, self._master.duals)
        keys = np.round(reduced / self._tolerance) + 1j * columns.sums(columns.items**2)
        wanted = np.flatnonzero(reduced < -self._tolerance / 2)
        return columns.only(wanted[np.unique(keys[wanted], return_index=True)[1][: 2 * COLUMNS_A_ROUND]])
