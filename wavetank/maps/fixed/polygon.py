"""A bed of straight sides, mapped by the Schwarz–Christoffel formula."""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np
from pyfftw import next_fast_len

from wavetank.arrays import Complexes, Reals
from wavetank.maps.fixed.bed import CEILING, FixedBed, surface_origin
from wavetank.maps.fixed.christoffel import LEVEL, fill_descents, fill_slopes
from wavetank.maps.fixed.polyline import PointError, trace_bed
from wavetank.maps.fixed.prevertices import WINDOW, solve_strip
from wavetank.maps.fixed.quadrature import gauss_rule, graded_rule

_ANCHORS_PER_DEPTH = 12  # enough to resolve F along the surface to rounding error
_HAIR = 1e-100  # points on the bed are lifted by this, so that F_Z is finite at a corner


class PolygonBed(FixedBed):
    """The bed through [x, depth] points, level outside them. x may run backward.

    `rounding` softens the corners: the polygon is mapped deeper than asked, and the bed is the
    level line that lies this fraction of the way up from it. `vertices` are the corners and ends
    of the polygon that is mapped, and `prevertices` the Z that they come from.
    """

    def __init__(
        self, start: float, length: float, periodic: bool, points: Reals, rounding: float = 0.0
    ) -> None:
        if not 0 <= rounding < 1:
            raise PointError(f"rounding must be at least 0 and less than 1, not {rounding:g}.")
        line = trace_bed(start, length, periodic, points)
        self.rounding = rounding
        self.vertices = line.vertices.copy()
        self.vertices.imag /= 1 - rounding
        self._strip, side_means = solve_strip(line._replace(vertices=self.vertices), periodic)
        gaps = self._strip.gaps[: side_means.size]
        self._corner_depth = np.pi * length / gaps.sum()
        self._scale = np.pi / self._corner_depth
        super().__init__(start, length, self._corner_depth * (1 - rounding), periodic)

        anchors = next_fast_len(math.ceil(_ANCHORS_PER_DEPTH * self.period / self._corner_depth))
        along = np.append(0.0, np.cumsum(self._strip.gaps)) / self._scale
        along[gaps.size], along[-1] = length, self.period
        self._place_corners(along, anchors)
        self._mean_shift = 0.0
        if periodic:
            # F − Z has the same mean on the surface as on the bed, which starts at X = 0 so far.
            self._mean_shift = gaps @ (side_means.real - start) / gaps.sum() - length / 2
            slide = surface_origin(self.spectrum(0.0, anchors), length)
            self._mean_shift += slide
            self._place_corners(along - slide, anchors)
        self._anchors = np.fft.ifft(self.spectrum(0.0, anchors), norm="forward").real

    def _place_corners(self, along: Reals, samples: int) -> None:
        """Lay out one period's corners, at these X, and all their images within reach."""
        strip = self._strip
        self.prevertices = along[: self.vertices.size] - 1j * self._corner_depth
        laps = math.ceil(WINDOW / strip.gaps.sum()) + 1
        images = (along[:-1] + self.period * np.arange(-laps, laps + 2)[:, None]).ravel()
        rows = np.tile([strip.exponents, strip.levels, strip.angles], 2 * laps + 2)
        self._corners = np.vstack([images * self._scale, rows])
        self._corners[LEVEL] -= math.log(self._slopes_along(0.0, samples).mean().real)
        self._bends = np.concatenate([[-np.inf], images[rows[0] != 0], [np.inf]])

    def spectrum(self, level: float, count: int) -> Complexes:
        coefficients = np.fft.fft(self._slopes_along(level, count), norm="forward")
        coefficients[1:] /= 2j * np.pi * np.fft.fftfreq(count, self.period / count)[1:]
        coefficients[0] = self._mean_shift
        return coefficients

    def exact(self, where: Complexes) -> tuple[Complexes, Complexes]:
        along = where.real % self.period
        x, heights = along * self._scale, self._heights(where.imag)
        descents = np.empty(where.size, dtype=complex)
        fill_descents(self._corners, *gauss_rule(), x, heights, descents)
        z = self._surface(along) + (where.real - along) + descents / self._scale
        slopes = self._slopes(x, heights)
        mirrored = where.imag > 0
        return np.where(mirrored, z.conj(), z), np.where(mirrored, slopes.conj(), slopes)

    def outline(self, t: float) -> Complexes:
        return self._rounded_bed[0] if self.rounding else self.vertices

    def basin_area(self, t: float) -> float:
        return self._rounded_bed[1] if self.rounding else super().basin_area(t)

    def ceiling(self, along: Reals) -> Reals:
        along = along % self.period
        after = np.searchsorted(self._bends, along).clip(1, self._bends.size - 1)
        aside = np.minimum(along - self._bends[after - 1], self._bends[after] - along)
        return np.where(aside < self._corner_depth / 2, CEILING * self._corner_depth, np.inf)

    @cached_property
    def _rounded_bed(self) -> tuple[Complexes, float]:
        """The outline and the area, from quadrature nodes that gather at the corners."""
        corners = self.prevertices.real
        nodes, weights = [corners[[0, -1]]], [np.zeros(2)]
        for left, right in pairwise(corners):
            if right > left:
                offsets, shares = graded_rule((right - left) / 2, self._corner_depth - self.depth)
                nodes += [left + offsets, right - offsets]
                weights += [shares, shares]
        along = np.concatenate(nodes)
        z, slopes = self.exact(along - 1j * self.depth)
        return z[np.argsort(along)], float(-np.concatenate(weights) @ (z.imag * slopes.real))

    def _surface(self, along: Reals) -> Reals:
        """F on Y = 0, integrated from the nearest of the points at which it is known."""
        spacing = self.period / self._anchors.size
        nearest = np.rint(along / spacing).astype(int)
        span = along - nearest * spacing
        nodes, weights = gauss_rule()
        x = (along[:, None] - span[:, None] * nodes).ravel() * self._scale
        slopes = self._slopes(x, np.full(x.size, np.pi)).real.reshape(-1, nodes.size)
        known = self.start + nearest * spacing + self._anchors[nearest % self._anchors.size]
        return known + span * (slopes @ weights)

    def _heights(self, levels: Reals) -> Reals:
        """Height above the corners, in the strip of depth π, of each level or its mirror image."""
        heights = (self._corner_depth - np.abs(levels)).clip(-8 * self._corner_depth) * self._scale
        return np.where(heights > -1e-9, np.maximum(heights, _HAIR), heights)

    def _slopes_along(self, level: float, count: int) -> Complexes:
        x = np.arange(count) * (self.period * self._scale / count)
        slopes = self._slopes(x, self._heights(np.full(count, level)))
        return slopes.conj() if level > 0 else slopes

    def _slopes(self, x: Reals, heights: Reals) -> Complexes:
        slopes = np.empty(x.size, dtype=complex)
        fill_slopes(self._corners, x, heights, slopes)
        return slopes
