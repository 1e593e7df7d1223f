"""A one-sided line on the board. A station is one bar, and on a U it has a lane for each leg."""

from collections.abc import Iterator, Sequence

from linewright.board.kinds.kind import CHANGES, Bar, Choice, Drawing, Kind, Piece, Pin, Time
from linewright.board.stations import Job, Row, Staff, Station
from linewright.core.scaling import Exact
from linewright.problems.lines.common.steps import Steps
from linewright.problems.lines.common.workers import Worker
from linewright.problems.lines.one_sided.instance import LEGS, Line, LinePlan, Task
from linewright.problems.lines.one_sided.kind import ONE_SIDED
from linewright.problems.lines.one_sided.workplaces import LineView, Workplace

OUT, BACK = LEGS


class OneSidedKind(Kind[Line]):
    checker, lane_field = ONE_SIDED, "allowed_leg"

    def row(self, plan: LinePlan) -> Row:
        left, former, row = dict(self.line.task_of), plan.former_numbers(self.line), []
        legs = self.lanes(None)
        for number, each in zip(plan.numbers, plan.stations, strict=True):
            listed = (each.tasks, legs[0]), (each.return_tasks, legs[-1])
            jobs = tuple(Job(t, (leg,)) for ids, leg in listed for t in ids if left.pop(t, None))
            staff = {"worker": each.worker, "parallel": each.parallel}
            row.append(Station(number, former[number], jobs, staff))
        return tuple(station for station in row if station.jobs)

    def plan(self, row: Row) -> LinePlan:
        stations = (
            self.numbers(s) | {"tasks": s.in_lane(OUT), "return_tasks": s.in_lane(BACK), **s.staff}
            for s in row
        )
        return LinePlan.model_validate({"stations": list(stations)})

    def lanes(self, station: Station | None, spare: int = 1) -> Sequence[str]:
        return LEGS if self.line.shape == "u" else [OUT]

    def lane_name(self, lane: str) -> str:
        return f"the way {'out' if lane == OUT else 'back'}" if self.line.shape == "u" else ""

    @property
    def workers(self) -> Sequence[Worker]:
        return self.line.workers

    def choices(self, station: Station) -> Iterator[Choice]:
        if self.workers:
            yield Choice("worker", "Worker", [each.id for each in self.workers if not each.absent])
        most = max(self.line.max_parallel, self.line.station_copies.get(station.was or 0, 1))
        if most > 1:
            yield Choice("parallel", "Copies", list(range(1, most + 1)))

    def first_staff(self, station: Station, task: Task, row: Sequence[Station]) -> Staff:
        if station.staff:
            return {}

        def unfitness(worker: Worker) -> tuple[bool, bool]:
            return not self.line.may_work_at(worker.id, station.was), task.id in worker.unable

        busy = {each.staff.get("worker") for each in row if each.jobs}
        free = (each for each in self.workers if not (each.absent or each.id in busy))
        worker = min(free, key=unfitness, default=None)
        copies = self.line.station_copies.get(station.was or 0, 1)
        return {"worker": worker.id if worker else None, "parallel": copies}

    def staff_pins(self, station: Station) -> Iterator[Pin]:
        where, copies = f"station {station.number}", station.staff["parallel"]
        if worker := station.staff["worker"]:
            text = f"worker {worker} is pinned to {where}"
            yield Pin(("worker_stations", worker), station.was, text)
        elif self.line.most_parallel > 1:
            text = f"the copies of {where} are pinned at {copies}"
            yield Pin(("station_copies", station.was or 0), copies, text)

    @property
    def limits(self) -> Sequence[str]:
        return ["stations"]

    @property
    def goals(self) -> dict[str, Sequence[str]]:
        line = self.line
        costs = line.station_cost, *(e.cost for e in line.equipment), *(t.wage for t in line.tasks)
        return {
            "repair": [CHANGES, "stations"],
            "stations": ["stations", CHANGES],
            "cycle_time": ["cycle_time", CHANGES],
            **({"cost": ["cost", CHANGES]} if any(costs) else {}),
            "level": ["smoothness"],
        }

    def shortest_cycle(self, seen: LineView) -> Exact:
        return seen.shortest_cycle

    def drawings(self, row: Row, seen: LineView) -> Iterator[Drawing]:
        for place in seen.workplaces:
            copies = f"{place.copies} copies" * (place.copies > 1)
            captions = [place.worker or "", copies, ", ".join(place.equipment)]
            facts = self._facts(place, seen.steps) | {"equipment": captions[-1]}
            yield Drawing([_bar(place, seen.steps, self.line.has_options)], captions, facts)

    def _facts(self, place: Workplace, steps: Steps) -> dict[str, str]:
        line, peak = self.line, max(place.peaks)
        models = zip(line.models, place.model_work, strict=False)
        times = {
            "load": place.load,
            "setups": place.setup or None,
            "idle": place.copies * steps.count(line.takt) - place.load if line.takt else None,
            **{f"load of {model.id}": work + place.setup for model, work in models},
            "with all options": peak if line.has_options else None,
            "margin for variation": max(place.margins, default=None),
        }
        return {k: line.timed(steps.exact(time)) for k, time in times.items() if time is not None}

    def times(self, at: int, station: Station | None) -> Iterator[Time]:
        task, id_ = self.line.tasks[at], station and station.staff["worker"]
        for index, worker in enumerate(self.workers):
            if worker.id == id_ and task.id in worker.times:
                yield Time(("workers", index, "times", task.id), worker.times[task.id], worker.id)
                return
        if task.times is not None:
            for model in (each.id for each in self.line.models):
                yield Time(("tasks", at, "times", model), task.times.get(model, 0), model)
        elif task.time is not None:
            yield Time(("tasks", at, "time"), task.time)

    def longest(self, task: Task) -> float:
        return max(task.duration(model, in_full=True) for model in self.line.model_ids)


def _bar(place: Workplace, steps: Steps, has_options: bool) -> Bar:
    legs = [OUT] * (len(place.tasks) - place.returning) + [BACK] * place.returning
    by_task = zip(place.ids, legs, place.times, *place.model_times, strict=True)
    pieces = [Piece(id_, leg, list(map(steps.plain, times))) for id_, leg, *times in by_task]
    loads = [steps.plain(work + place.setup) for work in (place.work, *place.model_work)]
    peaks = list(map(steps.plain, (max(place.peaks), *place.peaks))) if has_options else loads
    return Bar(None, "", pieces, loads, peaks, steps.plain(place.setup), place.copies)
