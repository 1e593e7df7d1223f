"""Objectives in priority order, the fewest moves, levelling, and conflicts."""

import json
import random

import linewright
from benchmarks.harness import heading, main, row


def listed(options, name):
    return json.loads((options.data / "rules" / name).read_text())[:: options.every]


def objectives(options):
    heading("solver", "cases", "proved and right", "seconds")
    for solver in ("auto", "cpsat", "minizinc"):
        right, spent = [], 0
        for case in listed(options, "objectives-tiny.json"):
            result = linewright.solve(case["instance"], solver, time_limit=options.time_limit or 10)
            found = result.plan and {each.name: round(each.value, 4) for each in result.objectives}
            right.append(result.status in ("optimal", "infeasible") and found == case["expect"])
            spent += result.seconds
        row(solver, len(right), sum(right), round(spent, 1))


def moves(options):
    heading("tasks", "listed", "moves", "bound", "first plan, s", "best plan, s", "seconds")
    for case in listed(options, "rebalance-large.json"):
        result = linewright.solve(case["instance"], time_limit=options.time_limit or 10)
        objective, figures = result.objectives[0], result.statistics
        seconds = figures.first_plan_seconds, figures.best_plan_seconds, result.seconds
        row(
            len(case["instance"]["tasks"]),
            case["expect"]["moves"],
            objective.value,
            objective.bound,
            *seconds,
        )


def rises(options):
    """The lines as given, and in both orders of the objectives with no limit on the stations."""
    names = "moves", "bound", "first plan, s", "moves, stations", "stations, moves"
    heading("tasks", "rules", "listed moves and stations", *names)
    for case in listed(options, "demand-rises.json"):
        line, limit = case["instance"], options.time_limit or 10
        free = {name: each for name, each in line.items() if name != "stations"}
        given = linewright.solve(line, time_limit=limit)
        others = (
            linewright.solve(free | {"objectives": order}, time_limit=limit)
            for order in (["moves", "stations"], ["stations", "moves"])
        )
        row(
            len(line["tasks"]),
            "yes" if "limits" in line else "no",
            f"{case['expect']['moves']}, {line['stations']}",
            given.objectives[0].value,
            given.objectives[0].bound,
            round(given.statistics.first_plan_seconds, 2),
            *(", ".join(map(with_bound, each.objectives)) for each in others),
        )


def with_bound(objective):
    return f"{objective.value}" + f" ({objective.bound})" * bool(objective.gap)


def repairs(options):
    heading("line", "status", "first plan, s", "end, s")
    for source in (options.data.parent / "cases/small-repair.json", "example:line-polo-shirts"):
        result = linewright.solve(source, time_limit=options.time_limit or 10)
        seconds = result.statistics.first_plan_seconds, result.seconds
        row(result.instance, result.status.value, *(round(each, 2) for each in seconds))


def conflicts(options):
    """The large line is the 300-task one of the rules, with two of its tasks locked and apart."""
    lines = listed(options, "conflicts.json")
    large = next(
        c["instance"]
        for c in listed(options, "rules-large.json")
        if len(c["instance"]["tasks"]) == 300
    )
    locked = random.Random(0).choice(
        [task for task in large["tasks"] if "allowed_stations" in task]
    )
    locked["allowed_stations"] = locked["allowed_stations"][:1]
    large["tasks"].append(
        {"id": "added", "time": 1, "allowed_stations": locked["allowed_stations"]}
    )
    large["apart"].append([locked["id"], "added"])
    heading("tasks", "rules in the conflict", "minimal", "seconds")
    for line in (*lines, large):
        result = linewright.solve(line)
        row(
            len(line["tasks"]),
            len(result.conflict),
            result.conflict_minimal,
            round(result.seconds, 2),
        )


if __name__ == "__main__":
    suites = objectives, moves, rises, repairs, conflicts
    main(__doc__, {each.__name__: each for each in suites})
