"""Sewing lines: the checker, every solver against brute force, and the morning's job."""

import json
import random
from pathlib import Path

import pytest

import linewright
from benchmarks.work_sharing import made_up_line
from linewright.api.solving import make_options, prepare
from linewright.problems.lines.work_sharing.formulate import Stages
from tests.problems import tiny_sharing
from tests.support import EXACT, assert_solves, command_here, example, refusal, saved, values

LISTED = Path(__file__).parents[3] / "shared/data/people/sharing-tiny.json"


def line(**fields):
    return {
        "problem": "work-sharing",
        "tasks": [
            {"id": "a", "time": 0.5, "station_type": "overlock"},
            {"id": "b", "time": 1.5, "station_type": "lockstitch"},
            {"id": "c", "time": 1, "name": "Press"},
        ],
        "workers": [{"id": "Ana"}, {"id": "Ben", "cannot": ["a"]}, {"id": "Cy", "cannot": ["c"]}],
    } | fields


def plan(**shares):
    own = {"Ana": {"c": 100}, "Ben": {"b": 100}, "Cy": {"a": 50, "b": 50}} | shares
    return {"workers": [{"id": id_, "shares": each} for id_, each in own.items()]}


def test_the_figures_of_a_plan():
    verdict = linewright.check(line(cycle_time=1.25), plan(Ana={"c": 80}))
    assert verdict.metrics == {
        "cycle_time": 1.25,
        "output_per_hour": 48,
        "labour_efficiency": 0.8,
        "workers": 3,
        "present": 3,
        "machines": 3,
        "assignments": 4,
    }
    assert verdict.details["bottleneck"] == ["c"]
    assert verdict.details["machines"] == {"lockstitch": 2, "overlock": 1}
    assert [each["people_needed"] for each in verdict.details["operations"]] == [0.4, 1.2, 0.8]


@pytest.mark.parametrize(
    ("fields", "shares", "violation"),
    [
        ({}, {"Ana": {}}, "nobody does task c"),
        ({}, {"Ana": {"c": 99.5}}, "worker Ana gives task c a share of 99.5, which is no whole"),
        ({}, {"Ana": {"c": 100, "a": 1}}, "worker Ana has shares that add up to 101%"),
        ({}, {"Ben": {"b": 90, "a": 10}}, "worker Ben cannot do task a"),
        ({}, {"Di": {"a": 1}}, "there is no worker 'Di'"),
        ({}, {"Ana": {"c": 90, "z": 10}}, "there is no task 'z'"),
        ({"absent": "Ben"}, {}, "worker Ben is absent"),
        ({"max_tasks": 1}, {}, "worker Cy has 2 tasks, and may have 1"),
        ({"max_station_types": 1}, {}, "worker Cy would need overlock and lockstitch"),
        ({"max_span": 1}, {"Ana": {"a": 1, "c": 99}}, "worker Ana has tasks that are 2 places"),
        ({"machines": "lockstitch:1"}, {}, "2 workers need the machine lockstitch"),
        ({"cycle_time": 1}, {"Ana": {"c": 99}}, "task c makes 59.4 pieces an hour, and the target"),
        ({"current": plan(), "max_changes": 0}, {"Ana": {"a": 1, "c": 99}}, "it has 1 change"),
    ],
)
def test_each_rule_is_checked(fields, shares, violation):
    [found] = linewright.check(linewright.read(line(), **fields), plan(**shares)).violations
    assert found.startswith(violation)


@pytest.mark.parametrize("solver", ["auto", *EXACT])
def test_every_solver_agrees_with_brute_force(solver):
    for seed in range(100, 103 if solver == "minizinc" else 110):
        data = tiny_sharing.random_line(random.Random(seed))
        with tiny_sharing.without_start():
            assert_solves(data, solver, tiny_sharing.optimum(data))


@pytest.mark.skipif(not LISTED.exists(), reason="the listed cases are not part of the repository")
def test_the_listed_tiny_cases_are_proved():
    for case in json.loads(LISTED.read_text()):
        assert_solves(case["instance"], "auto", [case["expect"]["cycle_time"]], slack=1e-6)


@pytest.mark.parametrize(
    ("fields", "names"),
    [
        ({}, "cycle_time assignments"),
        ({"demand": 400, "available_time": "8h"}, "workers assignments"),
        ({"current": plan(), "absent": "Ben"}, "cycle_time changes assignments"),
        ({"current": plan(), "cycle_time": 2}, "workers changes assignments"),
        ({"current": plan(), "cycle_time": 2, "absent": "Ben"}, "shortfall changes assignments"),
    ],
)
def test_the_default_objectives(fields, names):
    assert linewright.read(line(), **fields).objective_names == names.split()


def test_times_are_minutes_unless_a_unit_is_given():
    assert linewright.read(line(), demand=400, available_time="8h").cycle_time == 1.2
    assert linewright.check(line(time_unit="s"), plan()).metrics["output_per_hour"] == 3600


def test_a_number_of_workers_are_equal_and_can_be_absent():
    result = linewright.solve(linewright.read(line(workers=4), absent="W2"), threads=1)
    assert values(result) == [1, 4]
    assert [each["id"] for each in result.plan["workers"]] == ["W1", "W3", "W4"]


@pytest.mark.parametrize(("cycle_time", "workers"), [(0.3, 3), (0.2999999999, 4)])
def test_a_target_is_kept_to_the_last_digit(cycle_time, workers):
    data = line(tasks=[{"id": 1, "time": 0.9}], workers=5, cycle_time=cycle_time)
    assert linewright.solve(data, threads=1, time_limit=5).metrics["workers"] == workers


def test_the_morning_keeps_the_target_with_the_fewest_changes_or_else_makes_the_most():
    def morning(**fields):
        return linewright.solve(
            linewright.read(line(), current=plan(), absent="Ben", **fields), threads=1
        )

    assert values(morning(cycle_time=2)) == [0, 0, 3]
    assert values(morning(cycle_time=1.6))[:2] == [0, 1]
    short = morning(cycle_time=1.2)
    assert short.metrics["cycle_time"] == pytest.approx(50 / 33)
    assert short.caveats == ["short of the target, at 39.6 of 50 pieces an hour"]
    firm = morning(cycle_time=1.2, objective="changes")
    assert firm.status == "infeasible"
    assert firm.cause.endswith("for such a plan, give --objective shortfall,changes")


def test_a_sweep_shows_what_each_change_buys():
    short = linewright.read(line(), current=plan(), absent="Ben")
    runs = linewright.sweep(short, "max_changes", [0, 1], threads=1).runs
    assert [each.metrics["output_per_hour"] for each in runs] == [30, 39.6]


@pytest.mark.parametrize(
    ("fields", "cause", "paths"),
    [
        (
            {"absent": "Ana,Ben"},
            "nobody present can do task c (Press); Ana and Ben could, but are absent",
            [["workers", 0, "absent"], ["workers", 1, "absent"]],
        ),
        (
            {"machines": "overlock:0"},
            "task a needs the machine overlock, and the line has none",
            [["machines", "overlock"]],
        ),
        (
            {"cycle_time": 1.2, "machines": "lockstitch:1"},
            "the target is 50 pieces an hour, and those present could make at most 40",
            [["cycle_time"], ["machines", "lockstitch"]],
        ),
        (
            {"absent": "Cy", "max_tasks": 1},
            "no plan meets all the rules together",
            [["max_tasks"], ["workers", 2, "absent"]],
        ),
    ],
)
def test_an_infeasible_line_names_its_cause(fields, cause, paths):
    result = linewright.solve(linewright.read(line(), **fields), threads=1)
    assert (result.status, result.conflict_minimal) == ("infeasible", True)
    assert result.cause.startswith(cause)
    assert [each.path for each in result.conflict] == paths


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"workers": []}, "workers: there are none"),
        ({"workers": 201}, "workers: expected a whole number from 1 to 200"),
        ({"objective": "changes"}, "objectives: no worker has current_tasks"),
        ({"objective": "shortfall"}, "objectives: shortfall needs a target"),
        ({"workers": [{"id": 1, "current_tasks": ["z"]}]}, "unknown task 'z'"),
        ({"workers": [{"id": 1, "times": {"a": 0}}]}, "cannot do task a in no time"),
        ({"current": {"workers": []}}, "none of the line's workers and tasks"),
    ],
)
def test_bad_input_is_refused(fields, message):
    assert message in refusal(line(), **fields)


@pytest.mark.parametrize(
    "data",
    [
        made_up_line(1) | {"max_tasks": 2, "machines": {"lockstitch": 30}},
        made_up_line(2, tasks=60) | {"workers": 50, "max_span": 4},
    ],
    ids=["few skills", "equal workers"],
)
def test_the_search_comes_near_the_linear_bound_in_a_few_steps(data):
    instance = linewright.read(data)
    stages = Stages(instance, run := prepare(instance, make_options(time_limit=3600)))
    steps = stages.search(stages.begin(0)).steps()
    assert any(next(steps) and run.objectives[0].gap < 0.05 for _ in range(100))


def test_a_later_stage_is_exported_with_the_earlier_one_held(tmp_path):
    said = linewright.export(line(), "lp", tmp_path / "m.lp", stage=2)
    assert said.startswith("Stage 2 of 2: minimise assignments, with cycle_time held at 1")


def test_the_shirt_line_covers_for_its_absent_workers():
    result = linewright.solve(example("work-sharing-shirts", objective="changes"), threads=1)
    assert (result.status, result.metrics["present"]) == ("optimal", 20)
    assert result.metrics["output_per_hour"] >= 70


def test_the_page_has_a_sheet_for_each_operator(tmp_path):
    page = tmp_path / "page.html"
    ran = command_here("solve", saved(tmp_path, line()), "--report", page)
    assert "Bottleneck" in ran.stdout
    assert page.read_text("utf-8").count('<section class="operator"') == 3
