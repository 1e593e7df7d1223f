"""A crewed line in plain integers. The MiniZinc model has these parameters too."""

from dataclasses import dataclass
from itertools import product

from ..slots import NO_SIDE, SlotData

MATED_STATIONS, STATIONS, LABOUR_COST, *_, CYCLE_TIME = GOALS = range(8)
NO_SKILL = -1

Workplace = tuple[int, int]
"""A slot, and one of its operators."""


@dataclass(frozen=True)
class CrewedData(SlotData):
    goal: int
    lower: list[int]
    """For the first three objectives, and for the cycle time."""
    crew_size: int
    has_sides: bool
    """Whether each operator has a workplace. If not, all are alike, and share the station."""
    needed: list[int]
    """By task: the operators who do it together."""
    positions: list[set[int]]
    """The tasks at each."""
    counts_turns: bool
    """Whether the last model is made up, to give an order to tasks that take no time."""
    operators_of: list[set[int]]
    """By task: those of a station's operators who may do it."""
    cycle_time: list[int]
    """By model."""
    time: list[list[list[int]]]
    """By task, skill and model. A task takes time in at least one model."""
    able: list[set[int]]
    """By task: the skills that can do it."""
    unordered: list[tuple[int, int]]
    """Pairs that may share an operator or a position, in either order."""
    skill_cost: list[int]
    available: list[int]

    @property
    def models(self) -> range:
        return range(len(self.cycle_time))

    @property
    def timed_models(self) -> range:
        return range(len(self.cycle_time) - self.counts_turns)

    @property
    def skills(self) -> range:
        return range(len(self.available))

    @property
    def operators(self) -> range:
        return range(self.crew_size)

    @property
    def workplaces(self) -> list[Workplace]:
        return list(product(self.stations, self.operators))

    def stations_of(self, task: int) -> list[int]:
        return list(filter(self.is_station, self.stops(task)))

    def workplaces_of(self, task: int) -> list[Workplace]:
        return list(product(self.stations_of(task), sorted(self.operators_of[task])))

    def share_a_position(self, pair: tuple[int, int]) -> bool:
        return any(tasks.issuperset(pair) for tasks in self.positions)

    def other_sides(self, task: int) -> list[Workplace]:
        """Where the task keeps its station, but not its operator."""
        own = self.current_side[task]
        return [(self.current[task], each) for each in self.operators if own not in (NO_SIDE, each)]

    def fastest(self, task: int, model: int) -> int:
        return min(self.time[task][skill][model] for skill in self.able[task])
