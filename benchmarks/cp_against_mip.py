"""The exact back ends on five instances of each combinatorial problem, through `compare`."""

import linewright
from benchmarks.cells import made_up_plant
from benchmarks.decisions import pairs
from benchmarks.harness import heading, main, row

SOLVERS = ["cpsat", "highs", "scip", "minizinc"]
PUBLIC = {
    "line": "scholl/instances/{}.txt: "
    "P35_44_GUNTHER P58_56_WARNECKE P70_176_TONGE P89_12_LUTZ2 P111_10027_ARC",
    "line with setups": "setups/SBF1-0.50/{}.alb: "
    "mertens_c=6 jackson_c=9 lutz1_c=1572 Sawyer30_c=47 gunther_c=81",
    "two-sided": "two-sided/instances/{}.txt: P12_5 P16_16 P24_20 P24_25 P65_381",
    "grouping": "grouping/{}.txt: A2 A5 A7 A9 A12",
}


def samples(data):
    for name, entry in PUBLIC.items():
        pattern, _, files = entry.partition(": ")
        yield name, [data / pattern.format(file) for file in files.split()]
    yield "cells", [made_up_plant(1, parts, 3, 2, 2, 1) for parts in (3, 4, 5, 6, 8)]
    yield "assignment", [pairs(size, 2, 2, "circuit") for size in (5, 10, 20, 40, 80)]


def compare(options):
    heading("problem", "solver", "proved", "wins", "mean s", "mean rank", "Friedman's p")
    for name, instances in samples(options.data):
        study = linewright.compare(instances, SOLVERS, time_limit=options.time_limit or 3)
        test = f"{study.summary['friedman']['p']:.2f}"
        for solver, own in study.summary["solvers"].items():
            seconds = round(own["shifted_geometric_mean_seconds"], 2)
            row(name, solver, own["proved"], own["wins"], seconds, own["mean_rank"], test)
            name = test = ""
        for remark in [
            *study.contradictions,
            *(r.cause for r in study.runs if r.status == "error"),
        ]:
            print(remark)


if __name__ == "__main__":
    main(__doc__, {"compare": compare})
