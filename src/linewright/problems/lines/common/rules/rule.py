"""What a rule is. A rule only forbids plans, and imports no solver: it is handed the model."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from linewright.core.allow_list import without
from linewright.core.errors import FieldPath, listing
from linewright.problems.lines.common.instance import AssemblyLine, LineTask
from linewright.problems.lines.common.plan import PlanView

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar

    from linewright.cp_models.clash import ClashModel
    from linewright.problems.lines.common.models.variables import Variables

STATION = "{station}"
"""In the words of a `StationRule`, this stands for the station's name."""


class Violation(str):
    """A sentence that knows what it is about. With no tasks and no station, that is the line."""

    tasks: tuple[str, ...]
    station: int | None
    rule: str | None = None

    def __new__(cls, text: str, tasks: Iterable[str] = (), station: int | None = None) -> Self:
        violation = super().__new__(cls, text)
        violation.tasks, violation.station = tuple(tasks), station
        return violation

    def of_rule(self, name: str) -> Self:
        self.rule = name
        return self


class Clause(NamedTuple):
    """A part of a rule that a conflict may name, and that can be left out alone."""

    path: FieldPath
    text: str
    tasks: Sequence[str] = ()
    remedy: Callable[[Any], str] | None = None
    """For a number that may be loosened: what it must be for a plan that was made without it."""
    objective: str | None = None
    """What that plan minimises, if not the stations."""


class Capacity(NamedTuple):
    """The tasks of a station may have at most so much in all, counted in whole units."""

    path: FieldPath
    amounts: list[int]
    most: int
    unit: Fraction
    name: str = ""
    shown: str = ""
    """The most, as the user gave it."""


class Gauge(NamedTuple):
    """How much of something a station has, and may have."""

    name: str
    amount: float
    most: float


class Rule(ABC):
    name: str
    """In a finding. A built-in rule has the name of its field."""
    allows_reductions = False
    """Whether it still holds when stations close up and take other numbers."""
    is_local = False
    """Whether a task that its clauses do not name keeps it by having a station of its own."""

    @abstractmethod
    def judge(self, line: Any, plan: PlanView[Any]) -> Iterator[Violation]: ...

    @abstractmethod
    def impose(self, line: Any, model: CpModel, variables: Variables) -> None: ...

    def clauses(self, line: Any) -> Iterator[Clause]:
        yield Clause(("rules", self.name), f"the rule {self.name} holds")

    def is_in_force(self, line: Any) -> bool:
        return any(self.clauses(line))

    def needs_all_tasks(self, line: Any) -> bool:
        """Whether tasks that no clause names can take part in a conflict."""
        return not self.is_local and self.is_in_force(line)

    def leave_out(self, line: Any, paths: Collection[FieldPath]) -> Any:
        """The line without these of its clauses."""
        if self in line.added_rules:
            return line.with_rules(each for each in line.added_rules if each is not self)
        return without(line, paths)

    def relax(self, line: Any, clash: ClashModel) -> None:
        """Add what the clauses say about station numbers alone, which finds a conflict sooner."""
        return

    def capacities(self, line: Any) -> Iterable[Capacity]:
        """Those that it implies. Bounds, starting plans, the MIP and MiniZinc all know these."""
        return ()

    def describe(self, line: Any, task: Any) -> Mapping[str, str | float | None]:
        """What a task sheet and the board show of it for one task."""
        return {}

    def gauges(self, line: Any, tasks: Sequence[str]) -> Iterable[Gauge]:
        """What they show of it for the tasks of one station."""
        return ()

    def details(self, line: Any, tasks: Sequence[str]) -> Mapping[str, Any]:
        """What it adds to that station's entry in a result."""
        return {}


class StationRule(Rule):
    """About the tasks of one station, wherever it stands. On a two-sided line, of one side."""

    allows_reductions = True

    @abstractmethod
    def violations(self, line: Any, tasks: Sequence[str]) -> Iterable[str]: ...

    @abstractmethod
    def constrain(self, line: Any, model: CpModel, here: Mapping[str, IntVar]) -> None:
        """`here` has a literal for each task that may come to the station."""

    def judge(self, line: Any, plan: PlanView[Any]) -> Iterator[Violation]:
        for place in plan.workplaces:
            for each in self.violations(line, place.ids):
                words = each if STATION in each else f"{STATION}: {each}"
                text = words.replace(STATION, f"station {place.label}", 1)
                yield Violation(text, getattr(each, "tasks", ()), place.number)

    def impose(self, line: Any, model: CpModel, variables: Variables) -> None:
        for here in variables.workplaces:
            self.constrain(line, model, here)


class LineRule(Rule):
    """About the whole line. One that allows reductions must also hold on any part of it."""

    @abstractmethod
    def violations(self, line: Any, plan: Any) -> Iterable[str]:
        """`plan` is the `PlanView` of the line's kind."""

    @abstractmethod
    def constrain(self, line: Any, model: CpModel, variables: Variables) -> None: ...

    def judge(self, line: Any, plan: PlanView[Any]) -> Iterator[Violation]:
        for each in self.violations(line, plan):
            yield each if isinstance(each, Violation) else Violation(each)

    def impose(self, line: Any, model: CpModel, variables: Variables) -> None:
        self.constrain(line, model, variables)


class ModelRule(LineRule):
    """A rule that decides which variables a model has, and so is kept by the model itself."""

    allows_reductions = True

    def constrain(self, line: Any, model: CpModel, variables: Variables) -> None:
        pass


def named(task: LineTask, *more: object, noun: str = "task") -> str:
    """As in "task 7 (Fit fan, station 2)"."""
    about = ", ".join(str(each) for each in (task.name, *more) if each)
    return f"{noun} {task.id} ({about})" if about else f"{noun} {task.id}"


def all_named(line: AssemblyLine, ids: Iterable[str], most_named: int = 6) -> str:
    """As in "tasks 7 Fit fan, 8 Test"."""
    tasks = [line.task_of[id_] for id_ in ids]
    if not any(task.name for task in tasks):
        return f"tasks {listing(task.id for task in tasks)}"
    titles = (" ".join(filter(None, [task.id, task.name])) for task in tasks)
    return f"tasks {listing(titles, most_named)}"
