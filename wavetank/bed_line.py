"""A bed as a line, which is all that the checks and the analysis need."""

import copy

import numpy as np

from wavetank.arrays import Complexes, Reals

_BEFORE_CUTTING = 0.02  # of the greatest depth


class BedLine:
    """The bed at the start of the run, as x + iy from one end of the tank to the other.

    With dry land, `shallowest` is the least depth of the water that is mapped. Where crests divide
    the water, the sea is the stretch in which the waves start, at `source`, or else the largest.
    """

    def __init__(self, points: Complexes, source: float | None = None) -> None:
        self.points, self.source = points, source
        self.shallowest, self.deepest = float(-points.imag.max()), float(-points.imag.min())
        self.sea = first, last = _sea(points, source)
        """The first and the last of the points that are under it."""
        self.shores = _shoreline(points[last::-1]), _shoreline(points[first:])
        """The x at which the sea meets dry land, on the left and on the right."""
        self.has_dry_land = self.shallowest <= 0
        self._beyond = points.imag[[0, -1]]
        """The bed's height just past each end."""
        if self.has_dry_land:
            self.shallowest = _BEFORE_CUTTING * self.deepest

    def cut_off(self, depth: float) -> "BedLine":
        bed = copy.copy(self)
        bed.shallowest = depth
        return bed

    @property
    def wet_span(self) -> tuple[float, float]:
        (left, right), (start, end) = self.shores, self.points[[0, -1]].real
        return start if left is None else left, end if right is None else right

    def land(self, way: int) -> Complexes:
        """The points beyond the sea on one side, going landward, with x times `way`."""
        line = self.points[self.sea[1] + 1 :] if way > 0 else self.points[: self.sea[0]][::-1]
        return way * line.real + 1j * line.imag

    def barrier(self, way: int) -> complex:
        """The landward end of the top of the first dry land on one side, with x times `way`."""
        land = self.land(way)
        first = land[: np.argmax(np.append(land.imag, -1) < 0)][::-1]
        return complex(first[first.imag.argmax()])

    @property
    def least_cover(self) -> float:
        """The least depth over any crest or shelf that is under water."""
        y = np.concatenate([self._beyond[:1], self.points.imag, self._beyond[1:]])
        tops = y[1:-1][(y[1:-1] >= y[2:]) & (y[1:-1] >= y[:-2])]
        return float(-tops[tops < 0].max(initial=-self.deepest))

    def between(self, left: float, right: float) -> "BedLine":
        """The stretch between two places that are clear of overhangs. Where it is cut, the bed is
        taken to go on rising."""
        x = self.points.real
        inside = self.points[np.argmax(x > left) : x.size - np.argmax(x[::-1] < right)]
        first = self.points[:1] if left == x[0] else [complex(left, -self.depth(left))]
        last = self.points[-1:] if right == x[-1] else [complex(right, -self.depth(right))]
        bed = BedLine(np.concatenate([first, inside, last]))
        bed._beyond = np.where([left, right] == x[[0, -1]], self._beyond, np.inf)
        return bed

    def crossings(self, x: float) -> Reals:
        """The heights at which a vertical line meets the bed."""
        left, right = self.points[:-1], self.points[1:]
        x = min(max(x, left[0].real), np.nextafter(right[-1].real, -np.inf))
        met = (left.real <= x) != (right.real <= x)
        along = (x - left[met].real) / (right - left)[met].real
        return left[met].imag + along * (right - left)[met].imag

    def depth(self, x: float) -> float:
        """How far down the first solid is. It is negative on dry land."""
        if self.shallowest == self.deepest:
            return self.deepest
        return float(-self.crossings(x).max())

    def depth_at_foot(self, x: float) -> float:
        """The same, but on the lower side of a vertical face."""
        return max(self.depth(x), self.depth(np.nextafter(x, -np.inf)))

    def depths_within(self, left: float, right: float) -> Reals:
        inside = self.points[(self.points.real > left) & (self.points.real < right)]
        return np.append(-inside.imag, [self.depth(left), self.depth(right)])

    def buries(self, x: float, y: float) -> bool:
        return bool(np.count_nonzero(self.crossings(x) > y + 1e-9 * self.deepest) % 2)


def _shoreline(line: Complexes) -> float | None:
    """Where a line that starts under water first leaves it."""
    if not (dry := line.imag >= 0).any():
        return None
    side = line[dry.argmax() - 1 :][:2]
    return float(np.interp(0, side.imag, side.real))


def _sea(points: Complexes, source: float | None) -> tuple[int, int]:
    edges = np.flatnonzero(np.diff(points.imag < 0, prepend=False, append=False))

    def claim(stretch: tuple[int, int]) -> tuple[bool, float]:
        line = points[max(stretch[0] - 1, 0) : stretch[1] + 2]
        has_source = source is not None and line[0].real <= source <= line[-1].real
        return has_source, float(np.trapezoid(np.maximum(-line.imag, 0), line.real))

    return max(zip(edges[::2].tolist(), (edges[1::2] - 1).tolist(), strict=True), key=claim)
