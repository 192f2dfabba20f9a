"""Waves that a run can start from, as elevation and surface potential along x."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.spectral.interpolation import interpolate
from wavetank.waves.steady import SteadyWave
from wavetank.waves.theory import Water

SurfaceShape = Callable[[Reals], tuple[Reals, Reals]]


class Surface(NamedTuple):
    shape: SurfaceShape
    """Elevation and potential at any x."""
    circulation: float = 0.0
    """How much the potential rises from one end of a periodic tank to the other."""

    def placed(self, position: float, direction: float) -> "Surface":
        """Moved to a position, and sent right (1) or left (−1), or left standing (0)."""

        def shape(x: Reals) -> tuple[Reals, Reals]:
            elevation, potential = self.shape(x - position)
            return elevation, direction * potential

        return Surface(shape, direction * self.circulation)

    def repeated(self, length: float) -> "Surface":
        """A lone wave with its images in a periodic tank."""

        def shape(x: Reals) -> tuple[Reals, Reals]:
            laps = np.rint(x / length)
            images = [self.shape(x + (image - laps) * length) for image in range(-2, 3)]
            elevation, potential = np.sum(images, axis=0)
            return elevation, potential + laps * self.circulation

        return Surface(shape, self.circulation)


STILL = Surface(lambda x: (np.zeros_like(x), np.zeros_like(x)))


def added(surfaces: Sequence[Surface]) -> Surface:
    def shape(x: Reals) -> tuple[Reals, Reals]:
        elevation, potential = np.sum([surface.shape(x) for surface in surfaces], axis=0)
        return elevation, potential

    return Surface(shape, sum(surface.circulation for surface in surfaces))


def linear_wave(height: float, k: float, water: Water) -> Surface:
    potential = height / 2 * water.phase_speed(k) / np.tanh(k * water.depth)
    return Surface(lambda x: (height / 2 * np.cos(k * x), potential * np.sin(k * x)))


def exact_wave(wave: SteadyWave) -> Surface:
    return Surface(wave.surface, wave.circulation)


def packet(height: float, k: float, width: float, water: Water) -> Surface:
    """Every component travels to the right, so the packet leaves nothing behind."""
    half = 10 * width + 20 * min(water.depth, 10 * width)
    count = 2 ** int(np.ceil(np.log2(4 * half * (k + 8 / width))))
    x, spacing = np.linspace(-half, half, count, endpoint=False, retstep=True)
    elevation = height / 2 * np.exp(-((x / width) ** 2) / 2) * np.cos(k * x)
    each_k = 2 * np.pi * np.fft.rfftfreq(count, spacing)[1:]
    gain = water.phase_speed(each_k) / np.tanh(each_k * water.depth)
    potential = np.fft.irfft(np.append(0, -1j * gain * np.fft.rfft(elevation)[1:]))
    drift = np.sqrt(water.gravity / water.depth) * elevation.mean()
    table = np.column_stack([elevation, potential + drift * x])

    def shape(where: Reals) -> tuple[Reals, Reals]:
        values = interpolate(x, table, np.clip(where, x[1], x[-1]))
        return values[:, 0], values[:, 1]

    return Surface(shape, float(table[-1, 1] - table[1, 1]))
