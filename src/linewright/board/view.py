"""The board as the page draws it. Every figure and every violation is the checker's."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from linewright.board.balance import Balance
from linewright.board.changes import since_today
from linewright.board.flags import field_label
from linewright.board.history import Board
from linewright.board.kinds.kind import Drawing, Kind
from linewright.board.remedies import worded
from linewright.board.solving import BUTTONS, goals_for
from linewright.board.stations import Station, station_of
from linewright.core.numerals import figures, in_unit, numeral
from linewright.core.result import Finding, Verdict
from linewright.core.scaling import plain, short_figure
from linewright.problems.lines.common.check import details
from linewright.problems.lines.common.rules.rule import Rule
from linewright.problems.lines.common.time_study import VALUE_NAMES

SHOWN = (
    *("mated_stations", "stations", "operators", "line_efficiency", "weighted_efficiency"),
    *("idle_time", "smoothness", "value_added_share", "cost", "labour_cost"),
)
SIMULATED = {"demand": "pieces", "available_time": "such as 7.5 h", "variation": "", "buffers": ""}
"""The fields that only a simulation reads, with their hints."""


def view(board: Board) -> dict[str, Any]:
    balance = board.balance
    kind, line, forecast = balance.kind, balance.checked, balance.forecast
    seen, rules = kind.checker.view(line, balance.plan), kind.checker.rules_of(line)
    verdict = kind.checker.judge(line, seen)
    drawings = zip(balance.row, kind.drawings(balance.row, seen), strict=True)
    at = {station.staff.get("worker"): station.number for station in balance.row}
    hidden = verdict.details.get("notes", []) if balance.row else []
    return {
        "title": line.title,
        **scale(balance),
        "settings": list(_settings(balance)),
        "simulated": [_setting(balance, name, hint) for name, hint in SIMULATED.items()],
        "inserts": line.insert_stations,
        "goals": [[goal, *BUTTONS[goal]] for goal in goals_for(balance)],
        "lane_names": {lane: kind.lane_name(lane) for lane in _all_lanes(balance)},
        "models": [model.id for model in line.models],
        "classes": {key or "": e for key, e in VALUE_NAMES.items() if key in line.value_classes},
        "workers": [
            {"id": e.id, "absent": e.absent, "station": at.get(e.id)} for e in kind.workers
        ],
        "figures": key_figures(balance, verdict, seen),
        "tasks": list(_tasks(balance)),
        "stations": [_station(balance, *each, rules) for each in drawings],
        "violations": list(map(_violation, verdict.findings)),
        "origin": balance.origin if balance.today else None,
        "changes": since_today(balance, verdict.details).view(),
        "forecast": forecast and forecast.to_dict() | {"notes": list(map(worded, forecast.notes))},
        "scenarios": [{"name": n, "is_shown": e == balance} for n, e in board.scenarios.items()],
        "is_saved": board.is_saved,
        "notes": list(map(worded, [*hidden, *balance.line._advice(), *board.notes])),
        **board.labels,
    }


def _violation(finding: Finding) -> dict[str, Any]:
    station = finding.stations[0] if len(finding.stations) == 1 else None
    return {"text": finding.text, "tasks": finding.tasks, "station": station}


def scale(balance: Balance) -> dict[str, Any]:
    """The lines across the chart. The ceiling is what a single heavy piece may reach."""
    line = balance.checked
    takt = float(line.takt) if balance.has_takt else 0
    is_allowed = line.max_overload and (
        line.has_options or getattr(line, "model_rule", "") == "average"
    )
    ceiling = takt * (1 + (line.max_overload or 0)) if is_allowed else None
    return {"takt": takt, "ceiling": ceiling, "unit": line.time_unit}


def key_figures(balance: Balance, verdict: Verdict, seen: Any) -> dict[str, str]:
    metrics = {name: verdict.metrics.get(name) for name in SHOWN}
    metrics["shortest_cycle"] = plain(balance.kind.shortest_cycle(seen))
    metrics |= {name: _rounded(e) for name, e in metrics.items() if e and "cost" not in name}
    return figures(metrics, balance.line.time_unit) if balance.row else {}


def _rounded(value: float) -> float:
    """To four digits, but never in its whole part."""
    return round(value) if abs(value) >= 1000 else float(f"{value:.4g}")


def _all_lanes(balance: Balance) -> set[str]:
    return {lane for station in (None, *balance.row) for lane in balance.kind.lanes(station)}


def _settings(balance: Balance) -> Iterator[dict[str, str]]:
    yield _setting(balance, "cycle_time", "none")
    yield from (_setting(balance, name, "no limit") for name in balance.kind.limits)


def _setting(balance: Balance, field: str, hint: str) -> dict[str, str]:
    value = getattr(balance if hasattr(balance, field) else balance.line, field)
    values = value if isinstance(value, list) else [] if value is None else [value]
    unit = balance.line.time_unit if field.endswith("_time") else None
    words = in_unit(field_label(field).capitalize(), unit)
    text = ", ".join(map(short_figure, values))
    return {"field": field, "label": words, "value": text, "hint": hint}


def _station(
    balance: Balance, station: Station, drawing: Drawing, rules: Sequence[Rule]
) -> dict[str, Any]:
    kind, line = balance.kind, balance.checked
    gauges = [each for rule in rules for each in rule.gauges(line, station.ids)]
    if len(drawing.bars) > 1 and kind.lane_field:  # Each side has the limits for itself.
        lanes = [(lane, station.in_lane(lane)) for lane in sorted(station.lanes)]
        own = ((lane, e) for lane, ids in lanes for rule in rules for e in rule.gauges(line, ids))
        gauges = [each._replace(name=f"{each.name}, {lane}") for lane, each in own]
    used = {name: f"{numeral(amount)}/{numeral(most)}" for name, amount, most in gauges}
    types = ", ".join(details(line, station.ids, rules)["types"])
    captions = [station.former, *drawing.captions, types]
    simulated = balance.forecast and balance.forecast.shares.get(station.number)
    return {
        "number": station.number,
        "pinned": station.is_pinned,
        "can_pin": any(kind.staff_pins(station)),
        "lanes": kind.lanes(station),
        "bars": bars(drawing),
        "captions": list(filter(None, [*captions, *list(map(" ".join, used.items()))[:2]])),
        "facts": {**drawing.facts, **used, "types": types, "simulated": simulated},
        "choices": [
            e._asdict() | {"value": station.staff.get(e.name)} for e in kind.choices(station)
        ],
    }


def bars(drawing: Drawing) -> list[dict[str, Any]]:
    return [bar._asdict() | {"pieces": [e._asdict() for e in bar.pieces]} for bar in drawing.bars]


def _tasks(balance: Balance) -> Iterator[dict[str, Any]]:
    kind, where = balance.kind, station_of(balance.row)
    for at, task in enumerate(_described(kind)):
        times = kind.times(at, where.get(task["id"]))
        shown = [[each.whose, short_figure(each.time)] for each in times]
        yield task | {"pinned": task["id"] in balance.pins, "times": shown}


@lru_cache(maxsize=1)
def _described(kind: Kind[Any]) -> list[dict[str, Any]]:
    """What no move changes about the tasks."""
    line, rules, tasks = kind.line, kind.checker.rules_of(kind.line), []
    for task in line.task_of.values():
        longest = line.time_study and kind.longest(task)
        facts: dict[str, Any] = {
            "standard time": line.timed(longest) if longest else None,
            "take rate": f"{numeral(100 * task.take_rate)}%" if task.take_rate < 1 else None,
            "value class": VALUE_NAMES[task.value_class] if task.value_class else None,
            **{name: each for rule in rules for name, each in rule.describe(line, task).items()},
            **task.remarks,
        }
        facts = {k: e if isinstance(e, str) else numeral(e) for k, e in facts.items() if e}
        own = {name: getattr(task, name) for name in ("id", "name", "predecessors", "value_class")}
        tasks.append(own | {"facts": facts})
    return tasks
