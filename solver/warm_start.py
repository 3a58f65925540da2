"""What a solve takes over from the plan in the file, and how it hands a plan back."""

from collections.abc import Collection, Sequence
from typing import NoReturn

from msgspec.structs import replace

from solver.check.judge import check
from solver.check.report import Report, Violation
from solver.model.faults import ABSENT, Fault, InputError
from solver.model.plan import Plan, Status, Tour, Unserved
from solver.model.scenario import Scenario
from solver.ranking import NO_PLAN, Rank, Ranking
from solver.running import done_count
from solver.schedule import retime
from solver.tour_places import Placed, in_old_places, is_committed, what_must_be_driven, without_cancelled

# Faults of locked tours on their own that the rest of a plan can put right.
_MENDED_BY_OTHERS = ("journey", "use_all_vehicles", "fetch")
MOST_EXPLAINED_EARLY = 20  # unserved orders. More get their reasons only in the last plan


def _must_stay(tour: Tour) -> bool:
    """Whether every plan has it: it is locked, or under way."""
    return tour.locked or done_count(tour) > 0


class WarmStart:
    """The tours that must stay, the tours to start from, and the plan that a result must not fall behind."""

    def __init__(self, scenario: Scenario, fresh: bool, keep: bool) -> None:
        self.scenario, self.keep, self._ranking = scenario, keep, Ranking(scenario)
        tours = [without_cancelled(scenario, tour) for tour in scenario.plan.tours] if scenario.plan else []
        self._begun = {name for tour in tours for stop in tour.stops[: done_count(tour) + 1] for name in stop.orders}
        self._begun = self._begun if any(map(done_count, tours)) else set()
        timed, report = self._timed([tour for tour in tours if is_committed(tour) or not fresh])
        if keep and all(stop.start is not None for tour in tours for stop in tour.stops):
            stated = check(scenario, Plan(tuple(tours)))
            timed, report = (tours, stated) if stated.valid else (timed, report)
        kept = iter(timed)
        # With `fresh`, the other tours still lend their places, names and crews.
        self._tours = [next(kept) if is_committed(tour) or not fresh else tour for tour in tours]
        self.locked = [tour for tour in self._tours if tour.locked]
        self.free_tours = [] if fresh else [tour for tour in self._tours if not is_committed(tour)]
        self._fallback = timed, report
        if self._faults(timed, report):
            self._fallback = self._timed([tour for tour in self._tours if _must_stay(tour)])
        waiting = [tour for tour in self.locked if not done_count(tour)]
        if waiting and any(fault.rule not in _MENDED_BY_OTHERS for fault in self._timed(waiting)[1].violations):
            self._refuse_locks([], ignoring=_MENDED_BY_OTHERS)

    def tours_to_search(self, excused: Collection[int]) -> list[Tour]:
        """The file's tours. One that is `excused` from a rule that it can no longer keep does only what it must."""
        if not excused:
            return self._tours
        places = [place for place, tour in enumerate(self._tours) if is_committed(tour)]
        tours = [self._tours[place] for place in places]
        tours = [
            what_must_be_driven(self.scenario, tour) if place in excused else tour
            for place, tour in zip(places, tours, strict=True)
        ]
        timed = dict(zip(places, retime(self.scenario, Plan(tuple(tours))).tours, strict=True))
        return [timed[place] if place in excused else tour for place, tour in enumerate(self._tours)]

    def plan_with(self, found: Sequence[Tour]) -> Plan | None:
        """As `plan_of`, for the tours that the file binds and these."""
        bound: list[Placed] = [(place, tour) for place, tour in enumerate(self._tours) if _must_stay(tour)]
        return self.plan_of(bound + [(None, tour) for tour in found])

    def plan_of(self, found: Sequence[Placed]) -> Plan | None:
        """The checked and timed plan of these tours, or the file's own if that is as good.

        None where neither is valid, since locked tours still lack the other legs of their orders, or vehicles idle.
        On a running day, a plan may have the faults that its done stops have made unavoidable.
        """
        tours = in_old_places(self.scenario, self._tours, found)
        tours, report = (self.keep and self._timed_as_before(tours)) or self._timed(tours)
        if faults := self._faults(tours, report):
            # The search and the checker add in different orders. With huge figures they can disagree on a limit.
            faulty = {violation.tour for violation in faults}
            tours, report = self._timed(
                [tour for at, tour in enumerate(tours) if is_committed(tour) or at not in faulty]
            )
        if not found or self._rank(*self._fallback) <= self._rank(tours, report):
            tours, report = self._fallback
        if self._faults(tours, report):
            return None
        status: Status = "partial" if report.unserved else "feasible"
        plan = Plan(
            tuple(tours), status, report.cost, unserved=tuple(map(Unserved, report.unserved)), left_out=report.left_out
        )
        return self.explained(plan) if len(report.unserved) <= MOST_EXPLAINED_EARLY else plan

    def explained(self, plan: Plan) -> Plan:
        """The plan with a reason for each unserved order."""
        if all(entry.reason for entry in plan.unserved):
            return plan
        from solver.explain.unserved import explain  # it loads NumPy, which `import solver` does not

        return replace(
            plan, unserved=explain(self.scenario, plan, [entry.order for entry in plan.unserved], keep=self.keep)
        )

    def is_better(self, plan: Plan, other: Plan) -> bool:
        """Both come from `plan_of`."""
        return self._ranking.of_plan(plan) < self._ranking.of_plan(other)

    def last_resort(self, found: Sequence[Placed], stopped: bool) -> Plan:
        """The file's plan if it is valid, even under `fresh`. Else raises InputError, saying what `found` lacks."""
        if plan := WarmStart(self.scenario, fresh=False, keep=False).plan_of([]):
            return plan
        record = f'Scenario "{self.scenario.name}"'
        if stopped:
            raise InputError([Fault(record, "", ABSENT, "stopped before a plan was found that keeps every rule.")])
        if self.scenario.rules.use_all_vehicles and not found:
            problem = "no plan was found that uses every vehicle. Lower the counts, turn the rule off, or solve longer."
            raise InputError([Fault(record, "rules.use_all_vehicles", True, problem)])
        self._refuse_locks([tour for _, tour in found if not tour.locked], ignoring=())

    def _timed(self, tours: Sequence[Tour]) -> tuple[list[Tour], Report]:
        plan = retime(self.scenario, Plan(tuple(tours))) if tours else Plan(())
        report = check(self.scenario, plan)
        if not report.valid and len((stated := check(self.scenario, Plan(tuple(tours)))).violations) < len(
            report.violations
        ):
            return list(tours), stated
        return list(plan.tours), report

    def _timed_as_before(self, tours: Sequence[Tour]) -> tuple[list[Tour], Report] | None:
        """Tours that have not changed keep their times, and the others their departures, as far as that is valid."""
        stated, old = check(self.scenario, Plan(tuple(tours))), {id(tour.stops) for tour in self._tours}
        departures = {
            (tour.vehicle_type, stop.site, name): tour.stops[0].start
            for tour in self.free_tours
            for stop in tour.stops
            for name in stop.orders
        }
        held = []
        for tour in tours:
            calls = [(tour.vehicle_type, stop.site, name) for stop in tour.stops for name in stop.orders]
            leaves = next((departures[call] for call in calls if call in departures), None)
            keeps = tour.departure is None and not done_count(tour) and leaves is not None
            held.append(replace(tour, departure=leaves) if keeps else tour)
        for attempt in held, tours:
            timed = retime(self.scenario, Plan(tuple(attempt))).tours
            restored = [
                tour if id(tour.stops) in old else replace(new, departure=tour.departure)
                for tour, new in zip(tours, timed, strict=True)
            ]
            report = check(self.scenario, Plan(tuple(restored)))
            if len(report.violations) <= len(stated.violations) and report.cost <= stated.cost + 0.01:
                return restored, report
        return None if self._faults(tours, stated) else (list(tours), stated)

    def _faults(self, tours: Sequence[Tour], report: Report) -> list[Violation]:
        """Without those of tours that are under way, and of orders that they have begun to carry."""
        return [
            fault
            for fault in report.violations
            if not (fault.tour is not None and done_count(tours[fault.tour])) and fault.order not in self._begun
        ]

    def _rank(self, tours: Sequence[Tour], report: Report) -> tuple[int, Rank]:
        if self._faults(tours, report):
            return 1 << 62, NO_PLAN
        return len(report.violations), self._ranking.of(report.unserved, report.cost)

    def _refuse_locks(self, found: Sequence[Tour], ignoring: Collection[str]) -> NoReturn:
        # Messages number the locked tours as the planner does.
        locked = [
            replace(tour, number=tour.number or place + 1) for place, tour in enumerate(self._tours) if tour.locked
        ]
        faults = self._timed([*locked, *found])[1].violations
        own = [fault for fault in faults if (fault.tour or 0) < len(locked) and fault.rule not in ignoring]
        advice = (
            "Unlock the tour or mend it." if ignoring else "No tours were found for the rest of the way. Unlock it."
        )
        raise InputError(
            Fault(f'Scenario "{self.scenario.name}"', "locked tour", ABSENT, f"{fault.message.rstrip('.')}. {advice}")
            for fault in own or faults
        )
