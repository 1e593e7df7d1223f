"""Lines with tasks for several operators: every solver against brute force, and larger lines."""

import random
from itertools import islice

import pytest
from hypothesis import given, settings

import linewright
from linewright.api.solving import make_options, prepare
from linewright.problems.lines.crewed.encode import Encoding
from linewright.problems.lines.crewed.lns import crewed_lns
from linewright.problems.lines.crewed.search.beam import Search
from linewright.problems.lines.crewed.search.greedy import next_fit
from linewright.problems.lines.crewed.start import bound_line, start_line
from tests.problems.multi_manned.tiny import COUNTS, optimum, random_line
from tests.problems.two_sided.tiny import without_start
from tests.support import EXACT, assert_solves, drawn, example, values

LINES = drawn(random_line) | drawn(random_line, "two-sided")


def line_of(tasks, **fields):
    tasks = [{"id": at} | each for at, each in enumerate(tasks)]
    return {"problem": "multi-manned", "cycle_time": 8, "max_operators": 3, "tasks": tasks} | fields


def planted(stations):
    """Each station of three is full if one works beside a team of two, and then all work apart."""
    tasks = []
    for first in range(0, 5 * stations, 5):
        before = {"predecessors": [first - 1][:first]}
        tasks += [before | {"time": 5, "operators": 2, "position": "roof"}, before | {"time": 8}]
        tasks += [{"time": 3, "position": "roof", "predecessors": [first]}]
        tasks += [{"time": time, "predecessors": [first]} for time in (1, 2)]
    return linewright.read(line_of(tasks))


def stepped(run, worker, steps):
    run.stops_when_settled = False
    for _ in islice(worker, steps):
        if run.settled:
            break
    return values(run)


@pytest.mark.parametrize("problem", COUNTS)
@pytest.mark.parametrize("solver", EXACT)
def test_each_back_end_agrees_with_brute_force(problem, solver):
    for seed in range(12 if solver == "cpsat" else 3):
        line = random_line(random.Random(f"{solver}{seed}"), problem)
        if (best := optimum(line)) or solver == "cpsat":
            with without_start():
                assert_solves(line, solver, best)


@settings(max_examples=25)
@given(line=LINES)
def test_auto_agrees_with_brute_force(line):
    assert_solves(line, "auto", optimum(line))


@settings(max_examples=30)
@given(line=LINES)
def test_next_fit_keeps_teams_and_positions(line):
    plain = {
        name: line[name]
        for name in ("problem", "cycle_time", "models", "skills", "max_operators")
        if name in line
    }
    kept = ("id", "times", "predecessors", "operators", "position", "side")
    tasks = [{name: task[name] for name in kept if name in task} for task in line["tasks"]]
    encoding = Encoding(line := linewright.read(plain | {"tasks": tasks}))
    if placements := next_fit(encoding, encoding.cycle):
        assert linewright.check(line, encoding.plan(placements).to_dict()).valid
    else:
        assert line.skills


def test_the_search_fills_every_crew(compiled):
    run = prepare(line := planted(12), make_options(threads=1, time_limit=600))
    run.stops_when_settled = False
    assert stepped(run, start_line(line, run)[1].workers()[0], 200) == [36, 12]


def test_the_search_leaves_a_good_running_line_as_it_is(compiled):
    today = [
        task.to_dict() | {"current_station": 10 * (1 + int(task.id) // 5)}
        for task in planted(12).tasks
    ]
    today[7]["current_station"] = 10
    run = prepare(line := linewright.read(line_of(today)), make_options(threads=1, time_limit=600))
    assert stepped(run, Search(bound_line(line, run), run).workers()[0], 30) == [36, 12, 1]


def test_the_neighbourhoods_fill_every_crew():
    run = prepare(line := planted(3), make_options(threads=1, time_limit=600))
    assert stepped(run, crewed_lns(bound_line(line, run).encoding, run).workers()[0], 100) == [9, 3]


def test_the_shortest_cycle_for_so_many_operators(compiled):
    result = linewright.solve(linewright.read(planted(6), cycle_time=None, operators=18), threads=1)
    assert (result.status, values(result)) == ("optimal", [8, 18, 6])


def test_crews_of_one_are_solved_as_the_simple_line():
    simple = example("line-8-tasks")
    tasks = [task.model_dump(include={"id", "time", "predecessors"}) for task in simple.tasks]
    best = linewright.solve({"problem": "line", "cycle_time": 20, "tasks": tasks}).metrics[
        "stations"
    ]
    for solver in ("auto", "cpsat"):
        assert_solves(line_of(tasks, cycle_time=20, max_operators=1), solver, [best, best])


@pytest.mark.parametrize(
    ("tasks", "fields", "cause", "paths"),
    [
        (
            [{"time": 1}, {"time": 1, "operators": 4}],
            {},
            "task 1 needs 4 operators, but max_operators is 3. Crews of 4 would do",
            [["max_operators"], ["tasks", 1, "operators"]],
        ),
        (
            [{"time": 5, "position": "cab"}] * 2,
            {"stations": 1},
            "at least 2 stations are needed, with 1 allowed. 2 stations would do",
            [["cycle_time"], ["stations"], ["tasks", 0, "position"], ["tasks", 1, "position"]],
        ),
    ],
)
def test_an_impossible_line_names_its_cause(tasks, fields, cause, paths):
    result = linewright.solve(line_of(tasks, **fields), threads=1)
    assert (result.status, result.cause) == ("infeasible", cause)
    assert sorted(each.path for each in result.conflict) == paths


def test_a_users_rule_is_about_the_whole_station():
    class AtMostTwoTasks(linewright.StationRule):
        def violations(self, line, tasks):
            return ["too many tasks"] * (len(tasks) > 2)

        def constrain(self, line, model, here):
            model.add(sum(here.values()) <= 2)

    line = line_of([{"time": 8}, {"time": 8}, {"time": 8}, {"time": 8, "operators": 2}])
    assert values(linewright.solve(line, rules=[AtMostTwoTasks()], threads=1)) == [5, 2]


def test_search_keeps_its_plan_where_it_cannot_hold_the_labour_cost():
    tasks = [{"id": at, "times": {"A": {"x": 10}}} for at in range(4)]
    line = {"problem": "two-sided", "models": [{"id": "A"}], "tasks": tasks, "stations": 2}
    line |= {"skills": [{"id": "x", "cost": 4}]}
    line |= {"objectives": ["cycle_time", "labour_cost", "mated_stations"]}
    result = linewright.solve(line, "search", threads=1, time_limit=2)
    assert [each.value for each in result.objectives] == [20, 8, 1]
