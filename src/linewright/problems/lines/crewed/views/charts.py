"""A crewed line's report: a Gantt chart for each model, and a page for each operator."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate, compress, pairwise
from statistics import fmean

from matplotlib.figure import Figure
from matplotlib.patches import Patch

from linewright.core.errors import in_words, listing
from linewright.core.numerals import in_unit
from linewright.core.result import Verdict
from linewright.drawing.style import (
    ALERT,
    FAINT,
    FILLS,
    INK,
    Chart,
    OperatorPage,
    Section,
    canvas,
    caption,
    fill,
    literal,
)
from linewright.problems.lines.common.views.change_chart import Bar, change_sections
from linewright.problems.lines.common.views.operator_pages import Activity, operator_page
from linewright.problems.lines.common.views.study import study_sheet
from linewright.problems.lines.crewed.instance import (
    MAX_OPERATORS,
    CrewedLine,
    CrewedPlan,
    CrewTask,
)
from linewright.problems.lines.crewed.rules import rules_of
from linewright.problems.lines.crewed.running import current_plan
from linewright.problems.lines.crewed.schedule import CrewedView, Operator, StationCrew, view

LETTERS = 125
"""That fit across a whole cycle."""


def sections(line: CrewedLine, plan: CrewedPlan, verdict: Verdict) -> Iterator[Section]:
    yield from change_sections(line, plan, verdict, _bars, current_plan)
    seen = view(line, plan)
    note = f"Hatching is waiting{' for the other side' * line.HAS_SIDES}."
    note += " A task for several operators is framed." * any(t.operators > 1 for t in line.tasks)
    for model in line.model_ids:
        title = f"Model {model}" if model else "Schedule"
        yield Chart(title, partial(_gantt, line, seen, model), note)
    yield from (_page(line, seen, crew, each) for crew in seen.crews for each in crew.operators)
    if line.time_study:
        yield study_sheet(line)


def _page(line: CrewedLine, plan: CrewedView, crew: StationCrew, place: Operator) -> OperatorPage:
    activities, by_model, steps = [], (place.full_turns or place.turns).values(), plan.steps
    for task, *turns in zip(place.tasks, *by_model, strict=True):
        awaited = listing(dict.fromkeys(turn.waits_for for turn in turns if turn.waits_for))
        waits = [steps.plain(turn.wait) for turn in turns]
        activities.append(Activity(f"wait for {place.awaited(awaited)}", waits))
        others = [each.name for each in crew.team_of[task.id] if each is not place]
        who = f"operator{'s' * (len(others) > 1)} {in_words(others, MAX_OPERATORS)}"
        who = f"the {others[0]} side" if others and line.HAS_SIDES else who
        times = [steps.plain(turn.finish - turn.start) for turn in turns]
        activities.append(Activity(task, times, f"Together with {who}" if others else ""))
    end = steps.plain(max(turns[-1].finish for turns in by_model))
    title, facts = f"Station {place.label}", {"skill": place.skill, "done by": end}
    cycle_time = float(plan.cycle_time(line)) or 1
    return operator_page(line, title, activities, cycle_time, facts, rules_of(line))


def _bars(line: CrewedLine, plan: CrewedPlan) -> list[Bar]:
    """The means over the models, by demand."""
    seen, bars = view(line, plan), []
    demands = [model.demand for model in line.models] or [1]
    for place in seen.operators:
        own = ([task.duration(m, place.skill) for m in line.model_ids] for task in place.tasks)
        times = {id_: fmean(each, demands) for id_, each in zip(place.ids, own, strict=True)}
        waits = [seen.steps.plain(sum(t.wait for t in turns)) for turns in place.turns.values()]
        side, lost = line.operator_names.index(place.name), waits and fmean(waits, demands)
        bars.append(
            Bar(
                place.number,
                side,
                place.name if line.HAS_SIDES else f"op. {place.name}",
                times,
                lost or 0,
            )
        )
    return bars


def _gantt(line: CrewedLine, plan: CrewedView, model: str | None) -> Figure:
    operators, cycle_time = plan.operators, float(plan.cycle_time(line)) or 1
    gaps = (1 + 0.4 * (one.number != other.number) for one, other in pairwise(operators))
    heights = [0, *accumulate(gaps)]
    figure, axes = canvas(
        height=1.1 + (heights[-1] + 1.4) * (0.45 if len(operators) < 9 else 0.28),
        x=in_unit("time", line.time_unit) + (f", model {model}" if model else ""),
    )
    positions = list(dict.fromkeys(task.position for task in line.tasks if task.position))
    colours = dict(zip(positions, FILLS, strict=False))
    for height, operator in zip(heights, operators, strict=True):
        turns = [[plan.steps.plain(each) for each in turn[:3]] for turn in operator.turns[model]]
        works = [(start, finish - start) for start, finish, _ in turns]
        waits = [(start - wait, wait) for start, _, wait in turns if wait]
        plain, tasks = FAINT if colours else fill(operator.name == "right"), operator.tasks
        fills = [colours.get(task.position or "", plain) for task in tasks]
        draw = partial(axes.broken_barh, yrange=(height - 0.43, 0.86), facecolor="none")
        draw(works, facecolor=fills, edgecolor="white")
        draw(waits, edgecolor=ALERT, hatch="////", linewidth=0)
        draw([*compress(works, (task.operators > 1 for task in tasks))], edgecolor=INK)
        for task, (start, length) in zip(tasks, works, strict=True):
            if words := _caption(task, int(LETTERS * length / cycle_time)):
                caption(axes, start + length / 2, height, words, 7.5)
    names = [e.label + (f", {literal(e.skill, 16)}" if e.skill else "") for e in operators]
    axes.set_yticks(heights, names if line.HAS_SIDES else [f"station {each}" for each in names])
    axes.axvline(cycle_time, color=ALERT, linewidth=1.2)
    axes.set(xlim=(0, 1.01 * cycle_time), ylim=(heights[-1] + 0.7, -0.7))
    axes.grid(axis="x", color=FAINT, linewidth=0.5)
    if colours:
        key = [Patch(color=colour, label=literal(name, 20)) for name, colour in colours.items()]
        axes.legend(handles=key, loc="lower left", bbox_to_anchor=(0, 1), ncols=6, frameon=False)
    return figure


def _caption(task: CrewTask, letters: int) -> str:
    """Its name if enough of that fits, and else its id."""
    if task.name and letters >= min(8, len(task.name)):
        return literal(task.name, letters)
    return literal(task.id, letters) if letters >= min(4, len(task.id)) else ""
