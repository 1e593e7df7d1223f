"""The objectives in order of priority: by an exact back end, or by the search and CP-SAT."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from importlib import import_module

from linewright.core.allow_list import changed
from linewright.core.errors import Infeasible, InputError, Stopped
from linewright.core.run import Run
from linewright.core.threads import side_by_side
from linewright.engines.exact import credit, open_engine
from linewright.engines.formulation import Goal, Listener
from linewright.problems.lines.work_sharing.encode import COUNTS, held_by, rate_of
from linewright.problems.lines.work_sharing.formulate import Stages
from linewright.problems.lines.work_sharing.instance import WorkSharing

SHARE = 0.85
"""Of the time that is left, what an objective may take if another follows."""
FIRST_TRY = 0.1
"""Of an objective's time, what the whole model gets before single rates are ruled out."""
GAPS, GAP_SHARE = (Fraction(45, 1000), Fraction(20, 1000)), 0.6
"""How far above the best plan's those rates are, and each one's part of the time that is left."""
PATIENCE = 0.5
"""For each pair: the steps that find nothing, after which the search gives way to CP-SAT."""


def exact(line: WorkSharing, run: Run) -> None:
    _in_stages(line, run, _by_back_end)


def auto(line: WorkSharing, run: Run) -> None:
    _in_stages(line, run, _by_search_and_cpsat)


def _in_stages(line: WorkSharing, run: Run, solve: Callable[[Stages, int, float], None]) -> None:
    """What the later objectives leave of the time goes back to the first that is not proved."""
    stages, last = Stages(line, run), len(run.objectives) - 1
    for share in (SHARE, 1):
        for index in range(last + 1):
            if not run.proved(index) and (run.best or not index):
                solve(stages, index, run.remaining * (share if index < last else 1))
                run.checkpoint()


def _by_back_end(stages: Stages, index: int, seconds: float) -> None:
    stages.start(stages.begin(index))
    _by_model(stages.run.options.family, stages, index, stages.run, seconds)


def _by_search_and_cpsat(stages: Stages, index: int, seconds: float) -> None:
    """The search has one thread and CP-SAT the others. On a single one they take turns."""
    run, stage, threads = stages.run, stages.begin(index), stages.run.options.threads - 1
    clock = run.part(seconds, [], run.check)
    clock.statistics, steps = run.statistics, stages.search(stage).steps()

    def search(patience: float) -> None:
        idle = 0
        while idle < patience and not (clock.stopped or run.proved(index)):
            idle = 0 if next(steps) else idle + 1
        if run.proved(index):
            clock.abandon()

    def prove() -> None:
        with suppress(Stopped):
            if stage.objective not in COUNTS:
                _by_model("cpsat", stages, index, clock, FIRST_TRY * seconds, threads or 1)
                _rule_out_rates(stages, index, clock, threads or 1)
            _by_model("cpsat", stages, index, clock, math.inf, threads or 1)
        if run.proved(index):
            clock.abandon()

    if not threads:
        search(PATIENCE * len(stages.encoding.times))
        prove()
        search(math.inf)
    else:
        search(1)
        if not clock.stopped:  # Beside the search, an import would wait for the GIL at each file.
            import_module("linewright.engines.cpsat")
        side_by_side(clock, [prove, partial(search, math.inf)])


def _rule_out_rates(stages: Stages, index: int, clock: Run, threads: int) -> None:
    """Ask for a rate just above the best plan's. That model is far tighter than the whole one."""
    run, gaps = stages.run, list(GAPS)
    while gaps and run.best and not run.proved(index):
        stage, rate = stages.begin(index), rate_of(stages.line, run) * (1 + gaps[0])
        if rate >= stage.most_rate:
            del gaps[0]
            continue
        stage = replace(stage, least_rate=rate, most_rate=rate)
        engine = open_engine("cpsat", clock, stages.formulation(stage), threads)
        goal = Goal([1], seconds=GAP_SHARE * clock.remaining)
        outcome = engine.minimise(goal, None, Listener(partial(stages.offer, "cpsat")))
        if outcome.proved and not outcome.best:
            stages.prove(index, stage, -stages.encoding.steps, "cpsat")
        elif rate_of(stages.line, run) * (1 + gaps[0]) <= rate:
            return


def _by_model(
    back_end: str,
    stages: Stages,
    index: int,
    clock: Run,
    seconds: float,
    threads: int = 0,
) -> None:
    """The model's optimum may miss a rate by its rounding. Then a strict model gives a plan."""
    run, by = stages.run, credit(back_end, stages.run)
    for is_strict in (False, True):
        stage = stages.begin(index)
        if run.proved(index):
            return
        formulation = stages.formulation(stage, is_strict)
        listener = Listener(partial(stages.offer, by))
        if not is_strict:
            listener = Listener(listener.found, partial(stages.prove, index, stage, by=by))
        engine = open_engine(back_end, clock, formulation, threads)
        outcome = engine.minimise(Goal([1], seconds=seconds), formulation.start, listener)
        if not outcome.proved:
            return
        if not (outcome.best or is_strict):
            raise Infeasible(formulation.infeasible)


def at_stage(line: WorkSharing, index: int, run: Run) -> WorkSharing:
    """For a model file: the line with this objective first, and the earlier ones held."""
    stages, names = Stages(line, run), line.objective_names
    for earlier in range(index):
        _by_search_and_cpsat(stages, earlier, run.remaining)
        if not run.proved(earlier):
            need = f"stage {index + 1} needs the optimum of {names[earlier]}"
            raise InputError(f"{need}, and none was proved within --time-limit")
    own = changed(line, objectives=[*names[index:], *names[:index]])
    own._held = held_by(line, names[:index], run)
    return own
