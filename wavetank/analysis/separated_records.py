"""The incident and the reflected waves through time, at the first gauge of an array."""

import math

import numpy as np

from wavetank.analysis.currents import opposed_wavenumbers
from wavetank.analysis.filters import filtered
from wavetank.analysis.separation import WORST_CONDITION, condition
from wavetank.analysis.series import Series
from wavetank.analysis.statistics import levels
from wavetank.arrays import Complexes, Reals
from wavetank.waves.theory import Water

UNSURE_PERIODS = 3
"""Within this many periods of either end of a record, the separation feels what lies beyond."""
_ROUND_ONE_FREQUENCY = 0.75, 1.25
_FADE = 0.4  # of the frequency at either edge of the band


def separated_records(
    series: Series, x: Reals, water: Water, fitted: Reals, peak_k: float, current: float = 0.0
) -> Series:
    """Two columns: the waves going right, and those going left, at x[0].

    `fitted` holds the frequencies that the array's fit took in. If that is the one frequency of
    regular waves, `peak_k` is their true wavenumber, and their harmonics are left out.
    """
    low, high, stretch = fitted[0], fitted[-1], 1.0
    if fitted.size == 1:
        low, high = fitted[0] * np.array(_ROUND_ONE_FREQUENCY)
        stretch = peak_k / opposed_wavenumbers(water, current, math.tau * fitted[0])[0]

    def separate(frequency: Reals, transform: Complexes) -> Complexes:
        outside = np.maximum(1 - frequency / low, frequency / high - 1) / _FADE
        band = np.flatnonzero(outside < 1)
        k, excess = opposed_wavenumbers(water, current, math.tau * frequency[band])
        band, k, excess = (each[np.isfinite(k)] for each in (band, stretch * k, excess))
        # Sharp edges would ring, so the band fades out, as do frequencies that the spacing hides.
        hidden = condition(k, x) / WORST_CONDITION - 1
        weights = np.cos(np.pi / 2 * np.maximum(outside[band], hidden).clip(0, 1)) ** 2
        trains = np.exp(np.multiply.outer(np.outer(k, x - x[0]), [-1j, 1j]))
        trains *= np.exp(-1j * np.outer(excess, x - x[0]))[..., None]
        waves = np.zeros((frequency.size, 2), complex)
        waves[band] = weights[:, None] * (np.linalg.pinv(trains) @ transform[band, :, None])[..., 0]
        return waves

    return filtered(series, levels(series).mean, separate, 2)
