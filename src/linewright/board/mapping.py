"""The screen that shows how a file was read, with a control for each choice."""

from typing import Any

from linewright.api.inspecting import ColumnRead, parts_left_out, table_read
from linewright.board.flags import field_label
from linewright.board.history import Board
from linewright.board.kinds import IsAnotherProblem
from linewright.board.remedies import in_plain_words, worded
from linewright.board.upload import UNUSED, IsAPlan, Upload
from linewright.core.errors import InputError
from linewright.core.numerals import in_unit, label, timed
from linewright.formats.grid import Clock, Unusable
from linewright.problems.lines.common.takt import HOW_TO_GIVE
from linewright.tables.reading import Reading
from linewright.tables.table import Table

COLUMNS = {
    "id": "Task id",
    "together": "Together with",
    "apart": "Apart from",
    "models": "Times of a model",
    "workers": "Times of a worker",
    UNUSED: "Not used",
}
"""The labels of fields, where their names would not do."""
REFUSALS = {IsAPlan: "Not a line", IsAnotherProblem: "Not for the board"}
SAMPLE_ROWS, MAX_COLUMNS, MAX_PARTS, LONGEST_CELL = 6, 200, 200, 80


def mapping(upload: Upload) -> dict[str, Any]:
    reading, table, found = upload.reading, upload.table, upload.found
    sheets = [grid.sheet for grid in reading.book.grids if grid.sheet] if reading else []
    notes = getattr(found, "_notes", reading.notes if reading else [])
    fields = {name: COLUMNS.get(name, label(name).capitalize()) for name in _fields(table)}
    entries = [] if isinstance(found, Board | IsAPlan) else _entries(upload)
    shown = {(each["name"], each["key"]) for each in entries}
    shown |= {("problem", "")} if entries else set()
    return {
        "files": {role: file.name for role, file in upload.files.items()},
        "status": _status(upload),
        "is_plan": isinstance(found, IsAPlan),
        "is_other": isinstance(found, IsAnotherProblem),
        "problem": next((each.value for each in upload.flags if each.name == "problem"), ""),
        "entries": entries,
        "choices": [{"label": e.words, "flag": e} for e in upload.flags if e.subject not in shown],
        "sheets": sheets,
        "sheet": table and table.grid.sheet,
        "fields": list(fields.items()),
        "columns": _columns(table, reading) if table and reading and entries else [],
        "parts": _parts(reading) if reading and entries else [],
        "notes": [worded(upload.named(note)) for note in notes] if entries else [],
        "command": upload.command,
    }


def _fields(table: Table | None) -> list[str]:
    return [*(table.columns if table else ()), UNUSED]


def _status(upload: Upload) -> dict[str, Any]:
    found, tone = upload.found, "good"
    if isinstance(found, Board):
        count = len(found.scenarios)
        scenarios = f", with {count} scenario{'s' * (count > 1)}" if count else ""
        title, text = "A saved board", f"of {found.file}{scenarios}"
    elif not isinstance(found, InputError):
        arcs = sum(len(task.predecessors) for task in found.tasks)
        title = f"{len(found.tasks)} tasks and {arcs} precedence relations"
        text = "Correct any column that was misread." * bool(upload.table)
    elif HOW_TO_GIVE in found.cause:
        tone, title = "warn", "Give the takt"
        text = "Or give the demand with the available time, or the most stations alone."
    else:
        tone, title = "bad", REFUSALS.get(type(found), "Not read yet")
        text = str(found).removeprefix(f"{upload.files['line'].name}: ")
    return {"tone": tone, "title": title, "text": worded(text)}


def _entries(upload: Upload) -> list[dict[str, Any]]:
    """The usual ones, and one for each further field that has been set."""
    unit, given = upload.time_unit, {each.subject: each.value for each in upload.flags}
    hints = {
        "cycle_time": f"in {unit}, or as m:ss" if unit else "in the tasks' unit",
        "demand": "pieces",
        "available_time": "such as 7.5 h",
        "stations": "no limit",
        "time_unit": unit or "s, min or h",
    }
    hints |= {key: "" for name, key in given if name == "set" and key not in hints}
    entries = [("set", key, field_label(key), hint) for key, hint in hints.items()]
    entries[0] = "set", "cycle_time", in_unit("takt", unit), hints["cycle_time"]
    if upload.reading or isinstance(upload.found, InputError):
        entries.append(("range", "", "cells", "such as A3:H13"))
        if not (upload.reading and upload.reading.book.sheet_names):
            entries.append(("encoding", "", "encoding", "such as cp1252"))
    return [
        {"name": name, "key": key, "label": words[0].upper() + words[1:], "hint": hint}
        | {"value": given.get((name, key), "").removeprefix(f"{key}=")}
        for name, key, words, hint in entries
    ]


def _columns(table: Table, reading: Reading) -> list[dict[str, Any]]:
    """A column that is read for a name in its header, such as a model's, has the field None."""
    read = table_read(table, reading).columns
    used = {use.at for use in table.uses} | {*filter(table.has_data, table.block.columns)}
    return [
        {
            "at": at,
            "letter": column.column,
            "header": column.header,
            "field": _field(column, table),
            "reason": _reason(column),
            "cells": [_shown(cells[at]) for _, cells in table.rows[:SAMPLE_ROWS]],
        }
        for at, column in zip(sorted(used)[:MAX_COLUMNS], read, strict=False)
    ]


def _field(column: ColumnRead, table: Table) -> str | None:
    if column.field is None:
        return UNUSED
    return column.field if column.field in table.columns and not column.key else None


def _reason(column: ColumnRead) -> str:
    if column.field is None:
        return in_plain_words(column.reason)
    reason = "your choice" if "flag" in column.reason else column.reason
    total = column.sum and f"in all {timed(column.sum, column.unit)}"
    what = column.key and f"{label(column.field)}: {column.key}"
    return "; ".join(filter(None, [what, f"by {reason}", total or ""]))


def _parts(reading: Reading) -> list[list[str]]:
    """Each table that is read, and each part that is left out: what, where, and why."""

    def where(sheet: str | None, cells: str | None) -> str:
        return ", ".join(filter(None, [sheet and f"sheet {sheet}", cells]))

    tables = (table_read(each, reading) for each in reading.all_tables)
    parts = [[label(e.name), where(e.sheet, e.range), f"read: {e.rows} rows"] for e in tables]
    for each in parts_left_out(reading):
        name = each.name if each.kind == "rows" else f"{each.kind} {each.name}"
        parts.append([name, where(each.sheet, each.range), in_plain_words(each.reason)])
    return parts[:MAX_PARTS]


def _shown(cell: object) -> str:
    if isinstance(cell, Clock):
        return f"{cell.seconds:g} s"
    if isinstance(cell, Unusable):
        return "(no value)"
    if isinstance(cell, float):
        return f"{cell:.12g}"
    return "" if cell is None else str(cell)[:LONGEST_CELL]
