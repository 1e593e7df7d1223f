"""Prepare the desk for the next station of a node."""

from linewright.engines.kernels import inline
from linewright.problems.line.search.kernel.arrays import (
    AHEAD,
    BACK,
    BITS,
    CUTOFF,
    DEPTH,
    END,
    FLOOR,
    FRONT,
    HASH,
    LEVEL,
    LISTED,
    MARK,
    MOST,
    NARROWER,
    NEED,
    NODE,
    PAID_LEFT,
    REACH,
    STEPS,
    URGENT,
    WORD,
    WORTH_LEFT,
    Beam,
    Desk,
    Shop,
)


@inline
def open_station(shop: Shop, beam: Beam, desk: Desk, node: int) -> None:
    """The depth stays negative if no plan through the node can be good enough."""
    if beam.scores[node, FLOOR] >= beam.gauges[CUTOFF]:
        return
    count = _list_what_is_left(shop, beam, desk, node)
    end = beam.side
    if end == NARROWER:
        at_front, at_back = _survey(shop, desk, count, FRONT), _survey(shop, desk, count, BACK)
        end = FRONT if at_front <= at_back else BACK
    else:
        _survey(shop, desk, count, end)

    level, most = beam.nodes[node, LEVEL], beam.registers[MOST]
    behind = beam.nodes[node, AHEAD] if end == FRONT else level - beam.nodes[node, AHEAD]
    frame = desk.frames[0]
    for column in range(len(frame)):
        frame[column] = 0
    for at in range(count):
        block = desk.left[at]
        room = most - behind
        if shop.tails[end, block] > room or shop.tails[1 - end, block] > most - level + behind:
            return
        # An urgent block leaves too few stations for its followers unless it is placed now.
        desk.urgent[block] = shop.size[block] + 1 if shop.tails[end, block] == room else 0
        frame[URGENT] += desk.urgent[block]

    _measure_reach(shop, desk, count, end)
    for block in beam.order[end]:
        if _is_left(beam, node, block) and desk.waiting[end, block] == 0:
            desk.ready[frame[LISTED]] = block
            frame[LISTED] += 1
            frame[REACH] += desk.reach[block]
    frame[NEED] = desk.weight_left[0] - (most - level - 1) * shop.cycle
    frame[MARK] = beam.nodes[node, HASH]
    beam.registers[NODE], beam.registers[END] = node, end
    beam.registers[DEPTH] = beam.registers[STEPS] = 0


@inline
def _is_left(beam: Beam, node: int, block: int) -> bool:
    return bool(beam.nodes[node, BITS + block // WORD] >> block % WORD & 1)


@inline
def _list_what_is_left(shop: Shop, beam: Beam, desk: Desk, node: int) -> int:
    count, worth, paid = 0, 0.0, 0.0
    for block in range(len(shop.size)):
        desk.waiting[FRONT, block] = desk.waiting[BACK, block] = 1
        if _is_left(beam, node, block):
            desk.left[count] = block
            desk.waiting[FRONT, block] = desk.waiting[BACK, block] = 0
            desk.chain[FRONT, block] = desk.chain[BACK, block] = 0
            worth += beam.worth[block]
            paid += shop.paid[block]
            count += 1
    beam.gauges[WORTH_LEFT], beam.gauges[PAID_LEFT] = worth, paid
    for measure in range(len(shop.capacities)):
        total = 0
        for at in range(count):
            total += shop.weights[measure, desk.left[at]]
        desk.weight_left[measure] = total
    if len(desk.kind_left):
        for kind in range(len(desk.kind_left)):
            desk.kind_left[kind] = 0
        for at in range(count):
            for task in range(shop.task_starts[desk.left[at]], shop.task_starts[desk.left[at] + 1]):
                if shop.kind_of[task] >= 0:
                    desk.kind_left[shop.kind_of[task]] += shop.task_size[task]
    return count


@inline
def _survey(shop: Shop, desk: Desk, count: int, end: int) -> int:
    """Count each block's unplaced predecessors, and find the longest chain up to it.

    Returns how many blocks have a chain that fits one station. Blocks that were placed from the
    other end start with a count of 1, so that they never become ready.
    """
    within = 0
    for at in range(count):
        block = desk.left[at if end == FRONT else count - 1 - at]
        chain = desk.chain[end, block] + shop.size[block]
        desk.chain[end, block] = chain
        within += chain <= shop.cycle * shop.max_parallel
        for link in range(shop.follower_starts[end, block], shop.follower_starts[end, block + 1]):
            follower = shop.followers[end, link]
            desk.waiting[end, follower] += 1
            desk.chain[end, follower] = max(desk.chain[end, follower], chain)
    return within


@inline
def _measure_reach(shop: Shop, desk: Desk, count: int, end: int) -> None:
    """For each block, at least the work that it and its followers can bring to this station."""
    capacity = shop.cycle * shop.max_parallel
    for block in range(len(shop.size)):
        desk.reach[block] = 0
    for at in range(count):
        block = desk.left[count - 1 - at if end == FRONT else at]
        if desk.chain[end, block] <= capacity:
            reach = shop.size[block]
            for link in range(
                shop.follower_starts[end, block], shop.follower_starts[end, block + 1]
            ):
                reach += desk.reach[shop.followers[end, link]]
            desk.reach[block] = min(reach, capacity)
