"""Small made-up files, each with a fault that real files show, and their right answers."""

import json
import os
import shlex
from pathlib import Path

import pytest

import linewright
from tests.support import command, command_here

CASES = Path(__file__).with_name("cases")
LISTED = json.loads((CASES / "cases.json").read_text())


@pytest.mark.parametrize("case", LISTED, ids=lambda case: f"{case['file']} {case['args']}")
def test_listed_case(case):
    ran = command_here("solve", case["file"], *shlex.split(case["args"]), "--json", cwd=CASES)
    if "refused" in case:
        assert (ran.returncode, ran.stdout) == (2, "")
        assert case["refused"] in ran.stderr
        return
    if "or_refused" in case and ran.returncode == 2:
        assert case["or_refused"] in ran.stderr
        return
    assert ran.returncode == case.get("exit", 0), ran.stderr
    result = json.loads(ran.stdout)
    plan = result["plan"]
    assert result["problem"] == case.get("problem", result["problem"])
    assert case.get("says", "") in "\n".join([*result["notes"], result["cause"] or ""])
    for name, value in case.get("metrics", {}).items():
        assert result["metrics"][name] == pytest.approx(value, abs=1e-4)
    for id_, (x, y) in case.get("covers", {}).items():
        [own] = (each for each in result["details"]["rectangles"] if each["id"] == id_)
        assert (
            own["x"] <= x <= own["x"] + own["width"] and own["y"] <= y <= own["y"] + own["height"]
        )
    if "scores" in case:
        scores = [unit["efficiency"] for unit in plan["units"]]
        assert scores == pytest.approx(case["scores"], abs=1e-4)
    if "closeness" in case:
        closeness = {each["id"]: each["closeness"] for each in plan["ranking"]}
        assert closeness == pytest.approx(case["closeness"], abs=1e-4)
    if "ranked" in case:
        assert len(plan["ranking"]) == case["ranked"]
    if "order" in case:
        order = [task for station in plan["stations"] for task in station["tasks"]]
        assert [task for task in order if task in case["order"]] == case["order"]


@pytest.mark.parametrize("encoding", ["cp1251", "cp1252", "ascii"])
def test_json_is_valid_in_any_encoding(encoding):
    solved = command(
        "solve", CASES / "umlaut.json", "--json", env=os.environ | {"PYTHONIOENCODING": encoding}
    )
    assert json.loads(solved.stdout)["plan"]["stations"][0]["tasks"] == ["Schweißen"]


@pytest.mark.parametrize(
    ("file", "ids"),
    [("polish-cp1250.csv", ["Łączenie", "Cięcie"]), ("jp-cp932.csv", ["溶接", "組立"])],
)
def test_names_in_a_code_page(file, ids):
    assert [task.id for task in linewright.read(CASES / file, cycle_time=60).tasks] == ids


def test_a_partial_assignment_has_the_most_pairs_at_the_least_cost():
    result = linewright.solve(linewright.read(CASES / "assign-partial.json", partial=True))
    assert result.plan["pairs"] == [{"agent": "2", "task": "2"}, {"agent": "3", "task": "1"}]
    assert (result.status, result.details["totals"]) == ("optimal", {"cost": 9})


def test_ties_share_a_rank():
    result = linewright.solve(linewright.read(CASES / "topsis-ties.csv", problem="topsis"))
    assert [each["rank"] for each in result.plan["ranking"]] == [1, 1, 3]
