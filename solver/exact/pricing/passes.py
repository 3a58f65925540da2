"""Runs the labelling kernels over one graph at one set of prices: to price, to rule arcs out, and to list tours."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from solver.exact.formulation.graph import SINK, SOURCE, Graph
from solver.exact.kernels import arrays
from solver.exact.kernels.arrays import BUCKETS, ENUMERATE, HALF, JOIN, THROUGH, CompletionBounds, Memory, Run
from solver.exact.kernels.extend import advance
from solver.exact.kernels.paths import measure, trace
from solver.exact.pricing.buckets import BucketGraph
from solver.exact.pricing.projection import Projection
from solver.kernels.bundle import Table

SLICE = 300_000  # steps between two looks at the clock: some 20 ms
MOST_LABEL_BYTES = 280 * 2**20  # in one run. A pass holds two runs, and lets go of a third
MANY_LABELS = 40_000
ALL = 2**31  # as `most_kept`: no label is dropped that is not dominated
_NONE, _NO_SIGNS = np.zeros(0), np.zeros(0, np.int64)
_NO_GUIDE = CompletionBounds(np.zeros((0, 0)), 0.0, 0.0)
_bucket_graphs: WeakKeyDictionary[Graph, tuple[BucketGraph, BucketGraph]] = WeakKeyDictionary()


class TooManyLabels(Exception):
    """A pass ran out of its room. It has proved nothing."""


class Paths(NamedTuple):
    starts: Table
    nodes: Table
    costs: Table
    finishes: Table  # the time at which the last node is done
    minutes: Table  # of driving and at stops
    reduced_costs: Table


def measured(graph: Graph, starts: Table, nodes: Table, reduced_costs: Table) -> Paths:
    figures = np.empty((len(starts) - 1, 3))
    measure(graph.forward, graph.costs, starts, nodes, figures, np.empty(1, arrays.DUTY))
    costs, finishes, minutes = figures.T.copy()
    return Paths(starts, nodes, costs, finishes, minutes, reduced_costs.copy())


@dataclass
class PassHistory:
    """What earlier passes over a family have taught."""

    middle: float = 0.5  # of the critical resource's range, where both directions make as many labels
    labels: int = 0  # that its last exact pass made
    room: int = 1 << 14
    is_hard: bool = False  # whether it has ever needed so many labels that bounds from q-routes pay


class Passes:
    def __init__(
        self,
        graph: Graph,
        prices: Table,
        deadline: float,
        memory: Memory,
        history: PassHistory,
        check_cancel: Callable[[], None],
        most_labels: int = ALL,
    ) -> None:
        """Paths finish by `deadline`. `check_cancel` is called every few milliseconds, and raises to stop."""
        self._graph, self._prices, self._deadline, self._memory = graph, prices, deadline, memory
        self._history, self._check_cancel, self._most_labels = history, check_cancel, most_labels
        self._used = np.zeros(len(prices), bool)
        self._guides = {True: _NO_GUIDE, False: _NO_GUIDE}
        self.state_filter = np.ones(1, bool)  # a hash table of the states that may be followed
        self._rest: Run | None = None
        nodes = graph.forth.nodes
        self._lowest, self._highest = 0.0, graph.horizon
        if graph.by_time:
            self._lowest = float(max(nodes["opens"][SOURCE], nodes["opens"][2:].min()))
            self._highest = float(min(deadline, nodes["closes"][SINK], (nodes["closes"] + nodes["minutes"])[2:].max()))
        self._middle = self._lowest + history.middle * (self._highest - self._lowest)
        self._beyond_middle = (0 if graph.by_time else graph.horizon) - self._middle
        self._beyond_middle += 1e-9 * abs(self._beyond_middle)

    def within(self, nodes: Table) -> "Passes":
        arcs = nodes[self._graph.tails] & nodes[self._graph.heads]
        graph, history = self._graph.only(arcs), PassHistory(room=1 << 11)
        return Passes(graph, self._prices[arcs], self._deadline, self._memory, history, self._check_cancel, 1 << 15)

    def guide(self, threshold: float, memory: Memory, most_kept: int = ALL) -> None:
        """Prepares bounds that prune later passes up to that threshold."""
        more: dict[str, Any] = {"relaxed": memory, "most_kept": most_kept}
        for forward in (True, False):
            self._guides[forward] = self._run(not forward, HALF, math.inf, threshold, **more).completion

    def guide_by_q_routes(self) -> None:
        if (graphs := _bucket_graphs.get(self._graph)) is None:
            graphs = _bucket_graphs[self._graph] = BucketGraph(self._graph), BucketGraph(self._graph.mirrored())
        forth, back = (each.completion_bounds(self._prices, self._check_cancel) for each in graphs)
        back.costs[[SOURCE, SINK]] = back.costs[[SINK, SOURCE]]
        self._guides = {True: back, False: forth}

    def guide_by_projection(self, threshold: float, memory: Memory) -> None:
        if (projection := Projection(self._graph, self._prices)).is_sound:
            passes = Passes(projection.graph, projection.prices, math.inf, memory, PassHistory(), self._check_cancel)
            passes.guide(threshold, memory)
            self._guides = {forward: projection.spread(guide, forward) for forward, guide in passes._guides.items()}

    def cheapest(self, threshold: float, count: int, most_kept: int = ALL, relaxed: Memory | None = None) -> Paths:
        """Up to `count` paths below the threshold. Unless labels are dropped, the cheapest of all is among them."""
        more: dict[str, Any] = {"most_kept": most_kept, "relaxed": relaxed}
        back = self._run(False, HALF, self._beyond_middle, threshold, **more)
        forth = self._run(True, JOIN, self._middle, threshold, back, finds=count, **more)
        if most_kept == ALL and not relaxed:
            self._learn(int(forth.counters["kept"]), int(back.counters["kept"]))
        finds = forth.finds[: forth.counters["finds"]]
        return self._paths(forth, back, finds["label"], finds["other"], finds["cost"])

    def cheapest_by_node(self, threshold: float, most_kept: int = ALL) -> Paths:
        """The best path whose halves meet at each node, so that all parts of a large day get some."""
        back = self._run(False, HALF, self._beyond_middle, threshold, most_kept=most_kept)
        forth = self._run(True, JOIN, self._middle, threshold, back, most_kept=most_kept, spread=True)
        self._balance(int(forth.counters["kept"]), int(back.counters["kept"]))
        finds = forth.finds[forth.finds["cost"] < threshold]
        return self._paths(forth, back, finds["label"], finds["other"], finds["cost"])

    def useful_arcs(self, threshold: float) -> Table:
        """Marks the arcs that lie on some path below the threshold."""
        half = self._run(True, HALF, self._middle + 1e-9 * abs(self._middle), threshold)
        self._rest = self._run(False, THROUGH, self._beyond_middle, threshold, half)
        del half
        self._used[:] = False
        self._run(True, THROUGH, -math.inf, threshold, self._rest)
        return self._used

    def listed(self, threshold: float, signs: Table, dominates: bool, most_labels: int) -> tuple[Paths, Table]:
        """Every path below the threshold that repeats no item, with its sign. It must follow `useful_arcs`."""
        self._most_labels = most_labels
        run = self._run(True, ENUMERATE, -math.inf, threshold, self._rest, signs=signs, dominates=dominates)
        labels = run.labels[: run.counters["labels"]]
        ends = np.flatnonzero(labels["node"] == SINK)
        return self._paths(run, run, ends, np.full(len(ends), -1), labels["cost"][ends]), labels["sign"][ends]

    def _learn(self, forth: int, back: int) -> None:
        self._history.labels = forth + back
        self._balance(forth, back)

    def _balance(self, forth: int, back: int) -> None:
        history = self._history
        history.is_hard |= forth + back > MANY_LABELS
        if not self._graph.phased and max(forth, back) > 1.2 * min(forth, back) + 200:
            history.middle = min(0.95, max(0.05, history.middle + (0.02 if back > forth else -0.02)))

    def _paths(self, run: Run, other: Run, labels: Table, rests: Table, reduced_costs: Table) -> Paths:
        labels, rests = labels.astype(np.int64), rests.astype(np.int64)
        lengths = run.labels["depth"][labels] + np.where(rests < 0, 0, other.labels["depth"][rests])
        starts = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)
        trace(run, other, labels, rests, starts, nodes := np.empty(starts[-1], np.int32))
        return measured(self._graph, starts, nodes, reduced_costs)

    def _run(
        self,
        forward: bool,
        mode: int,
        limit: float,
        threshold: float,
        other: Run | None = None,
        *,
        most_kept: int = ALL,
        relaxed: Memory | None = None,
        finds: int = 0,
        spread: bool = False,
        signs: Table = _NO_SIGNS,
        dominates: bool = True,
    ) -> Run:
        """A relaxed run has a memory of its own, and does not follow what is aboard.

        A run that drops labels may also stop short.
        """
        graph, memory, history = self._graph, relaxed or self._memory, self._history
        graph = graph.plain if relaxed and not graph.by_time else graph
        directed = graph.forward if forward else graph.backward
        pairs, cut_words = graph.pairs and not relaxed, memory.cut_words
        hashed, words = pairs or mode == ENUMERATE, memory.words * (1 + pairs) + cut_words
        label_bytes = 200 + 64 * hashed + 8 * words + 16 * directed.resources + 40 * directed.has_duty
        most = min(self._most_labels, MOST_LABEL_BYTES // label_bytes)
        room = min(history.room, most) if hashed else most  # memory that is never written costs nothing
        span = self._highest - self._lowest
        lowest = self._lowest if forward or not graph.by_time else -self._highest
        while True:
            size = room + len(directed.nodes) + 1
            run = Run(
                mode=mode,
                limit=limit,
                begins=-math.inf if forward else -self._deadline,
                finishes_by=self._deadline if forward else math.inf,
                most_kept=most_kept,
                remembers=relaxed is not None or graph.needs_memory,
                pairs=pairs,
                cut_words=cut_words,
                dominates=dominates,
                hashed=hashed,
                prices=self._prices,
                costs=graph.costs if mode == ENUMERATE else _NONE,
                signs=signs,
                state_filter=self.state_filter,
                used=self._used,
                guided=self._guides[forward] is not _NO_GUIDE,
                guide=self._guides[forward],
                completion=CompletionBounds(
                    np.full((len(directed.nodes), BUCKETS), np.inf), lowest, BUCKETS / max(span, 1e-9)
                ),
                labels=np.empty(size, arrays.LABEL),
                bits=np.empty((size, words), np.int64),
                loads=np.empty((size, 2 * directed.resources)),
                rivals=np.zeros(1 << min(18, (size if hashed else 256 * len(directed.nodes)).bit_length()), np.int32),
                duties=np.empty(size * directed.has_duty, arrays.DUTY),
                heap=np.empty(size, arrays.WAITING),
                slots=np.zeros(1 << (size + size // 4).bit_length() if hashed else len(directed.nodes), arrays.SLOT),
                entries=np.empty(4 * size, arrays.ENTRY),
                spread=spread,
                finds=np.empty(len(directed.nodes) if spread else finds, arrays.FIND),
                counters=np.zeros((), arrays.COUNTERS),
            )
            run.labels[0], run.bits[0], run.loads[0], run.counters["threshold"] = 0, 0, 0, threshold
            run.finds["cost"] = threshold
            while not advance(directed, memory, run, other or run, SLICE):
                self._check_cancel()
            self._check_cancel()
            if hashed and mode != ENUMERATE:
                history.room = max(1 << 14, 2 * int(run.counters["labels"]), int(0.8 * history.room))
            if not run.counters["full"] or (room >= most and most_kept != ALL):
                return run
            if room >= most:
                raise TooManyLabels
            room = min(4 * room, most)
