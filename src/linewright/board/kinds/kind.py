"""What the board needs to know of one kind of line."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ClassVar, Generic, NamedTuple

from linewright.board.stations import Row, Staff, Station
from linewright.core.errors import FieldPath
from linewright.core.scaling import Exact
from linewright.problems.lines.common.check import broken
from linewright.problems.lines.common.instance import LineT
from linewright.problems.lines.common.kind import LineKind
from linewright.problems.lines.common.plan import AssemblyPlan, Numbers
from linewright.problems.lines.common.rules.rule import Violation
from linewright.problems.lines.common.workers import Worker

CHANGES = "changes"
"""Among objectives, it stands for the moves and all else that the line counts as a change."""


class Choice(NamedTuple):
    """A part of a station's staff."""

    name: str
    label: str
    options: Sequence[str | int]


class Time(NamedTuple):
    """A time that can be changed."""

    path: FieldPath
    time: float
    whose: str | None = None


class Pin(NamedTuple):
    """A value for one of the line's fields, with which the solver leaves something as it is."""

    path: FieldPath
    value: Any
    text: str


class Piece(NamedTuple):
    """A task in a bar. Its times and waits are the mean by demand, and then each model's."""

    id: str
    lane: str
    times: Sequence[float]
    waits: Sequence[float] = ()


class Bar(NamedTuple):
    """One operator's cycle. Loads are the mean and then each model's. Peaks have all options."""

    lane: str | None
    """None if it has all lanes of its station."""
    name: str
    pieces: Sequence[Piece]
    loads: Sequence[float]
    peaks: Sequence[float]
    setup: float = 0
    copies: int = 1


class Drawing(NamedTuple):
    """A station on the chart."""

    bars: Sequence[Bar]
    captions: Sequence[str]
    facts: Mapping[str, str]


class Kind(ABC, Generic[LineT]):
    checker: ClassVar[LineKind]
    lane_field: ClassVar[str] = ""
    """The field of a task that allows it only one lane."""

    def __init__(self, line: LineT):
        self.line = line

    def violations(self, row: Row) -> list[Violation]:
        seen = self.checker.view(self.line, self.plan(row))
        return list(broken(self.line, seen, self.checker.rules_of(self.line)))

    def numbers(self, station: Station) -> Numbers:
        was = {"was": station.was} if self.line.insert_stations else {}
        return {"number": station.number, **was}

    # ---- The plan

    @abstractmethod
    def row(self, plan: Any) -> Row:
        """With each task that the line still has in it at most once."""

    @abstractmethod
    def plan(self, row: Row) -> AssemblyPlan: ...

    @abstractmethod
    def lanes(self, station: Station | None, spare: int = 1) -> Sequence[str]:
        """Of a station, or of a new one. Where lanes are alike, only `spare` of them are empty."""

    def team_size(self, task: Any) -> int:
        return 1

    def lane_value(self, lane: str) -> str:
        """As the fields of a task give it."""
        return lane

    def lane_name(self, lane: str) -> str:
        """In a sentence. It is empty if a station has only one."""
        return lane

    def aligned(self, found: Station, before: Station) -> Station:
        """A solver's station, with any lanes that are alike named as they were before."""
        return found

    # ---- The staff

    @property
    def workers(self) -> Sequence[Worker]:
        return ()

    def choices(self, station: Station) -> Iterator[Choice]:
        yield from ()

    def first_staff(self, station: Station, task: Any, row: Sequence[Station]) -> Staff:
        """What a station still lacks once it has this task."""
        return {}

    def staff_pins(self, station: Station) -> Iterator[Pin]:
        yield from ()

    # ---- The solver

    @property
    @abstractmethod
    def limits(self) -> Sequence[str]:
        """The counts that are each a metric, an objective and a field with the most allowed."""

    @property
    @abstractmethod
    def goals(self) -> Mapping[str, Sequence[str]]:
        """The objectives of each button."""

    # ---- The chart. `seen` is the checker's view of a plan.

    @abstractmethod
    def shortest_cycle(self, seen: Any) -> Exact: ...

    @abstractmethod
    def drawings(self, row: Row, seen: Any) -> Iterator[Drawing]: ...

    @abstractmethod
    def times(self, at: int, station: Station | None) -> Iterator[Time]:
        """Those that decide how long the task with this index takes where it is."""

    @abstractmethod
    def longest(self, task: Any) -> float:
        """Its standard time, in full."""
