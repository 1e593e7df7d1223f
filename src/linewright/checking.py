"""`check`: judge a plan, whoever made it."""

import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from linewright import problems
from linewright.core.errors import InputError, quote
from linewright.core.fields import Instance, Record
from linewright.core.result import Point, Result, Verdict
from linewright.formats.document import Document, naming
from linewright.formats.json_text import parse_json
from linewright.formats.text import decode, read_bytes
from linewright.reading import Source, read

PlanSource = str | os.PathLike[str] | Mapping[str, Any] | Result


def check(instance: Source, plan: PlanSource) -> Verdict:
    """List every rule that the plan breaks, and recompute its figures.

    `plan` is a result, a bare plan, or the path of either. Each point of a front is checked.
    """
    return judge(read(instance), plan)[1]


def judge(instance: Instance, source: PlanSource) -> tuple[Record, Verdict]:
    if isinstance(source, Result):
        return _judge(instance, Document(source.to_dict()))
    if isinstance(source, Mapping):
        return _judge(instance, Document(dict(source)))
    with naming(source):
        text, _ = decode(read_bytes(Path(source)))
        return _judge(instance, Document(parse_json(text)))


def _judge(instance: Instance, document: Document) -> tuple[Record, Verdict]:
    problem, data = problems.find(instance.problem), document.data
    plan = (Document(_plan_in(instance, data)) if "plan" in data else document).build(problem.plan)
    verdict = problem.check(instance, plan)
    if problem.has_front and isinstance(data.get("front"), list):
        _add_front(instance, data["front"], verdict)
    return plan, verdict


def _plan_in(instance: Instance, result: dict[str, Any]) -> dict[str, Any]:
    if result.get("format", 1) != 1:
        raise InputError("this result is from a newer Linewright; please upgrade", ("format",))
    if result.get("problem", instance.problem) != instance.problem:
        cause = f"this result is for {quote(result['problem'])}, not {quote(instance.problem)}"
        raise InputError(cause, ("problem",))
    if not isinstance(result["plan"], dict):
        raise InputError("this result holds no plan", ("plan",))
    return result["plan"]


def _add_front(instance: Instance, points: list[Any], verdict: Verdict) -> None:
    problem = problems.find(instance.problem)
    verdict.front = []
    for at, entry in enumerate(points):
        try:
            point = Document(entry if isinstance(entry, dict) else {}).build(Point)
            own = problem.check(instance, Document(point.plan).build(problem.plan))
        except InputError as error:
            raise InputError(str(error), ("front", at)) from None
        for name in (objective.name for objective in problem.objectives(instance)):
            stated, found = point.metrics.get(name), own.metrics.get(name)
            if (
                stated is not None
                and found is not None
                and not math.isclose(stated, found, rel_tol=1e-6)
            ):
                own.violations.append(f"its {name} is {found:.12g}, not {stated:.12g}")
        verdict.front.append(own.metrics)
        verdict.violations += [f"point {at + 1}: {violation}" for violation in own.violations]
    verdict.valid = not verdict.violations
