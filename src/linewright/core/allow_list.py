"""The fields that a hand-written search may be given.

The checker catches a bad plan, but it cannot catch a false proof. So a search names what it
handles, and an instance that uses anything else never reaches it as it is.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar, cast, get_args, get_origin

from linewright.core.errors import FieldPath
from linewright.core.fields import Instance, Record

T = TypeVar("T")
RecordT = TypeVar("RecordT", bound=Record)


@dataclass(frozen=True)
class AllowList:
    """Each is a list of names, with spaces between them. A task's time is `tasks.time`."""

    handled: str
    routed: str = ""
    """Rules that are left to CP-SAT. Without them, the instance must be a relaxation."""

    def others(self, instance: Instance) -> list[str]:
        """The fields that the instance uses, and that the search does not handle."""
        handled = set(self.handled.split())
        unhandled = (each for each in all_fields(type(instance)) if each not in handled)
        return [name for name in unhandled if _uses([instance], name)]

    def relaxation(self, instance: RecordT) -> RecordT | None:
        """The instance without the routed rules, if the search handles all that is left."""
        assert isinstance(instance, Instance)
        others = self.others(instance)
        if not set(others) <= set(self.routed.split()):
            return None
        for name in others:
            instance = _without_field(instance, name)
        return instance


@cache
def all_fields(kind: type[Record]) -> list[str]:
    """For a list of records, the fields of its records. Names and notes are left out."""
    names = []
    for name, field in kind.model_fields.items():
        if name == "name" or (issubclass(kind, Instance) and name in Instance.model_fields):
            continue
        inner = [
            f"{name}.{each}" for of in record_types(field.annotation) for each in all_fields(of)
        ]
        names += inner if inner and _is_list(field.annotation) else [name]
    return names


def record_types(annotation: object) -> Iterator[type[Record]]:
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, Record):
        yield annotation
    for each in get_args(annotation):
        yield from record_types(each)


def _is_list(annotation: object) -> bool:
    return get_origin(annotation) is list or any(map(_is_list, get_args(annotation)))


def _default(record: Record, name: str) -> object:
    return copy(_shared_default(type(record), name))


@cache
def _shared_default(kind: type[Record], name: str) -> object:
    """Pydantic inspects a default's factory on every call, which is slow."""
    return kind.model_fields[name].get_default(call_default_factory=True)


def _uses(records: Sequence[Record], path: str) -> bool:
    """Whether any of these records, which are of one kind, gives the field a value."""
    name, _, inner = path.partition(".")
    values = list(map(attrgetter(name), records))
    if inner:
        return any(_uses(each, inner) for each in values if each)
    return values.count(_shared_default(type(records[0]), name)) < len(values)


def _without_field(record: RecordT, path: str) -> RecordT:
    """A list of records is emptied once a field goes that each of them must have."""
    name, _, inner = path.partition(".")
    entries = getattr(record, name)
    if (
        inner
        and entries
        and not type(entries[0]).model_fields[inner.partition(".")[0]].is_required()
    ):
        return changed(record, **{name: [_without_field(each, inner) for each in entries]})
    return changed(record, **{name: _default(record, name)})


def without(value: T, paths: Iterable[FieldPath]) -> T:
    """A copy in which the entries at these paths are gone, and the fields have their defaults."""
    inner: dict[Any, list[FieldPath]] = defaultdict(list)
    for first, *rest in paths:
        inner[first].append(tuple(rest))
    gone = {key for key, own in inner.items() if () in own}

    def kept(key: Any, entry: Any) -> Any:
        return without(entry, inner[key]) if key in inner else entry

    if isinstance(value, list):
        return cast(T, [kept(at, each) for at, each in enumerate(value) if at not in gone])
    if isinstance(value, dict):
        return cast(T, {key: kept(key, each) for key, each in value.items() if key not in gone})
    assert isinstance(value, Record)
    fields = {name: kept(name, getattr(value, name)) for name in inner.keys() - gone}
    return cast(T, changed(value, **fields, **{name: _default(value, name) for name in gone}))


def changed(record: RecordT, **fields: Any) -> RecordT:
    """A copy that is not validated again, and has none of the original's cached figures."""
    twin = type(record).model_construct(**own_fields(record) | fields)
    if private := record.__pydantic_private__:
        twin.__pydantic_private__ = dict(private)
    return twin


def own_fields(record: Record) -> dict[str, Any]:
    return {name: getattr(record, name) for name in type(record).model_fields}
