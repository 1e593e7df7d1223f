"""Make the numba twin of a kernel. Run as a program, it fills the cache."""

import sys
import threading
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from types import FunctionType
from typing import Any, get_type_hints

import numba

from linewright.engines.kernel_cache import marker

_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}
_lock = threading.Lock()


def compile_kernel(function: Callable[..., int], cache: Path) -> Callable[..., int]:
    hints = get_type_hints(function, include_extras=True)
    signature = tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")
    with _lock:
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache)
        try:
            twin = _twin(function, {}, cache=True, nogil=True)
        finally:
            numba.config.CACHE_DIR = usual
    compiled: Callable[..., int] = twin.compile(signature)
    marker(function, cache).touch()
    return compiled


def _twin(function: Any, made: dict[Any, Any], **options: bool) -> Any:
    """A jitted copy of the function, which sees jitted copies of the helpers that it calls."""
    scope = dict(function.__globals__)
    for name in function.__code__.co_names:
        if isinstance(helper := scope.get(name), FunctionType):
            if helper not in made:
                inlined = getattr(helper, "inline", False)
                made[helper] = _twin(helper, made, forceinline=inlined, no_cpython_wrapper=True)
            scope[name] = made[helper]
    copy = FunctionType(function.__code__, scope, function.__name__)
    # Without numba's runtime there is no reference counting, which would dominate small helpers.
    return numba.njit(copy, _nrt=False, no_cfunc_wrapper=True, error_model="numpy", **options)


def _numba_type(hint: Any) -> Any:
    if hint in _SCALARS:
        return _SCALARS[hint]
    if hasattr(hint, "__metadata__"):
        element, dimensions = hint.__metadata__
        return numba.types.Array(getattr(numba, element), dimensions, "C")
    members = [_numba_type(each) for each in get_type_hints(hint, include_extras=True).values()]
    return numba.types.BaseTuple.from_types(members, hint)


if __name__ == "__main__":
    kernel, folder = getattr(import_module(sys.argv[1]), sys.argv[2]), Path(sys.argv[3])
    try:
        compile_kernel(kernel, folder)
    finally:
        marker(kernel, folder).with_suffix(".claim").unlink(missing_ok=True)
