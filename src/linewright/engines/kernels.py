"""Hot loops that run as plain Python until numba has compiled them.

A kernel is a function `advance(*arrays, clock, until) -> int` that works until `clock[0]` reaches
`until`, or returns early with an event other than 0. All its state is in arrays that the caller
owns, so it can be stopped at any tick and continued in either form, with the same results. Nobody
waits for the compiler: it runs in another process, and its output is cached for later runs.

A kernel should look at the clock about once in every pass over the instance's data. Where a step of
the algorithm is longer than that, it keeps its place in its arrays.

Kernels allocate nothing and call only plain functions of this package. Their arguments are numbers,
contiguous arrays, the records of `records.py`, and named tuples of these. They do without `:=`,
which numba mistypes. The annotations of `advance` are its numba signature.
"""

import threading
import time
import traceback
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from itertools import accumulate, chain
from typing import Annotated, Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from linewright.core.errors import InputError
from linewright.core.run import Run
from linewright.core.threads import POLL_SECONDS, in_background
from linewright.engines import kernel_cache
from linewright.engines.records import as_ctypes

Ints = Annotated[NDArray[np.int64], "int64", 1]
Ints2 = Annotated[NDArray[np.int64], "int64", 2]
Ints3 = Annotated[NDArray[np.int64], "int64", 3]
Uints = Annotated[NDArray[np.uint32], "uint32", 1]
Uints2 = Annotated[NDArray[np.uint32], "uint32", 2]
Shorts2 = Annotated[NDArray[np.int16], "int16", 2]
Floats = Annotated[NDArray[np.float64], "float64", 1]
Floats2 = Annotated[NDArray[np.float64], "float64", 2]
Flags2 = Annotated[NDArray[np.bool_], "bool", 2]
Flags3 = Annotated[NDArray[np.bool_], "bool", 3]

FOUND, ENDED = 1, 2
"""Events: a kernel has a plan to offer, or has no work left."""
MAX_INTERPRETED_SECONDS = 0.1
"""Seconds of plain Python before numba is worth loading. Small instances finish within it."""
JOBS_BEFORE_LOADING = 2
"""So many short jobs take about as long in plain Python as numba takes to load."""
SLICE_SECONDS = 0.01
"""About the most processor time that a kernel takes between two checkpoints. It is short
enough for Ctrl-C and the time limit, and long enough to hide the cost of a call."""
FIRST_SLICE = 8
"""Ticks. This many are quick even in plain Python, on the largest instances."""
COMPILING = "the search was slow while it was being compiled; later runs have its full speed"


def ints(values: Any) -> Ints:
    return np.ascontiguousarray(values, np.int64)


def floats(values: Any) -> Floats:
    return np.ascontiguousarray(values, np.float64)


def uints(values: Any) -> Uints:
    """Unsigned numbers to index with. No arithmetic on them may go below zero.

    They spare numba's test for a negative index, which is much of the work of a short loop.
    """
    return np.ascontiguousarray(values, np.uint32)


def starts(lists: Sequence[Sequence[int]]) -> Ints:
    """Where each list begins when they are stored end to end, and where the last one ends."""
    return ints([0, *accumulate(map(len, lists))])


def end_to_end(lists: Sequence[Sequence[int]]) -> Uints:
    return uints(list(chain.from_iterable(lists)))


def zeros(*shape: int) -> Ints:
    """Memory that the system commits only as it is written."""
    return np.zeros(shape, np.int64)


def random_state(*seeds: int) -> Ints:
    return ints([np.random.default_rng(seeds).integers(1, 2**62)])


def random_below(state: Ints, count: int) -> int:
    """A uniform integer from Marsaglia's xorshift. In numba, a product must never overflow."""
    bits = state[0] ^ state[0] << 13
    bits ^= bits >> 7 & (1 << 57) - 1
    state[0] = bits ^ bits << 17
    return int((state[0] >> 33 & 0x7FFFFFFF) * count >> 31)


def random_unit(state: Ints) -> float:
    """A uniform number strictly between 0 and 1."""
    return (random_below(state, 1 << 30) + 0.5) / (1 << 30)


class Kernel:
    def __init__(self, function: Callable[..., int], compiles_quickly: bool = False):
        self.function = function
        self.compiles_quickly = compiles_quickly
        """Whether it takes only a few seconds, so that a short run can still gain by it."""
        self._compiled: Future[Callable[..., int]] | None = None
        self._cached = False
        """Whether the machine code comes from the cache, which is quick enough to wait for."""
        self._interpreted_seconds = 0.0
        self._jobs = 0
        self._lock = threading.Lock()
        self._slices: WeakKeyDictionary[Run, int] = WeakKeyDictionary()
        """The ticks of each run's next slice."""

    @property
    def slow(self) -> bool:
        """Whether the kernel needs compiled speed and lacks it: for good, if compiling failed."""
        if (compiled := self._compiled) is None:
            return self._interpreted_seconds > MAX_INTERPRETED_SECONDS
        return compiled.exception() is not None if compiled.done() else not self._cached

    def lags(self, run: Run) -> bool:
        """Whether the run should spend its time on something else for now.

        One thread waits for the compiler in plain Python, so that its runs repeat.
        """
        slow = self.slow and self._fetch(run) is None
        return slow and (run.options.threads > 1 or self._failure is not None)

    def __call__(self, run: Run, clock: Ints, ticks: int, *arrays: object) -> int:
        """Work for so many ticks, or until an event, or for one slice if the kernel lags.

        A tick costs more on a larger instance, and far more in plain Python. So the work is done in
        slices that are sized by how long the last one took. Where they end changes no result.
        """
        until = int(clock[0]) + ticks
        while clock[0] < until:
            run.checkpoint()
            compiled = self._fetch(run)
            size = self._slices.get(run, FIRST_SLICE)
            first, started, used = int(clock[0]), time.perf_counter(), time.thread_time()
            event = (compiled or self.interpret)(*arrays, clock, min(until, first + size))
            if not compiled:
                self._interpreted_seconds += time.perf_counter() - started
            if time.thread_time() - used > SLICE_SECONDS:
                size = max(1, size // 2)
            elif clock[0] - first >= size:
                size *= 2
            self._slices[run] = size
            if event or (not compiled and self.lags(run)):
                return event
        return 0

    def await_compiler(self, run: Run) -> None:
        """Leave this thread's core to the compiler, and have numba ready to load its output."""
        with suppress(Exception):  # Loading the kernel will fail likewise, and give a note.
            from linewright.engines.compiler import warm_up

            warm_up()
        while self.lags(run) and self._failure is None:
            run.checkpoint()
            time.sleep(POLL_SECONDS)

    def if_loaded(self, run: Run) -> Callable[..., int] | None:
        """For a short job that is quicker in plain Python than numba is loaded. It never waits.

        Only a process that does such jobs again and again gets the compiled kernel.
        """
        self._drop_if_not_cached()
        self._jobs += 1
        compiled = self._request(run) if self._jobs > JOBS_BEFORE_LOADING else None
        return compiled.result() if compiled and compiled.done() and not self._error else None

    def interpret(self, *arguments: object) -> int:
        """Call the kernel as plain Python."""
        with np.errstate(all="ignore"):
            return int(self.function(*map(as_ctypes, arguments)))

    def load(self) -> None:
        """Compile now if need be, and wait for it."""
        with suppress(OSError):
            if not kernel_cache.is_ready(self.function):
                compiler = kernel_cache.start_compiler(self.function)
                try:
                    compiler.wait()
                finally:
                    compiler.kill()
        with self._lock:
            compiled = self._compiled = self._compiled or in_background(self._compile)
        wait([compiled])
        if self._drop_if_not_cached():
            self.load()
        elif failure := self._failure:
            raise InputError(failure)

    @property
    def _error(self) -> BaseException | None:
        compiled = self._compiled
        return compiled.exception() if compiled and compiled.done() else None

    def _drop_if_not_cached(self) -> bool:
        """Begin again if the cache has turned out not to hold the kernel."""
        with self._lock:
            if is_missing := isinstance(self._error, kernel_cache.NotCached):
                kernel_cache.forget(self.function)
                self._compiled, self._cached = None, False
        return is_missing

    @property
    def _failure(self) -> str | None:
        error = self._error
        if error is None or isinstance(error, kernel_cache.NotCached):
            return None
        cause = traceback.format_exception_only(error)[0].splitlines()[0]
        return (
            f"the search cannot be compiled and is slow ({cause}); "
            f"reinstall numba, or delete {kernel_cache.folder()}"
        )

    def _compile(self) -> Callable[..., int]:
        from linewright.engines.compiler import compile_kernel, load_kernel

        get = load_kernel if self._cached else compile_kernel
        with suppress(RuntimeError):  # Another thread's import can change a table that numba reads.
            return get(self.function, kernel_cache.folder())
        return get(self.function, kernel_cache.folder())

    def _request(self, run: Run) -> Future[Callable[..., int]] | None:
        """Begin to load the kernel, unless another process is still compiling it."""
        with self._lock:
            if self._compiled is None and kernel_cache.provide(self.function, run):
                self._cached = kernel_cache.is_ready(self.function)
                self._compiled = in_background(self._compile)
            return self._compiled

    def _fetch(self, run: Run) -> Callable[..., int] | None:
        """The compiled kernel, if it is there. If it is needed and is not, the run gets a note."""
        if self._compiled is None and not self.slow:
            return None
        compiled = self._request(run)
        while compiled and self._cached and not compiled.done():
            run.checkpoint()
            wait([compiled], POLL_SECONDS)
        if compiled and compiled.done() and not compiled.exception():
            return compiled.result()
        if self._drop_if_not_cached():
            return self._fetch(run)
        if failure := self._failure:
            with suppress(ValueError):
                run.whole.notes.remove(COMPILING)
        run.whole.note(failure or COMPILING)
        return None
