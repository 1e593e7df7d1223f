"""The checker. It reads the instance and the plan, and computes exactly."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from linewright.core.result import Metrics, Verdict
from linewright.core.scaling import Exact, exact, plain
from linewright.problems.lines.common.changes import changes_of, counts_of
from linewright.problems.lines.common.check import (
    Overload,
    added_metrics,
    details,
    findings,
    labour,
    labour_names,
    study,
)
from linewright.problems.lines.common.rules.rule import Rule
from linewright.problems.lines.common.steps import Steps
from linewright.problems.lines.crewed.instance import CrewedLine, CrewedPlan
from linewright.problems.lines.crewed.rules import rules_of
from linewright.problems.lines.crewed.schedule import CrewedView, Operator, view


def check(line: CrewedLine, plan: CrewedPlan) -> Verdict:
    return judge(line, view(line, plan))


def judge(line: CrewedLine, seen: CrewedView) -> Verdict:
    plan, rules = seen.plan, rules_of(line)
    operators, changes, cycle_time = seen.operators, changes_of(line, plan), seen.cycle_time(line)
    metrics: Metrics = {
        **seen.counts(line),
        **({"labour_cost": plain(labour_cost(line, seen))} if line.HAS_SIDES else {}),
        "cycle_time": plain(cycle_time),
        **{f"{skill.id}_operators": seen.hired[skill.id] for skill in line.skills},
        **{name: plain(count) for name, count in counts_of(line, changes).items()},
        **added_metrics(line, seen),
    }
    if operators and all(each.turns for each in operators):
        metrics |= _evenness(line, operators, seen.steps, cycle_time)
        metrics |= labour(line, _work(line, seen), len(operators), cycle_time)
    more = _parts(line, seen, rules) | changes | study(line, _overloads(line, seen, cycle_time))
    return Verdict.of(findings(line, seen, rules), metrics, **more)


def _parts(line: CrewedLine, plan: CrewedView, rules: list[Rule]) -> dict[str, Any]:
    """A side is both an operator and a workplace, so it has the figures of both."""
    places = [details(line, place.ids, rules) for place in plan.workplaces]
    operators = [_figures(each, plan.steps) for each in plan.operators]
    if line.HAS_SIDES:
        return {"stations": [one | other for one, other in zip(operators, places, strict=True)]}
    crews = ({"number": c.number, "operators": len(c.operators)} for c in plan.crews if c.order)
    stations = [one | other for one, other in zip(crews, places, strict=True)]
    return {"stations": stations, "operators": operators}


def labour_cost(line: CrewedLine, plan: CrewedView) -> Exact:
    return sum(plan.hired[skill.id] * exact(skill.cost) for skill in line.skills)


def _overloads(line: CrewedLine, plan: CrewedView, cycle_time: Exact) -> Iterator[Overload]:
    takt = plan.steps.count(cycle_time)
    for place in (place for place in plan.operators if place.full_turns):
        ends = {model: turns[-1].finish for model, turns in place.full_turns.items()}
        if (peak := ends[model := max(ends, key=ends.__getitem__)]) > takt:
            yield Overload(str(place), model, True, *map(plan.steps.plain, (peak, peak - takt)))


def _work(line: CrewedLine, plan: CrewedView) -> dict[str | None, Exact]:
    """Of a mean piece, by value class. Times by skill count as they are planned."""
    demands = [exact(model.demand) for model in line.models] or [1]
    work: dict[str | None, Exact] = defaultdict(int)
    for place in plan.operators:
        for demand, turns in zip(demands, place.turns.values(), strict=True):
            for task, turn in zip(place.tasks, turns, strict=True):
                work[task.value_class] += demand * (turn.finish - turn.start)
    return {name: plan.steps.exact(each) / sum(demands) for name, each in work.items()}


def _evenness(line: CrewedLine, places: list[Operator], steps: Steps, cycle_time: Exact) -> Metrics:
    demands = [model.demand for model in line.models] or [1]
    shares = [demand / sum(demands) for demand in demands]
    by_model = [[place.turns[model] for place in places] for model in line.model_ids]
    work = [sum(s.finish - s.start for turns in each for s in turns) for each in by_model]
    worked = math.fsum(share * steps.plain(each) for share, each in zip(shares, work, strict=True))
    finishes = [[float(steps.plain(turns[-1].finish)) for turns in each] for each in by_model]
    return {
        "weighted_efficiency": worked / float(cycle_time * len(places)) if cycle_time else None,
        "weighted_smoothness": smoothness(shares, finishes),
    }


def smoothness(shares: Sequence[float], finishes: Sequence[Sequence[float]]) -> float:
    """`finishes` holds, for each model, when each station is done."""
    latest = max(map(max, finishes))
    squares = (
        share * (finish - latest) ** 2
        for share, each in zip(shares, finishes, strict=True)
        for finish in each
    )
    return math.sqrt(math.fsum(squares) / len(finishes[0]))


def _figures(place: Operator, steps: Steps) -> dict[str, Any]:
    ends = [turns[-1].finish for turns in (place.full_turns or place.turns).values()]
    who: dict[str, Any] = (
        {"mated_station": place.number, "side": place.name, "skill": place.skill}
        if place.has_a_side
        else {"station": place.number, "operator": int(place.name)}
    )
    return who | {
        "peak": steps.plain(max(ends)) if ends else None,
        "schedule": [
            {
                "model": model,
                "task": task.id,
                "start": steps.plain(turn.start),
                "finish": steps.plain(turn.finish),
                "wait": steps.plain(turn.wait),
            }
            for model, turns in place.turns.items()
            for task, turn in zip(place.tasks, turns, strict=True)
        ],
    }


def metric_names(line: CrewedLine) -> list[str]:
    """Only `sa` gives an energy."""
    return [
        line.STATIONS,
        line.OPERATORS,
        *["labour_cost", "energy"] * line.HAS_SIDES,
        *["cycle_time", "weighted_efficiency", "weighted_smoothness"],
        *labour_names(line),
        *(f"{e.id}_operators" for e in line.skills),
        *line.change_counts,
        *line.added_objectives,
    ]
