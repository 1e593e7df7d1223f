"""A multi-manned line and its plan in spreadsheets."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from linewright.formats.document import Document
from linewright.problems.lines.common.sheets import lists
from linewright.problems.lines.common.sheets.bindings import POSITION_COLUMNS, has_crews
from linewright.problems.lines.common.sheets.precedence import Precedence
from linewright.problems.lines.common.sheets.sides import has_sides
from linewright.problems.lines.common.sheets.stations import ANY_STATION
from linewright.problems.lines.common.sheets.tasks import spell_alike
from linewright.problems.lines.common.sheets.times import has_sams
from linewright.problems.lines.crewed.multi_manned.instance import (
    MountingTask,
    MultiManned,
    MultiMannedPlan,
)
from linewright.problems.lines.crewed.sheets.tasks import CrewTasks, find_binding
from linewright.tables.blocks import Block
from linewright.tables.columns import Binding, Column
from linewright.tables.context import Context, Data
from linewright.tables.forms import Fit, Forms, PlanTable, Step
from linewright.tables.plans import Entry
from linewright.tables.table import Table

ANY_POSITION = replace(
    POSITION_COLUMNS[-1], binding=Binding("", lambda cells: len({*cells}) < len(cells))
)
"""On a line that is known to be multi-manned, even numbers are positions if they repeat."""
SIGNS = {"problem", "max_operators", "tasks.operators", "tasks.position"}
"""Fields and columns with which the user may ask for this problem."""


class MountingTasks(CrewTasks):
    def fit(self, block: Block, context: Context) -> Fit:
        is_asked = not SIGNS.isdisjoint([*context.given, *context.hints.columns])
        is_told = has_crews(block, context) and not has_sides(block, context)
        return super().fit(block, context) if is_asked or is_told else Fit.NONE

    def steps(self, block: Block, context: Context) -> Sequence[Step]:
        return *super().steps(block, context), _require_crew_size

    def find_own_columns(self, table: Table) -> Table:
        table = super().find_own_columns(table)
        return find_binding(table, "position", POSITION_COLUMNS[0], ANY_POSITION)

    def read(self, table: Table, document: Document) -> None:
        super().read(table, document)
        if not table.context.is_verbatim:
            spell_alike(document, "position", "positions")


def _require_crew_size(table: Table) -> Table:
    columns = table.all_at("operators", "position")
    if "max_operators" in table.context.given or not columns:
        return table
    meanings = {"operators": "the operators that a task needs", "position": "mounting positions"}
    uses = table.uses_of(*meanings)
    said = ", and ".join(f"{table.column_name(e.at)} holds {meanings[e.field]}" for e in uses)
    crews = "give the most operators at one station, as in --set max_operators=3"
    crews += "; or if people share operations, give --problem work-sharing" * has_sams(table)
    without = f"for one operator at each station, give {table.flag_to_ignore(*columns)}"
    raise table.refuse(f"{said}, so this is a multi-manned line", f"{crews}; or {without}")


def plan_rows(line: MultiManned, plan: MultiMannedPlan, details: Data) -> list[Data]:
    """In the order of each station's list, which decides who waits."""
    times, former = defaultdict[str, Data](dict), plan.former_numbers(line)
    for slot in (slot for operator in details["operators"] for slot in operator["schedule"]):
        model = slot["model"] or ""
        times[slot["task"]] |= {f"{end} {model}".strip(): slot[end] for end in ("start", "finish")}
    rows, has_positions = [], any(task.position for task in line.tasks)
    for number, station in zip(plan.numbers, plan.stations, strict=True):
        for each in station.tasks:
            task, row = line.task_of[each.id], Data(station=number)
            row |= {"was": former[number]} if plan.is_renumbered else {}
            team = " + ".join(map(str, each.operators)) if each.operators[1:] else each.operators[0]
            row |= {"task": task.id, "name": task.name, "operators": team}
            row |= {"position": task.position} if has_positions else {}
            rows.append(lists.for_the_floor(line, task, row | times[task.id]))
    return rows


def _read_plan(line: MultiManned, table: Table, document: Document) -> Data:
    def planned(entry: Entry) -> Data:
        row, fields = entry
        numbers = re.sub(r"[+,;&/]|and", " ", str(fields.get("operators", ""))).split()
        if not all(map(str.isdecimal, numbers)):
            raise table.error(row, table.all_at("operators")[0], "expected numbers, as in 1 + 2")
        return {"id": fields["task"], "operators": list(map(int, numbers))}

    stations = [
        {"number": number, "tasks": list(map(planned, rows))}
        | lists.former_number(table, rows, document)
        for number, rows in lists.by_station(line, table, "station", [], document).items()
    ]
    return {"stations": stations}


def forms() -> Forms:
    tasks = MountingTasks(MountingTask)
    own = [*lists.before_tasks(), tasks, Precedence(), *lists.after_tasks()]
    columns = [
        lists.PLAN_TASK,
        Column("station", "id", True, ANY_STATION),
        Column("operators", "text", synonyms="operator"),
        lists.WAS,
    ]
    plan = PlanTable(columns, plan_rows, _read_plan)
    return Forms(tasks, own, plan, finish=lists.finish, figures=lists.figures)
