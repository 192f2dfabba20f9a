"""A paddle signal as a laboratory takes it: within the machine's limits, and in a table."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.files import replacing

_MARGIN = 0.997  # for what lies between the samples


@dataclass(frozen=True)
class Limits:
    stroke: float = math.inf
    """The furthest from rest, either way, at still water level (m)."""
    speed: float = math.inf

    def __post_init__(self) -> None:
        for name, unit, limit in ("stroke", "m", self.stroke), ("speed", "m/s", self.speed):
            if not limit > 0:
                raise InputError(f"--max-{name} {limit:g} is not more than 0. Give it in {unit}.")

    def confine(self, positions: Reals, interval: float, period: float) -> Reals:
        """Turns the signal down, smoothly, for about a period around each excess."""
        from scipy.ndimage import maximum_filter1d, uniform_filter1d

        width = 2 * round(period / interval / 4) + 1
        for _ in range(4):  # turning it down adds a little speed
            if (excess := self._excess(positions, interval)).max() <= 1:
                return positions
            gain = 1 / maximum_filter1d(np.maximum(excess, 1), 3 * width)
            for _ in range(3):
                gain = uniform_filter1d(gain, width)
            positions = positions * gain
        return self.scale_down(positions, interval)

    def scale_down(self, positions: Reals, interval: float) -> Reals:
        return positions / max(self._excess(positions, interval).max(), 1)

    def _excess(self, positions: Reals, interval: float) -> Reals:
        speeds = np.abs(speeds_of(positions, interval))
        return np.maximum(np.abs(positions) / self.stroke, speeds / self.speed) / _MARGIN


def speeds_of(positions: Reals, interval: float) -> Reals:
    """By differences of the fourth order."""
    return np.convolve(np.pad(positions, 2, "edge"), [-1, 8, 0, -8, 1], "valid") / (12 * interval)


def write_signal(path: Path, times: Reals, positions: Reals) -> None:
    with replacing(path) as draft:
        table, header = np.column_stack([times, positions + 0.0]), "time (s),position (m)"
        np.savetxt(draft, table, ("%.15g", "%.9g"), ",", header=header, comments="")
