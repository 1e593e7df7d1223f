"""The revised simplex method on many small programmes at once, which share their columns.

Each is: maximise the step β, then the slacks s, subject to  columns · λ + s + β · direction = own,
with λ and s not negative. Only the first `slacks` rows have a slack. One matrix product prices all
of them, which is where a general solver, called once for each, spends its time.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from linewright.core.criteria import Array

OWN, STEP = -1, -2
"""In a basis: the programme's own right-hand side as a column, and β. Slacks follow the columns."""
TOLERANCE = 1e-9
PERTURBATION = 1e-11
"""The start is wholly degenerate. Slacks this small, all different, keep it from cycling."""


class Solved(NamedTuple):
    basis: NDArray[np.int64]
    values: Array
    trusted: NDArray[np.bool_]
    """Whether the programme ended, with an accurate inverse and a feasible point."""


class Batch:
    def __init__(self, columns: Array, own: Array, direction: Array, scale: Array, slacks: int):
        """Every programme multiplies its rows by its `scale`, so that tolerances are relative."""
        count, rows = own.shape
        self._columns, self._own, self._scale, self._slacks = columns, own * scale, scale, slacks
        each = np.arange(count)
        step_row = abs(direction * scale).argmax(axis=1)
        own_row = np.where(direction == 0, abs(self._own), 0).argmax(axis=1)
        own_row = own_row if slacks == rows else np.full(count, rows - 1)
        self._basis = np.tile(len(columns) + np.arange(rows), (count, 1))
        self._basis[each, own_row], self._basis[each, step_row] = OWN, STEP
        self._matrix = np.tile(np.eye(rows), (count, 1, 1))
        self._matrix[each, :, own_row] = self._own
        self._matrix[each, :, step_row] = direction * scale
        self._inverse = np.linalg.inv(self._matrix)
        self._values = np.tile(PERTURBATION * np.linspace(1, 2, rows) ** np.pi, (count, 1))
        self._values[each, own_row] = 1
        self._trusted = np.ones(count, bool)

    def solve(self, with_slacks: bool) -> Solved:
        everyone = np.arange(len(self._basis))
        no_worth = np.zeros((len(everyone), self._slacks))
        self._climb(1.0, no_worth, None)
        if with_slacks:  # Only columns that cost the step nothing may enter.
            harmless = self._gains(everyone, 1.0, no_worth) > -TOLERANCE
            worth = 1 / self._scale[:, : self._slacks]
            self._climb(0.0, worth / worth.max(axis=1, keepdims=True), harmless)
        values = np.einsum("uij,uj->ui", self._inverse, self._own)
        drift = abs(self._inverse @ self._matrix - np.eye(values.shape[1])).max(axis=(1, 2))
        feasible = (values * abs(self._matrix).max(axis=1)).min(axis=1) > -TOLERANCE
        return Solved(self._basis, values, self._trusted & (drift < TOLERANCE) & feasible)

    def _gains(self, going: NDArray[np.int64], step_worth: float, slack_worth: Array) -> Array:
        """The reduced costs of the columns, then of the slacks."""
        basis, count = self._basis[going], len(self._columns)
        costs = np.take_along_axis(slack_worth[going], np.maximum(0, basis - count), axis=1)
        costs = np.where(basis >= count, costs, step_worth * (basis == STEP))
        duals = np.einsum("ui,uij->uj", costs, self._inverse[going])
        gains = np.empty((len(going), count + self._slacks))
        np.matmul(-duals * self._scale[going], self._columns.T, out=gains[:, :count])
        gains[:, count:] = slack_worth[going] - duals[:, : self._slacks]
        return gains

    def _climb(
        self, step_worth: float, slack_worth: Array, allowed: NDArray[np.bool_] | None
    ) -> None:
        going = np.flatnonzero(self._trusted)
        for _ in range(50 + 20 * self._own.shape[1]):
            gains = self._gains(going, step_worth, slack_worth)
            if allowed is not None:
                gains *= allowed[going]
            entering = gains.argmax(axis=1)
            improving = gains[np.arange(len(going)), entering] > TOLERANCE / 10
            going = going[improving]
            if not going.size:
                return
            going = self._pivot(going, entering[improving])
        self._trusted[going] = False

    def _pivot(self, going: NDArray[np.int64], entering: NDArray[np.int64]) -> NDArray[np.int64]:
        """Returns the programmes that could."""
        count, rows = self._columns.shape
        column = self._columns[np.minimum(entering, count - 1)] * self._scale[going]
        column[entering >= count] = np.eye(rows)[entering[entering >= count] - count]
        rates = np.einsum("uij,uj->ui", self._inverse[going], column)
        blocking = (rates > TOLERANCE) & (self._basis[going] != STEP)
        ratios = np.where(blocking, self._values[going] / np.where(blocking, rates, 1), np.inf)
        self._trusted[going] &= (able := blocking.any(axis=1))
        going, entering, column, rates, ratios = (
            a[able] for a in (going, entering, column, rates, ratios)
        )

        each, leaving = np.arange(len(going)), ratios.argmin(axis=1)
        length = ratios[each, leaving]
        self._values[going] = np.maximum(0, self._values[going] - length[:, None] * rates)
        self._values[going, leaving] = length
        pivot_row = self._inverse[going, leaving] / rates[each, leaving, None]
        self._inverse[going] -= rates[:, :, None] * pivot_row[:, None, :]
        self._inverse[going, leaving] = pivot_row
        self._basis[going, leaving], self._matrix[going, :, leaving] = entering, column
        return np.asarray(going)
