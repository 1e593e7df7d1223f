"""The starting plan for a cost: each station gathers tasks that share its equipment and wage."""

from collections.abc import Callable
from copy import copy

import numpy as np

from linewright.cp_models.slots import NOBODY
from linewright.engines.kernels import Floats, Ints, floats
from linewright.problems.lines.one_sided.encode import Encoding, Station
from linewright.problems.lines.one_sided.heuristics.greedy import LOOK_AHEAD, Filling, Front, Greedy

MAX_TRIALS, EFFORT = 8, 1000
"""Trials for each station, and the most tasks times trials: about a tenth of a second."""
SURCHARGE_WEIGHT, RANK_WEIGHT = 0.3, 0.1
"""In the choice of a block, against the share of the cycle that its setup takes. Later blocks share
the equipment or the wage that it brings, so it bears only a part of that surcharge."""


class Thrifty(Greedy):
    """It tries several first blocks for each station, and keeps the most work for the cost."""

    def __init__(self, encoding: Encoding, forward: bool, checkpoint: Callable[[], None]):
        super().__init__(encoding, forward, checkpoint)
        wage = np.array(encoding.wage, float)
        self._top_wage = wage * (not encoding.mean_wage)
        self._kind = np.array(encoding.equipment_of)
        self._price = np.array([*encoding.equipment_cost, 0], float)
        self._value = (
            float(encoding.station_cost) + wage + self._price[self._kind]
        ) * encoding.size
        self._lead = np.array([tasks[0 if forward else -1] for tasks in self.blocks.tasks])
        """By block: the task that would join a station first. It stands for the others."""
        self._lateness = np.array(self.rank) / len(self.rank)

    @staticmethod
    def suits(encoding: Encoding) -> bool:
        line = encoding.line
        is_tied = line.workers or encoding.numbering.matters
        return line.objective == "cost" and not is_tied and len(encoding.time) <= EFFORT

    def _trials(self, front: Front, cycle: int, number: int, free: list[int]) -> list[Filling]:
        firsts: dict[tuple[int, float], int] = {}
        for block in front.ready[:LOOK_AHEAD]:
            task = self._lead[block]
            firsts.setdefault((self._kind[task], self._top_wage[task]), block)
        tried = [*firsts.values()][: min(MAX_TRIALS, EFFORT // len(self._kind))]
        return [Filling(copy(front), cycle, number, NOBODY, first) for first in tried]

    def candidates(self, filling: Filling) -> list[int]:
        """A block may raise the station's cost by no more than the share of it that is idle."""
        encoding, held, cycle = self.encoding, filling.tasks, max(1, self.encoding.cycle)
        ready = np.array(filling.front.ready[:LOOK_AHEAD], int)
        lead = self._lead[ready]
        surcharge = self._surcharges(held, lead) / (encoding.cost_of(Station(held, 1)) or 1)
        loss = SURCHARGE_WEIGHT * surcharge + RANK_WEIGHT * self._lateness[ready]
        if encoding.has_setups:
            loss += encoding.setup[(held[-1], lead) if self.forward else (lead, held[0])] / cycle
        order, idle = np.argsort(loss), 1 - filling.size / (cycle * filling.copies)
        return list(map(int, ready[order[surcharge[order] <= idle]]))

    def _surcharges(self, held: list[int], tasks: Ints) -> Floats:
        price = self._price.copy()
        price[self._kind[held]] = 0
        raises = np.maximum(0, self._top_wage[tasks] - self._top_wage[held].max())
        return floats(price[self._kind[tasks]] + raises)

    def _worth(self, filling: Filling) -> float:
        if not filling.tasks:
            return -1
        cost = self.encoding.cost_of(Station(filling.tasks, filling.copies))
        return float(self._value[filling.tasks].sum() / (cost or 1))
