"""Find the loads that cost less than the prices of their blocks, or show that there is none.

A load holds every block that comes between two of its own. For each outfit this is a knapsack, and
it is solved depth first, in the order of profit for size, with Dantzig's bound.
"""

from typing import NamedTuple

from linewright.engines.kernels import ENDED, Floats, Ints, Ints2, Uints2
from linewright.engines.records import Records, Struct
from linewright.problems.lines.one_sided.search.kernel import MEAN_WAGE, UNFIT, WORD
from linewright.problems.lines.one_sided.search.kernel.arrays import ProblemData
from linewright.problems.lines.one_sided.search.kernel.sequencing import (
    Setups,
    Trial,
    insert,
    resequence,
    setup_time,
)

BIT_MODULUS = 67
"""The powers of two in a word all leave different remainders by it."""
MAX_SEQUENCING_STEPS = 1000
"""A load whose order is not settled in these is taken to fit, which can only lower the bound."""
STEPS_A_BLOCK = 100
"""Once a load has been found, the search under each first block ends after so many steps."""


class Choice(Struct):
    """One step of the search: a load, and the candidates that may still join it."""

    cursor: int
    listed: int
    room: int
    tasks: int
    hash: int
    work: int
    wages: float
    profit: float


class Progress(Struct):
    outfit: int
    depth: int
    """It is -1 between outfits."""
    first: int
    """The block that the load began with."""
    steps: int
    """Since then."""
    has_found: bool


class Pricer(NamedTuple):
    """Sets of blocks are bitsets, in rows. A block comes before and after itself."""

    copies: Ints
    """By outfit, as are the next two."""
    cost: Floats
    suited: Ints2
    """The blocks that it can do."""
    before: Ints2
    after: Ints2
    bit_number: Ints
    profit: Floats
    """By block: its price, less the least that it adds to the cost of any outfit."""
    order: Ints
    progress: Progress
    choices: Records[Choice]
    candidates: Ints2
    inside: Ints2
    """By depth, as are the next three: the load."""
    open: Ints2
    """The load and its candidates."""
    earlier: Ints2
    """The blocks that come before one of the load."""
    later: Ints2
    sequences: Uints2
    trial: Trial
    known: Ints
    """The hashes of loads that may fit, and inverted, of those that do not."""
    best_gain: Floats
    """By first block: the most by which a load's prices exceed its cost."""
    best_load: Ints2


def advance(data: ProblemData, pricer: Pricer, clock: Ints, until: int) -> int:
    progress = pricer.progress
    while clock[0] < until:
        clock[0] += 1
        depth = progress.depth
        if depth < 0:
            if progress.outfit == len(pricer.copies) - 1:
                return ENDED
            _next_outfit(data, pricer)
            continue
        choice = pricer.choices[depth]
        if depth == 0 and choice.cursor < choice.listed:
            progress.first, progress.steps = pricer.candidates[0, choice.cursor], 0
        progress.steps += 1
        to_beat = pricer.best_gain[progress.first] if depth else 0.0
        is_late = progress.has_found and progress.steps > STEPS_A_BLOCK
        if is_late or choice.cursor == choice.listed or _best_case(data, pricer, depth) <= to_beat:
            progress.depth -= 1
            continue
        block = pricer.candidates[depth, choice.cursor]
        choice.cursor += 1
        if _take(data, pricer, depth, block) and _may_fit(data, pricer, depth + 1, clock):
            progress.depth += 1
            _list_candidates(data, pricer, depth + 1, clock)
            _judge(data, pricer, depth + 1, clock)
        pricer.open[depth, block // WORD] ^= 1 << block % WORD
    return 0


def _next_outfit(data: ProblemData, pricer: Pricer) -> None:
    pricer.progress.outfit += 1
    pricer.progress.depth = 0
    outfit, root = pricer.progress.outfit, pricer.choices[0]
    root.cursor = root.listed = 0
    root.room = pricer.copies[outfit] * data.cycle
    root.profit = -pricer.cost[outfit]
    for word in range(len(pricer.open[0])):
        pricer.open[0, word] = pricer.suited[outfit, word]
    for block in pricer.order:
        if pricer.open[0, block // WORD] >> block % WORD & 1:
            pricer.candidates[0, root.listed] = block
            root.listed += 1


def _best_case(data: ProblemData, pricer: Pricer, depth: int) -> float:
    """The profit if the room were filled with the best candidates, and a part of the next."""
    choice = pricer.choices[depth]
    profit, room = choice.profit, choice.room
    for at in range(choice.cursor, choice.listed):
        block = pricer.candidates[depth, at]
        if pricer.profit[block] <= 0:
            break
        if data.size[block] > room:
            return float(profit + pricer.profit[block] * room / data.size[block])
        profit += pricer.profit[block]
        room -= data.size[block]
    return profit


def _take(data: ProblemData, pricer: Pricer, depth: int, block: int) -> bool:
    """Add the block, and all between it and the load. False if one of these cannot be added."""
    old, new = pricer.choices[depth], pricer.choices[depth + 1]
    new.room, new.work, new.wages, new.profit = old.room, old.work, old.wages, old.profit
    new.hash = old.hash
    for word in range(len(pricer.open[0])):
        earlier = pricer.earlier[depth, word] | pricer.before[block, word]
        later = pricer.later[depth, word] | pricer.after[block, word]
        pricer.earlier[depth + 1, word], pricer.later[depth + 1, word] = earlier, later
        pricer.inside[depth + 1, word] = pricer.open[depth + 1, word] = earlier & later
        added = earlier & later & ~pricer.inside[depth, word]
        if added & ~pricer.open[depth, word]:
            return False
        while added:
            each = _lowest(pricer, word, added)
            added &= added - 1
            new.room -= data.size[each]
            new.hash ^= data.hash[each]
            new.work += data.work[each]
            new.wages += data.wages[each]
            new.profit += pricer.profit[each]
    return new.room >= 0


def _list_candidates(data: ProblemData, pricer: Pricer, depth: int, clock: Ints) -> None:
    old, new = pricer.choices[depth - 1], pricer.choices[depth]
    new.cursor = new.listed = 0
    clock[0] += (old.listed - old.cursor) // 4
    for at in range(old.cursor, old.listed):
        block = pricer.candidates[depth - 1, at]
        if data.size[block] <= new.room and _may_join(data, pricer, depth, block):
            pricer.candidates[depth, new.listed] = block
            pricer.open[depth, block // WORD] |= 1 << block % WORD
            new.listed += 1


def _may_join(data: ProblemData, pricer: Pricer, depth: int, block: int) -> bool:
    if pricer.inside[depth, block // WORD] >> block % WORD & 1:
        return False
    room = pricer.choices[depth].room
    for word in range(len(pricer.open[0])):
        added = pricer.earlier[depth, word] | pricer.before[block, word]
        added &= pricer.later[depth, word] | pricer.after[block, word]
        added &= ~pricer.inside[depth, word]
        if added & ~pricer.open[depth - 1, word]:
            return False
        while added:
            room -= data.size[_lowest(pricer, word, added)]
            added &= added - 1
            if room < 0:
                return False
    return True


def _judge(data: ProblemData, pricer: Pricer, depth: int, clock: Ints) -> None:
    choice, first = pricer.choices[depth], pricer.progress.first
    copies, gain = pricer.copies[pricer.progress.outfit], choice.profit
    if data.wage_rule == MEAN_WAGE and choice.work:  # Idle time and setups are paid for too.
        gain -= choice.wages * (copies / choice.work - 1 / data.cycle)
    if gain <= pricer.best_gain[first]:
        return
    pricer.progress.has_found, pricer.best_gain[first] = True, gain
    for word in range(len(pricer.open[0])):
        pricer.best_load[first, word] = pricer.inside[depth, word]


def _may_fit(data: ProblemData, pricer: Pricer, depth: int, clock: Ints) -> bool:
    """Whether the load may fit with its setups. If it does not, no larger one does."""
    if not data.has_setups:
        return True
    setups = Setups(data.setup[0], data.closing[0], data.precedes[0])
    sequence, count = pricer.sequences[depth], pricer.choices[depth - 1].tasks
    for at in range(count):
        sequence[at] = pricer.sequences[depth - 1, at]
    for word in range(len(pricer.open[0])):
        added = pricer.inside[depth, word] & ~pricer.inside[depth - 1, word]
        while added:
            block = _lowest(pricer, word, added)
            added &= added - 1
            for task in range(data.task_starts[block], data.task_starts[block + 1]):
                insert(setups, sequence, count, task)
                count += 1
    choice = pricer.choices[depth]
    choice.tasks = count
    allowed = pricer.copies[pricer.progress.outfit] * data.cycle - choice.work
    if setup_time(setups, sequence, count) <= allowed:
        return True
    key = choice.hash + allowed
    slot = key % len(pricer.known)
    if pricer.known[slot] != key and pricer.known[slot] != ~key:
        steps = MAX_SEQUENCING_STEPS
        outcome = resequence(setups, sequence, count, allowed, steps, pricer.trial, clock)
        pricer.known[slot] = ~key if outcome == UNFIT else key
    return bool(pricer.known[slot] == key)


def _lowest(pricer: Pricer, word: int, bits: int) -> int:
    """The first block among these bits of a word."""
    return int(word * WORD + pricer.bit_number[(bits & -bits) % BIT_MODULUS])
