"""Enumerate the loads of a station: each set of blocks that precedence allows, once.

A frame takes the ready blocks after its cursor in turn. Taking one appends those that it frees.
"""

from linewright.engines.kernels import Ints, inline
from linewright.problems.line.search.kernel.arrays import (
    BLOCK,
    COPIES,
    CURSOR,
    DEPTH,
    END,
    ENDED,
    FLOOR,
    FOUND,
    FRONT,
    HASH,
    LEVEL,
    LISTED,
    LOSSY,
    MARK,
    NEED,
    NODE,
    PAID,
    REACH,
    SIZE,
    STEPS,
    TASKS,
    TIME,
    TOP_WAGE,
    URGENT,
    WORK,
    WORTH,
    WORTH_LEFT,
    Beam,
    Desk,
    Shop,
)
from linewright.problems.line.search.kernel.closing import close_station, is_barred
from linewright.problems.line.search.kernel.memory import lose, next_node, threshold
from linewright.problems.line.search.kernel.opening import open_station
from linewright.problems.line.search.kernel.rings import (
    UNDECIDED,
    best_place,
    insert,
    resequence,
    setup_time,
)


def advance(shop: Shop, beam: Beam, desk: Desk, clock: Ints, until: int) -> int:
    while clock[0] < until:
        if beam.registers[DEPTH] < 0:
            node = next_node(beam)
            if node < 0:
                return ENDED
            open_station(shop, beam, desk, node)
            clock[0] += 1 + len(shop.size) // 4
        elif _fill(shop, beam, desk, clock, until):
            return FOUND
    return 0


@inline
def _fill(shop: Shop, beam: Beam, desk: Desk, clock: Ints, until: int) -> int:
    frames, end, node = desk.frames, beam.registers[END], beam.registers[NODE]
    depth, steps, event = beam.registers[DEPTH], beam.registers[STEPS], 0
    while depth >= 0 and clock[0] < until and not event:
        clock[0] += 1
        block = _next_block(shop, desk, depth)
        if block >= 0 and steps >= beam.effort:
            lose(beam, beam.scores[node, FLOOR])
            block = -1
        if block < 0:
            depth -= 1
            if depth >= 0:
                _put_back(shop, desk, end, frames[depth + 1, BLOCK])
                _pass_over(shop, desk, depth, frames[depth + 1, BLOCK])
        elif _fits(shop, beam, desk, depth, block, clock):
            _take(shop, desk, end, depth, block)
            depth += 1
            steps += 1
            spare = (frames[depth, COPIES] - 1) * shop.cycle
            if frames[depth, SIZE] - spare >= frames[depth, NEED] and frames[depth, URGENT] == 0:
                event = close_station(shop, beam, desk, depth, clock)
        elif desk.urgent[block]:
            frames[depth, CURSOR] = frames[depth, LISTED]
    beam.registers[DEPTH], beam.registers[STEPS] = depth, steps
    return event


@inline
def _next_block(shop: Shop, desk: Desk, depth: int) -> int:
    """Move the cursor past the next block that is small enough. -1 if no load can come of it."""
    frames = desk.frames
    room = shop.cycle * shop.max_parallel - frames[depth, SIZE]
    short = frames[depth, NEED] - frames[depth, SIZE]
    reach = frames[depth, REACH]
    for at in range(frames[depth, CURSOR], frames[depth, LISTED]):
        if min(reach, room) < short:
            break
        block = desk.ready[at]
        reach -= desk.reach[block]
        if shop.size[block] <= room:
            frames[depth, CURSOR], frames[depth, REACH] = at + 1, reach
            return int(block)
        if desk.urgent[block]:
            break
    return -1


@inline
def _pass_over(shop: Shop, desk: Desk, depth: int, block: int) -> None:
    """The frame's remaining loads leave the block out, so they must be too full to take it."""
    if desk.urgent[block]:
        desk.frames[depth, CURSOR] = desk.frames[depth, LISTED]
    elif shop.plain:
        desk.frames[depth, NEED] = max(desk.frames[depth, NEED], shop.cycle - shop.size[block] + 1)


@inline
def _fits(shop: Shop, beam: Beam, desk: Desk, depth: int, block: int, clock: Ints) -> bool:
    """Work out the next frame's load, and say whether it or a larger one can be a station."""
    frames, sums, new = desk.frames, desk.sums, depth + 1
    frames[new, SIZE] = frames[new, TIME] = frames[depth, SIZE] + shop.size[block]
    frames[new, MARK] = frames[depth, MARK] ^ shop.mark[block]
    sums[new, WORTH] = sums[depth, WORTH] + beam.worth[block]
    frames[new, COPIES] = 1
    if shop.plain:
        return True
    if is_barred(shop, desk, block):
        return False
    frames[new, WORK] = frames[depth, WORK] + shop.work[block]
    sums[new, PAID] = sums[depth, PAID] + shop.paid[block]
    sums[new, TOP_WAGE] = max(sums[depth, TOP_WAGE], shop.top_wage[block])
    frames[new, COPIES] = max(1, (frames[new, SIZE] + shop.cycle - 1) // shop.cycle)
    return not shop.has_setups or _sequence(shop, beam, desk, new, block, clock)


def _sequence(shop: Shop, beam: Beam, desk: Desk, depth: int, block: int, clock: Ints) -> bool:
    """Order the load so that it needs the fewest copies."""
    frame, end, node = desk.frames[depth], beam.registers[END], beam.registers[NODE]
    setup, closing, precedes = shop.setup[end], shop.closing[end], shop.precedes[end]
    ring, count = desk.rings[depth], desk.frames[depth - 1, TASKS]
    for at in range(count):
        ring[at] = desk.rings[depth - 1, at]
    first, stop = shop.task_starts[block], shop.task_starts[block + 1]
    for at in range(stop - first):
        task = first + at if end == FRONT else stop - 1 - at
        insert(ring, count, best_place(setup, closing, precedes, ring, count, task)[0], task)
        count += 1
    clock[0] += 1 + count // 2
    frame[TASKS] = count
    frame[TIME] = frame[WORK] + setup_time(setup, closing, ring, count)

    while frame[COPIES] <= shop.max_parallel and frame[TIME] > frame[COPIES] * shop.cycle:
        mark = (frame[MARK] ^ beam.nodes[node, HASH]) + frame[COPIES]
        slot = mark % len(desk.unfit)
        if desk.unfit[slot] != mark and desk.unfit[slot] != ~mark:
            allowed = frame[COPIES] * shop.cycle - frame[WORK]
            outcome = resequence(
                setup, closing, precedes, ring, count, allowed, beam.patience, desk.trial, clock
            )
            frame[TIME] = frame[WORK] + setup_time(setup, closing, ring, count)
            if outcome >= 0:
                break
            desk.unfit[slot] = ~mark if outcome == UNDECIDED else mark
        if desk.unfit[slot] == ~mark:
            lose(beam, beam.scores[node, FLOOR])
        frame[COPIES] += 1

    if beam.hopeful and beam.registers[LOSSY] and beam.worth_rate:
        # Setups rarely shrink as a load grows, so this one has wasted too much to enter the beam.
        hope = desk.sums[depth, WORTH] + (shop.cycle - frame[TIME]) * beam.worth_rate
        level = beam.nodes[node, LEVEL] + 1
        if level + beam.gauges[WORTH_LEFT] - hope >= threshold(beam, level):
            return False
    return bool(frame[COPIES] <= shop.max_parallel or not (shop.monotone or beam.hopeful))


@inline
def _take(shop: Shop, desk: Desk, end: int, depth: int, block: int) -> None:
    frames, new = desk.frames, depth + 1
    listed, reach = frames[depth, LISTED], frames[depth, REACH]
    for link in range(shop.follower_starts[end, block], shop.follower_starts[end, block + 1]):
        follower = shop.followers[end, link]
        desk.waiting[end, follower] -= 1
        if desk.waiting[end, follower] == 0:
            desk.ready[listed] = follower
            listed += 1
            reach += desk.reach[follower]
    frames[new, BLOCK], frames[new, LISTED], frames[new, REACH] = block, listed, reach
    frames[new, CURSOR], frames[new, NEED] = frames[depth, CURSOR], frames[depth, NEED]
    frames[new, URGENT] = frames[depth, URGENT] - desk.urgent[block]
    desk.taken[block] = 1
    if not shop.plain:
        _hold(shop, desk, block, 1)


@inline
def _put_back(shop: Shop, desk: Desk, end: int, block: int) -> None:
    for link in range(shop.follower_starts[end, block], shop.follower_starts[end, block + 1]):
        desk.waiting[end, shop.followers[end, link]] += 1
    desk.taken[block] = 0
    if not shop.plain:
        _hold(shop, desk, block, -1)


@inline
def _hold(shop: Shop, desk: Desk, block: int, step: int) -> None:
    """Count the block's `apart` groups and equipment in, or out again."""
    for link in range(shop.group_starts[block], shop.group_starts[block + 1]):
        desk.occupied[shop.groups[link]] += step
    for task in range(shop.task_starts[block], shop.task_starts[block + 1]):
        if shop.kind_of[task] >= 0:
            desk.held[shop.kind_of[task]] += step
            desk.kind_left[shop.kind_of[task]] -= step * shop.task_size[task]
