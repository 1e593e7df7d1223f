"""What every back end starts with: the encoding, the bounds and the cheap plan."""

from contextlib import suppress
from functools import partial

from linewright.core.allow_list import changed
from linewright.core.errors import Infeasible, Stopped
from linewright.core.run import Run
from linewright.problems.lines.common.instance import CHANGE_COUNTS
from linewright.problems.lines.common.objective import prove_bounds
from linewright.problems.lines.crewed.bounds import Bounds
from linewright.problems.lines.crewed.check import check
from linewright.problems.lines.crewed.encode import Encoding
from linewright.problems.lines.crewed.infeasibility import infeasibility_causes
from linewright.problems.lines.crewed.instance import CrewedLine, CrewedPlan
from linewright.problems.lines.crewed.objectives import CycleTime, objectives_of
from linewright.problems.lines.crewed.schedule import view
from linewright.problems.lines.crewed.search.beam import Search
from linewright.problems.lines.crewed.search.fields import fields_of


def bound_line(line: CrewedLine, run: Run) -> Bounds:
    """A cycle time that is sought is encoded as the best plan's, which narrows the models."""
    if line.seeks_cycle and run.best:
        assert isinstance(run.best.plan, CrewedPlan)
        line = CycleTime().hold(line, view(line, run.best.plan).shortest_cycle(line))
    encoding = Encoding(line, run.require_open)
    for cause in infeasibility_causes(encoding):
        raise Infeasible(cause)
    bounds = Bounds(encoding)
    prove_bounds(objectives_of(line), bounds, run)
    return bounds


def start_line(line: CrewedLine, run: Run) -> tuple[Bounds, Search | None]:
    """The search makes the first plan. With rules that it does not handle, it has a relaxation."""
    bounds = bound_line(line, run)
    if (relaxed := bounds.encoding.relaxed_for(fields_of(line))) is None:
        return bounds, None
    if relaxed is bounds.encoding.line:
        search = Search(bounds, run)
    else:
        names = [name for name in line.objective_names if name not in CHANGE_COUNTS]
        names = names or [line.STATIONS]
        relaxed = changed(relaxed, objectives=names)
        relaxation = run.relaxation(partial(check, relaxed), names, bounds.encoding.renumbered)
        search = Search(bound_line(relaxed, relaxation), relaxation)
    with suppress(Stopped):  # The relaxation may be settled by its start.
        search.start()
    run.checkpoint()
    return bounds, search
