"""Filling one station, task by task: what the search and the annealing share."""

from linewright.engines.kernels import Ints
from linewright.problems.lines.crewed.search.data import ProblemData, Workspace

TOO_LATE = -1


def open_next(workspace: Workspace) -> None:
    workspace.visit[0] += 1
    for row in range(len(workspace.busy_until)):
        for model in range(len(workspace.busy_until[0])):
            workspace.busy_until[row, model] = 0


def _release(data: ProblemData, workspace: Workspace, task: int, model: int) -> int:
    """When its predecessors in the station have ended, and its position is free."""
    start: int = workspace.busy_until[data.position[task], model] if data.position[task] else 0
    for link in range(data.before_starts[task], data.before_starts[task + 1]):
        if workspace.stamp[data.before[link]] == workspace.visit[0]:
            start = max(start, workspace.finish[data.before[link], model])
    return start


def time_task(data: ProblemData, workspace: Workspace, task: int, side: int, skill: int) -> int:
    """Note when the task would finish in each model. Returns its total wait, or `TOO_LATE`."""
    waited = 0
    for model in range(len(workspace.busy_until[0])):
        start = max(workspace.busy_until[side, model], _release(data, workspace, task, model))
        workspace.finish[task, model] = start + data.time[task, skill, model]
        if workspace.finish[task, model] > data.cycle:
            return TOO_LATE
        waited += start - workspace.busy_until[side, model]
    return waited


def time_team(data: ProblemData, workspace: Workspace, task: int, team: int, skill_at: Ints) -> int:
    """The same for several operators, who are the bits of `team`."""
    waited = 0
    for model in range(len(workspace.busy_until[0])):
        start, duration = _release(data, workspace, task, model), 0
        for operator in range(len(skill_at)):
            if team >> operator & 1:
                start = max(start, workspace.busy_until[operator, model])
                duration = max(duration, data.time[task, skill_at[operator], model])
                waited -= workspace.busy_until[operator, model]
        workspace.finish[task, model] = start + duration
        if start + duration > data.cycle:
            return TOO_LATE
        waited += data.needed[task] * start
    return waited


def occupy(workspace: Workspace, task: int, row: int) -> None:
    """Keep an operator or a position busy until the task ends."""
    for model in range(len(workspace.busy_until[0])):
        workspace.busy_until[row, model] = workspace.finish[task, model]


def place(data: ProblemData, workspace: Workspace, task: int, listed: int) -> int:
    """Place a task as it was last timed, and list those it frees. Returns the list's length."""
    workspace.stamp[task] = workspace.visit[0]
    if data.position[task]:
        occupy(workspace, task, data.position[task])
    for link in range(data.after_starts[task], data.after_starts[task + 1]):
        workspace.waiting[data.after[link]] -= 1
        if workspace.waiting[data.after[link]] == 0:
            workspace.ready[listed] = data.after[link]
            listed += 1
    return listed
