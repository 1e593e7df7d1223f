"""`check`: judge a plan, whoever made it."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from linewright import problems
from linewright.core.errors import InputError, quote
from linewright.core.fields import Instance, Record
from linewright.core.result import Result, Verdict
from linewright.formats.document import Document, naming
from linewright.formats.json_text import parse_json
from linewright.formats.text import decode, read_bytes
from linewright.reading import Source, read

PlanSource = str | os.PathLike[str] | Mapping[str, Any] | Result


def check(instance: Source, plan: PlanSource) -> Verdict:
    """List every rule that the plan breaks, and recompute its figures.

    `plan` is a result, a bare plan, or the path of either.
    """
    return judge(read(instance), plan)[1]


def judge(instance: Instance, source: PlanSource) -> tuple[Record, Verdict]:
    plan = read_plan(instance, source)
    return plan, problems.find(instance.problem).check(instance, plan)


def read_plan(instance: Instance, source: PlanSource) -> Record:
    model: type[Record] = problems.find(instance.problem).plan
    if isinstance(source, Result):
        source = source.to_dict()
    if isinstance(source, Mapping):
        return Document(_bare(instance, dict(source))).build(model)
    with naming(source):
        text, _ = decode(read_bytes(Path(source)))
        return Document(_bare(instance, parse_json(text))).build(model)


def _bare(instance: Instance, data: dict[str, Any]) -> dict[str, Any]:
    """The plan inside a result, or the data as they are."""
    if "plan" not in data:
        return data
    if data.get("format", 1) != 1:
        raise InputError("this result is from a newer Linewright; please upgrade", ("format",))
    if data.get("problem", instance.problem) != instance.problem:
        cause = f"this result is for {quote(data['problem'])}, not {quote(instance.problem)}"
        raise InputError(cause, ("problem",))
    if not isinstance(data["plan"], dict):
        raise InputError("this result holds no plan", ("plan",))
    return data["plan"]
