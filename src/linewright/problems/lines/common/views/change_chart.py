"""A rebalanced line's loads before and after, on one scale, with what changes marked."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from linewright.core.numerals import in_unit, timed
from linewright.core.result import Verdict
from linewright.drawing.style import (
    ALERT,
    FAINT,
    FILLS,
    INK,
    MUTED,
    PAGE_WIDTH,
    Chart,
    Section,
    canvas,
    caption,
    literal,
)
from linewright.problems.lines.common.instance import AssemblyLine
from linewright.problems.lines.common.plan import AssemblyPlan
from linewright.problems.lines.common.views.moves import columns, moves_sheet

KEPT, MOVED, NEW = FAINT, FILLS[1], FILLS[2]
MAX_LABELLED = 60
"""Bars. With more, there is no room for a task's id."""
MAX_ABREAST = 6
"""With more bars, after stands under before."""

Marks = Mapping[str, tuple[str, str]]
"""A colour and some words, for each task that is marked."""


class Bar(NamedTuple):
    """One operator's cycle."""

    number: int
    operator: int
    who: str
    times: Mapping[str, float]
    """By task."""
    lost: float
    """To setups or waiting."""


Bars = Callable[[Any, Any], Sequence[Bar]]


def change_sections(
    line: AssemblyLine,
    plan: AssemblyPlan,
    verdict: Verdict,
    bars: Bars,
    today: Callable[[Any], Any],
) -> Iterator[Section]:
    def draw() -> Figure:
        return _before_and_after(line, plan, verdict, bars(line, today(line)), bars(line, plan))

    if line.is_running:
        note = "Moved tasks are hatched, with the place that they go to or come from."
        yield Chart("Before and after", draw, note)
    if line.change_counts:
        yield moves_sheet(line, verdict.details)


def _before_and_after(
    line: AssemblyLine,
    plan: AssemblyPlan,
    verdict: Verdict,
    before: Sequence[Bar],
    after: Sequence[Bar],
) -> Figure:
    takt, pairs = verdict.metrics["cycle_time"] or 1, columns(line, plan)
    crew = 1 + max(bar.operator for bar in (*before, *after))
    width = len(pairs) * (pitch := crew + 0.4 * (crew > 1))
    is_short = width <= MAX_ABREAST
    figure, whole = canvas(max(PAGE_WIDTH, min(60, 1 + 0.5 * width)), 4.5 if is_short else 8)
    grid = whole.get_subplotspec() or figure.add_gridspec()[0]
    halves = grid.subgridspec(*((1, 2) if is_short else (2, 1)))
    whole.remove()
    top = max(takt, *(sum(bar.times.values()) + bar.lost for bar in (*before, *after)))
    for half, (title, bars) in enumerate({"before": before, "after": after}.items()):
        axes, place = figure.add_subplot(halves[half]), {p[half]: at for at, p in enumerate(pairs)}
        xs = [pitch * place[bar.number] + bar.operator for bar in bars]
        _stacks(axes, xs, bars, _marks(verdict.details, half), takt)
        step = 1 + len(bars) // MAX_LABELLED
        names = [f"{bar.number}\n{literal(bar.who, 8)}".strip() for bar in bars]
        axes.set_xticks(xs[::step], names[::step])
        axes.set(xlim=(-0.55, width - 0.45), ylim=(0, 1.08 * top))
        time = in_unit("mean time" if line.models[1:] else "time", line.time_unit)
        axes.set(xlabel="station", ylabel=time)
        axes.set_title(title, color=INK, loc="left")
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(colors=MUTED, labelcolor=INK, labelsize=8)
        axes.axhline(takt, color=ALERT, linewidth=1.2)
    label = f"takt {timed(takt, line.time_unit)}"
    caption(axes, width - 0.5, takt * 1.008, label, 9, ha="right", va="bottom", color=ALERT)
    return figure


def _marks(details: Mapping[str, Any], is_after: int) -> Marks:
    arrow, end = ("←", "from") if is_after else ("→", "to")
    moves = (*details["moves"], *details.get("side_moves", ()))
    marks = {each["task"]: (MOVED, f"{arrow} {each[end]}") for each in moves}
    return marks | {each["task"]: (NEW, "new") for each in details["new"]}


def _stacks(axes: Axes, xs: list[float], bars: Sequence[Bar], marks: Marks, takt: float) -> None:
    """The time that is lost is one piece on top."""
    pieces = defaultdict[str, list[tuple[float, float, float]]](list)
    for x, bar in zip(xs, bars, strict=True):
        base = 0.0
        for id_, time in bar.times.items():
            colour, mark = marks.get(id_, (KEPT, ""))
            pieces[colour].append((x, time, base))
            if len(bars) <= MAX_LABELLED and time > takt / 22:
                words = literal(id_, 6) + (" " if time < takt / 10 else "\n") * bool(mark) + mark
                box = {"facecolor": colour, "linewidth": 0, "pad": 0.8}
                caption(axes, x, base + time / 2, words, 7, bbox=box)
            base += time
        pieces[MUTED].append((x, bar.lost, base))
    for colour, each in pieces.items():
        at, heights, bases = zip(*each, strict=True)
        hatch = "//" if colour == MOVED else None
        axes.bar(at, heights, 0.9, bases, color=colour, edgecolor="white", hatch=hatch)
