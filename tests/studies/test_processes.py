"""A disk that fills up, and the launcher as it runs where there is no fork."""

import json
import subprocess
import sys

import pytest

from tests.cli.test_stopping import hard_line
from tests.support import command_here, command_on_a_full_disk

WITHOUT_FORK = """
import os, runpy
from linewright.api import solving

def execute(instance, run, start, execute=solving.execute):
    run.progress = lambda step: step.event == "plan" and print("plan", flush=True)
    return execute(instance, run, start)

solving.execute = execute
del os.fork
runpy.run_module("linewright.studies.launcher", run_name="__main__")
"""


@pytest.mark.parametrize("room", [10, 200], ids=["in the header", "in a run"])
def test_a_disk_that_fills_up_is_exit_2_and_the_study_can_go_on(tmp_path, room):
    study = tmp_path / "study.jsonl"
    arguments = "compare", "example:dea-5-units", "--solvers", "auto", "--study", study
    full = command_on_a_full_disk(*arguments, room=room)
    assert full.returncode == 2
    assert "study.jsonl: cannot be written" in full.stderr
    assert command_here(*arguments).returncode == 0
    assert "1 of 1 runs are taken" in command_here(*arguments).stderr


def test_without_fork_a_run_winds_up_when_its_study_has_gone():
    request = {"instance": hard_line(), "title": "hard", "options": {"solver": "cpsat"}}
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", WITHOUT_FORK], text=True, **pipes) as launcher:
        print(json.dumps(request), file=launcher.stdin, flush=True)
        assert launcher.stderr.readline() == "plan\n"
        started, reply = launcher.communicate(timeout=120)[0].splitlines()
    assert started == "started"
    assert json.loads(reply)["result"]["interrupted"]
