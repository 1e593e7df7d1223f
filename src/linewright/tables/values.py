"""One cell to a value, and a value to a cell that reads back the same."""

import json
import re
from collections.abc import Collection
from typing import Any

from linewright.core.errors import quote
from linewright.core.printable import printable
from linewright.core.scaling import plain
from linewright.formats.delimited import PADDING
from linewright.formats.grid import Clock, Unusable
from linewright.tables.columns import Column, simplified, time_unit
from linewright.tables.ids import read_id, read_ids
from linewright.tables.numbers import Numerals, clock_seconds

ESCAPE = "json:"
"""Starts a cell that holds its value as JSON: the way to write what no plain cell can hold."""
TOTALS = re.compile(
    r"(grand |sub ?)?totals?( time| work| work content)?|sum|summe|gesamt|جمع( کل)?|مجموع"
)
FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def is_total(cell: Any) -> bool:
    return (
        isinstance(cell, str)
        and not cell[-1:].isdigit()
        and bool(TOTALS.fullmatch(simplified(cell)))
    )


def read_value(
    cell: Any, column: Column, numerals: Numerals, known: Collection[str], header: object = ""
) -> Any:
    """Raises `ValueError` with the cause."""
    if isinstance(cell, Unusable):
        raise ValueError(cell.cause)
    if isinstance(cell, str) and cell.startswith(ESCAPE):
        try:
            return json.loads(cell.removeprefix(ESCAPE))
        except (ValueError, RecursionError):
            raise ValueError(f"what follows {ESCAPE} is not JSON") from None
    match column.kind:
        case "id":
            return read_id(cell, known)
        case "ids":
            return read_ids(cell, known or column.words)
        case "text":
            return cell if isinstance(cell, str) else read_id(cell)
        case "flag":
            return FLAGS.get(str(cell).casefold(), cell)
        case "word" | "mixed":
            if word := _word(cell, column):
                return word
            if column.kind == "word":
                return cell
        case "numbers" if isinstance(cell, str) and ";" in cell:
            return [numerals.read(each.strip()) for each in cell.split(";") if each.strip()]
        case "time" if (seconds := _seconds(cell)) is not None:
            if (unit := time_unit(header)) == "other":
                raise ValueError("the header's unit does not go with mm:ss; write a plain number")
            return seconds if unit == "s" else round(seconds / 60, 6)
    if isinstance(cell, Clock):
        raise ValueError("expected a number, not a time of day")
    if isinstance(cell, bool):
        raise ValueError(f"expected a number, not {quote(cell)}")
    return _tidy(numerals.read(cell)) if isinstance(cell, str) else cell


def _tidy(number: float) -> float:
    return plain(number) if abs(number) < 1e15 else number


def _seconds(cell: Any) -> float | None:
    if isinstance(cell, str) and ":" in cell:
        return clock_seconds(cell)
    return cell.seconds if isinstance(cell, Clock) else None


def _word(cell: Any, column: Column) -> str | None:
    """In any case. A one-letter code may be spelt out, as `left` for L."""
    given = simplified(cell)
    spelt = {"left": "l", "right": "r", "either": "e", "both": "e", "any": "e"}.get(given)
    spelt = spelt or {"benefit": "max", "cost": "min", "l": "left", "r": "right"}.get(given)
    by_name = {simplified(word): word for word in column.words}
    return by_name.get(given) or by_name.get(spelt or "")


def write_value(value: Any, column: Column, known: Collection[str] = ()) -> Any:
    cell = value
    if isinstance(value, list):
        cell = ("; " if column.kind == "numbers" else ", ").join(map(str, value)) or "-"
    if isinstance(cell, str):
        escaped = re.search("_x[0-9a-fA-F]{4}_", cell)
        survives = "" != cell == printable(cell.strip(PADDING)) and not (escaped or is_total(cell))
    else:  # A workbook keeps 16 digits.
        survives = isinstance(cell, int | float) and float(f"{cell:.16g}") == cell
    try:
        if survives and read_value(cell, column, Numerals(tuple, False), known) == value:
            return cell
    except ValueError:
        pass
    return ESCAPE + json.dumps(value).replace("_x", "\\u005fx")
