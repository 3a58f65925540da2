"""The choice of a hub."""

import pytest

import solver
from resources.examples import load_example
from solver.search.driver.annealing import AnnealingRun
from solver.search.planning import starting_point
from solver.warm_start import WarmStart
from tests.solver.search.raw import valid_report

CARRIER = load_example("carrier").scenarios[0]
TERMINALS = [site.id for site in CARRIER.sites if site.kind == "terminal"]


def trunk_calls(tours):
    trunks = [tour for tour in tours if tour.vehicle_type == "trunk"]
    return sorted([stop.site for stop in tour.stops if stop.action == "unload"] for tour in trunks)


def shuttles(hub):
    return [[hub, spoke] for spoke in TERMINALS if spoke != hub]


@pytest.mark.parametrize("hub", range(len(TERMINALS)))
def test_a_hub_is_first_tried_with_one_shuttle_from_each_spoke(hub):
    problem, _ = starting_point(WarmStart(CARRIER, fresh=True, keep=False))
    run = AnnealingRun(problem, 1)
    run.load([])
    run.serve(bool, eager=True)
    run.route_through(hub, run.present(), bool)
    placed = problem.decode(run.timetabled())
    assert not valid_report(CARRIER, placed).unserved
    assert trunk_calls(tour for _, tour in placed) == shuttles(TERMINALS[hub])


@pytest.mark.parametrize("seed", range(6))
def test_a_short_search_finds_the_central_hub(seed):
    assert trunk_calls(solver.solve(CARRIER, iterations=3000, threads=1, seed=seed).tours) == shuttles("COR")
