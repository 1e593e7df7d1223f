"""Compile a kernel with numba. `python -m ... MODULE FUNCTION FOLDER` fills the kernel cache."""

import gc
import sys
import threading
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path
from types import FunctionType
from typing import Any, get_args, get_origin, get_type_hints

import numba
import numpy as np
from numba.core import event
from numba.extending import register_jitable

from linewright.engines.kernel_cache import NotCached, marker
from linewright.engines.records import Records, Struct

OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
"""Kernels allocate nothing, so they do without numba's runtime, as `register_jitable` documents.
With it, helpers count references to the arrays in their tuples, and the line search takes
over ten times as long. No C code calls them, and a wrapper for that would be a second copy of each
function to compile."""
_lock = threading.Lock()


class _Refusal(event.Listener):  # type: ignore[misc]
    """Stops numba where it finds no code for this function in the cache and begins to compile."""

    def __init__(self, function: Callable[..., int]):
        self._function = function

    def on_start(self, started: event.Event) -> None:
        if started.data["dispatcher"].py_func is self._function:
            raise NotCached

    def on_end(self, ended: event.Event) -> None:
        pass


def warm_up() -> None:
    """Most of the time that a process takes to load its first kernel goes to numba's own tables."""
    with _lock:
        numba.njit((), **OPTIONS)(lambda: 0)


def load_kernel(function: Callable[..., int], folder: Path) -> Callable[..., int]:
    """Only numba knows whether cached code suits this processor, and is still there."""
    with event.install_listener("numba:compile", _Refusal(function)):
        return compile_kernel(function, folder)


def compile_kernel(function: Callable[..., int], folder: Path) -> Callable[..., int]:
    """Load the kernel from the folder, or compile it and keep it there."""
    if numba.config.DISABLE_JIT:
        raise RuntimeError("NUMBA_DISABLE_JIT is set")
    with _lock:  # While one thread compiles, numba adds to the tables that `typeof` reads.
        *parameters, _ = get_type_hints(function, include_extras=True).values()
        jit = numba.njit(tuple(map(_numba_type, parameters)), cache=True, nogil=True, **OPTIONS)
        _register_helpers(function)
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled: Callable[..., int] = jit(function)
        finally:
            numba.config.CACHE_DIR = usual
    marker(function, folder).touch()
    return compiled


def _register_helpers(function: Callable[..., Any]) -> None:
    for name in function.__code__.co_names:
        if isinstance(helper := function.__globals__.get(name), FunctionType):
            _register(helper)


@cache
def _register(helper: Callable[..., Any]) -> None:
    """Let compiled code use a plain function. It is inlined, since a call would copy its tuples."""
    register_jitable(forceinline=True, **OPTIONS)(helper)
    _register_helpers(helper)


def _numba_type(hint: Any) -> Any:
    if hint in (int, float, bool):
        return numba.typeof(hint())
    if hasattr(hint, "__metadata__"):
        element, dimensions = hint.__metadata__
        return numba.typeof(np.empty([0] * dimensions, element))
    if get_origin(hint) is Records:
        dimensions = 0
        while get_origin(hint) is Records:
            hint, dimensions = get_args(hint)[0], dimensions + 1
        return numba.typeof(np.empty([0] * dimensions, hint.dtype))
    if issubclass(hint, Struct):
        return numba.from_dtype(hint.dtype)
    members = [_numba_type(each) for each in get_type_hints(hint, include_extras=True).values()]
    return numba.types.NamedTuple(members, hint)


if __name__ == "__main__":
    gc.disable()
    kernel, folder = getattr(import_module(sys.argv[1]), sys.argv[2]), Path(sys.argv[3])
    try:
        compile_kernel(kernel, folder)
    finally:
        marker(kernel, folder).with_suffix(".claim").unlink(missing_ok=True)
