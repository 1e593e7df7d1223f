"""The reports of `compare` and `sweep`."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle, groupby, pairwise
from statistics import fmean
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from linewright.core.numerals import TIMES, in_unit, label
from linewright.drawing.style import (
    ACCENT,
    ALERT,
    FAINT,
    LINES,
    Chart,
    Facts,
    Section,
    canvas,
    literal,
)
from linewright.studies.job import Row
from linewright.studies.study import Study
from linewright.studies.summary import gap_to_best_known, grouped
from linewright.studies.sweep import LIMITS, Sweep

DASHES = ["-", "--", "-.", ":"]


def title(study: Study) -> str:
    return f"Sweep of {label(study.field)}" if isinstance(study, Sweep) else "Comparison of solvers"


def sections(study: Study) -> Iterator[Section]:
    rows = study._rows
    yield Facts({"runs": str(len(rows))}, study._remarks())
    if isinstance(study, Sweep):
        note = "Filled points are proved; a cross marks a value with no plan."
        note += " The line joins the means over the seeds." * study._has_seeds
        note += " A figure on the line is the change along that step." * (study.field in LIMITS)
        for name in study._metrics or _plotted_names(study):
            yield Chart(label(name).capitalize(), partial(_curve, study, name), note)
    elif rows:
        yield Chart("Proofs over time", partial(_cactus, rows), "Higher is better.")
        note = "Runs with no plan or no bound are left out."
        yield Chart("Gap to the bound", partial(_gaps, rows, _open_gap), note)
        if any(gap_to_best_known(row) is not None for row in rows):
            yield Chart("Gap to the best known value", partial(_gaps, rows, gap_to_best_known))
    yield from reversed(study._sheets_for_reading())


def _plotted_names(sweep: Sweep) -> list[str]:
    """The objectives, or for a problem that has none, its metrics."""
    objectives = [each.name for row in sweep._rows[:1] for each in row.objectives]
    return objectives or next((list(run.metrics) for run in sweep.runs if run.metrics), [])[::-1]


def _open_gap(row: Row) -> float | None:
    return 0 if row.proved else next((each.gap for each in row.objectives if each.gap != 0), None)


def _step_chart(
    rows: list[Row], figure_of: Callable[[Row], float | None], x: str, y: str, end: float = 0
) -> Figure:
    """For each solver, how many of its runs have a figure up to each value."""
    figure, axes = canvas(x=x, y=y)
    groups = grouped(rows, lambda row: row.job.entrant)
    figures = {name: map(figure_of, own) for name, own in groups.items()}
    series = {name: sorted(v for v in own if v is not None) for name, own in figures.items()}
    end = max([end, *(values[-1] for values in series.values() if values)]) or 0.01
    for (name, values), colour, dashes in zip(series.items(), cycle(LINES), cycle(DASHES)):
        xs, ys = [*values[:1], *values, end], [*range(len(values) + bool(values)), len(values)]
        style: dict[str, Any] = {"color": colour, "linestyle": dashes, "linewidth": 2}
        axes.step(xs, ys, where="post", label=literal(name), **style)
    axes.set_ylim(0, 1.05 * max(map(len, groups.values())))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(color=FAINT, linewidth=0.5)
    figure.legend(loc="outside right upper", frameon=False)
    return figure


def _cactus(rows: list[Row]) -> Figure:
    def proof_time(row: Row) -> float | None:
        return max(row.seconds, 1e-3) if row.proved else None

    figure = _step_chart(rows, proof_time, "seconds", "runs proved", rows[0].job.options.time_limit)
    figure.axes[0].set_xscale("log")
    figure.axes[0].xaxis.set_major_formatter("{x:g}")
    return figure


def _gaps(rows: list[Row], gap_of: Callable[[Row], float | None]) -> Figure:
    figure = _step_chart(rows, gap_of, "gap", "runs within it")
    figure.axes[0].xaxis.set_major_formatter(PercentFormatter(1))
    return figure


def _curve(sweep: Sweep, name: str) -> Figure:
    unit = next((run.time_unit for run in sweep.runs if run.time_unit), None)
    across, up = (in_unit(label(e), unit if e in TIMES else None) for e in (sweep.field, name))
    figure, axes = canvas(x=across, y=up)
    numeric = all(isinstance(value, int | float) for value in sweep.values)
    named = list(dict.fromkeys(map(str, sweep.values)))
    places = sweep.values if numeric else [named.index(str(value)) for value in sweep.values]
    runs = sorted(zip(places, sweep.runs, strict=True), key=lambda each: each[0])
    points = [(at, run.metrics.get(name), run.status) for at, run in runs]
    found = [(x, y, status) for x, y, status in points if y is not None]
    if found:
        xs, ys, statuses = zip(*found, strict=True)
        means = {x: fmean(y for _, y, _ in own) for x, own in groupby(found, lambda each: each[0])}
        axes.plot(list(means), list(means.values()), color=ACCENT, linewidth=1)
        for (x, y), (next_x, next_y) in pairwise(means.items() if sweep.field in LIMITS else ()):
            if numeric and next_y != y:
                saved, middle = f"{next_y - y:+.3g}", ((x + next_x) / 2, (y + next_y) / 2)
                axes.annotate(saved, middle, (4, 4), textcoords="offset points", color=ACCENT)
        faces = [ACCENT if each == "optimal" else "white" for each in statuses]
        axes.scatter(xs, ys, c=faces, edgecolors=ACCENT, zorder=3)
        axes.yaxis.set_major_locator(MaxNLocator(integer=all(isinstance(y, int) for y in ys)))
    missing = [x for x, y, _ in points if y is None]
    on_axis = axes.get_xaxis_transform()
    axes.plot(missing, [0] * len(missing), "x", color=ALERT, transform=on_axis, clip_on=False)
    if not numeric:
        axes.set_xticks(range(len(named)), map(literal, named))
    elif all(isinstance(value, int) for value in sweep.values):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(color=FAINT, linewidth=0.5)
    return figure
