"""The cells of an .xlsx file.

They are read straight from its XML. openpyxl takes several times as long, and needs a second pass
to tell an empty cell from a formula whose value was never saved.
"""

import datetime
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element, fromstring, iterparse

from linewright.core.errors import InputError
from linewright.formats.delimited import PADDING
from linewright.formats.grid import Clock, Grid, Unusable, require_within_limits

LARGEST_UNPACKED = 300 * 2**20
UNSAVED = Unusable("this formula has no saved value; open the workbook in Excel and save it again")
DATE = Unusable("Excel has made a date of this; format the column as text and type it again")
BUILT_IN_FORMATS = {
    **dict.fromkeys([14, 15, 16, 17, 22, *range(27, 37), *range(50, 59)], "d"),
    **dict.fromkeys([18, 20], "h:mm"),
    **dict.fromkeys([19, 21, 45, 46, 47], "mm:ss"),
}
_ESCAPED = re.compile("_x(00[0-9a-fA-F]{2})_")


def read_workbook(content: bytes) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
                limit = f"{LARGEST_UNPACKED >> 20} MB"
                raise InputError(f"the workbook unpacks to more than the limit of {limit}")
            return list(_Workbook(archive).grids())
    except InputError:
        raise
    except Exception as error:  # A damaged file can fail anywhere in zipfile, zlib or the XML.
        raise InputError(f"not a valid .xlsx workbook; is the file cut off? ({error})") from None


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile):
        self._archive = archive
        self._path = dict(self._links("").values())["officeDocument"]
        self._book = fromstring(self._read(self._path))
        self._space = self._book.tag.removesuffix("workbook")
        self._parts = self._links(self._path)
        by_kind = dict(self._parts.values())
        self._strings: list[str | None] = []
        if "sharedStrings" in by_kind:
            self._strings = list(map(self._text, self._each(by_kind["sharedStrings"], "si")))
        self._clocks = self._clock_styles(by_kind["styles"]) if "styles" in by_kind else {}

    def _read(self, path: str) -> bytes:
        xml = self._archive.read(path)
        if b"<!DOCTYPE" in xml.replace(b"\0", b""):
            raise InputError("the workbook declares XML entities, which no spreadsheet does")
        require_within_limits(xml.count(b"<row"), xml.count(b"<c "))
        return xml

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in fromstring(self._read(posixpath.join(folder, "_rels", f"{name}.rels")))
        }

    def _each(self, path: str, tag: str) -> Iterator[Element]:
        wanted = self._space + tag
        for _, element in iterparse(io.BytesIO(self._read(path))):
            if element.tag == wanted:
                yield element
                element.clear()

    def _text(self, holder: Element) -> str | None:
        """Plain or in runs, without the phonetic guides."""
        runs = [holder, *holder.findall(self._space + "r")]
        return _tidy("".join(run.findtext(self._space + "t", "") for run in runs))

    def _clock_styles(self, path: str) -> dict[str, str]:
        """The styles that show a number as a date or a time, with the letters of their formats."""
        styles = fromstring(self._read(path))
        formats = BUILT_IN_FORMATS | {
            int(each.attrib["numFmtId"]): each.attrib["formatCode"].lower()
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        codes = (
            formats.get(int(each.get("numFmtId", 0)), "")
            for each in styles.iterfind("{*}cellXfs/{*}xf")
        )
        bare = (
            re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^]]*\]|general|am/pm', "", code)
            for code in codes
        )
        return {str(at): code for at, code in enumerate(bare) if re.search("[dmyhs]", code)}

    def grids(self) -> Iterator[Grid]:
        count = 0
        for sheet in self._book.iterfind("{*}sheets/{*}sheet"):
            kind, path = self._parts[next(v for name, v in sheet.items() if name.endswith("}id"))]
            grid, number = Grid([], sheet=sheet.attrib["name"]), 0
            for row in self._each(path, "row") if kind == "worksheet" else []:
                number, cells = int(row.get("r", number + 1)), self._cells(row)
                require_within_limits(len(grid.rows), count := count + len(cells), grid.place())
                grid.rows += [(number, cells)] * bool(cells)
            yield grid

    def _cells(self, row: Element) -> list[Any]:
        cells: list[Any] = []
        column = -1
        for cell in row:
            column = _column(name.rstrip("0123456789")) if (name := cell.get("r")) else column + 1
            if len(cell) and (value := self._value(cell)) is not None:
                cells += [None] * (column + 1 - len(cells))
                cells[column] = value
        return cells

    def _value(self, cell: Element) -> Any:
        kind, text = cell.get("t", "n"), cell.findtext(self._space + "v")
        if kind == "inlineStr":
            return self._text(cell[-1])
        if not text:
            unsaved = cell.find(self._space + "f") is not None and (kind != "str" or text is None)
            return UNSAVED if unsaved else None
        match kind:
            case "s":
                return self._strings[int(text)]
            case "str":
                return _tidy(text)
            case "b":
                return text == "1"
            case "e":
                return Unusable(f"the cell holds the error {text}")
            case "d":
                return DATE
        number = float(text)
        if code := self._clocks.get(cell.get("s", "0")):
            return _clock(number, code)
        return int(number) if number.is_integer() and abs(number) < 1e15 else number


def _tidy(text: str) -> str | None:
    if "_x" in text:
        text = _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)
    return text.strip(PADDING) or None


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"there is no column {letters}")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1


def _clock(days: float, code: str) -> Clock | Unusable:
    if "d" in code or "y" in code or not {"h", "s"} & set(code):
        return DATE
    if "s" not in code:
        shown = datetime.timedelta(minutes=round(days * 1440))
        return Unusable(
            f"Excel took this for hours and minutes ({shown}); type seconds, or 0:mm:ss"
        )
    return Clock(round(days * 86_400, 3))
