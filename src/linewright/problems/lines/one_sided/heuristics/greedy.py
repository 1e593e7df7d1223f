"""The cheap starting plan: fill station after station with the most pressing block that fits."""

from bisect import insort
from collections import defaultdict
from collections.abc import Callable
from copy import copy
from functools import partial
from random import Random

import numpy as np

from linewright.core.scaling import ceil_div
from linewright.cp_models.slots import NOBODY
from linewright.problems.lines.common.numbering import at_least
from linewright.problems.lines.one_sided.bounds import MAX_RELATED
from linewright.problems.lines.one_sided.encode import Encoding, Station
from linewright.problems.lines.one_sided.heuristics.fold import fold, legs_for

LOOK_AHEAD = 100
"""Ready blocks tried before a station is closed, so that a wide graph takes linear time."""
WORKERS_TRIED = 12
"""For each station. Each costs a trial filling, and more seldom give a better one."""


class Greedy:
    """Helgeson and Birnie's ranked positional weights, from one end of the line.

    Blocks whose last allowed station comes sooner go first. A line on which numbers matter can only
    be filled from its front.
    """

    def __init__(self, encoding: Encoding, forward: bool, checkpoint: Callable[[], None]):
        self.encoding, self.forward, self._checkpoint = encoding, forward, checkpoint
        self.need = [1.0] * (len(encoding.line.workers) + 1)
        """By worker: how much later stations need them. They must do so many times more work."""
        self.returns = legs_for(encoding, encoding.numbering.allowed)
        self.blocks = fold(encoding, self.returns)
        self.graph = self.blocks.graph if forward else self.blocks.graph.mirror
        self.allowed = encoding.numbering.by_block(self.blocks)
        weight = self.blocks.totals(encoding.size)
        self.size: list[int] = weight.tolist()
        if len(self.graph) <= MAX_RELATED:
            precedes = self.blocks.graph.precedes
            weight = weight + (precedes if forward else precedes.T) @ weight
        self._last = [each[-1] if each else 0 for each in self.allowed]
        self.rank: list[int] = np.lexsort(np.array([-weight, self._last])).argsort().tolist()

    def stations(self, cycle: int) -> list[Station] | None:
        """The stations, or nothing if a task is left over or the rule runs into a limit."""
        encoding, stations = self.encoding, self.partial_plan(cycle)
        copies = [station.copies for station in stations]
        if not stations or 0 in copies or sum(copies) > encoding.max_copies:
            return None
        return stations if (encoding.equipment_in(stations) <= encoding.available).all() else None

    def partial_plan(self, cycle: int) -> list[Station]:
        """The stations whatever the limits, with the tasks that fit none in pools.

        It is empty if some block has no allowed number, which a U may still find a way round.
        """
        if not all(self.allowed):
            return []
        due = defaultdict(list)
        for block, last in enumerate(self._last if self.encoding.numbering.matters else []):
            due[last].append(block)
        front, stations, number = Front(self), list[Station](), 1
        free = list(range(len(self.encoding.line.workers))) or [NOBODY]
        while front.ready:
            self._checkpoint()
            number = min(map(partial(self._next_number, number), front.ready)) if due else number
            best = max(self._trials(front, cycle, number, free), key=self._worth, default=None)
            if best and best.tasks:
                front = best.front
                stations.append(self._station(best.tasks, best.copies, number, best.worker))
                free = [each for each in free if each != best.worker or each == NOBODY]
                left = [block for block in due.get(number, []) if not front.placed[block]]
                self._leave(front, left, stations, number, cycle)
                number += 1
            else:
                stuck = next(b for b in front.ready if self._next_number(number, b) == number)
                self._leave(front, [stuck], stations, number, cycle)
        return stations if self.forward else stations[::-1]

    def _trials(self, front: "Front", cycle: int, number: int, free: list[int]) -> list["Filling"]:
        return [
            Filling(copy(front) if free[1:] else front, cycle, number, worker)
            for worker in free[:WORKERS_TRIED]
        ]

    def candidates(self, filling: "Filling") -> list[int]:
        """A block that would bring in a further type waits until no other fits."""
        ready, types = filling.front.ready[:LOOK_AHEAD], self.encoding.types
        if held := set(types.of(filling.tasks if types else ())):
            ready.sort(key=lambda block: not held.issuperset(types.of(self.blocks.tasks[block])))
        return ready

    def _worth(self, filling: "Filling") -> float:
        return (filling.size + bool(filling.tasks)) / self.need[filling.worker]

    def learn(self, cycle: int, random: Random) -> None:
        """After a failure, spare the workers who could have done the tasks that were left over.

        This is Joslin and Clements's squeaky wheel.
        """
        left = [task for each in self.partial_plan(cycle) if not each.copies for task in each.tasks]
        for worker, able in enumerate(self.encoding.times.able[:, left].tolist()):
            self.need[worker] *= 1 + random.random() * sum(able) / (len(able) or 1)

    def _next_number(self, number: int, block: int) -> int:
        return at_least(self.allowed[block], number) or number

    def _leave(
        self, front: "Front", blocks: list[int], stations: list[Station], number: int, cycle: int
    ) -> None:
        """Put blocks in a pool, which holds about a station's work."""
        for block in blocks:
            front.take(block)
            tasks, numbered = self.blocks.tasks[block], number * self.encoding.numbering.matters
            last = stations[-1] if stations else None
            if (
                last
                and (last.copies, last.number) == (0, numbered)
                and self.encoding.size[list(last.tasks)].sum() < cycle
            ):
                tasks = sorted(
                    [*stations.pop().tasks, *tasks], key=self.encoding.graph.rank.__getitem__
                )
            stations.append(self._station(self.in_order(tasks), 0, number, NOBODY))

    def in_order(self, tasks: list[int]) -> list[int]:
        """The return leg is filled from its end, so its tasks are sorted anew."""
        if self.encoding.legs == 1:
            return tasks
        return sorted(tasks, key=lambda task: (self.returns[task], self.encoding.graph.rank[task]))

    def _station(self, tasks: list[int], copies: int, number: int, worker: int) -> Station:
        returning = sum(self.returns[task] for task in tasks)
        return Station(tasks, copies, number * self.encoding.numbering.matters, worker, returning)


class Front:
    """The blocks that are placed, and those that may be placed next, the most pressing first."""

    def __init__(self, greedy: Greedy):
        self.greedy = greedy
        self.placed = [False] * len(greedy.graph)
        self._waiting = [len(each) for each in greedy.graph.predecessors]
        self.ready = [block for block, count in enumerate(self._waiting) if not count]
        self.ready.sort(key=greedy.rank.__getitem__)

    def __copy__(self) -> "Front":
        twin = object.__new__(Front)
        vars(twin).update({name: copy(each) for name, each in vars(self).items()})
        return twin

    def take(self, block: int) -> None:
        self.ready.remove(block)
        self.placed[block] = True
        for after in self.greedy.graph.successors[block]:
            self._waiting[after] -= 1
            if not self._waiting[after]:
                insort(self.ready, after, key=self.greedy.rank.__getitem__)


class Filling:
    """One station, filled from a front. The first block decides its copies."""

    def __init__(
        self, front: Front, cycle: int, number: int, worker: int, first: int | None = None
    ):
        self.front, self.worker = front, worker
        self._greedy, self._encoding = front.greedy, front.greedy.encoding
        self._cycle, self._number = cycle, number
        self.tasks: list[int] = []
        self.size = 0
        self.copies = self._encoding.max_parallel
        while self._add_one(first):
            pass

    def _add_one(self, first: int | None) -> bool:
        greedy, capacity = self._greedy, self._cycle * self.copies
        sizes, room = greedy.size, capacity - self.size
        for block in greedy.candidates(self) if self.tasks or first is None else [first]:
            if (
                sizes[block] <= room
                and at_least(greedy.allowed[block], self._number) == self._number
            ):
                added = greedy.blocks.tasks[block]
                tasks = greedy.in_order(
                    self.tasks + added if greedy.forward else added + self.tasks
                )
                if (load := self._load_with(block, tasks)) is not None and load <= capacity:
                    self.tasks, self.size = tasks, self.size + sizes[block]
                    self.copies = max(1, ceil_div(load, self._cycle or 1))
                    self.front.take(block)
                    return True
        return False

    def _load_with(self, block: int, tasks: list[int]) -> int | None:
        """None if a rule keeps these tasks from sharing the station."""
        encoding, worker = self._encoding, self.worker
        if not encoding.suits(tasks, worker):
            return None
        is_a_sum = len(encoding.sizes) == 1 and not (encoding.has_setups or encoding.margin_step)
        if worker == NOBODY and is_a_sum:
            return self.size + self._greedy.size[block]
        return encoding.load_of(tasks, worker)
