import json

import pytest

import linewright
from tests.support import command, command_here, example

pytestmark = pytest.mark.usefixtures("warm_launchers")


def test_a_takt_what_if(tmp_path):
    arguments = "sweep", "example:line-8-tasks", "cycle_time=8.7:9:0.1", "--objective", "stations"
    swept = command(
        *arguments,
        "--solver",
        "cpsat",
        "--set",
        "max_parallel=1",
        "--jobs",
        999,
        "--json",
        "--plot",
        tmp_path / "curve.png",
    )
    study = json.loads(swept.stdout)
    assert (swept.returncode, study["values"]) == (0, [8.7, 8.8, 8.9, 9])
    assert [run["status"] for run in study["runs"]] == ["infeasible"] * 3 + ["optimal"]
    assert "oversubscribe" in swept.stderr
    assert (tmp_path / "curve.png").read_bytes().startswith(b"\x89PNG")


def test_the_page_leaves_out_costs_that_a_line_does_not_have(tmp_path):
    page = tmp_path / "sweep.html"
    command_here("sweep", "example:line-cordless-drill", "cycle_time=60,70", "--report", page)
    assert "idle time" in page.read_text()
    assert "wage cost" not in page.read_text()


def test_the_chart_has_units_whole_ticks_and_what_each_step_saves():
    tasks = [{"id": "cut", "time": 4}, {"id": "sew", "time": 5}]
    line = linewright.read({"problem": "line", "time_unit": "s", "stations": 1, "tasks": tasks})
    (axes,) = linewright.plot(linewright.sweep(line, "stations", [1, 2])).axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("stations", "cycle time (s)")
    assert all(tick % 1 == 0 for tick in axes.get_xticks())
    assert [each.get_text() for each in axes.texts] == ["-4"]


def test_any_field_of_any_problem():
    # All units make the same output, so under variable returns none could make more.
    units = example("dea-5-units", orientation="output")
    swept = linewright.sweep(units, "returns", ["constant", "variable"])
    assert [run.metrics["lowest_efficiency"] for run in swept.runs] == pytest.approx([12 / 19, 1])
    assert linewright.plot(swept).axes


@pytest.mark.parametrize(
    "over", ["cycle_time=9:1:1", "cycle_time=1:9:0", "cycle_time=8,-1", "takt=1,2", "cycle_time"]
)
def test_bad_values_are_refused_before_any_run(over):
    refused = command_here("sweep", "example:line-8-tasks", over)
    assert (refused.returncode, refused.stdout) == (2, "")
