"""Lower bounds on the stations, the cycle time and the cost."""

from bisect import bisect_left
from fractions import Fraction
from functools import cached_property

import numpy as np

from linewright.core.packing import Measure, dual_feasible
from linewright.core.precedence import Graph
from linewright.core.scaling import Exact, ceil_div
from linewright.problems.line.encode import NO_EQUIPMENT, Encoding, Matrix

MOST_RELATED = 2500
"""With more blocks, rules that look at every pair cost more than they save."""


class Bounds:
    """What is known about a line at one cycle time. Stations are counted in copies."""

    def __init__(self, code: Encoding, cycle: int):
        self.code = code
        self.cycle = cycle
        self.measures = [Measure(code.block_size, cycle)]
        self.packed = False
        """Whether the linear programme's measure has been asked for."""
        if code.max_parallel == 1:
            self.measures += dual_feasible(code.block_size, cycle)

    @cached_property
    def tails(self) -> Matrix:
        """The stations that each block needs together with all that follows it."""
        blocks = range(len(self.code.blocks))
        return self._reach(self.code.blocks.graph, blocks[::-1], forward=True)

    @cached_property
    def heads(self) -> Matrix:
        return self._reach(self.code.blocks.graph, range(len(self.code.blocks)), forward=False)

    def _reach(self, graph: Graph, order: range, forward: bool) -> Matrix:
        """Johnson's bound: what follows a block is a one-machine problem with tails."""
        size, cycle = self.code.block_size, self.cycle
        if len(graph) > MOST_RELATED:
            return np.maximum(1, -(-size // cycle))
        related = graph.precedes if forward else np.ascontiguousarray(graph.precedes.T)
        tail = np.zeros(len(graph), np.int64)
        for block in order:
            if (others := related[block].nonzero()[0]).size:
                others = others[np.argsort(-tail[others])]
                work = int((size[others].cumsum() + tail[others]).max())
                straddles = self.code.max_parallel == 1 and work % cycle + size[block] > cycle
                tail[block] = ceil_div(work, cycle) * cycle if straddles else work
        return np.maximum(1, -(-(tail + size) // cycle))

    @property
    def stations(self) -> int:
        code = self.code
        bound = max(1, *(each.bound for each in self.measures), *map(len, code.apart))
        return max(bound, int((self.heads + self.tails).max()) - code.max_parallel)

    def copies_for(self, tasks: list[int]) -> int:
        """The fewest copies that hold these tasks."""
        size = self.code.size[tasks]
        bound = max(int(bool(tasks)), ceil_div(int(size.sum()), self.cycle))
        if self.code.max_parallel == 1:
            bound = max(bound, int((2 * size > self.cycle).sum()))
        return bound

    @cached_property
    def equipment(self) -> list[int]:
        """The fewest pieces of each kind."""
        users: list[list[int]] = [[] for _ in self.code.equipment]
        for task, kind in enumerate(self.code.equipment_of):
            if kind != NO_EQUIPMENT:
                users[kind].append(task)
        return [self.copies_for(tasks) for tasks in users]

    @property
    def cost(self) -> Exact:
        code = self.code
        pieces = zip(self.equipment, code.equipment_cost, strict=True)
        return self.stations * code.station_cost + sum(n * cost for n, cost in pieces) + self._wages

    @property
    def _wages(self) -> Exact:
        code = self.code
        if code.mean_wage:
            paid = sum(wage * time for wage, time in zip(code.wage, code.time, strict=True))
            return Fraction(paid, self.cycle)
        # Each step up in wage is paid by all stations that hold a task at or above it.
        tasks = sorted(zip(code.wage, code.size.tolist(), strict=True), reverse=True)
        total: Exact = 0
        work = 0
        for (wage, size), (lower, _) in zip(tasks, [*tasks[1:], (0, 0)], strict=True):
            work += size
            total += (wage - lower) * max(1, ceil_div(work, self.cycle))
        return total


def shortest_cycle(code: Encoding) -> int:
    """No line with the stations allowed has a shorter cycle."""
    least = max(
        ceil_div(int(code.block_size.max()), code.max_parallel),
        ceil_div(int(code.block_size.sum()), code.max_copies),
    )

    def may_fit(cycle: int) -> bool:
        return not cycle or Bounds(code, cycle).stations <= code.max_copies

    if len(code.blocks) > 500 or may_fit(least):
        return least
    # A cycle that is too short rules out all shorter ones, even if the bound is not monotone.
    return least + bisect_left(range(least, min(2 * least, code.cycle)), True, key=may_fit)
