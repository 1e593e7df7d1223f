"""Zoning: groups of tasks that must share a station, or of which no two may."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from linewright.core.errors import listing
from linewright.problems.lines.common.instance import AssemblyLine
from linewright.problems.lines.common.plan import PlanView
from linewright.problems.lines.common.rules.rule import (
    STATION,
    Clause,
    LineRule,
    StationRule,
    Violation,
    all_named,
)

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar

    from linewright.cp_models.clash import ClashModel
    from linewright.problems.lines.common.models.variables import Variables


class Together(LineRule):
    """It is about the line, since a group must also stay whole while it waits for a station."""

    name = "together"
    allows_reductions = is_local = True

    def violations(self, line: AssemblyLine, plan: PlanView[Any]) -> Iterator[str]:
        places = plan.workplaces if line.together else []
        at = defaultdict[str, set[int]](set)
        for index, place in enumerate(places):
            for id_ in place.ids:
                at[id_].add(index)
        for group in line.together:
            if (found := [at[id_] for id_ in group if id_ in at]) and not set.intersection(*found):
                own = sorted(set.union(*found))
                where = listing(places[index].label for index in own)
                text = f"{all_named(line, group)} must be together, but are in stations {where}"
                yield Violation(text, group)

    def constrain(self, line: AssemblyLine, model: CpModel, variables: Variables) -> None:
        station_of, operator_of = variables.station_of, variables.operator_of
        for group in line.together:
            for one, other in pairwise(id_ for id_ in group if id_ in station_of):
                model.add(station_of[one] == station_of[other])
            for one, other in pairwise(
                id_ for id_ in on_one_side(line, group) if id_ in station_of
            ):
                model.add(operator_of[one] == operator_of[other])

    def clauses(self, line: AssemblyLine) -> Iterator[Clause]:
        for at, group in enumerate(line.together):
            yield Clause(("together", at), f"{all_named(line, group)} must share a station", group)

    def relax(self, line: AssemblyLine, clash: ClashModel) -> None:
        for clause in self.clauses(line):
            clash.together(clause.path, on_one_side(line, clause.tasks))


class Apart(StationRule):
    name = "apart"
    is_local = True

    def violations(self, line: AssemblyLine, tasks: Sequence[str]) -> Iterator[str]:
        for ids in _sharing(line, dict.fromkeys(tasks)):
            yield Violation(f"{all_named(line, ids)} must be apart, but share {STATION}", ids)

    def constrain(self, line: AssemblyLine, model: CpModel, here: Mapping[str, IntVar]) -> None:
        for at in sorted({at for id_ in here for at in line.apart_groups_of.get(id_, ())}):
            model.add_at_most_one(here[id_] for id_ in line.apart[at] if id_ in here)

    def clauses(self, line: AssemblyLine) -> Iterator[Clause]:
        for at, group in enumerate(line.apart):
            text = f"{all_named(line, group)} must be in different stations"
            yield Clause(("apart", at), text, group)

    def relax(self, line: AssemblyLine, clash: ClashModel) -> None:
        for clause in self.clauses(line):
            clash.apart([clause.path], clause.tasks)


def on_one_side(line: AssemblyLine, group: Sequence[str]) -> list[str]:
    """A task on both sides is together with all in its mated station, and binds none to a side."""
    return [id_ for id_ in group if not line.task_of[id_].is_on_both_sides]


def _sharing(line: AssemblyLine, tasks: Collection[str]) -> list[list[str]]:
    members = defaultdict(list)
    for id_ in tasks if line.apart else ():
        for at in line.apart_groups_of.get(id_, ()):
            members[at].append(id_)
    return [ids for ids in members.values() if ids[1:]]
