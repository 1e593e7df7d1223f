"""A multi-manned line in the terminal: a row for each operator."""

from rich.console import Group, RenderableType

from linewright.core.result import Verdict
from linewright.drawing.widgets import MAX_ROWS, rest_note, table, text
from linewright.problems.lines.common.views.moves import changes
from linewright.problems.lines.crewed.multi_manned.instance import MultiManned, MultiMannedPlan
from linewright.problems.lines.crewed.views.terminal import KEY, label, timelines


def show(line: MultiManned, plan: MultiMannedPlan, verdict: Verdict) -> RenderableType:
    shown, operators = (
        table(">Station", ">Operator", "Cycle", "Tasks"),
        verdict.details["operators"],
    )
    shown.columns[2].no_wrap = True
    last = None
    for each in operators[:MAX_ROWS]:
        ids = dict.fromkeys(slot["task"] for slot in each["schedule"])
        tasks = text(", ".join(label(line.task_of[id_]) for id_ in ids))
        station = text("" if each["station"] == last else each["station"], "bold")
        shown.add_row(station, text(each["operator"]), timelines(line, each, verdict), tasks)
        last = each["station"]
    rest = rest_note(len(operators), "operators")
    return Group(shown, *rest, "", KEY, *changes(line, plan, verdict.details))
