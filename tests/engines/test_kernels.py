import json
import os
from unittest import mock

import pytest

import linewright
from linewright.engines.kernels import Kernel
from tests.support import command, example

CASES = [
    ("line-8-tasks", "search", {}),
    ("two-sided-p9", "sa", {"preset": "paper"}),
]


@pytest.mark.parametrize(("name", "solver", "params"), CASES)
def test_compiled_and_interpreted_kernels_take_the_same_steps(compiled, name, solver, params):
    def steps():
        result = linewright.solve(example(name), solver, threads=1, params=params)
        return result.plan, [step.values for step in result.history]

    with mock.patch.object(Kernel, "_fetch", lambda self, run: None):
        interpreted = steps()
    assert steps() == interpreted


def test_a_first_run_with_nowhere_to_cache_still_gives_a_plan():
    environment = os.environ | {"LINEWRIGHT_CACHE": "/dev/null/cache"}
    arguments = "example:two-sided-p9", "--solver", "sa", "--time-limit", 1, "--json"
    solved = command("solve", *arguments, env=environment)
    assert (solved.returncode, solved.stderr) == (0, "")
    assert json.loads(solved.stdout)["plan"]
