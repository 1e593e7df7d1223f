"""The models' data for some tasks and slots, and the way from placements to decisions and back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat

import numpy as np
from numpy.typing import NDArray

from linewright.cp_models.crewed.data import GOALS, NO_SKILL, CrewedData
from linewright.engines.formulation import Solution
from linewright.problems.lines.common.models.rule_data import RuleData
from linewright.problems.lines.common.models.subproblem import BaseSubproblem
from linewright.problems.lines.crewed.encode import Encoding, Placement

RESOLUTION = 2**11
"""In a MIP solver's starting times, a task that is shorter than this part of the cycle may seem
to take no time."""


@dataclass(frozen=True)
class WholeLineData(CrewedData, RuleData):
    """The parameters of the MIP and of the MiniZinc model."""


@dataclass(frozen=True, kw_only=True)
class Subproblem(BaseSubproblem[Encoding]):
    available: list[int]
    skill_cost: list[int]

    @cached_property
    def _counts_turns(self) -> bool:
        """Time alone would not keep tasks that take none from waiting for each other in a ring.

        So with such tasks, one more model is added, in which every task takes one step.
        """
        encoding = self.encoding
        brief = encoding.time[self.tasks].mean(axis=2) <= encoding.cycle // RESOLUTION
        return bool((encoding.able[self.tasks] & brief).any())

    @cached_property
    def _time(self) -> NDArray[np.int64]:
        time = self.encoding.time[self.tasks]
        return np.dstack([time, np.ones_like(time[:, :, 0])]) if self._counts_turns else time

    def data(self, lower: list[int], checkpoint: Callable[[], None]) -> CrewedData:
        encoding = self.encoding
        cycles = [encoding.cycle] * encoding.time.shape[2]
        return CrewedData(
            goal=self.objectives[0].code,
            lower=lower,
            **vars(self._slot_data(len(GOALS))),
            cycle_time=cycles + [len(self.tasks)] * self._counts_turns,
            time=[each.tolist() for each in self._time],
            able=[set(np.flatnonzero(each).tolist()) for each in encoding.able[self.tasks]],
            crew_size=encoding.operators,
            has_sides=encoding.line.HAS_SIDES,
            needed=encoding.needed[self.tasks].tolist(),
            positions=[own for each in encoding.positions if len(own := self._among(each)) > 1],
            counts_turns=self._counts_turns,
            operators_of=[set(encoding.operators_of(task)) for task in self.tasks],
            unordered=self._unordered(checkpoint),
            skill_cost=self.skill_cost,
            available=self.available,
        )

    def _among(self, tasks: Sequence[int]) -> set[int]:
        return {self._local[task] for task in tasks if task in self._local}

    def _unordered(self, checkpoint: Callable[[], None]) -> list[tuple[int, int]]:
        """The pairs that may share an operator, and whose order precedence leaves open."""
        earliest, latest, precedes = self.earliest, self.latest, self._graph.precedes
        allowed = self.encoding.may_do[self.tasks]
        meet = (earliest[:, None] <= latest) & (earliest <= latest[:, None]) & (allowed @ allowed.T)
        numbers = np.arange(len(meet)).astype(object)  # All pairs share these integers.
        pairs: list[tuple[int, int]] = []
        for task, row in enumerate(np.triu(meet & ~precedes & ~precedes.T, 1)):
            checkpoint()
            pairs += zip(repeat(task), numbers[row].tolist())
        return pairs

    def solution(self, placements: Sequence[Placement]) -> Solution:
        """A task that waits in a pool starts at 0."""
        encoding, tasks = self.encoding, len(self.tasks)
        station_of, start = np.zeros(tasks, np.int64), np.zeros_like(self._time[:, 0])
        is_with = np.zeros((tasks, encoding.operators), np.int64)
        skill_at = np.full((self.slots, encoding.operators), NO_SKILL)
        ends: dict[tuple[int, str, int], NDArray[np.int64]] = {}
        """By slot: of each task, and of the last one so far of each operator and position."""
        for task, slot, team in placements:
            station_of[own := self._local[task]] = slot
            if team:
                held = [(slot, "operator", each) for each in team]
                held += [(slot, "position", each) for each in encoding.positions.of([task])]
                before = [(slot, "task", each) for each in self._graph.predecessors[own]]
                for each in ends.keys() & {*held, *before}:
                    start[own] = np.maximum(start[own], ends[each])
                end = start[own] + self._time[own, list(team.values())].max(axis=0)
                ends |= dict.fromkeys([*held, (slot, "task", own)], end)
                is_with[own, list(team)], skill_at[slot, list(team)] = 1, list(team.values())
        arrays = {
            "station_of": station_of,
            "is_with": is_with,
            "skill_at": skill_at,
            "start": start,
        }
        return {name: each.tolist() for name, each in arrays.items()}

    def placements(self, solution: Solution) -> list[Placement]:
        """The sum of a task's starts in the models tells its turn."""
        turns = [each[-1] if self._counts_turns else sum(each) for each in solution["start"]]
        order = zip(solution["station_of"], turns, self.tasks, solution["is_with"], strict=True)
        return [
            Placement(
                task, slot, {o: solution["skill_at"][slot][o] for o, x in enumerate(own) if x}
            )
            for slot, _, task, own in sorted(order)
        ]
