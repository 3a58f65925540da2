"""Two ways to price for the proximal master. Each finds a column for every part of the day at once."""

import copy
from typing import NamedTuple

import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.columns import Columns
from solver.exact.formulation.graph import Graph
from solver.exact.formulation.rows import Rows
from solver.exact.lagrangian.q_routes import QRoutePricer
from solver.exact.pricing.neighbourhoods import FIRST_SIZE, first_neighbours
from solver.exact.pricing.passes import ALL, PassHistory
from solver.exact.pricing.pricer import columns_of, guide
from solver.exact.pricing.prices import Prices, Subproblem
from solver.exact.shared_bounds import SharedBounds
from solver.kernels.bundle import Table

MOST_LABELS = 600_000  # in one pass
# What ng-routes keep: time and their critical resource; one more load; all loads; and the driver's duty too.
TIMED, ONE_LOAD, ALL_LOADS, DUTY = range(4)
FAR_SHORTER = 1.7  # the ratio of stops. Below it, windows mostly do more for the bound than the load
BRIEF_SIZE = 4  # of an ng-neighbourhood
MOST_KEPT = 40, 6, 2  # labels at a node, in each kind of quick pricing
GUIDED = 6  # with more, bounds on the rest of a path are worth their time


class Found(NamedTuple):
    columns: Columns  # of a reduced cost below the threshold
    least_sum: float  # after a full pricing, no plan's reduced costs add up to less


class QRoutes:
    """Quick, and weak where paths gain by short cycles or by breaking a second limit."""

    def __init__(self, formulation: Formulation, shared: SharedBounds) -> None:
        self._formulation, self._shared = formulation, shared
        self.families = [QRoutePricer(formulation, family, by_load=False) for family in formulation.families]

    @property
    def by_load(self) -> bool:
        """Whether some paths keep their load in place of their graph's critical resource."""
        return any(each.by_load for each in self.families)

    def choose_resources(self, rows: Rows, duals: Table) -> None:
        """Paths keep their load in place of time where that makes them far shorter. One home decides for all."""
        prizes, check_cancel, by_load = duals @ rows.matrix, self._shared.check_cancel, dict[object, bool]()
        for number, (own, family) in enumerate(zip(self.families, self._formulation.families, strict=True)):
            if not (other := own.with_other_resource()):
                continue
            if (kind := (family.configuration.vehicle.id, family.configuration.pulls, family.kind)) not in by_load:
                timed, loaded = (each.price(prizes, True, np.inf, check_cancel)[0] for each in (own, other))
                by_load[kind] = len(timed.nodes) * len(loaded) > FAR_SHORTER * len(loaded.nodes) * len(timed)
            self.families[number] = other if by_load[kind] else own

    def with_other_resources(self) -> "QRoutes | None":
        others = [each.with_other_resource() for each in self.families]
        twin = copy.copy(self)
        twin.families = [other or own for own, other in zip(self.families, others, strict=True)]
        return twin if any(others) else None

    def price(self, rows: Rows, duals: Table, quick: bool, threshold: float) -> Found:
        prizes, tours = duals @ rows.matrix, int(self._formulation.most_tours(self._shared.cost))
        found = [each.price(prizes, quick, threshold, self._shared.check_cancel) for each in self.families]
        # No two of a plan's columns end with the same item.
        least = np.sort(np.min([least for _, least in found], axis=0))[:tours]
        return Found(Columns.joined(rows.index, [columns for columns, _ in found]), float(np.minimum(least, 0).sum()))


class NgRoutes:
    """By labelling. It raises TooManyLabels where it cannot look at every path."""

    def __init__(self, formulation: Formulation, shared: SharedBounds, level: int, brief: bool = False) -> None:
        """If `brief`, paths remember fewer items, and are found several times as fast."""
        self._formulation, self._shared, self.level, self.is_brief = formulation, shared, level, brief
        self._subproblems = [
            Subproblem(family, _relaxed(family.graph, level), PassHistory(is_hard=True))
            for family in formulation.families
        ]
        self.neighbours = first_neighbours(formulation, BRIEF_SIZE if brief else FIRST_SIZE)
        self._turn = 0
        self._is_idle = [False] * len(self._subproblems)  # for each family, whether its last pricing found nothing

    def price(self, rows: Rows, duals: Table, quick: bool, threshold: float) -> Found:
        """Quick pricings take turns: on the near arcs, on all, and on the near ones with more labels."""
        prices, parts, least = Prices(rows, duals, self.neighbours), [], 0.0
        self._turn = self._turn + 1 if quick else 0
        most_kept = MOST_KEPT[self._turn % 3] if quick else ALL
        for number, subproblem in enumerate(self._subproblems):
            if quick and self._is_idle[number] and self._turn % 3:
                continue
            self._shared.check_cancel()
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
