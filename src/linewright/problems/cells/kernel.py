"""Annealing on a weighted sum of the two objectives, with a fleet that is already bought.

A move changes one period, which is then priced anew. A cell holds a machine if it does a job on
it, or keeps it idle. Broken limits are allowed at a price that adapts.
"""

import math
from typing import NamedTuple

from linewright.engines.kernels import Floats, Ints, Ints2, Ints3, inline, random_below, random_unit

ENDED = 1
NOW, SAVED, BEST = range(3)
"""Rows of the decisions"""
COST, LOSS, FAULT = range(3)
"""A period's figures"""
ENERGY, LOWEST, TEMPERATURE, PENALTY = range(4)
"""Gauges"""
MACHINES, OPERATORS, PARTS = range(3)
ROUND = 64


class Plant(NamedTuple):
    """Read only. Types are machines and then operators, so that one table serves both."""

    machines: int
    pooled: bool
    least: Ints2
    """By kind and cell."""
    hours: Ints2
    upkeep: Ints2
    rise_cost: Ints2
    fall_cost: Ints2
    """These four by type and period."""
    order_starts: Ints
    job_starts: Ints
    worth: Ints
    pairs: Ints
    machine_of: Ints
    work: Ints2
    operating: Ints2


class Oven(NamedTuple):
    length: int
    cooling: float
    cost_weight: float
    loss_weight: float
    most: Ints
    random: Ints
    moves: Ints
    gauges: Floats
    cell_of: Ints2
    done_in: Ints2
    done_by: Ints2
    kept: Ints3
    """By row, period × cells + cell, and type: an operator, or a machine that may be idle."""
    counts: Ints2
    figures: Floats
    """By period and figure, end to end."""
    present: Ints2
    load: Ints2
    sizes: Ints2


def advance(plant: Plant, oven: Oven, clock: Ints, until: int) -> int:
    gauges, periods = oven.gauges, len(oven.counts)
    while clock[0] < until:
        move = oven.moves[0]
        if move >= oven.length:
            return ENDED
        oven.moves[0] += 1
        period = move if move < periods else random_below(oven.random, periods)
        clock[0] += 20 + plant.order_starts[period + 1] - plant.order_starts[period]
        if move >= periods:
            _propose(plant, oven, period)
        _price(plant, oven, period)
        energy, fault = _total(plant, oven)
        allowed = gauges[ENERGY] - gauges[TEMPERATURE] * math.log(random_unit(oven.random))
        if move < periods or energy <= allowed:
            _copy(plant, oven, period, NOW, SAVED)
        else:
            _copy(plant, oven, period, SAVED, NOW)
            _price(plant, oven, period)
            energy, fault = _total(plant, oven)
        if move >= periods - 1 and fault == 0 and energy < gauges[LOWEST]:
            gauges[LOWEST] = energy
            for each in range(periods):
                _copy(plant, oven, each, NOW, BEST)
        if move % ROUND == 0:
            gauges[TEMPERATURE] *= oven.cooling
            change = gauges[PENALTY] * (0.03 if fault else -0.03)
            if 1e-3 < gauges[PENALTY] + change < 1e6:
                gauges[PENALTY] += change
                energy += change * fault
        gauges[ENERGY] = energy
    return 0


def _propose(plant: Plant, oven: Oven, period: int) -> None:
    cells, types = len(oven.present), len(oven.most)
    source, target = random_below(oven.random, cells), random_below(oven.random, cells)
    first, stop = plant.order_starts[period], plant.order_starts[period + 1]
    kind = random_below(oven.random, 10)
    if kind < 3 or first == stop:  # Move, hire or let go a type; a machine takes its jobs along.
        each = random_below(oven.random, types)
        here = oven.kept[NOW, period * cells + source]
        there = oven.kept[NOW, period * cells + target]
        here[each], there[each] = there[each], here[each]
        if source == target:
            here[each] = 1 - here[each]
        for job in range(plant.job_starts[first], plant.job_starts[stop]):
            if plant.machine_of[job] == each and oven.done_in[NOW, job] == source:
                oven.done_in[NOW, job] = target
        return
    order = first + random_below(oven.random, stop - first)
    first, stop = plant.job_starts[order], plant.job_starts[order + 1]
    if kind < 6:
        oven.cell_of[NOW, order] = target
    if kind < 4:
        return
    if kind >= 6:
        first += random_below(oven.random, stop - first)
        stop = first + 1
    for job in range(first, stop):
        if kind < 8 and (kind >= 6 or random_below(oven.random, 4)):
            oven.done_in[NOW, job] = target
        staff, top = oven.kept[NOW, period * cells + oven.done_in[NOW, job]], 0.0
        for operator in range(types - plant.machines):
            appeal = random_unit(oven.random) + 0.5 * staff[plant.machines + operator]
            if plant.work[job, operator] >= 0 and appeal > top:
                oven.done_by[NOW, job], top = operator, appeal


def _price(plant: Plant, oven: Oven, period: int) -> None:
    cells, types, machines = len(oven.present), len(oven.most), plant.machines
    first, stop = plant.order_starts[period], plant.order_starts[period + 1]
    for cell in range(cells):
        oven.sizes[MACHINES, cell] = oven.sizes[OPERATORS, cell] = oven.sizes[PARTS, cell] = 0
        for each in range(types):
            oven.present[cell, each] = oven.kept[NOW, period * cells + cell, each]
            oven.load[cell, each] = 0
    cost, loss, fault = 0, 0, 0.0
    for job in range(plant.job_starts[first], plant.job_starts[stop]):
        cell, operator = oven.done_in[NOW, job], oven.done_by[NOW, job]
        oven.present[cell, plant.machine_of[job]] = 1
        oven.load[cell, plant.machine_of[job]] += plant.work[job, operator]
        oven.load[0 if plant.pooled else cell, machines + operator] += plant.work[job, operator]
        cost += plant.operating[job, operator]
    for each in range(types):
        count = 0
        for cell in range(cells):
            count += oven.present[cell, each]
            oven.sizes[MACHINES if each < machines else OPERATORS, cell] += oven.present[cell, each]
        oven.counts[period, each] = count
        cost += count * plant.upkeep[each, period]
        fault += max(0, count - oven.most[each])
        hours = plant.hours[each, period]
        for cell in range(cells):
            over = oven.load[cell, each] - hours * (1 if each < machines else count)
            fault += 0.05 + over / (1 + hours) if over > 0 else 0.0
    for order in range(first, stop):
        home, away, inside = oven.cell_of[NOW, order], 0, 0
        oven.sizes[PARTS, home] += 1
        for job in range(plant.job_starts[order], plant.job_starts[order + 1]):
            cell = oven.done_in[NOW, job]
            strays = (cell != home) + 1 - oven.present[cell, machines + oven.done_by[NOW, job]]
            away, inside = away + strays, inside + (strays == 0)
        voids = oven.sizes[MACHINES, home] * oven.sizes[OPERATORS, home] - inside
        loss += plant.worth[order] * (away + voids) // (plant.pairs[order] + voids)
    for kind in range(3):
        for cell in range(cells):
            fault += max(0, plant.least[kind, cell] - oven.sizes[kind, cell])
    oven.figures[3 * period + COST], oven.figures[3 * period + LOSS] = cost, loss
    oven.figures[3 * period + FAULT] = fault


def _total(plant: Plant, oven: Oven) -> tuple[float, float]:
    """The energy, and the fault."""
    cost, loss, fault = 0.0, 0.0, 0.0
    for period in range(len(oven.counts)):
        cost += oven.figures[3 * period + COST]
        loss += oven.figures[3 * period + LOSS]
        fault += oven.figures[3 * period + FAULT]
        for each in range(len(oven.most)):
            rise = oven.counts[period, each] - (oven.counts[period - 1, each] if period else 0)
            price = plant.rise_cost[each, period] if rise > 0 else plant.fall_cost[each, period]
            cost += abs(rise) * price
    return oven.cost_weight * cost + oven.loss_weight * loss + oven.gauges[PENALTY] * fault, fault


@inline
def _copy(plant: Plant, oven: Oven, period: int, source: int, target: int) -> None:
    first, stop = plant.order_starts[period], plant.order_starts[period + 1]
    cells = len(oven.present)
    for order in range(first, stop):
        oven.cell_of[target, order] = oven.cell_of[source, order]
    for job in range(plant.job_starts[first], plant.job_starts[stop]):
        oven.done_in[target, job] = oven.done_in[source, job]
        oven.done_by[target, job] = oven.done_by[source, job]
    for row in range(period * cells, (period + 1) * cells):
        for each in range(len(oven.most)):
            oven.kept[target, row, each] = oven.kept[source, row, each]
