"""`linewright solve`"""

from pathlib import Path
from typing import Annotated

import typer

from linewright.cli import options as o
from linewright.cli.exits import Exit, complain


def solve(
    file: o.File,
    solver: o.Solver = "auto",
    time_limit: o.TimeLimit = 60,
    threads: o.Threads = None,
    seed: o.Seed = 0,
    params: o.Params = None,
    sets: o.Sets = None,
    cycle_time: o.CycleTime = None,
    stations: o.Stations = None,
    objective: o.Objective = None,
    points: Annotated[
        int | None, typer.Option(metavar="N", help="Short for --set points=N: a grid on a front.")
    ] = None,
    point: Annotated[
        int, typer.Option(min=1, metavar="K", help="The point of a front to show.")
    ] = 1,
    problem: o.Problem = None,
    encoding: o.Encoding = None,
    as_json: o.Json = False,
    output: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the result.")] = None,
) -> None:
    """Find a plan, check it, and say how far from optimal it can be."""
    from linewright.core.result import Status
    from linewright.formats.text import require_writable, write_whole
    from linewright.solving import execute, make_options, prepare
    from linewright.terminal.progress import LiveProgress

    options = make_options(
        solver=solver,
        time_limit=time_limit,
        threads=threads,
        seed=seed,
        params=o.assignments(params, "--param"),
    )
    reading = o.Reading(problem, encoding, sets, cycle_time, stations, objective)
    instance = reading.read(file, **({} if points is None else {"points": points}))
    if output:
        require_writable(output, sources=[file])
    run = prepare(instance, options)
    with LiveProgress(run):
        result = execute(instance, run)

    try:
        if output:
            write_whole(output, result.to_json() + "\n")
    finally:  # A full disk must not cost the plan.
        for note in result.notes:
            complain(f"note: {note}")
        if as_json:
            print(result.to_json())
        else:
            from linewright.terminal.outcome import print_result

            print_result(instance, result, point)
    codes = {Status.INFEASIBLE: Exit.INFEASIBLE, Status.UNKNOWN: Exit.UNKNOWN}
    raise typer.Exit(Exit.INTERRUPTED if result.interrupted else codes.get(result.status, Exit.OK))
