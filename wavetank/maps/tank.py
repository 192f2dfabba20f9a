"""The whole tank's map: its two ends act on the strip, and then its bed does.

With u = Z + iH, and each wall's shift and flow, the part that is even along the tank is

    P   = Z + shift_left + (shift_right − shift_left)·u/L
    W_Z = P_Z·(flow_left + (flow_right − flow_left)·u/L)
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import inline, kernel, load, scaled, store
from wavetank.maps.base import F_T, F_Z, W_T, W_Z, BedMap, F, MapValues, Z, table_of, values_at
from wavetank.maps.ends.base import BENDING_ROWS, ORIGINAL, P_Z, POTENTIAL, EndMap, Slide
from wavetank.maps.ends.wall_patch import WallPatch
from wavetank.maps.fixed.flat import FlatBed
from wavetank.spectral.grid import aligned
from wavetank.spectral.series import padded
from wavetank.waves.motion import AT_REST, Kinematics

_WALL = EndMap()


@dataclass(slots=True)
class Pose:
    """All that the map depends on. The ends' motion is positive to the right."""

    t: float
    left: Kinematics = AT_REST
    right: Kinematics = AT_REST
    frame: complex = 0j
    """The whole tank's acceleration, as x + iy. Only the pressure depends on it."""


class Tank:
    """Only a fixed bed may have ends that slide, and only the left end may bend."""

    def __init__(self, bed: BedMap, left: EndMap = _WALL, right: EndMap = _WALL) -> None:
        self.bed, self.left, self.right = bed, left, right
        self.start, self.length, self.depth = bed.start, bed.length, bed.depth
        self.periodic, self.period = bed.periodic, bed.period
        self.middle = bed.start + bed.length / 2
        self.moving_walls = left.moves, right.moves
        self._still, self._sliding = not any(self.moving_walls), left.slides or right.slides
        self._level = isinstance(bed, FlatBed) and not left.bends
        self._table = lru_cache(8)(lambda count: aligned((BENDING_ROWS, padded(count))))

    def evaluate(self, pose: Pose, points: Reals) -> None:
        """Fill in every column of `points` from its Z."""
        if self._still:
            self.bed.evaluate(pose.t, points)
            return
        left, right = self.left.slide(pose.left), self.right.slide(pose.right)
        self._length_now = self.length + right[0] - left[0]
        if self._level:
            _slide_level(left, right, self.start, self.length, self.depth, points)
        elif self._sliding:
            table = self._deformed(left, right, points)
            self.bed.evaluate(pose.t, table)
            _compose(table, points)
        else:
            points[W_Z : W_T + 1] = 0.0
            self.bed.evaluate(pose.t, points)
            _add_flow(left, right, self.length, self.depth, points)

    def _deformed(self, left: Slide, right: Slide, points: Reals) -> Reals:
        table = self._table(points.shape[1])
        _slide_table(left, right, self.length, self.depth, points, table)
        if self.left.bends:
            self.left.bend(points, table, 1 + right[0] / (self.length - left[0]))
            if self.right.slides:
                _follow_zoom(left, right, self.length, self.depth, table)
        return table

    def accelerate(self, pose: Pose, left: float, right: float, points: Reals) -> None:
        """Add to the ends' accelerations, in the pose and points that were last evaluated."""
        if left:
            x, v, a = pose.left
            pose.left = x, v, a + left
        if right:
            x, v, a = pose.right
            pose.right = x, v, a + right
        left_flow, right_flow = left * self.left.unit_flow, right * self.right.unit_flow
        _add_rates(left_flow, right_flow, self._length_now, self.length, self.depth, points)
        if self.left.bends:
            _add_bent_rate(left, self._table(points.shape[1]), points)

    def at(self, pose: Pose, where: Complexes) -> MapValues:
        """The map at an array of points of any shape."""
        return values_at(partial(self.evaluate, pose), where)

    def potential(self, pose: Pose, where: Complexes) -> Reals:
        """Re W, at a flat array of points."""
        potential = self.bed.potential(pose.t, where)
        if self._still:
            return potential
        left, right = self.left.slide(pose.left), self.right.slide(pose.right)
        fraction = (where + 1j * self.depth) / self.length
        even = right[2] * (1 + fraction**2).real - left[2] * ((1 - fraction) ** 2).real
        if self.left.bends:
            table = self._deformed(left, right, table_of(where))
            potential = pose.left[1] * table[POTENTIAL, : where.size]
        return potential + (self.length + right[0] - left[0]) / 2 * even

    def basin_area(self, pose: Pose) -> float:
        """The area between the solid boundaries, below still water level."""
        swept = self.left.swept_area(pose.left[0]) - self.right.swept_area(pose.right[0])
        return self.bed.basin_area(pose.t) - swept

    @cached_property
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
    fraction = complex(where.real * (1 / length), (where.imag + depth) * (1 / length))
    rest = 1 - fraction
    return (
        where + left[0] + scaled(fraction, right[0] - left[0]),
        complex(stretch),
        left[1] + scaled(fraction, right[1] - left[1]),
        stretch * left[2] + scaled(fraction, stretch * (right[2] - left[2])),
        right_rate * (1 + (fraction * fraction).real) - left_rate * (rest * rest).real,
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
def _follow_zoom(left: Slide, right: Slide, length: float, depth: float, table: Reals) -> None:
    """The bending was found for a strip that the right end has magnified. Apply the chain rule."""
    rest = length - left[0]
    zoom, zoom_t = 1 + right[0] / rest, (right[1] + right[0] * left[1] / rest) / rest
    for j in range(table.shape[1]):
        where = load(table, ORIGINAL, j)
        _, slope, _, flow, _ = _slide(left, right, length, depth, where)
        bent_slope, bent_flow = load(table, P_Z, j) - slope, load(table, W_Z, j) - flow
        sweep = scaled(complex(where.real, where.imag + depth), zoom_t)
        store(table, P_Z, j, slope + scaled(bent_slope, zoom))
        store(table, W_Z, j, flow + scaled(bent_flow, zoom))
        store(table, F_T, j, load(table, F_T, j) + bent_slope * sweep)
        table[W_T, j] += (bent_flow * sweep).real


@kernel
def _add_flow(left: Slide, right: Slide, length: float, depth: float, points: Reals) -> None:
    for j in range(points.shape[1]):
        _, _, _, flow, rate = _slide(left, right, length, depth, load(points, Z, j))
        store(points, W_Z, j, load(points, W_Z, j) + flow)
        points[W_T, j] += rate


@kernel
def _add_rates(
    left: float, right: float, length_now: float, length: float, depth: float, points: Reals
) -> None:
    """For these rates of the walls' flow."""
    left, right = left * length_now / 2, right * length_now / 2
    for j in range(points.shape[1]):
        along, up = points[Z, j] * (1 / length), (points[Z + 1, j] + depth) * (1 / length)
        points[W_T, j] += right * (1 + along**2 - up**2) - left * ((1 - along) ** 2 - up**2)


@kernel
def _add_bent_rate(acceleration: float, table: Reals, points: Reals) -> None:
    for j in range(points.shape[1]):
        points[W_T, j] += acceleration * table[POTENTIAL, j]


@kernel
def _compose(table: Reals, points: Reals) -> None:
    for j in range(points.shape[1]):
        bed_slope = load(table, F_Z, j)
        store(points, F_Z, j, bed_slope * load(table, P_Z, j))
        store(points, F_T, j, bed_slope * load(table, F_T, j))
    for row in (F, F + 1, W_Z, W_Z + 1, W_T):
        for j in range(points.shape[1]):
            points[row, j] = table[row, j]
