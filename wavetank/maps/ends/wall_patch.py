"""A polynomial copy of a bed's map around the left wall.

The load on a paddle is found at every step, right down to the bed, where the map itself is slow.
"""

import numpy as np
from numpy.polynomial import chebyshev

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel, load, store
from wavetank.maps.base import F_Z, BedMap, F, Z

_DEGREE = 24
_TOP = 0.7  # of the lid's height, above it


class WallPatch(BedMap):
    """Valid within `reach` of X = 0."""

    def __init__(self, bed: BedMap, reach: float) -> None:
        super().__init__(bed.start, bed.length, bed.depth, bed.periodic)
        self._bed = bed
        self._half = 0.5j * (1 + _TOP) * (bed.depth + bed.top)
        self._centre = self._half - 1j * bed.depth
        along, width = chebyshev.chebpts1(2 * _DEGREE), 1.1 * reach / abs(self._half)
        sides = along + 1j * width * np.array([[-1], [1]])
        ends = np.array([[-1 + 1e-6], [1]]) + 1j * width * along[::4]
        rim = np.concatenate([sides.ravel(), ends.ravel()])
        values = bed.at(0.0, self._centre + self._half * rim).place
        basis = chebyshev.chebvander(rim, _DEGREE)
        sizes = np.abs(basis).max(axis=0)
        series = np.linalg.lstsq(basis / sizes, values, rcond=1e-10)[0] / sizes
        self._series = np.array([series, np.append(chebyshev.chebder(series) / self._half, 0)])

    def evaluate(self, t: float, points: Reals) -> None:
        _sum(self._series, self._centre, 1 / self._half, points)

    def outline(self, t: float) -> Complexes:
        return self._bed.outline(t)


@kernel
def _sum(series: Complexes, centre: complex, scale: complex, points: Reals) -> None:
    for j in range(points.shape[1]):
        x = (load(points, Z, j) - centre) * scale
        value, slope, polynomial, previous = 0j, 0j, 1 + 0j, x
        for order in range(series.shape[1]):
            value += series[0, order] * polynomial
            slope += series[1, order] * polynomial
            polynomial, previous = 2 * x * polynomial - previous, polynomial
        store(points, F, j, value)
        store(points, F_Z, j, slope)
