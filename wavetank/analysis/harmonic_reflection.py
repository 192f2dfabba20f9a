"""The reflection of regular waves by energy, with that of their harmonics."""

import math
from typing import NamedTuple

import numpy as np

from wavetank.analysis.currents import flux_per_variance, opposed_wavenumbers
from wavetank.analysis.separation import WORST_CONDITION, Separation, condition, fit_trains
from wavetank.arrays import Complexes, Reals
from wavetank.waves.theory import Water

_MOST_UNEXPLAINED = 0.02  # of the variance


class HarmonicFluxes(NamedTuple):
    rightward: float
    """NaN, as is `leftward`, if the gauges cannot tell which way the harmonics go."""
    leftward: float
    fraction: float
    """Of the variance, in the harmonics above the first."""


def harmonic_fluxes(
    amplitudes: Complexes, x: Reals, first: Separation, water: Water, current: float
) -> HarmonicFluxes:
    """`amplitudes` is by (gauge, harmonic). Each is free or bound, whichever fits better."""
    omega = math.tau * first.trains.frequency
    speeds = np.array([flux_per_variance(water, way * current, omega)[0] for way in (1, -1)])
    fluxes = speeds * [first.trains.onward[0], first.trains.back[0]]
    variances = np.nan_to_num(np.mean(np.abs(amplitudes) ** 2, axis=0)) / 2
    excess, unexplained = opposed_wavenumbers(water, current, omega[0])[1], 0.0
    for n in np.flatnonzero(variances)[1:] + 1:
        free = opposed_wavenumbers(water, current, n * omega[0])
        k, shift = np.array([free, (n * first.peak_k, n * excess)]).T
        usable = condition(k, x) <= WORST_CONDITION
        if x.size < 3 or not usable.any():  # two gauges fit either kind exactly
            unexplained += variances[n - 1]
            continue
        turned = amplitudes[:, n - 1] * np.exp(1j * np.outer(shift[usable], x))
        fits = fit_trains(k[usable], x, turned) / 2
        best = fits[2].argmin()
        free_speeds = [flux_per_variance(water, way * current, n * omega)[0] for way in (1, -1)]
        fluxes += fits[:2, best] * (speeds if np.flatnonzero(usable)[best] else free_speeds)
        unexplained += fits[2, best]
    total = variances.sum() or math.nan
    if unexplained > _MOST_UNEXPLAINED * total:
        fluxes *= math.nan
    return HarmonicFluxes(float(fluxes[0]), float(fluxes[1]), float(1 - variances[0] / total))
