"""What `compare` and `sweep` share: their flags, and how a study is run and printed."""

import math
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

from typer import Option

from linewright.cli import options as o
from linewright.cli.exits import complain, tell
from linewright.cli.streams import ascii_json
from linewright.core.errors import InputError, quote
from linewright.formats.json_text import value_of

if TYPE_CHECKING:
    from linewright.studies.dispatch import Dispatcher
    from linewright.studies.study import Study

StudyT = TypeVar("StudyT", bound="Study")
Form = StrEnum("Form", ["table", "json", "csv", "markdown", "latex"])


@dataclass(frozen=True)
class StudyFlags:
    seeds: Annotated[str, Option(metavar="N|A,B,...", help="How many seeds, or which.")] = "1"
    metric: Annotated[
        list[str] | None,
        Option(metavar="A,B,...", help="Summarise these over the seeds. Default: the objectives."),
    ] = None
    fresh: Annotated[bool, Option("--fresh", help="Repeat runs that are saved already.")] = False
    jobs: Annotated[int, Option(metavar="N", help="Runs side by side.")] = 1
    cluster: Annotated[
        str | None, Option(metavar="ADDRESS", help="Send the runs to a Dask scheduler.")
    ] = None
    as_json: o.Json = False
    form: Annotated[Form, Option("--format", help="How to print it.")] = Form.table
    pivot: Annotated[
        str | None, Option(metavar="METRIC", help="One table of this: instances by solvers.")
    ] = None
    output: Annotated[
        Path | None, Option(metavar="FILE", help="Save it: .json, .csv, .md, .tex or .xlsx.")
    ] = None
    report: o.Report = None
    plot: o.Plot = None

    @property
    def metrics(self) -> list[str]:
        return [name.strip() for text in self.metric or [] for name in text.split(",")]

    def seeds_from(self, first: int) -> list[int]:
        text = self.seeds
        if not re.fullmatch(r"\d{1,6}|\d{1,10}(,\d{1,10})*,?", text.replace(" ", ""), re.ASCII):
            raise InputError(f"--seeds takes a count, or a list such as 1,2,3; not {quote(text)}")
        if "," in text:
            return [int(each) for each in text.split(",") if each.strip()]
        return list(range(first, first + min(int(text), 10**6)))

    def run(
        self, conduct: "Callable[[Dispatcher], StudyT]", journal: Path | None, sources: list[str]
    ) -> StudyT:
        """Make the runs under a progress bar, then save the study and print it."""
        from linewright.cli.saving import Saving
        from linewright.studies.dispatch import Dispatcher
        from linewright.terminal.study import print_study, progress_bar

        saving = Saving(self.output, self.report, self.plot, sources)
        with progress_bar() as bar:
            dispatcher = Dispatcher(self.jobs, self.cluster, journal, self.fresh, tell, bar)
            study = conduct(dispatcher)
        study._pivot = self.pivot
        try:
            saving.save_study(study)
        finally:
            if (form := "json" if self.as_json else self.form) == "table":
                print_study(study)
            else:
                chunks = study._as_text(form)
                sys.stdout.writelines(map(ascii_json, chunks) if form == "json" else chunks)
                for remark in study._remarks() if form in ("json", "csv") else []:
                    complain(remark)
        dispatcher.require_scheduler()
        return study


def swept(over: str) -> tuple[str, list[Any]]:
    """The name and the values of `NAME=V1,V2,...` or `NAME=FROM:TO:STEP`."""
    from linewright.studies.sweep import MAX_VALUES

    field, equals, text = over.partition("=")
    if not (field and equals and text):
        raise InputError(f"expected FIELD=V1,V2,... or FIELD=FROM:TO:STEP, not {quote(over)}")
    return field, _steps(text, MAX_VALUES) or _listed(text)


def _listed(text: str) -> list[Any]:
    whole = value_of(f"[{text}]")
    if isinstance(whole, list):
        return whole
    return [value_of(each.strip()) for each in text.split(",")]


def _steps(text: str, most: int) -> list[Any] | None:
    """In exact decimals, so that the last value is not lost to round-off."""
    from linewright.core.scaling import exact, plain

    if text.count(":") != 2 or "{" in text or "," in text:
        return None
    try:
        first, last, step = (exact(float(each)) for each in text.split(":"))
        count = math.floor(Fraction(last - first) / step) + 1
    except (ValueError, ArithmeticError):
        count = 0
    if not 0 < count <= most:
        raise InputError(f"{quote(text)} must be FROM:TO:STEP, leading to at most {most:,} values")
    return [plain(first + at * step) for at in range(count)]
