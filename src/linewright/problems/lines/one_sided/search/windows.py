"""Lower a line's cost by searching stretches of its best plan again.

A beam over a long line makes a few poor choices, wherever they may fall. Over a stretch it can
afford to be wider, and its gains add up.
"""

from collections.abc import Callable, Generator, Iterator

import numpy as np

from linewright.core.run import Run
from linewright.problems.lines.one_sided.encode import Encoding, Station
from linewright.problems.lines.one_sided.instance import LinePlan
from linewright.problems.lines.one_sided.search.beam import BeamPass

SHORTEST, LONGEST = 3, 14
"""Stations in a stretch."""
FIRST_WIDTH, WIDENING, WIDEST = 4, 1.01, 2000
"""The beams grow wider with each stretch that brings no gain."""
DEVIATION = 0.1
"""How much dearer than the best plan its own may become, as a share of the mean station's cost."""
GAIN = 1e-9
"""The least share of a stretch's cost that is worth saving."""

NewPass = Callable[[int, int], BeamPass]
"""Makes a heuristic pass of this width, for at most so many copies."""


class Windows:
    """It keeps a plan of its own, as in Dueck's record-to-record travel."""

    def __init__(self, encoding: Encoding, run: Run, new_pass: NewPass, rng: np.random.Generator):
        self._encoding, self._run, self._new_pass, self._rng = encoding, run, new_pass, rng

    def worker(self) -> Iterator[None]:
        encoding, source, width = self._encoding, None, float(FIRST_WIDTH)
        while True:
            yield
            if (best := self._run.best) is None:
                continue
            if best is not source:
                assert isinstance(best.plan, LinePlan)
                source, stations = best, encoding.stations(best.plan)
                record = self._cost(stations)
            stations = yield from self._search(self._shuffled(stations), int(width), record)
            if self._cost(stations) < record * (1 - GAIN):
                self._run.offer(encoding.plan(stations), "search")
            width = min(WIDEST, width * WIDENING)

    def _cost(self, stations: list[Station]) -> float:
        return sum(map(self._encoding.cost_of, stations))

    def _shuffled(self, stations: list[Station]) -> list[Station]:
        """In a random order that precedence allows, so that distant stations meet in a stretch."""
        drawn = self._rng.permutation(len(stations)).tolist()
        number_of = [0] * len(self._encoding.time)
        for station, number in zip(stations, drawn, strict=True):
            for task in station.tasks:
                number_of[task] = number
        by_number = dict(zip(drawn, stations, strict=True))
        return [by_number[number] for number in self._encoding.graph.merged(number_of).order]

    def _search(
        self, stations: list[Station], width: int, record: float
    ) -> Generator[None, None, list[Station]]:
        encoding, count = self._encoding, len(stations)
        length = int(self._rng.integers(SHORTEST, LONGEST + 1))
        first = max(0, min(int(self._rng.integers(1 - length // 2, count)), count - length))
        end = first + length
        before, window, after = stations[:first], stations[first:end], stations[end:]
        spare = encoding.max_copies - sum(station.copies for station in stations)
        beam = self._new_pass(width, sum(station.copies for station in window) + min(spare, 2))
        beam.confine(window, encoding.equipment_in(before + after))
        beam.tighten(beam.max_copies, record * (1 + DEVIATION / count) - self._cost(before + after))
        while not beam.ended:
            if found := beam.step(self._run):
                window = found
                beam.tighten(beam.max_copies, self._cost(window) * (1 - GAIN))
            else:
                yield
        return before + window + after
