"""A plan of any kind of line, in the one form in which the board changes it."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

Staff = Mapping[str, str | int | None]


class Job(NamedTuple):
    """A task with its lanes. A lane is a leg of a U, a side, or one operator of a crew."""

    task: str
    lanes: tuple[str, ...]


@dataclass(frozen=True)
class Station:
    number: int
    was: int | None
    """The number by which the line's fields know it. An inserted station has none."""
    jobs: tuple[Job, ...] = ()
    """Each lane's are in the order in which they are done."""
    staff: Staff = field(default_factory=dict)
    """Its worker and its copies, or the skill of each side."""
    is_pinned: bool = False
    """Whether its staff is."""

    @property
    def ids(self) -> list[str]:
        return [job.task for job in self.jobs]

    @property
    def lanes(self) -> set[str]:
        """Those that have a task."""
        return {lane for job in self.jobs for lane in job.lanes}

    @property
    def former(self) -> str:
        """What it is today, if that is not its number."""
        return "" if self.was == self.number else f"was {self.was}" if self.was else "new"

    def in_lane(self, lane: str) -> list[str]:
        return [job.task for job in self.jobs if lane in job.lanes]

    def lanes_of(self, task: str) -> tuple[str, ...]:
        return next((job.lanes for job in self.jobs if job.task == task), ())

    def only(self, ids: Container[str]) -> Self:
        return replace(self, jobs=tuple(job for job in self.jobs if job.task in ids))

    def without(self, task: str) -> Self:
        return self.only({*self.ids} - {task}) if self.lanes_of(task) else self

    def with_staff(self, staff: Staff) -> Self:
        return replace(self, staff={**self.staff, **staff})


Row = tuple[Station, ...]
"""Along the line. No station is empty."""


def station_of(row: Row) -> dict[str, Station]:
    return {job.task: station for station in row for job in station.jobs}


def places(row: Row) -> list[tuple[int, int]]:
    """Where each stands on the floor: at one of today's numbers, or so many stations after it."""
    found = [(0, 0)]
    for station in row:
        found.append((station.was, 0) if station.was else (found[-1][0], found[-1][1] + 1))
    return found[1:]
