"""What every kind of line encodes alike: its tasks as numbers, their graph, and the rules."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Generic, TypeVar

from linewright.core.allow_list import AllowList
from linewright.problems.lines.common.alignment import Choices, aligned
from linewright.problems.lines.common.instance import LineT
from linewright.problems.lines.common.numbering import ANY_NUMBER, Numbering
from linewright.problems.lines.common.plan import Numbers
from linewright.problems.lines.common.rules.rule import Capacity, Rule
from linewright.problems.lines.common.today import Staffed, Today


class Groups(list[list[int]]):
    """The groups of tasks that have at least so many members, in task numbers."""

    def __init__(self, groups: Iterable[list[str]], number: Mapping[str, int], least: int = 2):
        super().__init__([number[id_] for id_ in each] for each in groups if len(each) >= least)
        self._of: dict[int, list[int]] = defaultdict(list)
        for index, group in enumerate(self):
            for task in group:
                self._of[task].append(index)

    def of(self, tasks: Iterable[int]) -> list[int]:
        """The groups of these tasks, once for each member."""
        return [index for task in tasks for index in self._of.get(task, ())]


class BaseEncoding(Generic[LineT]):
    legs = 1
    """How often the piece passes each station."""
    sides = 1
    """The workplaces of a station, each of which keeps the rules about a station by itself."""

    def __init__(
        self, line: LineT, rules: Iterable[Rule], sides: Sequence[str], workers: Sequence[str] = ()
    ):
        self.line = line
        self.number = {task.id: number for number, task in enumerate(line.tasks)}
        self.graph = line.graph.reduced()
        self.rules = [rule for rule in rules if rule.is_in_force(line)]
        self.may_reduce = all(rule.allows_reductions for rule in self.rules) and not any(
            map(line.counts, line.added_objectives)
        )
        """The one switch for all that a rule can make false: symmetry breaking, renumbering, limits
        taken from a plan, and the searches, with their dominance rules and neighbourhoods."""
        self.numbering = Numbering(line, self.may_reduce)
        self.today = Today(line, self.numbering, sides, workers)
        self.together = Groups(line.together, self.number)
        self.apart = Groups(line.apart, self.number)
        self.types = Groups(self._tasks_by_type(), self.number, least=1)
        self.capacities = [each for rule in self.rules for each in rule.capacities(line)]

    def _tasks_by_type(self) -> Iterable[list[str]]:
        """Nothing, if a station may have all types."""
        types = defaultdict(list)
        for task in self.line.tasks:
            if task.station_type:
                types[task.station_type].append(task.id)
        return types.values() if len(types) > self.line.max_station_types else ()

    @property
    def needs_whole_model(self) -> bool:
        """Neighbourhoods make reductions, and know only the caps on the changes."""
        return not (self.may_reduce and self.line.stage.caps.keys() <= self.today.limits.keys())

    def numbers_for(self, stations: Sequence[Staffed]) -> list[Numbers]:
        """As a plan gives them."""
        numbers = list(range(1, len(stations) + 1))
        if not self.may_reduce:
            numbers = [station.number for station in stations]
        elif self.numbering.matters:
            numbers = aligned(self.today, stations, list(map(self._choices, stations)))
        return self.numbering.for_plan(numbers)

    def _choices(self, station: Any) -> Choices:
        lists = {id(each): each for each in map(self.numbering.allowed.__getitem__, station.tasks)}
        homes = {self.numbering.current[task] for task in station.tasks} - {0}
        return Choices([each for each in lists.values() if each is not ANY_NUMBER], (), homes)

    def relaxed_for(self, allowed: AllowList) -> LineT | None:
        """The line itself if a search handles it, or else a relaxation, if one is known."""
        line = self.line.with_rules(()) if self.line.added_rules else self.line
        if line.stage.caps:
            line = line.at_stage(replace(line.stage, caps={}))
        return None if self.needs_whole_model else allowed.relaxation(line)

    def time_capacities(self) -> Iterable[Capacity]:
        """What the cycle time allows a station, whichever other rules are left out."""
        raise NotImplementedError

    def largest_load(self) -> int | None:
        """In the user's unit, if each station has one load, which is whole in that unit."""
        raise NotImplementedError

    def may_share(self, tasks: Sequence[int]) -> bool:
        """Whether the rules that heuristics know, but for time, allow these tasks in a station."""
        if self.apart and len(groups := self.apart.of(tasks)) > len(set(groups)):
            return False
        if self.types and len(set(self.types.of(tasks))) > self.line.max_station_types:
            return False
        return all(sum(each.amounts[t] for t in tasks) <= each.most for each in self.capacities)


EncodingT = TypeVar("EncodingT", bound=BaseEncoding[Any])
