"""The flags of every command that reads an instance."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any, Self

from typer import Option

from linewright.cli.options import assignments, pairs
from linewright.formats.json_text import value_of

if TYPE_CHECKING:
    from linewright.api.reading import Reader
    from linewright.core.fields import Instance

SHORT_FOR_SET = ("cycle_time", "demand", "available_time", "stations", "objective", "absent")


def _option(metavar: str, help_: str, *names: str) -> Any:
    return Option(*names, metavar=metavar, help=help_)


@dataclass(frozen=True)
class ReadingFlags:
    sets: Annotated[
        list[str] | None,
        _option("FIELD=VALUE", "Override a field. VALUE is JSON, a list a,b,c, or text.", "--set"),
    ] = None
    cycle_time: Annotated[str | None, _option("TIME", "The takt: a number, or mm:ss.")] = None
    demand: Annotated[str | None, _option("N", "Pieces to make in the available time.")] = None
    available_time: Annotated[
        str | None, _option("TIME", "With --demand, in place of --cycle-time.")
    ] = None
    stations: Annotated[
        str | None, _option("N", "The most allowed. With no cycle time, the shortest is sought.")
    ] = None
    objective: Annotated[str | None, _option("A,B", "What to minimise, in order of priority.")] = (
        None
    )
    current: Annotated[
        str | None, _option("PLAN", "Today's plan of a line, to rebalance from.", "--from")
    ] = None
    absent: Annotated[str | None, _option("A,B", "Workers who are not there today.")] = None
    problem: Annotated[str | None, _option("KIND", "The problem, where the file does not say.")] = (
        None
    )
    column: Annotated[
        list[str] | None, _option("FIELD=HEADER", "Where a field is: a header or a column letter.")
    ] = None
    sheet: Annotated[
        list[str] | None, _option("[LIST=]NAME", "The sheet of the main table, or of a list.")
    ] = None
    ignore: Annotated[
        list[str] | None, _option("NAME", "A column, a sheet, a row or a range to leave out.")
    ] = None
    range: Annotated[
        list[str] | None, _option("[LIST=]A3:H13", "The cells of the main table, or of a list.")
    ] = None
    strict: Annotated[
        bool, Option("--strict", help="Refuse whatever is neither read nor ignored.")
    ] = False
    precedence: Annotated[str | None, _option("FILE", "A second file with a line's arcs.")] = None
    encoding: Annotated[
        str | None, _option("NAME", "The file's text encoding, if it is guessed wrongly.")
    ] = None

    def sources(self, *files: object) -> list[str]:
        """These files and any other that is read. None may be overwritten."""
        return [str(each) for each in (*files, self.precedence, self.current) if each is not None]

    def read(self, file: str, more: dict[str, Any] | None = None) -> "Instance":
        from linewright.api.reading import read_with

        return read_with(file, self.fields() | (more or {}), self.reader())

    def fields(self) -> dict[str, Any]:
        fields = assignments(self.sets, "--set")
        for name in SHORT_FOR_SET:
            if (text := getattr(self, name)) is not None:
                fields[name] = value_of(text)
        return fields

    def without(self, fields: Collection[str]) -> Self:
        """Without the flags that set these fields."""
        sets = [each for each in self.sets or [] if each.partition("=")[0].strip() not in fields]
        short: dict[str, Any] = {name: None for name in SHORT_FOR_SET if name in fields}
        return replace(self, sets=sets, **short)

    def reader(self) -> "Reader":
        from linewright.api.reading import Reader
        from linewright.tables.hints import Hints

        columns: dict[str, list[str]] = {}
        for field, header in pairs(self.column, "--column", "FIELD=HEADER"):
            columns.setdefault(field, []).append(header)
        hints = Hints.of(columns, self.sheet, self.ignore, self.precedence, self.range, self.strict)
        return Reader(self.problem, self.encoding, hints, self.current)


@dataclass(frozen=True)
class ReadingWithRules(ReadingFlags):
    rules: Annotated[
        str | None, _option("FILE.py", "Run this file, and give a line its RULES and OBJECTIVES.")
    ] = None

    def sources(self, *files: object) -> list[str]:
        return super().sources(*files, self.rules)

    def read(self, file: str, more: dict[str, Any] | None = None) -> "Instance":
        if self.rules is None:
            return super().read(file, more)
        from linewright.api.user_files import RulesFile, load_file

        if not (self.objective and hasattr(load_file(self.rules), "OBJECTIVES")):
            return RulesFile(self.rules).applied_to(super().read(file, more))
        ranking = tuple(name.strip() for name in self.objective.split(","))
        instance = replace(self, rules=None, objective=None).read(file, more)
        return RulesFile(self.rules, ranking).applied_to(instance)
