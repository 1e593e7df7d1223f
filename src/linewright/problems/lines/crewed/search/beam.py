"""Passes of the beam, ever wider, from either end, with prices and priorities drawn anew."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from linewright.core.run import Run
from linewright.engines import kernels
from linewright.engines.kernels import ENDED, FOUND, Floats, Ints, floats, ints, random_state, zeros
from linewright.problems.lines.crewed.bounds import MAX_RELATED, Bounds
from linewright.problems.lines.crewed.instance import MAX_OPERATORS
from linewright.problems.lines.crewed.search.data import (
    Placed,
    new_workspace,
    placements_of,
    problem_data,
)
from linewright.problems.lines.crewed.search.greedy import next_fit
from linewright.problems.lines.crewed.search.kernel import beam as kernel

KERNEL = kernels.Kernel(kernel.advance)
TICKS = 100_000
"""A worker's turn: some milliseconds, so that it soon takes up what the others have found."""
MAX_WIDTH = 2000
"""Storing a state takes a pass over its level, which dominates in a wider beam."""
WIDENING = 1.15
"""From one pass to the next. It is small, so that many settings are tried on narrow beams."""
MEMORY = 200 * 2**20
"""Bytes for the states of all workers. It narrows the beam only beyond 1,000 tasks on 2 threads."""
UNBEATEN = 2**62
MAX_INTERPRETED = 250**2
"""Tasks squared times models. Up to here, the starting plan is not worth loading numba for."""


@dataclass(frozen=True)
class PassSettings:
    forward: bool = True
    work_weight: float = 3
    """What a station's worth of work placed is worth, in stations."""
    cost_share: float = 0
    """The share of a station's price that depends on its operator's cost."""
    successor_weight: float = 0.1
    """How much more a task is worth for the work that follows it."""
    difficulty_weight: float = 0.1
    """How much more it is worth for being long, or bound to one side."""
    move_price: float = 0
    """What a move is worth, in stations."""
    largest_crew: int = MAX_OPERATORS
    """It is raised to the largest team, and cut to a full crew."""


class Search:
    def __init__(self, bounds: Bounds, run: Run):
        self._bounds = bounds
        self._encoding = bounds.encoding
        self.run = run
        self._data = {forward: problem_data(self._encoding, forward) for forward in (True, False)}
        self._position_weight = {each: self._positional_weights(each) for each in (True, False)}
        self._best_settings: PassSettings | None = None
        changes = (name for name in self._encoding.today.counted if name in ("moves", "move_cost"))
        self._change = next(changes, None)
        """On a running line, the count of changes that it keeps low."""

    def start(self) -> None:
        """The starting plan: a beam of one state, and before it a cheaper one on a large line."""
        run, (tasks, _, models) = self.run, self._encoding.time.shape
        small = tasks * tasks * models <= MAX_INTERPRETED
        if self._encoding.line.seeks_cycle:
            self._start_by_bisection()
            return
        if not small and (placements := next_fit(self._encoding, self._encoding.cycle)):
            run.propose(self._encoding.plan(placements), "start")
        line = self._encoding.line
        is_thrifty = line.objective_names[0] == line.OPERATORS and not line.count_limits
        settings = PassSettings(largest_crew=2) if is_thrifty else PassSettings()
        beam = self._beam(settings, width=1, samples=2, random=np.random.default_rng(0))
        arrays, clock, event = (self._data[True], new_workspace(self._encoding), beam), zeros(1), 0
        while event != ENDED:
            if small:
                run.require_open()
                event = KERNEL.interpret(*arrays, clock, clock[0] + tasks)
            else:
                event = KERNEL(run, clock, TICKS, *arrays)
            if event == FOUND:
                self._offer(beam, True, "start")
        run.checkpoint()

    def _start_by_bisection(self) -> None:
        """On the cycle time. The run drops a plan that has too many stations or operators."""
        encoding, low, high = self._encoding, self._bounds.cycle, self._encoding.cycle
        while low <= high:
            placements = next_fit(encoding, cycle := (low + high) // 2)
            if placements and (verdict := self.run.check(plan := encoding.plan(placements))).valid:
                self.run.keep(plan, verdict, "start")
                high = cycle - 1
            else:
                low = cycle + 1 + cycle // 100
            if self.run.best:
                self.run.checkpoint()

    def workers(self) -> list[Iterator[None]]:
        seed, threads = self.run.options.seed, self.run.options.threads
        return [self._worker(np.random.default_rng([seed, at])) for at in range(threads)]

    def _worker(self, random: np.random.Generator) -> Iterator[None]:
        rows, skills = int(self._encoding.needed.sum()), len(self._encoding.available)
        widest = max(1, min(MAX_WIDTH, MEMORY // (48 * rows * self.run.options.threads)))
        workspace, clock = new_workspace(self._encoding), zeros(1)
        for number in count():
            width = min(widest, round(WIDENING ** min(number, 60)))
            settings = self._draw_settings(random)
            data = self._data[settings.forward]
            samples = 30 + 20 * skills
            if self._change:  # Few loads keep today's tasks, and they are hard to schedule.
                width, samples = max(1, round(width**0.5)), samples * round(width**0.5)
            beam, event = self._beam(settings, width, samples, random), 0
            while event != ENDED:
                self._set_cutoff(beam)
                event = KERNEL(self.run, clock, TICKS, data, workspace, beam)
                if event == FOUND and self._offer(beam, settings.forward, "search"):
                    self._best_settings = settings
                yield

    def _draw_settings(self, random: np.random.Generator) -> PassSettings:
        """Near the last one that found a better plan, or a new one."""
        best, by_cost = self._best_settings, self._encoding.line.counts("labour_cost")
        drawn = PassSettings(
            forward=bool(random.integers(2)),
            work_weight=float(np.exp(random.uniform(-0.1, 1.5))),
            cost_share=random.choice([0.1, 0.5, 1]) * by_cost,
            successor_weight=random.choice([0, 0.05, 0.2, 0.5]),
            difficulty_weight=random.choice([0.02, 0.1, 0.3]),
        )
        if not self._encoding.line.HAS_SIDES:
            crew = np.exp(random.uniform(0, 0.5 + np.log(self._encoding.operators)))
            drawn = replace(drawn, largest_crew=round(crew))
        if self._change:
            price = np.exp(random.uniform(-4, 1)) / np.mean(self._move_costs().clip(1))
            drawn = replace(drawn, work_weight=drawn.work_weight**0.5, move_price=float(price))
        if best is None or random.random() < 0.5:
            return drawn
        work_weight = best.work_weight * random.uniform(0.8, 1.15)
        cost_share = max(drawn.cost_share, best.cost_share)
        return replace(best, work_weight=work_weight, cost_share=cost_share)

    def _set_cutoff(self, beam: kernel.Beam) -> None:
        if (best := self.run.best) is not None:
            names = self._encoding.line.STATIONS, self._encoding.line.OPERATORS, "labour_cost"
            mated, stations, cost = (best.verdict.metrics.get(name) or 0 for name in names)
            beam.best[:3] = mated, stations, min(UNBEATEN, round(cost / self._encoding.cost_unit))
            if change := self._change:
                unit = self._encoding.today.unit[change]
                beam.best[3] = round((best.verdict.metrics[change] or 0) / unit)

    def _move_costs(self) -> Ints:
        cost = self._encoding.today.cost if self._change == "move_cost" else 1
        return ints(cost * (ints(self._encoding.numbering.current) > 0) * bool(self._change))

    def _homes(self, forward: bool) -> Ints:
        numbers = ints(self._encoding.numbering.current) * bool(self._change)
        return numbers if forward else np.where(numbers, numbers.max() + 1 - numbers, 0)

    def _goals_and_limits(self) -> tuple[list[int], list[int]]:
        """In the kernel's numbers for the objectives."""
        line, names = self._encoding.line, self._encoding.line.objective_names
        known = [line.STATIONS, line.OPERATORS, "labour_cost", self._change or ""]
        limits = line.count_limits | self._encoding.today.limits
        goals = [known.index(name) for name in names if name in known]
        return goals, [limits.get(name, UNBEATEN) for name in known]

    def _offer(self, beam: kernel.Beam, forward: bool, by: str) -> bool:
        placements = placements_of(beam.placements[-1], self._encoding.operators)
        if not forward:
            placements = [each._replace(slot=-each.slot) for each in reversed(placements)]
        hand_in = self.run.propose if self._encoding.line.is_running else self.run.offer
        return hand_in(self._encoding.plan(placements), by)

    def _positional_weights(self, forward: bool) -> Floats:
        """Between 0 and 1: the work that follows each task, and its longest chain."""
        graph = self._encoding.graph if forward else self._encoding.graph.mirror
        time = self._encoding.fastest.mean(axis=1)
        chain = time.copy()
        for task in reversed(graph.order):
            chain[task] += chain[graph.successors[task]].max(initial=0)
        work = time + graph.precedes @ time if len(graph) <= MAX_RELATED else chain
        return floats((work / (work.max() or 1) + chain / (chain.max() or 1)) / 2)

    def _skill_hashes(self) -> Ints:
        """Until there is a plan, states that have hired different scarce operators are all kept.

        The cheapest way to place some tasks may use up the only operator who can do a later one.
        """
        available = ints(self._encoding.available)
        scarce = (available < self._encoding.needed.sum()) & (self.run.best is None)
        return ints(np.random.default_rng(0).integers(1, 2**40, len(available)) * scarce)

    def _beam(
        self, settings: PassSettings, width: int, samples: int, random: np.random.Generator
    ) -> kernel.Beam:
        encoding, position_weight = self._encoding, self._position_weight[settings.forward]
        tasks, _, models = encoding.time.shape
        work = encoding.fastest * encoding.needed[:, None]
        size = work.mean(axis=1) / encoding.cycle
        one_sided = ~encoding.may_do.all(axis=1)
        difficulty = settings.difficulty_weight * (size + one_sided)
        worth = size * (1 + settings.successor_weight * position_weight + difficulty)
        worth *= settings.work_weight * size.sum() / (worth.sum() or 1)
        goals, limits = self._goals_and_limits()
        return kernel.Beam(
            width=width,
            samples=samples,
            goals=ints(goals),
            best=ints([UNBEATEN] * len(limits)),
            most=ints(limits),
            largest_crew=int(
                np.clip(settings.largest_crew, encoding.needed.max(), encoding.operators)
            ),
            station_price=1.0 - settings.cost_share,
            cost_price=settings.cost_share / (max(encoding.skill_cost) or 1),
            move_price=float(settings.move_price),
            home=self._homes(settings.forward),
            move_cost=self._move_costs(),
            worth=worth + 1e-6,
            position_weight=position_weight * random.choice([0.5, 1, 3]),
            size=size,
            work=ints(work),
            bound_to=ints(np.where(one_sided, encoding.may_do.argmax(axis=1), 2)),
            tails=self._bounds.tails if settings.forward else self._bounds.heads,
            task_hash=ints(random.integers(1, 2**62, tasks)),
            skill_hash=self._skill_hashes(),
            random=random_state(int(random.integers(2**62))),
            progress=kernel.Progress.new(next_level=width, parents=1),
            states=kernel.State.array(2 * width + 1),
            placements=Placed.array(2 * width + 1, int(encoding.needed.sum())),
            first_ready=zeros(tasks),
            skill_at=zeros(encoding.operators),
            work_left=zeros(models, 3),
        )
