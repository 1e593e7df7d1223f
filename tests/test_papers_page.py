"""The commands of docs/papers.md must run, and print each figure that the page has in bold."""

import re
import shlex
from pathlib import Path

import pytest

from tests.support import command_here

pytestmark = pytest.mark.usefixtures("warm_launchers")

PAGE = (Path(__file__).parents[1] / "docs" / "papers.md").read_text("utf-8")
SECTIONS = {text.partition("\n")[0]: text for text in PAGE.split("\n## ")[1:]}


@pytest.mark.parametrize("title", SECTIONS)
def test_a_papers_section(compiled, tmp_path, monkeypatch, title):
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^linewright (.*)", SECTIONS[title], re.MULTILINE)
    runs = [command_here(*shlex.split(command)) for command in commands]
    assert {ran.returncode for ran in runs} == {0}
    printed = "".join(ran.stdout for ran in runs)
    numbers = set(map(float, re.findall(r"\d+\.?\d*", printed)))
    for stated in re.findall(r"\*\*(.+?)\*\*", SECTIONS[title]):
        decimals = len(stated.partition(".")[2])
        assert stated in printed or stated in {f"{each:.{decimals}f}" for each in numbers}
