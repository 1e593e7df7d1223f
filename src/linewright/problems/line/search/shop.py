"""Lay a line out in the arrays that the kernel reads."""

from itertools import chain

import numpy as np
from numpy.typing import NDArray

from linewright.core.scaling import ceil_div
from linewright.engines.kernels import Ints, end_to_end, floats, ints, starts, zeros
from linewright.problems.line.bounds import MOST_RELATED, Bounds
from linewright.problems.line.encode import NEVER, Encoding
from linewright.problems.line.search.kernel.arrays import (
    BITS,
    MAX_WAGE,
    MEAN_WAGE,
    NO_WAGES,
    WORD,
    Shop,
)

MOST_TRIANGLES = 400
"""With more tasks, setups are not tested for shortcuts, and are taken to have some."""


def task_order(code: Encoding) -> list[int]:
    """The kernel numbers tasks block by block."""
    return list(chain.from_iterable(code.blocks.tasks))


def lay_out(bounds: Bounds) -> Shop:
    code = bounds.code
    blocks, order = code.blocks, task_order(code)
    task_starts = starts(blocks.tasks)
    time, wage = ints(code.time)[order], floats(code.wage)[order]
    by_cost = code.line.objective == "cost"
    plain = not (code.has_setups or code.apart or code.equipment or any(code.wage))
    plain = plain and code.max_parallel == 1
    groups: list[list[int]] = [[] for _ in blocks.tasks]
    for number, group in enumerate(code.apart):
        for task in group:
            groups[blocks.of[task]].append(number)
    followers = [blocks.graph.successors, blocks.graph.predecessors]
    scarce = np.array([count < code.max_copies for count in code.available], bool)
    setup, closing, precedes = _setups(code, order)
    return Shop(
        cycle=bounds.cycle,
        max_parallel=code.max_parallel,
        plain=plain,
        has_setups=code.has_setups,
        monotone=not code.has_setups or _has_no_shortcuts(time, setup[0], closing[0], precedes[0]),
        by_cost=by_cost,
        limited=code.line.stations is not None,
        wage_rule=MEAN_WAGE if code.mean_wage else MAX_WAGE if any(code.wage) else NO_WAGES,
        station_cost=float(code.station_cost) if by_cost else 1.0,
        size=code.block_size,
        work=np.add.reduceat(time, task_starts[:-1]),
        mark=np.random.default_rng(0).integers(1, 2**62, len(blocks)),
        weights=zeros(0, 0),
        capacities=zeros(0),
        tails=zeros(0, 0),
        follower_starts=ints([starts(each) for each in followers]),
        followers=ints([end_to_end(each) for each in followers]),
        dominates=_dominance(code) if plain else np.zeros((2, 0, 0), bool),
        group_starts=starts(groups),
        groups=end_to_end(groups),
        paid=np.add.reduceat(wage * time, task_starts[:-1]),
        top_wage=np.maximum.reduceat(wage, task_starts[:-1]),
        task_starts=task_starts,
        time=time,
        task_size=code.size[order],
        kind_of=ints(code.equipment_of)[order],
        kind_cost=floats(code.equipment_cost),
        available=ints(code.available),
        counter_of=ints(scarce * (BITS + ceil_div(len(blocks), WORD) + scarce.cumsum() - 1)),
        setup=setup,
        closing=closing,
        precedes=precedes,
    )


def bounded(shop: Shop, bounds: Bounds) -> Shop:
    """The shop at the cycle time of these bounds."""
    measures = list(bounds.measures)
    return shop._replace(
        cycle=bounds.cycle,
        weights=ints([each.weights for each in measures]),
        capacities=ints([each.capacity for each in measures]),
        tails=ints([bounds.tails, bounds.heads]),
    )


def _setups(code: Encoding, order: list[int]) -> tuple[Ints, Ints, NDArray[np.bool_]]:
    """Seen from the back of the line, each matrix is transposed."""
    if not code.has_setups:
        return zeros(2, 0, 0), zeros(2, 0, 0), np.zeros((2, 0, 0), bool)
    pairs = np.ix_(order, order)
    setup, closing, precedes = (
        np.array([matrix[pairs], matrix[pairs].T])
        for matrix in (code.setup, code.closing, code.graph.precedes)
    )
    return ints(setup), ints(closing), precedes.astype(bool)


def _has_no_shortcuts(time: Ints, setup: Ints, closing: Ints, precedes: NDArray[np.bool_]) -> bool:
    """Whether no detour through a task is quicker than the setup that it replaces.

    A load that skips over a task between two others is compared by the plain setup between them.
    """
    if len(time) > MOST_TRIANGLES:
        return False
    for task, own in enumerate(time.tolist()):
        into, out = setup[:, task, None] + own, setup[task]
        through = into + out
        around = np.minimum(into + closing[task], closing[:, task, None] + own + out)
        for detour, direct in ((through, setup), (around, closing)):
            if ((detour < direct) & (direct < NEVER)).any():
                return False
    return True


def _dominance(code: Encoding) -> NDArray[np.bool_]:
    """For each end, whether the column's block may replace the row's. Ties go by number."""
    count, size = len(code.blocks), code.block_size
    if count > MOST_RELATED:
        return np.zeros((2, 0, 0), bool)
    precedes = code.blocks.graph.precedes
    result = []
    for related in (precedes, precedes.T):
        followers = related.astype(np.float32)
        covers = followers @ followers.T == followers.sum(axis=1)[:, None]
        as_good = covers & (size >= size[:, None]) & ~precedes & ~precedes.T
        result.append(as_good & (~as_good.T | np.tri(count, k=-1, dtype=bool)))
    return np.array(result)
