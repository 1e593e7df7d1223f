"""From a scenario to its figures."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from linewright.core.errors import InputError, Stopped
from linewright.core.result import Metrics
from linewright.core.run import Run
from linewright.simulation.experiment import PRECISION, Experiment
from linewright.simulation.result import METRICS, STATES
from linewright.simulation.scenario import Scenario
from linewright.simulation.tally import Batches, share_of
from linewright.simulation.trials import bottleneck, with_more_buffers


def figures_of(scenario: Scenario, runs: int | None, places: int, run: Run) -> dict[str, Any]:
    """Fields of a `Simulation`. If the run is stopped, they are those that are known by then."""
    layout = scenario.layout
    if places and (layout.cycle_time or not layout.buffers):
        line = "a paced line" if layout.cycle_time else "a line of one station"
        raise InputError(f"buffers count for nothing on {line}; leave out --place-buffers")
    experiments, slowest = [Experiment(scenario, [layout], runs)], None
    with suppress(Stopped):
        experiments[0].conduct(run)
        if places:
            layouts = with_more_buffers(layout, places, experiments[0].sample, run)
            experiments.append(Experiment(scenario, layouts, runs))
            experiments[1].conduct(run)
        slowest = bottleneck(experiments[-1].layouts[-1], experiments[-1].sample, run)
    last = next((each for each in reversed(experiments) if len(each.batches[-1]) > 1), None)
    if last is None:
        raise KeyboardInterrupt
    shares = dict(zip(STATES, last.states / last.states.sum(axis=0), strict=True))
    if slowest is None:
        slowest = int((shares["working"] + shares["down"]).argmax())
    run.notes += () if run.interrupted else _doubts(scenario, last, runs)
    return {
        "metrics": _metrics(scenario, last),
        "bottleneck": scenario.stations[slowest].number,
        "buffers": last.layouts[-1].buffers,
        "stations": [
            {"number": station.number} | {name: round(shares[name][at], 9) for name in STATES}
            for at, station in enumerate(scenario.stations)
        ],
        "placings": [
            {"places": count, "buffers": each.buffers, "metrics": _rates(scenario, batches)}
            for count, (each, batches) in enumerate(zip(last.layouts, last.batches, strict=True))
            if places
        ],
        "duration": scenario.duration,
        "demand": scenario.demand,
        "runs": len(last.outputs),
        "outputs": last.outputs,
        "pieces": last.pieces,
    }


def _rates(scenario: Scenario, batches: Batches) -> dict[str, float]:
    throughput = batches.throughput()
    return throughput.named("throughput") | throughput.named("output", scenario.duration)


def _metrics(scenario: Scenario, experiment: Experiment) -> Metrics:
    """The lead time follows by Little's law."""
    known, outputs = _rates(scenario, experiment.batches[-1]), experiment.outputs
    if scenario.demand and outputs:
        hits = sum(output >= scenario.demand for output in outputs)
        known |= share_of(hits, len(outputs)).named("chance_of_demand")
    pieces = experiment.work_in_progress
    known |= {"work_in_progress": pieces, "lead_time": pieces / known["throughput"]}
    return {name: known.get(name) for name in METRICS}


def _doubts(scenario: Scenario, experiment: Experiment, runs: int | None) -> Iterator[str]:
    line = scenario.line
    if not (line.failures or line.has_options or any(map(line.variation_of, line.tasks))):
        yield "no time varies; give the tasks a deviation, or all of them --set variation=0.2"
    if line.pacing == "paced" and line.buffers:
        yield "on a paced line, the buffers count for nothing"
    if line.available_time and line.availability < 1:
        if line.failures:
            yield "the failures take the place of the availability, which is not counted again"
        else:
            runs_for = f"the line runs for {line.availability:.0%} of the available time"
            yield f"{runs_for}, and must make the whole demand in that time"
    if not experiment.saw_failures:
        yield "some failures are too rare to have come often, so the interval may be too narrow"
    elif runs is None and not experiment.is_precise:
        yield f"an interval of ±{PRECISION:.1%} would take long; --runs N makes more runs"
    if experiment.is_filling:
        yield "the buffers were still filling, so work in progress and lead time are too low"
