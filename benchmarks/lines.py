"""One-sided lines against the best known values, with didppy as a peer where it is named."""

import json
import os
import subprocess
import sys
import time
from itertools import product
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import linewright
from benchmarks.harness import cases, heading, main, row


def ours(line, seconds, solver="auto"):
    result = linewright.solve(line, solver, time_limit=seconds, level=False)
    objective = result.objectives[0]
    return objective.value, objective.bound, result.status == "optimal", result.seconds


def cpsat(line, seconds):
    return ours(line, seconds, "cpsat")


def peer(line, seconds):
    from benchmarks.didppy_peer import solve

    return solve(line, seconds)


def against_best(options, rows, seconds, solvers=(ours,), **fields):
    """Lists the cases that were not proved, or took over a second, and then the totals."""
    heading("case", "solver", "best", "value", "bound", "seconds")
    runs = {solver: [] for solver in solvers}
    for case in rows:
        if "stations" in case:
            fields = {"objective": "cycle_time", "stations": int(case["stations"])}
        line, best = linewright.read(case["path"], **fields), int(case["best"])
        for solver in solvers:
            value, bound, proved, spent = solver(line, options.time_limit or seconds)
            runs[solver].append((best, value or float("inf"), proved, spent))
            refuted = (bound or 0) > best or (case["proved"] == "yes" and (value or best) < best)
            if refuted or not proved or spent > 1:
                name = f"{case['file']} {case.get('stations', '')}{' CONTRADICTS' * refuted}"
                row(name, solver.__name__, best, value, bound, round(spent, 2))
    heading("solver", "cases", "best or better", "better", "proved", "mean gap %", "seconds", "max")
    for solver, each in runs.items():
        row(
            solver.__name__,
            len(each),
            sum(value <= best for best, value, _, _ in each),
            sum(value < best for best, value, _, _ in each),
            sum(proved for _, _, proved, _ in each),
            round(100 * mean(value / best - 1 for best, value, _, _ in each), 3),
            round(sum(spent for *_, spent in each), 1),
            round(max(spent for *_, spent in each), 2),
        )


def levelling(options):
    """Scholl's lines on one thread and on all, without levelling and with it."""
    runs = {setting: [] for setting in product((1, os.cpu_count()), (False, True))}
    for case in cases(options, "scholl"):
        for (threads, level), results in runs.items():
            line = linewright.read(case["path"])
            results.append(linewright.solve(line, time_limit=10, threads=threads, level=level))
    heading("threads", "levelled", "proved", "seconds", "mean smoothness")
    for (threads, level), results in runs.items():
        seconds = sum(result.seconds for result in results)
        proved = sum(result.status == "optimal" for result in results)
        smoothness = mean(result.metrics["smoothness"] for result in results)
        row(threads, level, proved, round(seconds, 1), round(smoothness))


def first_run(options):
    """The ten lines that are slowest on one thread, each as a command with an empty cache."""
    rows = cases(options, "scholl")
    warm = [linewright.solve(case["path"], time_limit=10, threads=1, level=False) for case in rows]
    slowest = sorted(zip(warm, rows, strict=True), key=lambda each: -each[0].seconds)[:10]
    heading("case", "compiled, s", "best", "value", "status", "seconds")
    for result, case in slowest:
        cold = with_empty_cache(case["path"], options.time_limit or 10)
        found = cold["objectives"][0]["value"], cold["status"], round(cold["seconds"], 1)
        row(case["file"], round(result.seconds, 2), case["best"], *found)


def with_empty_cache(path, seconds):
    """It returns only once the compiler has ended, which would else slow the next case."""
    command = sys.executable, "-m", "linewright", "solve", path, f"--time-limit={seconds}", "--json"
    with TemporaryDirectory() as cache:
        environment = os.environ | {"LINEWRIGHT_CACHE": cache}
        solved = subprocess.run(command, env=environment, capture_output=True, check=True)
        while any(Path(cache).rglob("*.claim")):
            time.sleep(0.1)
    return json.loads(solved.stdout)


def suite(folder, seconds, prefix="", table="best_known.csv", solvers=(ours,)):
    def run(options):
        rows = [case for case in cases(options, folder, table) if case["file"].startswith(prefix)]
        against_best(options, rows, seconds, solvers)

    return run


SUITES = {
    "scholl": suite("scholl", 10),
    "scholl-didppy": suite("scholl", 10, solvers=(ours, peer)),
    "scholl-cpsat": suite("scholl", 10, solvers=(cpsat,)),
    "cycle": suite("scholl", 10, table="best_known_cycle_time.csv"),
    "otto-100": suite("otto", 10, "n100/"),
    "otto-1000": suite("otto", 30, "n1000/"),
    "otto-1000-cpsat": suite("otto", 30, "n1000/", solvers=(cpsat,)),
    "setups": suite("setups", 10),
    "setups-didppy": suite("setups", 10, solvers=(ours, peer)),
    "levelling": levelling,
    "first-run": first_run,
}

if __name__ == "__main__":
    main(__doc__, SUITES)
