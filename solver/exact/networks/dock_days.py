"""A cross-dock vehicle's whole working day as one graph, with every kind of trip that the rules allow."""

from collections.abc import Sequence

from solver.exact.formulation.base import Formulation
from solver.exact.formulation.builder import Vertex
from solver.exact.networks.dock_calls import DockCalls
from solver.exact.networks.working_day import WorkingDay, tours_mark
from solver.exact.problem.residual import Configuration


def add_dock_days(formulation: Formulation, calls: DockCalls, van: Configuration, mingled: bool) -> None:
    """A trip loads as soon as its freight could be there. Whether another tour has brought it by then is not asked."""
    rules, home = formulation.problem.scenario.rules, van.home
    pickups, deliveries = calls.at_dock(van, True), calls.at_dock(van, False)
    kept = [calls.kept(van, pickup) if rules.second_round else [] for pickup in (True, False)]
    day = WorkingDay(formulation, van, rounds_a_trip=1 + rules.second_round)
    formulation.departure(tours_mark(formulation, van), van.vehicle, home)

    def releases(stops: Sequence[Vertex]) -> list[tuple[float, list[Vertex]]]:
        freight = [calls.of_item[stop.item] if stop.action == "unload" else None for stop in stops]
        # An order that some round must first pick up has its earliest time in its stop's hours.
        times = [calls.times.ready(each, home.id) if each and each.pickup < 0 else 0 for each in freight]
        return list(day.releases(stops, times))

    # Both rounds are the pickups, one of four kinds of call at the dock, and the deliveries.
    unloading: list[int] = []
    passing: list[int] = []
    if pickups:
        unloading.append(day.dock(home, "unload", False, empty=not kept[0]))
        day.loadings.append(leaving := day.dock(home, "pass", True))
        day.add_round(pickups + kept[0], [leaving], unloading)
        day.unloadings += [] if rules.use_all_vehicles else unloading
    if kept[0]:
        passing.append(day.dock(home, "pass", False, empty=False))
        day.loadings.append(leaving := day.dock(home, "pass", True))
        _, collected = day.add_round(kept[0], [leaving], passing)
        day.emptied_lasts += day.add_round(kept[1], passing + unloading, [])[1]
    for level, ready in releases(deliveries):
        loadings = [] if rules.use_all_vehicles else [day.dock(home, "load", True, level)]
        day.loadings += loadings
        if rules.second_round:
            loadings.append(second := day.dock(home, "load", False, level, empty=False))
            day.link(unloading + (collected if kept[0] else []), [second])
        day.emptied_lasts += day.add_round(ready + kept[1], loadings, [])[1]
    for level, ready in releases(pickups + deliveries) if rules.mixed_rounds and pickups and deliveries else ():
        day.add_trip(ready, [day.dock(home, "load", True, level)], [day.dock(home, "unload", False)])
    if pairs := calls.direct(van):
        day.add_direct_trip([pickup for pickup, _ in pairs], [delivery for _, delivery in pairs], mingled)
    day.finish([home])
