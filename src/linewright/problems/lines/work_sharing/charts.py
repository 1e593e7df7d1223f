"""A sewing line's page: each operation's output, and a sheet for each operator."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from itertools import accumulate
from typing import Any

from matplotlib.figure import Figure

from linewright.core.result import Verdict
from linewright.drawing import style
from linewright.drawing.style import Bar, Chart, Facts, OperatorPage, Section, Step, literal
from linewright.formats.sheet import Sheet
from linewright.problems.lines.work_sharing.check import Staffing
from linewright.problems.lines.work_sharing.instance import SharingPlan, WorkSharing
from linewright.problems.lines.work_sharing.view import summary

LETTERS_ACROSS = 130
"""Of small type, over the width of the bars."""


def sections(line: WorkSharing, plan: SharingPlan, verdict: Verdict) -> Iterator[Section]:
    staffing = Staffing(line, plan)
    note = "Each part of a bar is one worker's. Orange is a task that is new to them."
    caption = note if staffing.changes else note.partition(" Orange")[0]
    yield Chart("Output of each operation", partial(_outputs, staffing), caption)
    yield Facts({}, [f"{name.capitalize()}: {e}." for name, e in summary(line, verdict).items()])
    rows = verdict.details["operations"]
    yield Sheet.of("operations", (_for_reading(line, row) for row in rows))
    yield from (_page(staffing, worker) for worker in staffing.shares)


def _for_reading(line: WorkSharing, row: dict[str, Any]) -> dict[str, Any]:
    task = line.task_of[row["task"]]
    figures = {name: round(row[name], 2) for name in ("people_needed", "people", "output_per_hour")}
    named = {"task": task.id, "name": task.name, "machine": task.station_type}
    return named | row | figures | {"workers": ", ".join(row["workers"])}


def _outputs(staffing: Staffing) -> Figure:
    line, rates = staffing.line, staffing.rates
    figure, axes = style.canvas(height=1.2 + 0.27 * len(rates), x="pieces an hour")
    output = staffing.per_hour(staffing.rate)
    marks = {f"output {output:.1f}": (output, style.INK, "-")}
    if line.takt:
        target = float(line.hour / line.takt)
        marks[f"target {target:.1f}"] = target, style.ALERT, "--"
    longest = staffing.per_hour(max(staffing.rate_of.values()))
    width = 1.04 * max(min(longest, 2 * output), *(at for at, *_ in marks.values()))
    for row, (task, own) in enumerate(rates.items()):
        parts = [staffing.per_hour(rate) for rate in own.values()]
        for worker, part, left in zip(own, parts, accumulate(parts, initial=0.0), strict=False):
            colour = style.fill((worker, task) in staffing.changes)
            axes.barh(row, part, 0.75, left, color=colour, edgecolor="white")
            shown = min(part, width - left)
            if (room := int(LETTERS_ACROSS * shown / width)) >= min(len(worker), 4):
                style.caption(axes, left + shown / 2, row, literal(worker, room))
    for label, (at, colour, dashes) in marks.items():
        axes.axvline(at, color=colour, linestyle=dashes, linewidth=1, label=label)
    axes.set_yticks(range(len(rates)), [literal(line.task_of[id_].label, 36) for id_ in rates])
    axes.set(xlim=(0, width), ylim=(len(rates) - 0.4, -0.6))
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False, fontsize=9)
    return figure


def _page(staffing: Staffing, worker: str) -> OperatorPage:
    line, shares = staffing.line, staffing.shares[worker]
    minutes = [0.6 * share for share in shares.values()]
    steps = []
    for id_, own, total in zip(shares, minutes, accumulate(minutes), strict=True):
        task, rates = line.task_of[id_], staffing.rates.get(id_, {})
        notes = {
            "": "New today" * ((worker, id_) in staffing.changes),
            "machine": task.station_type or "",
            "your pieces an hour": f"{staffing.per_hour(rates.get(worker, 0)):.1f}",
            "shared with": ", ".join(each for each in rates if each != worker),
            **task.remarks,
        }
        said = [(heading, words) for heading, words in notes.items() if words]
        steps.append(Step(id_, task.name or "", said, [(f"{own:.1f}", f"{total:.1f}")]))
    facts = {
        "the line's pieces an hour": f"{staffing.per_hour(staffing.rate):.1f}",
        "machines": ", ".join(staffing.types_of(worker)) or "none",
    }
    parts = [(own, style.fill(0), id_) for own, id_ in zip(minutes, shares, strict=True)]
    return OperatorPage(
        title=worker,
        date=date.today().isoformat(),
        facts=facts,
        warnings=[],
        models=[""],
        unit="min in each hour",
        steps=steps,
        bars=[Bar("", parts, f"{sum(minutes):.1f} min")],
        limit=(60, "hour"),
        key={},
    )
