"""Judge a load: bound it, test it against the dominance rules, and store the state it leads to."""

import math

from linewright.engines.kernels import Ints, inline
from linewright.problems.line.search.kernel.arrays import (
    AHEAD,
    BITS,
    BLOCK,
    COPIES,
    COST,
    CUTOFF,
    END,
    FLOOR,
    FOUND,
    FRONT,
    LEVEL,
    LISTED,
    LOSSY,
    MARK,
    MAX_WAGE,
    MEAN_WAGE,
    MOST,
    NODE,
    PAID,
    PAID_LEFT,
    PARENT,
    SIZE,
    SOLUTION,
    TASKS,
    TIME,
    TOP_WAGE,
    WORD,
    WORK,
    WORTH,
    WORTH_LEFT,
    Beam,
    Desk,
    Shop,
)
from linewright.problems.line.search.kernel.memory import admit, lose, threshold
from linewright.problems.line.search.kernel.rings import best_place

IMPOSSIBLE = math.inf


@inline
def close_station(shop: Shop, beam: Beam, desk: Desk, depth: int, clock: Ints) -> int:
    frame, parent = desk.frames[depth], beam.registers[NODE]
    copies = frame[COPIES]
    level = beam.nodes[parent, LEVEL] + copies
    if copies > shop.max_parallel or level > beam.registers[MOST]:
        return 0
    cost = beam.scores[parent, COST] + copies * _cost_of_a_copy(shop, desk, depth)
    key = cost + beam.gauges[WORTH_LEFT] - desk.sums[depth, WORTH]
    complete = depth == frame[LISTED]
    outranked = not complete and key >= threshold(beam, level)
    if outranked and beam.registers[LOSSY] and not shop.by_cost:
        return 0
    clock[0] += 2
    if not shop.has_setups and _can_take_more(shop, beam, desk, depth):
        return 0
    floor = cost + _still_to_pay(shop, beam, desk, depth, level, complete)
    if floor >= beam.gauges[CUTOFF] or (shop.plain and _is_dominated(shop, beam, desk, depth)):
        return 0
    if shop.by_cost and not beam.hopeful:  # What a prover drops should cost the bound least.
        key = floor
        outranked = not complete and key >= threshold(beam, level)
    if outranked:
        lose(beam, floor)
        return 0
    if shop.has_setups and _can_take_more(shop, beam, desk, depth):
        return 0

    clock[0] += 8
    _write_state(shop, beam, desk, depth)
    if complete:
        node = SOLUTION
        beam.nodes[node, LEVEL] = level
    else:
        node = admit(beam, desk.state, frame[MARK], level, key, cost, shop.limited)
        if node < 0:
            return 0
    ahead = copies if beam.registers[END] == FRONT else 0
    beam.nodes[node, AHEAD], beam.nodes[node, PARENT] = beam.nodes[parent, AHEAD] + ahead, parent
    beam.scores[node, COST], beam.scores[node, FLOOR] = cost, floor
    if shop.has_setups:
        for at in range(frame[TASKS]):
            beam.sequences[node, at] = desk.rings[depth, at]
    return FOUND if complete else 0


@inline
def is_barred(shop: Shop, desk: Desk, block: int) -> bool:
    """Whether the station holds a task that must be apart from one of the block's."""
    rivals = 0
    for link in range(shop.group_starts[block], shop.group_starts[block + 1]):
        rivals += desk.occupied[shop.groups[link]]
    return rivals > 0


@inline
def _cost_of_a_copy(shop: Shop, desk: Desk, depth: int) -> float:
    cost = shop.station_cost
    for kind in range(len(desk.held)):
        if desk.held[kind]:
            cost += shop.kind_cost[kind]
    if shop.wage_rule == MAX_WAGE:
        cost += desk.sums[depth, TOP_WAGE]
    elif shop.wage_rule == MEAN_WAGE and desk.frames[depth, WORK]:
        cost += desk.sums[depth, PAID] / desk.frames[depth, WORK]
    return cost


@inline
def _still_to_pay(
    shop: Shop, beam: Beam, desk: Desk, depth: int, level: int, complete: bool
) -> float:
    """A lower bound on the cost of the blocks that this load leaves."""
    needed = 0 if complete else 1
    for measure in range(len(shop.capacities)):
        left = desk.weight_left[measure]
        for step in range(1, depth + 1):
            left -= shop.weights[measure, desk.frames[step, BLOCK]]
        if left > (beam.registers[MOST] - level) * shop.capacities[measure]:
            return IMPOSSIBLE
        if shop.by_cost:
            needed = max(needed, (left + shop.capacities[measure] - 1) // shop.capacities[measure])
    cost = needed * shop.station_cost
    if not complete:
        cost += (beam.gauges[PAID_LEFT] - desk.sums[depth, PAID]) / shop.cycle
    for kind in range(len(desk.held)):
        pieces = (desk.kind_left[kind] + shop.cycle - 1) // shop.cycle
        cost += pieces * shop.kind_cost[kind]
        if shop.counter_of[kind]:
            pieces += beam.nodes[beam.registers[NODE], shop.counter_of[kind]]
            pieces += desk.frames[depth, COPIES] if desk.held[kind] else 0
            if pieces > shop.available[kind]:
                return IMPOSSIBLE
    return float(cost)


@inline
def _can_take_more(shop: Shop, beam: Beam, desk: Desk, depth: int) -> bool:
    """The maximal load rule: a ready block fits, and moving it here can cost nothing anywhere."""
    if shop.wage_rule == MEAN_WAGE or not (shop.monotone or beam.hopeful):
        return False
    room = desk.frames[depth, COPIES] * shop.cycle - desk.frames[depth, SIZE]
    for at in range(desk.frames[depth, LISTED] - 1, -1, -1):
        block = desk.ready[at]
        if shop.size[block] > room or desk.taken[block]:
            continue
        if shop.plain or _is_free(shop, beam, desk, depth, block):
            return True
    return False


def _is_free(shop: Shop, beam: Beam, desk: Desk, depth: int, block: int) -> bool:
    if is_barred(shop, desk, block) or shop.top_wage[block] > desk.sums[depth, TOP_WAGE]:
        return False
    first, stop = shop.task_starts[block], shop.task_starts[block + 1]
    for task in range(first, stop):
        if shop.kind_of[task] >= 0 and not desk.held[shop.kind_of[task]]:
            return False
    if not shop.has_setups:
        return True
    end, frame = beam.registers[END], desk.frames[depth]
    setup, closing, precedes = shop.setup[end], shop.closing[end], shop.precedes[end]
    _, added = best_place(setup, closing, precedes, desk.rings[depth], frame[TASKS], first)
    fits = frame[TIME] + shop.time[first] + added <= frame[COPIES] * shop.cycle
    return bool(fits and stop == first + 1)


@inline
def _is_dominated(shop: Shop, beam: Beam, desk: Desk, depth: int) -> bool:
    """Jackson's rule: a ready block that is no shorter, with no fewer followers, could swap in."""
    if shop.dominates.shape[1] == 0:
        return False
    end, room = beam.registers[END], shop.cycle - desk.frames[depth, SIZE]
    for step in range(1, depth + 1):
        block = desk.frames[step, BLOCK]
        for at in range(desk.frames[depth, LISTED]):
            other = desk.ready[at]
            fits = shop.size[other] - shop.size[block] <= room
            if fits and shop.dominates[end, block, other] and not desk.taken[other]:
                return True
    return False


@inline
def _write_state(shop: Shop, beam: Beam, desk: Desk, depth: int) -> None:
    state = desk.state
    for column in range(BITS, len(state)):
        state[column] = beam.nodes[beam.registers[NODE], column]
    for step in range(1, depth + 1):
        block = desk.frames[step, BLOCK]
        state[BITS + block // WORD] ^= 1 << block % WORD
    for kind in range(len(desk.held)):
        if shop.counter_of[kind] and desk.held[kind]:
            state[shop.counter_of[kind]] += desk.frames[depth, COPIES]
