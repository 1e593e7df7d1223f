"""The steps of levelling: a block moves to another station, or swaps with one of its blocks.

It knows only times and precedence. On a line with other rules, it proposes each step to its caller.
"""

from typing import NamedTuple

from linewright.engines.kernels import FOUND, Floats, Floats2, Ints, Ints2, Uints2
from linewright.engines.records import Struct

PROPOSED = 3
"""An event: the caller is to judge the step, and to `make` it if it will do."""
NO_BLOCK = -1
OVER_THE_MEAN = 4
"""A load above the mean counts so many times more: smoothness is measured from the highest."""
SWAPS = 0.6
"""Their share of the steps."""
ROUND = 100
"""Steps between two looks at the smoothness."""


class Step(Struct):
    block: int
    other: int
    """The block that it swaps with, if any."""
    source: int
    target: int
    source_pace: float
    target_pace: float
    allowed: float
    """The most energy that the two stations may have afterwards."""
    least_squares: float
    """Of the smoothest plan so far."""


class Levels(NamedTuple):
    """A slot is a station's place in the plan, and its pace is its load for each copy."""

    cycle: float
    mean: float
    proposes: bool
    time: Ints2
    """By worker and block."""
    worker: Ints
    copies: Ints
    link_starts: Ints2
    links: Uints2
    """Each block's predecessors in the first row, and its successors in the second."""
    slot_of: Ints
    members: Ints2
    """By slot: its blocks, in the first `counts` places."""
    counts: Ints
    pace: Floats
    step: Step


def advance(levels: Levels, draws: Floats2, temperature: float, clock: Ints, until: int) -> int:
    """A row of `draws` has three uniform numbers, and one from the exponential distribution."""
    for at in range(clock[0], until):
        clock[0] = at + 1
        if at % ROUND == 0:
            if _is_smoothest(levels):
                return FOUND
        elif _draw_step(levels, draws, at, temperature):
            if levels.proposes:
                return PROPOSED
            make(levels)
    return 0


def energy(mean: float, pace: float) -> float:
    gap = pace - mean
    return gap * gap * (OVER_THE_MEAN if gap > 0 else 1)


def make(levels: Levels) -> None:
    step = levels.step
    levels.pace[step.source], levels.pace[step.target] = step.source_pace, step.target_pace
    if step.other != NO_BLOCK:
        _move(levels, step.other, step.source)
    _move(levels, step.block, step.target)


def _move(levels: Levels, block: int, target: int) -> None:
    members, counts, source = levels.members, levels.counts, levels.slot_of[block]
    at = 0
    while members[source, at] != block:
        at += 1
    counts[source] -= 1
    members[source, at] = members[source, counts[source]]
    members[target, counts[target]] = block
    counts[target] += 1
    levels.slot_of[block] = target


def _is_smoothest(levels: Levels) -> bool:
    top = squares = 0.0
    for pace in levels.pace:
        top = max(top, pace)
    for pace in levels.pace:
        squares += (top - pace) * (top - pace)
    is_better = squares < levels.step.least_squares
    levels.step.least_squares = min(squares, levels.step.least_squares)
    return is_better


def _window(levels: Levels, block: int) -> tuple[int, int]:
    """The first and the last slot that the block's neighbours in the graph allow it."""
    starts, links, slot_of = levels.link_starts, levels.links, levels.slot_of
    first, last = 0, len(levels.pace) - 1
    for link in range(starts[0, block], starts[0, block + 1]):
        if slot_of[links[0, link]] > first:
            first = slot_of[links[0, link]]
    for link in range(starts[1, block], starts[1, block + 1]):
        if slot_of[links[1, link]] < last:
            last = slot_of[links[1, link]]
    return first, last


def _draw_step(levels: Levels, draws: Floats2, at: int, temperature: float) -> bool:
    """Write a step into `levels.step`, if times and precedence allow it."""
    slot_of, time, pace, mean = levels.slot_of, levels.time, levels.pace, levels.mean
    block, other = int(draws[at, 0] * len(slot_of)), NO_BLOCK
    first, last = _window(levels, block)
    if first == last:
        return False
    source, target = slot_of[block], first + int(draws[at, 1] * (last - first))
    target += target >= source
    giver, taker = levels.worker[source], levels.worker[target]
    given, taken = time[giver, block], time[taker, block]
    if draws[at, 2] < SWAPS:
        other = levels.members[target, int(draws[at, 2] / SWAPS * levels.counts[target])]
        given, taken = given - time[giver, other], taken - time[taker, other]
    elif levels.counts[source] == 1:
        return False
    source_pace = pace[source] - given / levels.copies[source]
    target_pace = pace[target] + taken / levels.copies[target]
    if source_pace > levels.cycle or target_pace > levels.cycle:
        return False
    allowed = energy(mean, pace[source]) + energy(mean, pace[target]) + temperature * draws[at, 3]
    if energy(mean, source_pace) + energy(mean, target_pace) > allowed:
        return False
    if other != NO_BLOCK:
        slot_of[block] = target
        first, last = _window(levels, other)
        slot_of[block] = source
        if not first <= source <= last:
            return False
    step = levels.step
    step.block, step.other, step.source, step.target = block, other, source, target
    step.source_pace, step.target_pace, step.allowed = source_pace, target_pace, allowed
    return True
