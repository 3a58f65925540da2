"""A tiny proof that calls every kernel. It compiles them, or loads them where they are cached."""

import functools
import math

import numpy as np

from solver.exact.formulation.duty import Duty
from solver.exact.formulation.rows import Row, Rows, terms
from solver.exact.kernels.descent import ROW, Program, descend
from solver.exact.kernels.subsets import bridge_ways, extend_ways
from solver.exact.lagrangian.floor import floor_bound
from solver.exact.lagrangian.pricers import QRoutes
from solver.exact.pricing import neighbourhoods
from solver.exact.pricing.local_search import LocalSearch
from solver.exact.pricing.pricer import EXACT
from solver.exact.problem.residual import ResidualProblem
from solver.exact.proof import formulations_of
from solver.exact.shared_bounds import SharedBounds
from solver.exact.tree.node import root_node
from solver.kernels.cache import PROOF, mark_compiled
from solver.model.scenario import Order, Scenario, Site, Travel, VehicleType


@functools.cache
def warm_up() -> None:
    sites = Site("depot", "depot", 0, 0), Site("shop", "customer", 1, 1)
    fleet, orders = (VehicleType("van", ("depot",), (1,)),), (Order("parcel", (1,), "depot", "shop"),)
    day = Scenario("day", "depot", "plane", ("kg",), Travel("euclidean"), sites, fleet, orders)
    shared = SharedBounds(ResidualProblem(day, (), ()), 10, math.inf, lambda: False)
    floor_bound(shared.problem, shared.check_cancel)
    (formulation,) = formulations_of(shared)
    root = root_node(formulation, shared)
    columns, _ = root.pricer.price(root.rows, np.full(len(root.rows), 10.0), EXACT, 0, shared.check_cancel)
    Rows(formulation.index, [Row(terms(), members=(0,))]).coefficients(columns)
    LocalSearch(formulation).improved(
        columns, root.rows, np.zeros(len(root.rows)), np.zeros(1, bool), 1, shared.check_cancel
    )
    descend(Program(np.zeros(0, ROW), np.zeros(1, np.int32), np.zeros(0, np.int32), *np.zeros((5, 0))), 1)
    QRoutes(formulation, shared).price(root.rows, np.full(len(root.rows), 10.0), False, 0)
    Duty(VehicleType("truck", (), (), hour_cost=1)).least_pay(1, 1, 1)
    members, without, ways = np.zeros((0, 2), np.int8), np.zeros((0, 2), np.int32), np.zeros((0, 2))
    extend_ways(np.zeros((2, 2)), members, without, ways, ways)
    bridge_ways(np.zeros((2, 2)), members, ways, ways, np.zeros(0))
    neighbourhoods.repeating(neighbourhoods.first_neighbours(formulation), columns)


if __name__ == "__main__":
    warm_up()
    mark_compiled(PROOF)
