"""Judge a load: bound it, test it against the dominance rules, and store the state it leads to."""

import math

from linewright.engines.kernels import FOUND, Ints
from linewright.problems.lines.one_sided.search.kernel import (
    FRONT,
    MAX_WAGE,
    MEAN_WAGE,
    SOLUTION,
)
from linewright.problems.lines.one_sided.search.kernel.arrays import Beam, ProblemData, Workspace
from linewright.problems.lines.one_sided.search.kernel.frames import weight_after, write_state
from linewright.problems.lines.one_sided.search.kernel.memory import admit, drop, threshold
from linewright.problems.lines.one_sided.search.kernel.sequencing import Setups, best_place

IMPOSSIBLE = math.inf


def close_station(
    data: ProblemData, beam: Beam, workspace: Workspace, depth: int, clock: Ints
) -> int:
    frame, parent = workspace.frames[depth], beam.progress.node
    copies = frame.copies
    level = beam.nodes[parent].level + copies
    if copies > data.max_parallel or level > beam.progress.max_copies:
        return 0
    cost = beam.nodes[parent].cost + copies * _cost_of_a_copy(data, workspace, depth)
    key = cost + beam.progress.worth_left - frame.worth
    complete = depth == frame.listed
    outranked = not complete and key >= threshold(beam, level)
    if outranked and beam.progress.dropped and not data.by_cost:
        return 0
    clock[0] += 2
    if not data.has_setups and _can_take_more(data, beam, workspace, depth):
        return 0
    bound = cost + _remaining_cost(data, beam, workspace, depth, level, complete)
    if bound >= beam.progress.cutoff:
        return 0
    if data.by_cost and not beam.heuristic_pruning:  # Dropping the highest bounds loses least.
        key = bound
        outranked = not complete and key >= threshold(beam, level)
    if outranked:
        drop(beam, bound)
        return 0
    if data.has_setups and _can_take_more(data, beam, workspace, depth):
        return 0

    clock[0] += 8
    write_state(beam, workspace, depth)
    for kind in range(len(workspace.held)):
        if data.counter_of[kind] and workspace.held[kind]:
            workspace.state[data.counter_of[kind]] += copies
    if complete:
        node = SOLUTION
        beam.nodes[node].level = level
    else:
        node = admit(beam, workspace.state, frame.hash, level, key, cost, data.limited)
        if node < 0:
            return 0
    child = beam.nodes[node]
    child.at_front = beam.nodes[parent].at_front + (copies if beam.progress.end == FRONT else 0)
    child.parent, child.cost, child.lower_bound = parent, cost, bound
    if data.has_setups:
        for at in range(frame.tasks):
            beam.sequences[node, at] = workspace.sequences[depth, at]
    return FOUND if complete else 0


def is_cheap_enough(data: ProblemData, beam: Beam, workspace: Workspace, depth: int) -> bool:
    """Whether a plan with this load may beat the cutoff, and a heuristic pass would keep it."""
    frame, parent = workspace.frames[depth], beam.nodes[beam.progress.node]
    cost = parent.cost + frame.copies * _cost_of_a_copy(data, workspace, depth)
    if cost + beam.progress.price_left - frame.price >= beam.progress.cutoff:
        return False
    if beam.heuristic_pruning and depth < frame.listed:
        key = cost + beam.progress.worth_left - frame.worth
        return key < threshold(beam, parent.level + frame.copies)
    return True


def is_barred(data: ProblemData, workspace: Workspace, block: int) -> bool:
    """Whether the station holds a task that must be apart from one of the block's."""
    conflicts = 0
    for link in range(data.group_starts[block], data.group_starts[block + 1]):
        conflicts += workspace.occupied[data.groups[link]]
    return conflicts > 0


def _cost_of_a_copy(data: ProblemData, workspace: Workspace, depth: int) -> float:
    cost = data.station_cost
    for kind in range(len(workspace.held)):
        if workspace.held[kind]:
            cost += data.kind_cost[kind]
    if data.wage_rule == MAX_WAGE:
        cost += workspace.frames[depth].top_wage
    elif data.wage_rule == MEAN_WAGE and workspace.frames[depth].work:
        cost += workspace.frames[depth].wages / workspace.frames[depth].work
    return cost


def _remaining_cost(
    data: ProblemData, beam: Beam, workspace: Workspace, depth: int, level: int, complete: bool
) -> float:
    """A lower bound on the cost of the blocks that this load leaves."""
    needed = 0 if complete else 1
    for measure in range(len(data.capacities)):
        left = weight_after(data, workspace, depth, measure)
        if left > (beam.progress.max_copies - level) * data.capacities[measure]:
            return IMPOSSIBLE
        if data.by_cost:
            needed = max(needed, (left + data.capacities[measure] - 1) // data.capacities[measure])
    cost = needed * data.station_cost
    if not complete:
        cost += (beam.progress.wages_left - workspace.frames[depth].wages) / data.cycle
    for kind in range(len(workspace.held)):
        pieces = (workspace.kind_left[kind] + data.cycle - 1) // data.cycle
        cost += pieces * data.kind_cost[kind]
        if data.counter_of[kind]:
            pieces += beam.bits[beam.progress.node, data.counter_of[kind]]
            pieces += workspace.frames[depth].copies if workspace.held[kind] else 0
            if pieces > data.available[kind]:
                return IMPOSSIBLE
    priced = 0.0 if complete else beam.progress.price_left - workspace.frames[depth].price
    return float(max(cost, priced))


def _can_take_more(data: ProblemData, beam: Beam, workspace: Workspace, depth: int) -> bool:
    """The maximal load rule: a ready block fits, and moving it here can cost nothing anywhere."""
    if data.wage_rule == MEAN_WAGE or not (data.monotone or beam.heuristic_pruning):
        return False
    room = workspace.frames[depth].copies * data.cycle - workspace.frames[depth].size
    for at in range(workspace.frames[depth].listed - 1, -1, -1):
        block = workspace.ready[at]
        if data.size[block] > room or workspace.taken[block]:
            continue
        if _is_free(data, beam, workspace, depth, block):
            return True
    return False


def _is_free(data: ProblemData, beam: Beam, workspace: Workspace, depth: int, block: int) -> bool:
    if is_barred(data, workspace, block) or data.top_wage[block] > workspace.frames[depth].top_wage:
        return False
    first, stop = data.task_starts[block], data.task_starts[block + 1]
    for task in range(first, stop):
        if data.kind_of[task] >= 0 and not workspace.held[data.kind_of[task]]:
            return False
    if not data.has_setups:
        return True
    end, frame = beam.progress.end, workspace.frames[depth]
    setups = Setups(data.setup[end], data.closing[end], data.precedes[end])
    _, added = best_place(setups, workspace.sequences[depth], frame.tasks, first)
    fits = frame.time + data.time[first] + added <= frame.copies * data.cycle
    return bool(fits and stop == first + 1)
