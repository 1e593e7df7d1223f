"""Where a task's time stands: in one column, in minutes and seconds, or in stopwatch readings."""

import math
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from statistics import fmean

from linewright.core.errors import InputError
from linewright.core.time_units import UNIT_OF
from linewright.formats.grid import Clock, Row
from linewright.problems.lines.common.sheets.task_links import likely_links
from linewright.tables.assigning import by_numbers
from linewright.tables.columns import Column
from linewright.tables.context import Context, Data
from linewright.tables.headers import MAX_TITLE_ROWS
from linewright.tables.ids import is_blank, is_none
from linewright.tables.numbers import clock_seconds, header_unit, title_unit
from linewright.tables.shapes import SAMPLE_ROWS, is_numeric, is_title, label_of
from linewright.tables.table import Reason, Table, Use
from linewright.tables.vocabulary import (
    FIGURES,
    MISSING,
    OBSERVATION,
    OBSERVED,
    RAW_TIME,
    SAM,
    STANDARD_TIME,
    TIME,
)

PART, READING = Column("part of the time", "time"), Column("reading", "time")


def time_uses(table: Table) -> list[Use]:
    return [use for use in table.uses if use.column.kind == "time" and use.field != "deviation"]


def find_minutes_and_seconds(table: Table) -> Table:
    """A stopwatch's reading may stand in two columns, `Min` and `Sec`."""
    free = (at for at in table.free if str(table.header[at]).rstrip(".").replace(" ", "").isalpha())
    units = {header_unit(table.header[at]): at for at in free}
    if table.has("time") or not {1, 60} <= units.keys() or units[60] + 1 != units[1]:
        return table
    rows = (row for row in table.rows if None not in (row[1][units[60]], row[1][units[1]]))
    uses = [Use(units[size], PART, Reason.OTHER_NAME, (f"× {size}",)) for size in (60, 1)]
    in_seconds = replace(table, context=Context(given={"time_unit": "s"}))
    times = [[in_seconds.read(row, use) for use in uses] for row in rows if _has_numbers(row, uses)]
    is_twice = times and all(abs(minutes - seconds) <= 0.6 for minutes, seconds in times)
    return table.giving("time", [units[1]], Reason.CONTENT) if is_twice else table.using(*uses)


def find_alternating_columns(table: Table) -> Table:
    """A sewing line's sheet has each time under `Machine SMV` or under `Manual SMV`."""
    named = [at for at in table.free if table.header[at] in TIME and is_numeric(table.rows, at)]
    counts = (sum(not is_none(cells[at]) for at in named) for _, cells in table.rows)
    if time_uses(table) or not named[1:] or any(count > 1 for count in counts):
        return table
    return table.using(*(Use(at, PART, Reason.KEYWORD, ("one of several",)) for at in named))


def _has_numbers(row: Row, uses: list[Use]) -> bool:
    return all(is_numeric([row], use.at) for use in uses)


def find_time(table: Table) -> Table:
    """The one column of numbers that is left, or else what was observed."""
    numeric = [at for at in table.free if is_numeric(table.rows, at)]
    readings = reading_columns(table)
    if not (time_uses(table) or table.has("times", "observations")):
        observed = [at for at in numeric if table.header[at] in OBSERVED and at not in readings]
        others = {*numeric} - {*observed, *readings, *likely_links(table)}
        is_raw = len(observed) == 1 and table.header[observed[0]] in RAW_TIME
        if is_raw and all(table.header[at] in FIGURES for at in others):
            table = table.giving("time", observed, Reason.KEYWORD)
        elif observed or not readings:
            table = by_numbers(table, "time", [*likely_links(table), *readings])
    return _with_readings(table, readings) if readings else table


def reading_columns(table: Table) -> list[int]:
    """A lone `Obs 1` is a time like any other."""
    named = [at for at in table.free if table.header[at] in OBSERVATION]
    return named if named[1:] and any(is_numeric(table.rows, at) for at in named) else []


def _with_readings(table: Table, columns: list[int]) -> Table:
    """Unless the sheet has times that are more than their means, such as standard times."""
    uses = (Use(at, READING, Reason.USUAL_NAME, (str(n),)) for n, at in enumerate(columns, 1))
    own = table.using(*uses)
    if (time := next(iter(time_uses(table)), None)) is not None:
        with suppress(InputError):
            rows = (row for row in own.rows if _has_numbers(row, [time]))
            pairs = ((own.read(row, time), _readings(own, row)) for row in rows)
            is_mean = all(math.isclose(t, fmean(each), rel_tol=0.01) for t, each in pairs if each)
            if is_mean and time.field == "time" and table.header[time.at] not in STANDARD_TIME:
                time = None
    span = " to ".join(map(table.column_name, (columns[0], columns[-1])))
    return table if time else own.noting(f"each time is the mean of the readings in {span}")


def _readings(table: Table, row: Row) -> list[float]:
    uses = (use for use in table.uses_of(READING.field) if row[1][use.at] not in MISSING)
    readings = {use.at: table.read(row, use) for use in uses if not is_blank(row[1][use.at])}
    for at, reading in readings.items():
        if not (isinstance(reading, int | float) and 0 <= reading < math.inf):
            raise table.error(row[0], at, f"{reading} is no reading; correct it, or leave a gap")
    return list(readings.values())


def with_optional_time(table: Table) -> Table:
    """For a table in which something else may stand in for it."""
    optional = replace(table.columns["time"], required=False)
    uses = (e._replace(column=optional) if e.field == "time" else e for e in table.uses)
    return replace(table, columns={**table.columns, "time": optional}, uses=tuple(uses))


def computed_time(table: Table, row: Row) -> Data:
    """The time of a row or its readings, if they stand in several columns."""
    if uses := table.uses_of(PART.field):
        given = [use for use in uses if not is_blank(row[1][use.at])] or uses[:1]
        return {"time": table.numerals.tidy(sum(table.read(row, use) for use in given))}
    readings = _readings(table, row)
    return {"observations": readings} if readings else {}


def find_unit(table: Table) -> Table:
    """That of the headers, a title or the cells. Of minutes and seconds, the smaller counts."""
    uses = table.uses_of("time", PART.field) or time_uses(table)
    titles = [cells for _, cells in table.block.rows if is_title(cells)][:MAX_TITLE_ROWS]
    units = chain(
        [table.context.time_unit, min(filter(None, (table.unit(e.at) for e in uses)), default=0)],
        (each.context.time_unit for each in table.lenders),
        (title_unit(label_of(cells)) for cells in titles),
        (1.0 for use in uses for _, cells in table.rows[:SAMPLE_ROWS] if _is_clock(cells[use.at])),
    )
    if (unit := next(filter(None, units), None)) is None:
        return table
    given = table.context.given | {"time_unit": UNIT_OF[unit]}
    return replace(table, context=replace(table.context, given=given))


def _is_clock(cell: object) -> bool:
    return isinstance(cell, Clock) or (isinstance(cell, str) and clock_seconds(cell) is not None)


def has_sams(table: Table) -> bool:
    """Whether its times go by the name that they have on a sewing line."""
    return any(table.header[at] in SAM for at in table.all_at("time"))
