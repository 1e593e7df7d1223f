"""The table of problems. Each is a package that defines `PROBLEM`, and loads when first needed."""

from importlib import import_module

from linewright.core.errors import InputError, quote, suggest
from linewright.problems.problem import AnyProblem

PACKAGES = {
    "line": "lines.one_sided",
    "two-sided": "lines.crewed",
    "multi-manned": "lines.crewed.multi_manned",
    "work-sharing": "lines.work_sharing",
    "sequence": "sequence",
    "cells": "cells",
    "grouping": "grouping",
    "layout": "layout",
    "assignment": "assignment",
    "dea": "dea",
    "topsis": "topsis",
}
KINDS = tuple(PACKAGES)


def find(kind: str) -> AnyProblem:
    if kind not in KINDS:
        hint = suggest(str(kind), KINDS) or f"; the problems are {', '.join(KINDS)}"
        raise InputError(f"unknown problem {quote(kind)}{hint}")
    problem: AnyProblem = import_module(f"{__name__}.{PACKAGES[kind]}").PROBLEM
    return problem
