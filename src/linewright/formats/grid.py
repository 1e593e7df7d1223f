"""The cells of a sheet or a CSV file, before anything is made of them."""

from dataclasses import dataclass
from typing import Any

from linewright.core.errors import InputError

MOST_ROWS = 1_000_000
MOST_CELLS = 20_000_000


@dataclass(frozen=True)
class Unusable:
    """A cell whose value cannot be trusted. That is an error only if the cell is needed."""

    cause: str


@dataclass(frozen=True)
class Clock:
    """A duration that a workbook shows with its seconds."""

    seconds: float


@dataclass
class Grid:
    rows: list[tuple[int, list[Any]]]
    """Those that are not empty, with their numbers. An empty cell is None."""
    sheet: str | None = None
    delimiter: str | None = None

    def place(self, row: int | None = None, column: int | None = None) -> str:
        parts = [
            None if self.sheet is None else f"sheet {self.sheet}",
            None if row is None else f"row {row}",
            None if column is None else f"column {column_letters(column)}",
        ]
        return ", ".join(filter(None, parts))


def column_letters(column: int) -> str:
    """A for 0."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def require_within_limits(rows: int, cells: int, place: str = "") -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS:
        limits = f"{MOST_ROWS:,} rows and {MOST_CELLS:,} cells"
        raise InputError(f"a table may have at most {limits}", place=place)
