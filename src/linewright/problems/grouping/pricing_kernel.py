"""Find the cells of low reduced cost. The rows are chosen depth first, and decide the columns.

A row's price is spread over its ones. What the later rows can take off a column's cost is then a
bound that needs no search.
"""

from typing import NamedTuple

from linewright.engines.kernels import ENDED, Floats, Floats2, Ints
from linewright.engines.records import Struct

MAX_ROWS = 62
"""A set of rows is the bits of one integer."""
STEPS_A_ROW = 2000
"""Once a cell has been found, the search under each first row ends after so many steps."""


class Progress(Struct):
    depth: int
    steps: int
    """Since the first row was chosen."""
    found: int


class Pricer(NamedTuple):
    entry: Floats2
    """By row and column: what it costs to have both in a cell."""
    row_price: Floats
    relief: Floats2
    """By row and column: the most that this row and the later ones can take off the column."""
    row_relief: Floats
    """And what they can take off beside that."""
    limit: float
    """Only cells of a lower reduced cost are wanted."""
    lists_all: bool
    """Otherwise only the best cell for each first row is kept."""
    progress: Progress
    next_row: Ints
    """By depth, as are the next three."""
    rows: Ints
    rows_cost: Floats
    column_cost: Floats2
    found_rows: Ints
    found_cost: Floats


def advance(pricer: Pricer, clock: Ints, until: int) -> int:
    progress, (rows, columns) = pricer.progress, pricer.entry.shape
    while clock[0] < until:
        clock[0] += 1 + columns // 16
        depth = progress.depth
        if depth < 0 or (pricer.lists_all and progress.found == len(pricer.found_rows)):
            return ENDED
        row, first = pricer.next_row[depth], pricer.next_row[0] - 1
        progress.steps = progress.steps + 1 if depth else 0
        is_late = progress.found > 0 and progress.steps > STEPS_A_ROW and not pricer.lists_all
        limit = pricer.found_cost[first] if depth and not pricer.lists_all else pricer.limit
        if row == rows or is_late or _least_cost(pricer, depth, row) >= limit:
            progress.depth -= 1
            continue
        pricer.next_row[depth] = pricer.next_row[depth + 1] = row + 1
        pricer.rows[depth + 1] = pricer.rows[depth] | 1 << row
        cost = pricer.rows_cost[depth + 1] = pricer.rows_cost[depth] - pricer.row_price[row]
        cheapest = 1e300
        for column in range(columns):
            own = pricer.column_cost[depth, column] + pricer.entry[row, column]
            pricer.column_cost[depth + 1, column] = own
            cost += min(0.0, own)
            cheapest = min(cheapest, own)
        cost += max(0.0, cheapest)  # A cell needs a column.
        progress.depth += 1
        if cost < limit:
            slot = progress.found if pricer.lists_all else pricer.next_row[0] - 1
            pricer.found_rows[slot], pricer.found_cost[slot] = pricer.rows[depth + 1], cost
            progress.found += 1
    return 0


def _least_cost(pricer: Pricer, depth: int, row: int) -> float:
    """Of any cell that has the rows chosen, and more from this one on."""
    cost = pricer.rows_cost[depth] + pricer.row_relief[row]
    for column in range(pricer.entry.shape[1]):
        cost += min(0.0, pricer.column_cost[depth, column] + pricer.relief[row, column])
    return float(cost)
