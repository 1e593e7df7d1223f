"""Time limits and Ctrl-C, on a line that no back end finishes."""

import json
import os
import pty
import random
import signal
import subprocess
import time
import uuid
from contextlib import suppress
from pathlib import Path

import pytest

import linewright
from tests.support import COMMAND, EXACT, saved

SOLVERS = ["auto", "search", *EXACT]


def hard_line():
    rng = random.Random(1)
    tasks = [{"id": n, "time": rng.randint(10, 60), "wage": rng.randint(1, 9)} for n in range(60)]
    return {"problem": "line", "objective": "cost", "cycle_time": 97, "tasks": tasks}


def survivors(mark):
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if mark.encode() in (process / "environ").read_bytes():
                found.append((process / "cmdline").read_text())
    return found


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_time_limit_keeps_the_best_plan(solver, compiled):
    result = linewright.solve(hard_line(), solver, time_limit=1)
    assert result.status == "feasible"
    assert result.objectives[0].bound < result.objectives[0].value


@pytest.mark.parametrize("solver", SOLVERS)
def test_ctrl_c_prints_the_best_plan_and_leaves_no_process(solver, tmp_path, compiled):
    mark, (screen, terminal) = uuid.uuid4().hex, pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, "solve", saved(tmp_path, hard_line()), "--solver", solver, "--json"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"MARK": mark, "TERM": "xterm"},
        start_new_session=True,
    )
    os.close(terminal)
    progress = b""
    while b" 3 of 60 s" not in progress and b" 4 of 60 s" not in progress:
        progress += os.read(screen, 4096)
    os.killpg(process.pid, signal.SIGINT)
    result = json.loads(process.communicate(timeout=30)[0])
    os.close(screen)
    assert b"bound" in progress
    assert (process.returncode, result["interrupted"]) == (130, True)
    assert linewright.check(hard_line(), result).valid
    for _ in range(20):
        time.sleep(0.1 * bool(survivors(mark)))
    assert not survivors(mark)
