"""Local polynomial interpolation between unevenly spaced samples."""

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import inline, kernel

STENCIL = 8


@inline
def lagrange_weight(places: Reals, first: int, last: int, i: int, x: float) -> float:
    """The weight of sample i in the polynomial through samples first to last − 1, at x."""
    above = below = 1.0
    scale = 1 / (places[last - 1] - places[first]) if last - first > 1 else 1.0
    for other in range(first, last):
        if other != i:
            above *= (x - places[other]) * scale
            below *= (places[i] - places[other]) * scale
    return above / below


@kernel
def _interpolate(places: Reals, samples: Reals, wanted: Reals, stencil: int, out: Reals) -> None:
    for row in range(wanted.size):
        low, high = 0, places.size
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if places[middle] <= wanted[row] else (low, middle)
        first = max(0, min(high - stencil // 2, places.size - stencil))
        last = min(first + stencil, places.size)
        for i in range(first, last):
            weight = lagrange_weight(places, first, last, i, wanted[row])
            for column in range(samples.shape[1]):
                out[row, column] += weight * samples[i, column]


def interpolate(places: Reals, samples: Reals, wanted: Reals, stencil: int = STENCIL) -> Reals:
    """Rows of `samples`, given at increasing `places`, at a flat array of other places."""
    table = np.ascontiguousarray(samples, dtype=float).reshape(places.size, -1)
    out = np.zeros((wanted.size, table.shape[1]))
    _interpolate(np.ascontiguousarray(places), table, np.ascontiguousarray(wanted), stencil, out)
    return out.reshape(wanted.shape + samples.shape[1:])
