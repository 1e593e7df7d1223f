"""A column that binds the plan is read or refused, and never only noted."""

import pytest

import linewright
from tests.support import command_here, refusal
from tests.tables.files import as_csv, sheet_or_book, text_file, with_pasted_flags, workbook

TASKS = "Task|Time|Pred\nA|4|\nB|7|A\nC|6|B"


def with_column(header, *cells):
    return "\n".join(map("{}|{}".format, TASKS.split("\n"), (header, *cells)))


@pytest.mark.parametrize(
    "column",
    [
        ("Allowance (s)", 1, 2, 1),
        ("LH", "x", "", "x"),
        ("Workers required", 1, 2, 1),
        ("Mounting position", 1, 2, 3),
        ("Position", "front", "rear", "front"),
        ("Option", "All", "Sunroof", "All"),
    ],
)
def test_it_is_refused_until_it_is_ignored(tmp_path, column):
    message, line = with_pasted_flags(as_csv(tmp_path, with_column(*column)), "--cycle-time", 9)
    assert f"column D ({column[0]}) holds" in message
    assert [task.time for task in line.tasks] == [4, 7, 6]


@pytest.mark.parametrize(
    "rows",
    [
        with_column("Frequency", "every cycle", "every cycle", "every cycle"),
        with_column("Seam allowance", "1 cm", "1 cm", "2 cm"),
        with_column("Ergonomic rating", 2, 5, 3),
        with_column("No. of operators", 0.8, 1.4, 1),
        with_column("Model", "X1", "X1", "X1"),
        with_column("Size", "L", "M", "S"),
        with_column("Rating", 110, 90, 100).replace("Time", "SAM"),
        "Task|Observed|Rating|Time\nA|5|80|4\nB|7|100|7\nC|5|120|6",
    ],
)
def test_one_that_changes_nothing_is_only_named(tmp_path, rows):
    line = linewright.read(as_csv(tmp_path, rows), cycle_time=9)
    assert [task.time for task in line.tasks] == [4, 7, 6]
    assert line.tasks[0].remarks or line._caveats[0].startswith("without the column")
    assert [task.duration(None) for task in line.tasks] == [4, 7, 6]


@pytest.mark.parametrize("header", ["Side", "Hand", "Puoli"])
def test_sides_under_any_header(tmp_path, header):
    path = as_csv(tmp_path, with_column(header, "LH", "RH", "LH/RH"))
    assert [task.side for task in linewright.read(path, cycle_time=9).tasks] == ["L", "R", "E"]
    assert "give --problem two-sided" in refusal(path, cycle_time=9, problem="line")
    assert linewright.read(path, stations=2).objective_names[0] == "cycle_time"
    assert linewright.read(path, stations=2, ignore=header).problem == "line"
    assert linewright.read(path, cycle_time=9, ignore="D").problem == "line"


def test_tasks_may_be_called_l_and_r(tmp_path):
    path = as_csv(tmp_path, "Task|Time|Pred\nL|4|\nR|4|L\nS|2|R")
    assert linewright.read(path, cycle_time=9).problem == "line"


def test_both_beside_either_must_be_explained(tmp_path):
    path = as_csv(tmp_path, with_column("Side", "Both", "E", "L"))
    message, line = with_pasted_flags(path, "--cycle-time", 9)
    assert "Both may mean that two operators do a task together" in message
    assert [task.side for task in line.tasks] == ["E", "E", "L"]
    line = linewright.read(path, cycle_time=9, both="together")
    assert [task.operators for task in line.tasks] == [2, 1, 1]
    assert "may only be `either` or `together`" in refusal(path, cycle_time=9, both="two")


def test_a_two_sided_line_has_types_and_limits(tmp_path):
    tasks = "Task|Time|Side|Station type|Space\nA|4|L|robot|2\nB|3|R|hand|1"
    line = linewright.read(
        workbook(tmp_path, Line=tasks, Limits="Name|Limit\nspace|2"), cycle_time=9
    )
    assert (line.problem, line.limits) == ("two-sided", {"space": 2})
    assert (line.tasks[0].station_type, line.tasks[0].uses) == ("robot", {"space": 2})


def test_an_allowance_for_all_observed_times(tmp_path):
    path = as_csv(tmp_path, "Allowance|15%\n\n" + TASKS.replace("Time", "Observed time"))
    assert "the Allowance of 15% would change the observed times" in refusal(path, cycle_time=9)


def test_it_binds_from_another_sheet_too(tmp_path):
    path = workbook(tmp_path, Line=TASKS, More="Task|Side\nA|L\nB|R\nC|E")
    assert "sheet More, row 1: column B (Side) holds sides" in refusal(path, cycle_time=9)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Workers": "Name|Today\nAnn|yes\nBob|no\nCy|yes"},
        {"Workers": "Name|Status\nAnn|P\nBob|L\nCy|P"},
        {
            "Skills": "Task|Ann|Bob|Cy\nA|x|x|x\nB|x|x|x\nC|x||x",
            "Today": "Name|Present\nAnn|1\nBob|0",
        },
    ],
)
def test_absent_workers(tmp_path, sheets):
    _, line = with_pasted_flags(workbook(tmp_path, Line=TASKS, **sheets))
    assert [worker.id for worker in line.workers if worker.absent] == ["Bob"]


@pytest.mark.parametrize(
    ("rows", "numbers"),
    [
        (with_column("Current station", "WS10", "WS20", "ws 20"), [10, 20, 20]),
        (with_column("Current station", "WS-B", "WS-C", "new"), [1, 2, None]),
        (with_column("Current station", "1L", "1R", "2L"), [1, 1, 2]),
        (with_column("Current station", "10", "10A", "20"), [1, 2, 3]),
        ("Task|Time|Pred|Current station\nC|3|B|Pack\nA|4||Press\nB|7|A|Weld", [3, 1, 2]),
        ({"Line": TASKS, "Current": "Station|Tasks\nWS10|A, B\nWS20|C"}, [10, 10, 20]),
        ({"Stations": "Op|Station\nA|Press\nB|Press\nC|Pack", "Line": TASKS}, [1, 1, 2]),
        ({"Line": TASKS, "Trial": "Op|Station\nA|1\nB|1\nC|2"}, [None] * 3),
        (with_column("Station", 1, 1, 2), [None] * 3),
    ],
)
def test_todays_stations(tmp_path, rows, numbers):
    line = linewright.read(sheet_or_book(tmp_path, rows), cycle_time=20)
    assert [task.current_station for task in line.tasks] == numbers


def test_any_stations_are_todays_where_moves_are_counted(tmp_path):
    path = as_csv(tmp_path, with_column("Station", 1, 1, 2))
    assert linewright.read(path, cycle_time=20, max_moves=1).tasks[2].current_station == 2


@pytest.mark.parametrize(
    "plan", ["Op,Station\nC,Pack\nA,Press\nB,Press", "Station,Tasks\nPress,A B\nPack,C"]
)
def test_todays_plan_may_name_its_stations(tmp_path, plan):
    path = as_csv(tmp_path, TASKS)
    today = text_file(tmp_path, plan, name="today.csv")
    line = linewright.read(path, cycle_time=20, current=today)
    assert [task.current_station for task in line.tasks] == [1, 1, 2]
    assert command_here("check", path, today, "--cycle-time", 11).returncode == 0


@pytest.mark.parametrize(
    "workers",
    [
        "Name|Absent\nAnn|\nBob|x",
        "Name|Present\nAnn|Y\nBob|sick",
        "Name|Status\nAnn|Present\nBob|Absent",
        "Name|Status\nAnn|P\nBob|A",
        "Name|Attendance\nAnn|Present\nBob|Not present",
        "Name|Not available\nAnn|no\nBob|yes",
    ],
)
def test_a_plain_column_of_attendance_is_read(tmp_path, workers):
    line = linewright.read(workbook(tmp_path, Line=TASKS, Workers=workers), cycle_time=20)
    assert [worker.absent for worker in line.workers] == [False, True]
