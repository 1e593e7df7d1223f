"""Sewing lines by `auto`: the listed cases, and the morning's job of covering for the absent."""

import json
import random

import linewright
from benchmarks.harness import heading, main, row

MACHINES = {"lockstitch": 5, "overlock": 2, "iron": 1, "button": 1}
"""By how often an operation needs each."""


def listed(options, name):
    cases = json.loads((options.data / "people" / f"sharing-{name}.json").read_text())
    heading("workers", "tasks", "listed", "its bound", "found", "bound", "gap", "status", "seconds")
    for case in cases[:: options.every]:
        line = case["instance"]
        result = linewright.solve(line, time_limit=options.time_limit or 10)
        [own] = result.objectives
        sizes = len(line["workers"]), len(line["tasks"])
        figures = case["expect"]["cycle_time"], case["bound"], own.value, own.bound
        row(*sizes, *figures, f"{own.gap:.1%}", result.status.value, round(result.seconds, 1))


def made_up_line(seed, workers=50, tasks=40, skills=7):
    """Each worker knows a few operations, at 60% to 110% of the standard pace."""
    rng = random.Random(seed)
    times = {str(at + 1): rng.randint(20, 150) / 100 for at in range(tasks)}
    types = rng.choices(list(MACHINES), list(MACHINES.values()), k=tasks)
    ids = list(times)

    def worker(at):
        known = {ids[at % tasks], *rng.choices(ids, list(times.values()), k=skills - 1)}
        own = {e: round(times[e] / rng.uniform(0.6, 1.1), 2) for e in ids if e in known}
        return {"id": f"W{at + 1}", "times": own, "cannot": [e for e in ids if e not in known]}

    return {
        "problem": "work-sharing",
        "name": f"made-up sewing line {seed}",
        "tasks": [
            {"id": id_, "time": times[id_], "station_type": type_}
            for id_, type_ in zip(ids, types, strict=True)
        ],
        "workers": [worker(at) for at in range(workers)],
    }


def morning(options):
    """Today's plan has the best output of all 50. The target is a share of it. 3 are absent."""
    names = "shortfall", "its bound", "changes", "their bound"
    heading("line", "target", *names, "seconds to their last improvement")
    for seed in range(1, 5)[:: options.every]:
        line = made_up_line(seed)
        today = linewright.solve(linewright.read(line, objective="cycle_time"), time_limit=3)
        absent = random.Random(seed).sample([each["id"] for each in line["workers"]], 3)
        for share in (0.85, 0.9, 0.97):
            target = round(today.metrics["cycle_time"] / share, 3)
            short = linewright.read(line, cycle_time=target, absent=absent, current=today)
            result = linewright.solve(short, time_limit=options.time_limit or 3)
            first = result.objectives[:2]
            values = [each.value for each in first]
            found = next(each.seconds for each in result.history if each.values[:2] == values)
            figures = (figure for each in first for figure in (each.value, each.bound))
            row(seed, f"{share:.0%}", *figures, round(found, 1))


SUITES = {
    "tiny": lambda options: listed(options, "tiny"),
    "large": lambda options: listed(options, "large"),
    "morning": morning,
}

if __name__ == "__main__":
    main(__doc__, SUITES)
