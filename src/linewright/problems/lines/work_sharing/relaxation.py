"""The linear programme in which shares are fractions, and a worker may have any number of tasks."""

from collections.abc import Set
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import linear_solver_pb2, pywraplp

from linewright.cp_models.work_sharing import NO_MACHINE
from linewright.problems.lines.work_sharing.encode import Encoding

WARM_START = "use_preprocessing:false use_dual_simplex:true use_scaling:false"
ROUND_OFF = 1e-9


class Point(NamedTuple):
    cost: float
    shares: dict[int, float]
    """By pair in use: its part of the worker's time."""
    rate: float


class Relaxation:
    """It minimises how far the tasks fall short of a rate, starting from the last basis."""

    def __init__(self, encoding: Encoding):
        self.encoding = encoding
        self._pairs = pairs = encoding.pairs
        self.times = np.array(encoding.times, float)
        quickest = [self.times[own].min() for own in pairs.of_task.values()]
        self._unit = float(np.mean(quickest))
        """Times are counted in it, which brings them near 1."""
        self._weights = [time / self._unit for time in quickest]
        self._lp = lp = pywraplp.Solver.CreateSolver("GLOP")
        lp.SetSolverSpecificParametersAsString(WARM_START)
        self._shares = [lp.NumVar(0, lp.infinity(), "") for _ in self.times]
        self._short = [lp.NumVar(0, lp.infinity(), "") for _ in quickest]
        self._worst, self._aim = lp.NumVar(0, lp.infinity(), ""), 0.0
        self._closed: Set[int] = frozenset()
        self._demands = []
        for own, short in zip(pairs.of_task.values(), self._short, strict=True):
            self._demands.append(self._row(own, 0, lp.infinity(), self._unit / self.times[own]))
            self._demands[-1].SetCoefficient(short, 1)
            lp.Add(short <= self._worst)
        for own in pairs.of_worker.values():
            self._row(own, 0, 1, np.ones(len(own)))
        self._supplies = {
            type_: self._row(own, 0, pairs.machines[type_], np.ones(len(own)))
            for type_, own in pairs.by_machine(range(len(self.times))).items()
        }

    def _row(
        self, pairs: list[int], lower: float, upper: float, factors: NDArray[np.float64]
    ) -> Any:
        row = self._lp.Constraint(lower, upper)
        for pair, factor in zip(pairs, factors.tolist(), strict=True):
            row.SetCoefficient(self._shares[pair], factor)
        return row

    def aim_at(self, rate: float, each: float, costs: NDArray[np.float64]) -> None:
        """The worst task's shortfall costs 1 and every task's `each`, both in people's time."""
        self._aim, objective = rate, self._lp.Objective()
        for row, short, weight in zip(self._demands, self._short, self._weights, strict=True):
            row.SetLb(rate * self._unit)
            objective.SetCoefficient(short, each * weight)
        objective.SetCoefficient(self._worst, sum(self._weights))
        for share, cost in zip(self._shares, costs.tolist(), strict=True):
            objective.SetCoefficient(share, cost)

    def solve(self, closed: Set[int]) -> Point:
        """Without the closed pairs."""
        for pair in closed ^ self._closed:
            self._shares[pair].SetUb(0 if pair in closed else self._lp.infinity())
        self._closed = closed
        self._lp.Solve()
        response = linear_solver_pb2.MPSolutionResponse()
        self._lp.FillSolutionResponseProto(response)
        if not (values := np.array(response.variable_value)).size:
            return Point(np.inf, {}, 0)
        used = np.flatnonzero(values[: len(self._shares)] > ROUND_OFF)
        shares = dict(zip(used.tolist(), values[used].tolist(), strict=True))
        return Point(response.objective_value, shares, self._aim - values[-1] / self._unit)

    def bound(self) -> Fraction:
        """A rate that no plan beats. It holds for any prices, so the solver's errors do no harm."""
        pairs = self._pairs
        alone = min((1 / self.times[own]).sum() for own in pairs.of_task.values())
        self.aim_at(2 * alone, 0, np.zeros(len(self.times)))
        if self.solve(frozenset()).shares:
            duals = (max(0, row.dual_value()) for row in self._demands)
            price = dict(zip(pairs.of_task, duals, strict=True))
            rent = {type_: max(0, -row.dual_value()) for type_, row in self._supplies.items()}
            earned = np.array([price[task] for task in pairs.task]) * self._unit / self.times
            earned -= [0 if type_ == NO_MACHINE else rent[type_] for type_ in pairs.machine]
            total = sum(earned[own].max(initial=0) for own in pairs.of_worker.values())
            total += sum(pairs.machines[type_] * each for type_, each in rent.items())
            alone = min(alone, total / (self._unit * sum(price.values())))
        return Fraction(alone * (1 + ROUND_OFF))
