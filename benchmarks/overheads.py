"""What Linewright adds around a solve: starting, compiling, reading tables, and running studies."""

import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import heading, main, row


def command(*arguments, **environment):
    """Its output, its seconds, and its peak memory in MB when it began to print."""
    started = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", *map(str, arguments)],
        stdout=subprocess.PIPE,
        env=os.environ | environment,
    )
    output = process.stdout.read(1)
    status = Path(f"/proc/{process.pid}/status").read_text()  # Its runs are over; it is printing.
    peak = re.search(r"VmHWM:\s*(\d+)|$", status)[1] or 0
    output += process.stdout.read()
    process.wait()
    return output, round(time.perf_counter() - started, 2), round(int(peak) / 1024)


def start(options):
    heading("command", "seconds")
    row("--help", min(command("linewright", "--help")[1] for _ in range(3)))
    with TemporaryDirectory() as cache:
        example = "linewright", "solve", "example:line-cordless-drill"
        row("the README's example, nothing cached", command(*example, LINEWRIGHT_CACHE=cache)[1])
        for name in ("simple", "loads"):
            kernel = f"linewright.problems.lines.one_sided.search.kernel.{name}", "advance", cache
            row(f"compiling the search {name}", command("linewright.engines.compiler", *kernel)[1])
    with TemporaryDirectory() as cache:
        everything = command("linewright", "solvers", "--compile", LINEWRIGHT_CACHE=cache)
        row("solvers --compile", everything[1])


READ = """
import resource, sys, time
import linewright
started = time.perf_counter()
linewright.read(sys.argv[1], cycle_time=60)
print(round(time.perf_counter() - started, 2), resource.getrusage(0).ru_maxrss >> 10)
"""


def first_read(path):
    """The seconds, with the imports that reading needs, and the peak MB of a new process."""
    runs = (subprocess.check_output([sys.executable, "-c", READ, path]).split() for _ in range(3))
    return min((float(seconds), int(peak)) for seconds, peak in runs)


def tables(options):
    heading("rows", "CSV s", "MB", "workbook s", "MB")
    with TemporaryDirectory() as folder:
        text, book = Path(folder, "tasks.csv"), Path(folder, "tasks.xlsx")
        for count in (10_000, 100_000):
            rows = (f'{at},Task {at},{at % 50}.5,"{at - 1}, {at // 2}"' for at in range(2, count))
            text.write_text("\n".join(["Task,Name,Time,Predecessors", "0,a,1,", "1,b,1,", *rows]))
            convert = "linewright", "convert", text, book, "--cycle-time", "60"
            subprocess.run([sys.executable, "-m", *convert], check=True)
            row(count, *first_read(text), *first_read(book))


def study(options):
    heading("runs", "seconds", "added to each run", "MB")
    for count in (100, 1000):
        with TemporaryDirectory() as folder:
            arguments = (
                "--solvers",
                "cpsat",
                "--seeds",
                count,
                "--study",
                Path(folder, "study"),
                "--json",
            )
            output, seconds, peak = command(
                "linewright", "compare", "example:assignment-rd-teams", *arguments
            )
        solving = sum(run["seconds"] for run in json.loads(output)["runs"])
        row(count, seconds, round((seconds - solving) / count, 3), peak)


if __name__ == "__main__":
    main(__doc__, {"start": start, "tables": tables, "study": study})
