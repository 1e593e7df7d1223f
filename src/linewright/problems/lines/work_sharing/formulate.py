"""The bounds and the starting plan that all solvers get, and the exact models of each objective."""

import math
from fractions import Fraction
from itertools import islice

from ortools.sat.python.cp_model_helper import SatParameters

from linewright.core.errors import Infeasible, in_words
from linewright.core.numerals import numeral
from linewright.core.run import Run
from linewright.cp_models.work_sharing import FULL_TIME, RATE, SharingModel
from linewright.engines.formulation import Formulation, Found, Reading
from linewright.problems.lines.work_sharing.encode import (
    COUNTS,
    Encoding,
    Stage,
    held_by,
    rate_of,
    value_at,
)
from linewright.problems.lines.work_sharing.instance import SharingPlan, WorkSharing
from linewright.problems.lines.work_sharing.relaxation import Relaxation
from linewright.problems.lines.work_sharing.search import Search
from linewright.problems.lines.work_sharing.shortlist import shortlisted
from linewright.problems.problem import late

MIP_ERROR = Fraction(8, 10**6)
"""Of the highest rate: what a MIP solver's bound and its solution may be off by together."""
START_DIVES = 20
"""The most for a starting plan. Under tight rules the first ones may leave a task to nobody."""
LINEAR = {"linearization_level": 2}
MACHINES_FIRST = {
    "search_branching": SatParameters.PARTIAL_FIXED_SEARCH,
    "keep_all_feasible_solutions_in_presolve": True,
}
"""Presolve would otherwise remove the counts that the model branches on."""


class Stages:
    """The objectives of one run, by their place in the order of priority."""

    def __init__(self, line: WorkSharing, run: Run):
        self.line, self.run, self.encoding = line, run, Encoding(line)
        self._relaxation = Relaxation(self.encoding)
        self._bound = self._relaxation.bound()
        if (searched := shortlisted(self.encoding)) is not self.encoding:
            self._relaxation = Relaxation(searched)
        refuse_the_impossible(line, self._bound)

    def begin(self, index: int) -> Stage:
        """Hold the objectives so far at their best values, and prove what needs no search."""
        line, times, of_task = self.line, self.encoding.times, self.encoding.pairs.of_task
        held = held_by(line, line.objective_names[: index + 1], self.run)
        stage = self.encoding.stage(line.objective_names[index], held, self._bound)
        if stage.objective not in COUNTS:
            self.prove(index, stage, -self.encoding.steps, "bounds")
            return stage
        quickest = (min(times[e] for e in own) for own in of_task.values())
        people = [stage.least_rate * time for time in quickest]
        least = {
            "workers": math.ceil(sum(people)),
            "changes": sum(self._newcomers(own, stage) for own in of_task.values()),
            "assignments": sum(math.ceil(each) or 1 for each in people),
        }
        self.prove(index, stage, least[stage.objective], "bounds")
        return stage

    def _newcomers(self, pairs: list[int], stage: Stage) -> int:
        """The fewest that a task needs, if those who have it today gave it all their time."""
        times, is_new = self.encoding.times, self.encoding.pairs.is_new
        todays = sum(1 / times[pair] for pair in pairs if not is_new[pair])
        quickest = min((times[pair] for pair in pairs if is_new[pair]), default=0)
        return max(int(not todays), math.ceil((stage.least_rate - todays) * quickest))

    def prove(self, index: int, stage: Stage, bound: int, by: str) -> None:
        """`bound` is on the model's objective. It counts once the earlier objectives are proved."""
        line, steps = self.line, self.encoding.steps
        if not all(map(self.run.proved, range(index if index > 1 else 0))):
            return
        if stage.objective in COUNTS:
            self.run.prove(bound, by, index)
        elif bound < 0:
            rate, objective = (
                stage.most_rate * min(-bound, steps) / steps,
                self.run.objectives[index],
            )
            lowest = rate - self.rounding(stage, rate)
            best, worst = (value_at(line, stage.objective, each) for each in (rate, lowest))
            objective.tolerance = max(objective.tolerance, float(worst - best) if best else 0)
            self.run.prove(best, by, index)
            if not index and best:
                self._bound = min(self._bound, rate)

    def rounding(self, stage: Stage, rate: Fraction) -> Fraction:
        """What a plan may lack of this rate in a model: a step for each percent on one task."""
        people = min(Fraction(len(self.line.present)), 1 + rate * max(self.encoding.times))
        return min(
            rate / 2, stage.most_rate * (FULL_TIME * people / self.encoding.steps + MIP_ERROR)
        )

    def offer(self, by: str, found: Found) -> None:
        """A model's solution may miss the target by its rounding, and is then dropped."""
        self.run.propose(self.encoding.plan(found.solution["share"]), by)

    def search(self, stage: Stage) -> Search:
        return Search(self._relaxation, stage, self.run)

    def start(self, stage: Stage) -> None:
        for _ in islice(self.search(stage).steps(), START_DIVES):
            if self.run.best:
                return

    def formulation(self, stage: Stage, is_strict: bool = False) -> Formulation:
        encoding, best = self.encoding, self.run.best
        data, start = encoding.data(stage, is_strict), None
        is_kept = rate_of(self.line, self.run) >= stage.least_rate and not is_strict
        if best and isinstance(best.plan, SharingPlan) and is_kept:
            ranges = zip(encoding.shares(best.plan), data.least_share, data.most_share, strict=True)
            start = {"share": [own and min(max(own, least), most) for own, least, most in ranges]}
        unit = -stage.most_rate / encoding.steps if data.objective == RATE else Fraction(1)
        reading = Reading(stage.objective, 1)
        if data.objective == RATE:
            reading = Reading("output_per_hour", float(unit * self.line.hour))
        return Formulation(
            "work_sharing",
            data,
            SharingModel,
            late(__package__, "mip.SharingMip"),
            lambda solution: encoding.plan(solution["share"]),
            [unit],
            start,
            cpsat_parameters=LINEAR | (MACHINES_FIRST if data.objective == RATE else {}),
            reading=reading,
        )


def refuse_the_impossible(line: WorkSharing, bound: Fraction) -> None:
    if line.has_firm_target and bound * line.takt < 1:
        most, target = (
            numeral(float(line.hour * each)) for each in (bound, 1 / Fraction(line.takt))
        )
        raise Infeasible(
            f"the target is {target} pieces an hour, and those present could make at most {most}"
        )
    covered = {task for worker in line.present for task in worker.current_tasks}
    left = [task.label for task in line.timed_tasks if task.id not in covered]
    if line.max_changes is not None and len(left) > line.max_changes:
        cause = f"nobody present has {in_words(left)} among today's tasks"
        raise Infeasible(f"{cause}, and max_changes is {line.max_changes}")


def formulate(line: WorkSharing, run: Run) -> Formulation:
    """For a model file of the first objective, whose tolerance is in the file's own measure."""
    stages = Stages(line, run)
    if (stage := stages.begin(0)).objective not in COUNTS:
        run.objectives[0].tolerance = float(line.hour * stages.rounding(stage, stage.most_rate))
    return stages.formulation(stage)
