"""Incident and reflected waves at an array of gauges, by least squares (Mansard and Funke).

With two gauges the fit is exact, and is Goda and Suzuki's. Currents are positive to the right.
"""

import math
from typing import NamedTuple

import numpy as np

from wavetank.analysis.currents import opposed_wavenumbers
from wavetank.analysis.gauge_arrays import alikeness
from wavetank.analysis.series import Series
from wavetank.analysis.spectra import Segments
from wavetank.analysis.statistics import levels
from wavetank.arrays import Complexes, Reals
from wavetank.waves.theory import Water

WORST_CONDITION = 6.0
"""That of two gauges a twentieth of a wavelength apart, which is the usual limit."""
_BAND = 0.01  # of the peak density
MOST_STRETCH = 0.15  # of the wavenumber
_WAVENUMBERS_TRIED = 41


class Trains(NamedTuple):
    """The variance of the waves going each way, at the frequencies that were fitted."""

    frequency: Reals
    onward: Reals
    back: Reals

    def reversed(self) -> "Trains":
        return Trains(self.frequency, self.back, self.onward)


class Separation(NamedTuple):
    """Heights are those of a regular wave, or else Hm0."""

    rightward: float
    leftward: float
    misfit: float
    """The RMS that two linear wave trains do not explain, over that of the signal."""
    peak_k: float
    """NaN if a current lets those waves go only one way."""
    k: Reals
    """The wavenumbers that hold the energy. On a current, they are the means of the two ways."""
    shares: Reals
    """How much of it each holds."""
    trains: Trains
    """Onward is to the right."""

    def left_out(self, x: Reals) -> float:
        """The share of the energy for which gauges at these places are ill-conditioned."""
        return float(self.shares @ (condition(self.k, x) > WORST_CONDITION))


def condition(k: Reals, x: Reals) -> Reals:
    """The fit's condition number. Gauges half a wavelength apart cannot tell the two directions."""
    alike = alikeness(k, x)
    return np.sqrt((1 + alike) / np.maximum(1 - alike, 1e-12))


def fit_trains(k: Reals, x: Reals, amplitudes: Complexes) -> Reals:
    """The squares of the waves going right and left, and of what is left over, at each k."""
    trains = np.exp(np.multiply.outer(np.outer(k, x - x.mean()), [-1j, 1j]))
    waves = np.linalg.pinv(trains) @ amplitudes[..., None]  # unlike lstsq, for all k at once
    rest = amplitudes - (trains @ waves)[..., 0]
    return np.vstack([np.abs(waves[..., 0].T) ** 2, (np.abs(rest) ** 2).mean(axis=1)])


def separate_regular(
    first: Complexes, x: Reals, period: float, water: Water, current: float = 0.0
) -> Separation:
    """From each gauge's first harmonic. The current must not block it."""
    linear, excess = opposed_wavenumbers(water, current, math.tau / period)
    first = first * np.exp(1j * excess * x)
    k = np.array([_fitted_wavenumber(first, x, float(linear))])
    right, left, rest = np.sqrt(fit_trains(k, x, first)[:, 0]).tolist()
    misfit = rest / (math.sqrt(np.mean(np.abs(first) ** 2)) or math.nan)
    trains = Trains(*np.array([[1 / period], [right**2 / 2], [left**2 / 2]]))
    return Separation(2 * right, 2 * left, misfit, float(k[0]), k, np.ones(1), trains)


def _fitted_wavenumber(first: Complexes, x: Reals, linear: float) -> float:
    """Steep waves are longer than linear ones, and the difference would pass for a reflection."""
    from scipy.optimize import minimize_scalar

    def rest(stretch: Reals) -> Reals:
        return fit_trains(linear * (1 + stretch), x, first)[2]

    reach = min(MOST_STRETCH, math.pi / 2 / (linear * np.ptp(x)))
    tried, step = np.linspace(-reach, reach, _WAVENUMBERS_TRIED, retstep=True)
    usable = condition(linear * (1 + tried), x) <= WORST_CONDITION
    if x.size < 3 or not usable[_WAVENUMBERS_TRIED // 2]:
        return linear
    best = tried[usable][rest(tried[usable]).argmin()]
    near = tried[usable & (np.abs(tried - best) < 1.5 * step)]
    bounds, options = (near[0], near[-1]), {"xatol": 1e-12}
    return linear * (1 + minimize_scalar(lambda s: rest(s)[0], None, bounds, options=options).x)


def separate_irregular(series: Series, x: Reals, water: Water, current: float = 0.0) -> Separation:
    """Frequency by frequency, over those that hold the energy and that the spacing can tell."""
    segments = Segments.long(series)
    frequency, density = segments.frequency[1:], segments.density()[1:].mean(axis=1)
    # The taper weighs the record unevenly, so take the variance from the record itself.
    scale = np.mean(levels(series).deviation ** 2) / density.sum()
    smooth = np.convolve(np.pad(density, 4), np.ones(9), "valid")
    band = np.flatnonzero(smooth >= _BAND * smooth.max())
    k, excess = opposed_wavenumbers(water, current, math.tau * frequency[band])
    density, usable, blocked = density[band], condition(k, x) <= WORST_CONDITION, np.isnan(k)
    turn, fits = np.exp(1j * np.outer(excess[usable], x)), np.zeros((3, band.size))
    for each in segments:
        fits[:, usable] += fit_trains(k[usable], x, turn * each[1 + band[usable]])
    fits[0 if current > 0 else 1, blocked] = density[blocked]  # they can only go downstream
    usable |= blocked
    fits = fits[:, usable]
    right, left, rest = fits.sum(axis=1) if usable.any() else np.full(3, np.nan)
    return Separation(
        4 * math.sqrt(right * scale),
        4 * math.sqrt(left * scale),
        math.sqrt(rest / (density[usable].sum() or 1.0)),
        float(k[smooth[band].argmax()]),
        k,
        density / density.sum(),
        Trains(frequency[band[usable]], fits[0] * scale, fits[1] * scale),
    )
