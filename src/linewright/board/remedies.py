"""Messages for the page. Where one offers flags to paste, it gets a button that applies them."""

import re
import shlex
from typing import Any

from linewright.board.flags import Flag, field_label
from linewright.problems.lines.one_sided.instance import Line, Task

_VALUE = r"""(?:"[^"]*"|(?:'[^']*'|"'")+|[^\s,;.]+(?:[,.][^\s,;.]+)*)"""
_FLAG = rf"--(?:set|column|sheet|range|ignore|problem|absent)[ =]{_VALUE}"
_OFFER = re.compile(rf"(?:\b(give|add|use) )?({_FLAG}(?: {_FLAG})*)")
_NAMES = *Line.model_fields, *Task.model_fields, "max_operators"
_FIELD = re.compile(rf"(?<![\w/.-])({'|'.join(name for name in _NAMES if '_' in name)})\b")
REWORDED = {
    r"give its header or letter: .*": "choose it in the list above its column",
    r"--ignore leaves nothing to read": "everything is left out",
    r"left out with --ignore$": "left out, as you chose",
    r"leave the column out with --ignore$": "set the column to “Not used”",
    r"put it in a file of its own: --precedence FILE": "add it as a precedence file",
    r"--range takes cells": "give cells",
    r"--column: ": "",
    r"; --runs N makes more runs": "",
    r"give fewer --runs or a shorter --duration": "give a shorter available time",
    r"give today's plan with --from": "add today's plan",
    r"one such as (?=--)": "one, such as ",
}
"""Sentences about a flag itself."""
CONTROLS = {
    "--cycle-time": "the takt",
    "--demand": "the demand",
    "--available-time": "the available time",
    "--stations": "the most stations",
    "--time-limit": "the time limit",
    "--encoding": "“Encoding”",
    "--strict": "a strict reading",
}

Part = str | dict[str, Any]


def worded(text: str) -> list[Part]:
    for pattern, words in REWORDED.items():
        text = re.sub(pattern, words, text)
    parts: list[Part] = []
    end = 0
    for offer in _OFFER.finditer(text):
        try:
            flags = _flags(offer[2])
        except ValueError:  # The user's own text only looks like a flag.
            continue
        parts += [_with_controls(text[end : offer.start()]) + "choose " * bool(offer[1])]
        parts += [{"label": "; ".join(each.words for each in flags), "flags": flags}]
        end = offer.end()
    return [part for part in (*parts, _with_controls(text[end:])) if part]


def in_plain_words(text: str) -> str:
    """Where there is no room for a button."""
    return "".join(e if isinstance(e, str) else f"“{e['label']}”" for e in worded(text))


def _with_controls(text: str) -> str:
    text = re.sub("|".join(CONTROLS), lambda match: CONTROLS[match[0]], text)
    text = re.sub(r"`([a-z_]+)`", r"“\1”", text)
    return _FIELD.sub(lambda match: field_label(match[0]), text)


def _flags(text: str) -> list[Flag]:
    flags, words = [], iter(shlex.split(text))
    for word in words:
        name: Any
        name, equals, value = word.removeprefix("--").partition("=")
        value = value if equals else next(words, "")
        flags.append(Flag("set", f"absent={value}") if name == "absent" else Flag(name, value))
    return flags
