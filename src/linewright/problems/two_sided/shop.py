"""Lay a line out in the arrays that the kernels read."""

import numpy as np

from linewright.engines.kernels import end_to_end, ints, starts, zeros
from linewright.problems.two_sided.encode import Encoding
from linewright.problems.two_sided.kernel.bench import Bench, Shop


def lay_out(code: Encoding, forward: bool = True) -> Shop:
    graph = code.graph if forward else code.graph.mirror
    return Shop(
        cycle=code.cycle,
        time=ints(code.time),
        able=np.ascontiguousarray(code.able),
        allowed=np.array([[side in sides for side in (0, 1)] for sides in code.sides]),
        before_starts=starts(graph.predecessors),
        before=end_to_end(graph.predecessors),
        after_starts=starts(graph.successors),
        after=end_to_end(graph.successors),
        skill_cost=ints(code.skill_cost),
        available=ints(code.available),
    )


def new_bench(code: Encoding) -> Bench:
    tasks, skills, models = code.time.shape
    return Bench(
        visit=zeros(1),
        stamp=zeros(tasks),
        finish=zeros(tasks, models),
        busy_until=zeros(2, models),
        waiting=zeros(tasks),
        ready=zeros(tasks),
        hired=zeros(skills),
    )
