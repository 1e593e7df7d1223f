"""Lay a line out in the arrays that the kernel reads."""

from itertools import chain

import numpy as np
from numpy.typing import NDArray

from linewright.core.scaling import ceil_div
from linewright.engines.kernels import Ints, end_to_end, floats, ints, starts, uints, zeros
from linewright.problems.lines.one_sided.bounds import MAX_RELATED, Bounds
from linewright.problems.lines.one_sided.encode import NEVER, Encoding
from linewright.problems.lines.one_sided.search.fields import is_simple
from linewright.problems.lines.one_sided.search.kernel import MAX_WAGE, MEAN_WAGE, NO_WAGES, WORD
from linewright.problems.lines.one_sided.search.kernel.arrays import ProblemData

NO_DOMINANCE = np.zeros((2, 0, 0), bool)
MAX_TASKS_FOR_SHORTCUTS = 400
"""The test for shortcuts among setups takes cubic time. With more tasks, some are assumed."""


def task_order(encoding: Encoding) -> list[int]:
    """The kernel numbers tasks block by block."""
    return list(chain.from_iterable(encoding.blocks.tasks))


def problem_data(bounds: Bounds) -> ProblemData:
    encoding = bounds.encoding
    blocks, order = encoding.blocks, task_order(encoding)
    task_starts = starts(blocks.tasks)
    time, wage = ints(encoding.time)[order], floats(encoding.wage)[order]
    by_cost = encoding.line.counts_costs
    simple = is_simple(encoding.line)
    groups = [encoding.apart.of(tasks) for tasks in blocks.tasks]
    followers = [blocks.graph.successors, blocks.graph.predecessors]
    scarce = np.array([count < encoding.max_copies for count in encoding.available], bool)
    setup, closing, precedes = _setups(encoding, order)
    return ProblemData(
        cycle=bounds.cycle,
        max_parallel=encoding.max_parallel,
        is_simple=simple,
        u_shaped=encoding.legs > 1,
        has_setups=encoding.has_setups,
        monotone=not encoding.has_setups or _has_no_shortcuts(time, setup[0], closing[0]),
        by_cost=by_cost,
        limited=encoding.line.stations is not None,
        wage_rule=MEAN_WAGE if encoding.mean_wage else MAX_WAGE if any(encoding.wage) else NO_WAGES,
        station_cost=float(encoding.station_cost) if by_cost else 1.0,
        size=encoding.block_size,
        work=np.add.reduceat(time, task_starts[:-1]),
        hash=np.random.default_rng(0).integers(1, 2**62, len(blocks)),
        weights=zeros(0, 0),
        capacities=zeros(0),
        tails=zeros(0, 0),
        follower_starts=uints([starts(each) for each in followers]),
        followers=uints([end_to_end(each) for each in followers]),
        dominates=_dominance(encoding) if simple else NO_DOMINANCE,
        group_starts=starts(groups),
        groups=end_to_end(groups),
        wages=np.add.reduceat(wage * time, task_starts[:-1]),
        top_wage=np.maximum.reduceat(wage, task_starts[:-1]),
        price=np.zeros(len(blocks)),
        task_starts=task_starts,
        time=time,
        task_size=encoding.size[order],
        kind_of=ints(encoding.equipment_of)[order],
        kind_cost=floats(encoding.equipment_cost),
        available=ints(encoding.available),
        counter_of=ints(scarce * (ceil_div(len(blocks), WORD) + scarce.cumsum() - 1)),
        outfit_copies=ints([encoding.max_parallel]),
        suited=np.ones((1, len(blocks)), bool),
        setup=setup,
        closing=closing,
        precedes=precedes,
    )


def with_bounds(data: ProblemData, bounds: Bounds) -> ProblemData:
    """The data at the cycle time of these bounds. On a U, followers can share any station."""
    measures, tails = list(bounds.measures), ints([bounds.tails, bounds.heads])
    return data._replace(
        cycle=bounds.cycle,
        weights=ints([each.weights for each in measures]),
        capacities=ints([each.capacity for each in measures]),
        tails=np.ones_like(tails) if data.u_shaped else tails,
    )


def _setups(encoding: Encoding, order: list[int]) -> tuple[Ints, Ints, NDArray[np.bool_]]:
    """Seen from the back of the line, each matrix is transposed."""
    if not encoding.has_setups:
        return zeros(2, 0, 0), zeros(2, 0, 0), np.zeros((2, 0, 0), bool)
    pairs = np.ix_(order, order)
    setup, closing, precedes = (
        np.array([matrix[pairs], matrix[pairs].T])
        for matrix in (encoding.setup, encoding.closing, encoding.graph.precedes)
    )
    return ints(setup), ints(closing), precedes.astype(bool)


def detours(setup: Ints, closing: Ints, task: int, time: int) -> tuple[Ints, Ints]:
    """What each setup, and each closing setup, takes by way of a task of this time."""
    into, out = setup[:, task, None] + time, setup[task]
    return into + out, np.minimum(into + closing[task], closing[:, task, None] + time + out)


def _has_no_shortcuts(time: Ints, setup: Ints, closing: Ints) -> bool:
    """Whether no detour through a task is quicker than the setup that it replaces.

    A load that skips over a task between two others is compared by the plain setup between them.
    """
    if len(time) > MAX_TASKS_FOR_SHORTCUTS:
        return False
    for task, own in enumerate(time.tolist()):
        for detour, direct in zip(
            detours(setup, closing, task, own), (setup, closing), strict=True
        ):
            if ((detour < direct) & (direct < NEVER)).any():
                return False
    return True


def _dominance(encoding: Encoding) -> NDArray[np.bool_]:
    """For each end, whether the column's block may replace the row's. Ties go by number."""
    count, size = len(encoding.blocks), encoding.block_size
    if count > MAX_RELATED:
        return NO_DOMINANCE
    graph = encoding.blocks.graph
    may_swap = (size >= size[:, None]) & ~graph.precedes & ~graph.precedes.T
    as_good = [each.leads_to_no_more & may_swap for each in (graph, graph.mirror)]
    if encoding.legs > 1:  # Scholl and Klein's form: it must be as good from both ends.
        as_good = [as_good[0] & as_good[1]] * 2
    return np.array([each & (~each.T | np.tri(count, k=-1, dtype=bool)) for each in as_good])
