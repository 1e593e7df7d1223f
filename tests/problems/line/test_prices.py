"""The prices of column generation and the search of stretches, against brute force."""

from itertools import combinations, islice, permutations
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linewright
from linewright.api.solving import make_options, prepare
from linewright.problems.lines.one_sided.bounds import Bounds
from linewright.problems.lines.one_sided.encode import Encoding, Station
from linewright.problems.lines.one_sided.search import outfits, prices
from linewright.problems.lines.one_sided.search.data import problem_data
from linewright.problems.lines.one_sided.search.workers import Search
from tests.problems.line import planted
from tests.problems.line.tiny import CLASSIC, optimum, random_line, with_prices_first, without_start
from tests.support import assert_solves, drawn

GOALS = ("stations", "cost")


def least_cost(encoding, blocks):
    """Of a station that holds these blocks, or infinity if none can."""
    precedes = encoding.blocks.graph.precedes
    between = precedes[blocks].any(axis=0) & precedes[:, blocks].any(axis=1)
    tasks = [task for block in blocks for task in encoding.blocks.tasks[block]]
    orders = (list(order) for order in permutations(tasks))
    valid = (o for o in orders if not np.tril(encoding.graph.precedes[np.ix_(o, o)]).any())
    copies = max(1, -(-min(map(encoding.load_of, valid)) // encoding.cycle))
    if copies > encoding.max_parallel or set(np.flatnonzero(between)) - set(blocks):
        return np.inf
    return encoding.cost_of(Station(tasks, copies))


@settings(max_examples=50)
@given(source=st.data())
def test_no_station_costs_less_than_its_prices(compiled, source):
    line = linewright.read(
        source.draw(drawn(random_line, most=5, features=CLASSIC, objectives=GOALS))
    )
    encoding = Encoding(line)
    data = problem_data(Bounds(encoding, max(1, encoding.cycle)))
    if not encoding.cycle:
        return
    with (
        mock.patch.object(outfits, "MAX_KINDS", source.draw(st.sampled_from([0, 4]))),
        mock.patch.object(prices, "MAX_WAGES", source.draw(st.sampled_from([1, 2, 64]))),
    ):
        found = prices.LoadPrices(encoding, data, prepare(line, make_options()))
    list(found.rounds(1e-4))
    for size in range(len(encoding.blocks)):
        for blocks in map(list, combinations(range(len(encoding.blocks)), size + 1)):
            assert found.valid[blocks].sum() <= least_cost(encoding, blocks)


@settings(max_examples=60)
@given(source=st.data())
def test_a_search_that_starts_with_the_prices_agrees_with_brute_force(compiled, source):
    line = source.draw(drawn(random_line, features=CLASSIC, objectives=GOALS))
    with without_start(), with_prices_first():
        assert_solves(line, "search", optimum(line))


@settings(max_examples=40)
@given(source=st.data())
def test_stretches_that_are_searched_again_give_valid_plans(compiled, source):
    """The run checks every plan that it is offered."""
    line = source.draw(drawn(random_line, features=CLASSIC, objectives=["cost"]))
    with only_windows(turns=20):
        result = linewright.solve(line, "search", threads=1)
    assert result.plan is None or result.objectives[0].value >= optimum(line)[0] - 1e-9


def test_stretches_lower_the_cost_of_a_first_plan(compiled):
    line, [least] = planted.for_cost(70)
    line["equipment"] = [kind | {"available": None} for kind in line["equipment"]]
    with only_windows(turns=300):
        result = linewright.solve(line, "search", threads=1)
    first = next(step.values[0] for step in result.history if step.values[0])
    assert least <= result.objectives[0].value < first


def only_windows(turns):
    def workers(search):
        return [islice(search._improve_windows(0), turns)]

    return mock.patch.object(Search, "workers", workers)


def test_precedence_keeps_tasks_from_packing():
    """Bin packing would pair each 6 with a 4. But a 9 stands between any such two."""
    times = [6, 9, 4, 9, 6, 9, 4]
    tasks = [{"id": at, "time": t, "predecessors": [at - 1][:at]} for at, t in enumerate(times)]
    line = linewright.read({"problem": "line", "cycle_time": 10, "tasks": tasks})
    encoding = Encoding(line)
    data = problem_data(Bounds(encoding, 10))
    found = prices.LoadPrices(encoding, data, prepare(line, make_options()))
    list(found.rounds(1e-4))
    assert found.bound == pytest.approx(7, abs=0.01)
