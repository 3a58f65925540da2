"""Two ways to price for the proximal master. Each finds a column for every part of the day at once."""

from typing import NamedTuple

import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.columns import Columns
from solver.exact.formulation.graph import Graph
from solver.exact.formulation.rows import Rows
from solver.exact.lagrangian.q_routes import QRoutePricer
from solver.exact.pricing import neighbourhoods
from solver.exact.pricing.passes import ALL, PassHistory
from solver.exact.pricing.pricer import columns_of, guide
from solver.exact.pricing.prices import Prices, Subproblem
from solver.exact.shared_bounds import SharedBounds
from solver.kernels.bundle import Table

MOST_LABELS = 600_000  # in one pass
# What ng-routes keep: time and their critical resource; one more load; all loads; and the driver's duty too.
TIMED, ONE_LOAD, ALL_LOADS, DUTY = range(4)
MOST_KEPT = 40, 6, 2  # labels at a node, in each kind of quick pricing
GUIDED = 6  # with more, bounds on the rest of a path are worth their time


class Found(NamedTuple):
    columns: Columns  # of a reduced cost below the threshold
    least_sum: float  # after a full pricing, no plan's reduced costs add up to less


class QRoutes:
    """Quick, and weak where paths gain by short cycles or by breaking a second limit."""

    def __init__(self, formulation: Formulation, shared: SharedBounds, by_load: bool = False) -> None:
        self._formulation, self._shared = formulation, shared
        self.families: list[QRoutePricer] = []
        for family in formulation.families:
            shared.check_cancel()
            self.families.append(QRoutePricer(formulation, family, by_load))

    @property
    def by_load(self) -> bool:
        """Whether some paths keep their load in place of their graph's critical resource."""
        return any(each.by_load for each in self.families)

    def keep_the_tighter(self, rows: Rows, duals: Table) -> None:
        """Of time and load, each family goes on with the one that lets its paths gain less at these values."""
        prizes, check_cancel = duals @ rows.matrix, self._shared.check_cancel
        for number, own in enumerate(self.families):
            if other := own.with_other_resource():
                gains = [
                    np.minimum(each.price(prizes, True, -np.inf, check_cancel)[1], 0).sum() for each in (own, other)
                ]
                self.families[number] = other if gains[1] > gains[0] else own

    def price(self, rows: Rows, duals: Table, quick: bool, threshold: float) -> Found:
        prizes, tours = duals @ rows.matrix, int(self._formulation.most_tours(self._shared.cost))
        found = [each.price(prizes, quick, threshold, self._shared.check_cancel) for each in self.families]
        # No two of a plan's columns end with the same item.
        least = np.sort(np.min([least for _, least in found], axis=0))[:tours]
        return Found(Columns.joined(rows.index, [columns for columns, _ in found]), float(np.minimum(least, 0).sum()))


class NgRoutes:
    """By labelling. It raises TooManyLabels where it cannot look at every path."""

    def __init__(self, formulation: Formulation, shared: SharedBounds, level: int) -> None:
        self._formulation, self._shared, self.level = formulation, shared, level
        self._subproblems = [
            Subproblem(family, _relaxed(family.graph, level), PassHistory(is_hard=True))
            for family in formulation.families
        ]
        self._neighbours, self._turn = neighbourhoods.first_neighbours(formulation), 0
        self._is_idle = [False] * len(self._subproblems)  # for each family, whether its last pricing found nothing

    def price(self, rows: Rows, duals: Table, quick: bool, threshold: float) -> Found:
        """Quick pricings take turns: on the near arcs, on all, and on the near ones with more labels."""
        prices, parts, least = Prices(rows, duals, self._neighbours), [], 0.0
        self._turn = self._turn + 1 if quick else 0
        most_kept = MOST_KEPT[self._turn % 3] if quick else ALL
        for number, subproblem in enumerate(self._subproblems):
            if quick and self._is_idle[number] and self._turn % 3:
                continue
            own = subproblem._replace(graph=subproblem.graph.near) if quick and self._turn % 3 != 2 else subproblem
            self._is_idle[number] = True
            for passes in prices.passes(own, self._shared.check_cancel, MOST_LABELS):
                if most_kept > GUIDED:
                    guide(passes, own, prices, threshold)
                paths = passes.cheapest_by_node(threshold, most_kept)
                parts.append(columns_of(self._formulation, own.family, paths))
                least = min(least, paths.reduced_costs.min(initial=0))
                self._is_idle[number] &= not (paths.reduced_costs < 0).any()
        return Found(Columns.joined(rows.index, parts), self._formulation.most_tours(self._shared.cost) * least)


def next_level(formulation: Formulation, level: int) -> int | None:
    """The first above it at which paths keep more. None if they keep all."""
    graphs = [family.graph for family in formulation.families]
    loads = max(len(graph.capacities) for graph in graphs)
    adds = {ONE_LOAD: loads > 0, ALL_LOADS: loads > 1, DUTY: any(graph.terms is not None for graph in graphs)}
    return next((above for above in range(level + 1, DUTY + 1) if adds[above]), None)


def _relaxed(graph: Graph, level: int) -> Graph:
    return graph if level == DUTY else graph.keeping(len(graph.capacities) if level == ALL_LOADS else level)
