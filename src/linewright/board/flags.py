"""How a file is to be read, as the flags of the command line. The page has a control for each."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from linewright.api.reading import Reader
from linewright.core.numerals import label
from linewright.formats.json_text import value_of
from linewright.tables.hints import Hints, flag, shell_word

OWN_FLAGS = ("cycle_time", "demand", "available_time", "stations", "absent")
"""Fields that need no `--set`."""
LABELS = {
    "cycle_time": "takt",
    "stations": "most stations",
    "mated_stations": "most mated stations",
    "operators": "most operators",
    "max_operators": "most operators at a station",
    "max_parallel": "most copies",
}
"""Of fields, where their names would not do."""
PHRASES = {
    "insert_stations=true": "Insert stations",
    "keep_order=true": "Keep the order",
    "both=either": "Read “both” as either side",
    "shape=u": "Make it a U",
}


class Flag(NamedTuple):
    """None of these names a path."""

    name: Literal["set", "column", "sheet", "range", "ignore", "problem", "encoding", "strict"]
    value: str = ""

    @property
    def subject(self) -> tuple[str, str]:
        """A later flag with the same one replaces it."""
        if self.name in ("column", "ignore"):
            return self.name, self.value
        key, equals, _ = self.value.partition("=")
        return self.name, key if equals and key.isidentifier() else ""

    @property
    def words(self) -> str:
        """For a button."""
        key, _, rest = self.value.partition("=")
        which = f"{rest} as {label(key)}" if self.subject[1] else self.value
        return {
            "set": PHRASES.get(self.value, f"Set {field_label(key)} to {rest}"),
            "column": f"Read {which}",
            "sheet": f"Read the sheet {which}",
            "range": f"Read the cells {which}",
            "ignore": f"Leave out {self.value}",
            "problem": f"Read it as a {self.value.removesuffix('line') or 'one-sided'} line",
            "encoding": f"Read it as {self.value}",
            "strict": "Refuse what is not read",
        }[self.name]

    def __str__(self) -> str:
        key, _, rest = self.value.partition("=")
        if self.name == "set" and key in OWN_FLAGS:
            return flag(key.replace("_", "-"), rest)
        return flag(self.name, self.value) if self.value else f"--{self.name}"


def field_label(field: str) -> str:
    return LABELS.get(field, label(field))


def flags_of(fields: Mapping[str, Any], reader: Reader) -> list[Flag]:
    def text(value: Any) -> str:
        return value if isinstance(value, str) and value_of(value) == value else json.dumps(value)

    hints = reader.hints
    flags = [Flag("set", f"{name}={text(value)}") for name, value in fields.items()]
    flags += [Flag("sheet", f"{of}={e}" if of else e) for of, e in hints.sheets.items()]
    flags += [Flag("column", f"{of}={e}") for of, names in hints.columns.items() for e in names]
    flags += [Flag("range", f"{of}={e}" if of else str(e)) for of, e in hints.ranges.items()]
    flags += [Flag("ignore", name) for name in hints.ignore]
    others = Flag("problem", reader.problem or ""), Flag("encoding", reader.encoding or "")
    return [*flags, *(each for each in others if each.value), *[Flag("strict")] * hints.strict]


def reading_of(flags: Sequence[Flag], paths: Mapping[str, str]) -> tuple[dict[str, Any], Reader]:
    """`paths` has any file with the precedence or with today's plan."""

    def values(name: str) -> list[str]:
        return [each.value for each in flags if each.name == name]

    fields = {key: value_of(text) for key, _, text in (e.partition("=") for e in values("set"))}
    columns: dict[str, list[str]] = {}
    for field, _, header in (each.partition("=") for each in values("column")):
        columns.setdefault(field, []).append(header)
    parts = values("sheet"), values("ignore"), paths.get("precedence"), values("range")
    hints = Hints.of(columns, *parts, bool(values("strict")))
    problem, encoding = (next(iter(values(name)), None) for name in ("problem", "encoding"))
    return fields, Reader(problem, encoding, hints, paths.get("current"))


def command_for(flags: Iterable[Flag], names: Mapping[str, str]) -> str:
    """`names` has each file's name on the user's own machine."""
    file, roles = names["line"], {"precedence": "precedence", "current": "from"}
    files = (flag(name, names[role]) for role, name in roles.items() if role in names)
    path = shell_word(f"./{file}" if file.startswith("-") else file)
    return " ".join(["linewright board", path, *map(str, flags), *files])
