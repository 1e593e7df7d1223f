"""Columns of a task table that bind the plan, and that no field of the line holds."""

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise, product
from typing import Any

from linewright.problems.lines.common.sheets.sides import SIDE_COLUMN
from linewright.problems.lines.common.sheets.times import time_uses
from linewright.tables.assigning import binding_columns, refuse_unread
from linewright.tables.blocks import Block
from linewright.tables.columns import Binding, Column
from linewright.tables.context import Context
from linewright.tables.forms import start
from linewright.tables.headers import MAX_TITLE_ROWS
from linewright.tables.ids import is_blank
from linewright.tables.matrices import is_mark, mark_of
from linewright.tables.names import Names
from linewright.tables.numbers import Numerals, is_number
from linewright.tables.table import Table
from linewright.tables.ties import Refusal
from linewright.tables.vocabulary import (
    ALLOWANCE,
    ANYWHERE,
    CREW,
    FREQUENCY,
    MODELS,
    MOUNTING,
    NORMAL_TIME,
    OBSERVED,
    RATING,
    RAW_TIME,
    STANDARD_TIME,
    TAKE_RATE,
)

_WHOLE = re.compile(r"\d+([.,]0+)?")


def _other_than(*neutral: float) -> Callable[[list[Any]], bool]:
    def is_neutral(cell: Any) -> bool:
        with suppress(ValueError):
            return is_blank(cell) or Numerals(point_is_usual=True).read(str(cell)) in neutral
        return False

    def applies(cells: list[Any]) -> bool:
        figures = [cell for cell in set(cells) if any(map(str.isdigit, str(cell)))]
        return not all(map(is_neutral, figures))

    return applies


def _has_crews(cells: list[Any]) -> bool:
    """Fractions of an operator, as a sewing line's sheet works them out, bind nothing."""
    are_whole = all(_WHOLE.fullmatch(str(cell)) for cell in cells if is_number(cell))
    return are_whole and _other_than(0, 1)(cells)


def _vary(cells: list[Any]) -> bool:
    return len({cell for cell in cells if not is_blank(cell)}) > 1


def _are_categories(cells: list[Any]) -> bool:
    """Under `Position`, distinct cells or numbers only count the rows."""
    return _vary(cells) and len(set(cells)) < len(cells) and not any(map(is_number, cells))


def _restrict_models(cells: list[Any]) -> bool:
    named = {cell for cell in cells if not (is_blank(cell) or ANYWHERE.has_exactly(cell))}
    return _vary(cells) and not all(map(is_number, named))


def _are_ticks(cells: list[Any]) -> bool:
    return all(map(is_mark, cells)) and any(map(mark_of, cells))


def _column(field: str, names: Names, meaning: str, applies: Callable[[list[Any]], bool]) -> Column:
    return Column(field, "text", synonyms=names, binding=Binding(meaning, applies))


IN_A_STANDARD_TIME = (
    _column("rating", RATING, "ratings, which change the times", _other_than(1, 100)),
    _column("allowance", ALLOWANCE, "allowances, which change the times", _other_than(0)),
)
FACTORS = (
    *IN_A_STANDARD_TIME,
    _column("frequency", FREQUENCY, "frequencies, which change the times", _other_than(1)),
    _column("take_rate", TAKE_RATE, "take rates, which change the loads", _other_than(1, 100)),
)
TO_STANDARD = "work out the time for each piece in a column `Standard time`"
POSITIONS = "mounting positions, which decide who can do a task"
TEAM_COLUMN = _column("operators", CREW, "the operators that a task needs", _has_crews)
POSITION_COLUMNS = (
    _column("mounting_position", MOUNTING, POSITIONS, _vary),
    _column("position", Names(), POSITIONS, _are_categories),
)
CREW_COLUMNS = TEAM_COLUMN, *POSITION_COLUMNS
UNREAD = (
    *FACTORS,
    *CREW_COLUMNS,
    _column("applies_to", MODELS, "the models that a task is for", _restrict_models),
    _column("side_mark", Names("lh, rh, left, right"), "ticks in place of L and R", _are_ticks),
    SIDE_COLUMN,
)


def has_crews(block: Block, context: Context) -> bool:
    """Whether the table is for a multi-manned line. A column given to another field is no sign."""
    table, flagged = start("tasks", (), block, context), context.hints.columns
    taken = {at for names in flagged.values() for name in names for at in table.find(name)}
    return bool(binding_columns(table, CREW_COLUMNS).keys() - taken)


def refuse_binding_columns(table: Table) -> Table:
    named_options = "applies_to" if table.has("take_rate") else None
    found = binding_columns(table, (each for each in UNREAD if each.field != named_options))
    found = {at: column for at, column in found.items() if not is_in_the_time(table, at, column)}
    remedies = (_remedy(table, at, column) for at, column in found.items())
    return refuse_unread(table, found, "; or ".join(dict.fromkeys(filter(None, remedies))))


def refuse_factors_in(block: Block, main: Table) -> None:
    """One rating or allowance for all tasks may stand in a box, beside times that were observed."""
    if not any(main.header[use.at] in RAW_TIME for use in time_uses(main)):
        return
    pairs = (pair for _, cells in block.rows[:MAX_TITLE_ROWS] for pair in pairwise(cells))
    for (label, figure), column in product(pairs, IN_A_STANDARD_TIME):
        is_named = label in column.names and is_number(figure)
        is_named &= column.field not in main.context.given and not main.has(column.field)
        if is_named and column.binding and column.binding.applies([figure]):
            doubt = f"the {label} of {figure} would change the observed times"
            use = f"to add it, give --set allowance={figure}" + "%" * str(figure).isdecimal()
            use = use if column.field == "allowance" else "give it a column beside the tasks"
            remedy = f"{use}; or to plan without it, give {block.flag_to_ignore}"
            raise Refusal(doubt, remedy, block.place)


def is_in_the_time(table: Table, at: int, column: Column) -> bool:
    """A time study runs from the observed time, through its factors, to the time that counts."""
    if column not in FACTORS or (time := table.at("time")) is None:
        return False
    if column in IN_A_STANDARD_TIME and table.header[time] in STANDARD_TIME:
        return True
    if column.field == "rating" and table.header[time] in NORMAL_TIME:
        return True
    earlier = (table.header[each] for each in table.free if each < time and each != at)
    return at < time and any(each in OBSERVED for each in earlier)


def _remedy(table: Table, at: int, column: Column) -> str:
    if column in FACTORS:
        return TO_STANDARD
    if column is SIDE_COLUMN and not table.has("side"):
        return "give --problem two-sided"
    if column.field == "applies_to":
        return "give the share of pieces that have each option in a column `Take rate`"
    if column in POSITION_COLUMNS:
        return f"keep each at stations of its own with {table.flag('station_type', at)}"
    return "give --problem multi-manned" * (
        column is TEAM_COLUMN and "operators" not in table.columns
    )
