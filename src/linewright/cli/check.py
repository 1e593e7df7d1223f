"""`linewright check`"""

from typing import Annotated

import typer

from linewright.cli import options as o
from linewright.cli.exits import Exit, tell
from linewright.cli.gate import Gate, exit_by
from linewright.cli.reading import ReadingWithRules
from linewright.cli.streams import print_json


def check(
    reading: ReadingWithRules,
    file: o.File,
    plan: Annotated[
        str | None,
        typer.Argument(
            metavar="[PLAN]",
            help="A result, a plan, its table, or a solution. Default: today's line or floor.",
        ),
    ] = None,
    stage: Annotated[
        int, typer.Option(min=1, metavar="K", help="For a solver's solution: that of the export.")
    ] = 1,
    as_json: o.Json = False,
    *,
    gate: Gate,
    report: o.Report = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="For the bound that `optimal` and `gap` need.")
    ] = 60,
) -> None:
    """List every rule that a plan breaks, and recompute its figures."""
    from linewright.api.checking import gap_of, judge
    from linewright.cli.saving import Saving

    instance = reading.read(file)
    sources = reading.sources(file, plan)
    requirements = gate.requirements(instance, sources)
    saving = Saving(None, report, None, sources, gate.junit)
    record, verdict, notes = judge(instance, plan or reading.current, stage)
    tell(*instance._notes, *notes)
    needs_bound = requirements.need_a_bound and verdict.valid
    gap = gap_of(instance, verdict, time_limit) if needs_bound else None
    verdict.requirements = requirements.judge(verdict.metrics, gap)
    gate.report(instance.title, verdict.findings, verdict.requirements)
    saving.save_checked(instance, record, verdict)
    if as_json:
        print_json(verdict.to_json())
    else:
        from linewright.terminal.outcome import print_verdict

        print_verdict(instance, record, verdict)
    if not verdict.valid:
        raise typer.Exit(Exit.REJECTED)
    exit_by(verdict.requirements)
