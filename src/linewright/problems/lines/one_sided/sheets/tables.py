"""A line and its plan in spreadsheets."""

from linewright.formats.document import Document
from linewright.problems.lines.common.sheets import lists
from linewright.problems.lines.common.sheets.precedence import Precedence
from linewright.problems.lines.common.sheets.stations import ANY_STATION, CURRENT
from linewright.problems.lines.common.sheets.workers import SKILL_MATRICES, Workers
from linewright.problems.lines.one_sided.instance import (
    LEGS,
    Equipment,
    Line,
    LinePlan,
    Setup,
    Worker,
)
from linewright.problems.lines.one_sided.sheets.task_table import LineTasks
from linewright.problems.lines.one_sided.workplaces import workplaces
from linewright.tables.columns import Column
from linewright.tables.context import Data
from linewright.tables.forms import Forms, PlanTable
from linewright.tables.links import Links
from linewright.tables.plans import agreed
from linewright.tables.records import Records
from linewright.tables.table import Table
from linewright.tables.values import write_value
from linewright.tables.vocabulary import SETUPS

LIFE = Column("life_years", "number", synonyms="life")
SEATS = (
    Column("current_station", "id", synonyms=CURRENT),
    Column("tied_station", "id", synonyms="tied to, fixed station, locked station, locked to"),
)
"""They fill `current_workers` and `worker_stations`, once the stations have their numbers."""


class Equipments(Records):
    """With a life, the cost is a price."""

    def __init__(self) -> None:
        super().__init__("equipment", Equipment, {"id": "equipment, name", "cost": "price"})
        self.columns = [*self.columns, LIFE]

    def read(self, table: Table, document: Document) -> None:
        super().read(table, document)
        for kind in document.data.get("equipment", []):
            if LIFE.field in kind:
                kind["cost"] = {"price": kind.get("cost"), LIFE.field: kind.pop(LIFE.field)}

    def write_more(self, record: Data) -> Data:
        if not isinstance(cost := record.get("cost"), dict):
            return {LIFE.field: None}
        price, life = (write_value(cost[name], LIFE) for name in ("price", LIFE.field))
        return {"cost": price, LIFE.field: life}


def plan_rows(line: Line, plan: LinePlan, details: Data) -> list[Data]:
    """A task's time is its worker's, and the mean over the models."""
    places, steps = workplaces(line, plan)
    rows, former = [], plan.former_numbers(line)
    for place in places:
        for turn, (task, time) in enumerate(zip(place.tasks, place.times, strict=True)):
            row = {"station": place.number, "task": task.id, "name": task.name}
            row |= {"was": former[place.number]} if plan.is_renumbered else {}
            row |= {"time": steps.plain(time), "parallel": place.copies}
            if line.shape == "u":
                row["leg"] = LEGS[turn >= len(place.tasks) - place.returning]
            row |= {"worker": place.worker} if line.workers else {}
            rows.append(lists.for_the_floor(line, task, row))
    return rows


def _read_plan(line: Line, table: Table, document: Document) -> Data:
    stations, workers = [], [worker.id for worker in line.workers]
    for number, rows in lists.by_station(line, table, "station", workers, document).items():
        out, back = ([r["task"] for _, r in rows if r.get("leg", "out") == leg] for leg in LEGS)
        station = {"number": number, "tasks": out, "return_tasks": back}
        station["parallel"] = agreed(table, rows, "parallel", document.notes, 1)
        station["worker"] = agreed(table, rows, "worker", document.notes) if workers else None
        stations.append(station | lists.former_number(table, rows, document))
    return {"stations": stations}


def forms() -> Forms:
    tasks, worker = LineTasks(), Column("worker", "id", synonyms="operator")
    columns = [
        lists.PLAN_TASK,
        Column("station", "id", True, ANY_STATION),
        lists.WAS,
        Column("parallel", "number", synonyms="copies"),
        Column("leg", "word", words=LEGS),
        worker,
    ]
    own = [
        Equipments(),
        *lists.before_tasks(),
        tasks,
        Precedence(),
        Workers(Worker, *SEATS),
        *SKILL_MATRICES,
        Links("setups", Setup, "tasks", "setup, setup time", SETUPS),
        Links("backward_setups", Setup, "tasks", "setup, setup time"),
        *lists.after_tasks(worker, Column("current_leg", "word", synonyms="leg", words=LEGS)),
    ]
    return Forms(
        tasks,
        own,
        PlanTable(columns, plan_rows, _read_plan),
        finish=lists.finish,
        figures=lists.figures,
    )
