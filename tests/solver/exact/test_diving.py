import numpy as np
import pytest

import solver
from solver.exact.diving import plan_by_columns
from solver.exact.formulation.rows import Rows
from solver.exact.pricing.local_search import LocalSearch
from solver.exact.pricing.neighbourhoods import first_neighbours
from solver.exact.pricing.pricer import QUICK, GraphPricer
from solver.exact.proof import formulations_of
from solver.exact.tree.node import fresh_subproblems
from tests.random_days import random_depot_day


@pytest.mark.parametrize("name", ["tiny-depot/depot-1", "santos/10a-direct-c20", "two-echelon-1/E-n13-k4-1"])
def test_columns_find_a_good_plan_with_no_search_and_claim_no_bound(name, shared, shared_bounds_of, proof_of):
    day = solver.load(shared / "benchmarks" / f"{name}.haul").scenarios[0]
    best = proof_of(day, 1e4).cost
    plan_by_columns(bounds := shared_bounds_of(day, 2 * best))
    assert solver.check(day, solver.Plan(tuple(bounds.tours))).cost <= 1.03 * best and bounds.bound == 0


@pytest.mark.parametrize("seed", range(12))
def test_the_local_search_mends_paths_into_valid_tours_that_avoid_barred_items(seed, shared_bounds_of):
    days = (random_depot_day(300 * seed + attempt) for attempt in range(300))
    day = next(day for day in days if len(day.orders) >= 16)
    bounds, random = shared_bounds_of(day, 1e5), np.random.default_rng(seed)
    formulation = formulations_of(bounds, binding=False)[-1]
    rows, duals = (
        Rows(formulation.index, formulation.rules[: formulation.items]),
        random.uniform(0, 400, formulation.items),
    )
    pricer = GraphPricer(formulation, fresh_subproblems(formulation), first_neighbours(formulation, 2), spread=True)
    starts, barred = pricer.price(rows, duals, QUICK, 0, lambda: None).columns, random.random(formulation.items) < 0.2
    found = LocalSearch(formulation).improved(starts, rows, duals, barred, 10, lambda: None)
    visits = found.visits.toarray()
    assert len(found) and visits.max() == 1 and not visits[:, barred].any()
    for tour, family, cost in zip(formulation.tours(found), found.families, found.costs, strict=True):
        report = solver.check(day, solver.Plan((tour,)))
        assert formulation.families[family].loose or (report.valid and report.cost == pytest.approx(cost))
