"""`inspect`, and the status line, say what was understood and what was left out."""

import json

import linewright
from tests.support import command_here, saved
from tests.tables.files import as_csv, workbook

ROWS = "Made up\n\nTask|Zeit (min)|Pred|Tooling|Cost\nA|4||saw|2\nB|7.5|A|saw|3\nTotal|11.5"


def inspected(*arguments):
    ran = command_here("inspect", *arguments, "--json")
    return ran.returncode, json.loads(ran.stdout)


def test_it_shows_each_column_and_needs_no_takt(tmp_path):
    code, found = inspected(workbook(tmp_path, Data=ROWS, About="Made up"))
    assert (code, found["problem"], found["sheet"], found["range"]) == (0, "line", "Data", "A3:E6")
    assert found["figures"] == {"rows": 2, "tasks": 2, "total_time": 11.5, "arcs": 1}
    assert found["needs"].startswith("cycle_time: it is missing")
    columns = found["tables"][0]["columns"]
    assert [each["field"] for each in columns] == ["id", "time", "predecessors", "remarks", None]
    assert (columns[1]["unit"], columns[1]["sum"]) == ("min", 11.5)
    assert [(each["name"], each["range"]) for each in found["left_out"]] == [
        ("row 1", "A1:E1"),
        ("row 6", "A6:E6"),
        ("Tooling", "D3:D6"),
        ("Cost", "E3:E6"),
        ("About", None),
    ]


def test_it_shows_how_far_a_refused_file_was_understood(tmp_path):
    code, found = inspected(as_csv(tmp_path, "Task|Time|Crew size\nA|4|2\nB|5|1"))
    assert [each["field"] for each in found["tables"][0]["columns"]] == ["id", "time", "operators"]
    assert code == 2 and "holds the operators" in found["refusal"]


def test_a_faulty_cell_is_a_refusal(tmp_path):
    code, found = inspected(as_csv(tmp_path, "Task|Time|Pred\nA|4|Z"), "--cycle-time", 9)
    assert code == 2 and "unknown task 'Z'" in found["refusal"]


def test_it_takes_any_format(tmp_path):
    assert inspected("example:line-8-tasks")[1]["figures"]["total_time"] == 25
    assert inspected(saved(tmp_path, {"problem": "line", "tasks": [3]}))[0] == 2
    assert inspected(tmp_path / "missing.csv")[0] == 2


def test_users_text_stays_text(tmp_path):
    shown = command_here("inspect", as_csv(tmp_path, "Task|Time|[red]x\x1b[2J\nA|4|a")).stdout
    assert "[red]x" in shown and "\x1b" not in shown


def test_the_status_names_what_was_not_read(tmp_path):
    path, page = as_csv(tmp_path, ROWS), tmp_path / "page.html"
    solved = command_here("solve", path, "--cycle-time", 9, "--report", page)
    assert "optimal, without the columns Tooling and Cost, in " in solved.stdout
    assert "Optimal, without the columns Tooling and Cost, in " in page.read_text()
    line = linewright.read(path, cycle_time=9, ignore=["Tooling", "Cost"])
    assert "caveats" not in linewright.solve(line).to_dict()


def test_the_status_names_a_guess_that_decides(tmp_path):
    path = as_csv(tmp_path, "Alt|a|b|c|d\np|1|2|3|4\nq|4|3|2|1")
    result = linewright.solve(linewright.read(path, problem="topsis"))
    assert result.caveats == ["taking more as better for all four criteria"]


def test_the_status_names_what_is_left_over():
    matrices = {"inputs": ["cost"], "method": "sum", "matrices": {"cost": [["1", 5, 9]]}}
    result = linewright.solve({"problem": "assignment", **matrices})
    assert result.caveats == ["with 2 and 3 left unassigned"]


def test_quoted_numbers_are_numbers():
    task = {"id": "a", "time": "4.5", "allowed_stations": "2", "current_station": "2"}
    line = linewright.read({"problem": "line", "cycle_time": "9", "tasks": [task]})
    assert (line.cycle_time, line.tasks[0].time, line.tasks[0].allowed_stations) == (9, 4.5, [2])
