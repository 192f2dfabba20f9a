"""Finds the gaps of a polygon that has too many sides for a full Jacobian.

Newton's steps are taken with a band of it, and Anderson mixing makes up for the rest.
"""

import math

import numpy as np
from scipy.linalg import solve_banded

from wavetank.arrays import Reals
from wavetank.maps.fixed.polyline import Polyline
from wavetank.maps.fixed.side_sweeps import BAND, SideSweeps
from wavetank.maps.fixed.strip import Solution, whole_period
from wavetank.spectral.fixed_point import solve_fixed_point

_SMALLEST_GAP = 1e-90
_LONGEST_STEP, _SHORT_STEP, _CONVERGED = 6.0, 1.0, 3e-8
_ITERATIONS = 80


def solve_many_sides(
    line: Polyline, periodic: bool, log_gaps: Reals
) -> tuple[Reals, Solution | None]:
    """The last gaps that were tried, and the solution if they are one."""
    newton = _BandedNewton(line, periodic, log_gaps)
    for _ in range(_ITERATIONS):
        before, log_gaps = log_gaps, newton.improved(log_gaps)
        if not np.abs(log_gaps - before).max() > _SHORT_STEP:
            break
    solved = solve_fixed_point(newton.improved, log_gaps, _CONVERGED, _ITERATIONS, memory=30)
    if solved is None:
        return newton.tried, None
    newton.improved(solved)
    return solved, newton.solution


class _BandedNewton:
    def __init__(self, line: Polyline, periodic: bool, log_gaps: Reals) -> None:
        self._vertices, self._angles, self._periodic = line.vertices, line.angles, periodic
        self.tried, count = log_gaps, log_gaps.size
        self._sweeps = SideSweeps(whole_period(np.exp(log_gaps), line.angles, periodic), count)
        rows = np.arange(count)[:, None]
        columns = rows + np.arange(-BAND, BAND + 1)
        folded = np.minimum(np.maximum(columns, -1 - columns), 2 * count - 1 - columns)
        # A mirror image's gap is the gap itself. Those across a periodic end are off the band.
        self._kept = folded == columns if periodic else np.ones(columns.shape, bool)
        self._slots = ((BAND + rows - folded) * count + folded)[self._kept]

    def improved(self, log_gaps: Reals) -> Reals:
        """One step on. NaN if these gaps are beyond measuring."""
        if not np.abs(log_gaps).max() < -math.log(_SMALLEST_GAP):
            return log_gaps * np.nan
        gaps, chords = np.exp(log_gaps), np.diff(self._vertices)
        strip = whole_period(gaps, self._angles, self._periodic)
        sides = self._sweeps.measure(strip)
        excess = sides.log_lengths - np.log(np.abs(chords))
        side_means = self._vertices[1:] - sides.centroids * chords
        with np.errstate(all="ignore"):
            strays = np.cumsum(chords * np.expm1(excess - np.average(excess, weights=gaps)))
        self.tried, self.solution = log_gaps, Solution(strip, side_means, np.abs(strays).max())

        # ℓ sums over all sides to the left, so it is each row less the one before that is banded.
        band = np.bincount(self._slots, sides.gradients[self._kept], (2 * BAND + 2) * gaps.size)
        band = np.diff(band.reshape(-1, gaps.size), axis=0, prepend=0)
        band[BAND + 1] -= self._angles * gaps / np.pi
        wanted = np.zeros((gaps.size, 2))
        wanted[1:, 0], wanted[0, 1] = -np.diff(excess), 1
        reshape, rescale = solve_banded((BAND + 1, BAND), band, wanted, check_finite=False).T

        # The sides need only be in proportion. The mean of F − Z on the bed sets the depth.
        areas = -gaps * side_means.imag
        surplus = areas.sum() * np.log(areas.sum() / (np.pi * chords.real.sum()))
        step = reshape - rescale * (surplus + areas @ reshape) / (areas @ rescale)
        return log_gaps + step / max(1.0, np.abs(step).max() / _LONGEST_STEP)
