"""What the checkers of all kinds of line share."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from linewright.core.assigned_once import misplaced
from linewright.core.errors import listing
from linewright.core.numerals import timed
from linewright.core.result import Finding, Metrics
from linewright.core.scaling import Exact, exact, plain
from linewright.core.time_units import seconds_in
from linewright.problems.lines.common.instance import AssemblyLine
from linewright.problems.lines.common.plan import PlanView
from linewright.problems.lines.common.rules.rule import Rule, Violation, named

ON_AVERAGE = (
    "the takt holds only on average: the command `sequence` spreads out the heavy pieces, "
    "and `simulate` shows what the line will make"
)


class Overload(NamedTuple):
    """The heaviest piece at a station, where that passes the takt."""

    where: str
    model: str | None
    has_options: bool
    load: float
    excess: float


def broken(line: AssemblyLine, view: PlanView[Any], rules: Iterable[Rule]) -> Iterator[Violation]:
    """Tasks that are not placed once, numbers that do not rise, and what breaks a rule."""
    plan, noun = view.plan, view.plan.NOUN
    for id_, fault in misplaced([task.id for task in line.tasks], (t for t, _ in plan.placed)):
        who = named(line.task_of[id_]) if id_ in line.task_of else f"task {id_}"
        yield Violation(f"{who} {fault}", [id_]).of_rule("tasks")
    for earlier, later in pairwise(plan.numbers):
        if later <= earlier:
            text = f"{noun} {later} follows {noun} {earlier}, but the numbers must rise"
            yield Violation(text, station=later).of_rule("numbers")
    kept = [(was, number) for number, was in plan.former_numbers(line).items() if was]
    for (earlier, _), (later, number) in pairwise(kept if plan.is_renumbered else ()):
        if later <= earlier and line.insert_stations:
            text = f"{noun} {number} was {later}, but follows the one that was {earlier}"
            yield Violation(text, station=number).of_rule("numbers")
    for rule in rules:
        yield from (each.of_rule(rule.name) for each in rule.judge(line, view))


def findings(line: AssemblyLine, view: PlanView[Any], rules: Iterable[Rule]) -> Iterator[Finding]:
    """A violation that names no station is about those of its tasks."""
    for each in broken(line, view, rules):
        numbers = [each.station] if each.station else map(view.station_of.get, each.tasks)
        stations = sorted(set(filter(None, numbers)))
        yield Finding(rule=each.rule, stations=stations, tasks=list(each.tasks), text=str(each))


def details(line: AssemblyLine, tasks: Sequence[str], rules: Iterable[Rule]) -> dict[str, Any]:
    return {name: each for rule in rules for name, each in rule.details(line, tasks).items()}


def labour(
    line: AssemblyLine, work: Mapping[str | None, Exact], people: int, cycle_time: Exact
) -> Metrics:
    """`work` is that of a mean piece at standard pace, by value class."""
    content, seconds = sum(work.values()), exact(seconds_in(line.time_unit) or 0) * cycle_time
    ratios = {
        "work_content": (content, 1),
        "labour_efficiency": (content, people * cycle_time),
        "output_per_hour": (3600, seconds),
        "value_added_share": (work.get("VA", 0), content),
    }
    known = ((name, *ratios[name]) for name in labour_names(line))
    return {name: plain(Fraction(part, whole)) if whole else None for name, part, whole in known}


def labour_names(line: AssemblyLine) -> list[str]:
    names = ["work_content", "labour_efficiency", *["output_per_hour"] * bool(line.time_unit)]
    return names + ["value_added_share"] * bool(line.value_classes)


def study(
    line: AssemblyLine, overloads: Iterable[Overload], spare: Sequence[str] = ()
) -> dict[str, Any]:
    """The time study, and in words what the figures of a valid plan would hide."""
    notes = []
    for where, model, has_options, load, excess in overloads:
        which = (f" for model {model}" if model else "") + " with all options" * has_options
        takes, over = (timed(each, line.time_unit) for each in (load, excess))
        notes.append(f"{where} takes {takes}{which}, which is {over} over the takt")
    notes += [ON_AVERAGE] * bool(notes)
    notes += [f"left over, with no station: {listing(spare, 50)}"] * bool(spare)
    details = {"time_study": line.time_study, "spare_workers": list(spare), "notes": notes}
    return {name: each for name, each in details.items() if each}


def added_metrics(line: AssemblyLine, view: PlanView[Any]) -> dict[str, int]:
    counted = [each for name, each in line.added_objectives.items() if line.counts(name)]
    return {each.name: each.measure(line, view) for each in counted if view.places_all(line)}
