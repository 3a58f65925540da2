"""A graph with only its critical resource, counted in whole buckets. Its cheapest paths take a known time to find."""

from collections.abc import Callable

import numpy as np

from solver.exact.formulation.graph import SINK, SOURCE, Graph
from solver.exact.kernels.arrays import BUCKETS, CompletionBounds
from solver.exact.kernels.q_routes import ORIGIN, SIFTING, RouteTable, fill_buckets
from solver.kernels.bundle import Table
from solver.model.limits import TIME_TOLERANCE

MOST_CELLS, MOST_BUCKETS = 1_500_000, 1500  # the cells are shared among a day's graphs
LEAST_STEPS_A_STOP = 5
STEPS_A_STOP = 40  # buckets that a usual stop takes. Rounding down then gives away about 1% of the resource
LONGEST_SPAN = 16  # buckets. Over more, too many arcs pass the sifting
SLICE = 8_000_000  # arcs looked at between two cancel checks


def has_q_routes(graph: Graph) -> bool:
    return not (graph.pairs or graph.forth.nodes["resets"].any())


class BucketGraph:
    """Amounts are rounded down, so that every path of the graph still fits."""

    def __init__(self, graph: Graph, graphs: int = 1, steps_a_stop: int = STEPS_A_STOP) -> None:
        nodes, self._tails, self._heads = graph.forth.nodes, graph.tails, graph.heads
        self._serving = serving = nodes["item"] >= 0
        self._order = np.r_[np.flatnonzero(serving), np.flatnonzero(~serving)[2:]].astype(np.int32)
        self._count_in_buckets(graph, graphs, steps_a_stop)
        # A path ends with an arc to the sink, or with one to a node from which it can only go there.
        self.onward = np.full(len(nodes), -1)  # for each such node, that arc
        self.onward[graph.tails[graph.heads == SINK]] = np.flatnonzero(graph.heads == SINK)
        self._ends = (np.arange(len(nodes)) == SINK) | (~serving & (self.onward >= 0))
        self.closing = np.flatnonzero(self._ends[graph.heads] & serving[graph.tails])
        inner = np.flatnonzero(~self._ends[graph.heads]).astype(np.int32)
        self.arcs = inner[np.argsort(graph.heads[inner].astype(np.uint16), kind="stable")]  # the others, by head

    def filled(self, arcs: Table, prices: Table, check_cancel: Callable[[], None]) -> RouteTable:
        """With the cheapest paths over some of `self.arcs`, in their order, at these prices."""
        count, buckets = len(self._serving), max(0, int(self.lasts.max())) + 1
        steps = self.steps[arcs]
        # An arc that is shorter than the span cannot be sifted out, so few may be.
        span = min(LONGEST_SPAN, int(np.quantile(steps[:: 1 + len(arcs) // 1000], 0.05))) if len(arcs) else 1
        table = RouteTable(
            order=self._order,
            serving=self._serving,
            firsts=self._firsts,
            lasts=self.lasts,
            starts=np.searchsorted(self._heads[arcs], np.arange(count + 1)),
            tails=self._tails[arcs],
            steps=steps,
            prices=prices,
            costs=np.empty((buckets, count)),
            origins=np.empty((buckets, count), ORIGIN),
            span=span if span > 2 else 1,
            sifted=np.arange(len(arcs), dtype=np.int32),
            siftings=np.zeros(count, SIFTING),
        )
        stride = 1 + SLICE // (len(arcs) + 20 * count)
        for first in range(0, buckets, stride):
            check_cancel()
            fill_buckets(table, first, min(buckets, first + stride))
        return table

    def completion_bounds(self, prices: Table, check_cancel: Callable[[], None]) -> CompletionBounds:
        """No label of the graph costs less, at these prices of all its arcs."""
        costs = self.filled(self.arcs, prices[self.arcs], check_cancel).costs
        scale = BUCKETS / (len(costs) * self._width)
        reached = np.arange(1, BUCKETS + 1) / scale + self._ahead[:, None]
        buckets = np.minimum(reached / self._width + self._spare, len(costs) - 1).astype(int)
        bounds = costs[buckets, np.arange(costs.shape[1])[:, None]]
        bounds[self._ends] = -np.inf
        return CompletionBounds(bounds, self._lowest, scale)

    def _count_in_buckets(self, graph: Graph, graphs: int, steps_a_stop: int) -> None:
        """A node's amount is that once its stop is made, which for time is `_ahead` of a label's."""
        nodes, serving = graph.forth.nodes, self._serving
        if graph.by_time:
            # The checker's tolerance at every stop is granted at once.
            self._lowest, self._ahead = (
                float(nodes["opens"][SOURCE]),
                nodes["minutes"] + TIME_TOLERANCE * 2 * len(nodes),
            )
            opens = nodes["opens"] + nodes["minutes"] - self._lowest
            closes = np.minimum(nodes["closes"] + self._ahead, (nodes["closes"] + self._ahead)[SINK]) - self._lowest
            amounts = graph.drives + nodes["minutes"][graph.heads]
            usual = nodes["minutes"][serving].mean() + np.quantile(graph.drives[:: 1 + len(amounts) // 5000], 0.05)
        else:
            self._lowest, self._ahead = 0.0, np.full(len(nodes), 1e-9 * graph.horizon)
            opens, closes = nodes["least_critical"] + nodes["consumption"], nodes["most_critical"] + self._ahead
            amounts, usual = nodes["consumption"][graph.heads], nodes["consumption"][serving].mean()
        width = max(usual / steps_a_stop, closes.max() / min(MOST_BUCKETS, MOST_CELLS // len(nodes)), 1e-9)
        width = max(width, min(usual / LEAST_STEPS_A_STOP, closes.max() * len(nodes) * graphs / MOST_CELLS))
        if not graph.by_time and np.array_equal(nodes["consumption"], whole := np.rint(nodes["consumption"])):
            step = max(1, np.gcd.reduce(whole.astype(np.int64)))
            width = step if step > width / 2.5 else width
        self._width, self.steps = width, np.minimum(amounts / width, 1e9).astype(np.int32)
        # An arc to a stop must take a bucket, or paths could circle for ever. All are given that many more to spare.
        stuck = (self.steps == 0) & serving[graph.heads] & (graph.tails != SOURCE)
        self.steps[stuck], self._spare = 1, len(np.unique(graph.heads[stuck]))
        self._firsts = np.clip(opens / width, 0, 1e9).astype(np.int32)
        self.lasts = np.floor(np.clip(closes / width, -1, 1e9)).astype(np.int32) + np.int32(self._spare)
