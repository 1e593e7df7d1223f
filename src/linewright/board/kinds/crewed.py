"""Two-sided and multi-manned lines on the board. Each operator has a lane, and a bar with waits."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from statistics import fmean
from typing import Any

from linewright.board.kinds.kind import CHANGES, Bar, Choice, Drawing, Kind, Piece, Time
from linewright.board.stations import Job, Row, Staff, Station
from linewright.core.scaling import Exact
from linewright.problems.lines.common.steps import Steps
from linewright.problems.lines.crewed import instance
from linewright.problems.lines.crewed.instance import CrewedLine, CrewedPlan, CrewTask
from linewright.problems.lines.crewed.kind import CREWED
from linewright.problems.lines.crewed.multi_manned.instance import MultiMannedPlan
from linewright.problems.lines.crewed.schedule import CrewedView, Operator, StationCrew, crews_of


class CrewedKind(Kind[CrewedLine]):
    checker = CREWED

    def row(self, plan: CrewedPlan) -> Row:
        former, row = plan.former_numbers(self.line), []
        for crew in (each for each in crews_of(self.line, plan) if each.operators):
            teams = ((id_, crew.team_of[id_]) for id_ in crew.order or _merged(crew))
            jobs = tuple(Job(id_, tuple(e.name for e in team)) for id_, team in teams if team)
            staff = {each.name: each.skill for each in crew.operators if each.skill}
            row.append(Station(crew.number, former[crew.number], jobs, staff))
        return tuple(row)

    def team_size(self, task: CrewTask) -> int:
        return task.operators

    @property
    def limits(self) -> Sequence[str]:
        return self.line.STATIONS, self.line.OPERATORS

    @property
    def goals(self) -> dict[str, Sequence[str]]:
        has_costs = any(skill.cost for skill in self.line.skills)
        return {
            "repair": [CHANGES, *self.limits],
            "stations": [*self.limits, CHANGES],
            "operators": [*reversed(self.limits), CHANGES],
            "cycle_time": ["cycle_time", CHANGES],
            **({"cost": ["labour_cost", CHANGES]} if has_costs else {}),
        }

    def shortest_cycle(self, seen: CrewedView) -> Exact:
        return seen.shortest_cycle(self.line)

    def drawings(self, row: Row, seen: CrewedView) -> Iterator[Drawing]:
        for station, crew in zip(row, seen.crews, strict=True):
            operators = {each.name: each for each in crew.operators}
            bars = [self._bar(e, operators.get(e), seen.steps) for e in self.lanes(station)]
            facts = {self.lane_name(bar.lane or ""): self._about(bar) for bar in bars if bar.pieces}
            yield Drawing(bars, [], facts)

    def _bar(self, lane: str, operator: Operator | None, steps: Steps) -> Bar:
        """Where a station has no schedule, its tasks are stacked without waits."""
        nothing = self._with_mean([0] * len(self.line.model_ids))
        if operator is None:
            return Bar(lane, lane, [], nothing, nothing)
        pieces = []
        for task, *turns in zip(operator.tasks, *operator.turns.values(), strict=True):
            times = [steps.plain(turn.finish - turn.start) for turn in turns]
            waits = [steps.plain(turn.wait) for turn in turns] or nothing[1:]
            times = times or [task.longest] * len(waits)
            pieces.append(Piece(task.id, lane, self._with_mean(times), self._with_mean(waits)))
        loads = [sum(p.times[at] + p.waits[at] for p in pieces) for at in range(len(nothing))]
        peaks = [steps.plain(turns[-1].finish) for turns in operator.full_turns.values()]
        name = ", ".join(filter(None, [lane, operator.skill]))
        return Bar(lane, name, pieces, loads, [max(peaks), *peaks] if peaks else loads)

    def _with_mean(self, by_model: Sequence[float]) -> list[float]:
        return [fmean(by_model, [model.demand for model in self.line.models] or None), *by_model]

    def _about(self, bar: Bar) -> str:
        timed, wait = self.line.timed, sum(piece.waits[0] for piece in bar.pieces)
        mean = " on average" * bool(self.line.models[1:])
        return f"ends at {timed(bar.loads[0])}{mean}" + f", and waits {timed(wait)}" * bool(wait)

    def times(self, at: int, station: Station | None) -> Iterator[Time]:
        task = self.line.tasks[at]
        if task.times is None:
            yield Time(("tasks", at, "time"), task.time or 0)
        skills = station and {station.staff.get(lane) for lane in station.lanes_of(task.id)}
        for keys, time in _entries(task.times or {}):
            skill = keys[bool(self.line.models) :]
            if not (skill and skills) or skill[0] in skills:
                yield Time(("tasks", at, "times", *keys), time, ", ".join(keys))

    def longest(self, task: CrewTask) -> float:
        line = self.line
        return max(
            task.duration(m, s, in_full=True) for m in line.model_ids for s in line.skill_ids
        )


class TwoSidedKind(CrewedKind):
    lane_field = "side"

    def plan(self, row: Row) -> CrewedPlan:
        def jobs(station: Station) -> list[instance.Job]:
            skill: Mapping[str, Any] = station.staff
            return [instance.Job(t, {e: skill.get(e) for e in sides}) for t, sides in station.jobs]

        return self.line.plan_of((self.numbers(each), jobs(each)) for each in row)

    def lanes(self, station: Station | None, spare: int = 1) -> Sequence[str]:
        return self.line.operator_names

    def lane_value(self, lane: str) -> str:
        return next(letter for letter, side in instance.SIDES.items() if side == lane)

    def lane_name(self, lane: str) -> str:
        return f"the {lane}"

    def choices(self, station: Station) -> Iterator[Choice]:
        for side in sorted(station.lanes) if self.line.skills else ():
            yield Choice(side, f"Skill on the {side}", [each.id for each in self.line.skills])

    def first_staff(self, station: Station, task: CrewTask, row: Sequence[Station]) -> Staff:
        """The fastest skill of which an operator is left."""
        hired = Counter(each.staff.get(side) for each in row for side in each.lanes)

        def unfitness(skill: instance.Skill) -> tuple[bool, float]:
            is_used_up = skill.available is not None and hired[skill.id] >= skill.available
            return is_used_up, max(task.duration(m, skill.id) for m in self.line.model_ids)

        lacking = station.lanes - station.staff.keys() if self.line.skills else ()
        return {side: min(self.line.skills, key=unfitness).id for side in lacking}


class MultiMannedKind(CrewedKind):
    def plan(self, row: Row) -> MultiMannedPlan:
        """The operators keep their numbers, so that no bar changes its place."""

        def tasks(station: Station) -> list[dict[str, Any]]:
            return [{"id": t, "operators": sorted(map(int, team))} for t, team in station.jobs]

        stations = [self.numbers(each) | {"tasks": tasks(each)} for each in row]
        return MultiMannedPlan.model_validate({"stations": stations})

    def lanes(self, station: Station | None, spare: int = 1) -> Sequence[str]:
        used = station.lanes if station else set()
        free = [name for name in self.line.operator_names if name not in used]
        return sorted([*used, *free[:spare]], key=int)

    def lane_name(self, lane: str) -> str:
        return f"operator {lane}"

    def aligned(self, found: Station, before: Station) -> Station:
        shared = Counter((a, b) for t, team in found.jobs for a in team for b in before.lanes_of(t))
        others = ((a, b) for a in sorted(found.lanes) for b in self.line.operator_names)
        names: dict[str, str] = {}
        for own, former in (*dict(shared.most_common()), *others):
            if own not in names and former not in names.values():
                names[own] = former
        jobs = tuple(Job(task, tuple(names[each] for each in team)) for task, team in found.jobs)
        return replace(found, jobs=jobs)


def _merged(crew: StationCrew) -> list[str]:
    """One order for both sides. It keeps precedence too, unless the sides wait for each other."""
    in_turn: dict[str, list[str]] = {id_: [] for id_ in crew.team_of}
    for earlier, later in (pair for each in crew.operators for pair in pairwise(each.ids)):
        in_turn[later].append(earlier)
    for awaited in (crew.awaited, in_turn):
        with suppress(CycleError):
            return list(TopologicalSorter(awaited).static_order())
    return list(in_turn)


def _entries(times: Mapping[str, Any]) -> Iterator[tuple[tuple[str, ...], float]]:
    for key, each in times.items():
        inner = _entries(each) if isinstance(each, Mapping) else [((), each)]
        yield from (((key, *keys), time) for keys, time in inner)
