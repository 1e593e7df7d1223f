"""The spreadsheet forms of a line's rules."""

import pytest
from hypothesis import given, settings
from openpyxl import Workbook

import linewright
from tests.problems.line.tiny import random_line
from tests.support import command_here, example, randoms, refusal, saved

TASKS = [
    ["Task", "Name", "Time", "Predecessors"],
    ["a", "Cut", 40, None],
    ["b", "Sew", 10, "a"],
    ["c", "Press", 25, "b"],
]


def book(folder, **sheets):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
    workbook.save(folder / "line.xlsx")
    return folder / "line.xlsx"


def text(folder, *rows):
    (folder / "line.csv").write_text("\n".join(rows), "utf-8")
    return folder / "line.csv"


def workers(line):
    return {each.id: (each.time_factor, each.times, each.cannot) for each in line.workers}


@pytest.mark.parametrize(
    ("cell", "numbers"),
    [
        ("3", [3]),
        ("2-4", [2, 3, 4]),
        ("1; 3 – 4", [1, 3, 4]),
        ('"1,2"', [1, 2]),
        ("2 to 3", [2, 3]),
        ("1 and 5", [1, 5]),
        ("-", None),
        ("any", None),
    ],
)
def test_allowed_stations(tmp_path, cell, numbers):
    file = text(tmp_path, "Task,Time,Allowed stations", f"a,4,{cell}", "b,3,")
    assert [task.allowed_stations for task in linewright.read(file, cycle_time=9).tasks] == [
        numbers,
        None,
    ]


@pytest.mark.parametrize("cell", [1.2, "5-2", "first", 0, "1-99999"])
def test_a_doubtful_station_names_its_cell(tmp_path, cell):
    file = book(tmp_path, Line=[["Task", "Time", "Allowed stations"], ["a", 4, 1], ["b", 4, cell]])
    assert "row 3, column C" in refusal(file, cycle_time=9)


@pytest.mark.parametrize(
    "header",
    [
        "Time: A,Time: B",
        "Zeit: A,Zeit: B",
        "Model A,Model B",
        "Time (Model A),Time (Model B)",
        "Time: A (s),Time: B (s)",
    ],
)
def test_models_in_headers(tmp_path, header):
    line = linewright.read(text(tmp_path, f"Task,{header}", "p,4,5", "q,-,3", "r,2,"), cycle_time=9)
    assert [task.times for task in line.tasks] == [{"A": 4, "B": 5}, {"B": 3}, {"A": 2}]


def test_listed_models_and_limits_head_their_own_columns(tmp_path):
    file = book(
        tmp_path,
        Tasks=[["Task", "Basic", "Plus", "Space (m)"], ["p", 4, 5, 2], ["q", 1, 3, None]],
        Models=[["Model", "Demand"], ["Basic", 3], ["Plus", 1]],
        Limits=[["Name", "Limit"], ["space", 2.5]],
    )
    line = linewright.read(file, cycle_time=9)
    assert ([model.demand for model in line.models], line.limits) == ([3, 1], {"space": 2.5})
    assert (line.tasks[0].times, line.tasks[0].uses) == ({"Basic": 4, "Plus": 5}, {"space": 2})


def test_limits_in_a_flag(tmp_path):
    file = text(tmp_path, "Task,Time,Uses: space", "p,4,2", "q,1,1.5")
    assert "row 2, column C (Uses: space): it has no limit" in refusal(file, cycle_time=9).replace(
        "line 2", "row 2"
    )
    assert (
        linewright.solve(linewright.read(file, cycle_time=9, limits="space: 3")).metrics["stations"]
        == 2
    )


@pytest.mark.parametrize(
    ("yes", "no"), [("x", None), ("✓", "x"), (1, 0), ("Yes", "no"), ("ja", "-")]
)
@pytest.mark.parametrize("turned", [False, True])
def test_a_matrix_of_marks(tmp_path, yes, no, turned):
    rows = [["Task", "Ana", "Ben"], ["a", yes, no], ["b", yes, yes], ["c", no, yes]]
    file = book(
        tmp_path, Line=TASKS, Skill_matrix=list(zip(*rows, strict=True)) if turned else rows
    )
    assert workers(linewright.read(file)) == {"Ana": (1, {}, ["c"]), "Ben": (1, {}, ["a"])}


@pytest.mark.parametrize("sheet", ["Skills", "Workers", "Qualifikationsmatrix"])
def test_a_matrix_of_times(tmp_path, sheet):
    rows = [
        ["Who does what"],
        [],
        ["Operation", "Ana", "Ben"],
        ["Cut", 38, "Inf"],
        ["Sew", 11, 9],
        ["Press", None, 30],
    ]
    line = linewright.read(book(tmp_path, Line=TASKS, **{sheet: rows}))
    assert workers(line) == {
        "Ana": (1, {"a": 38, "b": 11}, ["c"]),
        "Ben": (1, {"b": 9, "c": 30}, ["a"]),
    }


def test_tasks_need_no_times_beside_a_matrix(tmp_path):
    tasks = [["Task", "Predecessors"], ["a", None], ["b", "a"]]
    file = book(tmp_path, Tasks=tasks, Skills=[[None, "Ana", "Ben"], ["a", 3, 2], ["b", 4, 9]])
    assert linewright.solve(file).metrics["cycle_time"] == 4


def test_workers_in_columns_of_the_tasks(tmp_path):
    file = text(tmp_path, "Task,Predecessors,Worker: Ana,Worker: Ben", "a,,3,2", "b,a,4,")
    assert workers(linewright.read(file)) == {
        "Ana": (1, {"a": 3, "b": 4}, []),
        "Ben": (1, {"a": 2}, ["b"]),
    }
    plain = text(tmp_path, "Task,Predecessors,Ana,Ben", "a,,3,2", "b,a,4,")
    assert workers(linewright.read(plain, columns={"workers": "Ana,Ben"})) == {
        "Ana": (1, {"a": 3, "b": 4}, []),
        "Ben": (1, {"a": 2}, ["b"]),
    }


@pytest.mark.parametrize(
    ("cells", "meaning", "times"),
    [
        ([80, 125, 0], "efficiencies", {"a": 50, "b": 8}),
        ([0.8, 1.25, 0], "efficiencies", {"a": 50, "b": 8}),
        ([3, 4, 0], "skill_levels", {}),
    ],
)
def test_other_numbers_are_never_taken_for_times(tmp_path, cells, meaning, times):
    file = book(tmp_path, Line=TASKS, Skills=[["Task", "Ana"], *zip("abc", cells, strict=True)])
    assert f"--sheet {meaning}=Skills" in refusal(file)
    assert workers(linewright.read(file, sheets={meaning: "Skills"})) == {"Ana": (1, times, ["c"])}


def test_a_list_of_workers(tmp_path):
    rows = [["Name", "Efficiency", "Cannot"], ["Ana", "80%", "a, c"], ["Ben", "85%", None]]
    line = linewright.read(book(tmp_path, Line=TASKS, Workers=rows))
    assert workers(line) == {"Ana": (1.25, {}, ["a", "c"]), "Ben": (1.1765, {}, [])}


@pytest.mark.parametrize(
    ("sheets", "place"),
    [
        (
            {"Skills": [["Task", "Ana"], ["a", "x"], ["b", "x"], ["z", "x"]]},
            "sheet Skills, row 4, column A: unknown task 'z'",
        ),
        ({"Skills": [["Task", "Ana"], ["a", "x"], ["b", "soon"]]}, "sheet Skills, row 3, column B"),
        (
            {"Workers": [["Name", "Cannot"], ["Ana", "z"]]},
            "sheet Workers, row 2, column B (Cannot): unknown task 'z'",
        ),
        (
            {"Workers": [["Name"], ["Ana"]], "Skills": [["Task", "Anna"], ["a", "x"], ["b", "x"]]},
            "row 2, column B: unknown worker 'Anna'",
        ),
    ],
)
def test_an_unknown_name_names_its_cell(tmp_path, sheets, place):
    assert place in refusal(book(tmp_path, Line=TASKS, **sheets))


@settings(max_examples=20)
@given(rng=randoms)
def test_any_mix_of_rules_survives_a_workbook_and_a_plan_table(tmp_path_factory, rng):
    folder = tmp_path_factory.mktemp("rules")
    line = linewright.read(saved(folder, random_line(rng)))
    assert command_here("convert", folder / "instance.json", folder / "line.xlsx").returncode == 0
    assert linewright.read(folder / "line.xlsx").model_dump() == line.model_dump()
    solved = command_here("solve", folder / "line.xlsx", "--output", folder / "plan.csv")
    assert solved.returncode == 3 or linewright.check(line, folder / "plan.csv").valid


def test_a_plan_table_keeps_numbers_legs_and_workers(tmp_path):
    (tmp_path / "plan.csv").write_text(
        "station,task,leg\n"
        + "".join(f"{10 * n},{n},out\n" for n in range(1, 15))
        + "10,15,return\n"
    )
    line = example("line-gear-pump-cell")
    assert linewright.check(line, tmp_path / "plan.csv").violations == [
        f"task {id_} ({line.task_of[id_].name}) is in station 10, but is allowed only in 1"
        for id_ in ("1", "15")
    ]


def test_a_type_may_be_spelt_in_several_ways(tmp_path):
    file = text(tmp_path, "Task,Time,Station type", "a,1,Robot", "b,1,robot.", "c,1,hand")
    line = linewright.read(file, cycle_time=9)
    assert [task.station_type for task in line.tasks] == ["Robot", "Robot", "hand"]
