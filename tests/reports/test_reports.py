import re
from unittest import mock

import pytest

import linewright
from linewright.drawing import style, widgets
from linewright.reports import page, pictures
from tests.support import command_here, example, saved

NAMES = ["<script>", "$x^$", "[bold]", "مونتاژ", "{{7*7}}"]


def report(instance):
    result = linewright.solve(instance, time_limit=2)
    return page.render(result.instance, pictures.result_sections(instance, result, 1))


def test_names_stay_text():
    tasks = [{"id": at, "name": name, "time": 1} for at, name in enumerate(NAMES)]
    line = linewright.read({"problem": "line", "name": NAMES[0], "cycle_time": 2, "tasks": tasks})
    chart, _, sheets = report(line).partition('<section class="operator"')
    assert "<script>" not in chart + sheets
    for name in ["&lt;script&gt;", *NAMES[1:]]:
        assert f">{name}</text>" in chart
        assert f"<bdi>{name}</bdi>" in sheets
    assert style.render(linewright.plot(line, linewright.solve(line)), "png").startswith(b"\x89PNG")


def test_the_command_saves_pictures_and_says_when_there_is_none(tmp_path):
    files = "--plot", tmp_path / "a.pdf", "--report", tmp_path / "a.html"
    assert (
        command_here("solve", "example:line-8-tasks", "--set", "max_parallel=1", *files).returncode
        == 3
    )
    assert "task 5 takes 9" in (tmp_path / "a.html").read_text()
    assert not (tmp_path / "a.pdf").exists()
    assert command_here("solve", "example:line-8-tasks", *files).stderr == ""
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert (
        command_here("solve", "example:line-8-tasks", "--plot", tmp_path / "a.bmp").returncode == 2
    )


def operator_pages(instance):
    """The words of each, and what follows the last."""
    pages = re.split(r'<section class="operator"[^>]*>|</section>', report(instance))
    words = [" ".join(re.sub(r"<[^>]*>", " ", each).split()) for each in pages]
    return words[1::2], words[-1]


@pytest.mark.parametrize("problem", ["line", "two-sided"])
def test_an_operators_page_has_full_times_remarks_and_the_overload(problem):
    first = {"id": "a", "name": "Seal", "time": 50, "remarks": {"Key points": "Lip up"}}
    option = {"id": "b", "time": 30, "take_rate": 0.25, "predecessors": ["a"]}
    line = {"problem": problem, "time_unit": "s", "cycle_time": 60, "tasks": [first, option]}
    [only], _ = operator_pages(linewright.read(line))
    assert "takt 60 s" in only
    assert "a Seal Key points: Lip up 50 50 b Option: on 25% of the pieces 30 80" in only
    assert "A piece with all options takes 80 s here, 20 s over the takt." in only


def test_each_copy_of_a_station_has_a_page():
    tasks = [{"id": "OP-110", "time": 15}]
    line = linewright.read({"problem": "line", "cycle_time": 10, "max_parallel": 2, "tasks": tasks})
    pages, _ = operator_pages(line)
    assert [re.search(r"Station 1, operator (\d) of 2", each)[1] for each in pages] == ["1", "2"]
    assert '<span class="word">OP-110</span>' in report(line)


def test_the_shipped_workbook_goes_to_the_stations(compiled):
    pages, last = operator_pages(line := example("line-kettle-study"))
    assert (line.cycle_time, line.time_unit, line._caveats) == (52.2, "s", [])
    assert sum("Leak test Key points: Green lamp" in each for each in pages) == 1
    assert last.index("Time study") < last.index("26.7 stands out")


def test_the_terminal_names_overloads_and_breaks_no_word(tmp_path):
    line = example("line-washing-machines")
    (plan := tmp_path / "plan.json").write_text(linewright.solve(line, time_limit=2).to_json())
    with mock.patch.object(widgets, "PIPED_WIDTH", 80):
        shown = command_here("check", "example:line-washing-machines", plan).stdout
    assert {word for task in line.tasks for word in task.name.split()} <= {
        word.rstrip(",") for word in shown.split()
    }
    assert "cycle time 80 s" in shown
    tasks = [{"id": "a", "times": {"p": 4, "q": 12}}]
    mixed = {"problem": "line", "cycle_time": 10, "tasks": tasks, "model_rule": "average"}
    mixed |= {"models": [{"id": "p"}, {"id": "q"}], "workers": [{"id": "Ann"}, {"id": "Bo"}]}
    shown = command_here("solve", saved(tmp_path, mixed)).stdout
    assert "Station 1 takes 12 for model q, which is 2 over the takt." in shown
    assert re.search(r"`sequence`.*`simulate`.*Left over, with no station: (Ann|Bo)\.", shown, re.S)
