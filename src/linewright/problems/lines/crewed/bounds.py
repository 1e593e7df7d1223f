"""Lower bounds on the stations, the operators, the labour cost and the cycle time."""

from heapq import nlargest

import numpy as np

from linewright.core.errors import Infeasible
from linewright.core.graph import Graph
from linewright.core.scaling import ceil_div
from linewright.problems.lines.common.packing import dual_feasible
from linewright.problems.lines.crewed.encode import Encoding
from linewright.problems.lines.crewed.rules import in_words

MAX_RELATED = 1500
"""With more tasks, the work ahead of each is not added up."""
MAX_POSITIONS = 20
"""Those with the most tasks give bounds."""


def _never_overlapping(encoding: Encoding) -> list[np.typing.NDArray[np.int64]]:
    """Sets of tasks that take turns in a station. One for each of `encoding.sides` comes first."""
    if encoding.line.HAS_SIDES:
        bound_to = encoding.may_do.T & (encoding.may_do.sum(axis=1) == encoding.needed)
        return list(map(np.flatnonzero, bound_to))
    most_of_a_crew = np.flatnonzero(2 * encoding.needed > encoding.operators)
    return [most_of_a_crew, *map(np.array, nlargest(MAX_POSITIONS, encoding.positions, key=len))]


class Bounds:
    def __init__(self, encoding: Encoding):
        self.encoding = encoding
        self._in_turn = _never_overlapping(encoding)
        self.heads = self._reach(encoding.graph)
        """The mated stations that each task needs together with all that comes before it."""
        self.tails = self._reach(encoding.graph.mirror)
        own = [self._stations_for(encoding.fastest[tasks]) for tasks in self._in_turn]
        work = self._stations_for(encoding.fastest.repeat(encoding.needed, axis=0))
        stations = max(int(encoding.needed.max()), sum(own[: encoding.sides]), work)
        longest_chain = int((self.heads + self.tails).max()) - 1
        self.mated = max(*own, ceil_div(stations, encoding.operators), longest_chain)
        self.stations = max(stations, self.mated)
        if self.stations > (operators := sum(encoding.available)):
            raise Infeasible(
                f"at least {self.stations} operators are needed, with {operators} available"
            )
        line = encoding.line
        for name, most in line.count_limits.items():
            if (least := self.mated if name == line.STATIONS else self.stations) > most:
                raise Infeasible(
                    f"at least {in_words(least, name)} are needed, with {most} allowed"
                )
        self.cost = self._cost()

    def _stations_for(self, times: np.typing.NDArray[np.int64]) -> int:
        cycle = self.encoding.cycle
        packed = [
            each.bound for sizes in times.T if len(sizes) for each in dual_feasible(sizes, cycle)
        ]
        return max(int(len(times) > 0), ceil_div(int(times.sum(axis=0).max()), cycle), *packed)

    def _reach(self, graph: Graph) -> np.typing.NDArray[np.int64]:
        """Follow each model's earliest finish, on a clock that runs on from station to station."""
        time, cycle = self.encoding.fastest, self.encoding.cycle
        earliest = np.zeros_like(time)
        if len(graph) <= MAX_RELATED:
            before = graph.precedes.T.astype(float)
            work = [before[:, tasks] @ time[tasks] for tasks in self._in_turn]
            shared = before @ (time * self.encoding.needed[:, None]) / self.encoding.operators
            earliest = np.ceil(np.max([*work, shared], axis=0)).astype(np.int64)
        finish = np.zeros_like(time)
        reach = np.ones(len(graph), np.int64)
        for task in graph.order:
            awaited = np.array(graph.predecessors[task], np.int64)
            start = np.maximum(earliest[task], finish[awaited].max(axis=0, initial=0))
            last = ceil_div(int((start + time[task]).max()), cycle)
            reach[task] = max(last, reach[awaited].max(initial=1))
            finish[task] = np.maximum(start, (reach[task] - 1) * cycle) + time[task]
        return reach

    @property
    def cycle(self) -> int:
        """The shortest that the limits on stations and operators leave."""
        encoding, line, time = self.encoding, self.encoding.line, self.encoding.fastest
        stations = min(
            encoding.numbering.most_stations, line.count_limits.get(line.STATIONS, len(time))
        )
        operators = min(
            stations * encoding.operators,
            sum(encoding.available),
            line.count_limits.get(line.OPERATORS, stations * encoding.operators),
        )
        own = (ceil_div(int(time[tasks].sum(axis=0).max()), stations) for tasks in self._in_turn)
        return max(int(time.max()), ceil_div(int((encoding.needed @ time).max()), operators), *own)

    def _cost(self) -> int:
        """The cheapest operators for the stations, or each task's time at its cheapest rate."""
        encoding = self.encoding
        pool = sorted(np.repeat(encoding.skill_cost, encoding.available).tolist())
        priced = encoding.time * np.array(encoding.skill_cost)[:, None]
        least = np.where(encoding.able[:, :, None], priced, priced.max()).min(axis=1)
        by_work = ceil_div(int(least.sum(axis=0).max()), encoding.cycle)
        return int(max(sum(pool[: self.stations]), by_work))
