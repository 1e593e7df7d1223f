"""Random sewing lines, small enough to try every split of every worker's time."""

import math
from contextlib import contextmanager
from itertools import combinations
from unittest.mock import patch

import numpy as np

MOST_PLANS = 200_000
NOISE = 1e-11


def random_line(rng):
    while True:
        line = _random_line(rng)
        if math.prod(len(list(_splits(line, each))) for each in line["workers"]) <= MOST_PLANS:
            return line


def _random_line(rng):
    def time():
        return rng.choice([0.3, 0.6, 0.9, rng.randint(20, 150) / 100])

    ids = list("abcd"[: rng.randint(2, 4)])
    tasks = [{"id": e, "time": time(), "station_type": rng.choice(["x", "y", None])} for e in ids]
    workers, is_running = [], rng.random() < 0.5
    for at in range(rng.randint(2, 4)):
        able = {ids[at % len(ids)], ids[-1 - at % 2], *rng.sample(ids, rng.randint(0, 1))}
        workers.append(
            {
                "id": f"W{at}",
                "time_factor": rng.choice([1, 1, 1.25]),
                "times": {e: time() for e in ids if e in able and rng.random() < 0.3},
                "cannot": [e for e in ids if e not in able],
                "absent": at > 1 and rng.random() < 0.3,
                "current_tasks": rng.sample(ids, rng.randint(1, 2)) if is_running else [],
            }
        )
    pace = sum(task["time"] for task in tasks) / len(workers)
    choices = {
        "max_tasks": rng.randint(1, 3),
        "max_station_types": 1,
        "max_span": rng.randint(1, 2),
        "machines": {"x": rng.randint(1, 2)},
        "max_changes": rng.randint(0, 3) if is_running else None,
    }
    line = {name: each for name, each in choices.items() if rng.random() < 0.25}
    names = ["cycle_time", "workers", "assignments", *["changes"] * is_running]
    if rng.random() < 0.6:
        line["cycle_time"] = rng.choice([0.9, 1.2, 1.8, round(pace * rng.uniform(1.1, 2.5), 2)])
        names.append("shortfall")
    line["objectives"] = rng.sample(names, rng.randint(1, 3))
    return {"problem": "work-sharing", "tasks": tasks, "workers": workers, **line}


def _splits(line, worker):
    """By task. More time on a task never does harm, so each split takes all of it or none."""
    tasks = line["tasks"]
    yield [0] * len(tasks)
    able = [at for at, task in enumerate(tasks) if task["id"] not in worker["cannot"]]
    for count in range(1, 1 + line.get("max_tasks", 3) * (not worker["absent"])):
        for own in combinations(able, count):
            types = {tasks[at]["station_type"] for at in own} - {None}
            is_near = own[-1] - own[0] <= line.get("max_span", len(tasks))
            if is_near and len(types) <= line.get("max_station_types", 2):
                for cuts in combinations(range(1, 100), count - 1):
                    shares = dict(zip(own, map(int.__sub__, (*cuts, 100), (0, *cuts)), strict=True))
                    yield [shares.get(at, 0) for at in range(len(tasks))]


def optimum(line):
    """The objectives' values in their order, or nothing if there is no plan."""
    tasks = line["tasks"]
    totals = np.zeros((1, len(tasks) + 4))
    for worker in line["workers"]:
        shares = np.array(list(_splits(line, worker)))
        times = [worker["times"].get(t["id"], t["time"] * worker["time_factor"]) for t in tasks]
        does = shares > 0
        is_new = [task["id"] not in worker["current_tasks"] for task in tasks]
        is_x = [task["station_type"] == "x" for task in tasks]
        counts = does.any(1), (does & is_new).sum(1), does.sum(1), (does & is_x).any(1)
        own = np.column_stack([shares / 100 / times, *counts])
        totals = (totals[:, None] + own).reshape(-1, own.shape[1])
    rate, (workers, changes, assignments, machines) = totals[:, :-4].min(1), totals[:, -4:].T
    shortfall = 1 - rate * line.get("cycle_time", 0)
    kept = (rate > 0) & (machines <= line.get("machines", {}).get("x", math.inf))
    if line.get("max_changes") is not None:
        kept &= changes <= line["max_changes"]
    if "cycle_time" in line and "shortfall" not in line["objectives"]:
        kept &= shortfall < NOISE
    values = {
        "cycle_time": 1 / np.maximum(rate, NOISE),
        "shortfall": np.where(shortfall < NOISE, 0, shortfall),
        "workers": workers,
        "changes": changes,
        "assignments": assignments,
    }
    best = []
    for name in line["objectives"] if kept.any() else ():
        best.append(float(values[name][kept].min()))
        kept &= values[name] <= best[-1] + NOISE
    return best or None


@contextmanager
def without_start():
    with patch("linewright.problems.lines.work_sharing.formulate.Stages.start"):
        yield
