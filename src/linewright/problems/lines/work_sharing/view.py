"""Each operation's output and each worker's hour, in the terminal."""

from rich.console import Group, RenderableType
from rich.text import Text

from linewright.core.errors import listing
from linewright.core.numerals import in_unit
from linewright.core.result import Verdict
from linewright.drawing.widgets import bar, fitted_table, text
from linewright.problems.lines.work_sharing.check import Staffing
from linewright.problems.lines.work_sharing.instance import SharingPlan, WorkSharing

SHADES = "█▓▒"


def show(line: WorkSharing, plan: SharingPlan, verdict: Verdict) -> RenderableType:
    facts = [text(f"{name.capitalize()}: {e}") for name, e in summary(line, verdict).items()]
    return Group(_operations(line, verdict), "", _workers(Staffing(line, plan)), "", *facts)


def summary(line: WorkSharing, verdict: Verdict) -> dict[str, str]:
    details = verdict.details
    lists = {
        "bottleneck": [line.task_of[id_].label for id_ in details["bottleneck"]],
        "machines": [
            f"{type_} {count}" + f" of {line.machines.get(type_)}" * (type_ in line.machines)
            for type_, count in details["machines"].items()
        ],
        "absent": [worker.id for worker in line.workers if worker.absent],
        "not needed": details["spare_workers"],
        "changes": [
            f"{e['worker']} takes on {line.task_of[e['task']].label}"
            for e in details.get("changes", ())
        ],
    }
    whole = {name: ", ".join(words) for name, words in lists.items() if words}
    return whole | {"bottleneck": listing(lists["bottleneck"])}


def _operations(line: WorkSharing, verdict: Verdict) -> RenderableType:
    rows, slowest = verdict.details["operations"], verdict.details["bottleneck"]
    tasks = [line.task_of[row["task"]] for row in rows]
    outputs = [
        text(f"{row['output_per_hour']:.1f}", "bold red" * (row["task"] in slowest)) for row in rows
    ]
    columns: list[tuple[str, list[object]]] = [
        ("Task", [task.id for task in tasks]),
        ("Name", [task.name or "" for task in tasks]),
        ("Machine", [task.station_type or "" for task in tasks]),
        (in_unit(">Time", line.time_unit), [row["time"] for row in rows]),
        (">People needed", [f"{row['people_needed']:.2f}" for row in rows]),
        (">People", [f"{row['people']:.2f}" for row in rows]),
        (">Pieces an hour", [*outputs]),
        ("Workers", [", ".join(row["workers"]) for row in rows]),
    ]
    used = [each for each in columns if any(each[1])]
    return fitted_table(used, ["Name", "Workers"], ["Workers", "Machine"])


def _workers(staffing: Staffing) -> RenderableType:
    def tasks(worker: str) -> Text:
        marks = {task: " new" for id_, task in staffing.changes if id_ == worker}
        return Text(", ").join(
            text(f"{task}: {share}%{marks.get(task, '')}", "yellow" * (task in marks))
            for task, share in staffing.shares[worker].items()
        )

    def hour(worker: str) -> Text:
        shares = enumerate(staffing.shares[worker].values())
        return bar(*((float(e / 100), SHADES[at % len(SHADES)], "cyan") for at, e in shares))

    ids = list(staffing.shares)
    columns: list[tuple[str, list[object]]] = [
        ("Worker", [*ids]),
        ("Tasks and shares", [*map(tasks, ids)]),
        ("Machines", [", ".join(staffing.types_of(id_)) for id_ in ids]),
        ("Hour", [*map(hour, ids)]),
    ]
    used = [each for each in columns if any(each[1])]
    return fitted_table(used, ["Tasks and shares", "Machines"], ["Hour"])
