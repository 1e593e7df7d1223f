"""The search's worker that solves linear programmes, for bounds and for prices that guide it."""

from collections.abc import Iterator
from itertools import repeat

import numpy as np

from linewright.core.errors import Infeasible
from linewright.core.run import Run
from linewright.engines.kernel_cache import is_ready
from linewright.engines.kernels import Floats
from linewright.problems.lines.common.packing import Measure
from linewright.problems.lines.one_sided.bounds import Bounds
from linewright.problems.lines.one_sided.search.bin_packing import DUAL_STEPS, fractional
from linewright.problems.lines.one_sided.search.kernel.arrays import ProblemData
from linewright.problems.lines.one_sided.search.prices import KERNEL, LoadPrices, can_price

TURNS_BEFORE_PACKING, TURNS_BEFORE_PRICING = 4, 8
"""Nearly all simple lines are settled within these, and need not load the pricing kernel."""
TURNS_BEFORE_COMPILING = 200
"""On a first run, nearly all others are settled before that kernel would be compiled."""
EAGER_STEPS, STEPS_IN_A_TURN, STALLED = 600, 8, 25
"""The programme's first steps are taken several in a turn, since it usually ends within them.
Where stations hold many tasks with setups it may never end. So it gets a plain share after them,
and whenever one round of pricing has taken more than the last number of steps."""
EFFORT_IN_A_TURN = 5000
"""The effort of solving the programme that takes about as long as another worker's turn."""
TURNS_FOR_SIMPLE, TURNS_FOR_OTHERS = 1, 12
"""How many turns' effort the programme may spend in each of its own. It is slow on a long line, and
a simple one mostly lacks a plan and not a bound."""
PRECISION = 2e-4
"""The programme ends once its bound can rise by no more than this share."""
TRUSTED = 1.1
"""Its duals guide the search once its value is below so many times the best plan's cost."""


class Programmes:
    def __init__(self, bounds: Bounds, data: ProblemData, run: Run):
        self._bounds, self._encoding, self._data, self._run = bounds, bounds.encoding, data, run
        self.price = data.price
        """For a cost, by block. No station costs less than the prices of its load."""
        self.estimate: Floats | None = None
        """Each block's likely part in the lowest cost."""

    def worker(self) -> Iterator[None]:
        yield from repeat(None, TURNS_BEFORE_PACKING)
        seeks_cycle = self._encoding.line.seeks_cycle
        if not (seeks_cycle or self._data.by_cost):
            yield from add_packing(self._bounds, self._bounds.stations)
            self._prove_stations()
        if not seeks_cycle and can_price(self._data):
            yield from repeat(None, self._turns_before_pricing())
            yield from self._price_cost() if self._data.by_cost else self._price_stations()

    def _turns_before_pricing(self) -> int:
        """One thread does not ask the cache, so that its runs repeat."""
        may_wait = self._data.is_simple and self._run.options.threads > 1
        return (
            TURNS_BEFORE_COMPILING
            if may_wait and not is_ready(KERNEL.function)
            else TURNS_BEFORE_PRICING
        )

    def _price_stations(self) -> Iterator[None]:
        prices, measures = LoadPrices(self._encoding, self._data, self._run), self._bounds.measures
        valid = prices.valid
        for turns in self._rounds(prices):
            if prices.valid is not valid:
                valid = prices.valid
                weights = np.floor(valid * DUAL_STEPS).astype(np.int64)
                self._bounds.measures = [*measures, Measure(weights, DUAL_STEPS)]
                self._prove_stations()
            yield from repeat(None, turns)

    def _price_cost(self) -> Iterator[None]:
        """Setups are left out at first. That programme ends soon, and its prices stay valid."""
        without_setups = self._data._replace(has_setups=False, monotone=True)
        for data in (without_setups, self._data)[: 1 + self._data.has_setups]:
            prices = LoadPrices(self._encoding, data, self._run)
            if self.price.sum() > prices.bound:
                prices.valid = prices.estimate = self.price
            for turns in self._rounds(prices):
                if prices.ceiling < TRUSTED * (self._run.objectives[0].value or 0):
                    self.estimate = prices.estimate
                if prices.valid is not self.price:
                    self.price = prices.valid
                    self._run.prove(prices.bound, "bounds")
                yield from repeat(None, turns)

    def _rounds(self, prices: LoadPrices) -> Iterator[int]:
        """After each step of the programme, the turns that it leaves to the other workers."""
        share = TURNS_FOR_SIMPLE if self._data.is_simple else TURNS_FOR_OTHERS
        waited = 0
        for step, _ in enumerate(prices.rounds(PRECISION)):
            owed = prices.effort // (share * EFFORT_IN_A_TURN) - waited
            waited += owed
            is_eager = step < EAGER_STEPS and prices.steps < STALLED and not prices.is_slow
            yield owed + (not is_eager or step % STEPS_IN_A_TURN == 0)

    def _prove_stations(self) -> None:
        if self._bounds.stations > self._encoding.max_copies:
            raise Infeasible(f"at least {self._bounds.stations} stations are needed")
        self._run.prove(self._bounds.stations, "bounds")


def add_packing(bounds: Bounds, stations: int) -> Iterator[None]:
    """Add the bin-packing programme's bound, once, where stations hold only a few tasks."""
    encoding = bounds.encoding
    if not bounds.packed and encoding.max_parallel == 1 and len(encoding.blocks) <= 4 * stations:
        bounds.packed = True
        measure = yield from fractional(encoding.block_size, bounds.cycle)
        bounds.measures = [*bounds.measures[:2], measure]
