import csv
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from unittest import mock

import pytest

import linewright
from linewright.studies import isolation
from linewright.studies.summary import average_ranks, friedman
from tests.cli.test_stopping import hard_line, survivors
from tests.support import COMMAND, command_here, example, saved

pytestmark = pytest.mark.usefixtures("warm_launchers")


def small_lines(folder, count):
    for takt in range(count):
        saved(folder, example("line-8-tasks", cycle_time=12 + takt).to_dict(), f"takt{takt}.json")


def lines_of(file):
    return file.read_text().splitlines() if file.exists() else []


def wait_for(condition):
    for _ in range(1200):
        if outcome := condition():
            return outcome
        time.sleep(0.05)
    raise AssertionError("it never happened")


def test_friedman():
    rows = [
        (22716, 4572, 8950, 3126, 2774),
        (23833, 4875, 9463, 3126, 3292),
        (22997, 5518, 10617, 3129, 3084),
    ]
    ranks = [average_ranks(column) for column in zip(*rows, strict=True)]
    assert [sum(each) / 5 for each in zip(*ranks, strict=True)] == [1.1, 2.3, 2.6]
    assert friedman(ranks)["p"] == pytest.approx(0.036, abs=5e-4)


def test_a_study_is_saved_resumed_and_told_in_every_form(tmp_path):
    small_lines(tmp_path, 2)
    (tmp_path / "best.csv").write_text("file,best,proved\ntakt0.json,1000,no\n")
    arguments = (
        "compare",
        ".",
        "--solvers",
        "cpsat,highs,minizinc:nothing",
        "--best-known",
        "best.csv",
    )
    first = json.loads(command_here(*arguments, "--json", cwd=tmp_path).stdout)
    assert [run["status"] for run in first["runs"]] == ["optimal", "optimal", "error"] * 2
    assert first["runs"][0]["statistics"]["variables"] > 0
    assert first["contradictions"] == []
    cpsat, _, missing = first["summary"]["solvers"].values()
    assert (cpsat["proved"], missing["errors"], missing["mean_rank"]) == (2, 2, 3)
    assert missing["shifted_geometric_mean_seconds"] == pytest.approx(60)
    assert cpsat["mean_gap_to_best_known"] == pytest.approx(
        first["runs"][0]["metrics"]["cost"] / 1000 - 1
    )

    saved(tmp_path, example("line-8-tasks").to_dict(), "takt1.json")
    again = command_here(
        *arguments, "--format", "csv", "--output", "all.md", "--report", "all.html", cwd=tmp_path
    )
    rows = list(csv.DictReader(again.stdout.splitlines()))
    assert "2 of 6 runs are taken from" in again.stderr
    assert float(rows[0]["seconds"]) == first["runs"][0]["seconds"]
    assert float(rows[3]["value"]) == pytest.approx(2769.80, abs=0.01)
    assert "| takt0.json | cpsat |" in (tmp_path / "all.md").read_text()
    assert (tmp_path / "all.html").read_text().count("<svg") == 3
    assert "highs" in command_here(*arguments, cwd=tmp_path).stdout


@pytest.mark.parametrize("claim", ["infeasible", "bound"])
def test_a_refuted_claim_is_exit_5(tmp_path, claim):
    arguments = "compare", "example:line-8-tasks", "--solvers", "auto,search", "--json"
    command_here(*arguments, cwd=tmp_path)
    header, honest, entry = map(json.loads, lines_of(tmp_path / "linewright-study.jsonl"))
    entry["result"]["objectives"][0] |= {"value": 3000, "bound": 3000}
    entry["result"]["status"] = "infeasible" if claim == "infeasible" else "optimal"
    (tmp_path / "linewright-study.jsonl").write_text(
        "\n".join(map(json.dumps, [header, honest, entry]))
    )
    compared = command_here(*arguments, cwd=tmp_path)
    [found] = json.loads(compared.stdout)["contradictions"]
    assert (compared.returncode, found["solver"], found["refuted_by"]) == (5, "search", "auto")


@pytest.mark.parametrize(("how", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_an_interrupted_study_keeps_its_runs_and_leaves_no_process(tmp_path, how, code):
    saved(tmp_path, hard_line(), "hard.json")
    arguments = "compare", "example:line-8-tasks", "hard.json", "--solvers", "highs"
    environment = os.environ | {"MARK": str(tmp_path)}
    process = subprocess.Popen(
        [*COMMAND, *arguments], cwd=tmp_path, env=environment, stdout=subprocess.DEVNULL
    )
    wait_for(lambda: len(lines_of(tmp_path / "linewright-study.jsonl")) == 2)
    time.sleep(0.5)
    process.send_signal(how)
    assert process.wait(30) == code
    wait_for(lambda: not survivors(f"MARK={tmp_path}"))
    assert (
        "1 of 1 runs are taken" in command_here(*arguments[:2], *arguments[3:], cwd=tmp_path).stderr
    )


@pytest.mark.parametrize(
    ("how", "cause"), [(signal.SIGSEGV, "crashed with SIGSEGV"), (signal.SIGSTOP, "hung")]
)
def test_a_crash_or_a_hang_is_a_row(how, cause):
    read_line, struck = isolation._read_line, []

    def strike_the_first_run(launcher, seconds):
        line = read_line(launcher, seconds)
        if not struck:
            children = Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children")
            struck.extend(wait_for(lambda: children.read_text().split()))
            os.kill(int(struck[0]), how)
        return line

    with mock.patch.multiple(isolation, _read_line=strike_the_first_run, OVERTIME=2):
        runs = linewright.compare([hard_line(), "example:dea-5-units"], ["auto"], time_limit=3).runs
    assert [run.status for run in runs] == ["error", "optimal"]
    assert cause in runs[0].cause


def test_another_file_is_never_taken_for_a_study(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(linewright.InputError, match="not a study file"):
        linewright.compare("example:line-8-tasks", ["auto"], study=tmp_path / "notes.txt")
    assert (tmp_path / "notes.txt").read_text() == "mine"


DYING_SCHEDULER = """
import os

def dask_setup(scheduler):
    gather = scheduler.handlers["gather"]

    async def gather_or_die(keys):
        if os.path.exists("die"):
            os._exit(1)
        return await gather(keys=keys)

    scheduler.handlers["gather"] = gather_or_die
"""


def test_a_cluster_survives_losing_a_worker_and_says_how_to_resume_without_its_scheduler(tmp_path):
    """The workers run in another folder, so they cannot see the instances.

    The scheduler dies while it is asked for a result, which is when Dask logs tracebacks.
    """
    from distributed import Client

    files, elsewhere = tmp_path / "files", tmp_path / "elsewhere"
    files.mkdir(), elsewhere.mkdir()
    small_lines(files, 4)
    quiet = {"cwd": elsewhere, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    local = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        "at.json",
    ]
    (elsewhere / "dying.py").write_text(DYING_SCHEDULER)
    scheduler = [sys.executable, "-m", "distributed.cli.dask_scheduler", "--port", "0", *local]
    started = [subprocess.Popen([*scheduler, "--preload", "dying.py"], **quiet)]
    try:
        address = json.loads(wait_for(lambda: "".join(lines_of(elsewhere / "at.json"))))["address"]
        worker = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            "--nthreads",
            "1",
            "--no-nanny",
            *local,
        ]
        started += [subprocess.Popen(worker, **quiet) for _ in range(2)]
        with Client(address) as client:
            client.wait_for_workers(2, timeout=60)
        arguments = "compare", ".", "--solvers", "cpsat,highs", "--cluster", address, "--json"
        started.append(subprocess.Popen([*COMMAND, *arguments], cwd=files, stdout=subprocess.PIPE))
        wait_for(lambda: len(lines_of(files / "linewright-study.jsonl")) > 1)
        started[1].kill()
        runs = json.loads(started[-1].communicate(timeout=120)[0])["runs"]
        assert [run["status"] for run in runs] == ["optimal"] * 8

        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(subprocess.Popen([*COMMAND, *arguments, "--seeds=99"], cwd=files, **pipes))
        wait_for(lambda: len(lines_of(files / "linewright-study.jsonl")) > 9)
        (elsewhere / "die").touch()
        printed, told = started[-1].communicate(timeout=120)
        assert started[-1].returncode == 2
        assert {run["status"] for run in json.loads(printed)["runs"]} == {"optimal"}
        assert "was lost; the finished runs are in linewright-study.jsonl" in told
        assert "Traceback" not in told
    finally:
        for process in started:
            process.kill()
            process.wait()


def test_a_param_goes_to_the_solvers_that_take_it():
    study = linewright.compare("example:line-8-tasks", ["cpsat", "auto"], params={"lns": False})
    assert [run.options["params"] for run in study.runs] == [{"lns": False}, {}]
    with pytest.raises(linewright.InputError, match="none of these solvers takes the param"):
        linewright.compare("example:line-8-tasks", ["highs"], params={"lns": False})
