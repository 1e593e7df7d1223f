"""An operation bulletin with its workers and machines, and the plan, in spreadsheets."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import product

from linewright.core.scaling import exact, plain
from linewright.formats.document import Document
from linewright.problems.lines.common.sheets import lists
from linewright.problems.lines.common.sheets.staffed_tasks import StaffedTasks
from linewright.problems.lines.common.sheets.workers import SKILL_MATRICES, Workers
from linewright.problems.lines.work_sharing.check import Staffing
from linewright.problems.lines.work_sharing.instance import (
    IN_MINUTES,
    Operation,
    Operator,
    SharingPlan,
    WorkSharing,
)
from linewright.problems.lines.work_sharing.register import Register
from linewright.tables.columns import Column
from linewright.tables.context import Context, Data
from linewright.tables.forms import Forms, PlanTable
from linewright.tables.ids import Known, spelling
from linewright.tables.plans import entries
from linewright.tables.table import Table
from linewright.tables.vocabulary import (
    BY_HAND,
    CREW,
    MACHINE_COUNT,
    MACHINES,
    OPERATION_ID,
    PREDECESSORS,
    SEWING_MACHINE,
    WORKER,
)

UNUSED = (
    Column("predecessors", "ids", synonyms=PREDECESSORS),
    Column("manning", "text", synonyms=CREW),
    Column("deviation", "time", needs_flag=True),
)
PLAN_COLUMNS = [
    Column("worker", "id", True, replace(WORKER, usual=f"{WORKER.usual}, name")),
    lists.PLAN_TASK,
    Column("share", "number", synonyms="percent, %, share %, time share, share of time"),
]


class Bulletin(StaffedTasks):
    """Precedence binds nothing here, and nor do the operators that its author worked out."""

    def __init__(self) -> None:
        super().__init__(Operation)
        own: dict[str, Data] = {
            "id": {"synonyms": OPERATION_ID},
            "time": {"required": True},
            "station_type": {"synonyms": SEWING_MACHINE},
        }
        self.columns = [*(replace(e, **own.get(e.field, {})) for e in self.columns), *UNUSED]

    def read(self, table: Table, document: Document) -> None:
        if not isinstance(document.data.get("workers", []), list):
            document.data["headcount"] = document.data.pop("workers")
        super().read(table, document)
        for task in document.data["tasks"]:
            for column in UNUSED:
                task.pop(column.field, None)
            if not table.context.is_verbatim and BY_HAND.has_exactly(task.get("station_type")):
                del task["station_type"]
        if not table.context.is_verbatim and "time_unit" not in document.data:
            document.data["time_unit"] = "min"
            document.notes.append(IN_MINUTES)
        if self.has_links(table):
            document.notes.append("precedence is not used, since work flows in bundles")


def _finish(document: Document, context: Context) -> None:
    """A number of workers gives way to a list, and machines are spelt as among the tasks."""
    data = document.data
    if headcount := data.pop("headcount", None):
        data.setdefault("workers", headcount)
    if isinstance(data.get("machines"), dict) and not context.is_verbatim:
        types = (task["station_type"] for task in data["tasks"] if "station_type" in task)
        spelt = {spelling(each): each for each in types}
        data["machines"] = {spelt.get(spelling(e), e): n for e, n in data["machines"].items()}


def plan_rows(line: WorkSharing, plan: SharingPlan, details: Data) -> list[Data]:
    staffing, rows = Staffing(line, plan), []
    for worker, id_, share in plan.pairs:
        task = line.task_of[id_]
        row: Data = {"worker": worker, "task": id_, "name": task.name, "machine": task.station_type}
        rate = staffing.rates.get(id_, {}).get(worker, 0)
        row |= {"share": plain(share), "output_per_hour": round(staffing.per_hour(rate), 1)}
        rows.append(row | {"new": "yes" if (worker, id_) in staffing.changes else None})
    used = [name for name in rows[0] if any(row[name] for row in rows)]
    return [{name: row[name] for name in used} for row in rows]


def _read_plan(line: WorkSharing, table: Table, document: Document) -> Data:
    """A row may list several workers or tasks. Without a column of shares, a worker's are equal."""
    workers, tasks = Known(each.id for each in line.workers), Known(line.task_of)
    shares: dict[str, Data] = defaultdict(dict)
    for number, row in entries(table, {*workers, *tasks}):
        pairs = list(
            product(lists.listed_ids(row["worker"], workers), lists.listed_ids(row["task"], tasks))
        )
        if table.has("share") and (pairs[1:] or not math.isfinite(row.get("share", math.nan))):
            cause = "give each worker and task a row of their own, with a share such as 60"
            raise table.error(number, table.all_at("share")[0], cause)
        for worker, task in pairs:
            own = shares[workers.nearest(worker)]
            own[task] = own.get(task, 0) + exact(row.get("share", 0))
    largest = max((share for own in shares.values() for share in own.values()), default=0)
    scale = 100 if largest <= 1 else 1  # Cells that are formatted as percentages hold fractions.
    for own in shares.values():
        for id_ in own:
            own[id_] = plain(own[id_] * scale) if table.has("share") else 100 // len(own)
    return {"workers": [{"id": id_, "shares": own} for id_, own in shares.items()]}


def forms() -> Forms:
    tasks = Bulletin()
    machines = lists.Limits("machines", SEWING_MACHINE, MACHINE_COUNT, MACHINES)
    own = [tasks, Workers(Operator), *SKILL_MATRICES, Register(), machines]
    return Forms(
        tasks,
        own,
        PlanTable(PLAN_COLUMNS, plan_rows, _read_plan),
        finish=_finish,
        figures=lists.figures,
    )
