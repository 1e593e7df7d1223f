"""The order of the tasks in one station. With its closing setup it is a ring."""

from linewright.engines.kernels import Flags2, Ints, Ints2, inline

TOO_LONG = 2**50
UNFIT, UNDECIDED = -1, -2


@inline
def best_place(
    setup: Ints2, closing: Ints2, precedes: Flags2, ring: Ints, count: int, task: int
) -> tuple[int, int]:
    """Where a task adds the least setup time to a ring, and how much that is."""
    if count == 0:
        return 0, closing[task, task]
    first, last = ring[0], ring[count - 1]
    place, least = count, setup[last, task] + closing[task, first] - closing[last, first]
    for at in range(count - 1, -1, -1):
        if precedes[ring[at], task]:
            break
        if precedes[task, ring[at]]:
            least = TOO_LONG
        if at:
            added = setup[ring[at - 1], task] + setup[task, ring[at]]
            added -= setup[ring[at - 1], ring[at]]
        else:
            added = setup[task, first] + closing[last, task] - closing[last, first]
        if added < least:
            place, least = at, added
    return place, least


@inline
def insert(ring: Ints, count: int, place: int, task: int) -> None:
    for at in range(count, place, -1):
        ring[at] = ring[at - 1]
    ring[place] = task


@inline
def setup_time(setup: Ints2, closing: Ints2, ring: Ints, count: int) -> int:
    total = closing[ring[count - 1], ring[0]]
    for at in range(1, count):
        total += setup[ring[at - 1], ring[at]]
    return int(total)


def resequence(
    setup: Ints2,
    closing: Ints2,
    precedes: Flags2,
    ring: Ints,
    count: int,
    allowed: int,
    patience: int,
    trial: Ints2,
    clock: Ints,
) -> int:
    """Reorder a ring so that its setups are within what is allowed. Returns their time."""
    clock[0] += count * count // 4
    if _least_setups(setup, closing, ring, count, trial[0], trial[1]) > allowed:
        return UNFIT
    total = TOO_LONG
    while count > 1:
        before, total = total, setup_time(setup, closing, ring, count)
        if total >= before:
            break
        if total <= allowed:
            return total
        clock[0] += count * count // 2
        for at in range(count):
            task = ring[at]
            for later in range(at, count - 1):
                ring[later] = ring[later + 1]
            place, _ = best_place(setup, closing, precedes, ring, count - 1, task)
            insert(ring, count - 1, place, task)
    if patience == 0:
        return UNDECIDED
    return _try_all_orders(setup, closing, precedes, ring, count, allowed, patience, trial, clock)


def _least_setups(
    setup: Ints2, closing: Ints2, ring: Ints, count: int, leaving: Ints, entering: Ints
) -> int:
    """Reduce rows, then columns: each task is left once and entered once."""
    if count == 1:
        leaving[0], entering[0] = closing[ring[0], ring[0]], 0
        return int(leaving[0])
    total = 0
    for one in range(count):
        leaving[one] = entering[one] = TOO_LONG
    for one in range(count):
        task = ring[one]
        for other in range(count):
            if other != one:
                link = min(setup[task, ring[other]], closing[task, ring[other]])
                leaving[one] = min(leaving[one], link)
        for other in range(count):
            if other != one:
                link = min(setup[task, ring[other]], closing[task, ring[other]])
                entering[other] = min(entering[other], link - leaving[one])
    for one in range(count):
        total += leaving[one] + entering[one]
    return total


def _try_all_orders(
    setup: Ints2,
    closing: Ints2,
    precedes: Flags2,
    ring: Ints,
    count: int,
    allowed: int,
    patience: int,
    trial: Ints2,
    clock: Ints,
) -> int:
    """Depth first over the ring's places, on reduced setups: every link adds to a bound."""
    leaving, entering, path, spent, waiting = trial[0], trial[1], trial[2], trial[3], trial[4]
    spent[0] = _least_setups(setup, closing, ring, count, leaving, entering)
    for one in range(count):
        waiting[one] = 0
        for other in range(count):
            waiting[one] += precedes[ring[other], ring[one]]
    depth, path[0] = 0, -1
    for _ in range(patience):
        clock[0] += 1
        chosen = path[depth] + 1
        total = spent[depth]
        while chosen < count:
            if waiting[chosen] == 0:
                total = spent[depth]
                if depth:
                    before = path[depth - 1]
                    total += setup[ring[before], ring[chosen]] - leaving[before] - entering[chosen]
                if depth == count - 1:
                    first = path[0] if depth else chosen
                    total += closing[ring[chosen], ring[first]] - leaving[chosen] - entering[first]
                if total <= allowed:
                    break
            chosen += 1
        step = -1
        if chosen < count:
            path[depth] = chosen
            depth += 1
            if depth == count:
                for at in range(count):
                    waiting[at] = ring[path[at]]
                for at in range(count):
                    ring[at] = waiting[at]
                return int(total)
            path[depth], spent[depth] = -1, total
        elif depth == 0:
            return UNFIT
        else:
            depth, step = depth - 1, 1
            chosen = path[depth]
        waiting[chosen] += step
        for other in range(count):
            waiting[other] += step * precedes[ring[chosen], ring[other]]
    return UNDECIDED
