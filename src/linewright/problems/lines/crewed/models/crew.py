"""A bound on the labour cost of a line with few stations, which only dear operators can keep."""

from itertools import product

import numpy as np

from linewright.core.run import Run
from linewright.cp_models.crewed.crew import crew_model
from linewright.problems.lines.crewed.encode import Encoding

EFFORT = 0.3
"""Deterministic seconds. The bound is nearly always there after the first linear programmes."""
MAX_TIMES = 20_000
"""Tasks times skills times models. Beyond this, building the model would take about a second."""


def bound_labour_cost(encoding: Encoding, run: Run) -> None:
    names = encoding.line.objective_names
    if "labour_cost" not in names or encoding.time.size > MAX_TIMES or run.best is None:
        return
    from ortools.sat.python.cp_model import CpModel

    from linewright.engines.cpsat import lower_bound

    stage, (mated, stations) = names.index("labour_cost"), _most_stations(encoding, run)
    ways = [
        list(product(encoding.operators_of(task), np.flatnonzero(able).tolist()))
        for task, able in enumerate(encoding.able)
    ]
    model, size = CpModel(), encoding.operators
    hired = crew_model(model, encoding.time.tolist(), ways, encoding.cycle, size, mated)
    model.add(sum(hired.values()) <= stations)
    for skill, available in enumerate(encoding.available):
        model.add(sum(hired[operator, skill] for operator in range(size)) <= available)
    model.minimize(sum(encoding.skill_cost[skill] * count for (_, skill), count in hired.items()))
    run.prove(lower_bound(run, model, EFFORT) * encoding.cost_unit, "bounds", stage)


def _most_stations(encoding: Encoding, run: Run) -> tuple[int, int]:
    """The mated stations and stations of any plan that is as good as the best before the cost.

    Until an objective is proved, a plan that beats the best in it may be worse in the later ones.
    """
    most = dict.fromkeys(("mated_stations", "stations"), int(encoding.needed.sum()))
    with run.lock:
        earlier = run.objectives[: encoding.line.objective_names.index("labour_cost")]
        values = {each.name: int(each.value or 0) for each in earlier}
        proved = next(
            (stage for stage in range(len(earlier)) if not run.proved(stage)), len(earlier)
        )
    most |= {name: values[name] for name in list(values)[: proved + 1]}
    if list(values)[proved : proved + 2] == ["mated_stations", "stations"]:
        most["stations"] = max(
            values["stations"], encoding.operators * (values["mated_stations"] - 1)
        )
    return most["mated_stations"], most["stations"]
