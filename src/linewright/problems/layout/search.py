"""Anneal ever more slowly, from new layouts and from the best, until that stalls."""

import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from linewright.core.run import Run
from linewright.engines.kernels import Kernel, ints, random_state, uints, zeros
from linewright.problems.layout.encode import Encoding
from linewright.problems.layout.instance import LayoutPlan, Orientation
from linewright.problems.layout.kernel import annealing
from linewright.problems.layout.kernel.floor import floor_data
from linewright.problems.layout.kernel.moves import BEST, NOW

KERNEL = Kernel(annealing.advance)
TICKS = 300_000
"""A worker's turn: some milliseconds, so that it soon takes up what the others have found."""
HOT, COLD = 0.15, 0.07
"""Temperatures, as shares of one department's flow cost. The last is divided by the departments,
since more of them allow finer moves."""
MAX_MOVES = 2000
"""In one anneal, over the departments squared. The cap leaves time for many restarts."""
STALL_MOVES, STALL_SIZE = 1000, 20
"""Moves without a gain, over the departments cubed, after which the search has stalled. Beyond that
size, gains come ever later, and the allowance grows with the sixth power."""
REHEATS = 0.3
"""The share of anneals that start from the best layout. Most start afresh, to find other bays."""


class Search:
    def __init__(self, encoding: Encoding, run: Run):
        self._encoding, self._run = encoding, run
        # About what one department's flows cost. Temperatures and penalties are in this unit.
        self._unit = (
            float(encoding.flow.sum() * math.sqrt(encoding.area.sum()) / encoding.count / 2) or 1.0
        )
        self._floors = {name: floor_data(encoding, name, self._unit) for name in encoding.depths}
        self._moves = self._moves_at_gain = 0

    @property
    def _stalled(self) -> bool:
        """Counted in moves, so that a run on one thread repeats."""
        size = self._encoding.count
        allowed = max(
            STALL_MOVES * (size * max(1, size / STALL_SIZE)) ** 3, 2 * self._moves_at_gain
        )
        return self._moves - self._moves_at_gain > allowed * (1 if self._run.best else 4)

    def workers(self) -> list[Iterator[None]]:
        return [self._worker(np.random.default_rng(s)) for s in self._run.options.worker_seeds]

    def _worker(self, random: np.random.Generator) -> Iterator[None]:
        size, clock = self._encoding.count, zeros(1)
        for number in count():
            if self._stalled:
                return
            growth = 1.5 ** min(number, 8) * 1.05 ** min(number, 500)
            length = round(min(MAX_MOVES, 4 * growth) * size**2)
            orientation, annealer = self._annealer(length, random)
            ended, offered = 0, math.inf
            while not ended:
                try:
                    ended = KERNEL(self._run, clock, TICKS, self._floors[orientation], annealer)
                finally:
                    if annealer.progress.best_cost < offered:
                        offered = annealer.progress.best_cost
                        self._offer(orientation, annealer)
                    elif self._run.best is None:
                        self._run.attempt(self._plan(orientation, annealer, NOW))
                yield
            self._moves += length

    def _offer(self, orientation: Orientation, annealer: annealing.Annealer) -> None:
        best = self._run.objectives[0].value
        is_better = best is None or annealer.progress.best_cost * self._unit < best * (1 - 1e-9)
        if is_better and self._run.offer(self._plan(orientation, annealer, BEST), "search"):
            self._moves_at_gain = self._moves + annealer.length

    def _plan(self, orientation: Orientation, annealer: annealing.Annealer, row: int) -> LayoutPlan:
        spare_at = annealer.progress.best_spare_at if row == BEST else annealer.progress.spare_at
        order, bay = annealer.order[row].tolist(), annealer.bay[row].tolist()
        return self._encoding.plan(orientation, order, bay, int(spare_at))

    def _annealer(
        self, length: int, random: np.random.Generator
    ) -> tuple[Orientation, annealing.Annealer]:
        encoding, best = self._encoding, self._run.best
        temperature, cold = HOT * random.uniform(0.5, 1.5), COLD / encoding.count
        plan, spare_at = best and LayoutPlan.model_validate(best.plan), encoding.count
        if plan and plan.orientation in self._floors and random.random() < REHEATS:
            if plan.spare_before and encoding.layout.rules:
                spare_at = sum(map(len, plan.bays[: plan.spare_before - 1]))
            orientation = plan.orientation
            temperature = cold * (temperature / cold) ** random.uniform(0.3, 0.8)
            order = [encoding.layout.number[id_] for bay in plan.bays for id_ in bay]
            labels = ints([at for at, bay in enumerate(plan.bays) for _ in bay])
        else:
            orientation = list(encoding.depths)[random.integers(len(encoding.depths))]
            order = random.permutation(encoding.count).tolist()
            bays = random.integers(
                1, min(encoding.max_bays(orientation), 2 * math.isqrt(encoding.count)) + 1
            )
            labels = np.arange(encoding.count) * bays // encoding.count
        chains = 1 + length / annealing.CHAIN
        return orientation, annealing.Annealer(
            length=length,
            cooling=(cold / temperature) ** (1 / chains),
            feasible_share=random.uniform(0.1, 0.6),
            penalty_rate=min(0.5, 2 / math.sqrt(chains)),
            random=random_state(int(random.integers(2**62))),
            progress=annealing.Progress.new(
                bays=1, spare_at=spare_at, best_cost=math.inf, temperature=temperature, penalty=1
            ),
            order=uints([order] * 3),
            bay=ints([0 * labels, labels, labels]),
            x=np.zeros((3, encoding.count)),
            y=np.zeros((3, encoding.count)),
            breadth=np.zeros((2, encoding.count)),
            violation=np.zeros((2, encoding.count)),
            edge=np.zeros((2, encoding.count)),
        )
