"""A bed as a line, which is all that the checks and the analysis need."""

import copy

import numpy as np

from wavetank.arrays import Complexes, Reals

_BEFORE_CUTTING = 0.02  # of the greatest depth


class BedLine:
    """The bed at the start of the run, as x + iy from one end of the tank to the other.

    With dry land, `shallowest` is the least depth of the water that is mapped.
    """

    def __init__(self, points: Complexes) -> None:
        self.points = points
        self.shallowest, self.deepest = float(-points.imag.max()), float(-points.imag.min())
        self.shores = _shoreline(points[::-1]), _shoreline(points)
        """The x at which still water meets dry land, on the left and on the right."""
        self.has_dry_land = self.shallowest <= 0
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

    @property
    def least_cover(self) -> float:
        """The least depth over any crest or shelf that is under water."""
        y = np.pad(self.points.imag, 1, mode="edge")
        tops = y[1:-1][(y[1:-1] >= y[2:]) & (y[1:-1] >= y[:-2])]
        return float(-tops[tops < 0].max(initial=-self.deepest))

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

    def depths_within(self, left: float, right: float) -> Reals:
        inside = self.points[(self.points.real > left) & (self.points.real < right)]
        return np.append(-inside.imag, [self.depth(left), self.depth(right)])

    def buries(self, x: float, y: float) -> bool:
        return bool(np.count_nonzero(self.crossings(x) > y + 1e-9 * self.deepest) % 2)


def _shoreline(line: Complexes) -> float | None:
    """Where a line that ends on dry land last leaves the water."""
    if line[-1].imag < 0:
        return None
    side = line[np.flatnonzero(line.imag < 0)[-1] :][:2]
    return float(np.interp(0, side.imag, side.real))
