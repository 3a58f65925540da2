"""Depot rounds: which formulations a day gets, and the quick one, in which a column is one trip."""

from collections.abc import Callable, Iterator
from functools import partial

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.clusters import nearest_for
from solver.exact.formulation.vehicles import drives_one_round_trip
from solver.exact.networks.depot_orders import DepotFormulation
from solver.exact.networks.depot_tours import DepotTours
from solver.exact.networks.releases import MOST_LEVELS, release_levels
from solver.exact.networks.trips import TripGraphs
from solver.exact.networks.working_day import WORKING_DAY_RULES
from solver.exact.problem import coverage
from solver.exact.problem.coverage import Coverage
from solver.exact.problem.residual import Configuration, ResidualProblem

TRIPS_COVERAGE = Coverage(
    modelled=coverage.BASIC | coverage.SPEEDS | coverage.LEAVING_OUT | coverage.GROUPAGE,
    relaxed=coverage.TRAILERS
    | coverage.DUTY
    | coverage.OTHER_RESTRICTIONS
    | coverage.LATENESS
    | coverage.TRIPS
    | coverage.YARDS,
    unsupported=coverage.UNDER_WAY,
)
FEW_ORDERS = 12  # whose whole tours can be priced at once, even with trailers, several trips or paid hours
MOST_WHOLE_TOUR_ORDERS = 120  # on days with such rules


def depot_formulations(problem: ResidualProblem, binding: bool) -> Iterator[Callable[[], Formulation]]:
    count = len(problem.free_orders)
    plain = problem.rules.isdisjoint(WORKING_DAY_RULES)
    levels = min(MOST_LEVELS, len({order.ready for order in problem.free_orders}))
    kinds = len({problem.customer_of(order, True) is None for order in problem.free_orders})
    nearest = nearest_for(count, len(problem.configurations(problem.scenario.vehicle_types)) * levels * (2 * kinds - 1))
    if binding and ((count > FEW_ORDERS and not plain) or nearest is not None):
        yield partial(DepotTrips, problem, nearest)
    if count <= MOST_WHOLE_TOUR_ORDERS or (plain and nearest is None) or not binding:
        yield partial(DepotTours, problem, binding)


class DepotTrips(DepotFormulation):
    """Waiting is free, and a truck with its trailer is one large truck with the truck's access."""

    def __init__(self, problem: ResidualProblem, nearest: int | None) -> None:
        super().__init__(problem, TRIPS_COVERAGE)
        self.faithful, self.gives_plans, self.nearest = False, False, nearest
        trips: dict[int, int] = {}
        for configuration in self.configurations:
            graphs = TripGraphs(self, configuration, shared=configuration.home.kind != "depot")
            served = self.served(configuration, self.depots(configuration))
            self._add_trips(configuration, served, graphs)
            graphs.seal()
            trips |= dict.fromkeys(counts := graphs.counts.get("trip", ()), 1)
            for pickups in (False, True):
                own = [item for item in served if self.pickups[item] == pickups]
                loads = {self.mark("item", item, *configuration.key): self.orders[item].load for item in own}
                self.limit_loads(loads, dict.fromkeys(counts, configuration.capacity))
        self.seal_depot(trips)

    def _add_trips(self, configuration: Configuration, served: list[int], graphs: TripGraphs) -> None:
        home, depots = configuration.home, self.depots(configuration)
        plain = drives_one_round_trip(configuration.vehicle) and depots == [home]
        places = depots if home in depots else [home, *depots]
        for loads, unloads in self.dock_variants(served, depots, alike=plain):
            starts = [(site, site.load_minutes.fixed * loads) for site in (depots if loads else places)]
            ends = [(site, site.unload_minutes.fixed * unloads) for site in (depots if unloads else places)]
            items = [item for item in served if (unloads if self.pickups[item] else loads)]
            for level, ready in release_levels(items, self.release_times(items, configuration)):
                stops = [self.stop(item, configuration, depots) for item in ready]
                graphs.add_rounds("trip", stops, starts, ends, may_end_away=not unloads, opens=level)
