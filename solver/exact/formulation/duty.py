"""A vehicle type's hours, limits and breaks, in the form that the labelling reads."""

import math

import numpy as np

from solver.exact.kernels.arrays import TERMS
from solver.exact.kernels.duty import BROKEN, duty_cost
from solver.exact.problem.reach import SLACK, has_limits, limit
from solver.kernels.bundle import Table
from solver.model.scenario import VehicleType


def longest_duty(vehicle: VehicleType) -> float:
    opens, closes = vehicle.shift or (0, math.inf)
    return min(closes - opens + SLACK, limit(vehicle.max_minutes))


def duty_terms(vehicle: VehicleType, overlap: bool = False) -> Table | None:
    """None if neither its costs nor its limits depend on more than each drive and stop by itself."""
    terms, overtime = np.zeros((), TERMS), vehicle.overtime
    terms["minute_cost"], terms["overlap"] = vehicle.hour_cost / 60, overlap
    terms["overtime_cost"], terms["overtime_after"] = (overtime.hour_cost / 60, overtime.after) if overtime else (0, 0)
    limits = vehicle.max_minutes, vehicle.max_driving_minutes, vehicle.max_distance
    terms["max_minutes"], terms["max_driving"], terms["max_distance"] = map(limit, limits)
    terms["after_driving"] = terms["after_working"] = math.inf
    for rule in vehicle.breaks if vehicle.hour_cost or overtime or vehicle.max_minutes is not None else ():
        if rule.after_driving is not None:
            terms["after_driving"] = rule.after_driving + SLACK
            terms["driving_break"] = min(rule.minutes, sum(rule.split) or math.inf)
        elif rule.after_working is not None:
            terms["after_working"], terms["working_break"] = rule.after_working + SLACK, rule.minutes
        elif rule.window and rule.minutes > terms["window_break"]:
            terms["window_break"] = rule.minutes
            terms["window_opens"], terms["window_closes"] = rule.window[0] - SLACK, rule.window[1] + SLACK
    return terms if vehicle.hour_cost or overtime or has_limits(vehicle) else None


def limit_terms(vehicle: VehicleType) -> Table | None:
    """For a part of a tour, which keeps the whole tour's limits. What it pays beyond its work is counted elsewhere."""
    terms = duty_terms(vehicle, overlap=True) if has_limits(vehicle) else None
    if terms is not None:
        terms["minute_cost"] = terms["overtime_cost"] = 0
    return terms


class Duty:
    """For tours that are listed, and not priced in a graph."""

    def __init__(self, vehicle: VehicleType) -> None:
        self._terms, self._minute_cost = duty_terms(vehicle), vehicle.hour_cost / 60

    def least_pay(self, busy: float, driving: float, distance: float) -> float:
        """For that much work, with its breaks and overtime, and no waiting. Infinite if it passes a limit."""
        if (terms := self._terms) is None:
            return 0.0
        more = duty_cost(terms[()], float(busy), 0.0, 0.0, float(driving), math.inf, -math.inf)
        broken = more >= BROKEN or driving > terms["max_driving"] or distance > terms["max_distance"]
        return math.inf if broken else self._minute_cost * busy + more


def reversed_terms(terms: Table) -> Table:
    """For labels that run from a tour's end, with negated times."""
    other = terms.copy()
    other["window_opens"], other["window_closes"] = -terms["window_closes"], -terms["window_opens"]
    return other


def break_thresholds(vehicle: VehicleType) -> list[tuple[float, float]]:
    """For each kind of break that the hours of work alone make due: after how many minutes, and its length."""
    opens, closes = vehicle.shift or (0, math.inf)
    found = [(rule.after_working, rule.minutes) for rule in vehicle.breaks if rule.after_working is not None]
    windows = [(rule.window, rule.minutes) for rule in vehicle.breaks if rule.window]
    found += [(max(window[1] - opens, closes - window[0]), minutes) for window, minutes in windows]
    return [(after + SLACK, minutes) for after, minutes in found if minutes and after + SLACK < longest_duty(vehicle)]
