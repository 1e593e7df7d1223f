"""Prices for the blocks, such that no station costs less than the prices of its load.

A load must fit with its setups, and hold every block that comes between two of its own. Limits on
equipment and `apart` groups are left out, which can only lower the prices.
"""

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from linewright.core.run import Run
from linewright.core.scaling import ceil_div
from linewright.engines.column_generation import Column, Relaxation
from linewright.engines.kernels import Floats, Ints, Kernel, ints, uints, zeros
from linewright.problems.lines.one_sided.encode import Encoding
from linewright.problems.lines.one_sided.search.beam import TICKS, max_station_tasks, placed_between
from linewright.problems.lines.one_sided.search.data import MAX_TASKS_FOR_SHORTCUTS, detours
from linewright.problems.lines.one_sided.search.kernel import WORD, pricing
from linewright.problems.lines.one_sided.search.kernel.arrays import ProblemData
from linewright.problems.lines.one_sided.search.kernel.sequencing import new_trial
from linewright.problems.lines.one_sided.search.outfits import (
    MAX_COPIES,
    Outfits,
    cost_by_use,
    outfits_of,
)

KERNEL = Kernel(pricing.advance)
MAX_WAGES = 64
"""Further top wages are rounded down, which weakens the bound."""
MARGIN = 1e-9
"""Prices are lowered by this share of a station's cost, which is far more than round-off."""


def can_price(data: ProblemData) -> bool:
    """On a U, what stands between two tasks of a station need not be in that station."""
    is_small = len(data.time) <= MAX_TASKS_FOR_SHORTCUTS and data.max_parallel <= MAX_COPIES
    return is_small and data.cycle > 0 and not data.u_shaped


class LoadPrices(Relaxation):
    def __init__(self, encoding: Encoding, data: ProblemData, run: Run):
        self._data, self._run = data if data.monotone else _with_shortcuts(data), run
        outfits = outfits_of(data, MAX_WAGES)
        self._running, self._pricer = outfits.running, _pricer(encoding, data, outfits)
        dearest = data.station_cost + data.kind_cost.sum() + data.top_wage.max()
        self._margin = MARGIN * dearest
        shares = (data.size * data.station_cost + data.wages) / data.cycle
        shares += cost_by_use(data).sum(axis=0)
        self.steps = 0
        """Of the latest round of pricing."""
        alone = [Column(data.max_parallel * dearest, (block,)) for block in range(len(shares))]
        super().__init__(shares - self._margin, alone, self._cheap_loads)

    @property
    def is_slow(self) -> bool:
        return KERNEL.slow

    def _cheap_loads(self, prices: Floats) -> Generator[None, None, list[Column]]:
        profit = prices - self._running + self._margin / 1000
        pricer = self._pricer._replace(
            profit=profit,
            order=ints(np.argsort(-profit / np.maximum(1e-9, self._data.size))),
            progress=pricing.Progress.new(outfit=-1, depth=-1),
            best_gain=np.zeros(len(prices)),
        )
        clock, self.steps = zeros(1), 0
        while not KERNEL(self._run, clock, TICKS, self._data, pricer):
            self.steps += 1
            yield
        columns, asked = [], profit + self._running
        for first in np.flatnonzero(pricer.best_gain):
            load = placed_between(zeros(1), pricer.best_load[first])
            cost = asked[load].sum() - pricer.best_gain[first]
            columns.append(Column(float(cost), tuple(load)))
        return columns


def _pricer(encoding: Encoding, data: ProblemData, outfits: Outfits) -> pricing.Pricer:
    count, depths = len(data.size), max_station_tasks(data) + 2
    precedes = encoding.blocks.graph.precedes | np.eye(count, dtype=bool)
    words = ceil_div(count, WORD)
    bit_number = zeros(pricing.BIT_MODULUS)
    bit_number[[2**bit % pricing.BIT_MODULUS for bit in range(WORD)]] = range(WORD)
    return pricing.Pricer(
        copies=outfits.copies,
        cost=outfits.cost,
        suited=_bitsets(outfits.suited),
        before=_bitsets(precedes.T),
        after=_bitsets(precedes),
        bit_number=bit_number,
        profit=np.zeros(count),
        order=zeros(count),
        progress=pricing.Progress.new(),
        choices=pricing.Choice.array(depths),
        candidates=zeros(depths, count),
        inside=zeros(depths, words),
        open=zeros(depths, words),
        earlier=zeros(depths, words),
        later=zeros(depths, words),
        sequences=uints(zeros(depths, depths)),
        trial=new_trial(depths * data.has_setups),
        known=zeros(min(2**20, count**3) + 1 if data.has_setups else 0),
        best_gain=np.zeros(count),
        best_load=zeros(count, words),
    )


def _bitsets(rows: NDArray[np.bool_]) -> Ints:
    padded = np.pad(rows, ((0, 0), (0, -rows.shape[1] % WORD)))
    return ints(padded.reshape(len(rows), -1, WORD) @ (1 << np.arange(WORD)))


def _with_shortcuts(data: ProblemData) -> ProblemData:
    """Each setup is cut to its quickest detour, so that no task can shorten a load by joining."""
    setup, closing = data.setup[0], data.closing[0]
    for task, own in enumerate(data.time.tolist()):
        through, around = detours(setup, closing, task, own)
        setup, closing = np.minimum(setup, through), np.minimum(closing, around)
    return data._replace(setup=ints(setup[None]), closing=ints(closing[None]))
