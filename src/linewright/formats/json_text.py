"""JSON, read strictly enough that nothing is dropped in silence."""

import json
import re
from collections import Counter
from itertools import chain
from typing import Any

from linewright.core.errors import InputError, quote

DEEPEST_NESTING = 32
"""Several times what any instance needs, and far below Python's limit on recursion."""

_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


def value_of(text: str) -> Any:
    """What somebody typed for a field: JSON, or else text."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text


def parse_json(text: str) -> dict[str, Any]:
    too_deep = InputError(f"nested deeper than the limit of {DEEPEST_NESTING} levels")
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "it ends too early; is the file cut off?" if cut_off else error.msg.lower()
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"not valid JSON: {cause}", place=place) from None
    except RecursionError:
        raise too_deep from None
    except ValueError:
        raise InputError("a number has thousands of digits, which is too large") from None
    if not isinstance(data, dict):
        raise InputError("expected a JSON object, between { and }")
    if _depth(data) > DEEPEST_NESTING:
        raise too_deep
    if _SURROGATE.search(text):
        try:
            json.dumps(data, ensure_ascii=False).encode()
        except UnicodeEncodeError:
            raise InputError("a \\u escape holds only half of a character") from None
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        owner = f"id {quote(fields['id'])}" if "id" in fields else ""
        raise InputError(f"the field {quote(key)} is given twice", place=owner)
    return fields


def _depth(data: dict[str, Any]) -> int:
    depth, level = 0, list[Any]([data])
    while level and depth <= DEEPEST_NESTING:
        children = chain.from_iterable(n.values() if isinstance(n, dict) else n for n in level)
        depth, level = depth + 1, [each for each in children if isinstance(each, dict | list)]
    return depth
