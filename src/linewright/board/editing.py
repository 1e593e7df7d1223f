"""The edits that the page may ask for. Each is one step that can be undone, but for scenarios."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from pydantic import StringConstraints

from linewright.board.history import Board
from linewright.board.lines import edited
from linewright.board.moving import Place, moved
from linewright.board.pins import pin_against, require_no_rule_hidden
from linewright.board.stations import Station, station_of
from linewright.core.errors import FieldPath, InputError, quote
from linewright.core.fields import LARGEST_NUMBER, Count
from linewright.core.numerals import label
from linewright.formats.json_text import value_of
from linewright.tables.settings import as_typed

MAX_SCENARIOS = 20
Setting = Literal[
    "cycle_time", "stations", "mated_stations", "operators", "insert_stations", "keep_order",
    "max_parallel", "max_operators", "variation", "buffers", "demand", "available_time",
]  # fmt: skip
OF_THE_BALANCE = ("demand", "available_time")
Name = Annotated[str, StringConstraints(strip_whitespace=True)]
LONGEST_NAME = 60


def move(board: Board, task: str, place: Place) -> None:
    balance = board.balance
    if cause := pin_against(balance, board.task(task), place):
        raise InputError(cause)
    board.change(f"move task {task}", row=moved(balance.kind, balance.row, board.task(task), place))


def pin(board: Board, pinned: bool, tasks: list[str], station: Count | None = None) -> None:
    """With the index of a station, its staff is pinned too."""
    balance, placed = board.balance, station_of(board.balance.row)
    for id_ in tasks:
        if board.task(id_).id not in placed:
            raise InputError(f"task {id_} has no station yet to be pinned to")
    balance = balance.but(pins=balance.pins | {*tasks} if pinned else balance.pins - {*tasks})
    which = f"task {tasks[0]}" if len(tasks) == 1 else f"{len(tasks)} tasks"
    if station is not None and any(balance.kind.staff_pins(own := _station(board, station))):
        row = tuple(replace(e, is_pinned=pinned) if e is own else e for e in balance.row)
        balance, which = balance.but(row=row, forecast=balance.forecast), f"station {own.number}"
    if pinned:
        require_no_rule_hidden(balance)
    board.step(f"{'pin' if pinned else 'unpin'} {which}", balance)


def staff(board: Board, station: Count, name: str, value: str | int) -> None:
    """A worker who has another station changes places with this one's."""
    own, row = _station(board, station), board.balance.row
    if not any(e.name == name and value in e.options for e in board.balance.kind.choices(own)):
        raise InputError(f"station {own.number} cannot have {quote(value)}")
    other = next((e for e in row if name == "worker" and e.staff[name] == value), own)
    if pinned := next((each for each in (own, other) if each.is_pinned), None):
        raise InputError(f"the staff of station {pinned.number} is pinned; unpin it to change it")
    new = {other.number: own.staff.get(name), own.number: value}
    row = tuple(e.with_staff({name: new[e.number]}) if e in (own, other) else e for e in row)
    board.change(f"staff station {own.number}", row=row)


def set_absent(board: Board, worker: str, absent: bool) -> None:
    """Their station stays as it is, and the checker says that it needs somebody else."""
    ids = [each.id for each in board.balance.kind.workers]
    if worker not in ids:
        raise InputError(f"there is no worker {quote(worker)}")
    line = _edited(board, {("workers", ids.index(worker), "absent"): absent})
    row = tuple(
        replace(each, is_pinned=False) if absent and each.staff["worker"] == worker else each
        for each in board.balance.row
    )
    board.change(f"mark {worker} {'absent' if absent else 'present'}", line=line, row=row)


def set_field(board: Board, field: Setting, text: str) -> None:
    """An empty text gives the field its default, which for a limit is none."""
    line, step = board.balance.line, f"change the {label(field).replace('cycle time', 'takt')}"
    if field not in type(line).model_fields:
        raise InputError(f"this kind of line has no {label(field)}")
    if not text.strip() and field == "cycle_time":
        raise InputError("the takt cannot be empty")
    value = _typed(board, field, text) if text.strip() else type(line).model_fields[field].default
    if field in OF_THE_BALANCE:
        board.change(step, **{field: value and _amount(value, text)})
        return
    line, row = _edited(board, {}, **{field: value}), board.balance.row
    if not line.insert_stations:
        row = tuple(replace(each, was=each.number) for each in row)
    board.change(step, line=line, row=row)


def set_time(board: Board, task: str, entry: Count, text: str) -> None:
    """`entry` counts among the times that the task shows. A time replaces any readings."""
    balance, own = board.balance, board.task(task)
    at = list(balance.checked.task_of).index(task)
    times = list(balance.kind.times(at, station_of(balance.row).get(task)))
    if entry >= len(times):
        raise InputError(f"task {task} has no such time")
    values: dict[FieldPath, Any] = {
        times[entry].path: _amount(_typed(board, "cycle_time", text), text)
    }
    if own.observations and times[entry].whose is None:
        values["tasks", at, "observations"] = None
    board.change(f"change the time of task {task}", line=_edited(board, values))


def adopt(board: Board) -> None:
    board.step("count moves from here", board.balance.counted_from_here())


def keep_scenario(board: Board, name: Name) -> None:
    """It replaces one of the same name."""
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"give the scenario a name of at most {LONGEST_NAME} characters")
    if len({*board.scenarios, name}) > MAX_SCENARIOS:
        raise InputError(f"a board keeps at most {MAX_SCENARIOS} scenarios; delete one first")
    board.scenarios[name] = board.balance


def open_scenario(board: Board, name: str) -> None:
    board.step(f"open {name}", board.scenario(name))


def delete_scenario(board: Board, name: str) -> None:
    board.scenarios.pop(name, None)


def _station(board: Board, at: int) -> Station:
    if at >= len(board.balance.row):
        raise InputError("there is no such station")
    return board.balance.row[at]


def _edited(board: Board, values: dict[FieldPath, Any], **fields: Any) -> Any:
    """The page shows a refusal beside its field, so it needs no place."""
    try:
        return edited(board.balance.line, values, **fields)
    except InputError as error:
        raise InputError(error.cause) from None


def _typed(board: Board, field: str, text: str) -> Any:
    """In any form that the command line takes, such as `1:12`."""
    line = board.balance.line
    try:
        return as_typed(type(line), {field: value_of(text)}, line.time_unit)[field]
    except InputError as error:
        raise InputError(error.cause) from None


def _amount(value: Any, text: str) -> float:
    if type(value) not in (int, float) or not 0 <= value <= LARGEST_NUMBER:
        raise InputError(f"expected a number of 0 or more, not {quote(text)}")
    return float(value)


EDITS = (
    *(move, pin, staff, set_absent, set_field, set_time, adopt, Board.undo, Board.redo),
    *(keep_scenario, open_scenario, delete_scenario),
)
