"""Whether a plan of a sewing line keeps the rules, and all its figures."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from linewright.core.errors import in_words, quote
from linewright.core.numerals import numeral
from linewright.core.result import Finding, Metrics, Verdict
from linewright.core.scaling import Exact, exact, figure, plain
from linewright.problems.lines.work_sharing.instance import (
    Operation,
    Operator,
    SharingPlan,
    WorkSharing,
)


class Staffing:
    """The part of a plan that names known workers and tasks."""

    def __init__(self, line: WorkSharing, plan: SharingPlan):
        self.line, self.worker_of = line, {worker.id: worker for worker in line.workers}
        self.shares: dict[str, dict[str, Exact]] = defaultdict(dict)
        """By worker and task."""
        self.rates: dict[str, dict[str, Fraction]] = {task.id: {} for task in line.timed_tasks}
        """By task and worker: pieces in a unit of time."""
        for worker, task, share in plan.pairs:
            if worker in self.worker_of and task in line.task_of:
                self.shares[worker][task] = exact(share)
                if time := line.time_for(self.worker_of[worker], line.task_of[task]):
                    self.rates[task][worker] = exact(share) / (100 * time)
        self.rate_of = {task: Fraction(sum(own.values())) for task, own in self.rates.items()}
        self.rate = min(self.rate_of.values())
        self.machines = Counter(type_ for id_ in self.shares for type_ in self.types_of(id_))
        self.changes = [
            (id_, task)
            for id_, own in self.shares.items()
            for task in own
            if line.is_running and task not in self.worker_of[id_].current_tasks
        ]

    def types_of(self, worker: str) -> list[str]:
        types = (self.line.task_of[task].station_type for task in self.shares[worker])
        return list(dict.fromkeys(filter(None, types)))

    def per_hour(self, rate: Exact) -> float:
        return plain(rate * self.line.hour)

    def standard_time(self, task: Operation) -> Exact:
        """Where only the workers have times, that of the quickest."""
        if task.time:
            return exact(task.standard(task.time))
        times = (self.line.time_for(worker, task) for worker in self.line.workers)
        return min(filter(None, times), default=0)


def metric_names(line: WorkSharing) -> list[str]:
    usual = ["cycle_time", "output_per_hour", "labour_efficiency", "workers", "present", "machines"]
    optional = {"changes": line.is_running, "shortfall": "shortfall" in line.objective_names}
    return [*usual, "assignments", *filter(optional.get, optional)]


def check(line: WorkSharing, plan: SharingPlan) -> Verdict:
    staffing = Staffing(line, plan)
    faults = [*_unknown(staffing, plan), *_line_faults(staffing)]
    for id_ in staffing.shares:
        faults += _worker_faults(staffing, staffing.worker_of[id_])
    return Verdict.of(faults, _metrics(staffing), **_details(staffing))


def _unknown(staffing: Staffing, plan: SharingPlan) -> Iterator[Finding]:
    for id_, count in Counter(worker.id for worker in plan.workers).items():
        if id_ not in staffing.worker_of:
            yield Finding(rule="workers", text=f"there is no worker {quote(id_)}")
        elif count > 1:
            yield Finding(rule="workers", text=f"worker {id_} is listed {count} times")
    for task in dict.fromkeys(task for _, task, _ in plan.pairs):
        if task not in staffing.line.task_of:
            yield Finding(rule="tasks", text=f"there is no task {quote(task)}")


def _worker_faults(staffing: Staffing, worker: Operator) -> Iterator[Finding]:
    line, shares, types = staffing.line, staffing.shares[worker.id], staffing.types_of(worker.id)

    def fault(rule: str, text: str, *tasks: str) -> Finding:
        return Finding(rule=rule, tasks=list(tasks or shares), text=f"worker {worker.id} {text}")

    if worker.absent:
        yield fault("absent", "is absent")
    for task, share in shares.items():
        if task in worker.unable:
            yield fault("cannot", f"cannot do task {task}", task)
        if share < 0 or share != int(share):
            words = f"gives task {task} a share of {figure(share)}, which is no whole percent"
            yield fault("shares", words, task)
    if (total := sum(shares.values())) > 100:
        yield fault("shares", f"has shares that add up to {figure(total)}%")
    if len(shares) > line.max_tasks:
        yield fault("max_tasks", f"has {len(shares)} tasks, and may have {line.max_tasks}")
    if len(types) > line.max_station_types:
        words = f"would need {in_words(types)}, and may have {line.max_station_types} of them"
        yield fault("max_station_types", words)
    if line.max_span is not None:
        places = [at for at, task in enumerate(line.tasks) if task.id in shares]
        if (span := places[-1] - places[0]) > line.max_span:
            words = f"has tasks that are {span} places apart, and max_span is {line.max_span}"
            yield fault("max_span", words)


def _line_faults(staffing: Staffing) -> Iterator[Finding]:
    line = staffing.line
    for task, rate in staffing.rate_of.items():
        if rate <= 0:
            yield Finding(rule="tasks", tasks=[task], text=f"nobody does task {task}")
        elif line.has_firm_target and rate * line.takt < 1:
            made, target = (figure(staffing.per_hour(e)) for e in (rate, 1 / Fraction(line.takt)))
            text = f"task {task} makes {made} pieces an hour, and the target is {target}"
            yield Finding(rule="cycle_time", tasks=[task], text=text)
    for type_, count in staffing.machines.items():
        if count > (most := line.machines.get(type_, count)):
            text = f"{count} workers need the machine {type_}, and the line has {most}"
            yield Finding(rule="machines", text=text)
    if line.max_changes is not None and (count := len(staffing.changes)) > line.max_changes:
        text = f"it has {count} change{'s' * (count > 1)}, and max_changes is {line.max_changes}"
        yield Finding(rule="max_changes", text=text)


def _metrics(staffing: Staffing) -> Metrics:
    line, rate = staffing.line, max(Fraction(0), staffing.rate)
    work = sum(map(staffing.standard_time, line.timed_tasks))
    metrics = {
        "cycle_time": plain(1 / rate) if rate else None,
        "output_per_hour": staffing.per_hour(rate),
        "labour_efficiency": float(work * rate / len(line.present)),
        "workers": len(staffing.shares),
        "present": len(line.present),
        "machines": staffing.machines.total(),
        "assignments": sum(map(len, staffing.shares.values())),
        "changes": len(staffing.changes),
        "shortfall": plain(max(Fraction(0), 1 - rate * line.takt)),
    }
    return {name: metrics[name] for name in metric_names(line)}


def _details(staffing: Staffing) -> dict[str, Any]:
    line = staffing.line
    wanted = 1 / Fraction(line.takt) if line.takt else staffing.rate
    operations = [
        {
            "task": task.id,
            "time": plain(time := staffing.standard_time(task)),
            "people_needed": plain(time * wanted),
            "people": plain(Fraction(sum(staffing.shares[id_][task.id] for id_ in own), 100)),
            "output_per_hour": staffing.per_hour(staffing.rate_of[task.id]),
            "workers": list(own),
        }
        for task, own in zip(line.timed_tasks, staffing.rates.values(), strict=True)
    ]
    details = {
        "operations": operations,
        "bottleneck": [task for task, rate in staffing.rate_of.items() if rate == staffing.rate],
        "machines": dict(staffing.machines),
        "spare_workers": [each.id for each in line.present if each.id not in staffing.shares],
    }
    changes = [{"worker": worker, "task": task} for worker, task in staffing.changes]
    return details | ({"changes": changes} if line.is_running else {})


def caveats(line: WorkSharing, plan: dict[str, Any]) -> list[str]:
    staffing = Staffing(line, SharingPlan.model_validate(plan))
    if not 0 < staffing.rate * line.takt < 1:
        return []
    made, target = (numeral(staffing.per_hour(e)) for e in (staffing.rate, 1 / Fraction(line.takt)))
    return [f"short of the target, at {made} of {target} pieces an hour"]
