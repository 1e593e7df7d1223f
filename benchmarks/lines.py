"""One-sided lines against the best known values, with didppy as a peer where it is named."""

import random
from statistics import mean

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


def with_costs(path, seed=0):
    """One of Scholl's graphs with made-up wages, equipment and setups, seeded by its size."""
    data = linewright.read(path, cycle_time=1).to_dict()
    tasks = data["tasks"]
    rng = random.Random(len(tasks) + 1000 * seed)
    longest, average = max(t["time"] for t in tasks), mean(t["time"] for t in tasks)
    cycle = round(max(0.8 * longest, 2.5 * average))
    for task in tasks:
        task["wage"] = rng.randint(4, 10)
        task["equipment"] = rng.choice(["A", "B", "C", None])
    most = max(1, round(0.25 * average))
    pairs = [(one["id"], other["id"]) for one in tasks for other in tasks if one is not other]
    return linewright.read(
        data,
        objective="cost",
        cycle_time=cycle,
        max_parallel=2,
        station_cost=2 * cycle,
        equipment=[{"id": kind, "cost": rng.randint(1, 3) * cycle} for kind in "ABC"],
        setups=[{"from": i, "to": j, "time": rng.randint(0, most)} for i, j in pairs],
    )


def cost(options, with_cpsat=False):
    paths = {case["path"] for case in cases(options, "scholl", "best_known_cycle_time.csv")}
    paths |= {path for path in (options.data / "scholl/graphs").iterdir() if not options.only}
    lines = [(path.stem, with_costs(path)) for path in paths if path.suffix.upper() == ".IN2"]
    heading("graph", "tasks", "auto", "gap %", "seconds", "cpsat, +%")
    for name, line in sorted(lines, key=lambda each: (len(each[1].tasks), each[0])):
        seconds = options.time_limit or 10
        value, bound, proved, spent = ours(line, seconds)
        dearer = round(100 * (cpsat(line, seconds)[0] / value - 1), 1) if with_cpsat else ""
        gap = "proved" if proved else round(100 * (1 - bound / value), 1)
        row(name, len(line.tasks), value, gap, round(spent, 2), dearer)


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
    "cost": cost,
    "cost-cpsat": lambda options: cost(options, with_cpsat=True),
}

if __name__ == "__main__":
    main(__doc__, SUITES)
