"""From a paddle to a place in the tank and back, by linear theory over a gently sloping bed."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from wavetank.arrays import Complexes, Reals
from wavetank.spectral.grid import fast_size
from wavetank.waves.motion import (
    KNOTS_PER_PERIOD,
    SplineMotion,
    fixed_spline,
    smooth_step,
    spline_gain,
)
from wavetank.waves.paddles import PaddleFace
from wavetank.waves.theory import Water

Band = tuple[float, float]
"""The lowest and highest frequency (Hz)."""

_BELOW, _ABOVE = 0.75, 1.1  # of a band's edges: where nothing is left
_RINGING = 8  # periods of a band's edge
_TABLE, _MOST_OFFSETS = 2048, 24


def band_weight(frequency: Reals, band: Band) -> Reals:
    """1 within the band, and 0 from a little outside it."""
    low, high = band
    rise = (frequency / low - _BELOW) / (1 - _BELOW) if low else 1.0
    fall = (_ABOVE - frequency / high) / (_ABOVE - 1)
    return smooth_step(np.minimum(rise, fall))


@dataclass(frozen=True)
class Passage:
    face: PaddleFace
    water: Water
    """At the paddle."""
    distance: float = 0.0
    depths: tuple[float, ...] = ()
    """At even steps from the paddle to the place, both included. None over a level bed."""

    def response(self, frequency: Reals) -> Complexes:
        """The elevation at the place for a unit stroke, both as multiples of exp(2πi·f·t)."""
        omega = math.tau * frequency
        table = np.linspace(omega.min(), omega.max(), min(omega.size, _TABLE))
        k = self._along().wavenumber(table)
        speeds = self._along().group_speed(k)
        size = self.face.gain(table, self.water) * np.sqrt(speeds[0] / speeds[-1])
        size, phase = (np.interp(omega, table, each / table) * omega for each in (size, k.mean(0)))
        return 1j * size * np.exp(-1j * phase * self.distance)

    def travel_time(self, frequency: float) -> float:
        along = self._along()
        speeds = along.group_speed(along.wavenumber(math.tau * frequency))
        return self.distance * float(np.mean(1 / speeds))

    def stroke(self, times: Reals, elevation: Reals, band: Band) -> SplineMotion:
        """What makes this elevation, at even times, with still water before and after it.

        A band that begins at 0 leaves the paddle where it has pushed the water to.
        """
        interval = (times[-1] - times[0]) / (times.size - 1)
        ringing = _RINGING / (band[0] or band[1] / 4)
        before = math.ceil((self.travel_time(_ABOVE * band[1]) + ringing) / interval)
        count = fast_size(before + times.size + ringing / interval)
        span = count * interval
        frequency = np.arange(min(_ABOVE * band[1] * span, count // 2), dtype=float) / span
        frequency[0] = 1e-6 / span
        wanted = np.fft.rfft(np.pad(elevation, (before, 0)), count, norm="forward")
        strokes = wanted[: frequency.size] * band_weight(frequency, band) / self.response(frequency)

        size = fast_size(KNOTS_PER_PERIOD * frequency.size)
        drift = -math.tau * frequency[0] * strokes[0].imag
        strokes[0] = 0
        strokes /= spline_gain(math.tau * frequency * span / size)
        knots = np.fft.irfft(strokes, size, norm="forward") + drift * span / size * np.arange(size)
        rest = 0.0 if band[0] else knots[0]
        return fixed_spline(knots - rest, times[0] - before * interval, span / size)

    def _along(self) -> Water:
        """With a row for each step of the way."""
        return replace(self.water, depth=np.array(self.depths or [self.water.depth])[:, None])


def stroke_at_face(passage: Passage, times: Reals, elevation: Reals, band: Band) -> Reals:
    """The positions that make this elevation at the paddle's place of rest.

    The face is elsewhere, often by a good part of a short wave's length, so it is given the
    elevation that linear theory finds where it is.
    """
    positions = passage.stroke(times, elevation, band).sample(times)[0]
    reach, count = np.abs(positions).max(), fast_size(1.1 * times.size)
    frequency = np.fft.rfftfreq(count, times[1] - times[0])
    k = passage.water.wavenumber(math.tau * np.clip(frequency, frequency[1] / 2, 1.5 * band[1]))
    offsets = chebyshev.chebpts1(min(8 + math.ceil(k[-1] * reach), _MOST_OFFSETS))
    spectrum = np.fft.rfft(elevation, count)
    moved = [np.fft.irfft(spectrum * np.exp(-1j * k * reach * x), count) for x in offsets]
    series = chebyshev.chebfit(offsets, moved, offsets.size - 1)[:, : times.size]
    at_face = chebyshev.chebval(positions / (reach or 1), series, tensor=False)
    return passage.stroke(times, at_face, band).sample(times)[0]


def filtered(
    values: Reals, interval: float, gain: Callable[[Reals], Any], margin: float = 0.0
) -> Reals:
    """`margin` (s) of zeros keeps what the filter delays or advances from coming round again."""
    count = fast_size(1.1 * values.size + margin / interval)
    frequency = np.arange(1.0, count // 2 + 1) / (count * interval)
    gains = gain(np.append(1e-6 * frequency[0], frequency))
    return np.fft.irfft(np.fft.rfft(values, count) * gains, count)[: values.size]
