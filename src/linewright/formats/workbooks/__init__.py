"""The cells of a workbook: .xlsx, .xlsm, .xls or .ods.

python-calamine reads the values. It cannot tell an error or an uncalculated formula from an empty
cell, and knows neither formulas, number formats nor hidden rows. So each format has an inspector.
"""

import datetime
import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from linewright.core.errors import InputError
from linewright.formats.grid import PADDING, Area, Clock, Grid, require_within_limits
from linewright.formats.workbooks import ods
from linewright.formats.workbooks.cells import DATE, get
from linewright.formats.workbooks.xlsx import XlsxInspector

LARGEST_UNPACKED = 300 * 2**20
"""Bytes. All parts are held in memory, and a small archive can unpack to gigabytes."""
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def read_workbook(content: bytes) -> list[Grid]:
    with _refusing_damage("not a valid .xlsx, .xls or .ods workbook; is the file cut off?"):
        parts = None if content.startswith(COMPOUND_FILE) else _unpack(content)
        if parts is None and "EncryptedPackage".encode("utf-16-le") in content:
            raise PasswordError
        if "xl/workbook.bin" in (parts or ()):
            raise InputError("this is a binary workbook (.xlsb); save it as .xlsx")
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        knows_merges = ods.CONTENT not in (parts or ())  # In .ods, the inspector finds them.
        grids, cells = [], 0
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name, load_merged_cells=knows_merges)
                last_row, last_column = sheet.end or (0, 0)
                cells += (last_row + 1) * (last_column + 1)
                require_within_limits(0, cells, f"sheet {about.name}")
                grids.append(_grid(sheet, about.visible != SheetVisibleEnum.Visible, knows_merges))
    remedy = "open it in Excel, and save it again as .xlsx"
    with _refusing_damage(f"its values can be read, but not its formats and formulas; {remedy}"):
        inspect = _inspector(content, parts)
        for grid in grids:
            inspect(grid)
    for grid in grids:
        _fill_merged_rows(grid)
        grid.rows = [row for row in grid.rows if row[1].count(None) < len(row[1])]
        require_within_limits(len(grid.rows), 0, grid.place())
    return grids


@contextmanager
def _refusing_damage(cause: str) -> Iterator[None]:
    """A damaged file can fail anywhere in the libraries. A panic in Rust is no `Exception`."""
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    except PasswordError:
        raise InputError("the workbook has a password; save a copy without it") from None
    except BaseException as error:
        if "limit exceeded" in str(error):
            require_within_limits(0, 2**63)
        raise InputError(f"{cause} ({error})") from None


def _inspector(content: bytes, parts: dict[str, bytes] | None) -> Callable[[Grid], None]:
    if parts is None:
        from linewright.formats.workbooks.xls import XlsInspector

        return XlsInspector(content).inspect
    if ods.CONTENT in parts:
        return partial(ods.inspect, ods.scan(parts[ods.CONTENT]))
    return XlsxInspector(parts).inspect


def _unpack(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            limit = f"{LARGEST_UNPACKED >> 20} MB"
            raise InputError(f"the workbook unpacks to more than the limit of {limit}")
        parts = {name.replace("\\", "/").lower(): archive.read(name) for name in archive.namelist()}
    for name, xml in parts.items():
        if name.endswith((".xml", ".rels")):
            if b"<!ENTITY" in xml.replace(b"\0", b""):
                raise InputError("the workbook declares XML entities, which no spreadsheet does")
            require_within_limits(xml.count(b"</row>"), xml.count(b"</c>"))
    return parts


def _grid(sheet: CalamineSheet, hidden: bool, knows_merges: bool) -> Grid:
    """Until it is inspected, the grid keeps its empty rows, so that a row's number finds it."""
    values = sheet.to_python(skip_empty_area=False)
    rows = [(number, list(map(_cell, row))) for number, row in enumerate(values, 1)]
    grid = Grid(rows, sheet.name, hidden=hidden)
    for (top, left), (bottom, right) in sheet.merged_cell_ranges if knows_merges else []:
        grid.merges.append(Area(range(top + 1, bottom + 2), range(left, right + 1)))
    return grid


def _cell(value: Any) -> Any:
    match value:
        case str():
            return value.strip(PADDING) or None
        case float():
            return int(value) if value.is_integer() and abs(value) < 1e15 else value
        case datetime.time(hour=hours, minute=minutes, second=seconds, microsecond=micro):
            return Clock(round(3600 * hours + 60 * minutes + seconds + micro / 1e6, 3))
        case datetime.timedelta():
            return Clock(round(value.total_seconds(), 3))
        case datetime.date():
            return DATE
    return value


def _fill_merged_rows(grid: Grid) -> None:
    """A merged cell holds its value in every row that it spans, if the row has one of its own."""
    spanned = 0
    for merge in grid.merges:
        rows, column = grid.rows[merge.rows.start - 1 : merge.rows.stop - 1], merge.columns[0]
        require_within_limits(0, spanned := spanned + len(rows), grid.place())
        for _, cells in rows[1:]:
            if column < len(cells) and cells.count(None) < len(cells):
                cells[column] = get(grid, merge.rows.start, column)
