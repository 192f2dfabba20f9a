"""Passes a motion through a linear filter, a stretch at a time."""

import math
from collections.abc import Callable

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.waves.motion import (
    KNOTS_PER_PERIOD,
    Motion,
    SplineMotion,
    smooth_step,
    spline_gain,
)


def filtered(
    motion: Motion,
    start: float,
    response: Callable[[Reals], Complexes],
    quickest: float,
    memory: float,
) -> SplineMotion:
    """The motion is at rest before `start`. `response` is for a time factor exp(iωt).

    It is followed up to a few times `quickest` (rad/s), and must forget within `memory` (s).
    """
    spacing = math.tau / (KNOTS_PER_PERIOD * quickest)
    reach = math.ceil(2 * memory / spacing)
    lags = np.arange(-reach, reach + 1)
    angle = math.tau * np.fft.rfftfreq(4 * lags.size)
    gain = response(angle / spacing) / spline_gain(angle) * _fade(angle / math.pi)
    taps = np.fft.irfft(gain)[lags] * _fade(np.abs(lags) / reach)

    def coefficients(first: int, count: int) -> Reals:
        knots = np.maximum(np.arange(first - reach, first + count + reach), 0)
        return np.convolve(motion.sample(start + spacing * knots)[0], taps, "valid")

    return SplineMotion(coefficients, start, spacing, motion.reach * np.abs(taps).sum())


def _fade(u: Reals) -> Reals:
    """From one at u = 1/2 to nothing at u = 1."""
    return smooth_step(2 - 2 * u)
