"""Grouping as an integer programme: the twin of `cp_models/grouping.py`."""

from itertools import combinations

from ortools.math_opt.python import mathopt
from ortools.math_opt.python.mathopt import fast_sum

from linewright.cp_models.grouping import GroupingData


class GroupingMip:
    def __init__(self, model: mathopt.Model, data: GroupingData):
        add = model.add_linear_constraint
        shares = [[model.add_binary_variable() for _ in data.columns] for _ in data.rows]
        together = {pair: model.add_binary_variable() for pair in combinations(data.rows, 2)}

        for line in (*shares, *zip(*shares, strict=True)):
            add(fast_sum(line) >= 1)
        for (one, other), both in together.items():
            for mine, theirs in zip(shares[one], shares[other], strict=True):
                add(mine + theirs - both <= 1)
                add(mine - theirs + both <= 1)
                add(theirs - mine + both <= 1)
        if data.cells:
            leads = [model.add_binary_variable() for _ in data.rows]
            for (_, later), both in together.items():
                add(leads[later] + both <= 1)
            for row, lead in enumerate(leads):
                add(lead + fast_sum(together[each, row] for each in range(row)) >= 1)
            add(fast_sum(leads) == data.cells)

        ones, zeros = (fast_sum(shares[r][c] for r, c in data.entries(value)) for value in (1, 0))
        self.objectives = [-ones, zeros]
        self.decisions = {"shares": shares}
