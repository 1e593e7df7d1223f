"""One simulation of the plan on the board, in the background."""

import math
from typing import Any

from linewright.api.simulating import ABOUT_TIME, Settings, conduct, without_limit
from linewright.board.background import Outcome, Work
from linewright.board.balance import Balance, Forecast
from linewright.board.history import Board
from linewright.core.allow_list import changed
from linewright.core.errors import InputError
from linewright.core.threads import in_background
from linewright.core.time_units import seconds_in
from linewright.problems.lines.common.instance import AssemblyLine
from linewright.simulation.result import STATES, Simulation
from linewright.simulation.scenario import USUAL_CYCLES

SHIFT_SECONDS = 8 * 3600
FEWEST_CYCLES = 20
SAFE_CHANCE = 0.95
"""Of meeting the demand. A lower one is shown as a warning."""


class Simulate(Work):
    title = "Simulate"

    def __init__(self, balance: Balance):
        if not balance.has_takt:
            raise InputError("give the takt first")
        for each in balance.kind.violations(balance.row):
            if each.rule not in ABOUT_TIME:
                raise InputError(f"the line cannot run, since {each}")
        wanted = {"demand": balance.demand, "available_time": balance.available_time}
        line, plan = changed(balance.checked, **wanted), balance.plan.to_dict()
        settings = Settings(duration=None if balance.available_time else _usual_duration(line))
        self.run = without_limit()
        self.result = in_background(lambda: conduct(line, plan, None, settings, self.run))

    def progress(self) -> dict[str, Any]:
        text = "Stop gives what is known so far"
        return {"title": self.title, "text": text, "seconds": self.run.seconds, "limit": None}

    def apply(self, board: Board) -> Outcome:
        if isinstance(self.result.exception(), KeyboardInterrupt):
            return Outcome("warn", "Simulate: stopped before anything was known")
        simulation: Simulation = self.result.result()
        board.add_forecast(forecast := _forecast(simulation))
        main = (
            e for e in forecast.figures.items() if e[0].startswith(("output", "chance", "bott"))
        )
        chance = simulation.metrics["chance_of_demand"]
        is_in_doubt = chance is not None and chance < SAFE_CHANCE
        return Outcome(
            "warn" if is_in_doubt else "good", "Simulated", "; ".join(map(": ".join, main))
        )


def _usual_duration(line: AssemblyLine) -> float:
    """A shift, or else a round number, so that scenarios with other takts can be compared."""
    takt, unit = float(line.takt), seconds_in(line.time_unit)
    if unit and SHIFT_SECONDS / unit >= FEWEST_CYCLES * takt:
        return SHIFT_SECONDS / unit
    return float(10 ** round(math.log10(USUAL_CYCLES * takt)))


def _forecast(simulation: Simulation) -> Forecast:
    shares = {
        each.number: ", ".join(f"{s} {getattr(each, s):.0%}" for s in STATES if getattr(each, s))
        for each in simulation.stations
    }
    notes = [*simulation.notes, simulation._basis()]
    if simulation.demand is None:
        notes.insert(0, "for the chance of meeting a demand, give it and the available time")
    figures = simulation._figures()
    return Forecast(figures=figures, bottleneck=simulation.bottleneck, shares=shares, notes=notes)
