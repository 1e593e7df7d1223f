"""Branch and bound over all layouts: choose a bay's departments, then their order, and so on.

The cost across the bays depends only on which departments each bay holds, so its least value is
known for every set placed. What flows up and down adds to that as departments get their places.
"""

from typing import NamedTuple

from linewright.engines.kernels import Floats, Floats2, Ints, Ints2
from linewright.problems.layout.kernel.floor import ENDED, FOUND, Floor, distance

PLACED, BAY, BAYS, DEPARTMENT = range(4)
"""A step: the set placed before it, that set with the whole current bay, the bays, the choice."""
ACROSS, EXTRA, EDGE, BREADTH, UP = range(5)
"""Its sums: the cost across, up to this bay; the rest of the cost so far; and where it is."""


class Tree(NamedTuple):
    breadth: Floats
    """By set of departments: of their bay, or 0 if a shape limit forbids it."""
    cut: Floats
    """The flow between the set and the others."""
    to_go: Floats
    depth: Ints
    lowest: Floats
    steps: Ints2
    sums: Floats2
    x: Floats
    y: Floats


def advance(floor: Floor, tree: Tree, clock: Ints, until: int) -> int:
    count = len(floor.area)
    while clock[0] < until:
        clock[0] += 2
        depth = tree.depth[0]
        step, sums = tree.steps[depth], tree.sums[depth]
        each = step[DEPARTMENT] + 1
        while each < count and not (step[BAY] ^ step[PLACED]) >> each & 1:
            each += 1
        step[DEPARTMENT] = each
        if each == count:
            opens = depth == 0 or tree.steps[depth - 1, BAY] == step[PLACED]
            if not (opens and _next_bay(floor, tree, depth)):
                if depth == 0:
                    return ENDED
                tree.depth[0] -= 1
            continue

        length = floor.area[each] / sums[BREADTH]
        tree.x[each], tree.y[each] = sums[EDGE] + sums[BREADTH] / 2, sums[UP] + length / 2
        extra = sums[EXTRA]
        for link in range(floor.link_starts[each], floor.link_starts[each + 1]):
            partner = floor.partner[link]
            if step[PLACED] >> partner & 1:
                across = abs(tree.x[each] - tree.x[partner])
                whole = distance(floor, across, tree.y[each] - tree.y[partner])
                extra += floor.weight[link] * (whole - across)
        bound = sums[ACROSS] + tree.to_go[step[BAY]] + extra
        if bound >= tree.lowest[0]:
            continue
        if depth == count - 1:
            tree.lowest[0] = bound
            return FOUND
        tree.depth[0] += 1
        for column in range(len(step)):
            tree.steps[depth + 1, column] = step[column]
        for column in range(len(sums)):
            tree.sums[depth + 1, column] = sums[column]
        tree.steps[depth + 1, PLACED] |= 1 << each
        tree.steps[depth + 1, DEPARTMENT] = -1
        tree.sums[depth + 1, EXTRA], tree.sums[depth + 1, UP] = extra, sums[UP] + length
    return 0


def _next_bay(floor: Floor, tree: Tree, depth: int) -> bool:
    """Move on to the next set of unplaced departments that can be a bay and may pay off."""
    step, sums = tree.steps[depth], tree.sums[depth]
    placed, everyone = step[PLACED], len(tree.cut) - 1
    across, edge, bays = 0.0, 0.0, 1
    if depth:
        before = tree.sums[depth - 1]
        across, edge = before[ACROSS], before[EDGE] + before[BREADTH]
        bays = tree.steps[depth - 1, BAYS] + 1
    while step[BAY] != everyone:
        step[BAY] = step[BAY] + 1 | placed
        breadth = tree.breadth[step[BAY] ^ placed]
        sums[ACROSS] = across + breadth * (tree.cut[placed] + tree.cut[step[BAY]]) / 2
        promising = sums[ACROSS] + tree.to_go[step[BAY]] + sums[EXTRA] < tree.lowest[0]
        if breadth > 0 and promising and (bays < floor.max_bays or step[BAY] == everyone):
            sums[EDGE], sums[BREADTH], sums[UP] = edge, breadth, 0.0
            step[BAYS], step[DEPARTMENT] = bays, -1
            return True
    return False
