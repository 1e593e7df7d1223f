"""A sewing line, in the user's ids and units."""

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from statistics import median
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr, model_validator

from linewright.core.errors import InputError, listing, suggest
from linewright.core.fields import (
    Count,
    Id,
    Number,
    PositiveCount,
    Record,
    require_known,
    unique_ids,
)
from linewright.core.scaling import exact
from linewright.core.time_units import SECONDS_IN, TimeUnit
from linewright.problems.lines.common.takt import PacedInstance
from linewright.problems.lines.common.time_study import (
    Allowance,
    Basis,
    StudiedTask,
    with_standard_times,
)
from linewright.problems.lines.common.workers import (
    Worker,
    own_times_by_task,
    require_own_times,
    validate_workers,
    with_absences,
)

MAX_TASKS = MAX_WORKERS = 200
WIDEST_RATIO = 10**5
"""Of the longest time to the shortest."""
LONGEST_USUAL_SAM = 10

ObjectiveName = Literal["cycle_time", "workers", "changes", "assignments", "shortfall"]
IN_MINUTES = "the times are taken as minutes; if they are seconds, give --set time_unit=s"
NO_CURRENT_TASKS = "no worker has current_tasks; give today's plan with --from"


class Operation(StudiedTask):
    station_type: Id | None = Field(None, description="Its machine. Absent: it needs none")

    @property
    def given_times(self) -> Collection[float]:
        return [] if self.time is None else [self.time]

    @property
    def label(self) -> str:
        return f"{self.id} ({self.name})" if self.name else self.id


class Operator(Worker):
    current_tasks: list[Id] = Field(default_factory=list, description="What they do today")


def _as_list(workers: Any) -> Any:
    if type(workers) not in (int, float):
        return workers
    if workers not in range(1, MAX_WORKERS + 1):
        raise ValueError(f"expected a whole number from 1 to {MAX_WORKERS}, or a list of workers")
    return [{"id": f"W{number + 1}"} for number in range(int(workers))]


Operators = Annotated[
    list[Operator],
    Field(max_length=MAX_WORKERS),
    BeforeValidator(_as_list, json_schema_input_type=list[Operator] | int),
]


class WorkSharing(PacedInstance):
    """A sewing line."""

    problem: Literal["work-sharing"] = "work-sharing"
    time_unit: TimeUnit = Field("min", description="Of all times")
    objectives: Annotated[list[ObjectiveName], Field(min_length=1)] | None = Field(
        None, description="In order of priority"
    )
    tasks: list[Operation] = Field(min_length=1, max_length=MAX_TASKS)
    workers: Operators = Field(default_factory=list, description="A number of equal workers")
    allowance: Allowance = Field(0, description="A share for rest and delay, such as 0.12")
    allowance_basis: Basis = Field("work", description="What the allowance is a share of")
    max_tasks: PositiveCount = Field(3, description="For one worker")
    max_station_types: PositiveCount = Field(2, description="Types of machine for one worker")
    max_span: Count | None = Field(None, description="From a worker's first task to the last")
    max_changes: Count | None = Field(None, description="The most new pairs of worker and task")
    machines: dict[Id, Count] = Field(default_factory=dict, description="By type. Absent: enough")

    _held: Mapping[str, Fraction] = PrivateAttr(default_factory=dict)
    """For a model file of a later objective: the values at which the earlier ones are held."""

    @property
    def objective_names(self) -> list[ObjectiveName]:
        """To cover for the absent, the target is kept if it can be, with the fewest changes."""
        if self.objectives:
            return self.objectives
        if self.cycle_time and any(each.absent and each.current_tasks for each in self.workers):
            return ["shortfall", "changes", "assignments"]
        first: ObjectiveName = "workers" if self.cycle_time else "cycle_time"
        return [first, "changes", "assignments"] if self.is_running else [first, "assignments"]

    @property
    def has_firm_target(self) -> bool:
        return bool(self.cycle_time) and "shortfall" not in self.objective_names

    @property
    def is_running(self) -> bool:
        return any(worker.current_tasks for worker in self.workers)

    @property
    def hour(self) -> Fraction:
        """In the unit of its times."""
        return Fraction(3600, exact(SECONDS_IN[self.time_unit]))

    @cached_property
    def task_of(self) -> dict[str, Operation]:
        return {task.id: task for task in self.tasks}

    @cached_property
    def present(self) -> list[Operator]:
        return [worker for worker in self.workers if not worker.absent]

    @cached_property
    def timed_tasks(self) -> list[Operation]:
        """A task that takes no time needs nobody."""
        own = own_times_by_task(self.workers)
        return [t for t in self.tasks if t.take_rate and (t.time != 0 or t.id in own)]

    def time_for(self, worker: Operator, task: Operation) -> Fraction:
        """For each piece. It is 0 if the task takes them no time, or they cannot do it."""
        if task.id in worker.unable:
            return Fraction(0)
        if task.id in worker.times:
            return Fraction(exact(worker.own_duration(task)))
        return Fraction(exact(task.standard(task.time or 0)) * exact(worker.time_factor))

    @classmethod
    def _overridden(cls, data: Mapping[str, Any], fields: Mapping[str, Any]) -> dict[str, Any]:
        data = super()._overridden(data, fields)
        if "objective" in fields:
            given = data.pop("objective")
            names = [e.strip() for e in given.split(",")] if isinstance(given, str) else given
            data["objectives"] = names
        if data.get("workers") in range(1, MAX_WORKERS + 1):
            data["workers"] = _as_list(data["workers"])
        return with_absences(data, fields)

    @model_validator(mode="after")
    def _validate(self) -> Self:
        ids = unique_ids((task.id for task in self.tasks), "tasks")
        if self.models or any(task.applies_to for task in self.tasks):
            raise InputError("a sewing line makes one style; give its times alone", ("models",))
        self._validate_workers(ids)
        self._validate_objectives()
        own = own_times_by_task(self.workers)
        self._imply(
            tasks=with_standard_times(self.tasks, self.allowance, self.allowance_basis, own)
        )
        self._validate_times(own)
        return self

    def _validate_workers(self, ids: set[str]) -> None:
        if not self.workers:
            cause = "there are none; list them, or give their number, as in --set workers=20"
            raise InputError(cause, ("workers",))
        validate_workers(self.workers, ids)
        for index, worker in enumerate(self.workers):
            for place, id_ in enumerate(worker.current_tasks):
                require_known(id_, ids, "task", ("workers", index, "current_tasks", place))
            for id_ in (id_ for id_, time in worker.times.items() if not time):
                cause = f"worker {worker.id} cannot do task {id_} in no time; give a time, or none"
                raise InputError(cause, ("workers", index, "times", id_))

    def _validate_times(self, own: Mapping[str, Collection[float]]) -> None:
        for index, task in enumerate(self.tasks):
            if task.observations and "time" in task.model_fields_set and task.time is not None:
                cause = "give either observations or a time"
                raise InputError(cause, ("tasks", index, "observations"))
            if task.time is None or (not task.time and task.id in own):
                require_own_times(self.workers, task.id, index)
        if not self.timed_tasks:
            raise InputError("none of them takes any time", ("tasks",))
        factors = [worker.time_factor for worker in self.workers]
        given = ([*task.standard_times, *own.get(task.id, ())] for task in self.timed_tasks)
        times = [time for each in given for time in each if time] or [1]
        if max(times) * max(factors) > WIDEST_RATIO * min(times) * min(factors):
            cause = f"the longest time is over {WIDEST_RATIO:,} times the shortest; check the units"
            raise InputError(cause, ("tasks",))

    def _validate_objectives(self) -> None:
        names = self.objective_names
        if len(set(names)) < len(names):
            raise InputError("an objective is repeated", ("objectives",))
        if "shortfall" in names and not self.cycle_time:
            raise InputError(
                f"shortfall needs a target; {self.how_to_give_a_takt}", ("objectives",)
            )
        if not self.is_running and "changes" in names:
            raise InputError(NO_CURRENT_TASKS, ("objectives",))
        if not self.is_running and self.max_changes is not None:
            raise InputError(NO_CURRENT_TASKS, ("max_changes",))

    def _advice(self) -> Iterator[str]:
        yield from super()._advice()
        types = {task.station_type for task in self.tasks if task.station_type}
        for name in (name for name in self.machines if name not in types):
            yield f"no task needs the machine {name}{suggest(name, types)}"
        timed = {task.id for task in self.timed_tasks}
        if untimed := [task.id for task in self.tasks if task.id not in timed]:
            yield f"these tasks take no time, and so get nobody: {listing(untimed)}"
        is_long = median(task.time or 0 for task in self.tasks) > LONGEST_USUAL_SAM
        if is_long and "time_unit" not in self.model_fields_set:
            yield IN_MINUTES


class Shares(Record):
    id: Id
    shares: dict[Id, Number] = Field(description="By task, in whole percents of the worker's time")


class SharingPlan(Record):
    workers: list[Shares]

    @property
    def pairs(self) -> list[tuple[str, str, float]]:
        """Each worker and task with a share, and that share."""
        return [(w.id, task, n) for w in self.workers for task, n in w.shares.items() if n]
