"""With crews of one, a multi-manned line is the simple line."""

from typing import Any

from linewright.core.run import Run
from linewright.problems.lines.crewed.encode import Placement
from linewright.problems.lines.crewed.instance import CrewedPlan
from linewright.problems.lines.crewed.multi_manned.instance import MultiManned
from linewright.problems.lines.crewed.search.fields import MANNED_FIELDS
from linewright.problems.lines.crewed.start import bound_line
from linewright.problems.problem import SpecialCase


def as_simple_line(line: MultiManned, run: Run) -> SpecialCase | None:
    """If it has one model and no rules, and only counts its stations, which are its operators."""
    has_rules = line.added_rules or line.count_limits or MANNED_FIELDS.others(line)
    only_counts = {line.STATIONS, line.OPERATORS}.issuperset(line.objective_names)
    if line.max_operators > 1 or line.models[1:] or has_rules or not only_counts:
        return None
    encoding = bound_line(line, run).encoding
    times = enumerate(encoding.time[:, 0, 0].tolist())
    tasks = [
        {"id": t, "time": time, "predecessors": list(encoding.graph.predecessors[t])}
        for t, time in times
    ]

    def plan(simple: dict[str, Any]) -> CrewedPlan:
        stations = enumerate(each["tasks"] for each in simple["stations"])
        return encoding.plan(Placement(int(t), slot, {0: 0}) for slot, ids in stations for t in ids)

    return SpecialCase({"problem": "line", "cycle_time": encoding.cycle, "tasks": tasks}, plan)
