"""A search for who does what, in which a linear programme gives the shares.

A dive solves the programme, closes pairs until one broken rule holds, and solves it again. Each
step opens the pairs of a few workers and dives from there. It may keep a slightly worse outcome.
"""

import math
from collections.abc import Collection, Iterator
from functools import partial
from random import Random
from typing import NamedTuple

import numpy as np

from linewright.core.run import Run
from linewright.cp_models.work_sharing import NO_MACHINE, grouped
from linewright.problems.lines.work_sharing.encode import COUNTS, Stage
from linewright.problems.lines.work_sharing.relaxation import Point, Relaxation
from linewright.problems.lines.work_sharing.rounding import Rounding

BRANCHES = 3
"""The ways to mend a broken rule that are tried."""
FEW_BROKEN = 12
"""Of more broken rules than this, half are mended at once, each in its likeliest way."""
MOST_OPENED, LONGEST_CHAIN, CHAIN_WIDTH = 2, 3, 3
TEMPERATURE = 0.03
"""In people's time, as the programme's cost is."""
EACH_TASK, TIME_COST, NEW_TIME_COST = 2, 0.03, 0.12
"""Beside the worst task's shortfall, these guide the search where that does not change."""
HEADROOM = 1.01
"""The programme aims so far above the rate that is wanted, since whole percents lose some."""
LEAST_AIM = 0.01
"""Of the highest rate, where no rate must be kept."""


class Limit(NamedTuple):
    """At most so many groups of pairs may be in use."""

    group: dict[int, int]
    """By pair, for those that count."""
    most: int


class Dive(NamedTuple):
    closed: frozenset[int]
    point: Point


class Search:
    def __init__(self, relaxation: Relaxation, stage: Stage, run: Run):
        self._relaxation, self._stage, self._run = relaxation, stage, run
        self._encoding = relaxation.encoding
        self._pairs = pairs = self._encoding.pairs
        self._random, self._times = Random(run.options.seed), relaxation.times.tolist()
        every = range(len(self._times))
        self._machines = [
            Limit({pair: pairs.worker[pair] for pair in own}, pairs.machines[type_])
            for type_, own in pairs.by_machine(every).items()
        ]
        self._counted = {
            "workers": dict(enumerate(pairs.worker)),
            "changes": {pair: pair for pair in every if pairs.is_new[pair]},
            "assignments": {pair: pair for pair in every},
        }
        self._limits: list[Limit] = []
        self._least = 0.0

    def steps(self) -> Iterator[bool]:
        """Says of each step whether it found a better plan."""
        stage, current = self._stage, None
        aim = HEADROOM * (stage.least_rate if stage.objective in COUNTS else stage.most_rate)
        is_new = np.array(self._pairs.is_new) & self._encoding.line.is_running
        costs = np.where(is_new, NEW_TIME_COST, TIME_COST)
        self._relaxation.aim_at(float(aim or LEAST_AIM * stage.most_rate), EACH_TASK, costs)
        while True:
            if self._tighten() or current is None:
                found = self._dive(current.closed if current else frozenset(), math.inf)
            else:
                allowed = current.point.cost - TEMPERATURE * math.log(1 - self._random.random())
                found = self._dive(self._opened(current), allowed)
            current = found or current
            yield bool(found and self._offer(found.point))

    def _tighten(self) -> bool:
        """Ask for a plan that beats the run's best. Says whether a limit has changed."""
        stage, best, before = self._stage, self._run.best, self._limits
        most, self._least = dict(stage.most), float(stage.least_rate)
        if best and stage.objective in COUNTS:
            most[stage.objective] = max(0, int(best.verdict.metrics[stage.objective] or 0) - 1)
        elif best:
            self._least = (1 + 1e-7) / (best.verdict.metrics["cycle_time"] or math.inf)
        own = [Limit(self._counted[e], most[e]) for e in COUNTS if most[e] < len(self._times)]
        self._limits = [*self._machines, *own]
        return self._limits != before

    def _offer(self, point: Point) -> bool:
        least = self._least or 1e-6 * point.rate
        if not 0 < least * (1 - 1e-9) <= point.rate:
            return False
        shares = Rounding(self._pairs, self._times, point.shares).best(least, 2 * point.rate)
        return bool(shares and self._run.propose(self._encoding.plan(shares), "search"))

    def _opened(self, current: Dive) -> frozenset[int]:
        """Some workers from anywhere, and a chain in which each could relieve the one before."""
        pairs, random, shares = self._pairs, self._random, current.point.shares
        rates = dict.fromkeys(pairs.of_task, 0.0)
        for pair, share in shares.items():
            rates[pairs.task[pair]] += share / self._times[pair]
        lowest = min(rates.values()) * (1 + 1e-6)
        tasks = {task for task, rate in rates.items() if rate <= lowest}
        limited = sorted({pairs.worker[pair] for pair in current.closed})
        opened = random.sample(limited, min(len(limited), random.randint(1, MOST_OPENED)))
        for _ in range(random.randint(0, LONGEST_CHAIN)):
            near = sorted(pairs.worker[e] for e in current.closed if pairs.task[e] in tasks)
            link = random.sample(near, min(len(near), CHAIN_WIDTH))
            tasks = {pairs.task[pair] for pair in shares if pairs.worker[pair] in link}
            opened += link
        return current.closed.difference(*(pairs.of_worker[worker] for worker in opened))

    def _dive(self, closed: frozenset[int], allowed: float) -> Dive | None:
        """A point that breaks no rule, unless the cost passes that which is allowed."""
        dive = Dive(closed, self._relaxation.solve(closed))
        while dive.point.cost < allowed:
            self._run.checkpoint()
            if not (broken := list(self._broken(dive.point.shares))):
                return dive
            self._random.shuffle(broken)
            ways = broken[0]
            if len(broken) > FEW_BROKEN:
                ways = iter([{pair for each in broken[::2] for pair in next(each)}])
            tried = (dive.closed | pairs for pairs in ways)
            dives = (Dive(each, self._relaxation.solve(each)) for each in tried)
            dive = min(dives, key=lambda each: each.point.cost)
        return None

    def _broken(self, shares: dict[int, float]) -> Iterator[Iterator[set[int]]]:
        """For each broken rule, the sets of pairs whose closing would mend it."""
        for own in grouped(shares, self._pairs.worker).values():
            if not self._suits_one_worker(own):
                yield map(self._beside, self._rankings({pair: shares[pair] for pair in own}))
        for limit in self._limits:
            loads: dict[int, float] = {}
            for pair in shares.keys() & limit.group.keys():
                loads[limit.group[pair]] = loads.get(limit.group[pair], 0) + shares[pair]
            if len(loads) > limit.most:
                yield map(partial(_beyond, limit), self._rankings(loads))

    def _rankings(self, loads: dict[int, float]) -> Iterator[list[int]]:
        """The keys by falling load, roughly. Each has another of the lightest at its end."""
        ranked = sorted(loads, key=lambda each: -loads[each] * self._random.uniform(0.3, 1))
        for last in ranked[: -BRANCHES - 1 : -1]:
            yield [*(each for each in ranked if each != last), last]

    def _beside(self, ranked: list[int]) -> set[int]:
        """The worker keeps the first pairs that go together. These are those that cannot join."""
        kept: list[int] = []
        for pair in ranked:
            kept += [pair] * self._suits_one_worker([*kept, pair])
        own = self._pairs.of_worker[self._pairs.worker[ranked[0]]]
        return {pair for pair in own if not self._suits_one_worker({*kept, pair})}

    def _suits_one_worker(self, own: Collection[int]) -> bool:
        pairs = self._pairs
        if len(own) > pairs.max_tasks:
            return False
        places, types = [pairs.task[e] for e in own], {pairs.machine[e] for e in own} - {NO_MACHINE}
        return len(types) <= pairs.max_types and max(places) - min(places) <= pairs.max_span


def _beyond(limit: Limit, ranked: list[int]) -> set[int]:
    """The pairs of all groups but the first that the limit allows."""
    kept = set(ranked[: limit.most])
    return {pair for pair, group in limit.group.items() if group not in kept}
