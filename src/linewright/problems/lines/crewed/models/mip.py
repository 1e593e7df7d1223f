"""A crewed line as a mixed-integer programme: the twin of `cp_models/crewed/`."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

from ortools.math_opt.python import mathopt
from ortools.math_opt.python.mathopt import fast_sum

from linewright.cp_models.crewed.data import CYCLE_TIME, NO_SKILL
from linewright.cp_models.slots import MOVE_COST, MOVES, NEW, SIDE_MOVES, UNLIMITED
from linewright.problems.lines.common.models.mip import add_rules
from linewright.problems.lines.crewed.models.subproblem import WholeLineData


class CrewedMip:
    def __init__(self, model: mathopt.Model, data: WholeLineData):
        self.model = model
        self.data = data
        self.add = model.add_linear_constraint
        binary = model.add_binary_variable
        self.assign = [{place: binary() for place in data.workplaces_of(t)} for t in data.tasks]
        self.at = [self._stations_of(task) for task in data.tasks]
        self.station_of = [fast_sum(s * x for s, x in each.items()) for each in self.at]
        self.tasks_at = {
            place: {task: each[place] for task, each in enumerate(self.assign) if place in each}
            for place in data.workplaces
        }
        self.staff = {place: [binary() for _ in data.skills] for place in data.workplaces}
        self.used = {place: fast_sum(each) for place, each in self.staff.items()}
        self.open = [binary() for _ in data.stations]
        self.done_by = [{skill: binary() for skill in sorted(able)} for able in data.able]
        self.start = [[model.add_variable(lb=0, ub=c) for c in data.cycle_time] for _ in data.tasks]
        self.end = [[self._end(task, m) for m in data.models] for task in data.tasks]

        self._each_task_has_its_operators_and_their_skills()
        self._operators_with_tasks_have_a_skill()
        self._precedence()
        self._one_order_for_all_models()
        self._loads_fit()
        self._shared_rules()

        self.objectives = [self._totals()[data.goal]]
        self.decisions = {
            "station_of": self.station_of,
            "is_with": [[self._is_with(t, o) for o in data.operators] for t in data.tasks],
            "skill_at": [[self._skill_at(s, o) for o in data.operators] for s in data.stations],
            "start": self.start,
        }

    def _stations_of(self, task: int) -> dict[int, Any]:
        data, at = self.data, dict[int, Any]()
        for station in data.stations_of(task):
            team = fast_sum(self.assign[task][station, o] for o in sorted(data.operators_of[task]))
            at[station] = team
            if data.needed[task] > 1:
                at[station] = self.model.add_binary_variable()
                self.add(team == data.needed[task] * at[station])
        return at

    def _has_one_skill(self, task: int) -> bool:
        return self.data.needed[task] == 1 or len(self.data.able[task]) == 1

    def _end(self, task: int, m: int) -> Any:
        """A team is as slow as its slowest."""
        times = [self.data.time[task][k][m] * by for k, by in self.done_by[task].items()]
        if self._has_one_skill(task):
            return self.start[task][m] + fast_sum(times)
        end = self.model.add_variable(lb=0, ub=self.data.cycle_time[m])
        for time in times:
            self.add(end >= self.start[task][m] + time)
        return end

    def _is_with(self, task: int, operator: int) -> Any:
        return fast_sum(x for (_, o), x in self.assign[task].items() if o == operator)

    def _skill_at(self, station: int, operator: int) -> Any:
        return NO_SKILL + fast_sum(k * x for k, x in enumerate(self.staff[station, operator], 1))

    def _each_task_has_its_operators_and_their_skills(self) -> None:
        for task, (choices, done_by) in enumerate(zip(self.assign, self.done_by, strict=True)):
            self.add(fast_sum(self.at[task].values()) == 1)
            if self._has_one_skill(task):
                self.add(fast_sum(done_by.values()) == 1)
            for place, chosen in choices.items():
                self.add(chosen <= self.used[place])
                for skill, hired in enumerate(self.staff[place] if self.data.skills[1:] else []):
                    self.add(chosen + hired - 1 <= done_by.get(skill, 0))
            for end, cycle in zip(self.end[task], self.data.cycle_time, strict=True):
                self.add(end <= cycle)

    def _operators_with_tasks_have_a_skill(self) -> None:
        data = self.data
        for (station, operator), used in self.used.items():
            self.add(used <= self.open[station])
            if operator and not data.has_sides:
                self.add(used <= self.used[station, operator - 1])
            self.add(used <= fast_sum(self.tasks_at[station, operator].values()))
        for station, is_open in enumerate(self.open):
            self.add(is_open <= fast_sum(self.used[station, each] for each in data.operators))
        for station in filter(data.alike.__getitem__, data.stations):
            self.add(self.open[station] <= self.open[station - 1])
        for skill, available in enumerate(data.available):
            self.add(fast_sum(each[skill] for each in self.staff.values()) <= available)

    def _precedence(self) -> None:
        for before, after in self.data.arcs:
            later = self.station_of[after] - self.station_of[before]
            self.add(later >= 0)
            for m, cycle in enumerate(self.data.cycle_time):
                self.add(self.end[before][m] <= self.start[after][m] + cycle * later)

    def _one_order_for_all_models(self) -> None:
        for pair in self.data.unordered:
            ordered: mathopt.LinearTypes = 0
            for first, second in (pair, pair[::-1]):
                ahead = self.model.add_binary_variable()
                ordered += ahead
                for m, cycle in enumerate(self.data.cycle_time):
                    self.add(self.end[first][m] <= self.start[second][m] + cycle * (1 - ahead))
            places: Any = self.at if self.data.share_a_position(pair) else self.assign
            one, other = (places[task] for task in pair)
            for place in sorted(one.keys() & other.keys()):
                self.add(one[place] + other[place] - 1 <= ordered)

    def _loads_fit(self) -> None:
        """Redundant, but it is what gives the relaxation a bound."""
        for place, chosen in self.tasks_at.items():
            for m, cycle in enumerate(self.data.cycle_time):
                load = fast_sum(self.data.fastest(task, m) * x for task, x in chosen.items())
                self.add(load <= cycle * self.used[place])

    def _shared_rules(self) -> None:
        """A task on both sides is together with all in its mated station."""
        data = self.data
        if not data.has_sides:
            for station, is_open in enumerate(self.open):
                here = {task: each[station] for task, each in enumerate(self.at) if station in each}
                add_rules(self.model, data, here, is_open)
            return
        teams = {task for task in data.tasks if data.needed[task] > 1}
        for group in (group for group in data.together if group & teams):
            for one, other in pairwise(sorted(group)):
                self.add(self.station_of[one] == self.station_of[other])
        by_side = replace(data, together=[group - teams for group in data.together])
        for place, here in self.tasks_at.items():
            add_rules(self.model, by_side, here, self.used[place])

    def _latest_end(self) -> Any:
        """That no operator's work is longer is redundant."""
        data = self.data
        latest = self.model.add_integer_variable(lb=data.lower[-1], ub=data.cycle_time[0])
        for m in data.timed_models:
            for end in self.end:
                self.add(end[m] <= latest)
            for chosen in self.tasks_at.values():
                self.add(fast_sum(data.fastest(t, m) * x for t, x in chosen.items()) <= latest)
        return latest

    def _totals(self) -> dict[int, Any]:
        """By objective, each within its bound and its cap."""
        data, staff = self.data, self.staff.values()
        cost = fast_sum(data.skill_cost[k] * each[k] for each in staff for k in data.skills)
        totals = dict(enumerate([fast_sum(self.open), fast_sum(self.used.values()), cost]))
        for goal, lower in enumerate(data.lower[:-1]):
            self.add(totals[goal] >= lower)
        self.add(fast_sum(self.open) <= data.max_open)
        totals |= self._changes()
        if data.goal == CYCLE_TIME:
            totals[CYCLE_TIME] = self._latest_end()
        for goal, total in totals.items():
            if data.caps[goal] != UNLIMITED:
                self.add(total <= data.caps[goal])
        return totals

    def _changes(self) -> dict[int, Any]:
        data, assign = self.data, self.assign
        moved = {
            task: 1 - self.at[task].get(now, 0)
            for task, now in enumerate(data.current)
            if now != NEW
        }
        turned = (assign[t].get(place, 0) for t in data.tasks for place in data.other_sides(t))
        return {
            MOVES: fast_sum(moved.values()),
            MOVE_COST: fast_sum(data.move_cost[task] * each for task, each in moved.items()),
            SIDE_MOVES: fast_sum(turned),
        }
