"""Today's plan of a sewing line, as its workers' current tasks."""

from dataclasses import replace

from linewright.core.errors import InputError, listing
from linewright.formats.document import Document
from linewright.problems.lines.work_sharing.instance import SharingPlan, WorkSharing
from linewright.problems.problem import PlanReader


def take_as_current(document: Document, read: PlanReader) -> None:
    """They replace those that the document has."""
    needing_today = {"objectives": None, "max_changes": None}
    line = replace(document, data=document.data | needing_today).build(WorkSharing)
    plan = read(line)
    assert isinstance(plan, SharingPlan)
    current: dict[str, list[str]] = {worker.id: [] for worker in line.workers}
    gone: dict[str, list[str]] = {"workers": [], "tasks": []}
    for worker, task, _ in plan.pairs:
        if worker not in current:
            gone["workers"].append(worker)
        elif task not in line.task_of:
            gone["tasks"].append(task)
        else:
            current[worker].append(task)
    if not any(current.values()):
        raise InputError("the plan of --from has none of the line's workers and tasks")
    document.data["workers"] = [
        dict(worker) | {"current_tasks": tasks}
        for worker, tasks in zip(document.data["workers"], current.values(), strict=True)
    ]
    for noun, ids in gone.items():
        if ids:
            document.notes.append(f"{noun} gone since that plan: {listing(dict.fromkeys(ids))}")
