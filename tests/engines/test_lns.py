from itertools import islice
from types import SimpleNamespace
from unittest import mock

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import linewright
from benchmarks.cells import made_up_plant
from linewright.api.solving import execute, make_options, prepare
from linewright.core.errors import InternalError
from linewright.engines import cpsat
from linewright.engines.formulation import Goal, Neighbourhood
from linewright.engines.lns import Lns
from linewright.problems.cells import encode as cells
from linewright.problems.cells.formulate import formulation
from linewright.problems.cells.lns import cells_lns
from linewright.problems.cells.points import Points
from linewright.problems.lines.crewed.lns import crewed_lns
from linewright.problems.lines.crewed.start import bound_line
from linewright.problems.lines.one_sided.lns.operators import line_lns
from linewright.problems.lines.one_sided.start import start_line
from tests.problems.line import planted, tiny
from tests.problems.two_sided import tiny as tiny_two_sided
from tests.support import drawn, example, values


def walk(run, lns, steps, until=lambda: False):
    """Take steps of one worker. Returns the number of variables in each step's model."""
    sizes, solve = [], cpsat.solve_neighbourhood

    def watched(run, part, *settings):
        outcome = solve(run, part, *settings)
        assert outcome.best or part.goal is None, (
            "a partial plan must be a solution of its own model"
        )
        part.build(model := cpsat.cp_model.CpModel())
        sizes.append(len(model.proto.variables))
        return outcome

    with mock.patch.object(cpsat, "solve_neighbourhood", watched):
        for _ in islice(lns.workers()[0], steps):
            if run.settled or until():
                break
    return sizes


def alone(data, steps, is_enough=lambda reached: False):
    """The objectives that the neighbourhoods reach with no starting plan and no whole model."""
    line = linewright.read(data)
    run = prepare(line, make_options(threads=1, time_limit=600))
    run.stops_when_settled = False
    if line.problem == "line":
        with tiny.without_start():
            lns = line_lns(start_line(line, run).encoding, run)
    else:
        lns = crewed_lns(bound_line(line, run).encoding, run)
    sizes = walk(run, lns, steps, lambda: is_enough(values(run)))
    return values(run), sizes


@pytest.mark.parametrize("kind", [tiny, tiny_two_sided])
@settings(max_examples=20)
@given(source=st.data())
def test_a_plan_that_breaks_rules_is_repaired(kind, source):
    line = source.draw(drawn(kind.random_line))
    assume((best := kind.optimum(line)) is not None)
    best = [float(each) for each in best]
    reached, _ = alone(line, 120, lambda reached: reached == pytest.approx(best))
    assert None not in reached
    assert reached == pytest.approx(best) or reached > best


@pytest.mark.parametrize(
    ("make", "excess"),
    [(planted.for_stations, 0.06), (planted.for_cycle_time, 0.04), (planted.for_cost, 0.1)],
)
def test_planted_lines_end_near_their_optima(make, excess):
    line, [best] = make(100)
    steps = 500 if make is planted.for_cost else 150
    [reached], _ = alone(line, steps, lambda reached: reached == pytest.approx([best]))
    assert best <= reached <= best * (1 + excess)


def test_a_step_does_not_grow_with_the_line():
    short, long = (max(alone(planted.for_stations(n)[0], 10 + n // 5)[1]) for n in (100, 1000))
    assert long < 3 * short


def test_the_weights_of_a_step_fit_with_fine_costs_and_all_four_objectives():
    line = planted.for_stations(55)[0] | {"problem": "two-sided"}
    line["skills"] = [{"id": "x", "cost": 182345.67}, {"id": "y", "cost": 131234.51}]
    for at, task in enumerate(line["tasks"]):
        task["current_station"] = 1 + at % 8
    reached, _ = alone(line | {"cycle_time": 50}, 200, lambda reached: None not in reached)
    assert len(reached) == 4 and None not in reached


def test_an_invalid_model_is_an_internal_error():
    def build(model):
        huge = model.new_int_var(0, 2**40, "huge")
        return SimpleNamespace(decisions={}, objectives=[2**40 * huge])

    run = prepare(example("line-8-tasks"), make_options())
    with pytest.raises(InternalError, match="CP-SAT refuses the model"):
        cpsat.solve_neighbourhood(run, Neighbourhood(build, {}, Goal([1])), 1, 0)


def test_a_plant_gets_a_front():
    plant = linewright.read(made_up_plant(1, parts=8, machines=4, operators=4, periods=3))
    run, encoding = prepare(plant, make_options(threads=1)), cells.Encoding(plant)
    points = Points(encoding, run)
    points.offer(formulation(encoding, run).start, "start")
    [[cost, efficacy]] = run.front.figures()
    walk(run, cells_lns(encoding, run, points), 25)
    front = run.front.figures()
    assert len(front) > 2 and front[0][0] < cost and front[-1][1] > efficacy


def test_cpsat_repeats_with_one_thread_and_a_seed():
    line, _ = planted.for_stations(63)
    line["cycle_time"] += 1
    first, second = (linewright.solve(line, "cpsat", threads=1, seed=3) for _ in "12")
    assert (first.status, first.found_by) == ("optimal", "cpsat")
    assert first.plan == second.plan


@pytest.mark.parametrize("lns", [True, False])
@pytest.mark.parametrize(
    "instance", [planted.for_stations(100)[0], planted.two_sided(100)[0], made_up_plant(1)]
)
def test_the_neighbourhoods_can_be_turned_off(instance, lns):
    def end_the_run():
        run.abandon()
        return []

    instance = linewright.read(instance)
    options = make_options(solver="cpsat", time_limit=60 if lns else 1, params={"lns": lns})
    run = prepare(instance, options)
    with mock.patch.object(Lns, "workers", side_effect=end_the_run) as workers:
        execute(instance, run)
    assert workers.called == lns
