"""The crewed line's own solvers, but for the annealing."""

from collections.abc import Iterator
from functools import partial

from linewright.core.run import Run
from linewright.core.threads import run_workers
from linewright.engines.exact import solve_exactly
from linewright.engines.lns import wants_lns
from linewright.engines.portfolio import lns_first, search_first, until_settled
from linewright.problems.lines.common.advice import advise
from linewright.problems.lines.common.conflict.first_core import looking_for_a_clash
from linewright.problems.lines.common.stages import in_stages
from linewright.problems.lines.crewed.instance import CrewedLine
from linewright.problems.lines.crewed.kind import CREWED
from linewright.problems.lines.crewed.lns import crewed_lns
from linewright.problems.lines.crewed.models.crew import bound_labour_cost
from linewright.problems.lines.crewed.models.formulate import formulation
from linewright.problems.lines.crewed.search.beam import KERNEL, Search
from linewright.problems.lines.crewed.search.fields import ABOUT_TODAY, fields_of
from linewright.problems.lines.crewed.shortest_cycle import with_cycle_time
from linewright.problems.lines.crewed.start import bound_line, start_line

TINY, SMALL = 20, 40
"""Tasks. CP-SAT settles a tiny line before the search has loaded, and takes a small one whole."""
SMALL_HEAD_START = 1.0
"""Seconds. On a small line the search has found its best by then, and only a proof is missing."""
HEAD_START = 0.5
"""The share of the time limit in which the search has all threads."""
PATIENCE = 1 / 200
"""Idle steps for each pair of tasks, before the whole model joins: 20 on 65 tasks, 200 on 205."""
STEPS_A_TURN = 20
"""Of the search beside the neighbourhoods, one of whose steps takes about as long."""


def auto(line: CrewedLine, run: Run) -> None:
    with_cycle_time(_auto, line, run, is_whole=len(line.tasks) <= TINY)


def search(line: CrewedLine, run: Run) -> None:
    with_cycle_time(_search, line, run)


def cpsat(line: CrewedLine, run: Run) -> None:
    is_whole = len(line.tasks) <= SMALL or not wants_lns(run.options)
    with_cycle_time(exact if is_whole else _neighbourhoods_first, line, run, is_whole)


def exact(line: CrewedLine, run: Run) -> None:
    start_line(line, run)
    _whole_model(line, run, run.options.threads, run.options.family)


def _search(line: CrewedLine, run: Run) -> None:
    _, own = start_line(line, run)
    if own is None:  # No field can hold an earlier objective, so its plan stays.
        run.note("search cannot lower an objective while it holds the labour cost; use auto")
    else:
        run_workers(run, own.workers())


def _neighbourhoods_first(line: CrewedLine, run: Run) -> None:
    bounds, own = start_line(line, run)
    if bounds.encoding.needs_whole_model:
        _whole_model(line, run, run.options.threads)
    else:
        lns = crewed_lns(bounds.encoding, run, own.run if own else None)
        lns_first(run, lns, partial(_whole_model, line, run), PATIENCE * len(line.tasks) ** 2)


def _auto(line: CrewedLine, run: Run) -> None:
    bounds, own = start_line(line, run)
    tasks, whole = len(line.tasks), partial(_whole_model, line, run)
    lns = crewed_lns(bounds.encoding, run, own.run if own else None)
    patience = PATIENCE * tasks**2
    head_start = HEAD_START * run.options.time_limit

    def bounded_whole(threads: int) -> None:
        bound_labour_cost(bounds.encoding, run)
        whole(threads)

    def by_cpsat(threads: int) -> None:
        bound_labour_cost(bounds.encoding, run)
        lns.work_until_idle(patience)
        bounded_whole(threads)

    if tasks <= TINY or bounds.encoding.needs_whole_model:
        whole(run.options.threads)
    elif own is None or own.run is not run:
        beside = [*until_settled(own.run, own.workers())] if own else []
        if _only_moves_are_routed(line):
            beside += Search(bounds, run).workers()
        beside = [_in_long_turns(run, each) for each in beside]
        beside.append(looking_for_a_clash(bounds.encoding, run))
        lns_first(run, lns, bounded_whole, patience, beside)
    elif tasks <= SMALL:
        search_first(
            run, KERNEL, own.workers(), bounded_whole, min(head_start, SMALL_HEAD_START), None
        )
    else:
        search_first(run, KERNEL, own.workers(), by_cpsat, head_start, lns)


def finish(line: CrewedLine, run: Run) -> None:
    if run.infeasible is not None:
        from linewright.problems.lines.common.conflict.explain import explain

        explain(CREWED, line, run)
    advise(CREWED, line, run)


def _only_moves_are_routed(line: CrewedLine) -> bool:
    has_other_rules = line.added_rules or set(fields_of(line).others(line)) - ABOUT_TODAY
    return line.counts_moves and not has_other_rules


def _in_long_turns(run: Run, worker: Iterator[None]) -> Iterator[None]:
    for step, _ in enumerate(worker, 1):
        if step % STEPS_A_TURN == 0 or KERNEL.lags(run):
            yield


def _whole_model(line: CrewedLine, run: Run, threads: int, back_end: str = "cpsat") -> None:
    """The searches weigh all objectives at once, so a stage here may take all the time it needs."""

    def solve(stage: CrewedLine, part: Run) -> None:
        solve_exactly(back_end, part, formulation(bound_line(stage, part), part), threads)

    in_stages(CREWED, solve, line, run, shares=[1])
