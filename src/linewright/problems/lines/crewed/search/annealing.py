"""`sa`: the paper's simulated annealing. It returns the plan of lowest energy."""

import math

import numpy as np

from linewright.core.run import Run
from linewright.core.scaling import exact, fitting_unit, units
from linewright.engines.kernels import Kernel, floats, ints, random_state, zeros
from linewright.problems.lines.crewed.encode import Encoding
from linewright.problems.lines.crewed.instance import CrewedLine
from linewright.problems.lines.crewed.search.data import (
    Placed,
    new_workspace,
    placements_of,
    problem_data,
)
from linewright.problems.lines.crewed.search.fields import Annealing
from linewright.problems.lines.crewed.search.greedy import next_fit
from linewright.problems.lines.crewed.search.kernel import annealing
from linewright.problems.lines.crewed.start import bound_line

KERNEL = Kernel(annealing.advance)
TICKS = 100_000
"""Some milliseconds, after which a better plan may be nominated."""
PAPER = {"start_temperature": 100, "end_temperature": 2, "cooling": 0.9, "chain": 5}
"""The schedule that `preset=paper` selects."""
FITTED_COOLING = 0.98
"""It takes a fitted temperature through its range in about 280 chains."""
CHECKING_SHARE = 0.02
"""The most of the time that goes to checking plans on the way. On a large line, the last plan may
take too long to check once the run has stopped."""


def anneal(line: CrewedLine, run: Run) -> None:
    encoding = bound_line(line, run).encoding
    given = dict(run.options.params)
    settings = Annealing.model_validate(PAPER | given if given.get("preset") == "paper" else given)
    costs = [exact(skill.cost) for skill in line.skills] or [0]  # Whatever the objectives.
    unit = fitting_unit(costs, max(costs))
    data = problem_data(encoding)._replace(skill_cost=ints([units(cost, unit) for cost in costs]))
    workspace, clock = new_workspace(encoding), zeros(1)
    annealer = _annealer(encoding, settings, run.options.seed)
    if placements := next_fit(encoding, encoding.cycle):
        run.nominate(encoding.plan(placements), "start")
    nominated, due = math.inf, 0.0

    def nominate() -> None:
        nonlocal nominated, due
        if (energy := float(annealer.progress.best_energy)) < nominated:
            started = run.seconds
            best = placements_of(annealer.best, encoding.operators)
            run.nominate(encoding.plan(best), "sa", {"energy": energy})
            nominated, due = energy, started + (run.seconds - started) / CHECKING_SHARE

    try:
        while not KERNEL(run, clock, TICKS, data, workspace, annealer):
            if run.seconds > due:
                nominate()
    finally:
        nominate()


def _annealer(encoding: Encoding, settings: Annealing, seed: int) -> annealing.Annealer:
    tasks, _, models = encoding.time.shape
    demands = floats([model.demand for model in encoding.line.models] or [1])
    efficiency, smoothness, cost = settings.weights
    return annealing.Annealer(
        neighbourhood=("both", "swap", "permute").index(settings.neighbourhood),
        cooling=settings.cooling or FITTED_COOLING,
        chain=settings.chain or tasks,
        weights=annealing.Figures.new(efficiency=efficiency, smoothness=smoothness, cost=cost),
        share=demands / demands.sum(),
        random=random_state(seed),
        progress=annealing.Progress.new(
            energy=math.inf,
            best_energy=math.inf,
            temperature=settings.start_temperature or 0,
            final_temperature=settings.end_temperature or 0,
        ),
        priority=ints(np.random.default_rng(seed).permutation(tasks)),
        move=zeros(3),
        refused=zeros(tasks),
        trial=Placed.array(tasks),
        best=Placed.array(tasks),
        ends=zeros(tasks, models),
        first_figures=annealing.Figures.new(),
        skill_at=zeros(2),
    )
