"""The score table as a picture, with the chosen pairs marked."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from linewright.core.result import Verdict
from linewright.problems.assignment.instance import Assignment, AssignmentPlan
from linewright.reports.charts import name_axes
from linewright.reports.style import ALERT, PAGE_WIDTH, Chart, Section, canvas, caption
from linewright.tables.plans import plan_sheet

MOST_WRITTEN = 15


def sections(assignment: Assignment, plan: AssignmentPlan, verdict: Verdict) -> Iterator[Section]:
    yield Chart(
        "Pair scores",
        partial(_scores, plan, verdict),
        "Chosen pairs are framed; forbidden ones are white.",
    )
    yield plan_sheet(assignment, plan, verdict.details, for_reading_back=False)


def _scores(plan: AssignmentPlan, verdict: Verdict) -> Figure:
    agents, tasks, scores = (
        verdict.details["agents"],
        verdict.details["tasks"],
        np.array(verdict.details["scores"], float),
    )
    step = min(0.8, (PAGE_WIDTH - 2) / max(scores.shape))
    figure, axes = canvas(2 + step * len(tasks), 1.2 + step * len(agents), y="agent")
    shades = LinearSegmentedColormap.from_list("", ["#e8f1f8", "#6baed6"])
    figure.colorbar(
        axes.imshow(scores, cmap=shades, aspect="auto", interpolation="nearest"), shrink=0.8
    )
    for pair in plan.pairs:
        corner = tasks.index(pair.task) - 0.5, agents.index(pair.agent) - 0.5
        axes.add_patch(
            Rectangle(
                corner,
                1,
                1,
                fill=False,
                edgecolor=ALERT,
                linewidth=min(2, 0.6 + 4 * step),
                clip_on=False,
                zorder=3,
            )
        )
    for row, column in np.argwhere(~np.isnan(scores)) if max(scores.shape) <= MOST_WRITTEN else []:
        caption(axes, column, row, f"{scores[row, column]:.4g}")
    name_axes(axes, agents, tasks)
    return figure
