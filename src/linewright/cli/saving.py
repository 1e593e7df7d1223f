"""The files that a command is asked to save. Their paths are tried before any work is done."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from linewright import problems
from linewright.cli.exits import tell
from linewright.core.errors import InputError
from linewright.core.fields import Instance, Record
from linewright.core.result import Result, Verdict
from linewright.drawing.latex import tabular
from linewright.formats.document import naming
from linewright.formats.sheet import Sheet
from linewright.formats.text import require_writable, write_whole

if TYPE_CHECKING:
    from linewright.drawing.style import Section
    from linewright.simulation.result import Simulation
    from linewright.studies.study import Study

PICTURES = (".png", ".svg", ".pdf")
TABLES = (".xlsx", ".csv", ".tsv", ".tex")
NOT_WRITTEN = (
    *(".doc", ".docx", ".odt", ".rtf", ".ppt", ".pptx", ".xls", ".xlsm", ".xlsb", ".ods"),
    *(".html", ".htm", ".xml", ".yaml", ".yml", ".parquet", ".jpg", ".jpeg", *PICTURES),
)
"""JSON under one of these endings would pass for a broken file."""
STUDY_FORMS = {".md": "markdown", ".tex": "latex"}


class Saving:
    def __init__(
        self,
        output: Path | None,
        report: Path | None,
        plot: Path | None,
        sources: list[str],
        junit: Path | None = None,
    ):
        self._output, self._report, self._plot = output, report, plot
        paths = [path for path in (output, report, plot, junit) if path]
        if len({path.resolve() for path in paths}) < len(paths):
            raise InputError("--output, --report, --plot and --junit need different files")
        if plot and plot.suffix.lower() not in PICTURES:
            raise InputError(f"a picture can be saved as {', '.join(PICTURES)}", file=str(plot))
        for path in paths:
            require_writable(path, sources)
        self._suffix = output.suffix.lower() if output else ""
        if self._suffix in NOT_WRITTEN:
            cause = f"--output cannot write {self._suffix}; it writes .json, {', '.join(TABLES)}"
            raise InputError(f"{cause}, and --report and --plot draw", file=str(output))

    def save_result(self, instance: Instance, result: Result, point: int) -> None:
        if self._output and self._suffix not in TABLES:
            write_whole(self._output, result.to_json() + "\n")
        elif self._output and result.plan is None:
            tell(f"there is no plan, so {self._output} is not written")
        elif self._output:
            from linewright.api.spreadsheets import plan_sheets
            from linewright.tables.plans import summary_sheets

            plan = problems.find(instance.problem).plan.model_validate(result.plan_at(point))
            self._save_sheets([*plan_sheets(instance, plan), *summary_sheets(result)])
        if self._report or self._plot:
            from linewright.reports import pictures

            sections = partial(pictures.result_sections, instance, result, point)
            self._save_pictures(result.instance, sections)

    def save_checked(self, instance: Instance, plan: Record, verdict: Verdict) -> None:
        if self._report and not verdict.valid:
            tell(f"the plan is not valid, so {self._report} is not written")
        elif self._report:
            from linewright.reports.pictures import checked_sections

            self._save_pictures(instance.title, partial(checked_sections, instance, plan, verdict))

    def save_simulation(self, simulation: "Simulation") -> None:
        if self._suffix in TABLES:
            self._save_sheets(simulation._sheets())
        elif self._output:
            write_whole(self._output, simulation.to_json() + "\n")
        if self._report or self._plot:
            from linewright.reports.simulation import sections

            self._save_pictures(simulation.instance, partial(sections, simulation))

    def save_study(self, study: "Study") -> None:
        if self._suffix in TABLES and self._suffix not in STUDY_FORMS:
            self._save_sheets(study._sheets())
        elif self._output:
            form = STUDY_FORMS.get(self._suffix, "json")
            write_whole(self._output, "".join(study._as_text(form)))
        if self._report or self._plot:
            from linewright.reports import studies

            self._save_pictures(studies.title(study), partial(studies.sections, study))

    def _save_sheets(self, sheets: list[Sheet]) -> None:
        assert self._output is not None
        if self._suffix == ".xlsx":
            from linewright.formats.workbook_writer import workbook_bytes

            with naming(self._output):
                write_whole(self._output, workbook_bytes(sheets))
        elif self._suffix == ".tex":
            write_whole(self._output, "\n".join(tabular(each.for_reading()) for each in sheets))
        else:  # Excel needs the mark to see UTF-8.
            text = sheets[0].to_csv("\t" if self._suffix == ".tsv" else ",")
            write_whole(self._output, text if text.isascii() else text.encode("utf-8-sig"))

    def _save_pictures(self, title: str, sections: Callable[[], Iterable["Section"]]) -> None:
        from linewright.drawing import style
        from linewright.reports import page

        if self._plot and (figure := style.main_picture(sections())):
            write_whole(self._plot, style.render(figure, self._plot.suffix.lower()[1:]))
        elif self._plot:
            tell(f"there is nothing to draw, so {self._plot} is not written")
        if self._report:
            write_whole(self._report, page.render(title, sections()))
