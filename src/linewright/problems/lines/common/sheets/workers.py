"""The list of workers, and their skill matrices."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from linewright.core.errors import InputError, quote
from linewright.core.scaling import exact
from linewright.formats.document import Document
from linewright.problems.lines.common.sheets.attendance import (
    ATTENDANCE,
    find_attendance,
    mark_absent,
)
from linewright.problems.lines.common.sheets.skill_matrix import (
    MEANINGS,
    SkillMatrix,
    find_matrix,
)
from linewright.problems.lines.common.workers import Worker
from linewright.tables.blocks import Block
from linewright.tables.columns import Column
from linewright.tables.context import Context
from linewright.tables.forms import Step
from linewright.tables.names import Names
from linewright.tables.records import Records
from linewright.tables.table import Table
from linewright.tables.vocabulary import SKILLS, WORKER

WORKER_ID = Names(
    f"{WORKER.usual}, name", f"operator name, worker name, employee name, {WORKER.known}"
)
EFFICIENCY = Column("efficiency", "number", synonyms="performance, rating")
FACTOR_STEPS = 10**4
"""One over an efficiency is rounded up to so fine a step, so that all factors share a unit."""
SKILL_MATRIX = SkillMatrix("skills", SKILLS)
SKILL_MATRICES = *(SkillMatrix(field, Names()) for field in MEANINGS), SKILL_MATRIX


class Workers(Records):
    """An efficiency may stand for the time factor. A sheet of this name may be a skill matrix."""

    def __init__(self, model: type[Worker], *more: Column) -> None:
        synonyms: dict[str, Names | str] = {
            "id": WORKER_ID,
            "time_factor": "factor",
            "cannot": "cannot do, unable",
        }
        super().__init__("workers", model, synonyms, "tasks", Names("operators"))
        own = (replace(each, needs_flag=each.field == "absent") for each in self.columns)
        self.columns = [*own, EFFICIENCY, *more]

    def steps(self, block: Block, context: Context) -> Sequence[Step]:
        is_list = any(
            name in e.names for e in (*self.columns[1:], ATTENDANCE) for name in block.header
        )
        if not is_list and (found := find_matrix(block, context)) and found[0].columns[2:]:
            return SKILL_MATRIX.steps(block, context)
        return *super().steps(block, context), find_attendance

    def read(self, table: Table, document: Document) -> None:
        if table.has_keys:
            SKILL_MATRIX.read(table, document)
            return
        from_tasks = {worker["id"]: worker for worker in document.data.pop("workers", [])}
        super().read(table, document)
        workers = document.data.get("workers", [])
        mark_absent(table, workers)
        in_percent = any(worker.get(EFFICIENCY.field, 0) > 5 for worker in workers)
        for at, worker in enumerate(workers):
            own = from_tasks.pop(worker["id"], {})
            worker |= own | {
                name: [*worker[name], *own[name]]
                for name in {"cannot"} & own.keys() & worker.keys()
            }
            if (efficiency := worker.pop(EFFICIENCY.field, None)) is not None:
                if efficiency <= 0 or "time_factor" in worker:
                    cause = "give either a time factor, or an efficiency above 0"
                    raise InputError(cause, place=document.places["workers", at])
                factor = Fraction(100 if in_percent else 1) / exact(efficiency)
                worker["time_factor"] = math.ceil(factor * FACTOR_STEPS) / FACTOR_STEPS
        for id_ in from_tasks:
            cause = f"worker {quote(id_)} has a column among the tasks, but no row"
            raise InputError(cause, place=table.block.place)
