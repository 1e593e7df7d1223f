"""What must hold on random tiny lines of every kind, without a server."""

import json
import random
from contextlib import suppress
from functools import cache

import pytest

import linewright
from linewright.board import editing
from linewright.board.balance import Balance
from linewright.board.board_file import Writer, read_board
from linewright.board.history import Board
from linewright.board.moving import Place, moved
from linewright.board.solving import Solve
from linewright.board.targets import targets
from linewright.board.view import view
from tests.problems.line.tiny import random_line as one_sided
from tests.problems.multi_manned.tiny import random_line as multi_manned
from tests.problems.two_sided.tiny import random_line as two_sided

MAKERS = {"one-sided": one_sided, "two-sided": two_sided, "multi-manned": multi_manned}
CASES = pytest.mark.parametrize(("kind", "seed"), [(e, seed) for e in MAKERS for seed in range(5)])


@cache
def solved(kind, seed):
    """The first line from this seed that has a plan. Every other one may insert stations."""
    rng = random.Random(seed)
    while True:
        line = linewright.read(MAKERS[kind](rng, most=6))
        result = linewright.solve(line, "cpsat", threads=1, time_limit=5)
        if result.plan and line.tasks[2:]:
            line = linewright.read(line, current=result, insert_stations=seed % 2 == 1)
            return Balance.of(line, result)


def place_of(target):
    return Place(**{name: target[name] for name in ("station", "is_new", "lane")})


def shuffled(kind, seed):
    """After some moves, which may break rules, and with some pins."""
    board, rng = Board(solved(kind, seed)), random.Random(seed)
    for task in rng.sample(board.balance.checked.tasks, 2):
        editing.move(board, task.id, place_of(rng.choice(targets(board.balance, task))))
    with suppress(linewright.InputError):  # It is where it is not allowed.
        editing.pin(board, True, [task.id], 0)
    return board


@CASES
def test_a_place_is_open_exactly_if_the_plan_stays_valid(kind, seed):
    balance = solved(kind, seed)
    for task in balance.checked.task_of.values():
        for target in targets(balance, task):
            plan = balance.kind.plan(moved(balance.kind, balance.row, task, place_of(target)))
            verdict = linewright.check(balance.checked, plan.to_dict())
            assert verdict.valid == (target["fault"] is None), (task.id, target, verdict.violations)


@CASES
def test_a_board_is_the_same_after_saving(kind, seed):
    editing.keep_scenario(board := shuffled(kind, seed), "kept")
    again = read_board(json.loads(Writer().text(board)))
    assert view(again) == view(board) | {"is_saved": True, "undo": None}


@CASES
def test_a_solve_keeps_every_pin(kind, seed):
    board = shuffled(kind, seed)
    before = board.balance
    outcome = (work := Solve(before, "stations", 5)).apply(board)
    assert work.run.status in ("optimal", "infeasible")
    if outcome.tone == "bad":
        assert board.balance is before and outcome.conflict
        return
    assert not board.balance.kind.violations(board.balance.row)
    for old in before.row:
        for new in board.balance.row:
            if old.is_pinned and new.is_pinned:
                assert (new.was, new.staff) == (old.was, old.staff)
            for id_ in before.pins.intersection(old.ids, new.ids):
                assert new.was == old.was
                assert new.lanes_of(id_) == old.lanes_of(id_) or kind == "multi-manned"
