import json
import subprocess
import sys

import pytest

import linewright
from tests.support import command, command_here, saved

EXAMPLE = "example:line-8-tasks"


def test_a_saved_result_passes_check_until_the_line_changes(tmp_path):
    solved = command_here("solve", EXAMPLE, "--json", "--output", tmp_path / "result.json")
    assert solved.returncode == 0
    assert json.loads(solved.stdout) == json.loads((tmp_path / "result.json").read_text())
    assert command_here("check", EXAMPLE, tmp_path / "result.json").returncode == 0
    checked = command_here("check", EXAMPLE, tmp_path / "result.json", "--cycle-time", 7, "--json")
    assert checked.returncode == 5
    assert len(json.loads(checked.stdout)["violations"]) == 2


def test_infeasible_is_exit_3_with_json():
    solved = command("solve", EXAMPLE, "--set", "max_parallel=1", "--json")
    result = json.loads(solved.stdout)
    assert (solved.returncode, result["status"], result["plan"]) == (3, "infeasible", None)


def test_no_plan_in_time_is_exit_4(tmp_path):
    times = [5, 4, 3, 3, 3, 2]
    tasks = [{"id": at, "time": time} for at, time in enumerate(times)]
    file = saved(tmp_path, {"problem": "line", "cycle_time": 10, "stations": 2, "tasks": tasks})
    solved = command_here("solve", file, "--time-limit", 1e-6, "--json")
    assert (solved.returncode, json.loads(solved.stdout)["status"]) == (4, "unknown")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nowhere.json"], "nowhere.json: cannot be read"),
        ([EXAMPLE, "--solver", "cpast"], "did you mean 'cpsat'?"),
        ([EXAMPLE, "--set", "cycle"], "NAME=VALUE"),
        ([EXAMPLE, "--time-limit", "nan"], "time_limit"),
        ([EXAMPLE, "--output", "no/such/folder.json"], "cannot be written"),
    ],
)
def test_bad_usage_is_exit_2(arguments, message):
    refused = command_here("solve", *arguments, "--json")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert message in refused.stderr
    assert "Traceback" not in refused.stderr


def test_a_missing_minizinc_says_how_to_install_it():
    refused = command("solve", EXAMPLE, "--solver", "minizinc", env={"PATH": ""})
    assert refused.returncode == 2
    assert refused.stderr.count("\n") == 1
    assert "apt install minizinc" in refused.stderr


def test_names_stay_text(tmp_path):
    tasks = [{"id": "[bold]a[/b]", "time": 1}, {"id": "\x1b[2J:smile:", "time": 1}]
    shown = command("solve", saved(tmp_path, {"problem": "line", "cycle_time": 2, "tasks": tasks}))
    assert "[bold]a[/b]" in shown.stdout
    assert "\\x1b[2J:smile:" in shown.stdout


def test_examples_are_copied_out_but_overwrite_nothing(tmp_path):
    assert command_here("examples", "line-8-tasks", cwd=tmp_path).returncode == 0
    assert linewright.read(tmp_path / "line-8-tasks.json").cycle_time == 8
    assert command_here("examples", "line-8-tasks", cwd=tmp_path).returncode == 2
    assert "line-cordless-drill" in command_here("examples").stdout


def test_schema_and_solvers():
    assert "cycle_time" in json.loads(command_here("schema", "line").stdout)["properties"]
    listed = json.loads(command_here("solvers", "--json").stdout)["solvers"]
    assert {"auto", "cpsat", "highs", "scip"} <= {each["name"] for each in listed if each["runs"]}


def test_help_loads_nothing_heavy():
    code = "import sys, linewright.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "pydantic", "ortools", "numba", "rich"} & set(loaded)


def test_check_prints_a_given_plan_only_if_it_is_valid(tmp_path):
    tasks = [{"id": "cut", "time": 4}, {"id": "sew", "time": 5}]
    line = saved(tmp_path, {"problem": "line", "cycle_time": 9, "tasks": tasks})
    plan = saved(tmp_path, {"stations": [{"tasks": ["sew"]}, {"tasks": ["cut"]}]}, "plan.json")
    page = tmp_path / "sheets.html"

    refused = command_here("check", line, plan, "--cycle-time", 4, "--report", page)
    assert (refused.returncode, page.exists()) == (5, False)
    assert "sheets.html is not written" in refused.stderr

    assert command_here("check", line, plan, "--report", page).returncode == 0
    _, first, second = page.read_text("utf-8").split('<section class="operator"')
    assert "sew" in first
    assert "cut" in second
