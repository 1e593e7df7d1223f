"""The table of tasks that both kinds of crewed line have."""

from linewright.formats.document import Document
from linewright.problems.lines.common.sheets.bindings import TEAM_COLUMN
from linewright.problems.lines.common.sheets.keyed import TIMES
from linewright.problems.lines.common.sheets.tasks import Tasks
from linewright.tables.assigning import REASONS, binding_columns
from linewright.tables.columns import Column
from linewright.tables.table import Table

ASSUMED = {"models": "equal demands", "skills": "no cost"}


class CrewTasks(Tasks):
    """A column `time: A / expert` holds the times of one model and skill."""

    def find_own_columns(self, table: Table) -> Table:
        table = TIMES.find(table, table.context.ids("models"))
        for field in _only_in_headers(table):
            table = table.noting(f"{field} are taken from the headers, with {ASSUMED[field]}")
        return find_binding(table, "operators", TEAM_COLUMN)

    def read(self, table: Table, document: Document) -> None:
        for field, ids in _only_in_headers(table).items():
            document.data[field] = [{"id": id_} for id_ in ids]
        super().read(table, document)


def find_binding(table: Table, field: str, *columns: Column) -> Table:
    """Give the field the column that binds the plan in its way, or that `convert` wrote for it."""
    found = binding_columns(table, columns)
    if table.context.is_verbatim:
        found |= {at: columns[-1] for at in table.free if table.header[at] == field}
    if table.has(field) or not found:
        return table
    at = table.only_column(field, list(found))
    rank = found[at].names.rank(table.header[at])
    assert rank is not None
    return table.giving(field, [at], REASONS[rank[0]])


def _only_in_headers(table: Table) -> dict[str, list[str]]:
    """The models and the skills, where no sheet lists them."""
    keys, context = [use.key for use in table.uses_of("times") if use.key], table.context
    if context.ids("skills") and all(len(each) == 1 for each in keys):
        return {}
    levels = ([*dict.fromkeys(e[at] for e in keys if e[at:])] for at in range(len(ASSUMED)))
    pairs = zip(ASSUMED, levels, strict=True)
    return {field: ids for field, ids in pairs if ids and not context.ids(field)}
