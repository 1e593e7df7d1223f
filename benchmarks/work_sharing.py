"""Sewing lines by `auto`: the listed cases, and the morning's job of covering for the absent."""

import json
import random
import re

import linewright
from benchmarks.harness import heading, main, row

WITHIN = 0.05
LISTED_TO = 1e-5
"""The listed cycle times are rounded."""
MACHINES = {"lockstitch": 5, "overlock": 2, "iron": 1, "button": 1}
"""By how often an operation needs each."""


def listed(options, name):
    return json.loads((options.data / f"people/sharing-{name}.json").read_text())[:: options.every]


def solved(options, line):
    return linewright.solve(line, time_limit=options.time_limit or 10)


def is_as_listed(result, case):
    return result.metrics["cycle_time"] <= case["expect"]["cycle_time"] * (1 + LISTED_TO)


def tiny(options):
    results = [(solved(options, case["instance"]), case) for case in listed(options, "tiny")]
    proved = sum(each.status == "optimal" and is_as_listed(each, case) for each, case in results)
    heading("lines", "proved, and no worse than listed", "slowest, s")
    row(len(results), proved, round(max(each.seconds for each, _ in results), 1))


def large(options):
    heading("workers", "tasks", "cycle time", "listed", "bound", "above the bound", "target")
    for case in listed(options, "large"):
        line, result = case["instance"], solved(options, case["instance"])
        [own] = result.objectives
        above = own.value / own.bound - 1
        is_met = is_as_listed(result, case) and above <= WITHIN
        figures = (f"{each:.4f}" for each in (own.value, case["expect"]["cycle_time"], own.bound))
        sizes = len(line["workers"]), len(line["tasks"])
        row(*sizes, *figures, f"{above:.1%}", "met" if is_met else "missed")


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


def others(options):
    """Lines of other shapes, which only the bounds judge."""
    usual, for_output = made_up_line(1), {"objectives": ["cycle_time"]}
    shapes = {
        "7 skills each": usual | for_output,
        "3 skills each": made_up_line(1, skills=3) | for_output,
        "equal workers": usual | for_output | {"workers": 50},
        "equal workers, max_span 3": usual | for_output | {"workers": 50, "max_span": 3},
        "equal workers, max_tasks 1": usual | for_output | {"workers": 70, "max_tasks": 1},
        "few workers": made_up_line(3, 18, 40, 12) | for_output,
        "12 skills each, max_span 2": made_up_line(3, skills=12) | for_output | {"max_span": 2},
        "few equal workers": made_up_line(3) | for_output | {"workers": 14},
        "few tasks": made_up_line(1, 100, 12, 4) | for_output,
        "the largest": made_up_line(1, 200, 200, 15) | for_output,
        "a target": usual | {"cycle_time": 1, "objectives": ["workers"]},
        "a target, equal workers": usual
        | {"workers": 50, "cycle_time": 1, "objectives": ["workers"]},
    }
    heading("shape", "workers", "tasks", "objective", "found", "bound", "above the bound")
    for name, data in list(shapes.items())[:: options.every]:
        if re.search(options.only, name):
            [own] = solved(options, line := linewright.read(data)).objectives
            above = f"{own.value / own.bound - 1:.1%}" if own.value else "no plan"
            row(name, len(line.workers), len(line.tasks), own.name, own.value, own.bound, above)


def morning(options):
    """Today's plan has the best output of all 50. The target is a share of it. 3 are absent."""
    heading("line", "target", "shortfall", "its bound", "changes", "their bound", "found after, s")
    for seed in range(1, 5)[:: options.every]:
        line, seconds = made_up_line(seed), options.time_limit or 3
        today = linewright.solve(linewright.read(line, objective="cycle_time"), time_limit=seconds)
        absent = random.Random(seed).sample([each["id"] for each in line["workers"]], 3)
        for share in (0.85, 0.9, 0.97):
            target = round(today.metrics["cycle_time"] / share, 3)
            short = linewright.read(line, cycle_time=target, absent=absent, current=today)
            result = linewright.solve(short, time_limit=seconds)
            shortfall, changes, _ = result.objectives
            values = [shortfall.value, changes.value]
            found = next(each.seconds for each in result.history if each.values[:2] == values)
            missed = f"{shortfall.value:.1%}", f"{shortfall.bound:.1%}"
            row(seed, f"{share:.0%}", *missed, changes.value, changes.bound, round(found, 1))


if __name__ == "__main__":
    main(__doc__, {"tiny": tiny, "large": large, "others": others, "morning": morning})
