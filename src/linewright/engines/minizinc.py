"""MiniZinc, with any of its solvers."""

import asyncio
import json
import math
import threading
from collections.abc import Coroutine
from contextlib import ExitStack, suppress
from copy import copy
from dataclasses import fields
from datetime import timedelta
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from linewright.core.errors import InputError, InternalError, LinewrightError, Stopped
from linewright.core.processes import ending_with_us
from linewright.core.run import Run
from linewright.core.scaling import INTEGER_LIMIT
from linewright.core.threads import POLL_SECONDS, in_background, supervise
from linewright.engines.formulation import Formulation, Found, Goal, Listener, Outcome, Solution
from linewright.engines.minizinc_setup import find_solver, package

OVERFLOWS = "invalid integer literal", "Number out of limits"
"""How Gecode says that a product of the data, or a variable's range, needs more than 32 bits."""


def model_file(formulation: Formulation) -> Path:
    return Path(str(files("linewright.mzn") / f"{formulation.name}.mzn"))


def parameters(formulation: Formulation, goal: Goal) -> dict[str, Any]:
    """Every model takes its goal as `weight` and `limit`, with an entry for each objective."""
    data = {each.name: getattr(formulation.data, each.name) for each in fields(formulation.data)}
    limits = [goal.limits.get(index, INTEGER_LIMIT) for index in range(len(goal.weights))]
    return {**data, "weight": list(goal.weights), "limit": limits}


def write_parameters(path: Path, values: dict[str, Any], run: Run) -> None:
    """Write a JSON data file a row at a time: one call for all of it could not be interrupted."""
    encode = json.JSONEncoder(default=lambda members: {"set": sorted(members)}).encode
    with path.open("w", encoding="utf-8") as file:
        for number, (name, value) in enumerate(values.items()):
            file.write(f"{',' if number else '{'}{encode(name)}:")
            if isinstance(value, list) and value and isinstance(value[0], list | tuple | set):
                for at, row in enumerate(value):
                    run.checkpoint()
                    file.write(f"{',' if at else '['}{encode(row)}")
                file.write("]")
            else:
                file.write(encode(value))
        file.write("}")


def _run_in_new_loop(search: Coroutine[None, None, bool]) -> bool:
    """On Windows, Jupyter and Dask set a default kind of loop that cannot start processes."""
    with asyncio.Runner(loop_factory=getattr(asyncio, "ProactorEventLoop", None)) as runner:
        return runner.run(search)


def _watched_driver(watches: ExitStack) -> Any:
    """The package starts MiniZinc, which would outlive this process if that were killed."""
    driver = copy(package().default_driver)
    start = driver._create_process

    async def start_watched(*arguments: Any, **options: Any) -> Any:
        process = await start(*arguments, **options)
        watches.enter_context(ending_with_us(process.pid))
        return process

    driver._create_process = start_watched
    return driver


class MiniZinc:
    def __init__(self, run: Run, formulation: Formulation, threads: int):
        self._run = run
        self._formulation = formulation
        self._solver = find_solver(run.options.tag)
        run.versions["minizinc"] = ".".join(map(str, package().default_driver.parsed_version))
        run.versions[self._solver.name.lower()] = self._solver.version
        self._options = {}
        for flag, option, value, name in [
            ("-p", "processes", threads, "threads"),
            ("-r", "random_seed", run.options.seed, "seed"),
        ]:
            if flag in self._solver.stdFlags:
                self._options[option] = value
            else:
                run.note(f"{name} not applied: {self._solver.name} does not take it")

    def minimise(self, goal: Goal, start: Solution | None, listener: Listener) -> Outcome:
        """The start reaches MiniZinc through the bounds in the data: Gecode takes no hints."""
        found: list[Found] = []
        cancelled = threading.Event()

        async def watch(data: Path) -> bool:
            search = asyncio.create_task(self._search(data, goal, listener, found))
            while not search.done():
                if cancelled.is_set():
                    search.cancel()  # The package asks MiniZinc to end, which ends its solver.
                    await asyncio.gather(search, return_exceptions=True)
                    return False
                await asyncio.wait([search], timeout=POLL_SECONDS)
            return search.result()

        proved = False
        # Windows cannot remove the file while a MiniZinc that is still ending has it open.
        with suppress(Stopped), TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            data = Path(folder, "data.json")
            write_parameters(data, parameters(self._formulation, goal), self._run)
            # In a thread of its own, the event loop cannot clash with a notebook's.
            search = in_background(lambda: _run_in_new_loop(watch(data)))
            proved = supervise(self._run, search, cancelled.set)
        if proved and found:
            listener.bounded(goal.score(found[-1].values))
        return Outcome(found[-1] if found else None, proved)

    async def _search(self, data: Path, goal: Goal, listener: Listener, found: list[Found]) -> bool:
        minizinc = package()
        status, watches = minizinc.Status.UNKNOWN, ExitStack()
        try:
            model = minizinc.Model(model_file(self._formulation))
            if additions := self._formulation.minizinc_additions:
                (own := data.with_name("included.mzn")).write_text(additions, "utf-8")
                model.add_file(own)
            instance = minizinc.Instance(self._solver, model, _watched_driver(watches))
            # This call blocks, so it must not be given the data, which may take long to read.
            instance.analyse()
            await asyncio.sleep(0)  # A cancel that came meanwhile takes effect here.
            seconds = max(0.01, min(goal.seconds, self._run.remaining, 1e6))
            async for result in instance.solutions(
                time_limit=timedelta(seconds=seconds),
                intermediate_solutions=bool({"-i", "-a"} & set(self._solver.stdFlags)),
                data=str(data),
                **self._options,
            ):
                status = result.status
                if result.solution is not None:
                    solution = vars(result.solution)
                    found.append(Found(solution, solution["objectives"]))
                    listener.found(found[-1])
                self._record(result.statistics, listener)
        except minizinc.MiniZincError as error:
            await asyncio.sleep(0.1)  # Ctrl-C can reach MiniZinc before it reaches us.
            if not self._run.stopped:
                raise self._explained(error) from error
            return False
        finally:
            watches.close()
        return status in (minizinc.Status.OPTIMAL_SOLUTION, minizinc.Status.UNSATISFIABLE)

    def _explained(self, error: Any) -> LinewrightError:
        if any(words in str(error) for words in OVERFLOWS):
            return InputError(
                f"once scaled to integers, the model's numbers are too large for "
                f"{self._solver.name}; round them to fewer decimals, or use another solver"
            )
        if not self._formulation.minizinc_additions:
            return InternalError(f"MiniZinc failed: {error}")
        line = error.location and error.location.lines[0]
        place = f"line {line}" if line and "included.mzn" in str(error.location.file) else ""
        return InputError(f"MiniZinc refuses it: {error}", place=place, file="--include")

    def _record(self, reported: dict[str, Any], listener: Listener) -> None:
        statistics = self._run.statistics
        if "flatTime" in reported:
            seconds = reported["flatTime"].total_seconds()
            statistics.build_seconds = round((statistics.build_seconds or 0) + seconds, 4)
            flat = {name: count for name, count in reported.items() if name.startswith("flat")}
            statistics.variables, statistics.constraints = (
                sum(count for name, count in flat.items() if name.endswith(kind))
                for kind in ("Vars", "Constraints")
            )
        bound = reported.get("objectiveBound")
        if isinstance(bound, int | float) and abs(bound) < INTEGER_LIMIT:
            listener.bounded(math.ceil(bound - 1e-4 - 1e-7 * abs(bound)))
