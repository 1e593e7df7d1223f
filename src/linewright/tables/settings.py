"""An instance's single fields, as people type them in a flag."""

from typing import Any

from linewright.core.errors import InputError
from linewright.core.fields import Instance
from linewright.core.time_units import TIME_SETTINGS, seconds_in
from linewright.formats.document import Document
from linewright.tables.columns import Column, columns_of
from linewright.tables.context import Data
from linewright.tables.numbers import Numerals, clock_seconds, split_unit
from linewright.tables.values import items, read_value, word_in

MOST_HOURS = {"shift_time": 24, "breaks": 4}
IN_SECONDS = (
    "the tasks' times name no unit, so they are taken as seconds; "
    "if they are not, give one such as --set time_unit=min"
)


def as_typed(model: type[Instance], fields: Data, time_unit: str | None = None) -> Data:
    """Fields with `a,b,c` as a list, and `1:12` in this unit, or else in seconds."""
    columns = {each.field: each for each in columns_of(model)} if fields else {}
    typed = dict(fields)
    for name in fields.keys() & columns:
        try:
            typed[name] = _typed(fields[name], columns[name], seconds_in(time_unit) or 1)
        except ValueError as error:
            raise InputError(str(error), (name,)) from None
    return typed


def typed_overrides(model: type[Instance], fields: Data, document: Document) -> Data:
    """The times among a document's own settings, such as `"8h"` in JSON, are converted too."""
    data, own_unit = document.data, document.data.get("time_unit")
    usual = model.model_fields["time_unit"].default if "time_unit" in model.model_fields else None
    unit = as_typed(model, fields).get("time_unit", own_unit or usual)
    if own_unit and unit not in (own_unit, None):
        document.notes.append(f"the file's times in {own_unit} are taken as {unit}, unconverted")
    own = {name: data[name] for name in TIME_SETTINGS if names_its_unit(data.get(name))}
    data |= as_typed(model, own, unit)
    if not unit and (own or any(names_its_unit(fields.get(name)) for name in TIME_SETTINGS)):
        document.notes += [IN_SECONDS] * (IN_SECONDS not in document.notes)
    return as_typed(model, fields, unit)


def names_its_unit(value: Any) -> bool:
    return isinstance(value, str) and bool(":" in value or split_unit(value.strip())[1])


def _typed(value: Any, column: Column, time_unit: float) -> Any:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return value
    numerals = Numerals(point_is_usual=True)
    match column.kind, value:
        case "ids", _:
            return [word_in(each, column.words) or each for each in items(str(value))]
        case "groups", str():
            return [items(group) for group in value.split(";") if group.strip()]
        case ("series", _) | ("numbers", str()):
            return [numerals.read(each) for each in items(str(value))]
        case "time" | "number" | "amounts" | "pairs" | "ranges" | "unit" | "ratio", str():
            return read_value(with_hours(value.strip(), column), column, numerals, unit=time_unit)
    return value


def with_hours(cell: Any, column: Column) -> Any:
    """A shift of 8:00 and breaks of 0:45 are hours and minutes. An available time may be either."""
    if not (isinstance(cell, str) and cell.count(":") == 1 and (seconds := clock_seconds(cell))):
        return cell
    if column.field == "available_time":
        raise ValueError(f"{cell} may be hours or minutes; write {cell}:00 or 0:{cell}")
    return f"{cell}:00" if seconds / 60 <= MOST_HOURS.get(column.field, 0) else cell
