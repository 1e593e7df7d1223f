"""What the steps on a line minimise."""

import math
from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np

from linewright.core.run import Incumbent, Run
from linewright.core.scaling import exact, units
from linewright.problems.lines.common.lns.searcher import Searcher, Values
from linewright.problems.lines.one_sided.encode import Encoding
from linewright.problems.lines.one_sided.heuristics.from_today import current_stations
from linewright.problems.lines.one_sided.heuristics.greedy import Greedy
from linewright.problems.lines.one_sided.instance import LinePlan
from linewright.problems.lines.one_sided.lns.partial_plan import PartialLine, StepObjective
from linewright.problems.lines.one_sided.models.costs import Costs, dearest_copy
from linewright.problems.lines.one_sided.start import cycle_range

COST_STEPS = 1000
"""Units in the dearest copy of a station. Finer costs only make a step prove tiny gains."""
WEIGHT_STEPS = 1000, 100_000
"""The least and the most units in a full station's weight. The latter keeps sums within 64 bits."""
BIASES = 1, 1, 1.3, 2
"""A task weighs its share of a station to one of these powers. Above 1, large tasks are placed
first and small ones are left over, which pack more easily."""
COARSE = 0.25
"""The mean task's share of a station from which those powers help. With finer tasks, any station
can be filled, and only idle time matters."""
PLAIN_WAGES = 0.8
"""The share of the steps that take every station to pay the line's mean wage. Without a division
in the model, they free half as many tasks again."""
ROUNDS_A_TARGET = 12
"""Operators that may fail to reach a cycle time, before one nearer to the best is tried."""


class LineSearcher(Searcher[PartialLine, StepObjective]):
    """It seeks the fewest stations. Each other objective has a searcher that differs from it."""

    def __init__(self, encoding: Encoding, run: Run, random: Random, relaxation: Run | None):
        super().__init__(run, random, relaxation)
        self.encoding = encoding
        self.costs = Costs.of(encoding, Fraction(dearest_copy(encoding) or 1) / COST_STEPS)
        self.has_own_start = encoding.line.is_running and not (encoding.today.limits and run.best)

    def start_from(self, source: Incumbent | None) -> PartialLine:
        encoding = self.encoding
        if source is None:
            stations = current_stations(encoding) if self.has_own_start else []
            if not stations:
                stations = Greedy(encoding, True, self.run.checkpoint).partial_plan(self._cycle())
            return PartialLine(encoding, self.costs, stations, encoding.cycle)
        stations = encoding.stations(LinePlan.model_validate(source.plan))
        plan = PartialLine(encoding, self.costs, stations, self._cycle(source))
        for slot in range(len(plan.stations)):
            if plan.idle(slot) < 0:
                plan.dissolve(slot)
        return plan

    def _cycle(self, source: Incumbent | None = None) -> int:
        return self.encoding.cycle

    def values(self) -> Values:
        return (self.plan.cost,)

    def complete_plan(self) -> LinePlan:
        return self.encoding.plan(self.plan.stations)

    def idle_allowance(self) -> float:
        plan, encoding = self.plan, self.encoding
        if encoding.line.workers:
            return math.inf
        wanted = encoding.max_copies - (0 if plan.waiting else plan.spare_copies + 1)
        return plan.cycle - int(encoding.size.sum()) / max(1, wanted)

    def step_objective(self) -> StepObjective:
        """Save stations, and while tasks wait, limited equipment."""
        encoding = self.encoding
        capacity = self.plan.cycle * encoding.max_parallel
        full = int(np.clip(capacity, *WEIGHT_STEPS))
        power = self.random.choice(BIASES) if encoding.size.mean() > COARSE * capacity else 1
        by_work = power == 1 and capacity <= full
        if by_work:
            weights, full = encoding.least.sum(axis=0).tolist(), capacity * len(encoding.least)
        else:
            weights = whole(full * (encoding.size / capacity) ** power)
        equipment = [int(self.plan.waiting > 0)] * len(self.costs.equipment)
        counts = replace(self.plain_costs(), station=2, equipment=equipment)
        # Where moves are limited, they are worth saving for the stations that need them.
        move_cost = full // 4 if encoding.today.limits else 0
        return StepObjective(counts, weights, full, 20 * full, move_cost, by_work=by_work)

    def plain_costs(self) -> Costs:
        wage, time = np.array(self.costs.wage), self.encoding.size
        mean = round(wage @ time / max(1, time.sum()))
        return replace(self.costs, station=self.costs.station + mean, wage=[0] * len(wage))


class CycleSearcher(LineSearcher):
    """It picks a target, and repairs the stations that exceed it."""

    _halvings = 1

    def _cycle(self, source: Incumbent | None = None) -> int:
        """For a first plan any will do, but small stations leave more choices."""
        encoding = self.encoding
        if source is None:
            return max(1, min(encoding.cycle, 2 * cycle_range(encoding, self.run)[0]))
        reached = units(exact(source.verdict.metrics["cycle_time"] or 0), encoding.unit)
        return max(1, min(reached + 1, self._target()))

    def _target(self) -> int:
        bound, best = cycle_range(self.encoding, self.run)
        return max(1, best - max(1, (best - bound) >> self._halvings))

    def is_stale(self) -> bool:
        self._halvings += self.rounds % ROUNDS_A_TARGET == 0
        return self._target() != self.plan.cycle

    def values(self) -> Values:
        return (float(self.plan.cycle * self.encoding.unit),)


class CostSearcher(LineSearcher):
    """While tasks wait, it packs them as for the fewest stations."""

    def idle_allowance(self) -> float:
        return super().idle_allowance() if self.plan.waiting else math.inf

    def step_objective(self) -> StepObjective:
        """Taking a station's work away is worth half of what closing it would save."""
        if self.plan.waiting:
            return super().step_objective()
        weight = self.plain_costs().station * self.encoding.size / self.plan.cycle / 2
        is_plain = self.encoding.mean_wage and self.random.random() < PLAIN_WAGES
        costs = self.plain_costs() if is_plain else self.costs
        return StepObjective(costs, whole(weight), hinted=True)


class ChangesSearcher(LineSearcher):
    def values(self) -> Values:
        name = self.encoding.line.objective
        return (float(self.plan.changes[name] * self.encoding.today.unit[name]),)

    def idle_allowance(self) -> float:
        return math.inf

    def step_objective(self) -> StepObjective:
        packing = super().step_objective()
        return replace(packing, cost_factor=0, move_cost=packing.cost_factor, hinted=True)


def whole(weights: np.typing.NDArray[np.floating]) -> list[int]:
    return list(map(int, np.ceil(weights).tolist()))
