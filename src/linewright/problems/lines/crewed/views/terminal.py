"""A two-sided line in the terminal: the left and right stations face each other."""

from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from linewright.core.numerals import timed
from linewright.core.result import Verdict
from linewright.drawing.widgets import bar, table, text
from linewright.problems.lines.common.views.moves import changes
from linewright.problems.lines.crewed.instance import CrewedLine, CrewTask, TwoSided, TwoSidedPlan

TIMELINE = 24
"""Characters for a cycle, so that both sides fit in 80."""
KEY = Text.assemble(("█▓", "cyan"), " tasks  ", ("░", "red"), " waiting  ", ("·", "dim"), " idle")


def show(line: TwoSided, plan: TwoSidedPlan, verdict: Verdict) -> RenderableType:
    stations = {(s["mated_station"], s["side"]): s for s in verdict.details["stations"]}
    shown = table("Left", "Mated", "Right")
    shown.columns[1].justify = "center"
    shown.leading = 1
    for mated in sorted({mated for mated, _ in stations}):
        left, right = (
            _station(line, stations.get((mated, side)), verdict) for side in ("left", "right")
        )
        shown.add_row(left, text(f"│ {mated} │", "bold"), right)
    return Group(shown, "", KEY, *changes(line, plan, verdict.details))


def _timeline(slots: list[dict[str, Any]], cycle_time: float) -> Text:
    parts = []
    visible = (slot for slot in slots if slot["finish"] > slot["start"] or slot["wait"])
    for turn, slot in enumerate(visible):
        parts.append((slot["wait"] / cycle_time, "░", "red"))
        parts.append(((slot["finish"] - slot["start"]) / cycle_time, "█▓"[turn % 2], "cyan"))
    return bar(*parts, width=TIMELINE)


def _station(line: TwoSided, station: dict[str, Any] | None, verdict: Verdict) -> RenderableType:
    if station is None:
        return text("empty", "dim")
    ids = dict.fromkeys(slot["task"] for slot in station["schedule"])
    order = ", ".join(label(line.task_of[id_]) for id_ in ids)
    skill = f"{station['skill']}: " if station["skill"] else ""
    return Group(Text.assemble(text(skill, "bold"), text(order)), timelines(line, station, verdict))


def label(task: CrewTask) -> str:
    return (task.name or task.id) + f" (team of {task.operators})" * (task.operators > 1)


def timelines(line: CrewedLine, operator: dict[str, Any], verdict: Verdict) -> RenderableType:
    """One for each model, with the time at which the operator is done."""
    rows, indent = [], max(len(model or "") for model in line.model_ids)
    for model in line.model_ids:
        slots = [slot for slot in operator["schedule"] if slot["model"] == model]
        name = text(f"{model:{indent}} " if model else "")
        timeline = _timeline(slots, verdict.metrics["cycle_time"] or 1)
        end = text(timed(slots[-1]["finish"], line.time_unit))
        rows.append(Text.assemble(name, timeline, " ", end))
    return Group(*rows)
