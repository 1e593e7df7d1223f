"""The operators for each objective, and the one that saves equipment."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

import numpy as np

from linewright.core.run import Run
from linewright.engines.lns import EFFORT, Lns, Operator, Steps
from linewright.problems.lines.common.instance import CHANGE_COUNTS
from linewright.problems.lines.common.lns.operators import (
    SERIES,
    TOURNAMENT,
    distant,
    scattered,
    send_back,
    sweep,
)
from linewright.problems.lines.one_sided.encode import Encoding
from linewright.problems.lines.one_sided.lns.rebuild import rebuild
from linewright.problems.lines.one_sided.lns.searcher import (
    ChangesSearcher,
    CostSearcher,
    CycleSearcher,
    LineSearcher,
    whole,
)

EQUIPMENT_GUIDE = 0.7
"""Of its price, what a station's use of a kind of equipment weighs. It is less than the whole, so
that a step never buys a piece only to drain a station."""
LONG_STATION, MORE_EFFORT = 4, 5
"""With setups and more tasks in a station, a step for a cost seldom gains at the usual effort."""

Mix = list[tuple[Callable[[Any, Operator], Steps], int, float]]
"""Operators, each with the tasks that it frees at first and its share of the steps."""


def _for_packing(encoding: Encoding) -> Mix:
    return [(sweep, 20, 1), (distant, 20, 0.15)]


def _for_cost(encoding: Encoding) -> Mix:
    mix: Mix = [(rebuild, 16, 0.3)] if encoding.legs == 1 and not encoding.numbering.matters else []
    mix += [(sweep, 12, 1), (distant, 14, 0.5)]
    return mix + [(free_equipment, 14, 2)] * bool(encoding.equipment)


STRATEGIES = {
    "stations": (LineSearcher, _for_packing),
    "cycle_time": (CycleSearcher, _for_packing),
    "cost": (CostSearcher, _for_cost),
    **dict.fromkeys(CHANGE_COUNTS, (ChangesSearcher, _for_packing)),
}
"""Any other objective has only the model of the whole line."""


def line_lns(encoding: Encoding, run: Run, relaxation: Run | None = None) -> Lns:
    kind, choose = STRATEGIES[encoding.line.objective]
    mix, tasks = choose(encoding), len(encoding.time)
    if encoding.line.counts_moves:
        mix += [(partial(send_back, current=encoding.numbering.current), 24, 2), (distant, 24, 1)]
    is_long = encoding.has_setups and encoding.cycle > LONG_STATION * encoding.size.mean()
    effort = EFFORT * (MORE_EFFORT if is_long and kind is CostSearcher else 1)

    def operators(random: Random) -> list[Operator]:
        own = kind(encoding, run, random, relaxation)
        return [
            Operator(partial(steps, own), size, tasks, share, effort) for steps, size, share in mix
        ]

    return Lns(run, operators)


def free_equipment(searcher: LineSearcher, operator: Operator) -> Steps:
    """Move the few tasks for which a station holds a kind of equipment to others that hold it."""
    plan, random, encoding = (yield from searcher.catch_up()), searcher.random, searcher.encoding
    for _ in range(0 if plan.waiting else SERIES):
        kind = random.randrange(len(encoding.equipment))
        share = encoding.size * (np.array(encoding.equipment_of) == kind) / plan.cycle
        use = np.bincount(plan.slot_of, share) / [station.copies for station in plan.stations]
        if holders := np.flatnonzero(use).tolist():
            focus = min(random.choices(holders, k=TOURNAMENT), key=lambda slot: use[slot])
            weight = whole(EQUIPMENT_GUIDE * searcher.costs.equipment[kind] * share)
            objective = replace(searcher.step_objective(), weight=weight)
            slots = plan.gather(scattered(searcher, focus, holders), operator.size)
            yield from plan.step(slots, objective, focus, random, spare=random.random() < 0.5)
