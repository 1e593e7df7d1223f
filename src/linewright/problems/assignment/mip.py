"""Generalised assignment as an integer programme: the twin of `cp_models/assignment.py`."""

from ortools.math_opt.python import mathopt
from ortools.math_opt.python.mathopt import fast_sum

from linewright.cp_models.assignment import AssignmentData


class AssignmentMip:
    def __init__(self, model: mathopt.Model, data: AssignmentData):
        takes = [
            {column: model.add_binary_variable() for column in data.options(row)}
            for row in range(len(data.cost))
        ]
        for choices in takes:
            model.add_linear_constraint(fast_sum(choices.values()) == 1)
        for column, most in enumerate(data.max_rows):
            model.add_linear_constraint(fast_sum(each.get(column, 0) for each in takes) <= most)
        for column, capacity in enumerate(data.capacity):
            pairs = zip(data.uses, takes, strict=True)
            used = fast_sum(uses[column] * each.get(column, 0) for uses, each in pairs)
            model.add_linear_constraint(used <= capacity)

        costs = (data.cost[row][c] * x for row, each in enumerate(takes) for c, x in each.items())
        self.objectives = [fast_sum(costs)]
        self.decisions = {"column_of": [fast_sum(c * x for c, x in each.items()) for each in takes]}
