"""A column that says which workers are there today."""

from typing import Any

from linewright.core.errors import listing
from linewright.tables.assigning import binding_columns
from linewright.tables.blocks import Block
from linewright.tables.columns import Binding, Column
from linewright.tables.context import Context, Data
from linewright.tables.hints import flag
from linewright.tables.matrices import mark_of
from linewright.tables.names import Names
from linewright.tables.shapes import cells_of, label_of
from linewright.tables.table import Reason, Table, Use
from linewright.tables.vocabulary import ABSENCE, PRESENCE


def _is_absent(cell: Any, header: Any) -> bool:
    """Under `Absent` a tick says so, and under any other header a "no" does."""
    return cell in ABSENCE or mark_of(cell) == (1 if header in ABSENCE else 0)


def _say_yes_and_no(cells: list[Any]) -> bool:
    words = [cell for cell in cells if isinstance(cell, str)]
    return any(each in ABSENCE for each in words) or {*map(mark_of, words)} == {0, 1}


ATTENDANCE = Column(
    "present",
    "text",
    synonyms=Names(keywords=f"{PRESENCE.keywords}|{ABSENCE.keywords}"),
    binding=Binding("who is present", shows=_say_yes_and_no),
)


def find_attendance(table: Table) -> Table:
    """A column is read if its header and all its cells say who is there. Any other is refused."""
    for at in binding_columns(table, [ATTENDANCE]):
        cells, header = cells_of(table.rows, at), table.header[at]
        is_plain = all(mark_of(e) in (0, 1) or e in ATTENDANCE.names for e in cells)
        is_full = header in ABSENCE or len(cells) == len(table.rows)
        if header in ATTENDANCE.names and is_plain and is_full and not table.has("present"):
            reason = Reason.USUAL_NAME if table.context.is_verbatim else Reason.OTHER_NAME
            table = table.using(Use(at, ATTENDANCE, reason))
    return refuse_absence(table)


def mark_absent(table: Table, workers: list[Data]) -> None:
    for at in table.all_at("present"):
        for worker, (_, cells) in zip(workers, table.rows, strict=True):
            worker.pop("present", None)
            worker |= {"absent": True} if _is_absent(cells[at], table.header[at]) else {}


def refuse_absence(table: Table) -> Table:
    for at in binding_columns(table, [ATTENDANCE]):
        rows = zip(table.ids, table.rows, strict=True)
        if absent := [id_ for id_, (_, cells) in rows if _is_absent(cells[at], table.header[at])]:
            everyone = f"to plan with everyone give {table.flag_to_ignore(at)}"
            flags = f"{table.flag_to_ignore(at)} {flag('absent', ','.join(absent))}"
            remedy = f"{everyone}, or to plan without {listing(absent)} give {flags}"
            raise table.refuse(f"{table.column_name(at)} may say who is present", remedy)
    return table


def refuse_absence_in(block: Block, context: Context) -> None:
    """The list of who is present may stand apart from the workers."""
    if any(each in ATTENDANCE.names for each in block.header):
        listed = context.records().get("workers")
        workers = {each["id"] for each in listed} if isinstance(listed, list) else set()
        rows = [row for row in block.body if str(label_of(row[1])) in workers]
        ids = [str(label_of(cells)) for _, cells in rows]
        refuse_absence(Table("workers", block, context, {}, rows, ids=ids))
