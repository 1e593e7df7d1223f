"""Columns whose headers hold a user's own name, such as `time: A` or `uses: space`."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from linewright.formats.document import Document
from linewright.formats.grid import Clock, Row, Unusable
from linewright.tables.columns import Column
from linewright.tables.context import Data
from linewright.tables.ids import Known, is_dash, read_id
from linewright.tables.names import key
from linewright.tables.table import Reason, Table, Use
from linewright.tables.values import ESCAPE, write_value
from linewright.tables.vocabulary import TIME, USES

_PLAIN_ID = re.compile(r"\w([\w .-]*\w)?")
_KEYED = re.compile(r"([^:]+?)\s*:\s*([^:/]+?)(?:\s*[:/]\s*([^:/]+?))?(?:\s*[(\[][^:]*[)\]])?")


@dataclass(frozen=True)
class Keyed:
    """A field of a record that holds a number for each of some names."""

    field: str
    entry: Column
    """Its `field` starts the headers that are written, and its names those that are read."""

    @property
    def as_json(self) -> Column:
        """One column for all names, where some cannot stand in a header."""
        return Column(self.field, "mixed", needs_flag=True)

    def use(self, at: int, *names: str, reason: Reason = Reason.MARK) -> Use:
        return Use(at, replace(self.entry, field=self.field), reason, names)

    def as_flagged(self, table: Table, field: str) -> Table:
        """`--column` may give this field a list of headers, each of which is then a name."""
        named = ((at, read_id(table.header[at] or at + 1)) for at in table.all_at(field))
        return table.without(field).using(*(self.use(*e, reason=Reason.FLAG) for e in named))

    def find(self, table: Table, listed: Collection[str] = ()) -> Table:
        """Use the columns with such a header, or with one of the `listed` names in their header."""
        known, uses = Known(listed), dict[tuple[str, ...], Use]()
        for at in table.free:
            if table.header[at] == self.field and _holds_json(table, at):
                table = replace(table, columns={**table.columns, self.field: self.as_json})
                table = table.giving(self.field, [at], Reason.USUAL_NAME)
            elif names := self._names(table, at, known):
                if names in uses:
                    raise table.error(table.block.header_row, at, "this header is repeated")
                uses[names] = self.use(at, *names)
        return table.using(*uses.values())

    def _names(self, table: Table, at: int, known: Known) -> tuple[str, ...]:
        header = str(table.header[at] or "")
        match = _KEYED.fullmatch(header)
        if match and self.entry.names.has_exactly(match[1]):
            return known.nearest(match[2]), *filter(None, [match[3]])
        if not table.has_data(at) or any(e.names.is_usual(header) for e in table.columns.values()):
            return ()
        words = re.sub(r"\s*[(\[].*[)\]]$", "", header).replace("_", " ").split()
        splits = (each for at in range(len(words)) for each in _both_ways(words, at))
        names = (
            known.nearest(name) for name, rest in splits if not rest or rest in self.entry.names
        )
        return next(((name,) for name in (known.nearest(header), *names) if name in known), ())

    def read(self, table: Table, row: Row, document: Document) -> Data:
        entries: Data = {}
        index = len(document.data.get(table.name, ()))
        for use in (use for use in table.uses if use.key and use.field == self.field):
            first, *second = use.key
            if not _is_empty(table, row, use):
                holder = entries.setdefault(first, {}) if second else entries
                if not isinstance(holder, dict) or (not second and first in entries):
                    cause = f"{first} has one time, and times by skill too"
                    raise table.error(row[0], use.at, cause)
                holder[use.key[-1]] = table.read(row, use)
                document.cells[table.name, index, self.field, *use.key] = table.place(
                    row[0], use.at
                )
        return {self.field: entries} if entries else {}

    def write(self, record: Data) -> Data:
        entries: dict[tuple[str, ...], float] = {}
        for first, entry in (record.get(self.field) or {}).items():
            if isinstance(entry, dict):
                entries |= {(first, second): each for second, each in entry.items()}
            else:
                entries[first,] = entry
        if entries and all(self._fits_a_header(id_) for names in entries for id_ in names):
            return {
                f"{self.entry.field}: {' / '.join(names)}": write_value(each, self.entry)
                for names, each in entries.items()
            }
        given = self.field in record
        return {self.field: write_value(record[self.field], self.as_json)} if given else {}

    def _fits_a_header(self, id_: str) -> bool:
        """`time: s` would be the time in seconds, and Excel takes `_x000D_` for an escape."""
        is_unit = key(f"{self.entry.field}: {id_}") == self.entry.field
        return bool(_PLAIN_ID.fullmatch(id_)) and "_x" not in id_ and not is_unit


def _is_empty(table: Table, row: Row, use: Use) -> bool:
    """A remark that cannot be read is no reason to refuse a file. `convert` means its dashes."""
    cell, is_text = row[1][use.at], use.column.kind == "text"
    if is_text and isinstance(cell, Unusable | Clock):
        return True
    return cell is None or (is_dash(cell) and not (is_text and table.context.is_verbatim))


def _holds_json(table: Table, at: int) -> bool:
    return any(str(cells[at]).startswith(ESCAPE) for _, cells in table.rows)


def _both_ways(words: list[str], at: int) -> list[tuple[str, str]]:
    """A name and the rest, as in `Time Eco` and `Eco time`."""
    left, right = " ".join(words[:at]), " ".join(words[at:])
    return [(right, left), (left, right)]


TIMES = Keyed("times", Column("time", "time", synonyms=TIME))
REMARKS = Keyed("remarks", Column("remark", "text"))
USES_COLUMNS = Keyed("uses", Column("uses", "number", synonyms=USES))
