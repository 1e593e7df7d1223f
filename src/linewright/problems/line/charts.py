"""A line's report: the yamazumi chart, the precedence graph, and a task sheet for each station."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from statistics import fmean

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from linewright.core.numerals import numeral
from linewright.core.precedence import Graph
from linewright.core.result import Verdict
from linewright.formats.sheet import Sheet
from linewright.problems.line.instance import Line, LinePlan, Station
from linewright.reports.style import (
    ALERT,
    FAINT,
    MUTED,
    PAGE_WIDTH,
    Cards,
    Chart,
    Section,
    canvas,
    caption,
    fill,
    literal,
)

MOST_DRAWN = 1500
"""Tasks. Beyond this, bars are not divided and there is no graph."""


def sections(line: Line, plan: LinePlan, verdict: Verdict) -> Iterator[Section]:
    notes = ["Grey is setup time."] * any(each["setup"] for each in verdict.details["stations"])
    notes += ["A station with copies shows its load for each."] * any(
        s.parallel > 1 for s in plan.stations
    )
    yield Chart(
        "Station loads against the takt", partial(_yamazumi, line, plan, verdict), " ".join(notes)
    )
    if len(line.tasks) <= MOST_DRAWN:
        note = (
            "Precedence runs from left to right. The colour and the small number are the station's."
        )
        yield Chart("Precedence", partial(_graph, line, plan), note)
    yield Cards("Task sheets", list(_task_sheets(line, plan, verdict)))


def _setups(line: Line, station: Station) -> list[float]:
    """The one after each task."""
    ids = station.tasks
    onward = [line.setup_times.get(pair, 0) for pair in pairwise(ids)]
    return [*onward, line.closing_times.get((ids[-1], ids[0]), 0)] if ids else []


def _yamazumi(line: Line, plan: LinePlan, verdict: Verdict) -> Figure:
    count, takt = len(plan.stations), verdict.metrics["cycle_time"] or 1
    width = max(6.0, min(PAGE_WIDTH, 1.2 + 1.5 * count), min(30, 1 + 0.3 * count))
    figure, axes = canvas(width, 5.2, "station", "time")
    letters = int((width - 1) / count * 15)
    task_of = {task.id: task for task in line.tasks}
    pieces: list[tuple[int, float, float, str]] = []
    for number, (station, figures) in enumerate(
        zip(plan.stations, verdict.details["stations"], strict=True), 1
    ):
        if len(task_of) > MOST_DRAWN:
            pieces.append((number, 0, figures["load"] / station.parallel, fill(number - 1)))
            continue
        base = 0.0
        for id_, setup in zip(station.tasks, _setups(line, station), strict=True):
            time, name = task_of[id_].time / station.parallel, task_of[id_].name or id_
            pieces += [
                (number, base, time, fill(number - 1)),
                (number, base + time, setup / station.parallel, MUTED),
            ]
            if time > takt / 32 and letters >= min(len(id_), 6):
                caption(
                    axes,
                    number,
                    base + time / 2,
                    _fitted(name if letters > 9 else id_, letters, time > takt / 14),
                    7,
                )
            base += time + setup / station.parallel
    places, bases, heights, colours = zip(
        *[each for each in pieces if each[2]] or pieces or [(1, 0, 0, MUTED)], strict=True
    )
    axes.bar(
        places, heights, 0.9, bases, color=colours, edgecolor="white", linewidth=0.8 * (count < 150)
    )
    axes.axhline(takt, color=ALERT, linewidth=1.2)
    caption(
        axes,
        count + 0.5,
        takt * 1.008,
        f"takt {numeral(takt)}",
        9,
        ha="right",
        va="bottom",
        color=ALERT,
    )
    axes.set(xlim=(0.45, count + 0.55), ylim=(0, takt * 1.07))
    if count <= 100:
        names = [
            f"{at}" + f"\n×{each.parallel}" * (each.parallel > 1)
            for at, each in enumerate(plan.stations, 1)
        ]
        axes.set_xticks(range(1, count + 1), names)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(30, integer=True))
    axes.grid(axis="y", color=FAINT, linewidth=0.5)
    return figure


def _fitted(name: str, letters: int, tall: bool) -> str:
    cut = name.rfind(" ", 0, letters + 1)
    if tall and len(name) > letters and cut > 0:
        return f"{literal(name[:cut], letters)}\n{literal(name[cut + 1 :], letters)}"
    return literal(name, letters)


def _graph(line: Line, plan: LinePlan) -> Figure:
    graph = Graph.of(line.tasks).reduced()
    spot = _layered(graph)
    columns, rows = (
        1 + max(each[axis] for each in spot) - min(each[axis] for each in spot) for axis in (0, 1)
    )
    figure, axes = canvas(
        0.4 + columns * max(0.5, min(1.1, (PAGE_WIDTH - 0.4) / columns)), 0.3 + 0.46 * rows
    )
    station_of = {
        id_: number for number, station in enumerate(plan.stations) for id_ in station.tasks
    }
    axes.add_collection(
        LineCollection(
            [_arc(spot[a], spot[b]) for a, b in graph.arcs], colors=MUTED, linewidths=0.6, zorder=1
        )
    )
    colours = [fill(station_of[task.id]) for task in line.tasks]
    axes.scatter(
        [x for x, _ in spot], [y for _, y in spot], s=620, c=colours, edgecolors="white", zorder=2
    )
    for task, (x, y) in zip(line.tasks, spot, strict=True):
        caption(axes, x, y + 0.08, literal(task.id, 5), 7.5)
        caption(axes, x, y - 0.2, str(station_of[task.id] + 1), 5.5, color=MUTED)
    axes.set(xlim=(-0.5, columns - 0.5), ylim=(-rows / 2 - 0.1, rows / 2 + 0.1))
    axes.set_axis_off()
    return figure


def _arc(start: tuple[float, float], end: tuple[float, float]) -> list[tuple[float, float]]:
    """One that skips columns bows, or it would seem to join the tasks that it passes."""
    bow = (0.5 if start[1] + end[1] >= 0 else -0.5) * (end[0] - start[0] > 1)
    along = np.linspace(0, 1, 17 if bow else 2)
    x, y = (start[axis] + along * (end[axis] - start[axis]) for axis in (0, 1))
    return list(zip(x, y + bow * np.sqrt(4 * along * (1 - along)), strict=True))


def _layered(graph: Graph) -> list[tuple[float, float]]:
    """Each task stands just left of its earliest successor, near the height of its neighbours."""
    depth = [0] * len(graph)
    for task in graph.order:
        depth[task] = max((depth[each] + 1 for each in graph.predecessors[task]), default=0)
    for task in reversed(graph.order):
        depth[task] = min((depth[each] - 1 for each in graph.successors[task]), default=depth[task])
    layers: list[list[int]] = [[] for _ in range(max(depth) + 1)]
    for task in graph.order:
        layers[depth[task]].append(task)
    height = [0.0] * len(graph)
    for neighbours, order in [(graph.predecessors, layers), (graph.successors, layers[::-1])] * 3:
        for layer in order:
            pull = {
                task: fmean([height[each] for each in neighbours[task]] or [height[task]])
                for task in layer
            }
            layer.sort(key=pull.__getitem__)
            for place, task in enumerate(layer):
                height[task] = place - (len(layer) - 1) / 2
    return [(x, -y) for x, y in zip(depth, height, strict=True)]


def _task_sheets(line: Line, plan: LinePlan, verdict: Verdict) -> Iterator[tuple[Sheet, str]]:
    task_of = {task.id: task for task in line.tasks}
    for number, (station, figures) in enumerate(
        zip(plan.stations, verdict.details["stations"], strict=True), 1
    ):
        rows = [
            [id_, task_of[id_].name, task_of[id_].equipment, task_of[id_].time, setup or None]
            for id_, setup in zip(station.tasks, _setups(line, station), strict=True)
        ]
        about = f"load {numeral(figures['load'])}, idle {numeral(figures['idle'])}"
        about += f", {station.parallel} copies" * (station.parallel > 1)
        yield (
            Sheet(f"station {number}", ["task", "name", "equipment", "time", "then setup"], rows),
            about,
        )
