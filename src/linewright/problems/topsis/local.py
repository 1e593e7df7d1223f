"""The paper's route: a local search on the non-linear programme, by SLSQP."""

import numpy as np
from scipy.optimize import LinearConstraint, minimize

from linewright.core.criteria import Array
from linewright.core.run import Run
from linewright.problems.topsis.encode import Gaps, balanced


def raise_lowest(gaps: Gaps, rows: list[int] | slice, cone: Array, start: Array, run: Run) -> Array:
    """Weights within the rules, at which these rows' lowest closeness is no worse."""

    def closeness(weights: Array) -> Array:
        run.checkpoint()
        return gaps.closeness(np.maximum(0, weights))[rows]

    cone = balanced(cone)
    rules = [
        {"type": "ineq", "fun": lambda point: closeness(point[:-1]) - point[-1]},
        LinearConstraint(np.append(np.ones(len(start)), 0), 1, 1),
    ]
    if len(cone):
        rules.append(LinearConstraint(np.column_stack([cone, np.zeros(len(cone))]), ub=0))
    outcome = minimize(
        lambda point: -point[-1],
        np.append(start, closeness(start).min()),
        method="SLSQP",
        bounds=[(0, 1)] * (len(start) + 1),
        constraints=rules,
        options={"ftol": 1e-12, "maxiter": 300},
    )
    weights = np.maximum(0, outcome.x[:-1])
    within = abs(weights.sum() - 1) < 1e-7 and (cone @ weights).max(initial=0) < 1e-8
    better = within and closeness(weights).min() >= closeness(start).min()
    return np.asarray(weights / weights.sum()) if better else start
