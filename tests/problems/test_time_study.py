"""Standard times and the takt, against exact fractions, and options against brute force."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linewright
from linewright.board.balance import Balance
from linewright.board.editing import set_time
from linewright.board.history import Board
from tests.problems.line import tiny
from tests.problems.two_sided import tiny as tiny_two_sided
from tests.support import EXACT, assert_solves, drawn, refusal

KINDS = ["line", "two-sided"]
STUDY = {"id": "a", "observations": [10, 12, 11, 11], "rating": 1.1}
SHIFTS = {"shifts": 2, "shift_time": "8:00:00", "breaks": "0:45:00", "availability": 0.9}


def line_of(*tasks, kind="line", **fields):
    return {"problem": kind, "cycle_time": 60, "tasks": list(tasks), **fields}


def study(line):
    return linewright.solve(line, "cpsat").details["time_study"]


@pytest.mark.parametrize("kind", KINDS)
def test_readings_give_a_standard_time(kind):
    box = {"id": "box", "time": 48, "frequency": "1/24", "allowance": 0}
    first, second = study(line_of(STUDY, box, kind=kind, allowance=0.15))
    assert (first["count"], first["mean"], first["standard_time"]) == (4, 11, 13.915)
    assert (first["deviation"], first["readings_needed"]) == (pytest.approx((2 / 3) ** 0.5), 23)
    assert (first["outliers"], second["standard_time"]) == ([], 2)
    [by_day] = study(line_of(STUDY, kind=kind, allowance=0.15, allowance_basis="day"))
    assert by_day["standard_time"] == 242 / 17


def test_a_reading_that_stands_out_is_named_and_still_counts():
    line = linewright.read(line_of({"id": "a", "observations": [10, 11, 10, 12, 32]}))
    assert [(row["mean"], row["outliers"]) for row in study(line)] == [(15, [32])]
    assert "task a: 32 stands out" in line._notes[0]


def decimals(lowest, highest, places):
    return st.integers(lowest, highest).map(lambda n: Fraction(n, 10**places))


studies = st.tuples(
    st.lists(decimals(1, 9999, 2), min_size=1, max_size=7),
    decimals(60, 140, 2),
    decimals(0, 300, 3),
    st.fractions(Fraction(1, 50), 12, max_denominator=50),
    decimals(0, 100, 2),
)


@settings(max_examples=60)
@given(rows=st.lists(studies, min_size=1, max_size=6), basis=st.sampled_from(["work", "day"]))
def test_a_standard_time_is_exact_or_rounded_up_in_its_fifth_digit(rows, basis):
    tasks, true = [], []
    for readings, rating, allowance, frequency, rate in rows:
        task = {"id": len(tasks), "observations": list(map(float, readings))}
        task |= {"rating": float(rating), "allowance": float(allowance), "take_rate": float(rate)}
        tasks.append(task | {"frequency": f"{frequency.numerator}/{frequency.denominator}"})
        factor = 1 + allowance if basis == "work" else 1 / (1 - allowance)
        true.append(sum(readings) / len(readings) * rating * factor * frequency)
    line = linewright.read(line_of(*tasks, allowance_basis=basis, cycle_time=10**5))
    slack = float(max(true)) / 10**4
    for task, time, (*_, rate) in zip(line.tasks, true, rows, strict=True):
        assert float(time) <= task.duration(None, in_full=True) <= time + slack
        assert float(time * rate) <= task.duration(None) <= time * rate + slack
    assert linewright.read(line.to_dict()).tasks[0].duration(None) == line.tasks[0].duration(None)
    result = linewright.solve(line, "cpsat", threads=1)
    assert result.metrics["work_content"] == pytest.approx(
        sum(t.duration(None) for t in line.tasks)
    )


def test_thirds_fill_a_station_exactly():
    tasks = [{"id": id_, "time": 20, "frequency": "1/3"} for id_ in "abc"]
    assert linewright.solve(line_of(*tasks, cycle_time=20)).metrics["stations"] == 1


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("unit", "seconds"), [("s", 1), ("min", 60), ("tmu", Fraction(36, 1000))])
def test_the_takt_follows_from_the_shifts(kind, unit, seconds):
    data = line_of({"id": "a", "time": 0.5}, kind=kind, cycle_time=None, time_unit=unit, **SHIFTS)
    line = linewright.read(data, demand=900)
    assert line.takt == Fraction("52.2") / seconds
    result = linewright.solve(line)
    assert (result.time_unit, result.metrics["output_per_hour"]) == (unit, 2000 / 29)
    assert linewright.read(line, cycle_time="1:36").takt == Fraction(96) / seconds
    assert linewright.read(line, available_time="1h").takt == Fraction("3.6") / seconds
    models = [{"id": "p", "demand": 600}, {"id": "q", "demand": 300}]
    assert linewright.read(data, models=models).takt == line.takt


def test_a_missing_or_doubtful_unit_gets_a_note():
    line = linewright.read(
        line_of({"id": "a", "time": 1}, {"id": "b", "time": 2}), cycle_time="1:36"
    )
    assert line.takt == 96
    assert "taken as seconds" in line._notes[0]
    assert "the takt of 96 holds the whole line" in line._notes[1]


@pytest.mark.parametrize(
    ("task", "fields", "words"),
    [
        ({"rating": 0}, {}, "tasks[0].rating"),
        ({"rating": 105}, {}, "such as 1.05"),
        ({"allowance": 1}, {"allowance_basis": "day"}, "less than the whole"),
        ({"time": 3}, {}, "either observations or a time"),
        ({"applies_to": ["x"]}, {}, "unknown model 'x'"),
        ({}, {"shift_time": 480, "breaks": 480}, "leave nothing of a shift"),
        ({}, {"shifts": 2, "demand": 9}, "shift_time"),
        ({}, {"shift_time": 480, "available_time": 400, "demand": 4}, "only one of the two"),
    ],
)
def test_bad_figures_are_refused(task, fields, words):
    assert words in refusal(line_of(STUDY | task, **fields))


def test_slow_hands_are_no_work_content():
    tasks = [{"id": "a", "time": 30, "value_class": "VA"}, {"id": "b", "time": 10}]
    workers = [{"id": "slow", "time_factor": 1.5}, {"id": "spare"}]
    plan = {"stations": [{"tasks": ["a", "b"], "worker": "slow"}]}
    metrics = linewright.check(line_of(*tasks, workers=workers), plan).metrics
    assert (metrics["line_efficiency"], metrics["labour_efficiency"]) == (1, 2 / 3)
    assert (metrics["work_content"], metrics["value_added_share"]) == (40, 0.75)


@pytest.mark.parametrize("kind", KINDS)
def test_max_overload_limits_the_peak(kind):
    tasks = [{"id": "a", "time": 50}, {"id": "b", "time": 30, "take_rate": 0.25}]
    result = linewright.solve(line := line_of(*tasks, kind=kind))
    assert [each["peak"] for each in result.details["stations"]] == [80]
    [violation] = linewright.check(line | {"max_overload": 0.25}, result).violations
    assert "with all options" in violation
    assert "over 1.25 × the cycle time" in violation


@pytest.mark.parametrize("solver", ["auto", *EXACT])
@settings(max_examples=8)
@given(
    line=drawn(tiny.random_line, 5, ("models", "workers", "parallel", "wages", *["options"] * 6))
)
def test_options_on_a_one_sided_line(solver, line):
    with tiny.without_start():
        assert_solves(line, solver, tiny.optimum(line))


@pytest.mark.parametrize("solver", ["auto", "cpsat", "highs"])
@settings(max_examples=8)
@given(source=st.data())
def test_options_on_a_two_sided_line(solver, source):
    """Its peaks hold if a further model fits, whose times are the full ones over 1.25."""
    line = source.draw(drawn(tiny_two_sided.random_line))
    line |= {"models": [], "skills": [], "objectives": ["mated_stations", "stations"]}
    with_options, with_models = [], []
    for task in line["tasks"]:
        task = {name: task[name] for name in task if name not in ("time", "times")}
        time, rate = source.draw(st.integers(1, 12)), source.draw(st.sampled_from([1, 0.5, 0.25]))
        with_options.append(task | {"time": time, "take_rate": rate})
        with_models.append(task | {"times": {"mean": time * rate, "peak": time * 8 / 10}})
    twin = line | {"tasks": with_models, "models": [{"id": "mean"}, {"id": "peak"}]}
    line |= {"tasks": with_options, "max_overload": 0.25}
    best = linewright.solve(twin, "cpsat", threads=1)
    assert_solves(line, solver, best.plan and [each.value for each in best.objectives])


def test_a_time_typed_on_the_board_replaces_the_readings():
    board = Board(Balance.of(linewright.read(line_of(STUDY, allowance=0.15, time_unit="min"))))
    assert board.balance.line.tasks[0].duration(None) == 13.915
    set_time(board, "a", 0, "20")
    edited = board.balance.line
    assert (edited.tasks[0].duration(None), edited.time_unit) == (25.3, "min")
    assert linewright.read(edited.to_dict()).tasks[0].duration(None) == 25.3
