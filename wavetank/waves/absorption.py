"""Filters that let a paddle or a wall absorb waves, from the elevation that it senses.

By linear theory a face that moves at the speed U raises that elevation by Y·U. If it yields at
U = −G·η, it reflects (1 − G·Y*)/(1 + G·Y) of a wave. The ideal G = 1/Y* would have to know the
future, so G is fitted as a sum of damped oscillators with positive weights. Any such sum only takes
energy out, at every frequency, so the tank is stable whatever stands in it.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.spectral.nonnegative import nonnegative_least_squares
from wavetank.waves.paddles import PaddleFace
from wavetank.waves.theory import Water

_LOG_STEP = 0.05
_RIDGE = 1e-4  # makes the fit unique


class Oscillators(NamedTuple):
    """Each has x″ + damping·x′ + stiffness·x = the input. The output is Σ weight·x′."""

    stiffness: Reals
    damping: Reals
    weights: Reals

    @property
    def quickest(self) -> float:
        """The highest rate in the bank (rad/s)."""
        return float(max(np.sqrt(self.stiffness).max(), self.damping.max()))

    def responses(self, omega: Reals) -> Complexes:
        """By frequency and oscillator, for a time factor exp(iωt) and a weight of one."""
        s = 1j * omega[:, None]
        return s / (s * s + self.damping * s + self.stiffness)

    def fitted(self, omega: Reals, wanted: Complexes, importance: Reals) -> "Oscillators":
        """With the weights that give the least relative error."""
        scale = self.damping * np.average(np.abs(wanted), weights=importance)
        root = np.sqrt(importance / importance.sum())
        terms = self.responses(omega) * scale * (root / wanted)[:, None]
        system = np.vstack([terms.real, terms.imag, _RIDGE * np.eye(scale.size)])
        coefficients = nonnegative_least_squares(system, np.pad(root, (0, len(system) - root.size)))
        return self._replace(weights=coefficients * scale)


def oscillators(peak: float, quickest: float) -> Oscillators:
    """A bank for waves around a frequency (rad/s), with no rate above `quickest`."""
    lags = np.geomspace(peak / 8, quickest, 6)
    natural = np.geomspace(peak / 2, quickest, 14).repeat(2)
    damping = np.append(lags, natural * np.tile([0.25, 0.8], 14))
    return Oscillators(np.append(np.zeros(lags.size), natural**2), damping, np.zeros(damping.size))


def broad_oscillators(peak: float, quickest: float, returning: float) -> Oscillators:
    """A smaller bank, for a Y that hardly varies. Having no sharp peaks, it excites less noise.

    After a push, the output's integral goes back to zero at the rate `returning`.
    """
    lags, natural = np.geomspace(peak / 2, quickest, 3), np.geomspace(peak / 2, quickest, 7)
    damping = np.append(lags, 0.8 * natural)
    return Oscillators(np.append(returning * lags, natural**2), damping, np.zeros(damping.size))


def rise_per_speed(
    face: PaddleFace,
    water: Water,
    omega: Reals,
    k_last: float,
    felt: Callable[[Reals], Reals] = np.ones_like,
) -> Complexes:
    """Y, from the fraction that is `felt` of each wavenumber up to `k_last`.

    Each wavenumber is an oscillator that the face drives. The one in resonance carries the wave
    away, and the rest, summed as a principal value, are the evanescent hump.
    """
    k = water.wavenumber(omega)
    steps = np.arange(-200, math.log(k_last / k.min()) / _LOG_STEP + 1) + 0.5
    others = k[:, None] * np.exp(_LOG_STEP * steps)
    kept = np.clip(np.log(k_last / others) / _LOG_STEP + 0.5, 0, 1) * felt(others)
    detuning = water.frequency(others) ** 2 - omega[:, None] ** 2
    hump = (kept * others * face.overlap(others, water.depth) / detuning).sum(axis=1) * _LOG_STEP
    return felt(k) * face.gain(omega, water) / omega + 2j / np.pi * omega * hump
