"""How a solver shares its threads between a search, CP-SAT's neighbourhoods and the whole model."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import count

from linewright.core.errors import Stopped
from linewright.core.run import Run
from linewright.core.threads import side_by_side, take_turn, take_turns
from linewright.engines.kernels import Kernel
from linewright.engines.lns import Lns

Workers = Iterable[Iterator[None]]
Exact = Callable[[int], None]
"""Solves the whole model on so many threads."""

STEPS_A_SECOND = 250
"""About how fast workers step. One thread counts steps, not seconds, so that its runs repeat."""
SECONDS_BEFORE_WAITING = 0.5
"""Easy instances are settled by then, without their kernel."""


def hand_over(run: Run, workers: Workers, exact: Exact, due: Callable[[], bool]) -> None:
    """Step the workers on all threads until `due`, then give half of the threads to `exact`.

    What it leaves of the time goes back to the workers.
    """
    queue = deque(workers)
    threads = run.options.threads

    def lead() -> None:
        take_turns(run, queue, due)
        run.checkpoint()
        with suppress(Stopped):  # The model may be too large.
            exact(max(1, threads // 2))
        take_turns(run, queue)

    staying = [partial(take_turns, run, queue)] * (threads - max(1, threads // 2))
    leaving = [partial(take_turns, run, queue, due)] * (threads // 2 - 1)
    side_by_side(run, [lead, *staying, *leaving])


def lns_first(run: Run, lns: Lns, exact: Exact, patience: float, beside: Workers = ()) -> None:
    """Search the neighbourhoods, and add the whole model once so many steps have found nothing."""
    hand_over(run, [*beside, *lns.workers()], exact, lambda: lns.idle_steps > patience)


def search_first(
    run: Run, kernel: Kernel, workers: Workers, exact: Exact, head_start: float, lns: Lns | None
) -> None:
    """Give a search all threads for `head_start` seconds, and then add the whole model.

    While the search's kernel is not compiled, the whole model starts at once.
    """
    steps = count()

    def due() -> bool:
        late = next(steps) / STEPS_A_SECOND if run.options.threads == 1 else run.seconds
        return late > head_start or kernel.lags(run)

    queue = [*with_lns_fallback(lns, run, kernel, workers)]
    if kernel.compiles_quickly and run.options.threads > 1:
        queue.append(_room_for_compiler(run, kernel))
    hand_over(run, queue, exact, due)


def _room_for_compiler(run: Run, kernel: Kernel) -> Iterator[None]:
    """A worker whose last turn keeps one thread idle for as long as the kernel lags."""
    due = run.seconds + SECONDS_BEFORE_WAITING
    while run.seconds < due:
        yield
    if kernel.lags(run):
        kernel.await_compiler(run)


def with_lns_fallback(lns: Lns | None, run: Run, kernel: Kernel, workers: Workers) -> Workers:
    """A search's workers, which give their turns to the neighbourhoods while their kernel lags."""
    stand_ins = deque(lns.workers() if lns else ())

    def with_fallback(worker: Iterator[None]) -> Iterator[None]:
        for _ in worker:
            yield
            while kernel.lags(run) and take_turn(stand_ins):
                yield

    return map(with_fallback, workers)


def until_settled(relaxation: Run, workers: Workers) -> Workers:
    """A relaxation's workers as one, so that they get one share of the turns."""

    def together(queue: deque[Iterator[None]]) -> Iterator[None]:
        with suppress(Stopped):
            while not relaxation.stopped and take_turn(queue):
                yield

    return [together(deque(workers))]
