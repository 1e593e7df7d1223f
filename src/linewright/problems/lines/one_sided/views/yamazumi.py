"""The yamazumi chart: each station's tasks stacked against the takt, with a bar for each model."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from linewright.core.errors import listing
from linewright.core.numerals import in_unit, timed
from linewright.core.result import Verdict
from linewright.core.scaling import ceil_div
from linewright.drawing.style import (
    ALERT,
    FAINT,
    INK,
    MUTED,
    PAGE_WIDTH,
    canvas,
    caption,
    fill,
    literal,
)
from linewright.problems.lines.common.steps import Steps
from linewright.problems.lines.common.views.operator_pages import VALUE_COLOURS, value_key
from linewright.problems.lines.one_sided.instance import Line, LinePlan, Task
from linewright.problems.lines.one_sided.workplaces import Workplace, setups_in, workplaces

MAX_DRAWN = 1500
"""Tasks in all models. Beyond this they are too small to see, so bars are not divided."""
STATION_WIDTH = 0.9
"""Of the distance between two stations."""
MAX_STATIONS, MAX_BARS, MAX_PARTS = 12, 24, 20
"""Of one part of a chart that is legible across a page."""


class Piece(NamedTuple):
    x: float
    base: float
    height: float
    colour: str
    task: Task | None = None


def in_parts(line: Line, plan: LinePlan) -> list[slice]:
    """The stations of each part, or nothing where the chart is shown whole."""
    most = max(1, min(MAX_STATIONS, MAX_BARS // len(line.model_ids)))
    count = ceil_div(len(plan.stations), most)
    size = ceil_div(len(plan.stations), count)
    parts = [slice(at, at + size) for at in range(0, len(plan.stations), size)]
    return parts if 1 < count <= MAX_PARTS else []


def yamazumi(line: Line, plan: LinePlan, verdict: Verdict, part: slice | None = None) -> Figure:
    places, steps = workplaces(line, plan)
    peak = max(steps.plain(max(place.peaks)) / place.copies for place in places)
    places = places[part or slice(None)]
    count, models = part.stop - part.start if part else len(places), len(line.model_ids)
    takt, bars = verdict.metrics["cycle_time"] or 1, count * models
    width = max(6.0, min(PAGE_WIDTH, 1.2 + 1.5 * bars), min(30, 1 + 0.3 * bars))
    figure, axes = canvas(width, 4.4 if part else 5.2, "station", in_unit("time", line.time_unit))
    letters = int((width - 1) / bars * 14)
    pieces = [each for each in _pieces(line, places, steps) if each.height]
    solid = [each for each in pieces if each.colour != "none"] or [Piece(1, 0, 0, MUTED)]
    look = {"edgecolor": "white", "linewidth": 0.8 if bars < 150 else 0}
    _draw(axes, solid, STATION_WIDTH / models, **look)
    if rests := [each for each in pieces if each.colour == "none"]:
        look = {"edgecolor": MUTED, "linewidth": 0, "hatch": "////", "label": "with all options"}
        _draw(axes, rests, 0.9 * STATION_WIDTH / models, **look)
    for x, base, height, _, task in pieces:
        if task and height > takt / 26 and letters > min(len(task.id), 12):
            name = (task.name or task.id) if letters > 12 else task.id
            caption(axes, x, base + height / 2, _fitted(name, letters, tall=height > takt / 13), 8)
        elif task and letters > 1 and height > peak * len(task.id) / 40:
            caption(axes, x, base + height / 2, literal(task.id), 7, rotation=90)
    top = _limits(axes, line, places, steps, takt)
    axes.set(xlim=(0.45, count + 0.55), ylim=(0, 1.07 * max(top, peak)))
    _add_key(axes, line)
    _name_stations(axes, line, places, int((width - 1) / count * 11))
    axes.grid(axis="y", color=FAINT, linewidth=0.5)
    return figure


def _draw(axes: Axes, pieces: list[Piece], width: float, **look: Any) -> None:
    places, bases, heights, colours, _ = zip(*pieces, strict=True)
    axes.bar(places, heights, width, bases, color=colours, **look)


def _offset(model: int, models: int) -> float:
    return STATION_WIDTH * ((model + 0.5) / models - 0.5)


def _pieces(line: Line, places: list[Workplace], steps: Steps) -> Iterator[Piece]:
    """The colour is that of the value class, else of the model, else of the station."""
    models = len(line.model_ids)
    for slot, place in enumerate(places, 1):
        setups = [each / place.copies for each in setups_in(line, place.ids)]
        for at, (own, peak) in enumerate(zip(place.model_times, place.peaks, strict=True)):
            x, colour = slot + _offset(at, models), fill(at if models > 1 else slot - 1)
            times, base = [steps.plain(each) / place.copies for each in own], 0.0
            rest = steps.plain(peak - place.setup - sum(own)) / place.copies
            yield Piece(x, load := sum(times) + sum(setups), rest, "none")
            if len(line.tasks) * models > MAX_DRAWN:
                yield Piece(x, 0, load, colour)
                continue
            for task, time, setup in zip(place.tasks, times, setups, strict=True):
                classed = VALUE_COLOURS[task.value_class] if line.value_classes else colour
                yield Piece(x, base, time, classed, task)
                yield Piece(x, base + time, setup, MUTED)
                base += time + setup


def _limits(axes: Axes, line: Line, places: list[Workplace], steps: Steps, takt: float) -> float:
    """Draw the takt, and under the `average` rule the means and the overload. Returns the top."""
    lines, is_averaged = [("takt", takt, "solid")], line.models[1:] and line.model_rule == "average"
    if is_averaged:
        means = [steps.plain(place.pace) for place in places]
        lefts = np.arange(1, len(places) + 1) - STATION_WIDTH / 2
        ends = lefts, lefts + STATION_WIDTH
        axes.hlines(means, *ends, color=INK, linestyle="dotted", label="mean by demand")
    if line.max_overload and (is_averaged or line.has_options):
        lines.append(("most for one piece", takt * (1 + line.max_overload), "dashed"))
    for name, height, style in lines:
        label = f"{name} {timed(height, line.time_unit)}"
        axes.axhline(height, color=ALERT, linewidth=1.2, linestyle=style, label=label)
    return lines[-1][1]


def _add_key(axes: Axes, line: Line) -> None:
    names = [literal(model.id) for model in line.models] if line.models[1:] else []
    colours = value_key(line) or {name: fill(at) for at, name in enumerate(names)}
    handles: list[Artist] = [Patch(color=colour, label=name) for name, colour in colours.items()]
    handles += axes.get_legend_handles_labels()[0]
    order = f": {listing(names)}" if line.value_classes else ""
    letters = sum(len(str(each.get_label())) + 8 for each in handles)
    rows = math.ceil(letters / (13 * axes.figure.bbox.width / axes.figure.dpi))
    axes.legend(
        handles=handles,
        title=f"bars from left to right{order}" if names else None,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        alignment="left",
        title_fontsize=9,
        ncols=ceil_div(len(handles), rows),
        frameon=False,
        fontsize=9,
    )


def _name_stations(axes: Axes, line: Line, places: list[Workplace], letters: int) -> None:
    numbers = [place.number for place in places]
    if len(numbers) > 100:
        axes.xaxis.set_major_locator(MaxNLocator(30, integer=True))
        axes.xaxis.set_major_formatter(
            lambda x, _: str(numbers[int(x) - 1]) if 1 <= x <= len(numbers) else ""
        )
        return
    names = [f"{each.number}" + f"\n×{each.copies}" * (each.copies > 1) for each in places]
    upright = bool(line.workers) and letters < min(8, max(len(each.id) for each in line.workers))
    if line.workers:
        workers = (literal(each.worker, 20 if upright else letters) for each in places)
        names = [
            f"{n}{' ' if upright else chr(10)}{w}" for n, w in zip(names, workers, strict=True)
        ]
    axes.set_xticks(range(1, len(numbers) + 1), names, rotation=90 * upright)


def _fitted(name: str, letters: int, tall: bool) -> str:
    cut = name.rfind(" ", 0, letters + 1)
    if tall and len(name) > letters and cut > 0:
        return f"{literal(name[:cut], letters)}\n{literal(name[cut + 1 :], letters)}"
    return literal(name, letters)
