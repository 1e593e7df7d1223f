"""A line and its plan in spreadsheets."""

from collections.abc import Mapping
from typing import Any

from linewright.formats.grid import Grid
from linewright.problems.line.instance import Equipment, Line, LinePlan, Setup, Task
from linewright.tables.columns import Column
from linewright.tables.layout import Data, Draft, PlanTable, Tables
from linewright.tables.listings import Groups, Links, Records
from linewright.tables.plans import agreed, entries, numbered
from linewright.tables.table import Table, find_header
from linewright.tables.tasks import SYNONYMS
from linewright.tables.values import write_value

SIDE = Column("side", "word", True, tuple(SYNONYMS["side"].split(", ")))
LIFE = Column("life_years", "number", synonyms=("life",))


class Tasks(Records):
    def recognises(self, grid: Grid) -> bool:
        return find_header(grid, self.columns) is not None and find_header(grid, [SIDE]) is None

    def read(self, grid: Grid, draft: Draft) -> None:
        super().read(grid, draft)
        kinds = dict.fromkeys(
            str(task["equipment"]) for task in draft.given("tasks") if task.get("equipment")
        )
        if kinds and not draft.given("equipment"):
            draft.data["equipment"] = [{"id": kind} for kind in kinds]
            draft.notes.append(
                "there is no list of equipment, so it is taken as free and unlimited"
            )


class Equipments(Records):
    """With a life, the cost is a price."""

    def table(self, grid: Grid, draft: Draft) -> Table:
        return Table(grid, [*self.columns, LIFE], draft.notes)

    def read(self, grid: Grid, draft: Draft) -> None:
        super().read(grid, draft)
        for kind in draft.data.get("equipment", []):
            if LIFE.field in kind:
                kind["cost"] = {"price": kind.get("cost"), LIFE.field: kind.pop(LIFE.field)}

    def write_more(self, record: Data, data: Data) -> Data:
        if not isinstance(cost := record.get("cost"), dict):
            return {LIFE.field: None}
        return {
            "cost": write_value(cost["price"], LIFE),
            LIFE.field: write_value(cost[LIFE.field], LIFE),
        }


def _plan_rows(line: Line, plan: LinePlan, details: Mapping[str, Any]) -> list[Data]:
    task_of = {task.id: task.to_dict() for task in line.tasks}
    return [
        {
            "station": number,
            "task": id_,
            "name": task_of[id_]["name"],
            "time": task_of[id_]["time"],
            "parallel": station.parallel,
        }
        for number, station in enumerate(plan.stations, 1)
        for id_ in station.tasks
    ]


def _read_plan(line: Line, table: Table) -> Data:
    stations = numbered(table, entries(table, {task.id for task in line.tasks}), "station")
    return {
        "stations": [
            {
                "tasks": [record["task"] for _, record in rows],
                "parallel": agreed(table, rows, "parallel", 1),
            }
            for rows in stations
        ]
    }


def tables() -> Tables:
    tasks = Tasks("tasks", Task, SYNONYMS, refers_to="tasks")
    columns = [
        Column("task", "id", True, ("id", "task id")),
        Column("station", "number", True),
        Column("parallel", "number", synonyms=("copies",)),
    ]
    listings = [
        Equipments("equipment", Equipment, {"id": "equipment, name", "cost": "price"}),
        tasks,
        Links("setups", Setup, "tasks", "setup, setup time", ["setup times", "forward setups"]),
        Links("backward_setups", Setup, "tasks", "setup, setup time"),
        Groups("together", "tasks", "tasks"),
        Groups("apart", "tasks", "tasks"),
    ]
    return Tables(tasks, listings, PlanTable(columns, _plan_rows, _read_plan))
