"""A mixed-model two-sided line with skilled operators, after Fattahi, Samouei and Zandieh."""

from functools import partial

from linewright.engines.exact import BACK_ENDS
from linewright.engines.lns import LnsSettings
from linewright.problems.lines.common import advice, stages
from linewright.problems.lines.crewed.instance import TwoSided, TwoSidedPlan
from linewright.problems.lines.crewed.kind import CREWED
from linewright.problems.lines.crewed.search.fields import ANNEALING_FIELDS, SIDED_FIELDS, Annealing
from linewright.problems.lines.crewed.sheets.text_formats import TEXT_FORMATS
from linewright.problems.problem import Problem, late

PROBLEM = Problem(
    kind="two-sided",
    instance=TwoSided,
    plan=TwoSidedPlan,
    objectives=stages.objectives,
    check=partial(stages.check_stage, CREWED),
    metrics=late(__name__, "check.metric_names"),
    solvers={
        "auto": late(__name__, "solvers.auto"),
        "search": late(__name__, "solvers.search"),
        "sa": late(__name__, "search.annealing.anneal"),
        **dict.fromkeys(BACK_ENDS, late(__name__, "solvers.exact")),
        "cpsat": late(__name__, "solvers.cpsat"),
    },
    show=late(__name__, "views.terminal.show"),
    sections=late(__name__, "views.charts.sections"),
    forms=late(__name__, "sheets.tables.forms"),
    told_by_table=True,
    reading_options=("both",),
    formulate=late(__name__, "models.formulate.formulate"),
    bound=late(__name__, "start.bound_line"),
    params={"sa": Annealing, "cpsat": LnsSettings},
    allow_lists={"search": lambda _: SIDED_FIELDS, "sa": lambda _: ANNEALING_FIELDS},
    reserve=advice.reserve,
    finish=late(__name__, "solvers.finish"),
    at_stage=partial(stages.at_stage, CREWED),
    current_plan=late(__name__, "running.current_plan"),
    work=late(__name__, "work.work"),
    text_formats=TEXT_FORMATS,
    kernels=(f"{__name__}.search.beam", f"{__name__}.search.annealing"),
)
