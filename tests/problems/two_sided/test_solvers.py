from unittest import mock

import pytest
from hypothesis import given, settings

import linewright
from linewright.problems.two_sided.instance import TwoSidedPlan
from linewright.problems.two_sided.search import Search
from linewright.problems.two_sided.windows import improve_windows
from linewright.solving import make_options, prepare
from tests.problems.two_sided.tiny import optimum, random_line
from tests.support import EXACT, assert_solves, example, randoms, values

ANSWERS = {
    4: [2, 4, 310],
    5: [2, 2, 180],
    6: [1, 2, 180],
    7: [1, 2, 150],
    8: [1, 2, 150],
    9: [1, 2, 130],
}


@pytest.mark.parametrize("solver", ["auto", *EXACT])
@pytest.mark.parametrize("cycle_time", ANSWERS)
def test_worked_example(solver, cycle_time):
    assert_solves(example("two-sided-p9", cycle_time=cycle_time), solver, ANSWERS[cycle_time])


def test_cost_first_takes_more_mated_stations():
    line = example("two-sided-p9", cycle_time=8, objectives=["labour_cost", "mated_stations"])
    assert_solves(line, "auto", [130, 2])


@pytest.mark.parametrize("solver", EXACT)
@settings(max_examples=20)
@given(rng=randoms)
def test_exact_back_ends_agree_with_brute_force(solver, rng):
    line = random_line(rng)
    with mock.patch.object(Search, "start", lambda self: None):
        assert_solves(line, solver, optimum(line))


@settings(max_examples=100)
@given(rng=randoms)
def test_auto_agrees_with_brute_force(rng):
    line = random_line(rng)
    assert_solves(line, "auto", optimum(line))


@pytest.mark.parametrize("solver", ["sa", "search"])
@settings(max_examples=30)
@given(rng=randoms)
def test_heuristics_give_checked_plans_and_claim_no_more(compiled, solver, rng):
    line = random_line(rng)
    result, best = linewright.solve(line, solver, time_limit=0.1), optimum(line)
    if best is None:
        assert result.plan is None
    elif result.plan is not None:
        assert tuple(values(result)) >= best
        assert result.status == "feasible" or tuple(values(result)) == best


@pytest.mark.parametrize(
    "params", [{}, {"preset": "paper"}, {"neighbourhood": "swap"}, {"neighbourhood": "permute"}]
)
def test_annealing_lowers_the_energy_and_repeats(compiled, params):
    first, second = (linewright.solve(example("two-sided-p9"), "sa", params=params) for _ in "12")
    assert first.metrics["energy"] < 1
    assert first.plan == second.plan


def test_windows_improve_a_poor_plan():
    line = example("two-sided-p9")
    sides = {task.id: "right" if task.side == "R" else "left" for task in line.tasks}
    poor = [{side: {"skill": "expert", "tasks": [id_]}} for id_, side in sides.items()]
    run = prepare(line, make_options())
    run.offer(TwoSidedPlan(mated_stations=poor), "start")
    improve_windows(line, run, threads=1)
    assert run.objectives[0].value <= 3


def test_a_task_that_no_skill_finishes_is_named():
    result = linewright.solve(example("two-sided-p9", cycle_time=1.75))
    assert result.status == "infeasible"
    assert result.cause.startswith("task 2 takes 2 with the best skill")


def test_left_only_tasks_need_no_right_stations():
    tasks = [{"id": number, "side": "L", "time": 5} for number in range(3)]
    assert_solves({"problem": "two-sided", "cycle_time": 5, "tasks": tasks}, "auto", [3, 3])


def test_a_public_line(data, compiled):
    assert_solves(linewright.read(data / "two-sided/instances/P16_21.txt"), "auto", [3, 5])
