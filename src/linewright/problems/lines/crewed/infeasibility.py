"""Simple tests that prove a crewed line impossible, and say why."""

from collections.abc import Iterator

import numpy as np

from linewright.core.graph import Graph
from linewright.core.scaling import exact
from linewright.problems.lines.common.blocks import Blocks
from linewright.problems.lines.common.encode import Groups
from linewright.problems.lines.common.infeasibility import (
    no_number_left,
    no_such_station,
    unfit_to_share,
)
from linewright.problems.lines.common.rules.rule import named
from linewright.problems.lines.common.rules.zoning import on_one_side
from linewright.problems.lines.crewed.encode import Encoding


def infeasibility_causes(encoding: Encoding) -> Iterator[str]:
    """What stands between two tasks of a group is in their station, but with any operator."""
    line = encoding.line
    for task in (task for task in line.tasks if task.operators > encoding.operators):
        most = (
            "a mated station has 2" if line.HAS_SIDES else f"max_operators is {encoding.operators}"
        )
        yield f"{named(task)} needs {task.operators} operators, but {most}"
    yield from _too_long(encoding)
    yield from no_such_station(line)
    if line.HAS_SIDES:
        groups = Groups((on_one_side(line, group) for group in line.together), encoding.number)
        yield from unfit_to_share(encoding, Blocks(Graph([()] * len(encoding.graph)), groups))
    else:
        yield from unfit_to_share(encoding, Blocks(encoding.graph, encoding.together))
    if encoding.numbering.matters:
        yield from no_number_left(encoding, Blocks(encoding.graph, encoding.together))


def _too_long(encoding: Encoding) -> Iterator[str]:
    line = encoding.line
    hired = [s for s, count in zip(line.skill_ids, encoding.available, strict=True) if count]
    if not hired:
        yield "no operator of any skill is available"
    for task in (line.tasks[at] for at in np.flatnonzero(~encoding.able.any(axis=1)) if hired):
        least = min(max(task.duration(model, s) for model in line.model_ids) for s in hired)
        limit, how = f"the cycle time is {line.timed(line.takt)}", ""
        if exact(least) <= line.takt:
            least = min(max(task.duration(m, s, True) for m in line.model_ids) for s in hired)
            limit, how = f"{limit}, and max_overload is {line.max_overload}", " in full"
        how += " with the best skill available" * bool(line.skills)
        yield f"{named(task)} takes {line.timed(least)}{how}, but {limit}"
