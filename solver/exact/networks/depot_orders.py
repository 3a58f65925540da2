"""What both formulations of depot rounds make of the orders: each is one item, a pickup or a delivery."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.builder import Vertex
from solver.exact.formulation.rows import Row, terms
from solver.exact.networks.releases import after_shift_starts
from solver.exact.problem.coverage import Coverage
from solver.exact.problem.residual import Configuration, ResidualProblem, handling_minutes
from solver.model.scenario import Site


class DepotFormulation(Formulation):
    def __init__(self, problem: ResidualProblem, coverage: Coverage) -> None:
        self.orders = orders = problem.free_orders
        self.pickups = [problem.customer_of(order, True) is not None for order in orders]
        ends = [
            order.origin if pickup else order.destination for order, pickup in zip(orders, self.pickups, strict=True)
        ]
        self.customers = [problem.sites[end or ""] for end in ends]
        super().__init__(problem, coverage, [site.id for site in self.customers])
        self.configurations = problem.configurations(problem.scenario.vehicle_types)
        for item, order in enumerate(orders):
            self.allow_leaving_out(order, [item])

    def depots(self, configuration: Configuration) -> list[Site]:
        """Where it may load and unload."""
        vehicle, home, pulls = configuration
        sites = [self.problem.sites[name] for name in dict.fromkeys([home.id, *vehicle.other_depots])]
        return [
            site
            for site in sites
            if site.kind == "depot" and site.admits(vehicle.id) and (site.trailer_access or not pulls)
        ]

    def named_depot(self, item: int) -> str | None:
        return self.orders[item].destination if self.pickups[item] else self.orders[item].origin

    def served(self, configuration: Configuration, depots: Sequence[Site]) -> list[int]:
        names = {None, *(site.id for site in depots)} if depots else set()
        return [
            item
            for item, order in enumerate(self.orders)
            if self.named_depot(item) in names and self.problem.may_serve(configuration, order, self.customers[item])
        ]

    def dock_variants(self, items: Sequence[int], depots: Sequence[Site], alike: bool) -> list[tuple[bool, bool]]:
        """Whether a trip loads, and whether it unloads. If `alike`, to skip either saves only its fixed minutes."""
        kinds = {self.pickups[item] for item in items}
        variants = [(False in kinds, True in kinds)] if kinds else []
        if len(kinds) == 2:
            variants += [(False, True)] * (not alike or any(site.load_minutes.fixed for site in depots))
            variants += [(True, False)] * (not alike or any(site.unload_minutes.fixed for site in depots))
        return variants

    def release_times(self, items: Sequence[int], configuration: Configuration) -> list[float]:
        """When each can be loaded at a depot. It is 0 for a pickup, and where it is ready before the shift."""
        times = [0 if self.pickups[item] else self.orders[item].ready or 0 for item in items]
        return after_shift_starts(times, configuration.vehicle)

    def stop(self, item: int, configuration: Configuration, docks: Sequence[Site]) -> Vertex:
        """With the least time that its order takes at one of these docks."""
        order, pickup = self.orders[item], self.pickups[item]
        rates = [site.unload_minutes if pickup else site.load_minutes for site in docks]
        return Vertex(
            self.item_sites[item],
            self.problem.serving_hours(self.customers[item], order, pickup),
            (order.pickup if pickup else order.delivery).minutes,
            self.mark("item", item, *configuration.key),
            item,
            "load" if pickup else "unload",
            docked=min(handling_minutes(rate, order) for rate in rates),
            brings=() if pickup else order.load,
            fetches=order.load if pickup else (),
        )

    def seal_depot(self, trips: Mapping[int, int]) -> None:
        """`trips` are the features that count columns, each with the most trips in one."""
        capacities = [configuration.capacity for configuration in self.configurations]
        for pickups in (False, True):
            self.add_demands(
                {item: order.load for item, order in enumerate(self.orders) if self.pickups[item] == pickups},
                capacities,
            )
        least = max((np.ceil(demand.loads.sum() / demand.capacity) for demand in self.demands), default=0)
        self.rules.append(Row(terms((list(trips), 1)), lower=np.ceil(least / max(trips.values(), default=1))))
        if len(self.configurations) > 1:
            pairs = product(range(self.items), self.configurations)
            self.small_choices += [terms(([self.mark("item", item, *each.key)], 1)) for item, each in pairs]
        self.seal()
