"""The rules of a one-sided line."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import partial

from linewright.core.errors import FieldPath, listing
from linewright.core.scaling import figure, rounded_up
from linewright.problems.lines.common.rules.precedence import Precedence
from linewright.problems.lines.common.rules.rule import (
    Clause,
    Gauge,
    ModelRule,
    Rule,
    Violation,
    all_named,
    named,
)
from linewright.problems.lines.common.rules.shared import SHARED_RULES
from linewright.problems.lines.one_sided.fixed_places import (
    AllowedLegs,
    StationCopies,
    WorkerStations,
)
from linewright.problems.lines.one_sided.instance import Line, Task
from linewright.problems.lines.one_sided.workplaces import LineView, Workplace


class PrecedenceAlongTheLine(Precedence):
    """The piece passes the stations from first to last, and on a U it then comes back."""

    def violations(self, line: Line, plan: LineView) -> Iterator[str]:
        places = plan.workplaces
        way = [(place, id_) for place in places for id_ in place.ids[: -place.returning or None]]
        for place in reversed(places):
            if place.returning:
                way += [(place, id_) for id_ in place.ids[-place.returning :]]
                if line.shape != "u":
                    yield _about(place, "has return_tasks, but the line's shape is straight")
        spot = {id_: (turn, place.number) for turn, (place, id_) in enumerate(way)}
        for id_, own in spot.items():
            for before in dict.fromkeys(line.task_of[id_].predecessors):
                if spot.get(before, own) > own:
                    early = named(line.task_of[id_], f"station {own[1]}")
                    where = f"station {spot[before][1]}"
                    late = named(line.task_of[before], where, noun="its predecessor")
                    yield Violation(f"{early} comes before {late}", [id_, before])


class Workers(ModelRule):
    """Each station has one worker, who has no other station and can do all of its tasks."""

    name = "workers"
    is_local = True

    def violations(self, line: Line, plan: LineView) -> Iterator[str]:
        cannot = {worker.id: set(worker.cannot) for worker in line.workers}
        absent = {worker.id for worker in line.workers if worker.absent}
        stations_of = defaultdict(list)
        for place in plan.workplaces:
            if place.worker in absent:
                yield _about(place, f"has worker {place.worker}, who is absent")
            elif place.worker in cannot:
                stations_of[place.worker].append(place.number)
                for id_ in filter(cannot[place.worker].__contains__, place.ids):
                    who = f"worker {place.worker} (station {place.number})"
                    yield Violation(f"{who} cannot do {named(line.task_of[id_])}", [id_])
            elif place.worker is not None:
                yield _about(place, f"has the unknown worker {place.worker}")
            elif line.workers:
                yield _about(place, "has no worker")
        for worker, numbers in stations_of.items():
            if numbers[1:]:
                text = f"worker {worker} is at stations {listing(numbers)}, but can have only one"
                yield Violation(text, station=numbers[-1])

    def clauses(self, line: Line) -> Iterator[Clause]:
        for at, worker in enumerate(line.workers):
            if worker.absent:
                yield Clause(("workers", at, "absent"), f"worker {worker.id} is absent")
            for place, id_ in enumerate(worker.cannot):
                text = f"worker {worker.id} cannot do {named(line.task_of[id_])}"
                yield Clause(("workers", at, "cannot", place), text, [id_])

    def needs_all_tasks(self, line: Line) -> bool:
        return bool(line.workers)


class EquipmentAvailable(ModelRule):
    name = "equipment"

    def violations(self, line: Line, plan: LineView) -> Iterator[str]:
        for kind in line.equipment:
            if kind.available is not None and (held := plan.held[kind.id]) > kind.available:
                text = f"equipment {kind.id} is needed {held} times, but {kind.available} available"
                yield Violation(text, _users(line, kind.id))

    def clauses(self, line: Line) -> Iterator[Clause]:
        def remedy(kind: str, plan: LineView) -> str:
            return f"{plan.held[kind]} of {kind}"

        for at, kind in enumerate(line.equipment):
            if kind.available is not None:
                path, text = ("equipment", at, "available"), f"{kind.available} of {kind.id}"
                users = _users(line, kind.id)
                yield Clause(path, f"{text} are available", users, partial(remedy, kind.id))

    def describe(self, line: Line, task: Task) -> dict[str, str | None]:
        return {"equipment": task.equipment}


class MaxStations(ModelRule):
    name = "stations"

    def violations(self, line: Line, plan: LineView) -> Iterator[str]:
        former = plan.plan.former_numbers(line)
        for place in plan.workplaces:
            if place.copies > line.max_parallel and former[place.number] not in line.station_copies:
                most = f"may have only {line.max_parallel}"
                yield _about(place, f"has {place.copies} parallel copies, but {most}")
        if line.stations is not None and plan.copies > line.stations:
            yield f"the plan has {plan.copies} stations, but at most {line.stations} are allowed"

    def clauses(self, line: Line) -> Iterator[Clause]:
        if line.stations is not None:
            text = f"there may be at most {line.stations} stations"
            yield Clause(("stations",), text, remedy=lambda plan: f"{plan.copies} stations")


class CycleTime(ModelRule):
    """Where the shortest cycle comes first, no load is too large."""

    name = "cycle_time"
    is_local = True

    def violations(self, line: Line, plan: LineView) -> Iterator[str]:
        cycle_time = plan.steps.count(line.takt)
        for place in () if line.seeks_cycle else plan.workplaces:
            for name, load, cycles in place.limited_loads(line):
                if load > cycles * cycle_time:
                    times = f"{figure(cycles)} × " if cycles > 1 else ""
                    time = plan.steps.exact(load)
                    has = name.replace("{}", line.timed(time, line.takt), 1)
                    over = f"over {times}the cycle time {line.timed(line.takt, time)}"
                    yield _about(place, f"({all_named(line, place.ids, 2)}) has {has}, {over}")

    def clauses(self, line: Line) -> Iterator[Clause]:
        def remedy(plan: LineView) -> str:
            return f"a cycle time of {line.timed(rounded_up(plan.shortest_cycle))}"

        if not line.seeks_cycle:
            models, takt = line.model_ids, float(line.takt)
            long = [task.id for task in line.tasks if max(map(task.duration, models)) >= takt]
            yield Clause(("cycle_time",), f"the cycle time is {line.timed(takt)}", long, remedy)

    def needs_all_tasks(self, line: Line) -> bool:
        return bool(line.setup_times or line.closing_times)

    def leave_out(self, line: Line, paths: Collection[FieldPath]) -> Line:
        return line.minimising("cycle_time")


class ServiceLevel(ModelRule):
    """Each load leaves a margin for its variance. A sought cycle time includes the margins."""

    name = "service_level"

    def violations(self, line: Line, plan: LineView) -> Iterator[str]:
        steps = plan.steps
        for place in () if line.seeks_cycle else plan.workplaces:
            limited = zip(place.limited_loads(line), place.margins, strict=False)
            for (name, load, cycles), margin in limited:
                if load <= cycles * steps.count(line.takt) < load + margin:
                    has = name.replace("{}", line.timed(steps.exact(load)), 1)
                    needs = f"needs {line.timed(steps.exact(margin))} more for {_level(line)}"
                    times = f"{figure(cycles)} × " * (cycles > 1)
                    over = f"over {times}the cycle time {line.timed(line.takt)}"
                    tasks = f"({all_named(line, place.ids, 2)})"
                    yield _about(place, f"{tasks} has {has} and {needs}, which is {over}")

    def clauses(self, line: Line) -> Iterator[Clause]:
        if line.service_level:
            yield Clause(("service_level",), f"each station must have {_level(line)}")


def _level(line: Line) -> str:
    return f"a service level of {100 * (line.service_level or 0):.6g}%"


RULES = (
    PrecedenceAlongTheLine(),
    Workers(),
    *SHARED_RULES,
    AllowedLegs(),
    WorkerStations(),
    StationCopies(),
    EquipmentAvailable(),
    MaxStations(),
    ServiceLevel(),
    CycleTime(),
)


def rules_of(line: Line) -> list[Rule]:
    return [*RULES, *line.added_rules]


def described(line: Line, task: Task) -> dict[str, str | float | None]:
    return {k: each for rule in rules_of(line) for k, each in rule.describe(line, task).items()}


def gauges(line: Line, tasks: list[str]) -> list[Gauge]:
    return [each for rule in rules_of(line) for each in rule.gauges(line, tasks)]


def _about(place: Workplace, fault: str) -> Violation:
    return Violation(f"station {place.number} {fault}", station=place.number)


def _users(line: Line, equipment: str) -> list[str]:
    return [task.id for task in line.tasks if task.equipment == equipment]
