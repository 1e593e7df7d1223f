"""Data from a file, on its way to becoming a record, with the places that errors should name."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from linewright.core.errors import FieldPath, InputError, quote, spell

ModelT = TypeVar("ModelT", bound=BaseModel)


@dataclass
class Document:
    data: dict[str, Any]
    places: dict[FieldPath, str] = field(default_factory=dict)
    """Where fields stand in a file that is not JSON, such as `line 12`."""
    columns: dict[tuple[str | int, ...], str] = field(default_factory=dict)
    """In a table: the column of a list's field, by the two names."""
    cells: dict[FieldPath, str] = field(default_factory=dict)
    """The whole place of a value that stands apart from its record, such as an arc."""
    notes: list[str] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)
    """What was not read, and the guesses that decide the answer, for the line with the status."""

    def build(self, model: type[ModelT]) -> ModelT:
        try:
            return model.model_validate(self.data)
        except ValidationError as error:
            failure = self._first_failure(error)
        except InputError as error:
            failure = error
        failure.place = failure.place or self.place_of(failure.path)
        raise failure from None

    def place_of(self, path: FieldPath) -> str:
        """The place in the file if it is known, and the id of the entry if it has one."""
        return self.known_place(path) or self._spelt(path)

    def known_place(self, path: FieldPath) -> str:
        for length in range(len(path), 0, -1):
            if place := self.cells.get(path[:length]):
                return place
            if place := self.places.get(path[:length]):
                names = [step for step in path if isinstance(step, str)]
                innermost, outermost = (names[0], names[-1]), tuple(names[:2])
                if column := self.columns.get(innermost) or self.columns.get(outermost):
                    return f"{place}, {column}"
                return f"{place} ({names[-1]})"
        return ""

    def _spelt(self, path: FieldPath) -> str:
        entry = self.data.get(str(path[0])) if len(path) > 1 else None
        if isinstance(entry, list) and isinstance(path[1], int) and path[1] < len(entry):
            entry = entry[path[1]]
            if isinstance(entry, dict) and "id" in entry and path[-1] != "id":
                return f"{spell(path)} (id {quote(entry['id'])})"
        return spell(path)

    def _first_failure(self, error: ValidationError) -> InputError:
        """Of a union's branches, the one that got furthest has the message that helps."""
        failures = [(self._path(each), each) for each in error.errors(include_url=False)[:20]]
        first = failures[0][0]
        path, details = max(
            (failure for failure in failures if failure[0][: len(first)] == first),
            key=lambda failure: (len(failure[0]), not _is_wrong_type(failure[1])),
        )
        return InputError(_cause(details), path)

    def _path(self, details: ErrorDetails) -> FieldPath:
        """The error's location, less the names that pydantic adds for a union's branches."""
        path: list[str | int] = []
        node: Any = self.data
        for step in details["loc"]:
            in_list = isinstance(node, list | tuple) and isinstance(step, int) and step < len(node)
            if in_list or (isinstance(node, dict) and step in node):
                node = node[step]
                path.append(step)
        return (*path, details["loc"][-1]) if details["type"] == "missing" else tuple(path)


def _is_wrong_type(details: ErrorDetails) -> bool:
    return details["type"].endswith("_type") or "expected a number" in details["msg"]


def _cause(details: ErrorDetails) -> str:
    limits = details.get("ctx", {})
    match details["type"]:
        case "missing":
            return "this field is required"
        case "value_error":
            return str(limits["error"])
        case "too_long":
            return f"there are more entries than the limit of {limits['max_length']:,}"
        case "too_short":
            return f"at least {limits['min_length']} must be listed"
        case "greater_than_equal" if limits["ge"] == 0:
            return f"cannot be negative, but is {details['input']:g}"
        case "list_type":
            return f"expected a list in JSON's square brackets, not {quote(details['input'])}"
        case "model_type" | "dict_type":
            return f"expected an object with named fields, not {quote(details['input'])}"
    return f"{details['msg'].removeprefix('Input ')}, not {quote(details['input'])}"


@contextmanager
def naming(file: object) -> Iterator[None]:
    """Name the file in any input error that does not name one yet."""
    try:
        yield
    except InputError as error:
        error.file = error.file or str(file)
        raise
