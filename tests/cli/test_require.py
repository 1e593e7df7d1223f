import pytest

from tests.support import command, saved

LINE = "example:line-8-tasks"
PLAN = {"stations": [{"tasks": list(tasks), "parallel": 2} for tasks in ("12", "357", "468")]}


@pytest.mark.parametrize(
    ("conditions", "code"),
    [
        (["optimal", "stations<=4", " line_efficiency >= .9 ", "stations==4"], 0),
        (["stations<=4", "cost<=2000"], 5),
        (["station<=4"], 2),
        (["stations<=__import__('os')"], 2),
    ],
)
def test_solve(conditions, code):
    assert command("solve", LINE, *(f"--require={each}" for each in conditions)).returncode == code


@pytest.mark.parametrize(
    ("condition", "code"), [("stations==6", 0), ("stations<=4", 5), ("optimal", 5)]
)
def test_check(tmp_path, condition, code):
    assert command("check", LINE, saved(tmp_path, PLAN), "--require", condition).returncode == code


def test_check_proves_optimality_itself(tmp_path):
    command("solve", LINE, "--output", tmp_path / "plan.csv")
    assert command("check", LINE, tmp_path / "plan.csv", "--require", "optimal").returncode == 0
