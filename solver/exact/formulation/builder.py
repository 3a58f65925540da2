"""How a network builds a family's graph: stop by stop, and then the drives between them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.exact.formulation.clusters import clustered
from solver.exact.formulation.graph import SINK, SOURCE, Direction, Graph
from solver.exact.kernels.arrays import NODE
from solver.exact.problem.legs import Legs
from solver.exact.problem.reach import Reach
from solver.exact.problem.residual import LOAD_SLACK, TooLarge
from solver.kernels.bundle import Table
from solver.model.limits import TIME_TOLERANCE
from solver.model.windows import ALWAYS, Hours

Load = Sequence[float]


@dataclass(frozen=True)
class Vertex:
    """A stop that a tour of the family could make."""

    site: int
    hours: Hours
    minutes: float = 0
    mark: int = -1  # the feature that counts it in rows
    item: int = -1
    action: str = ""  # for the network to read back
    cost: float = 0
    docked: float = 0  # minutes of work that it causes elsewhere in the tour, such as its order's at a dock
    brings: Load = ()  # for each resource
    fetches: Load = ()
    mate: int = -1
    turn: int = 0
    resets: int = 0  # LOOP, TRIP and EMPTY as bits
    second: bool = False  # in a tour's second phase, in which every resource begins again. If any call is, the last is
    remote: bool = False
    also: int = -1  # a second item that it stands for


class Resource(NamedTuple):
    capacity: float
    partial: int = 0  # LOOP or TRIP: it begins again at each call that resets that part of a tour
    summed: bool = True  # False: only orders that stay aboard count, and fetch their load back off. These come last


class Limits(NamedTuple):
    items: int
    arcs: float  # that the graph may have
    nearest: int | None  # drives that each stop keeps in `link_among`. None for all
    reach: Reach


class GraphBuilder:
    def __init__(
        self, legs: Legs, hour_cost: float, limits: Limits, resources: Sequence[Resource], first: Vertex, last: Vertex
    ) -> None:
        self.legs, self._minute_cost, self._resources = legs, hour_cost / 60, resources
        self._items, self._room, self._nearest, self._reach = limits
        self.calls = [first, last]
        self.terms: Table | None = None  # of the driver's duty, if paths are to follow it
        self._links: list[tuple[Table, ...]] = []  # tails, heads, costs for each unit of distance, lengths, minutes

    def add(self, calls: Sequence[Vertex]) -> list[int]:
        self.calls += calls
        return list(range(len(self.calls) - len(calls), len(self.calls)))

    def reserve(self, arcs: int) -> None:
        """Raises TooLarge unless there is room for that many more."""
        if arcs > self._room:
            raise TooLarge

    def link(self, tails: Sequence[int], heads: Sequence[int], rate: float) -> None:
        """A drive from each tail to each head, at that cost for each unit of distance."""
        self.reserve(len(tails) * len(heads))
        sites = np.ix_(self._sites(tails), self._sites(heads))
        self.link_by(tails, heads, rate, self.legs.distances[sites], self.legs.minutes[sites])

    def jump(self, tails: Sequence[int], heads: Sequence[int]) -> None:
        """An arc that is no drive."""
        self.link_by(tails, heads, 0, *np.zeros((2, len(tails), len(heads))))

    def link_among(self, nodes: Sequence[int], rate: float) -> None:
        """Drives between all these stops. In a large graph, far ones are relaxed to drives to clusters."""
        if self._nearest is None:
            self.reserve(len(nodes) ** 2)
        sites, calls = self._sites(nodes), [self.calls[node] for node in nodes]
        lengths, drives = self.legs.distances[np.ix_(sites, sites)], self.legs.minutes[np.ix_(sites, sites)]
        possible = self._reach.allows(sites, lengths, drives) & ~_out_of_turn(calls)
        if self._nearest is None or len(nodes) <= 3 * self._nearest:
            return self.link_by(nodes, nodes, rate, np.where(possible, lengths, np.inf), drives)
        frees = np.array([call.hours[0][0] + call.minutes if call.hours else math.inf for call in calls])
        closes = np.array([call.hours[-1][1] if call.hours else -math.inf for call in calls])
        possible &= frees[:, None] + drives <= closes + 4 * TIME_TOLERANCE
        found = clustered(lengths, drives, possible, self._nearest)
        clusters = self.add(
            [Vertex(sites[centre], ALWAYS, second=calls[0].second, remote=True) for centre in found.centres]
        )
        self.link_by(nodes, nodes, rate, np.where(found.near, lengths, np.inf), drives)
        self.link_by(nodes, clusters, rate, found.lengths, found.drives)
        inside = np.where(np.arange(len(clusters))[:, None] == found.clusters, 0, np.inf)
        return self.link_by(clusters, nodes, 0, inside, inside)

    def link_in_turn(self, firsts: list[int], lasts: list[int], rate: float, mingled: bool) -> None:
        """Drives among two kinds of stops. Unless they are `mingled`, none leads back to the first kind."""
        for nodes in [firsts + lasts] if mingled else [firsts, lasts]:
            self.link_among(nodes, rate)
        self.link([] if mingled else firsts, lasts, rate)

    def _sites(self, nodes: Sequence[int]) -> Table:
        return np.array([self.calls[node].site for node in nodes], int)

    def link_by(self, tails: Sequence[int], heads: Sequence[int], rate: float, lengths: Table, drives: Table) -> None:
        """The tables are [tail, head], and an infinite length is no arc."""
        at = np.nonzero(np.isfinite(lengths))
        self.reserve(len(at[0]))
        self._room -= len(at[0])
        ends = np.array(tails, np.int32)[at[0]], np.array(heads, np.int32)[at[1]]
        self._links.append((*ends, np.full(len(at[0]), float(rate)), lengths[at], drives[at]))

    def graph(self, mirrored: bool = False, waits_until: float | None = None) -> Graph:
        """A mirrored graph's paths run from a tour's end to its start, so that they finish at its latest departure.

        `waits_until` is for tours that meet others at a terminal: no freight is ever ready later than that.
        """
        calls = self.calls
        sites, nodes = np.array([call.site for call in calls]), np.zeros(len(calls), NODE)
        for field in ("minutes", "docked", "item", "mate", "turn", "resets"):
            nodes[field] = [getattr(call, field) for call in calls]
        tags = np.random.default_rng(0).integers(2**63, size=self._items + 1)
        nodes["tag"] = np.where(nodes["turn"] != 0, tags[np.minimum(nodes["item"], nodes["mate"])], 0)
        tails, heads, rates, lengths, drives = map(np.concatenate, zip(*self._links, strict=True))

        timed = waits_until is not None or any(call.hours and call.hours[-1][1] < math.inf for call in calls)
        timed |= self.terms is not None
        windows = self._set_windows(nodes, drives, waits_until or 0)
        brings, fetches, resources = self._binding_resources(nodes)
        usable = (nodes["item"][tails] != nodes["item"][heads]) | (nodes["item"][tails] < 0)
        usable &= (nodes["opens"] + nodes["minutes"])[tails] + drives - TIME_TOLERANCE <= nodes["closes"][heads]
        usable &= np.isfinite(nodes["opens"][heads])
        tails, heads, lengths, drives = tails[usable], heads[usable], lengths[usable], drives[usable]
        own = np.array([call.cost for call in calls], float) + self._minute_cost * (nodes["minutes"] + nodes["docked"])
        costs = (
            rates[usable] * lengths
            + self._minute_cost * drives
            + own[heads]
            + np.where(tails == SOURCE, own[SOURCE], 0)
        )

        phased, tightest = calls[SINK].second, self._tightest(nodes, brings + fetches, resources)
        by_time = timed and not phased and self._time_binds(nodes, drives, brings + fetches, resources, tightest)
        horizon, spare = (0.0, None) if by_time else self._set_consumption(nodes, brings, fetches, resources, tightest)
        kept = [number for number in range(len(resources)) if number != spare]
        brings, fetches, resources = brings[:, kept], fetches[:, kept], [resources[number] for number in kept]
        nodes["most_critical"] = horizon
        if phased:
            second, jump = np.array([call.second for call in calls]), 2.0 ** math.ceil(math.log2(horizon) + 1)
            nodes["least_critical"], nodes["most_critical"] = jump * second, jump * second + horizon
            fetches = np.hstack([(brings + fetches) * ~second[:, None], (brings + fetches) * second[:, None]])
            brings, resources, horizon = np.zeros_like(fetches), resources * 2, horizon + jump
        summed = sum(resource.summed for resource in resources)
        reaches = self._reaches(nodes, sites) if timed and self._nearest is None else (np.zeros((0, 0)),) * 2
        forth = Direction(nodes, windows, brings, fetches, reaches[0])
        back = forth.reversed(summed, reaches[1])
        graph = Graph(
            forth=forth,
            back=back,
            capacities=np.array([resource.capacity for resource in resources], float),
            partial=np.array([resource.partial for resource in resources], np.uint8),
            summed_resources=summed,
            timed=timed,
            by_time=by_time,
            horizon=horizon,
            remote=np.array([call.remote for call in calls]),
            tails=tails,
            heads=heads,
            costs=costs,
            drives=drives,
            terms=self.terms,
            lengths=None if self.terms is None else lengths,
        )
        if mirrored:
            self.calls = [calls[SINK], calls[SOURCE], *calls[2:]]
        return graph.mirrored() if mirrored else graph

    def _set_windows(self, nodes: Table, drives: Table, waits_until: float) -> Table:
        """Widened by the checker's tolerance, and closed after the longest tour that makes any sense."""
        spans = np.array([window for call in self.calls for window in call.hours], float).reshape(-1, 2)
        longest_step = nodes["minutes"].max() + drives[np.isfinite(drives)].max(initial=0)
        steps = (self._items + 1) * (1 + 2 * int((nodes["resets"] > 0).sum()))
        latest = spans[np.isfinite(spans)].max(initial=waits_until) + steps * longest_step
        windows = np.minimum(spans, latest) + np.array([-TIME_TOLERANCE, 2 * TIME_TOLERANCE])
        nodes["windows"] = [len(call.hours) for call in self.calls]
        nodes["first_window"] = np.cumsum(nodes["windows"]) - nodes["windows"]
        padded, never = np.vstack([windows, [0, 0]]), nodes["windows"] == 0
        nodes["opens"] = np.where(never, np.inf, padded[nodes["first_window"], 0])
        nodes["closes"] = np.where(never, -np.inf, padded[nodes["first_window"] + nodes["windows"] - 1, 1])
        nodes["earliest"] = np.where(never, 0, nodes["opens"] + TIME_TOLERANCE)
        nodes["latest"] = np.where(never, 0, nodes["closes"] - 2 * TIME_TOLERANCE)
        return windows

    def _binding_resources(self, nodes: Table) -> tuple[Table, Table, list[Resource]]:
        nothing = (0,) * len(self._resources)
        brings = np.array([call.brings or nothing for call in self.calls], float)
        fetches = np.array([call.fetches or nothing for call in self.calls], float)
        resources = [
            resource._replace(capacity=resource.capacity * (1 + 1e-12) + LOAD_SLACK) for resource in self._resources
        ]
        totals = self._of_items(nodes, brings + fetches).sum(axis=0)
        totals[(brings + fetches)[nodes["item"] < 0].any(axis=0)] = math.inf  # such calls may be made again and again
        binding = [number for number, resource in enumerate(resources) if totals[number] > resource.capacity]
        return brings[:, binding], fetches[:, binding], [resources[number] for number in binding]

    def _of_items(self, nodes: Table, amounts: Table) -> Table:
        """[item, resource]: the most that any node of the item has."""
        most = np.zeros((self._items + 1, amounts.shape[1]))
        np.maximum.at(most, nodes["item"], amounts)
        return most[:-1]

    def _tightest(self, nodes: Table, amounts: Table, resources: list[Resource]) -> int | None:
        """Of the resources that limit a whole tour."""
        totals = self._of_items(nodes, amounts).sum(axis=0)
        whole = [
            number
            for number, resource in enumerate(resources)
            if resource.summed and not resource.partial and totals[number]
        ]
        return min(
            whole, key=lambda number: resources[number].capacity / totals[number] * (1 + 1e-3 * number), default=None
        )

    def _time_binds(
        self, nodes: Table, drives: Table, amounts: Table, resources: list[Resource], tightest: int | None
    ) -> bool:
        """Whether time limits tours more than load does."""
        serving = nodes["item"] >= 0
        if not serving.any():
            return False
        stops = serving.sum() if tightest is None else resources[tightest].capacity / amounts[serving, tightest].mean()
        span = nodes["closes"][SINK] - nodes["opens"][SOURCE]
        narrow = np.median(np.minimum(nodes["closes"] - nodes["opens"], span)[serving]) < span / 2
        step = nodes["minutes"][serving].mean() + (np.quantile(drives, 0.1) if len(drives) else 0)
        return bool(narrow or span < 1.5 * stops * step)

    def _set_consumption(
        self, nodes: Table, brings: Table, fetches: Table, resources: list[Resource], tightest: int | None
    ) -> tuple[float, int | None]:
        """Returns the most that they can add up to in a phase, and a resource that they make needless."""
        if tightest is None:
            nodes["consumption"] = nodes["item"] >= 0
            return float(max(1, len(np.unique(nodes["item"])) - 1)), None
        capacity = resources[tightest].capacity
        # Sums of these amounts are exact, so that equal loads tie however they are added up.
        cost_step = 2.0 ** (math.frexp(capacity)[1] - 44)
        nodes["consumption"] = np.floor((brings + fetches)[:, tightest] / cost_step) * cost_step
        if self.calls[SINK].second or not (brings[:, tightest].any() and fetches[:, tightest].any()):
            return capacity, tightest
        return 2 * capacity, None

    def _reaches(self, nodes: Table, sites: Table) -> tuple[Table, Table]:
        """`PricingGraph.reach` for both directions."""
        serving = nodes["item"] >= 0
        example = np.zeros(self._items, int)  # the nodes of one item share its site and minutes
        example[nodes["item"][serving]] = np.flatnonzero(serving)
        latest, earliest = np.full((2, self._items), -np.inf)
        np.maximum.at(latest, nodes["item"][serving], nodes["closes"][serving])
        np.maximum.at(earliest, nodes["item"][serving], -nodes["opens"][serving])
        slack, minutes = TIME_TOLERANCE * (len(nodes) + 2), nodes["minutes"][:, None]
        quickest = self.legs.quickest
        forth = latest - np.maximum(0, minutes + quickest[np.ix_(sites, sites[example])] - slack)
        closes = earliest - nodes["minutes"][example]
        back = closes - np.maximum(0, minutes + quickest[np.ix_(sites[example], sites)].T - slack)
        return np.ascontiguousarray(forth), np.ascontiguousarray(back)


def _out_of_turn(calls: Sequence[Vertex]) -> Table:
    """[tail, head]. Stops that share their site, action and one window may as well come shortest first."""
    kinds: dict[object, int] = {}
    keys = [(call.site, call.action, call.hours) if len(call.hours) == 1 else at for at, call in enumerate(calls)]
    alike = np.array([kinds.setdefault(key, len(kinds)) for key in keys], int)
    turns = np.lexsort(([call.item for call in calls], [call.minutes for call in calls])).argsort()
    return (alike[:, None] == alike) & (turns[:, None] >= turns)
