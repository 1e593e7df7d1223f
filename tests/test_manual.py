"""The manual's commands, snippets and links must work, and its output must be true.

Each page runs from top to bottom in a folder of its own. `tests/test_papers_page.py` runs one more.
"""

import inspect
import re
import shlex
from pathlib import Path
from unittest import mock

import pytest

import linewright
from linewright.cli import EXAMPLES
from tests.support import command_here

pytestmark = pytest.mark.usefixtures("warm_launchers")

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
STATUS = r"optimal|infeasible|invalid|note:"
OBJECTIVE = r"[a-z ]+ \S+( \S+)?, bound"
"""These lines of output do not depend on which of several optimal plans is found."""
READS_A_PLAN = re.compile(r"(?<!--output) plan\.")
"""The objectives of such a command do depend on which plan an earlier one has found."""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The board starts its server, but does not wait for Ctrl-C."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    with mock.patch("linewright.board.server.Server.run"):
        yield


def save(name, text):
    """A block of one line replaces the row that has the same first cell."""
    if text.count("\n") == 1:
        row = rf"^{text.partition(',')[0]},.*\n"
        text = re.sub(row, text, Path(name).read_text("utf-8"), flags=re.MULTILINE)
    Path(name).write_text(text, "utf-8")


def run(command):
    return command_here(*shlex.split(command, comments=True)[1:])


def words(text):
    return " ".join(re.sub(r",? in [\d.]+ s by .*", "", text).split())


def follow_session(text):
    shown, _, code = text.partition("$ echo $?\n")
    command, *lines = shown.splitlines()
    ran = run(command.removeprefix("$ "))
    assert ran.returncode == int(code or 0), ran.stderr
    pattern = STATUS if READS_A_PLAN.search(command) else f"{STATUS}|{OBJECTIVE}"
    settled = [line for line in lines if re.match(pattern, line)]
    assert settled
    for line in settled:
        assert words(line) in words(ran.stderr + ran.stdout)


def follow_script(text):
    for command in re.findall(r"^linewright .*", text, re.MULTILINE):
        ran = run(command)
        assert ran.returncode == 0, (command, ran.stderr)
    for module, suite in re.findall(r"^python -m benchmarks\.(\w+)(?: DATA (\S+))?", text, re.M):
        source = (ROOT / "benchmarks" / f"{module}.py").read_text("utf-8")
        assert not suite or f'"{suite}"' in source


@pytest.mark.parametrize(
    "page", [page for page in PAGES if page.name != "papers.md"], ids=lambda page: page.stem
)
def test_a_page_can_be_followed(compiled, page):
    for language, name, text in BLOCK.findall(page.read_text("utf-8")):
        if name:
            save(name, text)
        elif language == "python":
            exec(text, {})
        else:
            {"console": follow_session, "sh": follow_script}[language](text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_and_the_names_of_rules_lead_somewhere(page):
    text, linked = page.read_text("utf-8"), ""
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        target = page.parent / path if path else page
        assert target.is_file()
        linked += target.read_text("utf-8") if target.suffix == ".py" else ""
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings}
    for rule in re.findall(r"`(_\w+)`", text):
        assert f"def {rule}(" in linked


def test_each_command_ends_its_help_with_an_example_that_runs(compiled):
    for module in EXAMPLES:
        shown = command_here(module.__name__.rpartition(".")[2], "--help").stdout
        ran = run(shown.splitlines()[-1])
        assert ran.returncode == 0, ran.stderr


@pytest.mark.parametrize("name", linewright.__all__)
def test_the_public_interface_has_docstrings(name):
    public = getattr(linewright, name)
    members = vars(public).items() if inspect.isclass(public) else ()
    methods = [each for own, each in members if inspect.isfunction(each) and own[0] != "_"]
    assert all(each.__doc__ for each in (public, *methods))
