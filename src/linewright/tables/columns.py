"""What a column holds, and how its header is recognised."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import BaseModel

Schema = dict[str, Any]
Kind = Literal["id", "text", "word", "number", "time", "flag", "ids", "numbers", "mixed"]

_BRACKETS = re.compile(r"[(\[{].*?[)\]}]")
_UNIT = re.compile(r" (?:in )?(s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|tmu|m2?)$")


@dataclass(frozen=True)
class Column:
    field: str
    kind: Kind
    required: bool = False
    synonyms: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    """The values allowed, if they can be listed."""
    hint: str = ""

    @property
    def names(self) -> tuple[str, ...]:
        return simplified(self.field), *self.synonyms


def simplified(header: object) -> str:
    """Without case, punctuation, brackets or a unit."""
    text = _BRACKETS.sub(" ", unicodedata.normalize("NFKC", str(header)[:200]).casefold())
    return _UNIT.sub("", " ".join(re.findall(r"[^\W_]+|#", text)))


def time_unit(header: object) -> Literal["s", "min", "other"]:
    words = set(re.findall(r"[^\W_]+", str(header).casefold()))
    if words & {"min", "mins", "minute", "minutes"} and not words & {"s", "ss", "sec"}:
        return "min"
    if words & {"hr", "hrs", "hours", "tmu"} or ("h" in words and "ss" not in words):
        return "other"
    return "s"


def columns_of(
    model: type[BaseModel], synonyms: Mapping[str, str] | None = None
) -> Iterator[Column]:
    """A column for each field that fits one cell. `synonyms` are separated by commas."""
    schema = model.model_json_schema()
    for field, entry in schema["properties"].items():
        options = _branches(entry)
        items = [item for each in options if "items" in each for item in _branches(each["items"])]
        words = [word for each in options + items for word in each.get("enum", [])]
        if kind := _kind(field, _types(options), _types(items), words):
            required = field in schema.get("required", ())
            others = filter(None, (synonyms or {}).get(field, "").split(", "))
            yield Column(field, kind, required, tuple(others), tuple(words), _hint(entry, words))


def _branches(entry: Schema) -> list[Schema]:
    return [each for each in entry.get("anyOf", [entry]) if each.get("type") != "null"]


def _types(branches: list[Schema]) -> set[Any]:
    return {each.get("type") for each in branches}


def _hint(entry: Schema, words: list[str]) -> str:
    default = f"Default: {entry['default']}" if entry.get("default") is not None else ""
    return ". ".join(filter(None, [entry.get("description"), ", ".join(words), default]))


def _kind(field: str, types: set[Any], items: set[Any], words: list[str]) -> Kind | None:
    numeric = bool(types & {"number", "integer"})
    if "array" in types:
        return "numbers" if numeric else "ids" if "string" in items else None
    if "string" in types and words:
        return "mixed" if numeric else "word"
    if "string" in types:
        return "id" if numeric else "text"
    if numeric:
        return "time" if field.endswith("time") else "number"
    return "flag" if "boolean" in types else None
