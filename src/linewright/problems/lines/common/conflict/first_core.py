"""A first set of rules that clash, from CP-SAT's assumptions on a relaxation."""

from collections.abc import Iterator
from itertools import repeat
from typing import Any

from linewright.core.errors import FieldPath, Infeasible
from linewright.core.run import Run
from linewright.problems.lines.common.encode import BaseEncoding

MAX_TASKS = 2000
"""Beyond this, the relaxation takes longer to build than it saves."""
EFFORT = 0.2
"""Deterministic seconds. A local clash shows in far less, and others need the whole model."""
STEPS_BEFORE_DOUBT = 30
"""Of each worker. Most lines have a plan by then, and are spared the search for a clash."""


def looking_for_a_clash(encoding: BaseEncoding[Any], run: Run) -> Iterator[None]:
    """Neighbourhoods cannot prove that there is no plan, and a long line's model is slow to."""
    yield from repeat(None, STEPS_BEFORE_DOUBT)
    if run.best is None and first_core(encoding, run) is not None:
        raise Infeasible("no plan meets all the rules together")


def first_core(encoding: BaseEncoding[Any], run: Run) -> set[FieldPath] | None:
    """Nothing if the relaxation has a solution, or is not refuted quickly."""
    from ortools.sat.python.cp_model import CpModel

    from linewright.cp_models.clash import ClashModel
    from linewright.engines.cpsat import find_core

    line = encoding.line
    if len(line.tasks) > MAX_TASKS:
        return None
    last = len(line.tasks) + line.last_number * line.stride
    clash = ClashModel(CpModel(), line.task_of, last, encoding.legs, encoding.sides)
    for rule in encoding.rules:
        rule.relax(line, clash)
    for capacity in (*encoding.capacities, *encoding.time_capacities()):
        clash.capacity(capacity.path, capacity.amounts, capacity.most)
    return find_core(run, clash.model, clash.holds, EFFORT)
