"""The arrays that both kernels share."""

from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from linewright.engines.kernels import (
    Flags2,
    Ints,
    Ints2,
    Ints3,
    Uints,
    end_to_end,
    ints,
    starts,
    uints,
    zeros,
)
from linewright.engines.records import Struct
from linewright.problems.lines.crewed.encode import Encoding, Placement


class Placed(Struct):
    """One operator's part in a task. Those of a team follow each other."""

    task: int
    station: int
    """The operator's place, counted along the line through every full crew."""
    skill: int


def placements_of(placed: Any, crew_size: int) -> list[Placement]:
    parts = ((task, *divmod(station, crew_size), skill) for task, station, skill in placed.tolist())
    return [
        Placement(task, slot, {operator: skill for *_, operator, skill in team})
        for (task, slot), team in groupby(parts, itemgetter(0, 1))
    ]


class ProblemData(NamedTuple):
    """The line as seen from one of its ends, read only."""

    cycle: int
    time: Ints3
    able: Flags2
    allowed: Flags2
    """By task and operator."""
    has_sides: bool
    needed: Ints
    position: Uints
    """By task: the row of its position in `busy_until`, or 0 if it has none."""
    before_starts: Uints
    before: Uints
    after_starts: Uints
    after: Uints
    skill_cost: Ints
    available: Ints


class Workspace(NamedTuple):
    visit: Ints
    """Counts the mated stations opened. A task is in the open one if its stamp is this."""
    stamp: Ints
    finish: Ints2
    busy_until: Ints2
    """By operator, and then by position; and by model."""
    waiting: Ints
    ready: Uints
    hired: Ints


def problem_data(encoding: Encoding, forward: bool = True) -> ProblemData:
    graph = encoding.graph if forward else encoding.graph.mirror
    position = zeros(len(graph))
    for row, tasks in enumerate(encoding.positions, encoding.operators):
        position[tasks] = row
    return ProblemData(
        cycle=encoding.cycle,
        time=ints(encoding.time),
        able=np.ascontiguousarray(encoding.able),
        allowed=encoding.may_do,
        has_sides=encoding.line.HAS_SIDES,
        needed=ints(encoding.needed),
        position=uints(position),
        before_starts=uints(starts(graph.predecessors)),
        before=end_to_end(graph.predecessors),
        after_starts=uints(starts(graph.successors)),
        after=end_to_end(graph.successors),
        skill_cost=ints(encoding.skill_cost),
        available=ints(encoding.available),
    )


def new_workspace(encoding: Encoding) -> Workspace:
    tasks, skills, models = encoding.time.shape
    return Workspace(
        visit=zeros(1),
        stamp=zeros(tasks),
        finish=zeros(tasks, models),
        busy_until=zeros(encoding.operators + len(encoding.positions), models),
        waiting=zeros(tasks),
        ready=uints(zeros(tasks)),
        hired=zeros(skills),
    )
