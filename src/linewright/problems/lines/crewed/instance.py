"""A line with a crew at each station, and the two-sided line, in the user's ids and units."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from linewright.core.errors import FieldPath, InputError, quote
from linewright.core.fields import (
    Amount,
    Count,
    Id,
    PositiveCount,
    Record,
    require_known,
    unique_ids,
)
from linewright.core.scaling import Exact, exact
from linewright.problems.lines.common.instance import AssemblyLine, LineTask
from linewright.problems.lines.common.plan import AssemblyPlan, NumberedStation, Numbers
from linewright.problems.lines.common.takt import Model

MAX_TASKS = 5_000
MAX_SKILLS = 20
MAX_OPERATORS = 30
SIDES = {"L": "left", "R": "right"}

ObjectiveName = Literal[
    "mated_stations", "stations", "labour_cost", "cycle_time", "moves", "move_cost", "side_moves"
]


def _as_letter(side: Any) -> Any:
    """A plan spells the sides out."""
    return next((letter for letter, name in SIDES.items() if name == side), side)


class Skill(Record):
    id: Id
    cost: Amount = 0
    available: Count | None = None


class CrewTask(LineTask):
    if TYPE_CHECKING:  # Only a multi-manned line's task has a field for it.
        position: str | None
    time: Amount | None = Field(None, description="The same for every model and skill")
    times: dict[Id, Amount | dict[Id, Amount]] | None = Field(
        None, description="By model, then by skill. Without models, by skill."
    )
    operators: PositiveCount = Field(1, description="How many do it together, from start to end")

    def duration(self, model: str | None, skill: str | None, in_full: bool = False) -> float:
        """Its standard time, by its take rate or in full."""
        time: Any = self.time if self.times is None else self.times
        for key in (model, skill):
            if key is not None and isinstance(time, dict):
                time = time[key]
        return self.standard(float(time), in_full) if self.is_for(model) else 0

    @property
    def given_times(self) -> Collection[float]:
        entries = (self.times or {}).values() if self.time is None else [self.time]
        return [t for e in entries for t in (e.values() if isinstance(e, dict) else [e])]

    @property
    def operator(self) -> str | None:
        """The only one of a crew who may do it."""
        return None

    @property
    def longest(self) -> float:
        """In any model, at any skill."""
        return max(self.standard_times, default=0)


class Task(CrewTask):
    position: ClassVar[None] = None  # type: ignore[misc]
    side: Literal["L", "R", "E"] = "E"
    current_side: Annotated[Literal["L", "R"], BeforeValidator(_as_letter)] | None = Field(
        None, description="Where it is done today"
    )

    @property
    def operator(self) -> str | None:
        return SIDES.get(self.side)

    @property
    def is_on_both_sides(self) -> bool:
        return self.operators > 1

    @property
    def side_today(self) -> str | None:
        return None if self.is_on_both_sides else SIDES.get(self.current_side or "")


class Job(NamedTuple):
    """A task, and who does it."""

    task: str
    team: Mapping[str, str | None]
    """By the name of each operator, their skill."""


class Station(Record):
    skill: Id | None = None
    tasks: list[Id]


Crew = tuple[int | None, Mapping[str, Station | None]]
"""The number of a mated station, and what each of its operators has, by name."""


class CrewedPlan(AssemblyPlan):
    NOUN: ClassVar[str] = "mated station"

    @property
    def crews(self) -> list[Crew]:
        raise NotImplementedError

    @property
    def orders(self) -> list[list[str]]:
        """For each station, its tasks in one order for the whole crew, if the plan gives one."""
        return [[] for _ in self.numbered]

    @property
    def side_of(self) -> dict[str, str]:
        sides = (each for _, crew in self.crews for each in crew.items())
        return {id_: name for name, station in sides if station for id_ in station.tasks}


class CrewedLine(AssemblyLine):
    STATIONS: ClassVar[str]
    OPERATORS: ClassVar[str]
    """Its names for the two counts. Each is a metric, an objective and a field with a limit."""
    HAS_SIDES: ClassVar[bool]
    """Whether each operator has a workplace. If not, all are alike, and share the station."""

    if TYPE_CHECKING:  # Each kind of crew has its own.
        objectives: Sequence[str] | None
        skills: list[Skill]
        tasks: list[CrewTask]

    @property
    def operator_names(self) -> Sequence[str]:
        """Of a full crew."""
        raise NotImplementedError

    def plan_of(self, stations: Iterable[tuple[Numbers, Sequence[Job]]]) -> CrewedPlan:
        """Each job must follow those that it waits for."""
        raise NotImplementedError

    @property
    def count_limits(self) -> dict[str, int]:
        """The most stations and operators, where it gives them."""
        given = {name: getattr(self, name) for name in (self.STATIONS, self.OPERATORS)}
        return {name: most for name, most in given.items() if most}

    def _objectives_or(self, *usual: str) -> Sequence[str]:
        first = ["cycle_time"] * bool(self.count_limits and not self.cycle_time)
        return self.objectives or [*first, *usual, *self._usual_change_counts]

    @property
    def takt(self) -> Exact:
        """Where the shortest cycle comes first, one that leaves room for any plan."""
        return self.stage.cycle_time or (self.ample_cycle if self.seeks_cycle else super().takt)

    @cached_property
    def ample_cycle(self) -> Exact:
        cases = [(model, skill) for model in self.model_ids for skill in self.skill_ids]
        return 1 + sum(exact(max(t.duration(*each, True) for each in cases)) for t in self.tasks)

    @property
    def skill_ids(self) -> list[str | None]:
        """A line that lists no skills has one, which has no name."""
        return [skill.id for skill in self.skills] or [None]

    @model_validator(mode="after")
    def _validate(self) -> Self:
        self._validate_tasks()
        if self.cycle_time is None and not self.seeks_cycle:
            remedy = f"{self.how_to_give_a_takt}, or --stations alone for the shortest cycle"
            raise InputError(f"it is missing; {remedy}", ("cycle_time",))
        unique_ids((skill.id for skill in self.skills), "skills")
        self._validate_objectives()
        listed: dict[str, Sequence[Model | Skill]] = {"model": self.models, "skill": self.skills}
        levels = [(noun, [each.id for each in some]) for noun, some in listed.items() if some]
        for index, task in enumerate(self.tasks):
            if (task.time is None) == (task.times is None) and not task.observations:
                raise InputError("give either time or times", ("tasks", index))
            _validate_times(task.times, levels, ("tasks", index, "times"))
            if task.operator and task.is_on_both_sides:
                cause = "a task for two is done from both sides; leave its side out, or give E"
                raise InputError(cause, ("tasks", index, "side"))
        self._work_out_times({})
        return self


def _validate_times(times: object, levels: list[tuple[str, list[str]]], path: FieldPath) -> None:
    if not isinstance(times, Mapping):
        return
    if not levels:
        raise InputError("expected a number; to tell times apart, list models or skills", path)
    noun, ids = levels[0]
    for id_ in times:
        require_known(id_, ids, noun, (*path, id_))
    for id_ in ids:
        if id_ not in times:
            raise InputError(f"there is no time for {noun} {quote(id_)}", path)
        _validate_times(times[id_], levels[1:], (*path, id_))


class MatedStation(NumberedStation):
    left: Station | None = None
    right: Station | None = None


class TwoSidedPlan(CrewedPlan):
    mated_stations: list[MatedStation]

    @property
    def numbered(self) -> list[MatedStation]:
        return self.mated_stations

    @property
    def crews(self) -> list[Crew]:
        return [(m.number, {"left": m.left, "right": m.right}) for m in self.mated_stations]

    @property
    def task_lists(self) -> list[tuple[int | None, list[str]]]:
        """A task that both sides list is there once."""

        def listed(side: Station | None) -> Counter[str]:
            return Counter(side.tasks if side else ())

        both = ((m.number, listed(m.left) | listed(m.right)) for m in self.mated_stations)
        return [(number, list(tasks.elements())) for number, tasks in both]


class TwoSided(CrewedLine):
    """A two-sided line."""

    STATIONS, OPERATORS, HAS_SIDES = "mated_stations", "stations", True

    problem: Literal["two-sided"] = "two-sided"
    objectives: Annotated[list[ObjectiveName], Field(min_length=1)] | None = None
    mated_stations: PositiveCount | None = Field(None, description="The most there may be")
    stations: PositiveCount | None = Field(None, description="The most, counting each side")
    skills: list[Skill] = Field(default_factory=list, max_length=MAX_SKILLS)
    tasks: list[Task] = Field(min_length=1, max_length=MAX_TASKS)  # type: ignore[assignment]

    @property
    def _own_objectives(self) -> Sequence[str]:
        return self._objectives_or(
            "mated_stations", "stations", *["labour_cost"][: len(self.skills)]
        )

    @property
    def operator_names(self) -> Sequence[str]:
        return tuple(SIDES.values())

    @property
    def side_field(self) -> str:
        return "current_side"

    def plan_of(self, stations: Iterable[tuple[Numbers, Sequence[Job]]]) -> TwoSidedPlan:
        """The plan in which each side does its jobs in the given order."""
        mated = []
        for numbers, jobs in stations:
            sides: dict[str, Station] = {}
            for task, team in jobs:
                for side, skill in team.items():
                    if side not in sides:
                        sides[side] = Station(skill=skill, tasks=[])
                    sides[side].tasks.append(task)
            mated.append(MatedStation(**{**numbers, **sides}))
        return TwoSidedPlan(mated_stations=mated)
