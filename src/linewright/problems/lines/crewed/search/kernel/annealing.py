"""The annealing of Fattahi, Samouei and Zandieh, over priority lists."""

import math
from typing import NamedTuple

from linewright.engines.kernels import ENDED, Floats, Ints, Ints2, Uints, random_below, random_unit
from linewright.engines.records import Records, Struct
from linewright.problems.lines.crewed.search.data import Placed, ProblemData, Workspace
from linewright.problems.lines.crewed.search.kernel.station import (
    TOO_LATE,
    occupy,
    open_next,
    place,
    time_task,
)

BOTH, SWAP, PERMUTE = range(3)
FITTING_STEPS = 100
"""Steps in which every move is taken, to estimate the mean rise to within about a tenth."""
FITTED_RANGE = 300.0
"""A fitted temperature first takes half of the uphill moves, and ends this many times lower, where
it takes next to none."""
NO_OPERATOR = -1
MAX_FAILURES = 100
"""The paper staffs the facing station whenever a task fits there, which can rule out every plan
if operators are scarce. After so many lists without a plan, half of the mated stations keep
an empty side."""


class Figures(Struct):
    efficiency: float
    smoothness: float
    cost: float


class Progress(Struct):
    step: int
    failures: int
    energy: float
    best_energy: float
    temperature: float
    final_temperature: float
    total_rise: float
    rises: int
    """The uphill moves to which the temperature is fitted."""
    decoding: bool
    """Whether a list is being turned into a line, which the remaining fields describe."""
    one_sided: bool
    listed: int
    refused: int
    placed: int
    mated: int
    stations: int
    labour: int
    work: float


class Annealer(NamedTuple):
    neighbourhood: int
    cooling: float
    chain: int
    weights: Figures
    share: Floats
    random: Ints
    progress: Progress
    priority: Ints
    """Each task's place in the list."""
    move: Ints
    """The three tasks whose places were rotated for the trial."""
    refused: Ints
    """The ready tasks that do not fit the open mated station. The others are in a heap."""
    trial: Records[Placed]
    best: Records[Placed]
    ends: Ints2
    """When each used station is done, by model."""
    first_figures: Figures
    skill_at: Ints


def advance(
    data: ProblemData, workspace: Workspace, annealer: Annealer, clock: Ints, until: int
) -> int:
    progress, count = annealer.progress, len(annealer.priority)
    while clock[0] < until:
        if not progress.decoding:
            _propose(annealer)
            _begin_line(data, workspace, annealer)
        if not _decode(data, workspace, annealer, clock, until):
            break
        progress.decoding = False
        complete = progress.placed == count
        if not complete and progress.best_energy == math.inf:
            progress.failures += 1
            continue
        energy = _energy(data, annealer) if complete else math.inf
        if _accepts(annealer, energy):
            progress.energy = energy
        else:
            _rotate(annealer.priority, annealer.move[2], annealer.move[1], annealer.move[0])
        if energy < progress.best_energy:
            progress.best_energy = energy
            for at in range(count):
                annealer.best[at] = annealer.trial[at]
        if _cool(annealer):
            return ENDED
    return 0


def _propose(annealer: Annealer) -> None:
    count = len(annealer.priority)
    one = random_below(annealer.random, count)
    two = (one + 1 + random_below(annealer.random, max(1, count - 1))) % count
    three = two
    kind = annealer.neighbourhood
    if kind == BOTH:
        kind = SWAP + random_below(annealer.random, 2)
    while kind == PERMUTE and count > 2 and (three == one or three == two):  # noqa: SIM109
        three = random_below(annealer.random, count)
    annealer.move[0], annealer.move[1], annealer.move[2] = one, two, three
    _rotate(annealer.priority, one, two, three)


def _rotate(priority: Ints, one: int, two: int, three: int) -> None:
    """Two swaps, which is one if neighbours are the same. The reverse order undoes it."""
    priority[one], priority[two] = priority[two], priority[one]
    priority[two], priority[three] = priority[three], priority[two]


def _accepts(annealer: Annealer, energy: float) -> bool:
    progress = annealer.progress
    rise = energy - progress.energy
    if rise <= 0 or energy == math.inf:
        return bool(rise <= 0)
    if progress.temperature == 0:
        progress.total_rise += rise
        progress.rises += 1
        return True
    return bool(random_unit(annealer.random) < math.exp(-rise / progress.temperature))


def _cool(annealer: Annealer) -> bool:
    """Count a step, and say whether it was the last."""
    progress = annealer.progress
    progress.step += 1
    if progress.temperature == 0:
        if annealer.progress.step < FITTING_STEPS:
            return False
        progress.temperature = 0.01
        if progress.rises:
            progress.temperature = progress.total_rise / progress.rises / math.log(2.0)
    elif annealer.progress.step % annealer.chain == 0:
        progress.temperature *= annealer.cooling
    if progress.final_temperature == 0:
        progress.final_temperature = progress.temperature / FITTED_RANGE
    return bool(progress.temperature < progress.final_temperature)


def _energy(data: ProblemData, annealer: Annealer) -> float:
    """Relative to the first solution. A figure that was zero there counts from 1, as it is."""
    progress, first, weights = annealer.progress, annealer.first_figures, annealer.weights
    efficiency, cost = progress.work / progress.stations, float(progress.labour)
    smoothness = _smoothness(annealer, progress.stations) / data.cycle
    if progress.best_energy == math.inf:
        first.efficiency, first.smoothness, first.cost = efficiency, smoothness, cost
    energy = weights.efficiency * (first.efficiency / efficiency if efficiency else 1.0)
    energy += weights.smoothness * _relative(smoothness, first.smoothness)
    return energy + weights.cost * _relative(cost, first.cost)


def _relative(figure: float, first: float) -> float:
    return figure / first if first else 1 + figure


def _begin_line(data: ProblemData, workspace: Workspace, annealer: Annealer) -> None:
    progress, listed = annealer.progress, 0
    for task in range(len(workspace.waiting)):
        workspace.waiting[task] = data.before_starts[task + 1] - data.before_starts[task]
        if workspace.waiting[task] == 0:
            _push(workspace.ready, annealer.priority, listed, task)
            listed += 1
    for skill in range(len(workspace.hired)):
        workspace.hired[skill] = 0
    progress.decoding, progress.listed, progress.work = True, listed, 0.0
    progress.refused = progress.placed = progress.mated = progress.stations = progress.labour = 0
    _open_unstaffed(workspace, annealer)


def _open_unstaffed(workspace: Workspace, annealer: Annealer) -> None:
    open_next(workspace)
    annealer.skill_at[0] = annealer.skill_at[1] = NO_OPERATOR
    if annealer.progress.failures >= MAX_FAILURES:
        annealer.progress.one_sided = random_below(annealer.random, 2) == 1


def _decode(
    data: ProblemData, workspace: Workspace, annealer: Annealer, clock: Ints, until: int
) -> bool:
    """Turn the list into a line. Says whether it is complete or has run out of operators."""
    progress, listed = annealer.progress, annealer.progress.listed
    while clock[0] < until:
        if listed == 0:
            if not _close_mated_station(data, workspace, annealer) or progress.refused == 0:
                return True
            listed, progress.refused = progress.refused, 0
            for at in range(listed):
                _push(workspace.ready, annealer.priority, at, annealer.refused[at])
        clock[0] += 2
        task = _pop(workspace.ready, annealer.priority, listed)
        listed -= 1
        side = _find_side(data, workspace, annealer, task)
        if side < 0:
            annealer.refused[progress.refused] = task
            progress.refused += 1
            continue
        occupy(workspace, task, side)
        heaped, listed = listed, place(data, workspace, task, listed)
        for at in range(heaped, listed):
            _push(workspace.ready, annealer.priority, at, workspace.ready[at])
        placement = annealer.trial[progress.placed]
        placement.task, placement.station = task, 2 * progress.mated + side
        placement.skill = annealer.skill_at[side]
        progress.placed += 1
        for model in range(len(annealer.share)):
            progress.work += annealer.share[model] * data.time[task, placement.skill, model]
    progress.listed = listed
    return False


def _close_mated_station(data: ProblemData, workspace: Workspace, annealer: Annealer) -> bool:
    """Count its stations and open the next. Says whether it had any."""
    progress, before = annealer.progress, annealer.progress.stations
    for side in range(2):
        if annealer.skill_at[side] != NO_OPERATOR:
            for model in range(len(annealer.share)):
                annealer.ends[progress.stations, model] = workspace.busy_until[side, model]
            progress.labour += data.skill_cost[annealer.skill_at[side]]
            progress.stations += 1
    progress.mated += 1
    _open_unstaffed(workspace, annealer)
    return bool(progress.stations > before)


def _push(heap: Uints, priority: Ints, size: int, task: int) -> None:
    """Add a task to a binary heap of this size, whose root is the first in the list."""
    at = size
    while at and priority[task] < priority[heap[(at - 1) >> 1]]:
        heap[at] = heap[(at - 1) >> 1]
        at = (at - 1) >> 1
    heap[at] = task


def _pop(heap: Uints, priority: Ints, size: int) -> int:
    root, last = heap[0], heap[size - 1]
    at, child = 0, 1
    while child < size - 1:
        child += priority[heap[child + 1]] < priority[heap[child]]
        if priority[last] <= priority[heap[child]]:
            break
        heap[at] = heap[child]
        at, child = child, 2 * child + 1
    heap[at] = last
    return int(root)


def _find_side(data: ProblemData, workspace: Workspace, annealer: Annealer, task: int) -> int:
    """A random side on which the task fits, or -1. An empty station gets a random able operator."""
    skills, coin = len(workspace.hired), random_below(annealer.random, 2)
    for turn in range(2):
        side = coin ^ turn
        if not data.allowed[task, side]:
            continue
        skill = annealer.skill_at[side]
        if skill == NO_OPERATOR:
            if annealer.progress.one_sided and annealer.skill_at[1 - side] != NO_OPERATOR:
                continue
            candidates = 0
            for each in range(skills):
                if data.able[task, each] and workspace.hired[each] < data.available[each]:
                    candidates += 1
                    skill = skill if random_below(annealer.random, candidates) else each
        if skill != NO_OPERATOR and time_task(data, workspace, task, side, skill) != TOO_LATE:
            workspace.hired[skill] += annealer.skill_at[side] == NO_OPERATOR
            annealer.skill_at[side] = skill
            return side
    return -1


def _smoothness(annealer: Annealer, stations: int) -> float:
    latest, squares = 0, 0.0
    for station in range(stations):
        for model in range(len(annealer.share)):
            latest = max(latest, annealer.ends[station, model])
    for station in range(stations):
        for model in range(len(annealer.share)):
            short = latest - annealer.ends[station, model]
            squares += annealer.share[model] * short * short
    return math.sqrt(squares / stations)
