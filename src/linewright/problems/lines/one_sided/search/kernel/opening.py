"""Prepare the workspace for the next station of a node."""

from linewright.engines.kernels import Ints
from linewright.problems.lines.one_sided.search.kernel import BACK, FRONT, NARROWER
from linewright.problems.lines.one_sided.search.kernel.arrays import AnyData, AnyWorkspace, Beam
from linewright.problems.lines.one_sided.search.kernel.memory import is_left


def open_station(data: AnyData, beam: Beam, workspace: AnyWorkspace, node: int) -> None:
    """The depth stays negative if no plan through the node can be good enough."""
    if beam.nodes[node].lower_bound >= beam.progress.cutoff:
        return
    count = _list_what_is_left(data, beam, workspace, node)
    end, fewest = FRONT, len(data.size) + 1
    for each in range(2):
        if data.u_shaped or beam.side == each or beam.side == NARROWER:
            within = _count_predecessors(data, workspace, count, each)
            if within < fewest and not data.u_shaped:
                end, fewest = each, within

    level, max_copies = beam.nodes[node].level, beam.progress.max_copies
    behind = beam.nodes[node].at_front if end == FRONT else level - beam.nodes[node].at_front
    room, other_room = max_copies - behind, max_copies - level + behind
    frame = workspace.frames[0]
    frame.cursor = frame.listed = frame.reach = frame.forced = 0
    for at in range(count):
        block = workspace.left[at]
        if data.tails[end, block] > room or data.tails[1 - end, block] > other_room:
            return
        # A forced block leaves too few stations for its followers unless it is placed now.
        workspace.forced[block] = data.size[block] + 1 if data.tails[end, block] == room else 0
        frame.forced += workspace.forced[block]

    for leg in range(1 + data.u_shaped):
        _measure_reach(data, workspace, count, end + leg, workspace.reach[leg])
    for block in beam.order[end]:
        is_ready = workspace.waiting[end, block] == 0
        if data.u_shaped:
            is_ready |= workspace.waiting[BACK, block] == 0
            workspace.reach[0, block] = max(workspace.reach[0, block], workspace.reach[1, block])
        if is_ready and is_left(beam, node, block):
            workspace.ready[frame.listed] = block
            frame.listed += 1
            frame.reach += workspace.reach[0, block]
    frame.min_load = workspace.weight_left[0] - (max_copies - level - 1) * data.cycle
    frame.hash = beam.nodes[node].hash
    beam.progress.node, beam.progress.end = node, end
    beam.progress.depth = beam.progress.loads = 0


def _list_what_is_left(data: AnyData, beam: Beam, workspace: AnyWorkspace, node: int) -> int:
    count, worth = 0, 0.0
    for block in range(len(data.size)):
        workspace.waiting[FRONT, block] = workspace.waiting[BACK, block] = 1
        if is_left(beam, node, block):
            workspace.left[count] = block
            workspace.waiting[FRONT, block] = workspace.waiting[BACK, block] = 0
            workspace.chain[FRONT, block] = workspace.chain[BACK, block] = 0
            worth += beam.worth[block]
            count += 1
    beam.progress.blocks_left, beam.progress.worth_left = count, worth
    for measure in range(len(data.capacities)):
        total = 0
        for at in range(count):
            total += data.weights[measure, workspace.left[at]]
        workspace.weight_left[measure] = total
    return count


def _count_predecessors(data: AnyData, workspace: AnyWorkspace, count: int, end: int) -> int:
    """Count each block's unplaced predecessors, and find the longest chain up to it.

    Returns how many blocks have a chain that fits one station. Blocks that were placed from the
    other end start with a count of 1, so that they never become ready.
    """
    within = 0
    for at in range(count):
        block = workspace.left[at if end == FRONT else count - 1 - at]
        chain = workspace.chain[end, block] + data.size[block]
        workspace.chain[end, block] = chain
        within += chain <= data.cycle * data.max_parallel
        for link in range(data.follower_starts[end, block], data.follower_starts[end, block + 1]):
            follower = data.followers[end, link]
            workspace.waiting[end, follower] += 1
            workspace.chain[end, follower] = max(workspace.chain[end, follower], chain)
    return within


def _measure_reach(
    data: AnyData, workspace: AnyWorkspace, count: int, end: int, reach: Ints
) -> None:
    """For each block, at least the work that it and its followers can bring to this station."""
    capacity, starts = data.cycle * data.max_parallel, data.follower_starts[end]
    for block in range(len(data.size)):
        reach[block] = 0
    for at in range(count):
        block = workspace.left[count - 1 - at if end == FRONT else at]
        if workspace.chain[end, block] <= capacity:
            total = data.size[block]
            for link in range(starts[block], starts[block + 1]):
                total += reach[data.followers[end, link]]
            reach[block] = min(total, capacity)
