"""`linewright check`"""

from typing import Annotated

import typer

from linewright.cli import options as o
from linewright.cli.exits import Exit, complain


def check(
    file: o.File,
    plan: Annotated[str, typer.Argument(metavar="PLAN", help="A saved result, or a bare plan.")],
    sets: o.Sets = None,
    cycle_time: o.CycleTime = None,
    stations: o.Stations = None,
    objective: o.Objective = None,
    problem: o.Problem = None,
    encoding: o.Encoding = None,
    as_json: o.Json = False,
) -> None:
    """List every rule that a plan breaks, and recompute its figures."""
    from linewright.checking import judge

    instance = o.Reading(problem, encoding, sets, cycle_time, stations, objective).read(file)
    record, verdict = judge(instance, plan)
    for note in instance._notes:
        complain(f"note: {note}")
    if as_json:
        print(verdict.to_json())
    else:
        from linewright.terminal.outcome import print_verdict

        print_verdict(instance, record, verdict)
    raise typer.Exit(Exit.OK if verdict.valid else Exit.REJECTED)
