"""Run a study's jobs: here, side by side, or on a Dask cluster. Skip those that are saved."""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from linewright.core.errors import InputError, listing
from linewright.core.options import cores
from linewright.core.result import Result
from linewright.studies.isolation import end_launchers, run_isolated
from linewright.studies.job import Job, Row
from linewright.studies.journal import Journal
from linewright.studies.provenance import code_digest

MAX_RUNS = 1_000_000
MAX_JOBS = 1024
"""Both are far beyond any real study. They catch a mistyped number before it exhausts memory."""
POLL_SECONDS = 0.2
"""On Windows, Ctrl-C is not noticed until a wait has ended."""
DASK_LOGGERS = ("distributed", "distributed.client", "tornado.application")
"""They are quiet during a study. They would log tracebacks for a loss that we report ourselves."""


class SchedulerLost(Exception):
    """The cluster can take no more runs."""


def require_run_count(count: int) -> None:
    if not 0 < count <= MAX_RUNS:
        raise InputError(
            f"a study needs instances, solvers and seeds that make 1 to {MAX_RUNS:,} runs"
        )


@dataclass
class Dispatcher:
    jobs: int = 1
    cluster: str | None = None
    study: Path | None = None
    fresh: bool = False
    tell: Callable[[str], None] = lambda note: None
    progress: Callable[[int, int], None] = lambda done, total: None
    interrupted: bool = False
    has_lost_scheduler: bool = False

    def run(self, planned: Sequence[Job]) -> list[Row]:
        """The rows in the order of the jobs. If it is cut short, those that are finished."""
        if not 1 <= self.jobs <= MAX_JOBS:
            raise InputError(f"must be from 1 to {MAX_JOBS}, not {self.jobs}", ("jobs",))
        for name in {job.options.solver for job in planned if self.cluster and not job.is_portable}:
            raise InputError(f"a cluster cannot import the solver {name}; define it in a module")
        journal = Journal(self.study) if self.study else None
        rows, refusals = dict[int, Row](), list[str]()
        for at, job in enumerate(planned):
            if journal and not self.fresh and (saved := journal.find(job.key)):
                rows[at] = Row(job, saved)
        if rows:
            taken = f"{len(rows)} of {len(planned)} runs are taken from {self.study}"
            self.tell(f"{taken}; --fresh repeats them")
        busy = self.jobs * max(job.options.threads for job in planned)
        if not self.cluster and busy > cores():
            cause = f"{busy} threads oversubscribe the {cores()} cores"
            self.tell(f"{cause}, so times will not be fair; lower --jobs or --threads")
        try:
            self.progress(len(rows), len(planned))
            missing = {at: job for at, job in enumerate(planned) if at not in rows}
            for at, answer in self._answers(missing, partial(_request, planned, rows)):
                rows[at] = Row(planned[at], result := _result(planned[at], answer))
                refusals += [answer["error"]] if answer.get("refused") else []
                is_ours = result.versions.get("code") == code_digest() and planned[at].is_portable
                if journal and is_ours:
                    journal.add(planned[at].key, result)
                self.progress(len(rows), len(planned))
        except KeyboardInterrupt:
            self.interrupted = True
        except SchedulerLost:
            self.interrupted = self.has_lost_scheduler = True
        finally:
            end_launchers()
        if len(refusals) == len(planned):
            raise InputError(f"no run could start: {listing(dict.fromkeys(refusals), 3, '; ')}")
        return [rows[at] for at in sorted(rows)]

    def require_scheduler(self) -> None:
        """To be called once the finished runs have been saved and shown."""
        if self.has_lost_scheduler:
            remedy = "with --study FILE, a study can be resumed"
            if self.study:
                remedy = f"the finished runs are in {self.study}, and the same command resumes it"
            raise InputError(f"the Dask scheduler at {self.cluster} was lost; {remedy}")

    def _answers(
        self, missing: dict[int, Job], request: Callable[[int], dict[str, Any]]
    ) -> Iterator[tuple[int, dict[str, Any]]]:
        yield from ((at, _run_here(request(at))) for at in missing if not missing[at].is_portable)
        if not (missing := {at: job for at, job in missing.items() if job.is_portable}):
            return
        waiting, running = iter(missing), dict[Future[dict[str, Any]], int]()
        with self._executor() as (executor, capacity):
            while True:
                for at in islice(waiting, max(0, capacity() - len(running))):
                    running[executor.submit(run_isolated, request(at))] = at
                if not running:
                    return
                for future in wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
                    if future.cancelled():
                        raise SchedulerLost
                    yield running.pop(future), _answer(future)

    @contextmanager
    def _executor(self) -> Iterator[tuple[Executor, Callable[[], int]]]:
        """With a function that says how many runs it should be given at a time."""
        if self.cluster is None:
            pool = ThreadPoolExecutor(self.jobs)
            try:
                yield pool, lambda: self.jobs
            finally:
                pool.shutdown(wait=False, cancel_futures=True)
            return
        with _connect(self.cluster) as client:
            if not _threads(client):
                self.tell("the cluster has no workers yet; waiting for one")
            try:
                yield client.get_executor(pure=False), lambda: 1 + 2 * _threads(client)
            except Exception:
                _threads(client)  # Dask has many ways to say that the scheduler has gone.
                raise


def _threads(client: Any) -> int:
    with suppress(Exception):
        if client.status == "running":
            return sum(client.nthreads().values())
    raise SchedulerLost


def _request(planned: Sequence[Job], rows: dict[int, Row], at: int) -> dict[str, Any]:
    """With the plan of the nearest job that it follows, among those that have one by now."""
    earlier = planned[at].follows
    while earlier is not None and not (earlier in rows and rows[earlier].has_plan):
        earlier = planned[earlier].follows
    return planned[at].request(None if earlier is None else rows[earlier].result.plan)


def _run_here(request: dict[str, Any]) -> dict[str, Any]:
    from linewright.studies.launcher import answer

    started, reply = time.monotonic(), answer(request)
    if reply.get("result", {}).get("interrupted"):
        raise KeyboardInterrupt
    return {"seconds": time.monotonic() - started, **reply}


@contextmanager
def _connect(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--cluster needs Dask: pip install 'dask[distributed]'") from None
    with ExitStack() as stack:
        for logger in map(logging.getLogger, DASK_LOGGERS):
            stack.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL)
        try:
            client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        yield stack.enter_context(client)


def _answer(future: Future[dict[str, Any]]) -> dict[str, Any]:
    try:
        return future.result()
    except Exception as error:  # The cluster has lost the run, or its workers lack Linewright.
        return {"error": repr(error), "seconds": 0, "refused": isinstance(error, ImportError)}


def _result(job: Job, answer: dict[str, Any]) -> Result:
    if "error" in answer:
        failure = job.failure(answer["error"], answer["seconds"])
        failure.host, failure.processor = answer.get("host"), answer.get("processor")
        return failure
    return Result.model_validate(answer["result"])
