"""The file that holds a whole board: the one that is downloaded, and the one for recovery."""

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from linewright import problems
from linewright.api.reading import EXAMPLE_PREFIX
from linewright.board.balance import Balance, Forecast
from linewright.board.history import Board
from linewright.board.kinds import as_line, kind_of, require_kind
from linewright.board.lines import edited
from linewright.board.stations import Row, station_of
from linewright.core.errors import FieldPath, InputError
from linewright.core.fields import Amount, Id, Record
from linewright.core.time_units import UNIT_OF
from linewright.formats.document import Document
from linewright.problems.lines.common.instance import AssemblyLine

FORMAT = 2


class SavedBalance(Record):
    """The line and the plans are in their usual JSON forms."""

    line: dict[str, Any]
    plan: dict[str, Any]
    today: dict[str, Any]
    pinned_tasks: list[Id] = Field(default_factory=list)
    pinned_stations: list[int] = Field(default_factory=list)
    demand: Amount | None = None
    available_time: Amount | None = None
    simulation: Forecast | None = None


class SavedBoard(Record):
    format: Literal[2]
    file: str
    """The name of the line's file. It has no folder, since a board may be passed on."""
    notes: list[str] = Field(default_factory=list)
    board: SavedBalance
    scenarios: dict[str, SavedBalance] = Field(default_factory=dict)


def is_board(data: Mapping[str, Any]) -> bool:
    return "problem" not in data and "file" in data and bool(data.keys() & {"board", "edits"})


def file_name(file: str) -> str:
    return Path(file.removeprefix(EXAMPLE_PREFIX)).name


class Writer:
    """It writes after every step, so it remembers the text of what seldom changes."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[object, str]] = {}

    def text(self, board: Board) -> str:
        known, self._known = self._known, {}

        def remembered(part: Balance | AssemblyLine) -> str:
            if id(part) not in known:
                text = balance(part) if isinstance(part, Balance) else json.dumps(part.to_dict())
                known[id(part)] = part, text
            return self._known.setdefault(id(part), known[id(part)])[1]

        def balance(part: Balance) -> str:
            return _joined({"line": remembered(part.line)} | _texts(_without_line(part)))

        head = _texts({"format": FORMAT, "file": file_name(board.file), "notes": board.notes})
        scenarios = _joined({name: remembered(each) for name, each in board.scenarios.items()})
        return _joined(head | {"board": balance(board.balance), "scenarios": scenarios}) + "\n"


def _texts(data: Mapping[str, Any]) -> dict[str, str]:
    return {name: json.dumps(value) for name, value in data.items()}


def _joined(texts: Mapping[str, str]) -> str:
    return "{" + ",\n".join(f"{json.dumps(name)}: {text}" for name, text in texts.items()) + "}"


def _without_line(balance: Balance) -> dict[str, Any]:
    return {
        "plan": balance.plan.model_dump(exclude_unset=True),
        "today": balance.kind.plan(balance.today).model_dump(exclude_unset=True),
        "pinned_tasks": sorted(balance.pins),
        "pinned_stations": [each.number for each in balance.row if each.is_pinned],
        "demand": balance.demand,
        "available_time": balance.available_time,
        "simulation": balance.forecast and balance.forecast.to_dict(),
    }


def read_board(data: dict[str, Any]) -> Board:
    if isinstance(version := data.get("format"), int) and version > FORMAT:
        raise InputError("this board is from a newer Linewright; please upgrade")
    if version == 1:
        return Board(_from_format_1(Document(data).build(_Format1)))
    saved = Document(data).build(SavedBoard)
    scenarios = {name: _balance(each, saved.file) for name, each in saved.scenarios.items()}
    return Board(_balance(saved.board, saved.file), saved.notes, scenarios)


def _balance(saved: SavedBalance, file: str) -> Balance:
    line = _line(saved.line, file)
    row = _row(line, saved.plan)
    row = tuple(replace(each, is_pinned=each.number in saved.pinned_stations) for each in row)
    pins = frozenset(station_of(row).keys() & saved.pinned_tasks)
    wanted = saved.demand, saved.available_time
    return Balance(line, row, _row(line, saved.today), pins, *wanted, saved.simulation).validated()


def _line(data: dict[str, Any], file: str) -> AssemblyLine:
    require_kind(problem := data.get("problem", "line"), "")
    line = as_line(Document(data).build(problems.find(problem).instance))
    line._file = file
    return line


def _row(line: AssemblyLine, plan: dict[str, Any]) -> Row:
    return kind_of(line).row(Document(plan).build(problems.find(line.problem).plan))


# ---- Format 1 was for recovery alone. It has the line as it was read, and a list of edits.


class _TimeEdit(Record):
    task: Id
    model: Id | None = None
    worker: Id | None = None
    time: Amount


class _Edits(Record):
    plan: dict[str, Any]
    pins: list[Id]
    fields: dict[str, float | None]
    times: list[_TimeEdit]
    today: dict[str, int]


class _Format1(Record):
    format: Literal[1]
    file: str
    time_unit: float | None = None
    """The seconds in the unit, from before the line had a field for it."""
    line: dict[str, Any]
    edits: _Edits


def _from_format_1(saved: _Format1) -> Balance:
    unit = {"time_unit": UNIT_OF.get(saved.time_unit)} if saved.time_unit else {}
    base, edits = _line(unit | saved.line, saved.file), saved.edits
    line = edited(
        base, dict(each for e in edits.times for each in _values(base, e)), **edits.fields
    )
    row = _row(line, edits.plan)
    numbers = enumerate(edits.today.get(task.id) for task in line.tasks)
    today = Balance.of(edited(line, {("tasks", at, "current_station"): n for at, n in numbers})).row
    if not base.is_running:  # The first plan's staff was not kept, so the board's stands for it.
        staff = {each.number: each.staff for each in row}
        today = tuple(each.with_staff(staff.get(each.number, {})) for each in today)
    pins = frozenset(station_of(row).keys() & edits.pins)
    return Balance(line, row, today, pins, base.demand, base.available_time).validated()


def _values(line: AssemblyLine, edit: _TimeEdit) -> list[tuple[FieldPath, Any]]:
    workers = [each.id for each in kind_of(line).workers]
    if edit.task not in line.task_of or edit.worker not in (None, *workers):
        raise InputError("a time is for a task or a worker that the line lacks", ("edits", "times"))
    task = "tasks", list(line.task_of).index(edit.task)
    if edit.worker is not None:
        return [(("workers", workers.index(edit.worker), "times", edit.task), edit.time)]
    if edit.model is not None:
        return [((*task, "times", edit.model), edit.time)]
    return [((*task, "time"), edit.time), ((*task, "observations"), None)]
