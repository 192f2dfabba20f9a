"""Exact steady and solitary gravity waves, from Babenko's equation in the conformal plane.

With u the height above the trough, K the operator k·coth(kD) and β twice Bernoulli's head,

    β·Ku − u = u·Ku + K(u²)/2 + constant.

Measuring from the trough keeps the left side positive, so Petviashvili's iteration converges from
the deepest water to the solitary limit (Clamond & Dutykh 2018).
"""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.spectral.fixed_point import solve_fixed_point
from wavetank.spectral.interpolation import STENCIL, interpolate
from wavetank.waves.theory import Water

STEEPEST = 0.98
"""The fraction of the highest wave's height up to which waves can be found."""

_MOST_MODES = 2**17
_TAIL = 1e-11


class NoSuchWaveError(ValueError):
    """No steady wave was found."""


class SteadyWave:
    """A wave that travels to the right with its crest at x = 0.

    A periodic wave has a mean level of zero, and no mean current below its troughs. A solitary one
    is a wave so long that its troughs are still water. `detail` trades accuracy for time.
    """

    def __init__(
        self,
        height: float,
        wavelength: float,
        water: Water,
        solitary: bool = False,
        detail: float = _TAIL,
    ) -> None:
        self.height, self.wavelength, self.water = height, wavelength, water
        self._solitary = solitary
        self.shape = self._solve(detail)
        """The cosine coefficients of u over the height."""
        self.k = 2 * np.pi / wavelength * np.arange(self.shape.size)

        beta, self._kernel = self._balance(self.shape)[:2]
        slowing = 1 + height * float(self._kernel @ (self.shape * (-1.0) ** np.arange(self.k.size)))
        self._conformal_speed = math.sqrt(beta * water.gravity) * slowing
        self.speed = self._conformal_speed / slowing if solitary else self._conformal_speed
        mean_level = float(height * self.shape[0] + height**2 * self._kernel @ self.shape**2 / 2)
        self.trough = 0.0 if solitary else -mean_level
        self.circulation = (self.speed - self._conformal_speed) * wavelength
        """How much the potential rises from one trough to the next."""
        self._strip_depth = water.depth + self.trough + height * float(self.shape[0])
        self.flume_speed = self._conformal_speed * self._strip_depth / water.depth
        """A periodic wave's speed where a return current leaves no net flow of water."""

    def _balance(self, shape: Reals) -> tuple[float, Reals, Reals]:
        """β, K and the coefficients of the right side, for a trial shape."""
        height, k = self.height, 2 * np.pi / self.wavelength * np.arange(1, shape.size)
        depth = self.water.depth + (height * shape[0] if self._solitary else 0)
        for _ in range(0 if self._solitary else 12):
            depth = self.water.depth - height**2 * (k / np.tanh(k * depth)) @ shape[1:] ** 2 / 2
        kernel = np.concatenate([[0], k / np.tanh(k * depth)])
        u, ku = _cosine_sum(shape), _cosine_sum(kernel * shape)
        right = height * (_cosine_terms(u * ku) + kernel * _cosine_terms(u * u) / 2)
        odd = slice(1, None, 2)  # the equation at the crest less that at the trough gives β
        beta = (shape + right)[odd].sum() / (kernel * shape)[odd].sum()
        return beta, kernel, right

    def _improve(self, shape: Reals) -> Reals:
        beta, kernel, right = self._balance(shape)
        return _normalised(right / (beta * kernel - 1))

    def _solve(self, detail: float) -> Reals:
        shape = self._first_guess()
        while shape.size <= _MOST_MODES:
            for _ in range(10):  # mixing helps only once the plain iteration has found the way
                shape = self._improve(shape)
            solved = solve_fixed_point(self._improve, shape, detail / 300, iterations=200)
            if solved is not None:
                shape = solved
                if np.abs(shape[shape.size * 7 // 8 :]).sum() < detail:
                    return shape
            shape = np.concatenate([shape, np.zeros(shape.size)])
        raise NoSuchWaveError

    def _first_guess(self) -> Reals:
        """A sinusoid, sharpened as far as shallow-water theory suggests."""
        depth = self.water.depth
        sharpness = 3 * self.height * self.wavelength**2 / (4 * np.pi**2 * depth**3)
        steepness = self.height / self.water.highest_wave(self.wavelength)
        wanted = (16 + 16 * math.sqrt(sharpness)) / max(1 - steepness, 0.02)
        modes = 2 ** min(math.ceil(math.log2(wanted)), 15)
        half_angle = np.pi / 2 * np.arange(2 * modes) / modes
        bell = np.cos(half_angle) ** 2 * np.exp(-sharpness * np.sin(half_angle) ** 2 / 2)
        return _normalised(_cosine_terms(bell))

    @cached_property
    def _table(self) -> tuple[Reals, Reals]:
        """x, and the elevation and potential there, over one wavelength and a little more."""
        count = 8 * self.shape.size
        index = np.arange(-count // 2 - STENCIL, count // 2 + STENCIL + 1)
        shifts = np.concatenate([[0], -1j * self._kernel[1:] / self.k[1:]]) * self.shape
        shift = self.height * _cosine_sum(shifts, count)[index]
        xi = index * self.wavelength / count
        elevation = self.trough + self.height * _cosine_sum(self.shape, count)[index]
        potential = self.speed * (xi + shift) - self._conformal_speed * xi
        return xi + shift, np.column_stack([elevation, potential])

    def surface(self, x: Reals) -> tuple[Reals, Reals]:
        """Elevation and velocity potential."""
        half = self.wavelength / 2
        within = np.clip(x, -half, half) if self._solitary else (x + half) % self.wavelength - half
        elevation, potential = interpolate(*self._table, within).T
        return elevation, potential

    def streamlines(self, fractions: Reals, count: int) -> tuple[Complexes, Reals]:
        """Rows of x + iy over one wavelength, as seen from the crest, and the flow under each.

        `fractions` say how much of the flow passes above each line: 0 is the surface and 1 the bed.
        """
        depth, k = self._strip_depth, self.k[1 : count // 2]
        below = depth * fractions[:, None]
        terms = self.height * self.shape[1 : count // 2] / -np.expm1(-2 * k * depth)
        waves = np.zeros((fractions.size, count), dtype=complex)
        waves[:, 1 : k.size + 1] = -1j * terms * np.exp(-k * (2 * depth - below))
        waves[:, : -k.size - 1 : -1] = 1j * terms * np.exp(-k * below)
        level = np.arange(count) * self.wavelength / count + 1j * (depth - below - self.water.depth)
        lines = level + np.fft.ifft(waves, norm="forward")
        return lines, self._conformal_speed * depth * (1 - fractions)

    def wavenumber_needed(self, error: float) -> float:
        """The k beyond which the modes add up to less than `error` (m)."""
        beyond = np.cumsum(np.abs(self.shape[::-1]))[::-1] * self.height
        return float(self.k[1] * np.count_nonzero(beyond >= error))


def solitary_wave(height: float, water: Water, detail: float = _TAIL) -> SteadyWave:
    ratio = height / water.depth
    decay = math.sqrt(3 * ratio / (1 + 1.6 * ratio)) / water.depth  # of the tails, from below
    return SteadyWave(height, -2 * math.log(detail / 4) / decay, water, True, detail)


def wave_of_period(height: float, period: float, water: Water, current: float = 0.0) -> SteadyWave:
    """The wave that passes a fixed point once a period. `current` is along its travel."""
    return _fit_period(height, period, water, current, lambda wave: wave.speed + current)


def flume_wave(height: float, period: float, water: Water) -> SteadyWave:
    """The same in a closed flume, where as much water flows back as the wave carries forward."""
    return _fit_period(height, period, water, 0.0, lambda wave: wave.flume_speed)


def _fit_period(
    height: float, period: float, water: Water, current: float, speed: Callable[[SteadyWave], float]
) -> SteadyWave:
    length = 2 * np.pi / doppler_wavenumber(2 * np.pi / period, water, current)
    while height > STEEPEST * water.highest_wave(length):
        length *= 1.01
        if length > 2 * period * (math.sqrt(water.gravity * water.depth) + abs(current)):
            raise NoSuchWaveError
    slope, last = 1.0, None
    for _ in range(30):  # the secant method
        wave = SteadyWave(height, length, water)
        excess = length - speed(wave) * period
        if abs(excess) < 1e-11 * length:
            return wave
        if last is not None:
            slope = (excess - last[1]) / (length - last[0])
        last = length, excess
        length -= excess / slope
        if not height <= (STEEPEST + 0.005) * water.highest_wave(length):
            break
    raise NoSuchWaveError


def doppler_wavenumber(omega: float, water: Water, current: float) -> float:
    """The longest linear wave with this frequency at a fixed point."""
    k = omega / (math.sqrt(water.gravity * water.depth) + abs(current)) / 2
    for _ in range(100):
        if (carried := water.group_speed(k) + current) <= 0:
            break
        change = (omega - water.frequency(k) - k * current) / carried
        k += change
        if abs(change) < 1e-14 * k:
            return float(k)
    raise NoSuchWaveError


def _cosine_sum(terms: np.ndarray, count: int | None = None) -> Reals:
    return (np.fft.irfft(terms, count or 2 * terms.size, norm="forward") + terms[0].real) / 2


def _cosine_terms(values: Reals) -> Reals:
    terms = 2 * np.fft.rfft(values, norm="forward")[:-1].real
    terms[0] /= 2
    return terms


def _normalised(shape: Reals) -> Reals:
    """Scaled and lifted so that the trough is at 0 and the crest at 1."""
    shape = shape / (2 * shape[1::2].sum())
    shape[0] = 0.5 - shape[2::2].sum()
    return shape
