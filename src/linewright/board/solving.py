"""One solve for the board, in the background."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any, Literal

from linewright.api.solving import execute, make_options, prepare
from linewright.board.background import Outcome, Work
from linewright.board.balance import Balance
from linewright.board.changes import between, since_today
from linewright.board.history import Board
from linewright.board.kinds import kind_of
from linewright.board.kinds.kind import CHANGES
from linewright.board.lines import edited, renumbered, running_as, with_takt_of
from linewright.board.pins import pins_of, require_no_rule_hidden
from linewright.board.stations import Row, Station
from linewright.core.errors import FieldPath, InputError
from linewright.core.numerals import conflict_heading, label, value_and_bound
from linewright.core.result import Clash, Objective, Result, Status
from linewright.core.threads import in_background
from linewright.problems.lines.common.instance import CHANGE_COUNTS, AssemblyLine

Goal = Literal["first", "repair", "stations", "operators", "cycle_time", "cost", "level"]

BUTTONS: dict[str, tuple[str, str]] = {
    "first": ("Find a plan", "Solve the line as its file asks"),
    "repair": ("Repair", "Keep every rule, with the fewest changes to what is on the board"),
    "stations": ("Fewest stations", "The fewest stations at this takt, then the fewest moves"),
    "operators": ("Fewest operators", "The fewest operators at this takt, then the fewest moves"),
    "cycle_time": (
        "Shortest cycle",
        "The shortest cycle with these stations, then the fewest moves",
    ),
    "cost": ("Lowest cost", "The lowest cost at this takt, then the fewest moves"),
    "level": ("Level", "The most even loads with these stations"),
}
VERDICTS: dict[Status, tuple[Any, str]] = {
    Status.OPTIMAL: ("good", "proved optimal"),
    Status.FEASIBLE: ("good", "the best plan found"),
    Status.INFEASIBLE: ("bad", "there is no plan"),
    Status.UNKNOWN: ("warn", "no plan yet"),
}
RESTORING_CHECKS = 30_000
"""Over the number of tasks: how many stations are tried as they were before the solve."""


def goals_for(balance: Balance) -> list[str]:
    """Without a plan, only those that can make one."""
    kind, line = balance.kind, balance.line
    if balance.row and balance.has_takt:
        return list(kind.goals)
    is_limited = kind.workers or any(getattr(line, name) for name in kind.limits)
    return ["first", *["cycle_time"] * bool(is_limited and not line.seeks_cycle)]


class Solve(Work):
    """It solves the line in the board's numbers, so that a pin can name an inserted station."""

    def __init__(self, balance: Balance, goal: Goal, seconds: float):
        if goal not in goals_for(balance):
            raise InputError(f"{BUTTONS[goal][0]} does not apply to this board")
        require_no_rule_hidden(balance)
        self.goal, self._balance = goal, balance
        self.title = "First plan" if goal == "first" else BUTTONS[goal][0]
        line, self._row, new = renumbered(
            balance.line, balance.row, [e.number for e in balance.today]
        )
        self._was = {number: was for was, number in new.items()}
        self._pins = {pin.path: pin for pin in pins_of(balance, self._row)}
        start = tuple(replace(each, number=new[each.number]) for each in balance.today)
        line = running_as(line, self._row if goal == "repair" and line.max_moves is None else start)
        values = {path: pin.value for path, pin in self._pins.items()}
        self._kind = kind_of(edited(line, values, **self._fields(line)))
        self.run = prepare(self._kind.line, make_options(time_limit=seconds))
        self.run.propose(self._kind.plan(self._row), "the board")
        self.result = in_background(self._solve)

    def _fields(self, line: AssemblyLine) -> dict[str, Any]:
        """Without a limit on the stations, the shortest cycle and levelling use the board's."""
        kind, goal = self._balance.kind, self.goal
        if goal == "first":
            return {}
        groups = (line._usual_change_counts if e == CHANGES else [e] for e in kind.goals[goal])
        fields: dict[str, Any] = {"objectives": [name for group in groups for name in group]}
        limits = {name: getattr(line, name) for name in kind.limits}
        if self._row and (goal == "level" or (goal == "cycle_time" and not any(limits.values()))):
            used = kind.checker.check(kind.line, self._balance.plan).metrics
            fields |= {
                name: min(used[name] or 1, most or math.inf) for name, most in limits.items()
            }
        return fields

    def _solve(self) -> tuple[Result, Row]:
        result = execute(self._kind.line, self.run)
        if self.run.best is None:
            return result, ()
        row, before = self._kind.row(self.run.best.plan), {e.was: e for e in self._row}
        row = tuple(self._kind.aligned(e, before[e.was]) if e.was in before else e for e in row)
        for at, station in islice(self._restorable(row), RESTORING_CHECKS // len(self._tasks)):
            trial = (*row[:at], station, *row[at + 1 :])
            row = trial if self._is_as_good(trial, result.objectives) else row
        pinned = {each.was for each in self._row if each.is_pinned}
        return result, tuple(self._on_the_board(each, each.was in pinned) for each in row)

    @property
    def _tasks(self) -> list[Any]:
        tasks: list[Any] = self._kind.line.tasks
        return tasks

    def _restorable(self, row: Row) -> Iterator[tuple[int, Station]]:
        """A station that keeps its tasks may also keep their order and its staff."""
        before = {(each.was, frozenset(each.ids)): each for each in self._row}
        for at, found in enumerate(row):
            own = before.get((found.was, frozenset(found.ids)), found)
            if (own.jobs, own.staff) != (found.jobs, found.staff):
                yield at, replace(own, number=found.number)

    def _is_as_good(self, row: Row, objectives: Sequence[Objective]) -> bool:
        verdict = self.run.check(self._kind.plan(row))
        values = ((verdict.metrics[e.name] or 0, e.value or 0) for e in self._claimed(objectives))
        return verdict.valid and all(own <= best for own, best in values)

    def _claimed(self, objectives: Sequence[Objective]) -> list[Objective]:
        """Repair counts stations only to break ties, and gives up no choice for their sake."""
        known = [each for each in objectives if each.value is not None]
        return [each for each in known if self.goal != "repair" or each.name in CHANGE_COUNTS]

    def _on_the_board(self, station: Station, is_pinned: bool) -> Station:
        was = self._was.get(station.was or 0) if self._kind.line.insert_stations else station.was
        return replace(station, was=was, is_pinned=is_pinned)

    def progress(self) -> dict[str, Any]:
        run = self.run
        text = self._in_words(self._claimed(run.objectives)) or "no plan yet"
        if run.infeasible is not None:
            text = "there is no plan; looking for the rules that clash"
        limit = run.options.time_limit
        return {"title": self.title, "text": text, "seconds": run.seconds, "limit": limit}

    def _in_words(self, objectives: Sequence[Objective]) -> str:
        """A count of changes that is 0 says nothing."""
        unit = self._kind.line.time_unit
        shown = [e for e in objectives if e.value or e.name not in CHANGE_COUNTS] or objectives[:1]
        return "; ".join(value_and_bound(each, unit) for each in shown)

    def apply(self, board: Board) -> Outcome:
        result, row = self.result.result()
        tone, verdict = VERDICTS[result.status]
        notes = [each for each in result.notes if each not in result.details.get("notes", ())]
        outcome = Outcome(tone, f"{self.title}: {verdict}", result.cause or "", notes)
        if not row:
            conflict = list(map(self._clash, result.conflict or []))
            return replace(outcome, heading=conflict_heading(result), conflict=conflict)
        before, after = board.balance, board.balance.but(row=row)
        if self._kind.line.seeks_cycle:
            after = after.but(line=with_takt_of(after.line, row))
        board.step(self.title.lower(), after if after.today else after.counted_from_here())
        claimed = self._claimed(result.objectives)
        if self.goal != "repair":
            return replace(outcome, text=self._in_words(claimed))
        made, whole = between(before, board.balance), since_today(board.balance)
        open_ = (f"at least {e.bound:g} {label(e.name)} are needed" for e in claimed if e.gap)
        return replace(
            outcome,
            text=f"{whole.summary} from {before.origin}",
            notes=[*open_, *notes],
            heading="What Repair changed",
            changes=made.view()["entries"] if made != whole else [],
        )

    def _clash(self, clash: Clash) -> dict[str, Any]:
        """With the tasks and the field that it is about."""
        pins = {tuple(map(str, path)): pin.text for path, pin in self._pins.items()}
        text = pins.get(tuple(map(str, clash.path)), clash.text)
        return {"text": text, "tasks": self._tasks_of[tuple(clash.path)], "field": clash.path[0]}

    @cached_property
    def _tasks_of(self) -> dict[FieldPath, Sequence[str]]:
        line = self._kind.line
        rules = self._kind.checker.rules_of(line)
        return {each.path: each.tasks for rule in rules for each in rule.clauses(line)}
