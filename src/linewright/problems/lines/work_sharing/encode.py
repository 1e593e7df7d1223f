"""A sewing line as pairs of a worker and a task, and what each objective asks of them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction

from linewright.core.errors import Infeasible, in_words
from linewright.core.run import Run
from linewright.core.scaling import Exact
from linewright.cp_models.work_sharing import FULL_TIME, NO_MACHINE, RATE, Pairs, SharingData
from linewright.problems.lines.work_sharing.check import Staffing
from linewright.problems.lines.work_sharing.instance import (
    Operation,
    Shares,
    SharingPlan,
    WorkSharing,
)

COUNTS = "workers", "changes", "assignments"
"""In the order of the models' numbers. The other objectives depend on the rate alone."""
MOST_STEPS, ROOM = 2**26, 2**30
"""For the highest rate, and for that rate times the workers who can do one task."""


@dataclass(frozen=True)
class Stage:
    """One objective, with the earlier ones held. Rates are pieces in a unit of time."""

    objective: str
    least_rate: Fraction
    most_rate: Fraction
    """No plan has a higher one, or none needs it."""
    most: Mapping[str, int]
    """By the name of a count."""


class Encoding:
    def __init__(self, line: WorkSharing):
        self.line, place = line, {task.id: at for at, task in enumerate(line.tasks)}
        times = [
            (at, place[task.id], time)
            for task in line.timed_tasks
            for at, time in self._able(task).items()
        ]
        self.times = [time for *_, time in times]
        """By pair."""
        self._ids = [(line.present[w].id, line.tasks[t].id) for w, t, _ in times]
        types = list(dict.fromkeys(task.station_type for task in line.tasks if task.station_type))
        number: dict[str | None, int] = {type_: at for at, type_ in enumerate(types)}
        self.pairs = Pairs(
            worker=[worker for worker, *_ in times],
            task=[task for _, task, _ in times],
            machine=[number.get(line.tasks[t].station_type, NO_MACHINE) for _, t, _ in times],
            is_new=[line.tasks[t].id not in line.present[w].current_tasks for w, t, _ in times],
            machines=[min(line.machines.get(each, ROOM), len(line.present)) for each in types],
            max_tasks=min(line.max_tasks, len(place)),
            max_types=min(line.max_station_types, len(place)),
            max_span=min(len(place), len(place) if line.max_span is None else line.max_span),
        )
        able = max(map(len, self.pairs.of_task.values()))
        self.steps = min(MOST_STEPS, ROOM // able)
        """Into which a model divides its highest rate."""

    def _able(self, task: Operation) -> dict[int, Fraction]:
        line = self.line
        times = {at: time for at, w in enumerate(line.present) if (time := line.time_for(w, task))}
        if not times:
            away = [each.id for each in line.workers if line.time_for(each, task)]
            who = f"; {in_words(away)} could, but {'are' if away[1:] else 'is'} absent" * bool(away)
            raise Infeasible(f"nobody present can do task {task.label}{who}")
        if task.station_type and line.machines.get(task.station_type) == 0:
            need = f"task {task.label} needs the machine {task.station_type}"
            raise Infeasible(f"{need}, and the line has none")
        return times

    def plan(self, shares: Sequence[int]) -> SharingPlan:
        own: dict[str, dict[str, float]] = {worker.id: {} for worker in self.line.present}
        for (worker, task), share in zip(self._ids, shares, strict=True):
            if share:
                own[worker][task] = share
        return SharingPlan(workers=[Shares(id=id_, shares=e) for id_, e in own.items() if e])

    def shares(self, plan: SharingPlan) -> list[int]:
        given = {(worker, task): int(share) for worker, task, share in plan.pairs}
        return [given.get(ids, 0) for ids in self._ids]

    def stage(self, objective: str, held: Mapping[str, Fraction], bound: Fraction) -> Stage:
        """`bound` is a rate that no plan beats."""
        line = self.line
        target = 1 / Fraction(line.takt) if line.takt else bound
        least = max(held.get("rate", Fraction(0)), target * line.has_firm_target)
        highest = {"cycle_time": bound, "shortfall": min(bound, target)}.get(objective, least)
        most = dict.fromkeys(COUNTS, len(self.times))
        if line.max_changes is not None:
            most["changes"] = min(most["changes"], line.max_changes)
        most |= {name: int(held[name]) for name in COUNTS if name in held}
        return Stage(objective, least, max(least, highest) or bound, most)

    def data(self, stage: Stage, is_strict: bool = False) -> SharingData:
        """Speeds are rounded up, so that no plan is lost, or down, so that none falls short."""
        per_percent = self.steps / (stage.most_rate * FULL_TIME)
        whole = math.floor if is_strict else math.ceil
        speed = {time: min(self.steps, whole(per_percent / time)) or 1 for time in set(self.times)}
        return SharingData(
            **{each.name: getattr(self.pairs, each.name) for each in fields(Pairs)},
            speed=[speed[time] for time in self.times],
            least_rate=max(1, math.ceil(self.steps * stage.least_rate / stage.most_rate)),
            most_rate=self.steps,
            most=[stage.most[name] for name in COUNTS],
            objective=COUNTS.index(stage.objective) if stage.objective in COUNTS else RATE,
        )


def rate_of(line: WorkSharing, run: Run) -> Fraction:
    """Of the best plan, and 0 without one."""
    plan = run.best and run.best.plan
    return Staffing(line, plan).rate if isinstance(plan, SharingPlan) else Fraction(0)


def held_by(line: WorkSharing, names: Sequence[str], run: Run) -> dict[str, Fraction]:
    """The best plan's counts and its `rate`, as far as these objectives depend on them."""
    held = dict(line._held)
    if run.best is None:
        return held
    for name in names:
        if name in COUNTS:
            held[name] = Fraction(run.best.verdict.metrics[name] or 0)
        else:
            rate = rate_of(line, run)
            rate = min(rate, 1 / Fraction(line.takt)) if name == "shortfall" else rate
            held["rate"] = max(rate, held.get("rate", rate))
    return held


def value_at(line: WorkSharing, objective: str, rate: Fraction) -> Exact:
    """Of an objective that depends on the rate."""
    return 1 / rate if objective == "cycle_time" else max(Fraction(0), 1 - rate * line.takt)
