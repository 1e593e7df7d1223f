"""The search on a line with setups, costs, copies or `apart` groups."""

from linewright.engines.kernels import ENDED, FOUND, Ints
from linewright.problems.lines.one_sided.search.kernel import FRONT, UNDECIDED
from linewright.problems.lines.one_sided.search.kernel.arrays import Beam, ProblemData, Workspace
from linewright.problems.lines.one_sided.search.kernel.closing import (
    close_station,
    is_barred,
    is_cheap_enough,
)
from linewright.problems.lines.one_sided.search.kernel.frames import next_block, put_back, take
from linewright.problems.lines.one_sided.search.kernel.memory import drop, next_node, threshold
from linewright.problems.lines.one_sided.search.kernel.opening import open_station
from linewright.problems.lines.one_sided.search.kernel.sequencing import (
    Setups,
    insert,
    resequence,
    setup_time,
)


def advance(data: ProblemData, beam: Beam, workspace: Workspace, clock: Ints, until: int) -> int:
    while clock[0] < until:
        progress, first = beam.progress, workspace.frames[0]
        if progress.depth < 0 and progress.outfits_left:
            progress.outfits_left -= 1
            progress.depth = progress.loads = first.cursor = 0
            first.reach = progress.first_reach
        elif progress.depth < 0:
            node = next_node(beam)
            if node < 0:
                return ENDED
            open_station(data, beam, workspace, node)
            if progress.depth == 0:
                progress.outfits_left, progress.first_reach = len(data.suited) - 1, first.reach
                _add_up_costs(data, beam, workspace)
            clock[0] += 1 + len(data.size) // 4
        elif _fill(data, beam, workspace, clock, until):
            return FOUND
    return 0


def _add_up_costs(data: ProblemData, beam: Beam, workspace: Workspace) -> None:
    """Those of the blocks that are left."""
    price = wages = 0.0
    for kind in range(len(workspace.kind_left)):
        workspace.kind_left[kind] = 0
    for at in range(beam.progress.blocks_left):
        block = workspace.left[at]
        price += data.price[block]
        wages += data.wages[block]
        if len(workspace.kind_left):
            for task in range(data.task_starts[block], data.task_starts[block + 1]):
                if data.kind_of[task] >= 0:
                    workspace.kind_left[data.kind_of[task]] += data.task_size[task]
    beam.progress.price_left, beam.progress.wages_left = price, wages


def _fill(data: ProblemData, beam: Beam, workspace: Workspace, clock: Ints, until: int) -> int:
    frames, end, node = workspace.frames, beam.progress.end, beam.progress.node
    depth, loads, event = beam.progress.depth, beam.progress.loads, 0
    while depth >= 0 and clock[0] < until and not event:
        clock[0] += 1
        block = next_block(data, workspace, depth)
        if block >= 0 and loads >= beam.max_loads:
            drop(beam, beam.nodes[node].lower_bound)
            block = -1
        if block < 0:
            depth -= 1
            if depth >= 0:
                put_back(data, workspace, end, depth, frames[depth + 1].block)
                _hold(data, workspace, frames[depth + 1].block, -1)
        elif _fits(data, beam, workspace, depth, block, clock):
            take(data, workspace, end, depth, block)
            _hold(data, workspace, block, 1)
            depth += 1
            loads += 1
            frame = frames[depth]
            is_full = frame.size - (frame.copies - 1) * data.cycle >= frame.min_load
            if is_full and not frame.forced and _is_ordered(data, beam, workspace, depth, clock):
                event = close_station(data, beam, workspace, depth, clock)
        elif workspace.forced[block]:
            frames[depth].cursor = frames[depth].listed
    beam.progress.depth, beam.progress.loads = depth, loads
    return event


def _fits(
    data: ProblemData, beam: Beam, workspace: Workspace, depth: int, block: int, clock: Ints
) -> bool:
    """Work out the next frame's load, and say whether it or a larger one can be a station."""
    old, new = workspace.frames[depth], workspace.frames[depth + 1]
    new.size = new.time = old.size + data.size[block]
    outfit = beam.progress.outfits_left
    if not data.suited[outfit, block] or new.size > data.outfit_copies[outfit] * data.cycle:
        return False
    new.hash = old.hash ^ data.hash[block]
    new.worth = old.worth + beam.worth[block]
    if is_barred(data, workspace, block):
        return False
    new.work = old.work + data.work[block]
    new.price = old.price + data.price[block]
    new.wages = old.wages + data.wages[block]
    new.top_wage = max(old.top_wage, data.top_wage[block])
    new.copies = max(1, (new.size + data.cycle - 1) // data.cycle)
    if not data.has_setups or data.by_cost:
        return True
    new.block = block
    return _order_load(data, beam, workspace, depth, depth + 1, clock)


def _is_ordered(
    data: ProblemData, beam: Beam, workspace: Workspace, depth: int, clock: Ints
) -> bool:
    """For a cost, a load is ordered only now, since most are too dear even without setups."""
    if not (data.has_setups and data.by_cost):
        return True
    is_wanted = is_cheap_enough(data, beam, workspace, depth)
    return is_wanted and _order_load(data, beam, workspace, 0, depth, clock)


def _order_load(
    data: ProblemData, beam: Beam, workspace: Workspace, known: int, depth: int, clock: Ints
) -> bool:
    """Order the load so that it needs the fewest copies, from the sequence of a known frame."""
    frame, end, node = workspace.frames[depth], beam.progress.end, beam.progress.node
    setups = Setups(data.setup[end], data.closing[end], data.precedes[end])
    sequence, count = workspace.sequences[depth], workspace.frames[known].tasks
    for at in range(count):
        sequence[at] = workspace.sequences[known, at]
    for step in range(known + 1, depth + 1):
        block = workspace.frames[step].block
        first, stop = data.task_starts[block], data.task_starts[block + 1]
        for at in range(stop - first):
            insert(setups, sequence, count, first + at if end == FRONT else stop - 1 - at)
            count += 1
        clock[0] += 1 + count // 2
    frame.tasks = count
    frame.time = frame.work + setup_time(setups, sequence, count)

    while frame.copies <= data.max_parallel and frame.time > frame.copies * data.cycle:
        load_hash = (frame.hash ^ beam.nodes[node].hash) + frame.copies
        slot = load_hash % len(workspace.unfit)
        if workspace.unfit[slot] != load_hash and workspace.unfit[slot] != ~load_hash:
            allowed = frame.copies * data.cycle - frame.work
            outcome = resequence(
                setups, sequence, count, allowed, beam.max_sequencing_steps, workspace.trial, clock
            )
            frame.time = frame.work + setup_time(setups, sequence, count)
            if outcome >= 0:
                break
            workspace.unfit[slot] = ~load_hash if outcome == UNDECIDED else load_hash
        if workspace.unfit[slot] == ~load_hash:
            drop(beam, beam.nodes[node].lower_bound)
        frame.copies += 1

    if beam.heuristic_pruning and beam.progress.dropped and beam.worth_rate:
        # Setups rarely shrink as a load grows, so this one has wasted too much to enter the beam.
        best_worth = frame.worth + (data.cycle - frame.time) * beam.worth_rate
        level = beam.nodes[node].level + 1
        if level + beam.progress.worth_left - best_worth >= threshold(beam, level):
            return False
    return bool(frame.copies <= data.max_parallel or not (data.monotone or beam.heuristic_pruning))


def _hold(data: ProblemData, workspace: Workspace, block: int, step: int) -> None:
    """Count the block's `apart` groups and equipment in, or out again."""
    for link in range(data.group_starts[block], data.group_starts[block + 1]):
        workspace.occupied[data.groups[link]] += step
    for task in range(data.task_starts[block], data.task_starts[block + 1]):
        if data.kind_of[task] >= 0:
            workspace.held[data.kind_of[task]] += step
            workspace.kind_left[data.kind_of[task]] -= step * data.task_size[task]
