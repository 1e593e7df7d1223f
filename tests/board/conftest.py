import os
import signal
from itertools import count

import pytest
from playwright.sync_api import expect

from tests.board.running import Served, chromium, launched_browser
from tests.support import saved

expect.set_options(timeout=20_000)
NAMES = (f"line{number}.json" for number in count())
"""Work that one test leaves is offered only for a file of the same name."""


@pytest.fixture
def serve(tmp_path):
    """Starts a board of the test's own."""
    started = []

    def start(*arguments):
        started.append(Served(*arguments, state=tmp_path / "state"))
        return started[-1]

    yield start
    for served in started:
        if served.process.poll() is None:
            assert "Traceback" not in served.end(signal.SIGKILL)


@pytest.fixture(scope="session")
def served(tmp_path_factory):
    """One board for most tests, since each start takes seconds."""
    shared = Served(state=tmp_path_factory.mktemp("state"))
    yield shared
    assert "Traceback" not in shared.end(signal.SIGKILL)


@pytest.fixture
def put(served, tmp_path):
    """Opens a line on the shared board, and returns the state once it has a plan."""

    def open_line(line):
        served.request("act", '{"action": "stop"}')
        served.drop(saved(tmp_path, line, next(NAMES)))
        assert "error" not in (answer := served.act("open_upload")), answer
        return served.state()

    return open_line


@pytest.fixture
def show(put, page, served):
    def show_line(line):
        put(line)
        page.goto(served.address)
        expect(page.locator("#board")).to_be_visible()

    return show_line


@pytest.fixture
def line():
    """Made up. It runs today as 10: a, b; 20: c, d; 30: e, with loads of 9, 8 and 4."""
    tasks = [
        ("a", 5, [], 10),
        ("b", 4, ["a"], 10),
        ("c", 6, ["b"], 20),
        ("d", 2, [], 20),
        ("e", 4, ["c"], 30),
    ]
    fields = "id", "time", "predecessors", "current_station"
    tasks = [dict(zip(fields, task, strict=True)) for task in tasks]
    return {"problem": "line", "cycle_time": 10, "tasks": tasks}


@pytest.fixture
def staffed(line):
    """Ann, Bob and Cy work at its stations, and Di is spare."""
    workers = [{"id": id_} for id_ in ("Ann", "Bob", "Cy", "Di")]
    return line | {"workers": workers, "current_workers": {10: "Ann", 20: "Bob", 30: "Cy"}}


@pytest.fixture
def tight(line):
    """Its stations are 1, 2 and 3, so no number is free between them."""
    tasks = [task | {"current_station": task["current_station"] // 10} for task in line["tasks"]]
    return line | {"tasks": tasks}


@pytest.fixture(scope="module")
def watched_page():
    """With its faults. The tests share it, since a new page costs more than most of them."""
    if not chromium() and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed: apt install chromium")
    with launched_browser() as browser:
        page, faults = browser.new_page(viewport={"width": 1366, "height": 768}), []
        page.set_default_timeout(20_000)
        page.on("pageerror", faults.append)
        page.on("console", lambda said: "Policy" in said.text and faults.append(said.text))
        page.on("request", lambda asked: "//127.0.0.1:" in asked.url or faults.append(asked.url))
        yield page, faults


@pytest.fixture
def page(watched_page):
    """Any script error, breach of the policy or request to another host fails the test."""
    page, faults = watched_page
    faults.clear()
    yield page
    assert not faults
