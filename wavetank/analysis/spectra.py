"""Spectra by Welch's method, one segment at a time.

SciPy's `welch` needs the whole record in memory, and gives no phases. Importing `scipy.signal`
for the window alone would nearly double the time that `analyse` takes.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wavetank.analysis.series import Series
from wavetank.analysis.statistics import levels
from wavetank.arrays import Complexes, Reals

LONGEST_SEGMENT = 2**15
_PERIODS_IN_SEGMENT = 24
_SLIGHT_TAPER = 0.2
_ROWS_PER_WAVE = 100


@dataclass(frozen=True)
class Segments:
    """Overlapping stretches that cover a series, each under a Tukey window."""

    series: Series
    length: int
    taper: float
    padding: int = 1
    overrun: bool = False
    """Segments run past both ends, so that a wave there counts as much as any other."""
    power: int = 1
    """Of the window. A higher one leaks less, and blurs more."""

    @classmethod
    def long(cls, series: Series, padding: int = 1) -> "Segments":
        """As long as memory allows, and nearly untapered, so that every wave counts alike."""
        series = _coarsened(series)
        return cls(series, min(len(series), LONGEST_SEGMENT), _SLIGHT_TAPER, padding)

    @classmethod
    def smoothing(cls, series: Series, sea_period: float | None) -> "Segments":
        """Short ones for a random sea, whose periodogram is ragged. The peak falls between bins."""
        if sea_period is None:
            return cls.long(series, padding=4)
        series = _coarsened(series)
        length = max(round(_PERIODS_IN_SEGMENT * sea_period / series.interval), 16)
        return cls(series, min(length, len(series), LONGEST_SEGMENT), 1.0, 4, overrun=True)

    @property
    def frequency(self) -> Reals:
        size = self.padding * self.length
        return np.arange(size // 2 + 1.0) / (size * self.series.interval)

    def __iter__(self) -> Iterator[Complexes]:
        """Transforms, scaled so that their squares add up to the spectral density (m²/Hz)."""
        rows, length = self.series.rows, self.length
        from_end = 1 - np.abs(2 * (np.arange(length) + 0.5) / length - 1)
        window = np.sin(np.pi / 2 * np.minimum(from_end / self.taper, 1)) ** (2 * self.power)
        if self.overrun:
            hop = max(length // 4, 1)
            starts, covers = range(hop - length, len(rows), hop), len(rows) / hop
        else:
            covers = math.ceil((len(rows) - length) / (length * (1 - self.taper / 2))) + 1
            starts = range(
                0, len(rows) - length + 1, (len(rows) - length) // max(covers - 1, 1) or 1
            )
        window *= math.sqrt(2 * self.series.interval / (window @ window) / covers)
        for start in starts:
            part = rows[max(start, 0) : start + length]
            weights = window[max(-start, 0) :][: len(part)]
            values = self.series.read(slice(part.start, part.stop))
            values = (values - np.average(values, axis=0, weights=weights)) * weights[:, None]
            yield np.fft.rfft(values, self.padding * length, axis=0)

    def density(self) -> Reals:
        """The shape is (frequency, column)."""
        return np.asarray(sum(np.abs(transform) ** 2 for transform in self))

    def peak_periods(self) -> Reals:
        """NaN where a segment holds under two such periods, as for a lone wave."""
        frequency, density = self.frequency, self.density()
        periods = np.full(self.series.width, np.nan)
        for column, top in enumerate(density.argmax(axis=0)):
            if 2 * self.padding <= top < frequency.size - 1:
                below, peak, above = density[top - 1 : top + 2, column]
                shift = (above - below) / (2 * (2 * peak - below - above))
                periods[column] = 1 / ((top + shift) * frequency[1])
        return periods


class SpectralFigures(NamedTuple):
    """Each has an entry for every column."""

    mean_period: Reals
    """m₀/m₁"""
    energy_period: Reals
    """m₋₁/m₀"""
    long_share: Reals
    """Of the variance, below the frequency that parts long waves from short ones."""


def spectral_figures(frequency: Reals, density: Reals, split: float) -> SpectralFigures:
    """From even frequencies that start at 0, which is left out."""
    step, frequency, density = frequency[1:2], frequency[1:], density[1:]
    total = density.sum(axis=0)
    shares = density / np.where(total > 0, total, np.nan)
    below = ((split - frequency) / step + 0.5).clip(0, 1)  # the split falls within a bin
    if not frequency.size:
        return SpectralFigures(*np.full((3, total.size), np.nan))
    return SpectralFigures(1 / (frequency @ shares), (1 / frequency) @ shares, below @ shares)


def _coarsened(series: Series) -> Series:
    """Skips rows of a record so fine that a segment would hold few waves."""
    if len(series) <= LONGEST_SEGMENT:
        return series
    steps = sum((np.diff(values, axis=0) ** 2).sum() for _, values in series.blocks(halo=1))
    size = len(series) * np.sum(levels(series).deviation ** 2)
    rows_per_wave = math.tau * math.sqrt(size / steps) if steps else 0
    return series.every(max(int(rows_per_wave / _ROWS_PER_WAVE), 1))
