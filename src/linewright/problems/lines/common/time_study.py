"""From stopwatch readings to standard times. The checkers and the encoders start from these."""

import math
import re
import statistics
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Annotated, Any, Literal, NamedTuple, Self, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, PrivateAttr

from linewright.core.fields import Amount, Id, Positive, Record, Text
from linewright.core.scaling import (
    INTEGER_LIMIT,
    WIDE_LIMIT,
    Exact,
    common_unit,
    exact,
    figure,
    plain,
)

MAX_OBSERVATIONS = 1000
HIGHEST_RATING = 5
ROOM_FOR_COPIES = 16
"""Times that are worked out leave this factor free, since parallel stations need finer steps."""
DIGITS = 5
PRECISION, CONFIDENCE = 0.05, 0.95

Basis = Literal["work", "day"]


def _from_ratio(value: Any) -> Any:
    ratio = isinstance(value, str) and re.fullmatch(r" *(\d{1,9}) */ *([1-9]\d{0,8}) *", value)
    return int(ratio[1]) / int(ratio[2]) if ratio else value


def share_below(limit: float, meaning: str) -> AfterValidator:
    def validate(value: float) -> float:
        if value >= limit:
            raise ValueError(f"{figure(value)} would be {figure(100 * value)}%; give {meaning}")
        return value

    return AfterValidator(validate)


Rating = Annotated[Positive, share_below(HIGHEST_RATING, "the pace as a share, such as 1.05")]
Allowance = Annotated[Amount, share_below(1, "less than the whole, such as 0.12 for 12%")]
Frequency = Annotated[Positive, BeforeValidator(_from_ratio)]
Observations = Annotated[list[Amount], Field(min_length=1, max_length=MAX_OBSERVATIONS)]


class Readings:
    """The statistics of one task's observations."""

    def __init__(self, observations: Sequence[float]):
        self._values = [Fraction(exact(each)) for each in observations]
        self.count = len(self._values)
        self.mean = statistics.mean(self._values)
        self.deviation = statistics.stdev(self._values) if self.count > 1 else None

    @cached_property
    def needed(self) -> int | None:
        """For the mean to be within `PRECISION` at `CONFIDENCE`, by Student's t."""
        from scipy.special import stdtrit

        if self.deviation is None or not self.mean:
            return None
        half_width = stdtrit(self.count - 1, (1 + CONFIDENCE) / 2) * float(self.deviation)
        return max(1, math.ceil((half_width / (PRECISION * self.mean)) ** 2))

    @cached_property
    def outliers(self) -> list[float]:
        """Iglewicz and Hoaglin's modified z-score is over 3.5, and they are a quarter off."""
        median = statistics.median(self._values)
        spread = statistics.median(abs(each - median) for each in self._values)
        limit = max(spread * Fraction("3.5") / Fraction("0.6745"), median / 4)
        return [plain(each) for each in self._values if abs(each - median) > limit]


VALUE_NAMES = {
    "VA": "value added",
    "NNVA": "necessary, no value added",
    "NVA": "no value added",
    None: "not classed",
}


class Given(NamedTuple):
    """A time as it stands in the file. A worker's own is not rated."""

    time: float
    is_own: bool = False


class StudiedTask(Record):
    """A task with its time study. Its standard times are worked out by the line that lists it."""

    id: Id
    name: Text | None = None
    time: Amount | None = None
    observations: Observations | None = Field(None, description="Readings, in place of time")
    rating: Rating = Field(1, description="The observed pace")
    allowance: Allowance | None = Field(None, description="Absent: that of the line")
    frequency: Frequency = Field(1, description="Times for each piece, such as 4 or 1/24")
    take_rate: Annotated[Amount, Field(le=1)] = Field(1, description="Share of pieces that have it")
    applies_to: list[Id] = Field(default_factory=list, description="Absent: all models")
    value_class: Literal["VA", "NNVA", "NVA"] | None = None
    remarks: dict[Id, Text] = Field(default_factory=dict, description="By heading")

    _standard: Mapping[tuple[float, bool], tuple[float, float]] | None = PrivateAttr(None)
    """For each time as given: what a load counts, and the standard time in full."""
    _readings: Readings | None = PrivateAttr(None)

    @property
    def _worked_out(self) -> Any:
        """`_standard`, by a way that is many times faster than pydantic's."""
        return self.__pydantic_private__["_standard"]  # type: ignore[index]

    @property
    def readings(self) -> Readings | None:
        return self._readings

    @property
    def given_times(self) -> Collection[float]:
        """Before any rating, in all models."""
        raise NotImplementedError

    def standard(self, time: float, in_full: bool = False, is_own: bool = False) -> float:
        """What a load counts for one of its given times. `in_full` is without the take rate."""
        worked_out = self._worked_out
        return time if worked_out is None or not time else worked_out[time, is_own][in_full]

    @property
    def standard_times(self) -> Iterable[float]:
        """All that `standard` gives. Without a study, the workers' own times are not among them."""
        worked_out = self._worked_out
        return self.given_times if worked_out is None else chain(*worked_out.values())

    @property
    def is_as_given(self) -> bool:
        """Whether a load counts its times as they stand in the file."""
        return self._standard is None and not self.applies_to

    def is_for(self, model: str | None) -> bool:
        return not self.applies_to or model in self.applies_to

    def taking(self, time: float) -> Self:
        """The task with this time in every model, and no study."""
        task = self.model_copy(update={"time": time, "applies_to": []})
        task._standard = None
        return task

    def _is_studied(self) -> bool:
        factors = (self.rating, self.frequency, self.take_rate)
        return bool(factors != (1, 1, 1) or self.observations or self.allowance or self._worked_out)


StudiedT = TypeVar("StudiedT", bound=StudiedTask)


def with_standard_times(
    tasks: list[StudiedT],
    allowance: float,
    basis: Basis,
    own_times: Mapping[str, Collection[float]],
    divisor: Exact = 1,
) -> list[StudiedT]:
    """Copies of the tasks. `divisor` is how much finer the line's other figures make the unit."""
    if not allowance and not any(task._is_studied() for task in tasks):
        return tasks
    tasks, exactly = [task.model_copy() for task in tasks], []
    for task in tasks:
        task._readings = Readings(task.observations) if task.observations else None
        if task.readings:
            task.__dict__["time"] = float(task.readings.mean)  # It is not saved as given.
        share = exact(allowance if task.allowance is None else task.allowance)
        exactly.append(_standard_times(task, share, basis, own_times.get(task.id, ())))
    step = _step([[e for pair in each.values() for e in pair] for each in exactly], divisor)

    def scaled(time: Exact) -> float:
        return float(math.ceil(time / step) * step)

    for task, times in zip(tasks, exactly, strict=True):
        task._standard = {given: (scaled(a), scaled(b)) for given, (a, b) in times.items()}
    return tasks


def _standard_times(
    task: StudiedTask, allowance: Exact, basis: Basis, own: Collection[float]
) -> dict[Given, tuple[Exact, Exact]]:
    factor = exact(task.frequency) * (
        1 + allowance if basis == "work" else Fraction(1) / (1 - allowance)
    )
    observed = {t: task.readings.mean if task.readings else exact(t) for t in task.given_times}
    full = {Given(time): each * exact(task.rating) * factor for time, each in observed.items()}
    full |= {Given(time, True): exact(time) * factor for time in own}
    return {given: (each * exact(task.take_rate), each) for given, each in full.items()}


def _step(by_task: list[list[Exact]], divisor: Exact) -> Fraction:
    """The times' common unit if the solvers can count in it, and else a power of ten."""
    times, longest = {e for each in by_task for e in each}, [max(e, default=0) for e in by_task]
    finest = math.fsum(longest) * ROOM_FOR_COPIES / min(INTEGER_LIMIT, WIDE_LIMIT / divisor)
    unit = common_unit(times)
    if unit >= finest and all(exact(float(time)) == time for time in times):
        return unit
    last_digit = math.floor(math.log10(max(longest))) + 1 - DIGITS
    return Fraction(10) ** max(last_digit, math.ceil(math.log10(math.fsum(longest) / 2**29)))


def study_of(tasks: Iterable[StudiedTask]) -> list[dict[str, Any]]:
    """A row for each task, if any standard time was worked out. Of several, it has the longest."""
    rows = []
    for task in (task for task in tasks if task._worked_out is not None):
        readings, longest = task.readings, max(task.given_times, default=None)
        deviation = readings and readings.deviation
        rows.append(
            {
                "task": task.id,
                "count": readings.count if readings else 0,
                "mean": longest and plain(longest),
                "deviation": deviation and float(deviation),
                "standard_time": longest and plain(task.standard(longest, in_full=True)),
                "readings_needed": readings and readings.needed,
                "outliers": readings.outliers if readings else [],
            }
        )
    return rows
