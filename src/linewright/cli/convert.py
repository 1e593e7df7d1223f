"""`linewright convert`"""

from pathlib import Path
from typing import Annotated

import typer

from linewright.cli import options as o
from linewright.cli.exits import complain


def convert(
    file: o.File,
    target: Annotated[Path, typer.Argument(metavar="OUT", help="A .json or .xlsx file.")],
    sets: o.Sets = None,
    cycle_time: o.CycleTime = None,
    stations: o.Stations = None,
    objective: o.Objective = None,
    problem: o.Problem = None,
    encoding: o.Encoding = None,
) -> None:
    """Save an instance as JSON, or as a workbook to fill in."""
    from linewright import converting
    from linewright.formats.document import naming
    from linewright.formats.text import require_writable, write_whole

    require_writable(target, [file])
    instance = o.Reading(problem, encoding, sets, cycle_time, stations, objective).read(file)
    for note in instance._notes:
        complain(f"note: {note}")
    with naming(target):
        write_whole(target, converting.convert(instance, target.suffix.lower()))
