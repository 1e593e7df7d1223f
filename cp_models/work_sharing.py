"""A sewing line, with a share of time in whole percents for each pair of a worker and a task."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel

WORKERS, CHANGES, ASSIGNMENTS, RATE = range(4)
FULL_TIME = 100
NO_MACHINE = -1


def grouped(pairs: Iterable[int], key: list[int]) -> dict[int, list[int]]:
    groups = defaultdict(list)
    for pair in pairs:
        groups[key[pair]].append(pair)
    return groups


@dataclass(frozen=True)
class Pairs:
    """Who can do what, and the rules on who does."""

    worker: list[int]
    task: list[int]
    """Its place in the list."""
    machine: list[int]
    is_new: list[bool]
    machines: list[int]
    """By type: how many there are."""
    max_tasks: int
    max_types: int
    max_span: int

    @cached_property
    def of_worker(self) -> dict[int, list[int]]:
        return grouped(range(len(self.worker)), self.worker)

    @cached_property
    def of_task(self) -> dict[int, list[int]]:
        return grouped(range(len(self.task)), self.task)

    def by_machine(self, pairs: Iterable[int]) -> dict[int, list[int]]:
        return grouped((pair for pair in pairs if self.machine[pair] != NO_MACHINE), self.machine)

    def out_of_reach(self, pairs: list[int]) -> Iterator[tuple[int, list[int]]]:
        """Each of a worker's pairs that has later ones beyond the span, with those."""
        for first in pairs:
            if far := [
                each for each in pairs if self.task[each] > self.task[first] + self.max_span
            ]:
                yield first, far


@dataclass(frozen=True)
class SharingData(Pairs):
    speed: list[int]
    """By pair: what one percent adds to the task's rate."""
    least_rate: int
    most_rate: int
    most: list[int]
    """The workers, changes and assignments allowed."""
    objective: int

    @cached_property
    def most_share(self) -> list[int]:
        """By pair: more would only raise the task above the highest rate."""
        return [min(FULL_TIME, -(-self.most_rate // speed)) for speed in self.speed]

    @cached_property
    def least_share(self) -> list[int]:
        """By pair, if it is used. A worker with only one task has no reason to hold back."""
        return self.most_share if self.max_tasks == 1 else [1] * len(self.speed)

    def fewest_people(self, pairs: list[int]) -> int:
        """For the least rate of the task that has these pairs."""
        return -(-self.least_rate // (FULL_TIME * max(self.speed[pair] for pair in pairs)))


class SharingModel:
    def __init__(self, model: CpModel, data: SharingData):
        self._model, self._data = model, data
        self.share = [model.new_int_var(0, most, "share") for most in data.most_share]
        self.does = [model.new_bool_var("does") for _ in data.speed]
        for pair, share in enumerate(self.share):
            model.add(share <= data.most_share[pair] * self.does[pair])
            model.add(share >= data.least_share[pair] * self.does[pair])
        self.rate = model.new_int_var(data.least_rate, data.most_rate, "rate")
        self._keep_the_rate()
        self._limit_spans()
        self._limit_machines()
        counts = [
            sum(map(self._any_of, data.of_worker.values())),
            sum(does for does, is_new in zip(self.does, data.is_new, strict=True) if is_new),
            sum(self.does),
        ]
        for count, most in zip(counts, data.most, strict=True):
            model.add(count <= most)
        self.objectives = [[*counts, -self.rate][data.objective]]
        self.decisions = {"share": self.share}

    def _any_of(self, pairs: list[int]) -> Any:
        """Whether a worker has any of these pairs, which must fit their time and `max_tasks`."""
        flag = self._model.new_bool_var("any")
        self._model.add(sum(self.share[pair] for pair in pairs) <= FULL_TIME * flag)
        self._model.add(sum(self.does[pair] for pair in pairs) <= self._data.max_tasks * flag)
        self._model.add_max_equality(flag, [self.does[pair] for pair in pairs])
        return flag

    def _keep_the_rate(self) -> None:
        data = self._data
        for pairs in data.of_task.values():
            self._model.add(sum(data.speed[pair] * self.share[pair] for pair in pairs) >= self.rate)
            self._model.add(sum(self.does[pair] for pair in pairs) >= data.fewest_people(pairs))

    def _limit_spans(self) -> None:
        for pairs in self._data.of_worker.values():
            for first, far in self._data.out_of_reach(pairs):
                others = [~self.does[pair] for pair in far]
                self._model.add_bool_and(others).only_enforce_if(self.does[first])

    def _limit_machines(self) -> None:
        from ortools.sat.python.cp_model import CHOOSE_MIN_DOMAIN_SIZE, SELECT_LOWER_HALF

        data, holders = self._data, defaultdict(list)
        for pairs in data.of_worker.values():
            holds = {type_: self._any_of(own) for type_, own in data.by_machine(pairs).items()}
            self._model.add(sum(holds.values()) <= data.max_types)
            for type_, flag in holds.items():
                holders[type_].append(flag)
        in_use = [self._model.new_int_var(0, data.machines[type_], "in_use") for type_ in holders]
        for count, flags in zip(in_use, holders.values(), strict=True):
            self._model.add(sum(flags) == count)
        if data.objective == RATE:  # The linear relaxation gains most from whole numbers of these.
            self._model.add_decision_strategy(in_use, CHOOSE_MIN_DOMAIN_SIZE, SELECT_LOWER_HALF)
