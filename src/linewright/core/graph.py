"""Precedence graphs. Sets of tasks are the bits of an int."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import and_
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Linked(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def predecessors(self) -> Sequence[str]: ...


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def _matrix(rows: Sequence[int]) -> "NDArray[np.bool_]":
    import numpy as np

    width = (len(rows) + 7) // 8
    joined = b"".join(bits.to_bytes(width, "little") for bits in rows)
    packed = np.frombuffer(joined, np.uint8).reshape(len(rows), width)
    return np.unpackbits(packed, axis=1, count=len(rows), bitorder="little").astype(bool)


@dataclass(frozen=True)
class Graph:
    predecessors: Sequence[Sequence[int]]

    @classmethod
    def of(cls, tasks: Sequence[Linked]) -> "Graph":
        index = {task.id: number for number, task in enumerate(tasks)}
        return cls([sorted({index[id_] for id_ in task.predecessors}) for task in tasks])

    def __len__(self) -> int:
        return len(self.predecessors)

    @cached_property
    def successors(self) -> list[list[int]]:
        successors: list[list[int]] = [[] for _ in self.predecessors]
        for task, before in enumerate(self.predecessors):
            for each in before:
                successors[each].append(task)
        return successors

    @cached_property
    def arcs(self) -> list[tuple[int, int]]:
        return [(each, task) for task, before in enumerate(self.predecessors) for each in before]

    @cached_property
    def mirror(self) -> "Graph":
        """The same line, walked from its end."""
        return Graph(self.successors)

    @cached_property
    def order(self) -> list[int]:
        """The tasks, each after its predecessors. Those on or behind a cycle are left out."""
        waiting = [len(before) for before in self.predecessors]
        ready = [task for task, count in enumerate(waiting) if not count]
        order, successors = [], self.successors
        while ready:
            order.append(heapq.heappop(ready))
            for after in successors[order[-1]]:
                waiting[after] -= 1
                if not waiting[after]:
                    heapq.heappush(ready, after)
        return order

    @cached_property
    def rank(self) -> list[int]:
        """Each task's place in the order."""
        return sorted(range(len(self)), key=self.order.__getitem__)

    @cached_property
    def ancestors(self) -> list[int]:
        return self._reduction[0]

    @cached_property
    def _reduction(self) -> tuple[list[int], list[list[int]]]:
        """Each task's ancestors, and those of its predecessors that no other one implies.

        Predecessors are taken latest first, so one that is implied is an ancestor by its turn.
        """
        ancestors, direct = [0] * len(self), [list[int]() for _ in self.predecessors]
        for task in self.order:
            bits = 0
            for before in sorted(self.predecessors[task], key=self.rank.__getitem__, reverse=True):
                if not bits >> before & 1:
                    bits |= ancestors[before] | 1 << before
                    direct[task].append(before)
            ancestors[task] = bits
        return ancestors, direct

    @cached_property
    def precedes(self) -> "NDArray[np.bool_]":
        """The matrix that says whether the row's task comes before the column's."""
        return _matrix(self.mirror.ancestors)

    @cached_property
    def leads_to_no_more(self) -> "NDArray[np.bool_]":
        """The matrix that says whether all that follows the row's task follows the column's."""
        everything = (1 << len(self)) - 1
        before_each = (map(self.ancestors.__getitem__, after) for after in self.successors)
        return _matrix([reduce(and_, each, everything) for each in before_each])

    def reduced(self) -> "Graph":
        """The graph without the arcs that others imply."""
        return Graph([sorted(each) for each in self._reduction[1]])

    def merged(self, group_of: Sequence[int]) -> "Graph":
        """The graph of groups of tasks, which are numbered from 0."""
        before: list[set[int]] = [set() for _ in range(max(group_of) + 1)]
        for first, second in self.arcs:
            before[group_of[second]].add(group_of[first])
        return Graph([sorted(each - {group}) for group, each in enumerate(before)])

    def among(self, tasks: Sequence[int]) -> "Graph":
        """The arcs between these tasks, which are numbered as they are listed."""
        number = {task: place for place, task in enumerate(tasks)}
        return Graph([[number[p] for p in self.predecessors[t] if p in number] for t in tasks])

    @property
    def order_strength(self) -> float:
        """The share of task pairs whose order is fixed."""
        pairs = len(self) * (len(self) - 1) // 2
        return sum(bits.bit_count() for bits in self.ancestors) / pairs if pairs else 0.0

    def cycle(self) -> list[int]:
        """One cycle in the direction of the arcs, or nothing."""
        stuck = set(range(len(self))) - set(self.order)
        if not stuck:
            return []
        step_of: dict[int, int] = {}
        task = min(stuck)
        while task not in step_of:
            step_of[task] = len(step_of)
            task = next(each for each in self.predecessors[task] if each in stuck)
        return [task, *reversed(list(step_of)[step_of[task] + 1 :])]
