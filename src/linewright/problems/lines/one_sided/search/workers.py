"""Workers that run passes, and share the best plan and the bounds through the run.

Heuristic passes look for better plans with ever wider beams. Exact passes try to rule out the
bound, and start again with more room if they had to drop a state. There is a worker of each kind
for either end of the line, and one that always takes the narrower end. One more worker solves
the linear programmes, whose prices bound the states and guide the heuristic passes. For a cost,
further workers search stretches of the best plan again.
"""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

import numpy as np

from linewright.core.errors import Infeasible
from linewright.core.run import Run
from linewright.problems.lines.one_sided.bounds import Bounds
from linewright.problems.lines.one_sided.search.beam import BeamPass, bytes_per_node, kernel_for
from linewright.problems.lines.one_sided.search.data import NO_DOMINANCE, problem_data, with_bounds
from linewright.problems.lines.one_sided.search.kernel import BACK, FRONT, NARROWER
from linewright.problems.lines.one_sided.search.outfits import MAX_COPIES, Outfits, outfits_of
from linewright.problems.lines.one_sided.search.programmes import Programmes, add_packing
from linewright.problems.lines.one_sided.search.settings import draw_settings
from linewright.problems.lines.one_sided.search.windows import Windows
from linewright.problems.lines.one_sided.start import cycle_range

MEMORY = 1200 * 2**20
"""Bytes for the states of all workers, which a laptop can spare. An exact worker that fills its
share gives up, and the heuristic ones go on."""
SLACK = 1e-10
"""The search adds costs in floating point, so it ignores gains below this share."""
SIDES = (NARROWER, FRONT, BACK)
WIDENING = 1.6
"""From one heuristic pass to the next. Each draws other settings, which helps as much as width."""
NARROW = 16
"""Such beams ignore dominance. Among many ready blocks, it can reject every load they try."""
LEADER_STEPS, OTHER_STEPS = 3.0, 0.25
"""Steps in a turn: for the exact pass that has come furthest along the line, and for the others.
A line is usually far easier from one end, so that end gets most of the time."""
LOADS_AN_OUTFIT, GROWTH_WITH_WIDTH = 50, 0.25
"""For a cost, a heuristic pass tries so many loads an outfit, times this power of its width."""
WAGES_TRIED = 8
"""Top wages among those outfits."""
WINDOW_WORKERS = 3
"""For a cost, as many as the heuristic workers, whose plans they improve."""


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
        self._programmes = Programmes(bounds, self._data, run)
        self._memory = MEMORY // len(self._workers)

    @cached_property
    def _outfits(self) -> Outfits | None:
        is_few = self._data.max_parallel <= MAX_COPIES
        return outfits_of(self._data, WAGES_TRIED) if is_few and self._data.cycle else None

    def workers(self) -> list[Iterator[None]]:
        own = [
            self._paced(worker) if worker.exact else self._improve(worker)
            for worker in self._workers
        ]
        if self._data.by_cost and not self._data.u_shaped:
            own += map(self._improve_windows, range(WINDOW_WORKERS))
        return [*own, self._programmes.worker()]

    def _improve_windows(self, number: int) -> Iterator[None]:
        rng = np.random.default_rng([self._run.options.seed, number, 1])
        bounds = self._bounds[self._encoding.cycle]

        def new_pass(width: int, max_copies: int) -> BeamPass:
            worker = BeamSearcher(int(rng.choice(SIDES)), False, rng)
            return self._new_pass(bounds, worker, width, max_copies)

        return Windows(self._encoding, self._run, new_pass, rng).worker()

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
            yield from add_packing(bounds, encoding.max_copies)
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
        data = with_bounds(self._data, bounds)._replace(price=self._programmes.price)
        scale = self._objective.value or self._objective.bound if data.by_cost else max_copies
        chosen = draw_settings(
            data,
            worker.side,
            width,
            worker.exact,
            float(scale or 1),
            worker.rng,
            self._programmes.estimate,
        )
        if width <= NARROW:
            data = data._replace(dominates=NO_DOMINANCE)
        if data.by_cost and not worker.exact and self._outfits:
            data = data._replace(outfit_copies=self._outfits.copies, suited=self._outfits.suited)
            chosen = replace(chosen, max_loads=int(LOADS_AN_OUTFIT * width**GROWTH_WITH_WIDTH))
        return BeamPass(self._encoding, data, chosen, max_copies, self._memory)
