"""The search on a simple line, where only its size limits a load, and only stations count.

It is a kernel of its own because it compiles in a fraction of the general one's time.
"""

from linewright.engines.kernels import ENDED, FOUND, Ints
from linewright.problems.lines.one_sided.search.kernel import FRONT, SOLUTION
from linewright.problems.lines.one_sided.search.kernel.arrays import (
    Beam,
    SimpleData,
    SimpleWorkspace,
)
from linewright.problems.lines.one_sided.search.kernel.frames import (
    next_block,
    put_back,
    take,
    weight_after,
    write_state,
)
from linewright.problems.lines.one_sided.search.kernel.memory import (
    admit,
    drop,
    next_node,
    threshold,
)
from linewright.problems.lines.one_sided.search.kernel.opening import open_station


def advance(
    data: SimpleData, beam: Beam, workspace: SimpleWorkspace, clock: Ints, until: int
) -> int:
    frames, progress = workspace.frames, beam.progress
    end, depth, loads, ticks, event = progress.end, progress.depth, progress.loads, clock[0], 0
    while ticks < until and not event:
        ticks += 1
        if depth < 0:
            node = next_node(beam)
            if node < 0:
                event = ENDED
                break
            progress.depth = -1
            open_station(data, beam, workspace, node)
            end, depth, loads = progress.end, progress.depth, 0
            ticks += len(data.size) // 4
            continue
        block = next_block(data, workspace, depth)
        if block >= 0 and loads >= beam.max_loads:
            drop(beam, beam.nodes[progress.node].lower_bound)
            block = -1
        if block >= 0:
            old, new = frames[depth], frames[depth + 1]
            new.size = old.size + data.size[block]
            new.hash = old.hash ^ data.hash[block]
            new.worth = old.worth + beam.worth[block]
            take(data, workspace, end, depth, block)
            depth, loads = depth + 1, loads + 1
            if new.size >= new.min_load and not new.forced:
                ticks += 4
                event = _close_station(data, beam, workspace, depth)
        else:
            depth -= 1
            if depth >= 0:  # The loads without this block must be too full to take it.
                block = frames[depth + 1].block
                put_back(data, workspace, end, depth, block)
                too_full = data.cycle - data.size[block] + 1
                frames[depth].min_load = max(frames[depth].min_load, too_full)
    progress.depth, progress.loads, clock[0] = depth, loads, ticks
    return event


def _close_station(data: SimpleData, beam: Beam, workspace: SimpleWorkspace, depth: int) -> int:
    frame, parent = workspace.frames[depth], beam.nodes[beam.progress.node]
    level, complete = parent.level + 1, depth == frame.listed
    stations_left = beam.progress.max_copies - level
    key = level + beam.progress.worth_left - frame.worth
    outranked = not complete and key >= threshold(beam, level)
    if stations_left < (not complete) or (outranked and beam.progress.dropped):
        return 0
    for measure in range(len(data.capacities)):
        if weight_after(data, workspace, depth, measure) > stations_left * data.capacities[measure]:
            return 0
    if _can_be_bettered(data, workspace, beam.progress.end, depth):
        return 0
    if outranked:
        drop(beam, parent.lower_bound)
        return 0
    write_state(beam, workspace, depth)
    node = SOLUTION
    if not complete:
        node = admit(beam, workspace.state, frame.hash, level, key, float(level), False)
        if node < 0:
            return 0
    child = beam.nodes[node]
    child.parent, child.level, child.cost = beam.progress.node, level, level
    child.at_front = parent.at_front + (beam.progress.end == FRONT)
    return FOUND if complete else 0


def _can_be_bettered(data: SimpleData, workspace: SimpleWorkspace, end: int, depth: int) -> bool:
    """Whether a ready block could join the load, or swap in by Jackson's dominance rule."""
    frames, listed = workspace.frames, workspace.frames[depth].listed
    room = data.cycle - frames[depth].size
    for at in range(listed - 1, -1, -1):
        if data.size[workspace.ready[at]] <= room and not workspace.taken[workspace.ready[at]]:
            return True
    for step in range(1, depth + 1 if data.dominates.shape[1] else 0):
        block = frames[step].block
        for at in range(listed):
            other = workspace.ready[at]
            fits = data.size[other] - data.size[block] <= room
            if fits and data.dominates[end, block, other] and not workspace.taken[other]:
                return True
    return False
