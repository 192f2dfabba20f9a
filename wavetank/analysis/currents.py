"""Linear waves on a uniform current, as a fixed gauge sees them.

The current is positive if it goes the waves' way. Waves that it blocks get NaN.
"""

from typing import Any

import numpy as np

from wavetank.arrays import Reals
from wavetank.waves.theory import Water

_NEWTON_STEPS = 40  # it converges only linearly where the waves are all but blocked


def wavenumber_on(water: Water, current: float, omega: Any) -> Any:
    """Of the longest waves with this frequency."""
    k = water.wavenumber(omega)
    if not current:
        return k
    # The frequency is concave in k, so from below the root Newton's method never overshoots.
    k = k / 2 * water.phase_speed(k) / (np.sqrt(water.gravity * water.depth) + abs(current))
    for _ in range(_NEWTON_STEPS):
        speed = water.group_speed(k) + current
        k = k + (omega - water.frequency(k) - k * current) / np.where(speed > 0, speed, np.nan)
    return k


def speed_on(water: Water, current: float, omega: Any) -> Any:
    """That of the energy, over the ground."""
    return water.group_speed(wavenumber_on(water, current, omega)) + current


def flux_per_variance(water: Water, current: float, omega: Reals) -> Reals:
    """That of wave action, times ω. The waves' own energy is not conserved on a current."""
    k = wavenumber_on(water, current, omega)
    return np.nan_to_num((water.group_speed(k) + current) * omega / water.frequency(k))


def opposed_wavenumbers(water: Water, current: float, omega: Any) -> tuple[Any, Any]:
    """The mean k of the waves going right and left, and half the excess of the first.

    Once the phase of that excess is taken out, the two trains are as they are in still water.
    """
    right, left = (wavenumber_on(water, way * current, omega) for way in (1, -1))
    return (right + left) / 2, (right - left) / 2
