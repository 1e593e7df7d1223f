"""The fields that the searches handle, and the settings of the annealing."""

from typing import Annotated, Literal

from pydantic import Field

from linewright.core.allow_list import AllowList
from linewright.core.fields import Amount, Positive, PositiveCount, Record
from linewright.problems.lines.common.rules.shared import ROUTED, WORKED_OUT
from linewright.problems.lines.crewed.instance import CrewedLine

_TIMES = f"""{WORKED_OUT} objectives models.id models.demand tasks.id tasks.time tasks.times
    tasks.predecessors tasks.applies_to keep_order"""
_SIDES = "skills.id skills.cost skills.available tasks.side"
_TEAMS_AND_LIMITS = "tasks.operators stations mated_stations"
_RULES = f"{ROUTED} together apart max_overload"

SIDED_FIELDS = AllowList(f"{_TIMES} {_SIDES} {_TEAMS_AND_LIMITS}", f"{_RULES} tasks.current_side")
ANNEALING_FIELDS = AllowList(f"{_TIMES} {_SIDES}", f"{SIDED_FIELDS.routed} {_TEAMS_AND_LIMITS}")
MANNED_FIELDS = AllowList(
    f"{_TIMES} max_operators stations operators tasks.operators tasks.position", _RULES
)
ABOUT_TODAY = {
    *("tasks.current_station", "tasks.current_side", "tasks.move_cost"),
    *("max_moves", "insert_stations"),
}
"""Routed fields with which the search still finds good plans, though it proves nothing."""


def fields_of(line: CrewedLine) -> AllowList:
    return SIDED_FIELDS if line.HAS_SIDES else MANNED_FIELDS


class Annealing(Record):
    """The settings of `sa`. Those left out come from the preset."""

    preset: Literal["fitted", "paper"] = "fitted"
    neighbourhood: Literal["both", "swap", "permute"] = "both"
    weights: Annotated[list[Amount], Field(min_length=3, max_length=3)] = [1 / 3] * 3
    start_temperature: Positive | None = None
    end_temperature: Positive | None = None
    cooling: Annotated[Positive, Field(lt=1)] | None = None
    chain: PositiveCount | None = None
