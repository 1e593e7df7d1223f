"""Reading and writing .xlsx."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from itertools import repeat
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font

from linewright.core.errors import InputError
from linewright.core.printable import printable
from linewright.formats.delimited import PADDING
from linewright.formats.grid import Clock, Grid, Unusable, column_letters, require_within_limits
from linewright.formats.sheet import Sheet

LARGEST_UNPACKED = 300 * 2**20
LONGEST_CELL = 32_767
MOST_COLUMNS = 16_384
UNSAVED = Unusable("this formula has no saved value; open the workbook in Excel and save it again")


def read_workbook(content: bytes) -> list[Grid]:
    try:
        has_formulas = _inspect(content)
        with warnings.catch_warnings():
            warnings.simplefilter(
                "ignore"
            )  # About styles and extensions, which are of no use here.
            values = _open(content, data_only=True)
            formulas = _open(content, data_only=False) if has_formulas else repeat(None)
            return [_grid(sheet, twin) for sheet, twin in zip(values, formulas, strict=False)]
    except InputError:
        raise
    except Exception as error:  # A damaged archive can fail anywhere in zipfile, XML or openpyxl.
        raise InputError(f"not a valid .xlsx workbook; is the file cut off? ({error})") from None


def _inspect(content: bytes) -> bool:
    """Refuse what would unpack or expand beyond the limit. Says whether there are formulas."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise InputError(
                f"the workbook unpacks to more than the limit of {LARGEST_UNPACKED >> 20} MB"
            )
        has_formulas = False
        for name in archive.namelist():
            if name.endswith((".xml", ".rels")):
                xml = archive.read(name)
                if b"<!DOCTYPE" in xml.replace(b"\0", b""):
                    raise InputError(
                        "the workbook declares XML entities, which no spreadsheet does"
                    )
                require_within_limits(xml.count(b"<row"), xml.count(b"<c "))
                has_formulas = has_formulas or re.search(rb"[<:]f[ >]", xml) is not None
    return has_formulas


def _open(content: bytes, data_only: bool) -> list[Any]:
    book = openpyxl.load_workbook(
        io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False
    )
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some programs state them wrongly, and rows would be lost.
    return list(book.worksheets)


def _grid(sheet: Any, with_formulas: Any) -> Grid:
    grid, count = Grid([], sheet=sheet.title), 0
    twins = with_formulas.iter_rows() if with_formulas else repeat(())
    for number, (row, twin) in enumerate(zip(sheet.iter_rows(), twins, strict=False), 1):
        count += len(row)
        require_within_limits(number if number > 2**20 else 0, count, grid.place())
        cells = [_value(cell) for cell in row]
        for at, cell in enumerate(twin):
            if cell.data_type == "f" and row[at].value is None and row[at].data_type != "str":
                cells[at] = UNSAVED
        if any(cell is not None for cell in cells):
            grid.rows.append((number, cells))
    return grid


def _value(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, str):
        return (
            Unusable(f"the cell holds the error {value}")
            if cell.data_type == "e"
            else value.strip(PADDING) or None
        )
    if isinstance(value, datetime.date):
        return Unusable(
            f"Excel has made a date of this ({value:%Y-%m-%d}); format the column as text and type it again"
        )
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        if "s" not in cell.number_format.lower():
            return Unusable(
                f"Excel took this for hours and minutes ({value}); type seconds, or 0:mm:ss"
            )
        return Clock(round(value.total_seconds(), 3))
    return value


def workbook_bytes(sheets: Iterable[Sheet]) -> bytes:
    sheets = list(sheets)
    for sheet in sheets:
        require_within_limits(len(sheet.rows), len(sheet.rows) * len(sheet.header))
        texts = (cell for row in sheet.rows for cell in row if isinstance(cell, str))
        if len(sheet.header) > MOST_COLUMNS or max(map(len, texts), default=0) > LONGEST_CELL:
            raise InputError(
                f"{sheet.name} does not fit Excel's {MOST_COLUMNS:,} columns of {LONGEST_CELL:,} characters"
            )
    book = openpyxl.Workbook(write_only=True)
    for sheet in sheets:
        page = book.create_sheet(sheet.name)
        page.freeze_panes = "A2"
        for at, column in enumerate(zip(sheet.header, *sheet.rows[:200], strict=True)):
            width = max(len(str(cell)) for cell in column if cell is not None)
            page.column_dimensions[column_letters(at)].width = min(60, max(10, width + 2))
        page.append([_cell(page, name, Font(bold=True)) for name in sheet.header])
        for row in sheet.rows:
            page.append([_cell(page, each) if isinstance(each, str) else each for each in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _cell(page: Any, text: str, font: Any = None) -> Any:
    """Text that is never a formula, and that Excel leaves alone when it is edited."""
    cell = WriteOnlyCell(page, printable(text))
    cell.data_type, cell.number_format = "s", "@"
    if font:
        cell.font = font
    return cell
