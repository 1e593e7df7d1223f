"""The options that several commands share."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from linewright.core.errors import InputError, quote

if TYPE_CHECKING:
    from linewright.core.fields import Instance

File = Annotated[str, Argument(metavar="FILE", help="An instance file, or example:NAME.")]
Problem = Annotated[
    str | None, Option(metavar="KIND", help="The problem, where the file does not say.")
]
Sets = Annotated[
    list[str] | None,
    Option("--set", metavar="FIELD=VALUE", help="Override a field. VALUE is JSON, or else text."),
]
CycleTime = Annotated[str | None, Option(metavar="TIME", help="Short for --set cycle_time=TIME.")]
Stations = Annotated[str | None, Option(metavar="N", help="Short for --set stations=N.")]
Objective = Annotated[str | None, Option(metavar="NAME", help="Short for --set objective=NAME.")]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The file's text encoding, if it is guessed wrongly.")
]
Solver = Annotated[str, Option(metavar="NAME", help="See `linewright solvers`.")]
TimeLimit = Annotated[float, Option(metavar="SECONDS", help="For a whole solve.")]
Threads = Annotated[int | None, Option(metavar="N", help="Default: all cores.")]
Seed = Annotated[int, Option(metavar="N", help="With one thread, a seed repeats a run exactly.")]
Params = Annotated[
    list[str] | None, Option("--param", metavar="NAME=VALUE", help="A solver's own setting.")
]
Require = Annotated[
    list[str] | None,
    Option(metavar="CONDITION", help="`optimal`, or METRIC<=VALUE (also >=, ==). Else exit 5."),
]
Report = Annotated[Path | None, Option(metavar="FILE.html", help="Save a printable page.")]
Plot = Annotated[
    Path | None, Option(metavar="FILE", help="Save the main picture: .png, .svg or .pdf.")
]
Json = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]


def value_of(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text


def assignments(texts: list[str] | None, flag: str) -> dict[str, Any]:
    values = {}
    for text in texts or []:
        name, equals, value = text.partition("=")
        if not (name and equals):
            raise InputError(f"{flag} takes NAME=VALUE, not {quote(text)}")
        values[name.strip()] = value_of(value)
    return values


@dataclass(frozen=True)
class Reading:
    """How the command line asks for instances to be read."""

    problem: str | None
    encoding: str | None
    sets: list[str] | None
    cycle_time: str | None
    stations: str | None
    objective: str | None

    @property
    def fields(self) -> dict[str, Any]:
        short = {name: getattr(self, name) for name in ("cycle_time", "stations", "objective")}
        given = {name: value_of(text) for name, text in short.items() if text is not None}
        return assignments(self.sets, "--set") | given

    def read(self, file: str, more: dict[str, Any] | None = None) -> "Instance":
        from linewright.reading import read_with

        return read_with(file, self.problem, self.encoding, self.fields | (more or {}))
