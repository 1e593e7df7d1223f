"""Floor layouts against the best known costs, over several seeds."""

from statistics import mean, median

import linewright
from benchmarks.harness import cases, heading, main, row

LARGE = ("SC30.json", "Du62.json")
ROUNDING = 0.011


def runs(case, solver, seconds, seeds):
    floor = linewright.read(case["path"])
    return [linewright.solve(floor, solver, time_limit=seconds, seed=seed) for seed in range(seeds)]


def summary(results):
    costs = [result.metrics["cost"] for result in results if result.plan]
    figures = [f"{each(costs):.2f}" if costs else "none" for each in (min, mean)]
    figures[1] += f" ({len(costs)} found)" * (len(costs) < len(results))
    return *figures, round(mean(result.seconds for result in results), 1)


def against_best(options, rows, seconds, seeds):
    heading("floor", "best known", "reached", "median s to it", "best", "mean", "s")
    for case in rows:
        best, results = (
            float(case["best"]),
            runs(case, "auto", options.time_limit or seconds, seeds),
        )
        times = [
            [s.seconds for s in each.history if s.values[0] <= best + ROUNDING] for each in results
        ]
        reached = [each[0] for each in times if each]
        typical = round(median(reached), 2) if reached else ""
        row(case["path"].stem, f"{best:.2f}", f"{len(reached)}/{seeds}", typical, *summary(results))
        winner = min(results, key=lambda each: each.metrics["cost"])
        if winner.metrics["cost"] < best - ROUNDING:
            print(
                "better:", winner.plan["orientation"], "|".join(map(",".join, winner.plan["bays"]))
            )


def paper(options):
    against_best(options, [c for c in cases(options, "layout") if c["file"] not in LARGE], 10, 10)


def large(options):
    against_best(options, [c for c in cases(options, "layout") if c["file"] in LARGE], 60, 1)


def genetic(options):
    heading("floor", "ga best", "ga mean", "ga s")
    for case in cases(options, "layout"):
        if case["file"] not in LARGE:
            row(case["path"].stem, *summary(runs(case, "ga", options.time_limit or 10, 5)))


if __name__ == "__main__":
    main(__doc__, {"paper": paper, "large": large, "ga": genetic})
