"""The part of each order's way through a cross-dock network that locked tours leave open."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from solver.exact.problem.residual import ResidualProblem
from solver.model.scenario import Order

Lane = tuple[str, str]  # from one terminal to another


@dataclass(frozen=True, eq=False)
class Consignment:
    number: int
    order: Order
    origin: str  # a customer, or the terminal where the freight already is
    destination: str
    pickup: int  # the item, or -1 where that end is a terminal
    delivery: int
    hauls: tuple[Lane, ...]  # of the locked line hauls that carry it

    @property
    def is_whole(self) -> bool:
        """Whether one vehicle could take it all the way."""
        return min(self.pickup, self.delivery) >= 0 and not self.hauls

    def item(self, pickup: bool) -> int:
        return self.pickup if pickup else self.delivery

    def end(self, pickup: bool) -> str:
        return self.origin if pickup else self.destination


def consignments(problem: ResidualProblem) -> list[Consignment]:
    rides: dict[str, dict[str, str]] = defaultdict(dict)  # for each order, from where to where
    for tour in problem.locked:
        loaded = {}
        for stop in tour.stops:
            for name in stop.orders:
                if stop.action == "load":
                    loaded[name] = stop.site
                else:
                    rides[name][loaded[name]] = stop.site
    found: list[Consignment] = []
    items = 0
    for order in problem.orders:
        origin, destination, own = order.origin or "", order.destination or "", rides[order.id]
        docks = {site for ride in own.items() for site in ride if problem.sites[site].kind == "terminal"}
        if own.get(origin) == destination and not docks:
            continue
        hauls = tuple((first, last) for first, last in own.items() if {first, last} <= docks)
        if origin not in docks:
            origin = own.get(origin, origin)
        if destination not in docks:
            destination = next((first for first, last in own.items() if last == destination), destination)
        ends = []
        for site in (origin, destination):
            ends.append(items if problem.sites[site].kind == "customer" else -1)
            items += ends[-1] >= 0
        found.append(Consignment(len(found), order, origin, destination, ends[0], ends[1], hauls))
    return found


def ends_by_item(freight: Sequence[Consignment]) -> list[tuple[Consignment, bool]]:
    """For each item, its order, and whether it is the pickup."""
    return [(each, pickup) for each in freight for pickup in (True, False) if each.item(pickup) >= 0]
