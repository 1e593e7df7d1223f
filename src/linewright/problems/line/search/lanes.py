"""Lanes of passes, which share the best plan and the bounds through the run."""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from linewright.core.errors import Infeasible
from linewright.core.packing import fractional
from linewright.core.run import Run
from linewright.problems.line.bounds import Bounds
from linewright.problems.line.opening import cycle_range
from linewright.problems.line.search.kernel.arrays import BACK, FRONT, NARROWER
from linewright.problems.line.search.shop import bounded, lay_out
from linewright.problems.line.search.sweep import Sweep, bytes_per_node
from linewright.problems.line.search.tactics import tactic

MEMORY = 1200 * 2**20
"""For the states of all lanes. A pass that fills its share goes on without a proof."""
SLACK = 1e-10
"""The search adds costs in floating point, so it ignores gains below this share."""
MODES = [(side, exact) for exact in (False, True) for side in (FRONT, BACK, NARROWER)]


@dataclass
class Lane:
    side: int
    exact: bool
    rng: np.random.Generator


class Search:
    def __init__(self, bounds: Bounds, run: Run):
        self._code = bounds.code
        self._run = run
        self._shop = lay_out(bounds)
        self._bounds = {bounds.cycle: bounds}
        self._objective = run.objectives[0]
        self._lane_count = max(len(MODES), run.options.threads)
        self._memory = MEMORY // self._lane_count

    def lanes(self) -> list[Iterator[None]]:
        seed = self._run.options.seed
        lanes = [
            Lane(*MODES[at % len(MODES)], np.random.default_rng([seed, at]))
            for at in range(self._lane_count)
        ]
        return [*map(self._widen, lanes), self._pack()]

    def _widen(self, lane: Lane) -> Iterator[None]:
        widest = self._memory // bytes_per_node(self._shop) // 4
        for round_ in count():
            width = min(widest, 2**round_)
            if self._objective.name == "cycle_time":
                yield from self._shorten_cycle(lane, width)
            else:
                yield from self._lower(lane, width)
            yield

    def _lower(self, lane: Lane, width: int) -> Iterator[None]:
        """One pass for fewer stations, or a lower cost."""
        run, objective, bounds = self._run, self._objective, self._bounds[self._code.cycle]
        by_cost = objective.name == "cost"
        at_bound = lane.exact and not by_cost
        sweep = self._sweep(
            bounds, lane, width, int(objective.bound or 0) if at_bound else self._most()
        )
        while not sweep.ended:
            cutoff = math.inf
            if by_cost and objective.value is not None:
                cutoff = objective.value * (1 - SLACK)
            sweep.tighten(min(sweep.most, self._most()), cutoff)
            if not by_cost and sweep.most < (objective.bound or 0):
                return
            if loads := sweep.step(run):
                run.offer(self._code.plan(loads), "search")
            yield
        if sweep.exhaustive and sweep.most == self._code.max_copies and sweep.cutoff == math.inf:
            raise Infeasible("no plan meets all the rules together")
        if by_cost and sweep.floor < math.inf:
            objective.tolerance = max(objective.tolerance, 3 * SLACK * (objective.value or 0))
            run.prove(sweep.floor * (1 - SLACK), "search")
        elif sweep.exhaustive:
            run.prove(sweep.most + 1, "search")

    def _most(self) -> int:
        """The most copies that a better plan can have."""
        if self._objective.name == "stations" and self._objective.value is not None:
            return int(self._objective.value) - 1
        return self._code.max_copies

    def _shorten_cycle(self, lane: Lane, width: int) -> Iterator[None]:
        """Bisect. A cycle that this width cannot settle is tried again by the next."""
        code, run = self._code, self._run
        low = 1
        for probe in count():
            bound, best = cycle_range(code, run)
            low = max(low, bound)
            if low >= best:
                yield
                return
            cycle = low if lane.exact and not probe else (low + best) // 2
            if not (yield from self._probe(lane, width, cycle)):
                if lane.exact and cycle == bound:
                    return
                low = cycle + 1

    def _probe(self, lane: Lane, width: int, cycle: int) -> Generator[None, None, bool]:
        """Look for a plan with this cycle time. Returns whether that is settled."""
        code, run = self._code, self._run
        if cycle not in self._bounds:
            self._bounds[cycle] = Bounds(code, cycle)
        if self._bounds[cycle].stations <= code.max_copies:
            sweep = self._sweep(self._bounds[cycle], lane, width, code.max_copies)
            while not sweep.ended:
                if loads := sweep.step(run):
                    run.offer(code.plan(loads), "search")
                yield
                if cycle not in range(*cycle_range(code, run)):
                    return True
            if not sweep.exhaustive:
                return False
        if cycle == code.cycle:
            raise Infeasible("no plan meets all the rules together")
        run.prove((cycle + 1) * code.unit, "search")
        return True

    def _sweep(self, bounds: Bounds, lane: Lane, width: int, most: int) -> Sweep:
        shop = bounded(self._shop, bounds)
        scale = self._objective.value or self._objective.bound if shop.by_cost else most
        chosen = tactic(shop, lane.side, width, lane.exact, float(scale or 1), lane.rng)
        return Sweep(self._code, shop, chosen, most, self._memory)

    def _pack(self) -> Iterator[None]:
        """Add the bin-packing programme's bound, where stations hold only a few tasks."""
        code = self._code
        for _ in range(4):
            yield
        if code.max_parallel > 1 or self._objective.name != "stations":
            return
        bounds = self._bounds[code.cycle]
        if len(code.blocks) > 4 * bounds.stations:
            return
        measure = yield from fractional(code.block_size, bounds.cycle)
        bounds.measures = [*bounds.measures[:2], measure]
        if measure.bound > code.max_copies:
            raise Infeasible(f"at least {measure.bound} stations are needed")
        self._run.prove(measure.bound, "bounds")
