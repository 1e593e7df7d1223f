"""Today's plan of a line, as the current stations, sides and workers in its fields."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from linewright import problems
from linewright.api.plans import PlanSource, file_of, read_plan
from linewright.core.errors import InputError, listing, quote
from linewright.core.fields import Instance, Record
from linewright.formats.document import Document
from linewright.problems.lines.common.instance import CHANGE_COUNTS, AssemblyLine
from linewright.problems.lines.common.plan import AssemblyPlan


def add_current_stations(document: Document, kind: str, source: PlanSource) -> None:
    """They replace those that the document has."""
    model = problems.find(kind).instance
    if take_as_current := problems.find(kind).take_as_current:
        take_as_current(document, partial(_read_with_notes, source, document))
        return
    if not issubclass(model, AssemblyLine):
        raise InputError(f"--from is for lines, and this is a {quote(kind)} instance")
    line = _without_changes(document, model)
    plan, read = read_plan(line, source)
    assert isinstance(plan, AssemblyPlan)
    number_of: dict[str, int] = {}
    for id_, number in plan.placed:
        if number_of.setdefault(id_, number) != number:
            cause = f"task {id_} is in stations {number_of[id_]} and {number}; keep one of them"
            raise InputError(cause, file=str(file_of(source)))
    ids = [task.id for task in line.tasks]
    if number_of.keys().isdisjoint(ids):
        cause = "this plan has none of the line's tasks; is it that of another line?"
        raise InputError(cause, file=str(file_of(source)))
    today: dict[str | None, Mapping[str, object]] = {
        "current_station": number_of,
        line.side_field: plan.side_of,
    }
    document.data["tasks"] = [
        dict(task) | {field: own.get(id_) for field, own in today.items() if field}
        for task, id_ in zip(document.data["tasks"], ids, strict=True)
    ]
    document.notes += read.notes
    if new := [id_ for id_ in ids if id_ not in number_of]:
        document.notes.append(f"new since that plan, and free to go anywhere: {listing(new)}")
    if gone := number_of.keys() - set(ids):
        document.notes.append(f"gone since that plan: {listing(sorted(gone))}")
    if plan.worker_at:
        _add_workers(document, plan.worker_at, {each.id for each in getattr(line, "workers", ())})


def _read_with_notes(source: PlanSource, document: Document, instance: Instance) -> Record:
    plan, read = read_plan(instance, source)
    document.notes += read.notes
    return plan


def _add_workers(document: Document, worker_at: dict[int, str], known: set[str]) -> None:
    if known:
        document.data["current_workers"] = {n: id_ for n, id_ in worker_at.items() if id_ in known}
        if gone := [id_ for id_ in worker_at.values() if id_ not in known]:
            document.notes.append(f"workers gone since that plan: {listing(gone)}")


def _without_changes(document: Document, model: type[AssemblyLine]) -> AssemblyLine:
    """The instance without the fields that need today's line."""
    data = {name: each for name, each in document.data.items() if name != "max_moves"}
    if data.get("objective") in tuple(CHANGE_COUNTS):
        del data["objective"]
    goals = data.pop("objectives", None)
    if isinstance(goals, list) and (rest := [g for g in goals if g not in tuple(CHANGE_COUNTS)]):
        data["objectives"] = rest
    return replace(document, data=data).build(model)
