"""A conflict must clash alone, and have no rule to spare. Brute force judges both."""

import json
from copy import deepcopy
from functools import partial

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import linewright
from tests.problems.line import planted, tiny
from tests.problems.two_sided import tiny as two_sided
from tests.support import command_here, drawn


def keeping(data, paths):
    """The line with only these of its rules."""
    line, paths = deepcopy(data), set(map(tuple, paths))

    def kept(entries, *path):
        return [each for at, each in enumerate(entries) if (*path, at) in paths]

    line |= {field: kept(line.get(field, []), field) for field in ("together", "apart")}
    if line["problem"] == "line":
        line["objective"] = "stations"
        line.pop("objectives", None)
    if ("cycle_time",) not in paths:
        line["cycle_time"] = 10**4
    for field in ("stations", "max_moves"):
        if (field,) not in paths:
            line.pop(field, None)
    line["limits"] = {
        n: most if ("limits", n) in paths else 10**4 for n, most in line.get("limits", {}).items()
    }
    for field in ("equipment", "skills"):
        for at, kind in enumerate(line.get(field, [])):
            kind["available"] = kind["available"] if (field, at, "available") in paths else None
    for at, worker in enumerate(line.get("workers", [])):
        worker["cannot"] = kept(worker["cannot"], "workers", at, "cannot")
    for at, task in enumerate(line["tasks"]):
        task["predecessors"] = kept(task["predecessors"], "tasks", at, "predecessors")
        for field in ("allowed_stations", "station_type"):
            if ("tasks", at, field) not in paths:
                task.pop(field, None)
        if "side" in task and ("tasks", at, "side") not in paths:
            task["side"] = "E"
    return line


def assert_is_minimal(data, result, has_plan):
    paths = [each.path for each in result.conflict]
    assert (result.status, result.conflict_minimal) == ("infeasible", True)
    assert not has_plan(keeping(data, paths))
    assert all(has_plan(keeping(data, [p for p in paths if p != spare])) for spare in paths)


def is_solved(line):
    return linewright.solve(line, "cpsat").plan is not None


@pytest.mark.parametrize(
    ("make", "optimum"),
    [
        (partial(tiny.random_line, most=5), tiny.optimum),
        (partial(two_sided.random_line, most=4), two_sided.optimum),
    ],
    ids=["line", "two-sided"],
)
@settings(max_examples=12)
@given(source=st.data())
def test_conflicts_agree_with_brute_force(make, optimum, source):
    data = source.draw(drawn(make))
    assume(optimum(data) is None)
    assert_is_minimal(data, linewright.solve(data), lambda line: optimum(line) is not None)


def test_a_two_sided_line_says_what_would_do():
    tasks = [{"id": at, "time": 1, "uses": {"space": 2}, "allowed_stations": 1} for at in "abc"]
    line = {"problem": "two-sided", "cycle_time": 9, "limits": {"space": 3}, "tasks": tasks}
    result = linewright.solve(line)
    assert [each.path[-1] for each in result.conflict] == ["space", *["allowed_stations"] * 3]
    assert result.cause.endswith("A limit of 6 on space would do")


def test_shared_cases(data):
    for line in json.loads((data / "rules/conflicts.json").read_text()):
        assert_is_minimal(line, linewright.solve(line), is_solved)


@pytest.mark.parametrize("clash", ["apart", "time", "precedence"])
def test_three_rules_hidden_in_a_long_line(clash):
    line, _ = planted.for_stations(300)
    extra = [
        {"id": id_, "time": 35 if clash == "time" else 1, "allowed_stations": [7]} for id_ in "xy"
    ]
    third = ["cycle_time"]
    if clash == "apart":
        line["apart"], third = [["x", "y"]], ["apart", 0]
    elif clash == "precedence":
        extra[1] |= {"allowed_stations": [5], "predecessors": ["x"]}
        third = ["tasks", 301, "predecessors", 0]
    line["tasks"] += extra
    result = linewright.solve(line)
    locks = [["tasks", at, "allowed_stations"] for at in (300, 301)]
    assert {tuple(each.path) for each in result.conflict} == set(map(tuple, [*locks, third]))
    assert result.conflict_minimal


def test_a_clash_hidden_in_a_long_two_sided_line(compiled):
    line, _ = planted.two_sided(100)
    line["tasks"] += [{"id": id_, "time": 35, "allowed_stations": [3]} for id_ in "xyz"]
    result = linewright.solve(line)
    locks = [["tasks", at, "allowed_stations"] for at in (100, 101, 102)]
    assert [each.path for each in result.conflict] == [["cycle_time"], *locks]
    assert result.conflict_minimal


def test_the_cause_says_what_would_do():
    tasks = [{"id": at, "time": 6} for at in "abc"]
    result = linewright.solve({"problem": "line", "cycle_time": 10, "stations": 2, "tasks": tasks})
    assert [each.path for each in result.conflict] == [["cycle_time"], ["stations"]]
    assert result.cause.endswith("A cycle time of 12, or 3 stations, would do")


def test_a_rule_from_a_table_names_its_cell(tmp_path):
    rows = ["Task,Time,Predecessors,Allowed stations", "a,1,,2", "b,1,a,1"]
    (tmp_path / "line.csv").write_text("\n".join(rows))
    ran = command_here("solve", tmp_path / "line.csv", "--cycle-time", 5)
    assert ran.returncode == 3
    assert "row 3, column D (Allowed stations): task b is allowed only in station 1" in ran.stdout


def test_without_time_the_set_still_clashes():
    tasks = [{"id": at, "time": 6} for at in "abc"]
    line = {
        "problem": "line",
        "cycle_time": 10,
        "stations": 2,
        "apart": [["a", "b"]],
        "tasks": tasks,
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("linewright.problems.lines.common.conflict.explain.SECONDS", 0)
        result = linewright.solve(line)
    assert (len(result.conflict), result.conflict_minimal) == (3, False)
