"""The stops at customers that a cross-dock's vehicles could make, as vertices for their graphs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.builder import Vertex
from solver.exact.networks.consignments import Consignment, ends_by_item
from solver.exact.networks.freight_times import FreightTimes
from solver.exact.problem.residual import Configuration, handling_cost, handling_minutes


class DockCalls:
    """It notes which calls it has handed out, since the line hauls need only serve those."""

    def __init__(
        self, formulation: Formulation, freight: Sequence[Consignment], vans: Sequence[Configuration], paired: bool
    ) -> None:
        """`paired`: it is taken for granted that an order stays aboard, if one vehicle might take it all the way."""
        self._formulation, self._problem, self.freight, self.paired = formulation, formulation.problem, freight, paired
        self.times = FreightTimes(self._problem, freight, vans)
        self.of_item = ends_by_item(freight)
        self.terminals: dict[int, set[str]] = defaultdict(set)  # for each item, those whose rounds can make it
        self.riding: dict[int, list[int]] = defaultdict(list)  # the marks of each order's direct pickups

    def at_dock(self, van: Configuration, pickup: bool) -> list[Vertex]:
        """For orders that are unloaded, or loaded, at the vehicle's terminal."""
        calls, home = [], van.home
        for each in self._through(van, [pickup]):
            call = self.call(
                each, pickup, self._formulation.mark("unloads" if pickup else "loads", each.number, home.id)
            )
            if each.order.direct != "required" and (hours := self.times.hours(each, pickup, van, call.hours)):
                handled = not (self.paired and each.is_whole)
                minutes = handling_minutes(home.unload_minutes if pickup else home.load_minutes, each.order) * handled
                cost = handling_cost(home, each.order) * (pickup and handled)
                calls.append(replace(call, hours=hours, cost=cost, docked=minutes))
                self.terminals[call.item].add(home.id)
        return calls

    def kept(self, van: Configuration, pickup: bool) -> list[Vertex]:
        """For orders that stay aboard from its first round to its second."""
        freight = [each for each in self._through(van) if each.order.direct != "required" and each.is_whole]
        for each in freight:
            self.terminals[each.item(pickup)].add(van.home.id)
        return [self.aboard(each, pickup, self._formulation.mark("keeps", each.number, pickup)) for each in freight]

    def direct(self, van: Configuration) -> list[tuple[Vertex, Vertex]]:
        """The pickup and the delivery of each order that it could take on a direct trip."""
        pairs = []
        for each in self._through(van) if self._problem.scenario.rules.direct_tours != "none" else ():
            if each.is_whole and each.order.direct != "forbidden":
                marks = [self._formulation.mark("direct", each.number, *van.key, pickup) for pickup in (True, False)]
                pairs.append((self.aboard(each, True, marks[0]), self.aboard(each, False, marks[1])))
                self.riding[each.number].append(marks[0])
        return pairs

    def aboard(self, each: Consignment, pickup: bool, mark: int) -> Vertex:
        """For an order that one vehicle takes all the way."""
        return replace(self.call(each, pickup, mark), mate=each.item(not pickup), turn=1 if pickup else -1)

    def call(self, each: Consignment, pickup: bool, mark: int) -> Vertex:
        order, site = each.order, self._problem.sites[each.end(pickup)]
        return Vertex(
            self._problem.number[site.id],
            self._problem.serving_hours(site, order, pickup),
            (order.pickup if pickup else order.delivery).minutes,
            mark,
            each.item(pickup),
            "load" if pickup else "unload",
            brings=() if pickup else order.load,
            fetches=order.load if pickup else (),
        )

    def _through(self, van: Configuration, ends: Sequence[bool] = (True, False)) -> list[Consignment]:
        """The orders that the vehicle can carry, and handle at these ends."""
        problem = self._problem
        return [
            each
            for each in self.freight
            if all(
                each.item(pickup) >= 0 and problem.may_serve(van, each.order, problem.sites[each.end(pickup)])
                for pickup in ends
            )
        ]
