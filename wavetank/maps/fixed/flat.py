"""A level bed, whose map only shifts the origin."""

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel, load, store
from wavetank.maps.base import F_Z, BedMap, F, Z


class FlatBed(BedMap):
    def evaluate(self, t: float, points: Reals) -> None:
        _shift(points, self.start)

    def outline(self, t: float) -> Complexes:
        return self.start + np.array([0, self.length]) - 1j * self.depth

    def basin_area(self, t: float) -> float:
        return self.length * self.depth


@kernel
def _shift(points: Reals, start: float) -> None:
    for j in range(points.shape[1]):
        store(points, F, j, load(points, Z, j) + start)
        store(points, F_Z, j, 1 + 0j)
