"""A relaxation of a line in which each rule can be switched off, for a first set that clashes.

A station is only a number, and capacities are cumulative constraints along the numbers. So the
model grows with the rules and not with the stations, and a local clash is found at once.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations, pairwise
from typing import TYPE_CHECKING

from ortools.sat.python.cp_model import Domain

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar


class ClashModel:
    """A workplace is a station, or one of its sides. These follow each other on the axis."""

    def __init__(self, model: CpModel, tasks: Iterable[str], last: int, legs: int, sides: int):
        self.model = model
        self.holds: dict[Hashable, IntVar] = {}
        """By rule."""
        self.number = {task: model.new_int_var(1, last, "number") for task in tasks}
        self.stop, self.workplace = dict(self.number), dict(self.number)
        for task, number in self.number.items():
            if legs > 1:
                stop = self.stop[task] = model.new_int_var(1, 2 * last, "stop")
                model.add_min_equality(number, [stop, 2 * last + 1 - stop])
            if sides > 1:
                place = self.workplace[task] = model.new_int_var(0, sides * (last + 1), "place")
                model.add_linear_constraint(place - sides * number, 0, sides - 1)
        self._spans = [model.new_fixed_size_interval_var(x, 1, "") for x in self.workplace.values()]

    def _rule(self, rule: Hashable) -> IntVar:
        if rule not in self.holds:
            self.holds[rule] = self.model.new_bool_var(f"rule{len(self.holds)}")
        return self.holds[rule]

    def precedence(self, rule: Hashable, before: str, after: str) -> None:
        self.model.add(self.stop[before] <= self.stop[after]).only_enforce_if(self._rule(rule))

    def allowed(self, rule: Hashable, task: str, numbers: Sequence[int]) -> None:
        inside = self.model.add_linear_expression_in_domain(
            self.number[task], Domain.from_values(numbers)
        )
        inside.only_enforce_if(self._rule(rule))

    def together(self, rule: Hashable, tasks: Iterable[str]) -> None:
        for one, other in pairwise(tasks):
            same = self.model.add(self.workplace[one] == self.workplace[other])
            same.only_enforce_if(self._rule(rule))

    def apart(self, rules: Sequence[Hashable], tasks: Iterable[str]) -> None:
        for one, other in combinations(tasks, 2):
            different = self.model.add(self.workplace[one] != self.workplace[other])
            different.only_enforce_if([self._rule(rule) for rule in rules])

    def capacity(self, rule: Hashable, amounts: Sequence[int], most: int) -> None:
        offered = self.model.new_int_var(most, max(most, sum(amounts)), "")
        self.model.add(offered == most).only_enforce_if(self._rule(rule))
        self.model.add_cumulative(self._spans, amounts, offered)
