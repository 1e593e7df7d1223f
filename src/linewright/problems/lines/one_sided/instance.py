"""A one-sided line, in the user's ids and units."""

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from linewright.core.allow_list import changed
from linewright.core.errors import FieldPath, InputError, quote
from linewright.core.fields import (
    Amount,
    Count,
    Id,
    Positive,
    PositiveCount,
    Record,
    require_known,
    unique_ids,
)
from linewright.core.scaling import Exact, common_unit, exact
from linewright.problems.lines.common.instance import AssemblyLine, LineTask, StationNumber
from linewright.problems.lines.common.plan import AssemblyPlan, NumberedStation
from linewright.problems.lines.common.time_study import share_below
from linewright.problems.lines.common.workers import (
    MAX_WORKERS,
    own_times_by_task,
    require_own_times,
    validate_workers,
    with_absences,
)
from linewright.problems.lines.common.workers import Worker as Worker

MAX_TASKS = 200_000
MAX_TASKS_SOLVED = 20_000
MAX_TASKS_WITH_SETUPS = 2_000
MAX_PARALLEL = 100
MAX_TIMES = 10_000_000
"""Tasks times models times workers."""

ObjectiveName = Literal[
    "stations", "cycle_time", "cost", "moves", "smoothness",
    "move_cost", "worker_moves", "side_moves",
]  # fmt: skip
Leg = Literal["out", "return"]
LEGS = get_args(Leg)
Copies = Annotated[PositiveCount, Field(le=MAX_PARALLEL)]
Chance = Annotated[Amount, Field(ge=0.5), share_below(1, "less than the whole, such as 0.95")]


class Investment(Record):
    """A cost that is spread over the pieces made in its life."""

    price: Amount
    life_years: Positive


class Task(LineTask):
    """A task of a one-sided line."""

    times: dict[Id, Amount] | None = Field(None, description="By model; one left out takes 0")
    wage: Amount = Field(0, description="Per time unit")
    equipment: Id | None = None
    allowed_leg: Leg | None = Field(None, description="On a U. Absent: either")
    current_leg: Leg | None = Field(None, description="On a U, where it is done today")

    @property
    def side_today(self) -> str | None:
        return self.current_leg

    @property
    def given_times(self) -> Collection[float]:
        return (self.times or {}).values() if self.time is None else [self.time]

    def duration(self, model: str | None, in_full: bool = False) -> float:
        """Its standard time, by its take rate or in full. It is 0 if only workers have times."""
        time = (self.time or 0) if self.times is None else self.times.get(model or "", 0)
        return self.standard(time, in_full) if self.is_for(model) else 0


class Setup(Record):
    before: Id = Field(alias="from")
    after: Id = Field(alias="to")
    time: Amount


def _by_pair(setups: list[Setup]) -> dict[tuple[str, str], float]:
    return {(setup.before, setup.after): setup.time for setup in setups if setup.time}


class Equipment(Record):
    id: Id
    cost: Amount | Investment = 0
    available: Count | None = None


class Line(AssemblyLine):
    """A one-sided line."""

    problem: Literal["line"] = "line"
    objective: ObjectiveName = "stations"
    objectives: Annotated[list[ObjectiveName], Field(min_length=1)] | None = Field(
        None, description="In order of priority"
    )
    shape: Literal["straight", "u"] = "straight"
    stations: PositiveCount | None = Field(None, description="The most allowed; copies count")
    max_parallel: Copies = 1
    station_copies: dict[StationNumber, Copies] = Field(
        default_factory=dict, description="By station number, the copies that it has"
    )
    station_cost: Amount | Investment = 0
    wage_rule: Literal["mean", "max"] = "mean"
    working_time_per_year: Positive | None = None
    model_rule: Literal["each", "average"] = "each"
    service_level: Chance | None = Field(
        None,
        description="The chance with which each station keeps the cycle time, such as 0.95",
    )
    tasks: list[Task] = Field(min_length=1, max_length=MAX_TASKS)
    workers: list[Worker] = Field(default_factory=list, max_length=MAX_WORKERS)
    current_workers: dict[StationNumber, Id] = Field(
        default_factory=dict, description="By station number, who works there today"
    )
    worker_stations: dict[Id, StationNumber] = Field(
        default_factory=dict, description="By worker, the station to which they are tied"
    )
    equipment: list[Equipment] = Field(default_factory=list, max_length=1000)
    setups: list[Setup] = Field(default_factory=list)
    backward_setups: list[Setup] | None = Field(None, description="Absent: the same as setups")

    @cached_property
    def setup_times(self) -> dict[tuple[str, str], float]:
        return _by_pair(self.setups)

    @cached_property
    def closing_times(self) -> dict[tuple[str, str], float]:
        """The setups from a station's last task to its first."""
        return self.setup_times if self.backward_setups is None else _by_pair(self.backward_setups)

    @cached_property
    def order_strength(self) -> float | None:
        return self.graph.order_strength if len(self.tasks) <= MAX_TASKS_SOLVED else None

    @property
    def _own_objectives(self) -> list[ObjectiveName]:
        return self.objectives or [self.objective]

    def minimising(self, objective: str) -> Self:
        """The line with this objective alone."""
        return changed(super().minimising(objective), objective=objective, objectives=None)

    @property
    def side_field(self) -> str | None:
        return "current_leg" if self.shape == "u" else None

    @property
    def workers_today(self) -> dict[int, str]:
        return self.current_workers

    @property
    def named_stations(self) -> set[int]:
        return self.staffed_today | {*self.station_copies, *self.worker_stations.values()}

    @property
    def most_parallel(self) -> int:
        """The most copies that any station may have."""
        return max([self.max_parallel, *self.station_copies.values()])

    @cached_property
    def ties(self) -> dict[str, int]:
        """`worker_stations`, for those who are present."""
        present = (worker.id for worker in self.workers if not worker.absent)
        return {id_: self.worker_stations[id_] for id_ in present if id_ in self.worker_stations}

    def may_work_at(self, worker: str, number: int | None) -> bool:
        """A tied worker works nowhere else, and nobody else has their station."""
        ties = self.ties
        return ties[worker] == number if worker in ties else number not in ties.values()

    @classmethod
    def _overridden(cls, data: Mapping[str, Any], fields: Mapping[str, Any]) -> dict[str, Any]:
        return with_absences(super()._overridden(data, fields), fields)

    @cached_property
    def counts_costs(self) -> bool:
        return self.counts("cost")

    @property
    def paid_takt(self) -> Exact:
        """The cycle that wages and investments are paid for, unless the shortest comes first."""
        return self.stage.paid_cycle or self.takt

    @model_validator(mode="after")
    def _validate(self) -> Self:
        ids = self._validate_tasks()
        self._validate_workers(ids)
        self._validate_seats()
        self._validate_legs()
        self._validate_times()
        self._validate_equipment()
        self._validate_setups("setups", self.setups, ids)
        self._validate_setups("backward_setups", self.backward_setups or [], ids)
        self._settle_objective()
        self._work_out_times(self.own_times, self._divisor())
        return self

    @cached_property
    def own_times(self) -> dict[str, set[float]]:
        return own_times_by_task(self.workers)

    def _advice(self) -> Iterator[str]:
        yield from super()._advice()
        if self.service_level and not any(map(self.variation_of, self.tasks)):
            yield "service_level changes nothing, since there is no deviation and no variation"

    def _divisor(self) -> Exact:
        """How much finer the unit gets by the workers' factors and the shares of the models."""
        demands = [exact(model.demand) for model in self.models]
        shares = [Fraction(demand, sum(demands)) for demand in demands]
        factors = [exact(worker.time_factor) for worker in self.workers]
        return 1 / (common_unit([1, *shares]) * common_unit([1, *factors]))

    def _settle_objective(self) -> None:
        is_given = "objective" in self.model_fields_set
        if self.objectives:
            if is_given and self.objective != self.objectives[0]:
                cause = f"objectives has {self.objectives[0]}; give only one of the two fields"
                raise InputError(cause, ("objective",))
            self._imply(objective=self.objectives[0])
        elif not is_given:
            if (self.stations or self.workers) and not self.cycle_time:
                self._imply(objective="cycle_time")
            if changes := self._usual_change_counts:
                self._imply(objectives=[self.objective, *changes])
        self._validate_objectives()
        if self.seeks_cycle and not (self.stations or self.workers):
            raise InputError("the cycle_time objective needs it; give --stations", ("stations",))
        if not self.seeks_cycle and self.cycle_time is None:
            remedy = f"{self.how_to_give_a_takt}, or --stations alone for the shortest cycle"
            raise InputError(f"it is missing; {remedy}", ("cycle_time",))

    def _validate_workers(self, ids: set[str]) -> None:
        validate_workers(self.workers, ids)
        if self.workers and self.most_parallel > 1:
            field = "max_parallel" if self.max_parallel > 1 else "station_copies"
            cause = f"a station has one worker, so it cannot have copies; set {field} to 1"
            raise InputError(cause, (field,))
        if len(self.tasks) * len(self.model_ids) * len(self.workers) > MAX_TIMES:
            cause = f"tasks × models × workers may be at most {MAX_TIMES:,}"
            raise InputError(cause, ("workers",))
        for index, worker in enumerate(self.workers if self.models[1:] else ()):
            for id_ in worker.times:
                cause = "a worker's own times need a line with one model; give a time_factor"
                raise InputError(cause, ("workers", index, "times", id_))

    def _validate_seats(self) -> None:
        workers = {worker.id for worker in self.workers}
        for id_ in self.worker_stations:
            require_known(id_, workers, "worker", ("worker_stations", id_))
        for number, id_ in self.current_workers.items():
            require_known(id_, workers, "worker", ("current_workers", str(number)))

    def _validate_legs(self) -> None:
        for index, task in enumerate(self.tasks if self.shape != "u" else ()):
            if task.allowed_leg == "return":
                cause = "only a U has a return leg; give --set shape=u"
                raise InputError(cause, ("tasks", index, "allowed_leg"))

    def _validate_times(self) -> None:
        models = {model.id for model in self.models}
        for index, task in enumerate(self.tasks):
            if task.times is not None:
                if task.time is not None:
                    raise InputError("give either time or times", ("tasks", index, "time"))
                if not models:
                    cause = "times by model need a list of models; list them, or give one time"
                    raise InputError(cause, ("tasks", index, "times"))
                for id_ in task.times:
                    require_known(id_, models, "model", ("tasks", index, "times", id_))
            elif task.time is None and not task.observations:
                require_own_times(self.workers, task.id, index)

    def _validate_equipment(self) -> None:
        kinds = unique_ids((kind.id for kind in self.equipment), "equipment")
        for index, task in enumerate(self.tasks):
            if task.equipment is not None:
                require_known(task.equipment, kinds, "equipment", ("tasks", index, "equipment"))
        costs: dict[FieldPath, float | Investment] = {("station_cost",): self.station_cost}
        costs |= {("equipment", at, "cost"): kind.cost for at, kind in enumerate(self.equipment)}
        for path, cost in costs.items():
            if isinstance(cost, Investment) and self.working_time_per_year is None:
                raise InputError("a price with a life needs working_time_per_year", path)

    def _validate_setups(self, field: str, setups: list[Setup], ids: set[str]) -> None:
        if setups and len(self.tasks) > MAX_TASKS_WITH_SETUPS:
            cause = f"a line with setups may have at most {MAX_TASKS_WITH_SETUPS:,} tasks"
            raise InputError(cause, (field,))
        seen = set()
        for index, setup in enumerate(setups):
            require_known(setup.before, ids, "task", (field, index, "from"))
            require_known(setup.after, ids, "task", (field, index, "to"))
            if (setup.before, setup.after) in seen:
                cause = f"the setup from {quote(setup.before)} to {quote(setup.after)} is repeated"
                raise InputError(cause, (field, index))
            seen.add((setup.before, setup.after))


class Station(NumberedStation):
    tasks: list[Id] = Field(default_factory=list)
    return_tasks: list[Id] = Field(default_factory=list, description="On the way back of a U")
    parallel: PositiveCount = 1
    worker: Id | None = None

    @property
    def order(self) -> list[str]:
        """Its tasks on both legs, as its worker does them."""
        return self.tasks + self.return_tasks


class LinePlan(AssemblyPlan):
    stations: list[Station]

    @property
    def numbered(self) -> list[Station]:
        return self.stations

    @property
    def side_of(self) -> dict[str, str]:
        legs = (zip(LEGS, (each.tasks, each.return_tasks), strict=True) for each in self.stations)
        return {id_: leg for own in legs for leg, ids in own for id_ in ids}

    @property
    def worker_at(self) -> dict[int, str]:
        pairs = zip(self.numbers, self.stations, strict=True)
        return {number: station.worker for number, station in pairs if station.worker}

    @property
    def task_lists(self) -> list[tuple[int | None, list[str]]]:
        return [(station.number, station.order) for station in self.stations]
