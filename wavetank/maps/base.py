"""What the solver knows of a geometry: F, F_Z, F_t, W_Z and W_t at given points.

The prescribed plane Z = X + iY is a strip with its bed on Y = −depth and its ends on X = 0 and
X = length. It is scaled to be as long as the tank at rest, so X is in metres on average.

Points travel as the columns of one real array, a row for each quantity, which lets compiled loops
use vector instructions. A complex quantity takes two rows, real part first.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Reals

Z, F, F_Z, F_T, W_Z, W_T = 0, 2, 4, 6, 8, 10  # only the real part of W_t is ever needed
MAP_ROWS = 11


class MapError(ValueError):
    """A geometry that cannot be mapped. The message names the place and the remedy."""


class MapValues(NamedTuple):
    """The map at some points, as complex arrays, for code that is not in a hurry."""

    place: Complexes  # F
    slope: Complexes  # F_Z
    drift: Complexes  # F_t
    flow: Complexes  # W_Z
    potential_rate: Reals  # Re W_t


class BedMap(ABC):
    """A conformal map z = F(Z, t) of the strip onto a basin, and the potential W of its motion.

    W carries the flow through every moving boundary: Q = W_Z − F_Z conj(F_t) is real on the bed and
    imaginary on the walls. The solver's own potential therefore only ever meets fixed boundaries.
    """

    top = 0.0
    """The Y of the lid, which is the level that the map keeps straight."""
    misfit = 0.0
    """The most by which the mapped bed misses the one asked for (m)."""

    def __init__(self, start: float, length: float, depth: float, periodic: bool) -> None:
        self.start = start
        self.length = length
        self.depth = depth
        self.periodic = periodic

    @property
    def period(self) -> float:
        """The length after which the map repeats. Walls are mirrors, so they double it."""
        return self.length if self.periodic else 2 * self.length

    @property
    def extent(self) -> tuple[float, float]:
        """The least and the greatest X that are mapped."""
        return 0.0, self.length

    @abstractmethod
    def evaluate(self, t: float, points: Reals) -> None:
        """Fill in every column of `points` from its Z. Rows that are always zero may be left."""

    @abstractmethod
    def outline(self, t: float) -> Complexes:
        """Points along the bed, from the left end of the tank at rest to the right."""

    def potential(self, t: float, where: Complexes) -> Reals:
        """Re W, at a flat array of points."""
        return np.zeros(where.shape)

    def basin_area(self, t: float) -> float:
        """The area between the solid boundaries, below still water level."""
        bed = self.outline(t)
        return float(-np.trapezoid(bed.imag, bed.real))

    def ceiling(self, along: Reals) -> Reals:
        """The highest Y at which the map can be trusted, at each X."""
        return np.full(along.shape, math.inf)

    def next_kink(self, t: float) -> float:
        """The first time after t at which the boundaries' velocity may jump."""
        return math.inf

    def bed_moves(self, t: float) -> bool:
        return False

    def split(self) -> tuple["BedMap", "BedMap | None"]:
        """This map as two in turn, of which the second is that of a fixed, uneven bed."""
        return self, None

    def rest_places(self, t: float, along: Reals) -> Reals:
        """x at each X along Y = 0."""
        return self.at(t, along.astype(complex)).place.real

    def rest_depths(self, t: float, along: Reals) -> Reals:
        """The depth that the surface feels there. The nodes' spacing is in step with it."""
        return self.depth * np.abs(self.at(t, along.astype(complex)).slope)

    def at(self, t: float, where: Complexes) -> MapValues:
        """The map at an array of points of any shape."""
        return values_at(partial(self.evaluate, t), where)


def table_of(where: Complexes) -> Reals:
    """A table of points, with only their Z filled in."""
    points = np.zeros((MAP_ROWS, where.size))
    points[Z], points[Z + 1] = where.real.ravel(), where.imag.ravel()
    return points


def values_at(evaluate: Callable[[Reals], None], where: Complexes) -> MapValues:
    where = np.asarray(where, dtype=complex)
    evaluate(points := table_of(where))
    z, slope, drift, velocity = (
        complex_row(points, row).reshape(where.shape) for row in (F, F_Z, F_T, W_Z)
    )
    return MapValues(z, slope, drift, velocity, points[W_T].reshape(where.shape))


def complex_row(points: Reals, row: int) -> Complexes:
    """A copy of the complex quantity that starts at `row`."""
    values = np.empty(points.shape[1], dtype=complex)
    values.real, values.imag = points[row], points[row + 1]
    return values
