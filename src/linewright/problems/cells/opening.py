"""What every back end starts with: simple proofs of impossibility, a bound and a cheap plan."""

from collections.abc import Iterator

from linewright.core.errors import listing
from linewright.core.scaling import figure
from linewright.cp_models.cells import CellsData
from linewright.engines.formulation import Solution
from linewright.problems.cells.encode import Encoding


def obstacles(code: Encoding) -> Iterator[str]:
    data = code.data
    for noun, least, most in (
        ("machines", data.min_machines, data.machines_available),
        ("operators", data.min_operators, data.operators_available),
    ):
        if sum(least) > sum(most) or max(least) > sum(map(bool, most)):
            yield (
                f"the cells need {listing(least)} {noun} in every period, "
                "which is more than are available"
            )
    for period in range(data.periods):
        if (active := len(data.orders(period))) < sum(data.min_parts):
            yield (
                f"period {period + 1} has {active} parts with demand, "
                f"but the cells need {sum(data.min_parts)}"
            )
        yield from (f"in period {period + 1}, {cause}" for cause in _shortages(code, period))


def _shortages(code: Encoding, period: int) -> Iterator[str]:
    data, plant = code.data, code.plant

    def hours(steps: int) -> str:
        return figure(steps * code.hour_unit)

    for number, machine in enumerate(plant.machines):
        jobs = [job for job in data.jobs(period) if data.machine_of[job] == number]
        each, count = figure(plant.machine_hours(machine, period)), data.machines_available[number]
        for job in jobs:
            if data.quickest(job) > data.machine_hours[number][period]:
                part = code.orders[data.order_of[job]][1].id
                yield (
                    f"{part} takes {hours(data.quickest(job))} hours on machine {machine.id}, "
                    f"which has {each}"
                )
        if data.machines_needed(period, number) > count:
            yield (
                f"machine {machine.id} has {hours(sum(map(data.quickest, jobs)))} hours of work, "
                f"but only {count} of {each} hours can be used"
            )
    shifts = 1 if data.pooled else data.cells
    offered = [
        shifts * n * row[period]
        for n, row in zip(data.operators_available, data.operator_hours, strict=True)
    ]
    crews = {job: frozenset(data.able(job)) for job in data.jobs(period)}
    for crew in dict.fromkeys([*crews.values(), frozenset(range(len(offered)))]):
        work = sum(data.quickest(job) for job, able in crews.items() if able <= crew)
        if work > (most := sum(offered[operator] for operator in crew)):
            who = listing(plant.operators[operator].id for operator in sorted(crew))
            yield (
                f"work that only operator {who} can do takes {hours(work)} hours, "
                f"with {hours(most)} available"
            )


def least_cost(data: CellsData) -> int:
    """The machines that the work needs, run by the quickest operators, who come free."""
    total = sum(
        min(row[operator] for operator in data.able(job)) for job, row in enumerate(data.operating)
    )
    for machine, purchase in enumerate(data.purchase):
        needed = [data.machines_needed(period, machine) for period in range(data.periods)]
        total += purchase * max(needed) + data.maintenance[machine] * sum(needed)
    return total


def first_fit(data: CellsData) -> Solution | None:
    """The longest jobs first, each where it adds the least. Nothing if that runs into a limit."""
    solution: Solution = {
        "cell_of": [],
        "holds": [],
        "employs": [],
        "done_in": [0] * len(data.work),
        "done_by": [0] * len(data.work),
    }
    for period in range(data.periods):
        floor = _Floor(data, period)
        hardest_first = sorted(
            data.jobs(period), key=lambda job: (len(data.able(job)), -data.quickest(job))
        )
        for job in hardest_first:
            if (choice := floor.take(job)) is None:
                return None
            solution["done_in"][job], solution["done_by"][job] = choice
        if not floor.top_up():
            return None
        cells = [cell for cell, least in enumerate(data.min_parts) for _ in range(least)]
        solution["cell_of"] += cells + [0] * (len(data.orders(period)) - len(cells))
        solution["holds"].append(floor.holds)
        solution["employs"].append(floor.employs)
    return solution


class _Floor:
    def __init__(self, data: CellsData, period: int):
        self._data, self._period = data, period
        self.holds = [[0] * len(data.purchase) for _ in range(data.cells)]
        self.employs = [[0] * len(data.salary) for _ in range(data.cells)]
        self._run_time = [row[:] for row in self.holds]
        self._work_time = [row[:] for row in self.employs]

    def take(self, job: int) -> tuple[int, int] | None:
        data, machine = self._data, self._data.machine_of[job]
        options = []
        owned = sum(row[machine] for row in self.holds)
        for cell in range(data.cells):
            buys = 1 - self.holds[cell][machine]
            spare = data.machine_hours[machine][self._period] - self._run_time[cell][machine]
            if owned + buys > data.machines_available[machine]:
                continue
            for operator in data.able(job):
                work, heads = data.work[job][operator], self._heads_needed(job, cell, operator)
                if work <= spare and heads <= data.operators_available[operator]:
                    options.append((buys, work, sum(self.holds[cell]), cell, operator, heads))
        if not options:
            return None
        _, work, _, cell, operator, heads = min(options)
        self.holds[cell][machine] = 1
        self._run_time[cell][machine] += work
        self._work_time[cell][operator] += work
        while sum(row[operator] for row in self.employs) < heads:
            min((row for row in self.employs if not row[operator]), key=sum)[operator] = 1
        return cell, operator

    def _heads_needed(self, job: int, cell: int, operator: int) -> int:
        data = self._data
        rows = self._work_time if data.pooled else [self._work_time[cell]]
        work = data.work[job][operator] + sum(row[operator] for row in rows)
        hours = data.operator_hours[operator][self._period]
        return -(-work // hours) if hours else (data.cells + 1) * bool(work)

    def top_up(self) -> bool:
        """Bring each cell up to its least numbers."""
        data = self._data
        for rows, least, available in (
            (self.holds, data.min_machines, data.machines_available),
            (self.employs, data.min_operators, data.operators_available),
        ):
            for row, count in zip(rows, least, strict=True):
                for kind, most in enumerate(available):
                    if sum(row) < count and sum(each[kind] for each in rows) < most:
                        row[kind] = 1
                if sum(row) < count:
                    return False
        return True
