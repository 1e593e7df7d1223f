"""The fields that all kinds of line have."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, pairwise
from typing import TYPE_CHECKING, Annotated, Any, Literal, Protocol, Self, TypeVar

from pydantic import BeforeValidator, Field, PrivateAttr

from linewright.core.allow_list import changed
from linewright.core.errors import InputError, listing, quote
from linewright.core.fields import (
    Amount,
    Count,
    Id,
    PositiveCount,
    require_known,
    unique_ids,
)
from linewright.core.graph import Graph
from linewright.core.numerals import timed
from linewright.core.ranges import MAX_IN_RANGE, from_ranges
from linewright.core.scaling import Exact, short_figure
from linewright.problems.lines.common.precedence import require_listed_in_order, validate_tasks
from linewright.problems.lines.common.takt import PacedInstance
from linewright.problems.lines.common.time_study import (
    Allowance,
    Basis,
    StudiedTask,
    study_of,
    with_standard_times,
)
from linewright.problems.lines.common.variation import (
    MAX_FAILURES,
    MAX_VARIATION,
    Buffer,
    Distribution,
    Failure,
    Variation,
)

MAX_LIMITS = 50


def _as_list(value: Any) -> Any:
    if isinstance(value, str) and (numbers := from_ranges(value)):
        return numbers
    return [value] if isinstance(value, int | float | str) else value


StationNumber = Annotated[PositiveCount, Field(le=MAX_IN_RANGE)]
StationNumbers = Annotated[list[StationNumber], Field(min_length=1), BeforeValidator(_as_list)]

CHANGE_COUNTS = {
    "moves": "no task has a current_station",
    "move_cost": "no task has a current_station",
    "worker_moves": "the line has no current_workers",
    "side_moves": "no task has a current_station with its current_side or current_leg",
}
"""What a rebalance counts, in the usual order of priority, and why a line may lack each."""


class LineTask(StudiedTask):
    deviation: Amount | None = Field(None, description="The standard deviation of its time")
    predecessors: list[Id] = Field(default_factory=list)
    allowed_stations: StationNumbers | None = Field(None, description="Absent: any station")
    current_station: StationNumber | None = Field(
        None, description="Where it is done today. Absent: it is new"
    )
    move_cost: Amount = Field(1, description="Of moving it to another station")
    station_type: Id | None = None
    uses: dict[Id, Amount] = Field(default_factory=dict, description="By the name of a limit")

    @property
    def side_today(self) -> str | None:
        """Its side of its station, or its leg of a U, as a plan names it."""
        return None

    @property
    def is_on_both_sides(self) -> bool:
        """Whether it takes both sides of a mated station."""
        return False


TaskT = TypeVar("TaskT", bound=LineTask)


class WithTasks(Protocol[TaskT]):
    """A kind of line, for the type of its tasks."""

    tasks: list[TaskT]
    keep_order: bool


@dataclass(frozen=True)
class Stage:
    """What a line is told while one of its objectives is solved, and the earlier ones are held."""

    objective: Any = None
    cycle_time: Exact = 0
    """In place of the takt. It need not be a decimal."""
    paid_cycle: Exact = 0
    """The cycle that wages and investments are then paid for."""
    caps: Mapping[str, Exact] = field(default_factory=dict)
    """By objective. But for the changes, only the model of the whole line knows these."""


class AssemblyLine(PacedInstance):
    if TYPE_CHECKING:  # Each kind of line has tasks of its own.
        tasks: list[Any]
    keep_order: bool = Field(False, description="Whether each task follows the one listed before")
    allowance: Allowance = Field(0, description="A share for rest and delay, such as 0.12")
    allowance_basis: Basis = Field("work", description="What the allowance is a share of")
    max_overload: Amount | None = Field(None, description="A share of the cycle time, such as 0.2")
    together: list[list[Id]] = Field(default_factory=list)
    apart: list[list[Id]] = Field(default_factory=list)
    station_numbers: StationNumbers | None = Field(None, description="The stations that exist")
    insert_stations: bool = Field(False, description="Whether to number the stations afresh")
    max_moves: Count | None = Field(None, description="The most tasks that may change station")
    max_station_types: PositiveCount = 1
    limits: dict[Id, Amount] = Field(default_factory=dict, max_length=MAX_LIMITS)

    variation: Variation = Field(0, description="Deviation over time, for tasks that have none")
    distribution: Distribution = "gamma"
    buffers: Buffer | list[Buffer] = Field(0, description="Places in all gaps, or in each gap")
    failures: list[Failure] = Field(default_factory=list, max_length=MAX_FAILURES)
    pacing: Literal["free", "paced"] = "free"

    _added_rules: tuple[Any, ...] = PrivateAttr(())
    _added_objectives: dict[str, Any] = PrivateAttr(default_factory=dict)
    _ranking: tuple[str, ...] = PrivateAttr(())
    """In place of its field `objectives`, which can name only those that are built in."""
    _stage: Stage = PrivateAttr(default_factory=Stage)

    @property
    def added_rules(self) -> tuple[Any, ...]:
        """Rule objects beside those that its fields call for. No file can give one."""
        return self._added_rules

    def with_rules(self, rules: Iterable[Any]) -> Self:
        line = changed(self)
        line._added_rules = tuple(rules)
        return line

    @property
    def added_objectives(self) -> Mapping[str, Any]:
        """By name, the objects beside its kind's own."""
        return self._added_objectives

    def with_objectives(self, ranking: Iterable[str], added: Mapping[str, Any]) -> Self:
        line = changed(self)
        line._ranking, line._added_objectives = tuple(ranking), dict(added)
        return line

    @property
    def stage(self) -> Stage:
        return self._stage

    def at_stage(self, stage: Stage) -> Self:
        line = changed(self)
        line._stage = stage
        return line

    @property
    def takt(self) -> Exact:
        return self._stage.cycle_time or super().takt

    @property
    def objective_names(self) -> Sequence[str]:
        """In order of priority."""
        return self._ranking or self._own_objectives

    @property
    def _own_objectives(self) -> Sequence[str]:
        raise NotImplementedError

    def minimising(self, objective: str) -> Self:
        return changed(self, objectives=[objective]).with_objectives((), self.added_objectives)

    @property
    def seeks_cycle(self) -> bool:
        """Whether the shortest cycle comes first, so that the line has no takt to keep."""
        return self.objective_names[0] == "cycle_time"

    def counts(self, objective: str) -> bool:
        """Whether it is minimised, or held by a cap."""
        return objective in self.objective_names or objective in self._stage.caps

    @property
    def counts_moves(self) -> bool:
        """Whether changes of any kind are minimised or limited."""
        return any(map(self.counts, CHANGE_COUNTS)) or self.max_moves is not None

    @property
    def change_counts(self) -> list[str]:
        """Those for which it says enough about today."""
        has_sides = any(task.current_station and task.side_today for task in self.tasks)
        known = self.is_running, self.is_running, self.workers_today, has_sides
        return list(compress(CHANGE_COUNTS, known))

    @property
    def _usual_change_counts(self) -> list[str]:
        """They follow the usual objectives. Where all moves cost 1, the cost adds nothing."""
        is_priced = any(task.move_cost != 1 for task in self.tasks)
        return [name for name in self.change_counts if is_priced or name != "move_cost"]

    @property
    def side_field(self) -> str | None:
        """The field of a task that gives `side_today`, if its stations have sides or legs."""
        return None

    @property
    def workers_today(self) -> Mapping[int, str]:
        """By station number."""
        return {}

    @property
    def staffed_today(self) -> set[int]:
        return {task.current_station for task in self.tasks} - {None} | {*self.workers_today}

    @property
    def named_stations(self) -> set[int]:
        """The numbers that something but `allowed_stations` sets apart from the others."""
        return self.staffed_today

    @property
    def stride(self) -> int:
        """Models multiply the numbers by this, which leaves room for stations to be inserted."""
        return len(self.tasks) + 1 if self.insert_stations else 1

    @classmethod
    def _overridden(cls, data: Mapping[str, Any], fields: Mapping[str, Any]) -> dict[str, Any]:
        """`objective` may list several. An override in either form replaces the file's in both."""
        forms, fields = {"objective", "objectives"}, dict(fields)
        given = fields.get("objective")
        if isinstance(given, str) and ("," in given or "objective" not in cls.model_fields):
            fields["objective"] = given = [each.strip() for each in given.split(",")]
        if isinstance(given, list):
            fields["objectives"] = fields.pop("objective")
        kept = {name: data[name] for name in data if not (name in forms and forms & fields.keys())}
        return super()._overridden(kept, fields)

    @cached_property
    def task_of(self: WithTasks[TaskT]) -> dict[str, TaskT]:
        """With `keep_order`, these tasks have the one before them among their predecessors."""
        tasks = {task.id: task for task in self.tasks}
        for before, task in pairwise(self.tasks if self.keep_order else []):
            earlier = list(dict.fromkeys([*task.predecessors, before.id]))
            tasks[task.id] = changed(task, predecessors=earlier)
        return tasks

    @cached_property
    def graph(self) -> Graph:
        return Graph.of(list(self.task_of.values()))

    @cached_property
    def apart_groups_of(self) -> dict[str, list[int]]:
        groups = defaultdict(list)
        for index, group in enumerate(self.apart):
            for id_ in group:
                groups[id_].append(index)
        return dict(groups)

    @cached_property
    def is_running(self) -> bool:
        return any(task.current_station for task in self.tasks)

    @cached_property
    def time_study(self) -> list[dict[str, Any]]:
        return study_of(self.tasks)

    @cached_property
    def value_classes(self) -> set[str | None]:
        """Those of its tasks, if any has one."""
        found: set[str | None] = {task.value_class for task in self.tasks}
        return found if any(found) else set()

    def timed(self, time: Exact | float, beside: Exact | float | None = None) -> str:
        """For a message, which may set it `beside` another."""
        return " ".join(filter(None, [short_figure(time, beside), self.time_unit]))

    @cached_property
    def has_options(self) -> bool:
        return any(task.take_rate < 1 for task in self.tasks)

    @property
    def limits_peaks(self) -> bool:
        """Whether the loads with all options in full have a limit of their own."""
        return self.max_overload is not None and self.has_options

    @property
    def own_times(self) -> Mapping[str, Collection[float]]:
        """By task: the times that workers have of their own."""
        return {}

    def variation_of(self, task: LineTask) -> float:
        """Its deviation over its time. Of several times, that is the mean of those above 0."""
        deviation = task.deviation
        if deviation is None and task.readings and task.readings.deviation is not None:
            deviation = float(task.readings.deviation)
        if deviation is None:
            return self.variation
        times = list(filter(None, task.given_times or self.own_times.get(task.id, ())))
        return deviation * len(times) / sum(times) if times else 0

    @property
    def last_number(self) -> int:
        """The highest that it allows by name."""
        lists = [self.station_numbers, *(task.allowed_stations for task in self.tasks)]
        return max(max(each or [0]) for each in lists)

    @property
    def model_ids(self) -> list[str | None]:
        """A line that lists no models builds one, which has no name."""
        return [model.id for model in self.models] or [None]

    def _advice(self) -> Iterator[str]:
        yield from super()._advice()
        for row in (row for row in self.time_study if row["outliers"]):
            odd, mean = listing(row["outliers"]), f"their mean of {row['mean']:.5g}"
            yield f"task {row['task']}: {odd} stands out among the readings, but counts in {mean}"
        work = math.fsum(max(task.standard_times, default=math.inf) for task in self.tasks)
        if self.tasks[1:] and work <= (self.cycle_time or -1):
            takt, whole = (timed(each, self.time_unit) for each in (self.cycle_time, work))
            yield (
                f"the takt of {takt} holds the whole line, which takes {whole}; "
                "are the takt and the tasks' times in the same unit?"
            )
        if self.tasks[1:] and not (self.keep_order or any(t.predecessors for t in self.tasks)):
            yield (
                "no task has a predecessor, so the tasks may be done in any order; "
                "to keep the order of the list, use --set keep_order=true"
            )

    def _validate_tasks(self) -> set[str]:
        """Refuse faulty precedence, zoning, models and uses. Returns the tasks' ids."""
        ids = validate_tasks(self.tasks)
        if self.keep_order:
            require_listed_in_order(self.tasks)
        unique_ids((model.id for model in self.models), "models")
        if self.models and not any(model.demand for model in self.models):
            raise InputError("all demands are zero; at least one must be positive", ("models",))
        for name, groups in (("together", self.together), ("apart", self.apart)):
            for index, group in enumerate(groups):
                seen = set()
                for place, id_ in enumerate(group):
                    path = (name, index, place)
                    require_known(id_, ids, "task", path)
                    if id_ in seen:
                        raise InputError(f"the task {quote(id_)} is repeated", path)
                    seen.add(id_)
        self._validate_uses()
        self._validate_study()
        return ids

    def _validate_study(self) -> None:
        models = {model.id for model in self.models}
        for index, task in enumerate(self.tasks):
            for place, id_ in enumerate(task.applies_to):
                require_known(id_, models, "model", ("tasks", index, "applies_to", place))
            is_timed = task.times or (task.time is not None and "time" in task.model_fields_set)
            if task.observations and is_timed:
                cause = "give either observations or a time"
                raise InputError(cause, ("tasks", index, "observations"))

    def _work_out_times(self, own: Mapping[str, Collection[float]], divisor: Exact = 1) -> None:
        """`own` has the workers' times by task."""
        tasks = with_standard_times(self.tasks, self.allowance, self.allowance_basis, own, divisor)
        self._imply(tasks=tasks)
        for index, task in enumerate(tasks):
            if task.deviation and self.variation_of(task) >= MAX_VARIATION:
                cause = f"it is {MAX_VARIATION} times the task's time or more; check its unit"
                raise InputError(cause, ("tasks", index, "deviation"))

    def _validate_uses(self) -> None:
        for index, task in enumerate(self.tasks):
            for name in task.uses:
                if not self.limits:
                    remedy = "list it on a sheet `limits`, or add one such as --set limits=space:40"
                    raise InputError(f"it has no limit; {remedy}", ("tasks", index, "uses", name))
                require_known(name, self.limits, "limit", ("tasks", index, "uses", name))

    def _validate_objectives(self) -> None:
        names = self.objective_names
        if len(set(names)) < len(names):
            raise InputError("an objective is repeated", ("objectives",))
        asked = {name: "objectives" for name in names if name in CHANGE_COUNTS}
        if self.max_moves is not None:
            asked.setdefault("moves", "max_moves")
        for name in (name for name in asked if name not in self.change_counts):
            raise InputError(
                f"{CHANGE_COUNTS[name]}; give today's plan with --from", (asked[name],)
            )


LineT = TypeVar("LineT", bound=AssemblyLine)
