from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings

import linewright
from tests.support import EXACT, assert_solves, example, randoms, refusal


def random_shop(rng):
    machines, parts = rng.randint(1, 4), rng.randint(1, 4)
    rows = [[part for part in range(parts) if rng.random() < 0.5] for _ in range(machines)]
    rows[0] = rows[0] or [0]
    listed = [{"id": at, "parts": row} for at, row in enumerate(rows)]
    return {
        "problem": "grouping",
        "parts": [*range(parts)],
        "machines": listed,
        "cells": rng.choice([None, None, 2, 3]),
    }


def optimum(shop):
    ones = [(machine["id"], part) for machine in shop["machines"] for part in machine["parts"]]
    count, scores = len(shop["machines"]), []
    for rows in product(range(count), repeat=count):
        for columns in product(set(rows), repeat=len(shop["parts"])):
            if set(rows) == set(columns) and shop["cells"] in (None, len(set(rows))):
                inside = sum(rows[machine] == columns[part] for machine, part in ones)
                scores.append(Fraction(inside, len(ones) + sum(map(columns.count, rows)) - inside))
    return [max(scores)] if scores else None


@pytest.mark.parametrize("solver", ["auto", *EXACT])
@settings(max_examples=20)
@given(rng=randoms)
def test_agrees_with_brute_force(solver, rng):
    shop = random_shop(rng)
    assert_solves(shop, solver, optimum(shop))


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
