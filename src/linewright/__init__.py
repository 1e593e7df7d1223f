"""Linewright designs production systems, and checks every plan that it returns.

The names in `__all__` are the public interface. They load on first use, so that the command starts
quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from linewright.core.version import __version__ as __version__

if TYPE_CHECKING:
    from linewright.api.checking import check
    from linewright.api.exporting import export
    from linewright.api.own_solvers import SolverRun
    from linewright.api.reading import read
    from linewright.api.simulating import simulate
    from linewright.api.solving import solve
    from linewright.core.errors import InputError, InternalError, LinewrightError
    from linewright.core.fields import Instance
    from linewright.core.result import Interrupted, Result, Status, Verdict
    from linewright.problems.assignment.instance import Assignment
    from linewright.problems.cells.instance import Cells
    from linewright.problems.dea.instance import Dea
    from linewright.problems.grouping.instance import Grouping
    from linewright.problems.layout.instance import Layout
    from linewright.problems.lines.common.extending import LineObjective, LineRule, StationRule
    from linewright.problems.lines.common.models.variables import Variables
    from linewright.problems.lines.common.plan import PlanView
    from linewright.problems.lines.crewed.instance import TwoSided
    from linewright.problems.lines.crewed.multi_manned.instance import MultiManned
    from linewright.problems.lines.one_sided.instance import Line, Task
    from linewright.problems.lines.work_sharing.instance import WorkSharing
    from linewright.problems.sequence.instance import Sequencing
    from linewright.problems.topsis.instance import Topsis
    from linewright.reports.pictures import plot
    from linewright.simulation.result import Simulation
    from linewright.studies.comparison import compare
    from linewright.studies.sweep import sweep

__all__ = [
    "Assignment",
    "Cells",
    "Dea",
    "Grouping",
    "InputError",
    "Instance",
    "InternalError",
    "Interrupted",
    "Layout",
    "Line",
    "LineObjective",
    "LineRule",
    "LinewrightError",
    "MultiManned",
    "PlanView",
    "Result",
    "Sequencing",
    "Simulation",
    "SolverRun",
    "StationRule",
    "Status",
    "Task",
    "Topsis",
    "TwoSided",
    "Variables",
    "Verdict",
    "WorkSharing",
    "check",
    "compare",
    "export",
    "plot",
    "read",
    "simulate",
    "solve",
    "sweep",
]

_NAMES_BY_MODULE = {
    "api.checking": ["check"],
    "api.exporting": ["export"],
    "api.own_solvers": ["SolverRun"],
    "api.reading": ["read"],
    "api.simulating": ["simulate"],
    "api.solving": ["solve"],
    "core.errors": ["InputError", "InternalError", "LinewrightError"],
    "core.fields": ["Instance"],
    "core.result": ["Interrupted", "Result", "Status", "Verdict"],
    "problems.assignment.instance": ["Assignment"],
    "problems.cells.instance": ["Cells"],
    "problems.dea.instance": ["Dea"],
    "problems.grouping.instance": ["Grouping"],
    "problems.layout.instance": ["Layout"],
    "problems.lines.common.extending": ["LineObjective", "LineRule", "StationRule"],
    "problems.lines.common.models.variables": ["Variables"],
    "problems.lines.common.plan": ["PlanView"],
    "problems.lines.crewed.instance": ["TwoSided"],
    "problems.lines.crewed.multi_manned.instance": ["MultiManned"],
    "problems.lines.work_sharing.instance": ["WorkSharing"],
    "problems.lines.one_sided.instance": ["Line", "Task"],
    "problems.sequence.instance": ["Sequencing"],
    "problems.topsis.instance": ["Topsis"],
    "reports.pictures": ["plot"],
    "simulation.result": ["Simulation"],
    "studies.comparison": ["compare"],
    "studies.sweep": ["sweep"],
}


def __getattr__(name: str) -> object:
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(f"linewright.{module}"), name)
    raise AttributeError(f"module 'linewright' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
