"""Closed pipes and full disks."""

import os
import subprocess

import pytest

from tests.support import COMMAND, command_on_a_full_disk

EXAMPLE = "example:line-cordless-drill"


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["solve", EXAMPLE], 0),
        (["solve", EXAMPLE, "--require", "stations<=1"], 5),
        (["solve", EXAMPLE, "--require", "stations<=1", "--json"], 5),
        (["schema", "cells"], 0),
        (["--help"], 0),
    ],
)
def test_a_closed_pipe_changes_no_exit_code(arguments, code):
    source, sink = os.pipe()
    os.close(source)
    ran = subprocess.run([*COMMAND, *arguments], stdout=sink, stderr=subprocess.PIPE, text=True)
    os.close(sink)
    assert ran.returncode == code
    assert "pipe" not in ran.stderr.lower()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")  # noqa: PTH110
def test_a_full_disk_under_standard_output():
    with open("/dev/full", "w") as full:  # noqa: PTH123
        ran = subprocess.run(
            [*COMMAND, "solve", EXAMPLE, "--json"], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert ran.returncode == 2
    assert "standard output cannot be written: no space left" in ran.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        *(["solve", EXAMPLE, "--output", f"out.{each}"] for each in ("json", "csv", "xlsx")),
        ["solve", EXAMPLE, "--report", "out.html"],
        ["solve", EXAMPLE, "--plot", "out.png"],
        ["convert", EXAMPLE, "out.xlsx"],
        *(["export", EXAMPLE, "--to", each, "--output", "out.txt"] for each in ("mps", "cpsat")),
    ],
    ids=lambda arguments: " ".join(arguments[2:]),
)
def test_a_full_disk_is_exit_2_and_keeps_the_old_file(tmp_path, arguments):
    (tmp_path / arguments[-1]).write_text("old")
    ran = command_on_a_full_disk(*arguments, room=200, cwd=tmp_path)
    assert ran.returncode == 2
    assert "cannot be written" in ran.stderr
    assert "Traceback" not in ran.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
