"""A CP-SAT model's variables in the user's ids, as rules and objectives are given them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from linewright.core.errors import InputError

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import IntVar, LinearExpr


@dataclass(frozen=True)
class Variables:
    """A `LineRule` or a `LineObjective` may use `station_of`, `at`, `staffed` and `load`."""

    built: Any
    """The model of `cp_models`, in its own task numbers."""
    ids: Sequence[str]
    """By those numbers. The model of a part has only the tasks that were freed."""
    numbers: Sequence[int]
    """By slot."""
    encoding: Any

    @cached_property
    def station_of(self) -> dict[str, LinearExpr]:
        """The station's number. Where reductions are made, only the order of these is true."""
        slots = dict(zip(self.ids, self.built.station_of, strict=True))
        if self.encoding.may_reduce or self.numbers[-1] == len(self.numbers):
            return {id_: 1 + slot for id_, slot in slots.items()}
        return {id_: self._number_in(slot) for id_, slot in slots.items()}

    def _number_in(self, slot: IntVar) -> IntVar:
        model = self.built.model
        number: IntVar = model.new_int_var(self.numbers[0], self.numbers[-1], f"number_{slot.name}")
        model.add_element(slot, self.numbers, number)
        return number

    @cached_property
    def at(self) -> dict[tuple[str, int], IntVar]:
        """By task and station number, whether the task is there."""
        return {
            (id_, number): self.built.is_at(task, slot)
            for task, id_ in enumerate(self.ids)
            for slot, number in enumerate(self.numbers)
        }

    @cached_property
    def staffed(self) -> dict[int, IntVar]:
        """By station number, whether it has a task."""
        return {number: self.built.is_staffed(slot) for slot, number in enumerate(self.numbers)}

    @cached_property
    def load(self) -> dict[int, IntVar]:
        """By station number, its work and setups in the unit of the line's times."""
        model, unit, loads = self.built.model, self.encoding.unit, {}
        if (most := self.encoding.largest_load()) is None:
            cause = "variables.load needs whole times, one model and one skill"
            raise InputError(f"{cause}; add up whole amounts of your own over variables.at")
        for slot, number in enumerate(self.numbers):
            loads[number] = model.new_int_var(0, most, f"load{number}")
            model.add(unit.denominator * loads[number] == unit.numerator * self.built.load(slot))
        return loads

    @cached_property
    def operator_of(self) -> dict[str, LinearExpr | int]:
        """The task's side of a mated station, counted from 0. On other lines, it is always 0."""
        return dict(zip(self.ids, self.built.operator_of, strict=True))

    @cached_property
    def workplaces(self) -> list[dict[str, IntVar]]:
        """For each station, or each side of one, whether each task that may come is there."""
        places = filter(None, self.built.candidates)
        return [{self.ids[task]: is_here for task, is_here in each.items()} for each in places]
