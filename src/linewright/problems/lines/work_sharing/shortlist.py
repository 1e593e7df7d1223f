"""Where nearly everybody can do everything, the search looks at only the likeliest pairs."""

import math

import numpy as np

from linewright.core.allow_list import changed
from linewright.problems.lines.work_sharing.encode import Encoding

MOST_PAIRS = 2500
"""Up to so many, it looks at all."""
PER_WORKER, PER_PERSON = 6, 3
"""Tasks for each worker by either measure, and workers for each person that a task needs."""


def shortlisted(encoding: Encoding) -> Encoding:
    """Workers keep today's tasks, those that they are best at, and those near their place.

    The places are those that equal workers would have if they took the work in its order.
    """
    line, pairs, times = encoding.line, encoding.pairs, np.array(encoding.times, float)
    if len(times) <= MOST_PAIRS:
        return encoding
    quickest = np.zeros(len(line.tasks))
    for task, own in pairs.of_task.items():
        quickest[task] = times[own].min()
    people = quickest * len(line.present) / quickest.sum()
    places = np.searchsorted(people.cumsum(), np.array(pairs.worker) + 0.5)
    distance, slowness = abs(places - pairs.task), (times / quickest[pairs.task]).round(2)
    kept = {pair for pair, is_new in enumerate(pairs.is_new) if not is_new}
    for key in (distance.__getitem__, lambda pair: (slowness[pair], distance[pair])):
        for own in pairs.of_worker.values():
            kept.update(sorted(own, key=key)[:PER_WORKER])
        for task, own in pairs.of_task.items():
            kept.update(sorted(own, key=key)[: math.ceil(PER_PERSON * people[task])])
    able = {(pairs.worker[pair], pairs.task[pair]) for pair in kept}
    workers = [
        changed(worker, cannot=[e.id for t, e in enumerate(line.tasks) if (w, t) not in able])
        for w, worker in enumerate(line.present)
    ]
    return Encoding(changed(line, workers=workers))
