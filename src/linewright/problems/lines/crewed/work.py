"""A crewed plan for the simulator."""

from linewright.problems.lines.common.work import Operation, StationWork
from linewright.problems.lines.crewed.instance import CrewedLine, CrewedPlan, Job
from linewright.problems.lines.crewed.schedule import StationCrew, crews_of, duration


def work(line: CrewedLine, plan: CrewedPlan) -> list[StationWork]:
    """A crew is one station, whose piece is done when its last operator is."""

    def operation(crew: StationCrew, job: Job) -> Operation:
        times = [duration(line, job, model, in_full=True) for model in line.model_ids]
        return Operation(line.task_of[job.task], times, crew.awaited[job.task])

    crews = crews_of(line, plan)
    return [StationWork(crew.number, [operation(crew, job) for job in crew.jobs]) for crew in crews]
