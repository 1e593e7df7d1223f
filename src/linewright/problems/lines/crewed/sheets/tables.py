"""A two-sided line and its plan in spreadsheets."""

from collections.abc import Sequence
from functools import partial

from linewright.formats.document import Document
from linewright.formats.grid import Row
from linewright.problems.lines.common.sheets import lists
from linewright.problems.lines.common.sheets.precedence import Precedence
from linewright.problems.lines.common.sheets.sides import has_sides, side_columns
from linewright.problems.lines.common.sheets.stations import ANY_STATION
from linewright.problems.lines.crewed.instance import Skill, Task, TwoSided, TwoSidedPlan
from linewright.problems.lines.crewed.sheets.tasks import CrewTasks
from linewright.tables.blocks import Block
from linewright.tables.columns import Column
from linewright.tables.context import Context, Data
from linewright.tables.forms import Fit, Forms, PlanTable, Step
from linewright.tables.plans import Entry, agreed
from linewright.tables.records import Records
from linewright.tables.shapes import cells_of
from linewright.tables.table import Reason, Table
from linewright.tables.vocabulary import BOTH, EITHER, SIDE

SIDES = ("left", "right")


class SidedTasks(CrewTasks):
    def fit(self, block: Block, context: Context) -> Fit:
        is_sided = has_sides(block, context)
        is_asked = "problem" in context.given or "tasks.side" in context.hints.columns
        fit = super().fit(block, context) if is_sided or is_asked else Fit.NONE
        return max(fit, Fit.CONTENT) if is_sided and (fit or block.columns[2:]) else fit

    def steps(self, block: Block, context: Context) -> Sequence[Step]:
        return *super().steps(block, context), _decide_on_both

    def find_own_columns(self, table: Table) -> Table:
        table = super().find_own_columns(table)
        found = side_columns(table)
        if table.has("side") or not found:
            return table
        at = table.only_column("side", found)
        is_usual = SIDE.is_usual(table.header[at])
        return table.giving("side", [at], Reason.USUAL_NAME if is_usual else Reason.CONTENT)

    def read_more(self, table: Table, row: Row, document: Document) -> Data:
        more = super().read_more(table, row, document)
        is_both = any(BOTH.has_exactly(row[1][at]) for at in table.all_at("side"))
        return more | ({"operators": 2} if is_both and _meaning(table) == "together" else {})


def _meaning(table: Table) -> object:
    return table.context.given.get("both")


def _decide_on_both(table: Table) -> Table:
    """`Both` is read as "either side". Beside a word for that, it must mean something else."""
    cells = {cell for at in table.all_at("side") for cell in cells_of(table.rows, at)}
    both, meaning = next(filter(BOTH.has_exactly, cells), None), _meaning(table)
    choice = "if it means either side, give --set both=either; or for two, give --set both=together"
    if meaning not in (None, "either", "together"):
        raise table.refuse("`both` may only be `either` or `together`", choice)
    if both is None or meaning or table.has("operators"):
        return table
    if either := next(filter(EITHER.has_exactly, cells), None):
        doubt = f"beside {either}, {both} may mean that two operators do a task together"
        raise table.refuse(doubt, choice)
    return table.noting(
        f"{both} is read as either side; for two operators at one task, give --set both=together"
    )


def plan_rows(line: TwoSided, plan: TwoSidedPlan, details: Data) -> list[Data]:
    names = {task.id: task.name for task in line.tasks}
    rows, former = dict[tuple[str, str], Data](), plan.former_numbers(line)
    for station in details["stations"]:
        where = {name: station[name] for name in ("mated_station", "side", "skill")}
        where |= {"was": former[station["mated_station"]]} if plan.is_renumbered else {}
        for slot in station["schedule"]:
            task, model = slot["task"], slot["model"] or ""
            row = rows.setdefault(
                (task, station["side"]), where | {"task": task, "name": names[task]}
            )
            row |= {f"{end} {model}".strip(): slot[end] for end in ("start", "finish")}
    return [lists.for_the_floor(line, line.task_of[id_], row) for (id_, _), row in rows.items()]


def _read_plan(line: TwoSided, table: Table, document: Document) -> Data:
    def station(rows: list[Entry]) -> Data:
        skill = agreed(table, rows, "skill", document.notes)
        return {"skill": skill, "tasks": [each["task"] for _, each in rows]}

    mated: list[Data] = []
    skills = [skill.id for skill in line.skills]
    for number, rows in lists.by_station(line, table, "mated_station", skills, document).items():
        sides = {side: [row for row in rows if row[1]["side"] == side] for side in SIDES}
        numbers = {"number": number} | lists.former_number(table, rows, document)
        mated.append(numbers | {side: station(own) for side, own in sides.items() if own})
    return {"mated_stations": mated}


def forms() -> Forms:
    tasks, skills = SidedTasks(Task), Records("skills", Skill, {"id": "skill, name"})
    side = Column("current_side", "word", synonyms=SIDE, words=("L", "R"))
    own = [*lists.before_tasks(), skills, tasks, Precedence(), *lists.after_tasks(side)]
    columns = [
        lists.PLAN_TASK,
        Column("mated_station", "id", True, ANY_STATION),
        Column("side", "word", True, words=SIDES),
        Column("skill", "id"),
        lists.WAS,
    ]
    plan = PlanTable(columns, plan_rows, _read_plan)
    return Forms(
        tasks, own, plan, finish=partial(lists.finish, sided=side.field), figures=lists.figures
    )
