"""A grid with its header found: which column is which, and which rows are data."""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import Any

from linewright.core.errors import InputError, listing, quote
from linewright.formats.grid import Grid, column_letters
from linewright.tables.columns import Column, simplified
from linewright.tables.ids import DASHES
from linewright.tables.numbers import Numerals
from linewright.tables.values import is_total, read_value

Row = tuple[int, list[Any]]
MOST_TITLE_ROWS = 50


def find_header(grid: Grid, columns: Sequence[Column]) -> int | None:
    """The first row that names every required column."""
    for at, (_, cells) in enumerate(islice(grid.rows, MOST_TITLE_ROWS)):
        names = {simplified(cell) for cell in cells if isinstance(cell, str)}
        if all(names.intersection(column.names) for column in columns if column.required):
            return at
    return None


def find_matrix_header(grid: Grid) -> int:
    """For a table whose headers are the user's own: the first row about as wide as those below."""
    widths = [sum(cell is not None for cell in cells) for _, cells in grid.rows[:MOST_TITLE_ROWS]]
    widest = max(widths, default=0)
    return next((at for at, width in enumerate(widths) if width >= widest - 1), 0)


class Table:
    def __init__(
        self, grid: Grid, columns: Sequence[Column], notes: list[str], header_at: int | None = None
    ):
        header_at = find_header(grid, columns) if header_at is None else header_at
        if header_at is None or not grid.rows:
            needed = listing(column.field for column in columns if column.required)
            raise InputError(f"no row names the columns {needed}", place=grid.place())
        self.grid, self.notes = grid, notes
        self.header_row, self.header = grid.rows[header_at]
        self.rows = self._padded(grid.rows[header_at + 1 :])
        self.columns = {column.field: column for column in columns}
        self.index: dict[str, int] = {}
        for column in columns:
            self._claim(column)
        self._numeric: list[int] = [
            at for field, at in self.index.items() if self.columns[field].kind in ("number", "time")
        ]
        self.numerals = Numerals(self._numeric_texts, point_is_usual=grid.delimiter != ";")

    def _padded(self, rows: list[Row]) -> list[Row]:
        """Text has as many cells in each row as in its header, unless a separator went unquoted."""
        width = len(self.header)
        if self.grid.delimiter is None:
            width = max([width, *(len(cells) for _, cells in rows)])
            self.header = self.header + [None] * (width - len(self.header))
        for number, cells in rows:
            if any(cell is not None for cell in cells[width:]):
                cause = (
                    "the row has more cells than the header; "
                    f"put quotes round a cell that holds {quote(self.grid.delimiter)}"
                )
                raise InputError(cause, place=self.grid.place(number, width))
        padded = [(number, cells + [None] * (width - len(cells))) for number, cells in rows]
        return [row for row in padded if row[1] != self.header]  # It may head each printed page.

    def candidates(self, column: Column) -> list[int]:
        """The unclaimed columns that have one of its names, the best name first."""
        named = [
            (simplified(self.header[at]), at)
            for at in self.unclaimed()
            if self.header[at] is not None
        ]
        return [at for name in dict.fromkeys(column.names) for own, at in named if own == name]

    def _claim(self, column: Column) -> None:
        first, *others = self.candidates(column) or [-1]
        alike = [
            at for at in others if simplified(self.header[at]) == simplified(self.header[first])
        ]
        if rivals := alike if column.kind in ("id", "text") else others:
            cause = f"both this and {self.column_name(first)} may be `{column.field}`; rename one"
            raise self.error(self.header_row, rivals[0], cause)
        if first >= 0:
            self.index[column.field] = first

    def unclaimed(self) -> list[int]:
        claimed = set(self.index.values())
        return [at for at in range(len(self.header)) if at not in claimed]

    def claim_numbers(self, columns: Sequence[int]) -> None:
        """Take columns whose headers are the user's own."""
        self.index |= {f"column {at}": at for at in columns}
        self._numeric += columns

    def _numeric_texts(self) -> Iterator[str]:
        return (
            cells[at]
            for _, cells in self.rows
            for at in self._numeric
            if isinstance(cells[at], str)
        )

    def column_name(self, at: int) -> str:
        name = self.header[at]
        return f"column {column_letters(at)}" + ("" if name is None else f" ({name})")

    def error(self, row: int, at: int, cause: str) -> InputError:
        return InputError(cause, place=f"{self.grid.place(row)}, {self.column_name(at)}")

    def note(self, message: str, row: int | None = None) -> None:
        self.notes.append(": ".join(filter(None, [self.grid.place(row), message])))

    def read(self, row: Row, at: int, column: Column, known: Collection[str] = ()) -> Any:
        if (cell := row[1][at]) is None:
            raise self.error(row[0], at, "the cell is empty")
        try:
            return read_value(cell, column, self.numerals, known, self.header[at])
        except ValueError as error:
            raise self.error(row[0], at, str(error)) from None

    def record(self, row: Row, known: Collection[str] = ()) -> dict[str, Any]:
        """The row's fields. An optional one that is empty, or only a dash, is left out."""
        record = {}
        for field, column in self.columns.items():
            if field not in self.index:
                continue
            cell = row[1][self.index[field]]
            empty = cell is None or (cell in DASHES and column.kind not in ("ids", "text"))
            if column.required or not empty:
                ids = () if field == "id" else known
                record[field] = self.read(row, self.index[field], column, ids)
        return record

    def drop_totals(self, key: int) -> None:
        """A total says so in its first cell and has no other id, or stands last and adds up."""
        kept: list[Row] = []
        for row in reversed(self.rows):
            number, cells = row
            first = next(cell for cell in cells if cell is not None)
            labelled = cells[key] in (None, first) and is_total(first)
            if labelled or (not kept and cells[key] is None and self._adds_up(row)):
                self.note("skipped as a row of totals", number)
            else:
                kept.append(row)
        self.rows = kept[::-1]

    def _adds_up(self, last: Row) -> bool:
        def number(row: Row, at: int) -> float:
            return float(self.read(row, at, Column("", "time"))) if row[1][at] is not None else 0

        filled = [at for at in self._numeric if last[1][at] is not None]
        try:
            sums = [sum(number(row, at) for row in self.rows if row[0] < last[0]) for at in filled]
            stated = [number(last, at) for at in filled]
            return bool(filled) and all(map(math.isclose, sums, stated))
        except (InputError, TypeError):
            return False

    def ignore_the_rest(self) -> None:
        """Say which columns are not used. A list that spills into a nameless one is an error."""
        used = [
            at for at in self.unclaimed() if any(cells[at] is not None for _, cells in self.rows)
        ]
        lists = [
            self.index[f]
            for f, column in self.columns.items()
            if column.kind == "ids" and f in self.index
        ]
        for at in used:
            if self.header[at] is None and at - 1 in lists:
                row = next(number for number, cells in self.rows if cells[at] is not None)
                remedy = "put the list in one cell, or give this column a header"
                raise self.error(row, at, f"this may go on from the list to its left; {remedy}")
        if used:
            self.note(f"not used: {listing(map(self.column_name, used))}")
