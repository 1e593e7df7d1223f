"""A crewed line: tasks go to operators, operators get skills, and every model gets a schedule.

A two-sided line has a crew of two, with a side each. A multi-manned line's operators are alike.
All models share one order for each operator and position, and with a single model that is a plain
no-overlap. Rules such as zoning add their own constraints, over `candidates`, `station_of` and
`operator_of`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ..slots import MOVE_COST, NEW, SIDE_MOVES
from .data import NO_SKILL, CrewedData

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar, LinearExpr

    Linear = LinearExpr | int


class CrewedModel:
    def __init__(self, model: CpModel, data: CrewedData):
        self.model = model
        self.data = data
        self.assign = [
            {
                place: model.new_bool_var(f"task{task}_at{place}")
                for place in data.workplaces_of(task)
            }
            for task in data.tasks
        ]
        self.at = [self._stations_of(task) for task in data.tasks]
        """By task and station."""
        self.pooled = [
            {
                s: model.new_bool_var(f"task{t}_pool{s}")
                for s in data.stops(t)
                if not data.is_station(s)
            }
            for t in data.tasks
        ]
        """Where a task may wait for a station. A whole line has no such slot."""
        self.waits = [sum(each.values()) for each in self.pooled]
        self.station_of = [
            model.new_int_var(data.earliest[task], data.latest[task], f"station_of{task}")
            for task in data.tasks
        ]
        self.is_with = [
            {o: model.new_bool_var(f"task{task}_with{o}") for o in sorted(data.operators_of[task])}
            for task in data.tasks
        ]
        self.operator_of = [
            sum(o * x for o, x in each.items() if data.has_sides) for each in self.is_with
        ]
        self.tasks_at = {
            place: {task: each[place] for task, each in enumerate(self.assign) if place in each}
            for place in data.workplaces
        }
        in_station = ({t: e[s] for t, e in enumerate(self.at) if s in e} for s in data.stations)
        self.candidates = list(self.tasks_at.values() if data.has_sides else in_station)
        self.staff = {
            place: [model.new_bool_var(f"skill{skill}_at{place}") for skill in data.skills]
            for place in data.workplaces
        }
        self.used = {place: model.new_bool_var(f"used{place}") for place in data.workplaces}
        self.open = [model.new_bool_var(f"open{station}") for station in data.stations]
        self.start, self.end = self._times("start"), self._times("end")

        self._each_task_has_its_operators()
        self._operators_with_tasks_have_a_skill()
        self._those_in_use_come_first()
        self._durations_follow_the_skill()
        self._precedence()
        if len(data.models) == 1 and len(data.skills) == 1:
            self._no_overlap()
        else:
            self._one_order_for_all_models()
        self._loads_fit()

        self.stations, self.operators = sum(self.open), sum(self.used.values())
        self.cost = sum(data.skill_cost[k] * x[k] for x in self.staff.values() for k in data.skills)
        if data.max_open < data.slots:
            model.add(self.stations <= data.max_open)
        totals = self.stations, self.operators, self.cost
        for total, lower in zip(totals, data.lower[:-1], strict=True):
            model.add(total >= lower)
        self.objectives: list[Linear] = []
        self.decisions = {
            "station_of": self.station_of,
            "is_with": [[each.get(o, 0) for o in data.operators] for each in self.is_with],
            "skill_at": [[self._skill_at(s, o) for o in data.operators] for s in data.stations],
            "start": self.start,
        }

    def minimise(self, expressions: Sequence[Linear]) -> None:
        self.objectives[:0] = expressions

    def is_at(self, task: int, station: int) -> IntVar:
        is_at = self.model.new_bool_var(f"task{task}_in{station}")
        self.model.add(is_at == self.at[task].get(station, 0))
        return is_at

    def is_staffed(self, station: int) -> IntVar:
        return self.open[station]

    def load(self, station: int) -> Linear:
        """The work of the whole crew on the first model, at the fastest skill."""
        crew = (self.tasks_at[station, operator] for operator in self.data.operators)
        return sum(self.data.fastest(task, 0) * x for each in crew for task, x in each.items())

    def latest_end(self) -> IntVar:
        """Of any task in any model. That no operator's work is longer is redundant."""
        model, data = self.model, self.data
        latest = model.new_int_var(data.lower[-1], data.cycle_time[0], "latest_end")
        for m in data.timed_models:
            for end in self.end:
                model.add(end[m] <= latest)
            for chosen in self.tasks_at.values():
                model.add(sum(data.fastest(t, m) * x for t, x in chosen.items()) <= latest)
        return latest

    def _stations_of(self, task: int) -> dict[int, Any]:
        """A task on one side needs no literals beside those of its sides."""
        data, at = self.data, {}
        for station in data.stations_of(task):
            team = sum(self.assign[task][station, each] for each in data.operators_of[task])
            if data.has_sides and data.needed[task] == 1:
                at[station] = team
            else:
                at[station] = self.model.new_bool_var(f"task{task}_at{station}")
                self.model.add(team == data.needed[task] * at[station])
        return at

    def _times(self, name: str) -> list[list[IntVar]]:
        cycles = list(enumerate(self.data.cycle_time))
        return [
            [self.model.new_int_var(0, cycle, f"{name}{task}_{m}") for m, cycle in cycles]
            for task in self.data.tasks
        ]

    def _skill_at(self, station: int, operator: int) -> Linear:
        return NO_SKILL + sum(k * hired for k, hired in enumerate(self.staff[station, operator], 1))

    def _each_task_has_its_operators(self) -> None:
        for task, (places, pools) in enumerate(zip(self.assign, self.pooled, strict=True)):
            slots, team = self.at[task] | pools, self.is_with[task].values()
            if (needed := self.data.needed[task]) == 1:
                self.model.add_exactly_one([*places.values(), *pools.values()])
                self.model.add_exactly_one([*team, *pools.values()])
            else:
                self.model.add_exactly_one(slots.values())
                self.model.add(sum(team) == needed * (1 - self.waits[task]))
            self.model.add(self.station_of[task] == sum(slot * x for slot, x in slots.items()))
            for operator, is_with in self.is_with[task].items():
                self.model.add(is_with == sum(x for (_, o), x in places.items() if o == operator))

    def _operators_with_tasks_have_a_skill(self) -> None:
        model, data = self.model, self.data
        for place, used in self.used.items():
            model.add_max_equality(used, [0, *self.tasks_at[place].values()])
            model.add_exactly_one([*self.staff[place], ~used])
        for station, is_open in enumerate(self.open):
            model.add_max_equality(is_open, [self.used[station, o] for o in data.operators])
        for skill, available in enumerate(data.available):
            model.add(sum(each[skill] for each in self.staff.values()) <= available)

    def _those_in_use_come_first(self) -> None:
        """Among stations that are alike, and among operators who are."""
        for station in filter(self.data.alike.__getitem__, self.data.stations):
            self.model.add_implication(self.open[station], self.open[station - 1])
        for (station, operator), used in self.used.items():
            if operator and not self.data.has_sides:
                self.model.add_implication(used, self.used[station, operator - 1])

    def _durations_follow_the_skill(self) -> None:
        """A team is as slow as its slowest."""
        model, data = self.model, self.data
        for task in data.tasks:
            done_by = {k: model.new_bool_var(f"task{task}_by{k}") for k in sorted(data.able[task])}
            for place, chosen in self.assign[task].items():
                for skill, hired in enumerate(self.staff[place]):
                    model.add_bool_or([~chosen, ~hired, done_by.get(skill, False)])
            has_one_skill = data.needed[task] == 1 or len(done_by) == 1
            if has_one_skill:
                model.add_exactly_one(done_by.values())
            for m, (start, end) in enumerate(zip(self.start[task], self.end[task], strict=True)):
                times = [data.time[task][skill][m] * by for skill, by in done_by.items()]
                if has_one_skill:
                    model.add(end == start + sum(times))
                else:
                    model.add_max_equality(end - start, times)

    def _precedence(self) -> None:
        """A task waits for its predecessors in its own station, whichever operator has them."""
        for before, after in self.data.arcs:
            self.model.add(self.station_of[before] <= self.station_of[after])
            later = self.station_of[after] - self.station_of[before] + self.waits[before]
            for m, cycle in enumerate(self.data.cycle_time):
                self.model.add(self.end[before][m] <= self.start[after][m] + cycle * later)

    def _no_overlap(self) -> None:
        """Each operator and position is a machine, on a clock that runs on along the stations."""
        model, data = self.model, self.data
        machines: list[list[IntervalVar]] = [[] for _ in data.operators]
        spans = []
        for task in data.tasks:
            begin = model.new_int_var(0, data.slots * data.cycle_time[0], f"begin{task}")
            model.add(begin == data.cycle_time[0] * self.station_of[task] + self.start[task][0])
            span = partial(model.new_optional_fixed_size_interval_var, begin, data.fastest(task, 0))
            for operator, is_with in self.is_with[task].items():
                machines[operator].append(span(is_with, f"task{task}_on{operator}"))
            if not data.has_sides:
                is_placed = model.new_bool_var(f"task{task}_placed")
                model.add(is_placed == 1 - self.waits[task])
                spans.append(span(is_placed, f"task{task}"))
        for intervals in (*machines, *([spans[t] for t in sorted(own)] for own in data.positions)):
            model.add_no_overlap(intervals)
        if spans:
            self._crews_suffice(spans)

    def _crews_suffice(self, spans: list[IntervalVar]) -> None:
        """Redundant: the tasks under way need no more operators than their station has."""
        model, data, cycle = self.model, self.data, self.data.cycle_time[0]
        cycles = [model.new_fixed_size_interval_var(cycle * s, cycle, "") for s in data.stations]
        absent = [model.new_int_var(0, data.crew_size, f"absent{s}") for s in data.stations]
        for station, count in enumerate(absent):
            model.add(count == sum(1 - self.used[station, each] for each in data.operators))
        model.add_cumulative([*spans, *cycles], [*data.needed, *absent], data.crew_size)

    def _one_order_for_all_models(self) -> None:
        model = self.model
        for pair in self.data.unordered:
            apart = []
            for first, second in (pair, pair[::-1]):
                ahead = model.new_bool_var(f"{first}_before{second}")
                apart.append(~ahead)
                for end, start in zip(self.end[first], self.start[second], strict=True):
                    model.add(end <= start).only_enforce_if(ahead)
            places: Any = self.at if self.data.share_a_position(pair) else self.assign
            one, other = (places[task] for task in pair)
            for place in sorted(one.keys() & other.keys()):
                model.add_bool_or([~one[place], ~other[place]]).only_enforce_if(apart)

    def _loads_fit(self) -> None:
        """Redundant: an operator's work alone fits the cycle, at their skill and at the fastest."""
        model, data = self.model, self.data
        for place, chosen in self.tasks_at.items():
            for m, cycle in enumerate(data.cycle_time):
                least = sum(data.fastest(t, m) * x for t, x in chosen.items())
                model.add(least <= cycle * self.used[place])
                for skill, hired in enumerate(self.staff[place] if data.skills[1:] else []):
                    work = sum(data.time[t][skill][m] * x for t, x in chosen.items())
                    model.add(work <= cycle).only_enforce_if(hired)

    def changes(self, count: int) -> Linear:
        """One of `CHANGES`. A task that waits has not moved yet."""
        data, assign = self.data, self.assign
        if count == SIDE_MOVES:
            return sum(assign[t].get(place, 0) for t in data.tasks for place in data.other_sides(t))
        return sum(
            (data.move_cost[task] if count == MOVE_COST else 1)
            * (1 - self.waits[task] - self.at[task].get(now, 0))
            for task, now in enumerate(data.current)
            if now != NEW
        )
