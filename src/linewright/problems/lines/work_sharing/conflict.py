"""Why a sewing line has no plan: the rules that clash, and the output that it could reach."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from linewright.core.allow_list import changed, without
from linewright.core.errors import FieldPath, Infeasible, Stopped
from linewright.core.numerals import numeral
from linewright.core.result import Clash, Objective
from linewright.core.run import Run
from linewright.problems.lines.work_sharing.check import check
from linewright.problems.lines.work_sharing.instance import WorkSharing
from linewright.problems.lines.work_sharing.solvers import auto

SECONDS, TEST_SECONDS = 10.0, 1.5
"""The most for a whole conflict, and for one test, after which its rule counts as needed."""
TARGET = ("cycle_time",)
LIMITS = {
    "max_changes": "the most changes from today's plan is {}",
    "max_span": "a worker's first and last task are at most {} places apart",
    "max_station_types": "the most types of machine for one worker is {}",
    "max_tasks": "the most tasks for one worker is {}",
}


def explain(line: WorkSharing, run: Run) -> None:
    """Each rule is left out in turn, and stays out if there is still no plan."""
    if run.infeasible is None:
        return
    clock, clauses, is_sure = run.follow_up(SECONDS), dict(_clauses(line)), True
    if line.has_firm_target and (best := _solve(_without(line, [TARGET]), clock).best):
        made = numeral(best.verdict.metrics["output_per_hour"])
        remedy = f"--objective {','.join(['shortfall', *line.objective_names])}"
        run.infeasible += f". {made} pieces an hour can be made; for such a plan, give {remedy}"
    spare: list[FieldPath] = []
    for path in clauses:
        test = _solve(_without(line, [*spare, path]), clock, any_plan=True)
        spare += [path] * (test.infeasible is not None)
        is_sure &= bool(test.infeasible or test.best)
    if needed := [path for path in clauses if path not in spare]:
        texts = (filter(None, [line._place_of(path), clauses[path]]) for path in needed)
        pairs = zip(needed, texts, strict=True)
        run.conflict = [Clash(path=list(path), text=": ".join(text)) for path, text in pairs]
        run.conflict_minimal = is_sure


def _clauses(line: WorkSharing) -> Iterator[tuple[FieldPath, str]]:
    if line.has_firm_target:
        yield TARGET, f"the target is {numeral(float(line.hour / line.takt))} pieces an hour"
    for field, words in LIMITS.items():
        if (limit := getattr(line, field)) is not None:
            yield (field,), words.format(limit)
    for type_, count in line.machines.items():
        yield ("machines", type_), f"of the machine {type_}, the line has {count}"
    for at, worker in enumerate(line.workers):
        if worker.absent:
            yield ("workers", at, "absent"), f"worker {worker.id} is absent"


def _without(line: WorkSharing, paths: list[FieldPath]) -> WorkSharing:
    """A limit that has a default is raised until it binds nothing."""
    loose: dict[str, Any] = {"objectives": ["cycle_time"]}
    loose |= {
        name: len(line.tasks) for name in ("max_tasks", "max_station_types") if (name,) in paths
    }
    if TARGET in paths or not line.has_firm_target:
        loose |= {"cycle_time": None, "demand": None}
    return changed(without(line, paths), **loose)


def _solve(line: WorkSharing, clock: Run, any_plan: bool = False) -> Run:
    objective = Objective(name="cycle_time", sense="min")
    test = clock.part(TEST_SECONDS, [objective], partial(check, line))
    if any_plan:
        test.progress = lambda step: test.abandon() if test.best else None
    try:
        with suppress(Stopped):
            test.checkpoint()
            auto(line, test)
    except Infeasible as proof:
        test.prove_infeasible(str(proof))
    return test
