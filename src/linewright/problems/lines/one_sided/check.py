"""The checker. It reads the instance and the plan, and computes exactly."""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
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
from linewright.problems.lines.common.steps import Steps
from linewright.problems.lines.one_sided.instance import Investment, Line, LinePlan
from linewright.problems.lines.one_sided.rules import rules_of
from linewright.problems.lines.one_sided.workplaces import LineView, Workplace, view


def check(line: Line, plan: LinePlan) -> Verdict:
    return judge(line, view(line, plan))


def judge(line: Line, seen: LineView) -> Verdict:
    plan, rules = seen.plan, rules_of(line)
    cycle_time = seen.steps.count(seen.shortest_cycle if line.counts("cycle_time") else line.takt)
    changes = changes_of(line, plan)
    metrics = {
        "stations": seen.copies,
        "cycle_time": seen.steps.plain(cycle_time),
        **{name: plain(cost) for name, cost in costs(line, seen).items()},
        **_evenness(seen, cycle_time),
        **labour(line, _standard_work(line, seen), seen.copies, seen.steps.exact(cycle_time)),
        "order_strength": line.order_strength,
        **{name: plain(count) for name, count in counts_of(line, changes).items()},
        **added_metrics(line, seen),
    }
    stations = [
        _figures(line, place, cycle_time, seen.steps) | details(line, place.ids, rules)
        for place in seen.workplaces
    ]
    staffed = {place.worker for place in seen.workplaces}
    spare = [worker.id for worker in line.workers if not (worker.id in staffed or worker.absent)]
    more = changes | study(line, _overloads(line, seen, cycle_time), spare)
    return Verdict.of(findings(line, seen, rules), metrics, stations=stations, **more)


def _figures(line: Line, place: Workplace, cycle_time: Exact, steps: Steps) -> dict[str, Any]:
    models = zip(line.models, place.model_work, strict=False)
    return {
        "number": place.number,
        "work": steps.plain(place.work),
        "setup": steps.plain(place.setup),
        "load": steps.plain(place.load),
        "peak": steps.plain(max(place.peaks)),
        **({"margin": steps.plain(max(place.margins))} if place.margins else {}),
        "idle": steps.plain(place.copies * cycle_time - place.load),
        "equipment": place.equipment,
        "models": {model.id: steps.plain(work + place.setup) for model, work in models},
    }


def _overloads(line: Line, plan: LineView, cycle_time: Exact) -> Iterator[Overload]:
    for place in plan.workplaces if line.models or line.has_options else ():
        peak, offered = max(peaks := place.peaks), place.copies * cycle_time
        if place.load <= offered < peak:
            model = line.model_ids[at := peaks.index(peak)]
            has_options = place.full_times[at] != place.model_times[at]
            loads = map(plan.steps.plain, (peak, peak - offered))
            yield Overload(f"station {place.number}", model, has_options, *loads)


def _standard_work(line: Line, plan: LineView) -> dict[str | None, Exact]:
    """By value class."""
    work: dict[str | None, Exact] = defaultdict(int)
    for place in plan.workplaces:
        work[None] += place.setup
        for task, time in zip(place.tasks, place.standard_times, strict=True):
            work[task.value_class] += time
    return {name: plan.steps.exact(each) for name, each in work.items()}


def costs(line: Line, plan: LineView) -> dict[str, Exact]:
    """The cost of a piece, and its parts."""
    cycle_time = plan.shortest_cycle if line.seeks_cycle else line.paid_takt

    def per_piece(cost: float | Investment) -> Exact:
        if not isinstance(cost, Investment):
            return exact(cost)
        life = exact(cost.life_years) * exact(line.working_time_per_year or 0)
        return Fraction(exact(cost.price) * cycle_time, life)

    parts = {
        "wage_cost": cycle_time * _wages(line, plan.workplaces),
        "equipment_cost": sum(plan.held[kind.id] * per_piece(kind.cost) for kind in line.equipment),
        "station_cost": plan.copies * per_piece(line.station_cost),
    }
    return {"cost": sum(parts.values()), **parts}


def _wages(line: Line, places: list[Workplace]) -> Exact:
    """What all the copies of all the stations are paid for a unit of time."""
    wages = Steps([0, *(task.wage for task in line.tasks)])
    if line.wage_rule == "max":
        highest = (max((task.wage for task in place.tasks), default=0) for place in places)
        return wages.exact(
            sum(p.copies * wages.of[w] for p, w in zip(places, highest, strict=True))
        )
    paid_by_work: dict[Exact, Exact] = defaultdict(int)  # Equal work shares a denominator.
    for place in places:
        timed = zip(place.tasks, place.times, strict=True)
        paid_by_work[place.work] += place.copies * sum(wages.of[t.wage] * time for t, time in timed)
    return wages.exact(sum(Fraction(paid, work) for work, paid in paid_by_work.items() if paid))


def _evenness(plan: LineView, cycle_time: Exact) -> Metrics:
    places, steps = plan.workplaces, plan.steps
    paces = [float(steps.plain(place.pace)) for place in places]
    total = math.fsum(paces)
    offered = cycle_time * plan.copies
    load = sum(place.load for place in places)
    spread = math.fsum(abs(pace - total / len(paces)) for pace in paces)
    return {
        "idle_time": steps.plain(offered - load),
        "line_efficiency": float(load / offered) if offered else None,
        "balance_efficiency": 1 - spread / total if total else None,
        "smoothness": math.sqrt(plan.squared_gaps),
    }


def metric_names(line: Line) -> list[str]:
    names = """stations cycle_time cost wage_cost equipment_cost station_cost idle_time
        line_efficiency balance_efficiency smoothness order_strength"""
    optional = [*labour_names(line), *line.change_counts, *line.added_objectives]
    return [*names.split(), *optional]
