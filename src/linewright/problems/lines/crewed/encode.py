"""A crewed line in integers and task numbers: the one encoding that every back end reads."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from linewright.core.errors import FieldPath
from linewright.core.scaling import Exact, exact, exact_unit, units
from linewright.cp_models.slots import NOBODY
from linewright.problems.lines.common.encode import BaseEncoding, Groups
from linewright.problems.lines.common.rules.rule import Capacity
from linewright.problems.lines.crewed.instance import CrewedLine, CrewedPlan, Job
from linewright.problems.lines.crewed.rules import rules_of
from linewright.problems.lines.crewed.schedule import crews_of


class Placement(NamedTuple):
    """In a list of these, each follows those of its slot that it waits for."""

    task: int
    slot: int
    team: Mapping[int, int]
    """By operator, their skill. It is empty while the task waits in a pool."""


class MatedStation(NamedTuple):
    tasks: Sequence[int] = ()
    copies: int = 1
    number: int = 0
    teams: Sequence[Mapping[int, int]] = ()
    """By task."""
    worker: int = NOBODY

    @classmethod
    def of(cls, placements: Sequence[Placement], copies: int, number: int) -> "MatedStation":
        return cls([p.task for p in placements], copies, number, [p.team for p in placements])

    @property
    def sides(self) -> list[int]:
        return [min(team, default=0) for team in self.teams]

    @property
    def skills(self) -> dict[int, int]:
        """By operator."""
        return {operator: skill for team in self.teams for operator, skill in team.items()}

    def placements(self, slot: int) -> list[Placement]:
        teams = self.teams if self.copies else [{}] * len(self.tasks)
        return [Placement(task, slot, team) for task, team in zip(self.tasks, teams, strict=True)]


class Encoding(BaseEncoding[CrewedLine]):
    """Times are in steps of `unit`, by task, skill and model. Costs are in steps of `cost_unit`."""

    def __init__(self, line: CrewedLine, checkpoint: Callable[[], None] = lambda: None):
        super().__init__(line, rules_of(line), names := line.operator_names)
        self.operators = len(names)
        """The most at one station."""
        self.sides = self.operators if line.HAS_SIDES else 1
        self.needed = np.array([task.operators for task in line.tasks])
        """By task, the size of its team."""
        self.positions = Groups(self._tasks_by_position(), self.number)
        self.may_do = np.array([[t.operator in (None, n) for n in names] for t in line.tasks])
        """By task and operator."""
        self._encode_times(checkpoint)
        count = len(line.tasks)
        costs = [skill.cost * line.counts("labour_cost") for skill in line.skills] or [0]
        self.cost_unit = exact_unit(
            [(cost, ("skills", at, "cost")) for at, cost in enumerate(costs)],
            self.operators * count * exact(max(costs)),
        )
        self.skill_cost = [units(exact(cost), self.cost_unit) for cost in costs]
        stock = [skill.available for skill in line.skills] or [None]
        plenty = int(self.needed.sum())
        self.available = [plenty if most is None else min(most, plenty) for most in stock]
        self.able = (self.time <= self.cycle).all(axis=2) & (np.array(self.available) > 0)

    def _tasks_by_position(self) -> Iterable[list[str]]:
        positions = defaultdict(list)
        for task in self.line.tasks:
            if task.position:
                positions[task.position].append(task.id)
        return positions.values()

    def _encode_times(self, checkpoint: Callable[[], None]) -> None:
        line = self.line
        times = self._durations(checkpoint, in_full=False)
        if line.limits_peaks:
            times = np.dstack([times, self._durations(checkpoint, in_full=True)])
        distinct, first, index = np.unique(times, return_index=True, return_inverse=True)
        places: list[tuple[float, FieldPath]] = [
            (time, ("tasks", at // times[0].size))
            for time, at in zip(distinct.tolist(), first.tolist(), strict=True)
        ]
        total = sum(exact(longest) for longest in times.max(axis=(1, 2)).tolist())
        stretch = Fraction(1 + exact(line.max_overload) if line.limits_peaks else 1)
        self.unit = exact_unit(places, total * stretch.numerator) / stretch.numerator
        self.cycle = max(1, units(min(line.takt, total), self.unit))

        def steps(shrunk_by: Exact) -> np.typing.NDArray[np.int64]:
            shrunk = (Fraction(exact(time), shrunk_by) for time, _ in places)
            scaled = [units(t, self.unit) if t <= line.takt else self.cycle + 1 for t in shrunk]
            return np.array(scaled, np.int64)[index].reshape(times.shape)

        self.time = steps(1)
        if line.limits_peaks:  # A piece with all options is one more model, shrunk to fit the takt.
            peaks = np.s_[:, :, len(line.model_ids) :]
            self.time[peaks] = steps(stretch)[peaks]

    def _durations(self, checkpoint: Callable[[], None], in_full: bool) -> np.typing.NDArray[Any]:
        line = self.line
        models, skills = line.model_ids, line.skill_ids
        times = np.empty((len(line.tasks), len(skills), len(models)))
        for at, task in enumerate(line.tasks):
            checkpoint()
            if task.times and line.models and task.is_as_given:  # Many times faster.
                by_model = (task.times[model.id] for model in line.models)
                times[at].T[:] = [
                    [each[skill.id] for skill in line.skills]
                    if isinstance(each, dict)
                    else [each] * len(skills)
                    for each in by_model
                ]
            else:
                own = skills if task.times else skills[:1]
                times[at] = [[task.duration(m, skill, in_full) for m in models] for skill in own]
        return times

    def time_capacities(self) -> Iterator[Capacity]:
        """Of a side. What a whole crew can do depends on further rules, which may be left out."""
        for times in self.time.min(axis=1).T.tolist() if self.line.HAS_SIDES else ():
            yield Capacity(("cycle_time",), times, self.cycle, self.unit)

    def largest_load(self) -> int | None:
        is_one = self.time[0].size == 1 and not (self.time % self.unit.denominator).any()
        return int(self.operators * self.cycle * self.unit) if is_one else None

    @cached_property
    def fastest(self) -> np.typing.NDArray[np.int64]:
        """By task and model, among the skills that can do the task."""
        return np.asarray(np.where(self.able[:, :, None], self.time, self.cycle).min(axis=1))

    def operators_of(self, task: int) -> list[int]:
        return [operator for operator, may in enumerate(self.may_do[task]) if may]

    def plan(self, placements: Iterable[Placement], numbers: Sequence[int] = ()) -> CrewedPlan:
        """`numbers` are by slot."""
        line, names, skills = self.line, self.line.operator_names, self.line.skill_ids

        def job(each: Placement) -> Job:
            return Job(
                line.tasks[each.task].id, {names[o]: skills[k] for o, k in each.team.items()}
            )

        by_slot: dict[int, list[Placement]] = defaultdict(list)
        for each in placements:
            by_slot[each.slot].append(each)
        slots = sorted(by_slot)
        stations = [MatedStation.of(by_slot[at], 1, numbers[at] if numbers else 0) for at in slots]
        numbered = zip(self.numbers_for(stations), slots, strict=True)
        return line.plan_of((own, list(map(job, by_slot[at]))) for own, at in numbered)

    def renumbered(self, plan: CrewedPlan) -> CrewedPlan:
        return self.plan(self.placements(plan))

    def placements(self, plan: CrewedPlan) -> list[Placement]:
        """Operators who are alike take the first places of their crew."""
        line, placements = self.line, list[Placement]()
        for slot, crew in enumerate(crews_of(line, plan)):
            names = line.operator_names if line.HAS_SIDES else [e.name for e in crew.operators]
            for id_, team in crew.jobs:
                own = {names.index(name): line.skill_ids.index(k) for name, k in team.items()}
                placements.append(Placement(self.number[id_], slot, own))
        return placements
