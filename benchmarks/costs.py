"""The lowest cost of one-sided lines: Scholl's graphs, with made-up wages and equipment."""

import random
from functools import partial
from statistics import mean

import linewright
from benchmarks.harness import cases, heading, main, row
from benchmarks.lines import cpsat, ours

GRAPHS = "P45_", "P58_", "P70_", "P83_", "P94_", "P111_", "P148_", "P148B_"


def with_costs(data, cycle, kinds, has_setups=True, seed=0, **fields):
    """Each task draws one of `kinds` as its equipment. The draws are seeded by the line's size."""
    tasks = data["tasks"]
    rng = random.Random(len(tasks) + 1000 * seed)
    for task in tasks:
        task["wage"] = rng.randint(4, 10)
        task["equipment"] = rng.choice(kinds)
    equipment = [{"id": kind, "cost": rng.randint(1, 3) * cycle} for kind in "ABC"]
    most = max(1, round(0.25 * mean(task["time"] for task in tasks)))
    pairs = [(one["id"], other["id"]) for one in tasks for other in tasks if one is not other]
    if has_setups:
        fields["setups"] = [{"from": i, "to": j, "time": rng.randint(0, most)} for i, j in pairs]
    costs = {"objective": "cost", "station_cost": 2 * cycle, "equipment": equipment}
    return linewright.read(data, cycle_time=cycle, max_parallel=2, **costs, **fields)


def at_short_cycle(path, seed=0):
    data = linewright.read(path, cycle_time=1).to_dict()
    times = [task["time"] for task in data["tasks"]]
    cycle = round(max(0.8 * max(times), 2.5 * mean(times)))
    return with_costs(data, cycle, [*"ABC", None], seed=seed)


def at_own_cycle(path, wage_rule, has_setups):
    data = linewright.read(path).to_dict()
    kinds = [*"ABC", None, None, None]
    return with_costs(data, data["cycle_time"], kinds, has_setups, wage_rule=wage_rule)


def table(options, lines, with_cpsat):
    heading("line", "tasks", "auto", "gap %", "seconds", "cpsat, +%")
    seconds, figures = options.time_limit or 10, []
    for name, line in lines:
        value, bound, proved, spent = ours(line, seconds)
        gap = 100 * (1 - bound / value)
        dearer = 100 * (cpsat(line, seconds)[0] / value - 1) if with_cpsat else float("nan")
        shown = "proved" if proved else round(gap, 1)
        row(name, len(line.tasks), value, shown, round(spent, 2), round(dearer, 1))
        figures.append((len(line.tasks), gap, dearer))
    return figures


def short(options, with_cpsat=False):
    """Every graph, with setups and the mean wage, at a cycle time that few tasks fill."""
    paths = {case["path"] for case in cases(options, "scholl", "best_known_cycle_time.csv")}
    paths |= {path for path in (options.data / "scholl/graphs").iterdir() if not options.only}
    lines = [(path.stem, at_short_cycle(path)) for path in paths if path.suffix.upper() == ".IN2"]
    lines.sort(key=lambda each: (len(each[1].tasks), each[0]))
    gaps = [gap for tasks, gap, _ in table(options, lines, with_cpsat) if tasks > 50]
    print(f"\nmean gap beyond 50 tasks: {mean(gaps or [0]):.1f}%")


def wages(options, rule, with_cpsat=False):
    """Eight graphs, each at the middle one of Scholl's cycle times for it."""
    listed = [case["path"] for case in cases(options, "scholl")]
    groups = ([path for path in listed if path.name.startswith(graph)] for graph in GRAPHS)
    by_cycle = (sorted(paths, key=lambda path: int(path.name.split("_")[1])) for paths in groups)
    middle = [paths[len(paths) // 2] for paths in by_cycle if paths]
    for has_setups in (False, True):
        print(f"\nwage_rule {rule}, {'with' if has_setups else 'without'} setups")
        lines = [(path.stem, at_own_cycle(path, rule, has_setups)) for path in middle]
        _, gaps, dearer = zip(*table(options, lines, with_cpsat), strict=True)
        print(f"\ngap: mean {mean(gaps):.1f}%, most {max(gaps):.1f}%; cpsat: {mean(dearer):+.1f}%")


SUITES = {
    "short": short,
    "short-cpsat": partial(short, with_cpsat=True),
    "mean-wage": partial(wages, rule="mean"),
    "top-wage": partial(wages, rule="max"),
    "top-wage-cpsat": partial(wages, rule="max", with_cpsat=True),
}

if __name__ == "__main__":
    main(__doc__, SUITES)
