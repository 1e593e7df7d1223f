"""Everything that differs between two rows of stations, as a list to tick off."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from linewright.board.balance import Balance
from linewright.board.stations import Station, places
from linewright.problems.lines.common.changes import changes_of
from linewright.problems.lines.common.views.moves import Details, moves_sheet


class Change(NamedTuple):
    task: str | None
    name: str | None
    before: str | int
    after: str | int


class Changes(NamedTuple):
    moves: int
    entries: list[Change]
    """The moves come first."""

    @property
    def summary(self) -> str:
        moves, others = self.moves, len(self.entries) - self.moves
        counts = {"move": moves, "other change" if moves else "change": others}
        words = (f"{count} {noun}{'s' * (count > 1)}" for noun, count in counts.items() if count)
        return " and ".join(words) or "No changes"

    def view(self) -> dict[str, Any]:
        return {"summary": self.summary, "entries": [each._asdict() for each in self.entries]}


def since_today(balance: Balance, details: Details | None = None) -> Changes:
    """What a line counts as changes, and then what it has no field for. `details` save time."""
    counted = details or changes_of(balance.checked, balance.plan)
    entries = [Change(*row[:4]) for row in moves_sheet(balance.checked, counted).rows]
    if balance.line.insert_stations:  # A number alone may mean another station than today.
        notes: dict[object, str] = {
            e.number: f"{e.number} ({e.former})" for e in balance.row if e.former
        }
        entries = [e._replace(after=notes.get(e.after, e.after)) if e.task else e for e in entries]
    today = {station.number: station for station in balance.today}
    for station in balance.row:
        if (before := today.get(station.was or 0)) and before != station:
            entries += _in_station(balance, before, station)
    return Changes(len(counted.get("moves", ())), entries)


def between(before: Balance, after: Balance) -> Changes:
    """With inserted stations, those that stand at the same place on the floor are the same."""
    row = after.row
    if after.line.insert_stations:
        was = {place: e.number for place, e in zip(places(before.row), before.row, strict=True)}
        same = map(was.get, places(row)) if before.today == after.today else (e.number for e in row)
        row = tuple(replace(each, was=number) for each, number in zip(row, same, strict=True))
    return since_today(after.but(row=row, today=before.row))


def _in_station(balance: Balance, before: Station, after: Station) -> Iterator[Change]:
    kind = balance.kind
    for name, label, _ in kind.choices(after):
        old, new = before.staff.get(name), after.staff.get(name)
        if name != "worker" and old and new and old != new:
            yield Change(None, f"{label.lower()} of station {after.number}", old, new)
    for task, lanes in () if kind.lane_field else after.jobs:
        if (own := before.lanes_of(task)) and {*own} != {*lanes}:
            ends = (
                f"{s.number} {kind.lane_name(' and '.join(sorted(s.lanes_of(task))))}"
                for s in (before, after)
            )
            yield Change(task, balance.line.task_of[task].name, *ends)
