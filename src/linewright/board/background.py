"""Work that the board does in the background, and what it says afterwards."""

import traceback
from abc import ABC, abstractmethod
from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, Literal

from linewright.board.history import Board
from linewright.core.errors import InputError
from linewright.core.run import Run


@dataclass(frozen=True)
class Outcome:
    tone: Literal["good", "warn", "bad"]
    title: str
    text: str = ""
    notes: Sequence[str] = ()
    heading: str = ""
    """Of the conflict, or of the changes."""
    conflict: Sequence[dict[str, Any]] = ()
    changes: Sequence[dict[str, Any]] = ()
    """Those that this step made, if they are not the board's whole list."""


class Work(ABC):
    title: str
    run: Run
    result: Future[Any]

    def stop(self) -> None:
        self.run.interrupted = True

    @abstractmethod
    def progress(self) -> dict[str, Any]: ...

    @abstractmethod
    def apply(self, board: Board) -> Outcome:
        """Once the result is there."""

    def finish(self, board: Board) -> Outcome:
        try:
            return self.apply(board)
        except InputError as error:
            return Outcome("bad", f"{self.title}: not done", error.cause)
        except Exception as error:
            traceback.print_exception(error)
            text = f"internal error: {error}; this is a bug in Linewright, please report it"
            return Outcome("bad", f"{self.title}: not done", text)
