"""A sheet is made of blocks: one is the data, some lend to it, and the rest are named."""

import pytest

import linewright
from tests.support import command_here, refusal
from tests.tables.files import (
    as_csv,
    converted,
    offered,
    recalculated,
    sheet_or_book,
    tasks_of,
    text_file,
    workbook,
)

TASKS = "Task|Time|Pred\nA|4|\nB|7|A\nC|6|A"
READ = [("A", 4, []), ("B", 7, ["A"]), ("C", 6, ["A"])]
MATRIX = "Alt|Price|Speed\nAlpha|10|2\nBeta|3|1\nGamma|4|4"


@pytest.mark.parametrize(
    "rows",
    [
        f"Line 3|Pump\nTakt|60|s\n{TASKS}",
        "Takt|60||Task|Time|Pred\nDemand|400||A|4|\n|||B|7|A\n|||C|6|A",
        "Task|Time|Pred||Takt|60\nA|4|||Demand|400\nB|7|A\nC|6|A",
        f"{TASKS}\n\nStation|Tasks|Time\n1|A, B|11\n2|C|6",
        f"{TASKS}\n\nTask|Positional weight|Rank\nA|17|1\nB|7|2\nC|6|3",
        f"{TASKS}\n\nAfter the kaizen\n{TASKS.replace('7', '5')}",
        f"{TASKS}\n\nTarget output|450\nEfficiency|0.85",
        f"Shift|Start|End|Minutes\nEarly|6|14|480\nLate|14|22|480\nNight|22|6|480\n\n{TASKS}",
        "Task|Time\nA|4\nB|7\nC|6\n\nA|B\nA|C",
        "Task|Time||Task|Pred\nA|4||A|\nB|7||B|A\nC|6||C|A",
        "Task||Time||Pred\nA||4\nB||7||A\nC||6||A",
        "Task|Time|Pred\nUnit|s|-\nA|4|\n\nB|7|A\n\nC|6|A",
        "Task|Time|Pred\nA|4|\nB|7|A\nTotal|11\n\nC|6|A",
        {"Calendar": "Activity|Minutes\nShift length|480\nLunch|30\nBreaks|20", "Study": TASKS},
        {"Info": "Item|Value\nDemand|900\nShifts|2", "Study": TASKS.replace("Time", "Avg")},
        {"Study": "Op|Pred|Obs 1|Obs 2|Obs 3\nA||3|5|4\nB|A|7||7\nC|A|5|6|7"},
        {"Study": TASKS.replace("Time", "Observed time")},
        f"{TASKS}\n\nWorkstation|Eligible tasks|Task assigned\n1|A|A\n1|B, C|B\n2|C|C",
        "Task|Time|Pred\nStation 1\nA|4|\nB|7|A\nStation 2\nC|6|A",
        "Task|Machine SMV|Manual SMV|Pred\nA|4||\nB||7|A\nC|6|0|A",
    ],
)
def test_the_tasks_are_found(tmp_path, rows):
    assert tasks_of(sheet_or_book(tmp_path, rows)) == READ


def test_sections_with_headings_and_numbers_of_their_own(tmp_path):
    head = "No|Operation|SMV\n"
    rows = f"{head}|Collar|\n1|Run|3\n2|Turn|4\n|Sub total|7\n\nCuff\n{head}1|Hem|2\n2|Press|5"
    assert [time for _, time, _ in tasks_of(as_csv(tmp_path, rows))] == [3, 4, 2, 5]


@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ("weld|4|\ndry|3|weld\n\npack|about five|dry\nship|3|pack", "row 5, column B"),
        ("A|4|\n\nB|n/a|A\nC|7|A", "row 4, column B"),
        ("A|4|\nB|3|A\n\nC||A\nD||C", "row 5, column B"),
    ],
)
def test_a_row_that_lacks_its_time_is_no_header(tmp_path, rows, place):
    assert place in refusal(as_csv(tmp_path, f"Task|Time|Pred\n{rows}"), cycle_time=9)


def test_typed_values_go_before_formulas(tmp_path):
    scaled = "Alt|Price|Speed\nAlpha|=0.9|=0.4\nBeta|=0.3|=0.2\nGamma|=0.4|=0.8"
    for sheets in ({"One": f"{scaled}\n\n{MATRIX}"}, {"One": scaled, "Two": MATRIX}):
        path = recalculated(workbook(tmp_path, **sheets), float)
        assert linewright.read(path, problem="topsis").matrix[0].tolist() == [10, 2]


@pytest.mark.parametrize(
    "rows",
    [
        f"Criteria|Weight|Type\nPrice|0.6|Cost\nSpeed|0.4|Benefit\n\n{MATRIX}",
        f"Weights\nSpeed|Price\n0.4|0.6\n\n{MATRIX}\nImpact|-|+",
        f"{MATRIX}\nType|C|B\n\nWeights\nSpeed|0.4\nPrice|0.6",
        f"{MATRIX}\nImportance (1-5)|0.6|0.4\nBeneficial?|No|Yes",
        f"{MATRIX}\nPriority|0.6|0.4\nSign|-1|1",
        f"{MATRIX}\n\nC1|Price|0.6|Cost\nC2|Speed|0.4|Benefit",
        f"{MATRIX}\nSense|-|+\n\n|Price|Speed|Weight\nPrice|1|1.5|0.6\nSpeed|0.67|1|0.4",
        f"{MATRIX}\n\n|Speed|Price\nWeight|0.4|0.6\nSense|max|min",
        f"{MATRIX}\nw|0.6|0.4\nSense|-|+\nNorm|11.18|4.58\n\nCriterion|Weight\nPrice|60|\nSpeed|40",
        f"|Price|Speed\nPrice|1|3\nSpeed|0.33|1\n\n|cost|benefit\nWeights|0.6|0.4\n{MATRIX}",
        {"Results": MATRIX.replace("|10|", "|0.9|"), "Data": f"{MATRIX}\nw|0.6|0.4\nSense|-|+"},
    ],
)
def test_other_blocks_lend_weights_and_senses(tmp_path, rows):
    topsis = linewright.read(sheet_or_book(tmp_path, rows), problem="topsis")
    assert topsis.matrix.tolist() == [[10, 2], [3, 1], [4, 4]]
    assert [(each.sense, each.weight) for each in topsis.criteria] == [("min", 0.6), ("max", 0.4)]


@pytest.mark.parametrize("units", ["|min|pts", "|min|-", "Unit|min|min", "|(h)|(km/h)"])
def test_units_are_no_senses(tmp_path, units):
    path = as_csv(tmp_path, MATRIX.replace("\n", f"\n{units}\n", 1))
    topsis = linewright.read(path, problem="topsis")
    assert ([each.sense for each in topsis.criteria], len(topsis.alternatives)) == (["max"] * 2, 3)


@pytest.mark.parametrize(
    "rows",
    [
        {"Outputs": "Bank|Loans\nc|7\nb|6\na|5", "Inputs": "Bank|Staff|Area\na|1|2\nb|3|4\nc|5|5"},
        "Inputs\nBank|Staff|Area\na|1|2\nb|3|4\nc|5|5\n\nOutputs\nBank|Loans\na|5\nb|6\nc|7",
        "|Inputs|||Outputs\nBank|Staff|Area||Loans\na|1|2||5\nb|3|4||6\nc|5|5||7",
        "|Inputs||Outputs\nBank|Staff|Area|Loans|Efficiency\na|1|2|5|1\nb|3|4|6|0.6\nc|5|5|7|0.5",
        "Bank|in_staff|in_area|out_loans\na|1|2|5\nb|3|4|6\nc|5|5|7\nRata-rata|3|3.67|6",
        "DMU|a|b|c\nInput 1|1|3|5\nInput 2|2|4|5\nOutput 1|5|6|7",
        "School|x1|x2|y1\na|1|2|5\nb|3|4|6\nc|5|5|7\nMultipliers|0.01|0.02|0.01",
        "School|x1|x2|y1\na|1|2|5\nb|3|4|6\nc|5|5|7\n\nComposite|3|4|6\nSelected|1|2|5",
    ],
)
def test_units_for_dea(tmp_path, rows):
    dea = linewright.read(sheet_or_book(tmp_path, rows), problem="dea")
    assert (len(dea.inputs), dea.matrix.tolist()) == (2, [[1, 2, 5], [3, 4, 6], [5, 5, 7]])


@pytest.mark.parametrize(
    ("rows", "costs"),
    [
        ("|p|q\nA|1|0\nB|0|1\n\nCost|p|q\nA|5|2\nB|3|7", [[5, 2], [3, 7]]),
        ("|p|q\nAnn|4|2\nMin|5|3\nMax|9|1", [[4, 2], [5, 3], [9, 1]]),
        ("|p|q\nAnn|4|2\nBob|5|1\nMax|5|2", [[4, 2], [5, 1]]),
        ("|p|q|Available\nAnn|9|2|1\nBob|6|4|1\nRequired|1|1", [[9, 2], [6, 4]]),
        ("|Ann|Total\np|4|2\nq|5|3", [[4, 2], [5, 3]]),
    ],
)
def test_a_word_alone_makes_no_footer(tmp_path, rows, costs):
    assignment = linewright.read(as_csv(tmp_path, rows), problem="assignment")
    assert assignment.matrices["cost"].tolist() == costs


@pytest.mark.parametrize(
    "rows",
    [
        "No|Operation|SMV\n|FRONT|=SUM(C3:C4)\n1|Join|1\n2|Set|2\n|BACK|=SUM(C6:C6)\n3|Hem|4",
        "Operation|SMV\nJoin|1\nSet|2\nHem|=2*2\nArbeit|=SUM(B2:B4)\nEngpass|=MAX(B2:B4)",
        "Operation|SMV\nJoin|1\nSet|2\nFront total|3\nHem|4\nBack total|4",
    ],
)
def test_a_formula_over_its_own_column_is_no_task(tmp_path, rows):
    path = recalculated(workbook(tmp_path, Line=rows), lambda formula: 4)
    assert [time for _, time, _ in tasks_of(path)] == [1, 2, 4]


def test_a_criterion_called_weight_lends_nothing(tmp_path):
    compared = "|Weight|Cost\nWeight|1|1\nCost|1|1"
    path = as_csv(tmp_path, f"Phone|Weight|Cost\nAlpha|180|300\nBeta|150|400\n\n{compared}")
    criteria = linewright.read(path, problem="topsis").criteria
    assert [(each.sense, each.weight) for each in criteria] == [("max", None)] * 2


def test_a_row_lends_the_models_demands(tmp_path):
    path = as_csv(tmp_path, "Task|Model A|Model B\np|4|5\nq|3|2\nDemand|300|100")
    assert [model.demand for model in linewright.read(path, cycle_time=9).models] == [300, 100]


def test_models_without_demands_are_told_how_to_get_them(tmp_path):
    line = linewright.read(as_csv(tmp_path, "Task|Model A|Model B\np|4|5\nq|3|2"), cycle_time=9)
    assert any("equal demands; a row Demand" in note for note in line._notes)


def test_given_weights_are_in_the_order_of_the_columns(tmp_path):
    path = workbook(tmp_path, Data=MATRIX, Criteria="Criterion|Sense\nSpeed|max\nPrice|min")
    result = linewright.solve(linewright.read(path, problem="topsis", weights=[3, 1]))
    assert result.plan["weights"] == {"Price": 0.75, "Speed": 0.25}


@pytest.mark.parametrize(
    "rows",
    [
        "|P1|P2|Cell\nM1|1|0|1\nM2|1|1|2\nBatch size|100|50",
        "Part|Machine 1|Time 1|Machine 2|Time 2\nP1|M1|5|M2|7\nP2|M2|4",
    ],
)
def test_figures_beside_the_visits(tmp_path, rows):
    shop = linewright.read(as_csv(tmp_path, rows), problem="grouping")
    assert {each.id: each.parts for each in shop.machines} == {"M1": ["P1"], "M2": ["P1", "P2"]}


def test_a_floor_on_one_sheet(tmp_path):
    charts = "Flow|saw|mill\nsaw||3\nmill|1|\n\nCost|saw|mill\nsaw||2\nmill|4|"
    path = as_csv(tmp_path, f"Dept|Area\nsaw|20\nmill|30\n\n{charts}")
    layout = linewright.read(path, problem="layout", width=9, height=9)
    assert [(each.amount, each.unit_cost) for each in layout.flows] == [(3, 2), (1, 4)]


def times(line):
    return [task.time for task in line.tasks]


def weights(topsis):
    return [each.weight for each in topsis.criteria]


@pytest.mark.parametrize(
    ("rows", "problem", "figure", "answers"),
    [
        (f"{TASKS}\n\nPacking|30", "line", times, [[4, 7, 6], [4, 7, 6, 30]]),
        (f"{TASKS}\n\nOp|Sec|After\nP|9|\nQ|8|P", "line", times, [[9, 8], [4, 7, 6]]),
        (
            {"Old line": TASKS, "New line": TASKS.replace("7", "5")},
            "line",
            times,
            [[4, 5, 6], [4, 7, 6]],
        ),
        ("Task|Time Eco|Time Pro\np|4|5\nq|7|8", "line", times, [[None, None], [5, 8], [4, 7]]),
        ("Op|SMV\nCollar\nRun collar|3\nTurn collar|4", "line", times, [[3, 4]]),
        (
            f"{MATRIX}\nWeights|3|7\n\nCriterion|Weight\nPrice|1\nSpeed|1",
            "topsis",
            weights,
            [[1, 1], [3, 7]],
        ),
        (
            MATRIX.replace("Price", "Price (min)") + "\nType|max|max",
            "topsis",
            lambda topsis: topsis.criteria[0].sense,
            ["max", "min"],
        ),
        (
            "Alt|P|Q||Score\na|1|2||0.6\nb|3|1||0.2",
            "topsis",
            lambda e: e.names,
            [["P", "Q", "Score"], ["P", "Q"]],
        ),
        (
            "Lot|P (min)|Q (max)\n17|10|2\n12|3|1",
            "topsis",
            lambda e: e.names,
            [["Lot", "P", "Q"], ["P", "Q"]],
        ),
        ("4|2\n5|3\n\n2|0\n2|0", "assignment", lambda e: len(e.agents), [2, 4]),
    ],
)
def test_each_offer_of_a_refusal_gives_its_reading(tmp_path, rows, problem, figure, answers):
    path = sheet_or_book(tmp_path, rows)
    arguments = "--problem", problem, *["--cycle-time", 99] * (problem == "line")
    _, offers = offered(path, *arguments)
    assert [figure(converted(path, *arguments, *flags)) for flags in offers] == answers


def test_a_refusal_offers_no_sheet_of_results(tmp_path):
    results = "Bank|Weighted input|Output|Rank\na|1|0.9|1\nb|1|0.8|2"
    path = workbook(tmp_path, Results=results, Data="Bank|Staff|Loans\na|1|2\nb|3|4")
    assert "sheet Data, row 1: no header tells the `inputs`" in refusal(path, problem="dea")


@pytest.mark.parametrize("cells", ["A7:C10", "$A$7:$C$10", "Data!A7:C10", "'Data'!a7:c10", "7:10"])
def test_a_range_names_the_table(tmp_path, cells):
    path = workbook(tmp_path, About="Made up", Data=f"{TASKS.replace('7', '5')}\n\n\n{TASKS}")
    assert tasks_of(path, range=cells) == READ


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("Z1:Z9", "the range Z1:Z9 is empty"),
        ("all", "--range takes cells such as A3:H13, not 'all'"),
        ("Nope!A1:B2", "there is no sheet 'Nope'"),
        ("flows=A1:B2", "there is no list 'flows'"),
        ("A1:B4", "it holds the precedence"),
    ],
)
def test_a_faulty_range(tmp_path, cells, message):
    assert message in refusal(workbook(tmp_path, Data=TASKS), cycle_time=9, range=cells)


def test_strict_wants_everything_read_or_ignored(tmp_path):
    rows = "Made up\nTask|Time|Cost|\nA|4|2|x\nB|7|3\nTotal|11\n\nTakt|9\n\nShift|Hours\nEarly|8"
    path = workbook(tmp_path, Data=rows, About="Made up")
    message, [_, flags] = offered(path, "--cycle-time", 9, "--strict")
    assert "row 7, column Cost, column D, block A9:B10 and sheet About" in message
    assert times(converted(path, "--cycle-time", 9, "--strict", *flags)) == [4, 7]
    assert (
        command_here("solve", as_csv(tmp_path, TASKS), "--stations", 2, "--strict").returncode == 0
    )


def test_a_template_may_be_worked_on(tmp_path):
    settings = "field|value|about\nproblem|line\ncycle_time|20"
    tasks = "id|time|predecessors||Station|Load\nA|4|||1|17\nB|7|A\nC|6|A\nTotal|17\n\nTakt|20"
    assert tasks_of(workbook(tmp_path, settings=settings, tasks=tasks)) == READ


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("Task Time Pred\n1 6\n2 16 1\n3 19 1,2", {}, [6, 16, 19]),
        ("9\n7\n14", {"columns": {"time": "A"}}, [9, 7, 14]),
        ("2\n7\n14", {"range": "A2:A3"}, [7, 14]),
    ],
)
def test_bare_text(tmp_path, text, options, expected):
    path = text_file(tmp_path, text, name="line.txt")
    assert times(linewright.read(path, cycle_time=99, **options)) == expected
    if options:
        assert "is the file cut off?" in refusal(path, cycle_time=99)


def test_a_sheet_of_too_many_blocks_is_refused(tmp_path):
    rows = [["Key", "Value", None] * 201, ["a", 1, None] * 201, ["b", 2, None] * 201]
    assert "200 side by side" in refusal(as_csv(tmp_path, rows), cycle_time=9)
