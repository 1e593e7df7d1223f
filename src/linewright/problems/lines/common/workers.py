"""The people on a line: what each can do, how fast, and who is there today."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from pydantic import Field

from linewright.core.errors import InputError
from linewright.core.fields import Amount, Id, Positive, Record, as_id, require_known, unique_ids
from linewright.problems.lines.common.time_study import StudiedTask

MAX_WORKERS = 500


class Worker(Record):
    id: Id
    time_factor: Positive = Field(1, description="Multiplies the tasks' times")
    times: dict[Id, Amount] = Field(default_factory=dict, description="The worker's own, by task")
    cannot: list[Id] = Field(default_factory=list)
    absent: bool = False

    @cached_property
    def unable(self) -> set[str]:
        return set(self.cannot)

    def own_duration(self, task: StudiedTask, in_full: bool = False) -> float:
        """Of a task among `times`, with its allowance, frequency and take rate."""
        return task.standard(self.times[task.id], in_full, is_own=True)


def with_absences(data: dict[str, Any], fields: Mapping[str, Any]) -> dict[str, Any]:
    """Among the fields that override a file's, `absent` is short for a field of each worker."""
    if "absent" in fields:
        data["workers"] = _marked_absent(data.get("workers") or [], data.pop("absent"))
    return data


def _marked_absent(workers: Any, given: Any) -> Any:
    try:
        ids = [as_id(worker["id"]) for worker in workers]
        if isinstance(given, str) and given not in ids:
            given = filter(None, map(str.strip, given.split(",")))
        is_list = isinstance(given, Iterable) and not isinstance(given, str)
        absent = list(map(as_id, given if is_list else [given]))
    except (KeyError, TypeError, ValueError):
        raise InputError("expected ids from a list of workers", ("absent",)) from None
    for id_ in absent:
        require_known(id_, ids, "worker", ("absent",))
    return [each | {"absent": True} if as_id(each["id"]) in absent else each for each in workers]


def own_times_by_task(workers: Iterable[Worker]) -> dict[str, set[float]]:
    own = defaultdict(set)
    for worker in workers:
        for id_, time in worker.times.items():
            own[id_].add(time)
    return own


def validate_workers(workers: Sequence[Worker], tasks: Collection[str]) -> None:
    unique_ids((worker.id for worker in workers), "workers")
    if workers and all(worker.absent for worker in workers):
        raise InputError("all of them are absent; at least one must work", ("workers",))
    for index, worker in enumerate(workers):
        for id_ in worker.times:
            require_known(id_, tasks, "task", ("workers", index, "times", id_))
        for place, id_ in enumerate(worker.cannot):
            require_known(id_, tasks, "task", path := ("workers", index, "cannot", place))
            if id_ in worker.times:
                cause = f"worker {worker.id} has a time for task {id_} too; remove one of them"
                raise InputError(cause, path)


def require_own_times(workers: Sequence[Worker], task: str, index: int) -> None:
    """Of all who can do a task that has no time."""
    lacking = [each.id for each in workers if task not in each.times and task not in each.unable]
    if lacking or not workers:
        since = f", since worker {lacking[0]} has no time for it" if lacking else ""
        raise InputError(f"this field is required{since}", ("tasks", index, "time"))
