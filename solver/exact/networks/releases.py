"""Freight that is ready at different times. A trip's graph has a copy of its orders for each time that it may load."""

import math
from collections.abc import Iterator, Sequence
from typing import TypeVar

import numpy as np

from solver.model.scenario import VehicleType

MOST_LEVELS = 5
Thing = TypeVar("Thing")


def after_shift_starts(times: Sequence[float], vehicle: VehicleType) -> list[float]:
    """With 0 for each that cannot hold the vehicle up."""
    starts = (vehicle.shift or (0, 0))[0]
    return [time if time > starts else 0 for time in times]


def release_levels(things: Sequence[Thing], times: Sequence[float]) -> Iterator[tuple[float, list[Thing]]]:
    """Times at which a trip may load, each with the things that count as ready. Many are rounded down to few."""
    levels = sorted(set(times))
    if len(levels) > MOST_LEVELS:
        late = [time for time in times if time > levels[0]]
        shares = np.linspace(0, 1, MOST_LEVELS)[:-1]
        levels = sorted({levels[0], *np.quantile(late, shares, method="lower").tolist()})
    for level, following in zip(levels, [*levels[1:], math.inf], strict=False):
        yield level, [thing for thing, time in zip(things, times, strict=True) if time < following]
