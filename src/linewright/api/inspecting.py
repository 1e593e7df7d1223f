"""`inspect`: what was understood of a file. Nothing is solved."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

from pydantic import Field

from linewright import problems
from linewright.api.reading import Reader, build, load
from linewright.core.errors import InputError
from linewright.core.result import Output
from linewright.core.scaling import plain
from linewright.core.time_units import UNIT_OF
from linewright.formats.document import Document
from linewright.formats.grid import column_letters
from linewright.tables.numbers import is_number
from linewright.tables.reading import Reading
from linewright.tables.table import Reason, RowKind, Table, Use

REASONS = {
    Reason.FLAG: "a flag names it",
    Reason.USUAL_NAME: "its header",
    Reason.MARK: "a mark or a label",
    Reason.PLACE: "its place",
    Reason.OTHER_NAME: "its header, a less usual name",
    Reason.KEYWORD: "a word in its header",
    Reason.CONTENT: "its cells",
}


class ColumnRead(Output):
    column: str
    """Its letter, or in a table that runs along the rows, its row's number."""
    header: str | None
    field: str | None = None
    key: str | None = None
    """The user's own name that it is for, such as a model's or a criterion's."""
    unit: str | None = None
    reason: str
    sum: int | float | None = None


class TableRead(Output):
    name: str
    file: str | None
    sheet: str | None
    range: str
    rows: int
    columns: list[ColumnRead]


class PartLeftOut(Output):
    kind: str
    name: str
    sheet: str | None
    range: str | None
    reason: str


class Inspection(Output):
    """The object that `inspect --json` prints."""

    format: Literal[1] = 1
    file: str
    problem: str | None = None
    sheet: str | None = None
    range: str | None = None
    """Of the main table."""
    tables: list[TableRead] = Field(default_factory=list)
    left_out: list[PartLeftOut] = Field(default_factory=list)
    figures: dict[str, int | float] = Field(default_factory=dict)
    notes: list[str] = Field(default_factory=list)
    needs: str | None = None
    """A setting that solving needs, and that is missing. That is no fault of the file."""
    refusal: str | None = None


def inspect(file: str, fields: dict[str, Any], reader: Reader) -> Inspection:
    readings: dict[str | None, Reading] = {}
    reader = replace(reader, watch=lambda reading: readings.update({reading.file: reading}))
    found, document = Inspection(file=file), None
    try:
        found.notes = build(document := load(file, fields, reader), file, reader, fields)._notes
    except InputError as error:
        if document and _is_missing_setting(error, document):
            found.needs = f"{error.path[0]}: {error.cause}"
        else:
            found.refusal = str(error)
        notes = (note for reading in readings.values() for note in reading.notes)
        found.notes = document.notes if document else list(notes)
    if reading := readings.get(None):
        found.problem = reading.problem
        if reading.main:
            found.sheet, found.range = reading.main.grid.sheet, str(reading.main.area)
            found.figures["rows"] = len(reading.main.rows)
    if document and document.data.get("problem") in problems.KINDS:
        found.problem = document.data["problem"]
        found.figures |= _figures(document)
    for reading in readings.values():
        found.tables += (table_read(table, reading) for table in reading.all_tables)
        found.left_out += parts_left_out(reading)
    return found


def _is_missing_setting(error: InputError, document: Document) -> bool:
    return len(error.path) == 1 and error.path[0] not in ("problem", *document.data)


def _figures(document: Document) -> Iterator[tuple[str, float]]:
    """To compare with the owner's own."""
    lists = {name: each for name, each in document.data.items() if isinstance(each, list)}
    yield from ((name, len(each)) for name, each in lists.items() if each)
    with suppress(TypeError, AttributeError, ValueError):  # A JSON file may hold anything.
        yield from problems.find(document.data["problem"]).forms().figures(document.data).items()


def table_read(table: Table, reading: Reading) -> TableRead:
    uses = {use.at: use for use in table.uses}
    shown = sorted({*uses, *filter(table.has_data, table.block.columns if table.columns else ())})
    return TableRead(
        name=table.name,
        file=reading.file,
        sheet=table.grid.sheet,
        range=str(table.area),
        rows=len(table.rows),
        columns=[_column(table, at, uses.get(at)) for at in shown],
    )


def _column(table: Table, at: int, use: Use | None) -> ColumnRead:
    name = str(at + 1) if table.grid.is_transposed else column_letters(at)
    unused = RowKind.IGNORED if at in table.ignored else "not read" if table.refusal else "not used"
    column = ColumnRead(column=name, header=table.header_text(at) or None, reason=unused)
    if use is None:
        return column
    column.field, column.reason = use.field, REASONS[use.reason]
    column.key = " / ".join(filter(None, use.key)) or None
    with suppress(InputError, TypeError):
        if use.column.kind == "time":
            column.unit = UNIT_OF.get(table.unit(at) or table.context.time_unit)
        numeric = table.rows if use.column.is_numeric else []
        rows = (row for row in numeric if is_number(table.cell(row, use)))
        if (numbers := [table.read(row, use) for row in rows]) and math.isfinite(sum(numbers)):
            column.sum = plain(table.numerals.tidy(math.fsum(numbers)))
    return column


def parts_left_out(reading: Reading) -> Iterator[PartLeftOut]:
    for each in reading.left_out:
        sheet, cells = (each.cells.sheet, str(each.cells.area)) if each.cells else (each.name, None)
        yield PartLeftOut(
            kind=each.kind, name=each.name, sheet=sheet, range=cells, reason=each.reason
        )
