"""The line's own solvers."""

from linewright.core.run import Run
from linewright.core.threads import share_lanes
from linewright.engines.exact import solve_in_stages
from linewright.engines.relay import relay
from linewright.problems.line.formulate import formulation
from linewright.problems.line.instance import Line
from linewright.problems.line.opening import open_line
from linewright.problems.line.search.lanes import Search
from linewright.problems.line.search.sweep import KERNEL

HEAD_START = 0.6
"""The share of the time limit in which the search has all threads."""
MOST_FOR_CPSAT = 150
MOST_FOR_CPSAT_WITH_SETUPS = 50
"""On lines with more tasks, a thread is worth more to the search."""


def search(line: Line, run: Run) -> None:
    bounds = open_line(line, run)
    run.checkpoint()
    share_lanes(run, Search(bounds, run).lanes())


def auto(line: Line, run: Run) -> None:
    bounds = open_line(line, run)
    run.checkpoint()
    most = MOST_FOR_CPSAT_WITH_SETUPS if bounds.code.has_setups else MOST_FOR_CPSAT

    def cpsat(threads: int) -> None:
        if len(line.tasks) <= most or run.best is None:
            solve_in_stages("cpsat", run, formulation(bounds, run), threads)

    relay(run, KERNEL, Search(bounds, run).lanes(), cpsat, HEAD_START * run.options.time_limit)
