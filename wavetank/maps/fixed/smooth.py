"""A fixed bed given as a depth at each x, mapped by a Fourier series."""

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.maps.fixed.bed import CEILING, FixedBed, surface_origin
from wavetank.maps.fourier_fit import BedFitter, Depth
from wavetank.maps.fourier_sum import sum_modes

_AMPLE_NODES = 2**14
_OUTLINE_STRIDE = 8


class SmoothBed(FixedBed):
    """The bed at `depth(x)`. `misfit` is the most, in metres, by which the map misses it.

    F = start + Z + shift + P(Z) + conj P(conj Z), where P = Σ p·exp(ik(Z + iH)) over k > 0 fades
    upward from the bed, and its mirror image keeps the surface level.
    """

    def __init__(self, start: float, length: float, periodic: bool, depth: Depth) -> None:
        fitter = BedFitter(start, length, periodic, level_surface=True, ample_nodes=_AMPLE_NODES)
        depths, self.misfit = fitter.fit(depth)
        self.terms = depths.size
        super().__init__(start, length, float(depths.mean()), periodic)
        self._depth_at = depth
        self._outline = fitter.survey(depth)[::_OUTLINE_STRIDE]

        waves = fitter.amplitudes(depths)
        k = self._wavenumbers = np.arange(waves.size) * (2 * np.pi / self.period)
        self._amplitudes = np.append(0, 1j * waves[1:] / np.expm1(-2 * k[1:] * self.depth))
        self._shift = 0.0
        if periodic:
            self._shift = surface_origin(self.spectrum(0.0, depths.size), length)
            self._amplitudes *= np.exp(1j * k * self._shift)
        # −∮ y dx, by Parseval's theorem.
        swell = np.abs(waves[1:]) ** 2 @ (k[1:] / np.tanh(k[1:] * self.depth)) / 2
        self._area = length * (self.depth + float(swell))

    def spectrum(self, level: float, count: int) -> Complexes:
        kept = slice(1, min(self._amplitudes.size, count // 2))
        amplitudes, k = self._amplitudes[kept], self._wavenumbers[kept]
        coefficients = np.zeros(count, dtype=complex)
        coefficients[0] = self._shift
        coefficients[kept] = amplitudes * np.exp(-k * (self.depth + level))
        coefficients[: -kept.stop : -1] = amplitudes.conj() * np.exp(-k * (self.depth - level))
        return coefficients

    def exact(self, where: Complexes) -> tuple[Complexes, Complexes]:
        series = np.array([self._amplitudes, 1j * self._wavenumbers * self._amplitudes])
        bed = sum_modes(series, self.period, where + 1j * self.depth)
        mirror = sum_modes(series, self.period, where.conj() + 1j * self.depth)
        offset, slope = bed + mirror.conj()
        return self.start + self._shift + where + offset, 1 + slope

    def deepened(self, lid: float) -> "SmoothBed":
        return SmoothBed(self.start, self.length, self.periodic, lambda x: self._depth_at(x) + lid)

    def outline(self, t: float) -> Complexes:
        return self._outline

    def basin_area(self, t: float) -> float:
        return self._area

    def ceiling(self, along: Reals) -> Reals:
        return np.full(along.shape, CEILING * self.depth)
