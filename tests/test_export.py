"""Each exported file is solved by a reader that knows nothing of Linewright."""

import json
import re
import subprocess
from pathlib import Path

import pytest
from ortools.math_opt.io.python import mps_converter
from ortools.math_opt.python import mathopt
from ortools.sat.python import cp_model
from scipy.optimize._highspy._core import _Highs

import linewright
from tests.problems.line.tiny_cases import PARALLEL_COPIES, SEVEN_DIGITS
from tests.support import command_here, example, needs_minizinc

CASES = [
    ("line-8-tasks", {}, 1, 2769.80),
    ("line-8-tasks", {"objective": "stations", "setups": []}, 1, 4),
    ("two-sided-p9", {"cycle_time": 7}, 3, 150),
    ("cells-3-periods", {}, 1, 102827),
    ("grouping-job-shop", {}, 1, 15 / 19),
    ("sequence-vans", {"objectives": ["colour_changes"]}, 1, 3),
    ("assignment-rd-teams", {}, 1, 6.78916),
]
MAXIMISED = {
    "problem": "assignment",
    "method": "sum",
    "outputs": ["y"],
    "matrices": {"y": [[2345678.902, 2345678.901], [3456789.012, 3456789.007]]},
}


def sign_of(path):
    return -1 if "minimises the negative" in path.read_text() else 1


def solved_by_highs(path):
    """SciPy has its own build, apart from that in OR-Tools."""
    highs = _Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.readModel(str(path))
    highs.run()
    return highs


def by_highs(path):
    return sign_of(path) * solved_by_highs(path).getInfo().objective_function_value


def by_scip(path):
    """OR-Tools reads MPS only."""
    model = mathopt.Model.from_model_proto(mps_converter.mps_to_model_proto(path.read_text()))
    params = mathopt.SolveParameters(relative_gap_tolerance=0)
    solved = mathopt.solve(model, mathopt.SolverType.GSCIP, params=params)
    return sign_of(path) * solved.objective_value()


def by_cpsat(path):
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    assert model.proto.parse_text_format(path.read_text())
    solver.parameters.num_workers = 2
    assert solver.solve(model) == cp_model.OPTIMAL
    return solver.objective_value


def by_minizinc(path):
    printed = subprocess.run(
        ["minizinc", "--solver", "gecode", "--output-objective", path],
        capture_output=True,
        text=True,
    )
    assert "=========" in printed.stdout, printed.stderr
    factor, offset = re.search(r"objective times (\S+?)( \S+)?\.\n", path.read_text()).groups("0")
    return int(re.search(r"_objective = (-?\d+)", printed.stdout)[1]) * float(factor) + float(
        offset
    )


@pytest.mark.parametrize(
    ("to", "suffix", "solve"),
    [
        ("mps", "mps", by_highs),
        ("lp", "lp", by_highs),
        ("cpsat", "txt", by_cpsat),
        pytest.param("minizinc", "mzn", by_minizinc, marks=needs_minizinc),
    ],
)
@pytest.mark.parametrize(("name", "fields", "stage", "optimum"), CASES)
def test_the_file_has_the_same_optimum(tmp_path, to, suffix, solve, name, fields, stage, optimum):
    if (to, name) == ("minizinc", "cells-3-periods"):  # Gecode needs minutes for the whole of it.
        plant = example(name).to_dict()
        fields, optimum = (
            {"parts": plant["parts"][3:], "min_parts": 0, "min_machines": 0, "cells": 1},
            17000 + 3 * 670 + 1960 + 1415 + 265,
        )
    linewright.export(
        example(name, **fields), to, path := tmp_path / f"model.{suffix}", stage=stage
    )
    assert solve(path) == pytest.approx(optimum, rel=1e-5)


@pytest.mark.parametrize(("to", "solve"), [("mps", by_highs), ("lp", by_highs), ("mps", by_scip)])
@pytest.mark.parametrize(
    ("data", "optimum"),
    [
        (SEVEN_DIGITS, 2300.585),
        (PARALLEL_COPIES, 54.4675),
        (MAXIMISED, 2345678.901 + 3456789.012),
    ],
)
def test_mps_and_lp_files_hold_every_digit(tmp_path, to, solve, data, optimum):
    path = tmp_path / f"model.{to}"
    linewright.export(data, to, path)
    assert solve(path) == pytest.approx(optimum, rel=1e-12)


def test_the_command_says_which_stage_it_holds(tmp_path):
    written = command_here(
        "export", "example:two-sided-p9", "--to", "minizinc", "--output", tmp_path, "--stage", 2
    )
    assert written.stdout == "Stage 2 of 3: minimise stations, with mated_stations held at 1.\n"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["two_sided.dzn", "two_sided.mzn"]
    assert (
        command_here(
            "export", "example:dea-5-units", "--to", "lp", "--output", tmp_path / "a.lp"
        ).returncode
        == 2
    )


WRITTEN = [
    ("line-8-tasks", ["--objective", "stations", "--set", "setups=[]"], "stations", 4),
    ("two-sided-p9", ["--cycle-time", "7", "--stage", "3"], "labour_cost", 150),
    ("grouping-job-shop", [], "efficacy", 15 / 19),
    ("sequence-vans", ["--objective", "violations"], "violations", 0),
    ("assignment-rd-teams", [], "score", 6.78916),
]


def written_by_highs(model):
    solved_by_highs(model).writeSolution(f"{model}.sol", 0)
    return Path(f"{model}.sol").read_text()


def written_by_minizinc(model, *flags):
    return subprocess.check_output(
        ["minizinc", "--solver", "gecode", "-a", *flags, model], text=True
    )


def in_the_form_of_scip(model):
    """SCIP leaves out the variables that are 0."""
    columns = written_by_highs(model).partition("# Columns")[2].partition("# Rows")[0]
    pairs = map(str.split, columns.splitlines()[1:])
    lines = [f"{name:40} {value} \t(obj:0)" for name, value in pairs if float(value)]
    return "\n".join(["solution status: optimal solution found", "objective value:  4", *lines])


@pytest.mark.parametrize(
    ("to", "write", "case"),
    [
        *(("lp", written_by_highs, case) for case in WRITTEN),
        ("mps", in_the_form_of_scip, WRITTEN[0]),
        *(pytest.param("minizinc", written_by_minizinc, c, marks=needs_minizinc) for c in WRITTEN),
        pytest.param(
            "minizinc",
            lambda model: written_by_minizinc(model, "--output-mode", "json"),
            WRITTEN[1],
            marks=needs_minizinc,
        ),
    ],
)
def test_check_reads_a_solution_back(tmp_path, to, write, case):
    name, flags, metric, optimum = case
    model, solution = tmp_path / f"model.{to.replace('minizinc', 'mzn')}", tmp_path / "solution.txt"
    command_here("export", f"example:{name}", *flags, "--to", to, "--output", model)
    solution.write_text(write(model))
    checked = command_here("check", f"example:{name}", solution, *flags, "--json")
    assert checked.returncode == 0, checked.stderr
    assert json.loads(checked.stdout)["metrics"][metric] == pytest.approx(optimum, rel=1e-5)
    other = command_here("check", "example:cells-3-periods", solution)
    assert (other.returncode, "with which the model was exported" in other.stderr) == (2, True)
