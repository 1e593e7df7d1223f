"""The process in which HiGHS and SCIP run.

HiGHS cannot be interrupted, overruns its limit on large models, and writes to the terminal. A
process can be killed at any moment, and nothing is lost, because it reports each solution at once.
It reads pickled requests from its standard input, and ends when that closes.
"""

import math
import os
import pickle
import queue
import sys
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import Any

Send = Callable[[str, object], None]

TOLERANCE = 1e-9
"""Scaled times reach 10^9, so the usual 1e-6 would let a station run over."""


def solve(
    send: Send,
    solver: str,
    model: bytes,
    start: bytes | None,
    seconds: float,
    seed: int,
    folder: str,
) -> bool:
    deadline = time.monotonic() + seconds
    from ortools.math_opt import model_pb2
    from ortools.math_opt.python import mathopt

    kind = mathopt.SolverType.HIGHS if solver == "highs" else mathopt.SolverType.GSCIP

    def settings(share: float) -> Any:
        left = timedelta(seconds=min(1e9, max(0.0, share * (deadline - time.monotonic()))))
        params = mathopt.SolveParameters(
            time_limit=left, random_seed=seed, relative_gap_tolerance=0, absolute_gap_tolerance=0
        )
        params.highs.int_options["threads"] = 1
        params.highs.double_options["mip_feasibility_tolerance"] = TOLERANCE
        params.gscip.real_params["numerics/feastol"] = TOLERANCE
        return params

    def load(proto: bytes) -> tuple[Any, list[Any]]:
        loaded = mathopt.Model.from_model_proto(model_pb2.ModelProto.FromString(proto))
        return loaded, sorted(loaded.variables(), key=lambda variable: variable.id)

    problem, variables = load(model)
    hints = []
    if start:  # HiGHS takes complete solutions only: solve for the variables that are left open.
        fixed, twins = load(start)
        completed = mathopt.solve(fixed, kind, params=settings(0.25))
        if completed.has_primal_feasible_solution():
            values = completed.variable_values(twins)
            hints.append(mathopt.SolutionHint(dict(zip(variables, values, strict=True))))

    params = settings(1)
    if solver == "highs":
        watching = _watch_highs(send, params, Path(folder, "solutions"), len(variables))
    else:

        def on_solution(event: Any) -> Any:
            send("solution", [event.solution[variable] for variable in variables])
            return mathopt.CallbackResult()

        registration = mathopt.CallbackRegistration(events={mathopt.Event.MIP_SOLUTION})
        watching = {"cb": on_solution, "callback_reg": registration}
    hinted = mathopt.ModelSolveParameters(solution_hints=hints)
    result = mathopt.solve(problem, kind, params=params, model_params=hinted, **watching)

    reason = result.termination.reason.name
    if result.has_primal_feasible_solution():
        send("solution", result.variable_values(variables))
    bound = result.termination.objective_bounds.dual_bound
    if reason in ("FEASIBLE", "NO_SOLUTION_FOUND") and math.isfinite(bound):
        send("bound", bound)
    return reason in ("OPTIMAL", "INFEASIBLE", "INFEASIBLE_OR_UNBOUNDED")


def _watch_highs(send: Send, params: Any, file: Path, columns: int) -> dict[str, Any]:
    """MathOpt has no callback for HiGHS, so follow the file of solutions at each line it logs."""
    params.highs.bool_options["mip_improving_solution_save"] = True
    params.highs.string_options["mip_improving_solution_file"] = str(file)
    file.touch()
    offset = 0

    def on_log(_: object) -> None:
        nonlocal offset
        with file.open("rb") as solutions:
            solutions.seek(offset)
            while all(lines := [solutions.readline() for _ in range(columns + 2)]):
                if not lines[-1].endswith(b"\n"):
                    return
                offset = solutions.tell()
                send("solution", [float(line.split()[-1]) for line in lines[2:]])

    return {"msg_cb": on_log}


def main() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    requests: queue.Queue[dict[str, Any]] = queue.Queue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    def send(kind: str, content: object) -> None:
        pickle.dump((kind, content), replies)
        replies.flush()

    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            send("done", solve(send, **requests.get()))
        except Exception as error:
            send("error", repr(error))


if __name__ == "__main__":
    main()
