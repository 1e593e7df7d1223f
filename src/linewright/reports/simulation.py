"""A simulation's report, and its pictures."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from linewright.core.numerals import numeral
from linewright.drawing.style import ACCENT, ALERT, FAINT, INK, Chart, Facts, Section, canvas, fill
from linewright.simulation.result import Simulation

COLOURS = {"working": ACCENT, "down": ALERT, "blocked": fill(1), "starved": FAINT}
MAX_NUMBERS = 40
"""Of stations on an axis."""
MAX_BINS = 40
STATES_EXPLAINED = (
    "A station is blocked while its finished piece cannot move on, and starved while it has none."
)


def sections(simulation: Simulation) -> Iterator[Section]:
    faults = [f"The plan is not valid: {each}." for each in simulation.violations]
    parts = ((name, *words.partition(" (")) for name, words in simulation._figures().items())
    figures = {name + bracket + interval: value for name, value, bracket, interval in parts}
    yield Facts(figures, [simulation._basis(), *faults])
    yield Chart("How the stations spend their time", partial(_shares, simulation), STATES_EXPLAINED)
    if simulation.outputs:
        yield Chart("The output of the runs", partial(_outputs, simulation))
    if simulation.placings:
        about = "The band is the 95% interval. All placings met the same pieces."
        yield Chart("What further buffer places gain", partial(_gains, simulation), about)
    stations, _, *placings = simulation._sheets()
    yield replace(stations, header=[e + "_share" * (e in COLOURS) for e in stations.header])
    yield from (e.for_reading("throughput", "throughput_low", "throughput_high") for e in placings)
    if simulation.notes:
        yield Facts({}, simulation.notes, "Notes")


def _shares(simulation: Simulation) -> Figure:
    figure, axes = canvas(height=3.8, x="station", y="share of its time")
    numbers = [each.number for each in simulation.stations]
    places, bottom = range(len(numbers)), np.zeros(len(numbers))
    for state, colour in COLOURS.items():
        shares = [getattr(each, state) for each in simulation.stations]
        axes.bar(places, shares, 0.8, bottom=bottom, color=colour, label=state)
        bottom += shares
    step = -(-len(numbers) // MAX_NUMBERS)
    axes.set_xticks(places[::step], map(str, numbers[::step]))
    slowest = numbers.index(simulation.bottleneck)
    axes.text(slowest, 1.01, "bottleneck\n▼", ha="center", va="bottom", fontsize=8, color=INK)
    axes.set(ylim=(0, 1), xlim=(-0.6, len(numbers) - 0.4))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, reverse=True)
    return figure


def _outputs(simulation: Simulation) -> Figure:
    """No bin has both runs that meet the demand and runs that miss it."""
    figure, axes = canvas(height=3.2, x="pieces in a run", y="runs")
    outputs = np.array(simulation.outputs)
    needed = int(np.ceil(simulation.demand or outputs.min()))
    width = 1 + int(np.ptp(outputs)) // MAX_BINS
    bins, counts = np.unique((outputs - needed) // width, return_counts=True)
    colours = [ALERT if each < 0 else ACCENT for each in bins]
    axes.bar(needed + (bins + 0.5) * width - 0.5, counts, 0.9 * width, color=colours)
    if simulation.demand:
        label = f"demand {numeral(simulation.demand)}"
        axes.axvline(needed - 0.5, color=INK, linestyle="--", linewidth=1, label=label)
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), frameon=False)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.ticklabel_format(useOffset=False, style="plain")
    return figure


def _gains(simulation: Simulation) -> Figure:
    figure, axes = canvas(height=3.2, x="further places", y="pieces in a run")
    value, low, high = (
        np.array([each.metrics[f"output{end}"] for each in simulation.placings], float)
        for end in ("", "_low", "_high")
    )
    axes.fill_between(range(len(value)), low, high, color=fill(0), alpha=0.5, linewidth=0)
    axes.plot(value, color=ACCENT, marker="o", markersize=4)
    if simulation.demand:
        axes.axhline(simulation.demand, color=INK, linestyle="--", linewidth=1, label="demand")
        axes.legend(loc="lower right", frameon=False)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(color=FAINT, linewidth=0.5)
    return figure
