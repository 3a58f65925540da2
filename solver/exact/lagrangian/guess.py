"""Dual values for the ascent to begin from."""

import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.graph import SOURCE
from solver.kernels.bundle import Table

LEAST, MOST = 0.7, 0.85  # of a good plan's cost, that they add up to


def guessed_values(formulation: Formulation, cost: float) -> Table:
    """An item is worth the cheapest drive to it, and its share of a full vehicle's way there and back."""
    sizes, steps, ways = np.zeros(formulation.items), *np.full((2, formulation.items + 1), np.inf)
    for demand in formulation.demands:
        sizes[demand.items] = np.maximum(sizes[demand.items], demand.loads / demand.capacity)
    for family in formulation.families:
        graph, configuration, items = family.graph, family.configuration, family.graph.forth.nodes["item"]
        driven = (items[graph.tails] >= 0) | (graph.tails == SOURCE)
        np.minimum.at(steps, items[graph.heads[driven]], graph.costs[driven])
        away = formulation.legs.distances[formulation.problem.number[configuration.home.id], formulation.item_sites]
        reached = np.isfinite(away)
        both_ways = configuration.fixed_cost + 2 * configuration.pulling_cost * away[reached]
        np.minimum.at(ways, np.flatnonzero(reached), both_ways)
    steps, ways = (np.where(each < np.inf, each, 0)[:-1] for each in (steps, ways))
    values = steps + sizes * ways + 1e-9 * cost
    return values * np.clip(1, LEAST * cost / values.sum(), MOST * cost / values.sum())
