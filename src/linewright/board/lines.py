"""A line with other values in some of its fields."""

from collections.abc import Collection, Iterator, Mapping
from copy import copy
from dataclasses import replace
from typing import Any

from linewright.board.kinds import kind_of
from linewright.board.stations import Row, places, station_of
from linewright.core.errors import FieldPath
from linewright.core.fields import Record
from linewright.core.scaling import rounded_up
from linewright.formats.document import Document
from linewright.problems.lines.common.instance import AssemblyLine


def edited(
    line: AssemblyLine, values: Mapping[FieldPath, Any] | None = None, /, **fields: Any
) -> AssemblyLine:
    """`values` go to their paths, and `fields` count as flags do. The result is validated."""
    data = {name: getattr(line, name) for name in line.model_fields_set}
    for (name, *path), value in (values or {}).items():
        data[str(name)] = _with(data.get(str(name), getattr(line, str(name))), path, value)
    twin = Document(line._overridden(data, fields)).build(type(line))
    twin._file, twin._place_of = line._file, line._place_of
    return twin


def _with(node: Any, path: list[Any], value: Any) -> Any:
    if not path:
        return value
    step, *rest = path
    if isinstance(node, Record):
        return node.model_copy(update={step: _with(getattr(node, step), rest, value)})
    node = copy(node)
    node[step] = _with(node[step], rest, value) if rest else value
    return node


def with_takt_of(line: AssemblyLine, row: Row) -> AssemblyLine:
    """With the shortest takt that these stations hold."""
    kind = kind_of(line)
    cycle = kind.shortest_cycle(kind.checker.view(line, kind.plan(row)))
    return edited(line, cycle_time=rounded_up(cycle) or 1)


def running_as(line: AssemblyLine, today: Row, **fields: Any) -> AssemblyLine:
    """The line whose current stations, sides and workers are those of this row."""
    kind, where, values = kind_of(line), station_of(today), dict[FieldPath, Any]()
    for at, task in enumerate(line.tasks):
        station = where.get(task.id)
        own: dict[str, Any] = {"current_station": station and station.number}
        if line.side_field:
            lanes = station.lanes_of(task.id) if station else ()
            own[line.side_field] = kind.lane_value(lanes[0]) if len(lanes) == 1 else None
        values |= {("tasks", at, name): v for name, v in own.items() if v != getattr(task, name)}
    if today and (known := {worker.id for worker in kind.workers}):
        staff = ((each.number, each.staff["worker"]) for each in today)
        values["current_workers",] = {number: id_ for number, id_ in staff if id_ in known}
    return edited(line, values, **fields)


def renumbered(
    line: AssemblyLine, row: Row, others: Collection[int] = ()
) -> tuple[AssemblyLine, Row, dict[int, int]]:
    """The line with fields that know each station of the row, inserted ones too, by its number.

    A number rises where a station that is not in the row needs room: one that a field names, or
    one of the `others`. Also returns the row so numbered, and the new number for each of today's.
    """
    fields = dict(_numbering_fields(line))
    wishes = {(number, 0): 0 for numbers in (others, *fields.values()) for number in numbers}
    wishes |= {place: each.number for place, each in zip(places(row), row, strict=True)}
    numbers, last = {}, 0
    for place in sorted(wishes):
        numbers[place] = last = max(last + 1, wishes[place]) if line.insert_stations else place[0]
    new = {was: number for (was, after), number in numbers.items() if not after}
    values: dict[FieldPath, Any] = {}
    for path, own in fields.items():
        moved = [new[number] for number in own]
        if isinstance(own, Mapping):
            values[path] = dict(zip(moved, own.values(), strict=True))
        else:
            values[path] = moved[0] if isinstance(own, tuple) else moved
    pairs = zip(row, map(numbers.__getitem__, places(row)), strict=True)
    return edited(line, values), tuple(replace(e, number=n, was=n) for e, n in pairs), new


def _numbering_fields(line: AssemblyLine) -> Iterator[tuple[FieldPath, Collection[int]]]:
    """The rules that name stations by today's numbers. A tuple stands for a single number."""
    for at, task in enumerate(line.tasks):
        if task.allowed_stations:
            yield ("tasks", at, "allowed_stations"), task.allowed_stations
    for worker, number in getattr(line, "worker_stations", {}).items():
        yield ("worker_stations", worker), (number,)
    if copies := getattr(line, "station_copies", None):
        yield ("station_copies",), copies
