"""The rules that keep a leg, a worker or a station's copies as they are on the floor."""

from collections.abc import Collection, Iterator

from linewright.core.allow_list import changed
from linewright.core.errors import FieldPath, listing
from linewright.problems.lines.common.rules.numbers import with_former
from linewright.problems.lines.common.rules.rule import Clause, ModelRule, Violation, named
from linewright.problems.lines.one_sided.instance import Line, Task
from linewright.problems.lines.one_sided.workplaces import LineView


class AllowedLegs(ModelRule):
    name = "allowed_leg"
    is_local = True

    def violations(self, line: Line, plan: LineView) -> Iterator[str]:
        tied = [task for task in line.tasks if task.allowed_leg]
        leg_of = plan.plan.side_of if tied else {}
        for task in tied:
            if (leg := leg_of.get(task.id, task.allowed_leg)) != task.allowed_leg:
                text = f"{named(task)} is on the {leg} leg, but is allowed only on the other"
                yield Violation(text, [task.id])

    def clauses(self, line: Line) -> Iterator[Clause]:
        for at, task in enumerate(line.tasks):
            if task.allowed_leg:
                text = f"{named(task)} is allowed only on the {task.allowed_leg} leg"
                yield Clause(("tasks", at, "allowed_leg"), text, [task.id])

    def describe(self, line: Line, task: Task) -> dict[str, str | None]:
        return {"allowed leg": task.allowed_leg}


class WorkerStations(ModelRule):
    """A tied worker works nowhere else, and nobody else has their station. It may close."""

    name = "worker_stations"

    def violations(self, line: Line, plan: LineView) -> Iterator[str]:
        former = plan.plan.former_numbers(line)
        for place in plan.workplaces if line.ties else ():
            was, where = former[place.number], with_former("station", place.number, former)
            if (worker := place.worker) and not line.may_work_at(worker, was):
                own = [id_ for id_, number in line.ties.items() if number == was]
                tie = f"who is tied to station {line.ties.get(worker)}"
                tie = tie if worker in line.ties else f"but {listing(own)} is tied to it"
                yield Violation(f"{where} has worker {worker}, {tie}", station=place.number)

    def clauses(self, line: Line) -> Iterator[Clause]:
        """They make one clause, since a worker who is untied may lose a shared station."""
        if ties := [f"worker {id_} is tied to station {n}" for id_, n in line.ties.items()]:
            yield Clause(("worker_stations",), listing(ties))


class StationCopies(ModelRule):
    name = "station_copies"

    def violations(self, line: Line, plan: LineView) -> Iterator[str]:
        former = plan.plan.former_numbers(line)
        for place in plan.workplaces:
            given = line.station_copies.get(former[place.number] or 0, place.copies)
            if given != place.copies:
                where = with_former("station", place.number, former)
                text = f"{where} has {_copies(place.copies)}, but must have {given}"
                yield Violation(text, station=place.number)

    def clauses(self, line: Line) -> Iterator[Clause]:
        for number, count in line.station_copies.items():
            yield Clause(("station_copies", str(number)), f"station {number} has {_copies(count)}")

    def leave_out(self, line: Line, paths: Collection[FieldPath]) -> Line:
        """What a station was allowed stays allowed."""
        given = line.station_copies.items()
        kept = {n: count for n, count in given if ("station_copies", str(n)) not in paths}
        return changed(line, station_copies=kept, max_parallel=line.most_parallel)


def _copies(count: int) -> str:
    return "1 copy" if count == 1 else f"{count} copies"
