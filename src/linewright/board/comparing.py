"""Two or three scenarios side by side."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

from linewright.board.balance import Balance
from linewright.board.changes import between, since_today
from linewright.board.history import Board
from linewright.board.view import bars, key_figures, scale
from linewright.core.errors import InputError, listing
from linewright.core.numerals import numeral
from linewright.problems.lines.common.rules.rule import all_named

THE_BOARD = "The board now"


def comparison(board: Board, names: Sequence[str]) -> dict[str, Any]:
    """An empty name stands for the board as it is."""
    if not 2 <= len(names) <= 3:
        raise InputError("choose two or three to compare")
    chosen = [(e, board.scenario(e)) if e else (THE_BOARD, board.balance) for e in names]
    return {
        "columns": [_column(name, balance) for name, balance in chosen],
        "pairs": [
            {"title": f"From {one} to {other}", **between(before, after).view()}
            | {"edits": list(_edits(before, after))}
            for (one, before), (other, after) in combinations(chosen, 2)
        ],
    }


def _column(name: str, balance: Balance) -> dict[str, Any]:
    kind, line = balance.kind, balance.checked
    verdict = kind.checker.judge(line, seen := kind.checker.view(line, balance.plan))
    figures = {
        "violations": str(len(verdict.violations) or "none"),
        "takt": line.timed(line.takt) if balance.has_takt else None,
        **key_figures(balance, verdict, seen),
        f"from {balance.origin}": since_today(balance).summary.lower(),
        "absent": listing(each.id for each in kind.workers if each.absent),
        "variation": line.variation and numeral(line.variation),
        "buffers": line.buffers and str(line.buffers).strip("[]"),
        **(balance.forecast.figures if balance.forecast else {}),
    }
    drawings = zip(balance.row, kind.drawings(balance.row, seen), strict=True)
    return {
        "name": name,
        **scale(balance),
        "figures": {name: value for name, value in figures.items() if value},
        "stations": [{"number": station.number, "bars": bars(each)} for station, each in drawings],
    }


def _edits(before: Balance, after: Balance) -> Iterator[str]:
    """What no figure and no move shows."""
    pairs = zip(before.line.tasks, after.line.tasks, strict=False)
    ids = [new.id for old, new in pairs if [*old.given_times] != [*new.given_times]]
    for old, new in zip(before.kind.workers, after.kind.workers, strict=False):
        ids += [id_ for id_, time in new.times.items() if old.times.get(id_) != time]
    if ids:
        yield f"Other times for {all_named(after.line, dict.fromkeys(ids), 12)}"
