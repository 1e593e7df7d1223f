"""A plan in one pass over the tasks, for when the limit leaves no time for a search."""

from collections import deque

import numpy as np

from linewright.engines.kernels import Ints
from linewright.problems.lines.crewed.encode import Encoding, Placement

LOOK_AHEAD = 10
"""A station is closed once so many ready tasks have not fitted, so the pass is linear."""


def next_fit(encoding: Encoding, cycle: int) -> list[Placement] | None:
    """Fill one station after the other. Returns nothing if the operators run out."""
    waiting = [len(each) for each in encoding.graph.predecessors]
    ready = deque(task for task, count in enumerate(waiting) if not count)
    spare = np.array(encoding.available)
    placements: list[Placement] = []
    for mated in range(len(waiting)):
        station, refused = _Station(encoding, cycle, spare), list[int]()
        while ready and len(refused) < LOOK_AHEAD:
            task = ready.popleft()
            if not (team := station.add(task)):
                refused.append(task)
                continue
            placements.append(Placement(task, mated, team))
            for after in encoding.graph.successors[task]:
                waiting[after] -= 1
                if not waiting[after]:
                    ready.append(after)
        if not refused or not station.skill_at:
            break
        ready.extendleft(reversed(refused))
    return placements if len(placements) == len(waiting) else None


class _Station:
    def __init__(self, encoding: Encoding, cycle: int, spare: Ints):
        self._encoding, self._cycle, self._spare = encoding, cycle, spare
        self._busy_until = np.zeros((encoding.operators, encoding.time.shape[2]), np.int64)
        self._finish: dict[int, Ints] = {}
        self._taken_until: dict[int, Ints] = {}
        """By position."""
        self.skill_at: dict[int, int] = {}

    def add(self, task: int) -> dict[int, int]:
        """Give the task to the first operators who have room, if enough have, and return them."""
        encoding, positions = self._encoding, self._encoding.positions.of([task])
        awaited = [self._finish[t] for t in encoding.graph.predecessors[task] if t in self._finish]
        awaited += [self._taken_until[each] for each in positions if each in self._taken_until]
        duration = np.zeros_like(self._busy_until[0])
        team, spare, start = {}, self._spare.copy(), np.max([duration, *awaited], axis=0)
        for operator in encoding.operators_of(task):
            is_hired = operator in self.skill_at
            skill = self.skill_at[operator] if is_hired else self._quickest(task, spare)
            if skill is None:
                continue
            begin = np.maximum(start, self._busy_until[operator])
            longest = np.maximum(duration, encoding.time[task, skill])
            if (begin + longest).max() <= self._cycle:
                team[operator], start, duration = skill, begin, longest
                spare[skill] -= not is_hired
            if len(team) == encoding.needed[task]:
                self._spare[:] = spare
                self.skill_at |= team
                self._busy_until[list(team)] = self._finish[task] = start + duration
                self._taken_until |= dict.fromkeys(positions, start + duration)
                return team
        return {}

    def _quickest(self, task: int, spare: Ints) -> int | None:
        skills = np.flatnonzero(self._encoding.able[task] & (spare > 0))
        times = self._encoding.time[task, skills].sum(axis=1)
        return int(skills[times.argmin()]) if len(skills) else None
