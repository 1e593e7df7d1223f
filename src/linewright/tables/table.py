"""A block as one list would read it: each column's field, and the rows of data."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum, StrEnum
from functools import cached_property
from typing import Any, NamedTuple, Self

from linewright.core.errors import InputError, in_words, listing, placed
from linewright.formats.grid import Area, Grid, Row, Unusable, column_letters, filled
from linewright.tables.blocks import Block
from linewright.tables.columns import Column
from linewright.tables.context import Context, Data
from linewright.tables.hints import Range, flag, same_name
from linewright.tables.ids import NO_IDS, Known, is_dash
from linewright.tables.names import key
from linewright.tables.numbers import Numerals, header_unit, is_number, split_unit
from linewright.tables.ties import Candidate, Refusal, only
from linewright.tables.values import read_value
from linewright.tables.vocabulary import PREFERRED

LONGEST_SHOWN = 60
LETTERS = re.compile(r"[A-Za-z]{1,2}")


class Reason(IntEnum):
    """Why a column has its field, the surest first."""

    FLAG = 0
    USUAL_NAME = 1
    MARK = 2
    PLACE = 3
    OTHER_NAME = 4
    KEYWORD = 5
    CONTENT = 6

    @property
    def is_guess(self) -> bool:
        return self >= Reason.OTHER_NAME


class Use(NamedTuple):
    """What one column is read as."""

    at: int
    column: Column
    reason: Reason
    key: tuple[str, ...] = ()
    """The user's own names in its header, such as a model's or a criterion's."""
    filler: str = ""
    """Text at the end of a cell that is no part of its value: a unit, or a word for "none"."""
    is_only_kept: bool = False
    """Whether it is passed on as text, and still counts as left out of the plan."""

    @property
    def field(self) -> str:
        return self.column.field


class RowKind(StrEnum):
    """What a row under the header is, in the words of a note."""

    DATA = "data"
    CONTINUED = "more of the row above"
    TOTAL = "skipped as a row of totals"
    FILLER = "skipped as holding no data"
    FOOTER = "skipped as a footer"
    IGNORED = "left out with --ignore"


@dataclass(frozen=True, eq=False)
class Table:
    """Each step of a form makes a new one from the last."""

    name: str
    """That of its list."""
    block: Block
    context: Context
    columns: Mapping[str, Column]
    """The fields that it may have."""
    rows: Sequence[Row]
    """Those that are likely to be data, until they have been sorted."""
    uses: tuple[Use, ...] = ()
    ids: Sequence[str] = ()
    """Of each row, once they have been sorted."""
    continued: Mapping[int, list[Row]] = field(default_factory=dict)
    """By the place of a row of data, the rows that go on with its lists."""
    skipped: tuple[tuple[Row, RowKind], ...] = ()
    lenders: tuple["Table", ...] = ()
    """Rows or other blocks that complete it, as weights do."""
    notes: tuple[str, ...] = ()
    guesses: tuple[str, ...] = ()
    """Those that decide the answer, such as "taking more as better for Price"."""
    refusal: InputError | None = None

    @property
    def grid(self) -> Grid:
        return self.block.grid

    @property
    def header(self) -> list[Any]:
        return self.block.header

    @property
    def area(self) -> Area:
        """From its header down, or the one row that it lends."""
        block, is_lent = self.block, not (self.columns or self.ids) and len(self.rows) == 1
        if block.areas[1:] and not is_lent:
            return block.area
        rows = self.rows if is_lent else block.rows[block.head.start :]
        columns = range(block.columns[0], block.columns[-1] + 1)
        return self.grid.area(range(rows[0][0], rows[-1][0] + 1), columns)

    # ---- Its columns

    def using(self, *uses: Use) -> Self:
        return replace(self, uses=self.uses + uses)

    def giving(self, field: str, columns: Iterable[int], reason: Reason) -> Self:
        return self.using(*(Use(at, self.columns[field], reason) for at in columns))

    def without(self, *fields: str) -> Self:
        return replace(self, uses=tuple(use for use in self.uses if use.field not in fields))

    def lent(self, *lenders: "Table") -> Self:
        """With more lenders. Rows of its own that they read are no data."""
        taken = {id(row) for each in lenders for row in each.rows}
        rows = [row for row in self.rows if id(row) not in taken] if lenders else self.rows
        return replace(self, rows=rows, lenders=(*self.lenders, *lenders))

    def uses_of(self, *fields: str) -> list[Use]:
        return [use for use in self.uses if use.field in fields]

    def all_at(self, *fields: str) -> list[int]:
        """A list may stand in several columns, and so may an id."""
        return [use.at for use in self.uses_of(*fields)]

    def at(self, field: str) -> int | None:
        return next(iter(self.all_at(field)), None)

    def has(self, *fields: str) -> bool:
        return bool(self.uses_of(*fields))

    @cached_property
    def has_keys(self) -> bool:
        """Whether some columns are headed by the user's own names, as those of a matrix are."""
        return any(use.key for use in self.uses)

    def is_flagged(self, field: str) -> bool:
        return f"{self.name}.{field}" in self.context.hints.columns

    @cached_property
    def ignored(self) -> set[int]:
        return {at for name in self.context.hints.ignore for at in self.find(name, strictly=True)}

    @cached_property
    def free(self) -> list[int]:
        """The columns that are neither used nor ignored."""
        taken = self.ignored.union(use.at for use in self.uses)
        return [at for at in self.block.columns if at not in taken]

    def has_data(self, at: int) -> bool:
        return any(cells[at] is not None for _, cells in self.rows)

    def find(self, name: str, strictly: bool = False) -> list[int]:
        """The columns under a header as the user typed it, or else the one with this letter."""
        headers = [(at, self.header[at]) for at in filled(self.header)]
        found = [at for at, each in headers if str(each) == name]
        found = found or [at for at, each in headers if same_name(each, name)]
        found = found or [at for at, each in headers if key(each) == key(name) != ""]
        letters = name.removeprefix("column ").upper()
        if not found and LETTERS.fullmatch(letters) and not (strictly and name.islower()):
            found = [at for at in self.block.columns if column_letters(at) == letters]
        return found

    # ---- Its cells

    def cell(self, row: Row, use: Use) -> Any:
        cell = row[1][use.at]
        if use.filler and isinstance(cell, str):
            return cell.removesuffix(use.filler).strip() or None
        return cell

    def read(self, row: Row, use: Use, known: Known = NO_IDS) -> Any:
        if (cell := self.cell(row, use)) is None:
            raise self.error(row[0], use.at, "the cell is empty")
        usual = self.context.time_unit if use.column.kind == "time" else None
        unit = (use.column.kind == "time" and self.unit(use.at)) or usual or 1
        try:
            value = read_value(cell, use.column, self.numerals, known, unit)
        except ValueError as error:
            raise self.error(row[0], use.at, str(error)) from None
        is_other = usual and usual != unit and isinstance(value, int | float)
        return self.numerals.tidy(value * unit / usual) if is_other else value

    def value(self, row: Row, at: int, column: Column, known: Known = NO_IDS) -> Any:
        """Of any cell, read as this kind of column."""
        return self.read(row, Use(at, column, Reason.PLACE), known)

    def record(self, row: Row, known: Known = NO_IDS) -> Data:
        """The row's fields. An optional one that is empty, or only a dash, is left out."""
        record: Data = {}
        for use in self._plain_uses:
            cell, column = self.cell(row, use), use.column
            is_empty = cell is None or (column.kind not in ("ids", "text") and is_dash(cell))
            if column.required or not is_empty:
                name = column.field
                value = self.read(row, use, NO_IDS if name == "id" else known)
                record[name] = _joined(record[name], value) if name in record else value
        return record

    @cached_property
    def _plain_uses(self) -> list[Use]:
        return [use for name in self.columns for use in self.uses_of(name) if not use.key]

    @cached_property
    def numerals(self) -> Numerals:
        def texts() -> Iterator[str]:
            numeric = [use for use in self.uses if use.column.is_numeric]
            cells = (self.cell(row, use) for row in self.rows for use in numeric)
            return (cell for cell in cells if isinstance(cell, str))

        return Numerals(texts, self.grid.delimiter != ";", self.context.is_verbatim)

    def unit(self, at: int) -> float | None:
        """The seconds in a column's unit: its header's, else the one that its cells name.

        A model `S` or a worker `Sam` is no unit.
        """
        if at not in self._units:
            names = " ".join(name for use in self.uses if use.at == at for name in use.key)
            heads = (self.header[at], *(cells[at] for _, cells in self.block.head_rows))
            units = (header_unit(head, besides=names) for head in heads)
            self._units[at] = next(filter(None, units), 0) or self._own_unit(at)
        return self._units[at]

    @cached_property
    def _units(self) -> dict[int, float | None]:
        return {}

    def _own_unit(self, at: int) -> float | None:
        cells = filter(is_number, {cells[at] for _, cells in self.rows})
        units = {split_unit(each)[1] if isinstance(each, str) else None for each in cells}
        if None in units and len(units) > 2:
            cause = "its times are in several units, and some name none; name one in the header"
            raise self.error(self.block.header_row, at, cause)
        return min(filter(None, units), default=None)

    # ---- Telling the user

    def noting(self, message: str, row: int | None = None) -> Self:
        return replace(self, notes=(*self.notes, placed(self.grid.place(row), message)))

    def guessing(self, guess: str) -> Self:
        return replace(self, guesses=(*self.guesses, guess))

    def header_text(self, at: int) -> str:
        """On one line, and empty where there is none."""
        header = self.header[at]
        is_shown = header is not None and not isinstance(header, Unusable)
        return " ".join(str(header).split())[:LONGEST_SHOWN] if is_shown else ""

    def column_name(self, at: int) -> str:
        header = self.header_text(at)
        return self.grid.column_name(at) + (header and f" ({header})")

    def place(self, row: int | None, at: int) -> str:
        return ", ".join(filter(None, [self.grid.place(row), self.column_name(at)]))

    def error(self, row: int | None, at: int, cause: str) -> InputError:
        return InputError(cause, place=self.place(row, at))

    def refuse(self, doubt: str, remedy: str) -> Refusal:
        return Refusal(doubt, remedy, *self.seen)

    def only_column(self, field: str, columns: Sequence[int]) -> int:
        """The one column that may hold a field. The likeliest of several comes first."""
        candidates = [Candidate(at, self.column_name(at), self.flag(field, at)) for at in columns]
        doubt = f"{in_words([each.name for each in candidates])} each may be `{field}`"
        if columns[1:] and (plural := self.columns[field].plural) and self._are_alike(columns):
            candidates.append(Candidate(-1, "", self.flag(plural, *sorted(columns))))
        return only(candidates, lambda _: doubt, *self.seen)

    def _are_alike(self, columns: Sequence[int]) -> bool:
        """Whether they have one unit, and none is the total or the standard of the others."""
        headers = [self.header[at] for at in columns]
        return len({*map(header_unit, headers)}) == 1 and not any(e in PREFERRED for e in headers)

    @property
    def seen(self) -> tuple[str, str]:
        """The header's place, and its names."""
        names = listing(map(self.header_text, filled(self.header)), 30)
        missing = "missing, as the table starts with a row of data"
        return self.grid.place(self.block.header_row), names or missing

    def handle(self, at: int) -> str:
        """What finds a column in a flag: its header if that is simple, or else its letter."""
        header, letters = str(self.header[at]), column_letters(at)
        is_simple = re.fullmatch(r"\w[\w .]{0,30}", header) and self.header[at] is not None
        names = [header, letters] if is_simple else [letters]
        return next((name for name in names if self.find(name) == [at]), f"column {letters}")

    def flag(self, field: str, *columns: int | None) -> str:
        """What reads these columns as a field."""
        name = field if self.name == self.context.main else f"{self.name}.{field}"
        handles = ("HEADER" if at is None else self.handle(at) for at in columns)
        return " ".join(flag("column", f"{name}={each}") for each in handles)

    def flag_to_ignore(self, *columns: int) -> str:
        return " ".join(flag("ignore", self._own_name(at)) for at in columns)

    def _own_name(self, at: int) -> str:
        """Its header, or else its cells: a letter would name that column of every table."""
        if self.header[at] is not None and self.find(self.header_text(at)) == [at]:
            return self.header_text(at)
        is_alone = self.grid.sheet is None and not self.context.others(self.block)
        return self.handle(at) if is_alone else str(self.cells_of(at))

    def cells_of(self, at: int) -> Range:
        """Of a column, with its header."""
        numbers = [number for number, _ in self.block.rows[self.block.head.start :]]
        rows = range(min(numbers), max(numbers) + 1)
        return Range(self.grid.sheet, self.grid.area(rows, range(at, at + 1)))

    @property
    def own_field(self) -> str:
        """What names its list in `--sheet` and `--range`: nothing, for the main one."""
        return "" if self.name == self.context.main else self.name


def _joined(earlier: Any, later: Any) -> Any:
    """The lists of several columns make one list, and their ids one id."""
    both_lists = isinstance(earlier, list) and isinstance(later, list)
    return earlier + later if both_lists else f"{earlier} {later}"
