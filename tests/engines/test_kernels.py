import json
import os
import shutil
import time
from importlib import import_module
from unittest import mock

import numpy as np
import pytest

import linewright
from benchmarks.cells import made_up_plant
from benchmarks.sequences import made_up_day
from linewright import problems
from linewright.api.solving import execute, make_options, prepare
from linewright.core.errors import Stopped
from linewright.engines import kernel_cache
from linewright.engines.kernels import COMPILING, SLICE_SECONDS, Ints, Kernel, zeros
from linewright.engines.records import Struct, as_ctypes
from linewright.problems.lines.one_sided.heuristics import level
from tests.problems.line import planted
from tests.problems.line.tiny import without_start
from tests.support import command, example


def matrix():
    ones = np.random.default_rng(0).random((12, 20)) < 0.3
    machines = [{"id": at, "parts": row.nonzero()[0].tolist()} for at, row in enumerate(ones)]
    return {"problem": "grouping", "machines": machines}


def floor():
    departments = [{"id": at, "area": 2 + at % 4, "max_aspect_ratio": 4} for at in range(8)]
    flows = [{"from": at, "to": (3 * at + 1) % 8, "amount": 1 + at} for at in range(8)]
    size = {"width": 7, "height": 4}
    return {"problem": "layout", "departments": departments, "flows": flows} | size


def staffed():
    line, _ = planted.for_cycle_time(70)
    times = np.random.default_rng(0).integers(1, 30, (line["stations"], 70)).tolist()
    return line | {
        "workers": [{"id": at, "times": dict(enumerate(row))} for at, row in enumerate(times)]
    }


def priced():
    line, rng = planted.with_setups(70)[0], np.random.default_rng(0)
    tasks = [task | {"wage": int(rng.integers(1, 9))} for task in line["tasks"]]
    return line | {"tasks": tasks, "objective": "cost", "max_parallel": 2}


CASES = {
    "stations": ("lines.one_sided.search.simple", "search", lambda: planted.for_stations(130)[0]),
    "cycle time": (
        "lines.one_sided.search.simple",
        "search",
        lambda: planted.for_cycle_time(63)[0],
    ),
    "setups": ("lines.one_sided.search.beam", "search", lambda: planted.with_setups(70)[0]),
    "cost": ("lines.one_sided.search.beam", "search", lambda: planted.for_cost(70)[0]),
    "load prices": ("lines.one_sided.search.prices", "search", priced),
    "u": (
        "lines.one_sided.search.simple",
        "search",
        lambda: planted.for_stations(130)[0] | {"shape": "u"},
    ),
    "workers": ("lines.one_sided.search.staffing", "search", staffed),
    "few moves": ("lines.one_sided.repair.round", "auto", lambda: planted.after_a_rise(120)[0]),
    "parallel": ("lines.one_sided.search.beam", "search", lambda: example("line-8-tasks")),
    "two-sided beam": ("lines.crewed.search.beam", "search", lambda: planted.two_sided(70)[0]),
    "crews": (
        "lines.crewed.search.beam",
        "search",
        lambda: example("multi-manned-city-bus", cycle_time=60),
    ),
    "two-sided annealing": (
        "lines.crewed.search.annealing",
        "sa",
        lambda: planted.two_sided(70)[0],
    ),
    "cells": ("cells.search", "auto", lambda: made_up_plant(1, parts=10, periods=2)),
    "grouping": ("grouping.search", "search", matrix),
    "cell prices": ("grouping.partitioning", "auto", matrix),
    "layout annealing": ("layout.search", "search", floor),
    "layout enumeration": ("layout.enumeration", "auto", floor),
    "sequence": ("sequence.search", "search", lambda: made_up_day(1, 60)),
    "layout decoding": ("layout.genetic", "ga", floor),
}


def test_every_kernel_has_a_case():
    kernels = {module for kind in problems.KINDS for module in problems.find(kind).kernels}
    cases = {f"linewright.problems.{module}" for module, _, _ in CASES.values()}
    assert kernels == cases | {level.__name__}


def contents(value):
    """All that a kernel's argument holds, with floats rounded."""
    if isinstance(value, tuple):
        return [contents(each) for each in value]
    array = np.asarray(value)
    if array.dtype.names:
        return [contents(array[name]) for name in array.dtype.names]
    return hash((array.round(6) + 0.0 if array.dtype == float else array).tobytes())


@pytest.mark.parametrize("case", CASES)
def test_compiled_and_interpreted_kernels_take_the_same_steps(compiled, case):
    module, solver, make = CASES[case]
    tested, instance = import_module(f"linewright.problems.{module}").KERNEL, make()

    def steps(interpreted):
        trace = []

        def short_turn(kernel, run, clock, ticks, *arrays):
            if len(trace) == 12:
                run.abandon()
                raise Stopped
            advance = kernel.interpret if interpreted and kernel is tested else kernel._fetch(run)
            event = advance(*arrays, clock, int(clock[0]) + 2500)
            if kernel is tested:
                trace.append((event, int(clock[0]), contents(arrays)))
            return event

        with without_start(), mock.patch.object(Kernel, "__call__", short_turn):
            result = linewright.solve(instance, solver, threads=1)
        assert trace
        assert result.plan is None or linewright.check(instance, result).valid
        return trace, result.plan, [step.values for step in result.history]

    assert steps(interpreted=True) == steps(interpreted=False)


@pytest.mark.parametrize("name", ["line-cordless-drill", "line-washing-machines"])
def test_levelling_gives_the_same_plan_in_both_forms(compiled, name):
    def plan(form):
        with mock.patch.object(level.KERNEL, "if_loaded", side_effect=form) as asked:
            result = linewright.solve(example(name), threads=1)
        assert asked.called
        return result.plan

    assert plan(lambda run: None) == plan(level.KERNEL._fetch)


def test_plain_python_writes_through_to_the_records():
    class Entry(Struct):
        used: bool
        count: int
        share: float

    one, table = Entry.new(used=True, count=3), Entry.array(2, 3)
    as_ctypes(one).share = 0.5
    as_ctypes(table)[1][2] = as_ctypes(one)
    assert table.tolist() == [[(False, 0, 0)] * 3, [(False, 0, 0)] * 2 + [(True, 3, 0.5)]]


def solve_afresh(cache, seconds, **environment):
    arguments = "example:two-sided-p9", "--solver", "sa", "--time-limit", seconds, "--json"
    environment = os.environ | {"LINEWRIGHT_CACHE": str(cache)} | environment
    solved = command("solve", *arguments, "--param", "chain=100000", env=environment)
    result = json.loads(solved.stdout)
    assert (solved.returncode, bool(result["plan"])) == (0, True)
    assert solved.stderr.count("note: ") == len(result["notes"])
    return result["notes"]


def test_a_first_run_with_nowhere_to_cache_gives_a_plan_and_a_note():
    assert solve_afresh("/dev/null/cache", 1) == [COMPILING]


def test_a_run_that_finds_the_kernel_in_the_cache_has_no_note(compiled):
    assert solve_afresh(kernel_cache.folder().parent, 1) == []


def test_a_cache_from_another_processor_is_filled_anew(compiled, tmp_path):
    folder = shutil.copytree(kernel_cache.folder(), tmp_path / kernel_cache.folder().name)
    before = set(folder.rglob("*.nbc"))
    assert solve_afresh(tmp_path, 2, NUMBA_CPU_NAME="generic") == [COMPILING]
    while any(folder.glob("*.claim")):
        time.sleep(0.05)
    assert set(folder.rglob("*.nbc")) > before
    assert solve_afresh(tmp_path, 1, NUMBA_CPU_NAME="generic") == []


def test_without_numba_a_run_gives_a_plan_and_the_cause(tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('no LLVM here')")
    [note] = solve_afresh(tmp_path, 3, PYTHONPATH=str(tmp_path))
    assert "cannot be compiled" in note and "ImportError: no LLVM here" in note


def count(clock: Ints, until: int) -> int:
    clock[0] = until
    return 0


def count_in_python_only(clock: Ints, until: int) -> int:
    clock[0] = json.loads(str(until))
    return 0


@pytest.fixture
def empty_cache(tmp_path):
    """Kernels ask for compiled speed at once, and no other process can be started to compile."""
    with (
        mock.patch.object(kernel_cache, "folder", lambda: tmp_path),
        mock.patch.object(kernel_cache, "start_compiler", side_effect=OSError),
        mock.patch("linewright.engines.kernels.MAX_INTERPRETED_SECONDS", 0),
    ):
        yield tmp_path


def test_a_part_of_a_run_reports_that_the_kernel_was_compiling(empty_cache):
    kernel, run = Kernel(count), prepare(example("line-8-tasks"), make_options())
    kernel_cache.marker(count, empty_cache).with_suffix(".claim").touch()
    assert not kernel.slow
    kernel(run.part(60, [], run.check).part(60, [], run.check), zeros(1), 100)
    assert (kernel.slow, run.notes) == (True, [COMPILING])
    kernel.load()
    assert not kernel.slow


def test_a_thread_that_makes_room_for_the_compiler_returns_with_the_kernel(empty_cache):
    kernel, run = Kernel(count), prepare(example("line-8-tasks"), make_options(threads=2))
    claim = kernel_cache.marker(count, empty_cache).with_suffix(".claim")
    claim.touch()
    kernel(run, zeros(1), 100)
    assert kernel.lags(run)
    with mock.patch("linewright.engines.compiler.warm_up", side_effect=claim.unlink):
        kernel.await_compiler(run)
    assert not kernel.slow


def test_a_load_that_another_thread_disturbs_is_tried_again(empty_cache):
    outcomes = [RuntimeError("dictionary changed size during iteration"), count]
    with mock.patch("linewright.engines.compiler.compile_kernel", side_effect=outcomes):
        (kernel := Kernel(count)).load()
    assert not kernel.slow


@pytest.mark.parametrize("damaged_cache", [False, True])
def test_a_kernel_that_cannot_compile_or_load_stays_slow_and_goes_on(empty_cache, damaged_cache):
    if damaged_cache:
        Kernel(count).load()
        next(empty_cache.rglob("*.nbc")).write_bytes(b"damaged")
    kernel, clock = Kernel(count if damaged_cache else count_in_python_only), zeros(1)
    with pytest.raises(linewright.InputError, match="cannot be compiled"):
        kernel.load()
    run = prepare(example("line-8-tasks"), make_options())
    kernel(run.part(60, [], run.check), clock, 100)
    assert kernel.lags(run) and clock[0] > 0
    assert ["cannot be compiled" in note for note in run.notes] == [True]


@pytest.mark.parametrize("solver", ["sa", "search"])
def test_two_sided_kernels_return_within_a_pass_over_the_tasks(solver):
    """Without arcs and with long stations, filling a single one takes many passes."""
    tasks = [{"id": number, "time": 1 + number % 7} for number in range(300)]
    line = linewright.read({"problem": "two-sided", "cycle_time": 151, "tasks": tasks})
    run, overruns = prepare(line, make_options(solver=solver, threads=1)), []

    def one_tick_at_a_time(kernel, run, clock, ticks, *arrays):
        while len(overruns) < 2000:
            until = clock[0] + 1
            kernel.interpret(*arrays, clock, until)
            overruns.append(clock[0] - until)
        raise Stopped

    with mock.patch.object(Kernel, "__call__", one_tick_at_a_time):
        execute(line, run)
    assert len(overruns) == 2000
    assert max(overruns) < len(tasks)


@pytest.mark.parametrize("solver", ["sa", "search"])
def test_where_slices_end_changes_no_result(solver):
    def steps():
        line = example("two-sided-p9", objectives=["mated_stations"])
        params = {"preset": "paper"} if solver == "sa" else {}
        result = linewright.solve(line, solver, threads=1, params=params)
        return result.plan, result.metrics, [step.values for step in result.history]

    with mock.patch("linewright.engines.kernels.SLICE_SECONDS", -1):
        tick_by_tick = steps()
    assert steps() == tick_by_tick


def test_slices_shrink_where_ticks_are_slow():
    seconds, slices = [0.0], []

    def advance(clock, until):
        slices.append(until - clock[0])
        seconds[0] += slices[-1] * SLICE_SECONDS / (1000 if clock[0] < 10_000 else 10)
        clock[0] = until
        return 0

    run = prepare(example("line-8-tasks"), make_options())
    with (
        mock.patch("time.thread_time", lambda: seconds[0]),
        mock.patch.object(Kernel, "_fetch", lambda self, run: None),
    ):
        Kernel(advance)(run, zeros(1), 15_000)
    assert (sum(slices), max(slices), max(slices[-10:])) == (15_000, 1024, 16)
