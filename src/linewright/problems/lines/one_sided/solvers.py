"""The line's own solvers."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, repeat

from linewright.core.errors import InputError, Stopped
from linewright.core.run import Run
from linewright.core.threads import run_workers
from linewright.engines.exact import solve_exactly
from linewright.engines.kernels import Kernel
from linewright.engines.lns import Lns, wants_lns
from linewright.engines.portfolio import Workers, lns_first, search_first, until_settled
from linewright.problems.lines.common.conflict.first_core import (
    STEPS_BEFORE_DOUBT,
    looking_for_a_clash,
)
from linewright.problems.lines.common.stages import MIPS
from linewright.problems.lines.one_sided.bounds import Bounds
from linewright.problems.lines.one_sided.check import check
from linewright.problems.lines.one_sided.encode import Encoding
from linewright.problems.lines.one_sided.heuristics import level
from linewright.problems.lines.one_sided.instance import Line, LinePlan
from linewright.problems.lines.one_sided.lns.operators import STRATEGIES, line_lns
from linewright.problems.lines.one_sided.margins import NOT_LINEAR
from linewright.problems.lines.one_sided.models.formulate import formulation, is_too_fine_to_square
from linewright.problems.lines.one_sided.models.near_today import solve_near_today
from linewright.problems.lines.one_sided.objectives import Smoothness, objectives_of
from linewright.problems.lines.one_sided.repair import search as repair
from linewright.problems.lines.one_sided.repair.round import KERNEL as REPAIR_KERNEL
from linewright.problems.lines.one_sided.search import staffing
from linewright.problems.lines.one_sided.search.fields import SEARCHED, relaxation
from linewright.problems.lines.one_sided.search.workers import Search
from linewright.problems.lines.one_sided.start import start_line

HEAD_START = 0.6
"""The share of the time limit in which the search has all threads. It settles most lines early."""
MAX_FOR_CPSAT = 150
"""On larger lines, a thread is worth more to the search than to the whole model."""
SMALL = 36
"""Up to this size, the whole model is solved in about the time that a few steps would take."""
HARDER = 3
"""With setups or workers, the whole model is as hard as for so many times the tasks."""
PATIENCE = 1 / 20
"""Idle steps for each pair of tasks, before the whole model joins: 500 on 100 tasks."""
EAGER = 15
"""Where moves count, it joins so many times sooner, since today's line narrows its search."""
REPAIR_SECONDS, MAX_NEAR_TODAY = 0.005, 500
"""For each task, how long the search for few moves has all threads. The whole model then joins on
lines of up to so many tasks, since the search's plan leaves it little room."""
ANNEALS = 3
"""For the objective smoothness. Each starts from the last one's plan, and more seldom gain."""


def search(line: Line, run: Run) -> None:
    if line.objective not in SEARCHED or line.stage.caps:
        raise InputError("search does not handle these; use auto or cpsat", ("objectives",))
    bounds = start_line(line, run)
    run.checkpoint()
    run_workers(run, _search(bounds, run)[1])


def exact(line: Line, run: Run) -> None:
    if line.service_level and run.options.family in MIPS:
        raise InputError(NOT_LINEAR, ("service_level",))
    solve_exactly(run.options.family, run, formulation(start_line(line, run), run))


def cpsat(line: Line, run: Run) -> None:
    bounds = start_line(line, run)
    if wants_lns(run.options):
        _by_cpsat(bounds, run)
    else:
        _whole_model(bounds, run, run.options.threads)


def auto(line: Line, run: Run) -> None:
    bounds = start_line(line, run)
    run.checkpoint()
    if isinstance(objectives_of(line)[0], Smoothness) and not line.stage.caps:
        _anneal_loads(bounds.encoding, run)
        if run.best is not None and is_too_fine_to_square(bounds):
            run.note("the times are too fine to prove a smoothness; round them for a bound")
            return
    encoding, relaxed = bounds.encoding, relaxation(bounds.encoding)
    if relaxed is encoding.line:
        _by_search(bounds, run)
    elif _size(bounds) <= SMALL or encoding.needs_whole_model:
        _whole_model(bounds, run, run.options.threads)
    else:
        starts, beside = _relaxed_search(encoding, relaxed, run) if relaxed else (None, ())
        if repair.can_repair(encoding):
            _by_repair(bounds, run, beside)
        else:
            _by_cpsat(bounds, run, starts, beside)


def _relaxed_search(encoding: Encoding, relaxed: Line, run: Run) -> tuple[Run | None, Workers]:
    """Its workers, and its run if the neighbourhoods can repair its plans.

    A step can repair a station, but not a plan's numbers, legs, workers or parted groups.
    """
    line, workers = encoding.line, list[Iterator[None]]()
    part = run.relaxation(partial(check, relaxed), adapt=encoding.renumbered)
    with suppress(Stopped, InputError):  # It may be settled at once, or too fine to scale.
        _, workers = _search(start_line(relaxed, part), part)
    is_alike = (relaxed.workers, relaxed.together) == (line.workers, line.together)
    is_tied = encoding.numbering.matters or any(task.allowed_leg for task in line.tasks)
    return part if is_alike and not is_tied else None, until_settled(part, workers)


def _search(bounds: Bounds, run: Run) -> tuple[Kernel, list[Iterator[None]]]:
    if bounds.encoding.line.workers:
        return staffing.KERNEL, staffing.StaffingSearch(bounds, run).workers()
    search = Search(bounds, run)
    return search.kernel, search.workers()


def _by_search(bounds: Bounds, run: Run) -> None:
    def whole(threads: int) -> None:
        # For a cost, the search's bound is far above the model's, unless its kernel is missing.
        may_help = not bounds.encoding.line.counts_costs or kernel.slow
        if (may_help and _size(bounds) <= MAX_FOR_CPSAT) or run.best is None:
            _whole_model(bounds, run, threads)

    (kernel, workers), lns = _search(bounds, run), line_lns(bounds.encoding, run)
    search_first(run, kernel, workers, whole, HEAD_START * run.options.time_limit, lns)


def _by_cpsat(bounds: Bounds, run: Run, starts: Run | None = None, beside: Workers = ()) -> None:
    line = bounds.encoding.line
    has_parts = line.objective in STRATEGIES and not bounds.encoding.needs_whole_model
    if _size(bounds) <= SMALL or not has_parts:
        _whole_model(bounds, run, run.options.threads)
        return

    def whole(threads: int) -> None:
        if line.counts_moves:
            _near_today(bounds, run, lns)
        _whole_model(bounds, run, threads)

    lns, patience = line_lns(bounds.encoding, run, starts), PATIENCE * _size(bounds) ** 2
    beside = [*beside, looking_for_a_clash(bounds.encoding, run)]
    if line.counts_moves:
        patience = 0 if _size(bounds) <= MAX_FOR_CPSAT else patience / EAGER
    lns_first(run, lns, whole, patience, beside)


def _by_repair(bounds: Bounds, run: Run, beside: Workers) -> None:
    """The neighbourhoods join where they can change what the search cannot, such as copies."""
    encoding, lns = bounds.encoding, line_lns(bounds.encoding, run)
    doubt = chain(repeat(None, 3 * STEPS_BEFORE_DOUBT), looking_for_a_clash(encoding, run))
    workers = [*repair.repairers(encoding, run), *beside, doubt]
    is_plain = encoding.legs == encoding.max_parallel == 1 and not encoding.equipment
    workers += [] if is_plain else lns.workers()[:1]

    def whole(threads: int) -> None:
        if REPAIR_KERNEL.slow:
            _near_today(bounds, run, lns)
        if _size(bounds) <= MAX_NEAR_TODAY or run.best is None:
            _whole_model(bounds, run, threads)

    search_first(run, REPAIR_KERNEL, workers, whole, REPAIR_SECONDS * _size(bounds), lns)


def _near_today(bounds: Bounds, run: Run, lns: Lns) -> None:
    """The whole model is small only once there is a plan with few moves."""
    solve_near_today(bounds, run)
    if run.best is None:
        lns.work_until_idle(PATIENCE * _size(bounds) ** 2 / EAGER)


def _anneal_loads(encoding: Encoding, run: Run) -> None:
    """For the objective smoothness: a start for the whole model, which is weak on long lines."""
    for seed in range(ANNEALS if run.best and len(encoding.time) <= level.MAX_TASKS else 0):
        assert run.best is not None and isinstance(run.best.plan, LinePlan)
        leveller = level.Leveller(encoding, encoding.stations(run.best.plan), encoding.cycle)
        stations = leveller.anneal(run, run.options.seed * ANNEALS + seed)
        run.propose(encoding.plan(stations), "search")
        run.checkpoint()


def _whole_model(bounds: Bounds, run: Run, threads: int) -> None:
    solve_exactly("cpsat", run, formulation(bounds, run), threads)


def _size(bounds: Bounds) -> int:
    encoding = bounds.encoding
    return len(encoding.time) * (HARDER if encoding.has_setups or encoding.line.workers else 1)
