"""Bounds under every rule of the working day, against the best of all plans."""

import csv
import functools
import os
import random
from contextlib import suppress

import pytest
from msgspec.structs import replace

import solver
from solver.exact.formulation import base, vehicles
from solver.exact.lagrangian.ascent import LABELLED, Ascent
from solver.exact.networks import cross_dock, trips, two_echelon
from solver.exact.networks.depot import DepotTrips
from solver.exact.problem import residual
from solver.exact.proof import formulations_of, prove
from solver.exact.shared_bounds import Stopped
from solver.exact.tree.search import Tree
from tests.enumeration import best_plan, subsets
from tests.random_days import RANDOM_DAYS, WORKING_DAY, with_working_day

SEEDS = range(4 * int(os.environ.get("HAULPLAN_SEEDS", "20")))


@functools.cache
def day_and_best_plan(network, seed, rules=None, trailers=True):
    """Orders that no plan can serve together are taken out. The plan is None if none is left."""
    days = (RANDOM_DAYS[network](5000 * seed + attempt, 3) for attempt in range(1000))
    day = with_working_day(next(day for day in days if len(day.orders) == 3), seed, rules)
    if not trailers:
        day = replace(day, vehicle_types=tuple(replace(vehicle, trailer=None) for vehicle in day.vehicle_types))
    roomy = network != "depot" or any(each.trailer or len(each.other_depots) > 1 for each in day.vehicle_types)
    for orders in reversed(subsets(day.orders[: 2 if roomy else 3])):
        if plan := best_plan(some := replace(day, orders=orders)):
            return some, plan
    return day, None


def bounds_of(day, cost, shared_bounds_of, locked=()):
    """From the whole proof, and from the ways of bounding that it keeps for larger days. They are true at any time."""
    whole, shared = (shared_bounds_of(day, 1.5 * cost + 10, locked=locked) for _ in range(2))
    whole.cpu_seconds = shared.cpu_seconds = 0.4
    prove(whole)
    with suppress(Stopped):
        for formulation in (
            [DepotTrips(shared.problem, None)] if day.network == "depot" else formulations_of(shared)[:1]
        ):
            if formulation.items and Ascent.suits(formulation):
                with shared.until(0.3):
                    Ascent(formulation, shared).run(LABELLED)
            Tree(formulation, shared).grow()
    return whole.lower_bound, shared.lower_bound


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("network", RANDOM_DAYS)
def test_no_bound_exceeds_the_best_plan(network, seed, shared_bounds_of):
    day, best = day_and_best_plan(network, seed)
    if best is None:
        pytest.skip("no order can be served")
    locked = [replace(tour, locked=True) for tour in random.Random(seed).sample(best.tours, min(1, len(best.tours)))]
    assert max(bounds_of(day, best.cost, shared_bounds_of, locked * (seed % 4 == 0))) <= best.cost + 1e-3


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 2])
def test_a_tiny_depot_day_is_proved_under_every_rule_that_pricing_knows(seed, proof_of):
    known = sorted(WORKING_DAY.keys() - {"breaks", "doors", "lateness", "trailers"})
    day, best = day_and_best_plan("depot", seed, tuple(random.Random(seed).sample(known, 9)), trailers=False)
    if best is None:
        pytest.skip("no order can be served")
    found = proof_of(day, 1.5 * best.cost + 10)
    assert found.proved and found.cost <= best.cost * (1 + 2e-6)


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 5])
@pytest.mark.parametrize("network", [cross_dock, two_echelon])
def test_the_relaxations_of_large_days_hold_on_tiny_ones(network, seed, shared_bounds_of, monkeypatch):
    day, best = day_and_best_plan(network.__name__.rpartition(".")[2], seed)
    if best is None:
        pytest.skip("no order can be served")
    monkeypatch.setattr(network, "nearest_for", lambda *_: 1)
    monkeypatch.setattr(two_echelon, "MOST_LISTED_ORDERS", 0)
    shared = shared_bounds_of(day, 1.5 * best.cost + 10)
    shared.cpu_seconds = 0.3
    with suppress(Stopped):
        if Ascent.suits(formulation := formulations_of(shared)[0]):
            Ascent(formulation, shared).run(LABELLED)
    assert shared.lower_bound <= best.cost + 1e-3


def _one_trip_each(self, features, exactly=False, whole=True):
    self._formulation.rules.append(base.Row(base.terms((features, 1), ([self.count], -1)), upper=0))


UNSOUND = {
    "max_trips": (vehicles.Vehicles, "limit_trips", _one_trip_each),
    "ends": (trips.TripGraphs, "_link_endings", lambda *_: None),
    "leave_cost": (residual.ResidualProblem, "leave_cost", lambda *_: None),
}


@pytest.mark.parametrize("rule", UNSOUND)
def test_a_relaxation_that_forgets_a_rule_is_caught(rule, shared_bounds_of, monkeypatch):
    monkeypatch.setattr(*UNSOUND[rule])
    days = (day_and_best_plan("depot", seed, (rule,)) for seed in range(60))
    assert any(max(bounds_of(day, best.cost, shared_bounds_of)) > best.cost + 0.01 for day, best in days if best)


@pytest.mark.parametrize("days", ["hours-depot", "hours-cross-dock", "hours-two-echelon"])
def test_each_hours_day_has_a_true_bound_and_is_proved_without_breaks_and_lateness(days, shared, proof_of):
    with (shared / "benchmarks" / "reference.csv").open(encoding="utf-8") as file:
        best = {row["name"]: float(row["best_known"]) for row in csv.DictReader(file) if row["set"] == days}
    for name, cost in best.items():
        day = solver.load(shared / "benchmarks" / days / f"{name}.haul").scenarios[0]
        assert 0.75 * cost < proof_of(day, 1.2 * cost).lower_bound <= cost + 0.01, name
        fleet = tuple(replace(vehicle, breaks=()) for vehicle in day.vehicle_types)
        plain = replace(day, vehicle_types=fleet, rules=replace(day.rules, lateness=None))
        assert proof_of(plain, 3 * cost).proved, name
