"""An outfit is what a station has, whatever its load: copies, equipment and a top wage.

For a cost, the loads of each outfit are sought apart, since they then differ only in their tasks.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from linewright.core.scaling import ceil_div
from linewright.engines.kernels import Flags2, Floats, Floats2, Ints, floats, ints
from linewright.problems.lines.one_sided.search.kernel import MAX_WAGE
from linewright.problems.lines.one_sided.search.kernel.arrays import ProblemData

MAX_KINDS, MAX_COPIES = 4, 4
"""Every outfit has any further kinds of equipment. With more copies, outfits are not used."""


class Outfits(NamedTuple):
    copies: Ints
    cost: Floats
    suited: Flags2
    """By outfit and block: whether it can do the block."""
    running: Floats
    """By block: the least that it adds to the cost of any outfit."""


def cost_by_use(data: ProblemData) -> Floats2:
    """By kind of equipment and block: the price of the share of a cycle for which it is used."""
    uses = data.kind_of == np.arange(len(data.kind_cost))[:, None]
    used = np.add.reduceat(uses * data.task_size, data.task_starts[:-1], axis=1)
    return floats(data.kind_cost[:, None] * used / data.cycle)


def outfits_of(data: ProblemData, max_wages: int) -> Outfits:
    """With more top wages than `max_wages`, some are rounded down."""
    by_use = cost_by_use(data)
    kinds, further = np.split(np.argsort(-by_use.sum(axis=1)), [MAX_KINDS])
    needs = np.logical_or.reduceat(data.kind_of == kinds[:, None], data.task_starts[:-1], axis=1)
    levels = np.unique(data.top_wage) if data.wage_rule == MAX_WAGE else np.zeros(1)
    levels = levels[:: ceil_div(len(levels), max_wages)]
    copies, costs, suited = [], [], []
    for count, held, (wage, next_wage) in product(
        range(1, data.max_parallel + 1),
        product(*((False, True) if cost else (True,) for cost in data.kind_cost[kinds])),
        zip(levels, [*levels[1:], np.inf], strict=True),
    ):
        has = np.array(held, bool)
        copies.append(count)
        costs.append(count * (data.station_cost + wage + data.kind_cost[kinds] @ has))
        suited.append(~needs[~has].any(axis=0) & (data.top_wage < next_wage))
    running = by_use[further].sum(axis=0) + data.wages / data.cycle * (data.wage_rule != MAX_WAGE)
    return Outfits(ints(copies), floats(costs), np.array(suited), running)
