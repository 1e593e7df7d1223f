"""Several seeds, a swept parameter, and the spread of a metric."""

import csv
import json

import pytest

import linewright
from tests.support import command_here

pytestmark = pytest.mark.usefixtures("warm_launchers")

LINE = "example:two-sided-p9"
QUICK = {"preset": "paper"}


def test_a_sweep_of_a_parameter_gives_the_spread_over_the_seeds():
    values = ["swap", "permute"]
    settings = {"seeds": [1, 2, 3], "params": QUICK, "metrics": ["energy", "expert_operators"]}
    study = linewright.sweep(LINE, "neighbourhood", values, "sa", **settings)
    assert study.values == ["swap"] * 3 + ["permute"] * 3
    assert [run.options["params"]["neighbourhood"] for run in study.runs] == study.values
    energies = [run.metrics["energy"] for run in study.runs[3:]]
    figures = {"min": min(energies), "mean": pytest.approx(sum(energies) / 3), "max": max(energies)}
    assert study.spread[2] == {"neighbourhood": "permute", "metric": "energy", "runs": 3, **figures}


def test_each_value_of_a_parameter_is_a_solver_in_a_comparison(tmp_path):
    flags = "--param", "preset=paper", "--sweep", "neighbourhood=swap,both", "--seeds", 2
    ran = command_here(
        "compare", LINE, "--solvers", "sa,cpsat", *flags, "--study", tmp_path / "s", "--json"
    )
    study = json.loads(ran.stdout)
    assert list(study["summary"]["solvers"]) == [
        "sa neighbourhood=swap",
        "sa neighbourhood=both",
        "cpsat",
    ]
    exact = [each for each in study["spread"] if each["solver"] == "cpsat"]
    assert [(each["min"], each["max"]) for each in exact] == [(1, 1), (2, 2), (180, 180)]


def test_a_table_has_no_empty_column_and_an_unknown_metric_is_remarked():
    ran = command_here(
        "sweep", LINE, "cycle_time=6,9", "--metric", "labour_cots", "--format", "csv"
    )
    header, *rows = csv.reader(ran.stdout.splitlines())
    assert all(map(any, zip(*rows, strict=True))) and "cause" not in header
    assert "did you mean 'labour_cost'" in ran.stderr


def test_a_bad_value_of_a_parameter_is_refused_before_any_run():
    ran = command_here("sweep", LINE, "param.neighbourhood=swap,wide", "--solver", "sa")
    assert ran.returncode == 2 and "wide" in ran.stderr


def test_a_head_count_can_be_required():
    metrics = linewright.solve(LINE).metrics
    counts = {name: each for name, each in metrics.items() if name.endswith("_operators")}
    assert sum(counts.values()) == metrics["stations"] and len(counts) == 3
    assert command_here("solve", LINE, "--require", "expert_operators<=1").returncode == 5
