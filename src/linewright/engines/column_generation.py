"""The linear relaxation of a set-partitioning problem, solved by column generation.

A plan is a set of columns, such as stations or cells, that holds every element once. Prices on the
elements are valid if no column costs less than the prices of its elements. Their sum is then a
lower bound on any plan, and their sum over some elements bounds the cost of those.

The programme's duals swing widely, and are not valid until the very end. So the pricing routine is
asked about a point between them and the best valid prices, which is Ben-Ameur and Neto's in-out
separation. It either finds columns that cut the duals off too, or shows that the point is valid.
"""

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from linewright.engines.kernels import Floats

STEP = 0.3
"""The share of the way from the valid prices to the duals at which columns are sought."""
MEMORY = 0.9
"""The estimate keeps this share of itself in each round, and takes the rest from the duals."""


class Column(NamedTuple):
    cost: float
    elements: tuple[int, ...]


Pricing = Callable[[Floats], Generator[None, None, list[Column]]]
"""Returns some columns that cost less than the prices of their elements. It returns none only if
there is none, and yields after each few milliseconds."""


class Master:
    """The cheapest mix of the columns so far. GLOP starts each solve from the last one's basis."""

    def __init__(self, demands: Iterable[int], exactly: bool):
        from ortools.linear_solver import pywraplp

        self._programme = pywraplp.Solver.CreateSolver("GLOP")
        self._programme.SetSolverSpecificParametersAsString("use_preprocessing: false")
        self._rows = [self._programme.Constraint(n, n if exactly else np.inf) for n in demands]

    def add(self, cost: float, entries: Mapping[int, int]) -> None:
        column = self._programme.NumVar(0, np.inf, "")
        self._programme.Objective().SetCoefficient(column, cost)
        for row, count in entries.items():
            self._rows[row].SetCoefficient(column, count)

    @property
    def effort(self) -> int:
        """That of the last solve, as its pivots times the rows. Unlike its time, it repeats."""
        return int(self._programme.iterations()) * len(self._rows)

    def duals(self) -> Floats | None:
        """Nothing if the programme could not be solved."""
        if self._programme.Solve() != self._programme.OPTIMAL:
            return None
        return np.array([row.dual_value() for row in self._rows])


class Relaxation:
    def __init__(self, prices: Floats, columns: list[Column], pricing: Pricing):
        """The prices are valid. The columns hold every element once, and may be made up."""
        self.valid = prices
        self.estimate = prices
        """Nearer to the best prices than the valid ones are, but no bound."""
        self.ceiling = np.inf
        """The programme's value so far. The bound will not pass it."""
        self.effort = 0
        """That of all solves of the programme so far."""
        self._columns, self._pricing = columns, pricing

    @property
    def bound(self) -> float:
        return float(self.valid.sum())

    def rounds(self, precision: float) -> Iterator[None]:
        """Raise the bound until it is within this share of the ceiling."""
        master, known = Master([1] * len(self.valid), exactly=True), set[Column]()
        while fresh := [column for column in self._columns if column not in known]:
            known.update(fresh)
            for column in fresh:
                master.add(column.cost, Counter(column.elements))
            if (duals := master.duals()) is None:
                return
            self.effort += master.effort
            self.ceiling, self._columns = float(duals.sum()), []
            while not self._columns and self.ceiling - self.bound > precision * abs(self.ceiling):
                trial = self.valid + STEP * (duals - self.valid)
                self.estimate = MEMORY * self.estimate + (1 - MEMORY) * duals
                self._columns = yield from self._pricing(trial)
                if not self._columns:
                    self.valid = trial
                yield
        self.estimate = self.valid
