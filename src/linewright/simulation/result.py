"""What `simulate` returns. The fields are those of the JSON output."""

from typing import Any, Literal

from pydantic import Field

from linewright.core.notebook import as_html
from linewright.core.numerals import numeral
from linewright.core.result import Metrics, Output, Requirement
from linewright.core.time_units import SECONDS_IN
from linewright.formats.frames import frame_of
from linewright.formats.sheet import Sheet

STATES = ("working", "blocked", "starved", "down")
ESTIMATES = ("throughput", "output", "chance_of_demand")
METRICS = [name + end for name in ESTIMATES for end in ("", "_low", "_high")]
METRICS += ["work_in_progress", "lead_time"]


class StationShares(Output):
    """How a station's time is spent. The shares add up to 1."""

    number: int
    working: float
    blocked: float
    starved: float
    down: float


class Placing(Output):
    """Where so many further buffer places go, and the throughput and output that they give."""

    places: int
    buffers: list[int]
    metrics: Metrics


class Simulation(Output):
    """What `simulate` returns: estimates with their 95% intervals. It proves nothing."""

    format: Literal[1] = 1
    problem: str
    instance: str
    metrics: Metrics
    bottleneck: int
    """The number of the station whose speeding up gains most."""
    buffers: list[int]
    stations: list[StationShares]
    placings: list[Placing] = Field(default_factory=list)
    time_unit: str | None
    duration: float
    demand: float | None
    """In the duration."""
    runs: int
    outputs: list[int]
    """Of each run."""
    pieces: int
    """All that were counted, in the runs and between them."""
    seed: int
    plan: dict[str, Any]
    violations: list[str]
    """The loads that are over the cycle time. No other fault of a plan can be simulated."""
    requirements: list[Requirement] | None = None
    interrupted: bool = False
    notes: list[str] = Field(default_factory=list)

    def to_frame(self) -> Any:
        """The stations' shares as a pandas frame."""
        return frame_of(self._sheets()[0])

    def __repr__(self) -> str:
        return f"<Simulation of {self.instance!r}: output {self._interval('output')}>"

    def _repr_html_(self) -> str:
        return as_html(self, self.to_frame())

    def _sheets(self) -> list[Sheet]:
        rows = zip(self.stations, [*self.buffers, None], strict=True)
        facts = {"instance": self.instance, **self.metrics, "bottleneck": self.bottleneck}
        facts |= {name: getattr(self, name) for name in ("duration", "demand", "runs", "seed")}
        sheets = [
            Sheet.of("stations", (each.to_dict() | {"buffer_after": b} for each, b in rows)),
            Sheet("summary", ["figure", "value"], [list(pair) for pair in facts.items()]),
        ]
        placings = [
            {"places": each.places, "buffers": ", ".join(map(str, each.buffers)), **each.metrics}
            for each in self.placings
        ]
        return sheets + [Sheet.of("placings", placings)] * bool(placings)

    def _interval(self, name: str, metrics: Metrics | None = None, factor: float = 1) -> str:
        figures = metrics or self.metrics
        value, low, high = (factor * (figures[name + end] or 0) for end in ("", "_low", "_high"))
        form = {"output": ",.1f", "chance_of_demand": ".1%"}.get(name, ".4g")
        return f"{value:{form}} ({low:{form}} to {high:{form}})"

    def _figures(self) -> dict[str, str]:
        """For people, by their labels."""
        unit = f" {self.time_unit}" if self.time_unit else ""
        per, length = "unit of time", 1.0
        if self.time_unit:
            per, length = "hour", SECONDS_IN["h"] / SECONDS_IN[self.time_unit]
        figures = {f"output in {numeral(self.duration)}{unit}": self._interval("output")}
        if self.metrics["chance_of_demand"] is not None:
            figures[f"chance of making {numeral(self.demand)}"] = self._interval("chance_of_demand")
        return figures | {
            f"pieces per {per}": self._interval("throughput", factor=length),
            "work in progress": f"{self.metrics['work_in_progress']:,.1f}",
            "lead time": numeral(float(f"{self.metrics['lead_time']:.4g}")) + unit,
            "bottleneck": f"station {self.bottleneck}",
        }

    def _basis(self) -> str:
        size = f"{self.runs:,} run{'s' * (self.runs != 1)} and {self.pieces:,} pieces"
        how = f"with seed {self.seed}{', and interrupted' * self.interrupted}"
        return f"Simulated over {size}, {how}. The ranges are 95% intervals."
