"""The shortest cycle of a crewed line, from solvers that are given a cycle time."""

from dataclasses import replace
from functools import partial

from linewright.core.errors import Infeasible
from linewright.core.run import Run
from linewright.problems.lines.common.attempt import attempt
from linewright.problems.lines.common.kind import Solver
from linewright.problems.lines.common.stages import in_stages
from linewright.problems.lines.crewed.instance import CrewedLine
from linewright.problems.lines.crewed.kind import CREWED
from linewright.problems.lines.crewed.objectives import CycleTime
from linewright.problems.lines.crewed.start import start_line

FIRST_SECONDS, GROWTH = 0.1, 3
"""What a trial may take in the first bisection, and how many times that in the next."""


def with_cycle_time(solver: Solver, line: CrewedLine, run: Run, is_whole: bool = False) -> None:
    """If the cycle time is among the objectives, they are solved one after the other.

    A solver that takes the line whole can minimise the cycle time itself.
    """

    def solve_stage(stage: CrewedLine, part: Run) -> None:
        (partial(_bisect, solver) if stage.seeks_cycle else solver)(stage, part)

    if "cycle_time" in line.objective_names and not is_whole:
        in_stages(CREWED, solve_stage, line, run)
    else:
        solver(line, run)


def _bisect(solver: Solver, line: CrewedLine, run: Run) -> None:
    """A trial that runs out of time counts as failed, but only until the next bisection."""
    bounds, _ = start_line(line, run)
    kind, unit, seconds = replace(CREWED, auto=solver), bounds.encoding.unit, FIRST_SECONDS
    count = line.OPERATORS if line.OPERATORS in line.count_limits else line.STATIONS
    [objective], ample = run.objectives, bounds.encoding.cycle

    def highest() -> int:
        return ample if objective.value is None else round(objective.value / unit) - 1

    while True:
        low = round((objective.bound or 0) / unit)
        while low <= highest():
            run.checkpoint()
            cycle = (low + highest()) // 2 if run.best else ample
            held = CycleTime().hold(line, cycle * unit).minimising(count)
            trial = attempt(kind, held, run, seconds, any_plan=True)
            if trial.best:
                run.offer(trial.best.plan, trial.best.found_by)
                continue
            low = cycle + 1
            if trial.infeasible and not run.best:
                raise Infeasible(trial.infeasible)
            if trial.infeasible:
                run.prove(low * unit, "bisection")
        run.checkpoint()
        seconds *= GROWTH
