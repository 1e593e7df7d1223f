"""A plant in integers: the one encoding that every back end reads."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import accumulate, chain

from linewright.core.errors import FieldPath, InputError
from linewright.core.scaling import INTEGER_LIMIT, Exact, common_unit, exact, fitting_unit, units
from linewright.cp_models.cells.model import UNABLE, CellsData
from linewright.engines.formulation import Solution
from linewright.problems.cells.instance import Cell, Cells, CellsPlan, Job, Period, at

FINEST_EFFICACY = 10**7
"""The most steps into which the highest efficacy is cut. MIP solvers get unreliable with more."""


class Encoding:
    """An order is a part in a period in which it has demand. A job is one of its operations."""

    def __init__(self, plant: Cells, checkpoint: Callable[[], None] = lambda: None):
        self.plant = plant
        self.checkpoint = checkpoint
        periods = range(plant.periods)
        self.orders = [(h, part) for h in periods for part in plant.parts if plant.demand(part, h)]
        self.jobs = [
            (n, each) for n, (_, part) in enumerate(self.orders) for each in part.operations
        ]
        machine_number = {machine.id: number for number, machine in enumerate(plant.machines)}
        self._machine_of = [machine_number[operation.machine] for _, operation in self.jobs]
        self._demands = [plant.demand(part, period) for period, part in self.orders]
        self._pairs = [sum(len(each.times) for each in part.operations) for _, part in self.orders]
        self._work = list(self._work_by_job())
        total = sum(max(row.values()) for row in self._work)
        machine_hours, operator_hours = self._hours(total)
        self.hour_unit = self._hour_unit(operator_hours, total)
        costs, operating = self._costs(), self._operating_costs()
        self.cost_unit, self.cost_tolerance = self._cost_unit(costs, operating)
        self.efficacy_unit, self.efficacy_tolerance = self._efficacy_unit()

        def scaled(rows: list[list[Exact]], unit: Fraction) -> list[list[int]]:
            return [[units(each, unit) for each in row] for row in rows]

        prices = {name: scaled(rows, self.cost_unit) for name, rows in costs.items()}
        self.data = CellsData(
            cells=plant.cells,
            periods=plant.periods,
            pooled=plant.operator_hours == "pooled",
            min_machines=[at(plant.min_machines, cell) for cell in range(plant.cells)],
            min_operators=[at(plant.min_operators, cell) for cell in range(plant.cells)],
            min_parts=[at(plant.min_parts, cell) for cell in range(plant.cells)],
            machines_available=self._available(each.available for each in plant.machines),
            operators_available=self._available(each.available for each in plant.operators),
            machine_hours=scaled(machine_hours, self.hour_unit),
            operator_hours=scaled(operator_hours, self.hour_unit),
            period_of=[period for period, _ in self.orders],
            worth=[units(demand, self.efficacy_unit) for demand in self._demands],
            pairs=self._pairs,
            order_of=[order for order, _ in self.jobs],
            machine_of=self._machine_of,
            work=self._table(self._work, self.hour_unit, UNABLE),
            operating=self._table(operating, self.cost_unit, 0),
            purchase=prices["purchase"][0],
            install=prices["install"][0],
            remove=prices["remove"][0],
            maintenance=prices["maintenance"][0],
            salary=prices["salary"],
            hiring=prices["hiring"],
            firing=prices["firing"],
        )

    def _work_by_job(self) -> Iterator[dict[int, Exact]]:
        """For each operator who can do the job."""
        number = {operator.id: n for n, operator in enumerate(self.plant.operators)}
        for order, job in self.jobs:
            self.checkpoint()
            demand = self._demands[order]
            yield {number[id_]: exact(time) * demand for id_, time in job.times.items()}

    def _hours(self, work: Exact) -> Iterator[list[list[Exact]]]:
        """Of the machines, then of the operators. Any beyond all the work need not be scaled."""
        plant, periods = self.plant, range(self.plant.periods)
        machine_hours = [[plant.machine_hours(each, h) for h in periods] for each in plant.machines]
        for rows in (machine_hours, self._by_period("hours")):
            yield [[min(hours, work) for hours in row] for row in rows]

    def _table(
        self, rows: list[dict[int, Exact]], unit: Fraction, unable: int
    ) -> list[tuple[int, ...]]:
        """By job and operator, with `unable` for those who cannot do the job.

        The garbage collector skips tuples of integers. It would take seconds over so many lists.
        """
        table = []
        for row in rows:
            self.checkpoint()
            entries = [unable] * len(self.plant.operators)
            for operator, amount in row.items():
                entries[operator] = units(amount, unit)
            table.append(tuple(entries))
        return table

    def _available(self, limits: Iterable[int | None]) -> list[int]:
        return [
            self.plant.cells if each is None else min(each, self.plant.cells) for each in limits
        ]

    def _by_period(self, name: str) -> list[list[Exact]]:
        periods = range(self.plant.periods)
        return [
            [exact(at(getattr(each, name), h)) for h in periods] for each in self.plant.operators
        ]

    def _hour_unit(self, operator_hours: list[list[Exact]], total: Exact) -> Fraction:
        """A machine's hours may be rounded down to it. An operator's are multiplied: not those."""
        unit = common_unit(chain(*operator_hours, *(row.values() for row in self._work)))
        if total * self.plant.cells / unit <= INTEGER_LIMIT:
            return unit
        places: list[tuple[Exact, FieldPath]] = []
        for number, row in enumerate(operator_hours):
            places += [(each, ("operators", number, "hours")) for each in row]
        part_number = {part.id: number for number, part in enumerate(self.plant.parts)}
        for (order, _), work in zip(self.jobs, self._work, strict=True):
            path = ("parts", part_number[self.orders[order][1].id])
            places += [(each, path) for each in work.values()]
        _, finest = max(places, key=lambda place: (place[0].denominator, place[0]))
        cause = f"they add up to more than {INTEGER_LIMIT:,} steps; round the times and demands"
        raise InputError(f"the hours are too fine or too large to scale: {cause}", finest)

    def _operating_costs(self) -> list[dict[int, Exact]]:
        costs = []
        for machine, row in zip(self._machine_of, self._work, strict=True):
            self.checkpoint()
            rate = exact(self.plant.machines[machine].operating)
            costs.append({operator: rate * work for operator, work in row.items()})
        return costs

    def _costs(self) -> dict[str, list[list[Exact]]]:
        machines = self.plant.machines
        return {
            **{name: self._by_period(name) for name in ("salary", "hiring", "firing")},
            **{
                name: [[exact(getattr(each, name)) for each in machines]]
                for name in ("purchase", "install", "remove", "maintenance")
            },
        }

    def _cost_unit(
        self, costs: dict[str, list[list[Exact]]], operating: list[dict[int, Exact]]
    ) -> tuple[Fraction, Exact]:
        """The unit, and the most that rounding down to it can take off a plan's cost."""
        cells, periods = self.plant.cells, self.plant.periods
        by_period = ("salary", "hiring", "firing")
        terms: Counter[Exact] = Counter()  # The most times that a plan can pay each amount.
        for name, rows in costs.items():
            for each in chain(*rows):
                terms[each] += cells if name in by_period else cells * periods
        for row in operating:
            for each in row.values():
                terms[each] += cells
        unit = fitting_unit(terms, sum(each * count for each, count in terms.items()))
        return unit, sum(each % unit * count for each, count in terms.items())

    def _efficacy_unit(self) -> tuple[Fraction, Exact]:
        """Exact if the ratios' common denominator is small. Else each order is rounded up."""
        plant, unit = self.plant, common_unit(self._demands)
        longest = max(self._pairs, default=0) + len(plant.machines) * len(plant.operators)
        total = max(1, int(sum(self._demands) / unit))
        room = max(FINEST_EFFICACY / total, min(1, INTEGER_LIMIT / (4 * total)))
        denominators = range(1, longest + 1)
        if all(common <= room for common in accumulate(denominators, math.lcm)):
            return unit / math.lcm(*denominators), 0
        if room < 1:
            cause = "the demands are too fine or too large to scale; round them"
            raise InputError(cause, ("parts", 0, "demand"))
        unit /= math.floor(room)
        return unit, len(self.orders) * unit

    def plan(self, solution: Solution) -> CellsPlan:
        plant = self.plant
        periods = [
            Period(cells=[Cell() for _ in range(plant.cells)], operations=[])
            for _ in range(plant.periods)
        ]
        for (period, part), cell in zip(self.orders, solution["cell_of"], strict=True):
            periods[period].cells[cell].parts.append(part.id)
        for kind, name in (("machines", "holds"), ("operators", "employs")):
            for own, rows in zip(periods, solution[name], strict=True):
                for cell, flags in zip(own.cells, rows, strict=True):
                    types = zip(getattr(plant, kind), flags, strict=True)
                    getattr(cell, kind).extend(each.id for each, present in types if present)
        done = zip(self.jobs, solution["done_in"], solution["done_by"], strict=True)
        for (order, job), cell, operator in done:
            period, part = self.orders[order]
            by = plant.operators[operator].id
            periods[period].operations.append(
                Job(part=part.id, machine=job.machine, operator=by, cell=cell + 1)
            )
        return CellsPlan(periods=periods)
