"""The crewed line, for the code that serves all lines."""

from linewright.problems.lines.common.kind import LineKind
from linewright.problems.lines.crewed.check import check, judge
from linewright.problems.lines.crewed.rules import rules_of
from linewright.problems.lines.crewed.schedule import view
from linewright.problems.problem import late

CREWED = LineKind(
    rules_of=rules_of,
    objectives_of=late(__package__, "objectives.objectives_of"),
    view=view,
    check=check,
    judge=judge,
    encode=late(__package__, "encode.Encoding"),
    auto=late(__package__, "solvers.auto"),
)
