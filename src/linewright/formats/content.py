"""A file that has been read, and what kind it seems to be."""

from pathlib import Path
from typing import TYPE_CHECKING

from linewright.core.errors import InputError
from linewright.formats.text import decode, read_bytes

if TYPE_CHECKING:
    from linewright.formats.grid import Grid


class Content:
    def __init__(self, path: Path, encoding: str | None = None):
        self._bytes, suffix = read_bytes(path), path.suffix.lower()
        if self._bytes.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(
                "this is an old or a password-protected workbook; save it as plain .xlsx"
            )
        self._is_workbook = self._bytes.startswith(b"PK\x03\x04") or suffix == ".xlsx"
        self.text, self.notes = ("", []) if self._is_workbook else decode(self._bytes, encoding)
        self.is_table = self._is_workbook or suffix in (".csv", ".tsv")
        self.is_json = not self.is_table and (suffix == ".json" or self.text.lstrip()[:1] in "{[")

    def grids(self) -> "list[Grid]":
        if self._is_workbook:
            from linewright.formats.workbook_reader import read_workbook

            return read_workbook(self._bytes)
        from linewright.formats.delimited import read_delimited

        return [read_delimited(self.text)]
