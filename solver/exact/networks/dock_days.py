"""A cross-dock vehicle's whole working day as one graph, with every kind of trip that the rules allow."""

from collections.abc import Iterator, Sequence

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.builder import Vertex
from solver.exact.networks.dock_calls import DockCalls
from solver.exact.networks.working_day import WorkingDay, tours_mark
from solver.exact.problem.residual import Configuration


class DockDay(WorkingDay):
    """A trip loads as soon as its freight could be there. Whether another tour has brought it by then is not asked."""

    def __init__(self, formulation: Formulation, calls: DockCalls, van: Configuration) -> None:
        self._rules, self._calls, self._home = formulation.problem.scenario.rules, calls, van.home
        super().__init__(formulation, van, rounds_a_trip=1 + self._rules.second_round)

    def add_trips(self) -> None:
        """Of every kind, and then the family."""
        calls, van, home = self._calls, self._configuration, self._home
        pickups, deliveries = calls.at_dock(van, True), calls.at_dock(van, False)
        self._add_both_rounds(pickups, deliveries)
        if self._rules.mixed_rounds and pickups and deliveries:
            for level, ready in self._loadable(pickups + deliveries):
                self.add_trip(ready, [self.dock(home, "load", True, level)], [self.dock(home, "unload", False)])
        if pairs := calls.direct(van):
            self.add_direct_trip([pickup for pickup, _ in pairs], [delivery for _, delivery in pairs])
        self._formulation.departure(tours_mark(self._formulation, van), van.vehicle, home)
        self.finish([home])

    def _add_both_rounds(self, pickups: list[Vertex], deliveries: list[Vertex]) -> None:
        """The pickups, one of four kinds of call at the dock, and the deliveries. Either round may be left out."""
        rules, home = self._rules, self._home
        fetched, brought = (
            self._calls.kept(self._configuration, pickup) if rules.second_round else [] for pickup in (True, False)
        )
        unloading: list[int] = []
        collected: list[int] = []  # the last stops of rounds whose orders all stay aboard
        if pickups:
            unloading.append(self.dock(home, "unload", False, empty=not fetched))
            self.loadings.append(leaving := self.dock(home, "pass", True))
            self.add_round(pickups + fetched, [leaving], unloading)
            self.unloadings += [] if rules.use_all_vehicles else unloading
        if fetched:
            passing = self.dock(home, "pass", False, empty=False)
            self.loadings.append(leaving := self.dock(home, "pass", True))
            _, collected = self.add_round(fetched, [leaving], [passing])
            self.emptied_lasts += self.add_round(brought, [passing, *unloading], [])[1]
        for level, ready in self._loadable(deliveries):
            loadings = [] if rules.use_all_vehicles else [self.dock(home, "load", True, level)]
            self.loadings += loadings
            if rules.second_round:
                loadings.append(second := self.dock(home, "load", False, level, empty=False))
                self.link(unloading + collected, [second])
            self.emptied_lasts += self.add_round(ready + brought, loadings, [])[1]

    def _loadable(self, stops: Sequence[Vertex]) -> Iterator[tuple[float, list[Vertex]]]:
        calls = self._calls
        freight = [calls.of_item[stop.item][0] if stop.action == "unload" else None for stop in stops]
        # An order that some round must first pick up has its earliest time in its stop's hours.
        times = [calls.times.ready(each, self._home.id) if each and each.pickup < 0 else 0 for each in freight]
        return self.releases(stops, times)
