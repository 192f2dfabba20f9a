"""A bed of straight sides, mapped by the Schwarz–Christoffel formula."""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from pyfftw import next_fast_len

from wavetank.arrays import Complexes, Reals
from wavetank.maps.fixed.bed import CEILING, FixedBed, surface_origin
from wavetank.maps.fixed.box_tree import BoxTree
from wavetank.maps.fixed.christoffel import EXPONENT, POSITION
from wavetank.maps.fixed.polyline import PointError, trace_bed
from wavetank.maps.fixed.prevertices import solve_strip
from wavetank.maps.fixed.quadrature import graded_rule
from wavetank.maps.fixed.strip import WINDOW, Strip

_SAMPLES_PER_DEPTH = 12  # enough to resolve F along the surface to rounding error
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
        strip, side_means, self.misfit = solve_strip(
            line._replace(vertices=self.vertices), periodic
        )
        gaps = strip.gaps[: side_means.size]
        self._corner_depth = np.pi * length / gaps.sum()
        self._scale = np.pi / self._corner_depth
        super().__init__(start, length, self._corner_depth * (1 - rounding), periodic)

        along = np.append(0.0, np.cumsum(strip.gaps)) / self._scale
        along[gaps.size], along[-1] = length, self.period
        corners = _with_images(strip, along * self._scale)
        self._tree = BoxTree(corners, length * self._scale)
        surface = np.array([length * self._scale]), np.array([np.pi])
        self._stretch = length / self._tree.integrals(*surface)[0].real
        self._slide = self._mean_shift = self._origin = 0.0
        if periodic:
            # F − Z has the same mean on the surface as on the bed, which starts at X = 0 so far.
            self._mean_shift = gaps @ (side_means.real - start) / gaps.sum() - length / 2
            samples = next_fast_len(math.ceil(_SAMPLES_PER_DEPTH * length / self._corner_depth))
            spectrum = self.spectrum(0.0, samples)
            self._origin, self._slide = spectrum.sum().real, surface_origin(spectrum, length)
            self._mean_shift += self._slide
        self.prevertices = along[: self.vertices.size] - self._slide - 1j * self._corner_depth
        bends = corners[POSITION, corners[EXPONENT] != 0] / self._scale - self._slide
        self._bends = np.concatenate([[-np.inf], bends, [np.inf]])

    def spectrum(self, level: float, count: int) -> Complexes:
        where = np.arange(count) * (self.period / count) + 1j * level
        coefficients = np.fft.fft(self._slopes(where), norm="forward")
        coefficients[1:] /= 2j * np.pi * np.fft.fftfreq(count, self.period / count)[1:]
        coefficients[0] = self._mean_shift
        return coefficients

    def exact(self, where: Complexes) -> tuple[Complexes, Complexes]:
        images, along, reflected = self._fold(where.real)
        z = self._stretch * self._tree.integrals(along * self._scale, self._heights(where.imag))
        z = self.start + self._origin + images + np.where(reflected, -z.conj(), z)
        return np.where(where.imag > 0, z.conj(), z), self._slopes(where)

    @property
    def corners(self) -> Reals:
        return self.prevertices.real

    def deepened(self, lid: float) -> "PolygonBed":
        """Rounding depends on the depth, so a rounded bed is followed by its outline."""
        outline = self.outline(0.0)
        points = np.column_stack([outline.real, lid - outline.imag])
        return PolygonBed(self.start, self.length, self.periodic, points)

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
                offsets, rule_weights = graded_rule(
                    (right - left) / 2, self._corner_depth - self.depth
                )
                nodes += [left + offsets, right - offsets]
                weights += [rule_weights, rule_weights]
        along = np.concatenate(nodes)
        z, slopes = self.exact(along - 1j * self.depth)
        return z[np.argsort(along)], float(-np.concatenate(weights) @ (z.imag * slopes.real))

    def _slopes(self, where: Complexes) -> Complexes:
        _, along, reflected = self._fold(where.real)
        slopes = self._tree.slopes(along * self._scale, self._heights(where.imag))
        slopes *= self._stretch * self._scale
        return np.where(reflected != (where.imag > 0), slopes.conj(), slopes)

    def _fold(self, along: Reals) -> tuple[Reals, Reals, NDArray[np.bool_]]:
        """The nearest image of the left end, the distance from it, and whether that is leftward."""
        along = along + self._slide
        images = self.period * (np.floor if self.periodic else np.rint)(along / self.period)
        distances = np.minimum(np.abs(along - images), self.length)
        return images, distances, (along < images) & (not self.periodic)

    def _heights(self, levels: Reals) -> Reals:
        """Height above the corners, in the strip of depth π, of each level or its mirror image."""
        heights = (self._corner_depth - np.abs(levels)).clip(-8 * self._corner_depth) * self._scale
        return np.where(heights > -1e-9, np.maximum(heights, _HAIR), heights)


def _with_images(strip: Strip, along: Reals) -> Reals:
    """The table of one period's corners, at these x, and of all their images within reach."""
    laps = math.ceil((WINDOW + np.pi) / along[-1]) + 1
    images = (along[:-1] + along[-1] * np.arange(-laps, laps + 2)[:, None]).ravel()
    rows = np.tile([strip.exponents, strip.levels, strip.angles], 2 * laps + 2)
    return np.vstack([np.maximum.accumulate(images), rows])
