"""What an absorbing paddle senses: a weighted mean of the elevation just ahead of it.

A face drives each wavenumber k by its overlap, and the wave leaves at the group speed. If the
weights feel k in proportion to the group speed over that overlap, the face raises the mean by the
same amount at every frequency, and in step with its speed. Its evanescent hump then cancels out.
"""

import math
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.waves.paddles import PaddleFace
from wavetank.waves.theory import Water

_SPACING = 0.05  # over the last wavenumber
_WIDTHS = 3.0  # where the window is cut off
_PADDING = 16
_BLIND = 3.0  # of the last wavenumber, where the gain has fallen below rounding error


class Sensor(NamedTuple):
    """Weights (1/m) at even steps from the face. Their integral is one."""

    k_last: float
    weights: Reals

    @property
    def spacing(self) -> float:
        return _SPACING / self.k_last

    def memory(self, water: Water) -> float:
        """The time after which all that it can feel of a disturbance has passed it by."""
        length = max(self.spacing * self.weights.size, _WIDTHS * water.depth)
        return length / float(water.group_speed(self.k_last))

    def felt(self, k: Reals) -> Reals:
        """What it reads of the elevation cos kx."""
        gains = np.fft.hfft(self.weights, size := _size(self.weights.size))[: size // 2 + 1]
        return np.interp(k, _wavenumbers(size, self.spacing), gains * self.spacing / 2)


def sensor_for(face: PaddleFace, water: Water, k_last: float, width: float) -> Sensor:
    """It is blind to waves much shorter than `k_last`, and to those much further than `width`.

    A Gaussian window only blurs the gains, so they stay positive, as stability needs.
    """
    spacing = _SPACING / k_last
    x = spacing * np.arange(math.ceil(_WIDTHS * width / spacing))
    k = np.maximum(_wavenumbers(size := _size(x.size), spacing), 1e-4 / water.depth)
    k = k[k < _BLIND * k_last]
    gains = water.group_speed(k) / face.overlap(k, water.depth) * np.exp(-((k / k_last) ** 4))
    weights = np.fft.irfft(gains, size)[: x.size] * np.exp(-((x / width) ** 2))
    return Sensor(k_last, weights / np.trapezoid(weights, x))


def _size(count: int) -> int:
    return 1 << (_PADDING * count).bit_length()


def _wavenumbers(size: int, spacing: float) -> Reals:
    return math.tau * np.fft.rfftfreq(size, spacing)
