"""Numbers and durations as people type them. Where a text has two readings, neither is guessed."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cached_property

from linewright.core.errors import quote

_SIGNS = str.maketrans(
    {"\u066b": ".", "\u066c": "'", "\u2019": "'", "\u2212": "-", "\u060c": ",", "\u061b": ";"}
    | {"\uff0e": ".", "\uff0c": ",", "\uff0d": "-", "\uff1a": ":"}
    | dict.fromkeys("\xa0\u202f\u2009", " ")
    | dict.fromkeys("\u200e\u200f\u061c", "")
)
_SIMPLE = re.compile(r"[0-9]+(\.[0-9]{1,2})?")
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}(?P<group>[., '])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))[.,]\d+)?"
)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):([0-5]\d(?:[.,]\d+)?)")


def western(text: str) -> str:
    """With 0 to 9 for any script's digits, and the usual signs."""
    if text.isascii():
        return text
    return "".join(str(unicodedata.decimal(each, each)) for each in text.translate(_SIGNS))


def clock_seconds(text: str) -> float | None:
    """Of mm:ss or h:mm:ss."""
    if not (match := _CLOCK.fullmatch(western(text))):
        return None
    hours, minutes, seconds = (float(each.replace(",", ".")) for each in match.groups("0"))
    return round(3600 * hours + 60 * minutes + seconds, 9)


class Numerals:
    """Reads 1,234 and 1.234 by what the table's other numbers show about its decimal sign."""

    def __init__(self, texts: Callable[[], Iterable[str]], point_is_usual: bool):
        self._texts, self._point_is_usual = texts, point_is_usual

    @cached_property
    def _decimal_signs(self) -> set[str]:
        signs = set()
        for text in map(western, self._texts()):
            if _EITHER.fullmatch(text):
                continue
            if grouped := _GROUPED.fullmatch(text):
                signs |= set(text) & {".", ","} - {grouped["group"]}
            elif _PLAIN.fullmatch(text):
                signs |= set(text) & {".", ","}
        return signs or ({"."} if self._point_is_usual else set())

    def read(self, given: str) -> float:
        if _SIMPLE.fullmatch(given):
            return float(given)
        text = western(given)
        if (either := _EITHER.fullmatch(text)) and "\u066b" not in given:
            sign, signs = either[1], self._decimal_signs
            if signs != {sign}:
                raise ValueError(
                    f"{text} may be {text.replace(sign, '')} or {text.replace(sign, '.')}0; "
                    "write it without a thousands sign, or with a fourth decimal"
                )
        elif not either and (grouped := _GROUPED.fullmatch(text)):
            text = text.replace(grouped["group"], "")
        if not _PLAIN.fullmatch(text):
            raise ValueError(f"expected a number, not {quote(given)}")
        return float(text.replace(",", "."))
