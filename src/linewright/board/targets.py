"""Where a task may go: the checker's verdict on each place, before the task is dropped.

Checking the whole line for each place would take too long. So a place is first tried on an excerpt,
with only its station and the tasks that rules tie to the moving one.
"""

from collections.abc import Iterator
from typing import Any

from linewright.board.balance import Balance
from linewright.board.moving import Place, moved, positions
from linewright.board.pins import pin_against
from linewright.board.stations import Row
from linewright.problems.lines.common.check import broken
from linewright.problems.lines.common.instance import LineTask
from linewright.problems.lines.common.rules.rule import Violation

WHOLE_CHECKS = 3000
"""Over the number of tasks: the nearest places that also get the check of the whole line."""


def targets(balance: Balance, task: LineTask, held: str | None = None) -> list[dict[str, Any]]:
    """Each place, with the positions that precedence leaves there, and what it would break."""
    excerpt, whole = _Excerpt(balance, task), _Whole(balance, task)
    home = next((at for at, each in enumerate(balance.row) if task.id in each.ids), 0)
    faults = {
        place: pin_against(balance, task, place) or excerpt.fault(place)
        for place in _places(balance, held)
    }
    free = [place for place, fault in faults.items() if fault is None]
    free.sort(key=lambda place: abs(place.station - home))
    faults |= {e: whole.fault(e) for e in free[: WHOLE_CHECKS // len(balance.line.tasks)]}
    return [_entry(balance, task, place) | {"fault": fault} for place, fault in faults.items()]


def fault_at(balance: Balance, task: LineTask, place: Place) -> str | None:
    """For one position, which matters where there are setups or waits."""
    quick = pin_against(balance, task, place) or _Excerpt(balance, task).fault(place)
    return quick or _Whole(balance, task).fault(place)


def _places(balance: Balance, held: str | None) -> Iterator[Place]:
    for at, station in enumerate([*balance.row, None]):
        for own in (None, station) if station else (None,):
            lanes = balance.kind.lanes(own)
            yield from (Place(station=at, is_new=not own, lane=e, held=held) for e in lanes)


def _entry(balance: Balance, task: LineTask, place: Place) -> dict[str, Any]:
    first = last = 0
    if not place.is_new:
        station = balance.row[place.station].without(task.id)
        first, last = positions(balance.checked, station, task.id, place.lane or "")
    return place.model_dump(exclude={"position"}) | {"first": first, "last": last}


class _Whole:
    def __init__(self, balance: Balance, task: LineTask):
        self._balance, self._task = balance, task
        self._before = self._by_subject(balance.row)

    def fault(self, place: Place) -> Violation | None:
        after = self._by_subject(moved(self._balance.kind, self._balance.row, self._task, place))
        return next((text for about, text in after.items() if about not in self._before), None)

    def _by_subject(self, row: Row) -> dict[object, Violation]:
        """A violation stays the same one if a move only changes the numbers in its words."""
        others = {each.number: frozenset(each.ids) - {self._task.id} for each in row}
        return {
            (
                each.rule,
                frozenset(each.tasks) - {self._task.id},
                others.get(each.station or 0),
            ): each
            for each in self._balance.kind.violations(row)
        }


class _Excerpt:
    def __init__(self, balance: Balance, task: LineTask):
        self._kind, self._row, self._task = balance.kind, balance.row, task
        line = balance.checked
        self._rules = [rule for rule in self._kind.checker.rules_of(line) if rule.is_local]
        tied = {task.id, *task.predecessors}
        tied |= {each.id for each in line.task_of.values() if task.id in each.predecessors}
        clauses = (clause for rule in self._rules for clause in rule.clauses(line))
        tied.update(*(clause.tasks for clause in clauses if task.id in clause.tasks))
        self._tied = {
            at: station.only(tied)
            for at, station in enumerate(self._row)
            if not tied.isdisjoint(station.ids)
        }

    def fault(self, place: Place) -> Violation | None:
        """The stations beside a new one are kept whole, since they decide its number."""
        kind, task, whole = self._kind, self._task, self._row
        near = range(max(0, place.station - place.is_new), min(len(whole), place.station + 1))
        kept = self._tied | {at: whole[at] for at in near}
        own = place.model_copy(update={"station": sum(at < place.station for at in kept)})
        row = moved(kind, tuple(kept[at] for at in sorted(kept)), task, own)
        station = next(each for each in row if each.lanes_of(task.id))
        fields = {"tasks": [kind.line.task_of[id_] for each in row for id_ in each.ids]}
        if kind.workers:
            fields["workers"] = [e for e in kind.workers if e.id == station.staff["worker"]]
        line = kind.line.model_copy(update=fields)
        for each in broken(line, kind.checker.view(line, kind.plan(row)), self._rules):
            if task.id in each.tasks or (not each.tasks and each.station == station.number):
                return each
        return None
