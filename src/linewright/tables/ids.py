"""Ids and lists of ids, after Excel has had its way with them."""

import re
from collections.abc import Collection
from typing import Any

from linewright.core.errors import quote
from linewright.formats.grid import Clock
from linewright.tables.numbers import western

DASHES = frozenset(("-", "--", "\u2013", "\u2014", "\u2212"))
NONE = DASHES | {"none", "n/a"}
_WHOLE = re.compile(r"(\d+)(?:[.,]0{1,2})?")
_SEPARATORS = re.compile(r"\s*[,;\n\u060c\u061b]\s*")


def read_id(cell: Any, known: Collection[str] = ()) -> str:
    if isinstance(cell, Clock):
        raise ValueError(
            "Excel has made a time of this; format the column as text and type it again"
        )
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    text = str(cell)
    if text.isascii() and text.isalnum():
        return text
    return text if text in known or not (whole := _WHOLE.fullmatch(western(text))) else whole[1]


def read_ids(cell: Any, known: Collection[str]) -> list[str]:
    """Separated by commas, semicolons or spaces. An id may hold those, if that leaves no doubt."""
    if isinstance(cell, str) and cell not in known and ";" not in cell:
        plain = cell.replace(", ", ",").split(",")
        if all(id_ in known and " " not in id_ for id_ in plain):
            return plain
    whole = read_id(cell, known)
    if not isinstance(cell, str):
        if isinstance(cell, float) and not cell.is_integer():
            pieces = whole.split(".")
            if whole not in known or all(piece in known for piece in pieces):
                raise ValueError(
                    f"Excel may have made the number {whole} of the list {','.join(pieces)}; "
                    "format the column as text, and separate ids with semicolons"
                )
        return [whole]
    if whole not in known and cell.casefold() in NONE:
        return []
    # A semicolon is the stronger separator: with one, "1,2" may be a single id.
    strong = [piece for piece in re.split(r"\s*[;\n\u061b]\s*", cell) if piece]
    return [id_ for piece in strong for id_ in _split(piece, known, sure=";" in cell)]


def _split(text: str, known: Collection[str], sure: bool) -> list[str]:
    whole = read_id(text, known)
    pieces = [piece for piece in _SEPARATORS.split(text) if piece]
    if pieces != [text]:
        parts = [id_ for piece in pieces for id_ in _split(piece, known, False)]
    else:
        parts = [read_id(word, known) for word in text.split()] if known else [whole]
    if whole not in known:
        return parts if len(pieces) > 1 or any(part in known for part in parts) else [whole]
    if len(parts) > 1 and not sure and all(part in known for part in parts):
        raise ValueError(
            f"{quote(text)} may be one id or {len(parts)}; separate ids with semicolons, "
            "and end a single one with a semicolon"
        )
    return [whole]
