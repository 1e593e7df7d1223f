"""One line on the board, with every step that can be undone, and its scenarios."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from linewright.board.balance import Balance, Forecast
from linewright.core.errors import InputError, quote, suggest

MAX_STEPS = 500
"""That can be undone."""


class Step(NamedTuple):
    label: str
    balance: Balance


class Board:
    def __init__(
        self,
        balance: Balance,
        notes: Sequence[str] = (),
        scenarios: Mapping[str, Balance] | None = None,
    ):
        """`notes` are the reader's."""
        self._steps, self._at = [Step("", balance)], 0
        self.notes, self.scenarios = notes, dict(scenarios or {})
        self._saved: object = self._work

    @property
    def balance(self) -> Balance:
        return self._steps[self._at].balance

    @property
    def file(self) -> str:
        return self.balance.line._file

    def task(self, id_: str) -> Any:
        task_of = self.balance.checked.task_of
        if id_ not in task_of:
            raise InputError(f"there is no task {quote(id_)}{suggest(id_, task_of)}")
        return task_of[id_]

    def scenario(self, name: str) -> Balance:
        if name not in self.scenarios:
            raise InputError(f"there is no scenario {quote(name)}")
        return self.scenarios[name]

    def change(self, label: str, **changes: Any) -> None:
        self.step(label, self.balance.but(**changes))

    def step(self, label: str, balance: Balance) -> None:
        """Nothing happens if the line that results is refused."""
        if balance.validated() != self.balance:
            self._steps = [*self._steps[: self._at + 1][-MAX_STEPS:], Step(label, balance)]
            self._at = len(self._steps) - 1

    def add_forecast(self, forecast: Forecast) -> None:
        """It is no step. A scenario that is the same as the board gets it too."""
        balance = self.balance.but(forecast=forecast)
        self._steps[self._at] = self._steps[self._at]._replace(balance=balance)
        self.scenarios |= {name: balance for name, own in self.scenarios.items() if own == balance}

    def undo(self) -> None:
        self._at = max(0, self._at - 1)

    def redo(self) -> None:
        self._at = min(len(self._steps) - 1, self._at + 1)

    @property
    def labels(self) -> dict[str, str | None]:
        """Of the steps that undo and redo would take."""
        later = self._steps[self._at + 1 :]
        undo = self._steps[self._at].label if self._at else None
        return {"undo": undo, "redo": later[0].label if later else None}

    @property
    def is_fresh(self) -> bool:
        return len(self._steps) == 1 and self.is_saved

    @property
    def is_saved(self) -> bool:
        return self._saved == self._work

    def mark_saved(self, is_saved: bool = True) -> None:
        self._saved = is_saved and self._work

    @property
    def _work(self) -> object:
        return self.balance, dict(self.scenarios)
