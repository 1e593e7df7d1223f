"""A sewing line: several people share an operation, and each splits the hour among a few."""

from linewright.core.result import Objective
from linewright.engines.exact import BACK_ENDS
from linewright.problems.lines.work_sharing.instance import SharingPlan, WorkSharing
from linewright.problems.problem import Problem, late

PROBLEM = Problem(
    kind="work-sharing",
    instance=WorkSharing,
    plan=SharingPlan,
    objectives=lambda line: [Objective(name=name, sense="min") for name in line.objective_names],
    check=late(__name__, "check.check"),
    metrics=late(__name__, "check.metric_names"),
    solvers={
        "auto": late(__name__, "solvers.auto"),
        **dict.fromkeys(BACK_ENDS, late(__name__, "solvers.exact")),
    },
    show=late(__name__, "view.show"),
    sections=late(__name__, "charts.sections"),
    forms=late(__name__, "tables.forms"),
    formulate=late(__name__, "formulate.formulate"),
    finish=late(__name__, "conflict.explain"),
    at_stage=late(__name__, "solvers.at_stage"),
    take_as_current=late(__name__, "running.take_as_current"),
    caveats=late(__name__, "check.caveats"),
)
