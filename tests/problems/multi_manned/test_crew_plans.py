"""Plans with teams and positions: the checker, spreadsheets, today's line and the simulator."""

import pytest

import linewright
from tests.support import command_here, refusal
from tests.tables.files import as_csv, text_file

LINE = {
    "problem": "multi-manned",
    "cycle_time": 9,
    "max_operators": 3,
    "tasks": [
        {"id": "a", "time": 2, "position": "cab"},
        {"id": "b", "time": 3, "position": "cab"},
        {"id": "c", "time": 4, "operators": 2, "predecessors": ["a"]},
    ],
}
SIDED = {
    "problem": "two-sided",
    "cycle_time": 9,
    "skills": [{"id": "fast"}, {"id": "slow"}],
    "tasks": [{"id": "a", "time": 2}, {"id": "c", "times": {"fast": 3, "slow": 4}, "operators": 2}],
}
TABLE = "Task|Time|Pred|People needed|Mounting position\na|2||1|Cab\nb|3|||cab.\nc|4|a|2|"


def plan(*stations):
    """Each station is written as in `a1 c12`."""
    tasks = ([{"id": e[0], "operators": [*map(int, e[1:])]} for e in s.split()] for s in stations)
    return {"stations": [{"tasks": each} for each in tasks]}


def sided_plan(left, right):
    sides = {
        "left": {"skill": "fast", "tasks": [*left]},
        "right": {"skill": "slow", "tasks": [*right]},
    }
    return {"mated_stations": [sides]}


def spans(operators):
    return [[(e["task"], e["start"], e["finish"]) for e in each["schedule"]] for each in operators]


def test_a_task_waits_for_its_position_and_for_all_its_operators():
    verdict = linewright.check(LINE, plan("a1 b2 c12"))
    assert (verdict.valid, verdict.metrics["operators"], verdict.metrics["work_content"]) == (
        True,
        2,
        13,
    )
    assert spans(verdict.details["operators"]) == [
        [("a", 0, 2), ("c", 5, 9)],
        [("b", 2, 5), ("c", 5, 9)],
    ]


@pytest.mark.parametrize(
    ("stations", "fields", "violation"),
    [
        (["a1 b2 c1"], {}, "task c needs 2 operators, but has 1"),
        (["a1 b2 c11"], {}, "task c needs 2 operators, but has 1"),
        (["a12 b2", "c12"], {}, "task a needs 1 operator, but has 2"),
        (["a b1 c12"], {}, "task a needs 1 operator, but has 0"),
        (["a1 b4 c12"], {}, "station 1 has an operator 4, but a crew has at most 3"),
        (["c12 a3", "b1"], {}, "task c (station 1) comes before its predecessor a (station 1)"),
        (["a1 c12", "b1 b2"], {}, "task b is placed 2 times"),
        (["a1 b2", "c12"], {"operators": 3}, "the plan has 4 operators, but may have at most 3"),
        (
            ["a1 b2", "c12"],
            {"apart": [["a", "b"]]},
            "tasks a, b must be apart, but share station 1",
        ),
        (
            ["a1 b2", "c12"],
            {"cycle_time": 4},
            "operator 2 of station 1 ends at 5, over the cycle time 4; task b waits 2 for task a",
        ),
    ],
)
def test_a_violation(stations, fields, violation):
    assert violation in linewright.check(LINE | fields, plan(*stations)).violations


def test_both_sides_start_a_task_for_two_at_once_and_the_slower_ends_it():
    verdict = linewright.check(SIDED, sided_plan("ac", "c"))
    assert verdict.valid
    assert spans(verdict.details["stations"]) == [[("a", 0, 2), ("c", 2, 6)], [("c", 2, 6)]]
    assert linewright.check(SIDED, sided_plan("c", "a")).violations == [
        "task c needs 2 operators, but has 1"
    ]
    tasks = [SIDED["tasks"][1] | {"side": "L"}]
    assert "a task for two is done from both sides" in refusal(SIDED | {"tasks": tasks})


def test_a_table_with_teams_and_positions_is_a_multi_manned_line(tmp_path):
    path = as_csv(tmp_path, TABLE)
    assert "--set max_operators=3" in refusal(path, cycle_time=9)
    line = linewright.read(path, cycle_time=9, max_operators=2)
    assert [(t.operators, t.position) for t in line.tasks] == [(1, "Cab"), (1, "Cab"), (2, None)]


def test_a_team_may_be_written_with_a_decimal_point(tmp_path):
    path = as_csv(tmp_path, "Task|Time|Predecessors|Operators needed\na|4||2.0\nb|5|a|")
    line = linewright.read(path, cycle_time=9, max_operators=2)
    assert [task.operators for task in line.tasks] == [2, 1]


def test_beside_sides_the_teams_are_those_of_a_two_sided_line(tmp_path):
    path = as_csv(tmp_path, "Task|Time|Side|Operators\na|2|L|1\nb|3|R|1\nc|4|Both|2")
    line = linewright.read(path, cycle_time=9)
    assert (line.problem, [task.operators for task in line.tasks]) == ("two-sided", [1, 1, 2])


@pytest.mark.parametrize("team", ["1 + 2", '"1, 2"', "1 and 2", "2/1"])
def test_a_plan_in_a_table(tmp_path, team):
    path = text_file(tmp_path, f"Station,Task,Operator\n1,a,1\n1,b,2\n1,c,{team}", name="plan.csv")
    assert linewright.check(LINE, path).details == linewright.check(LINE, plan("a1 b2 c12")).details


def test_few_tasks_move_from_todays_plan():
    line = linewright.read(LINE, current=plan("a1 b2 c12"), cycle_time=5, objectives=["moves"])
    assert linewright.solve(line, threads=1).details["moves"] == [{"task": "c", "from": 1, "to": 2}]


def test_a_simulated_crew_waits_as_the_checker_says():
    result = linewright.simulate(LINE, plan("a1 b2 c12"), duration=900)
    assert result.metrics["throughput"] == pytest.approx(1 / 9)


def test_the_page_names_tasks_and_partners(tmp_path):
    page = tmp_path / "bus.html"
    assert command_here("solve", "example:multi-manned-city-bus", "--report", page).returncode == 0
    for words in ("Install engine", "Station 1, operator 2", "Together with operator"):
        assert words in page.read_text()
