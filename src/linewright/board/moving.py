"""A row with one task moved. No rule is judged here; precedence only sets the order."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from linewright.board.kinds.kind import Kind
from linewright.board.stations import Job, Row, Station
from linewright.core.errors import InputError
from linewright.core.fields import Count, Record
from linewright.problems.lines.common.instance import AssemblyLine, LineTask


class Place(Record):
    station: Count
    """An index into the row."""
    is_new: bool = False
    """Whether a new station opens before that one."""
    lane: str | None = None
    """By default, the first."""
    position: Count | None = None
    """Among the lane's other tasks. By default it is last, but before any follower."""
    held: str | None = None
    """Of a task that several operators share, the lane from which it was taken."""


def moved(kind: Kind[Any], row: Row, task: LineTask, place: Place) -> Row:
    """A station that is left empty closes, and its number stays free."""
    lanes = team(kind, row, task, place)
    stations = [station.without(task.id) for station in row]
    if place.is_new:
        stations = _with_new_station(kind.line, stations, place.station, task)
    target = _with_job(kind.line, stations[place.station], Job(task.id, lanes), place.position)
    if not place.is_new and _is_alike(target, row[place.station]):
        return row
    stations[place.station] = target.with_staff(kind.first_staff(target, task, stations))
    return tuple(station for station in stations if station.jobs)


def team(kind: Kind[Any], row: Row, task: LineTask, place: Place) -> tuple[str, ...]:
    """The lanes that the task gets. Beside the chosen one, it prefers those that it has there."""
    if place.station >= len(row) + place.is_new:
        raise InputError("there is no such station")
    station, size = None if place.is_new else row[place.station], kind.team_size(task)
    lanes = kind.lanes(station, size)
    if (chosen := place.lane or lanes[0]) not in lanes:
        raise InputError("there is no such lane")
    own = sorted(station.lanes_of(task.id) if station else (), key=lambda lane: lane == place.held)
    return tuple(dict.fromkeys([chosen, *own, *lanes[lanes.index(chosen) :], *lanes]))[:size]


def positions(line: AssemblyLine, station: Station, task: str, lane: str) -> tuple[int, int]:
    """Among a lane's tasks: just after all that the task waits for, and before all that wait."""
    before, after = _awaited(line, station, task), _waiting(line, station, task)
    ids = station.in_lane(lane)
    return sum(id_ in before for id_ in ids), sum(id_ not in after for id_ in ids)


def _with_job(line: AssemblyLine, station: Station, job: Job, position: int | None) -> Station:
    """The station's order is split in two, and all that must come later is in the second part."""
    ids = station.in_lane(job.lanes[0])
    last = positions(line, station, job.task, job.lanes[0])[1]
    position = last if position is None else position
    later = _waiting(line, station, job.task if position <= last else None, ids[position:])
    jobs = *station.only({*station.ids} - later).jobs, job, *station.only(later).jobs
    return replace(station, jobs=jobs)


def _waiting(
    line: AssemblyLine, station: Station, task: str | None, others: Iterable[str] = ()
) -> set[str]:
    """The `others`, the task's followers in the station, and all that waits for any of them."""
    found, lanes = set(others), set[str]()
    for id_, own in station.jobs:
        earlier = line.task_of[id_].predecessors
        if id_ in found or task in earlier or found.intersection(earlier) or lanes & {*own}:
            found.add(id_)
            lanes.update(own)
    return found


def _awaited(line: AssemblyLine, station: Station, task: str) -> set[str]:
    """The task's predecessors, and all in the station that they wait for."""
    found, lanes = set(line.task_of[task].predecessors), set[str]()
    for id_, own in reversed(station.jobs):
        if id_ in found or lanes & {*own}:
            found.update([id_], line.task_of[id_].predecessors)
            lanes.update(own)
    return found


def _is_alike(one: Station, other: Station) -> bool:
    return all(one.in_lane(lane) == other.in_lane(lane) for lane in one.lanes | other.lanes)


def _with_new_station(
    line: AssemblyLine, stations: list[Station], at: int, task: LineTask
) -> list[Station]:
    number = new_number(stations, at, task)
    was: int | None = number
    if line.insert_stations:
        known = [
            [each.was for each in part if each.jobs] for part in (stations[:at], stations[at:])
        ]
        was = _wish(
            task, max(filter(None, known[0]), default=0), next(filter(None, known[1]), None)
        )
    later = list(stations[at:])
    for index in pushed(later, number):
        number += 1
        own = later[index].was if line.insert_stations else number
        later[index] = replace(later[index], number=number, was=own)
    return [*stations[:at], Station(new_number(stations, at, task), was), *later]


def new_number(stations: Sequence[Station], at: int, task: LineTask) -> int:
    low = next((each.number for each in reversed(stations[:at]) if each.jobs), 0)
    high = next((each.number for each in stations[at:] if each.jobs), None)
    return _wish(task, low, high) or max(low + 1, (low + (high or 0)) // 2)


def _wish(task: LineTask, low: int, high: int | None) -> int | None:
    """A number between these that the task has today, or is allowed in."""
    wishes = filter(None, [task.current_station, *(task.allowed_stations or [])])
    return next((each for each in wishes if low < each < (high or each + 1)), None)


def pushed(later: Sequence[Station], number: int) -> Iterator[int]:
    """The indices of the stations after a new one that must take the next number."""
    for index, station in enumerate(later):
        if station.jobs:
            if station.number > number:
                return
            number += 1
            yield index
