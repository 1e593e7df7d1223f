"""Made-up instances at the largest sizes that each problem accepts.

Lists with no limit of their own, such as arcs and setups, have some hundred thousand entries. DEA
and TOPSIS come with the most rows and with the most criteria, but not with both at once.
"""

import random
from functools import partial

import numpy as np

from benchmarks.sequences import made_up_day
from benchmarks.work_sharing import made_up_line
from linewright.core.criteria import MAX_CRITERIA, MAX_ROWS
from linewright.problems.assignment.instance import MAX_VALUES
from linewright.problems.grouping.instance import MAX_MACHINES, MAX_PARTS
from linewright.problems.layout.instance import MAX_DEPARTMENTS
from linewright.problems.lines.common.takt import MAX_MODELS
from linewright.problems.lines.crewed.instance import MAX_OPERATORS, MAX_SKILLS, MAX_TASKS
from linewright.problems.lines.one_sided.instance import MAX_TASKS_SOLVED, MAX_TASKS_WITH_SETUPS
from linewright.problems.lines.work_sharing.instance import MAX_TASKS as MAX_OPERATIONS
from linewright.problems.lines.work_sharing.instance import MAX_WORKERS
from linewright.problems.sequence.instance import MAX_UNITS


def _tasks(rng, count, arcs):
    """Each task follows up to `arcs` of the thousand before it."""
    return [
        {
            "id": number,
            "time": rng.randint(50, 600) / 10,
            "predecessors": rng.sample(range(max(0, number - 1000), number), min(arcs, number)),
        }
        for number in range(count)
    ]


def line(arcs, **fields):
    rng = random.Random(0)
    tasks = [task | {"wage": rng.randint(1, 9)} for task in _tasks(rng, MAX_TASKS_SOLVED, arcs)]
    return {"problem": "line", "cycle_time": 97, "tasks": tasks, **fields}


def line_with_setups(cycle_time):
    rng, count = random.Random(0), MAX_TASKS_WITH_SETUPS
    setups = [
        {"from": before, "to": after, "time": rng.randint(1, 9)}
        for before in range(count)
        for after in rng.sample(range(count), 200)
    ]
    tasks = _tasks(rng, count, 1)
    return {"problem": "line", "cycle_time": cycle_time, "tasks": tasks, "setups": setups}


def two_sided(arcs, cycle_time=97):
    rng = random.Random(0)
    tasks = [task | {"side": rng.choice("LREE")} for task in _tasks(rng, MAX_TASKS, arcs)]
    return {"problem": "two-sided", "cycle_time": cycle_time, "tasks": tasks}


def mixed_two_sided():
    rng, data = random.Random(0), two_sided(2)
    models, skills = (list(map(str, range(count))) for count in (MAX_MODELS, MAX_SKILLS))
    for task in data["tasks"]:
        del task["time"]
        task["times"] = {m: {s: rng.randint(50, 400) / 10 for s in skills} for m in models}
    return data | {
        "models": [{"id": id_} for id_ in models],
        "skills": [{"id": id_, "cost": rng.randint(50, 90)} for id_ in skills],
    }


def crews(size):
    rng = random.Random(0)
    tasks = [task | {"operators": rng.choice([1, 1, 1, 2])} for task in _tasks(rng, MAX_TASKS, 2)]
    return {"problem": "multi-manned", "cycle_time": 97, "max_operators": size, "tasks": tasks}


def sewing_line(**fields):
    return made_up_line(0, MAX_WORKERS, MAX_OPERATIONS, skills=30) | fields


def cells(periods):
    rng, types = random.Random(0), range(200)

    def operation(machine):
        return {"machine": machine, "times": {by: rng.randint(1, 3) for by in rng.sample(types, 2)}}

    return {
        "problem": "cells",
        "cells": 50,
        "periods": periods,
        "machines": [{"id": id_, "hours": 100, "purchase": 90, "operating": 1} for id_ in types],
        "operators": [{"id": id_, "hours": 100, "salary": 20} for id_ in types],
        "parts": [
            {
                "id": id_,
                "demand": rng.randint(1, 5),
                "operations": list(map(operation, rng.sample(types, 3))),
            }
            for id_ in range(2000)
        ],
    }


def sequence():
    day, rng = made_up_day(0, MAX_UNITS, 200, 50), random.Random(0)
    options = [{"id": at, "at_most": 1, "in_any": 3 + at} for at in range(20)]
    for model in day["models"]:
        model["colour"] = rng.randint(1, 10)
        model["options"] = [at for at in range(20) if rng.random() < 1 / (4 + at)]
    return day | {"options": options, "max_colour_run": 10, "objectives": None}


def grouping():
    rng, parts = random.Random(0), list(map(str, range(MAX_PARTS)))
    machines = [{"id": id_, "parts": rng.sample(parts, 400)} for id_ in range(MAX_MACHINES)]
    return {"problem": "grouping", "parts": parts, "machines": machines}


def layout(objective):
    rng, ids = random.Random(0), range(MAX_DEPARTMENTS)
    return {
        "problem": "layout",
        "width": 60,
        "height": 50,
        "objective": objective,
        "departments": [{"id": id_, "area": rng.randint(1, 9)} for id_ in ids],
        "flows": [{"from": a, "to": b, "amount": rng.randint(1, 9)} for a in ids for b in ids[:a]],
    }


def assignment():
    side = int(MAX_VALUES**0.5)
    costs = np.random.default_rng(0).integers(1, 1000, (side, side))
    return {"problem": "assignment", "method": "sum", "inputs": ["c"], "matrices": {"c": costs}}


def _rows(count, criteria):
    names = list(map(str, range(criteria)))
    values = np.random.default_rng(0).integers(1, 1000, (count, criteria)).tolist()
    rows = [
        {"id": id_, "values": dict(zip(names, row, strict=True))} for id_, row in enumerate(values)
    ]
    return names, rows


def dea(count, criteria, **fields):
    names, units = _rows(count, criteria)
    sides = {"inputs": names[::2], "outputs": names[1::2]}
    return {"problem": "dea", "units": units, **sides, **fields}


def topsis(count, criteria):
    names, rows = _rows(count, criteria)
    return {"problem": "topsis", "criteria": [{"id": id_} for id_ in names], "alternatives": rows}


INSTANCES = {
    "line, no arcs": partial(line, 0),
    "line, many arcs": partial(line, 20),
    "line, cycle time": partial(line, 2, objective="cycle_time", stations=7000),
    "line, cost": partial(line, 2, objective="cost", max_parallel=3),
    "line, setups": partial(line_with_setups, 97),
    "line, setups, long stations": partial(line_with_setups, 16_300),
    "two-sided, no arcs": partial(two_sided, 0),
    "two-sided, many arcs": partial(two_sided, 50),
    "two-sided, long stations": partial(two_sided, 1, cycle_time=20_000),
    "two-sided, models and skills": mixed_two_sided,
    "crews of 3": partial(crews, 3),
    "crews, the largest": partial(crews, MAX_OPERATORS),
    "sewing line": sewing_line,
    "sewing line, equal workers": partial(sewing_line, workers=MAX_WORKERS),
    "cells, 1 period": partial(cells, 1),
    "cells, 120 periods": partial(cells, 120),
    "sequence": sequence,
    "grouping": grouping,
    "layout, cost": partial(layout, "cost"),
    "layout, efficiency": partial(layout, "efficiency"),
    "assignment": assignment,
    "dea, most units": partial(dea, MAX_ROWS, 8),
    "dea, most criteria": partial(dea, 5000, MAX_CRITERIA, method="most_efficient"),
    "topsis, most alternatives": partial(topsis, MAX_ROWS, 8),
    "topsis, most criteria": partial(topsis, 5000, MAX_CRITERIA),
}
