"""A U-shaped line from above: the piece goes out along the top, and comes back along the bottom."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from linewright.core.numerals import timed
from linewright.core.result import Verdict
from linewright.drawing.style import INK, MUTED, canvas, caption, fill, literal
from linewright.problems.lines.one_sided.instance import Line, LinePlan, Station

TASK_WIDTH, TASK_HEIGHT, MARGIN = 0.42, 1.5, 0.12
"""Inches. A task's name runs upwards, so that a long line still fits a page."""
AISLE = 0.75
"""Half of the room between the two legs, where the workers stand."""
MIDDLE, TOP = AISLE + TASK_HEIGHT / 2, AISLE + TASK_HEIGHT + MARGIN
"""The heights of the way out and of a station's edge. The way back mirrors them."""
NARROWEST = 1.1
"""A station has room for its worker's name."""


def u_layout(line: Line, plan: LinePlan, verdict: Verdict) -> Figure:
    counts = [max(len(each.tasks), len(each.return_tasks)) for each in plan.stations]
    widths = [max(NARROWEST, TASK_WIDTH * count + MARGIN) for count in counts]
    *lefts, end = np.cumsum([0, *(width + MARGIN for width in widths)]).tolist()
    figure, axes = canvas(end + MIDDLE + 1.1, 2 * TOP + 0.3)
    _draw_path(axes, end)
    stations = zip(plan.stations, verdict.details["stations"], lefts, widths, strict=True)
    for at, (station, figures, left, width) in enumerate(stations):
        centre, colour = left + width / 2, fill(at)
        axes.add_patch(
            Rectangle((left, -TOP), width, 2 * TOP, color=colour, alpha=0.35, linewidth=0, zorder=0)
        )
        _name_station(axes, line, station, figures, centre, width)
        _draw_tasks(axes, line, station.tasks, centre, MIDDLE, colour)
        _draw_tasks(axes, line, station.return_tasks[::-1], centre, -MIDDLE, colour)
    axes.set(xlim=(-0.8, end + MIDDLE + 0.1), ylim=(-TOP - 0.05, TOP + 0.05), aspect="equal")
    axes.set_axis_off()
    return figure


def _draw_path(axes: Axes, end: float) -> None:
    bend = np.linspace(np.pi / 2, -np.pi / 2, 40)
    path = [-0.7, *(end + MIDDLE * np.cos(bend)), -0.6], [MIDDLE, *(MIDDLE * np.sin(bend)), -MIDDLE]
    axes.plot(*path, color=MUTED, linewidth=2.5, zorder=1)
    axes.scatter([-0.35], [MIDDLE], marker=">", s=90, color=MUTED)
    axes.scatter([-0.6], [-MIDDLE], marker="<", s=90, color=MUTED)
    caption(axes, -0.45, MIDDLE + 0.25, "in", 9)
    caption(axes, -0.45, -MIDDLE + 0.25, "out", 9)


def _name_station(
    axes: Axes, line: Line, station: Station, figures: dict[str, Any], centre: float, width: float
) -> None:
    copies = f" ×{station.parallel}" * (station.parallel > 1)
    caption(axes, centre, 0.28, f"{figures['number']}{copies}", 13, weight="bold")
    worker = f"{literal(station.worker, int(width * 13))}\n" if station.worker else ""
    caption(axes, centre, -0.2, f"{worker}load {timed(figures['load'], line.time_unit)}", 8)


def _draw_tasks(
    axes: Axes, line: Line, ids: list[str], centre: float, y: float, colour: str
) -> None:
    size = TASK_WIDTH - 0.06, TASK_HEIGHT
    for turn, id_ in enumerate(ids):
        x = centre + TASK_WIDTH * (turn - (len(ids) - 1) / 2)
        corner = x - TASK_WIDTH / 2 + 0.03, y - TASK_HEIGHT / 2
        axes.add_patch(
            Rectangle(corner, *size, facecolor=colour, edgecolor=INK, linewidth=0.5, zorder=2)
        )
        caption(axes, x, y, literal(line.task_of[id_].name or id_, 24), 7.5, rotation=90)
