"""Small continuous programmes, on scipy's HiGHS."""

from typing import Any

import numpy as np
from scipy.optimize import linprog

from linewright.core.criteria import Array
from linewright.core.errors import InternalError

SOLVED, INFEASIBLE = 0, 2


def minimise(cost: Array, bounds: Any = (0, None), **rows: Any) -> Array | None:
    """The optimal point, or nothing if there is none. `rows` are named as in `linprog`."""
    for tolerance, presolve in ((1e-10, True), (1e-9, False), (1e-7, True)):
        options = {
            "primal_feasibility_tolerance": tolerance,
            "dual_feasibility_tolerance": tolerance,
            "presolve": presolve,
        }
        outcome = linprog(cost, bounds=bounds, options=options, **rows)
        if outcome.status == SOLVED:
            return np.asarray(outcome.x)
        if outcome.status == INFEASIBLE and not presolve:
            return None
    if outcome.status == INFEASIBLE:
        return None
    raise InternalError(f"a linear programme failed: {outcome.message}")
