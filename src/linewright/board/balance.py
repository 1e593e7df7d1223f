"""A line with a plan for it: what one step on the board leaves, and what a scenario keeps."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from linewright import problems
from linewright.api.plans import PlanSource, read_plan
from linewright.board.kinds import kind_of
from linewright.board.kinds.kind import Kind
from linewright.board.lines import renumbered, running_as, with_takt_of
from linewright.board.stations import Row
from linewright.core.fields import Record
from linewright.problems.lines.common.instance import AssemblyLine
from linewright.problems.lines.common.plan import AssemblyPlan


class Forecast(Record):
    """What a simulation found, in words."""

    figures: dict[str, str]
    bottleneck: int
    shares: dict[int, str]
    """By station number: how its time is spent."""
    notes: list[str]


@dataclass(frozen=True)
class Balance:
    line: AssemblyLine
    """As it was read, with the times, limits and absences that were changed since."""
    row: Row = ()
    today: Row = ()
    """What changes are counted from."""
    pins: frozenset[str] = frozenset()
    """Of tasks."""
    demand: float | None = None
    available_time: float | None = None
    """These two are for a simulation. Unlike the line's, they outlast a change of the takt."""
    forecast: Forecast | None = field(default=None, compare=False)

    @classmethod
    def of(cls, line: AssemblyLine, current: PlanSource | None = None) -> Self:
        """With today's plan, or else with no task placed."""
        balance = cls(line, demand=line.demand, available_time=line.available_time)
        if not line.is_running:
            return balance
        today = problems.find(line.problem).current_plan
        assert today is not None
        row = kind_of(line).row(today(line) if current is None else read_plan(line, current)[0])
        row = tuple(replace(each, was=each.number) for each in row)
        return balance.but(today=row).with_row(row)

    def but(self, **changes: Any) -> Self:
        """The forecast lapses, unless only pins change."""
        changes.setdefault("forecast", self.forecast if changes.keys() <= {"pins"} else None)
        twin = replace(self, **changes)
        if twin.line is self.line and twin.today is self.today:
            twin.__dict__["kind"] = self.kind
        return twin

    def with_row(self, row: Row) -> Self:
        """A line that has no takt gets the one that the row holds."""
        return self.but(row=row, line=self.line if self.has_takt else with_takt_of(self.line, row))

    def counted_from_here(self) -> Self:
        line, row, _ = renumbered(self.line, self.row)
        return self.but(line=line, row=row, today=row)

    def validated(self) -> Self:
        """Raises `InputError` if its parts do not make a line."""
        _ = self.kind
        return self

    @property
    def origin(self) -> str:
        """What `today` is called."""
        return "today's line" if self.line.is_running else "the starting plan"

    @property
    def has_takt(self) -> bool:
        return self.line.cycle_time is not None

    @cached_property
    def kind(self) -> Kind[Any]:
        """For the line that the checker is given, whose loads are held against the takt."""
        fields = {"objectives": ["stations"]} if self.has_takt else {}
        return kind_of(running_as(self.line, self.today, **fields))

    @property
    def checked(self) -> AssemblyLine:
        line: AssemblyLine = self.kind.line
        return line

    @property
    def plan(self) -> AssemblyPlan:
        return self.kind.plan(self.row)
