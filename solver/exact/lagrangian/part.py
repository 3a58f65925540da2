"""Column generation over the proximal master, with a true bound from every full pricing."""

import copy
import math
import time
from collections.abc import Sequence

import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.columns import Columns
from solver.exact.formulation.rows import Row
from solver.exact.lagrangian.pricers import NgRoutes, QRoutes
from solver.exact.lagrangian.proximal import HIGHEST_LEVEL, ProximalMaster
from solver.exact.lagrangian.splitting import Split
from solver.exact.master.cuts import arc_cuts
from solver.exact.master.linear import priced_rules
from solver.exact.pricing.neighbourhoods import repeating
from solver.exact.pricing.passes import TooManyLabels
from solver.exact.shared_bounds import SharedBounds
from solver.kernels.bundle import Table

# Large steps scatter the dual values, and the more items there are, the longer they take to settle again.
STEP, LEAST_STEP, STEP_DECAY = 0.5, 0.004, 0.96  # the first is divided by the root of the number of items
OTHER_STEP = 0.1  # of the rows that are no items
# Values that are far too high yield columns of no later use. So their sum is held down by the master's level. With
# each pricing it rises by a share of the cost, which is the larger the further the excess is below the tolerated one.
FIRST_LEVEL, LEAST_RISE, RISE, TOLERATED = 0.85, 0.002, 0.3, 0.15
QUICK_PRICINGS, FIRST_PRICINGS = 10, 16  # at most, between two full ones
SHIFT = 0.6  # of the excess
SETTLED = 0.015  # the excess below which cuts are worth looking for
LASTING = 0.7  # of the excess, from one round to the next
LEAST_MIX = 0.2
NEGLIGIBLE, OF_GAP = 0.001, 0.02  # of the cost; and of the gap, if that is more
WIDE_GAP = 0.15  # of the value. A wider one may only mean that the search has no good plan yet
MISSED = 0.03  # the excess that quick labelling is taken to miss, until a full one has shown it
PARTS_OF_THE_WAY = 0.6 ** np.arange(12)
MOST_ROUNDS = 25


class Part:
    """Of all plans: those that keep the branching rows of its master."""

    def __init__(self, formulation: Formulation, shared: SharedBounds, pricer: QRoutes | NgRoutes) -> None:
        self._formulation, self._shared, self.pricer = formulation, shared, pricer
        self._earlier_pricer = pricer
        self.master, self.bound = ProximalMaster(formulation, shared.cost), 0.0
        self.centre: dict[Row, float] = {}  # the dual values that gave the best bound, with its `least_sum`
        self.least_sum, self._at_centre, self._mix = 0.0, 0.0, 1.0
        self.pricing_seconds = 0.0  # that the last full pricing took
        self.master.level = FIRST_LEVEL * shared.cost
        self.master.haste = max(1, OTHER_STEP / STEP * math.sqrt(formulation.items))
        self._begin_pricer()

    @property
    def rounds(self) -> int:
        return len(self._bounds)

    def copy(self) -> "Part":
        other = copy.copy(self)
        other.master = self.master.copy()
        return other

    def divide(self, rows: Sequence[Row]) -> "Part":
        """It goes on with the first of two rows, and returns a copy that has the second."""
        for each, row in zip((self, other := self.copy()), rows, strict=True):
            each.master.cut([row])
            each.begin_again()
        return other

    def tighten(self, pricer: QRoutes | NgRoutes) -> None:
        master, kept = self.master, np.zeros(0, int)
        if isinstance(pricer, NgRoutes) and isinstance(self.pricer, NgRoutes) and self.pricer.level == pricer.level:
            kept = np.flatnonzero(~repeating(pricer.neighbours, master.columns))
        self._earlier_pricer, self.pricer, self._mix = self.pricer, pricer, 1.0
        self._set_level(master.value)
        master.keep_columns(kept)
        self._begin_pricer()

    def give_up_labelling(self) -> None:
        self.begin_again()
        self.is_solved = self.pricer is self._earlier_pricer
        self.pricer, self._mix = self._earlier_pricer, 1.0

    def begin_again(self) -> None:
        self._step, self.is_solved = STEP / math.sqrt(self._formulation.items), False
        self.designed_for = 0.0  # the share of the time that HiGHS has had for its line hauls; infinite once done
        self._excess = 1.0  # the share of their weights by which the items' dual values were last found too high
        self._full_excess = 0.0  # the same, by the last full pricing
        self.split: Split | None = None  # the best, once it has been looked for
        self._bounds: list[float] = []  # after each round

    def advance(self) -> None:
        """One round: some quick pricings, a full one that gives a bound, and cuts."""
        master, bounds, cost = self.master, self._bounds, self._shared.cost
        for turn in range(QUICK_PRICINGS if len(master.columns) else FIRST_PRICINGS):
            self._improve()
            self._take(self.pricer.price(master.rows, master.duals, True, 0).columns)
            rise = max(LEAST_RISE, RISE * (TOLERATED - self._excess))
            self._set_level(master.level + rise * cost)
            if self._excess < max(NEGLIGIBLE, self._full_excess / 10) and turn > 1 and not master.is_held_down:
                break
        self._improve()
        margin = max(NEGLIGIBLE * cost, OF_GAP * min(cost - master.value, WIDE_GAP * master.value))
        # Quick pricings miss much of the excess. The last full one has shown about how much.
        self._excess = max(self._excess, LASTING * self._full_excess)
        bound = max([self._priced_bound(SHIFT), *bounds[-1:]])
        self._full_excess = self._excess
        # The full pricing has shown how far to lower the values. A second one is made if that promises much.
        lowered = master.value - self._excess * self._weights().sum()
        if self._mix == 1 and lowered - self._at_centre > max(3 * margin, (master.value - self._at_centre) / 3):
            bound = max(bound, self._priced_bound(1.1))
        bounds.append(bound)
        is_settled = self._mix == 1 and self._excess < SETTLED
        cuts, present = arc_cuts(self._formulation, master.solution()) if is_settled else [], set(master.rows.all)
        if cuts := [row for row in cuts if row not in present]:  # the master keeps its rows only roughly
            master.cut(cuts)
        stalled = len(bounds) > 2 and bounds[-1] - bounds[-3] < 2 * margin
        near = abs(master.value - bounds[-1]) < 3 * margin and not master.is_held_down
        self.is_solved = (near and (stalled or not cuts)) or len(bounds) >= MOST_ROUNDS

    def _begin_pricer(self) -> None:
        self.begin_again()
        self._full_excess = MISSED * isinstance(self.pricer, NgRoutes)

    def _set_level(self, level: float) -> None:
        self.master.level = min(HIGHEST_LEVEL * self._shared.cost, level)

    def _improve(self) -> None:
        self.master.improve(self._step)
        self._step = max(LEAST_STEP, self._step * STEP_DECAY)

    def _weights(self) -> Table:
        """For each item, about what it is worth."""
        items = self._formulation.items
        return np.abs(self.master.duals[:items]) + 0.2 * self._shared.cost / items

    def _take(self, found: Columns) -> None:
        master = self.master
        reduced = master.rows.reduced_costs(found, master.duals)
        master.add(found.only(np.flatnonzero(reduced < 0)))
        weights, tours = self._weights(), self._formulation.most_tours(self._shared.cost)
        worth = found.visits @ weights  # none where a path only parks its trailer
        gains, worth = -reduced[worth > 0], worth[worth > 0]
        # It may cost less to lower the values only part of the way, and leave a few short paths below zero.
        shares = (gains / worth).max(initial=0) * PARTS_OF_THE_WAY
        left = (gains - shares[:, None] * worth).max(axis=1, initial=0)
        self._excess = float((shares + tours * left / weights.sum()).min())

    def _priced_bound(self, shift: float) -> float:
        """A negative reduced cost counts once for every tour. It costs less to lower the items' values a little.

        Labels are fewer near dual values that are known to be feasible, so where they run out of room, it prices only
        part of the way from the best bound's values to the master's (Wentges 1997).
        """
        formulation, master, cost = self._formulation, self.master, self._shared.cost
        share, weights, duals = shift * min(self._excess, 0.5) + 1e-4, self._weights(), master.duals.copy()
        duals[: formulation.items] -= share * weights
        spare = share * weights.sum() / max(1, master.solution().uses.sum())
        centre = np.array([self.centre.get(row, 0.0) for row in master.rows.all])
        while True:
            try:
                mixed, began = centre + self._mix * (duals - centre), time.thread_time()
                found = self.pricer.price(master.rows, mixed, False, spare * (self._mix == 1))
                break
            except TooManyLabels:
                self._mix /= 2
                if self._mix < LEAST_MIX:
                    raise
        self.pricing_seconds = time.thread_time() - began
        self._take(found.columns)
        if (bound := priced_rules(formulation, master.rows, mixed, cost) + found.least_sum) > self._at_centre:
            self.least_sum, self._at_centre, self.bound = found.least_sum, bound, max(self.bound, bound)
            self.centre = dict(zip(master.rows.all, mixed.tolist(), strict=True))
        return bound
