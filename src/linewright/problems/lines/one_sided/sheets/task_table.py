"""The table of a line's tasks, with its columns for models and workers."""

import re
from dataclasses import replace

from linewright.formats.document import Document
from linewright.problems.lines.common.sheets.bindings import has_crews
from linewright.problems.lines.common.sheets.keyed import TIMES
from linewright.problems.lines.common.sheets.sides import has_sides
from linewright.problems.lines.common.sheets.staffed_tasks import StaffedTasks
from linewright.problems.lines.common.sheets.times import has_sams, with_optional_time
from linewright.problems.lines.one_sided.instance import Task
from linewright.tables.blocks import Block
from linewright.tables.columns import Column
from linewright.tables.context import Context
from linewright.tables.forms import Fit
from linewright.tables.marks import lender, outer_rows
from linewright.tables.numbers import is_number
from linewright.tables.shapes import is_numeric, label_of
from linewright.tables.table import Table, Use
from linewright.tables.vocabulary import SETTING, TIME

DEMAND = Column("demand", "number")
MAY_BE_SHARED = (
    "each operation goes to one station; if people share operations, give --problem work-sharing"
)
_MODEL = re.compile(
    r"(?:[^\W\d]+\W+)??\(?(?:model|variant)\W+(\w[\w .-]*?)\)?(?:\W+time)?(?:\s*[(\[]\w+[)\]])?",
    re.I,
)


class LineTasks(StaffedTasks):
    def __init__(self) -> None:
        super().__init__(Task)
        time = next(each for each in self.columns if each.field == "time")
        own = {time: replace(time, required=True, plural="models")}
        flagged = Column("models", "ids", needs_flag=True)
        self.columns = [*(own.get(each, each) for each in self.columns), flagged]

    def fit(self, block: Block, context: Context) -> Fit:
        """Unless the problem is given, a table with sides or crews is for another kind of line."""
        is_crewed = has_sides(block, context) or has_crews(block, context)
        if is_crewed and "problem" not in context.given:
            return Fit.NONE
        return super().fit(block, context)

    def find_own_columns(self, table: Table) -> Table:
        table = super().find_own_columns(TIMES.as_flagged(table, "models"))
        table = TIMES.find(table, table.context.ids("models"))
        table = table if table.has("times") else table.using(*_model_columns(table))
        for use in (use for use in table.uses_of("times") if use.key[1:]):
            cause = "times by skill are for two-sided lines"
            raise table.error(table.block.header_row, use.at, cause)
        table = _with_demands(table) if _models(table) else table
        return with_optional_time(table) if table.has("times") else table

    def read(self, table: Table, document: Document) -> None:
        if models := _models(table):
            document.data["models"] = [{"id": id_} for id_ in models]
            for each in table.lenders:
                for model, use in zip(document.data["models"], each.uses, strict=True):
                    model["demand"] = each.read(each.rows[0], use)
        super().read(table, document)
        if has_sams(table) and not self.has_links(table):
            document.notes.append(MAY_BE_SHARED)
        needs = (task.get("equipment") for task in document.data["tasks"])
        kinds = dict.fromkeys(map(str, filter(None, needs)))
        if kinds and not table.context.ids("equipment"):
            document.data["equipment"] = [{"id": kind} for kind in kinds]
            document.notes.append(
                "there is no list of equipment, so it is taken as free and unlimited"
            )


def _models(table: Table) -> list[str]:
    """Those that only the headers name."""
    is_listed = bool(table.context.ids("models"))
    return [] if is_listed else [use.key[0] for use in table.uses_of("times") if use.key]


def _with_demands(table: Table) -> Table:
    """A row may give each model's demand under its column."""
    uses = [use._replace(column=DEMAND) for use in table.uses_of("times")]
    for row in outer_rows(table.block):
        if label_of(row[1]) in SETTING["demand"] and all(is_number(row[1][e.at]) for e in uses):
            table = table.noting("read as the models' demands", row[0])
            return table.lent(lender(table, "models", table.block, row, uses))
    remedy = "a row Demand under their times gives each its own"
    return table.noting(f"models are taken from the headers, with equal demands; {remedy}")


def _model_columns(table: Table) -> list[Use]:
    """Several columns of numbers with headers such as `Model A`, where no other has the time."""
    matches = {at: _MODEL.fullmatch(str(table.header[at])) for at in table.free}
    names = {at: match[1] for at, match in matches.items() if match}
    are_times = all(is_numeric(table.rows, at) for at in names) and not table.has("time")
    others = (table.header[at] for at in table.free if at not in names)
    are_distinct = len(set(names.values())) == len(names) > 1
    if are_times and are_distinct and not any(map(TIME.has_exactly, others)):
        return [TIMES.use(at, name) for at, name in names.items()]
    return []
