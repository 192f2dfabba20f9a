"""Where damping beaches act, and how strongly."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals


class BeachRamp(NamedTuple):
    """Grows from nothing at `start` to `strength` at `end`."""

    start: float
    end: float
    strength: float


class BeachProfile(NamedTuple):
    ramps: Sequence[BeachRamp] = ()
    wavenumber: float = np.inf
    """Beaches act less and less on waves shorter than this, which would make them stiff."""

    def strength(self, x: Reals) -> Reals:
        """Each beach stays at full strength past its end, up to any that faces it (m/s)."""
        total = np.zeros_like(x)
        for start, end, strength in self.ramps:
            way = np.sign(end - start)
            facing = [
                way * other.end
                for other in self.ramps
                if way * other.start > max(way * other.end, way * end)
                and way * other.end > way * start
            ]
            u = np.clip((x - start) / (end - start), 0, 1)
            within = way * x <= min(facing, default=np.inf)
            total = np.maximum(total, within * strength * u**2 * (3 - 2 * u))
        return total

    def smoothing(self, k: Reals) -> Reals:
        return 1 / np.sqrt(1 + (k / self.wavenumber) ** 4)
