"""The machine-part matrix and its cells in spreadsheets."""

from collections.abc import Mapping
from typing import Any

from linewright.core.errors import InputError, quote
from linewright.formats.grid import Grid
from linewright.formats.sheet import Sheet
from linewright.problems.grouping.instance import Grouping, GroupingPlan
from linewright.tables.columns import Column, simplified
from linewright.tables.layout import Data, Draft, Listing, PlanTable, Tables
from linewright.tables.listings import ID, matrix_cells
from linewright.tables.plans import entries, numbered
from linewright.tables.table import Table
from linewright.tables.values import write_value

MARK = Column("mark", "mixed", words=("x",))
PARTS_DOWN = ("part", "parts", "part machine", "parts machines")
KINDS = ("machine", "part")


class Matrix(Listing):
    """Machines go down the side, unless the corner says `part`. A bare 0/1 table is numbered."""

    field = "machines"
    titles = ("matrix",)

    def read(self, grid: Grid, draft: Draft) -> None:
        if all(str(cell) in ("0", "1") for _, cells in grid.rows for cell in cells):
            header = ["machine", *range(1, max(len(cells) for _, cells in grid.rows) + 1)]
            rows = [(number, [at, *cells]) for at, (number, cells) in enumerate(grid.rows, 1)]
            grid = Grid([(0, header), *rows], grid.sheet)
        down, top, cells = matrix_cells(grid, draft, MARK)
        corners = (simplified(row[0]) for _, row in grid.rows[: len(grid.rows) - len(down)])
        flipped = any(corner in PARTS_DOWN for corner in corners)
        machines, parts = (top, down) if flipped else (down, top)
        visitors: dict[str, list[str]] = {machine: [] for machine in machines}
        for side, over, mark, place in cells:
            if mark not in (0, 1, "x"):
                raise InputError(f"expected 1, x, 0 or nothing, not {quote(mark)}", place=place)
            if mark:
                visitors[over if flipped else side].append(side if flipped else over)
        draft.data |= {
            "parts": parts,
            "machines": [{"id": id_, "parts": visitors[id_]} for id_ in machines],
        }
        draft.places["machines",] = draft.places["parts",] = grid.place() or "the table"

    def write(self, data: Data) -> Sheet:
        parts = data.pop("parts")
        rows = [
            [write_value(machine["id"], ID), *(int(part in visitors) for part in parts)]
            for machine in data["machines"]
            for visitors in [set(machine["parts"])]
        ]
        return Sheet(self.field, ["machine", *(write_value(part, ID) for part in parts)], rows)


def _in_matrix_order(shop: Grouping) -> Data:
    """A matrix names all parts, and has no order of its own for a machine's."""
    place = {id_: at for at, id_ in enumerate(shop.part_ids)}
    machines = [
        {"id": each.id, "parts": sorted(each.parts, key=place.__getitem__)}
        for each in shop.machines
    ]
    return shop.to_dict() | {"parts": shop.part_ids, "machines": machines}


def _plan_rows(shop: Grouping, plan: GroupingPlan, details: Mapping[str, Any]) -> list[Data]:
    return [
        {"cell": number, "kind": kind, "id": id_}
        for number, cell in enumerate(plan.cells, 1)
        for kind in KINDS
        for id_ in getattr(cell, f"{kind}s")
    ]


def _read_plan(shop: Grouping, table: Table) -> Data:
    cells = numbered(table, entries(table), "cell")
    return {
        "cells": [
            {f"{kind}s": [r["id"] for _, r in rows if r["kind"] == kind] for kind in KINDS}
            for rows in cells
        ]
    }


def tables() -> Tables:
    matrix = Matrix()
    columns = [
        Column("id", "id", True),
        Column("cell", "number", True),
        Column("kind", "word", True, words=KINDS),
    ]
    return Tables(matrix, [matrix], PlanTable(columns, _plan_rows, _read_plan), _in_matrix_order)
