"""The whole tank's map: its two ends act on the strip, and then its bed does.

With u = Z + iH, and each wall's shift and flow, the part that is even along the tank is

    P   = Z + shift_left + (shift_right − shift_left)·u/L
    W_Z = P_Z·(flow_left + (flow_right − flow_left)·u/L)
"""

from functools import lru_cache, partial
from typing import NamedTuple

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import inline, kernel, load, scaled, store
from wavetank.maps.base import F_T, F_Z, W_T, W_Z, BedMap, F, MapValues, Z, table_of, values_at
from wavetank.maps.ends.base import BENDING_ROWS, P_Z, POTENTIAL, EndMap, Slide
from wavetank.maps.ends.wall_patch import WallPatch
from wavetank.maps.fixed.flat import FlatBed
from wavetank.spectral.grid import aligned
from wavetank.spectral.series import padded
from wavetank.waves.motion import AT_REST, Kinematics

_WALL = EndMap()


class Pose(NamedTuple):
    """All that the map depends on. The ends' motion is positive to the right."""

    t: float
    left: Kinematics = AT_REST
    right: Kinematics = AT_REST


class Tank:
    """Only a fixed bed may have ends that move."""

    def __init__(self, bed: BedMap, left: EndMap = _WALL, right: EndMap = _WALL) -> None:
        self.bed, self.left, self.right = bed, left, right
        self.start, self.length, self.depth = bed.start, bed.length, bed.depth
        self.periodic, self.period = bed.periodic, bed.period
        self.moving_walls = left.moves, right.moves
        self._still = not any(self.moving_walls)
        self._bending = [end for end in (left, right) if end.bends]
        self._level = isinstance(bed, FlatBed) and not self._bending
        self._table = lru_cache(8)(lambda count: aligned((BENDING_ROWS, padded(count))))

    def evaluate(self, pose: Pose, points: Reals) -> None:
        """Fill in every column of `points` from its Z."""
        if self._still:
            self.bed.evaluate(pose.t, points)
        elif self._level:
            left, right = self.left.slide(pose.left), self.right.slide(pose.right)
            _slide_level(left, right, self.start, self.length, self.depth, points)
        else:
            table = self._deformed(pose, points)
            self.bed.evaluate(pose.t, table)
            _compose(table, points)

    def _deformed(self, pose: Pose, points: Reals) -> Reals:
        left, right = self.left.slide(pose.left), self.right.slide(pose.right)
        table = self._table(points.shape[1])
        _slide_table(left, right, self.length, self.depth, points, table)
        for end in self._bending:
            end.bend(points, table)
        return table

    def at(self, pose: Pose, where: Complexes) -> MapValues:
        """The map at an array of points of any shape."""
        return values_at(partial(self.evaluate, pose), where)

    def potential(self, pose: Pose, where: Complexes) -> Reals:
        """Re W, at a flat array of points."""
        if self._still:
            return self.bed.potential(pose.t, where)
        left, right = self.left.slide(pose.left), self.right.slide(pose.right)
        share = (where + 1j * self.depth) / self.length
        even = right[2] * (1 + share**2).real - left[2] * ((1 - share) ** 2).real
        potential = (self.length + right[0] - left[0]) / 2 * even
        if self._bending:
            potential += self._deformed(pose, table_of(where))[POTENTIAL, : where.size]
        return potential

    def basin_area(self, pose: Pose) -> float:
        """The area between the solid boundaries, below still water level."""
        swept = self.left.swept_area(pose.left[0]) - self.right.swept_area(pose.right[0])
        return self.bed.basin_area(pose.t) - swept

    def near_left_wall(self) -> "Tank":
        """The same map on the left wall, and quick there, whatever it may be elsewhere."""
        if isinstance(self.bed, FlatBed):
            return self
        return Tank(WallPatch(self.bed, self.left.reach), self.left, self.right)

    def split(self) -> tuple["Tank", BedMap | None]:
        """This map as two in turn, of which the second is that of a fixed, uneven bed."""
        strip, bed = self.bed.split()
        return Tank(strip, self.left, self.right), bed


@inline
def _slide(
    left: Slide, right: Slide, length: float, depth: float, where: complex
) -> tuple[complex, complex, complex, complex, float]:
    """P, P_Z, P_t, W_Z and Re W_t."""
    stretch, stretch_t = 1 + (right[0] - left[0]) / length, (right[1] - left[1]) / length
    left_rate = (stretch * left[3] + stretch_t * left[2]) * (length / 2)
    right_rate = (stretch * right[3] + stretch_t * right[2]) * (length / 2)
    share = complex(where.real * (1 / length), (where.imag + depth) * (1 / length))
    rest = 1 - share
    return (
        where + left[0] + scaled(share, right[0] - left[0]),
        complex(stretch),
        left[1] + scaled(share, right[1] - left[1]),
        stretch * left[2] + scaled(share, stretch * (right[2] - left[2])),
        right_rate * (1 + (share * share).real) - left_rate * (rest * rest).real,
    )


@kernel
def _slide_level(
    left: Slide, right: Slide, start: float, length: float, depth: float, points: Reals
) -> None:
    for j in range(points.shape[1]):
        place, slope, drift, flow, rate = _slide(left, right, length, depth, load(points, Z, j))
        store(points, F, j, start + place)
        store(points, F_Z, j, slope)
        store(points, F_T, j, drift)
        store(points, W_Z, j, flow)
        points[W_T, j] = rate


@kernel
def _slide_table(
    left: Slide, right: Slide, length: float, depth: float, points: Reals, table: Reals
) -> None:
    """The table's spare columns repeat the last point."""
    count = points.shape[1]
    for j in range(count):
        store(table, F, j, load(points, Z, j))
    for j in range(count, table.shape[1]):
        store(table, F, j, load(points, Z, count - 1))
    for j in range(table.shape[1]):
        place, slope, drift, flow, rate = _slide(left, right, length, depth, load(table, F, j))
        store(table, Z, j, place)
        store(table, P_Z, j, slope)
        store(table, F_T, j, drift)
        store(table, W_Z, j, flow)
        table[W_T, j] = rate


@kernel
def _compose(table: Reals, points: Reals) -> None:
    for j in range(points.shape[1]):
        bed_slope = load(table, F_Z, j)
        store(points, F_Z, j, bed_slope * load(table, P_Z, j))
        store(points, F_T, j, bed_slope * load(table, F_T, j))
    for row in (F, F + 1, W_Z, W_Z + 1, W_T):
        for j in range(points.shape[1]):
            points[row, j] = table[row, j]
