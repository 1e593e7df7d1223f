import json
from unittest import mock
from xml.etree import ElementTree

import pytest

import linewright
from linewright import problems
from tests.support import command_here, saved
from tests.test_saved_files import SAVED

LINE = "example:line-8-tasks"
PLAN = {"stations": [{"tasks": list(tasks), "parallel": 2} for tasks in ("12", "357", "468")]}


@pytest.mark.parametrize(
    ("conditions", "code"),
    [
        (["optimal", "stations<=4", " line_efficiency >= .9 ", "stations==4"], 0),
        (["stations<=4", "cost<=2000"], 5),
        (["station<=4"], 2),
        (["stations<=__import__('os')"], 2),
    ],
)
def test_solve(conditions, code):
    assert (
        command_here("solve", LINE, *(f"--require={each}" for each in conditions)).returncode
        == code
    )


@pytest.mark.parametrize(
    ("condition", "code"), [("stations==6", 0), ("stations<=4", 5), ("optimal", 5)]
)
def test_check(tmp_path, condition, code):
    assert (
        command_here("check", LINE, saved(tmp_path, PLAN), "--require", condition).returncode
        == code
    )


def test_check_proves_optimality_itself(tmp_path):
    command_here("solve", LINE, "--output", tmp_path / "plan.csv")
    assert (
        command_here("check", LINE, tmp_path / "plan.csv", "--require", "optimal").returncode == 0
    )


def test_check_says_in_json_and_as_a_test_report_what_is_not_met(tmp_path):
    conditions = "--require=stations<=4", "--require=gap<=0.9", "--require=optimal"
    report = tmp_path / "report.xml"
    ran = command_here(
        "check", LINE, saved(tmp_path, PLAN), *conditions, "--json", "--junit", report
    )
    verdict = json.loads(ran.stdout)
    assert (ran.returncode, verdict["valid"]) == (5, True)
    assert verdict["requirements"] == [
        {"text": "stations<=4", "value": 6, "met": False},
        {
            "text": "gap<=0.9",
            "value": pytest.approx(1 - 2769.8 / verdict["metrics"]["cost"], 1e-4),
            "met": True,
        },
        {"text": "optimal", "value": False, "met": False},
    ]
    cases = ElementTree.parse(report).findall(".//testcase")
    assert [len(case) for case in cases] == [0, 1, 0, 1]


def test_a_finding_names_its_rule_stations_and_tasks():
    tasks = [{"id": "a", "time": 1}, {"id": "b", "time": 1, "predecessors": ["a"]}]
    line = {"problem": "line", "cycle_time": 5, "tasks": tasks}
    verdict = linewright.check(line, {"stations": [{"tasks": ["b"]}, {"tasks": ["a"]}]})
    [found] = verdict.findings
    assert (found.rule, found.stations, sorted(found.tasks)) == ("precedence", [1, 2], ["a", "b"])
    assert verdict.violations == [found.text]


def test_a_misspelt_metric_is_refused_before_the_solve():
    with mock.patch("linewright.api.solving.execute") as execute:
        ran = command_here("solve", LINE, "--require", "statoins<=4")
    assert (ran.returncode, execute.called) == (2, False)
    assert "did you mean 'stations'" in ran.stderr


@pytest.mark.parametrize("file", sorted(SAVED.glob("*.result.json")), ids=lambda file: file.stem)
def test_every_metric_can_be_required(file):
    instance = linewright.read(str(file).replace(".result", ""))
    names = problems.find(instance.problem).metrics(instance)
    assert linewright.check(instance, file).metrics.keys() <= set(names)
