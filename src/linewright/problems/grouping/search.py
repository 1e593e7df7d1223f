"""Anneal again and again, ever more slowly, with about as many cells as the best plan has."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from linewright.core.run import Run
from linewright.engines.kernels import Kernel, ints, random_state, zeros
from linewright.problems.grouping import kernel
from linewright.problems.grouping.encode import Encoding

KERNEL = Kernel(kernel.advance)
TICKS = 200_000
"""A worker's turn: some milliseconds, so that it soon takes up what the others have found."""
HOT, COLD = 0.6, 0.08
"""Temperatures, in ones of the matrix. Losing a one is taken one time in five at the first, and
almost never at the last. A dense matrix starts hotter, since its moves shift more ones."""
MAX_SWEEPS = 20_000
"""Moves in one anneal for each row and column. The cap leaves time for other numbers of cells."""


class Search:
    def __init__(self, encoding: Encoding, run: Run):
        self._encoding, self._run = encoding, run
        self._rows, self._columns = encoding.matrix.shape
        rows, columns = encoding.matrix.nonzero()
        ends = np.array([rows, self._rows + columns])
        order = ends.ravel().argsort(kind="stable")
        self._node, self._neighbour = ends.ravel()[order], ints(ends[::-1].ravel()[order])

    def workers(self) -> list[Iterator[None]]:
        return [self._worker(np.random.default_rng(s)) for s in self._run.options.worker_seeds]

    def _worker(self, random: np.random.Generator) -> Iterator[None]:
        clock, objective = zeros(1), self._run.objectives[0]
        for number in count():
            sweeps = min(MAX_SWEEPS, 20 * (number + 1))
            annealer, ended = self._annealer(self._cells(random), sweeps, random), 0
            while not ended:
                ended = KERNEL(self._run, clock, TICKS, annealer)
                if annealer.progress.best_efficacy > (objective.value or 0) + 1e-12:
                    plan = self._encoding.plan(annealer.cell[kernel.BEST].tolist())
                    self._run.offer(plan, "search")
                yield

    def _cells(self, random: np.random.Generator) -> int:
        assert self._run.best is not None
        best = self._run.best.verdict.metrics["cells"] or 1
        near = round(random.normal(best, 1 + best / 10))
        return self._encoding.cells or min(max(1, near), self._rows)

    def _annealer(self, cells: int, sweeps: int, random: np.random.Generator) -> kernel.Annealer:
        sides = [random.permutation(size) % cells for size in (self._rows, self._columns)]
        cell = np.concatenate(sides)
        members = ints([np.bincount(each, minlength=cells) for each in sides])
        links = zeros(len(cell), cells)
        np.add.at(links, (self._node, cell[self._neighbour]), 1)
        inside, area = links[range(self._rows), sides[0]].sum(), members[0] @ members[1]
        efficacy = inside / (self._encoding.ones + area - inside)
        length = sweeps * len(cell)
        density = max(1, self._encoding.ones / len(cell) / 3)
        temperature = HOT * density**0.5 * random.uniform(0.6, 1.4)
        return kernel.Annealer(
            rows=self._rows,
            length=length,
            cooling=(COLD / temperature) ** (1 / length),
            link_starts=ints(self._node.searchsorted(range(len(cell) + 1))),
            neighbour=self._neighbour,
            random=random_state(int(random.integers(2**62))),
            progress=kernel.Progress.new(
                inside=inside, area=area, best_efficacy=efficacy, temperature=temperature
            ),
            cell=ints([cell, cell]),
            members=members,
            links=links,
        )
