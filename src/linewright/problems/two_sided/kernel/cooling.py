"""The annealing of Fattahi, Samouei and Zandieh, over priority lists."""

import math
from typing import NamedTuple

from linewright.engines.kernels import Floats, Ints, Ints2, Ints3, inline, random_below, random_unit
from linewright.problems.two_sided.kernel.bench import (
    ENDED,
    SKILL,
    STATION,
    TASK,
    TOO_LATE,
    Bench,
    Shop,
    open_mated_station,
    place,
    time_task,
)

BOTH, SWAP, PERMUTE = range(3)
TRIAL, BEST = range(2)
EFFICIENCY, SMOOTHNESS, COST = range(3)
ENERGY, LOWEST, TEMPERATURE, FINAL_TEMPERATURE, RISE, RISES = range(6)
"""Gauges. `RISE` and `RISES` add up the uphill moves to which the temperature is fitted."""
STEP = 0
FITTING_STEPS = 100
FITTED_RANGE = 300.0
"""A fitted temperature first takes half of the uphill moves, and ends this many times lower."""
NO_OPERATOR = -1


class Oven(NamedTuple):
    neighbourhood: int
    cooling: float
    chain: int
    weights: Floats
    share: Floats
    random: Ints
    registers: Ints
    gauges: Floats
    priority: Ints
    """Each task's place in the list."""
    placements: Ints3
    ends: Ints2
    """When each used station is done, by model."""
    figures: Floats
    first_figures: Floats
    skill_at: Ints


def advance(shop: Shop, bench: Bench, oven: Oven, clock: Ints, until: int) -> int:
    gauges, count = oven.gauges, len(oven.priority)
    while clock[0] < until:
        one = random_below(oven.random, count)
        two = (one + 1 + random_below(oven.random, max(1, count - 1))) % count
        three = two
        kind = oven.neighbourhood
        if kind == BOTH:
            kind = SWAP + random_below(oven.random, 2)
        while kind == PERMUTE and count > 2 and (three == one or three == two):  # noqa: SIM109
            three = random_below(oven.random, count)
        _rotate(oven.priority, one, two, three)
        decoded = _decode(shop, bench, oven, clock)
        if not decoded and gauges[LOWEST] == math.inf:
            continue
        energy = _energy(oven) if decoded else math.inf
        if _accepts(oven, energy):
            gauges[ENERGY] = energy
        else:
            _rotate(oven.priority, three, two, one)
        if energy < gauges[LOWEST]:
            gauges[LOWEST] = energy
            for at in range(count):
                for column in range(3):
                    oven.placements[BEST, at, column] = oven.placements[TRIAL, at, column]
        if _cool(oven):
            return ENDED
    return 0


@inline
def _rotate(priority: Ints, one: int, two: int, three: int) -> None:
    """Two swaps, which is one if neighbours are the same. The reverse order undoes it."""
    priority[one], priority[two] = priority[two], priority[one]
    priority[two], priority[three] = priority[three], priority[two]


@inline
def _accepts(oven: Oven, energy: float) -> bool:
    gauges = oven.gauges
    rise = energy - gauges[ENERGY]
    if rise <= 0 or energy == math.inf:
        return bool(rise <= 0)
    if gauges[TEMPERATURE] == 0:
        gauges[RISE] += rise
        gauges[RISES] += 1
        return True
    return bool(random_unit(oven.random) < math.exp(-rise / gauges[TEMPERATURE]))


@inline
def _cool(oven: Oven) -> bool:
    """Count a step, and say whether it was the last."""
    gauges = oven.gauges
    oven.registers[STEP] += 1
    if gauges[TEMPERATURE] == 0:
        if oven.registers[STEP] < FITTING_STEPS:
            return False
        gauges[TEMPERATURE] = 0.01
        if gauges[RISES]:
            gauges[TEMPERATURE] = gauges[RISE] / gauges[RISES] / math.log(2.0)
    elif oven.registers[STEP] % oven.chain == 0:
        gauges[TEMPERATURE] *= oven.cooling
    if gauges[FINAL_TEMPERATURE] == 0:
        gauges[FINAL_TEMPERATURE] = gauges[TEMPERATURE] / FITTED_RANGE
    return bool(gauges[TEMPERATURE] < gauges[FINAL_TEMPERATURE])


@inline
def _energy(oven: Oven) -> float:
    """Relative to the first solution. A figure that was zero there counts from 1, as it is."""
    figures, first = oven.figures, oven.first_figures
    if oven.gauges[LOWEST] == math.inf:
        for figure in range(3):
            first[figure] = figures[figure]
    ratio = first[EFFICIENCY] / figures[EFFICIENCY] if figures[EFFICIENCY] else 1.0
    energy = oven.weights[EFFICIENCY] * ratio
    for figure in range(SMOOTHNESS, COST + 1):
        ratio = figures[figure] / first[figure] if first[figure] else 1 + figures[figure]
        energy += oven.weights[figure] * ratio
    return float(energy)


def _decode(shop: Shop, bench: Bench, oven: Oven, clock: Ints) -> bool:
    """Turn the list into a line, and work out its figures. Fails if the operators run out."""
    listed = 0
    for task in range(len(bench.waiting)):
        bench.waiting[task] = shop.before_starts[task + 1] - shop.before_starts[task]
        if bench.waiting[task] == 0:
            bench.ready[listed] = task
            listed += 1
    for skill in range(len(bench.hired)):
        bench.hired[skill] = 0
    placed, mated, stations, work, cost = 0, 0, 0, 0.0, 0
    while listed:
        open_mated_station(bench)
        oven.skill_at[0] = oven.skill_at[1] = NO_OPERATOR
        refused = 0
        while refused < listed:
            clock[0] += 2 + (listed - refused) // 8
            task = _bring_forward(bench.ready, oven.priority, refused, listed)
            side = _find_side(shop, bench, oven, task)
            if side < 0:
                refused += 1
                continue
            bench.ready[refused] = bench.ready[listed - 1]
            listed = place(shop, bench, task, side, listed - 1)
            placement = oven.placements[TRIAL, placed]
            placement[TASK], placement[STATION] = task, 2 * mated + side
            placement[SKILL] = oven.skill_at[side]
            placed += 1
            for model in range(len(oven.share)):
                work += oven.share[model] * shop.time[task, oven.skill_at[side], model]
        if oven.skill_at[0] == NO_OPERATOR and oven.skill_at[1] == NO_OPERATOR:
            return False
        for side in range(2):
            if oven.skill_at[side] != NO_OPERATOR:
                for model in range(len(oven.share)):
                    oven.ends[stations, model] = bench.busy_until[side, model]
                cost += shop.skill_cost[oven.skill_at[side]]
                stations += 1
        mated += 1
    oven.figures[EFFICIENCY], oven.figures[COST] = work / stations, cost
    oven.figures[SMOOTHNESS] = _smoothness(oven, stations) / shop.cycle
    return True


@inline
def _bring_forward(ready: Ints, priority: Ints, first: int, stop: int) -> int:
    """Move the task of highest priority to `first`, and return it."""
    top = first
    for at in range(first + 1, stop):
        if priority[ready[at]] < priority[ready[top]]:
            top = at
    ready[first], ready[top] = ready[top], ready[first]
    return int(ready[first])


@inline
def _find_side(shop: Shop, bench: Bench, oven: Oven, task: int) -> int:
    """A random side on which the task fits, or -1. An empty station gets a random able operator."""
    skills, coin = len(bench.hired), random_below(oven.random, 2)
    for turn in range(2):
        side = coin ^ turn
        if not shop.allowed[task, side]:
            continue
        skill = oven.skill_at[side]
        if skill == NO_OPERATOR:
            candidates = 0
            for each in range(skills):
                if shop.able[task, each] and bench.hired[each] < shop.available[each]:
                    candidates += 1
                    skill = skill if random_below(oven.random, candidates) else each
        if skill != NO_OPERATOR and time_task(shop, bench, task, side, skill) != TOO_LATE:
            bench.hired[skill] += oven.skill_at[side] == NO_OPERATOR
            oven.skill_at[side] = skill
            return side
    return -1


@inline
def _smoothness(oven: Oven, stations: int) -> float:
    latest, squares = 0, 0.0
    for station in range(stations):
        for model in range(len(oven.share)):
            latest = max(latest, oven.ends[station, model])
    for station in range(stations):
        for model in range(len(oven.share)):
            short = latest - oven.ends[station, model]
            squares += oven.share[model] * short * short
    return math.sqrt(squares / stations)
