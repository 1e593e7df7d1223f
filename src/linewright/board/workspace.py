"""All that one server holds: a board, a file on its way there, running work, and left work."""

import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import wait
from contextlib import ExitStack
from copy import copy
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any, Self, get_args

from pydantic import Field

from linewright.api.examples import examples
from linewright.api.plans import read_plan
from linewright.api.reading import EXAMPLE_PREFIX, Reader
from linewright.board import editing, recovery
from linewright.board.background import Outcome, Work
from linewright.board.board_file import file_name
from linewright.board.flags import Flag
from linewright.board.history import Board
from linewright.board.kinds import KINDS
from linewright.board.mapping import mapping
from linewright.board.remedies import worded
from linewright.board.simulating import Simulate
from linewright.board.solving import Goal, Solve
from linewright.board.upload import File, Role, Upload
from linewright.board.view import view
from linewright.core.errors import InputError, quote
from linewright.formats.text import LARGEST_FILE

FIRST_SECONDS = 10.0
MAX_SECONDS = 3600
STOP_SECONDS = 2.0
"""A solve ends within a second of a stop."""


class Workspace:
    """Whoever uses it holds its lock. A board stays until another has been opened."""

    def __init__(self, fields: dict[str, Any], reader: Reader):
        """The arguments are the command's flags. They are for the first file that is opened."""
        self._flags = fields, reader
        self._scratch = tempfile.TemporaryDirectory(prefix="linewright-")
        self.lock = threading.RLock()
        self.revision = 0
        """Counts the changes, so that a second tab cannot act on what is no longer there."""
        self.board: Board | None = None
        self.upload: Upload | None = None
        self.running: Work | None = None
        self._source: Upload | None = None
        """What the board was read from."""
        self._is_choosing = False
        """Whether the start screen is shown, though there is a board."""
        self._keeper = recovery.Keeper()
        self._offers = recovery.offers()
        self._outcome: Outcome | None = None
        self._warning: str | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._keeper.close()
        self._scratch.cleanup()

    def open_file(self, file: str) -> list[str]:
        """The one that the command names. Returns the notes on it."""
        self.upload = upload = Upload(*self._flags)
        upload.add("line", File(file, file))
        self.open_upload()
        return getattr(upload.found, "_notes", [])

    def close(self) -> str | None:
        """A running solve keeps its best plan. Returns what becomes of any unsaved work."""
        if running := self.running:
            running.stop()
            wait([running.result], STOP_SECONDS)
            self._finish(running)
        if self.board is None or self.board.is_saved:
            return None
        if self._warning:
            return "the unsaved work could not be kept"
        return "the unsaved work is kept, and `linewright board` will offer it again"

    def edit(self, change: Callable[[Board], object]) -> None:
        change(self._idle_board())
        self._outcome = None

    def require_board(self) -> Board:
        if self.board is None:
            raise InputError("no line is open")
        return self.board

    def _idle_board(self) -> Board:
        if self.running:
            raise InputError(f"{self.running.title} is running; stop it first")
        return self.require_board()

    def require_upload(self) -> Upload:
        if self.upload is None:
            raise InputError("no file has been dropped")
        return self.upload

    def receive(self, role: Role, name: str, content: bytes) -> None:
        upload = Upload(*self._flags) if role == "line" else self.require_upload()
        upload.add(role, File.stored(Path(self._scratch.name), name, content))
        self.upload = upload

    def changed(self) -> None:
        self.revision += 1
        self.keep()

    def keep(self) -> None:
        try:
            self._warning = None
            if self.board:
                self._keeper.keep(self.board)
        except InputError as error:
            self._warning = f"Unsaved work would not survive a crash, so save the board. {error}"

    # ---- What the page may ask for

    def open_upload(self) -> None:
        self._open(self.require_upload())
        self._flags = {}, Reader()

    def open_example(self, name: str) -> None:
        if name not in _example_lines():
            raise InputError(f"there is no example {quote(name)}")
        (upload := Upload({}, Reader())).add("line", File(*[EXAMPLE_PREFIX + name] * 2))
        self._open(upload)

    def place_upload(self) -> None:
        """The dropped file is a plan for the line on the board."""
        upload, balance = self.require_upload(), self._idle_board().balance
        try:
            row = balance.kind.row(read_plan(balance.checked, upload.files["line"].path)[0])
        except InputError as error:
            raise InputError(upload.named(str(error))) from None
        if not row:
            raise InputError("this plan has none of the line's tasks; is it that of another line?")
        balance = balance.but(pins=frozenset()).with_row(row)
        placed = balance if balance.today else balance.counted_from_here()
        self.edit(lambda board: board.step("put a plan on the board", placed))
        self.come_back()

    def leave(self) -> None:
        self.upload, self._is_choosing, self._offers = None, True, recovery.offers()

    def come_back(self) -> None:
        self.upload, self._is_choosing = None, False

    def show_reading(self) -> None:
        if self._source is None:
            raise InputError("this board was not read from a file just now; open that file again")
        self.upload = copy(self._source)

    def remedy(self, flags: list[Flag]) -> None:
        """One that the board cannot apply leads back to the reading of its file."""
        settings = [each.value.partition("=") for each in flags if each.name == "set"]
        own: list[Any] = [each for each in settings if each[0] in get_args(editing.Setting)]
        if self.upload is None and len(own) == len(flags) == 1:
            self.edit(lambda board: editing.set_field(board, own[0][0], own[0][2]))
            return
        if self.upload is None:
            self.show_reading()
        self.require_upload().choose(flags)

    def solve(self, goal: Goal, seconds: Annotated[float, Field(gt=0, le=MAX_SECONDS)]) -> None:
        balance = self._idle_board().balance
        if goal == "repair" and not balance.kind.violations(balance.row):
            self._outcome = Outcome("good", "Nothing to repair", "Every rule holds.")
        else:
            self._start(Solve(balance, goal, seconds))

    def simulate(self) -> None:
        self._start(Simulate(self._idle_board().balance))

    def stop(self) -> None:
        if self.running:
            self.running.stop()

    def restore(self, offer: str) -> None:
        found = self._offer(offer)
        with ExitStack() as unless_shown:
            unless_shown.callback((claim := recovery.Claim(found.path)).close)
            board = found.board()
            unless_shown.pop_all()
        self._show(board, None, claim)

    def discard(self, offer: str) -> None:
        self._offer(offer).discard()

    # ----

    def _offer(self, name: str) -> recovery.Offer:
        """It is offered no more, since another board may have taken it meanwhile."""
        for offer in self._offers:
            if offer.path.stem == name:
                self._offers.remove(offer)
                return offer
        raise InputError("that work is no longer there")

    def _open(self, upload: Upload) -> None:
        """A line that has no plan yet gets a first one."""
        board = upload.board()
        is_read = board is not upload.found
        self._show(board, upload if is_read else None)
        if is_read and not board.balance.row:
            self.solve("first", FIRST_SECONDS)

    def _show(
        self, board: Board, source: Upload | None, claim: recovery.Claim | None = None
    ) -> None:
        self.stop()
        self._keeper.close()
        self.board, self._source, self.running, self._outcome = board, source, None, None
        self._keeper, self._offers = recovery.Keeper(claim), recovery.offers()
        self.come_back()

    def _start(self, work: Work) -> None:
        self.running, self._outcome = work, None
        work.result.add_done_callback(lambda _: self._finish(work))

    def _finish(self, work: Work) -> None:
        """The first plan of a fresh board is not the user's work, and cannot be undone."""
        with self.lock:
            if work is not self.running or self.board is None or not work.result.done():
                return
            board, self.running = self.board, None
            is_first = board.is_fresh and not board.balance.row
            self._outcome = work.finish(board)
            if is_first:
                self.board = Board(board.balance, board.notes, board.scenarios)
            self.changed()

    def view(self) -> dict[str, Any]:
        board, upload = self.board, self.upload
        shown = None if upload or self._is_choosing else board
        own = file_name(shown.file) if shown else None
        offers = [each for each in self._offers if own in (None, each.file_name)]
        return {
            "revision": self.revision,
            "board": shown and view(shown),
            "behind": board.balance.line.title if board and not shown else None,
            "upload": upload and mapping(upload),
            "command": self._source and self._source.command,
            "progress": self.running and self.running.progress(),
            "outcome": self._outcome and _worded(self._outcome),
            "warning": self._warning,
            "largest_file": LARGEST_FILE,
            "examples": _example_lines(),
            "offers": [{"id": o.path.stem, "file": o.file_name, "time": o.changed} for o in offers],
        }


def _worded(outcome: Outcome) -> dict[str, Any]:
    return asdict(outcome) | {"text": worded(outcome.text), "notes": [*map(worded, outcome.notes)]}


def _example_lines() -> list[str]:
    return [name for name, path in examples().items() if path.parent.name in KINDS]
