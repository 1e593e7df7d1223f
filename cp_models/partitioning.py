"""Set partitioning: the cheapest choice of columns that holds every element exactly once."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar


@dataclass(frozen=True)
class PartitioningData:
    elements: int
    columns: list[tuple[int, ...]]
    costs: list[int]
    count: int
    """How many columns are chosen, or 0 if that is free."""


class PartitioningModel:
    def __init__(self, model: CpModel, data: PartitioningData):
        chosen = [model.new_bool_var("") for _ in data.columns]
        holders: list[list[IntVar]] = [[] for _ in range(data.elements)]
        for column, flag in zip(data.columns, chosen, strict=True):
            for element in column:
                holders[element].append(flag)
        for flags in holders:
            model.add_exactly_one(flags)
        if data.count:
            model.add(sum(chosen) == data.count)
        self.objectives = [sum(cost * flag for cost, flag in zip(data.costs, chosen, strict=True))]
        self.decisions = {"chosen": chosen}
