"""The settings of a pass. Scouts' settings vary, since no one rule suits all lines."""

import numpy as np

from linewright.engines.kernels import Floats, Ints, floats, ints
from linewright.problems.line.search.kernel.arrays import NARROWER, Shop
from linewright.problems.line.search.sweep import Tactic

UNLIMITED = 2**62
EFFORT = 250
"""Loads that a scout tries at each state, times the root of its width."""


def tactic(
    shop: Shop, side: int, width: int, exact: bool, scale: float, rng: np.random.Generator
) -> Tactic:
    """`scale` is what the whole line is expected to cost, in the units of the objective."""
    effort = UNLIMITED if exact else int(EFFORT * width**0.5)
    patience = min(1_000_000, 50 * width) * exact
    worth = _worth(shop, side, rng)
    worth *= scale / (worth.sum() or 1)
    return Tactic(width, effort, patience, side, not exact, worth, _order(shop, exact, rng))


def _order(shop: Shop, exact: bool, rng: np.random.Generator) -> Ints:
    """For each end: large blocks are tried first, and those that much has to follow."""
    spread, haste = (0.0, 0.0) if exact else (rng.choice([0.1, 0.4]), rng.choice([0.5, 3, 10]))
    size = shop.size * rng.uniform(1 - spread, 1 + spread, len(shop.size))
    return ints(np.argsort(-size - haste * size.mean() * shop.tails / shop.tails.max()))


def _worth(shop: Shop, side: int, rng: np.random.Generator) -> Floats:
    """What it is worth to have placed each block. Large ones count for more: they pack badly."""
    share = shop.work / shop.cycle
    worth = share + rng.choice([0.01, 0.05, 0.15]) * share**2
    if side != NARROWER:
        worth += rng.uniform(0, 0.12) * share * shop.tails[side] / shop.tails.max()
    if strongest := (shop.weights.sum(axis=1) / shop.capacities).argmax():
        worth += rng.choice([0.1, 0.5]) * shop.weights[strongest] / shop.capacities[strongest]
    if shop.by_cost:
        equipment = np.append(shop.kind_cost, 0)[shop.kind_of] * shop.time
        dearer = np.add.reduceat(equipment, shop.task_starts[:-1]) + shop.paid
        worth *= shop.station_cost + dearer / np.maximum(1, shop.work)
    return floats(worth)
