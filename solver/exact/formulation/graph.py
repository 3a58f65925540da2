"""A family of tours as a graph: every tour of one vehicle configuration and kind is a path from node 0 to node 1."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.exact.formulation.duty import reversed_terms
from solver.exact.kernels.arrays import ARC, TERMS, PricingGraph
from solver.kernels.bundle import Table
from solver.model.limits import TIME_TOLERANCE

SOURCE, SINK = 0, 1
NEAR_ARCS = 12  # for each node, in the graph that quick pricing sees


@dataclass(frozen=True, eq=False)
class Direction:
    """A graph's nodes and resources in one direction. See `PricingGraph` for the fields."""

    nodes: Table
    windows: Table
    brings: Table
    fetches: Table
    reach: Table

    def reordered(self, order: Table) -> "Direction":
        reach = self.reach[order] if len(self.reach) else self.reach
        return Direction(self.nodes[order], self.windows, self.brings[order], self.fetches[order], reach)

    def reversed(self, summed_resources: int, reach: Table) -> "Direction":
        nodes = self.nodes.copy()
        nodes["opens"], nodes["closes"] = (-self.nodes[end] - nodes["minutes"] for end in ("closes", "opens"))
        nodes["earliest"], nodes["latest"] = (-self.nodes[end] - nodes["minutes"] for end in ("latest", "earliest"))
        nodes["turn"] *= -1
        for field in ("least_critical", "most_critical"):  # what came second now comes first
            nodes[field] = np.where(nodes[field] == nodes[field][SOURCE], nodes[field][SINK], nodes[field][SOURCE])
        nodes["first_window"] = len(self.windows) - nodes["first_window"] - nodes["windows"]
        windows = -(self.windows + np.repeat(nodes["minutes"], nodes["windows"])[:, None])[::-1, ::-1]
        summed = np.arange(self.brings.shape[1]) < summed_resources
        brings, fetches = np.where(summed, self.fetches, 0), np.where(summed, self.brings, -self.fetches)
        return Direction(nodes, np.ascontiguousarray(windows), brings, fetches, reach)


@dataclass(frozen=True, eq=False)
class Graph:
    forth: Direction
    back: Direction
    capacities: Table
    partial: Table
    summed_resources: int
    timed: bool
    by_time: bool
    horizon: float
    remote: Table  # nodes that quick pricing leaves out
    tails: Table  # of the arcs, as are the next three
    heads: Table
    costs: Table
    drives: Table  # minutes
    terms: Table | None = None  # where paths follow the driver's duty
    lengths: Table | None = None  # of the arcs, there

    @cached_property
    def pairs(self) -> bool:
        """Whether some orders stay aboard from pickup to delivery."""
        return bool(self.forth.nodes["turn"].any())

    @cached_property
    def phased(self) -> bool:
        """Whether all pickups come before all deliveries."""
        return bool(self.forth.nodes["least_critical"].any())

    @cached_property
    def needs_memory(self) -> bool:
        """False where following what is aboard already keeps a path from repeating an item."""
        return not (self.phased and self.forth.nodes["turn"][2:].all())

    @cached_property
    def plain(self) -> "Graph":
        """Relaxed to its critical resource alone."""
        return replace(self.keeping(0), timed=self.by_time)

    def keeping(self, loads: int) -> "Graph":
        """Relaxed to time, its critical resource, and that many of its others: the tightest. It follows no duty."""
        amounts = (self.forth.brings + self.forth.fetches)[:, : self.summed_resources].sum(axis=0)
        kept = np.sort(np.argsort(-amounts / self.capacities[: self.summed_resources], kind="stable")[:loads])
        forth, back = (
            replace(direction, brings=direction.brings[:, kept], fetches=direction.fetches[:, kept])
            for direction in (self.forth, self.back)
        )
        some = {"capacities": self.capacities[kept], "partial": self.partial[kept]}
        return replace(self, forth=forth, back=back, summed_resources=len(kept), terms=None, **some)

    @cached_property
    def busy_minutes(self) -> Table:
        """For each arc, such that a path's add up to its minutes of work, less the checker's tolerance."""
        minutes = self.forth.nodes["minutes"]
        at_heads = self.forth.nodes["docked"] + minutes[SINK] * (np.arange(len(minutes)) == SINK)
        at_source = self.forth.nodes["docked"][SOURCE] * (self.tails == SOURCE)
        return np.maximum(0, minutes[self.tails] + self.drives - TIME_TOLERANCE) + at_heads[self.heads] + at_source

    @cached_property
    def forward(self) -> PricingGraph:
        return self._directed(self.forth, self.tails, self.heads, SOURCE, SINK, self.terms)

    @cached_property
    def backward(self) -> PricingGraph:
        terms = None if self.terms is None else reversed_terms(self.terms)
        return self._directed(self.back, self.heads, self.tails, SINK, SOURCE, terms)

    @cached_property
    def near(self) -> "Graph":
        """With only each node's cheapest arcs, and those from and to home."""
        nodes, usable = self.forth.nodes, ~(self.remote[self.tails] | self.remote[self.heads])
        graph = self.only(usable)
        tails, heads = graph.tails, graph.heads
        waits = np.maximum(0, nodes["opens"][heads] - nodes["closes"][tails] - nodes["minutes"][tails] - graph.drives)
        lengths = graph.drives + waits / 2 if self.by_time else graph.costs
        close = (_ranks(tails, lengths) < NEAR_ARCS) | (_ranks(heads, lengths) < NEAR_ARCS)
        # A path must be able to deliver whatever it has aboard.
        close |= (nodes["turn"][tails] != 0) & (nodes["turn"][heads] != 0)
        return graph.only(close | (nodes["item"][tails] < 0) | (nodes["item"][heads] < 0))

    def mirrored(self) -> "Graph":
        """Its paths run from the end to the start. Nodes 0 and 1 change places, so that the source is node 0 again."""
        swap = np.r_[SINK, SOURCE, 2 : len(self.remote)].astype(np.int32)
        terms = None if self.terms is None else reversed_terms(self.terms)
        forth, back = self.back.reordered(swap), self.forth.reordered(swap)
        return replace(self, forth=forth, back=back, tails=swap[self.heads], heads=swap[self.tails], terms=terms)

    def only(self, arcs: Table) -> "Graph":
        lengths = None if self.lengths is None else self.lengths[arcs]
        tails, heads, costs, drives = (each[arcs] for each in (self.tails, self.heads, self.costs, self.drives))
        return replace(self, tails=tails, heads=heads, costs=costs, drives=drives, lengths=lengths)

    def _directed(
        self, direction: Direction, tails: Table, heads: Table, source: int, sink: int, terms: Table | None
    ) -> PricingGraph:
        nodes, order = direction.nodes.copy(), np.argsort(tails.astype(np.int64) * len(direction.nodes) + heads)
        arcs = np.empty(len(order), ARC)
        arcs["head"], arcs["number"] = heads[order], order
        # The checker lets every stop start a little early, and a bound must hold for such plans too.
        arcs["minutes"] = np.maximum(0, nodes["minutes"][tails] + self.drives - TIME_TOLERANCE)[order]
        ends = np.cumsum(np.bincount(tails, minlength=len(nodes)))
        nodes["first_arc"], nodes["end_arc"] = np.r_[0, ends[:-1]], ends
        return PricingGraph(
            nodes=nodes,
            arcs=arcs,
            windows=direction.windows,
            brings=np.ascontiguousarray(direction.brings),
            fetches=np.ascontiguousarray(direction.fetches),
            capacities=self.capacities,
            partial=self.partial,
            resources=len(self.capacities),
            summed_resources=self.summed_resources,
            reach=direction.reach,
            timed=self.timed,
            by_time=self.by_time,
            horizon=self.horizon,
            has_duty=self.terms is not None,
            terms=np.zeros((), TERMS) if terms is None else terms,
            drives=np.zeros((0, 2))
            if terms is None or self.lengths is None
            else np.column_stack([self.drives, self.lengths]),
            last_opening=float(nodes["earliest"].max()),
            source=source,
            sink=sink,
        )


def _ranks(groups: Table, values: Table) -> Table:
    """Of values that are not negative, within their groups. One key sorts several times as fast as two."""
    order = np.argsort(groups + values / (2 * values.max(initial=0) + 1), kind="stable")
    sizes, ranks = np.bincount(groups), np.empty(len(order), int)
    ranks[order] = np.arange(len(order)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    return ranks
