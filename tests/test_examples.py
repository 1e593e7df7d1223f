"""Each shipped example is solved once, and must be shown, drawn and saved as a table."""

import re

import pytest

import linewright
from linewright.api.examples import examples
from linewright.cli.saving import Saving
from tests.support import command_here, example


def assert_reads_back_from_a_table(instance, result, folder):
    for path in (folder / "plan.csv", folder / "plan.xlsx"):
        Saving(path, None, None, []).save_result(instance, result, point=1)
        verdict = linewright.check(instance, path)
        assert (verdict.violations, verdict.metrics) == ([], pytest.approx(result.metrics))


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
@pytest.mark.parametrize("name", examples())
def test_an_example_is_shown_drawn_and_saved(compiled, capfd, tmp_path, name):
    instance, file, page = example(name), tmp_path / "result.json", tmp_path / "page.html"
    flags = "--time-limit", 3, "--output", file, "--report", page
    shown = command_here("solve", f"example:{name}", *flags)
    assert (shown.returncode, bool(shown.stderr)) == (0, bool(instance._notes))
    assert instance.title in shown.stdout and "\x1b" not in shown.stdout
    assert capfd.readouterr() == ("", "")  # No library has printed past Python's streams.

    html = page.read_text("utf-8")
    assert "<svg" in html
    assert not re.search(r'<script|<link|(src|href)="(?!#|data:)|@import', html)

    result = linewright.Result.model_validate_json(file.read_text("utf-8"))
    assert_reads_back_from_a_table(instance, result, tmp_path)


def test_the_most_efficient_unit_reads_back_from_a_table(tmp_path):
    units = example("dea-5-units", method="most_efficient")
    assert_reads_back_from_a_table(units, linewright.solve(units), tmp_path)
