"""A crewed line as it runs today, as a plan to check."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import partial
from statistics import fmean

from linewright.core.allow_list import changed, own_fields
from linewright.core.options import Options
from linewright.core.run import Run
from linewright.problems.lines.common.attempt import attempt
from linewright.problems.lines.crewed.instance import CrewedLine, CrewedPlan, CrewTask, Job
from linewright.problems.lines.crewed.kind import CREWED
from linewright.problems.lines.crewed.schedule import crews_of

SECONDS, IN_ALL = 0.5, 20
"""For the order and the skills of one station, and of all."""


def current_plan(line: CrewedLine) -> CrewedPlan:
    """Orders and skills are not given, so each station gets the cheapest that keep the takt.

    If none do, its tasks keep the order of the list where precedence allows, at the fastest skill.
    """
    at = defaultdict[int, list[CrewTask]](list)
    for task in (line.task_of[line.tasks[each].id] for each in line.graph.order):
        if task.current_station:
            at[task.current_station].append(task)
    clock = Run(Options(time_limit=IN_ALL, threads=1), [], lambda plan: CREWED.check(line, plan))
    crews, hired = [], Counter[str | None]()
    for number, tasks in sorted(at.items()):
        alone = _alone(line, tasks, hired)
        best = attempt(CREWED, alone, clock, SECONDS).best
        if best and isinstance(best.plan, CrewedPlan):
            jobs = next(crews_of(alone, best.plan)).jobs
        else:
            jobs = _as_listed(line, tasks)
        hired.update(dict(each for job in jobs for each in job.team.items()).values())
        crews.append(({"number": number}, jobs))
    return line.plan_of(crews)


def _alone(line: CrewedLine, tasks: list[CrewTask], hired: Mapping[str | None, int]) -> CrewedLine:
    """One station as a line of its own, with the operators that the earlier ones leave."""
    ids = {task.id for task in tasks}
    fixed = [
        changed(
            task,
            predecessors=[each for each in task.predecessors if each in ids],
            allowed_stations=[1],
            current_station=None,
            station_type=None,
            uses={},
            **({"side": task.side_today[0].upper()} if task.side_today else {}),
        )
        for task in tasks
    ]
    skills = [
        changed(s, available=s.available and max(0, s.available - hired[s.id])) for s in line.skills
    ]
    kept = ("cycle_time", "models", "max_overload", "max_operators")
    own = {name: each for name, each in own_fields(line).items() if name in kept}
    objective = (
        "cycle_time" if line.seeks_cycle else "labour_cost" if line.skills else line.OPERATORS
    )
    return type(line).model_construct(**own, tasks=fixed, skills=skills, objectives=[objective])


def _as_listed(line: CrewedLine, tasks: list[CrewTask]) -> list[Job]:
    """A task with no side goes to the operators who have least to do."""

    def work(own: list[CrewTask], skill: str | None) -> float:
        return fmean(sum(task.duration(model, skill) for task in own) for model in line.model_ids)

    crew: dict[str, list[CrewTask]] = {name: [] for name in line.operator_names}
    teams = []
    for task in tasks:
        idlest = sorted(crew, key=lambda name: work(crew[name], line.skill_ids[0]))
        side = task.side_today or task.operator
        teams.append([side] if side else idlest[: task.operators])
        for name in teams[-1]:
            crew[name].append(task)
    skill = {name: min(line.skill_ids, key=partial(work, own)) for name, own in crew.items()}
    return [Job(t.id, {e: skill[e] for e in team}) for t, team in zip(tasks, teams, strict=True)]
