"""A beam search over stations. Each state tries many randomised ways to fill the next one."""

import math
from typing import NamedTuple

from linewright.engines.kernels import ENDED, FOUND, Floats, Ints, Ints2, random_below, random_unit
from linewright.engines.records import Records, Struct
from linewright.problems.lines.crewed.search.data import Placed, ProblemData, Workspace
from linewright.problems.lines.crewed.search.kernel.station import (
    TOO_LATE,
    occupy,
    open_next,
    place,
    time_task,
    time_team,
)

EMPTY = -1


class State(Struct):
    key: float
    """Its rank in the beam: the price of its stations, less the worth of the tasks placed."""
    mated: int
    stations: int
    cost: int
    number: int
    """Of its last station, on a running line."""
    moved: int
    """The cost of the tasks that it has placed away from their stations."""
    overdue: int
    """The same for the tasks that it has left behind."""
    placed: int
    """Rows of its placements."""
    task_hash: int
    crew_hash: int
    """Two states are duplicates if both hashes match."""


class Progress(Struct):
    this_level: int
    next_level: int
    """The first rows of the two levels."""
    parents: int
    children: int
    worst_child: int
    parent: int
    sample: int
    listed: int
    """The parent's ready tasks."""
    filling: bool
    candidates: int
    """The ready tasks that may still fit the mated station being filled."""
    cursor: int
    """The next of them to be scored."""
    chosen: int
    chosen_side: int
    """The operator who leads it."""
    pulls: int
    """How many more tasks the station may take from today's later ones."""
    reluctance: float
    """To take one of those."""
    top_score: float
    noise: float
    size_weight: float
    wait_weight: float
    balance_weight: float
    """These four are the priority rule that was drawn for the mated station."""


class Beam(NamedTuple):
    width: int
    samples: int
    goals: Ints
    """In order of priority: 0 for stations, 1 for operators, 2 for labour cost and 3 for moves."""
    best: Ints
    """By objective: the value to beat."""
    most: Ints
    """By objective: its limit."""
    largest_crew: int
    station_price: float
    cost_price: float
    move_price: float
    """It is 0 unless the line runs."""
    home: Ints
    """By task: the number of its station today, which rises along the pass, or 0."""
    move_cost: Ints
    """By task. A new one has 0."""
    worth: Floats
    position_weight: Floats
    size: Floats
    """These three by task."""
    work: Ints2
    """By task and model, of its whole team at the fastest skill."""
    bound_to: Ints
    """By task: its side, or 2 if it has none."""
    tails: Ints
    task_hash: Ints
    skill_hash: Ints
    random: Ints
    progress: Progress
    states: Records[State]
    placements: Records[Records[Placed]]
    """By state. The last row of both is the state being built."""
    first_ready: Ints
    skill_at: Ints
    work_left: Ints2
    """By model: of the parent's left-only, right-only and other tasks."""


def advance(data: ProblemData, workspace: Workspace, beam: Beam, clock: Ints, until: int) -> int:
    progress = beam.progress
    while clock[0] < until:
        if progress.parent == progress.parents:
            if progress.children == 0:
                return ENDED
            progress.this_level, progress.next_level = progress.next_level, progress.this_level
            progress.parents, progress.children, progress.parent = progress.children, 0, 0
        parent = progress.this_level + progress.parent
        if not progress.filling:
            if progress.sample == 0:
                _resume(data, workspace, beam, parent)
                clock[0] += len(workspace.waiting) // 2
            if data.has_sides:
                _choose_skills(data, workspace, beam)
            else:
                _choose_crew(beam)
            _open(data, workspace, beam, parent)
        if not _fill(data, workspace, beam, clock, until):
            break
        progress.filling = False
        progress.sample += 1
        if progress.sample == beam.samples:
            progress.sample = 0
            progress.parent += 1
        if _close(data, workspace, beam, parent):
            return FOUND
    return 0


def _resume(data: ProblemData, workspace: Workspace, beam: Beam, parent: int) -> None:
    """Set the workspace up as the parent left it."""
    own, inherited = beam.placements[2 * beam.width], beam.placements[parent]
    for task in range(len(workspace.waiting)):
        workspace.waiting[task] = data.before_starts[task + 1] - data.before_starts[task]
    for skill in range(len(workspace.hired)):
        workspace.hired[skill] = 0
    staffed = beam.skill_at
    for operator in range(len(staffed)):
        staffed[operator] = EMPTY
    for at in range(beam.states[parent].placed):
        own[at] = inherited[at]
        task, station = own[at].task, own[at].station
        if len(workspace.hired) > 1:
            workspace.hired[own[at].skill] += staffed[station % 2] != station
            staffed[station % 2] = station
        if workspace.waiting[task] == EMPTY:
            continue
        workspace.waiting[task] = EMPTY
        for link in range(data.after_starts[task], data.after_starts[task + 1]):
            workspace.waiting[data.after[link]] -= 1
    if len(workspace.hired) == 1:
        workspace.hired[0] = beam.states[parent].stations
    for model in range(len(beam.work_left)):
        beam.work_left[model, 0] = beam.work_left[model, 1] = beam.work_left[model, 2] = 0
    listed = 0
    for task in range(len(workspace.waiting)):
        if workspace.waiting[task] >= 0:
            _count_work(beam, task, 1)
        if workspace.waiting[task] == 0:
            beam.first_ready[listed] = task
            listed += 1
    beam.progress.listed = listed


def _count_work(beam: Beam, task: int, sign: int) -> None:
    for model in range(len(beam.work_left)):
        beam.work_left[model, beam.bound_to[task]] += sign * beam.work[task, model]


def _choose_crew(beam: Beam) -> None:
    """Of operators who are alike. The first sample has enough for any task."""
    size = beam.largest_crew
    if beam.progress.sample:
        size = 1 + random_below(beam.random, size)
    for operator in range(len(beam.skill_at)):
        beam.skill_at[operator] = 0 if operator < size else EMPTY


def _choose_skills(data: ProblemData, workspace: Workspace, beam: Beam) -> None:
    """At random, or no operator at all. The first sample suits a ready task, if any can."""
    skills, task = len(workspace.hired), beam.first_ready[0]
    first = beam.progress.sample == 0
    side = random_below(beam.random, 2)
    if first and not data.allowed[task, side]:
        side = 1 - side
    beam.skill_at[0] = beam.skill_at[1] = EMPTY
    for turn in range(2 if first or random_below(beam.random, 5) else 1):
        offset = random_below(beam.random, skills)
        for step in range(skills):
            skill = (offset + step) % skills
            spare = data.available[skill] - workspace.hired[skill] - (beam.skill_at[side] == skill)
            if spare > 0 and (data.able[task, skill] or not first):
                beam.skill_at[side ^ turn] = skill
                break


def _open(data: ProblemData, workspace: Workspace, beam: Beam, parent: int) -> None:
    """Begin the parent's next mated station, and draw the rule by which it is filled."""
    progress = beam.progress
    beam.states[2 * beam.width] = beam.states[parent]
    for at in range(progress.listed):
        workspace.ready[at] = beam.first_ready[at]
    open_next(workspace)
    progress.filling, progress.candidates = True, progress.listed
    progress.cursor, progress.chosen, progress.top_score = 0, EMPTY, -math.inf
    progress.noise = random_unit(beam.random)
    progress.size_weight = 2 * random_unit(beam.random)
    scale = 1.0 / (data.cycle * len(beam.work_left))
    progress.wait_weight = 30 * scale * random_unit(beam.random)
    progress.balance_weight = 3 * random_unit(beam.random)
    if beam.move_price:
        _choose_number(beam)


def _choose_number(beam: Beam) -> None:
    """Mostly that of today's next station; else the next free one, or it closes a station."""
    state, progress = beam.states[2 * beam.width], beam.progress
    choice = random_below(beam.random, 10) if progress.sample else 2
    for _ in range(2 if choice == 1 else 1):
        following = 0
        for home in beam.home:
            if choice and home > state.number and (following == 0 or home < following):
                following = home
        state.number = following if following else state.number + 1
    progress.pulls = len(beam.home) if progress.sample == 0 else random_below(beam.random, 64) // 8
    progress.pulls *= random_below(beam.random, 3) if progress.sample else 1
    progress.reluctance = 8 * random_unit(beam.random)


def _fill(data: ProblemData, workspace: Workspace, beam: Beam, clock: Ints, until: int) -> bool:
    """Place the task that scores highest, again and again. Says whether the station is full."""
    progress = beam.progress
    own, state = beam.placements[2 * beam.width], beam.states[2 * beam.width]
    listed, at = progress.candidates, progress.cursor
    chosen, chosen_side, top = progress.chosen, progress.chosen_side, progress.top_score
    noise, size_weight = progress.noise, progress.size_weight
    wait_weight, balance_weight = progress.wait_weight, progress.balance_weight
    while True:
        while at < listed:
            if clock[0] >= until:
                progress.candidates, progress.cursor = listed, at
                progress.chosen, progress.chosen_side, progress.top_score = chosen, chosen_side, top
                return False
            task, fits = workspace.ready[at], False
            clock[0] += 1
            is_pulled = beam.home[task] > state.number
            for side in range(0 if is_pulled and progress.pulls == 0 else beam.largest_crew):
                skill = beam.skill_at[side]
                if skill == EMPTY or not data.allowed[task, side]:
                    continue
                if data.needed[task] == 1:
                    waited = time_task(data, workspace, task, side, skill)
                else:
                    team = _team(data, workspace, beam, task, side)
                    waited = (
                        time_team(data, workspace, task, team, beam.skill_at) if team else TOO_LATE
                    )
                if waited != TOO_LATE:
                    fits = True
                    score = beam.position_weight[task] + size_weight * beam.size[task]
                    score -= wait_weight * waited + (progress.reluctance if is_pulled else 0.0)
                    score -= balance_weight * workspace.busy_until[side, 0] / data.cycle
                    score += noise * (random_unit(beam.random) - 0.3 * (beam.bound_to[task] == 2))
                    if score > top:
                        chosen, chosen_side, top = at, side, score
            if fits:
                at += 1
            else:
                listed -= 1
                workspace.ready[at] = workspace.ready[listed]
        if chosen == EMPTY:
            return True
        task = workspace.ready[chosen]
        workspace.ready[chosen] = workspace.ready[listed - 1]
        team = _team(data, workspace, beam, task, chosen_side)
        time_team(data, workspace, task, team, beam.skill_at)
        listed = place(data, workspace, task, listed - 1)
        progress.pulls -= beam.home[task] > state.number
        state.moved += beam.move_cost[task] * (beam.home[task] != state.number)
        for operator in range(beam.largest_crew):
            if team >> operator & 1:
                occupy(workspace, task, operator)
                own[state.placed].task, own[state.placed].skill = task, beam.skill_at[operator]
                own[state.placed].station = len(beam.skill_at) * state.mated + operator
                state.placed += 1
        at, chosen, top = 0, EMPTY, -math.inf


def _team(data: ProblemData, workspace: Workspace, beam: Beam, task: int, leader: int) -> int:
    """As bits: the leader, and those who are free first. It is 0 if the crew is too small."""
    team, busy_until = 1 << leader, workspace.busy_until
    for _ in range(data.needed[task] - 1):
        first = EMPTY
        for each in range(beam.largest_crew):
            is_spare = beam.skill_at[each] != EMPTY and not team >> each & 1
            if is_spare and (first == EMPTY or busy_until[each, 0] < busy_until[first, 0]):
                first = each
        if first == EMPTY:
            return 0
        team |= 1 << first
    return team


def _close(data: ProblemData, workspace: Workspace, beam: Beam, parent: int) -> bool:
    """Score the new state, and keep it if it is good enough. Says whether it is a better plan."""
    own, state = beam.placements[2 * beam.width], beam.states[2 * beam.width]
    key, staffed = state.key, 0
    for at in range(beam.states[parent].placed, state.placed):
        task, side = own[at].task, own[at].station - len(beam.skill_at) * state.mated
        if at == 0 or own[at - 1].task != task:
            key -= beam.worth[task]
            state.task_hash ^= beam.task_hash[task]
            _count_work(beam, task, -1)
        if not staffed >> side & 1:
            staffed |= 1 << side
            state.stations += 1
            state.crew_hash += beam.skill_hash[own[at].skill]
            state.cost += data.skill_cost[own[at].skill]
            key += beam.station_price + beam.cost_price * data.skill_cost[own[at].skill]
    state.mated += 1
    if beam.move_price:
        _count_overdue(workspace, beam)
        before = beam.states[parent]
        key += beam.move_price * (state.moved + state.overdue - before.moved - before.overdue)
    complete = state.placed == len(own)
    full = beam.progress.children == beam.width
    worst = beam.states[beam.progress.worst_child]
    wanted = staffed > 0 and (complete or not full or key < worst.key)
    wanted = wanted and _can_improve(data, workspace, beam, complete)
    for at in range(beam.states[parent].placed, state.placed):
        task = own[at].task
        if at == 0 or own[at - 1].task != task:
            _count_work(beam, task, 1)
            for link in range(data.after_starts[task], data.after_starts[task + 1]):
                workspace.waiting[data.after[link]] += 1
    if wanted and not complete:
        _admit(beam, key)
    return bool(wanted and complete)


def _count_overdue(workspace: Workspace, beam: Beam) -> None:
    state = beam.states[2 * beam.width]
    state.overdue = 0
    for task in range(len(beam.home)):
        is_open = workspace.waiting[task] != EMPTY and workspace.stamp[task] != workspace.visit[0]
        if is_open and beam.home[task] <= state.number:
            state.overdue += beam.move_cost[task]


def _can_improve(data: ProblemData, workspace: Workspace, beam: Beam, complete: bool) -> bool:
    left, right, stations = 0, 0, 0 if complete else 1
    for model in range(len(beam.work_left)):
        left = max(left, (beam.work_left[model, 0] + data.cycle - 1) // data.cycle)
        right = max(right, (beam.work_left[model, 1] + data.cycle - 1) // data.cycle)
        work = beam.work_left[model, 0] + beam.work_left[model, 1] + beam.work_left[model, 2]
        stations = max(stations, (work + data.cycle - 1) // data.cycle)
    mated = max(left, right, (stations + beam.largest_crew - 1) // beam.largest_crew)
    for task in range(len(workspace.waiting)):
        if workspace.waiting[task] == 0 and workspace.stamp[task] != workspace.visit[0]:
            mated = max(mated, beam.tails[task])
    stations, cheapest = max(stations, left + right, mated), data.skill_cost[0]
    for cost in data.skill_cost:
        cheapest = min(cheapest, cost)
    state = beam.states[2 * beam.width]
    cost, moves = state.cost + stations * cheapest, state.moved + state.overdue
    bounds = state.mated + mated, state.stations + stations, cost, moves
    for goal in range(len(bounds)):
        if bounds[goal] > beam.most[goal]:
            return False
    for goal in beam.goals:
        if bounds[goal] != beam.best[goal]:
            return bool(bounds[goal] < beam.best[goal])
    return False


def _admit(beam: Beam, key: float) -> None:
    """Store the new state over its dearer duplicate, in a free row, or over the worst."""
    progress, own = beam.progress, 2 * beam.width
    first, count = progress.next_level, progress.children
    row = progress.worst_child if count == beam.width else first + count
    state = beam.states[own]
    for other in range(first, first + count):
        known = beam.states[other]
        is_twin = known.task_hash == state.task_hash and known.crew_hash == state.crew_hash
        if is_twin and known.number == state.number:
            if known.key <= key + 1e-9:
                return
            row = other
    progress.children += int(row == first + count)
    state.key = key
    beam.states[row] = state
    source, target = beam.placements[own], beam.placements[row]
    for at in range(state.placed):
        target[at] = source[at]
    progress.worst_child = first
    for other in range(first, first + progress.children):
        if beam.states[other].key > beam.states[progress.worst_child].key:
            progress.worst_child = other
