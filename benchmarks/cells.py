"""The worked example's fronts, a made-up large plant, and the classic machine-part matrices."""

import random

import linewright
from benchmarks.harness import cases, heading, main, row


def made_up_plant(seed, parts=20, machines=10, operators=8, cells=3, periods=4):
    rng = random.Random(seed)

    def each_period(low, high):
        return [rng.randint(low, high) for _ in range(periods)]

    def operation(machine):
        crew = rng.sample(range(operators), rng.randint(1, min(3, operators)))
        return {
            "machine": f"M{machine}",
            "times": {f"W{who}": rng.randint(1, 4) / 100 for who in crew},
        }

    costs = {"purchase": (15000, 20000), "maintenance": (600, 800), "operating": (20, 30)}
    costs |= {"install": (400, 500), "remove": (120, 160)}
    return {
        "problem": "cells",
        "name": f"made-up plant {seed}",
        "cells": cells,
        "periods": periods,
        "min_machines": 1,
        "min_operators": 1,
        "min_parts": 1,
        "machines": [
            {"id": f"M{at}", "hours": 80}
            | {name: rng.randint(*span) for name, span in costs.items()}
            for at in range(machines)
        ],
        "operators": [
            {
                "id": f"W{at}",
                "hours": 80,
                "salary": each_period(430, 500),
                "hiring": 260,
                "firing": 150,
            }
            for at in range(operators)
        ],
        "parts": [
            {
                "id": f"P{at}",
                "demand": [10 * each * (rng.random() > 0.15) for each in each_period(10, 70)],
                "operations": [
                    operation(m)
                    for m in rng.sample(range(machines), rng.randint(2, min(4, machines)))
                ],
            }
            for at in range(parts)
        ],
    }


def fronts(options):
    plants = [
        linewright.read("example:cells-3-periods", operator_hours=h) for h in ("per_cell", "pooled")
    ]
    heading("plant", "points", "proved", "cheapest", "most effective", "gaps %", "seconds")
    for plant in [*plants, made_up_plant(1)]:
        result = linewright.solve(plant, time_limit=options.time_limit or 60)
        ends = [
            f"{p.metrics['cost']:.0f}, {p.metrics['efficacy']:.1f}"
            for p in (result.front[0], result.front[-1])
        ]
        proved = sum(point.proved for point in result.front)
        gaps = [100 * (1 - point.bound / point.metrics["cost"]) for point in result.front]
        ends.append(f"{gaps[0]:.2f} to {max(gaps):.2f}")
        row(result.instance, len(result.front), proved, *ends, round(result.seconds, 1))


def grouping(options):
    heading("matrix", "best", "efficacy", "found after", "status", "seconds")
    reached = proved = 0
    for case in (listed := cases(options, "grouping")):
        result = linewright.solve(case["path"], time_limit=options.time_limit or 60)
        efficacy = round(result.metrics["efficacy"], 4)
        reached += efficacy >= float(case["best"])
        proved += result.status == "optimal"
        row(
            case["file"],
            case["best"],
            efficacy,
            result.statistics.best_plan_seconds,
            result.status,
            round(result.seconds, 1),
        )
    print(f"\nbest on {reached} of {len(listed)}, proved on {proved}")


if __name__ == "__main__":
    main(__doc__, {"fronts": fronts, "grouping": grouping})
