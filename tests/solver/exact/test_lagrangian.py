"""The bounds of large days, tried on days whose best plan is known."""

import csv
from contextlib import suppress

import numpy as np
import pytest

import solver
from resources.examples import load_example
from solver.exact.formulation.rows import Rows
from solver.exact.lagrangian import ascent, pricers
from solver.exact.lagrangian.ascent import LABELLED, ROOT, SPLIT, Ascent
from solver.exact.lagrangian.floor import floor_bound
from solver.exact.lagrangian.pricers import DUTY, NgRoutes, QRoutes
from solver.exact.networks.depot import DepotTrips
from solver.exact.pricing import buckets
from solver.exact.proof import formulations_of
from solver.exact.shared_bounds import Stopped
from tests.random_days import RANDOM_DAYS, with_working_day


def known(shared, name):
    with (shared / "benchmarks" / "reference.csv").open(encoding="utf-8") as file:
        cost = next(float(row["best_known"]) for row in csv.DictReader(file) if f"{row['set']}/{row['name']}" == name)
    return solver.load(shared / "benchmarks" / f"{name}.haul").scenarios[0], cost


def priced_day(network, seed, shared_bounds_of):
    """A quick formulation, with random prizes for its items."""
    days = (RANDOM_DAYS[network](900 * seed + attempt, 14) for attempt in range(1000))
    day = with_working_day(next(day for day in days if len(day.orders) >= 9), seed)
    bounds = shared_bounds_of(day, 1e5)
    formulation = DepotTrips(bounds.problem, None) if network == "depot" else formulations_of(bounds)[0]
    if not Ascent.suits(formulation):
        pytest.skip("its direct tours keep their pairs")
    rows = Rows(formulation.index, formulation.rules[: formulation.items])
    return formulation, bounds, rows, np.random.default_rng(seed).uniform(0, 120, formulation.items)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("network", RANDOM_DAYS)
def test_q_routes_cost_no_more_than_labelled_paths_and_guide_labelling_without_loss(
    network, seed, shared_bounds_of, monkeypatch
):
    formulation, bounds, rows, duals = priced_day(network, seed, shared_bounds_of)

    def least(pricer):
        return rows.reduced_costs(pricer.price(rows, duals, False, 0).columns, duals).min(initial=0)

    labelling = NgRoutes(formulation, bounds, DUTY)
    guided = least(labelling)
    monkeypatch.setattr(pricers, "guide", lambda *_: None)
    plain = least(labelling)
    assert guided == pytest.approx(plain, abs=1e-6)
    for level in range(DUTY):
        assert least(NgRoutes(formulation, bounds, level)) <= plain + 1e-6
    q_routes = QRoutes(formulation, bounds)
    for pricer in (q_routes, q_routes.with_other_resources() or q_routes, NgRoutes(formulation, bounds, DUTY, True)):
        assert least(pricer) <= plain + 1e-6


@pytest.mark.parametrize("name", ["ortec/cc05bba4-n200", "uchoa/X-n101-k25", "multi-trip/R201R0.5"])
def test_sifting_arcs_changes_no_q_route(name, shared, shared_bounds_of, monkeypatch):
    graph = formulations_of(shared_bounds_of(*known(shared, name)))[0].families[0].graph
    q_routes = buckets.BucketGraph(graph)
    prizes = np.random.default_rng(0).uniform(0, np.median(graph.costs), len(graph.remote))
    prices = (graph.costs - prizes[graph.heads])[q_routes.arcs]
    sifted = q_routes.filled(q_routes.arcs, prices, lambda: None)
    monkeypatch.setattr(buckets, "LONGEST_SPAN", 1)
    plain = q_routes.filled(q_routes.arcs, prices, lambda: None)
    assert sifted.span > plain.span and np.array_equal(sifted.costs[:, 2:], plain.costs[:, 2:])  # the sink is unset
    assert np.array_equal(sifted.origins["second_cost"][:, 2:], plain.origins["second_cost"][:, 2:])


def test_q_routes_keep_the_load_where_time_hardly_limits_a_round(shared, shared_bounds_of):
    day, best = known(shared, "wen/100a")
    bounds = shared_bounds_of(day, 1.02 * best)
    Ascent(formulations_of(bounds)[0], bounds).run(ROOT)
    assert 0.93 * best < bounds.lower_bound <= best


def test_the_other_resource_takes_over_where_it_gives_the_better_bound(shared, shared_bounds_of, monkeypatch):
    monkeypatch.setattr(ascent, "MOST_EASY_ITEMS", 0)
    monkeypatch.setattr(pricers, "FAR_SHORTER", 0)  # so that it begins with the load, which is the wrong one
    day, best = known(shared, "ortec/0797fbc1-n259")
    rising = Ascent(formulations_of(bounds := shared_bounds_of(day, 1.02 * best))[0], bounds)
    rising.run(ROOT)
    assert bounds.lower_bound < 0.86 * best
    rising.run(SPLIT, gap=0.12)
    assert 0.89 * best < bounds.lower_bound <= best


def test_a_poor_first_plan_does_not_end_the_ascent_early(shared, shared_bounds_of):
    day, best = known(shared, "uchoa/X-n153-k22")
    rising = Ascent(formulations_of(bounds := shared_bounds_of(day, 1.15 * best))[0], bounds)
    rising.run(ROOT)
    assert 0.96 * best < bounds.lower_bound <= best


@pytest.mark.parametrize(
    ("name", "share"), [("uchoa/X-n101-k25", 0.96), ("multi-trip/R201R0.5", 0.88), ("wen/50a", 0.9)]
)
def test_the_first_ascent_gives_a_true_and_useful_bound(name, share, shared, shared_bounds_of):
    day, best = known(shared, name)
    bounds = shared_bounds_of(day, 1.02 * best)
    Ascent(formulations_of(bounds)[0], bounds).run(ROOT)
    assert share * best < bounds.lower_bound <= best


def test_relaxing_far_drives_to_clusters_only_weakens_the_bound(shared, shared_bounds_of):
    day, best = known(shared, "uchoa/X-n101-k25")
    bounds = shared_bounds_of(day, 1.1 * best)
    formulation = DepotTrips(bounds.problem, 20)
    Ascent(formulation, bounds).run(ROOT)
    assert len(formulation.families[0].graph.tails) < 5000 and 0.8 * best < bounds.lower_bound <= best


def test_whole_line_hauls_close_the_gap_of_a_network_of_hubs(shared, shared_bounds_of):
    day, best = known(shared, "hubs/hubs-30-2")
    bounds = shared_bounds_of(day, 1.1 * best)
    rising = Ascent(formulations_of(bounds)[0], bounds)
    rising.run(ROOT)
    with suppress(Stopped):
        rising.design(0.5)
    assert 0.99 * best < bounds.lower_bound <= best + 0.01


@pytest.mark.parametrize("scenario", range(2))
@pytest.mark.parametrize(("name", "gap"), [("retail", 0.15), ("carrier", 0.17), ("vans", 0.08)])
def test_the_ascent_gets_near_an_examples_plan(name, gap, scenario, shared_bounds_of):
    day = load_example(name).scenarios[scenario]
    cost = solver.solve(day, iterations=15_000, threads=2).cost
    bounds = shared_bounds_of(day, 1.001 * cost)
    Ascent(formulations_of(bounds)[0], bounds).run(LABELLED, gap=gap)
    assert (1 - gap) * cost <= bounds.lower_bound <= cost


def test_a_large_day_of_paid_hours_has_most_of_its_cost_in_the_floor(shared, shared_bounds_of):
    day = solver.load(shared / "benchmarks" / "lunch" / "lunch-300-1.haul").scenarios[0]
    cost = solver.solve(day, iterations=2000, threads=1).cost
    assert 0.6 * cost < floor_bound(shared_bounds_of(day, cost).problem, lambda: None) < cost


def test_hauls_that_run_at_night_leave_a_delivery_to_its_own_terminal(shared_bounds_of):
    day = load_example("carrier").scenarios[0]
    formulation = formulations_of(bounds := shared_bounds_of(day, 1e4))[0]
    origins = {bounds.problem.number[order.destination]: order.origin for order in day.orders}
    for family in formulation.families:
        assert {origins[call.site] for call in family.calls if call.action == "unload"} <= {
            family.configuration.home.id
        }
