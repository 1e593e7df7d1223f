import pytest
from hypothesis import given, settings

import linewright
from tests.problems.tiny_grouping import optimum, random_shop, with_prices_first
from tests.support import EXACT, assert_solves, example, randoms, refusal


@pytest.mark.parametrize("solver", ["auto", *EXACT])
@settings(max_examples=20)
@given(rng=randoms)
def test_agrees_with_brute_force(solver, rng):
    shop = random_shop(rng)
    assert_solves(shop, solver, optimum(shop))


@settings(max_examples=60)
@given(rng=randoms)
def test_column_generation_agrees_with_brute_force(compiled, rng):
    """It has only the starting plan, so it must also find the better ones."""
    shop = random_shop(rng)
    with with_prices_first():
        assert_solves(shop, "auto", optimum(shop))


@pytest.mark.parametrize("cells", [None, 2, 6])
def test_the_search_reaches_what_cpsat_proves(compiled, cells):
    shop = example("grouping-job-shop", cells=cells)
    found = linewright.solve(shop, "search", time_limit=1)
    assert_solves(shop, "cpsat", [found.metrics["efficacy"]])


def test_the_text_form(tmp_path):
    (tmp_path / "a.txt").write_text("# made up\n\n2 3\n1 1 3\n2 2\n")
    assert linewright.solve(tmp_path / "a.txt").plan["cells"][0] == {
        "machines": ["1"],
        "parts": ["1", "3"],
    }
    (tmp_path / "a.txt").write_text("2 3\n1 1 4\n2 2\n")
    assert "line 2 (parts): unknown part '4'" in refusal(tmp_path / "a.txt")


def test_a_cell_needs_both_kinds():
    shop = {
        "problem": "grouping",
        "machines": [{"id": "a", "parts": ["p"]}, {"id": "b", "parts": []}],
    }
    plan = {"cells": [{"machines": ["a"], "parts": ["p"]}, {"machines": ["b"], "parts": []}]}
    assert linewright.check(shop, plan).violations == ["cell 2 has no parts"]


def test_a_public_matrix(data, compiled):
    assert_solves(data / "grouping/A1.txt", "auto", [14 / 17])
