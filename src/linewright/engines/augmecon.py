"""The front of two objectives on any exact back end: Mavrotas and Florios' AUGMECON2.

A probe minimises the first objective with the second held at a level. Its slack is then rewarded in
a second solve, where the paper uses a tiny weight, and all levels within that slack are skipped.
Levels are taken in turn while that is quick, and otherwise so as to spread the points.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from linewright.core.errors import Infeasible
from linewright.core.front import Losses
from linewright.core.run import Run
from linewright.engines.exact import credit, open_engine
from linewright.engines.formulation import (
    Formulation,
    Found,
    Goal,
    Listener,
    Outcome,
    SolverFailed,
    add_to_front,
)

SLICES, MIP_SLICES = 10, 4
"""A solve may at first take this part of the time limit. A MIP gets more, since it spends much of
its time on the root, and starts from nothing after a time-out."""
IN_TURN = 0.5
"""After this share of the time, the levels are no longer taken in turn."""


class Augmecon:
    def __init__(
        self, back_end: str, run: Run, formulation: Formulation, seeds: Sequence[Found] = ()
    ):
        assert run.front is not None
        self._run, self._front, self._formulation = run, run.front, formulation
        self._engine = open_engine(back_end, run, formulation)
        self._by = credit(back_end, run)
        self._slice = run.options.time_limit / (
            MIP_SLICES if back_end in ("highs", "scip") else SLICES
        )
        self._known = list(seeds)
        self._settled: list[tuple[float, float]] = []
        """Ranges of levels, ends included, at which there is nothing more to find."""
        self._timed_out: list[float] = []
        self._proved: list[Losses] = []

    def solve(self, points: int | None) -> None:
        """Find all points, or those at so many evenly spaced levels.

        If the solver fails, its points are kept, but none of them counts as proved.
        """
        try:
            self._settle_levels(points)
        except SolverFailed:
            self._proved.clear()
            raise
        finally:
            for losses in self._proved:
                self._front.prove(losses)
        with self._run.lock:
            self._front.keep_only_proved()
            self._front.complete = not self._open_levels(None)
        self._run.prove(self._run.objectives[1].value or 0, self._by, stage=1)

    def _settle_levels(self, points: int | None) -> None:
        self._probe(math.inf)
        while not self._known:
            self._slice *= 2
            self._probe(math.inf)
        self._find_far_end()
        fresh = True
        while levels := self._open_levels(points):
            untried = [(low, high) for low, high in levels if high not in self._timed_out]
            if not untried:
                self._timed_out, self._slice = [], 2 * self._slice
                self._find_far_end()
                continue
            hurried = self._timed_out or self._run.seconds > IN_TURN * self._run.options.time_limit
            fresh = self._probe(self._spread(untried, fresh) if hurried else max(untried)[1])

    def _find_far_end(self) -> None:
        """The payoff table's other row: the best of the second objective."""
        if not any(low == -math.inf for low, _ in self._settled):
            outcome = self._minimise(Goal([0, 1], {}, self._slice))
            if outcome.proved and outcome.best:
                self._settled.append((-math.inf, outcome.best.values[1] - 1))
            self._probe(min(each.values[1] for each in self._known))

    def _probe(self, level: float) -> bool:
        """Returns whether it found a point that was not known."""
        before = self._front.figures()
        limits = {} if level == math.inf else {1: int(level)}
        first = self._minimise(Goal([1, 0], limits, self._slice))
        if first.proved and first.best is None:
            if not limits:
                raise Infeasible(self._formulation.infeasible)
            self._settled.append((-math.inf, level))
            return False
        if first.best is not None:
            second = self._minimise(Goal([0, 1], limits | {0: first.best.values[0]}, self._slice))
            if first.proved and second.proved and second.best:
                losses = self._losses(second.best)
                self._proved.append(losses)
                self._settled.append((self._just_above_next_level(second.best, losses), level))
                return self._front.figures() != before
        self._timed_out.append(level)
        return True

    def _just_above_next_level(self, found: Found, losses: Losses) -> int:
        """With rounding, a plan that is no better can still stand a little lower in the model."""
        if not (tolerance := self._run.objectives[1].tolerance):
            return found.values[1]
        level = math.floor((losses[1] - tolerance) / abs(self._formulation.units[1]))
        return min(found.values[1], level + 1)

    def _open_levels(self, points: int | None) -> list[tuple[float, float]]:
        """The ranges that are not settled. On a grid, each is a single level."""
        gaps, top = [], math.inf
        for low, high in sorted(self._settled, key=lambda each: -each[1]):
            if high < top:
                gaps.append((high + 1, top))
            top = min(top, low - 1)
        gaps += [(-math.inf, top)] * (top > -math.inf)
        if points is None:
            return gaps
        far, near = self._ends()
        grid = {round(far + (near - far) * step / (points - 1)) for step in range(points - 1)}
        asked = sorted([*grid, math.inf])
        return [(each, each) for each in asked if any(low <= each <= high for low, high in gaps)]

    def _ends(self) -> tuple[int, int]:
        values = [tuple(each.values) for each in self._known]
        return min(second for _, second in values), min(values)[1]

    def _spread(self, ranges: list[tuple[float, float]], fresh: bool) -> float:
        """The level that is farthest from all that have been looked at."""
        far, near = self._ends()
        visited = [far, near, *self._timed_out, *(end for each in self._settled for end in each)]
        marks = sorted({min(max(mark, far), near) for mark in visited})
        options = [high for _, high in ranges]
        middles = [(low + high) // 2 for low, high in pairwise(marks)]
        # A middle that gave nothing new was between neighbours: their top will settle it.
        if fresh:
            options += [m for m in middles if any(low <= m <= high for low, high in ranges)]

        def distance(level: float) -> float:
            return min(abs(min(max(level, far), near) - mark) for mark in marks)

        return max((level for level in options if level not in self._timed_out), key=distance)

    def _minimise(self, goal: Goal) -> Outcome:
        """Start from the best known solution within the limits."""
        self._run.checkpoint()
        within = [each for each in self._known if goal.admits(each.values)]
        start = min(within, key=lambda each: (goal.score(each.values), *each.values), default=None)
        unit = self._formulation.units[0]

        def bounded(bound: int) -> None:
            if goal.weights[0] and not goal.limits:
                self._run.prove(bound * unit, self._by)
            if goal.weights[0]:
                level = goal.limits.get(1, math.inf) * abs(self._formulation.units[1])
                self._front.bound(float(level), float(bound * abs(unit)))

        solution = start.solution if start else None if goal.limits else self._formulation.start
        return self._engine.minimise(goal, solution, Listener(self._keep, bounded))

    def _keep(self, found: Found) -> None:
        claims = [
            value * unit for value, unit in zip(found.values, self._formulation.units, strict=True)
        ]
        self._run.offer(self._formulation.plan(found.solution), self._by, claims)
        self._known = add_to_front(self._known, found)

    def _losses(self, found: Found) -> Losses:
        return self._front.losses(self._run.check(self._formulation.plan(found.solution)))
