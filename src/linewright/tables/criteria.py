"""Sheets with a column for each criterion, as the decision tools have them."""

import re
from typing import Any

from linewright.core.errors import InputError, quote
from linewright.formats.grid import Grid
from linewright.tables.columns import Column, simplified
from linewright.tables.layout import Data, Draft
from linewright.tables.listings import ID, Records
from linewright.tables.table import Row, Table, find_header, find_matrix_header
from linewright.tables.values import write_value

NUMBER = Column("value", "number")


def marked(header: str, marks: str) -> tuple[str, str | None]:
    """A header without its mark, and the mark's start: `cost (input)`, `input: cost`."""
    pattern = rf"\s*[(\[{{]({marks})[)\]}}]\s*|^({marks})\s*:\s*"
    if not (match := re.search(pattern, header, re.IGNORECASE)):
        return header, None
    bare = f"{header[: match.start()]} {header[match.end() :]}".strip()
    return bare, (match[1] or match[2]).lower()[:2]


def _roles(headers: dict[int, str]) -> dict[int, tuple[str, str]]:
    """Each name, with `i` for an input or `o` for an output: by marks, else by usual names."""
    marks = {at: marked(name, "i|in|input|o|out|output") for at, name in headers.items()}
    if any(mark for _, mark in marks.values()):
        return {at: (name, (mark or "")[:1]) for at, (name, mark) in marks.items()}
    return {at: (name, _usual_role(name)) for at, name in headers.items()}


def _usual_role(name: str) -> str:
    for letter, word in (("x", "input"), ("y", "output")):
        if re.fullmatch(rf"({letter}|{word})[ _]?\d*|{word}[ _].*", name, re.IGNORECASE):
            return word[0]
    return ""


class Valued(Records):
    """Rows of `values`. Which are inputs and outputs is a setting, or marked in the header."""

    _at: dict[str, int]

    def table(self, grid: Grid, draft: Draft) -> Table:
        """The ids are in the first column, unless a header says otherwise."""
        header_at = find_header(grid, self.columns)
        if header_at is not None and sum(cell is not None for cell in grid.rows[header_at][1]) > 1:
            return Table(grid, self.columns, draft.notes, header_at)
        table = Table(grid, self.columns, draft.notes, find_matrix_header(grid))
        filled = [
            at for at in table.unclaimed() if any(cells[at] is not None for _, cells in table.rows)
        ]
        for column in self.columns:
            if column.field not in table.index:
                if not filled:
                    raise InputError(f"there is no column `{column.field}`", place=grid.place())
                table.index[column.field] = filled.pop(0)
        return table

    def claim_more(self, table: Table, draft: Draft) -> None:
        header: Row = table.header_row, table.header
        named = {
            at: str(table.read(header, at, ID))
            for at in table.unclaimed()
            if table.header[at] is not None
        }
        self._at = {}
        for name in self.criteria(table, named, draft):
            exact = [at for at, own in named.items() if own == name]
            loose = [
                at
                for at, own in named.items()
                if simplified(marked(own, r"\w+")[0]) == simplified(name)
            ]
            if len(found := exact or loose) != 1:
                cause = f"{'several columns are' if found else 'no column is'} named {quote(name)}"
                raise InputError(cause, place=table.grid.place(table.header_row))
            self._at[name] = found[0]
            draft.columns[self.field, name] = table.column_name(found[0])
        table.claim_numbers(list(self._at.values()))

    def criteria(self, table: Table, headers: dict[int, str], draft: Draft) -> list[str]:
        """May rename `headers`, to take their marks off."""
        if not draft.given("inputs") + draft.given("outputs"):
            marks = _roles(headers)
            headers |= {at: name for at, (name, _) in marks.items()}
            for role in ("inputs", "outputs"):
                draft.data[role] = [name for name, mark in marks.values() if mark == role[0]]
        if not (names := draft.given("inputs") + draft.given("outputs")):
            raise InputError(
                "mark each criterion in its header, as `staff (input)` or `orders (output)`, "
                """or give --set 'inputs=["staff"]' and outputs likewise""",
                place=table.grid.place(table.header_row),
            )
        return [str(name) for name in names]

    def read_more(self, table: Table, row: Row) -> Data:
        return {"values": {name: table.read(row, at, NUMBER) for name, at in self._at.items()}}

    def write_more(self, record: Data, data: Data) -> Data:
        return {
            self._header(name): write_value(value, NUMBER)
            for name, value in record["values"].items()
        }

    def _header(self, name: str) -> Any:
        """A criterion that is named like the column of ids is told apart by the escape."""
        clash = any(simplified(name) in column.names for column in self.columns)
        return write_value(name, Column("", "number") if clash else ID)
