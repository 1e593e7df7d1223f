"""The files that the board hands to the browser. It writes none beside the user's own."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from linewright import problems
from linewright.api.converting import convert
from linewright.api.spreadsheets import plan_sheets
from linewright.board.balance import Balance
from linewright.board.board_file import Writer, file_name
from linewright.board.changes import since_today
from linewright.board.history import Board
from linewright.board.lines import running_as
from linewright.core.errors import InputError, quote
from linewright.core.numerals import figures, sentences
from linewright.formats.sheet import Sheet
from linewright.problems.lines.common.instance import AssemblyLine

T = TypeVar("T")


def download(board: Board, kind: str) -> tuple[str, str | bytes]:
    """A name that is not that of the user's file, and the content."""
    name = f"{Path(file_name(board.file)).stem or 'line'}-{kind}"
    if kind == "board.json":
        board.mark_saved()
        return name, Writer().text(board)
    if kind not in MAKERS:
        raise InputError(f"there is no download {quote(kind)}")
    if not (board.balance.row or kind.startswith("edited")):
        raise InputError("there is no plan yet")
    return name, MAKERS[kind](board.balance)


def _edited(balance: Balance) -> AssemblyLine:
    """Only a line that came with current stations has them."""
    return running_as(balance.line, balance.today) if balance.line.is_running else balance.line


def _plan_workbook(balance: Balance) -> bytes:
    from linewright.formats.workbook_writer import workbook_bytes

    sheets = plan_sheets(_with_any_moves(balance), balance.plan)
    return workbook_bytes(list(_with_all_changes(balance, sheets)))


def _with_any_moves(balance: Balance) -> AssemblyLine:
    """A first plan that nobody has changed has no before and after."""
    has_moves = balance.line.is_running or since_today(balance).entries
    return balance.checked if has_moves else balance.but(today=()).checked


def _with_all_changes(balance: Balance, parts: Iterable[T]) -> Iterator[T | Sheet]:
    """The board's list also has what a line does not count, such as copies."""
    rows = [[*each, "☐"] for each in since_today(balance).entries]
    for part in parts:
        yield replace(part, rows=rows) if isinstance(part, Sheet) and part.name == "moves" else part


def _page(balance: Balance, only_operators: bool) -> str:
    from linewright.drawing.style import Facts, OperatorPage
    from linewright.reports import page

    line, plan = _with_any_moves(balance), balance.plan
    if not (verdict := balance.kind.checker.check(line, plan)).valid:
        raise InputError(f"only a valid plan is printed, and {verdict.violations[0]}")
    sections = problems.find(line.problem).sections(line, plan, verdict)
    if only_operators:
        return page.render(
            line.title, (each for each in sections if isinstance(each, OperatorPage))
        )
    remarks = ["Balanced on the board.", *filter(None, [line.note])]
    warnings = sentences(verdict.details.get("notes", []))
    facts = Facts(figures(verdict.metrics, line.time_unit), remarks, warnings=warnings)
    return page.render(line.title, [facts, *_with_all_changes(balance, sections)])


MAKERS: dict[str, Callable[[Balance], str | bytes]] = {
    "plan.xlsx": _plan_workbook,
    "plan.json": lambda balance: json.dumps(balance.plan.to_dict(), indent=2) + "\n",
    "edited.xlsx": lambda balance: convert(_edited(balance), ".xlsx"),
    "edited.json": lambda balance: convert(_edited(balance), ".json"),
    "page.html": lambda balance: _page(balance, only_operators=False),
    "sheets.html": lambda balance: _page(balance, only_operators=True),
}
