"""A decision matrix, and its weights and ranking, in spreadsheets."""

from collections.abc import Mapping
from typing import Any

from linewright.core.errors import listing
from linewright.problems.topsis.instance import (
    Alternative,
    Criterion,
    Topsis,
    TopsisPlan,
    WeightRatio,
)
from linewright.tables.columns import Column, columns_of, simplified
from linewright.tables.criteria import Valued, marked
from linewright.tables.layout import Data, Draft, PlanTable, Tables
from linewright.tables.listings import Groups, Records
from linewright.tables.plans import entries
from linewright.tables.table import Table

KINDS = ("closeness", "weight", "ideal")
SYNONYMS = {"id": "criterion, name", "sense": "direction, type", "weight": "weights"}


class Alternatives(Valued):
    """Without a list of criteria, a header may say `(min)`, and rows may be `sense` or `weight`."""

    def criteria(self, table: Table, headers: dict[int, str], draft: Draft) -> list[str]:
        if given := draft.given("criteria"):
            return [str(each.get("id")) for each in given if isinstance(each, dict)]
        criteria: dict[int, Data] = {}
        for at, header in headers.items():
            headers[at], mark = marked(header, "min|max|cost|benefit")
            criteria[at] = {"id": headers[at]}
            if mark:
                criteria[at]["sense"] = "min" if mark in ("mi", "co") else "max"
        _, *settings = columns_of(Criterion, SYNONYMS)
        fields = {name: column for column in settings for name in column.names}
        for row in list(table.rows):
            if column := fields.get(simplified(row[1][table.index["id"]])):
                table.rows.remove(row)
                for at in (at for at in criteria if row[1][at] is not None):
                    criteria[at][column.field] = table.read(row, at, column)
                if column.field == "weight":
                    draft.data.setdefault("weighting", "given")
        if unsaid := [each["id"] for each in criteria.values() if "sense" not in each]:
            table.note(
                f"more is taken as better for {listing(unsaid)}; a header with (min) says otherwise"
            )
        draft.data["criteria"] = list(criteria.values())
        for index, at in enumerate(criteria):
            draft.places["criteria", index] = table.grid.place(column=at)
        return list(headers.values())


def _plan_rows(topsis: Topsis, plan: TopsisPlan, details: Mapping[str, Any]) -> list[Data]:
    figures = {rank.id: rank.closeness for rank in plan.ranking}, plan.weights, plan.ideal or {}
    return [
        {"kind": kind, "id": id_, "value": value, "rank": place if kind == KINDS[0] else None}
        for kind, values in zip(KINDS, figures, strict=True)
        for place, (id_, value) in enumerate(values.items(), 1)
    ]


def _read_plan(topsis: Topsis, table: Table) -> Data:
    rows = [record for _, record in entries(table)]
    ranks, weights, ideal = (
        [(r["id"], r["value"]) for r in rows if r["kind"] == kind] for kind in KINDS
    )
    ranking = [{"id": id_, "closeness": value} for id_, value in ranks]
    return {"weights": dict(weights), "ranking": ranking, "ideal": dict(ideal) or None}


def tables() -> Tables:
    alternatives = Alternatives(
        "alternatives", Alternative, {"id": "alternative, option, name"}, titles=["matrix"]
    )
    listings = [
        Records("criteria", Criterion, SYNONYMS),
        alternatives,
        Records("weight_ratios", WeightRatio, refers_to="criteria"),
        Groups("preferences", "alternatives", "better", "worse"),
    ]
    columns = [
        Column("id", "id", True),
        Column("kind", "word", True, words=KINDS),
        Column("value", "number", True),
    ]
    return Tables(alternatives, listings, PlanTable(columns, _plan_rows, _read_plan))
