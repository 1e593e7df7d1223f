"""A crewed line's neighbourhoods for `engines/lns.py`."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import accumulate, groupby
from operator import mul
from random import Random

import numpy as np

from linewright.core.run import Incumbent, Run
from linewright.cp_models.crewed.part import PartData, PartModel
from linewright.engines.formulation import Goal, Neighbourhood
from linewright.engines.lns import Lns, Operator, Steps
from linewright.problems.lines.common.blocks import Blocks
from linewright.problems.lines.common.lns.operators import SERIES, sweep
from linewright.problems.lines.common.lns.partial_plan import PartialPlan, Step
from linewright.problems.lines.common.lns.searcher import Searcher, Values
from linewright.problems.lines.common.objective import LineObjective
from linewright.problems.lines.crewed.encode import Encoding, MatedStation
from linewright.problems.lines.crewed.instance import CrewedPlan
from linewright.problems.lines.crewed.models.subproblem import Subproblem
from linewright.problems.lines.crewed.objectives import named, objectives_of

EFFORT = 0.03
"""A step's limit, in deterministic seconds. Even one mated station is a scheduling problem."""
FULL = 500
"""The weight of a whole cycle of work. It is coarse, since it multiplies the objectives."""
COST_STEPS = 1000
"""The most units in the dearest skill, for the same reason."""
LARGEST_SCORE = 2**53
"""Of a step. CP-SAT adds up the largest values of all terms, and that must still fit 64 bits."""


class PartialCrewedLine(PartialPlan[MatedStation, int]):
    """A step's objective is the number of objectives that count before the drained slot's work."""

    STATION = MatedStation()

    def __init__(self, encoding: Encoding, stations: Iterable[MatedStation]):
        self.encoding = encoding
        self.hired = np.zeros(len(encoding.available), np.int64)
        self._weight = np.ceil(FULL * encoding.fastest.mean(axis=1) / encoding.cycle).clip(1)
        self._objectives = objectives_of(encoding.line)
        coarseness = max(1, max(encoding.skill_cost) / COST_STEPS)
        self._skill_cost = [round(cost / coarseness) for cost in encoding.skill_cost]
        super().__init__(encoding, stations)

    def idle(self, slot: int) -> int:
        encoding, station = self.encoding, self.stations[slot]
        crew, tasks = max(encoding.sides, len(station.skills)), list(station.tasks)
        return int(crew * FULL - self._weight[tasks] @ encoding.needed[tasks])

    def _count(self, station: MatedStation, sign: int) -> None:
        self.hired += sign * self._operators([station])

    def _operators(self, stations: Iterable[MatedStation]) -> np.typing.NDArray[np.int64]:
        skills = [k for station in stations if station.copies for k in station.skills.values()]
        return np.bincount(skills, minlength=len(self.hired))

    def _counts_left_to(self, freed: Sequence[MatedStation]) -> dict[LineObjective, int]:
        """The stations and the operators that the line's limits leave to these."""
        line = self.encoding.line
        taken = {
            line.STATIONS: self._open - sum(bool(each.copies and each.tasks) for each in freed),
            line.OPERATORS: int((self.hired - self._operators(freed)).sum()),
        }
        return {named(line, n): max(0, most - taken[n]) for n, most in line.count_limits.items()}

    def solve(
        self, slots: Sequence[int], objective: int | None, charges: Mapping[int, int]
    ) -> Step:
        encoding, old = self.encoding, [self.stations[slot] for slot in slots]
        tasks = [task for station in old for task in station.tasks]
        available = (encoding.available - self.hired + self._operators(old)).tolist()
        numbers, window = [station.number for station in old], self.windows(slots, tasks)
        pools = {at for at, station in enumerate(old) if not station.copies}
        subproblem = Subproblem(
            encoding,
            tasks,
            numbers,
            *window,
            *self.left_to(old),
            pools=pools,
            objectives=self._objectives,
            caps=self._counts_left_to(old),
            available=available,
            skill_cost=self._skill_cost,
        )
        data = PartData(
            **vars(subproblem.data([0, 0, 0, 0], checkpoint=lambda: None)),
            pools=pools,
            drained={at for at, slot in enumerate(slots) if slot in charges},
            weight=self._weight[tasks].astype(int).tolist(),
        )
        start = subproblem.solution(
            [each for at, station in enumerate(old) for each in station.placements(at)]
        )
        largest = [each.largest(subproblem) for each in self._objectives]
        goal = (
            None if objective is None else _goal(largest, objective, sum(data.weight), bool(pools))
        )
        outcome = yield Neighbourhood(partial(subproblem.build, PartModel, data=data), start, goal)
        if outcome.best is not None:
            placed = subproblem.placements(outcome.best.solution)
            for at, slot in enumerate(slots):
                own = [each for each in placed if each.slot == at]
                self.replace(slot, MatedStation.of(own, old[at].copies, numbers[at]))
        return outcome


def _goal(largest: Sequence[int], counted: int, weight: int, has_pools: bool) -> Goal:
    """In order of priority: the waiting weight, so many objectives, and the drained weight.

    Each outweighs all that follow it. If that takes too large a sum, the last objectives go.
    """
    factors = list(accumulate((1 + each for each in (weight, *largest[:counted][::-1])), mul))
    if counted and factors[-1] * (1 + weight * has_pools) > LARGEST_SCORE:
        return _goal(largest, counted - 1, weight, has_pools)
    unweighted = [0] * (len(largest) - counted)
    return Goal([*factors[:counted][::-1], *unweighted, factors[-1] * has_pools, 1])


class CrewedSearcher(Searcher[PartialCrewedLine, int]):
    def __init__(self, encoding: Encoding, run: Run, random: Random, relaxation: Run | None):
        self.has_own_start = encoding.line.is_running
        super().__init__(run, random, None if self.has_own_start else relaxation)
        self._encoding = encoding

    def start_from(self, source: Incumbent | None) -> PartialCrewedLine:
        """A relaxation's plan is of no use if it parts a group, or ignores the allowed numbers."""
        encoding, matters = self._encoding, self._encoding.numbering.matters
        if source is not None:
            assert isinstance(source.plan, CrewedPlan)
            placements = encoding.placements(source.plan)
            numbers = encoding.numbering.numbers_in(source.plan)
            at = {each.task: numbers[each.slot] for each in placements}
            whole = all(len({at[task] for task in group}) == 1 for group in encoding.together)
            if whole and all(at[task] in encoding.numbering.allowed[task] for task in at):
                mated = groupby(placements, lambda each: at[each.task])
                stations = [
                    MatedStation.of(list(each), 1, number * matters) for number, each in mated
                ]
                return PartialCrewedLine(encoding, stations)
        blocks = Blocks(encoding.graph, encoding.together)
        pools: dict[int, list[int]] = defaultdict(list)
        filled = blocks.totals(encoding.fastest.max(axis=1) * encoding.needed).cumsum() // (
            encoding.operators * encoding.cycle
        )
        allowed = zip(filled, encoding.numbering.by_block(blocks), strict=True)
        numbers = [int(np.clip(place + 1, own[0], own[-1])) for place, own in allowed]
        if self.has_own_start:
            numbers = encoding.numbering.near_current(blocks)
        for tasks, number in zip(blocks.tasks, numbers, strict=True):
            pools[number] += tasks
        return PartialCrewedLine(
            encoding, [MatedStation(pools[n], 0, n * matters) for n in sorted(pools)]
        )

    def values(self) -> Values:
        encoding, hired = self._encoding, self.plan.hired
        cost = int(hired @ encoding.skill_cost) * encoding.cost_unit
        changes = (self.plan.changes[name] * unit for name, unit in encoding.today.unit.items())
        totals = len(self.plan.stations), hired.sum(), cost, *changes
        return tuple(float(totals[each.code]) for each in objectives_of(encoding.line))

    def complete_plan(self) -> CrewedPlan:
        stations = self.plan.stations
        placements = (
            each for slot, station in enumerate(stations) for each in station.placements(slot)
        )
        return self._encoding.plan(placements, [station.number for station in stations])

    def step_objective(self) -> int:
        """Fewer stations take dearer operators, so a sweep may ignore the later objectives."""
        stages = range(len(self.run.objectives))
        if self.has_own_start and self.plan.waiting:
            return len(stages)
        return 1 + self.random.choice([s for s in stages if not self.run.proved(s)] or stages)

    def is_stale(self) -> bool:
        return self.values() > self._record


def window(searcher: CrewedSearcher, operator: Operator) -> Steps:
    """Solve neighbouring mated stations again for all objectives, if need be only one."""
    plan, random = (yield from searcher.catch_up()), searcher.random
    for _ in range(SERIES):
        first = random.choice(plan.pools() or range(len(plan.stations)))
        slots = plan.gather(range(first, len(plan.stations)), operator.size, least=1)
        yield from plan.step(slots, len(searcher.run.objectives), random.choice(slots), random)


def crewed_lns(encoding: Encoding, run: Run, relaxation: Run | None = None) -> Lns:
    def operators(random: Random) -> list[Operator]:
        searcher, tasks = CrewedSearcher(encoding, run, random, relaxation), len(encoding.time)
        return [Operator(partial(each, searcher), 20, tasks, 1, EFFORT) for each in (window, sweep)]

    return Lns(run, operators)
