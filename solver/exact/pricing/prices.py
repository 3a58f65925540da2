"""One set of dual values, as the labelling needs them."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.exact.formulation.base import Family
from solver.exact.formulation.columns import NodeIndex
from solver.exact.formulation.graph import SOURCE, Graph
from solver.exact.formulation.order_sets import SetBounds
from solver.exact.formulation.rows import Rows, packed
from solver.exact.kernels.arrays import Memory
from solver.exact.pricing.passes import Passes, PassHistory
from solver.kernels.bundle import Table


class Subproblem(NamedTuple):
    """A family, with the arcs that may still lie in a better plan."""

    family: Family
    graph: Graph
    history: PassHistory


class Prices:
    def __init__(self, rows: Rows, duals: Table, neighbours: Table) -> None:
        self._index, self._rows, self._duals = rows.index, rows, duals
        self._prizes = duals @ rows.matrix
        active = rows.subset_rows[duals[rows.subset_rows] < 0]
        (members, recalls), neighbours = rows.cut_tables(active), packed(neighbours)
        self.memory = Memory(neighbours.shape[1], neighbours, members.shape[1], members, recalls, -duals[active])

    @cached_property
    def brief_memory(self) -> Memory:
        """Without cuts, and of nothing but the last item."""
        return replace(self.memory, neighbours=np.zeros_like(self.memory.neighbours), cut_words=0)

    def of_sets(self, subproblem: Subproblem, check_cancel: Callable[[], None]) -> SetBounds:
        """For a family with a table of order sets, a bound on the reduced cost of each."""
        family, graph, _ = subproblem
        assert family.order_sets is not None
        own, marks = np.array([call.cost for call in family.calls]), self._marks(family)
        drives = self._index.drives(graph.tails + family.first_node, graph.heads + family.first_node)
        of_arcs = graph.costs - own[graph.heads] - own[SOURCE] * (graph.tails == SOURCE) - self._prizes[drives]
        return family.order_sets.bounds(graph, of_arcs, own - self._prizes[marks], check_cancel)

    def passes(self, subproblem: Subproblem, check_cancel: Callable[[], None], most_labels: int) -> Iterator[Passes]:
        """One for each span of the family's dock time in which the same rows count a column as late."""
        family, graph, history = subproblem
        rows, prices = self._rows, arc_prices(self._index, family, graph, self._prizes)
        parts = np.flatnonzero((rows.late_dock_times == family.dock_time) & (self._duals[rows.late_rows] < 0))
        if len(parts):
            penalties = rows.late[parts][:, self._marks(family)].toarray() * -self._duals[rows.late_rows[parts], None]
            times = rows.late_after[parts]
            for time in np.unique(times[penalties.any(axis=1)]).tolist():
                yield Passes(graph, prices, time + 1e-9, self.memory, history, check_cancel, most_labels)
                prices = prices + penalties[times == time].sum(axis=0)[graph.heads]
        yield Passes(graph, prices, math.inf, self.memory, history, check_cancel, most_labels)

    def signs(self, subproblem: Subproblem) -> Table:
        return _of_arcs(self._index, subproblem.family, subproblem.graph, self._feature_signs)

    @cached_property
    def _feature_signs(self) -> Table:
        """Random numbers whose sum over a path tells its marks, and how it counts in each branch taken so far."""
        index, random = self._index, np.random.default_rng(1)
        signs, marks = np.zeros(index.features, np.int64), np.unique(index.node_marks[index.node_items >= 0])
        signs[marks] = random.integers(2**63, size=len(marks))
        for row in self._rows.all:
            if row.role == "branch":
                np.add.at(signs, row.terms.features, row.terms.weights.astype(np.int64) * random.integers(2**63))
        return signs

    def _marks(self, family: Family) -> Table:
        return self._index.node_marks[family.first_node : family.first_node + len(family.calls)]


def arc_prices(index: NodeIndex, family: Family, graph: Graph, prizes: Table) -> Table:
    """Their reduced costs, where features earn these prizes. The graph has some of the family's arcs."""
    prices = graph.costs - _of_arcs(index, family, graph, prizes)
    return prices if family.minutes < 0 else prices - prizes[family.minutes] * graph.busy_minutes


def _of_arcs(index: NodeIndex, family: Family, graph: Graph, of_features: Table) -> Table:
    of_nodes = of_features[index.node_marks[family.first_node : family.first_node + len(family.calls)]]
    drives = index.drives(graph.tails + family.first_node, graph.heads + family.first_node)
    return of_features[drives] + of_nodes[graph.heads] + (graph.tails == SOURCE) * of_nodes[SOURCE]
