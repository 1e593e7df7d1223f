"""Enumerate the loads of a station: each set of blocks that precedence allows, once.

A frame takes the ready blocks after its cursor in turn. Taking one appends those that it frees.
"""

from linewright.problems.lines.one_sided.search.kernel import WORD
from linewright.problems.lines.one_sided.search.kernel.arrays import AnyData, AnyWorkspace, Beam


def next_block(data: AnyData, workspace: AnyWorkspace, depth: int) -> int:
    """Move the cursor past the next block that is small enough. -1 if no load can come of it."""
    frame = workspace.frames[depth]
    room = data.cycle * data.max_parallel - frame.size
    short = frame.min_load - frame.size
    reach = frame.reach
    for at in range(frame.cursor, frame.listed):
        if min(reach, room) < short:
            break
        block = workspace.ready[at]
        reach -= workspace.reach[0, block]
        if data.size[block] <= room:
            frame.cursor, frame.reach = at + 1, reach
            return int(block)
        if workspace.forced[block]:
            break
    return -1


def take(data: AnyData, workspace: AnyWorkspace, end: int, depth: int, block: int) -> None:
    old, new = workspace.frames[depth], workspace.frames[depth + 1]
    listed, reach = old.listed, old.reach
    for side in range(end, end + 1 + data.u_shaped):
        for link in range(data.follower_starts[side, block], data.follower_starts[side, block + 1]):
            follower = data.followers[side, link]
            workspace.waiting[side, follower] -= 1
            # On a U, one that is ready from the other end has been listed already.
            if workspace.waiting[side, follower] == 0 and (
                not data.u_shaped or workspace.waiting[1 - side, follower]
            ):
                workspace.ready[listed] = follower
                listed += 1
                reach += workspace.reach[0, follower]
    new.block, new.listed, new.reach = block, listed, reach
    new.cursor, new.min_load = old.cursor, old.min_load
    new.forced = old.forced - workspace.forced[block]
    workspace.taken[block] = 1


def put_back(data: AnyData, workspace: AnyWorkspace, end: int, depth: int, block: int) -> None:
    """The frame's remaining loads leave the block out, so none is left if it is forced."""
    for side in range(end, end + 1 + data.u_shaped):
        for link in range(data.follower_starts[side, block], data.follower_starts[side, block + 1]):
            workspace.waiting[side, data.followers[side, link]] += 1
    workspace.taken[block] = 0
    if workspace.forced[block]:
        workspace.frames[depth].cursor = workspace.frames[depth].listed


def weight_after(data: AnyData, workspace: AnyWorkspace, depth: int, measure: int) -> int:
    """That of the blocks which are left after this load."""
    left = workspace.weight_left[measure]
    for step in range(1, depth + 1):
        left -= data.weights[measure, workspace.frames[step].block]
    return int(left)


def write_state(beam: Beam, workspace: AnyWorkspace, depth: int) -> None:
    state = workspace.state
    for column in range(len(state)):
        state[column] = beam.bits[beam.progress.node, column]
    for step in range(1, depth + 1):
        block = workspace.frames[step].block
        state[block // WORD] ^= 1 << block % WORD
