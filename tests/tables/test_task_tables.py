"""One made-up line, as different people would write it down."""

import pytest

import linewright
from tests.support import command_here, refusal
from tests.tables.files import as_csv, tasks_of, text_file, with_pasted_flags, workbook

LETTERS = [("A", 4, []), ("B", 7, ["A"]), ("C", 6, ["A"]), ("D", 3, ["B", "C"])]
NUMBERS = [("1", 4, []), ("2", 7, ["1"]), ("3", 6, ["1"]), ("4", 3, ["2", "3"])]
BODY = "A|4|\nB|7|A\nC|6|A\nD|3|B, C"
TIMES = "Task|Time\nA|4\nB|7\nC|6\nD|3"
NUMBERED_TIMES = "Task|Time\n1|4\n2|7\n3|6\n4|3"


def both_forms(folder, rows, **options):
    in_a_workbook = tasks_of(workbook(folder, Sheet1=rows), **options)
    assert tasks_of(as_csv(folder, rows), **options) == in_a_workbook
    return in_a_workbook


@pytest.mark.parametrize(
    "header",
    [
        "Work Task|Std. time|Task Predecessor(s)",
        "op_code|SMV|Must follow",
        "TaskID|ProcessingTime|ImmediatePredecessors",
        "ＴＡＳＫ|Ｔｉｍｅ|Ｐｒｅｄ",
        "Arbeitsgang|Vorgabezeit [s]|Direkte Vorgänger",
        "TÂCHE|DUREE|Antériorités",
        "Tarea|Tiempo (seg)|Tareas precedentes",
        "Operação|Duração|Precedência",
        "GÖREV|İŞLEM SÜRESİ|ÖNCÜL GÖREVLER",
        "工序|作业时间（秒）|紧前工序",
        "要素作業|時間|先行作業",
        "작업|작업 시간|선행 작업",
        "工序 Task|时间 Time|紧前 Pred",
        "Tehtävä|Kesto|Edeltäjät",
        "Операция|Время|Предыдущие",
    ],
)
def test_headers(tmp_path, header):
    assert both_forms(tmp_path, f"{header}\n{BODY}") == LETTERS


@pytest.mark.parametrize(
    "rows",
    [
        BODY,
        "Task|Time|Followers\nA|4|B and C\nB|7|D\nC|6|D\nD|3|End",
        "Tehtävä|Kesto|Seuraajat\nA|4|B;C\nB|7|D\nC|6|D\nD|3|loppu",
        "Task|Time|Pred|Succ\nA|4|---|B C\nB|7|a|D\nC|6|a|D\nD|3|b & c|—",
        "Task|Time|Pred 1|Pred 2\nA|4||\nB|7|A|\nC|6|A|\nD|3|B|C",
        "Vaihe|Aika|Ennen 1|Ennen 2\nA|4||\nB|7|A|\nC|6|A|\nD|3|B|C",
        "Ennen|Aika|Vaihe\nei ole|4|A\nA|7|B\nA|6|C\nB/C|3|D",
        "工序|时间|紧前工序\nA|4|无\nB|7|A\nC|6|A\nD|3|B、C",
        "Task|Time|Pred\nA|4 s|(none)\nB|7 sec|A\nC|0.1 min|A\nD|3s|B e C",
        "Task|Time|Pred\nA|4|\nB|7|A\nC|6|A\nD|3|B\nD|3|C",
        "Task|Time|Pred\nA|4|\nB|7|A\nC|6|A\nD|3|B\n||C\nE\nF",
        "Task|Time|Remarks\nA|4|\nB|7|after A\nC|6|after A\nD|3|after B and C",
        "Task|Time|Pred||Task|Time|Pred\nA|4|-||C|6|A\nB|7|A||D|3|B, C",
        "Task|Time|Pred\n|(s)|\n" + BODY,
        "Task|Time|A|B|C|D\nA|4||1|1|\nB|7||||1\nC|6||||1\nD|3||||",
        "Task|Time|A|B|C|D\nA|4|0|0|0|0\nB|7|x|0|0|0\nC|6|x|0|0|0\nD|3|0|x|x|0",
        "Task|A|B|C|D\nTime|4|7|6|3\nPredecessors|-|A|A|B, C",
        "Task|Time||From|To\nA|4||A|B\nB|7||A|C\nC|6||B|D\nD|3||C|D",
        "Task|Time||Predecessor|Successor\nA|4||C|D\nB|7||A|C\nC|6||B|D\nD|3||A|B",
        TIMES + "\n\nFrom|To\nA|B\nA|C\nB|D\nC|D",
        TIMES + "\nTotal|20\n\nVon|Nach\nA|B\nA|C\nB|D\nC|D",
        "Task|Time|Pred|Station|Check\nA|4||A|A\nB|7|A|A|B\nC|6|A|B|C\nD|3|B,C|B|D",
    ],
)
def test_forms_of_precedence(tmp_path, rows):
    assert both_forms(tmp_path, rows) == LETTERS


@pytest.mark.parametrize(
    "rows",
    [
        "Task|Time|Pred\n1|4|0\n2|7|1\n3|6|01\n4|3|2-3",
        "Nro|Vaihe|Aika|Ennen\n1|hitsaus|4|\n2|maalaus|7|1\n3|kuivaus|6|1\n4|pakkaus|3|2;3",
        "Operation|Time|Predecessors\nweld|4|\npaint|7|1\ndry|6|1\npack|3|2;3",
        "|task|time|pred\n0|1|4|\n1|2|7|1\n2|3|6|1\n3|4|3|2;3",
        "Time|Predecessors\n4|\n7|1\n6|1\n3|2;3",
        "No|Task|Time|Pred\n1|screw|4|\n2|screw|7|1\n3|screw|6|1\n4|pack|3|2;3",
        "Task|Time|Pred|Batch|Kerroin\n1|4||1|1\n2|7|1|2|1\n3|6|1|1|2\n4|3|2;3|1|1",
        "Task|Time|No. of predecessors|Pred\n1|4|0|\n2|7|1|1\n3|6|1|1\n4|3|2|2;3",
        "Task|1|2|3|Time|Pred\n1|4|4|4|4|\n2|7|8|6|7|1\n3|6|6|6|6|1\n4|3|3|3|3|2;3",
        "No|Operation|Time|Pred\n1|a|4|\n2|b|7|1\n3|c|6|1\n4|d|3|2;3\n5|||\n6|||\n|Total|20|",
    ],
)
def test_numbered_tasks(tmp_path, rows):
    assert both_forms(tmp_path, rows) == NUMBERS


@pytest.mark.parametrize(
    ("above", "below"),
    [
        ("Pump line\n\n", "\nTotal|20\nCycle time|10\nStations|3"),
        ("Operation|Sewing|SAM|12.5\nDate|2026\n", "\n\nPrepared by|the planner"),
        ("Linja|3\nTuote|pumppu\n\n", "\nYhteensä|20\nTahti|10"),
        ("", "\n|0|\n|0|\n|20|"),
        ("", "\n\nTakt time|10\nEfficiency|0.85"),
        ("", "\nNote: times are made up"),
        ("", "\nGesamtzeit|20\n\nStation|Load\n1|11\n2|9"),
    ],
)
@pytest.mark.parametrize("header", ["Task|Time|Pred", "Vaihe|Aika|Ennen"])
def test_titles_and_footers(tmp_path, above, header, below):
    assert both_forms(tmp_path, f"{above}{header}\n{BODY}{below}") == LETTERS


@pytest.mark.parametrize(
    "rows",
    [
        "Front\nA|4|\nB|7|A\nSubtotal|11\nRear\nC|6|A\nD|3|B, C\nSubtotal|9\nTotal|20",
        "A|4|\nB|7|A\nTotal|11\n\nC|6|A\nD|3|B, C\nTotal|9",
        "A|4|\nB|7|A\nC|6|A\nTotal|17\nD|3|B, C",
        "A|4|\nB|7|A\n\nTask|Time|Pred\nC|6|A\nD|3|B, C",
    ],
)
def test_tasks_after_a_subtotal_are_not_a_footer(tmp_path, rows):
    assert both_forms(tmp_path, f"Task|Time|Pred\n{rows}") == LETTERS


def test_a_task_that_takes_as_long_as_all_before_it_is_no_total(tmp_path):
    rows = "Task|Time\nweld|1\npaint|1\ndry|1\nTotal inspection|2\npack|5"
    assert len(both_forms(tmp_path, rows)) == 5


@pytest.mark.parametrize(
    "arcs",
    [
        "From|To\nA|B\nA|C\nB|D\nC|D",
        "A|B\nA|C\nB|D\nC|D",
        "Nuolet\n\nNro|Mistä|Mihin\n1|A|B\n2|A|C\n3|B|D\n4|C|D\n\nLaatija|suunnittelu",
        "Mihin|Mistä\nB|A\nC|A\nD|B\nD|C",
        "Task|Predecessors\nA|\nB|A\nC|A\nD|B, C",
        "Nachfolger|Vorgänger\nB|A\nC|A\nD|B\nD|C",
        "Arcs\nA;B\nA;C\nB;D\nC;D",
        "A -> B\nA→C\nB-D\nC,D",
        "|A|B|C|D\nA||1|1|\nB||||1\nC||||1\nD||||",
        "Matriisi\n\n|D|C|B|A\nA|0|1|1|0\nB|1|0|0|-1\nC|1|0|0|-1\nD|0|-1|-1|0",
        "0|1|1|0\n0|0|0|1\n0|0|0|1\n0|0|0|0",
    ],
)
def test_arcs_on_a_sheet_or_in_a_file(tmp_path, arcs):
    assert tasks_of(workbook(tmp_path, Taul2=arcs, Taul1=TIMES)) == LETTERS
    second = as_csv(tmp_path, arcs, name="arcs.csv")
    assert tasks_of(as_csv(tmp_path, TIMES), precedence=second) == LETTERS


@pytest.mark.parametrize(
    "arcs",
    [
        "1|2\n1|3\n2|4\n3|4",
        "Linja|3\nMistä|Mihin\n1|2\n1|3\n2|4\n3|4",
        "Nro|Mistä|Mihin\n1|1|2\n2|1|3\n3|2|4\n4|3|4",
        "1;2\n1;3\n2;4\n3;4",
        "|1|2|3|4\n1|0|1|1|0\n2|0|0|0|1\n3|0|0|0|1\n4|0|0|0|0",
    ],
)
def test_arcs_between_numbers(tmp_path, arcs):
    named = "Nro|Vaihe|Aika\n1|hitsaus|4\n2|maalaus|7\n3|kuivaus|6\n4|pakkaus|3"
    for tasks in (NUMBERED_TIMES, named, named.replace("Nro|Vaihe|Aika", "No|Task|Time")):
        assert tasks_of(workbook(tmp_path, Taul1=tasks, Taul2=arcs)) == NUMBERS


def test_sheets_that_bind_nothing_are_only_noted(tmp_path):
    path = workbook(
        tmp_path,
        hidden=["Old"],
        About="Made up for a test",
        Study="Task|Obs 1|Obs 2|Time\nA|4|4|4\nB|6|8|7\nC|6|6|6\nD|3|3|3",
        Data=f"Task|Time|Pred\n{BODY}",
        Closure="|A|B|C|D\nA||1|1|1\nB||||1\nC||||1\nD||||",
        Plan="Station|Tasks|Load\n1|A, B|11\n2|C, D|9",
        Old="Task|Time|Pred\nA|9|\nB|9|\nC|9|B\nD|9|C",
    )
    assert tasks_of(path) == LETTERS
    assert len(linewright.read(path, cycle_time=9)._notes) == 5


def test_merged_cells(tmp_path):
    rows = "Task|Time|Predecessors|\n|(s)||\nA|4||\nB|7|A|\nC|6||\nD|3|B|C"
    assert tasks_of(workbook(tmp_path, merges=["A1:A2", "C1:D2", "C4:C5"], Line=rows)) == LETTERS
    rows = "Vaihe|Aika|Ennen\nA|4|\nB|7|A\nC|6|A\nD|3|B\n||C"
    assert tasks_of(workbook(tmp_path, merges=["A5:A6", "B5:B6"], Line=rows)) == LETTERS


def test_counts_are_not_taken_for_precedence(tmp_path):
    rows = "".join(f"\n{at}|Topstitch|0.5|{'' if at % 3 else 1}" for at in range(1, 13))
    tasks = tasks_of(as_csv(tmp_path, f"Sl|Operation|SMV|Helper{rows}"))
    assert [predecessors for _, _, predecessors in tasks] == [[]] * 12
    assert "holds ids" in refusal(
        as_csv(tmp_path, f"Sl|Operation|SMV|Apulainen{rows}"), cycle_time=9
    )


def test_names_may_repeat_where_nothing_refers_to_them(tmp_path):
    line = linewright.read(as_csv(tmp_path, "Operation|SMV\nHem|1\nPress|2\nHem|3"), cycle_time=9)
    assert [(task.id, task.name) for task in line.tasks] == [
        ("1", "Hem"),
        ("2", "Press"),
        ("3", "Hem"),
    ]


def test_minutes_and_seconds_in_two_columns(tmp_path):
    assert both_forms(tmp_path, "Task|Min|Sec\nA|1|12\nB||30") == [("A", 72, []), ("B", 30, [])]


def test_zoning_by_header(tmp_path):
    rows = "Task|Time|Not with|Same station as\nA|4|D|\nB|7||C\nC|6||B\nD|3||"
    line = linewright.read(as_csv(tmp_path, rows), cycle_time=20)
    assert (line.apart, line.together) == ([["A", "D"]], [["B", "C"]])
    path = workbook(tmp_path, Line=TIMES, Incompatible="One|Other\nA|D\nB|C")
    line = linewright.read(path, cycle_time=20)
    assert (line.apart, line.tasks[3].predecessors) == ([["A", "D"], ["B", "C"]], [])


def test_each_guess_is_noted(tmp_path):
    rows = "Nro|Vaihe|Zeit|Ennen\n1|hitsaus|4|\n2|maalaus|7|1"
    assert linewright.read(as_csv(tmp_path, rows), cycle_time=9)._notes == [
        "Nro, column A, read as id",
        "Vaihe, column B, read as name",
        "Zeit, column C, read as time",
        "Ennen, column D, read as predecessors",
    ]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (
            "Vaihe|Aika|Hinta\nA|4|9\nB|7|8",
            "column B (Aika) and column C (Hinta) each may be `time`",
        ),
        ("Task|Cost\nA|4\nB|7", "no column holds `time`; the headers are Task, Cost"),
        ("Task|Time|Pred|Ei kanssa\nA|4||C\nB|7|A|\nC|6|B|", "column D (Ei kanssa) holds ids"),
        ("Task|Time|Linkit\nA|4|\nB|7|C\nC|6|A", "column C (Linkit) holds ids of other tasks"),
        ("Task|Time|Yksi|Kaksi\nA|4||\nB|7|A|\nC|6|B|A", "column D (Kaksi) holds ids"),
        ("Task|Time|Ennen\n1|4|1\n2|7|1\n3|6|2", "column C (Ennen) holds ids"),
        ("Task|Time|Pred|\nA|4||\nB|7||\nC|6|A|B", "may go on from the list to its left"),
    ],
)
def test_a_refusal_ends_with_flags_that_work(tmp_path, rows, cause):
    if "|1\n2|7|1" in rows:  # The first task names itself, so it can only be left out.
        assert cause in refusal(as_csv(tmp_path, rows), cycle_time=9)
        assert tasks_of(as_csv(tmp_path, rows), ignore="Ennen")[2] == ("3", 6, [])
        return
    message, line = with_pasted_flags(as_csv(tmp_path, rows), "--cycle-time", 9)
    assert cause in message
    assert [task.time for task in line.tasks][:2] == [4, 7]


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"Line A": TIMES, "Line B": TIMES.replace("4", "5")}, "each may hold the tasks"),
        ({"Data": f"Task|Time|Pred\n{BODY}", "Muut": "A|D"}, "sheet Muut: this is made of ids"),
        ({"Data": TIMES, "Muut": "Yksi|Kaksi\nA|B\nD|C"}, "sheet Muut: this is made of ids"),
        ({"Data": TIMES, "Muut": "|A|B|C|D\nA||2|3|\nB|4|||"}, "--sheet setups=Muut"),
        ({"Data": TIMES, "Muut": "From|To|Aika\nA|B|2"}, "--sheet setups=Muut"),
    ],
)
def test_a_sheet_in_doubt_is_refused(tmp_path, sheets, cause):
    message, line = with_pasted_flags(workbook(tmp_path, **sheets), "--cycle-time", 9)
    assert cause in message
    assert f"the sheets are {', '.join(sheets)}" in message
    assert len(line.tasks) == 4


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"Taul2": "A|B\nA|C\nB|X\nC|D"}, "sheet Taul2, row 3"),
        (
            {"Vorrang": "Von|Nach\nT1|T2\nT2|T3"},
            "sheet Vorrang: its ids are not those of the tasks",
        ),
        ({"Precedence": "From|To\nA|B\nB|A"}, "sheet Precedence, row 3: precedence cycle"),
    ],
)
def test_faulty_arcs_are_not_dropped(tmp_path, sheets, cause):
    message = refusal(workbook(tmp_path, Data=TIMES, **sheets), cycle_time=9)
    assert cause in message or "made of ids" in message


def test_a_slip_does_not_make_precedence_a_remark(tmp_path):
    path = as_csv(tmp_path, "Task|Time|Ennen\nA|4|\nB|5|A\nC|3|B, Q\nD|3|Z")
    assert "row 4, column C (Ennen): unknown task 'Q'" in refusal(path, cycle_time=9)


def test_flags_say_what_is_what(tmp_path):
    path = workbook(
        tmp_path,
        Draft=TIMES.replace("4", "5"),
        Final="Koodi|Time|Uusi|Muu\nA|1|4|D\nB|1|7|\nC|1|6|\nD|1|3|",
        Nuolet="Loppu|Alku\nB|A\nC|A\nD|B\nD|C",
        Roskat="A|D",
    )
    hints = {
        "columns": {"time": "uusi", "from": "B", "to": "Loppu"},
        "sheets": {"tasks": "final", "precedence": "Nuolet"},
        "ignore": ["Muu", "Roskat"],
    }
    assert tasks_of(path, **hints) == LETTERS
    assert "there is no column 'Usi' for `time`; did you mean 'Uusi'?" in refusal(
        path, sheets="Final", columns={"time": "Usi"}
    )
    assert "there is no field 'tme'" in refusal(path, problem="line", columns={"tme": "A"})
    assert "there is no sheet 'Finale'" in refusal(path, sheets="Finale")


@pytest.mark.parametrize(
    "command", ["solve", "check", "sweep", "compare", "export", "convert", "inspect", "board"]
)
def test_every_command_takes_the_flags(command):
    shown = command_here(command, "--help").stdout
    for flag in (
        "--column",
        "--sheet",
        "--ignore",
        "--precedence",
        "--range",
        "--strict",
        "--demand",
    ):
        assert flag in shown


def test_the_file_of_arcs_is_never_overwritten(tmp_path):
    arcs = text_file(tmp_path, "A B\nC D", name="arcs.csv")
    arguments = "solve", as_csv(tmp_path, TIMES), "--cycle-time", 9, "--precedence", arcs
    assert command_here(*arguments).returncode == 0
    assert "an input of this command" in command_here(*arguments, "--output", arcs).stderr


def test_sides_in_another_language(tmp_path):
    rows = "Aufgabe|Zeit|Seite|Vorgänger\nA|4|links|\nB|7|rechts|A\nC|6|beide|A"
    line = linewright.read(as_csv(tmp_path, rows), cycle_time=9)
    assert (line.problem, [task.side for task in line.tasks]) == ("two-sided", ["L", "R", "E"])
    pages = rows.replace("links", "12").replace("rechts", "13").replace("beide", "14")
    assert linewright.read(as_csv(tmp_path, pages), cycle_time=9).problem == "line"


def test_times_from_formulas(tmp_path):
    thirds = [["Task", "Time"], *([id_, 100 / 3] for id_ in "ABC")]
    line = linewright.read(workbook(tmp_path, Line=thirds), cycle_time=100)
    assert linewright.solve(line).metrics["stations"] == 1
    roots = [["Task", "Time"], ["A", 2**0.5], ["B", 3**0.5]]
    result = linewright.solve(linewright.read(as_csv(tmp_path, roots), cycle_time=3.1463))
    assert result.metrics["stations"] == 1
    assert "times are rounded up to 7 decimals" in result.notes[0]
