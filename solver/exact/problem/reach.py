"""Where a vehicle's limits on distance, driving and hours let it go, whatever else its tour does."""

import math

import numpy as np

from solver.exact.problem.legs import Legs
from solver.kernels.bundle import Table
from solver.model.scenario import VehicleType

SLACK = 0.05  # minutes, or units of distance: more than the checker's tolerances add up to on one tour


def limit(value: float | None) -> float:
    """Of a tour, with the checker's tolerances."""
    return math.inf if value is None else value + SLACK


def has_limits(vehicle: VehicleType) -> bool:
    return (vehicle.max_distance, vehicle.max_driving_minutes, vehicle.max_minutes) != (None,) * 3


class Reach:
    def __init__(self, vehicle: VehicleType, legs: Legs, home: int, end: int | None) -> None:
        """`end` is None where a tour may end anywhere."""
        self._limits: list[tuple[int, Table, Table, float]] = []  # of lengths (0) or minutes (1): out, back, and most
        minutes = min(limit(vehicle.max_driving_minutes), limit(vehicle.max_minutes))
        for measure, most in enumerate((limit(vehicle.max_distance), minutes)):
            if most < math.inf:
                table = legs.quickest if measure else legs.shortest
                self._limits.append(
                    (measure, table[home], np.zeros(len(table)) if end is None else table[:, end], most)
                )

    def has(self, site: int) -> bool:
        return all(out[site] + back[site] <= most for _, out, back, most in self._limits)

    def allows(self, sites: Table, lengths: Table, drives: Table) -> Table:
        """[tail, head]: which of the drives between these sites can be part of a tour."""
        allowed = np.ones(lengths.shape, bool)
        for measure, out, back, most in self._limits:
            allowed &= out[sites, None] + (drives if measure else lengths) + back[sites] <= most
        return allowed
