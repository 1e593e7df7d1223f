"""How to solve, as opposed to what."""

import os
from collections.abc import Callable
from typing import Annotated, Any

from pydantic import Field, PrivateAttr

from linewright.core.fields import Positive, PositiveCount, Record

DEFAULT_TIME_LIMIT = 60.0


def cores() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Options(Record):
    solver: str = "auto"
    time_limit: Positive = DEFAULT_TIME_LIMIT
    threads: Annotated[PositiveCount, Field(le=256)] = Field(default_factory=cores)
    seed: Annotated[int, Field(ge=0, lt=2**31)] = 0
    level: bool = True
    """Whether `auto` evens out a line's loads at the end."""
    params: dict[str, object] = Field(default_factory=dict)
    """Settings of one solver, such as the cooling rate of `sa`."""

    _function: Callable[[Any, Any], object] | None = PrivateAttr(None)
    """No file can give one."""

    @property
    def function(self) -> Callable[[Any, Any], object] | None:
        """A user's own solver."""
        return self._function

    @property
    def family(self) -> str:
        """The solver without its tag: `minizinc` for `minizinc:gecode`. A user's own has none."""
        return "" if self._function else self.solver.partition(":")[0]

    @property
    def settings(self) -> dict[str, object]:
        """The params that are Linewright's own."""
        return {name: each for name, each in self.params.items() if "." not in name}

    def passed_to(self, back_end: str) -> dict[str, object]:
        """Those such as `highs.presolve`, by the back end's names for them."""
        own = (name for name in self.params if name.startswith(f"{back_end}."))
        return {name.partition(".")[2]: self.params[name] for name in own}

    @property
    def worker_seeds(self) -> list[tuple[int, int]]:
        """For a search that has a worker on each thread."""
        return [(self.seed, at) for at in range(self.threads)]

    @property
    def tag(self) -> str:
        return self.solver.partition(":")[2]
