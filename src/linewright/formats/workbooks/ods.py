"""Merged cells, formulas, errors, time formats and hidden rows of an .ods file.

No well-kept library tells these, so they are taken from the attributes of its rows and cells.
"""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse

from linewright.formats.grid import Area, Clock, Grid, require_within_limits
from linewright.formats.workbooks.cells import (
    UNCALCULATED,
    ZEROS,
    add_formula,
    as_shown,
    error_cell,
    get,
    put,
)

CONTENT = "content.xml"
"""The part of the archive that holds the cells."""
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_ERROR = re.compile(r"#[^\W\d_][\w/.]*[!?]?|[^\W\d_]+: ?5\d\d")
"""As an error is shown, in any language: `#DIV/0!`, `#NV` or `Err:502`."""


class _Remark(NamedTuple):
    """Cells with a formula or a time."""

    area: Area
    formula: str | None
    shown: str | None
    """None where a formula has no value at all."""


@dataclass
class Attributes:
    hidden_rows: list[range] = field(default_factory=list)
    merges: list[Area] = field(default_factory=list)
    remarks: list[_Remark] = field(default_factory=list)


def scan(xml: bytes) -> dict[str, Attributes]:
    sheets, sheet, rows, count = {}, Attributes(), range(1), 0
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == _TABLE + "table-row":
            rows = range(rows.stop, rows.stop + _count(element, "rows-repeated"))
            if element.get(_TABLE + "visibility", "visible") != "visible":
                sheet.hidden_rows.append(rows)
            for columns, cell in _filled_cells(element):
                require_within_limits(len(rows), count := count + len(rows) * len(columns))
                _note_cell(sheet, cell, rows, columns)
            element.clear()
        elif element.tag == _TABLE + "table":
            sheets[element.get(_TABLE + "name", "")] = sheet
            sheet, rows = Attributes(), range(1)
    return sheets


def _count(element: Element, name: str) -> int:
    return int(element.get(f"{_TABLE}number-{name}", 1))


def _filled_cells(row: Element) -> Iterator[tuple[range, Element]]:
    columns = range(0)
    for cell in row:
        columns = range(columns.stop, columns.stop + _count(cell, "columns-repeated"))
        if cell.get(_TYPE) or cell.get(_TABLE + "formula"):
            yield columns, cell


def _note_cell(sheet: Attributes, cell: Element, rows: range, columns: range) -> None:
    height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
    if height * width > 1:
        top, left = rows.start, columns.start
        sheet.merges.append(Area(range(top, top + height), range(left, left + width)))
    kind, formula = cell.get(_TYPE), cell.get(_TABLE + "formula")
    if formula or kind == "time":
        shown = cell.findtext("{*}p", None if kind is None else "")
        sheet.remarks.append(_Remark(Area(rows, columns), formula, shown))


def inspect(sheets: dict[str, Attributes], grid: Grid) -> None:
    sheet = sheets[grid.sheet or ""]
    grid.merges = sheet.merges
    grid.hidden_rows = {
        number for rows in sheet.hidden_rows for number in rows[: len(grid.rows) - rows.start + 1]
    }
    for area, formula, shown in sheet.remarks:
        for place in product(*area):
            cell = get(grid, *place)
            if formula:
                add_formula(grid, *place, formula)
            if shown is None:
                put(grid, *place, UNCALCULATED)
            elif shown.strip() and (cell is None or (cell in ZEROS and _ERROR.fullmatch(shown))):
                put(grid, *place, error_cell(shown))  # Its value may be saved as 0.
            elif isinstance(cell, Clock):
                put(grid, *place, as_shown(cell, _format_of(cell, shown)))


def _format_of(clock: Clock, shown: str) -> str:
    """Of two figures, as in `01:30` or `01.30`, the first is the minutes only if it equals them."""
    figures = shown.split(":") if ":" in shown else re.findall(r"\d+", shown)
    if len(figures) != 2:
        return "h:mm:ss"
    hours, minutes = divmod(int(clock.seconds // 60), 60)
    first = figures[0].lstrip("0") or "0"
    is_seconds = not hours + minutes and ":" not in shown
    return "[mm]:ss" if is_seconds or first == str(60 * hours + minutes) else "h:mm"
