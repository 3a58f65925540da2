"""Every formulation by itself, on days too large to enumerate: no plan that the search finds beats its bound."""

import os
import random
from contextlib import suppress

import pytest
from msgspec.structs import replace

import solver
from solver.exact.lagrangian.ascent import LABELLED, Ascent
from solver.exact.lagrangian.floor import floor_bound
from solver.exact.networks import cross_dock, freight_times, haul_tours, origin_sets
from solver.exact.networks.depot import DepotTrips
from solver.exact.problem import reach
from solver.exact.problem.coverage import Unsupported
from solver.exact.problem.residual import TooLarge
from solver.exact.proof import formulations_of
from solver.exact.shared_bounds import Stopped
from solver.exact.tree.search import Tree
from tests.random_days import RANDOM_DAYS, with_working_day

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

SEEDS = range(int(os.environ.get("HAULPLAN_SEEDS", "20")))


def crowded_day(network, seed, rules=None):
    """On every other day, the orders share a few customers."""
    dice, days = random.Random(seed), (RANDOM_DAYS[network](7000 * seed + attempt, 8) for attempt in range(1000))
    day = with_working_day(next(day for day in days if len(day.orders) >= 4), seed, rules)
    customers = [site.id for site in day.sites if site.kind == "customer"]

    def moved(site, few):
        return dice.choice(few) if site in customers and seed % 2 else site

    orders = [
        replace(order, origin=moved(order.origin, customers[:2]), destination=moved(order.destination, customers[-2:]))
        for order in day.orders
    ]
    return replace(day, orders=tuple(orders))


def bounds_above_the_plan(day, shared_bounds_of):
    plan = solver.solve(day, iterations=3000, threads=1)
    unserved = {entry.order for entry in plan.unserved}

    problem = shared_bounds_of(day, plan.cost, unserved).problem
    if (floor := floor_bound(problem, lambda: None)) > plan.cost + 1e-3:
        yield "floor", floor, plan.cost

    def makers():
        yield from (lambda shared, at=at: formulations_of(shared)[at:][:1] for at in range(2))
        if day.network == "depot":
            yield lambda shared: [DepotTrips(shared.problem, None)]
        elif day.network == "cross_dock":
            rounds = "paired" if day.rules.second_round else "apart"
            yield lambda shared: [cross_dock.CrossDock(shared.problem, rounds, pairs=False, nearest=None, exact=False)]

    for number, make in enumerate(makers()):
        shared = shared_bounds_of(day, 1.2 * plan.cost + 10, unserved)
        shared.cpu_seconds = 0.4
        with suppress(Stopped, TooLarge, Unsupported):
            for formulation in make(shared):
                if formulation.items and Ascent.suits(formulation):
                    with shared.until(0.4):
                        Ascent(formulation, shared).run(LABELLED)
                Tree(formulation, shared).grow()
        if shared.lower_bound > plan.cost + 1e-3:
            yield number, shared.lower_bound, plan.cost


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("network", RANDOM_DAYS)
def test_no_formulation_claims_more_than_a_known_plan_costs(network, seed, shared_bounds_of, monkeypatch):
    if seed % 3 == 0:
        monkeypatch.setattr(haul_tours, "MOST_STEPS", 0)
    assert not list(bounds_above_the_plan(crowded_day(network, seed), shared_bounds_of))


@pytest.mark.parametrize("seed", [129, 137])
def test_an_overloaded_path_without_its_pairs_displaces_no_valid_tour(seed, shared_bounds_of):
    assert not list(bounds_above_the_plan(crowded_day("cross_dock", seed), shared_bounds_of))


def _without_the_largest_sets(ways):
    return lambda *arguments: {sites: each for sites, each in ways(*arguments).items() if len(sites) < 2}


UNSOUND = {
    "reach": ("max_distance", reach, "limit", lambda value: float("inf") if value is None else 0.4 * value),
    "origins": ("hour_cost", origin_sets, "_ways", _without_the_largest_sets(origin_sets._ways)),
    "freight": ("hour_cost", freight_times.FreightTimes, "may_ride", lambda *_: False),
}


@pytest.mark.parametrize("name", UNSOUND)
def test_a_formulation_that_rules_out_too_much_is_caught(name, shared_bounds_of, monkeypatch):
    rule, *patch = UNSOUND[name]
    monkeypatch.setattr(*patch)
    days = (crowded_day("cross_dock", seed, (rule,)) for seed in range(1, 120, 2))
    assert any(any(bounds_above_the_plan(day, shared_bounds_of)) for day in days)
