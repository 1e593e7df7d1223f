"""What the code that serves all lines needs to know of one kind."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from linewright.core.result import Verdict
from linewright.core.run import Run
from linewright.problems.lines.common.objective import LineObjective
from linewright.problems.lines.common.plan import PlanView
from linewright.problems.lines.common.rules.rule import Rule

Solver = Callable[[Any, Run], None]


@dataclass(frozen=True)
class LineKind:
    rules_of: Callable[[Any], list[Rule]]
    """A conflict prefers the later ones as its cause."""
    objectives_of: Callable[[Any], Sequence[LineObjective]]
    view: Callable[[Any, Any], PlanView[Any]]
    check: Callable[[Any, Any], Verdict]
    judge: Callable[[Any, Any], Verdict]
    """As `check`, for one who has the view of the plan already."""
    encode: Callable[[Any], Any]
    auto: Solver
