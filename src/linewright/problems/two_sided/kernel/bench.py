"""Filling one mated station, task by task: what the search and the annealing share."""

from typing import NamedTuple

from linewright.engines.kernels import Flags2, Ints, Ints2, Ints3, inline

FOUND, ENDED = 1, 2
"""Events"""
TASK, STATION, SKILL = range(3)
"""A placement"""
TOO_LATE = -1


class Shop(NamedTuple):
    """The line as seen from one of its ends, read only."""

    cycle: int
    time: Ints3
    able: Flags2
    allowed: Flags2
    """By task and side."""
    before_starts: Ints
    before: Ints
    after_starts: Ints
    after: Ints
    skill_cost: Ints
    available: Ints


class Bench(NamedTuple):
    visit: Ints
    """Counts the mated stations opened. A task is in the open one if its stamp is this."""
    stamp: Ints
    finish: Ints2
    busy_until: Ints2
    """By side and model."""
    waiting: Ints
    ready: Ints
    hired: Ints


@inline
def open_mated_station(bench: Bench) -> None:
    bench.visit[0] += 1
    for model in range(len(bench.busy_until[0])):
        bench.busy_until[0, model] = bench.busy_until[1, model] = 0


@inline
def time_task(shop: Shop, bench: Bench, task: int, side: int, skill: int) -> int:
    """Note when the task would finish in each model. Returns its total wait, or `TOO_LATE`."""
    waited = 0
    for model in range(len(bench.busy_until[0])):
        start = bench.busy_until[side, model]
        for link in range(shop.before_starts[task], shop.before_starts[task + 1]):
            if bench.stamp[shop.before[link]] == bench.visit[0]:
                start = max(start, bench.finish[shop.before[link], model])
        bench.finish[task, model] = start + shop.time[task, skill, model]
        if bench.finish[task, model] > shop.cycle:
            return TOO_LATE
        waited += start - bench.busy_until[side, model]
    return waited


@inline
def place(shop: Shop, bench: Bench, task: int, side: int, listed: int) -> int:
    """Place a task as it was last timed, and list those it frees. Returns the list's length."""
    bench.stamp[task] = bench.visit[0]
    for model in range(len(bench.busy_until[0])):
        bench.busy_until[side, model] = bench.finish[task, model]
    for link in range(shop.after_starts[task], shop.after_starts[task + 1]):
        bench.waiting[shop.after[link]] -= 1
        if bench.waiting[shop.after[link]] == 0:
            bench.ready[listed] = shop.after[link]
            listed += 1
    return listed
