"""Saved boards, work that was left, and the words in which the page refuses a file."""

import json
import shutil
from pathlib import Path

import pytest

import linewright
from linewright.api.reading import Reader
from linewright.board.board_file import read_board
from linewright.board.flags import Flag
from linewright.board.remedies import in_plain_words, worded
from linewright.board.workspace import Workspace
from linewright.tables.hints import flag
from tests.support import refusal

SAVED = Path(__file__).parents[1] / "saved"
CASES = SAVED.with_name("cases")


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    monkeypatch.setenv("LINEWRIGHT_STATE", str(tmp_path))
    with Workspace({}, Reader()) as opened:
        yield opened


def stacks(board):
    return {
        station["number"]: [" ".join(e["id"] for e in bar["pieces"]) for bar in station["bars"]]
        for station in board["stations"]
    }


@pytest.mark.parametrize("name", ["1-first.board.json", "1-later.board.json"])
def test_a_recovery_file_of_format_1_is_restored(workspace, tmp_path, name):
    shutil.copy(SAVED / name, tmp_path / "left.json")
    workspace.leave()
    workspace.restore("left")
    workspace.changed()
    board = workspace.view()["board"]
    assert stacks(board) == {10: ["a b"], 20: ["c"], 30: ["e d"]}
    assert (board["takt"], board["unit"], board["tasks"][4]["times"]) == (11, "min", [[None, "3"]])
    assert [task["id"] for task in board["tasks"] if task["pinned"]] == ["d"]
    assert (board["changes"]["summary"], board["is_saved"]) == ("1 move", False)
    assert json.loads((tmp_path / "left.json").read_text())["format"] == 2


def test_a_saved_board_opens_whole(workspace):
    workspace.open_file(str(SAVED / "2-staffed.board.json"))
    board = workspace.view()["board"]
    assert stacks(board) == {1: ["a"], 2: ["b"], 3: ["c d"], 4: ["e"]}
    assert [each["captions"] for each in board["stations"]][1:3] == [
        ["new", "Di"],
        ["was 2", "Bob"],
    ]
    assert [each["pinned"] for each in board["stations"]] == [False, True, False, False]
    assert [task["id"] for task in board["tasks"] if task["pinned"]] == ["b"]
    assert [each["name"] for each in board["scenarios"]] == ["Today"]
    assert board["changes"]["summary"] == "1 move and 4 other changes"
    assert (board["forecast"]["bottleneck"], board["simulated"][0]["value"]) == (3, "100")


@pytest.mark.parametrize(
    ("kind", "first"), [("two-sided", ["a", "b"]), ("multi-manned", ["a", "b", ""])]
)
def test_a_saved_board_with_crews_opens_whole(workspace, kind, first):
    workspace.open_file(str(SAVED / f"2-{kind}.board.json"))
    board = workspace.view()["board"]
    assert (stacks(board)[1], board["changes"]["summary"]) == (first, "1 change")
    assert board["stations"][0]["bars"][1]["pieces"][0]["waits"] == [5, 5]


def test_a_board_is_told_from_a_line_and_from_a_newer_one():
    assert "open it with `linewright board`" in refusal(SAVED / "2-staffed.board.json")
    with pytest.raises(linewright.InputError, match="newer Linewright"):
        read_board({"format": 3, "file": "x", "board": {}})


def test_work_that_one_board_has_restored_is_safe_from_another(workspace, tmp_path):
    shutil.copy(SAVED / "1-later.board.json", left := tmp_path / "left.json")
    for action in (Workspace.discard, Workspace.restore):
        with Workspace({}, Reader()) as one, Workspace({}, Reader()) as other:
            one.restore("left")
            with pytest.raises(linewright.InputError, match="open on another board"):
                action(other, "left")
    assert list(tmp_path.iterdir()) == [left]


@pytest.mark.parametrize("name", ["Old", "Old audit", "a,b", "Zoë's $HOME", 'say "x"', "-1", "0.5"])
def test_a_flag_in_a_message_becomes_a_button_with_its_value(name):
    flags = f"{flag('ignore', name)} {flag('column', f'time={name}')}"
    _, remedy, rest = worded(f"in doubt; give {flags}. Or not")
    assert remedy["flags"] == [Flag("ignore", name), Flag("column", f"time={name}")]
    assert rest == ". Or not"


def test_no_note_and_no_refusal_of_a_table_names_a_flag(workspace):
    for file in sorted(CASES.glob("*.csv")):
        workspace.receive("line", file.name, file.read_bytes())
        shown = workspace.view()["upload"]
        words = [e for message in (shown["status"]["text"], *shown["notes"]) for e in message]
        assert not [e for e in words if isinstance(e, str) and "--" in e.replace("--report", "")]
    assert in_plain_words("raise --time-limit") == "raise the time limit"
