"""Make the numba twin of a kernel."""

import threading
from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Any, get_type_hints

import numba

from linewright.engines.by_reference import Reference
from linewright.engines.kernel_cache import marker
from linewright.engines.plain_array import PlainArray

_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}
_lock = threading.Lock()


def compile_kernel(
    function: Callable[..., int], cache: Path, **helper_options: Any
) -> Callable[..., int]:
    helpers: dict[Any, Any] = {}

    def twin(original: Any, **options: Any) -> Any:
        """A jitted copy of the function, which sees jitted copies of the helpers that it calls."""
        scope = dict(original.__globals__)
        for name in original.__code__.co_names:
            if isinstance(helper := scope.get(name), FunctionType):
                if helper not in helpers:
                    inlined = getattr(helper, "inline", False)
                    helpers[helper] = twin(
                        helper, forceinline=inlined, no_cpython_wrapper=True, **helper_options
                    )
                    _compile_once(helpers[helper], _signature(helper))
                scope[name] = helpers[helper]
        copy = FunctionType(original.__code__, scope, original.__name__)
        # Without numba's runtime there is no reference counting to dominate small helpers.
        return numba.njit(copy, _nrt=False, no_cfunc_wrapper=True, error_model="numpy", **options)

    with _lock:
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache)
        try:
            kernel = twin(function, cache=True, nogil=True)
        finally:
            numba.config.CACHE_DIR = usual
    compiled: Callable[..., int] = kernel.compile(_signature(function))
    marker(function, cache).touch()
    return compiled


def _compile_once(helper: Any, signature: tuple[Any, ...]) -> None:
    """At its first use, compile the helper for its annotations, and not for each constant."""
    resolve = helper.get_call_template

    def resolve_annotated(*call: Any) -> Any:
        if not helper.overloads:
            helper.compile(signature)
            helper.disable_compile()
        return resolve(*call)

    helper.get_call_template = resolve_annotated


def _signature(function: Any) -> tuple[Any, ...]:
    hints = get_type_hints(function, include_extras=True)
    return tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")


def _numba_type(hint: Any) -> Any:
    if hint in _SCALARS:
        return _SCALARS[hint]
    if hasattr(hint, "__metadata__"):
        element, dimensions = hint.__metadata__
        return PlainArray(getattr(numba, element), dimensions)
    members = [_numba_type(each) for each in get_type_hints(hint, include_extras=True).values()]
    return Reference(numba.types.BaseTuple.from_types(members, hint))
