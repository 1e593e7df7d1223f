"""The line search's proofs on many random lines: `python -m benchmarks.proofs JUDGE COUNT`.

The judge is `brute` for lines of up to 7 tasks, or `cpsat` for up to 12. The search gets no
starting plan, so it has to find the optimum as well as prove it.
"""

import random
import sys

import linewright
from linewright.problems.line.search.sweep import KERNEL
from tests.problems.line.test_solvers import without_start
from tests.problems.line.tiny import optimum, random_line
from tests.support import assert_solves, values


def main(judge, count):
    KERNEL.load()
    judged = wrong = 0
    for seed in range(int(count)):
        line = random_line(random.Random(seed), most=7 if judge == "brute" else 12)
        if judge == "brute":
            best = optimum(line)
        elif (peer := linewright.solve(line, "cpsat", time_limit=0.5, threads=1)).status in (
            "optimal",
            "infeasible",
        ):
            best = peer.plan and values(peer)
        else:
            continue
        judged += 1
        try:
            with without_start():
                assert_solves(line, "search", best, slack=1e-4 * (judge == "cpsat"))
        except (AssertionError, linewright.InternalError) as error:
            wrong += 1
            print(f"seed {seed}: {error!r}", flush=True)
    print(f"{judged} lines judged by {judge}, {wrong} disagreements")


if __name__ == "__main__":
    main(*sys.argv[1:])
