"""The numbers for a row of stations that change the least: an alignment with today's row."""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from linewright.problems.lines.common.instance import CHANGE_COUNTS
from linewright.problems.lines.common.numbering import at_least
from linewright.problems.lines.common.today import Staffed, Today

EFFORT, MIN_WIDTH = 30_000, 16
"""The partial rows that are kept in all, and at least for each station. The best come first, so
up to about 170 stations none is dropped, and beyond that only those that are far behind."""
OUTWEIGHS = 2**40
"""The factor from each count to the next, in order of priority."""


class Choices(NamedTuple):
    """The numbers that a station may have."""

    allowed: Sequence[Sequence[int]]
    """Each is a rising list that must hold the number."""
    barred: Collection[int]
    familiar: Collection[int]
    """Where its tasks or its worker are today."""

    def first_from(self, number: int) -> int | None:
        while True:
            needed = [at_least(each, number) for each in self.allowed]
            if None in needed:
                return None
            if (least := max([number + (number in self.barred), *filter(None, needed)])) == number:
                return number
            number = least

    def changing_as_at(self, number: int) -> "Choices":
        """Those with which the station changes today's line just as it does with this number."""
        if number in self.familiar:
            return self._replace(allowed=[[number], *self.allowed])
        return self._replace(barred={*self.barred, *self.familiar})


class _Row(NamedTuple):
    """The numbers of the stations so far."""

    last: int
    saved: int
    """Against giving them all new numbers."""
    before: "_Row | None"

    def numbers(self) -> Iterator[int]:
        row = self
        while row.before:
            yield row.last
            row = row.before


def aligned(today: Today, stations: Sequence[Staffed], choices: Sequence[Choices]) -> list[int]:
    """Of equal rows, that with more of today's numbers wins, and then that with the lower ones.

    The stations keep their own numbers if those are better in any count that matters.
    """
    own = [station.number for station in stations]
    numbers = _best_row(today, stations, choices)
    if all(own) and numbers and numbers != own:
        new, old = today.totals(stations, numbers), today.totals(stations)
        if any(new[name] > old[name] for name in today.counted):
            kept = list(map(Choices.changing_as_at, choices, own))
            numbers = _best_row(today, stations, kept) or numbers
    return numbers or list(range(1, len(own) + 1))


def _best_row(today: Today, stations: Sequence[Staffed], choices: Sequence[Choices]) -> list[int]:
    """By dynamic programming over the stations. It is empty if the choices leave no rising row.

    The partial rows are in the order of their last numbers. One that ends later leaves less room
    for the stations to come, so it is kept only if it has saved more.
    """
    ranking, staffed = [*dict.fromkeys([*today.counted, *CHANGE_COUNTS])], set(today.staffed)
    weights = {name: OUTWEIGHS ** (len(ranking) - at) for at, name in enumerate(ranking)}
    rows, width = [_Row(0, 0, None)], max(MIN_WIDTH, EFFORT // len(stations))
    for station, own in zip(stations, choices, strict=True):
        savings = _savings(today, weights, station, own.familiar)
        numbers = _worth_trying(rows, own, today.staffed)
        if not numbers:
            return []
        # Taking one of today's numbers saves 1, which is less than any count weighs.
        earliest, *later = _extended(rows, {n: savings.get(n, 0) + (n in staffed) for n in numbers})
        rows = [earliest, *later[-width:]]
    return list(rows[-1].numbers())[::-1]


def _savings(
    today: Today, weights: Mapping[str, int], station: Staffed, numbers: Collection[int]
) -> dict[int, int]:
    """The weighted changes that each of these numbers spares the station, against a new one."""

    def cost(number: int) -> int:
        return sum(weights[name] * n for name, n in today.changes(station, number).items())

    if_new = cost(0) if numbers else 0
    return {number: if_new - cost(number) for number in numbers}


def _worth_trying(rows: Sequence[_Row], own: Choices, staffed: Sequence[int]) -> list[int]:
    """In rising order: the familiar numbers, and after each row the next, and the next in use."""
    numbers = {*own.familiar, *(row.last + 1 for row in rows)}
    numbers |= {at_least(staffed, row.last + 1) or 1 for row in rows}
    if own.allowed or own.barred:
        numbers = set(filter(None, map(own.first_from, numbers)))
    return sorted(each for each in numbers if each > rows[0].last)


def _extended(rows: Sequence[_Row], savings: Mapping[int, int]) -> list[_Row]:
    """Each of the rising numbers follows the best row that ends before it."""
    longer = list[_Row]()
    for number, saving in savings.items():
        before = rows[bisect_left(rows, number, key=attrgetter("last")) - 1]
        if not longer or before.saved + saving > longer[-1].saved:
            longer.append(_Row(number, before.saved + saving, before))
    return longer
