"""Where tasks may be, if stations have numbers and some tasks are allowed only at some of them."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Sequence
from itertools import chain, count, pairwise
from statistics import mode

import numpy as np

from linewright.core.graph import Graph
from linewright.problems.lines.common.blocks import Blocks
from linewright.problems.lines.common.instance import AssemblyLine
from linewright.problems.lines.common.plan import AssemblyPlan, Numbers

ANY_NUMBER = range(1, 2**31)
MAX_COMPARED = 5000
"""Blocks. With more, a matrix of all their pairs is too large."""


class Numbering:
    """Unless it may reduce, a rule can call for empty places, and the line must list them all.

    With `insert_stations`, its numbers are those of the line's fields times the line's stride.
    """

    def __init__(self, line: AssemblyLine, may_reduce: bool):
        assert may_reduce or line.station_numbers
        self._line, self._may_reduce, stride = line, may_reduce, line.stride
        self._existing = sorted(set(line.station_numbers or ())) or ANY_NUMBER
        existing = ANY_NUMBER if line.insert_stations else self._existing
        self.most_stations = len(self._existing)
        self.allowed = [
            _among(existing, [number * stride for number in task.allowed_stations or ()])
            for task in line.tasks
        ]
        """By task, in rising order."""
        self.current = [(task.current_station or 0) * stride for task in line.tasks]
        """By task. A new one has 0."""
        self.named = {number * stride for number in line.named_stations}
        highest_allowed = (each[-1] for each in self.allowed if each is not ANY_NUMBER)
        self.last = max([0, *highest_allowed, *self.named])
        """The highest number that a field names."""
        self.matters = self.last > 0

    def numbers_in(self, plan: AssemblyPlan) -> list[int]:
        """For its stations in turn."""
        numbers = [0]
        for was in map(plan.former_numbers(self._line).get, plan.numbers):
            numbers.append(was * self._line.stride if was else numbers[-1] + 1)
        return numbers[1:]

    def for_plan(self, numbers: Sequence[int]) -> list[Numbers]:
        """The reverse of `numbers_in`. Afresh, the stations take the first numbers that exist."""
        if not self._line.insert_stations:
            return [{"number": number} for number in numbers]
        fresh = chain(self._existing, count(self._existing[-1] + 1))
        pairs = (divmod(number, self._line.stride) for number in numbers)
        return [{"number": next(fresh), "was": None if rest else was} for was, rest in pairs]

    def slots(self, most: int) -> tuple[list[int], list[bool]]:
        """Enough numbers for any line of so many stations, and whether each is like the one before.

        Numbers in a run that no task tells apart are alike, so only the first few are needed.
        """
        if not self._may_reduce:
            return list(self._existing), [False] * len(self._existing)
        edges = {1} | {number + step for number in self.named for step in (0, 1)}
        for numbers in filter(lambda each: each is not ANY_NUMBER, self.allowed):
            edges |= set(numbers) ^ {number + 1 for number in numbers}
        runs = pairwise([*sorted(edges), ANY_NUMBER.stop])
        numbers = [number for first, stop in runs for number in range(first, stop)[:most]]
        return numbers, [number not in edges for number in numbers]

    def slots_of(self, task: int, numbers: Sequence[int], pools: Iterable[int] = ()) -> set[int]:
        """Those that allow the task: none if all do, and -1 if none does.

        A pool takes a task whose allowed numbers lie on both sides of it.
        """
        if (allowed := self.allowed[task]) is ANY_NUMBER:
            return set()
        near = {slot for slot in pools if allowed[0] <= numbers[slot] <= allowed[-1]}
        own = {slot for slot, number in enumerate(numbers) if at_least(allowed, number) == number}
        return own | near or {-1}

    def current_slots(
        self, tasks: Iterable[int], numbers: Sequence[int], pools: Collection[int] = ()
    ) -> list[int]:
        """By task: -1 if it is new, and one past the last slot if its station is not among them."""
        slot_of = {number: slot for slot, number in enumerate(numbers) if slot not in pools}
        return [slot_of.get(now, len(numbers)) if (now := self.current[t]) else -1 for t in tasks]

    def near_current(self, blocks: Blocks) -> list[int]:
        """A number for each block that obeys precedence, and keeps most blocks where they are.

        It is empty if a block is allowed none.
        """
        allowed = self.by_block(blocks)
        if not all(allowed):
            return []
        homes = ([self.current[t] for t in tasks if self.current[t]] for tasks in blocks.tasks)
        now = [mode(each or [0]) for each in homes]
        stays, last = _staying(blocks, allowed, now), [each[-1] for each in allowed]
        for block in reversed(range(len(blocks))):
            later = (last[each] for each in blocks.graph.successors[block])
            limit = min([now[block] if stays[block] else last[block], *later])
            last[block] = allowed[block][max(0, bisect_right(allowed[block], limit) - 1)]
        numbers: list[int] = []
        for block, each in enumerate(allowed):
            first = max((numbers[before] for before in blocks.graph.predecessors[block]), default=1)
            wish = min(now[block] or first, last[block])
            numbers.append(at_least(each, max(first, wish)) or each[-1])
        return numbers

    def by_block(self, blocks: Blocks) -> list[Sequence[int]]:
        """The numbers that a block's tasks share, and that precedence leaves it."""
        allowed: list[Sequence[int]] = [ANY_NUMBER] * len(blocks)
        if not self.matters:
            return allowed
        for block, tasks in enumerate(blocks.tasks):
            if own := [set(self.allowed[t]) for t in tasks if self.allowed[t] is not ANY_NUMBER]:
                allowed[block] = sorted(set.intersection(*own))
            firsts = (
                allowed[each][0] for each in blocks.graph.predecessors[block] if allowed[each]
            )
            allowed[block] = allowed[block][bisect_left(allowed[block], max(firsts, default=1)) :]
        for block in reversed(range(len(blocks))):
            if lasts := [allowed[s][-1] for s in blocks.graph.successors[block] if allowed[s]]:
                allowed[block] = allowed[block][: bisect_right(allowed[block], min(lasts))]
        return allowed


def _staying(blocks: Blocks, allowed: Sequence[Sequence[int]], now: Sequence[int]) -> list[bool]:
    """Which blocks keep their numbers. Those that are out of order with the most others do not."""
    pairs = zip(allowed, now, strict=True)
    stays = np.array([at_least(each, number) == number for each, number in pairs])
    if len(blocks) <= MAX_COMPARED:
        clashes = blocks.graph.precedes & np.greater.outer(now, now) & stays & stays[:, None]
        clashes |= clashes.T
        counts = clashes.sum(axis=0)
        while counts.max() > 0:
            worst = counts.argmax()
            counts -= clashes[worst]
            stays[worst], counts[worst] = False, -1
    return list(map(bool, stays))


def _among(existing: Sequence[int], own: Sequence[int] | None) -> Sequence[int]:
    """A task that is left with none keeps its own, until `no_such_station` has said so."""
    if not own:
        return existing
    return sorted({number for number in own if at_least(existing, number) == number} or set(own))


def slots_for(stations: Iterable[int], numbers: Sequence[int], alike: Sequence[bool]) -> list[int]:
    """For a plan's station numbers: each takes the first free slot that is like its own number."""
    firsts = [slot for slot, is_alike in enumerate(alike) if not is_alike]
    slots = [-1]
    for number in stations:
        run = bisect_right(firsts, number, key=numbers.__getitem__)
        slots.append(max(slots[-1] + 1, firsts[max(0, run - 1)]))
    return slots[1:]


def forced_to_return(
    graph: Graph, numbers: Sequence[Sequence[int]], given: Sequence[bool]
) -> list[bool]:
    """On a U, a task returns if that is given, or a predecessor returns or stands beyond it."""
    first: list[int | None] = [1] * len(graph)
    for task in graph.order:
        reached = [first[each] for each in graph.predecessors[task]]
        lowest = max(filter(None, reached), default=1)
        first[task] = None if given[task] or None in reached else at_least(numbers[task], lowest)
    return [number is None for number in first]


def at_least(numbers: Sequence[int], number: int) -> int | None:
    """The first of these rising numbers that is not below the given one."""
    at = bisect_left(numbers, number)
    return numbers[at] if at < len(numbers) else None
