"""Whole percents for the pairs that a linear programme uses.

Those pairs form trees, with at most one cycle each. At a leaf the choice is forced: a task that has
one worker left takes what it needs, and a worker who has one task left gives it all that remains.
"""

import math
from collections.abc import Mapping, Sequence

from linewright.cp_models.work_sharing import FULL_TIME, Pairs, grouped

ROUND_OFF = 1e-11
HALVINGS = 30


class Rounding:
    def __init__(self, pairs: Pairs, times: Sequence[float], shares: Mapping[int, float]):
        self._pairs, self._times, self._shares = pairs, times, shares
        self._order: list[tuple[int, int]] = []
        """Each pair, with the most that it may take. Where it cuts a cycle, that is its share."""
        sides = [(grouped(shares, key), key) for key in (pairs.task, pairs.worker)]
        left = dict(shares)
        while left:
            leaves = [own[0] for groups, _ in sides for own in groups.values() if len(own) == 1]
            for pair in dict.fromkeys(leaves) or [min(left, key=left.__getitem__)]:
                share = left.pop(pair)
                self._order.append((pair, FULL_TIME if leaves else round(FULL_TIME * share)))
                for groups, key in sides:
                    groups[key[pair]].remove(pair)

    def at(self, rate: float) -> list[int] | None:
        """By pair: shares that keep the rate, if these pairs have any."""
        pairs, shares = self._pairs, [0] * len(self._times)
        need = dict.fromkeys(pairs.of_task, FULL_TIME * rate * (1 - ROUND_OFF))
        free = dict.fromkeys(pairs.of_worker, FULL_TIME)
        for pair, most in self._order:
            task, worker, time = pairs.task[pair], pairs.worker[pair], self._times[pair]
            shares[pair] = max(0, min(most, free[worker], math.ceil(need[task] * time)))
            free[worker] -= shares[pair]
            need[task] -= shares[pair] / time
        return shares if max(need.values()) <= 0 else None

    def best(self, least: float, most: float) -> list[int] | None:
        """Those for the highest rate between the two."""
        shares = self.at(least)
        for _ in range(HALVINGS if shares else 0):
            middle = (least + most) / 2
            if higher := self.at(middle):
                shares, least = higher, middle
            else:
                most = middle
        return shares
