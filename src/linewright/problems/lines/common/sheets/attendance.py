"""A column that says which workers are there today."""

from itertools import compress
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
from linewright.tables.vocabulary import ABSENCE, ABSENT, PRESENCE, PRESENT


def _absences(table: Table, at: int) -> list[bool]:
    """By row. Under `Absent` a tick says so, and under any other header a "no" does."""
    cells, header = [cells[at] for _, cells in table.rows], table.header[at]
    if _is_register(cells):
        return [cell not in PRESENT for cell in cells]
    return [cell in ABSENCE or mark_of(cell) == (1 if header in ABSENCE else 0) for cell in cells]


def _is_register(cells: list[Any]) -> bool:
    """Whether it is kept in letters: mostly P for present, and A for absent."""
    letters = [cell for cell in cells if cell in PRESENT or cell in ABSENT]
    return any(cell in PRESENT for cell in cells) and 2 * len(letters) > len(cells)


def _say_yes_and_no(cells: list[Any]) -> bool:
    words = [cell for cell in cells if isinstance(cell, str)]
    return (
        any(e in ABSENCE for e in words) or {*map(mark_of, words)} == {0, 1} or _is_register(words)
    )


ATTENDANCE = Column(
    "present",
    "text",
    synonyms=Names(keywords=f"{PRESENCE.keywords}|{ABSENCE.keywords}"),
    binding=Binding("who is present", shows=_say_yes_and_no),
)


def find_attendance(table: Table) -> Table:
    """A column is read if it alone says plainly who is there. Any other is refused."""
    plain = [at for at in binding_columns(table, [ATTENDANCE]) if _is_plain(table, at)]
    if len(plain) == 1 and not table.has("present"):
        reason = Reason.USUAL_NAME if table.context.is_verbatim else Reason.OTHER_NAME
        table = table.using(Use(plain[0], ATTENDANCE, reason))
    return refuse_absence(table)


def _is_plain(table: Table, at: int) -> bool:
    """Words and letters need no header, but a yes or a no does."""
    cells, header = cells_of(table.rows, at), table.header[at]
    if header not in ABSENCE and len(cells) < len(table.rows):
        return False
    if _is_register(cells):
        return all(cell in PRESENT or cell in ABSENT for cell in cells)
    marks = (0, 1) if header in ATTENDANCE.names else ()
    return all(cell in ATTENDANCE.names or mark_of(cell) in marks for cell in cells)


def mark_absent(table: Table, workers: list[Data]) -> None:
    for at in table.all_at("present"):
        for worker, is_absent in zip(workers, _absences(table, at), strict=True):
            worker.pop("present", None)
            worker |= {"absent": True} if is_absent else {}


def refuse_absence(table: Table) -> Table:
    for at in binding_columns(table, [ATTENDANCE]):
        if absent := list(compress(table.ids, _absences(table, at))):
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
