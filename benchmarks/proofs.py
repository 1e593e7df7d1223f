"""Every back end's proofs on small random instances: `python -m benchmarks.proofs RUNS`.

The judge is brute force, or for `dea` and `topsis` a textbook programme solved in fractions. A seed
determines an instance and the solvers that get it, so `--first SEED` repeats a disagreement.
"""

import argparse
import random
import shutil
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from itertools import count

import linewright
from benchmarks.harness import heading, row
from linewright.api.inventory import compile_all
from tests.problems import (
    tiny_assignment,
    tiny_cells,
    tiny_grouping,
    tiny_layout,
    tiny_ratings,
    tiny_sequence,
    tiny_sharing,
)
from tests.problems.line import all_plans
from tests.problems.line import tiny as tiny_line
from tests.problems.multi_manned import tiny as tiny_crews
from tests.problems.tiny_numbers import Decimals, rewritten
from tests.problems.two_sided import tiny as tiny_two_sided

TIME_LIMIT = 20
HEURISTIC_TIME_LIMIT = 0.05
"""For solvers that prove an optimum only where it meets a bound. Their claims are judged too."""
ROUND_OFF = 1e-12
"""Of a figure: what a result loses by being a float."""
LOOSE = 1e-4
"""Of the value, or of 1 if that is more. Proofs that state a larger tolerance are listed."""
DEA_TOLERANCE = 1e-6
"""A DEA result has no objective to state one, so this is the checker's."""
VARIANTS = {
    ("line", "search"): tiny_line.with_prices_first,
    ("line", "auto"): tiny_line.with_neighbourhoods,
    ("running line", "auto"): tiny_line.with_neighbourhoods,
    ("two-sided", "cpsat"): tiny_two_sided.with_neighbourhoods,
    ("multi-manned", "cpsat"): tiny_two_sided.with_neighbourhoods,
    ("two-sided with teams", "cpsat"): tiny_two_sided.with_neighbourhoods,
    ("grouping", "auto"): tiny_grouping.with_prices_first,
}
"""On odd seeds these solvers begin with column generation or with neighbourhoods, which small
instances never reach."""


def judge_optimum(result, optimum):
    """Yield what is wrong with a result. `optimum` is in the order of the objectives."""
    # Figures from floating-point programmes, and so the bounds on them, hold only to the tolerance.
    by_linear_programmes = result.problem == "topsis" or "log_score" in result.metrics
    for objective, best in zip(result.objectives, optimum, strict=True):
        noise = ROUND_OFF * max(1, abs(best))
        allowed = noise + objective.tolerance * by_linear_programmes
        if objective.bound is not None and objective.sign * (objective.bound - best) > allowed:
            yield f"the bound on {objective.name} is {objective.bound}, beyond {float(best)}"
        if objective.value is None:
            return
        excess = objective.sign * (objective.value - best)
        if excess < -allowed or (objective.gap == 0 and excess > objective.tolerance + noise):
            yield f"{objective.name} is {objective.value}, but the optimum is {float(best)}"
        if excess > noise:
            return  # Later objectives are judged only where the earlier ones are optimal.


def judge_front(result, front):
    cost, efficacy = result.objectives
    yield from judge_optimum(result.model_copy(update={"objectives": [cost]}), front[0][:1])
    spare_cost = cost.tolerance + ROUND_OFF * front[-1][0]
    spare_efficacy = efficacy.tolerance + ROUND_OFF * abs(front[-1][1])
    found = [(each.metrics["cost"], each.metrics["efficacy"], each.proved) for each in result.front]
    for best_cost, best_efficacy in front:
        point = float(best_cost), float(best_efficacy)
        covered = False
        for own_cost, own_efficacy, proved in found:
            dearer, poorer = own_cost - point[0], point[1] - own_efficacy
            covered |= dearer <= spare_cost and poorer <= spare_efficacy
            beaten_in_cost = dearer > spare_cost and poorer >= efficacy.tolerance
            beaten_in_efficacy = poorer > spare_efficacy and dearer >= cost.tolerance
            if proved and (beaten_in_cost or beaten_in_efficacy):
                yield f"the proved point {own_cost, own_efficacy} is beaten by {point}"
        if result.front_complete and not covered:
            yield f"the complete front lacks {point}"


def judge_scores(result, scores):
    for unit, score in zip(result.plan["units"], scores, strict=True):
        if abs(unit["efficiency"] - score) > DEA_TOLERANCE:
            yield f"unit {unit['id']} scores {unit['efficiency']}, not {float(score)}"


def with_decimals(generate, *kinds, most_digits=9):
    """The generator, with the fields of each kind written in a way of their own."""

    def generate_with_decimals(rng):
        data = generate(rng)
        for fields in kinds:
            if rng.random() < 0.9:
                data = rewritten(data, fields, Decimals(rng, most_digits))
        return data

    return generate_with_decimals


def random_floor(rng):
    """Lengths grow by one factor and areas by its square, so that most floors stay possible."""
    count, factor = rng.randint(1, 4), rng.choice([0.1, 1, 1000])
    is_ruled = count > 1 and rng.random() < 0.5
    data = (tiny_layout.ruled_floor if is_ruled else tiny_layout.random_floor)(rng, count)
    places = rng.randint(0, 6) + 2 * (factor < 1)
    for field in data.keys() & {"width", "height", "min_side", "aisle"}:
        data[field] = data[field] and data[field] * factor
    for each in data["departments"]:
        if "covers" in each:
            each["covers"] = [value * factor for value in each["covers"]]
        each["area"] = round(each["area"] * factor**2 * rng.uniform(0.7, 1), places)
    return rewritten(data, ["amount"], Decimals(rng))


@dataclass(frozen=True)
class Family:
    weight: float
    """How many of a hundred instances are of this problem."""
    generate: Callable
    answer: Callable
    """Nothing, where there is no plan."""
    solvers: Mapping[str, float]
    """The chance that each is run."""
    judge: Callable = judge_optimum
    heuristics: tuple[str, ...] = ()
    without_start: Callable = nullcontext
    """Half of the runs get no starting plan, and have to find the optimum as well as prove it."""


EXACT = {"highs": 1, "scip": 1, "cpsat": 0.4, "auto": 0.3, "minizinc": 0.08}
MACHINE_COSTS = ["purchase", "maintenance", "install", "remove"]
FAMILIES = {
    "line": Family(
        30,
        with_decimals(
            tiny_line.random_line,
            ["time", "times", "cycle_time"],
            ["wage"],
            ["cost", "station_cost"],
        ),
        tiny_line.optimum,
        EXACT | {"search": 0.5},
        without_start=tiny_line.without_start,
    ),
    "running line": Family(
        6, all_plans.running_line, all_plans.optimum, {"auto": 1, "cpsat": 0.4, "minizinc": 0.08}
    ),
    "two-sided": Family(
        13,
        with_decimals(tiny_two_sided.random_line, ["times", "cycle_time"], ["cost"]),
        tiny_two_sided.optimum,
        EXACT | {"search": 0.15, "sa": 0.1},
        heuristics=("search", "sa"),
        without_start=tiny_two_sided.without_start,
    ),
    "multi-manned": Family(
        8,
        with_decimals(tiny_crews.random_line, ["times", "cycle_time"]),
        tiny_crews.optimum,
        EXACT | {"search": 0.15},
        heuristics=("search",),
        without_start=tiny_two_sided.without_start,
    ),
    "two-sided with teams": Family(
        4,
        with_decimals(
            partial(tiny_crews.random_line, problem="two-sided"), ["times", "cycle_time"]
        ),
        tiny_crews.optimum,
        EXACT | {"search": 0.15},
        heuristics=("search",),
        without_start=tiny_two_sided.without_start,
    ),
    "work-sharing": Family(
        5,
        tiny_sharing.random_line,
        tiny_sharing.optimum,
        EXACT | {"auto": 1},
        without_start=tiny_sharing.without_start,
    ),
    "sequence": Family(
        6,
        tiny_sequence.random_day,
        tiny_sequence.optimum,
        EXACT | {"search": 0.5},
        heuristics=("search",),
    ),
    "cells": Family(
        7,
        with_decimals(
            tiny_cells.random_plant,
            ["times", "hours"],
            [*MACHINE_COSTS, "salary", "hiring", "firing"],
            ["operating"],
        ),
        tiny_cells.pareto_front,
        EXACT,
        judge_front,
    ),
    "grouping": Family(
        4,
        tiny_grouping.random_shop,
        tiny_grouping.optimum,
        EXACT | {"search": 0.3},
        heuristics=("search",),
    ),
    "assignment": Family(
        10,
        lambda rng: rng.choice(
            [tiny_assignment.random_assignment, tiny_assignment.limited_assignment]
        )(rng),
        tiny_assignment.optimum,
        EXACT | {"scipy": 0.3},
    ),
    "layout": Family(
        3,
        random_floor,
        tiny_layout.optimum,
        {"auto": 1, "search": 0.4, "ga": 0.2},
        heuristics=("search", "ga"),
    ),
    "dea": Family(
        5,
        tiny_ratings.random_units,
        tiny_ratings.efficiencies,
        {"auto": 1, "scipy": 1},
        judge_scores,
    ),
    "topsis": Family(
        4, tiny_ratings.random_alternatives, tiny_ratings.best_weighting, {"auto": 1, "scipy": 1}
    ),
}


@dataclass(frozen=True)
class Trial:
    """One run, judged."""

    seed: int
    problem: str
    solver: str
    outcome: str
    """`proved`, `unproved`, `refused` or `wrong`."""
    remark: str = ""
    tolerance: float = 0
    """The largest that it states, relative to the value or to 1."""

    @property
    def is_suspect(self):
        """Wrong, proved only loosely, or left unproved by an exact solver."""
        return self.outcome == "wrong" or self.tolerance > LOOSE or self.lacks_its_proof

    @property
    def lacks_its_proof(self):
        return self.outcome == "unproved" and self.solver not in FAMILIES[self.problem].heuristics

    def __str__(self):
        return f"seed {self.seed}, {self.problem}, {self.solver}: {self.outcome}: {self.remark}"


def trials(seed, problems=tuple(FAMILIES), solvers=None):
    """Make the seed's instance, and judge the solvers that the seed picks, or those named."""
    rng = random.Random(seed)
    [problem] = rng.choices(problems, [FAMILIES[each].weight for each in problems])
    family = FAMILIES[problem]
    data = family.generate(rng)
    answer = family.answer(data)
    for solver, chance in family.solvers.items():
        picked, start = rng.random() < chance, rng.choice([nullcontext, family.without_start])
        if solver == "minizinc" and not shutil.which("minizinc"):
            continue
        if solver in solvers if solvers else picked:
            solver = solver if _is_handled(data, solver) else "auto"
            is_varied = seed % 2 and (problem, solver) in VARIANTS
            with (
                nullcontext() if solver in family.heuristics else start(),
                VARIANTS[problem, solver]() if is_varied else nullcontext(),
            ):
                yield Trial(seed, problem, solver, *_run(family, data, solver, answer))


def _is_handled(data, solver):
    """A hand-written search refuses the rules that it does not know."""
    instance = linewright.read(data)
    if solver == "scipy" and data.get("limits"):
        return False
    allowed = linewright.problems.find(instance.problem).allow_lists.get(solver)
    return not (allowed and allowed(instance).others(instance))


def _run(family, data, solver, answer):
    seconds = HEURISTIC_TIME_LIMIT if solver in family.heuristics else TIME_LIMIT
    try:
        result = linewright.solve(data, solver, time_limit=seconds, threads=1)
    except Exception as error:
        too_fine = isinstance(error, linewright.InputError) and "scale" in error.cause
        return "refused" if too_fine else "wrong", repr(error)
    if not answer:
        faults = ["it has a plan, but there is none"] * (result.plan is not None)
    elif result.status == "infeasible":
        faults = ["it is called infeasible"]
    else:
        faults = list(family.judge(result, answer))
    if faults:
        return "wrong", "; ".join(faults)
    if result.status not in ("optimal", "infeasible"):
        return "unproved", "; ".join([result.status, *result.notes])
    stated = [each for each in result.objectives if each.value is not None]
    tolerance = max((each.tolerance / max(1, abs(each.value)) for each in stated), default=0)
    return "proved", f"to a tolerance of {tolerance:.1g}", tolerance


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", type=int, help="how many to judge; refusals do not count")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--problems", nargs="+", choices=FAMILIES, default=tuple(FAMILIES))
    parser.add_argument("--solvers", nargs="+", help="run these on every instance, and no others")
    options = parser.parse_args()
    compile_all()
    judged, refused = [], set()
    for seed in count(options.first):
        for trial in trials(seed, options.problems, options.solvers):
            if trial.outcome == "refused":
                refused.add(seed)
                continue
            judged.append(trial)
            if trial.is_suspect:
                print(trial, flush=True)
        if len(judged) >= options.runs:
            break
        if seed % 500 == 499:
            print(f"{len(judged):,} runs so far", file=sys.stderr)
    _tabulate(judged)
    outcomes = Counter(trial.outcome for trial in judged)
    print(
        f"\n{len(judged):,} runs on seeds {options.first} to {seed}",
        f"disagreements: {outcomes['wrong']}",
        f"without a proof: {outcomes['unproved']}",
        f"of those, by exact solvers: {sum(trial.lacks_its_proof for trial in judged)}",
        f"proved to a tolerance over {LOOSE}: {sum(trial.tolerance > LOOSE for trial in judged)}",
        f"instances refused as too fine to scale, and not counted: {len(refused)}",
        sep="\n",
    )
    return bool(outcomes["wrong"])


def _tabulate(judged):
    groups = defaultdict(list)
    for trial in judged:
        groups[trial.problem, trial.solver].append(trial)
    heading("problem", "solver", "runs", "without a proof", "disagreements", "largest tolerance")
    for (problem, solver), group in sorted(groups.items()):
        outcomes = Counter(trial.outcome for trial in group)
        largest = max(trial.tolerance for trial in group)
        row(problem, solver, len(group), outcomes["unproved"], outcomes["wrong"], f"{largest:.1g}")


if __name__ == "__main__":
    sys.exit(main())
