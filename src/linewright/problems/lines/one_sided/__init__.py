"""Balancing and sequencing a one-sided line, after Ramezanian, Gholizadeh and Shaban."""

from functools import partial

from linewright.engines.exact import BACK_ENDS
from linewright.engines.lns import LnsSettings
from linewright.problems.lines.common import stages
from linewright.problems.lines.one_sided.finishing import finish, reserve
from linewright.problems.lines.one_sided.instance import Line, LinePlan
from linewright.problems.lines.one_sided.kind import ONE_SIDED
from linewright.problems.lines.one_sided.sheets.text_formats import TEXT_FORMATS
from linewright.problems.problem import Problem, late

_solvers = {
    **{name: late(__name__, f"solvers.{name}") for name in ("auto", "search")},
    **dict.fromkeys(BACK_ENDS, late(__name__, "solvers.exact")),
    "cpsat": late(__name__, "solvers.cpsat"),
}

KERNELS = (
    "search.beam",
    "search.simple",
    "search.prices",
    "search.staffing",
    "repair.round",
    "heuristics.level",
)

PROBLEM = Problem(
    kind="line",
    instance=Line,
    plan=LinePlan,
    objectives=stages.objectives,
    check=partial(stages.check_stage, ONE_SIDED),
    metrics=late(__name__, "check.metric_names"),
    solvers={name: partial(stages.in_stages, ONE_SIDED, each) for name, each in _solvers.items()},
    show=late(__name__, "views.terminal.show"),
    sections=late(__name__, "views.charts.sections"),
    forms=late(__name__, "sheets.tables.forms"),
    told_by_table=True,
    formulate=late(__name__, "models.formulate.formulate"),
    bound=late(__name__, "start.bound_line"),
    params={"cpsat": LnsSettings},
    allow_lists={"search": late(__name__, "search.fields.allow_list")},
    reserve=reserve,
    finish=finish,
    at_stage=partial(stages.at_stage, ONE_SIDED),
    current_plan=late(__name__, "running.current_plan"),
    work=late(__name__, "work.work"),
    text_formats=TEXT_FORMATS,
    kernels=tuple(f"{__name__}.{name}" for name in KERNELS),
)
