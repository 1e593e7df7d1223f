"""Who can do which task, and how fast, as a table of tasks against workers."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import median, pvariance
from typing import Any

from linewright.core.errors import InputError, quote, suggest
from linewright.core.scaling import exact
from linewright.formats.document import Document
from linewright.formats.grid import filled
from linewright.formats.sheet import Sheet
from linewright.tables.blocks import Block
from linewright.tables.columns import ID, Column
from linewright.tables.context import Context, Data
from linewright.tables.figures import statistic_rank
from linewright.tables.forms import Fit, Form, Step, seen_as
from linewright.tables.headers import MAX_TITLE_ROWS
from linewright.tables.ids import Known, is_blank
from linewright.tables.matrices import LABELS, across, is_mark
from linewright.tables.names import Match, Names, folded
from linewright.tables.numbers import Numerals, is_number
from linewright.tables.relations import one_id
from linewright.tables.shapes import is_title
from linewright.tables.table import Reason, RowKind, Table, Use
from linewright.tables.ties import Candidate, Refusal, only
from linewright.tables.values import ESCAPE, read_value, write_value
from linewright.tables.vocabulary import (
    CROSSES,
    FIGURES,
    MARKS,
    STATISTIC,
    TASK,
    TICKS,
    TOTAL,
    UNABLE,
)

TIME = Column("time", "time")
MEANINGS = {"worker_times": "times", "efficiencies": "efficiencies", "skill_levels": "levels"}
LIKELY_RATIO = 0.5, 2
"""Numbers are taken for times if their median lies between these multiples of the tasks' own."""


@dataclass(frozen=True)
class Entry:
    task: str
    worker: str
    value: float | bool
    """A number, or whether the worker can do the task."""
    place: str


class SkillMatrix(Form):
    """The sheet `skills` may hold marks or times. The other three say what their numbers are."""

    def __init__(self, field: str, titles: Names):
        self.field, self.titles, self.is_told_by_headers = field, titles, bool(titles.keywords)

    def fit(self, block: Block, context: Context) -> Fit:
        is_titled = any(each in self.titles for each in (block.grid.sheet, *block.titles[:1]))
        is_matrix = block.is_whole_sheet or find_matrix(block, context)
        return Fit.HEADERS if is_titled and is_matrix and not block.grid.hidden else Fit.NONE

    def steps(self, block: Block, context: Context) -> Sequence[Step]:
        return _find_tasks_and_workers, self._find_meaning

    def _find_meaning(self, table: Table) -> Table:
        entries = list(entries_of(table, workers := [use for use in table.uses if use.key]))
        meaning = MEANINGS.get(self.field) or _meaning(entries, table)
        named = (use._replace(column=replace(TIME, field=meaning)) for use in workers)
        table = table.without(TIME.field).using(*named)
        if table.context.is_verbatim:
            return table
        numbers = f", and its numbers as {meaning}" * any(_is_number(e.value) for e in entries)
        return table.noting(f"read as who can do which task{numbers}; an empty cell means cannot")

    def announced(self, table: Table) -> Table:
        return table

    def read(self, table: Table, document: Document) -> None:
        if uses := [use for use in table.uses if use.key]:
            add_entries(list(entries_of(table, uses)), uses[0].field, document)

    def write(self, data: Data) -> Sheet | None:
        """Only own times need a matrix. The list of workers says what each cannot do."""
        workers = data.get("workers", [])
        if self.field != "worker_times" or not any(worker.get("times") for worker in workers):
            return None

        def cell(task: str, worker: Data) -> Any:
            if task in worker.get("times", {}):
                return write_value(worker["times"][task], TIME)
            return "no" if task in worker.get("cannot", []) else "yes"

        ids = [task["id"] for task in data["tasks"]]
        rows = [[write_value(id_, ID), *(cell(id_, each) for each in workers)] for id_ in ids]
        return Sheet(self.field, ["task", *(write_value(each["id"], ID) for each in workers)], rows)


def find_matrix(block: Block, context: Context) -> tuple[Block, int] | None:
    """The block with the tasks down one column, if need be by turning it, and that column."""
    options, task_of = [], _TaskOf(context)
    for view in (block, block.turned) if context.ids("tasks") else ():
        for side in view.columns[:MAX_TITLE_ROWS]:
            ids = [task_of(cells[side]) for _, cells in view.rows]
            start = next((at for at, id_ in enumerate(ids) if id_ and at), 0)
            found = list(filter(None, ids[start:])) if start else []
            if found and len(found) == len(set(found)) and 2 * len(found) > len(ids) - start:
                is_named = view.rows[start - 1][1][side] in TASK["id"]
                options.append(((len(found), is_named, view is block, -side), view, start, side))
    if not options:
        return None
    _, view, start, side = max(options, key=lambda each: each[0])
    return view.with_body_at(start, has_header=True), side


class _TaskOf:
    """The task that a cell names: by its id, or else by its name."""

    def __init__(self, context: Context):
        self._known = context.ids("tasks")
        tasks = context.records().get("tasks", [])
        counts = Counter(task.get("name") for task in tasks)
        self._named = {e["name"]: e["id"] for e in tasks if "name" in e and counts[e["name"]] == 1}

    def __call__(self, cell: Any) -> str | None:
        return one_id(_unescaped(cell), self._known) or self._named.get(cell)


def _find_tasks_and_workers(table: Table) -> Table:
    if (found := find_matrix(table.block, table.context)) is None:
        doubt = "a skill matrix needs the tasks' ids down a column or along a row"
        raise Refusal(doubt, f"leave it out with {table.block.flag_to_ignore}", table.block.place)
    (view, side), task_of = found, _TaskOf(table.context)
    rows, ids, skipped = [], [], []
    for row in view.body:
        label = row[1][side]
        if id_ := task_of(label):
            rows.append(row)
            ids.append(id_)
        elif label is None or label in TOTAL or label in STATISTIC or is_title(row[1]):
            skipped.append((row, RowKind.FILLER))
        else:
            cause = f"unknown task {quote(label)}{suggest(str(label), table.context.ids('tasks'))}"
            raise InputError(cause, place=view.grid.place(row[0], side))
    table = replace(seen_as(table, view), rows=rows, ids=ids, skipped=tuple(skipped))
    table = table.using(Use(side, LABELS, Reason.PLACE))
    return across(table, list(_worker_columns(table, side)), TIME)


def _unescaped(cell: Any) -> Any:
    try:
        return read_value(cell, ID, Numerals()) if str(cell).startswith(ESCAPE) else cell
    except ValueError:
        return cell


def _worker_columns(table: Table, side: int) -> Iterator[int]:
    """Beside the workers, a matrix may repeat the tasks' own columns, or add up its rows."""
    listed, own = table.context.ids("workers"), ("id", "name", "time", "predecessors")
    for at in filter(set(table.free).__contains__, filled(table.header)):
        header = _unescaped(table.header[at])
        is_figure = any(each.has_exactly(header) for each in (TOTAL, STATISTIC, FIGURES))
        is_figure &= not _is_a_person(table, at, side)
        is_other = is_figure or any(header in TASK[field] for field in own)
        if one_id(header, listed) or (at > side and not is_other):
            yield at


def _is_a_person(table: Table, at: int, side: int) -> bool:
    """A worker may be called Max or Min. The largest or smallest of a row is one of its numbers."""
    if statistic_rank(table.header[at]) is not Match.KNOWN:
        return False
    rows = [(cells[at], cells[side + 1 : at] + cells[at + 1 :]) for _, cells in table.rows]
    if all(is_mark(own) for own, _ in rows):
        return True
    return not all(is_number(own) and own in others for own, others in rows)


def entries_of(table: Table, workers: Sequence[Use]) -> Iterator[Entry]:
    """Beside ticks, a cross means that the worker cannot do the task. Alone, it is the mark."""
    words = {folded(str(cells[use.at])) for _, cells in table.rows for use in workers}
    marks = MARKS | dict.fromkeys(CROSSES if words & set(TICKS) else (), 0)
    for task, row in zip(table.ids, table.rows, strict=True):
        for use in workers:
            cell, word = row[1][use.at], folded(str(row[1][use.at]))
            if word in marks and not word.isdigit() and word != "-1":
                value: float | bool = bool(marks[word])
            elif is_blank(cell) or word in UNABLE or cell == math.inf:
                value = False
            else:
                value = table.value(row, use.at, TIME)
            yield Entry(task, use.key[0], value, table.grid.place(row[0], use.at))


def _is_number(value: float | bool) -> bool:
    return not isinstance(value, bool)


def _meaning(entries: list[Entry], table: Table) -> str:
    """Numbers are times, unless they are only 0 and 1, or too unlike the tasks' times."""
    numbers = [entry for entry in entries if _is_number(entry.value)]
    tasks = table.context.records()["tasks"]
    times = {task["id"]: task.get("time") for task in tasks}
    if {entry.value for entry in numbers} <= {0, 1}:
        return "levels"
    if any(str(cells[use.at]).endswith("%") for _, cells in table.rows for use in table.uses[1:]):
        return "efficiencies"
    if not any("time" in task or "times" in task for task in tasks):
        return "times"
    ratios = [entry.value / times[entry.task] for entry in numbers if times[entry.task]]
    few = len({entry.value for entry in numbers}) <= 5 and max(e.value for e in numbers) <= 5
    if ratios and not few and 0 not in ratios:
        follows_times = _spread(ratios) < _spread([entry.value for entry in numbers])
        if follows_times and LIKELY_RATIO[0] <= median(ratios) <= LIKELY_RATIO[1]:
            return "times"
    offers = [
        Candidate(own, own, table.block.flag_to_use(field)) for field, own in MEANINGS.items()
    ]
    doubt = "its numbers may be the workers' times, their efficiencies, or levels of skill"
    return only(offers, doubt, table.block.place)


def _spread(numbers: list[float]) -> float:
    """Times vary with their tasks, so their ratios vary less than they do. Efficiencies do not."""
    logs = [math.log(each) for each in numbers if each > 0]
    return pvariance(logs) if logs else 0


def add_entries(entries: list[Entry], meaning: str, document: Document) -> None:
    """Workers who are not listed yet are added, unless there is a list."""
    workers = {worker["id"]: worker for worker in document.data.get("workers", [])}
    listed = Known(workers)
    times = {task["id"]: task.get("time") for task in document.data["tasks"]}
    in_percent = max((entry.value for entry in entries), default=0) > 5
    for entry in entries:
        id_ = listed.nearest(entry.worker)
        if listed and id_ not in listed:
            raise InputError(
                f"unknown worker {quote(id_)}{suggest(id_, listed)}", place=entry.place
            )
        worker = workers.setdefault(id_, {"id": id_})
        index, value = list(workers).index(id_), entry.value
        if _is_number(value) and meaning != "times":
            value = (
                _at_efficiency(entry, times, in_percent)
                if value and meaning != "levels"
                else value > 0
            )
        if _is_number(value):
            worker.setdefault("times", {})[entry.task] = value
            document.cells["workers", index, "times", entry.task] = entry.place
        elif not value and entry.task not in worker.get("cannot", []):
            worker.setdefault("cannot", []).append(entry.task)
            document.cells["workers", index, "cannot", len(worker["cannot"]) - 1] = entry.place
    document.data["workers"] = list(workers.values())


def _at_efficiency(entry: Entry, times: dict[str, Any], in_percent: bool) -> float:
    """The standard time over the efficiency, rounded up to five digits."""
    if (standard := times[entry.task]) is None:
        cause = f"an efficiency needs a time for task {entry.task}, the same in every model"
        raise InputError(cause, place=entry.place)
    if entry.value < 0 or not standard or not all(map(math.isfinite, filter(None, times.values()))):
        return float(entry.value * standard)
    time = Fraction(exact(standard) * (100 if in_percent else 1), exact(entry.value))
    scale = Fraction(10) ** (4 - math.floor(math.log10(max(filter(None, times.values())))))
    return float(math.ceil(time * scale) / scale)
