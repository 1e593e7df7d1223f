"""What the tests of all problems share."""

import io
import json
import os
import resource
import shutil
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from itertools import count
from unittest import mock

import pytest
from hypothesis import strategies as st

import linewright
from linewright.api.solving import execute, make_options, prepare
from linewright.cli import app
from linewright.cli.exits import exit_code_of
from linewright.engines import cpsat

needs_minizinc = pytest.mark.skipif(
    not shutil.which("minizinc") and not os.environ.get("CI"),
    reason="MiniZinc is not installed: apt install minizinc",
)
EXACT = ["cpsat", "highs", "scip", pytest.param("minizinc", marks=needs_minizinc)]
COMMAND = [sys.executable, "-m", "linewright"]
randoms = st.randoms(use_true_random=True)


def drawn(make, *arguments, **options):
    """What `make` builds from choices that Hypothesis draws, so that a failing case shrinks."""
    return st.randoms(use_true_random=False).map(lambda rng: make(rng, *arguments, **options))


def command(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options
    )


def command_here(*arguments, cwd="."):
    """As `command`, but in this process, which spares loading the libraries again."""
    out, err = io.StringIO(), io.StringIO()
    with chdir(cwd), redirect_stdout(out), redirect_stderr(err):
        code = exit_code_of(lambda: app(list(map(str, arguments)), prog_name="linewright"))
    return subprocess.CompletedProcess(arguments, code, out.getvalue(), err.getvalue())


def command_on_a_full_disk(*arguments, room, **options):
    """No file can grow beyond `room` bytes. Python would cache its bytecode cut short."""
    return command(
        *arguments,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        **options,
    )


def example(name, **fields):
    return linewright.read(f"example:{name}", **fields)


def values(result):
    return [objective.value for objective in result.objectives]


def refusal(source, **fields):
    """The message with which an instance is refused."""
    with pytest.raises(linewright.InputError) as caught:
        linewright.solve(linewright.read(source, **fields), time_limit=5)
    return str(caught.value)


def saved(folder, data, name="instance.json"):
    (folder / name).write_text(json.dumps(data))
    return folder / name


def solve_until(instance, is_reached, steps=3000, seed=0):
    """The result once the first objective is good enough, or after so many neighbourhoods.

    On one thread, neither depends on the clock.
    """
    instance, taken, step = linewright.read(instance), count(1), cpsat.solve_neighbourhood

    def watch(news):
        if news.values[0] is not None and is_reached(run.objectives[0]):
            run.abandon()

    def counted(*arguments):
        if next(taken) > steps:
            run.abandon()
        return step(*arguments)

    run = prepare(instance, make_options(threads=1, time_limit=3600, level=False, seed=seed), watch)
    with mock.patch.object(cpsat, "solve_neighbourhood", counted):
        return execute(instance, run)


def assert_solves(instance, solver, optimum, slack=0):
    """`optimum` lists the objectives' best values, or is None where there is no plan."""
    result = linewright.solve(instance, solver, time_limit=60, threads=1)
    if optimum is None:
        assert result.status == "infeasible"
        return
    assert result.status == "optimal"
    assert linewright.check(instance, result).valid
    for objective, best in zip(result.objectives, optimum, strict=True):
        assert objective.value == pytest.approx(float(best), abs=objective.tolerance + slack + 1e-9)
        assert objective.tolerance <= 1e-3 * max(1, abs(best))
