"""Objectives in priority order, levelling, and the fewest moves."""

import json
from unittest import mock

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linewright
from linewright.problems.lines.one_sided import solvers
from tests.problems.line import all_plans, planted
from tests.problems.line.tiny import random_line
from tests.support import (
    EXACT,
    assert_solves,
    command_here,
    drawn,
    example,
    refusal,
    solve_until,
    values,
)

LINEAR = [goal for goal in all_plans.GOALS if goal != "smoothness"]


@pytest.mark.parametrize("solver", ["auto", *EXACT])
@settings(max_examples=8)
@given(source=st.data())
def test_every_back_end_agrees_with_brute_force(solver, source):
    line = source.draw(
        drawn(all_plans.running_line, LINEAR if solver in ("highs", "scip") else all_plans.GOALS)
    )
    assert_solves(line, solver, all_plans.optimum(line), slack=1e-6)


@settings(max_examples=20)
@given(source=st.data())
def test_the_neighbourhoods_agree_with_brute_force(compiled, source):
    line = source.draw(drawn(all_plans.running_line))
    with mock.patch.object(solvers, "SMALL", 0), mock.patch.object(solvers, "PATIENCE", 20):
        assert_solves(line, "auto", all_plans.optimum(line), slack=1e-6)


@pytest.mark.parametrize("solver", ["auto", "cpsat"])
def test_shared_cases(data, solver):
    for case in json.loads((data / "rules/objectives-tiny.json").read_text()):
        assert_solves(
            case["instance"], solver, case["expect"] and list(case["expect"].values()), 1e-4
        )


def test_a_mip_refuses_smoothness_and_names_a_solver():
    with pytest.raises(linewright.InputError, match="highs cannot minimise it; use cpsat"):
        linewright.solve(example("line-8-tasks", objective="stations,smoothness"), "highs")


def test_a_later_cycle_time_is_the_shortest_within_the_takt():
    line = example("line-cordless-drill", objective="stations,cycle_time")
    stations, cycle_time = values(linewright.solve(line))
    shortest = example("line-cordless-drill", objective="cycle_time", stations=stations)
    assert [cycle_time] == values(linewright.solve(shortest)) and cycle_time < 62


def test_the_first_example_is_level_and_repeats():
    first, second = (linewright.solve(example("line-cordless-drill"), threads=1) for _ in "12")
    loads = [station["load"] for station in first.details["stations"]]
    assert min(loads) >= 0.85 * max(loads)
    assert (first.plan, first.status, len(first.objectives)) == (second.plan, "optimal", 1)


@settings(max_examples=20)
@given(source=st.data())
def test_levelling_worsens_nothing(source):
    line = source.draw(drawn(random_line, most=7))
    level, plain = (linewright.solve(line, threads=1, level=each) for each in (True, False))
    assert level.status == plain.status
    if plain.plan:
        assert values(level)[0] <= values(plain)[0] * (1 + 1e-9)
        assert level.metrics["smoothness"] <= plain.metrics["smoothness"]


def test_times_too_fine_to_square_are_still_smoothed():
    tasks = [{"id": at, "time": 100 + at + 1e-6} for at in range(6)]
    line = {"problem": "line", "cycle_time": 700, "max_parallel": 3, "tasks": tasks}
    result = linewright.solve(line | {"objective": "smoothness", "apart": [[0, 1]]})
    assert result.status == "feasible" and "too fine to prove" in result.notes[-1]


def test_a_named_solver_keeps_its_own_plan():
    line = example("line-cordless-drill")
    level, plain = (
        linewright.solve(line, "cpsat", threads=1, level=each) for each in (True, False)
    )
    assert level.plan == plain.plan


def test_a_line_that_still_holds_is_left_alone():
    today = linewright.solve(example("line-cordless-drill"), level=False)
    result = linewright.solve(example("line-cordless-drill", current=today))
    assert [(each.name, each.value) for each in result.objectives] == [
        ("stations", 9),
        ("moves", 0),
    ]
    assert result.details["moves"] == []


def in_tens(plan, field):
    """With room for new stations between any two."""
    return {field: [each | {"number": 10 * at} for at, each in enumerate(plan[field], 1)]}


def is_few(moves):
    return moves.value <= 15


def test_a_long_line_absorbs_longer_tasks_with_few_moves(compiled):
    """Each of five tasks grows by what two moves to a new station can make room for."""
    line, _ = planted.for_stations(200)
    line["cycle_time"] = 66
    today = in_tens(linewright.solve(line, threads=1, level=False).plan, "stations")
    for task in line["tasks"][:5]:
        task["time"] += 8
    result = solve_until(linewright.read(line, current=today, objective="moves"), is_few)
    assert values(result)[0] <= 15 and result.objectives[0].bound >= 1


@pytest.mark.parametrize(
    ("step", "fields"),
    [
        (10, {}),
        (1, {"insert_stations": True}),
        (10, {"shape": "u", "max_parallel": 2}),
    ],
)
def test_a_rise_in_demand_takes_no_more_moves_than_planted(compiled, step, fields):
    line, moves = planted.after_a_rise(600, step=step)
    result = solve_until(line | fields, lambda found: found.value <= moves, steps=300)
    assert values(result)[0] <= moves and result.found_by == "search"


def test_the_fewest_stations_keep_today_s_numbers(compiled):
    line, _ = planted.after_a_rise(120)
    result = solve_until(line | {"objective": "stations"}, lambda found: found.gap == 0)
    assert values(result) == [24] and result.metrics["moves"] < 100


def test_a_small_repair_is_proved(data):
    assert_solves(data.parent / "cases" / "small-repair.json", "auto", [14, 1])


def test_workers_who_can_do_little_get_a_first_plan_from_the_start():
    result = solve_until(example("line-polo-shirts"), lambda found: True)
    assert result.found_by == "start"


def test_new_and_gone_tasks_are_noted():
    tasks = [{"id": "a", "time": 4}, {"id": "c", "time": 4, "predecessors": ["a"]}]
    line = {"problem": "line", "cycle_time": 9, "tasks": tasks}
    today = {"stations": [{"number": 10, "tasks": ["a", "b"]}]}
    result = linewright.solve(linewright.read(line, current=today))
    assert result.notes[:2] == [
        "new since that plan, and free to go anywhere: c",
        "gone since that plan: b",
    ]
    assert (result.details["moves"], result.details["new"]) == ([], [{"task": "c", "to": 10}])


def test_check_judges_the_line_as_it_runs():
    tasks = [{"id": at, "time": 5, "current_station": 20} for at in "ab"]
    line = {"problem": "line", "cycle_time": 9, "tasks": tasks}
    assert linewright.check(line).violations == [
        "station 20 (tasks a, b) has load 10, over the cycle time 9"
    ]
    assert linewright.check(line | {"max_parallel": 2}).valid


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"objective": "moves"}, "give today's plan with --from"),
        ({"max_moves": 2}, "give today's plan with --from"),
        ({"objective": "stations,stations"}, "repeated"),
        ({"current": {"stations": [{"tasks": ["1"]}] * 2}}, "task 1 is in stations 1 and 2"),
        ({"current": {"stations": [{"tasks": ["z"]}]}}, "none of the line's tasks"),
    ],
)
def test_bad_input(fields, message):
    assert message in refusal("example:line-8-tasks", **fields)


def test_from_a_workbook_to_a_list_of_moves(tmp_path):
    line, today, after = (tmp_path / f"{name}.xlsx" for name in ("line", "today", "after"))
    assert command_here("convert", "example:line-cordless-drill", line).returncode == 0
    assert command_here("solve", line, "--output", today).returncode == 0
    flags = "--from", today, "--cycle-time", 55, "--objective", "stations,moves"
    ran = command_here(
        "solve", line, *flags, "--report", tmp_path / "change.html", "--output", after, "--json"
    )
    result = json.loads(ran.stdout)
    header, *rows = openpyxl.load_workbook(after)["moves"].values
    assert result["status"] == "optimal" and header[:4] == ("task", "name", "from", "to")
    assert {(str(r[0]), r[2], r[3]) for r in rows} == {
        tuple(m.values()) for m in result["details"]["moves"]
    }
    assert "Before and after" in (tmp_path / "change.html").read_text("utf-8")
    assert command_here("check", line, "--from", today, "--cycle-time", 55).returncode == 5
    assert command_here("check", line, after, *flags).returncode == 0


def test_each_further_move_buys_no_longer_a_cycle():
    today = linewright.solve(example("line-cordless-drill"), level=False)
    line = example("line-cordless-drill", current=today, stations=9, objective="cycle_time")
    cycles = [
        values(linewright.solve(linewright.read(line, max_moves=most)))[0] for most in (0, 3, 8)
    ]
    assert cycles == sorted(cycles, reverse=True) and cycles[0] > cycles[-1]


@pytest.mark.parametrize("solver", ["auto", *EXACT])
def test_a_two_sided_line_moves_few_tasks(solver):
    """Today all is in one mated station, whose right side is now one task too full."""
    tasks = [
        {"id": at, "time": 3, "side": side, "current_station": 5} for at, side in enumerate("LLRRR")
    ]
    line = {"problem": "two-sided", "cycle_time": 6, "tasks": tasks}
    assert_solves(line, solver, [2, 3, 1])
    assert_solves(line | {"max_moves": 0}, solver, None)


def test_a_long_two_sided_line_stays_near_today(compiled):
    line, _ = planted.two_sided(100)
    today = solve_until(line | {"cycle_time": 70}, lambda found: found.gap == 0)
    today = in_tens(today.plan, "mated_stations")
    line["tasks"][0]["time"] += 12
    changed = linewright.read(line, cycle_time=70, current=today, objective="moves")
    runs = (solve_until(changed, is_few, steps=40, seed=seed) for seed in (0, 1))
    assert min(values(result)[0] for result in runs) <= 15
