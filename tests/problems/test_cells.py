from collections import deque
from itertools import islice, product

import pytest
from hypothesis import given, settings

import linewright
from benchmarks.cells import made_up_plant
from linewright.problems.cells.encode import Encoding
from linewright.problems.cells.search import Search
from linewright.solving import make_options, prepare
from tests.support import EXACT, example, randoms, refusal

PLANT = "cells-3-periods"
FRONTS = {
    "per_cell": [
        (103127, 3353.667),
        (103387, 3420.333),
        (103507, 3470.333),
        (104218, 3649.667),
        (104478, 3716.333),
        (104598, 3766.333),
        (123277, 3801.667),
        (123537, 3868.333),
        (123657, 3918.333),
    ],
    "pooled": [(105252, 3410.833), (124132, 3418.333)],
}


def front(result):
    return [(point.metrics["cost"], round(point.metrics["efficacy"], 3)) for point in result.front]


def tiny_plant(rng):
    """Small enough to enumerate: one period of two cells, or three periods of one."""
    periods, cells = rng.choice([(1, 2), (1, 2), (3, 1)])

    def each_period(*choices):
        return [rng.choice(choices) for _ in range(periods)]

    def prices(*names):
        return {name: rng.randint(0, 9) for name in names}

    def operations(count):
        crews = [rng.sample("VW", rng.randint(1, 2)) for _ in range(count)]
        times = [{who: rng.choice([0.5, 1, 2]) for who in crew} for crew in crews]
        return [
            {"machine": m, "times": t} for m, t in zip(rng.sample("MN", count), times, strict=True)
        ]

    return {
        "problem": "cells",
        "cells": cells,
        "periods": periods,
        "min_machines": rng.randint(0, 1),
        "min_operators": [rng.randint(0, 1) for _ in range(cells)],
        "min_parts": rng.randint(0, cells - 1),
        "operator_hours": rng.choice(["pooled", "per_cell"]),
        "machines": [
            {"id": id_, "available": rng.randint(1, 2), "hours": each_period(4, 9, 9)}
            | prices("purchase", "maintenance", "operating", "install", "remove")
            for id_ in "MN"
        ],
        "operators": [
            {"id": id_, "hours": each_period(3, 7, 9), "salary": each_period(1, 5)}
            | prices("hiring", "firing")
            for id_ in "VW"
        ],
        "parts": [
            {"id": id_, "demand": each_period(0, 1, 2, 3), "operations": operations(count)}
            for id_, count in (("p", rng.randint(1, cells)), ("q", 1))
        ],
    }


def period_plans(data, period):
    cells = range(data["cells"])
    active = [part for part in data["parts"] if part["demand"][period]]
    jobs = [
        [
            {"part": part["id"], "machine": op["machine"], "operator": who, "cell": c + 1}
            for who in op["times"]
            for c in cells
        ]
        for part in active
        for op in part["operations"]
    ]
    kits = list(product(["", "M", "N", "MN"], ["", "V", "W", "VW"]))
    for homes, chosen, done in product(
        product(cells, repeat=len(active)), product(kits, repeat=len(cells)), product(*jobs)
    ):
        hired = "".join(operators for _, operators in chosen)
        if all(
            job["machine"] in chosen[job["cell"] - 1][0] and job["operator"] in hired
            for job in done
        ):
            parts = [
                [p["id"] for p, home in zip(active, homes, strict=True) if home == c] for c in cells
            ]
            listed = [
                {"parts": parts[c], "machines": [*chosen[c][0]], "operators": [*chosen[c][1]]}
                for c in cells
            ]
            yield {"cells": listed, "operations": list(done)}


def brute_force_front(data):
    plant, best = linewright.read(data), []
    plans = product(*(period_plans(data, period) for period in range(data["periods"])))
    verdicts = (linewright.check(plant, {"periods": list(periods)}) for periods in plans)
    for cost, loss in sorted(
        {(v.metrics["cost"], -v.metrics["efficacy"]) for v in verdicts if v.valid}
    ):
        best += [(cost, -loss)] * (not best or -loss > best[-1][1])
    return [(cost, round(efficacy, 3)) for cost, efficacy in best]


_FRONTS_BY_PLANT = {}


@pytest.mark.parametrize("solver", EXACT)
@settings(max_examples=10)
@given(rng=randoms)
def test_fronts_agree_with_brute_force(solver, rng):
    data = tiny_plant(rng)
    if repr(data) not in _FRONTS_BY_PLANT:
        _FRONTS_BY_PLANT[repr(data)] = brute_force_front(data)
    result = linewright.solve(data, solver, threads=1)
    assert front(result) == _FRONTS_BY_PLANT[repr(data)]
    assert result.status == ("optimal" if result.front else "infeasible")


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
    assert front(result) == [FRONTS["per_cell"][at] for at in (0, 3, 8)]
    assert (result.status, result.front_complete) == ("optimal", False)
    assert len(linewright.check(plant, result).front) == 3
    result.front[1].metrics["cost"] -= 1
    result.front[2].plan["periods"][1]["cells"][0]["machines"].clear()
    violations = "\n".join(linewright.check(plant, result).violations)
    assert "point 2: its cost is 104218" in violations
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
    search = Search(code, run, start=None)
    deque(islice(search.lanes()[0], 400), maxlen=0)
    assert len(search.found) == len(run.front.points()) >= 3
