"""The usual kinds of sheet: a record to a row, links that may be a matrix, and groups of ids."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from linewright.formats.grid import Grid
from linewright.formats.sheet import Sheet
from linewright.tables.columns import Column, columns_of
from linewright.tables.ids import NONE, read_id, read_ids
from linewright.tables.layout import Data, Draft, Listing
from linewright.tables.table import Row, Table, find_header
from linewright.tables.values import write_value

ID = Column("id", "id")


class Records(Listing):
    """`refers_to` is the list whose ids its cells name."""

    def __init__(
        self,
        field: str,
        model: type[BaseModel],
        synonyms: Mapping[str, str] | None = None,
        refers_to: str | None = None,
        titles: Collection[str] = (),
    ):
        self.field, self.refers_to, self.titles = field, refers_to, titles
        self.columns = list(columns_of(model, synonyms))

    def read(self, grid: Grid, draft: Draft) -> None:
        table = self.table(grid, draft)
        self.claim_more(table, draft)
        table.drop_totals(table.index[self.columns[0].field])
        known = self._own_ids(table) if self.refers_to == self.field else draft.ids(self.refers_to)
        table.ignore_the_rest()
        for row in table.rows:
            records = draft.data.setdefault(self.field, [])
            draft.places[self.field, len(records)] = grid.place(row[0])
            records.append(table.record(row, known) | self.read_more(table, row))
        for field, at in table.index.items():
            name = str(table.header[at]) if field not in table.columns else field
            draft.columns.setdefault((self.field, name), table.column_name(at))

    def table(self, grid: Grid, draft: Draft) -> Table:
        return Table(grid, self.columns, draft.notes)

    def claim_more(self, table: Table, draft: Draft) -> None:
        """Take columns that are not fields."""

    def read_more(self, table: Table, row: Row) -> Data:
        return {}

    def write_more(self, record: Data, data: Data) -> Data:
        return {}

    def _own_ids(self, table: Table) -> set[str]:
        """Also makes sure that the links between the rows are where they seem to be."""
        links = next(column.field for column in self.columns if column.kind == "ids")
        ids = {str(table.read(row, table.index["id"], ID)) for row in table.rows}
        if links not in table.index:
            _refuse_unnamed_links(table, links, ids)
        elif not _names(table, table.index[links], ids, rows=100):
            # The links may name another column, as with a running number beside `Task`.
            for at, theirs in _other_ids(table).items():
                if _names(table, table.index[links], theirs):
                    _take_as_ids(table, at)
                    return theirs
        return ids

    def write(self, data: Data) -> Sheet:
        known = {each["id"] for each in data.get(self.refers_to or "") or []}

        def cell(record: Data, column: Column) -> Any:
            if column.field not in record:
                return None
            return write_value(record[column.field], column, () if column.field == "id" else known)

        rows = [
            {each.field: cell(record, each) for each in self.columns}
            | self.write_more(record, data)
            for record in data.get(self.field) or []
        ]
        if not rows:
            return Sheet(self.field, [column.field for column in self.columns], [])
        return Sheet.of(self.field, rows)


def _refuse_unnamed_links(table: Table, links: str, ids: set[str]) -> None:
    for at in table.unclaimed():
        if _names(table, at, ids) and any(cells[at] in (None, *NONE) for _, cells in table.rows):
            remedy = f"if they are the {links}, name it so, else remove it"
            raise table.error(table.header_row, at, f"this looks like ids of other rows; {remedy}")


def _take_as_ids(table: Table, at: int) -> None:
    """The column that held the ids takes over this one's field, or else gives the names."""
    former = table.index["id"]
    if fields := [field for field, own in table.index.items() if own == at]:
        table.index |= dict.fromkeys(fields, former)
    else:
        table.index.setdefault("name", former)
    table.index["id"] = at


def _other_ids(table: Table) -> dict[int, set[str]]:
    column = table.columns["id"]
    names = [table.index["name"]] if "name" in table.index else []
    found = {}
    for at in table.candidates(column) + names:
        with suppress(ValueError):
            if all(cells[at] is not None for _, cells in table.rows):
                found[at] = {read_id(cells[at]) for _, cells in table.rows}
    return found


def _names(table: Table, at: int, ids: set[str], rows: int | None = None) -> bool:
    """Whether a column's cells are all lists of these ids."""
    named = False
    for _, cells in table.rows[:rows]:
        try:
            listed = [] if cells[at] is None else read_ids(cells[at], ids)
        except ValueError:
            return False
        if not ids.issuperset(listed):
            return False
        named = named or bool(listed)
    return named


class Links(Records):
    """From, to and a figure: as rows, or as a matrix with `from` down the side."""

    def __init__(
        self,
        field: str,
        model: type[BaseModel],
        refers_to: str,
        synonyms: str = "",
        titles: Collection[str] = (),
    ):
        figure = list(columns_of(model))[2].field
        names = {
            "from": "source, before, origin",
            "to": "target, after, destination",
            figure: synonyms,
        }
        super().__init__(field, model, names, refers_to, titles)

    def read(self, grid: Grid, draft: Draft) -> None:
        if find_header(grid, self.columns[:2]) is not None:
            super().read(grid, draft)
            return
        figure, links = self.columns[2], list[Data]()
        _, _, cells = matrix_cells(grid, draft, figure, draft.ids(self.refers_to))
        for source, target, value, place in cells:
            draft.places[self.field, len(links)] = place
            links.append({"from": source, "to": target, figure.field: value})
        draft.data[self.field] = links


def matrix_cells(
    grid: Grid, draft: Draft, figure: Column, known: Collection[str] = ()
) -> tuple[list[str], list[str], list[tuple[str, str, Any, str]]]:
    """The labels down the side and along the top, and each filled cell with its place."""
    table = Table(grid, [], draft.notes, _matrix_header(grid))
    side = min(
        (at for _, cells in table.rows for at, cell in enumerate(cells) if cell is not None),
        default=0,
    )
    across = [at for at in range(side + 1, len(table.header)) if table.header[at] is not None]
    if across and str(table.header[across[-1]]).casefold() in ("total", "sum"):
        table.note(f"{table.column_name(across.pop())} is skipped as totals")
        table.index["totals"] = max(at for at, name in enumerate(table.header) if name is not None)
    table.claim_numbers(across)
    table.index["labels"] = side
    table.drop_totals(side)
    for at in table.unclaimed():
        for number, cells in table.rows:
            if cells[at] is not None:
                raise table.error(number, at, "this column has no label")
    top = [str(table.read((table.header_row, table.header), at, ID, known)) for at in across]
    down = [str(table.read(row, side, ID, known)) for row in table.rows]

    def filled() -> Iterator[tuple[str, str, Any, str]]:
        for source, row in zip(down, table.rows, strict=True):
            for target, at in zip(top, across, strict=True):
                if row[1][at] is not None and row[1][at] not in NONE:
                    yield source, target, table.read(row, at, figure), grid.place(row[0], at)

    return down, top, list(filled())


def _matrix_header(grid: Grid) -> int:
    """The first row that reaches as far right as any, however sparse the cells below are."""
    ends = [
        max(at for at, cell in enumerate(cells) if cell is not None) for _, cells in grid.rows[:50]
    ]
    return ends.index(max(ends)) if ends else 0


class Groups(Listing):
    """Lists of ids: a group in one cell, or a pair in two."""

    def __init__(self, field: str, refers_to: str, *headers: str):
        self.field, self._refers_to = field, refers_to
        self._columns: Sequence[Column] = [Column(name, "id", required=True) for name in headers]
        if len(headers) == 1:
            self._columns = [replace(self._columns[0], kind="ids")]

    def read(self, grid: Grid, draft: Draft) -> None:
        table, known = Table(grid, self._columns, draft.notes), draft.ids(self._refers_to)
        table.ignore_the_rest()
        for row in table.rows:
            groups = draft.data.setdefault(self.field, [])
            values = list(table.record(row, known).values())
            draft.places[self.field, len(groups)] = grid.place(row[0])
            groups.append(values if len(values) > 1 else values[0])

    def write(self, data: Data) -> Sheet:
        known, columns = {each["id"] for each in data[self._refers_to]}, self._columns
        rows = [
            [
                write_value(each, c, known)
                for each, c in zip(group if columns[1:] else [group], columns, strict=True)
            ]
            for group in data.get(self.field, [])
        ]
        return Sheet(self.field, [column.field for column in columns], rows)
