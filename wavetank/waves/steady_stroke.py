"""The stroke that makes a wave of permanent form.

The face cannot move as the exact wave's water does at every depth. What it pushes too much or too
little would radiate, so that misfit is made to do no work: its first harmonic against the wave
itself, and each higher one against the free wave of its frequency, under the surface as it stands.
In shallow water this is Goring's rule, that the piston follows the depth-averaged flow. It leaves
out how the misfit's own near field interacts with the wave, which second-order theory supplies.
"""

import math
from typing import Any

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.spectral.fixed_point import solve_fixed_point
from wavetank.waves.paddles import PaddleFace
from wavetank.waves.second_order import QuadraticTransfer
from wavetank.waves.steady import NoSuchWaveError, SteadyWave, flume_wave

_STREAMLINES, _POINTS = 96, 4096
_HARMONICS = 3, 64
_NEGLIGIBLE = 1e-4  # of the height
_GENTLE = 1e-2  # a steepness and an Ursell number at which second order is all there is


def steady_stroke(wave: SteadyWave, face: PaddleFace) -> Complexes:
    """Xₙ from n = 1, for the position Re Σ Xₙ·exp(inωt). A crest passes x = 0 at t = 0."""
    water, period = wave.water, wave.wavelength / wave.flume_speed
    omega = math.tau / period
    count = int(np.clip(wave.wavenumber_needed(_NEGLIGIBLE * wave.height) / wave.k[1], *_HARMONICS))
    k = water.wavenumber(omega)
    gentle = flume_wave(_GENTLE * min(1 / k, k**2 * water.depth**3), period, water)
    first, second, _ = _Misfit(gentle, face, 3).balance(0)
    missing = QuadraticTransfer(face, water).second_harmonic(omega, first) - second
    return _Misfit(wave, face, count).balance(missing / first**2)


class _Misfit:
    """Between the flow through the face and the face's own, at even times through a period."""

    def __init__(self, wave: SteadyWave, face: PaddleFace, count: int) -> None:
        self._wave, self._face = wave, face
        period = wave.wavelength / wave.flume_speed
        self._omega = math.tau / period * np.arange(1, count + 1)
        self._k = wave.water.wavenumber(self._omega)
        self._times = period * np.arange(4 * count + 8) / (4 * count + 8)
        self._phasors = np.exp(1j * np.outer(self._omega, self._times))
        crowding = math.asinh(self._k[2] * wave.water.depth)  # towards the surface
        fractions = np.sinh(np.linspace(crowding, 0, _STREAMLINES)) / math.sinh(crowding)
        lines, self._flows = wave.streamlines(fractions, _POINTS)
        self._lines = np.column_stack([lines, lines[:, 0] + wave.wavelength])

    def balance(self, near_field: complex) -> Complexes:
        """`near_field` times the first harmonic's square is added to the second."""
        scale = self._wave.height / self._face.gain(self._omega[0], self._wave.water)

        def improve(parts: Reals) -> Reals:
            strokes = parts.view(complex)
            better = strokes + self._excess(strokes)
            better[1] += near_field * strokes[0] ** 2
            return better.view(float)

        found = solve_fixed_point(improve, np.zeros(2 * self._omega.size), 1e-9 * scale)
        if found is None:
            raise NoSuchWaveError
        return found.view(complex)

    def _excess(self, strokes: Complexes) -> Complexes:
        """The further stroke that the flow asks for, if the paddle makes this one."""
        wave, depth = self._wave, self._wave.water.depth
        position = (strokes @ self._phasors).real
        speed = (1j * self._omega * strokes @ self._phasors).real
        y = self._crossings(position)
        middle = (y[1:] + y[:-1]) / 2
        flow = np.diff(wave.flume_speed * y - self._flows[:, None], axis=0)
        misfit = flow - speed * self._face.shape(middle) * np.diff(y, axis=0)

        k, x = wave.k[1], position * self._face.shape(middle)
        own = np.exp(1j * k * x) * _profile(k, middle, 0.0, depth)
        free = _profile(self._k[1:, None, None], middle, y[-1], depth)
        modes = np.concatenate([own[None], free])
        sources = 2 * np.mean((modes * misfit).sum(axis=1) * self._phasors.conj(), axis=1)
        return sources / (1j * self._omega * self._face.overlap(self._k, depth))

    def _crossings(self, position: Reals) -> Reals:
        """The height at which each streamline meets the face, from the bed up."""
        travelled, heights = self._wave.flume_speed * self._times, []
        for line in self._lines:
            y = np.full(position.size, line.imag.mean())
            for _ in range(6 if self._face.lean else 1):
                x = (position * self._face.shape(y) - travelled) % self._wave.wavelength
                y = np.interp(x, line.real, line.imag)
            heights.append(y)
        return np.array(heights)


def _profile(k: Any, y: Reals, surface: Any, depth: float) -> Reals:
    """cosh k(y + h), over its value at the surface."""
    decayed = np.exp(k * (y - surface)) + np.exp(-k * (y + surface + 2 * depth))
    return decayed / (1 + np.exp(-2 * k * (surface + depth)))
