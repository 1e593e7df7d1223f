"""Multi-manned lines: made-up crews on Scholl's graphs, and his lines with crews of one."""

import json
import random

import linewright
from benchmarks.harness import cases, heading, main, row

WITHIN = 0.05
POSITIONS = ["front", "rear", "left", "right", "roof", "under"]


def listed(options, name):
    return json.loads((options.data / f"people/crews-{name}.json").read_text())[:: options.every]


def solved(options, line):
    return linewright.solve(line, time_limit=options.time_limit or 10)


def in_one_cell(counts):
    return ", ".join(map(str, counts))


def tiny(options):
    proved, slowest = 0, 0
    for case in (found := listed(options, "tiny")):
        result = solved(options, case["instance"])
        proved += result.status == "optimal" and case["expect"].items() <= result.metrics.items()
        slowest = max(slowest, result.seconds)
    heading("lines", "proved at the listed optimum", "slowest, s")
    row(len(found), proved, round(slowest, 1))


def large(options):
    heading("tasks", "crew", "operators, stations", "listed", "bounds", "found after, s", "target")
    for case in listed(options, "large"):
        line, result = case["instance"], solved(options, case["instance"])
        found, bounds = ([getattr(e, end) for e in result.objectives] for end in ("value", "bound"))
        expected = [case["expect"][each.name] for each in result.objectives]
        is_met = found <= expected and found[0] <= (1 + WITHIN) * bounds[0]
        sizes, after = (
            (len(line["tasks"]), line["max_operators"]),
            result.statistics.best_plan_seconds,
        )
        counts = map(in_one_cell, (found, expected, bounds))
        row(*sizes, *counts, round(after, 1), "met" if is_met else "missed")


def with_crews(line, rng):
    """One task in eight takes a team, and half of them have a position."""
    size = rng.choice([2, 3, 4, 6])
    for task in line["tasks"]:
        task["operators"] = rng.randint(2, min(3, size)) if rng.random() < 1 / 8 else 1
        task["position"] = rng.choice(POSITIONS) if rng.random() < 1 / 2 else None
    return line | {"problem": "multi-manned", "max_operators": size}


def simple_line(case):
    return linewright.read(case["path"]).model_dump(
        include={"cycle_time": True, "tasks": {"__all__": {"id", "time", "predecessors"}}}
    )


def others(options):
    """Lines for which no values are listed, so only the bounds judge them."""
    heading("line", "crew", "operators, stations", "bounds")
    gaps = []
    for case in cases(options, "scholl"):
        line = with_crews(simple_line(case), random.Random(case["file"]))
        objectives = solved(options, line).objectives
        gaps.append(objectives[0].value / objectives[0].bound - 1)
        found, bounds = ([getattr(each, end) for each in objectives] for end in ("value", "bound"))
        row(case["file"], line["max_operators"], in_one_cell(found), in_one_cell(bounds))
    print(f"\noperators above the bound: {sum(gaps) / len(gaps):.2%} on average")


def crews_of_one(options):
    reached, unproved = 0, []
    for case in (found := cases(options, "scholl")):
        result = solved(
            options, simple_line(case) | {"problem": "multi-manned", "max_operators": 1}
        )
        reached += result.metrics["operators"] == int(case["best"])
        unproved += [case["file"]] * (result.status != "optimal")
    heading("lines", "at the simple line's optimum", "proved", "not proved")
    row(len(found), reached, len(found) - len(unproved), in_one_cell(unproved) or "none")


if __name__ == "__main__":
    main(__doc__, {"tiny": tiny, "large": large, "others": others, "crews-of-one": crews_of_one})
