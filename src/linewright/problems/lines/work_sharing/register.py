"""A sheet of attendance that stands apart from the workers and their skills."""

from collections.abc import Sequence
from dataclasses import replace

from linewright.core.errors import InputError, quote, suggest
from linewright.core.fields import Id, Record
from linewright.formats.document import Document
from linewright.problems.lines.common.sheets.attendance import (
    ATTENDANCE,
    find_attendance,
    mark_absent,
)
from linewright.problems.lines.common.sheets.workers import WORKER_ID
from linewright.tables.assigning import binding_columns
from linewright.tables.blocks import Block
from linewright.tables.context import Context, Data
from linewright.tables.forms import Step
from linewright.tables.ids import Known
from linewright.tables.names import Names
from linewright.tables.records import Records
from linewright.tables.table import Table


class Person(Record):
    id: Id


class Register(Records):
    """Where no other table names the workers, it is their list."""

    def __init__(self) -> None:
        titles = Names("attendance register, attendance today, today's attendance")
        super().__init__("attendance", Person, {"id": WORKER_ID}, titles=titles)
        self.columns = [*self.columns, replace(ATTENDANCE, needs_flag=True)]

    def steps(self, block: Block, context: Context) -> Sequence[Step]:
        return *super().steps(block, context), _find_today

    def read(self, table: Table, document: Document) -> None:
        people: list[Data] = [{"id": id_} for id_ in table.ids]
        mark_absent(table, people)
        workers = {each["id"]: each for each in document.data.setdefault("workers", people)}
        known = Known(workers)
        for person, (row, _) in zip(people, table.rows, strict=True):
            if (id_ := known.nearest(person["id"])) not in workers:
                cause = f"unknown worker {quote(id_)}{suggest(id_, known)}"
                remedy = "add them to the workers or the skill matrix, or take the row out"
                raise InputError(f"{cause}; {remedy}", place=table.grid.place(row))
            workers[id_] |= person | {"id": id_}

    def write(self, data: Data) -> None:
        """The list of workers says who is absent."""


def _find_today(table: Table) -> Table:
    """A register may have a column for each day, of which the last is the likeliest."""
    if table.has("present"):
        return table
    if (days := sorted(binding_columns(table, [ATTENDANCE]), reverse=True))[1:]:
        table.only_column("present", days)
    return find_attendance(table)
