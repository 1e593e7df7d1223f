"""Workers that run passes, and share the best plan and the bounds through the run.

Heuristic passes look for better plans with ever wider beams. Exact passes try to rule out the
bound, and start again with more room if they had to drop a state. There is a worker of each kind
for either end of the line, and one that always takes the narrower end. One more worker solves
the linear programmes, whose prices bound the states and guide the heuristic passes.
"""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import count, repeat

import numpy as np

from linewright.core.errors import Infeasible
from linewright.core.run import Run
from linewright.engines.kernels import Floats
from linewright.problems.lines.common.packing import Measure
from linewright.problems.lines.one_sided.bounds import Bounds
from linewright.problems.lines.one_sided.search.beam import BeamPass, bytes_per_node, kernel_for
from linewright.problems.lines.one_sided.search.bin_packing import DUAL_STEPS, fractional
from linewright.problems.lines.one_sided.search.data import problem_data, with_bounds
from linewright.problems.lines.one_sided.search.kernel import BACK, FRONT, NARROWER
from linewright.problems.lines.one_sided.search.prices import LoadPrices, can_price
from linewright.problems.lines.one_sided.search.settings import draw_settings
from linewright.problems.lines.one_sided.start import cycle_range

MEMORY = 1200 * 2**20
"""Bytes for the states of all workers, which a laptop can spare. An exact worker that fills its
share gives up, and the heuristic ones go on."""
SLACK = 1e-10
"""The search adds costs in floating point, so it ignores gains below this share."""
SIDES = (NARROWER, FRONT, BACK)
WIDENING = 2.5
"""From one heuristic pass to the next, so that all earlier passes together cost less than it."""
LEADER_STEPS, OTHER_STEPS = 2.0, 0.25
"""Steps in a turn: for the exact pass that has come furthest along the line, and for the others.
A line is usually far easier from one end, so that end gets most of the time."""
TURNS_BEFORE_PRICING = 8
"""Nearly all simple lines are settled within these, and need not load the pricing kernel."""
EAGER_STEPS, STEPS_IN_A_TURN = 600, 8
"""The programme's first steps are taken several in a turn, since it usually ends within them.
Where stations hold many tasks with setups it may never end, and then gets a plain share."""
EFFORT_IN_A_TURN = 5000
"""About what another worker's turn takes. On a simple line the programme waits until the others
have had as much, since it is slow on long lines, and these mostly lack a plan and not a bound."""
PRECISION = 2e-4
"""The programme ends once its bound can rise by no more than this share."""


@dataclass(eq=False)
class BeamSearcher:
    side: int
    exact: bool
    rng: np.random.Generator
    progress: float = 0
    """The share of the line that its pass has covered."""


class Search:
    def __init__(self, bounds: Bounds, run: Run):
        self._encoding = bounds.encoding
        self._run = run
        self._data = problem_data(bounds)
        self.kernel = kernel_for(self._data)
        self._bounds = {bounds.cycle: bounds}
        self._objective = run.objectives[0]
        self._seeks_cycle = bounds.encoding.line.seeks_cycle
        self._seeks_stations = not (self._seeks_cycle or self._data.by_cost)
        heuristic = max(len(SIDES), run.options.threads - 1)
        exact = 1 if self._data.u_shaped else len(SIDES)  # A U is the same from either end.
        sides = [SIDES[at % len(SIDES)] for at in range(heuristic + exact)]
        self._workers = [
            BeamSearcher(side, at >= heuristic, np.random.default_rng([run.options.seed, at]))
            for at, side in enumerate(sides)
        ]
        self._estimate: Floats | None = None
        self._memory = MEMORY // len(self._workers)

    def workers(self) -> list[Iterator[None]]:
        own = [
            self._paced(worker) if worker.exact else self._improve(worker)
            for worker in self._workers
        ]
        return [*own, self._solve_programmes()]

    def _improve(self, worker: BeamSearcher) -> Iterator[None]:
        widest = self._memory // bytes_per_node(self._data) // 4
        for round_ in count():
            width = min(widest, int(WIDENING ** min(round_, 50)))
            if self._seeks_cycle:
                yield from self._bisect(worker, width)
            else:
                yield from self._lower(worker, width)
            yield

    def _paced(self, worker: BeamSearcher) -> Iterator[None]:
        credit = 0.0
        for _ in self._prove(worker):
            credit -= 1
            while credit <= 0:
                yield
                exact = (each for each in self._workers if each.exact)
                leader = max(exact, key=lambda each: each.progress)
                leads = worker is leader and worker.progress > 0.1
                credit += LEADER_STEPS if leads else OTHER_STEPS
        worker.progress = 0

    def _prove(self, worker: BeamSearcher) -> Iterator[None]:
        widest = self._memory // bytes_per_node(self._data)
        growth = 2 if self._data.by_cost else 4  # A pass that falls short still bounds a cost.
        for width in dict.fromkeys(min(widest, 2**power) for power in range(8, 25, growth)):
            while True:
                if self._seeks_cycle:
                    low, best = cycle_range(self._encoding, self._run)
                    settled = yield from self._probe(worker, width, max(1, (3 * low + best) // 4))
                else:
                    settled = yield from self._lower(worker, width)
                yield
                if not settled:
                    break

    def _steps(self, worker: BeamSearcher, beam: BeamPass) -> Iterator[None]:
        """Once an exact pass has dropped something, it can still bound a cost, but no more."""
        while not beam.ended and (beam.exhaustive or not worker.exact or self._data.by_cost):
            if stations := beam.step(self._run):
                self._run.offer(self._encoding.plan(stations), "search")
            worker.progress = beam.level / max(1, min(beam.max_copies, len(self._data.size)))
            yield

    def _lower(self, worker: BeamSearcher, width: int) -> Generator[None, None, bool]:
        """One pass for fewer stations, or a lower cost. Returns whether it settled its question."""
        run, objective, bounds = self._run, self._objective, self._bounds[self._encoding.cycle]
        by_cost = self._data.by_cost
        at_bound = worker.exact and not by_cost
        max_copies = int(objective.bound or 0) if at_bound else self._max_copies()
        beam = self._new_pass(bounds, worker, width, max_copies)
        beam.tighten(max_copies, self._cutoff())
        for _ in self._steps(worker, beam):
            yield
            if not beam.ended:
                beam.tighten(min(beam.max_copies, self._max_copies()), self._cutoff())
            if not by_cost and beam.max_copies < (objective.bound or 0):
                return True
        if not beam.ended:
            return False
        if beam.exhaustive and beam.max_copies == self._encoding.max_copies and run.best is None:
            raise Infeasible("no plan meets all the rules together")
        if by_cost and beam.lower_bound < math.inf:
            objective.tolerance = max(objective.tolerance, 3 * SLACK * (objective.value or 0))
            if beam.lower_bound >= self._cutoff():
                run.prove_best("search")
            else:
                run.prove(
                    min(beam.lower_bound * (1 - SLACK), objective.value or math.inf), "search"
                )
        elif beam.exhaustive and not by_cost:
            run.prove(beam.max_copies + 1, "search")
        return beam.exhaustive

    def _max_copies(self) -> int:
        """The most copies that a better plan can have."""
        if self._seeks_stations and self._objective.value is not None:
            return int(self._objective.value) - 1
        return self._encoding.max_copies

    def _cutoff(self) -> float:
        value = self._objective.value
        return value * (1 - SLACK) if self._data.by_cost and value is not None else math.inf

    def _bisect(self, worker: BeamSearcher, width: int) -> Iterator[None]:
        """A cycle that this width cannot settle is tried again by the next."""
        low = 1
        while True:
            bound, best = cycle_range(self._encoding, self._run)
            if (low := max(low, bound)) >= best:
                return
            cycle = (low + best) // 2
            if not (yield from self._probe(worker, width, cycle)):
                low = cycle + 1
            yield

    def _probe(self, worker: BeamSearcher, width: int, cycle: int) -> Generator[None, None, bool]:
        """Look for a plan with this cycle time. Returns whether that is settled."""
        encoding, run = self._encoding, self._run
        if cycle not in self._bounds:
            self._bounds[cycle] = Bounds(encoding, cycle)
        bounds = self._bounds[cycle]
        if worker.exact:
            yield from self._add_packing(bounds, encoding.max_copies)
        if bounds.stations <= encoding.max_copies:
            beam = self._new_pass(bounds, worker, width, encoding.max_copies)
            for _ in self._steps(worker, beam):
                yield
                if cycle not in range(*cycle_range(encoding, run)):
                    return True
            if not beam.exhaustive:
                return False
        if cycle == encoding.cycle:
            raise Infeasible("no plan meets all the rules together")
        run.prove((cycle + 1) * encoding.unit, "search")
        return True

    def _new_pass(
        self, bounds: Bounds, worker: BeamSearcher, width: int, max_copies: int
    ) -> BeamPass:
        data = with_bounds(self._data, bounds)
        scale = self._objective.value or self._objective.bound if data.by_cost else max_copies
        chosen = draw_settings(
            data, worker.side, width, worker.exact, float(scale or 1), worker.rng, self._estimate
        )
        return BeamPass(self._encoding, data, chosen, max_copies, self._memory)

    def _solve_programmes(self) -> Iterator[None]:
        yield from repeat(None, 4)  # Most lines are settled by then.
        bounds = self._bounds[self._encoding.cycle]
        if self._seeks_stations:
            yield from self._add_packing(bounds, bounds.stations)
            self._prove_stations(bounds)
        if not self._seeks_cycle and can_price(self._data):
            yield from repeat(None, TURNS_BEFORE_PRICING)
            yield from self._price_loads(bounds)

    def _prove_stations(self, bounds: Bounds) -> None:
        if bounds.stations > self._encoding.max_copies:
            raise Infeasible(f"at least {bounds.stations} stations are needed")
        self._run.prove(bounds.stations, "bounds")

    def _price_loads(self, bounds: Bounds) -> Iterator[None]:
        prices, measures = LoadPrices(self._encoding, self._data, self._run), bounds.measures
        valid, waited = prices.valid, 0
        for step, _ in enumerate(prices.rounds(PRECISION)):
            if self._data.by_cost and prices.ceiling < 1.1 * (self._objective.value or 0):
                self._estimate = prices.estimate
            if prices.valid is not valid and self._data.by_cost:
                self._data = self._data._replace(price=prices.valid)
                self._run.prove(prices.bound, "bounds")
            elif prices.valid is not valid:
                weights = np.floor(prices.valid * DUAL_STEPS).astype(np.int64)
                bounds.measures = [*measures, Measure(weights, DUAL_STEPS)]
                self._prove_stations(bounds)
            valid = prices.valid
            while self._data.is_simple and waited < prices.effort // EFFORT_IN_A_TURN:
                waited += 1
                yield
            if step > EAGER_STEPS or step % STEPS_IN_A_TURN == 0 or prices.is_slow:
                yield

    def _add_packing(self, bounds: Bounds, stations: int) -> Iterator[None]:
        """Add the bin-packing programme's bound, once, where stations hold only a few tasks."""
        encoding = self._encoding
        if (
            not bounds.packed
            and encoding.max_parallel == 1
            and len(encoding.blocks) <= 4 * stations
        ):
            bounds.packed = True
            measure = yield from fractional(encoding.block_size, bounds.cycle)
            bounds.measures = [*bounds.measures[:2], measure]
