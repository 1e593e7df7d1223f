"""The data of the exact models, narrowed by the bounds and the best plan so far."""

from functools import partial

from linewright.core.run import Run
from linewright.core.scaling import units
from linewright.cp_models.crewed.model import CrewedModel
from linewright.engines.formulation import Formulation
from linewright.problems.lines.common.included import minizinc_additions
from linewright.problems.lines.common.models.rule_data import rule_data
from linewright.problems.lines.common.numbering import slots_for
from linewright.problems.lines.crewed.bounds import Bounds
from linewright.problems.lines.crewed.instance import CrewedLine, CrewedPlan
from linewright.problems.lines.crewed.models.subproblem import Subproblem, WholeLineData
from linewright.problems.lines.crewed.objectives import named, objectives_of
from linewright.problems.lines.crewed.start import bound_line, start_line
from linewright.problems.problem import late


def formulate(line: CrewedLine, run: Run) -> Formulation:
    bounds, _ = start_line(line, run)
    return formulation(bound_line(line, run) if line.seeks_cycle else bounds, run)


def formulation(bounds: Bounds, run: Run) -> Formulation:
    encoding, start = bounds.encoding, None
    with run.lock:
        best, value = run.best, run.objectives[0].value
    whole = _whole_line(bounds, value)
    data = whole.data([bounds.mated, bounds.stations, bounds.cost, bounds.cycle], run.checkpoint)
    if best is not None:
        assert isinstance(best.plan, CrewedPlan)
        slots = slots_for(encoding.numbering.numbers_in(best.plan), whole.numbers, whole.alike)
        placements = encoding.placements(best.plan)
        start = whole.solution([each._replace(slot=slots[each.slot]) for each in placements])
    return Formulation(
        "two_sided",
        WholeLineData(**vars(data), **vars(rule_data(encoding))),
        partial(whole.build, CrewedModel),
        late(__package__, "mip.CrewedMip"),
        lambda solution: encoding.plan(whole.placements(solution), whole.numbers),
        [objectives_of(encoding.line)[0].unit(encoding)],
        start,
        minizinc_additions=minizinc_additions(encoding.line, whole.numbers),
        rough_hint=partial(whole.rough_hint, run.whole.hint),
    )


def _whole_line(bounds: Bounds, value: float | None) -> Subproblem:
    """It has room for every plan that is as good as this value."""
    encoding, line = bounds.encoding, bounds.encoding.line
    objective = objectives_of(line)[0]
    held = {
        name: most for name, most in line.stage.caps.items() if name not in encoding.today.limits
    }
    caps = {named(line, name): most for name, most in (held | line.count_limits).items()}
    ceilings = [each.most_stations(encoding, most) for each, most in caps.items()]
    ceilings += [] if value is None else [objective.most_stations(encoding, value)]
    most = min(len(line.tasks), sum(encoding.available), *ceilings)
    numbers, alike = encoding.numbering.slots(max(bounds.mated, int(most)))
    return Subproblem(
        encoding,
        list(range(len(line.tasks))),
        numbers,
        bounds.heads - 1,
        len(numbers) - bounds.tails,
        encoding.today.limits,
        encoding.numbering.most_stations,
        alike,
        objectives=[objective],
        caps={each: units(most, each.unit(encoding)) for each, most in caps.items()},
        available=encoding.available,
        skill_cost=encoding.skill_cost,
    )
