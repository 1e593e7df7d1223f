"""The page that hangs at a station, for an operator of any kind of line."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from linewright.core.numerals import decimals_for, numeral
from linewright.core.scaling import exact
from linewright.drawing.style import FAINT, MUTED, Bar, OperatorPage, Step, fill
from linewright.problems.lines.common.instance import AssemblyLine, LineTask
from linewright.problems.lines.common.rules.rule import Rule
from linewright.problems.lines.common.time_study import VALUE_NAMES

VALUE_COLOURS: dict[str | None, str] = {
    "VA": "#a1d99b",
    "NNVA": "#f7e08b",
    "NVA": "#fc9272",
    None: FAINT,
}


class Activity(NamedTuple):
    """A task, or a setup or a wait between two."""

    what: LineTask | str
    times: Sequence[float]
    """By model, with an option in full."""
    note: str = ""


def operator_page(
    line: AssemblyLine,
    title: str,
    activities: list[Activity],
    cycle_time: float,
    facts: dict[str, str | float | None],
    rules: Sequence[Rule],
    copies: int = 1,
) -> OperatorPage:
    """The numbers among `facts` are times."""
    activities = [each for each in activities if not isinstance(each.what, str) or any(each.times)]
    by_model = [[each.times[at] for each in activities] for at in range(len(line.model_ids))]
    unit, offered = f" {line.time_unit}" if line.time_unit else "", copies * cycle_time

    def shown(time: float) -> str:
        return f"{time:.{_decimals(cycle_time, [time])}f}{unit}"

    ids = [each.what.id for each in activities if not isinstance(each.what, str)]
    facts = {"takt": cycle_time, "time for a piece": offered if copies > 1 else None} | facts
    for name, amount, most in (each for rule in rules for each in rule.gauges(line, ids)):
        facts[name] = f"{numeral(amount)} of {numeral(most)}"
    ends = {model: math.fsum(times) for model, times in zip(line.model_ids, by_model, strict=True)}
    has_options = any(line.task_of[id_].take_rate < 1 for id_ in ids)
    limit = f"{copies} takts" if copies > 1 else "the takt"
    over = [
        f"{f'Model {model}' if model else 'A piece'}{' with all options' * has_options} takes "
        f"{shown(end)} here, {shown(end - offered)} over {limit}."
        for model, end in ends.items()
        if end > offered * (1 + 1e-9)
    ]
    bars = [
        Bar(model or "", list(_segments(line, activities, times)), shown(end))
        for (model, end), times in zip(ends.items(), by_model, strict=True)
    ]
    return OperatorPage(
        title=title,
        date=date.today().isoformat(),
        facts={k: e if isinstance(e, str) else shown(e) for k, e in facts.items() if e is not None},
        warnings=over,
        models=[model or "" for model in line.model_ids],
        unit=line.time_unit,
        steps=list(_steps(line, activities, by_model, cycle_time, rules)),
        bars=bars,
        limit=(offered, f"{f'{copies} × ' * (copies > 1)}takt {shown(cycle_time)}"),
        key=value_key(line),
    )


def _steps(
    line: AssemblyLine,
    activities: list[Activity],
    by_model: list[list[float]],
    cycle_time: float,
    rules: Sequence[Rule],
) -> Iterator[Step]:
    """The page's rows. Each has its time and the running total, for each model that needs it."""
    totals = [list(accumulate(times)) for times in by_model]
    decimals = _decimals(cycle_time, [time for times in by_model for time in times])
    for at, (what, times, note) in enumerate(activities):
        pairs = zip(times, totals, strict=True)
        cells = [
            (f"{t:.{decimals}f}", f"{own[at]:.{decimals}f}") if t else None for t, own in pairs
        ]
        if isinstance(what, str):
            yield Step("", what, [], cells)
        else:
            notes = [("", each) for each in (note, *_how_often(what)) if each]
            yield Step(what.id, what.name or "", notes + _about(line, what, rules), cells)


def _decimals(cycle_time: float, times: list[float]) -> int:
    """As few as the times need, and no more than give the takt four digits."""
    most = decimals_for(cycle_time)
    return next((n for n in range(most) if all(round(t, n) == round(t, 9) for t in times)), most)


def _how_often(task: LineTask) -> Iterator[str]:
    if task.take_rate < 1:
        yield f"Option: on {numeral(100 * task.take_rate)}% of the pieces"
    if (frequency := Fraction(exact(task.frequency))) != 1:
        if frequency.numerator == 1:
            yield f"Once in {frequency.denominator} pieces; the time is the share of one piece"
        else:
            yield f"{numeral(task.frequency)} times for each piece, in the time shown"


def _about(line: AssemblyLine, task: LineTask, rules: Sequence[Rule]) -> list[tuple[str, str]]:
    described = (each for rule in rules for each in rule.describe(line, task).items())
    needs = [(k, e if isinstance(e, str) else numeral(e)) for k, e in described if e is not None]
    return [*task.remarks.items(), *needs]


def _segments(
    line: AssemblyLine, activities: list[Activity], times: list[float]
) -> Iterator[tuple[float, str, str]]:
    is_classed = bool(line.value_classes)
    for (what, *_), time in zip(activities, times, strict=True):
        if isinstance(what, str):
            yield time, MUTED, ""
        else:
            yield time, VALUE_COLOURS[what.value_class] if is_classed else fill(0), what.id


def value_key(line: AssemblyLine) -> dict[str, str]:
    """The colours of its value classes, by their names."""
    return {VALUE_NAMES[e]: VALUE_COLOURS[e] for e in VALUE_COLOURS if e in line.value_classes}
