"""`linewright simulate`"""

import gc
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from linewright.cli import options as o
from linewright.cli.exits import Exit, complain, tell
from linewright.cli.gate import Gate, exit_by
from linewright.cli.reading import ReadingWithRules
from linewright.cli.streams import print_json

if TYPE_CHECKING:
    from linewright.cli.saving import Saving
    from linewright.core.fields import Instance
    from linewright.core.result import Result
    from linewright.simulation.result import Simulation


def simulate(
    reading: ReadingWithRules,
    file: o.File,
    plan: o.LinePlan = None,
    sequence: Annotated[
        str | None, Option(metavar="RESULT", help="The launch order. Default: levelled by demand.")
    ] = None,
    duration: Annotated[
        str | None,
        Option(metavar="TIME", help="Of a run. Default: the available time, or 1,000 cycles."),
    ] = None,
    runs: Annotated[
        int | None, Option(metavar="N", help="Default: until the interval is within ±0.5%.")
    ] = None,
    place_buffers: Annotated[
        int, Option(metavar="N", help="Add so many buffer places where they gain most.")
    ] = 0,
    *,
    solving: o.Solving,
    as_json: o.Json = False,
    gate: Gate,
    output: o.Output = None,
    report: o.Report = None,
    plot: o.Plot = None,
) -> None:
    """Run a planned line under varying times: will it make its output?"""
    from linewright.api.reading import collector_paused
    from linewright.api.simulating import as_line, conduct, runs_today, settings_for
    from linewright.cli.saving import Saving
    from linewright.core.errors import InputError
    from linewright.simulation.result import METRICS
    from linewright.terminal.simulation import waiting

    line = as_line(reading.read(file))
    settings = settings_for(line, duration, runs, solving.seed, place_buffers)
    sources = reading.sources(file, plan, sequence)
    requirements = gate.requirements(line, sources, METRICS)
    if requirements.need_a_bound:
        raise InputError("--require: a simulation proves nothing, so it has no `optimal` or `gap`")
    saving = Saving(output, report, plot, sources, gate.junit)
    given = plan or reading.current
    source = given if given or runs_today(line) else solved(line, solving, as_json)
    with waiting(), collector_paused():
        simulation = conduct(line, source, sequence, settings)
        gc.freeze()  # Going through numba's objects would take a good part of a short simulation.
    simulation.requirements = requirements.judge(simulation.metrics, None)
    _conclude(simulation, gate, saving, as_json)


def _conclude(simulation: "Simulation", gate: Gate, saving: "Saving", as_json: bool) -> None:
    """Save, show and exit."""
    from linewright.core.result import Finding
    from linewright.terminal.simulation import print_simulation

    try:
        saving.save_simulation(simulation)
        findings = [Finding(text=each) for each in simulation.violations]
        gate.report(simulation.instance, findings, simulation.requirements)
    finally:
        tell(*simulation.notes)
        if as_json:
            print_json(simulation.to_json())
        else:
            print_simulation(simulation)
    for violation in simulation.violations:
        complain(f"the plan is not valid: {violation}")
    if simulation.interrupted:
        raise typer.Exit(Exit.INTERRUPTED)
    exit_by(simulation.requirements, is_valid=not simulation.violations)


def solved(line: "Instance", solving: o.Solving, as_json: bool) -> "Result":
    """The seed is for the work that follows, so that all seeds meet the same plan."""
    from linewright.api.solving import execute, prepare
    from linewright.cli.solve import exit_without_a_plan, show
    from linewright.terminal.progress import live_progress

    run = prepare(line, replace(solving, seed=0).options(default_threads=1))
    with live_progress(run):
        result = execute(line, run)
    if result.interrupted or result.plan is None:
        show(line, result, as_json)
        exit_without_a_plan(result)
    return result
