"""A real `linewright board`, and a browser for it. The benchmark uses these too."""

import http.client
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


class Served:
    def __init__(self, *arguments, state):
        command = [
            sys.executable,
            "-m",
            "linewright",
            "board",
            "--no-browser",
            *map(str, arguments),
        ]
        self.process = subprocess.Popen(
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            env=os.environ | {"LINEWRIGHT_STATE": str(state)},
        )
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.process.stderr.read()
        self.url = urlsplit(self.address)

    def request(self, path, body=None, headers=None):
        """A path that starts with a slash goes without the token."""
        connection = http.client.HTTPConnection(self.url.hostname, self.url.port, timeout=60)
        path = path if path.startswith("/") else self.url.path + path
        connection.request("GET" if body is None else "POST", path, body, headers or {})
        response = connection.getresponse()
        response.body = response.read()
        connection.close()
        return response

    def state(self):
        """Once the solver has ended."""
        while (state := json.loads(self.request("state").body))["progress"]:
            time.sleep(0.05)
        return state

    def act(self, action, **arguments):
        body = json.dumps({"action": action, "revision": self.state()["revision"], **arguments})
        return json.loads(self.request("act", body).body)

    def drop(self, file):
        return json.loads(
            self.request(f"upload?role=line&name={file.name}", file.read_bytes()).body
        )

    def end(self, by=signal.SIGINT):
        """Returns what it wrote to stderr."""
        self.process.send_signal(by)
        return self.process.communicate(timeout=10)[1]


def chromium():
    return shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def launched_browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium(), args=QUIET)


def piece(page, id_):
    return page.locator(f".task[data-task={json.dumps(id_)}]")


def hold(page, source, target, up=0.97):
    """Drag without letting go. `up` is how high in the target, from 0 to 1."""
    source.hover()
    page.mouse.down()
    box = target.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + (1 - up) * box["height"], steps=4)
