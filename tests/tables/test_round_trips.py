import csv
import json

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linewright
from linewright.api.converting import convert
from linewright.api.examples import examples
from linewright.cli.saving import Saving
from tests.support import command_here, example

AWKWARD = [
    "=SUM(A1)",
    "10.0",
    "1,2",
    "1",
    "2",
    "a b",
    "-",
    "Total",
    " x",
    "json:1",
    "۱۲",
    "a;b",
    "_x000D_",
    "'=1",
    "id",
    "a\nb",
    *["none", "end", "0", "-1", "[a]", "a and b", "(s)", "合計", "Max", "Supply", "16 GB"],
    *["Weights", "Total cost", "Takt", "Lunch", "Time", "min"],
]
ids = st.lists(
    st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=4).filter(str.strip),
    min_size=3,
    max_size=5,
    unique=True,
)


def through_a_workbook(instance, folder):
    (folder / "a.xlsx").write_bytes(convert(instance, ".xlsx"))
    return linewright.read(folder / "a.xlsx")


@pytest.mark.parametrize("name", examples())
def test_examples_survive_a_workbook(tmp_path, name):
    back = through_a_workbook(example(name), tmp_path)
    data = example(name).to_dict()
    assert (back.to_dict(), back._notes) == (data, linewright.read(data)._notes)
    assert json.loads(convert(back, ".json")) == back.to_dict()


@settings(max_examples=25)
@given(ids=ids, number=st.floats(0.001, 1e6))
def test_awkward_names_and_numbers_survive(tmp_path_factory, ids, number):
    tasks = [
        {"id": id_, "name": id_, "time": number, "predecessors": ids[:at]}
        for at, id_ in enumerate(ids)
    ]
    values = dict.fromkeys(ids, number)
    for data in [
        {
            "problem": "line",
            "cycle_time": number,
            "tasks": tasks,
            "apart": [ids],
            "backward_setups": [],
            "note": ids[0],
        },
        {
            "problem": "two-sided",
            "cycle_time": 1,
            "models": [{"id": id_} for id_ in ids],
            "tasks": [{"id": ids[0], "times": values}],
        },
        {
            "problem": "dea",
            "inputs": ids[:2],
            "outputs": ids[2:],
            "units": [{"id": id_, "values": values} for id_ in ids],
        },
        {
            "problem": "grouping",
            "parts": ids,
            "machines": [{"id": id_, "parts": ids[:2]} for id_ in ids],
        },
    ]:
        instance = linewright.read(data)
        assert (
            through_a_workbook(instance, tmp_path_factory.mktemp("book")).to_dict()
            == instance.to_dict()
        )


def test_a_planner_moves_a_task(tmp_path):
    command_here("solve", "example:line-8-tasks", "--output", tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    book["plan"]["A2"] = 3
    book.save(tmp_path / "plan.xlsx")
    checked = command_here("check", "example:line-8-tasks", tmp_path / "plan.xlsx")
    assert checked.returncode == 5
    assert "comes before its predecessor 1 (station 3)" in checked.stdout


def test_names_never_become_formulas(tmp_path):
    line = linewright.read(
        {"problem": "line", "cycle_time": 1, "tasks": [{"id": "=1+1", "name": "@x", "time": 1}]}
    )
    for suffix in ("csv", "xlsx"):
        Saving(tmp_path / f"plan.{suffix}", None, None, []).save_result(
            line, linewright.solve(line), point=1
        )
        assert linewright.check(line, tmp_path / f"plan.{suffix}").valid
    assert list(csv.reader((tmp_path / "plan.csv").read_text().splitlines()))[1][1:3] == [
        "'=1+1",
        "'@x",
    ]
    cell = openpyxl.load_workbook(tmp_path / "plan.xlsx")["plan"]["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
