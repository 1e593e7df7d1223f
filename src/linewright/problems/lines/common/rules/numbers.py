"""Rules about station numbers: where a task may be, and how many may leave where they are."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from linewright.core.ranges import in_ranges
from linewright.problems.lines.common.changes import changes_of
from linewright.problems.lines.common.instance import AssemblyLine, LineTask
from linewright.problems.lines.common.plan import PlanView
from linewright.problems.lines.common.rules.rule import (
    Clause,
    ModelRule,
    Violation,
    named,
)

if TYPE_CHECKING:
    from linewright.cp_models.clash import ClashModel


class AllowedStations(ModelRule):
    name = "allowed_stations"
    is_local = True

    def violations(self, line: AssemblyLine, plan: PlanView[Any]) -> Iterator[str]:
        former = plan.plan.former_numbers(line)
        for place in plan.workplaces:
            for task in place.tasks:
                if task.allowed_stations and former[place.number] not in task.allowed_stations:
                    where = with_former(plan.plan.NOUN, place.number, former)
                    own = in_ranges(task.allowed_stations)
                    text = f"{named(task)} is in {where}, but is allowed only in {own}"
                    yield Violation(text, [task.id])

    def clauses(self, line: AssemblyLine) -> Iterator[Clause]:
        for at, task in enumerate(line.tasks):
            if numbers := task.allowed_stations:
                text = f"{named(task)} is allowed only in station {in_ranges(numbers)}"
                yield Clause(("tasks", at, "allowed_stations"), text, [task.id])

    def relax(self, line: AssemblyLine, clash: ClashModel) -> None:
        for path, _, [id_], *_ in self.clauses(line):
            clash.allowed(path, id_, [n * line.stride for n in line.task_of[id_].allowed_stations])

    def describe(self, line: AssemblyLine, task: LineTask) -> dict[str, str | None]:
        return {"allowed in": in_ranges(task.allowed_stations or []) or None}


class ExistingStations(ModelRule):
    name = "station_numbers"

    def violations(self, line: AssemblyLine, plan: PlanView[Any]) -> Iterator[str]:
        if numbers := line.station_numbers:
            for number in sorted({place.number for place in plan.workplaces} - set(numbers)):
                text = f"there is no {plan.plan.NOUN} {number}; the line has {in_ranges(numbers)}"
                yield Violation(text, station=number)

    def clauses(self, line: AssemblyLine) -> Iterator[Clause]:
        if numbers := line.station_numbers:
            yield Clause(("station_numbers",), f"the line has only station {in_ranges(numbers)}")

    def relax(self, line: AssemblyLine, clash: ClashModel) -> None:
        for task in () if line.insert_stations else line.tasks:
            clash.allowed(("station_numbers",), task.id, line.station_numbers or [])


class MaxMoves(ModelRule):
    name = "max_moves"

    def violations(self, line: AssemblyLine, plan: PlanView[Any]) -> Iterator[str]:
        if line.max_moves is not None and (count := moves(line, plan)) > line.max_moves:
            yield f"the plan moves {count} tasks, but at most {line.max_moves} may move"

    def clauses(self, line: AssemblyLine) -> Iterator[Clause]:
        def remedy(plan: PlanView[Any]) -> str:
            return f"{moves(line, plan)} moves"

        if line.max_moves is not None:
            text = f"at most {line.max_moves} tasks may move"
            yield Clause(("max_moves",), text, remedy=remedy, objective="moves")


def moves(line: AssemblyLine, plan: PlanView[Any]) -> int:
    return len(changes_of(line, plan.plan)["moves"])


def with_former(noun: str, number: int, former: dict[int, int | None]) -> str:
    """A station's name in a message about a field that knows it by its former number."""
    was = former[number]
    return f"{noun} {number}" + ("" if was == number else f" (was {was})" if was else " (new)")
