"""Each network's labelling against tours that are tried one by one and judged by the checker."""

import math
from contextlib import suppress
from itertools import combinations

import numpy as np
import pytest

import solver
from solver.exact.formulation import order_sets
from solver.exact.formulation.rows import Row, Rows, terms
from solver.exact.networks.freight_times import FreightTimes
from solver.exact.pricing import passes
from solver.exact.pricing.pricer import EXACT, RELAXED
from solver.exact.proof import formulations_of
from solver.exact.tree.node import root_node
from tests import enumeration
from tests.random_days import RANDOM_DAYS

ORDERS = {"depot": 3, "cross_dock": 3, "two_echelon": 5}


def day_of(network, seed, orders=None):
    orders = orders or ORDERS[network]
    days = (RANDOM_DAYS[network](7000 * seed + attempt, orders) for attempt in range(1000))
    return next(day for day in days if sum(not order.on_hold for order in day.orders) == orders)


def customer_stops(day, tour):
    kinds = enumeration.kinds(day)
    return frozenset(
        (stop.orders[0], stop.action) for stop in tour.stops if stop.orders and kinds[stop.site] == "customer"
    )


def cheapest_by_stops(day, tours):
    costs = {}
    for cost, tour in enumeration.sound(day, tours):
        key = tour.vehicle_type, tour.stops[0].site, customer_stops(day, tour)
        costs[key] = min(cost, costs.get(key, math.inf))
    return costs


def every_tour(day):
    things, tours_of = enumeration.things_and_tours(day, day.orders)
    return (tour for some in enumeration.subsets(things) for tour in tours_of(day, some))


def listed(root, rows, duals, gap):
    return root.pricer.fixed_by_reduced_cost(rows, duals, gap, 10**6, lambda: None)[1]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("network", RANDOM_DAYS)
def test_the_listing_has_the_cheapest_tour_for_every_set_of_stops(network, seed, shared_bounds_of, monkeypatch):
    monkeypatch.setattr(FreightTimes, "hours", lambda self, each, pickup, van, own: own)  # each tour stands alone here
    day = day_of(network, seed)
    bounds = shared_bounds_of(day, 1e4)
    formulation = formulations_of(bounds)[-1]
    wanted = cheapest_by_stops(day, every_tour(day))
    root = root_node(formulation, bounds)
    dearest = max(wanted.values(), default=0) + 1e-3 + 100 * (network == "two_echelon")  # vans bear the handling
    columns = listed(root, root.rows, np.zeros(len(root.rows)), dearest)
    if columns is None or not formulation.faithful:
        pytest.skip("its columns are not whole tours, or cost nothing")
    found = cheapest_by_stops(day, list(formulation.tours(columns)))
    if not any(family.kind == "both" for family in formulation.families) and network == "cross_dock":
        # Rounds that need not share a vehicle are columns of their own.
        wanted = {key: cost for key, cost in wanted.items() if key in found or len({act for _, act in key[2]}) == 1}
    for key, cost in wanted.items():
        assert found[key] <= cost + 1e-6, key


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize(("network", "tabled"), [*((network, False) for network in RANDOM_DAYS), ("cross_dock", True)])
def test_pricing_finds_the_least_reduced_cost_of_all_paths(network, tabled, seed, shared_bounds_of, monkeypatch):
    """With prizes on items and drives, and with subset-row cuts of limited memory."""
    monkeypatch.setattr(order_sets, "MOST_SETS", 1000 * tabled)
    random = np.random.default_rng(seed)
    bounds = shared_bounds_of(day_of(network, seed), 1e4)
    formulation = formulations_of(bounds)[-1]
    root, count = root_node(formulation, bounds), formulation.items
    drives = [Row(terms(([drive], 1)), 0, 1, "branch") for drive in random.integers(count * (count + 1), size=4)]
    cuts = [
        Row(terms(), upper=1, members=members, recalled=(random.random(count) < 0.5) | np.isin(range(count), members))
        for members in combinations(range(count), 3)
    ]
    rows = Rows(formulation.index, [*root.rows.all[:count], *drives, *cuts])
    duals = np.r_[random.uniform(0, 250, count), random.uniform(-30, 30, 4), -random.uniform(0, 40, len(cuts))]

    true = least_by_walking(formulation, rows, duals)
    found, least = root.pricer.price(rows, duals, EXACT, 1e-6, lambda: None)
    best = rows.reduced_costs(found, duals).min(initial=0)
    assert least - 1e-5 <= true <= best + 1e-5 and (best < 0) == (true < 0)
    # A table of sets may answer with a bound, and with any column that helps.
    assert tabled or (least == pytest.approx(true, abs=1e-5) and best == pytest.approx(true, abs=1e-5))
    with suppress(passes.TooManyLabels):  # its paths may go round in no time
        assert root.pricer.price(rows, duals, RELAXED, 1e-6, lambda: None).least <= true + 1e-5


def least_by_walking(formulation, rows, duals):
    """Follows every arc from every partial path."""
    prizes, least = duals @ rows.matrix, 0
    cuts = [(row, dual) for row, dual in zip(rows.all, duals, strict=True) if row.members]
    for family in formulation.families:
        graph, directed, calls = family.graph, family.graph.forward, family.calls
        spots = [formulation.items if call.item < 0 else call.item for call in calls]
        nothing, seen = np.zeros(directed.resources), {}
        waiting = [((0,), 0.0, directed.nodes["opens"][0], 0.0, nothing, nothing, frozenset(), frozenset())]
        while waiting:
            path, cost, time, critical, fetched, peak, owed, half_counted = waiting.pop(0)
            # Only a path that is in the very same state at a higher cost, or later, is dropped; else loops never end.
            state = path[-1], frozenset(calls[each].item for each in path), *fetched, *peak, owed, half_counted
            if any(dear <= cost and late <= time for dear, late in seen.setdefault(state, [])):
                continue
            seen[state].append((cost, time))
            if path[-1] == 1:
                least = min(least, math.inf if owed else cost)
            for minutes, head, number in directed.arcs[
                directed.nodes["first_arc"][path[-1]] : directed.nodes["end_arc"][path[-1]]
            ]:
                node, item = directed.nodes[head], calls[head].item
                if item >= 0 and item in [calls[each].item for each in path]:
                    continue
                windows = directed.windows[node["first_window"] :][: node["windows"]]
                start = next((max(time + minutes, a) for a, b in windows if time + minutes <= b), None)
                kept = (directed.partial & node["resets"]) == 0
                now = (fetched + directed.fetches[head]) * kept
                most = np.maximum(peak + directed.brings[head], now) * kept
                paced = max(critical, node["least_critical"]) + node["consumption"]
                if start is None or (most > directed.capacities).any() or paced > node["most_critical"]:
                    continue
                if item >= 0 and (item in owed) != (node["turn"] < 0):
                    continue
                more = graph.costs[number] - prizes[spots[path[-1]] * (formulation.items + 1) + spots[head]]
                more -= prizes[calls[head].mark] if item >= 0 else 0
                counted = {cut for cut in half_counted if item < 0 or cut.recalled[item]}
                for cut, dual in cuts:
                    if item in cut.members:
                        more -= dual * (cut in counted)
                        counted ^= {cut}
                owes = owed - {item} | ({node["mate"]} if node["turn"] > 0 else set())
                waiting.append(((*path, head), cost + more, start, paced, now, most, owes, frozenset(counted)))
    return least


def test_running_out_of_labels_only_weakens_the_bound(monkeypatch, proof_of):
    day = day_of("depot", 3, 14)
    plan = solver.solve(day, iterations=3000, threads=1)
    unserved = {entry.order for entry in plan.unserved}
    roomy = proof_of(day, plan.cost, unserved)
    monkeypatch.setattr(passes, "MOST_LABEL_BYTES", 30_000)
    cramped = proof_of(day, plan.cost, unserved)
    assert roomy.proved and not cramped.proved
    assert 0 < cramped.lower_bound < roomy.lower_bound
