"""A result's report, and its main picture."""

from collections.abc import Iterator
from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from linewright import problems
from linewright.api.checking import judge
from linewright.api.plans import PlanSource
from linewright.api.reading import Source, read
from linewright.core.errors import InputError
from linewright.core.fields import Instance, Record
from linewright.core.numerals import conflict_heading, figures, sentences, value_and_bound
from linewright.core.result import Result, Verdict
from linewright.drawing import charts
from linewright.drawing.style import Chart, Facts, Section, main_picture
from linewright.formats.sheet import Sheet
from linewright.reports import studies
from linewright.studies.study import Study
from linewright.tables.plans import summary_sheets


def plot(
    subject: Source | Study, plan: PlanSource | None = None, *, ax: Axes | None = None
) -> Figure:
    """The main picture of an instance with a result or a valid plan, or of a study.

    With `ax`, it is drawn there, and that figure is returned.
    """
    if isinstance(subject, Study):
        sections = studies.sections(subject)
    elif plan is None:
        raise InputError("give a result or a plan with the instance")
    else:
        instance = read(subject)
        record, verdict, _ = judge(instance, plan)
        if not verdict.valid:
            raise InputError(f"the plan is not valid: {verdict.violations[0]}")
        sections = problems.find(instance.problem).sections(instance, record, verdict)
        if isinstance(plan, Result):
            sections = result_sections(instance, plan, 1)
    if (figure := main_picture(sections, ax)) is None:
        raise InputError("there is nothing to draw")
    return figure


def checked_sections(instance: Instance, plan: Record, verdict: Verdict) -> Iterator[Section]:
    """Of a valid plan that no solver vouches for, so there is no bound."""
    status = ", ".join(["Valid", *instance._caveats])
    remarks = [f"{status}.", *filter(None, [instance.note])]
    warnings = sentences(verdict.details.get("notes", []))
    yield Facts(figures(verdict.metrics, verdict.time_unit), remarks, warnings=warnings)
    yield from problems.find(instance.problem).sections(instance, plan, verdict)
    if instance._notes:
        yield Facts({}, instance._notes, "Notes")


def result_sections(instance: Instance, result: Result, point: int) -> Iterator[Section]:
    problem = problems.find(instance.problem)
    status = ", ".join([result.status.value.capitalize(), *(result.caveats or ())])
    remarks = [f"{status}, in {result.seconds:.2f} s by {result.solver}."]
    known = (each for each in result.objectives if each.value is not None)
    remarks += [f"{value_and_bound(each, result.time_unit).capitalize()}." for each in known]
    remarks += filter(None, [result.cause, instance.note])
    warnings = result.details.get("notes", [])
    notes = [note for note in result.notes if note not in warnings]
    last = [Facts({}, notes, "Notes")] * bool(notes)
    if result.plan is None:
        yield Facts({}, remarks)
        if result.conflict:
            yield Sheet(
                "conflict", [conflict_heading(result)], [[each.text] for each in result.conflict]
            )
        yield from last
        return
    plan = problem.plan.model_validate(result.plan_at(point))
    verdict = problem.check(instance, plan)
    verdict.details = result.details | verdict.details
    if result.front:
        point = min(point, len(result.front))
        remarks.append(f"The figures are those of point {point}.")
    yield Facts(figures(verdict.metrics, result.time_unit), remarks, warnings=sentences(warnings))
    if result.front:
        state = "It is complete." if result.front_complete else "There may be more points."
        note = f"Filled points are proved. {state}"
        yield Chart("The front", partial(charts.front, result, point), note)
        yield list(summary_sheets(result))[1]
    yield from problem.sections(instance, plan, verdict)
    yield from last
