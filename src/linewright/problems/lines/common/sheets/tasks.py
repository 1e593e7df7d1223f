"""The table of tasks that all kinds of line have."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from pydantic import BaseModel

from linewright.core.errors import InputError, listing
from linewright.core.time_units import UNIT_OF
from linewright.formats.document import Document
from linewright.formats.grid import Row
from linewright.problems.lines.common.sheets import (
    bindings,
    readings,
    study,
    task_blocks,
    task_links,
    times,
    variation,
)
from linewright.problems.lines.common.sheets.keyed import REMARKS, TIMES, USES_COLUMNS
from linewright.problems.lines.common.sheets.precedence import arcs_in
from linewright.problems.lines.common.sheets.rounding import round_computed_times
from linewright.problems.lines.common.sheets.sides import SIDE_COLUMN
from linewright.problems.lines.common.sheets.stations import counts_moves
from linewright.tables.assigning import by_flags, by_names
from linewright.tables.blocks import Block
from linewright.tables.columns import Binding, Column
from linewright.tables.context import Context, Data
from linewright.tables.forms import Fit, Step, run, seen_as, start
from linewright.tables.headers import MAX_TITLE_ROWS
from linewright.tables.identity import identify
from linewright.tables.ids import is_code, spelling
from linewright.tables.records import Records, fit_by_header
from linewright.tables.rows import sort_rows
from linewright.tables.shapes import SAMPLE_ROWS, cells_of, is_title, is_word, label_of
from linewright.tables.table import Reason, Table
from linewright.tables.ties import Refusal, Tie
from linewright.tables.vocabulary import (
    APART,
    FOLLOWERS,
    MACHINE_TYPE,
    STATION,
    TASK,
    TASK_ID,
    TIME,
    TOGETHER,
)

ZONING = {"together": TOGETHER, "apart": APART}
AS_READ: dict[str, dict[str, Any]] = {
    "current_station": {"kind": "id"},
    "allowed_stations": {"binding": Binding("the stations that tasks may go to")},
    "station_type": {"binding": Binding("the types of station that tasks need")},
    **{
        name: {"needs_flag": True} for name in (*study.FIELDS, "deviation", "operators", "position")
    },
    "side": {"binding": SIDE_COLUMN.binding, "needs_flag": True},
}
"""Where a field is read otherwise than its type says. Today's stations may have names."""


class _Version(NamedTuple):
    """What one block says about a line."""

    times: dict[str, Any]
    arcs: set[tuple[str, str]]

    def is_extract_of(self, other: "_Version") -> bool:
        """A time study or a plan lists the tasks again, without their links or with the same."""
        if other.arcs and not self.arcs:
            return self.times.keys() <= other.times.keys()
        return self.times.items() <= other.times.items() and self.arcs <= other.arcs


class Tasks(Records):
    """The ids are what the links name, and the time is what is left."""

    def __init__(self, model: type[BaseModel]):
        super().__init__("tasks", model, TASK, refers_to="tasks")
        own = [replace(each, **AS_READ.get(each.field, {})) for each in self.columns]
        links = {"followers": FOLLOWERS, **ZONING}
        self.columns = [*own, *(Column(field, "ids", False, e) for field, e in links.items())]
        self.columns.append(study.FLAGGED_REMARKS)
        self._essential = [each for each in own if each.field in ("id", "time")]

    # ---- Which block holds them

    def fit(self, block: Block, context: Context) -> Fit:
        if task_blocks.lists_other_things(block.sample):
            return Fit.FAINT
        if by_header := fit_by_header(self._upright(block), self._essential):
            return by_header
        table = self._found(block.sample, context)
        if table.refusal:
            return Fit.SHAPE if isinstance(table.refusal, Tie) else Fit.NONE
        if not table.ids or len(set(table.ids)) < len(table.ids):
            return Fit.NONE
        if self.has_links(table):
            is_named = all(use.reason < Reason.CONTENT for use in table.uses if use.field != "time")
            return Fit.HEADERS if is_named and table.has("id") else Fit.CONTENT
        is_timed = all(table.header[at] in TIME for at in table.all_at("time"))
        return Fit.CONTENT if is_timed else Fit.SHAPE

    def _found(self, block: Block, context: Context) -> Table:
        return run(self._finding_steps(), start(self.field, self.columns, block, context))

    def has_links(self, table: Table) -> bool:
        links = table.uses_of(*task_links.ORDER.values())
        return any(table.has_data(use.at) for use in links) or task_links.has_matrix(table)

    def originals(self, blocks: list[Block], context: Context) -> list[Block]:
        versions: dict[Block, _Version] = {}
        for block in blocks if blocks[1:] else ():
            table = self._found(block, context)
            with suppress(InputError):
                if not table.refusal:
                    self.read(table, document := Document({}))
                    tasks = document.data["tasks"]
                    own = {t["id"]: t.get("time", t.get("observations")) for t in tasks}
                    versions[block] = _Version(own, arcs_in(document.data))
        kept = list(blocks)
        for block in reversed(versions):  # Of two that are the same, the first is kept.
            others = (versions[each] for each in kept if each in versions and each is not block)
            if any(map(versions[block].is_extract_of, others)):
                kept.remove(block)
        return kept

    def guard(self, block: Block, context: Context, main: Table | None) -> None:
        if main is None or not block.body or block.grid.hidden:
            return
        bindings.refuse_factors_in(block, main)
        task_blocks.refuse_unread_precedence(block, context)
        task_blocks.refuse_binding_columns(block, context, main)
        is_near = block.grid is main.grid and main.block.given_for is None and block.body[1:]
        is_unrelated = is_near and not task_blocks.is_about_tasks(block, context)
        if is_unrelated and self.fit(block, context) >= Fit.CONTENT:
            ignore = f"leave it out with {block.flag_to_ignore}"
            remedy = f"give it the same header as cells {main.area}, or {ignore}"
            raise Refusal("this may hold more tasks", remedy, block.place)

    # ---- Which column is which

    def steps(self, block: Block, context: Context) -> Sequence[Step]:
        more = study.find_factors, _find_names, _find_stations, bindings.refuse_binding_columns
        return *self._finding_steps(), *more, study.find_remarks

    def _finding_steps(self) -> Sequence[Step]:
        return (
            lambda table: seen_as(table, self._upright(table.block)),
            by_flags,
            study.find_as_written,
            self.find_own_columns,
            lambda table: USES_COLUMNS.find(table, _limit_names(table.context)),
            variation.find_deviations,
            times.find_minutes_and_seconds,
            times.find_alternating_columns,
            by_names,
            lambda table: identify(table, table.all_at(*task_links.LINKS)),
            task_links.find_matrix,
            readings.find_elsewhere,
            self.find_time,
            _allow_readings,
            self.sort,
            times.find_unit,
            task_links.orient_matrix,
            task_links.find_links,
        )

    def _upright(self, block: Block) -> Block:
        """Textbooks list the tasks along a row, with their times under them."""
        rows = (cells for _, cells in block.rows[:MAX_TITLE_ROWS] if not is_title(cells))
        first, *others = [*map(label_of, rows), None][:5]
        is_turned = TASK_ID.has_exactly(first) and any(each in TIME for each in others)
        if not is_turned or fit_by_header(block, self._essential):
            return block
        return block.turned if fit_by_header(block.turned, self._essential) else block

    def find_own_columns(self, table: Table) -> Table:
        """Those that only this kind of line has."""
        return table

    def find_time(self, table: Table) -> Table:
        return times.find_time(table) if table.rows and not readings.lenders(table) else table

    def sort(self, table: Table) -> Table:
        is_json = any(not use.key for use in table.uses_of("times"))
        has_lists = any(map(table.has_data, table.all_at("observations")))
        is_untimed = is_json or has_lists or readings.lenders(table)
        links = [*table.all_at(*task_links.LINKS), *task_links.likely_links(table)]
        return sort_rows(table, "id", [] if is_untimed else times.time_uses(table), links)

    # ---- Reading and writing

    def read(self, table: Table, document: Document) -> None:
        super().read(table, document)
        task_links.read_links(table, document)
        tasks = document.data["tasks"]
        study.settle(table, tasks, document)
        readings.add(table, document)
        for task in (task for task in tasks if "observations" in task and table.has("reading")):
            task.pop("time", None)  # It is their mean.
        if unit := table.context.time_unit:
            document.data["time_unit"] = UNIT_OF[unit]
        if not table.context.is_verbatim:
            spell_alike(document, "station_type", "station types")
            if (decimals := round_computed_times(tasks)) is not None:
                note = f"times are rounded up to {decimals} decimals, the most that can be solved"
                document.notes.append(note)

    def read_more(self, table: Table, row: Row, document: Document) -> Data:
        if not table.has_keys:
            return {}
        keyed = TIMES.read(table, row, document) | USES_COLUMNS.read(table, row, document)
        keyed |= variation.from_variance(table, row)
        return keyed | REMARKS.read(table, row, document) | times.computed_time(table, row)

    def write_more(self, record: Data) -> Data:
        return TIMES.write(record) | USES_COLUMNS.write(record) | REMARKS.write(record)


def _limit_names(context: Context) -> list[str]:
    limits = context.given.get("limits")
    return [*map(str, limits if isinstance(limits, dict) else ()), *context.ids("limits")]


def _allow_readings(table: Table) -> Table:
    has_readings = table.has("observations", "reading") or readings.lenders(table)
    return times.with_optional_time(table) if has_readings else table


def _find_names(table: Table) -> Table:
    """In a language that we do not know, the one column of words beside the ids has the names."""

    def is_worded(at: int) -> bool:
        cells = cells_of(rows := table.rows[:SAMPLE_ROWS], at)
        words = {each for each in cells if is_word(each) and not is_code(each)}
        return len(cells) == len(rows) < 2 * len(words)

    id_at = table.at("id")
    if table.has("name") or id_at is None or table.header[id_at] in TASK_ID:
        return table
    worded = list(filter(is_worded, table.free))
    return table.giving("name", worded if len(worded) == 1 else [], Reason.CONTENT)


def _find_stations(table: Table) -> Table:
    """A column `Station` may be any old plan. It is today's if moves are to be counted."""
    for at in filter(table.has_data, table.free if "current_station" in table.columns else ()):
        if STATION.has_exactly(table.header[at]) and not table.has("current_station"):
            if counts_moves(table.context):
                table = table.giving("current_station", [at], Reason.OTHER_NAME)
            else:
                flag = table.flag("current_station", at)
                table = table.noting(f"to rebalance from these stations, add {flag}")
        elif table.header[at] in MACHINE_TYPE and not table.has("station_type"):
            flag = table.flag("station_type", at)
            table = table.noting(f"to limit the types of machine at a station, add {flag}")
    return table


def spell_alike(document: Document, field: str, plural: str) -> None:
    """No list names its values, so `Robot` and `robot.` would otherwise be two."""
    first: dict[str, str] = {}
    respelt = set()
    for task in document.data["tasks"]:
        if isinstance(given := task.get(field), str):
            task[field] = first.setdefault(spelling(given), given)
            if given != task[field]:
                respelt.add(f"{given} as {task[field]}")
    if respelt:
        document.notes.append(f"among the {plural}, took {listing(sorted(respelt))}")
