import pytest

import linewright
from tests.support import example


def plan(*stations):
    return {"stations": [{"tasks": list(tasks), "parallel": copies} for tasks, copies in stations]}


def test_the_papers_plan():
    verdict = linewright.check(example("line-8-tasks"), plan(("12", 1), ("357", 2), ("468", 1)))
    assert verdict.valid
    assert [station["load"] for station in verdict.details["stations"]] == [7, 15, 8]
    expected = {"line_efficiency": 0.9375, "balance_efficiency": 0.9556, "smoothness": 1.118}
    assert {name: verdict.metrics[name] for name in expected} == pytest.approx(expected, abs=1e-4)
    assert verdict.metrics["cost"] == pytest.approx(2769.80, abs=0.005)


@pytest.mark.parametrize(
    ("stations", "fields", "violation"),
    [
        (
            [("21", 1), ("357", 2), ("468", 1)],
            {},
            "task 2 (station 1) comes before its predecessor",
        ),
        ([("12", 1), ("357", 1), ("468", 1)], {}, "has load 15, over the cycle time 8"),
        ([("12", 1), ("357", 9), ("468", 1)], {}, "has 9 parallel copies"),
        ([("12", 1), ("357", 2), ("46", 1)], {}, "task 8 is missing"),
        ([("12", 1), ("357", 2), ("4688", 1)], {}, "task 8 is placed 2 times"),
        ([("129", 1), ("357", 2), ("468", 1)], {}, "task 9 is not in the instance"),
        ([("12", 1), ("357", 2), ("468", 1)], {"stations": 3}, "at most 3 are allowed"),
        ([("12", 1), ("357", 2), ("468", 1)], {"apart": [[1, 2]]}, "must be apart"),
        ([("12", 1), ("357", 2), ("468", 1)], {"together": [[1, 8]]}, "must be together"),
        (
            [("12", 1), ("357", 2), ("468", 1)],
            {"equipment": [{"id": "A"}, {"id": "B", "available": 1}]},
            "equipment B is needed 2 times",
        ),
    ],
)
def test_each_rule_is_checked(stations, fields, violation):
    verdict = linewright.check(example("line-8-tasks", **fields), plan(*stations))
    assert not verdict.valid
    assert violation in "\n".join(verdict.violations)


def test_a_lone_task_pays_the_setup_to_itself():
    line = {
        "problem": "line",
        "cycle_time": 5,
        "tasks": [{"id": "a", "time": 4}],
        "setups": [{"from": "a", "to": "a", "time": 2}],
    }
    assert not linewright.check(line, plan(("a", 1))).valid
    assert linewright.check(line | {"backward_setups": []}, plan(("a", 1))).valid


@pytest.mark.parametrize(
    ("time", "figures"),
    [(95, "95 s, over the cycle time 94.118 s"), (94.118, "94.118 s, over the cycle time 94.1176")],
)
def test_a_violation_has_names_and_no_more_digits_than_it_needs(time, figures):
    tasks = [{"id": "a", "name": "Press", "time": time}]
    line = {"problem": "line", "time_unit": "s", "demand": 17, "available_time": 1600}
    [text] = linewright.check(line | {"tasks": tasks}, {"stations": [{"tasks": ["a"]}]}).violations
    assert text.startswith(f"station 1 (tasks a Press) has load {figures}")
