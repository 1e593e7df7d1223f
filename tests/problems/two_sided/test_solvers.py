from unittest import mock

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import linewright
from linewright.api.solving import execute, make_options, prepare
from linewright.problems.lines.crewed.encode import Encoding
from linewright.problems.lines.crewed.models.crew import bound_labour_cost
from linewright.problems.lines.crewed.search.beam import Search
from linewright.problems.lines.crewed.search.greedy import next_fit
from linewright.problems.lines.crewed.start import start_line
from tests.problems.two_sided.tiny import optimum, random_line
from tests.support import EXACT, assert_solves, drawn, example, values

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
@settings(max_examples=12)
@given(source=st.data())
def test_exact_back_ends_agree_with_brute_force(solver, source):
    line = source.draw(drawn(random_line))
    with mock.patch.object(Search, "start", lambda self: None):
        assert_solves(line, solver, optimum(line))


@settings(max_examples=35)
@given(source=st.data())
def test_auto_agrees_with_brute_force(source):
    line = source.draw(drawn(random_line))
    assert_solves(line, "auto", optimum(line))


@settings(max_examples=35)
@given(source=st.data())
def test_the_cheapest_crew_never_costs_more_than_the_optimum(source):
    """It is asked with only the starting plan at hand, whose stations need not be the fewest."""
    data = source.draw(drawn(random_line))
    line, best = linewright.read(data), optimum(data)
    assume(best and "labour_cost" in line.objective_names)
    run = prepare(line, make_options(threads=1))
    run.stops_when_settled = False
    bound_labour_cost(start_line(line, run)[0].encoding, run)
    stage = line.objective_names.index("labour_cost")
    assert run.objectives[stage].bound <= best[stage] + 1e-9


def first_own_plan(line, solver):
    """The result of a heuristic that has no starting plan. The search is stopped at its first."""
    instance = linewright.read(line)
    options = make_options(solver=solver, time_limit=20, threads=1)
    run = prepare(instance, options, lambda step: step.event == "plan" and run.abandon())
    with mock.patch.object(Search, "start", lambda self: None):
        return execute(instance, run)


@pytest.mark.parametrize("solver", ["sa", "search"])
@settings(max_examples=25)
@given(source=st.data())
def test_heuristics_find_a_plan_for_a_tiny_line_and_claim_no_more(compiled, solver, source):
    line = source.draw(drawn(random_line, rules=False))
    assume((best := optimum(line)) is not None)
    result = first_own_plan(line, solver)
    assert result.found_by == solver
    assert tuple(values(result)) >= best
    assert result.status == "feasible" or tuple(values(result)) == best


def test_the_search_saves_a_cheap_operator_for_the_task_that_needs_one(compiled):
    skills = [{"id": "dear", "cost": 4}, {"id": "cheap", "cost": 0, "available": 1}]
    tasks = [
        {"id": "a", "side": "L", "times": {"dear": 4, "cheap": 3}},
        {"id": "b", "side": "L", "times": {"dear": 5, "cheap": 1.5}, "predecessors": ["a"]},
        {"id": "c", "side": "L", "times": {"dear": 0, "cheap": 4}, "predecessors": ["b"]},
    ]
    line = {"problem": "two-sided", "cycle_time": 4, "skills": skills, "tasks": tasks}
    assert values(first_own_plan(line, "search")) == [3, 3, 8]


def two_operators(*tasks):
    skills = [{"id": "any", "available": 2}]
    return {"problem": "two-sided", "cycle_time": 6, "skills": skills, "tasks": list(tasks)}


def test_annealing_leaves_a_side_empty_to_spare_an_operator(compiled):
    line = two_operators(
        {"id": "a", "time": 5},
        {"id": "b", "time": 5},
        {"id": "c", "time": 1, "predecessors": ["a"]},
        {"id": "d", "time": 1, "predecessors": ["b", "c"]},
    )
    result = linewright.solve(line, "sa", time_limit=20)
    assert (result.found_by, result.metrics["mated_stations"]) == ("sa", 2)


@pytest.mark.parametrize("solver", ["sa", "search"])
def test_heuristics_do_not_claim_that_there_is_no_plan(compiled, solver):
    line = two_operators(
        {"id": "a", "time": 2, "side": "L"},
        {"id": "b", "time": 2, "side": "R", "predecessors": ["a"]},
        {"id": "c", "time": 3, "side": "L", "predecessors": ["b"]},
        {"id": "d", "time": 1, "side": "R", "predecessors": ["c"]},
    )
    assert linewright.solve(line, "cpsat").status == "infeasible"
    assert linewright.solve(line, solver, time_limit=0.2).status == "unknown"


@settings(max_examples=35)
@given(source=st.data())
def test_next_fit_gives_a_valid_plan_unless_operators_are_limited(source):
    data = source.draw(drawn(random_line, rules=False))
    assume(optimum(data) is not None)
    line = linewright.read(data)
    code = Encoding(line)
    if (placements := next_fit(code, code.cycle)) is None:
        assert any(skill.available for skill in line.skills)
    else:
        assert linewright.check(line, code.plan(placements).to_dict()).valid


@pytest.mark.parametrize(
    "params", [{}, {"preset": "paper"}, {"neighbourhood": "swap"}, {"neighbourhood": "permute"}]
)
def test_annealing_lowers_the_energy_and_repeats(compiled, params):
    first, second = (linewright.solve(example("two-sided-p9"), "sa", params=params) for _ in "12")
    assert first.metrics["energy"] < 1
    assert first.plan == second.plan


def test_a_task_that_no_skill_finishes_is_named():
    result = linewright.solve(example("two-sided-p9", cycle_time=1.75))
    assert result.status == "infeasible"
    assert result.cause.startswith("task 2 takes 2 with the best skill")


def test_left_only_tasks_need_no_right_stations():
    tasks = [{"id": number, "side": "L", "time": 5} for number in range(3)]
    assert_solves({"problem": "two-sided", "cycle_time": 5, "tasks": tasks}, "auto", [3, 3])


def test_a_public_line(data, compiled):
    assert_solves(linewright.read(data / "two-sided/instances/P16_21.txt"), "auto", [3, 5])
