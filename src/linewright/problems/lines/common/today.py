"""Today's line in integers, and the changes that a station makes to it."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import Protocol

from linewright.core.scaling import exact, exact_unit, units
from linewright.cp_models.slots import CHANGES, NO_SIDE
from linewright.problems.lines.common.instance import CHANGE_COUNTS, AssemblyLine
from linewright.problems.lines.common.numbering import Numbering

CODES = dict(zip(CHANGE_COUNTS, CHANGES, strict=True))


class Staffed(Protocol):
    """A station of any kind of line."""

    @property
    def tasks(self) -> Sequence[int]: ...
    @property
    def sides(self) -> Sequence[int]: ...
    @property
    def worker(self) -> int: ...
    @property
    def number(self) -> int: ...


class Today:
    def __init__(
        self, line: AssemblyLine, numbering: Numbering, sides: Sequence[str], workers: Sequence[str]
    ):
        """`sides` and `workers` are the names that the encoding numbers."""
        self._current, self._has_workers = numbering.current, bool(line.workers_today)
        is_priced = line.counts("move_cost")
        costs = [task.move_cost if is_priced else 1 for task in line.tasks]
        places = {cost: ("tasks", at, "move_cost") for at, cost in enumerate(costs)}
        unit = exact_unit(list(places.items()), len(costs) * exact(max(places)))
        self.unit = dict.fromkeys(CHANGE_COUNTS, Fraction(1)) | {"move_cost": unit}
        """By the name of a count: what one of its steps is worth."""
        scaled = {cost: units(exact(cost), unit) for cost in places}
        self.cost = [scaled[cost] for cost in costs]
        self.side = [sides.index(t.side_today) if t.side_today else NO_SIDE for t in line.tasks]
        self.worker_at = {
            number * line.stride: workers.index(id_)
            for number, id_ in line.workers_today.items()
            if id_ in workers
        }
        self.staffed = sorted(number * line.stride for number in line.staffed_today)
        given = {} if line.max_moves is None else {"moves": line.max_moves}
        self.limits = {
            name: units(most, self.unit[name])
            for name, most in (given | dict(line.stage.caps)).items()
            if name in CHANGE_COUNTS
        }
        """By the name of a count."""
        self.counted = [*self.limits, *filter(CODES.__contains__, line.objective_names)]
        """In order of priority."""

    def totals(self, stations: Sequence[Staffed], numbers: Sequence[int] = ()) -> Counter[str]:
        totals = Counter[str]()
        for station, number in zip_longest(stations, numbers):
            totals.update(self.changes(station, number))
        return totals

    def changes(self, station: Staffed, number: int | None = None) -> dict[str, int]:
        """By the name of a count, if the station has this number, or else its own."""
        number = station.number if number is None else number
        moved = [task for task in station.tasks if self._current[task] not in (0, number)]
        placed = zip(station.tasks, station.sides, strict=True)
        return {
            "moves": len(moved),
            "move_cost": sum(self.cost[task] for task in moved),
            "worker_moves": self._has_workers and self.worker_at.get(number) != station.worker,
            "side_moves": sum(
                self._current[task] == number > 0 and self.side[task] not in (NO_SIDE, side)
                for task, side in placed
            ),
        }
