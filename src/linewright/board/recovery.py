"""Unsaved work, kept in a folder of the user's after every step so that a crash loses nothing."""

import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from linewright.board.board_file import Writer, file_name, is_board, read_board
from linewright.board.history import Board
from linewright.core.errors import InputError
from linewright.formats.document import naming
from linewright.formats.json_text import parse_json
from linewright.formats.text import write_whole, writing


def folder() -> Path:
    if chosen := os.environ.get("LINEWRIGHT_STATE"):
        return Path(chosen)
    usual = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(usual or Path("~/.local/state").expanduser(), "linewright", "board")


class Claim:
    """A running board's lock on its file. The system lifts it when the process ends in any way."""

    def __init__(self, path: Path):
        self.path, self._lock = path, path.with_suffix(".lock")
        with writing(path):
            path.parent.mkdir(0o700, parents=True, exist_ok=True)
            self._file = self._lock.open("ab")
        try:
            _lock(self._file.fileno())
        except (BlockingIOError, PermissionError):
            self._file.close()
            raise InputError("that work is open on another board") from None
        except OSError:  # Some network folders have no locks.
            pass

    def close(self) -> None:
        self._file.close()
        with suppress(OSError):
            self._lock.unlink()


def _lock(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


class Keeper:
    """One board's file. It is there exactly while the board has unsaved work."""

    def __init__(self, claim: Claim | None = None):
        self._claim, self._writer = claim, Writer()

    def keep(self, board: Board) -> None:
        if not board.is_saved:
            self._claim = self._claim or Claim(folder() / f"{secrets.token_hex(8)}.json")
            write_whole(self._claim.path, self._writer.text(board))
        elif self._claim:
            with writing(self._claim.path):
                self._claim.path.unlink(missing_ok=True)

    def close(self) -> None:
        if self._claim:
            self._claim.close()


class Offer:
    """Work that an earlier board left."""

    def __init__(self, path: Path):
        self.path, self.changed = path, path.stat().st_mtime
        self.file_name = file_name(str(self._data()["file"]))

    def _data(self) -> dict[str, Any]:
        try:
            data = parse_json(self.path.read_text("utf-8"))
        except (OSError, UnicodeError):
            raise InputError("that work is no longer there") from None
        if not is_board(data):
            raise InputError("this is no board")
        return data

    def board(self) -> Board:
        with naming(self.path.name):
            board = read_board(self._data())
        board.mark_saved(False)
        return board

    def discard(self) -> None:
        with closing(Claim(self.path)), writing(self.path):
            self.path.unlink(missing_ok=True)


def offers() -> list[Offer]:
    """The newest first. A file that is in use or cannot be read is left as it is."""
    return sorted(_free(), key=lambda offer: -offer.changed)


def _free() -> Iterator[Offer]:
    for path in folder().glob("*.json"):
        with suppress(OSError, InputError), closing(Claim(path)):
            yield Offer(path)
