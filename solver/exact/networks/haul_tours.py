"""Every tour that a line-haul vehicle could drive, where the terminals are few enough to list them."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.exact.formulation.duty import Duty
from solver.exact.networks.consignments import Lane
from solver.exact.problem.residual import Configuration, ResidualProblem, call_hours
from solver.model.limits import TIME_TOLERANCE
from solver.model.scenario import Site
from solver.model.windows import earliest_start

MOST_STEPS = 700  # for one configuration


class _Part(NamedTuple):
    """Of a tour, from its start. Each stop takes only its fixed minutes."""

    site: str
    free: float
    busy: float = 0
    driving: float = 0
    distance: float = 0
    lanes: tuple[Lane, ...] = ()


def list_haul_tours(
    problem: ResidualProblem, configuration: Configuration, lanes: Sequence[Lane]
) -> dict[tuple[Lane, ...], float] | None:
    """For the lanes of each, sorted, its least cost without the fixed cost. None if there are too many."""
    vehicle, home, _ = configuration
    legs, duty = problem.legs(vehicle.time_factor), Duty(vehicle)

    def cost(part: _Part) -> float:
        return configuration.pulling_cost * part.distance + duty.least_pay(part.busy, part.driving, part.distance)

    def called(part: _Part | None, site: Site, minutes: float) -> _Part | None:
        if part is None:
            return None
        leg = problem.number[part.site], problem.number[site.id]
        length, drive = float(legs.distances[leg]), float(legs.minutes[leg])
        start = earliest_start(call_hours(vehicle, site), part.free + drive - 2 * TIME_TOLERANCE)
        if start is None or drive == math.inf:
            return None
        busy, driving = part.busy + drive + minutes, part.driving + drive
        return _Part(site.id, start + minutes - TIME_TOLERANCE, busy, driving, part.distance + length, part.lanes)

    def longer(part: _Part) -> Iterator[_Part]:
        for lane in lanes if len(part.lanes) < vehicle.max_trips else ():
            first, last = (problem.sites[name] for name in lane)
            if part.lanes or first is home:
                hauled = called(called(part, first, first.load_minutes.fixed), last, last.unload_minutes.fixed)
                if hauled and cost(hauled) < math.inf:
                    yield hauled._replace(lanes=(*part.lanes, lane))

    end = problem.sites[configuration.end] if configuration.end else None
    tours: dict[tuple[Lane, ...], float] = {}
    waiting, steps = list(longer(_Part(home.id, 0))), 0
    while waiting:
        if (steps := steps + 1) > MOST_STEPS and vehicle.max_trips > 1:
            return None
        waiting += longer(part := waiting.pop())
        if (whole := called(part, end, 0) if end else part) and cost(whole) < math.inf:
            key = tuple(sorted(part.lanes))
            tours[key] = min(cost(whole), tours.get(key, math.inf))
    return tours
