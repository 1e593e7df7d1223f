"""CP-SAT, in a thread of this process."""

import math
from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

from linewright.core.errors import InternalError, Stopped
from linewright.core.options import cores
from linewright.core.run import Run
from linewright.core.threads import in_background, supervise
from linewright.engines.formulation import (
    Formulation,
    Found,
    Goal,
    Listener,
    Outcome,
    SizeGuard,
    Solution,
    evaluate,
    paired,
)

FULL_PORTFOLIO = 8
"""With fewer workers, CP-SAT drops subsolvers that prove things."""


class GuardedModel(cp_model.CpModel):  # type: ignore[misc]
    def __init__(self, guard: SizeGuard):
        super().__init__()
        self._guard = guard

    def new_bool_var(self, name: str) -> cp_model.IntVar:
        self._guard.count()
        return super().new_bool_var(name)

    def add_bool_or(self, *literals: Any) -> cp_model.Constraint:
        self._guard.count()
        return super().add_bool_or(*literals)

    def add(self, ct: Any) -> cp_model.Constraint:
        self._guard.count()
        return super().add(ct)


class Callback(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
    def __init__(self, on_solution: Callable[["Callback"], None]):
        super().__init__()
        self._on_solution = on_solution

    def on_solution_callback(self) -> None:
        self._on_solution(self)


class CpSat:
    def __init__(self, run: Run, formulation: Formulation, threads: int):
        self._run = run
        self._parameters = formulation.cpsat_parameters
        whole_machine = threads > 1 and threads >= cores()
        self._workers = max(threads, FULL_PORTFOLIO) if whole_machine else threads
        guard = SizeGuard(run)
        self._model = GuardedModel(guard)
        self._built = formulation.cpsat(self._model, formulation.data)
        guard.built(len(self._model.proto.variables), len(self._model.proto.constraints))

    def model_for(self, goal: Goal) -> cp_model.CpModel:
        model = self._model.clone()
        objectives = self._built.objectives
        for index, limit in goal.limits.items():
            model.add(objectives[index] <= limit)
        model.minimize(cp_model.LinearExpr.weighted_sum(objectives, goal.weights))
        return model

    def minimise(self, goal: Goal, start: Solution | None, listener: Listener) -> Outcome:
        model = self.model_for(goal)
        if start is not None:
            self._hint(model, start, goal.seconds)
        solver = self._solver(goal.seconds, self._workers)
        found: list[Found] = []
        failures: list[Exception] = []

        def report(event: Callable[[Any], object], news: Any) -> None:
            try:
                event(news)
            except Exception as error:  # It must not unwind through the solver's threads.
                failures.append(error)
                solver.stop_search()

        def on_solution(callback: Callback) -> None:
            solution = evaluate(self._built.decisions, callback.value)
            found.append(Found(solution, evaluate(list(self._built.objectives), callback.value)))
            listener.found(found[-1])

        def on_bound(bound: float) -> None:
            if abs(bound) < 2**53:
                report(listener.bounded, math.ceil(bound - 1e-6))

        solver.best_bound_callback = on_bound
        status = self._solve(solver, model, Callback(lambda each: report(on_solution, each)))
        if failures:
            raise failures[0]
        if status == cp_model.OPTIMAL:
            listener.bounded(goal.score(found[-1].values))
        proved = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
        return Outcome(found[-1] if found else None, proved)

    def _hint(self, model: cp_model.CpModel, start: Solution, seconds: float) -> None:
        """Hint every variable, since only a complete hint is sure to become a solution."""
        fixed = model.clone()
        for expression, value in paired(self._built.decisions, start):
            fixed.add(expression == value)
        solver = self._solver(min(seconds, self._run.remaining) / 4, workers=1)
        solver.parameters.stop_after_first_solution = True
        if self._solve(solver, fixed) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            values = list(solver.response_proto.solution)
            model.proto.solution_hint.vars.extend(range(len(values)))
            model.proto.solution_hint.values.extend(values)

    def _solver(self, seconds: float, workers: int) -> cp_model.CpSolver:
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = min(seconds, self._run.remaining)
        solver.parameters.num_workers = workers
        solver.parameters.random_seed = self._run.options.seed
        solver.parameters.catch_sigint_signal = False
        for name, value in self._parameters.items():
            setattr(solver.parameters, name, value)
        return solver

    def _solve(
        self, solver: cp_model.CpSolver, model: cp_model.CpModel, callback: Callback | None = None
    ) -> cp_model.CpSolverStatus:
        try:
            self._run.checkpoint()
            search = in_background(lambda: solver.solve(model, callback))
            status = supervise(self._run, search, solver.stop_search)
        except Stopped:
            return cp_model.UNKNOWN
        if status == cp_model.MODEL_INVALID:
            raise InternalError(f"CP-SAT refuses the model: {model.validate()}")
        return status
