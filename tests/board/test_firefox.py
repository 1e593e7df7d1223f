"""The main path in Firefox, which is driven through its own protocol, Marionette."""

import json
import shutil
import socket
import subprocess
import time

import pytest

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
ELEMENT = "element-6066-11e4-a52e-4f735466cecf"
"""WebDriver's name for the id of one."""
ENTER, DOWN, BACKSPACE = "\ue007", "\ue015", "\ue003"


def eventually(find, seconds=40):
    end = time.monotonic() + seconds
    while not (found := find()):
        assert time.monotonic() < end
        time.sleep(0.1)
    return found


class Firefox:
    def __init__(self, connection):
        self._stream = connection.makefile("rwb")
        self._read()
        self.ask("NewSession", capabilities={})
        self.ask("SetTimeouts", implicit=20_000)

    def _read(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))

    def ask(self, command, **parameters):
        body = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%b" % (len(body), body))
        self._stream.flush()
        _, _, error, answer = self._read()
        assert error is None, error
        return answer.get("value") if isinstance(answer, dict) else answer

    def find(self, selector):
        return self.ask("FindElement", using="css selector", value=selector)

    def click(self, selector):
        self.ask("ElementClick", id=self.find(selector)[ELEMENT])

    def type(self, selector, text):
        self.ask("ElementSendKeys", id=self.find(selector)[ELEMENT], text=text)

    def drag(self, source, target):
        start, end = (
            {"type": "pointerMove", "x": 0, "y": 0, "origin": self.find(each), "duration": 100}
            for each in (source, target)
        )
        down, up = ({"type": each, "button": 0} for each in ("pointerDown", "pointerUp"))
        mouse = {"type": "pointer", "id": "mouse", "actions": [start, down, end, up]}
        self.ask("PerformActions", actions=[mouse])

    def await_text(self, selector, text):
        script = "return document.querySelector(arguments[0])?.textContent ?? ''"
        eventually(lambda: text in self.ask("ExecuteScript", script=script, args=[selector]))


@pytest.fixture
def firefox(tmp_path):
    if not FIREFOX:
        pytest.skip("Firefox is not installed: apt install firefox-esr")
    (profile := tmp_path / "profile").mkdir()
    settings = {
        "marionette.port": 0,
        "network.dns.disabled": True,
        "browser.download.folderList": 2,
        "browser.download.dir": str(tmp_path),
    }
    lines = (f'user_pref("{name}", {json.dumps(each)});' for name, each in settings.items())
    (profile / "user.js").write_text("\n".join(lines))
    command = [FIREFOX, "--headless", "--marionette", "--no-remote", "--profile", profile]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        announced = profile / "MarionetteActivePort"
        port = int(eventually(lambda: announced.exists() and announced.read_text()))
        with socket.create_connection(("127.0.0.1", port), timeout=60) as connection:
            yield Firefox(connection)
    finally:
        process.terminate()
        process.wait()


def test_open_move_type_repair_and_save(firefox, served, staffed, tmp_path):
    (file := tmp_path / "in firefox.json").write_text(json.dumps(staffed))
    served.act("leave")
    firefox.ask("Navigate", url=served.address)
    firefox.await_text("#examples", "kettle")
    firefox.type("#file", str(file))
    firefox.click("#open")
    firefox.drag('[data-task="d"]', '[data-task="b"]')
    firefox.await_text("#status", "has load 11, over the cycle time 10")
    firefox.type('[data-key="Time"]', f"{BACKSPACE}3")
    firefox.click('[data-key="pin "]')
    firefox.find(".task.pinned")
    firefox.click('[data-key="Repair"]')
    firefox.await_text("#status", "Repair: proved optimal")
    firefox.click('[data-key="station 10"]')
    firefox.type('[data-key="Worker"]', f"{DOWN * 3}{ENTER}")
    firefox.await_text('[data-key="changes"]', "2 moves and 2 other changes")
    firefox.click('[data-kind="board.json"]')
    saved = tmp_path / "in firefox-board.json"
    board = json.loads(eventually(lambda: saved.exists() and saved.read_text()))["board"]
    assert (board["pinned_tasks"], board["line"]["tasks"][3]["time"]) == (["d"], 3)
    assert [each["worker"] for each in board["plan"]["stations"]] == ["Di", "Bob", "Cy"]
