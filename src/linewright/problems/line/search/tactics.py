"""The settings of successive passes: ever wider, and varied, since no one rule suits all lines."""

import os

import numpy as np

from linewright.engines.kernels import Floats, ints
from linewright.problems.line.search.kernel.arrays import Shop
from linewright.problems.line.search.sweep import Tactic

P = dict(zip("abcdefgh", map(float, os.environ.get("P", "0 0 0 0 0 0 0 0").split())))


def tactic(
    shop: Shop, side: int, width: int, exact: bool, scale: float, rng: np.random.Generator
) -> Tactic:
    """`scale` is what the whole line is expected to cost, in the units of the objective."""
    share = shop.work / shop.cycle
    noise = rng.uniform(0.9, 1.1, len(share))
    order = [np.lexsort((-shop.size * noise,)) for tails in shop.tails]
    effort = int(100 * width**0.5) if not exact else 200 * width
    patience = min(100_000, 50 * width) if exact else 0
    return Tactic(
        width, effort, patience, side, not exact, _worth(shop, share, scale, rng), ints(order)
    )


def _worth(shop: Shop, share: Floats, scale: float, rng: np.random.Generator) -> Floats:
    """What it is worth to have placed each block. Large ones count for more: they pack badly."""
    worth = share + rng.choice([0.02, 0.05, 0.15]) * share**2
    if len(shop.capacities) > 1:
        strongest = (shop.weights.sum(axis=1) / shop.capacities).argmax()
        worth += rng.choice([0.1, 0.5]) * shop.weights[strongest] / shop.capacities[strongest]
    if shop.by_cost:
        equipment = np.append(shop.kind_cost, 0)[shop.kind_of] * shop.time
        dearer = np.add.reduceat(equipment, shop.task_starts[:-1]) + shop.paid
        worth *= shop.station_cost + dearer / np.maximum(1, shop.work)
    return np.asarray(worth * scale / (worth.sum() or 1))
