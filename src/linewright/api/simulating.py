"""`simulate`: will a planned line make its output?"""

from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import Field

from linewright import problems
from linewright.api.checking import judge
from linewright.api.launches import read_launches
from linewright.api.plans import PlanSource, file_of
from linewright.api.reading import Source, read
from linewright.api.solving import catching_ctrl_c, solve
from linewright.core.errors import InputError
from linewright.core.fields import (
    LARGEST_NUMBER,
    Count,
    Instance,
    Positive,
    PositiveCount,
    Record,
)
from linewright.core.options import Options
from linewright.core.result import Interrupted, Verdict
from linewright.core.run import Run
from linewright.engines.kernels import COMPILING
from linewright.formats.document import Document, naming
from linewright.problems.lines.common.instance import AssemblyLine
from linewright.problems.lines.common.work import StationWork
from linewright.simulation.result import Simulation
from linewright.simulation.scenario import Launches, Scenario
from linewright.simulation.simulator import figures_of

MAX_RUNS = 1_000_000
MAX_PLACES = 1000
ABOUT_TIME = ("cycle_time", "service_level")
"""A line that breaks only these rules can run. It is then slower than it should be."""


class Settings(Record):
    duration: Positive | None = None
    runs: Annotated[PositiveCount, Field(le=MAX_RUNS)] | None = None
    seed: Annotated[int, Field(ge=0, lt=2**31)] = 0
    place_buffers: Annotated[Count, Field(le=MAX_PLACES)] = 0


def simulate(
    instance: Source,
    plan: PlanSource | None = None,
    *,
    sequence: PlanSource | Sequence[str] | None = None,
    duration: float | str | None = None,
    runs: int | None = None,
    seed: int = 0,
    place_buffers: int = 0,
) -> Simulation:
    """Run a line under varying times, and estimate its output with a 95% interval.

    `plan` is as for `check`. Without one, it is today's line, or else the line is solved first.
    `sequence` is the result of `sequence`, or the ids of the models in the order of their launch.
    `duration` is the length of a run, by default the available time. Without `runs`, it goes on
    until the interval is within ±0.5%. `place_buffers` adds so many places where they gain most.
    Ctrl-C raises `Interrupted`, which carries what is known so far.
    """
    line = as_line(read(instance))
    settings = settings_for(line, duration, runs, seed, place_buffers)
    if plan is None and not runs_today(line):
        plan = solve(line, threads=1)
        if plan.plan is None:
            raise InputError(f"there is no plan to simulate: {plan.cause}", file=line._file)
    simulation = conduct(line, plan, sequence, settings)
    if simulation.interrupted:
        raise Interrupted(simulation)
    return simulation


def as_line(instance: Instance) -> AssemblyLine:
    if not (isinstance(instance, AssemblyLine) and problems.find(instance.problem).work):
        cause = f"only a line can be simulated, and this problem is {instance.problem}"
        raise InputError(cause, file=instance._file)
    return instance


def settings_for(
    line: AssemblyLine, duration: float | str | None, runs: int | None, seed: int, places: int
) -> Settings:
    """The duration may name a unit, as the available time may."""
    if isinstance(duration, str):
        from linewright.tables.settings import as_typed

        try:
            [duration] = as_typed(type(line), {"available_time": duration}, line.time_unit).values()
        except InputError as error:
            raise InputError(error.cause, ("duration",)) from None
    given = {"duration": duration, "runs": runs, "seed": seed, "place_buffers": places}
    return Document(given).build(Settings)


def runs_today(line: AssemblyLine) -> bool:
    """Whether the current stations of its tasks make a whole plan."""
    is_placed = all(task.current_station for task in line.tasks)
    return is_placed and problems.find(line.problem).current_plan is not None


def conduct(
    line: AssemblyLine,
    source: PlanSource | None,
    sequence: PlanSource | Sequence[str] | None,
    settings: Settings,
    run: Run | None = None,
) -> Simulation:
    """Without a source, the plan is today's. Whoever gives the `run` can stop it."""
    plan, verdict, notes, stations, cycle_time = runnable(line, source)
    launches = Launches.levelled(line) if sequence is None else read_launches(line, sequence, notes)
    scenario = Scenario(line, stations, cycle_time, launches, settings.seed, settings.duration)
    run = run or without_limit()
    with catching_ctrl_c(run), naming(line._file):
        figures: dict[str, Any] = figures_of(scenario, settings.runs, settings.place_buffers, run)
    return Simulation(
        problem=line.problem,
        instance=line.title,
        time_unit=line.time_unit,
        seed=settings.seed,
        plan=plan.to_dict(),
        violations=verdict.violations,
        interrupted=run.interrupted,
        notes=[*line._notes, *notes, *(each for each in run.notes if each != COMPILING)],
        **figures,
    )


def without_limit() -> Run:
    """A clock that only an interruption stops. It is offered no plan."""
    return Run(Options(time_limit=LARGEST_NUMBER, threads=1), [], lambda plan: Verdict.of([], {}))


def runnable(
    line: AssemblyLine, source: PlanSource | None
) -> tuple[Record, Verdict, list[str], list[StationWork], float]:
    """As `judge`, and then the plan's stations and its cycle time."""
    plan, verdict, notes = judge(line, source)
    if faults := [each.text for each in verdict.findings if each.rule not in ABOUT_TIME]:
        more = f"; `linewright check` lists {len(faults) - 1} more" * (len(faults) > 1)
        cause = f"the plan is not valid, so the line cannot run: {faults[0]}{more}"
        raise InputError(cause, file=str((source and file_of(source)) or line._file))
    work = problems.find(line.problem).work
    assert work is not None
    cycle_time = (verdict.metrics["cycle_time"] if line.seeks_cycle else line.cycle_time) or 0
    return plan, verdict, notes, work(line, plan), cycle_time
