"""Files and dictionaries to instances."""

import gc
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Protocol, overload

from linewright import problems
from linewright.api.examples import find_example
from linewright.api.plans import PlanSource
from linewright.api.running import add_current_stations
from linewright.core.allow_list import record_types
from linewright.core.errors import InputError, quote
from linewright.core.fields import Instance
from linewright.core.time_units import TIME_SETTINGS
from linewright.formats.content import Content
from linewright.formats.document import Document, naming
from linewright.formats.frames import Frames, is_frame, records_of
from linewright.formats.json_text import parse_json
from linewright.problems.problem import MayBeATable
from linewright.tables.hints import Hints

if TYPE_CHECKING:
    from linewright.problems.lines.crewed.instance import TwoSided
    from linewright.problems.lines.crewed.multi_manned.instance import MultiManned
    from linewright.problems.lines.one_sided.instance import Line
    from linewright.tables.reading import Reading


class Frame(Protocol):
    """A pandas frame."""

    @property
    def iloc(self) -> Any: ...


Source = str | os.PathLike[str] | Mapping[str, Any] | Instance | Frame

EXAMPLE_PREFIX = "example:"


@overload
def read(source: Source, /, *, problem: Literal["line"], **options: Any) -> "Line": ...
@overload
def read(source: Source, /, *, problem: Literal["two-sided"], **options: Any) -> "TwoSided": ...
@overload
def read(
    source: Source, /, *, problem: Literal["multi-manned"], **options: Any
) -> "MultiManned": ...
@overload
def read(source: Source, /, *, problem: str | None = None, **options: Any) -> Instance: ...
def read(
    source: Source,
    /,
    *,
    problem: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    sheets: str | Mapping[str, str] | None = None,
    ignore: str | Iterable[str] = (),
    precedence: str | os.PathLike[str] | None = None,
    range: str | Mapping[str, str] | None = None,
    strict: bool = False,
    current: PlanSource | None = None,
    **fields: Any,
) -> Instance:
    """Read and validate an instance.

    `source` is a path, `"example:NAME"`, a dictionary in the JSON form, or an instance. A pandas
    frame, or a mapping of sheet names to frames, is read as a spreadsheet is. `fields` override
    its top-level fields. Raises `InputError` for anything wrong with it.

    For a spreadsheet, `columns` gives the header or the letter of a field, `sheets` the main
    table's sheet or that of each list, and `ignore` the headers and sheets to leave out.
    `precedence` is a second file with a line's arcs, and `range` the cells of the main table, such
    as `"A3:H13"`. With `strict`, whatever is neither read nor ignored is an error. `current` is
    today's plan of a line that is to be rebalanced, in any form that `check` takes.
    """
    hints = Hints.of(columns, sheets, ignore, precedence, range, strict)
    return read_with(source, fields, Reader(problem, encoding, hints, current))


@dataclass(frozen=True)
class Reader:
    """What the user says about a file, apart from its fields."""

    problem: str | None = None
    encoding: str | None = None
    hints: Hints = field(default_factory=Hints)
    current: PlanSource | None = None
    watch: "Callable[[Reading], object]" = lambda reading: None
    """Is shown what was understood of a spreadsheet, even if the file is then refused."""


def read_with(source: Source, fields: dict[str, Any], reader: Reader | None = None) -> Instance:
    reader = reader or Reader()
    if isinstance(source, Instance):
        is_changed = fields or reader.hints.precedence or reader.current is not None
        if not is_changed and reader.problem in (None, source.problem):
            return source
        document = Document(source.to_dict())
        document.caveats += source._caveats
        return build(document, source._file, reader, fields)
    if frames := Frames.of(source):
        from linewright.api.spreadsheets import read_instance_tables

        document = read_instance_tables(frames, reader.problem, fields, reader.hints, reader.watch)
        return build(document, "", reader, fields)
    if isinstance(source, Mapping):
        return build(Document(dict(source)), "", reader, fields)
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"expected a path, a dictionary, a frame or an instance, not {quote(source)}"
        )
    file = os.fspath(source)
    with collector_paused():
        return build(load(file, fields, reader), file, reader, fields)


def load(file: str, fields: dict[str, Any], reader: Reader) -> Document:
    """A file's data, before it is validated."""
    with naming(file), collector_paused():
        return _load(Content(locate(file), reader.encoding), reader, fields)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Reading makes many small objects and no garbage. Looking for some would double its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def locate(file: str) -> Path:
    if file.startswith(EXAMPLE_PREFIX) and not Path(file).exists():
        return find_example(file.removeprefix(EXAMPLE_PREFIX))
    return Path(file)


def _load(content: Content, reader: Reader, fields: dict[str, Any]) -> Document:
    if content.is_json:
        return Document(parse_json(content.text), notes=content.notes)
    kinds = sorted(problems.KINDS, key=lambda each: each != reader.problem)
    hints = reader.hints
    for name in [] if content.is_table or hints.columns or hints.ranges else kinds:
        for text_format in problems.find(name).text_formats:
            if text_format.recognises(content.text):
                try:
                    document = text_format.parse(content.text)
                except InputError as error:
                    if isinstance(error, MayBeATable) and hints.precedence:
                        break
                    if _may_be_meant(name, reader, fields) or content.text.lstrip()[0] == "<":
                        raise
                else:
                    document.data["problem"] = name
                    return document
    from linewright.api.spreadsheets import read_instance_tables

    return read_instance_tables(content, reader.problem, fields, hints, reader.watch)


def _may_be_meant(kind: str, reader: Reader, fields: dict[str, Any]) -> bool:
    """A table with no header can start like a benchmark file of another problem."""
    known = problems.find(kind).instance.model_fields
    return reader.problem in (None, kind) and fields.keys() <= known.keys()


def build(document: Document, file: str, reader: Reader, fields: dict[str, Any]) -> Instance:
    kind = reader.problem
    with naming(file):
        named = document.data.get("problem", kind)
        if named is None and "board" in document.data:
            raise InputError("this is a saved board; open it with `linewright board`")
        if named is None:
            kinds = ", ".join(problems.KINDS)
            cause = f"say which problem this is, here or with --problem: {kinds}"
            raise InputError(cause, ("problem",))
        if kind not in (None, named):
            raise InputError(f"this is a {quote(named)} instance, not {quote(kind)}", ("problem",))
        model: type[Instance] = (problem := problems.find(named)).instance
        fields = {name: fields[name] for name in fields if name not in problem.reading_options}
        if fields or any(isinstance(document.data.get(name), str) for name in TIME_SETTINGS):
            from linewright.tables.settings import typed_overrides

            fields = typed_overrides(model, fields, document)
        document.data = model._overridden(document.data | {"problem": named}, fields)
        document.data |= {
            name: _records_in(each, model, name)
            for name, each in document.data.items()
            if is_frame(each)
        }
        document.places = {
            path: place for path, place in document.places.items() if path[0] not in fields
        }
        if reader.hints.precedence is not None:
            from linewright.api.spreadsheets import add_precedence

            add_precedence(document, named, reader.hints, reader.watch)
        if reader.current is not None:
            add_current_stations(document, named, reader.current)
        instance = document.build(model)
    instance._file = file
    if document.places:
        instance._place_of = Document(
            {}, document.places, document.columns, document.cells
        ).known_place
    instance._notes = [*document.notes, *instance._advice()]
    instance._caveats = document.caveats
    return instance


def _records_in(frame: Frame, model: type[Instance], name: str) -> list[dict[str, Any]]:
    """A frame in place of a list of records. A cell may hold `a, b` for a list, as in a sheet."""
    from linewright.tables.settings import as_typed

    field, records = model.model_fields.get(name), records_of(frame)
    kind: Any = next(record_types(field.annotation), None) if field else None
    return [as_typed(kind, each) for each in records] if kind else records
