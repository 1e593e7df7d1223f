"""What a pin forbids: to the user's own moves, and as a field of the line to the solver."""

from collections.abc import Iterator

from linewright.board.balance import Balance
from linewright.board.kinds.kind import Pin
from linewright.board.moving import Place, new_number, pushed, team
from linewright.board.stations import Row, station_of
from linewright.core.errors import InputError
from linewright.problems.lines.common.instance import LineTask
from linewright.problems.lines.common.rules.rule import named


def pin_against(balance: Balance, task: LineTask, place: Place) -> str | None:
    """Why the task may not be moved there, if a pin is in the way."""
    row, lanes = balance.row, team(balance.kind, balance.row, task, place)
    if task.id in balance.pins:
        own = () if place.is_new else row[place.station].lanes_of(task.id)
        if not own or (balance.kind.lane_field and {*own} != {*lanes}):
            return f"{named(task)} is pinned; unpin it to move it"
    has_pins = balance.pins or any(station.is_pinned for station in row)
    if place.is_new and has_pins and not balance.line.insert_stations:
        stations = [station.without(task.id) for station in row]
        later = stations[place.station :]
        for station in (
            later[at] for at in pushed(later, new_number(stations, place.station, task))
        ):
            if station.is_pinned or not balance.pins.isdisjoint(station.ids):
                cause = f"a new station here would renumber station {station.number}"
                return f"{cause}, which has a pin; unpin it, or tick “Insert stations”"
    return None


def pins_of(balance: Balance, row: Row) -> Iterator[Pin]:
    """`row` is the board's, in the numbers that the solver's line has."""
    kind, where = balance.kind, station_of(row)
    for at, task in enumerate(balance.line.tasks):
        if task.id in balance.pins:
            station, pinned = where[task.id], f"{named(task)} is pinned to"
            yield Pin(
                ("tasks", at, "allowed_stations"),
                [station.was],
                f"{pinned} station {station.number}",
            )
            lane, *more = station.lanes_of(task.id)
            if kind.lane_field and kind.lane_name(lane) and not more:
                path, value = ("tasks", at, kind.lane_field), kind.lane_value(lane)
                if value != getattr(task, kind.lane_field):
                    yield Pin(path, value, f"{pinned} {kind.lane_name(lane)}")
    for station in row:
        yield from kind.staff_pins(station) if station.is_pinned else ()


def require_no_rule_hidden(balance: Balance) -> None:
    """A pin takes the place of a field, so it must not be set where that field is broken."""
    staffed = {station.number for station in balance.row if station.is_pinned}
    for each in balance.kind.violations(balance.row):
        of_tasks = each.rule in ("allowed_stations", balance.kind.lane_field)
        of_staff = each.rule in ("worker_stations", "station_copies", "stations")
        if (of_tasks and balance.pins & {*each.tasks}) or (of_staff and each.station in staffed):
            raise InputError(f"{each}, so that cannot be pinned")
