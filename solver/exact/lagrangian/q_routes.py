"""Pricing in a time that is known beforehand: over q-routes, which keep only the graph's critical resource."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.exact.formulation.base import Family, Formulation
from solver.exact.formulation.columns import Columns
from solver.exact.formulation.graph import SINK, SOURCE, Graph
from solver.exact.kernels.q_routes import UNREACHED, RouteTable, trace_back
from solver.exact.pricing.buckets import STEPS_A_STOP, BucketGraph
from solver.kernels.bundle import Table

NEAR_ARCS = 10  # to and from each node, with which quick pricing begins
TIME_STEPS = 12  # buckets for a usual stop. Rounding down time costs the bound much less than rounding down load


class _Ends(NamedTuple):
    """For each of a bucket graph's closing arcs, which lead from a path's last item."""

    onward: Table  # the arc after it, or -1
    latest: Table  # bucket at the item


class QRoutePricer:
    """Quick pricing sees only the near arcs, and those that full pricing has found useful."""

    def __init__(self, formulation: Formulation, family: Family, by_load: bool, near: Table | None = None) -> None:
        """If `by_load`, it keeps the load even where the graph's critical resource is time."""
        self._formulation, self._family, graph = formulation, family, family.graph
        formulation.problem.check_cancel()
        self._items, self._near = graph.forth.nodes["item"], _near_arcs(graph) if near is None else near
        self._graph = (by_load and load_graph(graph)) or graph
        self.by_load = self._graph is not graph
        self._working: Table | None = None

    @cached_property
    def _buckets(self) -> BucketGraph:
        steps = TIME_STEPS if self._graph.by_time else STEPS_A_STOP
        return BucketGraph(self._graph, len(self._formulation.families), steps)

    @cached_property
    def _ends(self) -> _Ends:
        buckets = self._buckets
        exits = self._graph.heads[buckets.closing]
        onward = np.where(exits == SINK, -1, buckets.onward[exits])
        by_sink = buckets.lasts[SINK] - np.where(exits == SINK, 0, buckets.steps[onward])
        return _Ends(onward, np.minimum(buckets.lasts[exits], by_sink) - buckets.steps[buckets.closing])

    def with_other_resource(self) -> "QRoutePricer | None":
        if load_graph(self._family.graph) is None:
            return None
        return QRoutePricer(self._formulation, self._family, not self.by_load, self._near)

    def price(
        self, prizes: Table, quick: bool, threshold: float, check_cancel: Callable[[], None]
    ) -> tuple[Columns, Table]:
        """For each item, the best path below the threshold that ends with it; and all those paths' reduced costs.

        `prizes` are by feature. The reduced costs are by item, and infinite for one with which no path ends.
        """
        graph, every, closing, ends = self._family.graph, self._buckets.arcs, self._buckets.closing, self._ends
        if self._working is None:
            self._working = every[self._near[every]]
        arcs = self._working if quick else every
        table = self._buckets.filled(arcs, self._prices(prizes, arcs), check_cancel)
        lasts, latest = graph.tails[closing], np.clip(ends.latest, 0, len(table.costs) - 1)
        reduced = np.where(ends.latest < 0, UNREACHED, table.costs[latest, lasts])
        reduced += self._prices(prizes, closing)
        reduced += np.where(ends.onward < 0, 0, self._prices(prizes, ends.onward))
        least = np.full(self._formulation.items, np.inf)
        np.minimum.at(least, self._items[lasts], reduced)
        chosen = np.flatnonzero((reduced < min(threshold, UNREACHED / 2)) & (reduced == least[self._items[lasts]]))
        return self._columns(table, arcs, chosen, lasts[chosen], latest[chosen], quick), least

    def _prices(self, prizes: Table, arcs: Table) -> Table:
        family, index, graph = self._family, self._formulation.index, self._family.graph
        tails, heads = graph.tails[arcs] + family.first_node, graph.heads[arcs] + family.first_node
        of_nodes = prizes[index.node_marks[: family.first_node + len(self._items)]]
        prices = graph.costs[arcs] - prizes[index.drives(tails, heads)] - of_nodes[heads]
        prices[tails == family.first_node] -= of_nodes[family.first_node]
        return prices if family.minutes < 0 else prices - prizes[family.minutes] * graph.busy_minutes[arcs]

    def _columns(
        self, table: RouteTable, arcs: Table, chosen: Table, lasts: Table, buckets: Table, quick: bool
    ) -> Columns:
        family, index, graph = self._family, self._formulation.index, self._family.graph
        if not len(chosen):
            return Columns.joined(index, [])
        lengths, buckets = np.zeros(len(chosen), np.int64), buckets.astype(np.int32)
        trace_back(table, lasts, buckets, lengths, np.zeros(0, np.int32))
        # Each path takes a place for its source, one for each arc to its last item, and two for the arcs after that.
        ends = np.cumsum(lengths + 3)
        places = np.zeros(ends[-1], np.int32)
        trace_back(table, lasts, buckets, ends - 2, places)
        path, sources = arcs[places], ends - lengths - 3
        path[ends - 2], path[ends - 1], path[sources] = self._buckets.closing[chosen], self._ends.onward[chosen], -1
        kept = path >= 0
        if not quick:
            self._near[path[kept]], self._working = True, None
        costs, minutes = (
            np.add.reduceat(np.where(kept, each[path], 0), sources) for each in (graph.costs, self._minutes)
        )
        nodes = np.where(kept, graph.heads[path], SOURCE).astype(np.int32) + np.int32(family.first_node)
        kept[sources] = True
        starts = np.r_[0, np.cumsum(kept)[ends - 1]]
        families, dock_times = np.full(len(chosen), family.number), np.full((len(chosen), 2), -np.inf)
        return Columns(index, families, costs, dock_times, minutes, starts, nodes[kept])

    @property
    def _minutes(self) -> Table:
        graph = self._family.graph
        return graph.drives if self._family.minutes < 0 else graph.busy_minutes  # no row reads the first


def load_graph(graph: Graph) -> Graph | None:
    """With its tightest load as the critical resource, in place of time. None if that makes no sense."""
    forth = graph.forth
    if not (graph.by_time and graph.summed_resources):
        return None
    amounts = forth.brings + forth.fetches
    tightest = int(np.argmax(amounts.sum(axis=0) / graph.capacities))
    # What a tour brings is gone by the time that it has all it fetches.
    horizon = graph.capacities[tightest] * (
        int(forth.brings[:, tightest].any()) + int(forth.fetches[:, tightest].any())
    )
    nodes = forth.nodes.copy()
    nodes["consumption"], nodes["most_critical"] = amounts[:, tightest], horizon
    return replace(graph, forth=replace(forth, nodes=nodes), by_time=False, horizon=horizon)


def _near_arcs(graph: Graph) -> Table:
    nodes, tails, heads = graph.forth.nodes, graph.tails, graph.heads
    if len(nodes) <= 2 * NEAR_ARCS:
        return np.ones(len(tails), bool)
    lengths = graph.costs - graph.costs.min(initial=math.inf)
    if graph.by_time:
        lengths = (
            graph.drives
            + np.maximum(0, nodes["opens"][heads] - (nodes["closes"] + nodes["minutes"])[tails] - graph.drives) / 4
        )
    table, near = np.full((len(nodes), len(nodes)), np.inf, np.float32), np.zeros((len(nodes), len(nodes)), bool)
    table[tails, heads] = lengths
    np.put_along_axis(near, np.argpartition(table, NEAR_ARCS, axis=1)[:, :NEAR_ARCS], True, axis=1)
    np.put_along_axis(near, np.argpartition(table, NEAR_ARCS, axis=0)[:NEAR_ARCS], True, axis=0)
    ends = (nodes["item"] < 0) & ~graph.remote
    return near[tails, heads] | ends[tails] | ends[heads]
