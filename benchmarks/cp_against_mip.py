"""The exact back ends on a sample of each combinatorial problem, through `compare`."""

import random
import re
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count
from multiprocessing import get_context
from pathlib import Path
from statistics import mean, median

from matplotlib.figure import Figure
from scipy.optimize import Bounds, LinearConstraint, milp

import linewright
from benchmarks import chuffed
from benchmarks.cells import made_up_plant
from benchmarks.costs import at_short_cycle
from benchmarks.crews import simple_line, with_crews
from benchmarks.decisions import pairs
from benchmarks.harness import heading, main, row
from benchmarks.sequences import made_up_day
from benchmarks.work_sharing import made_up_line
from linewright import problems
from linewright.api.solving import make_options, prepare
from linewright.core.errors import LinewrightError
from linewright.drawing.style import FAINT, LINES
from linewright.engines.cpsat import CpSat
from linewright.engines.mip_model import MipModel
from linewright.studies.comparison import Comparison
from linewright.studies.job import Job, Row

SAMPLE = 30
JOBS = 2
OTHER_OBJECTIVES = "work-sharing", "grouping", "assignment"
"""These models do not minimise the user's objective, so their root bounds are left out."""
CHUFFED = "minizinc:chuffed"
NAMES = {
    "cpsat lns=False": "CP-SAT",
    "cpsat": "CP-SAT",
    "minizinc": "Gecode",
    CHUFFED: "Chuffed",
    "highs": "HiGHS",
    "scip": "SCIP",
    "cpsat lns=True": "CP-SAT with LNS",
}
ORDER = list(dict.fromkeys(NAMES.values()))
PICTURE = Path(__file__).parents[1] / "docs" / "pictures" / "cactus.png"


def formulated(instance):
    run = prepare(instance, make_options(threads=1))
    run.stops_when_settled = False
    return run, problems.find(instance.problem).formulate(instance, run)


def sample(instances, largest):
    """At even steps of size, of those that the shared bounds and start leave open."""
    small = (each for each in instances if len(each.tasks) <= largest)
    pool = [each for each in small if not formulated(each)[0].settled]
    assert len(pool) >= SAMPLE, "some instances would be taken twice"
    pool.sort(key=lambda line: len(line.tasks))
    return [pool[at * (len(pool) - 1) // (SAMPLE - 1)] for at in range(SAMPLE)]


def files(data, pattern):
    return map(linewright.read, sorted(data.glob(pattern)))


def cost_lines(data):
    graphs = sorted(data.glob("scholl/graphs/*.IN2"))
    small = [path for path in graphs if len(linewright.read(path, cycle_time=1).tasks) <= 30]
    return (at_short_cycle(path, seed) for path in small for seed in range(4))


def two_sided_lines(data):
    """The public lines are mostly settled by their bounds, so small ones get models and skills."""
    from benchmarks.two_sided import mixed_model

    paths = sorted(data.glob("two-sided/instances/*.txt"))
    return [
        *map(linewright.read, paths),
        *(mixed_model(p) for p in paths if len(linewright.read(p).tasks) < 65),
    ]


def crewed_lines(data):
    for path in sorted(data.glob("scholl/instances/*.txt")):
        yield linewright.read(with_crews(simple_line({"path": path}), random.Random(path.name)))


def sewing_line(at):
    line = made_up_line(at, workers=4 + at // 2, tasks=4 + at // 3, skills=4)
    return line | {"objectives": ["cycle_time"]}


def matrices(data):
    return sorted(files(data, "grouping/*.txt"), key=lambda each: len(each.machines))[:SAMPLE]


def open_day(units):
    """The first that must have some overload, and that the shared bounds and start leave open."""
    days = (linewright.read(made_up_day(seed, units)) for seed in count(100 * units))
    runs = ((day, formulated(day)[0]) for day in days)
    return next(day for day, run in runs if run.objectives[0].bound and not run.settled)


SAMPLES = {
    "line": lambda data: sample(files(data, "scholl/instances/*.txt"), 111),
    "line, setups": lambda data: sample(files(data, "setups/*/*.alb"), 70),
    "line, cost": lambda data: sample(cost_lines(data), 30),
    "two-sided": lambda data: sample(two_sided_lines(data), 65),
    "multi-manned": lambda data: sample(crewed_lines(data), 45),
    "work-sharing": lambda data: list(map(sewing_line, range(SAMPLE))),
    "grouping": matrices,
    "cells": lambda data: [made_up_plant(at, 2 + at // 5, 3, 2, 2, 1) for at in range(SAMPLE)],
    "sequence": lambda data: [open_day(10 + at) for at in range(SAMPLE)],
    "assignment": lambda data: [pairs(size, 2, 2, "circuit") for size in range(5, 151, 5)],
}


def by_chuffed(instance, seconds):
    with chuffed.chuffed_as_minizinc():
        try:
            return linewright.solve(instance, "minizinc", time_limit=seconds, threads=1)
        except LinewrightError as error:
            return str(error)


def study_of(instances, seconds):
    """The plain models, and CP-SAT's neighbourhood search where the problem has one."""
    has_lns = "cpsat" in problems.find(instances[0].problem).params
    settings = {
        "time_limit": seconds,
        "jobs": JOBS,
        "sweep": ("lns", [False, True]) * has_lns or None,
    }
    rows = linewright.compare(instances, ["cpsat", "minizinc", "highs", "scip"], **settings)._rows
    if chuffed.PACKAGE.exists():
        options = make_options(solver=CHUFFED, time_limit=seconds, threads=1)
        jobs = [Job(each.job.case, options) for each in rows if each.job.entrant == "highs"]
        with ProcessPoolExecutor(JOBS, get_context("spawn")) as pool:
            results = pool.map(
                partial(by_chuffed, seconds=seconds), [job.case.load().to_dict() for job in jobs]
            )
            for job, result in zip(jobs, results, strict=True):
                rows.append(
                    Row(job, job.failure(result, seconds) if isinstance(result, str) else result)
                )
    return Comparison(sorted(rows, key=lambda each: ORDER.index(NAMES[each.job.entrant])), False)


def best_values(study):
    """By instance: the first objective of the best plan of any run."""
    plans = sorted((each for each in study._rows if each.has_plan), key=lambda each: each.losses)
    return {each.job.case.label: each.objectives[0].value for each in reversed(plans)}


def print_figures(name, study):
    best = best_values(study)
    for solver, own in study.summary["solvers"].items():
        rows = [each for each in study._rows if each.job.entrant == solver]
        values = (
            (each.objectives[0].value, best[each.job.case.label]) for each in rows if each.has_plan
        )
        excess = 100 * mean(abs(value / top - 1) for value, top in values)
        statistics = [each.result.statistics for each in rows]
        sizes = (
            [getattr(each, size) for each in statistics] for size in ("variables", "constraints")
        )
        medians = (f"{median(filter(None, each)):,.0f}" if any(each) else "–" for each in sizes)
        seconds = own["shifted_geometric_mean_seconds"]
        row(
            name,
            NAMES[solver],
            own["proved"],
            own["wins"],
            f"{seconds:.2f}",
            f"{excess:.1f}",
            *medians,
        )
        name = ""


def root_bounds(instance):
    """On the first objective: the shared bound, the MIP's relaxation, and CP-SAT's at its root."""
    from ortools.sat.python import cp_model

    run, formulation = formulated(instance)
    goal, unit = formulation.stage(0), float(formulation.units[0])
    mip = MipModel(run, formulation).for_goal(goal)
    rows = LinearConstraint(mip.matrix, mip.row_lower, mip.row_upper)
    relaxed = milp(mip.cost, constraints=rows, bounds=Bounds(mip.lower, mip.upper))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.stop_after_root_propagation = 1, True
    solver.solve(CpSat(run, formulation, 1).model_for(goal))
    shared = run.objectives[0].bound
    own = (relaxed.fun + mip.offset) * unit, solver.best_objective_bound * unit
    return [shared, *(max(shared, each) for each in own)]


def root_gaps(study):
    best, cases = best_values(study), {each.job.case.label: each.job.case for each in study._rows}
    instances = [cases[label].load().to_dict() for label in best]
    with ProcessPoolExecutor(JOBS, get_context("spawn")) as pool:
        bounds = pool.map(_root_bounds_of, instances)
        gaps = [
            [1 - each / value for each in own]
            for own, value in zip(bounds, best.values(), strict=True)
        ]
    return [f"{100 * mean(column):.1f}" for column in zip(*gaps, strict=True)]


def _root_bounds_of(data):
    return root_bounds(linewright.read(data))


def cactus_plots(studies, seconds):
    figure = Figure((13, 9), layout="constrained")
    panels = list(figure.subplots(3, 4, sharey=True).flat)
    lines = {}
    for axes, (name, study) in zip(panels, studies.items(), strict=False):
        for solver in study.summary["solvers"]:
            own = (each for each in study._rows if each.job.entrant == solver and each.proved)
            times, at = sorted(each.seconds for each in own), ORDER.index(NAMES[solver])
            style = {
                "color": LINES[at],
                "linestyle": ["-", "--", "-.", ":"][at % 4],
                "linewidth": 1.8,
            }
            counts = [*range(len(times) + 1), len(times)]
            [lines[NAMES[solver]]] = axes.step([0, *times, seconds], counts, where="post", **style)
        axes.set(
            title=name, xscale="log", xlim=(0.01, seconds), ylim=(0, SAMPLE + 1), xlabel="seconds"
        )
        axes.xaxis.set_major_formatter("{x:g}")
        axes.grid(color=FAINT, linewidth=0.5)
    figure.supylabel("instances proved", fontsize=10)
    for spare in panels[len(studies) :]:
        spare.axis("off")
    panels[-1].legend(lines.values(), lines.keys(), loc="center", frameon=False)
    figure.savefig(PICTURE, dpi=100)


def compare(options):
    seconds, studies, roots = options.time_limit or 5, {}, {}
    heading(
        "problem",
        "solver",
        "proved",
        "wins",
        "mean s",
        "over the best plan, %",
        "variables",
        "constraints",
    )
    for name in filter(re.compile(options.only).search, SAMPLES):
        instances = list(map(linewright.read, SAMPLES[name](options.data)))[:: options.every]
        study = studies[name] = study_of(instances, seconds)
        print_figures(name, study)
        print(*study._remarks(), sep="\n", flush=True)
        if name not in OTHER_OBJECTIVES:
            roots[name] = root_gaps(study)
    heading("problem", "shared bound", "MIP's relaxation", "CP-SAT's root")
    for name, gaps in roots.items():
        row(name, *gaps)
    cactus_plots(studies, seconds)


if __name__ == "__main__":
    main(__doc__, {"compare": compare})
