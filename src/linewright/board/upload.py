"""A file on its way to the board, and what the user says about how to read it."""

import secrets
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

from linewright.api.reading import Reader, build, load
from linewright.board.balance import Balance
from linewright.board.board_file import is_board, read_board
from linewright.board.flags import Flag, command_for, flags_of, reading_of
from linewright.board.history import Board
from linewright.board.kinds import as_line, require_kind
from linewright.core.errors import InputError, quote
from linewright.formats.content import DELIMITED, WORKBOOKS
from linewright.formats.document import Document, naming
from linewright.formats.text import write_whole
from linewright.problems.lines.common.instance import AssemblyLine
from linewright.tables.reading import Reading
from linewright.tables.table import Table

Role = Literal["line", "current", "precedence"]

UNUSED = ""
SEVERAL = ("predecessors", "followers", "together", "apart", "models", "workers", "observations")
"""The fields that more than one column may hold."""


class File(NamedTuple):
    path: str
    name: str
    """On the user's own machine."""

    @classmethod
    def stored(cls, folder: Path, name: str, content: bytes) -> "File":
        """Under a random name, so that one from the browser never becomes a path."""
        suffixes = (e for e in (*WORKBOOKS, *DELIMITED, ".json") if name.lower().endswith(e))
        write_whole(path := folder / f"{secrets.token_hex(8)}{next(suffixes, '')}", content)
        return cls(str(path), name)


class IsAPlan(InputError):
    def __init__(self, remedy: str = "") -> None:
        cause = "this is a plan, which has stations but not the tasks' precedence"
        super().__init__(f"{cause}. It can be put on the board while its line is open{remedy}")


class Upload:
    def __init__(self, fields: dict[str, Any], reader: Reader):
        """With the command's flags. It is read once it has a file."""
        self.flags: Sequence[Flag] = flags_of(fields, reader)
        given = {"precedence": reader.hints.precedence, "current": reader.current}
        self.files = {role: File(str(path), str(path)) for role, path in given.items() if path}
        self.reading: Reading | None = None
        self.time_unit: str | None = None
        self.found: AssemblyLine | Board | InputError = InputError("no file has been dropped")

    def add(self, role: Role, file: File) -> None:
        self.files = self.files | {role: file}
        self._read()

    def remove(self, role: Literal["current", "precedence"]) -> None:
        self.files = {name: file for name, file in self.files.items() if name != role}
        self._read()

    def choose(self, flags: list[Flag]) -> None:
        """A flag with no value only takes back the one about the same subject."""
        subjects = {each.subject for each in flags}
        kept = (each for each in self.flags if each.subject not in subjects)
        self.flags = [*kept, *(each for each in flags if each.value.rpartition("=")[2].strip())]
        self._read()

    def take_back(self, flag: Flag) -> None:
        self.flags = [each for each in self.flags if each != flag]
        self._read()

    def choose_sheet(self, sheet: str) -> None:
        self.flags = [each for each in self.flags if each.name not in ("column", "range")]
        self.choose([Flag("sheet", sheet)])

    def choose_column(self, column: int, field: str) -> None:
        table = self.table
        if not (table and 0 <= column < len(table.header) and field in (UNUSED, *table.columns)):
            raise InputError(f"there is no such column, or no field {quote(field)}")

        def is_outdated(flag: Flag) -> bool:
            key, _, name = (
                flag.value.partition("=") if flag.name == "column" else ("", "", flag.value)
            )
            is_about = flag.name in ("column", "ignore") and table.find(name) == [column]
            return is_about or (flag.name == "column" and key == field and field not in SEVERAL)

        self.flags = [each for each in self.flags if not is_outdated(each)]
        # A flag replaces all the columns that were guessed for its field.
        columns = dict.fromkeys([*(table.all_at(field) if field in SEVERAL else ()), column])
        chosen = [Flag("column", f"{field}={table.handle(at)}") for at in columns]
        self.choose(chosen if field else [Flag("ignore", table.handle(column))])

    def board(self) -> Board:
        if isinstance(self.found, InputError):
            raise self.found
        if isinstance(self.found, Board):
            return self.found
        advice, current = list(self.found._advice()), self.files.get("current")
        notes = [self.named(note) for note in self.found._notes if note not in advice]
        return Board(Balance.of(self.found, current and current.path), notes)

    @property
    def table(self) -> Table | None:
        main = self.reading and self.reading.main
        return main if main and main.name == "tasks" else None

    @property
    def command(self) -> str:
        return command_for(self.flags, {role: file.name for role, file in self.files.items()})

    def named(self, text: str) -> str:
        for path, name in self.files.values():
            text = text.replace(path, name)
        return text

    def _read(self) -> None:
        readings: list[Reading] = []
        self.time_unit = None
        try:
            self.found = self._found(readings)
        except InputError as error:
            error.file, error.cause = self.named(error.file), self.named(error.cause)
            self.found = error
        self.reading = next((each for each in reversed(readings) if not each.file), None)
        if not any(each.name == "problem" for each in self.flags):
            if self.table and _is_a_plan(self.table):
                self.found = IsAPlan(". If it is a line, give --problem line")
                self.found.file = self.files["line"].name
            elif isinstance(self.found, InputError) and "say which it is" in self.found.cause:
                self.choose([Flag("problem", "line")])

    def _found(self, readings: list[Reading]) -> AssemblyLine | Board:
        path, name = self.files["line"]
        fields, reader = reading_of(self.flags, {role: f.path for role, f in self.files.items()})
        document = load(path, fields, reader := replace(reader, watch=readings.append))
        with naming(name):
            if is_board(document.data):
                if self.flags or len(self.files) > 1:
                    raise InputError("a saved board opens as it was, so it takes no other choices")
                return read_board(document.data)
            _require_a_line(document, reader.problem)
        self.time_unit = str(fields.get("time_unit") or document.data.get("time_unit") or "")
        return as_line(build(document, name, reader, fields))


def _require_a_line(document: Document, problem: str | None) -> None:
    data = document.data
    if kind := data.get("problem", problem):
        require_kind(kind, "")
    stations = data.get("stations", data.get("mated_stations"))
    if "tasks" not in data and isinstance(data.get("plan", stations), dict | list):
        raise IsAPlan


def _is_a_plan(table: Table) -> bool:
    """As Linewright writes one."""
    is_linked = table.has("predecessors") or table.has("followers")
    is_headed = table.header[0] in ("station", "mated_station") and "task" in table.header
    return is_headed and not is_linked and table.grid.sheet in (None, "plan")
