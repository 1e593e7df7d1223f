"""A sewing line as an integer programme: the twin of `cp_models/work_sharing.py`."""

from collections import defaultdict

from ortools.math_opt.python import mathopt
from ortools.math_opt.python.mathopt import fast_sum

from linewright.cp_models.work_sharing import FULL_TIME, SharingData


class SharingMip:
    def __init__(self, model: mathopt.Model, data: SharingData):
        self._model, self._data, self._add = model, data, model.add_linear_constraint
        self.share = [model.add_integer_variable(lb=0, ub=most) for most in data.most_share]
        self.does = [model.add_binary_variable() for _ in data.speed]
        for pair, share in enumerate(self.share):
            self._add(share <= data.most_share[pair] * self.does[pair])
            self._add(share >= data.least_share[pair] * self.does[pair])
        self.rate = model.add_integer_variable(lb=data.least_rate, ub=data.most_rate)
        for pairs in data.of_task.values():
            self._add(fast_sum(data.speed[pair] * self.share[pair] for pair in pairs) >= self.rate)
            self._add(fast_sum(self.does[pair] for pair in pairs) >= data.fewest_people(pairs))
        self._limit_spans()
        self._limit_machines()
        counts = [
            fast_sum(map(self._any_of, data.of_worker.values())),
            fast_sum(does for does, is_new in zip(self.does, data.is_new, strict=True) if is_new),
            fast_sum(self.does),
        ]
        for count, most in zip(counts, data.most, strict=True):
            self._add(count <= most)
        self.objectives = [[*counts, -self.rate][data.objective]]
        self.decisions = {"share": self.share}

    def _any_of(self, pairs: list[int]) -> mathopt.Variable:
        """Whether a worker has any of these pairs, which must fit their time and `max_tasks`."""
        flag = self._model.add_binary_variable()
        self._add(fast_sum(self.share[pair] for pair in pairs) <= FULL_TIME * flag)
        self._add(fast_sum(self.does[pair] for pair in pairs) <= self._data.max_tasks * flag)
        for pair in pairs:
            self._add(self.does[pair] <= flag)
        return flag

    def _limit_spans(self) -> None:
        most = self._data.max_tasks
        for pairs in self._data.of_worker.values():
            for first, far in self._data.out_of_reach(pairs):
                self._add(
                    fast_sum(self.does[each] for each in far) <= most * (1 - self.does[first])
                )

    def _limit_machines(self) -> None:
        data, holders = self._data, defaultdict(list)
        for pairs in data.of_worker.values():
            holds = {type_: self._any_of(own) for type_, own in data.by_machine(pairs).items()}
            self._add(fast_sum(holds.values()) <= data.max_types)
            for type_, flag in holds.items():
                holders[type_].append(flag)
        for type_, flags in holders.items():
            self._add(fast_sum(flags) <= data.machines[type_])
