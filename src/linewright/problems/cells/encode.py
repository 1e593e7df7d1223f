"""A plant in integers: the one encoding that every back end reads."""

import math
from collections.abc import Iterable
from fractions import Fraction

from linewright.core.errors import FieldPath, InputError
from linewright.core.scaling import INTEGER_LIMIT, Exact, common_unit, exact, fitting_unit, units
from linewright.cp_models.cells import UNABLE, CellsData
from linewright.engines.formulation import Solution
from linewright.problems.cells.instance import Cell, Cells, CellsPlan, Job, Period, at

FINEST_EFFICACY = 10**7
"""The most steps into which the highest efficacy is cut. MIP solvers get unreliable with more."""


class Encoding:
    """An order is a part in a period in which it has demand. A job is one of its operations."""

    def __init__(self, plant: Cells):
        self.plant = plant
        periods = range(plant.periods)
        self.orders = [(h, part) for h in periods for part in plant.parts if plant.demand(part, h)]
        self.jobs = [
            (n, each) for n, (_, part) in enumerate(self.orders) for each in part.operations
        ]
        machine_number = {machine.id: number for number, machine in enumerate(plant.machines)}
        self._machine_of = [machine_number[operation.machine] for _, operation in self.jobs]
        self._demands = [plant.demand(part, period) for period, part in self.orders]
        self._pairs = [sum(len(each.times) for each in part.operations) for _, part in self.orders]
        self._work = [
            [exact(job.times.get(each.id, 0)) * self._demands[order] for each in plant.operators]
            for order, job in self.jobs
        ]
        machine_hours = [[plant.machine_hours(each, h) for h in periods] for each in plant.machines]
        operator_hours = self._by_period("hours")
        # More hours than there is work change nothing, and need not be scaled.
        total = sum(map(max, self._work))
        hours = [
            [[min(h, total) for h in row] for row in rows]
            for rows in (machine_hours, operator_hours)
        ]
        self.hour_unit = self._hour_unit(hours[1], total)
        costs = self._costs()
        self.cost_unit, self.cost_tolerance = self._cost_unit(costs)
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
            machine_hours=scaled(hours[0], self.hour_unit),
            operator_hours=scaled(hours[1], self.hour_unit),
            period_of=[period for period, _ in self.orders],
            worth=[units(demand, self.efficacy_unit) for demand in self._demands],
            pairs=self._pairs,
            order_of=[order for order, _ in self.jobs],
            machine_of=self._machine_of,
            work=[
                [
                    time if each.id in job.times else UNABLE
                    for each, time in zip(plant.operators, row, strict=True)
                ]
                for (_, job), row in zip(self.jobs, scaled(self._work, self.hour_unit), strict=True)
            ],
            operating=prices["operating"],
            purchase=prices["purchase"][0],
            install=prices["install"][0],
            remove=prices["remove"][0],
            maintenance=prices["maintenance"][0],
            salary=prices["salary"],
            hiring=prices["hiring"],
            firing=prices["firing"],
        )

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
        unit = common_unit(each for row in self._work + operator_hours for each in row)
        if total * self.plant.cells / unit <= INTEGER_LIMIT:
            return unit
        places: list[tuple[Exact, FieldPath]] = []
        for number, row in enumerate(operator_hours):
            places += [(each, ("operators", number, "hours")) for each in row]
        for (order, _), row in zip(self.jobs, self._work, strict=True):
            path = ("parts", self.plant.parts.index(self.orders[order][1]))
            places += [(each, path) for each in row]
        _, finest = max(places, key=lambda place: (place[0].denominator, place[0]))
        cause = f"they add up to more than {INTEGER_LIMIT:,} steps; round the times and demands"
        raise InputError(f"the hours are too fine or too large to scale: {cause}", finest)

    def _costs(self) -> dict[str, list[list[Exact]]]:
        machines = self.plant.machines
        rates = [exact(machines[machine].operating) for machine in self._machine_of]
        return {
            "operating": [
                [rate * each for each in row] for rate, row in zip(rates, self._work, strict=True)
            ],
            **{name: self._by_period(name) for name in ("salary", "hiring", "firing")},
            **{
                name: [[exact(getattr(each, name)) for each in machines]]
                for name in ("purchase", "install", "remove", "maintenance")
            },
        }

    def _cost_unit(self, costs: dict[str, list[list[Exact]]]) -> tuple[Fraction, Exact]:
        """The unit, and the most that rounding down to it can take off a plan's cost."""
        cells, periods = self.plant.cells, self.plant.periods
        once_a_cell = ("operating", "salary", "hiring", "firing")  # These are listed by period.
        terms = [
            (each, cells if name in once_a_cell else cells * periods)
            for name, rows in costs.items()
            for row in rows
            for each in row
        ]
        unit = fitting_unit((each for each, _ in terms), sum(each * count for each, count in terms))
        return unit, sum(each % unit * count for each, count in terms)

    def _efficacy_unit(self) -> tuple[Fraction, Exact]:
        """Exact if the ratios' common denominator is small. Else each order is rounded up."""
        plant, unit = self.plant, common_unit(self._demands)
        longest = max(self._pairs, default=0) + len(plant.machines) * len(plant.operators)
        total = max(1, int(sum(self._demands) / unit))
        room = max(FINEST_EFFICACY / total, min(1, INTEGER_LIMIT / (4 * total)))
        if (common := math.lcm(*range(1, longest + 1))) <= room:
            return unit / common, 0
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
