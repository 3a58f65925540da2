"""Planning by columns: heuristic pricing, dives that fix tour after tour, and an integer problem over all they met.

A dive seldom ends well where the fleet is tight. So it may leave items out at a price, and later dives each free only
a few neighbouring tours of the best one so far.
"""

import math
import time
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.columns import Columns
from solver.exact.formulation.rows import Rows
from solver.exact.lagrangian.proximal import ProximalMaster
from solver.exact.master.cuts import arc_cuts
from solver.exact.master.integer import solve_whole
from solver.exact.master.linear import Master, Unsolvable
from solver.exact.pricing.heuristic import FEW_ITEMS, HeuristicPricer, distinct
from solver.exact.pricing.pricer import THOROUGH, GraphPricer
from solver.exact.pricing.prices import Subproblem
from solver.exact.proof import formulations_of
from solver.exact.shared_bounds import SharedBounds, Stopped
from solver.exact.tree.node import fresh_subproblems
from solver.kernels.bundle import Table

DIVING_END, MOST_IDLE_DIVES = 0.9, 150  # of the time; and dives in a row that find nothing better
FIRST_PRICINGS, PRICINGS = 50, 4  # for the whole day; and after each tour that is taken, or thrice as many at the start
EARLY_PRICINGS = 10  # after which the whole day's cost is roughly known
FIRST_STEP, STEP, LARGEST_STEP = 0.08, 0.02, 0.15  # of the proximal master
LABELLING_TURN = 3  # one pricing in so many labels. The others only search from the columns in use
FREED_ITEMS = 20, 60  # at least, drawn between these for each dive
PENALTY = 4  # for an item that a dive leaves out, in its shares of a plan's cost
PATIENCE, MOST_DEARER = 3, 64  # it is doubled after so many dives that leave items out, up to that factor
WANDERING = 0.01  # a dive that is dearer than the best by no more than this share is gone on from
SCALES = 0.6, 0.8, 1, 1.3  # of the dual values, at which a small day gets more columns
WHOLE_COLUMNS = 3000


class _Dive(NamedTuple):
    value: float  # with the penalties
    columns: Columns
    is_short: bool = False  # whether it pays any


def plan_by_columns(shared: SharedBounds) -> None:
    """Offers `shared` the plans that it finds, and proves nothing."""
    with suppress(Stopped, Unsolvable):
        for formulation in formulations_of(shared, binding=False)[-1:]:
            if formulation.items and formulation.gives_plans:
                _Dives(formulation, shared).run()


class _Dives:
    def __init__(self, formulation: Formulation, shared: SharedBounds) -> None:
        self._formulation, self._shared, self._random = formulation, shared, np.random.default_rng(0)
        self._subproblems = fresh_subproblems(formulation)
        self._pricer = HeuristicPricer(formulation, self._random, shared.check_cancel)
        self._met: list[Columns] = []
        self._scale = shared.cost  # about what a plan costs. The known one may be far dearer
        self._dearer = 1  # the factor by which the penalty has grown

    @property
    def _penalty(self) -> float:
        return self._dearer * PENALTY * self._scale / self._formulation.items

    def run(self) -> None:
        formulation, shared, nothing = self._formulation, self._shared, Columns.joined(self._formulation.index, [])
        root = self._root()
        # Dual values climb slowly from nothing, so the value is believed only where columns serve every item.
        while 0 < 2 * root.value < self._scale and root.solution().columns.visits.sum(axis=0).all():
            self._scale = 1.5 * root.value
            root = self._root()
        self._price_root(root, range(EARLY_PRICINGS, FIRST_PRICINGS))
        best = current = _Dive(np.inf, nothing)
        idle = 0
        while shared.fraction < DIVING_END and idle < min(MOST_IDLE_DIVES, formulation.items**2 // 50 + 4):
            idle += 1
            if (dive := self._dive(root, current.columns)).value < max(current.value, best.value * (1 + WANDERING)):
                current = dive
            if dive.value < best.value * (1 - 1e-9):
                best, idle = dive, 0
                solve_whole(formulation, shared, root.rows, best.columns, 1 + 0.02 * shared.seconds)
            elif best.is_short and idle >= PATIENCE and self._dearer < MOST_DEARER:
                self._dearer *= 2
                root.penalty = self._penalty
                best, current, idle = best._replace(value=np.inf), best._replace(value=np.inf), 0
        # Whole trucks and hauls may call for tours that the relaxation has no use for.
        pricer = GraphPricer(formulation, self._subproblems, np.ones((formulation.items,) * 2, bool))
        for scale in SCALES if formulation.items <= FEW_ITEMS else ():
            self._met.append(
                pricer.price(root.rows, scale * root.duals, THOROUGH, -best.value, shared.check_cancel).columns
            )
        met = distinct(Columns.joined(formulation.index, [root.columns, *self._met]))
        cheapest = np.argsort(root.rows.reduced_costs(met, root.duals), kind="stable")[:WHOLE_COLUMNS]
        solve_whole(formulation, shared, root.rows, met.only(cheapest), shared.deadline - time.monotonic())

    def _root(self) -> ProximalMaster:
        self._price_root(root := ProximalMaster(self._formulation, self._scale, self._penalty), range(EARLY_PRICINGS))
        return root

    def _price_root(self, root: ProximalMaster, turns: range) -> None:
        done = np.zeros(self._formulation.items + 1, bool)
        for turn in turns:
            if (is_early := turn < EARLY_PRICINGS) or self._shared.fraction < DIVING_END / 4:
                step = max(STEP / 2, FIRST_STEP * 0.95**turn)
                self._generate(root, self._subproblems, done, step, labels=is_early or not turn % LABELLING_TURN)
            if turn % 5 == 4:
                root.cut(arc_cuts(self._formulation, root.solution()))

    def _kept(self, columns: Columns) -> Columns:
        """Without the tours nearest to one item, which is one that they leave out if there is any."""
        formulation, random = self._formulation, self._random
        missing = np.setdiff1d(np.arange(formulation.items), columns.items)
        item = random.choice(missing) if len(missing) and random.random() < 0.7 else random.integers(formulation.items)
        away = np.r_[formulation.legs.distances[formulation.item_sites[item], formulation.item_sites], 0]
        sizes = columns.sums((columns.items >= 0).astype(int))
        nearest = np.argsort(columns.sums(away[columns.items]) / sizes * random.uniform(1, 2, len(columns)))
        freed = 1 + np.searchsorted(np.cumsum(sizes[nearest]), random.integers(*FREED_ITEMS))
        return columns.only(nearest[max(2, int(freed)) :])

    def _dive(self, root: ProximalMaster, earlier: Columns) -> _Dive:
        """Frees some of those tours, generates columns for their items, and takes much-used ones for good in turn."""
        formulation, index = self._formulation, self._formulation.index
        master, subproblems, pricings, taken = root.copy(), self._subproblems, 3 * PRICINGS, self._kept(earlier)
        while True:
            done = np.zeros(formulation.items + 1, bool)  # the last is for nodes that are no item
            done[taken.items], done[-1] = True, False
            if done[:-1].all():
                break
            seeds = Columns.joined(index, [master.solution().columns, earlier])
            master.fix(taken, _avoiding(master.columns, done))
            subproblems = [_without(each, done) for each in subproblems]
            step = min(LARGEST_STEP, STEP * formulation.items / (~done[:-1]).sum())
            for turn in range(pricings):
                self._generate(master, subproblems, done, step, not turn % LABELLING_TURN, None if turn else seeds)
            for _ in range(3):
                master.improve(step)
            solution, pricings = master.solution(), PRICINGS
            used = solution.columns
            self._met.append(master.columns if formulation.items <= FEW_ITEMS else used)
            scores = solution.uses * self._random.uniform(0.75, 1, len(used)) * master.has_room_for(used)
            scores *= self._fill(used) ** (2 * math.log2(self._dearer))  # a tight fleet has no room for light tours
            if not scores.any():
                break
            taken = Columns.joined(index, [taken, used.only(np.argmax(scores, keepdims=True))])
        rest = Master(formulation, self._shared, Rows(index, formulation.rules), taken, self._penalty, None)
        rest.solve()
        return _Dive(rest.value, taken, rest.shortfall > 1e-6)

    def _fill(self, columns: Columns) -> Table:
        """Each one's load, as a share of the largest vehicle's room."""
        shares = [columns.visits[:, each.items] @ each.loads / each.capacity for each in self._formulation.demands]
        return np.max([np.full(len(columns), 0.01), *shares], axis=0)

    def _generate(
        self,
        master: ProximalMaster,
        subproblems: list[Subproblem],
        done: Table,
        step: float,
        labels: bool,
        seeds: Columns | None = None,
    ) -> None:
        master.improve(step)
        starts = [master.solution().columns, *([] if seeds is None else [seeds])]
        master.add(self._pricer.price(master.rows, master.duals, subproblems, done, starts, labels))


def _without(subproblem: Subproblem, done: Table) -> Subproblem:
    graph = subproblem.graph
    gone = done[graph.forth.nodes["item"]]
    return subproblem._replace(graph=graph.only(~(gone[graph.tails] | gone[graph.heads])))


def _avoiding(columns: Columns, done: Table) -> Table:
    return columns.sums(done[columns.items].astype(int)) == 0
