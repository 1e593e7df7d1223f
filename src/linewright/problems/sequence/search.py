"""Rounds of annealing, each longer than the last, that take the objectives in their order."""

import math
from collections.abc import Iterator
from typing import Self

import numpy as np

from linewright.core.run import Run
from linewright.cp_models import sequence as cp
from linewright.engines.kernels import Ints, Ints2, Kernel, ints, random_state, zeros
from linewright.problems.sequence import kernel
from linewright.problems.sequence.encode import Encoding

KERNEL = Kernel(kernel.advance)
TICKS = 20_000
"""A worker's turn: some milliseconds."""
FIRST_SWEEPS, GROWTH = 300, 3
"""The moves for each place in the first round, and the factor from one round to the next."""
SWEEPS_AN_OFFER = 1000
"""Moves for each place between two offers, so that checking takes little of the time."""
TEMPERATURES = {
    cp.OVERLOAD: (0.15, 0.01),
    cp.VIOLATIONS: (0.1, 0.05),
    cp.MINOR_VIOLATIONS: (0.1, 0.05),
    cp.COLOUR_CHANGES: (0.16, 0.06),
    cp.UNEVENNESS: (0.3, 0.01),
}
"""First and last. For overload they are shares of a typical extra time."""
LONG_REACH, SHORT_REACH = 1500, 25
"""The most places that a move spans. Overload and unevenness take time for each of them."""
LEAD_SHARE = 0.5
"""Of the time that is left, the most for an objective that another one follows."""


class Search:
    def __init__(self, encoding: Encoding, run: Run):
        self._encoding, self._run, self._data = encoding, run, encoding.data
        data = encoding.data
        self._has = zeros(len(data.users), len(data.demand))
        for option, users in enumerate(data.users):
            self._has[option, list(users)] = 1
        self._extra = ints(data.extra).reshape(-1, len(data.demand))
        self._margin = max(data.in_any, default=0)
        self._unfinished: dict[int, kernel.Annealer] = {}
        positive = self._extra[self._extra > 0]
        self._scales = {cp.UNEVENNESS: cp.SIXTHS * len(data.places)}
        self._scales[cp.OVERLOAD] = positive.mean() if positive.size else 1

    def workers(self) -> list[Iterator[None]]:
        return [self._worker(*seeds) for seeds in self._run.options.worker_seeds]

    def _worker(self, *seeds: int) -> Iterator[None]:
        run, random = self._run, random_state(*seeds)
        length: float = FIRST_SWEEPS * len(self._data.places)
        while True:
            began = run.seconds
            for stage in range(len(run.objectives)):
                if not run.proved(stage):
                    share = LEAD_SHARE if run.objectives[stage + 1 :] else 1
                    annealer = self.annealer(self._encoding.best(run)[0], stage, random)
                    yield from self._anneal(annealer, length, share * run.remaining)
            has_time = (run.seconds - began) * GROWTH * (1 + GROWTH) < run.remaining
            length = length * GROWTH if has_time else math.inf  # The last round takes all the rest.
            yield

    def _anneal(self, annealer: kernel.Annealer, length: float, seconds: float) -> Iterator[None]:
        """It cools by its moves, or by the clock if that would run out first."""
        run, clock, began = self._run, zeros(1), self._run.seconds
        hot, cold = TEMPERATURES[annealer.measure]
        ticks = int(min(TICKS, length / 20))
        due = ended = 0
        self._unfinished[id(annealer)] = annealer
        while not ended and (done := max(clock[0] / length, _share(run, began, seconds))) < 1:
            rules = np.asarray(annealer.rules)
            rules[:] = rules[np.argsort(-rules["violations"], kind="stable")]
            temperature = self._scales.get(annealer.measure, 1) * hot * (cold / hot) ** done
            ended = KERNEL(run, clock, ticks, annealer, float(temperature))
            if clock[0] > due:
                due = int(clock[0]) + SWEEPS_AN_OFFER * len(annealer.serial)
                self._offer(annealer)
            yield
        self._offer(self._unfinished.pop(id(annealer)))

    def _offer(self, annealer: kernel.Annealer) -> None:
        if any(each.best for each in annealer.measures):
            self._run.offer(self._encoding.plan(annealer.order[kernel.BEST].tolist()), "search")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Pass on what was found since the last offers. A worker may be halfway through a copy."""
        for annealer in list(self._unfinished.values()):
            self._run.propose(self._encoding.plan(annealer.order[kernel.BEST].tolist()), "search")

    def annealer(self, order: list[int], stage: int, random: Ints) -> kernel.Annealer:
        data, size, objective = self._data, len(order), self._run.objectives[stage]
        priced, used = data.measures[: stage + 1], self._used(order)
        measures = kernel.Measure.array(len(TEMPERATURES))
        for each in priced:
            measures[each].is_priced = True
        options = [option for each in priced for option in data.options(each)]
        rules = kernel.Rule.array(len(options))
        for at, option in enumerate(options):
            most, length, starts = (
                data.at_most[option],
                data.in_any[option],
                data.run_starts(option),
            )
            first = self._margin + ints(starts)
            excess = np.maximum(0, used[option, first + length] - used[option, first] - most).sum()
            span = starts.start, starts.stop - 1
            rules[at] = data.counts_in[option], option, most, length, *span, excess, 0
        stations = len(data.slack) * (cp.OVERLOAD in priced)
        is_dense = cp.OVERLOAD in priced or cp.UNEVENNESS in priced
        gap = (objective.value or 0) - (objective.bound or 0)
        return kernel.Annealer(
            measure=priced[-1],
            goal=-max(1, round(gap / self._encoding.units[stage])),
            reach=min(size - 1, SHORT_REACH if is_dense else LONG_REACH),
            max_run=data.max_run,
            last_colour=data.last_colour,
            margin=self._margin,
            random=random,
            measures=measures,
            rules=rules,
            order=ints([order] * 3),
            demand=ints(data.demand),
            colour=ints(data.colour),
            has=self._has,
            used=used,
            extra=self._extra,
            slack=ints(data.slack[:stations]),
            copies=ints(data.copies),
            late=zeros(stations, size),
            serial=zeros(size),
            next_serial=zeros(len(data.demand)),
        )

    def _used(self, order: list[int]) -> Ints2:
        flags = np.pad(self._has[:, order], [(0, 0), (self._margin + 1, self._margin)])
        for option, places in enumerate(self._data.used_at):
            flags[option, [self._margin + 1 + place for place in places]] = 1
        return ints(flags.cumsum(axis=1))


def _share(run: Run, began: float, seconds: float) -> float:
    """Of an annealing's seconds. The first half does not count, so that short runs repeat."""
    return 2 * (run.seconds - began) / max(seconds, 1e-9) - 1
