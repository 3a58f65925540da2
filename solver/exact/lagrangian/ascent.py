"""A bound in seconds, which then improves.

It prices over q-routes first, and then over ng-routes that keep more and more of their limits. It splits the day by
its numbers of vehicles, whose fractions would hide much of the fixed costs, and lets HiGHS make the line hauls whole.
"""

import math

from solver.exact.formulation.base import Formulation
from solver.exact.kernels.arrays import LOOP
from solver.exact.lagrangian.design import MOST_VARIABLES, design_bound
from solver.exact.lagrangian.guess import guessed_values
from solver.exact.lagrangian.part import Part
from solver.exact.lagrangian.pricers import DUTY, TIMED, NgRoutes, QRoutes, next_level
from solver.exact.lagrangian.splitting import best_split
from solver.exact.pricing.buckets import has_q_routes
from solver.exact.pricing.passes import TooManyLabels
from solver.exact.shared_bounds import SharedBounds
from solver.kernels.bundle import Table

MOST_PARTS = 24
WEAK, MOST_EASY_ITEMS = 0.85, 260  # of the cost; items whose ng-routes are likely to be priced in time
GOOD_GAIN, LEAST_GAIN = 0.004, 0.025  # of the cost, for which a part is split early; of the gap, for which at all
CHEAP_PRICING = 0.01  # of the time. After one that takes less, paths keep more at once
DESIGN_SHARE = 0.1  # of the time, for one part's line hauls
# How far a run goes beyond the first relaxation, as bits: to whole numbers of vehicles, to ng-routes, or to both.
ROOT, SPLIT, NG_ROUTES, LABELLED = range(4)


class Ascent:
    def __init__(self, formulation: Formulation, shared: SharedBounds) -> None:
        self._formulation, self._shared = formulation, shared
        self._parts: list[Part] = []  # each plan that beats the best one is in one of them
        self._ng_routes: dict[int, NgRoutes] = {}  # by level
        self._too_hard = DUTY + 1  # the least level that has run out of room for its labels
        # A duty that only limits tours is dear to follow and adds little, so it comes last.
        pays = any(each.graph.terms is not None and each.graph.terms["minute_cost"] for each in formulation.families)
        self._useful = DUTY if pays else DUTY - 1
        self._has_rival = formulation.items > MOST_EASY_ITEMS
        self._rival: Part | None = None  # with the q-routes' other resources, while they are being tried
        self._has_design = bool(formulation.hauls) and len(formulation.variables) <= MOST_VARIABLES

    @staticmethod
    def suits(formulation: Formulation) -> bool:
        return bool(formulation.families) and not any(family.graph.pairs for family in formulation.families)

    @property
    def item_values(self) -> Table | None:
        """The items' dual values where the bound is least."""
        return self._least.master.duals[: self._formulation.items] if self._parts else None

    @property
    def haul_share(self) -> float:
        """Of the bound, about how much is for line hauls and their freight, where HiGHS could work on them."""
        formulation, master = self._formulation, self._least.master
        spent = master.solution().amounts[formulation.variables["feature"]] @ formulation.variables["cost"]
        return float(spent) / max(master.value, 1e-9) if self._has_design else 0.0

    def run(self, reach: int, item_values: Table | None = None, gap: float = 0) -> None:
        """Until the bound is about as high as that reach allows, or within the `gap`, a share of the cost.

        It begins from the items' values, if it has none.
        """
        formulation, shared = self._formulation, self._shared
        if not self._parts:
            self._begin(item_values)
        while (part := self._least).bound < (1 - gap) * shared.cutoff(formulation.cost_step):
            # Where q-routes leave a wide gap, neither more cuts nor whole numbers will close it.
            is_weak = isinstance(part.pricer, QRoutes) and part.rounds > 1 and part.master.value < WEAK * shared.cost
            if part.rounds and isinstance(part.pricer, NgRoutes) and part.pricer.is_brief and self._too_hard > DUTY:
                part.tighten(self._labelling(DUTY))
            if reach > ROOT and self._may_hurry(part, is_weak, reach) and self._tighten(part, self._useful):
                continue
            if not (part.is_solved or (is_weak and reach == ROOT)):
                self._advance(part)
            elif not (
                (reach & SPLIT and self._try_other_resources())
                or (reach & SPLIT and (self.design(DESIGN_SHARE) or self._split(part, GOOD_GAIN)))
                or (reach & NG_ROUTES and self._tighten(part, self._useful))
                or (reach & SPLIT and self._split(part, LEAST_GAIN * (1 - part.bound / shared.cost)))
                or (reach == LABELLED and self.design(1))
                or (reach & NG_ROUTES and self._tighten(part, DUTY))
            ):
                return

    def design(self, share: float) -> bool:
        """Lets HiGHS make the hauls whole where the bound is least, for that share of the time.

        False if it has done so, or failed to in as long a time.
        """
        part = self._least
        if not self._has_design or part.designed_for >= share or not part.centre:
            return False

        def raise_bound(bound: float) -> None:
            part.bound = max(part.bound, bound)
            self._shared.raise_bound(self._least.bound)

        seconds = share * self._shared.seconds
        is_done = design_bound(self._formulation, self._shared, part.centre, part.least_sum, seconds, raise_bound)
        part.designed_for = math.inf if is_done else share
        return True

    @property
    def _least(self) -> Part:
        return min(self._parts, key=lambda part: part.bound)

    def _begin(self, item_values: Table | None) -> None:
        formulation, shared = self._formulation, self._shared
        values = guessed_values(formulation, shared.cost) if item_values is None else item_values
        is_quick = item_values is None and all(has_q_routes(family.graph) for family in formulation.families)
        # Loops from a parking place are so dear to label that the first bound would come late.
        brief = any((family.graph.forth.nodes["resets"] == LOOP).any() for family in formulation.families)
        pricer = QRoutes(formulation, shared) if is_quick else NgRoutes(formulation, shared, DUTY, brief)
        part = Part(formulation, shared, pricer)
        part.master.duals[: formulation.items] = values
        part.master.level = max(part.master.level, min(values.sum(), shared.cost))
        if isinstance(part.pricer, QRoutes):
            part.pricer.choose_resources(part.master.rows, part.master.duals)
        self._parts = [part]

    def _try_other_resources(self) -> bool:
        """Once, before the day is split. Which of time and load gives the better bound shows only at the end."""
        part, shared = self._least, self._shared
        if not self._has_rival or not isinstance(part.pricer, QRoutes) or len(self._parts) > 1:
            return False
        if self._rival is None and (pricer := part.pricer.with_other_resources()):
            self._rival = part.copy()
            self._rival.tighten(pricer)
        while (rival := self._rival) and not rival.is_solved and rival.bound <= part.bound:
            rival.advance()
            if rival.master.value <= part.master.value + GOOD_GAIN * shared.cost and not rival.master.is_held_down:
                break
        if rival and rival.bound > part.bound:
            self._parts = [rival]
            shared.raise_bound(rival.bound, self._formulation.cost_step)
        self._has_rival, self._rival = False, None
        return True

    def _advance(self, part: Part) -> None:
        try:
            part.advance()
        except TooManyLabels:
            assert isinstance(part.pricer, NgRoutes)
            self._too_hard = part.pricer.level
            part.give_up_labelling()
        self._shared.raise_bound(self._least.bound, self._formulation.cost_step)

    def _labelling(self, level: int) -> NgRoutes:
        if level not in self._ng_routes:
            self._ng_routes[level] = NgRoutes(self._formulation, self._shared, level)
        return self._ng_routes[level]

    def _may_hurry(self, part: Part, is_weak: bool, reach: int) -> bool:
        """Whether to tighten it before it is solved."""
        if self._formulation.items > MOST_EASY_ITEMS or len(self._parts) > 1:
            return False
        if isinstance(part.pricer, QRoutes):
            return is_weak or bool(reach & NG_ROUTES and (part.rounds > 1 or part.is_solved))
        return part.rounds > 0 and part.pricing_seconds < CHEAP_PRICING * self._shared.seconds

    def _tighten(self, part: Part, highest: int) -> bool:
        formulation, pricer = self._formulation, part.pricer
        if isinstance(pricer, NgRoutes):
            level = next_level(formulation, pricer.level)
        else:
            level = next_level(formulation, TIMED) if pricer.by_load else TIMED
        if level is None or level > highest or level >= self._too_hard or formulation.nearest is not None:
            return False
        part.tighten(self._labelling(level))
        return True

    def _split(self, part: Part, least_gain: float) -> bool:
        """If that promises to add this share of the cost."""
        formulation = self._formulation
        is_stuck = isinstance(part.pricer, NgRoutes) and part.pricer.level >= self._too_hard
        if len(self._parts) >= MOST_PARTS or not formulation.choices[0].shape[0] or is_stuck:
            return False
        if part.split is None:
            fixed_costs = formulation.fixed_costs.copy()
            fixed_costs[formulation.hauls if self._has_design else []] = 0
            part.split = best_split(formulation, self._shared, part.master, fixed_costs)
        if part.split.gain < least_gain * self._shared.cost:
            return False
        self._parts.append(part.divide(part.split.rows))
        return True
