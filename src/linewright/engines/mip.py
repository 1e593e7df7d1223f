"""HiGHS and SCIP through MathOpt. The model is built here and solved in `mip_worker`."""

import atexit
import math
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from tempfile import TemporaryDirectory
from typing import Any

from ortools.math_opt.python import mathopt

from linewright.core.errors import InternalError, Stopped
from linewright.core.run import Run
from linewright.core.threads import in_background, supervise
from linewright.engines import mip_worker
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

PRECISION = 1e-7
"""The relative error allowed for in an objective that has continuous variables."""


class GuardedModel(mathopt.Model):  # type: ignore[misc]
    def __init__(self, guard: SizeGuard):
        super().__init__()
        self._guard = guard

    def add_variable(self, **options: Any) -> Any:
        self._guard.count()
        return super().add_variable(**options)

    def add_linear_constraint(self, *bounded: Any, **options: Any) -> Any:
        self._guard.count()
        return super().add_linear_constraint(*bounded, **options)


class Mip:
    in_this_process = False
    """Set in a process that lives for one run, and so needs no worker that can be killed."""

    def __init__(self, run: Run, formulation: Formulation, solver: str):
        self._run = run
        self._solver = solver
        if run.options.threads > 1:
            run.note(f"threads not applied: {solver} searches on one")
        guard = SizeGuard(run)
        self._model = GuardedModel(guard)
        built = formulation.mip(self._model, formulation.data)
        self._decisions = built.decisions
        self._objectives = [mathopt.as_flat_linear_expression(each) for each in built.objectives]
        self._integral = all(variable.integer for o in self._objectives for variable in o.terms)
        guard.built(self._model.get_num_variables(), self._model.get_num_linear_constraints())

    def model_for(self, goal: Goal, fixed: Solution | None = None) -> Any:
        """The model's protocol buffer, with the goal in it."""
        model, objectives = self._model, self._objectives
        rules = [objectives[index] <= limit for index, limit in goal.limits.items()]
        if fixed is not None:
            rules += [each == value for each, value in paired(self._decisions, fixed)]
        added = [model.add_linear_constraint(rule) for rule in rules]
        terms = zip(goal.weights, objectives, strict=True)
        model.minimize(mathopt.fast_sum(weight * each for weight, each in terms if weight))
        proto = model.export_model()
        for constraint in added:
            model.delete_linear_constraint(constraint)
        return proto

    def minimise(self, goal: Goal, start: Solution | None, listener: Listener) -> Outcome:
        best: Found | None = None

        def on_message(kind: str, content: Any) -> None:
            nonlocal best
            if kind == "bound":
                listener.bounded(self._safe_bound(content))
                return
            found = self._read(content)
            if best is None or goal.score(found.values) < goal.score(best.values):
                best = found
                listener.found(found)

        proved = False
        helper = nullcontext() if self.in_this_process else _worker()
        with suppress(Stopped), TemporaryDirectory() as folder, helper as worker:
            request: dict[str, Any] = {
                "solver": self._solver,
                "model": self.model_for(goal).SerializeToString(),
                "start": start and self.model_for(goal, start).SerializeToString(),
                "seconds": min(goal.seconds, self._run.remaining),
                "seed": self._run.options.seed,
                "folder": folder,
            }
            if worker:
                exchange = in_background(lambda: _exchange(worker, request, on_message))
            else:
                exchange = in_background(lambda: mip_worker.solve(on_message, **request))
            proved = supervise(self._run, exchange, grace=0.6 if not self._run.interrupted else 0)
        if proved and best is not None:
            listener.bounded(goal.score(best.values) - best.fuzz)
        return Outcome(best, proved)

    def _read(self, values: list[float]) -> Found:
        def value_of(expression: Any) -> int:
            flat = mathopt.as_flat_linear_expression(expression)
            total = sum(
                factor * (round(values[each.id]) if each.integer else values[each.id])
                for each, factor in flat.terms.items()
            )
            return math.floor(float(flat.offset + total) + 1e-6)

        objectives = evaluate(self._objectives, value_of)
        fuzz = 0 if self._integral else 1 + int(PRECISION * max(map(abs, objectives)))
        return Found(evaluate(self._decisions, value_of), objectives, fuzz)

    def _safe_bound(self, bound: float) -> int:
        if self._integral:
            return math.ceil(bound - 1e-4 - PRECISION * abs(bound))
        return math.floor(bound - PRECISION * abs(bound)) - 1


def _exchange(
    worker: subprocess.Popen[bytes], request: object, on_message: Callable[[str, Any], None]
) -> bool:
    """Send a request and pass on the replies. Returns whether the worker proved its answer."""
    assert worker.stdin and worker.stdout
    try:
        pickle.dump(request, worker.stdin)
        worker.stdin.flush()
        while True:
            kind, content = pickle.load(worker.stdout)
            if kind == "error":
                raise InternalError(f"the MIP solver failed: {content}")
            if kind == "done":
                return bool(content)
            on_message(kind, content)
    except (EOFError, OSError, pickle.UnpicklingError):
        raise InternalError(f"the MIP solver's process ended with code {worker.wait()}") from None


_idle: list[subprocess.Popen[bytes]] = []


@contextmanager
def _worker() -> Iterator[subprocess.Popen[bytes]]:
    """A worker process, kept for the next solve unless it has to be cut short."""
    worker = _idle.pop() if _idle else None
    if worker is None or worker.poll() is not None:
        worker = subprocess.Popen(
            [sys.executable, "-P", mip_worker.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
    try:
        yield worker
    except BaseException:
        _end(worker)
        raise
    _idle.append(worker)


def _end(worker: subprocess.Popen[bytes]) -> None:
    worker.kill()
    with suppress(OSError), worker:
        pass  # Leaving the context closes the pipes and reaps the process.


@atexit.register
def _end_idle_workers() -> None:
    while _idle:
        _end(_idle.pop())
