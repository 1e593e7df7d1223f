"""Even out a plan's loads, by annealing over moves and swaps of blocks between its stations."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

import numpy as np

from linewright.core.run import Run
from linewright.cp_models.slots import NOBODY
from linewright.engines.kernels import (
    FOUND,
    Floats2,
    Kernel,
    end_to_end,
    floats,
    ints,
    starts,
    uints,
    zeros,
)
from linewright.engines.records import as_views
from linewright.problems.lines.one_sided.encode import Encoding, Station
from linewright.problems.lines.one_sided.heuristics import level_kernel
from linewright.problems.lines.one_sided.heuristics.fold import fold, returns_in
from linewright.problems.lines.one_sided.heuristics.from_today import insertions, seated
from linewright.problems.lines.one_sided.heuristics.level_kernel import (
    NO_BLOCK,
    Levels,
    Step,
    energy,
)
from linewright.problems.lines.one_sided.instance import Line, LinePlan
from linewright.problems.lines.one_sided.search.fields import is_simple
from linewright.problems.lines.one_sided.start import encoding_for

KERNEL = Kernel(level_kernel.advance)
STEPS_A_TASK, MAX_STEPS = 500, 30_000
"""In plain Python, a fifth of a second at most, so that the clock seldom decides the result."""
TIED = 5
"""The fewest moves leave little choice, so they get so many times fewer steps."""
MAX_TASKS = 3000
"""On a longer line, encoding and checking the plan would take up the time."""
TEMPERATURES = 24
"""The clock is looked at between them."""
HOT, COLD = 2, 0.005
"""Temperatures, in squares of the mean task's time."""


def level(line: Line, run: Run, follow_up: Run) -> None:
    """Replace the run's plan by a smoother one that is no worse in any objective.

    First, workers who have moved for nothing go back.
    """
    assert run.best is not None and isinstance(run.best.plan, LinePlan)
    if (
        len(line.tasks) <= MAX_TASKS
        and not follow_up.stopped
        and run.best.verdict.metrics["smoothness"]
    ):
        encoding, metrics = encoding_for(line, run), run.best.verdict.metrics
        stations = encoding.stations(run.best.plan)
        cycle = (
            min(encoding.cycle, encoding.longest(stations))
            if line.counts("cycle_time")
            else encoding.cycle
        )
        if moved := metrics.get("worker_moves"):
            plan = encoding.plan(seated(encoding, stations, cycle))
            run.exchange(plan, lambda new: (new["worker_moves"] or 0) < moved)
            metrics = run.best.verdict.metrics
            stations = encoding.stations(LinePlan.model_validate(run.best.plan))
        leveller = Leveller(encoding, stations, cycle)
        if (levelled := leveller.anneal(follow_up, run.options.seed)) != stations:
            before = metrics["smoothness"] or 0
            run.exchange(encoding.plan(levelled), lambda new: (new["smoothness"] or 0) < before)


class Leveller:
    """Stations keep their numbers, copies and workers, and on a U each task keeps its leg.

    No step empties a station, or adds to the cost or to the changes.
    """

    def __init__(self, encoding: Encoding, stations: Sequence[Station], cycle: int):
        self._encoding, self._cycle = encoding, cycle
        self._stations = list(stations)
        """They follow the steps only where the kernel proposes them."""
        self._returns = returns_in(stations)
        self._blocks = fold(encoding, self._returns)
        self._levels = self._lay_out()

    def _lay_out(self) -> Levels:
        encoding, blocks, stations = self._encoding, self._blocks, self._stations
        held = [sorted({blocks.of[task] for task in station.tasks}) for station in stations]
        slot_of, members = zeros(len(blocks)), zeros(len(held), len(blocks) - len(held) + 2)
        for slot, own in enumerate(held):
            slot_of[own], members[slot, : len(own)] = slot, own
        links = blocks.graph.predecessors, blocks.graph.successors
        pace = floats(list(map(self._pace_of, stations)))
        return Levels(
            cycle=float(self._cycle),
            mean=float(pace.mean()),
            proposes=not is_simple(encoding.line),
            time=ints([blocks.totals(each) for each in encoding.mean_times]),
            worker=ints([max(0, station.worker) for station in stations]),
            copies=ints([station.copies for station in stations]),
            link_starts=ints(list(map(starts, links))),
            links=uints(list(map(end_to_end, links))),
            slot_of=slot_of,
            members=members,
            counts=ints(list(map(len, held))),
            pace=pace,
            step=Step.new(least_squares=np.inf),
        )

    def anneal(self, run: Run, seed: int) -> list[Station]:
        """The smoothest stations that it has seen."""
        levels = self._levels
        seen, arrays = as_views(levels), (levels, _draws(seed), zeros(1))
        compiled = KERNEL.if_loaded(run)
        advance: Callable[..., int] = compiled or level_kernel.advance
        state, draws, clock = arrays if compiled else map(as_views, arrays)
        best, smoothest = (list(self._stations), levels.slot_of.copy()), self._smoothest()
        for temperature, until in self._schedule():
            if run.stopped or seen.step.least_squares <= smoothest:
                break
            while event := advance(state, draws, temperature, clock, until):
                if event == FOUND:
                    best = list(self._stations), levels.slot_of.copy()
                elif self._approve(seen.step, levels.mean):
                    level_kernel.make(seen)
        return best[0] if levels.proposes else self._filled(best[1].tolist())

    def _smoothest(self) -> float:
        """A bound on the squares: on a simple line, loads are whole and their sum is fixed."""
        pace = self._levels.pace
        return 0 if self._levels.proposes else float(-pace.sum() % len(pace))

    def _schedule(self) -> Iterator[tuple[float, int]]:
        """Each temperature, and the step at which it ends."""
        steps = min(MAX_STEPS, STEPS_A_TASK * len(self._blocks))
        steps //= TIED if self._encoding.line.counts_moves else 1
        scale = float(self._levels.pace.sum() / len(self._blocks)) ** 2
        for at in range(TEMPERATURES):
            yield (
                scale * HOT * (COLD / HOT) ** (at / (TEMPERATURES - 1)),
                steps * (at + 1) // TEMPERATURES,
            )

    def _filled(self, slot_of: list[int]) -> list[Station]:
        tasks: list[list[int]] = [[] for _ in self._stations]
        for slot, own in zip(slot_of, self._blocks.tasks, strict=True):
            tasks[slot] += own
        empty = (station._replace(tasks=[]) for station in self._stations)
        return [self._changed(each, [], own) for each, own in zip(empty, tasks, strict=True)]

    def _approve(self, step: Step, mean: float) -> bool:
        """Follow the step if all rules allow it, and give it the true paces."""
        encoding, going = self._encoding, self._blocks.tasks[step.block]
        coming = [] if step.other == NO_BLOCK else self._blocks.tasks[step.other]
        old = self._stations[step.source], self._stations[step.target]
        new = self._changed(old[0], going, coming), self._changed(old[1], coming, going)
        if not all(station.tasks and encoding.holds(station, self._cycle) for station in new):
            return False
        step.source_pace, step.target_pace = paces = self._pace_of(new[0]), self._pace_of(new[1])
        if sum(energy(mean, pace) for pace in paces) > step.allowed or self._is_dearer(new, old):
            return False
        self._stations[step.source], self._stations[step.target] = new
        return True

    def _is_dearer(self, new: Sequence[Station], old: Sequence[Station]) -> bool:
        encoding = self._encoding
        if encoding.equipment and (encoding.equipment_in(new) > encoding.equipment_in(old)).any():
            return True
        if encoding.today.staffed and encoding.today.totals(new) - encoding.today.totals(old):
            return True
        cost = encoding.cost_of
        return encoding.line.counts_costs and sum(map(cost, new)) > sum(map(cost, old))

    def _changed(self, station: Station, leaving: list[int], joining: list[int]) -> Station:
        """Without setups any valid order will do. With them, the tasks that stay keep theirs."""
        encoding = self._encoding
        tasks, rank = [task for task in station.tasks if task not in leaving], encoding.graph.rank
        if encoding.has_setups:
            for task in sorted(joining, key=rank.__getitem__):
                tasks = min(insertions(encoding, tasks, task), key=encoding.load_of, default=[])
        else:
            tasks = sorted(tasks + joining, key=rank.__getitem__)
        if encoding.legs == 1:
            return station._replace(tasks=tasks)
        tasks.sort(key=self._returns.__getitem__)
        return station._replace(tasks=tasks, returning=sum(self._returns[task] for task in tasks))

    def _pace_of(self, station: Station) -> float:
        encoding = self._encoding
        times = encoding.mean_times[0 if station.worker == NOBODY else station.worker]
        return (
            float(times[list(station.tasks)].sum() + encoding.setups_in(station.tasks))
            / station.copies
        )


@lru_cache(maxsize=1)
def _draws(seed: int) -> Floats2:
    """They are drawn here, since plain Python would take longer over them than over the steps."""
    draws = np.random.default_rng(seed).random((MAX_STEPS, 4))
    draws[:, 3] = -np.log(1 - draws[:, 3])
    return draws
