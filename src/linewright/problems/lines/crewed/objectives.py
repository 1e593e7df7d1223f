"""The objectives of a crewed line."""

import math
from abc import abstractmethod
from dataclasses import replace
from fractions import Fraction
from typing import Any

from linewright.core.allow_list import changed
from linewright.core.scaling import Exact
from linewright.cp_models.crewed.data import CYCLE_TIME, LABOUR_COST, MATED_STATIONS, STATIONS
from linewright.problems.lines.common.instance import CHANGE_COUNTS, LineT
from linewright.problems.lines.common.models.variables import Variables
from linewright.problems.lines.common.objective import ChangeCount, LineObjective
from linewright.problems.lines.crewed.bounds import Bounds
from linewright.problems.lines.crewed.check import labour_cost
from linewright.problems.lines.crewed.encode import Encoding
from linewright.problems.lines.crewed.instance import CrewedLine
from linewright.problems.lines.crewed.models.subproblem import Subproblem
from linewright.problems.lines.crewed.schedule import CrewedView


class CrewedObjective(LineObjective):
    def unit(self, encoding: Encoding) -> Fraction:
        return Fraction(1)

    def most_stations(self, encoding: Encoding, value: Exact | float) -> float:
        """No plan that is as good has more, since each station has an operator."""
        return float(value)

    @abstractmethod
    def largest(self, part: Subproblem) -> int:
        """The most that its expression can be."""


class Count(CrewedObjective):
    """Each kind of crew has its own name for it."""

    def __init__(self, name: str):
        self.name = name

    def measure(self, line: CrewedLine, plan: CrewedView) -> Exact:
        return plan.counts(line)[self.name]

    def hold(self, line: LineT, most: Exact) -> LineT:
        return changed(line, **{self.name: most})


class Stations(Count):
    code = MATED_STATIONS

    def expression(self, line: CrewedLine, model: Any, variables: Variables) -> Any:
        return variables.built.stations

    def bound(self, bounds: Bounds) -> Exact:
        return bounds.mated

    def largest(self, part: Subproblem) -> int:
        return part.slots


class Operators(Count):
    code = STATIONS

    def expression(self, line: CrewedLine, model: Any, variables: Variables) -> Any:
        return variables.built.operators

    def bound(self, bounds: Bounds) -> Exact:
        return bounds.stations

    def largest(self, part: Subproblem) -> int:
        return part.slots * part.encoding.operators


class LabourCost(CrewedObjective):
    name, code = "labour_cost", LABOUR_COST

    def measure(self, line: CrewedLine, plan: CrewedView) -> Exact:
        return labour_cost(line, plan)

    def expression(self, line: CrewedLine, model: Any, variables: Variables) -> Any:
        return variables.built.cost

    def bound(self, bounds: Bounds) -> Exact:
        return bounds.cost * bounds.encoding.cost_unit

    def unit(self, encoding: Encoding) -> Fraction:
        return encoding.cost_unit

    def most_stations(self, encoding: Encoding, value: Exact | float) -> float:
        cheapest = min(encoding.skill_cost) * encoding.cost_unit
        return value / cheapest + 1e-6 if cheapest else math.inf

    def largest(self, part: Subproblem) -> int:
        return part.slots * part.encoding.operators * max(part.skill_cost)


class CycleTime(CrewedObjective):
    name, code = "cycle_time", CYCLE_TIME

    def measure(self, line: CrewedLine, plan: CrewedView) -> Exact:
        return plan.shortest_cycle(line)

    def expression(self, line: CrewedLine, model: Any, variables: Variables) -> Any:
        return variables.built.latest_end()

    def bound(self, bounds: Bounds) -> Exact:
        return bounds.cycle * bounds.encoding.unit

    def hold(self, line: LineT, most: Exact) -> LineT:
        return line.at_stage(replace(line.stage, cycle_time=most or Fraction(1, 10**9)))

    def unit(self, encoding: Encoding) -> Fraction:
        return encoding.unit

    def most_stations(self, encoding: Encoding, value: Exact | float) -> float:
        return math.inf

    def largest(self, part: Subproblem) -> int:
        return part.encoding.cycle


class Changes(ChangeCount, CrewedObjective):
    def unit(self, encoding: Encoding) -> Fraction:
        return encoding.today.unit[self.name]

    def most_stations(self, encoding: Encoding, value: Exact | float) -> float:
        return math.inf

    def largest(self, part: Subproblem) -> int:
        return sum(max(1, part.encoding.today.cost[task]) for task in part.tasks)


OBJECTIVES = {each.name: each for each in (LabourCost(), CycleTime(), *map(Changes, CHANGE_COUNTS))}


def objectives_of(line: CrewedLine) -> list[CrewedObjective]:
    return [named(line, name) for name in line.objective_names]


def named(line: CrewedLine, name: str) -> CrewedObjective:
    counts = {line.STATIONS: Stations(name), line.OPERATORS: Operators(name)}
    return line.added_objectives.get(name) or counts.get(name) or OBJECTIVES[name]
