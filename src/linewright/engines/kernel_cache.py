"""Where compiled kernels are kept, and the process that puts them there."""

import atexit
import hashlib
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from linewright.core.processes import start_python
from linewright.core.run import Run

STALE_SECONDS = 120
"""An older claim was left by a compiler that died: the largest kernel takes a quarter of this."""

_compilers: dict[Path, tuple[subprocess.Popen[bytes], Run]] = {}


class NotCached(Exception):
    """A kernel is marked ready, but its code is gone or is for another processor."""


@cache
def folder() -> Path:
    """A folder of the user's for this very installation, so the package may be read-only."""
    for root in _roots():
        with suppress(OSError):
            path = root / _fingerprint()
            path.mkdir(parents=True, exist_ok=True)
            # On Windows, `tempfile` would try name after name in a folder that cannot be written.
            probe = path / uuid.uuid4().hex
            probe.touch()
            probe.unlink()
            return path
    path = Path(tempfile.mkdtemp(prefix="linewright-"))
    atexit.register(shutil.rmtree, path, ignore_errors=True)
    atexit.register(stop_compilers, everything=True)
    return path


def _roots() -> list[Path]:
    if chosen := os.environ.get("LINEWRIGHT_CACHE"):
        return [Path(chosen)]
    roots = []
    with suppress(RuntimeError):
        usual = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        roots.append(Path(usual or Path.home() / ".cache", "linewright"))
    if hasattr(os, "getuid"):
        # Cached code gets run, so a folder in a shared place must be ours alone.
        private = Path(tempfile.gettempdir(), f"linewright-{os.getuid()}")
        with suppress(OSError):
            private.mkdir(mode=0o700, exist_ok=True)
            if private.lstat().st_uid == os.getuid() and not private.lstat().st_mode & 0o077:
                roots.append(private)
    return roots


def _fingerprint() -> str:
    """Numba notices changes to a kernel's own file only, so cover all that can hold a helper."""
    package = Path(__file__).parent.parent
    sources = [*package.rglob("*kernel*.py"), *package.rglob("kernel/*.py")]
    sources += [package / "engines" / name for name in ("compiler.py", "records.py")]
    if (numba := find_spec("numba")) and numba.origin:
        sources.append(Path(numba.origin))
    stamps = sorted((str(path), path.stat().st_mtime_ns) for path in sources)
    return hashlib.sha256(repr((stamps, sys.version, platform.machine())).encode()).hexdigest()[:16]


def marker(function: Callable[..., Any], within: Path) -> Path:
    return within / f"{function.__module__}.{function.__name__}.ready"


def is_ready(function: Callable[..., Any]) -> bool:
    return marker(function, folder()).exists()


def forget(function: Callable[..., Any]) -> None:
    with suppress(OSError):
        marker(function, folder()).unlink()


def provide(function: Callable[..., Any], run: Run) -> bool:
    """See that another process is compiling the kernel, or return True to leave it to this one.

    That is so once the kernel is ready, and also if no other process can compile it. A compiler
    outlives a short run, so that the next one finds the kernel ready.
    """
    if is_ready(function):
        return True
    ready = marker(function, folder())
    if ready in _compilers:  # If ours has failed, compiling in this process will show why.
        return _compilers[ready][0].poll() is not None
    claim = ready.with_suffix(".claim")
    with suppress(OSError):
        if time.time() - claim.stat().st_mtime > STALE_SECONDS:
            claim.unlink()
    try:
        claim.touch(exist_ok=False)
    except OSError as error:  # Windows gives a PermissionError during a removal.
        return not isinstance(error, FileExistsError | PermissionError)
    try:
        _compilers[ready] = start_compiler(function), run
    except OSError:
        claim.unlink(missing_ok=True)
        return True
    run.announcements.append("Compiling the search for this machine, once. It is slow until then.")
    return False


def start_compiler(function: Callable[..., Any]) -> subprocess.Popen[bytes]:
    kernel = function.__module__, function.__name__
    return start_python("-m", "linewright.engines.compiler", *kernel, str(folder()))


@atexit.register
def stop_compilers(everything: bool = False) -> None:
    """Ctrl-C leaves no process behind."""
    for ready, (compiler, run) in list(_compilers.items()):
        if (everything or run.interrupted) and compiler.poll() is None:
            compiler.kill()
            compiler.wait()
            with suppress(OSError):
                ready.with_suffix(".claim").unlink()
            del _compilers[ready]
