"""A multi-manned line and its plan, in the user's ids and units."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, model_validator

from linewright.core.errors import InputError
from linewright.core.fields import Id, PositiveCount, Record
from linewright.problems.lines.common.plan import NumberedStation, Numbers
from linewright.problems.lines.crewed.instance import (
    MAX_OPERATORS,
    MAX_TASKS,
    Crew,
    CrewedLine,
    CrewedPlan,
    CrewTask,
    Job,
    Skill,
    Station,
)

ObjectiveName = Literal["operators", "stations", "cycle_time", "moves", "move_cost"]


class MountingTask(CrewTask):
    position: Id | None = Field(None, description="Where on the piece it is done")


class PlannedTask(Record):
    id: Id
    operators: list[PositiveCount] = Field(description="Counted from 1 in each station")


class CrewStation(NumberedStation):
    tasks: list[PlannedTask]

    @property
    def crew(self) -> dict[str, Station]:
        lists = defaultdict(list)
        for task in self.tasks:
            for operator in set(task.operators):
                lists[operator].append(task.id)
        return {str(operator): Station(tasks=lists[operator]) for operator in sorted(lists)}


class MultiMannedPlan(CrewedPlan):
    NOUN: ClassVar[str] = "station"

    stations: list[CrewStation]

    @property
    def numbered(self) -> list[CrewStation]:
        return self.stations

    @property
    def crews(self) -> list[Crew]:
        return [(station.number, station.crew) for station in self.stations]

    @property
    def task_lists(self) -> list[tuple[int | None, list[str]]]:
        return [(each.number, [task.id for task in each.tasks]) for each in self.stations]

    @property
    def orders(self) -> list[list[str]]:
        return [ids for _, ids in self.task_lists]


class MultiManned(CrewedLine):
    """A line with several operators at a station."""

    STATIONS, OPERATORS, HAS_SIDES = "stations", "operators", False
    skills: ClassVar[list[Skill]] = []  # type: ignore[misc]

    problem: Literal["multi-manned"] = "multi-manned"
    objectives: Annotated[list[ObjectiveName], Field(min_length=1)] | None = None
    max_operators: PositiveCount = Field(le=MAX_OPERATORS, description="The most at one station")
    stations: PositiveCount | None = Field(None, description="The most there may be")
    operators: PositiveCount | None = Field(None, description="The most on the whole line")
    tasks: list[MountingTask] = Field(min_length=1, max_length=MAX_TASKS)  # type: ignore[assignment]

    @model_validator(mode="before")
    @classmethod
    def _require_crew_size(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.get("max_operators") is None:
            remedy = "give the most operators at one station, as in --set max_operators=3"
            raise InputError(f"it is missing; {remedy}", ("max_operators",))
        return data

    @property
    def _own_objectives(self) -> Sequence[str]:
        return self._objectives_or("operators", "stations")

    @property
    def operator_names(self) -> Sequence[str]:
        return [str(number + 1) for number in range(self.max_operators)]

    def plan_of(self, stations: Iterable[tuple[Numbers, Sequence[Job]]]) -> MultiMannedPlan:
        """Each station's operators are numbered as they first appear."""
        planned = []
        for numbers, jobs in stations:
            number = defaultdict[str, int](count(1).__next__)
            tasks = [
                PlannedTask(id=t, operators=sorted(number[e] for e in team)) for t, team in jobs
            ]
            planned.append(CrewStation(**numbers, tasks=tasks))
        return MultiMannedPlan(stations=planned)
