"""Rows that make a cross-dock's delivery rounds wait for their freight. They come in when a solution breaks them."""

import math
from collections.abc import Iterator, Sequence
from itertools import permutations, product

import numpy as np

from solver.exact.formulation.base import Formulation, Solution
from solver.exact.formulation.columns import DUE, READY
from solver.exact.formulation.rows import Late, Row, terms
from solver.exact.networks.consignments import Consignment
from solver.exact.networks.line_hauls import LineHauls
from solver.model.limits import TIME_TOLERANCE

Timed = list[tuple[float, float]]  # of some columns: a time, and how much the column is used
MOST_HAUL_ROWS = 30


def waiting_rows(
    formulation: Formulation, freight: Sequence[Consignment], homes: Sequence[str], hauls: LineHauls, solution: Solution
) -> list[Row]:
    if not np.isfinite(solution.columns.dock_times).any(axis=0).all():
        return []
    waits = _Waits(formulation, hauls, solution)
    rows = [row for each, first in product(freight, homes) for row in waits.of_order(each, first, homes)]
    return rows or [row for lane in permutations(homes, 2) for row in waits.of_lane(freight, *lane)][:MOST_HAUL_ROWS]


class _Waits:
    def __init__(self, formulation: Formulation, hauls: LineHauls, solution: Solution) -> None:
        self._mark, self._hauls, self._solution = formulation.mark, hauls, solution
        self._with_mark = solution.columns.features.T.tocsr()

    def of_order(self, each: Consignment, first: str, homes: Sequence[str]) -> Iterator[Row]:
        """An order is not both unloaded after some time, and loaded on a round that leaves too soon for that."""
        unloads = self._mark("unloads", each.number, first)
        lags = {
            self._mark("loads", each.number, last): lag - 2 * TIME_TOLERANCE
            for last in homes
            if (lag := self._hauls.least_minutes([each], first, last)) < math.inf
        }
        dues = [due for mark, lag in lags.items() for due in self._dues(mark, lag)]
        if (time := _worst_time(self._readies(unloads), dues, 1)) is not None:
            late = [Late(terms(([mark], 1)), DUE, -time - lag) for mark, lag in lags.items()]
            yield Row(terms(), upper=1, role="cut", late=(Late(terms(([unloads], 1)), READY, time), *late))

    def of_lane(self, freight: Sequence[Consignment], first: str, last: str) -> Iterator[Row]:
        """If one of a lane's orders is ready too late for another one's round, the lane needs two hauls."""
        hauls, amounts, counts = self._hauls, self._solution.amounts, self._hauls.hauls_on((first, last))
        flows = {each: flow for each in freight if (flow := hauls.flows.get((each.number, (first, last))))}
        for slow, urgent in permutations([each for each, flow in flows.items() if amounts[flow] > 0.5], 2):
            riding = terms(([flows[slow], flows[urgent]], 1), (counts.features, -counts.weights))
            unloads, loads = self._mark("unloads", slow.number, first), self._mark("loads", urgent.number, last)
            lag = hauls.least_minutes([slow, urgent], first, last) - 2 * TIME_TOLERANCE
            room = 2 - amounts[riding.features] @ riding.weights
            if room < 2 and (time := _worst_time(self._readies(unloads), self._dues(loads, lag), room)) is not None:
                late = Late(terms(([unloads], 1)), READY, time), Late(terms(([loads], 1)), DUE, -time - lag)
                yield Row(riding, upper=2, role="cut", late=late)

    def _readies(self, mark: int) -> Timed:
        return self._timed(mark, READY)

    def _dues(self, mark: int, lag: float) -> Timed:
        return [(-dock_time - lag, use) for dock_time, use in self._timed(mark, DUE)]

    def _timed(self, mark: int, dock_time: int) -> Timed:
        columns = self._with_mark.indices[self._with_mark.indptr[mark] : self._with_mark.indptr[mark + 1]]
        times, uses = self._solution.columns.dock_times[columns, dock_time], self._solution.uses[columns]
        return list(zip(times.tolist(), uses.tolist(), strict=True))


def _worst_time(readies: Timed, dues: Timed, room: float) -> float | None:
    """Between a loading and a later unloading, where the uses of all such most exceed the room. None if nowhere."""
    worst, most = None, room + 0.001
    for ready, _ in readies:
        early = [(due, use) for due, use in dues if due < ready - 1e-6]
        total = sum(use for _, use in early) + sum(use for time, use in readies if time >= ready)
        if early and total > most:
            worst, most = (max(early)[0] + ready) / 2, total
    return worst
