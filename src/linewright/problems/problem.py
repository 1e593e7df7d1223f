"""What a problem's package tells the rest of Linewright."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from linewright.core.allow_list import AllowList
from linewright.core.errors import InputError
from linewright.core.fields import Instance, Record
from linewright.core.result import Objective, Verdict
from linewright.core.run import Run

if TYPE_CHECKING:
    from rich.console import RenderableType

    from linewright.drawing.style import Section
    from linewright.engines.formulation import Formulation
    from linewright.engines.linear_model import LinearModel
    from linewright.formats.document import Document
    from linewright.tables.forms import Forms

InstanceT = TypeVar("InstanceT", bound=Instance)
PlanT = TypeVar("PlanT", bound=Record)

PlanReader = Callable[[Instance], Record]


class MayBeATable(InputError):
    """A file is not whole in a problem's own format, and could well be a plain table."""


@dataclass(frozen=True)
class TextFormat:
    """A problem's own file format."""

    recognises: Callable[[str], bool]
    parse: Callable[[str], "Document"]


@dataclass(frozen=True)
class SpecialCase:
    """An instance as one of another problem, whose one objective is each of its own."""

    data: dict[str, Any]
    plan: Callable[[dict[str, Any]], Record]
    """From a plan of the other problem."""


@dataclass(frozen=True)
class Problem(Generic[InstanceT, PlanT]):
    kind: str
    instance: type[InstanceT]
    plan: type[PlanT]
    objectives: Callable[[InstanceT], list[Objective]]
    check: Callable[[InstanceT, PlanT], Verdict]
    metrics: Callable[[InstanceT], list[str]]
    """The names of all that a result can have."""
    solvers: Mapping[str, Callable[[InstanceT, Run], None]]
    show: Callable[[InstanceT, PlanT, Verdict], "RenderableType"]
    sections: Callable[[InstanceT, PlanT, Verdict], "Iterator[Section]"]
    """A report's charts and tables, the main picture first."""
    forms: Callable[[], "Forms"]
    """How its instances and plans stand in spreadsheets."""
    formulate: "Callable[[InstanceT, Run], Formulation] | None" = None
    """The model that the exact back ends solve, if there is one."""
    bound: Callable[[InstanceT, Run], object] | None = None
    """Proves the bounds that need no search, where `formulate` does not, or does far more."""
    special_case: Callable[[InstanceT, Run], SpecialCase | None] = lambda instance, run: None
    """Where another problem has better solvers for an instance, `auto` leaves it to them."""
    takes_start: Callable[[InstanceT], bool] = lambda instance: True
    """Whether its objectives alone decide which of two plans is the answer."""
    linear_model: "Callable[[InstanceT, Run], tuple[LinearModel, str]] | None" = None
    """For a problem whose only model is a MIP: that model to export, and what it means."""
    params: Mapping[str, type[Record]] = field(default_factory=dict)
    """The settings of those solvers that have any."""
    allow_lists: Mapping[str, Callable[[InstanceT], AllowList]] = field(default_factory=dict)
    """The fields that each hand-written search handles. As a solver, it refuses all others."""
    reserve: Callable[[InstanceT, Run], float] = lambda instance, run: 0
    finish: Callable[[InstanceT, Run], None] | None = None
    """Work after the solver has stopped, for which `reserve` keeps some seconds of the limit."""
    at_stage: Callable[[InstanceT, int, Run], InstanceT] | None = None
    """For an export, where each objective has an instance of its own."""
    current_plan: Callable[[InstanceT], PlanT] | None = None
    """For a line that runs: the plan of its current stations."""
    take_as_current: "Callable[[Document, PlanReader], None] | None" = None
    """For `--from`, where today's plan is more than the current stations of a line."""
    work: Callable[[InstanceT, PlanT], Any] | None = None
    """For a line that can be simulated: the `StationWork` of each station of a valid plan."""
    has_front: bool = False
    """Whether its two objectives are traded off, and not ranked."""
    told_by_table: bool = False
    """Whether its main table is enough to tell the problem."""
    reading_options: tuple[str, ...] = ()
    """What `--set` may name beside its fields, to say how a table is meant."""
    caveats: Callable[[InstanceT, dict[str, Any]], list[str]] = lambda instance, plan: []
    """What a plan leaves undone, for the line that states the status."""
    text_formats: tuple[TextFormat, ...] = ()
    kernels: tuple[str, ...] = ()
    """The modules that hold a `KERNEL`."""

    def passes_on(self, param: str, solver: str) -> bool:
        """Whether the solver takes a back end's own parameter, such as `highs.presolve`."""
        back_end, dot, _ = param.partition(".")
        is_used = back_end == ("cpsat" if solver == "auto" else solver)
        return bool(dot and is_used and self.formulate and back_end in ("cpsat", "highs", "scip"))


AnyProblem = Problem[Any, Any]


def late(package: str, name: str) -> Callable[..., Any]:
    """The function `module.function` of a package, imported when it is first called."""
    module, _, function = name.rpartition(".")
    return lambda *arguments: getattr(import_module(f"{package}.{module}"), function)(*arguments)
