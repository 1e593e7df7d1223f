"""Lay a floor out in the arrays that the kernels read."""

from linewright.engines.kernels import floats, ints
from linewright.problems.layout.encode import Encoding
from linewright.problems.layout.kernel.floor import Floor


def lay_out(code: Encoding, depth: float, cost_unit: float = 1) -> Floor:
    rows, partners = code.flow.nonzero()
    return Floor(
        max_bays=code.max_bays,
        euclidean=code.euclidean,
        area=floats(code.area / depth**2),
        narrowest=floats(code.narrowest / depth),
        link_starts=ints(rows.searchsorted(range(code.count + 1))),
        partner=ints(partners),
        weight=floats(code.flow[rows, partners] * depth / cost_unit),
    )
