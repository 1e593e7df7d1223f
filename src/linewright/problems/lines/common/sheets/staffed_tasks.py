"""A table of tasks that may have a column for each worker, or a skill matrix beside it."""

from contextlib import suppress

from pydantic import BaseModel

from linewright.core.errors import InputError
from linewright.formats.document import Document
from linewright.problems.lines.common.sheets.attendance import refuse_absence_in
from linewright.problems.lines.common.sheets.keyed import Keyed
from linewright.problems.lines.common.sheets.skill_matrix import add_entries, entries_of
from linewright.problems.lines.common.sheets.tasks import Tasks
from linewright.problems.lines.common.sheets.times import with_optional_time
from linewright.tables.blocks import Block
from linewright.tables.columns import Column
from linewright.tables.context import Context
from linewright.tables.shapes import SAMPLE_ROWS
from linewright.tables.table import Table
from linewright.tables.vocabulary import CROSSES, SKILL_SHEETS, TICKS, WORKER

WORKER_COLUMNS = Keyed("workers", Column("worker", "time", synonyms=WORKER))
ABILITY = Column("workers", "text")


class StaffedTasks(Tasks):
    def __init__(self, model: type[BaseModel]):
        super().__init__(model)
        self.columns = [*self.columns, Column("workers", "ids", needs_flag=True)]

    def guard(self, block: Block, context: Context, main: Table | None) -> None:
        super().guard(block, context, main)
        if main and not block.grid.hidden:
            refuse_absence_in(block, context)

    def find_own_columns(self, table: Table) -> Table:
        table = _with_marks(WORKER_COLUMNS.find(WORKER_COLUMNS.as_flagged(table, "workers")))
        has_own_times = table.has("workers") or _has_skill_matrix(table.context)
        return with_optional_time(table) if has_own_times else table

    def find_time(self, table: Table) -> Table:
        """The workers' own times may stand in for it."""
        if not table.has("workers"):
            with suppress(*[InputError] * _has_skill_matrix(table.context)):
                return super().find_time(table)
        return table

    def read(self, table: Table, document: Document) -> None:
        super().read(table, document)
        if table.has("workers"):
            entries = list(entries_of(table, table.uses_of("workers")))
            is_marks = {entry.value for entry in entries} <= {0, 1}
            add_entries(entries, "levels" if is_marks else "times", document)


def _with_marks(table: Table) -> Table:
    """The workers' columns may hold ticks in place of times."""
    uses = table.uses_of("workers")
    cells = {str(cells[use.at]).lower() for _, cells in table.rows[:SAMPLE_ROWS] for use in uses}
    if cells.isdisjoint((*TICKS, *CROSSES)):
        return table
    return table.without("workers").using(*(use._replace(column=ABILITY) for use in uses))


def _has_skill_matrix(context: Context) -> bool:
    is_flagged = "worker_times" in (*context.hints.sheets, *context.hints.ranges)
    return is_flagged or any(block.grid.sheet in SKILL_SHEETS for block in context.blocks)
