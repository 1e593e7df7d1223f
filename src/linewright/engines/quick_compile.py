"""The process that fills the kernel cache: `python -m ... MODULE FUNCTION FOLDER`.

Numba optimises each helper and makes machine code of it, and does both again in every caller.
Skipping such repeats saves a third of the time, but reaches into numba. So it is done only here:
should it fail on some release, the solver compiles in the usual way.
"""

import gc
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.types import Function

from linewright.engines.compiler import compile_kernel
from linewright.engines.kernel_cache import marker


class LinkOnlyLibrary(JITCodeLibrary):  # type: ignore[misc]
    codegen = SimpleNamespace(set_env=lambda name, environment: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class HelperPipeline(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = LinkOnlyLibrary(self.state.targetctx.codegen(), function.__name__)
        return super().compile_extra(function)


def remember_call_types() -> None:
    """Numba searches all its templates anew for every `a[i]` and `a + b`."""
    resolve = Function.get_call_type
    known = cache(lambda function, context, arguments: resolve(function, context, arguments, {}))
    Function.get_call_type = lambda function, context, arguments, named: (
        resolve(function, context, arguments, named)
        if named
        else known(function, context, tuple(arguments))
    )


if __name__ == "__main__":
    gc.disable()
    remember_call_types()
    kernel, folder = getattr(import_module(sys.argv[1]), sys.argv[2]), Path(sys.argv[3])
    try:
        compile_kernel(kernel, folder, pipeline_class=HelperPipeline)
    finally:
        marker(kernel, folder).with_suffix(".claim").unlink(missing_ok=True)
