"""The local search, the exact back ends, and both together."""

from linewright.core.run import Run
from linewright.core.threads import share_lanes
from linewright.engines.relay import relay
from linewright.problems.grouping.encode import open_grouping
from linewright.problems.grouping.formulate import dinkelbach
from linewright.problems.grouping.instance import Grouping
from linewright.problems.grouping.search import KERNEL, Search

TINY, MOST_FOR_CPSAT = 1200, 200_000
"""Rows squared times columns. CP-SAT settles a tiny matrix before the search has loaded."""
SECONDS_AN_ENTRY = 0.002
"""The search's head start, up to half of the time limit."""


def search(shop: Grouping, run: Run) -> None:
    share_lanes(run, Search(open_grouping(shop, run), run).lanes())


def by_model(shop: Grouping, run: Run) -> None:
    dinkelbach(run.options.family, open_grouping(shop, run), run)


def auto(shop: Grouping, run: Run) -> None:
    code = open_grouping(shop, run)
    size = len(code.matrix) * code.matrix.size

    def cpsat(threads: int) -> None:
        if size <= MOST_FOR_CPSAT:
            dinkelbach("cpsat", code, run, threads)

    if size <= TINY:
        cpsat(1)
        return
    head_start = min(run.options.time_limit / 2, SECONDS_AN_ENTRY * code.matrix.size)
    relay(run, KERNEL, Search(code, run).lanes(), cpsat, head_start)
