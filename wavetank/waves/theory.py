"""Linear wave theory, and the limits of steady waves."""

from dataclasses import dataclass
from typing import Any

import numpy as np

HIGHEST_SOLITARY = 0.83320
"""Height of the highest solitary wave, over the depth."""


@dataclass(frozen=True)
class Water:
    """Still water of one depth. The methods take numbers or arrays."""

    depth: Any
    gravity: float = 9.81
    tension: float = 0.0
    """Surface tension over density."""

    def frequency(self, k: Any) -> Any:
        """ω (rad/s), with no current."""
        return np.sqrt((self.gravity + self.tension * k**2) * k * np.tanh(k * self.depth))

    def wavenumber(self, omega: Any) -> Any:
        deep = omega**2 / self.gravity
        k = deep / np.sqrt(np.tanh(deep * self.depth))
        # Newton's method on log ω against log k, which is nearly straight.
        for _ in range(8 if self.tension else 4):
            k = k * (omega / self.frequency(k)) ** (1 / self._group_over_phase(k))
        return k

    def phase_speed(self, k: Any) -> Any:
        return self.frequency(k) / k

    def group_speed(self, k: Any) -> Any:
        return self.phase_speed(k) * self._group_over_phase(k)

    def _group_over_phase(self, k: Any) -> Any:
        kh, capillary = k * self.depth, self.tension * k**2
        shallowness = 4 * kh * np.exp(-2 * kh) / -np.expm1(-4 * kh)  # 2kh / sinh 2kh
        stiffening = 2 * capillary / (self.gravity + capillary)
        return (1 + shallowness + stiffening) / 2

    def highest_wave(self, wavelength: Any) -> Any:
        """Height of the highest steady wave: Fenton's (1990) fit to Williams's (1981) values."""
        r = wavelength / self.depth
        above = r * (0.141063 + r * (0.0095721 + r * 0.0077829))
        below = 1 + r * (0.0788340 + r * (0.0317567 + r * 0.0093407))
        return self.depth * above / below

    def highest_wave_of_period(self, period: float) -> float:
        """The same for a period. The highest wave is 19 % (deep) to 29 % longer than linear."""
        k = self.wavenumber(2 * np.pi / period)
        stretch = 1.19 + 0.1 * np.exp(-3 * k * self.depth)
        return float(self.highest_wave(stretch * 2 * np.pi / k))


def solitary_width(height: float, depth: float) -> float:
    """The k of a solitary wave's sech²(kx)."""
    return float(np.sqrt(0.75 * height / depth**3))
