"""Exit codes, and how errors and signals lead to them."""

import atexit
import io
import os
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from enum import IntEnum
from typing import NoReturn

from linewright.core.errors import InputError, InternalError
from linewright.core.printable import printable


class Exit(IntEnum):
    OK = 0
    INTERNAL = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    UNKNOWN = 4
    REJECTED = 5
    INTERRUPTED = 130


def complain(message: object) -> None:
    print(printable(str(message)), file=sys.stderr)


def run_to_exit(command: Callable[[], object]) -> NoReturn:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    code = _code_of(command)
    try:
        sys.stdout.flush()
    except OSError:  # The reader of the pipe has gone.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    threads = sys.modules.get("linewright.core.threads")
    if threads and threads.stragglers():  # The user should not have to wait for them.
        atexit.unregister(threads.await_stragglers)
        atexit._run_exitfuncs()
        with suppress(OSError):
            sys.stderr.flush()
        os._exit(code)
    sys.exit(code)


def _code_of(command: Callable[[], object]) -> int:
    try:
        command()
    except SystemExit as exit_:
        return int(exit_.code or 0)
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except InputError as error:
        complain(f"error: {error}")
        return Exit.BAD_INPUT
    except Exception as error:
        if not isinstance(error, InternalError):
            traceback.print_exc()
        complain(f"internal error: {error}; this is a bug in Linewright, please report it")
        return Exit.INTERNAL
    return Exit.OK
