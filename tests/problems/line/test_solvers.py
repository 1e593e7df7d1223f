import random
from dataclasses import replace
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linewright
from linewright.problems.lines.one_sided.search import workers
from linewright.problems.lines.one_sided.search.settings import draw_settings
from tests.problems.line.tiny import CLASSIC, optimum, random_line, without_start
from tests.problems.line.tiny_cases import tasks
from tests.support import EXACT, assert_solves, command_here, drawn, example, needs_minizinc, values

SOLVERS = ["auto", "search", *EXACT]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("fields", "answer"),
    [
        ({}, 2769.80),
        ({"wage_rule": "max"}, 2827.67),
        ({"cycle_time": 12, "max_parallel": 1}, 3341.13),
        ({"objective": "stations"}, 4),
    ],
)
def test_worked_example(solver, fields, answer):
    result = linewright.solve(example("line-8-tasks", **fields), solver)
    assert result.status == "optimal"
    assert values(result) == [pytest.approx(answer, abs=0.005)]


@pytest.mark.parametrize("solver", EXACT)
@settings(max_examples=20)
@given(source=st.data())
def test_exact_back_ends_agree_with_brute_force(solver, source):
    line = source.draw(drawn(random_line, most=5))
    with without_start():
        assert_solves(line, solver, optimum(line))


@pytest.mark.parametrize("solver", ["auto", "cpsat"])
@settings(max_examples=20)
@given(source=st.data())
def test_a_start_narrows_the_model_without_losing_the_optimum(solver, source):
    line = source.draw(drawn(random_line))
    assert_solves(line, solver, optimum(line))


@settings(max_examples=120)
@given(source=st.data())
def test_search_agrees_with_brute_force(compiled, source):
    line = source.draw(drawn(random_line, features=CLASSIC))
    with without_start():
        assert_solves(line, "search", optimum(line))


@settings(max_examples=50)
@given(source=st.data())
def test_passes_that_drop_states_never_bound_a_cost_too_high(compiled, source):
    def cramped(data, side, width, exact, *rest):
        chosen = draw_settings(data, side, width, exact, *rest)
        if exact and width < 2**14:
            return replace(chosen, width=width // 2**8, max_sequencing_steps=width // 2**10)
        return chosen if exact else replace(chosen, width=1, max_loads=0)

    line = source.draw(drawn(random_line, features=CLASSIC, objectives=["cost"]))
    with without_start(), mock.patch.object(workers, "draw_settings", cramped):
        assert_solves(line, "search", optimum(line))


@settings(max_examples=20)
@given(source=st.data())
def test_search_agrees_with_cpsat_where_dominance_rules_apply(compiled, source):
    line = source.draw(
        drawn(random_line, most=16, features=(), objectives=("stations", "cycle_time"))
    )
    with without_start():
        assert_solves(line, "search", values(linewright.solve(line, "cpsat", threads=1)))


def test_one_thread_and_a_seed_repeat(compiled):
    line = random_line(
        random.Random(3), most=16, features=("wages", "equipment"), objectives=["cost"]
    )
    first, second = (linewright.solve(line, threads=1, seed=5) for _ in range(2))
    assert first.plan == second.plan
    assert [step.values for step in first.history] == [step.values for step in second.history]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"max_parallel": 1}, "task 5 takes 9, but the cycle time is 8"),
        ({"stations": 2}, "stations are needed, with 2 allowed"),
        ({"together": [["1", "2"]], "apart": [["1", "2"]]}, "task 1 and task 2 must be apart"),
    ],
)
def test_an_impossible_line_names_the_cause(fields, cause):
    result = linewright.solve(example("line-8-tasks", **fields))
    assert (result.status, result.plan) == ("infeasible", None)
    assert cause in result.cause


def test_decimals_are_exact():
    line = {"problem": "line", "cycle_time": 0.3, "tasks": tasks(0.1, 0.1, 0.1)}
    assert values(linewright.solve(line)) == [1]


@pytest.mark.parametrize("solver", EXACT)
def test_a_plan_may_lose_all_that_rounding_can_take_off(solver):
    line = {
        "problem": "line",
        "objective": "cost",
        "cycle_time": 10,
        "stations": 1,
        "station_cost": 200.0001,
        "wage_rule": "max",
        "tasks": tasks(4, 3, wages=(10000, 49999.999)),
    }
    with without_start():
        assert_solves(line, solver, [500199.9901])


@pytest.mark.parametrize(
    ("file", "fields", "best"),
    [
        ("scholl/instances/P83_3985_ARC.txt", {}, 20),
        ("scholl/graphs/BUXEY.IN2", {"objective": "cycle_time", "stations": 7}, 47),
        ("setups/SBF1-0.25/arc83_c=10816.alb", {}, 8),
    ],
)
def test_public_lines(data, compiled, file, fields, best):
    assert_solves(linewright.read(data / file, **fields), "auto", [best])


@needs_minizinc
def test_fine_times_with_setups_stay_within_gecodes_range():
    times = [(20.000001, 60), (10, 70), (60, 80), (70, 10), (40, 50), (40, 90)]
    tasks = [{"id": at, "times": {"p": p, "q": q}} for at, (p, q) in enumerate(times)]
    setups = [{"from": i, "to": j, "time": 10 * ((i + j) % 2)} for i in range(6) for j in range(6)]
    line = {"problem": "line", "objective": "cycle_time", "stations": 1, "tasks": tasks}
    line |= {"setups": setups, "models": [{"id": "p", "demand": 3}, {"id": "q", "demand": 4}]}
    with without_start():
        assert values(linewright.solve(line, "minizinc")) == [380]


@needs_minizinc
def test_a_range_beyond_gecodes_is_refused_with_a_remedy(tmp_path):
    (own := tmp_path / "own.mzn").write_text('var 0..3000000000: x; constraint x > number_of("1");')
    flags = "--solver", "minizinc", "--include", own, "--set", "station_numbers=1-8"
    solved = command_here("solve", "example:line-8-tasks", *flags)
    assert solved.returncode == 2 and "too large for Gecode" in " ".join(solved.stderr.split())
