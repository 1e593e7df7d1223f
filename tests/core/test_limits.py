"""A run ends when it is stopped, whatever its solver is doing. Nothing here is timed."""

import signal
import threading
from concurrent.futures import Future
from unittest import mock

import pytest

import linewright
from linewright import problems
from linewright.api.solving import execute, make_options, prepare
from linewright.core.errors import Stopped
from linewright.engines.minizinc import write_parameters
from linewright.problems.lines.one_sided.instance import LinePlan
from tests.support import example

LINE = example("line-8-tasks", objective="stations")
GOOD, POOR = (
    LinePlan(stations=[{"tasks": list(tasks), "parallel": n} for tasks, n in stations])
    for stations in ([("12", 1), ("357", 2), ("468", 1)], [("12", 2), ("357", 2), ("468", 2)])
)


def solved_by(solver):
    with mock.patch.dict(problems.find("line").solvers, auto=solver):
        return execute(LINE, prepare(LINE, make_options()))


def run_out_of_time(run):
    run.options = run.options.model_copy(update={"time_limit": 1e-9})


def press_ctrl_c(run):
    signal.raise_signal(signal.SIGINT)


@pytest.fixture
def ctrl_c_is_heard():
    """A shell starts a job in the background with that signal ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("stop", [run_out_of_time, press_ctrl_c])
def test_a_solver_that_is_stuck_is_left_behind_and_can_add_nothing(ctrl_c_is_heard, stop):
    released, late_offer = threading.Event(), Future()

    def stuck(line, run):
        run.offer(POOR, "stuck")
        stop(run)
        released.wait(60)
        try:
            late_offer.set_result(run.offer(GOOD, "stuck"))
        except Stopped as refusal:
            late_offer.set_exception(refusal)

    result = solved_by(stuck)
    assert not late_offer.done()
    released.set()
    assert isinstance(late_offer.exception(60), Stopped)
    assert (result.metrics["stations"], result.interrupted) == (6, stop is press_ctrl_c)


def test_the_last_nominee_is_the_result_even_if_an_earlier_one_was_better():
    def nominating(line, run):
        run.nominate(GOOD, "first", {"energy": 2})
        run.nominate(POOR, "last", {"energy": 1})

    result = solved_by(nominating)
    assert (result.found_by, result.metrics["stations"], result.metrics["energy"]) == ("last", 6, 1)


def test_a_nominee_must_pass_the_check():
    invalid = LinePlan(stations=[{"tasks": list("12345678")}])
    with pytest.raises(linewright.InternalError, match="fails the check"):
        solved_by(lambda line, run: run.nominate(invalid, "liar"))


@pytest.mark.parametrize(
    ("name", "solver"),
    [("line-8-tasks", "auto"), ("two-sided-p9", "auto"), ("two-sided-p9", "sa")],
)
def test_a_run_that_is_out_of_time_at_once_still_gets_the_starting_plan(name, solver):
    instance = example(name)
    run = prepare(instance, make_options(solver=solver, time_limit=1e-9))
    with mock.patch("linewright.api.solving.WIND_UP_SECONDS", 60):
        assert execute(instance, run).found_by == "start"


def test_writing_minizinc_data_ends_at_a_checkpoint(tmp_path):
    run = prepare(LINE, make_options())
    run.abandon()
    with pytest.raises(Stopped):
        write_parameters(tmp_path / "data.json", {"time": [[1, 2], [3, 4]]}, run)
