"""Fixed stations, station types, limits, models, workers and the U, alone and together."""

import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linewright
from tests.problems.line import planted
from tests.problems.line.tiny import RULES, optimum, random_line, with_neighbourhoods, without_start
from tests.support import EXACT, assert_solves, drawn, example, refusal, solve_until, values


def line(*tasks, **fields):
    numbered = [{"id": id_, "time": 4} | task for id_, task in zip("abcdef", tasks, strict=False)]
    return {"problem": "line", "cycle_time": 10, "tasks": numbered} | fields


def by_model(**times):
    return {"time": None, "times": times}


MODELS = [{"id": "x", "demand": 3}, {"id": "y", "demand": 1}]


@pytest.mark.parametrize("solver", EXACT)
@settings(max_examples=15)
@given(source=st.data())
def test_exact_back_ends_agree_with_brute_force(solver, source):
    data = source.draw(drawn(random_line, most=5, features=[*RULES, *RULES, "zoning"]))
    with without_start():
        assert_solves(data, solver, optimum(data))


@settings(max_examples=35)
@given(source=st.data())
def test_relaxations_and_neighbourhoods_agree_with_brute_force(compiled, source):
    data = source.draw(drawn(random_line))
    with with_neighbourhoods():
        assert_solves(data, "auto", optimum(data))


@pytest.mark.parametrize(
    ("features", "objectives"),
    [
        (
            ["u"] * 9 + ["parallel", "equipment", "wages", "limit"],
            ["stations", "cycle_time", "cost"],
        ),
        (["workers"] * 9 + ["limit"], ["stations", "cycle_time"]),
    ],
    ids=["u", "workers"],
)
@settings(max_examples=50)
@given(source=st.data())
def test_the_searches_agree_with_brute_force(compiled, features, objectives, source):
    data = source.draw(drawn(random_line, features=features, objectives=objectives))
    if "workers" in features:
        data["equipment"] = [
            {"id": kind["id"], "cost": 0, "available": None} for kind in data["equipment"]
        ]
    with without_start():
        assert_solves(data, "search", optimum(data))


@settings(max_examples=15)
@given(source=st.data())
def test_the_search_on_a_u_agrees_with_cpsat_where_dominance_applies(compiled, source):
    data = source.draw(
        drawn(random_line, most=14, features=(), objectives=("stations", "cycle_time"))
    )
    data |= {"shape": "u", "equipment": []}
    with without_start():
        assert_solves(data, "search", values(linewright.solve(data, "cpsat", threads=1)))


@pytest.mark.parametrize("solver", ["auto", *EXACT])
def test_shared_cases(data, solver):
    for case in json.loads((data / "rules/rules-tiny.json").read_text()):
        assert_solves(case["instance"], solver, case["expect"] and list(case["expect"].values()))


def test_a_long_line_with_every_rule_of_a_station(compiled):
    """The rules are read off a valid plan, so that plan's count can be reached."""
    data, _ = planted.for_stations(200)
    data["cycle_time"] = 66
    plan, rng = linewright.solve(data, threads=1, level=False).plan, random.Random(0)
    tasks = {task["id"]: task for task in data["tasks"]}
    for number, station in enumerate(plan["stations"], 1):
        for task in map(tasks.get, station["tasks"]):
            task["uses"] = {"space": 10 // len(station["tasks"])}
            task["station_type"] = "xyz"[number % 3] if rng.random() < 0.2 else None
            if rng.random() < 0.05:
                task["allowed_stations"] = [10 * number, 10 * number + 10]
    most = len(plan["stations"]) + 2
    result = solve_until(data | {"limits": {"space": 12}}, lambda found: found.value <= most)
    assert values(result)[0] <= most


@pytest.mark.parametrize("solver", ["auto", "highs"])
def test_numbers_skip(solver):
    data = line(
        {"allowed_stations": 10},
        {"time": 9, "predecessors": ["a"]},
        {"allowed_stations": [30], "predecessors": ["b"]},
    )
    first, second, third = (
        each["number"] for each in linewright.solve(data, solver).plan["stations"]
    )
    assert (first, second, third) == (10, 11, 30)


@pytest.mark.parametrize("solver", ["auto", "cpsat", "highs", "scip"])
@pytest.mark.parametrize(("cycle_time", "stations"), [(1000.01, 1), (1000, 2)])
def test_yearly_demands_are_exact(solver, cycle_time, stations):
    """The mean of both tasks together is 1000 and a 200,000th."""
    models = [{"id": "x", "demand": 100_001}, {"id": "y", "demand": 99_999}]
    tasks = by_model(x=600.5, y=600), by_model(x=400, y=399.5)
    assert_solves(
        line(*tasks, models=models, model_rule="average", cycle_time=cycle_time), solver, [stations]
    )


def test_workers_alone_ask_for_the_shortest_cycle():
    data = line({}, {}, {}, workers=[{"id": "v"}, {"id": "w", "time_factor": 0.5}], cycle_time=None)
    result = linewright.solve(data)
    assert (result.objectives[0].name, values(result)) == ("cycle_time", [4])
    assert {each["worker"]: len(each["tasks"]) for each in result.plan["stations"]} == {
        "v": 1,
        "w": 2,
    }


def test_figures_are_the_mean_by_demand_and_details_have_each_model():
    data = line(by_model(x=4, y=8), by_model(x=4), models=MODELS)
    verdict = linewright.check(data, {"stations": [{"tasks": ["a", "b"]}]})
    [station] = verdict.details["stations"]
    assert (station["load"], station["models"]) == (8, {"x": 8, "y": 8})
    assert verdict.metrics["line_efficiency"] == 0.8


@pytest.mark.parametrize(
    ("data", "stations", "violation"),
    [
        (
            line({}, {}),
            [{"number": 5, "tasks": ["a"]}, {"tasks": ["b"]}],
            "station 2 follows station 5",
        ),
        (line({"allowed_stations": [2, 3, 4, 9]}), [{"tasks": ["a"]}], "allowed only in 2-4, 9"),
        (line({"station_type": "p"}, {"station_type": "q"}), [{"tasks": ["a", "b"]}], "types p, q"),
        (
            line({"uses": {"s": 0.2}}, {"uses": {"s": 0.11}}, limits={"s": 0.3}),
            [{"tasks": ["a", "b"]}],
            "uses 0.31 of s",
        ),
        (line(by_model(x=2, y=11), models=MODELS), [{"tasks": ["a"]}], "load 11 for model y"),
        (
            line(by_model(x=12, y=5), models=MODELS, model_rule="average"),
            [{"tasks": ["a"]}],
            "a mean load of 10.25",
        ),
        (
            line(by_model(y=13), models=MODELS, model_rule="average", max_overload=0.2),
            [{"tasks": ["a"]}],
            "over 1.2 × the cycle time 10",
        ),
        (line({}, workers=[{"id": "w"}]), [{"tasks": ["a"]}], "has no worker"),
        (line({}), [{"tasks": ["a"], "worker": "w"}], "unknown worker w"),
        (
            line({}, workers=[{"id": "w", "cannot": ["a"]}]),
            [{"tasks": ["a"], "worker": "w"}],
            "cannot do task a",
        ),
        (
            line({}, workers=[{"id": "w", "time_factor": 3}]),
            [{"tasks": ["a"], "worker": "w"}],
            "has load 12",
        ),
        (
            line({}, {}, workers=[{"id": "w"}]),
            [{"tasks": [t], "worker": "w"} for t in "ab"],
            "is at stations 1, 2",
        ),
        (line({}), [{"return_tasks": ["a"]}], "the line's shape is straight"),
        (
            line({}, {"predecessors": ["a"]}, shape="u"),
            [{"return_tasks": ["a"]}, {"return_tasks": ["b"]}],
            "before its predecessor a",
        ),
    ],
)
def test_the_checker_names_each_broken_rule(data, stations, violation):
    [found] = linewright.check(data, {"stations": stations}).violations
    assert violation in found


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            line({"uses": {"spcae": 1}}, limits={"space": 2}),
            "uses.spcae (id 'a'): unknown limit 'spcae'; did you mean",
        ),
        (line({"uses": {"space": 1}}), "it has no limit"),
        (line(by_model(z=1), models=MODELS), "unknown model 'z'"),
        (line(by_model(x=1)), "need a list of models"),
        (line({"times": {"x": 1}}, models=MODELS), "either time or times"),
        (line({"allowed_stations": [0]}), "allowed_stations[0]"),
        (line({"allowed_stations": []}), "at least 1 must be listed"),
        (line({}, workers=[{"id": "w", "cannot": ["z"]}]), "unknown task 'z'"),
        (
            line({}, workers=[{"id": "w", "cannot": ["a"], "times": {"a": 1}}]),
            "has a time for task a too",
        ),
        (
            line({}, workers=[{"id": "w", "times": {"a": 1}}], models=MODELS),
            "a line with one model",
        ),
        (line({}, workers=[{"id": "w"}], max_parallel=2), "cannot have copies"),
        (line({"time": None}, workers=[{"id": "w"}]), "since worker w has no time for it"),
        (line({}, workers=[{"id": at} for at in range(501)]), "limit of 500"),
        (line({}, objective="cost", objectives=["stations"]), "only one of the two"),
    ],
)
def test_bad_input(data, message):
    assert message in refusal(data)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (
            line({"allowed_stations": 3}, {"allowed_stations": [1, 2], "predecessors": ["a"]}),
            "task b is allowed only in station 1-2, but follows task a",
        ),
        (
            line({"allowed_stations": 3}, {"allowed_stations": 4}, together=[["a", "b"]]),
            "no number is allowed for them all",
        ),
        (line({"uses": {"s": 3}}, limits={"s": 2}), "task a uses 3 of s, but the limit is 2"),
        (line({"station_type": "p"}, {"station_type": "q"}, together=[["a", "b"]]), "have 2 types"),
        (line({}, workers=[{"id": "w", "cannot": ["a"]}]), "no worker can do task a"),
        (line({}, {}, {}, workers=[{"id": "w"}]), "2 stations are needed, with 1 workers"),
        (line(by_model(x=1, y=11), models=MODELS), "task a takes 11 in model y"),
    ],
)
def test_an_impossible_line_names_the_cause(data, cause):
    assert cause in linewright.solve(data).cause


@pytest.mark.parametrize(
    "name", ["line-washing-machines", "line-polo-shirts", "line-gear-pump-cell"]
)
def test_the_examples_are_proved(compiled, name):
    assert linewright.solve(example(name), level=False).status == "optimal"


@pytest.mark.parametrize("ending", ["", "-1 -1\n"])
def test_the_text_form_of_lines_with_workers(tmp_path, ending):
    (tmp_path / "w.txt").write_text("3\n4 Inf\n5 2\n1 9\n1 2\n2 3\n" + ending)
    assert_solves(linewright.read(tmp_path / "w.txt", problem="line"), "auto", [9])
