"""A block: cells that belong together, with the titles above them and their header."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from linewright.formats.grid import Area, Grid, Row, filled, require_within_limits
from linewright.tables.headers import MAX_TITLE_ROWS, find_head, joined_header
from linewright.tables.hints import flag
from linewright.tables.names import Names
from linewright.tables.shapes import SAMPLE_ROWS, is_figure, is_title, label_of

COMPUTED = 0.9
"""The share of formulas among its figures that makes a block the outcome of another."""


@dataclass(frozen=True, eq=False)
class Block:
    grid: Grid
    rows: list[Row]
    """All have one length, and are empty outside of the block. A cell keeps its column's place."""
    head: range
    """The places of the header's rows among them."""
    areas: tuple[Area, ...]
    """Where it stands in the file. A table that is continued elsewhere has several."""
    is_whole_sheet: bool = False
    caption: Sequence[Row] = ()
    """The titles of a block that has been turned, as they stand in the file."""
    given_for: str | None = None
    """The list for which the user has named its range."""

    @classmethod
    def of(cls, grid: Grid, rows: list[Row]) -> Self:
        used = used_columns(rows)
        require_within_limits(0, len(rows) * (width := used[-1] + 1), grid.place())
        rows = [
            row if len(row[1]) == width else (row[0], (row[1] + [None] * width)[:width])
            for row in rows
        ]
        area = grid.area(range(rows[0][0], rows[-1][0] + 1), range(used[0], width))
        return cls(grid, rows, find_head(grid, rows), (area,))

    # ---- Its parts

    @property
    def above(self) -> list[Row]:
        return self.rows[: self.head.start]

    @property
    def head_rows(self) -> list[Row]:
        return self.rows[self.head.start : self.head.stop]

    @cached_property
    def body(self) -> list[Row]:
        return self.rows[self.head.stop :]

    @property
    def header_row(self) -> int | None:
        return self.rows[self.head.start][0] if self.head else None

    @cached_property
    def header(self) -> list[Any]:
        if not self.head:
            return [None] * len(self.rows[0][1])
        return joined_header(self.grid, self.head_rows)

    @cached_property
    def columns(self) -> list[int]:
        """Those that hold anything, titles aside."""
        return used_columns(self.rows[self.head.start :])

    @cached_property
    def labels(self) -> frozenset[Any]:
        """What its rows of data start with."""
        return frozenset(label_of(cells) for _, cells in self.body if not is_title(cells))

    @property
    def size(self) -> int:
        return len(self.body) * len(self.columns)

    @cached_property
    def titles(self) -> list[Any]:
        """The cells above its header, the nearest first."""
        rows = reversed([*self.caption, *self.above])
        return [cells[at] for _, cells in rows for at in filled(cells)]

    def is_titled(self, names: Names) -> bool:
        """Whether its sheet, a title or its corner has one of these names."""
        corner = self.header[self.columns[0]]
        return any(each in names for each in (self.grid.sheet, corner, *self.titles))

    @cached_property
    def is_computed(self) -> bool:
        rows = self.body[:SAMPLE_ROWS] if self.grid.formulas else []
        places = [(n, at) for n, cells in rows for at in self.columns[1:] if is_figure(cells[at])]
        return sum(each in self.grid.formulas for each in places) > COMPUTED * len(places)

    # ---- Other ways to see the same cells

    def is_view_of(self, other: "Block") -> bool:
        return (self.grid.sheet, self.areas) == (other.grid.sheet, other.areas)

    def with_body_at(self, at: int, has_header: bool) -> Self:
        return replace(self, head=range(at - has_header, at))

    @cached_property
    def sample(self) -> Self:
        """Enough of it to tell what it holds."""
        rows = self.rows[: MAX_TITLE_ROWS + SAMPLE_ROWS]
        return replace(self, rows=rows) if len(rows) < len(self.rows) else self

    @cached_property
    def turned(self) -> Self:
        """With its rows as columns."""
        start = next((at for at, row in enumerate(self.rows) if not is_title(row[1])), 0)
        grid = self.grid.transposed(self.rows[start:])
        turned = self.of(grid, grid.rows)
        return replace(
            self, grid=grid, rows=turned.rows, head=turned.head, caption=self.rows[:start]
        )

    # ---- Naming it

    @cached_property
    def area(self) -> Area:
        """Round all its parts."""
        return Area(*map(_spanning, zip(*self.areas, strict=True)))

    @property
    def place(self) -> str:
        return self.grid.place() if self.is_whole_sheet else self.grid.cells_place(self.area)

    @property
    def address(self) -> str:
        """As `--range` and `--ignore` take it."""
        return ":".join(filter(None, [self.grid.sheet, str(self.area)]))

    def flag_to_use(self, field: str = "") -> str:
        """`field` is that of a list other than the main one."""
        if self.is_whole_sheet and self.grid.sheet:
            return self.flag_for_sheet(field)
        return flag("range", f"{field}=" * bool(field) + self.address)

    def flag_for_sheet(self, field: str = "") -> str:
        return flag("sheet", f"{field}=" * bool(field) + str(self.grid.sheet))

    @property
    def flag_to_ignore(self) -> str:
        return flag("ignore", (self.is_whole_sheet and self.grid.sheet) or self.address)


def _spanning(ranges: tuple[range, ...]) -> range:
    return range(min(each.start for each in ranges), max(each.stop for each in ranges))


def used_columns(rows: list[Row]) -> list[int]:
    """Once a column is known to be used, it is not looked at again."""
    width = max(len(cells) for _, cells in rows)
    unused = set(range(width))
    for _, cells in rows:
        if not unused:
            break
        unused.difference_update([at for at in unused if at < len(cells) and cells[at] is not None])
    return [at for at in range(width) if at not in unused]


def within(rows: list[Row], columns: range) -> list[Row]:
    """The rows that have a cell in these columns, without their other cells."""
    margin = [None] * columns.start
    own = ((number, cells[columns.start : columns.stop]) for number, cells in rows)
    return [(number, margin + cells) for number, cells in own if cells.count(None) < len(cells)]
