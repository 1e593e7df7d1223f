"""Annealing with a fixed number of cells. Rows and columns alike are nodes, on sides 0 and 1.

A move is priced at the best efficacy so far, as in Dinkelbach's method, and takes constant time.
"""

import math
from typing import NamedTuple

from linewright.engines.kernels import Floats, Ints, Ints2, inline, random_below, random_unit

ENDED = 1
NOW, BEST = range(2)
MOVES, INSIDE, AREA = range(3)
"""Registers"""
EFFICACY, TEMPERATURE = range(2)
"""Gauges"""


class Oven(NamedTuple):
    rows: int
    length: int
    cooling: float
    link_starts: Ints
    neighbour: Ints
    random: Ints
    registers: Ints
    gauges: Floats
    cell: Ints2
    members: Ints2
    """By side and cell."""
    links: Ints2
    """By node and cell: the ones that it has there."""


def advance(oven: Oven, clock: Ints, until: int) -> int:
    nodes, cells, ones = len(oven.links), len(oven.members[0]), len(oven.neighbour) // 2
    registers, gauges, cell = oven.registers, oven.gauges, oven.cell[NOW]
    while clock[0] < until:
        clock[0] += 1
        if registers[MOVES] == oven.length:
            return ENDED
        registers[MOVES] += 1
        gauges[TEMPERATURE] *= oven.cooling
        node = random_below(oven.random, nodes)
        side, source = int(node >= oven.rows), cell[node]
        degree = oven.link_starts[node + 1] - oven.link_starts[node]
        pick = random_below(oven.random, degree + 1)
        target = random_below(oven.random, cells)
        if pick < degree:
            target = cell[oven.neighbour[oven.link_starts[node] + pick]]
        partner = node
        if oven.members[side, source] == 1:  # The last of its kind in a cell can only trade places.
            alike = nodes - oven.rows if side else oven.rows
            partner = side * oven.rows + random_below(oven.random, alike)
            target = cell[partner]
        if target == source:
            continue
        inside = oven.links[node, target] - oven.links[node, source]
        area = oven.members[1 - side, target] - oven.members[1 - side, source]
        if partner != node:
            inside, area = inside + oven.links[partner, source] - oven.links[partner, target], 0
        gain = (inside - gauges[EFFICACY] * (area - inside)) / gauges[TEMPERATURE]
        if gain < -12 or (gain < 0 and random_unit(oven.random) > math.exp(gain)):
            continue
        _move(oven, node, side, target)
        if partner != node:
            _move(oven, partner, side, source)
        registers[INSIDE] += inside
        registers[AREA] += area
        efficacy = registers[INSIDE] / (ones + registers[AREA] - registers[INSIDE])
        if efficacy > gauges[EFFICACY]:
            gauges[EFFICACY] = efficacy
            for each in range(nodes):
                oven.cell[BEST, each] = cell[each]
    return 0


@inline
def _move(oven: Oven, node: int, side: int, target: int) -> None:
    source, oven.cell[NOW, node] = oven.cell[NOW, node], target
    oven.members[side, source] -= 1
    oven.members[side, target] += 1
    for link in range(oven.link_starts[node], oven.link_starts[node + 1]):
        oven.links[oven.neighbour[link], source] -= 1
        oven.links[oven.neighbour[link], target] += 1
