"""Figures as people read them, in the terminal and on a page."""

import math

from linewright.core.result import Metrics, Objective, Result

_CHANCES = ("chance_of_demand", "chance_of_demand_low", "chance_of_demand_high")
SHARES = (
    "_efficiency",
    "_share",
    "order_strength",
    "shortfall",
    "gap",
    "gap_to_best_known",
    *_CHANCES,
)
"""Metrics whose names end like this are shown as percentages."""
TIMES = (
    "cycle_time",
    "shortest_cycle",
    "idle_time",
    "work_content",
    "smoothness",
    "weighted_smoothness",
)
"""Metrics that are shown with the unit of a line's times."""


def numeral(value: float | None) -> str:
    if value is None:
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value == int(value) and abs(value) < 1e15:
        return str(int(value))
    return f"{value:.2f}" if 1000 <= abs(value) < 1e15 else f"{value:.6g}"


def timed(value: float | None, unit: str | None) -> str:
    return f"{numeral(value)} {unit}" if unit and value is not None else numeral(value)


def decimals_for(cycle_time: float) -> int:
    """Those that give it four digits."""
    return max(0, 3 - math.floor(math.log10(cycle_time or 1)))


def in_unit(heading: str, unit: str | None) -> str:
    return f"{heading} ({unit})" if unit else heading


def label(name: str) -> str:
    return name.replace("_", " ")


def metric(name: str, value: float | None, unit: str | None = None) -> str:
    if name in TIMES:
        return timed(value, unit)
    return f"{value:.1%}" if value is not None and name.endswith(SHARES) else numeral(value)


def value_and_bound(objective: Objective, unit: str | None = None) -> str:
    unit = unit if objective.name in TIMES else None
    words = f"{label(objective.name)} {timed(objective.value, unit)}"
    if objective.bound is None:
        return f"{words}, no bound"
    gap = "" if objective.gap is None else f", gap {objective.gap:.2%}"
    return f"{words}, bound {timed(objective.bound, unit)}{gap}"


def worth_showing(metrics: Metrics) -> Metrics:
    """Without what is not known, costs of nothing, and an efficiency that repeats another."""
    usual = metrics.get("line_efficiency") or metrics.get("weighted_efficiency") or 0
    if math.isclose(metrics.get("labour_efficiency") or -1, usual):
        metrics = {**metrics, "labour_efficiency": None}
    return {
        name: value
        for name, value in metrics.items()
        if value or (value == 0 and not name.endswith("cost"))
    }


def figures(metrics: Metrics, unit: str | None = None) -> dict[str, str]:
    """Those worth showing, in words."""
    return {
        label(name): metric(name, value, unit) for name, value in worth_showing(metrics).items()
    }


def sentences(notes: list[str], most: int = 10) -> list[str]:
    """The checker's notes on a line. Of many about single stations, the rest is counted."""
    stations = [each for each in notes if each.endswith("over the takt")]
    if (more := len(stations) - most) > 1:
        notes = [*stations[:most], f"{more} more stations pass the takt", *notes[len(stations) :]]
    return [f"{each[0].upper()}{each[1:]}." for each in notes]


def conflict_heading(result: Result) -> str:
    spare = "none of them is spare" if result.conflict_minimal else "some of them may be spare"
    return f"These rules cannot all hold, and {spare}:"
