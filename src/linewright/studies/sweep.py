"""`sweep`: one instance, over the values of a field or of a solver's parameter."""

import json
import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from linewright import problems
from linewright.api.own_solvers import Solver
from linewright.api.reading import Source, read_with
from linewright.api.solving import make_options, prepare
from linewright.core.errors import InputError
from linewright.core.fields import Instance
from linewright.core.options import DEFAULT_TIME_LIMIT, Options, cores
from linewright.formats.sheet import Sheet
from linewright.problems.lines.common.instance import AssemblyLine
from linewright.studies.dispatch import Dispatcher, require_run_count
from linewright.studies.job import Case, Job, Row
from linewright.studies.study import Study

PARAMETER = "param."
LIMITS = "max_moves", "max_changes", "stations"
"""Of a line. A plan that keeps one value keeps all higher ones."""
MAX_VALUES = 10_000
"""Each value is validated before the first run, so a mistyped step must be refused early."""


class Sweep(Study):
    """`values` and `runs` go together, so with several seeds each value is repeated."""

    def __init__(
        self,
        field: str,
        value_of: dict[str, Any],
        rows: list[Row],
        interrupted: bool,
        metrics: Sequence[str],
    ):
        super().__init__(rows, interrupted, metrics)
        self.field, self._value_of = field, value_of
        self.values = [value_of[row.job.case.label] for row in rows]
        self._has_seeds = len({row.job.options.seed for row in rows}) > 1

    def _findings(self) -> dict[str, Any]:
        return {"field": self.field, "values": self.values}

    def _naming(self, row: Row) -> dict[str, Any]:
        value = self._value_of[row.job.case.label]
        return {self.field: json.dumps(value) if isinstance(value, list | dict) else value}

    def _own_sheets(self) -> list[Sheet]:
        return [Sheet.of("sweep", map(self._record, self.values, self._rows))]

    def _record(self, value: Any, row: Row) -> dict[str, Any]:
        result = row.result
        leading = {each.name: each.value for each in result.objectives}
        gaps = [each.gap for each in result.objectives if each.gap is not None]
        figures = leading | {"gap": max(gaps, default=None)} | result.metrics
        if result.front is not None:
            figures["points"] = len(result.front)
        if self.field in figures and (given := figures.pop(self.field)) != value:
            figures[f"{self.field}_in_plan"] = given
        return {
            **self._naming(row),
            **({"seed": row.job.options.seed} if self._has_seeds else {}),
            "status": result.status.value,
            **figures,
            "seconds": result.seconds,
            "cause": result.cause,
        }

    def _remarks(self) -> list[str]:
        causes = (f"{row.job.case.label}: {row.cause}" for row in self._rows if row.cause)
        return [*super()._remarks(), *dict.fromkeys(causes)]


def sweep(
    instance: Source,
    field: str,
    values: Sequence[Any],
    solver: str | Solver = "auto",
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    study: str | os.PathLike[str] | None = None,
    jobs: int = 1,
    cluster: str | None = None,
    seeds: Sequence[int] | None = None,
    params: Mapping[str, Any] | None = None,
    metrics: Sequence[str] = (),
    simulate: bool = False,
) -> Sweep:
    """Solve an instance for each value of a top-level field, or of a parameter of the solver.

    `seeds` replaces `seed` by several. With `simulate`, each plan of a line also gets its simulated
    output. The rest is as for `compare`.
    """
    limits = {"time_limit": time_limit, "threads": threads or shared_cores(jobs)}
    options = make_options(solver=solver, seed=seed, params=params, **limits)
    dispatcher = Dispatcher(jobs, cluster, None if study is None else Path(study))
    plain = [each.item() if hasattr(each, "item") else each for each in values]
    read, chosen = partial(read_with, instance), [seed] if seeds is None else seeds
    return sweep_field(read, field, plain, options, chosen, metrics, dispatcher, simulate)


def shared_cores(jobs: int) -> int:
    return max(1, cores() // max(1, jobs))


def sweep_field(
    read: Callable[[dict[str, Any]], Instance],
    field: str,
    values: list[Any],
    options: Options,
    seeds: Sequence[int],
    metrics: Sequence[str],
    dispatcher: Dispatcher,
    simulate: bool = False,
) -> Sweep:
    if not 0 < len(values) <= MAX_VALUES:
        raise InputError(f"a sweep takes from 1 to {MAX_VALUES:,} values", (field,))
    require_run_count(len(values) * len(seeds))
    labelled = {f"{field}={json.dumps(value)}": value for value in values}
    param, jobs, seeds = _parameter(field), list[Job](), list(dict.fromkeys(seeds))
    is_limit = field in LIMITS and all(isinstance(value, int | float) for value in values)
    ranking = _moves_first(read({field: values[0]})) if field == "stations" else {}
    if ranking:
        dispatcher.tell("each run has the fewest moves for its stations; --objective changes that")
    for label in sorted(labelled, key=labelled.__getitem__) if is_limit else labelled:
        value = labelled[label]
        case = Case.of(label, partial(read, {} if param else {field: value} | ranking))
        own = options.params | ({param: value} if param else {})
        for seed in seeds:
            follows = len(jobs) - len(seeds) if is_limit and jobs[len(seeds) - 1 :] else None
            jobs.append(Job(case, _varied(options, seed, own), follows=follows))
    first = jobs[0].case.load()
    for note in first._notes:
        dispatcher.tell(note)
    for job in jobs[: None if param else 1] if dispatcher.cluster is None else ():
        prepare(first, job.options)  # A missing solver or a bad parameter would fail its runs.
    if simulate:
        from linewright.studies.simulated import run_and_simulate

        rows = run_and_simulate(jobs, dispatcher)
    else:
        rows = dispatcher.run(jobs)
    place = {label: at for at, label in enumerate(labelled)}
    rows.sort(key=lambda row: place[row.job.case.label])
    return Sweep(field, labelled, rows, dispatcher.interrupted, metrics)


def _moves_first(line: Instance) -> dict[str, Any]:
    """By its default objectives, a running line would have the same plan under every limit."""
    if not isinstance(line, AssemblyLine) or line.model_fields_set & {"objective", "objectives"}:
        return {}
    first, *changes = line.objective_names
    is_usual = first == "stations" and "moves" in changes and not line.added_objectives
    return {"objectives": [*changes, first]} if is_usual else {}


def _varied(options: Options, seed: int, params: dict[str, object]) -> Options:
    return options.model_copy(update={"seed": make_options(seed=seed).seed, "params": params})


def _parameter(field: str) -> str | None:
    """`param.NAME`, `highs.NAME` and a name that only solvers have are a solver's parameters."""
    if "." in field:
        return field.removeprefix(PARAMETER)
    known = list(map(problems.find, problems.KINDS))
    if any(field in problem.instance.model_fields for problem in known):
        return None
    settings = (each for problem in known for each in problem.params.values())
    return field if any(field in each.model_fields for each in settings) else None
