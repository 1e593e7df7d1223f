"""The checker's schedule: start and finish times, rebuilt from the task orders alone."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product
from typing import NamedTuple

from linewright.core.scaling import Exact, exact
from linewright.problems.lines.common.plan import BaseWorkplace, PlanView
from linewright.problems.lines.common.steps import Steps
from linewright.problems.lines.crewed.instance import CrewedLine, CrewedPlan, CrewTask, Job


class Turn(NamedTuple):
    """A task's turn in one model. Its times are in steps."""

    start: int
    finish: int
    wait: int
    waits_for: str | None


@dataclass(frozen=True)
class Operator(BaseWorkplace):
    """One who has tasks."""

    tasks: list[CrewTask]
    name: str
    skill: str | None
    has_a_side: bool
    turns: dict[str | None, list[Turn]] = field(default_factory=dict)
    """By model. Empty where the plan has no schedule."""
    full_turns: dict[str | None, list[Turn]] = field(default_factory=dict)
    """The same for a piece that has all options, if the line has any."""

    @property
    def label(self) -> str:
        return (
            f"{self.number} {self.name}"
            if self.has_a_side
            else f"{self.number}, operator {self.name}"
        )

    def __str__(self) -> str:
        if self.has_a_side:
            return f"mated station {self.label}"
        return f"operator {self.name} of station {self.number}"

    def awaited(self, task: str) -> str:
        """A colleague's task that this operator waits for, in words."""
        return f"{task} opposite" if self.has_a_side else task


@dataclass(frozen=True)
class StationCrew:
    """The operators of one station."""

    line: CrewedLine
    number: int
    operators: list[Operator]
    order: list[str]
    """Of all its tasks, if the plan gives one."""

    @cached_property
    def team_of(self) -> dict[str, list[Operator]]:
        """By task."""
        teams: dict[str, list[Operator]] = {id_: [] for id_ in self.order}
        for operator in self.operators:
            for id_ in operator.ids:
                teams.setdefault(id_, []).append(operator)
        return teams

    @cached_property
    def awaited(self) -> dict[str, list[str]]:
        """For each task, those that must have ended before it starts."""
        here, task_of = self.team_of, self.line.task_of
        awaited = {id_: [p for p in task_of[id_].predecessors if p in here] for id_ in here}
        at_position = defaultdict(list)
        for id_ in self.order:
            at_position[task_of[id_].position].append(id_)
        at_position.pop(None, None)
        for queue in (*(each.ids for each in self.operators), *at_position.values()):
            for earlier, later in pairwise(queue):
                awaited[later].append(earlier)
        return awaited

    @property
    def jobs(self) -> list[Job]:
        """Each follows those that it waits for. If none can be first, this raises `CycleError`."""
        ids = TopologicalSorter(self.awaited).static_order()
        return [Job(id_, {each.name: each.skill for each in self.team_of[id_]}) for id_ in ids]


@dataclass(frozen=True)
class CrewedView(PlanView[BaseWorkplace]):
    """Its workplaces are the sides of a two-sided line, and the stations of any other."""

    crews: list[StationCrew]
    """One for each station of the plan, even if it is empty."""
    deadlocks: list[tuple[int, list[str]]]
    """The stations whose operators wait for each other, each with a ring of tasks."""

    @cached_property
    def operators(self) -> list[Operator]:
        return [operator for crew in self.crews for operator in crew.operators]

    @cached_property
    def hired(self) -> Counter[str | None]:
        return Counter(operator.skill for operator in self.operators)

    def counts(self, line: CrewedLine) -> dict[str, int]:
        stations = len({operator.number for operator in self.operators})
        return {line.STATIONS: stations, line.OPERATORS: len(self.operators)}

    def shortest_cycle(self, line: CrewedLine) -> Exact:
        """That the plan keeps."""
        ends: list[Exact] = [turns[-1].finish for e in self.operators for turns in e.turns.values()]
        for operator in self.operators if line.limits_peaks else ():
            stretch = 1 + exact(line.max_overload)
            ends += (Fraction(each[-1].finish, stretch) for each in operator.full_turns.values())
        return self.steps.exact(max(ends, default=0))

    def cycle_time(self, line: CrewedLine) -> Exact:
        """That its figures refer to."""
        return self.shortest_cycle(line) if line.counts("cycle_time") else line.takt


def view(line: CrewedLine, plan: CrewedPlan) -> CrewedView:
    crews, deadlocks = list(crews_of(line, plan)), []
    operators = [operator for crew in crews for operator in crew.operators]
    skilled = [each for each in operators if each.skill in line.skill_ids]
    cases = list(product(line.model_ids, {False, line.has_options}))
    steps = Steps(t.duration(m, p.skill, f) for m, f in cases for p in skilled for t in p.tasks)
    for crew in crews:
        if all(each.skill in line.skill_ids for each in crew.operators):
            ring = _fill_in_times(crew, steps)
            if line.HAS_SIDES and sum(not set(ring).isdisjoint(e.ids) for e in crew.operators) > 1:
                deadlocks.append((crew.number, ring))
    stations = [
        BaseWorkplace(c.number, [line.task_of[t] for t in c.order]) for c in crews if c.order
    ]
    return CrewedView(plan, [*operators] if line.HAS_SIDES else stations, steps, crews, deadlocks)


def crews_of(line: CrewedLine, plan: CrewedPlan) -> Iterator[StationCrew]:
    """Unknown and repeated tasks are left out: another rule reports them."""
    unplaced = dict(line.task_of)
    for number, (_, crew), order in zip(plan.numbers, plan.crews, plan.orders, strict=True):
        operators = []
        for name, own in crew.items():
            if own and (tasks := [unplaced[t] for t in dict.fromkeys(own.tasks) if t in unplaced]):
                operators.append(Operator(number, tasks, name, own.skill, line.HAS_SIDES))
        station = StationCrew(
            line, number, operators, [t for t in dict.fromkeys(order) if t in unplaced]
        )
        for id_ in station.team_of:
            del unplaced[id_]
        yield station


def duration(line: CrewedLine, job: Job, model: str | None, in_full: bool) -> float:
    """A team is as slow as its slowest."""
    task, skills = line.task_of[job.task], {*job.team.values()}
    return max(task.duration(model, skill, in_full) for skill in skills)


def _fill_in_times(crew: StationCrew, steps: Steps) -> list[str]:
    """Schedule one station. If that is impossible, return tasks that wait for each other."""
    line, awaited = crew.line, crew.awaited
    try:
        jobs = crew.jobs
    except CycleError as error:
        return list(error.args[1])

    for model, in_full in product(line.model_ids, {False, line.has_options}):
        finish: dict[str, int] = {}
        for job in jobs:
            last = max(awaited[job.task], key=finish.__getitem__, default=None)
            start = 0 if last is None else finish[last]
            finish[job.task] = end = start + (
                steps.of[duration(line, job, model, in_full)] if job.team else 0
            )
            for operator in crew.team_of[job.task]:
                turns = (operator.full_turns if in_full else operator.turns).setdefault(model, [])
                wait = start - (turns[-1].finish if turns else 0)
                turns.append(Turn(start, end, wait, last if wait else None))
    return []
