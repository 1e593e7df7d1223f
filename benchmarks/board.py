"""How quickly the board answers, in Chromium. The lines are made up, so this needs no data."""

import json
import tempfile
from pathlib import Path
from statistics import median

import linewright
from benchmarks.harness import heading, row
from tests.board.running import Served, hold, launched_browser, piece
from tests.problems.line import planted

DRAGS = 15
PAUSE = 300
"""Milliseconds before letting go, so that drawing the lift is not counted in the drop."""
STOPWATCH = """([event, changed]) => {
  window.answered = new Promise((resolve) => addEventListener(event, () => {
    const start = performance.now();
    const observer = new MutationObserver(() => {
      if (!document.querySelector(changed)) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(document.body, { childList: true, subtree: true });
  }, { once: true, capture: true }));
}"""
"""Milliseconds from an event until the frame with its answer has been drawn."""


def measure(page, served):
    """Each drag takes a task to the next station. A lift is timed by key, which has one event."""
    lifts, drops = [], []
    page.goto(served.address)
    for turn in range(DRAGS):
        at = turn % 5
        id_ = served.state()["board"]["stations"][at]["bars"][0]["pieces"][-1]["id"]
        piece(page, id_).focus()
        page.evaluate(STOPWATCH, ["keydown", ".verdict"])
        page.keyboard.press("Space")
        lifts.append(page.evaluate("answered"))
        page.keyboard.press("Escape")
        column = f'.station[data-at="{at + 1}"]'
        hold(page, piece(page, id_), page.locator(column))
        page.wait_for_selector(".verdict", state="attached")
        page.wait_for_timeout(PAUSE)
        page.evaluate(STOPWATCH, ["pointerup", f'{column} [data-task="{id_}"]'])
        page.mouse.up()
        drops.append(page.evaluate("answered"))
        page.keyboard.press("Control+z")
        page.wait_for_selector(f'.station[data-at="{at}"] [data-task="{id_}"]')
    return [round(figure(times)) for times in (drops, lifts) for figure in (median, max)]


def main():
    heading(
        "tasks", "stations", "drop, median ms", "longest", "where it may go, median ms", "longest"
    )
    with tempfile.TemporaryDirectory() as folder, launched_browser() as browser:
        for size in (100, 300, 1000):
            line, _ = planted.for_stations(size)
            running = linewright.read(line, current=linewright.solve(line, time_limit=2))
            (file := Path(folder, "line.json")).write_text(json.dumps(running.to_dict()))
            served = Served(file, state=Path(folder, str(size)))
            try:
                page = browser.new_page(viewport={"width": 1920, "height": 1080})
                stations = len(served.state()["board"]["stations"])
                row(size, stations, *measure(page, served))
                page.close()
            finally:
                served.end()


if __name__ == "__main__":
    main()
