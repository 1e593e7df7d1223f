"""Simple tests that prove a line impossible, and say why."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from linewright.core.errors import Infeasible
from linewright.core.scaling import ceil_div
from linewright.problems.lines.common.infeasibility import (
    no_number_left,
    no_such_station,
    subject,
    unfit_to_share,
)
from linewright.problems.lines.common.rules.rule import named
from linewright.problems.lines.one_sided.bounds import Bounds
from linewright.problems.lines.one_sided.encode import Encoding


def rule_out_the_obvious(bounds: Bounds) -> None:
    encoding = bounds.encoding
    for cause in chain(
        _nobody_able(encoding),
        _too_variable(encoding),
        _too_long(encoding),
        no_such_station(encoding.line),
        unfit_to_share(encoding, encoding.blocks),
        no_number_left(encoding, encoding.blocks) if encoding.legs == 1 else (),
        _shortages(bounds),
    ):
        raise Infeasible(cause)


def _nobody_able(encoding: Encoding) -> Iterator[str]:
    for task in np.flatnonzero(~encoding.times.able.any(axis=0)):
        yield f"no worker can do {named(encoding.line.tasks[task])}"


def _too_long(encoding: Encoding) -> Iterator[str]:
    line, times = encoding.line, encoding.times
    capacity = encoding.max_parallel * encoding.cycle
    overload = f"{100 * (line.max_overload or 0):g}%"
    for sizes, least, share, row in zip(
        encoding.sizes, encoding.least, times.share, times.rows, strict=True
    ):
        sizes, works = encoding.blocks.totals(sizes), encoding.blocks.totals(least)
        for block in np.flatnonzero(sizes > capacity).tolist():
            time = line.timed(int(works[block]) * encoding.unit)
            if works[block] * times.scale <= capacity * share:
                with_setups = int(sizes[block]) * share * encoding.unit / times.scale
                time = f"at least {line.timed(with_setups)} with setups"
            limit = f"the cycle time is {line.timed(line.takt)}"
            limit += f" with at most {encoding.max_parallel} copies" * (encoding.max_parallel > 1)
            limit += f", with {overload} overload allowed" * (share > times.scale)
            needed = ceil_div(int(sizes[block]), encoding.cycle)
            remedy = f", or allow parallel stations with --set max_parallel={needed}"
            if line.workers:
                time, remedy = f"{time} even with the fastest worker", ""
            who = subject(encoding, encoding.blocks.tasks[block], "take")
            yield f"{who} {time}{row.name}, but {limit}; lengthen it{remedy}"


def _too_variable(encoding: Encoding) -> Iterator[str]:
    capacity, line = encoding.max_parallel * encoding.cycle, encoding.line
    for tasks in encoding.blocks.tasks if encoding.margin_step else ():
        works = encoding.least[:, tasks].sum(axis=1).tolist()
        for work, margin, row in zip(
            works, encoding.margins_in(tasks), encoding.times.rows, strict=True
        ):
            if margin and work <= capacity < work + margin:
                time, more = (line.timed(each * encoding.unit) for each in (work, margin))
                copies = f" with at most {encoding.max_parallel} copies" * (line.max_parallel > 1)
                yield (
                    f"{subject(encoding, tasks, 'take')} {time}{row.name}, and {more} more for the "
                    f"service level, but the cycle time is {line.timed(line.takt)}{copies}"
                )


def _shortages(bounds: Bounds) -> Iterator[str]:
    encoding = bounds.encoding
    for kind, needed in zip(encoding.equipment, bounds.equipment, strict=True):
        if kind.available is not None and needed > kind.available:
            yield (
                f"equipment {kind.id} is needed at least {needed} times, "
                f"with {kind.available} available"
            )
    most = encoding.line.max_moves
    if most is not None and (needed := bounds.fewest.moves) > most:
        yield f"at least {needed} tasks must move, but at most {most} may"
    existing = len(set(encoding.line.station_numbers or ()))
    if 0 < existing < (needed := ceil_div(bounds.stations, encoding.max_parallel)):
        yield f"at least {needed} stations are needed, and the line has {existing}"
    if bounds.stations > encoding.max_copies:
        limit = "workers" if encoding.max_copies == len(encoding.line.workers) else "allowed"
        yield f"at least {bounds.stations} stations are needed, with {encoding.max_copies} {limit}"
