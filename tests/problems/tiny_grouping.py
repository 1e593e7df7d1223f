"""Random small incidence matrices, and their optima by enumeration."""

from fractions import Fraction
from itertools import product
from unittest import mock

from linewright.problems.grouping import solvers
from linewright.problems.grouping.partitioning import prove_by_cells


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


def with_prices_first():
    """Otherwise `auto` gives a small matrix to the whole model, and not to column generation."""

    def by_cells(back_end, encoding, run, threads=0):
        list(prove_by_cells(encoding, run))

    return mock.patch.object(solvers, "dinkelbach", by_cells)
