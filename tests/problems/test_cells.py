from collections import deque
from itertools import islice
from unittest import mock

import pytest
from hypothesis import given, settings

import linewright
from benchmarks.cells import made_up_plant
from linewright.api.solving import make_options, prepare
from linewright.core.front import Front
from linewright.problems.cells.encode import Encoding
from linewright.problems.cells.points import Points
from linewright.problems.cells.search import Search
from tests.problems.tiny_cells import pareto_front, random_plant
from tests.support import example, needs_minizinc, randoms, refusal

PLANT = "cells-3-periods"
FRONTS = {
    "per_cell": [
        (102827, 3370.333),
        (103087, 3428.667),
        (103207, 3478.667),
        (103443, 4166.333),
        (103888, 4274.667),
        (122768, 4345.667),
    ],
    "pooled": [(104952, 3419.167), (123832, 3426.667)],
}


def front(result):
    return [(point.metrics["cost"], round(point.metrics["efficacy"], 3)) for point in result.front]


def assert_front_is_exact(data, solver):
    result = linewright.solve(data, solver, threads=1)
    assert front(result) == [
        (cost, round(float(efficacy), 3)) for cost, efficacy in pareto_front(data)
    ]
    assert result.status == ("optimal" if result.front else "infeasible")


@pytest.mark.parametrize("solver", ["cpsat", "highs", "scip"])
@settings(max_examples=10)
@given(rng=randoms)
def test_fronts_agree_with_brute_force(solver, rng):
    assert_front_is_exact(random_plant(rng), solver)


@needs_minizinc
@settings(max_examples=5)
@given(rng=randoms)
def test_minizincs_fronts_agree_with_brute_force(rng):
    """The sample is smaller, since the model is compiled afresh for each point."""
    assert_front_is_exact(random_plant(rng), "minizinc")


@settings(max_examples=15)
@given(rng=randoms)
def test_a_points_bound_reaches_its_optimal_cost(rng):
    """No point counts as proved, so each has the best bound of any level at or below its own."""
    data = random_plant(rng)
    with mock.patch.multiple(Front, prove=mock.DEFAULT, keep_only_proved=mock.DEFAULT):
        result = linewright.solve(data, "cpsat", threads=1)
    bounds = [point.bound for point in result.front or []]
    assert bounds == pytest.approx([cost for cost, _ in pareto_front(data)])


@pytest.mark.parametrize("hours", FRONTS)
def test_worked_example(hours):
    result = linewright.solve(example(PLANT, operator_hours=hours), time_limit=200)
    assert front(result) == FRONTS[hours]
    assert (result.status, result.front_complete) == ("optimal", True)
    assert all(point.proved for point in result.front)
    assert result.plan == result.front[0].plan


def test_a_grid_has_both_ends_and_check_reads_every_point():
    plant = example(PLANT, points=3)
    result = linewright.solve(plant, time_limit=200)
    assert front(result) == [FRONTS["per_cell"][at] for at in (0, 3, 5)]
    assert (result.status, result.front_complete) == ("optimal", False)
    assert len(linewright.check(plant, result).front) == 3
    result.front[1].metrics["cost"] -= 1
    result.front[2].plan["periods"][1]["cells"][0]["machines"].clear()
    violations = "\n".join(linewright.check(plant, result).violations)
    assert "point 2: its cost is 103443" in violations
    assert "point 3: period 2: cell 1 has 0 machines" in violations


def test_a_time_out_keeps_the_points_and_proves_nothing():
    result = linewright.solve(made_up_plant(seed=1), time_limit=2)
    assert (result.status, result.front_complete) == ("feasible", False)
    assert not result.front[-1].proved


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"demand_factor": 2}, "in period 1, P4 takes 56 hours on machine M4"),
        ({"machine_hours_factor": 0.95}, "in period 2"),
        ({"min_parts": 2}, "period 2 has 3 parts with demand, but the cells need 4"),
    ],
)
def test_an_impossible_plant_names_period_and_resource(fields, cause):
    result = linewright.solve(example(PLANT, **fields))
    assert (result.status, result.front) == ("infeasible", [])
    assert cause in result.cause


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ({"demand": [1, 2]}, "parts[0].demand (id 'P1'): 2 values are listed for 3 periods"),
        ({"operations": [{"machine": "M9", "times": {"W1": 1}}]}, "unknown machine 'M9'"),
        ({"operations": [{"machine": "M1", "times": {"W9": 1}}]}, "unknown operator 'W9'"),
        ({"operations": [{"machine": "M1", "times": {}}]}, "nobody can do this operation"),
    ],
)
def test_bad_input(part, message):
    data = example(PLANT).to_dict()
    data["parts"][0] |= part
    assert message in refusal(data)


def test_the_annealing_spreads_checked_points(compiled):
    plant = linewright.read(
        made_up_plant(seed=2, parts=8, machines=4, operators=3, cells=3, periods=2)
    )
    run, code = prepare(plant, make_options(threads=1)), Encoding(plant)
    search = Search(code, run, points := Points(code, run))
    deque(islice(search.workers()[0], 400), maxlen=0)
    assert len(points.found) == len(run.front.points()) >= 3
