"""What a column holds. The columns of a list follow from the fields of its records."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any, Literal

from pydantic import BaseModel

from linewright.tables.names import Names

Schema = dict[str, Any]
Kind = Literal[
    "id", "text", "word", "number", "time", "flag", "mixed", "ids", "groups", "numbers", "series",
    "ranges", "amounts", "pairs", "unit", "ratio",
]  # fmt: skip
"""`numbers` is one number or several, `series` always a list, and `mixed` a number or a word.
`ranges` are whole numbers as in `1, 3-5`, and `amounts` named ones as in `space: 4, power: 2`.
`pairs` are named ids, as in `1: Ann, 2: Bob`. A `unit` is one of time, and a `ratio` may be written
as `1/24`."""


@dataclass(frozen=True)
class Binding:
    """Says that a field binds the plan. A column of it is read or refused, never only noted."""

    meaning: str
    """Completes "it holds", as in "ratings, which change the times"."""
    applies: Callable[[list[Any]], bool] = bool
    """Whether the cells under its header change anything. A rating of 100% does not."""
    shows: Callable[[list[Any]], bool] = lambda cells: False
    """Whether the cells tell the field under any header."""


@dataclass(frozen=True)
class Column:
    field: str
    kind: Kind
    required: bool = False
    synonyms: Names | str = ""
    """Text lists further usual names."""
    words: tuple[str, ...] = ()
    """The values allowed, if they can be listed."""
    hint: str = ""
    binding: Binding | None = None
    plural: str = ""
    """The field that takes several such columns at once."""
    needs_flag: bool = False
    """Whether only `--column` finds it, and no header."""

    @cached_property
    def names(self) -> Names:
        given = Names(self.synonyms) if isinstance(self.synonyms, str) else self.synonyms
        return replace(given, usual=f"{self.field}, {given.usual}")

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "time", "ratio")


KINDS_BY_FIELD: dict[str, Kind] = {
    "allowed_stations": "ranges",
    "station_numbers": "ranges",
    "limits": "amounts",
    "max_tasks": "amounts",
    "machines": "amounts",
    "task_uses": "amounts",
    "station_copies": "amounts",
    "worker_stations": "amounts",
    "current_workers": "pairs",
    "frequency": "ratio",
    "breaks": "time",
    "deviation": "time",
    "mtbf": "time",
    "mttr": "time",
    "time_unit": "unit",
}
ID = Column("id", "id")
NUMBER = Column("value", "number", required=True)


def columns_of(
    model: type[BaseModel], synonyms: Mapping[str, Names | str] | None = None
) -> Iterator[Column]:
    """A column for each field that fits one cell."""
    for column in _plain_columns(model):
        yield replace(column, synonyms=(synonyms or {}).get(column.field, ""))


@cache
def _plain_columns(model: type[BaseModel]) -> list[Column]:
    schema, columns = model.model_json_schema(), []
    for field, entry in schema["properties"].items():
        options = _branches(entry)
        items = [item for each in options if "items" in each for item in _branches(each["items"])]
        words = [word for each in options + items for word in each.get("enum", [])]
        if kind := _kind(field, _types(options), _types(items), words):
            required = field in schema.get("required", ())
            columns.append(Column(field, kind, required, "", tuple(words), _hint(entry, words)))
    return columns


def _branches(entry: Schema) -> list[Schema]:
    return [each for each in entry.get("anyOf", [entry]) if each.get("type") != "null"]


def _types(branches: list[Schema]) -> set[Any]:
    return {each.get("type") for each in branches}


def _hint(entry: Schema, words: list[str]) -> str:
    default = f"Default: {entry['default']}" if entry.get("default") is not None else ""
    return ". ".join(filter(None, [entry.get("description"), ", ".join(words), default]))


def _kind(field: str, types: set[Any], items: set[Any], words: list[str]) -> Kind | None:
    numeric = bool(types & {"number", "integer"})
    if field in KINDS_BY_FIELD and (KINDS_BY_FIELD[field] != "amounts" or "object" in types):
        return KINDS_BY_FIELD[field]
    if "array" in types:
        if numeric:
            return "numbers"
        by_item: dict[str, Kind] = {"string": "ids", "array": "groups", "number": "series"}
        return next((kind for item, kind in by_item.items() if item in items), None)
    if "string" in types and words:
        return "mixed" if numeric else "word"
    if "string" in types:
        return "id" if numeric else "text"
    if numeric:
        return "time" if field.endswith("time") else "number"
    return "flag" if "boolean" in types else None
