"""A spread of good plans for a plant that is too large to prove.

Each anneal starts from a point of the front so far, with its fleet changed a little and its own
price for efficacy.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from linewright.core.run import Run
from linewright.engines.formulation import Solution
from linewright.engines.kernels import Ints, Kernel, ints, random_state, starts, uints, zeros
from linewright.problems.cells import kernel
from linewright.problems.cells.encode import Encoding
from linewright.problems.cells.lns import COST_SHARES
from linewright.problems.cells.points import Points
from linewright.problems.cells.start import Workload

KERNEL = Kernel(kernel.advance)
TICKS = 200_000
"""A worker's turn: some milliseconds, so that it soon takes up what the others have found."""
MOVES_A_JOB = 400
"""In the longest anneal. A front needs many anneals, so each is kept short."""
MAX_FAILURES = 200
"""Anneals without a new point, after which the search has stalled. That is about ten for each
pair of a weight and a starting temperature."""
COLD = 0.01
"""The last temperature: a thousandth of an order's usual efficacy, so hardly any loss is taken."""


class Search:
    def __init__(self, encoding: Encoding, run: Run, points: Points):
        data = self._data = encoding.data
        self._run, self._points = run, points
        self._machines, self._failures = len(data.purchase), 0

        def by_type(machines: list[int], operators: list[list[int]]) -> Ints:
            return ints([[each] * data.periods for each in machines] + operators)

        self._problem = kernel.ProblemData(
            machines=self._machines,
            pooled=data.pooled,
            min_count=ints([data.min_machines, data.min_operators, data.min_parts]),
            hours=ints(data.machine_hours + data.operator_hours),
            upkeep=by_type(data.maintenance, data.salary),
            rise_cost=by_type(list(map(min, data.install, data.purchase)), data.hiring),
            fall_cost=by_type(data.remove, data.firing),
            order_starts=starts([data.orders(period) for period in range(data.periods)]),
            job_starts=starts(data.jobs_of),
            worth=ints(data.worth),
            pairs=ints(data.pairs),
            machine_of=ints(data.machine_of),
            work=ints(data.work),
            operating=ints(data.operating),
        )
        needed = [Workload(data, period).machines_needed for period in range(data.periods)]
        self._needed = np.max(needed, axis=0)

    def workers(self) -> list[Iterator[None]]:
        return [self._worker(np.random.default_rng(s)) for s in self._run.options.worker_seeds]

    def _worker(self, random: np.random.Generator) -> Iterator[None]:
        clock = zeros(1)
        for number in count():
            if self._failures > MAX_FAILURES:
                return
            length = min(MOVES_A_JOB, 20 * (number + 1)) * len(self._data.work)
            annealer = self._annealer(length, random)
            while not KERNEL(self._run, clock, TICKS, self._problem, annealer):
                yield
            self._failures += 1
            found = annealer.progress.best_energy < np.inf
            if found and self._points.offer(self._solution(annealer), "search"):
                self._failures = 0
            yield

    def _parent(self, random: np.random.Generator) -> Solution:
        data = self._data
        if self._points.found:
            return self._points.near(random.random())
        return {
            "cell_of": random.integers(data.cells, size=len(data.worth)),
            "done_in": random.integers(data.cells, size=len(data.work)),
            "done_by": [data.able(job)[0] for job in range(len(data.work))],
            "holds": np.ones((data.periods, data.cells, self._machines)),
            "employs": np.ones((data.periods, data.cells, len(data.salary))),
        }

    def _annealer(self, length: int, random: np.random.Generator) -> kernel.Annealer:
        data, parent = self._data, self._parent(random)
        holds, employs = ints(parent["holds"]), ints(parent["employs"])
        fleet = holds.sum(axis=1).max(axis=0)
        for _ in range(random.integers(3)):
            fleet[random.integers(self._machines)] += random.choice([-1, 1])
        oversized = random.random() < 0.05
        fleet = np.clip(fleet + data.cells * oversized, self._needed, data.machines_available)
        kept = np.concatenate([0 * holds, employs], axis=2).reshape(data.periods * data.cells, -1)
        # Energies are in a tenth of an order's usual worth, or in a machine's or operator's upkeep.
        cost_share = random.choice(COST_SHARES)
        temperature = COLD * random.choice([8, 20, 60])
        return kernel.Annealer(
            length=length + data.periods,
            cooling=(COLD / temperature) ** (kernel.CHAIN / length),
            cost_weight=cost_share
            / (self._problem.upkeep.mean() or self._problem.operating.mean() or 1),
            loss_weight=(1 - cost_share) * 10 / float(np.mean(data.worth)),
            max_count=ints([*fleet, *data.operators_available]),
            random=random_state(int(random.integers(2**62))),
            progress=kernel.Progress.new(best_energy=np.inf, temperature=temperature, penalty=3),
            cell_of=uints([parent["cell_of"]] * 3),
            done_in=uints([parent["done_in"]] * 3),
            done_by=uints([parent["done_by"]] * 3),
            kept=ints([kept] * 3),
            counts=zeros(data.periods, kept.shape[1]),
            figures=kernel.Figures.array(data.periods),
            present=zeros(data.cells, kept.shape[1]),
            load=zeros(data.cells, kept.shape[1]),
            sizes=zeros(3, data.cells),
        )

    def _solution(self, annealer: kernel.Annealer) -> Solution:
        """With twin cells in the order of their first parts, as the exact models want them."""
        data = self._data
        cell_of, done_in = ints(annealer.cell_of[kernel.BEST]), ints(annealer.done_in[kernel.BEST])
        present = annealer.kept[kernel.BEST].reshape(data.periods, data.cells, -1).copy()
        present[ints(data.period_of)[data.order_of], done_in, data.machine_of] = 1
        twins = {later for _, later in data.twin_cells()}
        family = np.cumsum([cell not in twins for cell in range(data.cells)])
        for period in range(data.periods):
            orders, jobs = data.orders(period), data.jobs(period)
            homes = [*cell_of[orders].tolist(), *range(data.cells)]
            order = np.lexsort((ints([homes.index(cell) for cell in range(data.cells)]), family))
            number = order.argsort()
            present[period] = present[period, order]
            cell_of[orders], done_in[jobs] = number[cell_of[orders]], number[done_in[jobs]]
        return {
            "cell_of": cell_of.tolist(),
            "holds": present[:, :, : self._machines].tolist(),
            "employs": present[:, :, self._machines :].tolist(),
            "done_in": done_in.tolist(),
            "done_by": annealer.done_by[kernel.BEST].tolist(),
        }
