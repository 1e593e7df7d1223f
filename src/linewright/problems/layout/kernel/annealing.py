"""Simulated annealing. A move is priced on the bays that it touches: the others do not shift.

Bad shapes are allowed at a price, which rises and falls so that a set share of the time is spent
on feasible layouts.
"""

import math
from typing import NamedTuple

from linewright.engines.kernels import Floats, Floats2, Ints, Ints2, inline, random_unit
from linewright.problems.layout.kernel.floor import ENDED, Floor, distance
from linewright.problems.layout.kernel.moves import BEST, NEW, NOW, bay_end, propose

COST, FAULT, LOWEST, TEMPERATURE, PENALTY = range(5)
"""Gauges. A fault is by what share a bay is too narrow or too broad for a department."""
MOVES, BAYS = range(2)
"""Registers"""
MOVING = 2
"""The third row of `x` and `y`."""
ROUND = 64
"""Moves between changes of the temperature and the penalty."""


class Oven(NamedTuple):
    length: int
    cooling: float
    feasible_share: float
    agility: float
    """How fast the penalty adapts."""
    hopeless: float
    """A gain in cost that no move is expected to bring."""
    random: Ints
    registers: Ints
    gauges: Floats
    order: Ints2
    bay: Ints2
    x: Floats2
    y: Floats2
    fault: Floats2
    edge: Floats2
    """By place: where its bay begins."""


def advance(floor: Floor, oven: Oven, clock: Ints, until: int) -> int:
    registers, gauges, count = oven.registers, oven.gauges, len(floor.area)
    while clock[0] < until:
        if registers[MOVES] == oven.length:
            return ENDED
        fresh = registers[MOVES] == 0
        first, stop = 0, count
        if not fresh:
            first, stop = propose(oven.order, oven.bay, oven.random)
            first, stop = oven.bay[NOW, first], bay_end(oven.bay, stop - 1)
        registers[MOVES] += 1
        clock[0] += 2 + (stop - first) // 2
        fault, bays = _draw(floor, oven, first, stop)
        too_many = registers[BAYS] - floor.max_bays
        excess = max(0, too_many + bays) - max(0, too_many)
        allowed = -gauges[TEMPERATURE] * math.log(random_unit(oven.random))
        allowed -= gauges[PENALTY] * (fault + excess)
        accepted = False
        if fresh or allowed > -oven.hopeless:
            change = _change_in_cost(floor, oven, first, stop, clock)
            accepted = fresh or change <= allowed
            if accepted:
                gauges[COST] += change
                gauges[FAULT] += fault + excess
                registers[BAYS] += bays
        _settle(oven, first, stop, NEW if accepted else NOW)
        feasible = gauges[FAULT] < 1e-9
        if registers[MOVES] % ROUND == 0:
            gauges[TEMPERATURE] *= oven.cooling
            drift = math.exp(oven.agility * (oven.feasible_share - feasible))
            gauges[PENALTY] = min(max(gauges[PENALTY] * drift, 1e-3), 1e4)
        if accepted and feasible and gauges[COST] < gauges[LOWEST] - 1e-9:
            _keep(oven)
    return 0


@inline
def _draw(floor: Floor, oven: Oven, first: int, stop: int) -> tuple[float, int]:
    """Place the new bays' departments. Returns the changes in fault and in the count of bays."""
    edge, fault, bays = oven.edge[NOW, first], 0.0, 0
    while first < stop:
        end, area = first, 0.0
        label = oven.bay[NEW, first]
        while end < stop and oven.bay[NEW, end] == label:
            area += floor.area[oven.order[NEW, end]]
            end += 1
        breadth, stretch, up = area, 1 / area, 0.0
        for place in range(first, end):
            each = oven.order[NEW, place]
            length = floor.area[each] * stretch
            oven.x[NEW, each], oven.y[NEW, each] = edge + breadth / 2, up + length / 2
            up += length
            own = max(0.0, floor.narrowest[each] / min(breadth, length) - 1)
            oven.fault[NEW, each] = own
            fault += own - oven.fault[NOW, each]
            bays -= oven.bay[NOW, place] == place
            oven.bay[NEW, place], oven.edge[NEW, place] = first, edge
        edge, first, bays = edge + breadth, end, bays + 1
    return fault, bays


@inline
def _change_in_cost(floor: Floor, oven: Oven, first: int, stop: int, clock: Ints) -> float:
    """Move departments in row `MOVING` one by one, so that a flow between two counts right."""
    x, y, change = oven.x[MOVING], oven.y[MOVING], 0.0
    for place in range(first, stop):
        each = oven.order[NEW, place]
        old_x, old_y, new_x, new_y = x[each], y[each], oven.x[NEW, each], oven.y[NEW, each]
        if abs(old_x - new_x) + abs(old_y - new_y) > 1e-13:
            clock[0] += (floor.link_starts[each + 1] - floor.link_starts[each]) // 8
            for link in range(floor.link_starts[each], floor.link_starts[each + 1]):
                at_x, at_y = x[floor.partner[link]], y[floor.partner[link]]
                after = distance(floor, new_x - at_x, new_y - at_y)
                before = distance(floor, old_x - at_x, old_y - at_y)
                change += floor.weight[link] * (after - before)
            x[each], y[each] = new_x, new_y
    return change


@inline
def _settle(oven: Oven, first: int, stop: int, source: int) -> None:
    """Make the rows alike again."""
    target = NOW + NEW - source
    for place in range(first, stop):
        each = oven.order[target, place] = oven.order[source, place]
        oven.bay[target, place] = oven.bay[source, place]
        oven.edge[target, place] = oven.edge[source, place]
        oven.fault[target, each] = oven.fault[source, each]
        oven.x[target, each] = oven.x[MOVING, each] = oven.x[source, each]
        oven.y[target, each] = oven.y[MOVING, each] = oven.y[source, each]


def _keep(oven: Oven) -> None:
    """Save the layout as the best, unless it has a fault too small for the total to show."""
    for fault in oven.fault[NOW]:
        if fault > 0:
            return
    oven.gauges[LOWEST], oven.gauges[FAULT] = oven.gauges[COST], 0.0
    for place in range(len(oven.order[NOW])):
        oven.order[BEST, place] = oven.order[NOW, place]
        oven.bay[BEST, place] = oven.bay[NOW, place]
