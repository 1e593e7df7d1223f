"""The checked plans that no other one found dominates: the Pareto front of two objectives."""

from collections.abc import Sequence
from operator import mul
from typing import Any

from linewright.core.result import Objective, Point, Verdict

Losses = tuple[float, ...]
"""The objectives, each signed so that less is better."""


class Front:
    def __init__(self, objectives: Sequence[Objective]):
        self._signs = {each.name: each.sign for each in objectives}
        self._members: dict[Losses, tuple[dict[str, Any], Verdict]] = {}
        self._proved: set[Losses] = set()
        self._bounds: dict[float, float] = {}
        self.complete = False

    def losses(self, verdict: Verdict) -> Losses:
        return tuple(sign * (verdict.metrics[name] or 0) for name, sign in self._signs.items())

    def add(self, plan: dict[str, Any], verdict: Verdict) -> bool:
        new = self.losses(verdict)
        if any(_weakly_dominates(old, new) for old in self._members):
            return False
        for old in [old for old in self._members if _weakly_dominates(new, old)]:
            del self._members[old]
        self._members[new] = plan, verdict
        return True

    def prove(self, losses: Losses) -> None:
        """No plan beats these by more than the objectives' tolerances."""
        self._proved.add(losses)

    def bound(self, level: float, loss: float) -> None:
        """No plan with a second loss of at most `level` has a first loss below this."""
        self._bounds[level] = max(loss, self._bounds.get(level, loss))

    def _bound_of(self, losses: Losses) -> float | None:
        bounds = [bound for level, bound in list(self._bounds.items()) if losses[1] <= level]
        least = losses[0] if self._is_proved(losses) else max(bounds, default=None)
        return None if least is None else next(iter(self._signs.values())) * min(least, losses[0])

    def keep_only_proved(self) -> None:
        self._members = {key: each for key, each in self._members.items() if self._is_proved(key)}

    def _is_proved(self, losses: Losses) -> bool:
        return any(_weakly_dominates(losses, each) for each in self._proved)

    def figures(self) -> list[list[float]]:
        signs = self._signs.values()
        return [list(map(mul, signs, losses)) for losses in sorted(self._members)]

    def points(self) -> list[Point]:
        """Best in the first objective first."""
        return [
            Point(
                metrics=verdict.metrics,
                plan=plan,
                proved=self._is_proved(losses),
                bound=self._bound_of(losses),
            )
            for losses, (plan, verdict) in sorted(self._members.items())
        ]


def _weakly_dominates(one: Losses, other: Losses) -> bool:
    return all(mine <= theirs for mine, theirs in zip(one, other, strict=True))
