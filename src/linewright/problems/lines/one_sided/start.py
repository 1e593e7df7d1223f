"""What every back end starts with: the encoding, the bounds and the cheap plan."""

import math
from itertools import product
from random import Random
from weakref import WeakKeyDictionary

from linewright.core.run import Run
from linewright.core.scaling import exact, units
from linewright.problems.lines.common.included import included_in
from linewright.problems.lines.common.objective import prove_bounds
from linewright.problems.lines.one_sided.bounds import Bounds
from linewright.problems.lines.one_sided.encode import Encoding
from linewright.problems.lines.one_sided.heuristics.from_today import current_stations, split
from linewright.problems.lines.one_sided.heuristics.greedy import Greedy
from linewright.problems.lines.one_sided.heuristics.thrifty import Thrifty
from linewright.problems.lines.one_sided.infeasibility import rule_out_the_obvious
from linewright.problems.lines.one_sided.instance import Line
from linewright.problems.lines.one_sided.objectives import objectives_of

RETRY_EFFORT = 10_000
"""Tasks times workers, over all further tries for a first plan: about a fifth of a second."""


_encodings: WeakKeyDictionary[Run, Encoding] = WeakKeyDictionary()


def encoding_for(line: Line, run: Run) -> Encoding:
    """A run keeps its latest encoding, so that levelling need not make it again."""
    if (encoding := _encodings.get(run)) is None or encoding.line is not line:
        encoding = _encodings[run] = Encoding(line)
    return encoding


def bound_line(line: Line, run: Run) -> Bounds:
    encoding = encoding_for(line, run)
    run.require_open()
    bounds = Bounds(encoding, encoding.cycle)
    rule_out_the_obvious(bounds)
    prove_bounds(objectives_of(line)[:1], bounds, run)
    return bounds


def start_line(line: Line, run: Run) -> Bounds:
    bounds = bound_line(line, run)
    encoding = bounds.encoding
    if line.stage.caps or included_in(line):
        return bounds
    if line.is_running and (today := current_stations(encoding)):
        cut = today if line.seeks_cycle else split(encoding, today)
        if sum(station.copies for station in cut) <= encoding.max_copies:
            run.propose(encoding.plan(today if len(cut) == len(today) else cut), "start")
    to_beat = math.inf
    rules = (Greedy, Thrifty) if Thrifty.suits(encoding) else (Greedy,)
    for rule, forward in product(rules, (True,) if encoding.numbering.matters else (True, False)):
        greedy = rule(encoding, forward, run.require_open)
        if line.seeks_cycle:
            _bisect_cycle(encoding, greedy, run)
        elif stations := greedy.stations(encoding.cycle):
            cost = sum(map(encoding.cost_of, stations))
            is_worth_checking = cost < to_beat or line.objective not in ("stations", "cost")
            if is_worth_checking and run.propose(encoding.plan(stations), "start"):
                to_beat = cost
        if run.stopped:
            break
    if line.workers and not run.best:
        _spare_workers(encoding, greedy, run)
    return bounds


def _spare_workers(encoding: Encoding, greedy: Greedy, run: Run) -> None:
    """The rule may use up the only workers who can do some later task."""
    cycle, random, tasks = encoding.cycle, Random(0), len(encoding.time)
    if encoding.line.seeks_cycle:
        cycle = min(cycle, 3 * cycle_range(encoding, run)[0])
    for _ in range(min(tasks, RETRY_EFFORT // (tasks * len(encoding.line.workers)))):
        run.checkpoint()
        greedy.learn(cycle, random)
        if (stations := greedy.stations(cycle)) and run.propose(encoding.plan(stations), "start"):
            return


def cycle_range(encoding: Encoding, run: Run) -> tuple[int, int]:
    """In steps: the bound on the cycle time, and the best plan's, or one past the longest."""
    objective = run.objectives[0]
    lowest = round(exact(objective.bound) / encoding.unit)
    if objective.value is None:
        return lowest, encoding.cycle + 1
    return lowest, units(exact(objective.value) + encoding.unit / 2, encoding.unit)


def _bisect_cycle(encoding: Encoding, greedy: Greedy, run: Run) -> None:
    low, high = cycle_range(encoding, run)
    best = None
    while low < high and not (run.best and run.stopped):
        cycle = min((low + high) // 2, 2 * low)
        if stations := greedy.stations(cycle):
            best, high = stations, cycle
            if run.best is None:  # On a long line, the limit may end the bisection.
                run.propose(encoding.plan(best), "start")
        else:
            low = cycle + 1
    if best:
        run.propose(encoding.plan(best), "start")
