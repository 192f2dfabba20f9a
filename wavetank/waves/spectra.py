"""Sea spectra."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wavetank.arrays import Reals
from wavetank.waves.theory import Water

SpectralShape = Callable[[Reals], Reals]
"""Spectral density as a function of frequency (Hz), on any scale."""


def jonswap(peak: float, gamma: float) -> SpectralShape:
    """With gamma = 1 this is the Pierson–Moskowitz spectrum."""

    def shape(frequency: Reals) -> Reals:
        ratio = np.maximum(frequency / peak, 0.01)
        width = np.where(ratio <= 1, 0.07, 0.09)
        enhancement = gamma ** np.exp(-(((ratio - 1) / width) ** 2) / 2)
        return ratio**-5 * np.exp(-1.25 * ratio**-4) * enhancement

    return shape


def tma(peak: float, gamma: float, water: Water) -> SpectralShape:
    """JONSWAP times Kitaigorodskii's factor for finite depth."""

    def shape(frequency: Reals) -> Reals:
        k = water.wavenumber(2 * np.pi * np.maximum(frequency, 0.01 * peak))
        factor = np.tanh(k * water.depth) ** 2 * water.phase_speed(k) / (2 * water.group_speed(k))
        return jonswap(peak, gamma)(frequency) * factor

    return shape


def tabulated(frequencies: Reals, densities: Reals) -> SpectralShape:
    return lambda frequency: np.interp(frequency, frequencies, densities, left=0, right=0)


@dataclass(frozen=True)
class Spectrum:
    """A shape, cut to a band (Hz), and scaled to a significant height if there is one."""

    shape: SpectralShape
    band: tuple[float, float]
    significant_height: float | None = None

    @cached_property
    def shape_variance(self) -> float:
        frequency = np.linspace(*self.band, 8193)
        return float(np.trapezoid(self.shape(frequency), frequency))

    @property
    def variance(self) -> float:
        if self.significant_height is None:
            return self.shape_variance
        return (self.significant_height / 4) ** 2

    def density(self, frequency: Reals) -> Reals:
        """m²/Hz"""
        inside = (frequency >= self.band[0]) & (frequency <= self.band[1])
        return inside * self.shape(frequency) * (self.variance / self.shape_variance)

    def lines(self, period: float) -> tuple[Reals, Reals]:
        """The harmonics of 1/period (Hz), and the variance in the part of the band nearest each."""
        first, last = (max(1, round(edge * period)) for edge in self.band)
        frequency = np.arange(first, last + 1) / period
        return frequency, self.split(frequency[1:] - 0.5 / period)

    def split(self, cuts: Reals) -> Reals:
        """The variance in each of the parts into which these frequencies cut the band."""
        edges = np.concatenate([self.band[:1], cuts.clip(*self.band), self.band[1:]])
        inner = edges[:-1, None] + np.diff(edges)[:, None] * (np.arange(8) + 0.5) / 8
        variance = self.shape(inner).mean(axis=1) * np.diff(edges)
        return variance * (self.variance / variance.sum())
