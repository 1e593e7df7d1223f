"""The kinds of line that the board takes. Nothing else on the board tells them apart."""

from collections.abc import Callable
from typing import Any

from linewright.board.kinds.crewed import MultiMannedKind, TwoSidedKind
from linewright.board.kinds.kind import Kind
from linewright.board.kinds.one_sided import OneSidedKind
from linewright.core.errors import InputError, quote
from linewright.core.fields import Instance
from linewright.problems.lines.common.instance import AssemblyLine

MAX_TASKS = 3000
"""Every step sends and checks the whole line, so its time grows with the tasks."""
KINDS: dict[str, Callable[[Any], Kind[Any]]] = {
    "line": OneSidedKind,
    "two-sided": TwoSidedKind,
    "multi-manned": MultiMannedKind,
}


def kind_of(line: AssemblyLine) -> Kind[Any]:
    return KINDS[line.problem](line)


class IsAnotherProblem(InputError):
    """One that Linewright may solve, but that has no stations to move tasks between."""


def require_kind(problem: object, file: str) -> None:
    if problem not in tuple(KINDS):
        kinds = "one-sided, two-sided and multi-manned lines"
        cause = f"this file's problem is {quote(problem)}, and the board takes only {kinds}"
        remedy = "for a page with its plan, run `linewright solve FILE --report page.html`"
        raise IsAnotherProblem(f"{cause}; {remedy}", file=file)


def as_line(instance: Instance) -> AssemblyLine:
    require_kind(instance.problem, instance._file)
    assert isinstance(instance, AssemblyLine)
    if len(instance.tasks) > MAX_TASKS:
        cause = f"the board takes at most {MAX_TASKS:,} tasks; run `linewright solve` with --report"
        raise InputError(cause, file=instance._file)
    return instance
