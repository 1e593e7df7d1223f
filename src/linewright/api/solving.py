"""`solve`: run one solver on one instance, under the clock and the checker."""

import math
import platform
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

from linewright import problems
from linewright.api.extending import Objectives, Rules, blaming_additions, extended, require_able
from linewright.api.own_solvers import Solver, find_own, solve_by_own
from linewright.api.plans import PlanSource, attach_frame, read_plan
from linewright.api.reading import Source, read
from linewright.core.errors import Infeasible, InputError, Stopped, listing, quote, suggest
from linewright.core.fields import Instance
from linewright.core.front import Front
from linewright.core.options import DEFAULT_TIME_LIMIT, Options
from linewright.core.result import Improvement, Interrupted, Result, Status
from linewright.core.run import Progress, Run
from linewright.core.threads import in_background, supervise
from linewright.core.version import __version__
from linewright.engines.parameters import require_known
from linewright.formats.document import Document, naming
from linewright.problems.problem import AnyProblem

LIBRARIES: tuple[str, ...] = ("ortools", "numba", "numpy", "scipy")
WIND_UP_SECONDS = 0.6
"""How long a stopped solver is waited for. It is longer than a solver waits for its back end, and
leaves time to make the result within a second."""


def solve(
    instance: Source,
    solver: str | Solver = "auto",
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    params: Mapping[str, Any] | None = None,
    progress: Progress | None = None,
    level: bool = True,
    rules: Rules = (),
    objectives: Objectives = (),
    start: PlanSource | None = None,
) -> Result:
    """Solve an instance, or anything that `read` accepts.

    `threads` defaults to all cores. `params` holds the solver's own settings. `progress` is called
    at each better plan or bound, from another thread. Ctrl-C raises `Interrupted`, which
    carries the result so far. With `level`, `auto` evens out a line's loads at the end.
    A line takes `rules` of your own, and `objectives` in order of priority: names, or your own.
    `solver` may be a function of your own, and `start` is a plan to begin from.
    """
    instance = extended(read(instance), rules, objectives)
    options = make_options(
        solver=solver, time_limit=time_limit, threads=threads, seed=seed, params=params, level=level
    )
    result = execute(instance, prepare(instance, options, progress), start)
    if result.interrupted:
        raise Interrupted(result)
    return result


def make_options(solver: object = None, **given: Any) -> Options:
    given["solver"], function = find_own(solver)
    options = Document({name: v for name, v in given.items() if v is not None}).build(Options)
    options._function = function
    return options


def prepare(instance: Instance, options: Options, progress: Progress | None = None) -> Run:
    """Start the clock, and refuse a solver that cannot take this instance."""
    problem = problems.find(instance.problem)
    run = Run(options, problem.objectives(instance), partial(problem.check, instance), progress)
    if problem.has_front:
        run.front = Front(run.objectives)
    run.notes.extend(instance._notes)
    _require_solver(problem, options)
    require_able(instance, options)
    allowed = problem.allow_lists.get(options.family)
    if allowed and (others := allowed(instance).others(instance)):
        raise InputError(f"{options.solver} does not handle {listing(others)}; use auto or cpsat")
    return run


def execute(instance: Instance, run: Run, start: PlanSource | None = None) -> Result:
    """Run the solver in a thread of its own, while this one watches the clock and Ctrl-C.

    A solver that is in a long step when the run stops is left behind, to end at its next
    checkpoint. So the limit holds for every solver, and the result has the best plan so far.
    """
    problem = problems.find(instance.problem)
    run.reserved = problem.reserve(instance, run)
    solvers = {**problem.solvers, "auto": _auto}
    solver = solve_by_own if run.options.function else solvers[run.options.family]
    if start is not None:
        _begin_from(start, instance, run)
    with catching_ctrl_c(run), naming(instance._file), blaming_additions(instance):
        try:
            _supervised(partial(solver, instance, run), run, run)
            run.abandon()
            if problem.finish and not run.interrupted:
                _supervised(partial(problem.finish, instance, run), run, run.follow_up(math.inf))
        finally:
            run.close()
        return _result(instance, run)


def _auto(instance: Instance, run: Run) -> None:
    problem = problems.find(instance.problem)
    if (special := problem.special_case(instance, run)) is None:
        problem.solvers["auto"](instance, run)
        return
    other = read(special.data)
    problem = problems.find(other.problem)
    part = run.part(run.remaining, problem.objectives(other), partial(problem.check, other))

    def pass_on(step: Improvement) -> None:
        if step.event == "plan" and part.best:
            run.offer(special.plan(part.best.document), step.by)
        elif (bound := step.bounds[0]) is not None:
            for stage in range(len(run.objectives)):
                run.prove(bound, step.by, stage)

    part.progress = pass_on
    problem.solvers["auto"](other, part)


def _begin_from(start: PlanSource, instance: Instance, run: Run) -> None:
    plan, document = read_plan(instance, start)
    run.notes += document.notes
    if not (run.objectives and problems.find(instance.problem).takes_start(instance)):
        run.note("the start is not used, since this method computes its own answer")
    elif (verdict := run.check(plan)).valid:
        run.keep(plan, verdict, "given")
    else:
        run.hint = plan
        run.note(f"the start is not valid, so it is at most a hint: {verdict.violations[0]}")


def _supervised(work: Callable[[], None], run: Run, clock: Run) -> None:
    try:
        supervise(clock, in_background(work), clock.abandon, grace=WIND_UP_SECONDS)
    except Infeasible as proof:
        run.prove_infeasible(str(proof))
    except Stopped:
        pass


def _require_solver(problem: AnyProblem, options: Options) -> None:
    is_known = options.function or options.family in problem.solvers
    if not is_known or (options.tag and options.family != "minizinc"):
        hint = suggest(options.solver, problem.solvers)
        cause = f"{problem.kind} has no solver {quote(options.solver)}"
        raise InputError(f"{cause}; it has {', '.join(problem.solvers)}{hint}")
    with naming("params"):
        for name in options.params.keys() - options.settings.keys():
            if not problem.passes_on(name, options.family):
                raise InputError(f"{options.solver} does not take {quote(name)} on {problem.kind}")
            require_known(name, options.params[name])
    if options.family in problem.params:
        with naming("params"):
            Document(options.settings).build(problem.params[options.family])
    elif options.settings:
        raise InputError(f"{options.solver} takes no params on {problem.kind}")
    if options.family == "minizinc":
        from linewright.engines.minizinc_setup import find_solver

        find_solver(options.tag)


@contextmanager
def catching_ctrl_c(run: Run) -> Iterator[None]:
    """The first Ctrl-C asks the solver to wind up. A second one gives up the result."""
    previous = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(previous):
        yield
        return

    def interrupt(*_: object) -> None:
        run.interrupted = True
        signal.signal(signal.SIGINT, previous)

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _result(instance: Instance, run: Run) -> Result:
    with run.lock:
        result = Result(
            problem=instance.problem,
            instance=instance.title,
            solver=run.options.solver,
            status=run.status,
            seconds=round(run.seconds, 4),
            time_unit=getattr(instance, "time_unit", None),
            objectives=[objective.model_copy() for objective in run.objectives],
            cause=run.infeasible,
            conflict=run.conflict,
            conflict_minimal=run.conflict_minimal,
            interrupted=run.interrupted,
            notes=run.notes,
            options=run.options.to_dict(),
            statistics=run.statistics.model_copy(),
            versions=_versions() | run.versions,
            history=run.history,
        )
        if run.best is not None:
            result.found_by = run.best.found_by
            result.plan = run.best.document
            result.metrics = run.best.verdict.metrics
            result.details = run.best.verdict.details
        if run.front is not None:
            result.front, result.front_complete = run.front.points(), run.front.complete
    _add_caveats(instance, result)
    if result.status is Status.INFEASIBLE:
        for objective in result.objectives:
            objective.bound = None
    if result.status is Status.UNKNOWN:
        result.cause = "no plan was found within the limit, and none was ruled out"
        if run.near_miss:
            result.cause += f". In the best attempt, {listing(run.near_miss, 5, '; ')}"
    _add_timings(result)
    return attach_frame(result, lambda: instance)


def _add_caveats(instance: Instance, result: Result) -> None:
    undone = problems.find(instance.problem).caveats(instance, result.plan) if result.plan else []
    result.notes += (f"the plan ends {each}" for each in undone)
    result.notes += result.details.get("notes", [])
    result.caveats = [*instance._caveats, *undone] or None


def _add_timings(result: Result) -> None:
    statistics = result.statistics
    statistics.solve_seconds = round(result.seconds - (statistics.build_seconds or 0), 4)
    if plans := [step.seconds for step in result.history if step.event == "plan"]:
        statistics.first_plan_seconds, statistics.best_plan_seconds = plans[0], plans[-1]
    if result.status in (Status.OPTIMAL, Status.INFEASIBLE):
        statistics.proof_seconds = result.seconds


def _versions() -> dict[str, str]:
    """Of Linewright, Python and the solver libraries that are loaded."""
    loaded = (name for name in LIBRARIES if name in sys.modules)
    libraries = {name: str(getattr(sys.modules[name], "__version__", "")) for name in loaded}
    return {"linewright": __version__, "python": platform.python_version(), **libraries}
