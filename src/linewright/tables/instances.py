"""An instance from a workbook or a single table, and an instance as a workbook."""

from collections.abc import Iterator
from typing import Any

from linewright import problems
from linewright.core.errors import InputError, listing, quote, suggest
from linewright.core.fields import Instance
from linewright.formats.content import Content
from linewright.formats.grid import Grid
from linewright.formats.sheet import Sheet
from linewright.tables.columns import Column, columns_of, simplified
from linewright.tables.layout import Draft, Listing, Tables
from linewright.tables.table import Row, Table, find_header
from linewright.tables.values import write_value

SETTINGS = ("settings", "setting", "parameters", "options")
SETTING_COLUMNS = [
    Column("field", "text", True, ("setting", "parameter", "name", "key")),
    Column("value", "text", True),
]
SYNONYMS = {"cycle_time": "takt, takt time, cycle"}


def read_instance_tables(content: Content, kind: str | None, overrides: dict[str, Any]) -> Draft:
    draft = Draft({}, notes=content.notes, overrides=overrides)
    grids = [grid for grid in content.grids() if grid.rows]
    if not grids:
        raise InputError("the file is empty")
    settings = next((grid for grid in grids if simplified(grid.sheet) in SETTINGS), None)
    grids = [grid for grid in grids if grid is not settings]
    stated = _Settings(settings, draft) if settings else None
    kind = (stated and stated.problem) or kind or _recognise(grids, content.is_table)
    problem = problems.find(kind)
    draft.data["problem"], tables = kind, problem.tables()
    if stated:
        stated.read(problem.instance)
    for each, grid in _matched(tables, grids, draft):
        each.read(grid, draft)
    return draft


def _recognise(grids: list[Grid], surely_a_table: bool) -> str:
    for kind in problems.KINDS:
        if any(map(problems.find(kind).tables().main.recognises, grids)):
            return kind
    if surely_a_table:
        raise InputError(
            f"its headers do not tell the problem; give --problem: {listing(problems.KINDS)}"
        )
    raise InputError("the format is not recognised: expected JSON, .alb, .IN2, .xlsx, CSV or TSV")


def _matched(tables: Tables, grids: list[Grid], draft: Draft) -> Iterator[tuple[Listing, Grid]]:
    """Each list with its sheet. The main table may be on a sheet of any name."""
    found: dict[Listing, Grid] = {}
    for grid in grids:
        name = simplified(grid.sheet or "").removesuffix("s")
        for each in tables.listings:
            if name in (simplified(own).removesuffix("s") for own in (each.field, *each.titles)):
                if each in found:
                    cause = f"both this and sheet {found[each].sheet} hold {each.field}"
                    raise InputError(cause, place=grid.place())
                found[each] = grid
    others = [grid for grid in grids if not any(grid is own for own in found.values())]
    if tables.main not in found:
        likely = others if len(others) == 1 else list(filter(tables.main.recognises, others))
        if len(likely) != 1:
            among = f"; it may be {listing(grid.sheet for grid in likely)}" if likely else ""
            raise InputError(f"name one sheet {quote(tables.main.field)}{among}")
        found[tables.main] = likely[0]
    names = [each.field for each in tables.listings if each not in found]
    for grid in others:
        if grid is not found[tables.main]:
            hint = suggest(simplified(grid.sheet), names)
            draft.notes.append(f"{grid.place()} is not used{hint}")
    return ((each, found[each]) for each in tables.listings if each in found)


class _Settings:
    """A field's name on each row, and its value to the right."""

    def __init__(self, grid: Grid, draft: Draft):
        if find_header(grid, SETTING_COLUMNS) is None:
            margin = min(
                at for _, cells in grid.rows for at, cell in enumerate(cells) if cell is not None
            )
            grid = Grid([(0, [None] * margin + ["field", "value"]), *grid.rows], grid.sheet)
        self._table, self._draft = Table(grid, SETTING_COLUMNS, draft.notes), draft
        self._name, self._value = self._table.index["field"], self._table.index["value"]
        self._rows: list[Row] = [row for row in self._table.rows if row[1][self._value] is not None]
        named = (row for row in self._rows if simplified(row[1][self._name]) == "problem")
        self.problem = next((str(cells[self._value]).lower() for _, cells in named), None)

    def read(self, model: type[Instance]) -> None:
        table, draft = self._table, self._draft
        columns = _setting_columns(model)
        by_name = {name: column for column in columns.values() for name in column.names}
        for row in self._rows:
            label = table.read(row, self._name, SETTING_COLUMNS[0])
            as_typed = " ".join(label.replace("_", " ").lower().split())
            column = by_name.get(as_typed) or by_name.get(simplified(label))
            if column is None:
                hint = suggest(simplified(label), columns)
                raise table.error(row[0], self._name, f"unknown field {quote(label)}{hint}")
            if (column.field,) in draft.places:
                raise table.error(row[0], self._name, f"{column.field} is given twice")
            draft.places[column.field,] = table.grid.place(row[0], self._value)
            table.header[self._value] = label  # Its unit tells how to read mm:ss.
            if column.field != "problem":
                draft.data[column.field] = table.read(row, self._value, column)


def _setting_columns(model: type[Instance]) -> dict[str, Column]:
    """Lists have their own sheets, but may be given here as JSON."""
    columns = {column.field: column for column in columns_of(model, SYNONYMS)}
    return {name: columns.get(name) or Column(name, "mixed") for name in model.model_fields}


def instance_sheets(instance: Instance) -> list[Sheet]:
    """Every setting and every sheet is there, used or not, so that the workbook is a template."""
    tables: Tables = problems.find(instance.problem).tables()
    data = tables.prepare(instance)
    main_first = sorted(tables.listings, key=lambda each: each is not tables.main)
    sheets = [each.write(data) for each in main_first]
    listed = {each.field for each in tables.listings}
    plain = {column.field for column in columns_of(type(instance))}
    rows = []
    for name, column in _setting_columns(type(instance)).items():
        if name in data and not (name in listed and data[name]):
            rows.append([name, write_value(data[name], column), column.hint or None])
        elif name in plain and name != "format":
            rows.append([name, None, column.hint or None])
    return [Sheet("settings", ["field", "value", "about"], rows), *sheets]
