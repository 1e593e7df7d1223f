"""The lists beside the tasks that all kinds of line have, and the stations of a plan's table."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from statistics import fmean
from typing import Any

from linewright.core.errors import InputError, listing, quote
from linewright.core.fields import Amount, Id, Record
from linewright.core.scaling import exact, plain
from linewright.formats.document import Document
from linewright.formats.sheet import Sheet
from linewright.problems.lines.common.instance import AssemblyLine, LineTask
from linewright.problems.lines.common.sheets.precedence import arcs_in
from linewright.problems.lines.common.sheets.stations import (
    ANY_STATION,
    CurrentStations,
    number_current_stations,
    station_numbers,
)
from linewright.problems.lines.common.sheets.tasks import ZONING
from linewright.problems.lines.common.sheets.variation import Failures
from linewright.problems.lines.common.takt import Model
from linewright.tables.columns import Column
from linewright.tables.context import Context, Data
from linewright.tables.forms import Form
from linewright.tables.ids import Known, read_ids
from linewright.tables.links import Groups
from linewright.tables.names import Names
from linewright.tables.plans import Entry, agreed, by_number, entries
from linewright.tables.records import Records
from linewright.tables.table import Table
from linewright.tables.vocabulary import SETTING, TASK_ID

PLAN_TASK = Column("task", "id", True, TASK_ID)
WAS = Column("was", "number")
READ_BACK = (
    TASK_ID,
    ANY_STATION,
    Names("parallel, copies, leg, worker, operator, operators, side, skill"),
)
"""The headers that `check` would take for a part of the plan."""


class Limit(Record):
    id: Id
    limit: Amount


class Limits(Records):
    """A row for each name."""

    def __init__(
        self, field: str, ids: Names | str, limits: Names | str, titles: Names | None = None
    ):
        super().__init__(field, Limit, {"id": ids, "limit": limits}, titles=titles)

    def read(self, table: Table, document: Document) -> None:
        field = self.field
        given = document.data.pop(field, None)
        super().read(table, document)
        limits = dict(given or {})
        for at, row in enumerate(document.data.pop(field, [])):
            place = document.cells[field, row["id"]] = document.places[field, at]
            if row["id"] in limits:
                raise InputError(f"the limit {quote(row['id'])} is given twice", place=place)
            limits[row["id"]] = row["limit"]
        if limits or given is not None:
            document.data[field] = limits

    def write(self, data: Data) -> Sheet | None:
        rows = [{"id": name, "limit": limit} for name, limit in data.get(self.field, {}).items()]
        return super().write({self.field: rows})


def before_tasks() -> list[Form]:
    """Their names may head the tasks' columns."""
    models = Records("models", Model, {"id": "model, name, variant", "demand": SETTING["demand"]})
    return [models, Limits("limits", "name, resource", "value, max, maximum")]


def after_tasks(*about_today: Column) -> Sequence[Form]:
    zoning = (Groups(field, "tasks", "tasks", titles=names) for field, names in ZONING.items())
    return *zoning, CurrentStations(*about_today), Failures()


def finish(document: Document, context: Context, sided: str | None = None) -> None:
    number_current_stations(document, sided)
    tasks = document.data.get("tasks", [])
    new = [task["id"] for task in tasks if "current_station" not in task]
    if 0 < len(new) < len(tasks) and not context.is_verbatim:
        document.notes.append(f"with no current station, these tasks count as new: {listing(new)}")


def for_the_floor(line: AssemblyLine, task: LineTask, row: Data) -> Data:
    """A task's row in a plan's table, with its unit, its option, its class and its remarks."""
    more: Data = {"time_unit": line.time_unit} if line.time_unit else {}
    more |= {"take_rate": task.take_rate} if line.has_options else {}
    more |= {"value_class": task.value_class} if line.value_classes else {}
    for heading, text in task.remarks.items():
        is_taken = heading in row or heading in more or any(heading in each for each in READ_BACK)
        more[f"remark: {heading}" if is_taken else heading] = text
    return row | more


def by_station(
    line: AssemblyLine, table: Table, field: str, others: Collection[Any], document: Document
) -> dict[int, list[Entry]]:
    """A plan's rows. Its stations may have names. `others` are further ids that it may hold."""
    rows = entries(table, {*(task.id for task in line.tasks), *others})
    known = Known(task.id for task in line.tasks)
    rows = [(n, r | {"task": id_}) for n, r in rows for id_ in listed_ids(r["task"], known)]
    arcs = ((before, task.id) for task in line.tasks for before in task.predecessors)
    placed = [(record["task"], record[field]) for _, record in rows]
    numbers = station_numbers(placed, arcs, document)
    return by_number(table, [(n, r | {field: numbers[r[field]]}) for n, r in rows], field)


def former_number(table: Table, rows: list[Entry], document: Document) -> Data:
    """Of a station in a plan that is numbered afresh. An empty cell says that it is new."""
    if not table.has("was"):
        return {}
    return {"was": agreed(table, [(n, {"was": None} | r) for n, r in rows], "was", document.notes)}


def listed_ids(cell: str, known: Known) -> list[str]:
    """A plan's row may list several, such as a station's tasks."""
    with suppress(ValueError):
        if cell not in known and any(each in known for each in read_ids(cell, known)):
            return read_ids(cell, known)
    return [cell]


def figures(data: Data) -> dict[str, float]:
    """The sum of the times, where each task has one, and the number of arcs."""
    tasks = data.get("tasks", [])
    times = [fmean(t["observations"]) if t.get("observations") else t.get("time") for t in tasks]
    total = {} if None in times else {"total_time": plain(sum(exact(float(e)) for e in times))}
    return total | {"arcs": len(arcs_in(data))}
