"""The local search, the exact back ends, and both together."""

from collections import deque

from linewright.core.run import Run
from linewright.core.threads import run_workers, take_turns
from linewright.engines.portfolio import search_first
from linewright.problems.grouping.encode import start_grouping
from linewright.problems.grouping.formulate import dinkelbach
from linewright.problems.grouping.instance import SEARCH_FIELDS, Grouping
from linewright.problems.grouping.partitioning import KERNEL as PRICING
from linewright.problems.grouping.partitioning import prove_by_cells
from linewright.problems.grouping.search import KERNEL, Search

TINY, MAX_FOR_CPSAT = 1200, 200_000
"""Rows squared times columns: the model has 1.5 clauses for each. CP-SAT settles a tiny matrix
before the search has loaded, and on one beyond the second size it only takes the search's time."""
SECONDS_AN_ENTRY = 0.0005
"""The search's head start, up to half of the time limit: 0.5 s for a classic matrix of 24 × 40."""
BY_CELLS = 0.8
"""The share of the time limit after which column generation gives way to the whole model."""


def search(grouping: Grouping, run: Run) -> None:
    run_workers(run, Search(start_grouping(grouping, run), run).workers())


def by_model(grouping: Grouping, run: Run) -> None:
    dinkelbach(run.options.family, start_grouping(grouping, run), run)


def auto(grouping: Grouping, run: Run) -> None:
    encoding = start_grouping(grouping, run)
    size = len(encoding.matrix) * encoding.matrix.size

    def prove(threads: int) -> None:
        def is_late() -> bool:
            return run.seconds > BY_CELLS * run.options.time_limit or PRICING.lags(run)

        take_turns(run, deque([prove_by_cells(encoding, run)]), is_late)
        if size <= MAX_FOR_CPSAT:
            dinkelbach("cpsat", encoding, run, threads)

    if size <= TINY or SEARCH_FIELDS.others(grouping):
        dinkelbach("cpsat", encoding, run, 1)
        return
    head_start = min(run.options.time_limit / 2, SECONDS_AN_ENTRY * encoding.matrix.size)
    search_first(run, KERNEL, Search(encoding, run).workers(), prove, head_start, None)
