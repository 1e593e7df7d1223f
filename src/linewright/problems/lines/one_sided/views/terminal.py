"""A balanced line in the terminal."""

from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from linewright.core.numerals import decimals_for, in_unit, timed
from linewright.core.result import Verdict
from linewright.drawing.widgets import bar, fitted_table
from linewright.problems.lines.common.rules.rule import Gauge
from linewright.problems.lines.common.views.moves import changes
from linewright.problems.lines.one_sided.instance import Line, LinePlan
from linewright.problems.lines.one_sided.rules import gauges

TASK_COLUMNS = ("Tasks", "Way out", "Way back")
MAX_OWN_COLUMNS = 3
"""Models, or gauges. With more, the table would not fit, so it shows only the fullest of each."""


def show(line: Line, plan: LinePlan, verdict: Verdict) -> RenderableType:
    figures, unit = verdict.details["stations"], line.time_unit

    def named(ids: list[str]) -> str:
        return ", ".join(line.task_of[id_].name or id_ for id_ in ids)

    def rounded(time: float) -> float:
        return round(time, decimals_for(verdict.metrics["cycle_time"] or 1) + 1)

    by_limit = _by_name([gauges(line, each.order) for each in plan.stations], "Fullest limit")
    limits = [name for name, _ in by_limit]
    by_model = [[Gauge(id_, rounded(t), 1) for id_, t in e["models"].items()] for e in figures]
    way_out = "Way out" if line.shape == "u" else "Tasks"
    load = ">Mean" if line.models[1:] else ">Load"
    columns: list[tuple[str, list[Any]]] = [
        (">Station", plan.numbers),
        (">Copies", [each.parallel for each in plan.stations if line.most_parallel > 1]),
        ("Worker", [each.worker for each in plan.stations]),
        (way_out, [named(each.tasks) for each in plan.stations]),
        ("Way back", [named(each.return_tasks) for each in plan.stations]),
        ("Type", [", ".join(each["types"]) for each in figures]),
        ("Equipment", [", ".join(each["equipment"]) for each in figures]),
        *by_limit,
        (in_unit(">Setup", unit), [each["setup"] for each in figures]),
        *_by_name(by_model, "Fullest model", unit),
        (in_unit(load, unit), [rounded(each["load"]) for each in figures]),
        (in_unit(">Peak", unit), [each["peak"] for each in figures if line.has_options]),
        (in_unit(">Margin", unit), [each.get("margin") for each in figures]),
    ]
    columns = [each for each in columns if any(each[1])]
    columns.append((in_unit(">Idle", unit), [rounded(each["idle"]) for each in figures]))
    columns.append(("", list(map(_load_bar, figures))))
    shown = fitted_table(columns, wrapping=TASK_COLUMNS, spare=["", "Equipment", "Type", *limits])
    return Group(shown, *changes(line, plan, verdict.details))


def _load_bar(station: dict[str, Any]) -> Text:
    offered = station["load"] + station["idle"] or 1
    work, setup = station["work"] / offered, station["setup"] / offered
    return bar((work, "█", "cyan"), (setup, "▒", "yellow"), width=12)


def _by_name(
    stations: list[list[Gauge]], title: str, unit: str | None = None
) -> list[tuple[str, list[Any]]]:
    columns = list(zip(*stations, strict=True))
    if len(columns) <= MAX_OWN_COLUMNS:
        return [(in_unit(f">{c[0].name}", unit), [each.amount for each in c]) for c in columns]
    fullest = (max(own, key=lambda each: each.amount / (each.most or 1)) for own in stations)
    return [(title, [f"{each.name} {timed(each.amount, unit)}" for each in fullest])]
