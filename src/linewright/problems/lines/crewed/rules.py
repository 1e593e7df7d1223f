"""The rules of a crewed line."""

from collections.abc import Collection, Iterator
from functools import partial

from linewright.core.allow_list import changed
from linewright.core.errors import FieldPath
from linewright.core.scaling import exact, figure
from linewright.problems.lines.common.rules.precedence import Precedence
from linewright.problems.lines.common.rules.rule import Clause, ModelRule, Rule, Violation, named
from linewright.problems.lines.common.rules.shared import SHARED_RULES
from linewright.problems.lines.crewed.instance import MAX_OPERATORS, CrewedLine, CrewTask
from linewright.problems.lines.crewed.schedule import CrewedView, Operator


class PrecedenceWithWaiting(Precedence):
    """A task waits for its predecessors in the station, whichever operator has them."""

    def violations(self, line: CrewedLine, plan: CrewedView) -> Iterator[str]:
        spot = {id_: (place, at) for place in plan.workplaces for at, id_ in enumerate(place.ids)}
        for id_, (place, turn) in spot.items():
            for before in dict.fromkeys(line.task_of[id_].predecessors):
                other, its_turn = spot.get(before, (place, turn))
                if other.number > place.number or (other is place and its_turn > turn):
                    here, there = (f"{plan.plan.NOUN} {each.label}" for each in (place, other))
                    late = named(line.task_of[before], there, noun="its predecessor")
                    text = f"{named(line.task_of[id_], here)} comes before {late}"
                    yield Violation(text, [id_, before])
        for number, ring in plan.deadlocks:
            who = f"the operators of {plan.plan.NOUN} {number}"
            yield Violation(f"{who} wait for each other: tasks {' -> '.join(ring)}", ring, number)


class Sides(ModelRule):
    name = "side"
    is_local = True

    def violations(self, line: CrewedLine, plan: CrewedView) -> Iterator[str]:
        for place in plan.operators:
            for task in place.tasks:
                if task.operator not in (None, place.name):
                    text = f"{named(task)} belongs on the {task.operator}, but is in {place}"
                    yield Violation(text, [task.id])

    def clauses(self, line: CrewedLine) -> Iterator[Clause]:
        for at, task in enumerate(line.tasks):
            if side := task.operator:
                yield Clause(("tasks", at, "side"), f"{named(task)} is on the {side}", [task.id])


class Teams(ModelRule):
    """Each task has as many operators as it needs."""

    name = "operators"
    is_local = True

    def violations(self, line: CrewedLine, plan: CrewedView) -> Iterator[str]:
        for id_, team in (each for crew in plan.crews for each in crew.team_of.items()):
            if len(team) != (task := line.task_of[id_]).operators:
                needed = in_words(task.operators, "operators")
                yield Violation(f"{named(task)} needs {needed}, but has {len(team)}", [id_])

    def clauses(self, line: CrewedLine) -> Iterator[Clause]:
        for at, task in enumerate(line.tasks):
            if task.operators > 1:
                text = f"{named(task)} needs {task.operators} operators"
                yield Clause(("tasks", at, "operators"), text, [task.id])

    def describe(self, line: CrewedLine, task: CrewTask) -> dict[str, int | None]:
        return {"team of": task.operators if task.operators > 1 else None}


class Positions(ModelRule):
    """The tasks at one position take turns, so a plan can only overrun the cycle by it."""

    name = "position"
    is_local = True

    def violations(self, line: CrewedLine, plan: CrewedView) -> Iterator[str]:
        return iter(())

    def clauses(self, line: CrewedLine) -> Iterator[Clause]:
        for at, task in enumerate(line.tasks):
            if task.position:
                text = f"{named(task)} takes the position {task.position}"
                yield Clause(("tasks", at, "position"), text, [task.id])

    def describe(self, line: CrewedLine, task: CrewTask) -> dict[str, str | None]:
        return {"position": task.position}


class CrewSize(ModelRule):
    name = "max_operators"
    is_local = True

    def violations(self, line: CrewedLine, plan: CrewedView) -> Iterator[str]:
        names = line.operator_names
        for each in (each for each in plan.operators if each.name not in names):
            text = f"station {each.number} has an operator {each.name}, but a crew has at most"
            yield Violation(f"{text} {len(names)}", each.ids, each.number)

    def clauses(self, line: CrewedLine) -> Iterator[Clause]:
        def remedy(plan: CrewedView) -> str:
            return f"crews of {max(len(crew.operators) for crew in plan.crews)}"

        if not line.HAS_SIDES:
            text = f"a station has at most {in_words(len(line.operator_names), 'operators')}"
            yield Clause((self.name,), text, remedy=remedy, objective="operators")

    def leave_out(self, line: CrewedLine, paths: Collection[FieldPath]) -> CrewedLine:
        return changed(line, max_operators=max(MAX_OPERATORS, *(t.operators for t in line.tasks)))


class CountLimits(ModelRule):
    """The most stations and operators of the whole line."""

    name = "stations"

    def violations(self, line: CrewedLine, plan: CrewedView) -> Iterator[str]:
        for name, most in line.count_limits.items():
            if (count := plan.counts(line)[name]) > most:
                yield f"the plan has {in_words(count, name)}, but may have at most {most}"

    def clauses(self, line: CrewedLine) -> Iterator[Clause]:
        def remedy(name: str, plan: CrewedView) -> str:
            return in_words(plan.counts(line)[name], name)

        for name, most in line.count_limits.items():
            text = f"there may be at most {in_words(most, name)}"
            yield Clause((name,), text, remedy=partial(remedy, name), objective=name)


class SkillsAvailable(ModelRule):
    name = "skills"

    def violations(self, line: CrewedLine, plan: CrewedView) -> Iterator[str]:
        for place in plan.operators:
            if place.skill not in line.skill_ids:
                fault = f"the unknown skill {place.skill}" if place.skill else "no skill"
                yield Violation(f"{place} has {fault}", station=place.number)
        for skill in line.skills:
            if skill.available is not None and (used := plan.hired[skill.id]) > skill.available:
                yield f"skill {skill.id} is used {used} times, with {skill.available} available"

    def clauses(self, line: CrewedLine) -> Iterator[Clause]:
        def remedy(skill: str, plan: CrewedView) -> str:
            return f"{plan.hired[skill]} of the skill {skill}"

        for at, skill in enumerate(line.skills):
            if skill.available is not None:
                text = f"{skill.available} of the skill {skill.id} are available"
                yield Clause(("skills", at, "available"), text, remedy=partial(remedy, skill.id))


class CycleTime(ModelRule):
    name = "cycle_time"
    is_local = True

    def violations(self, line: CrewedLine, plan: CrewedView) -> Iterator[str]:
        limit = plan.steps.count(line.takt)
        for place in () if line.seeks_cycle else plan.operators:
            for model, turns in place.turns.items():
                if turns[-1].finish > limit:
                    yield Violation(_overrun(line, plan, place, model), station=place.number)
            for model, turns in place.full_turns.items() if line.limits_peaks else ():
                if turns[-1].finish > limit * (1 + exact(line.max_overload)):
                    yield Violation(_overrun(line, plan, place, model, True), station=place.number)

    def clauses(self, line: CrewedLine) -> Iterator[Clause]:
        if not line.seeks_cycle:
            long = [task.id for task in line.tasks if task.longest >= line.takt]
            yield Clause(("cycle_time",), f"the cycle time is {line.timed(line.takt)}", long)

    def is_in_force(self, line: CrewedLine) -> bool:
        return True

    def leave_out(self, line: CrewedLine, paths: Collection[FieldPath]) -> CrewedLine:
        return changed(line, cycle_time=float(line.ample_cycle), demand=None, available_time=None)


RULES = (
    PrecedenceWithWaiting(),
    Sides(),
    Positions(),
    Teams(),
    *SHARED_RULES,
    SkillsAvailable(),
    CrewSize(),
    CountLimits(),
    CycleTime(),
)


def rules_of(line: CrewedLine) -> list[Rule]:
    return [*RULES, *line.added_rules]


def in_words(count: int, name: str) -> str:
    """So many `stations`, `mated_stations` or `operators`."""
    return f"{count} {name.replace('_', ' ').removesuffix('s' * (count == 1))}"


def _overrun(
    line: CrewedLine, plan: CrewedView, place: Operator, model: str | None, in_full: bool = False
) -> str:
    def shown(count: int) -> str:
        return line.timed(plan.steps.exact(count))

    turns = (place.full_turns if in_full else place.turns)[model]
    which = (f"model {model}: " if model else "") + "with all options, " * in_full
    waits = "".join(
        f"; {named(task)} waits {shown(turn.wait)} "
        f"for {place.awaited(named(line.task_of[turn.waits_for]))}"
        for task, turn in zip(place.tasks, turns, strict=True)
        if turn.waits_for
    )
    times = f"{figure(1 + exact(line.max_overload))} × " if in_full else ""
    over = f"over {times}the cycle time {line.timed(line.takt)}"
    return f"{which}{place} ends at {shown(turns[-1].finish)}, {over}{waits}"
