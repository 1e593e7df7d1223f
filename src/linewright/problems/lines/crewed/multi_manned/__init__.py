"""A line with several operators on one piece, after Dimitriadis, and Becker and Scholl."""

from dataclasses import replace

from linewright.problems.lines import crewed
from linewright.problems.lines.crewed.multi_manned.instance import MultiManned, MultiMannedPlan
from linewright.problems.lines.crewed.search.fields import MANNED_FIELDS
from linewright.problems.problem import AnyProblem, late

_SHARED: AnyProblem = crewed.PROBLEM
PROBLEM = replace(
    _SHARED,
    kind="multi-manned",
    instance=MultiManned,
    plan=MultiMannedPlan,
    solvers={name: solver for name, solver in _SHARED.solvers.items() if name != "sa"},
    show=late(__name__, "terminal.show"),
    forms=late(__name__, "tables.forms"),
    special_case=late(__name__, "simple_line.as_simple_line"),
    reading_options=(),
    params={"cpsat": _SHARED.params["cpsat"]},
    allow_lists={"search": lambda _: MANNED_FIELDS},
    text_formats=(),
    kernels=(f"{crewed.__name__}.search.beam",),
)
