"""The options that several commands share."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass, is_dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from linewright.core.errors import InputError, quote
from linewright.formats.json_text import value_of

if TYPE_CHECKING:
    from linewright.core.options import Options

File = Annotated[str, Argument(metavar="FILE", help="An instance file, or example:NAME.")]
LinePlan = Annotated[
    str | None,
    Argument(metavar="[PLAN]", help="As for `check`. Default: today's line, or else solve first."),
]
TimeLimit = Annotated[float, Option(metavar="SECONDS", help="For a whole solve.")]
Seed = Annotated[int, Option(metavar="N", help="With one thread, a seed repeats a run exactly.")]
Output = Annotated[
    Path | None, Option(metavar="FILE", help="Save the result; as a table for .xlsx, .csv or .tex.")
]
Report = Annotated[Path | None, Option(metavar="FILE.html", help="Save a printable page.")]
Plot = Annotated[
    Path | None, Option(metavar="FILE", help="Save the main picture: .png, .svg or .pdf.")
]
Params = Annotated[
    list[str] | None, Option("--param", metavar="NAME=VALUE", help="A solver's own setting.")
]
Json = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]


@dataclass(frozen=True)
class Solving:
    """The flags of a command that runs one solver."""

    solver: Annotated[
        str, Option(metavar="NAME", help="See `linewright solvers`; or MODULE:FUNCTION.")
    ] = "auto"
    time_limit: TimeLimit = 60
    threads: Annotated[int | None, Option(metavar="N", help="Default: all cores.")] = None
    seed: Seed = 0
    params: Params = None
    level: Annotated[bool, Option(help="Let `auto` even out a line's loads at the end.")] = True

    def options(self, default_threads: int | None = None) -> "Options":
        from linewright.api.solving import make_options

        threads = default_threads if self.threads is None else self.threads
        params = assignments(self.params, "--param")
        return make_options(**vars(self) | {"threads": threads, "params": params})


def with_flag_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command, in place of each parameter that is a dataclass, a flag for each field."""
    own = inspect.signature(command).parameters
    groups = {
        name: inspect.signature(each.annotation).parameters
        for name, each in own.items()
        if isinstance(each.annotation, type) and is_dataclass(each.annotation)
    }

    @wraps(command)
    def wrapper(**given: Any) -> None:
        for name, flags in groups.items():
            given[name] = own[name].annotation(**{flag: given.pop(flag) for flag in flags})
        command(**given)

    expanded = (each for name in own for each in groups.get(name, {name: own[name]}).values())
    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in expanded]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {each.name: each.annotation for each in parameters}
    return wrapper


def pairs(texts: list[str] | None, flag: str, form: str) -> Iterator[tuple[str, str]]:
    for text in texts or []:
        name, equals, value = text.partition("=")
        if not (name and equals):
            raise InputError(f"{flag} takes {form}, not {quote(text)}")
        yield name.strip(), value


def assignments(texts: list[str] | None, flag: str) -> dict[str, Any]:
    return {name: value_of(value) for name, value in pairs(texts, flag, "NAME=VALUE")}
