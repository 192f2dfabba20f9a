"""What the design of every kind of motion starts from, and what it gives."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.setup.findings import Findings, WaveSource
from wavetank.waves.motion import Motion
from wavetank.waves.paddles import PaddleFace
from wavetank.waves.theory import Water

KEY = "wavemaker.motion"
RAMP_PERIODS = 3


class Design(NamedTuple):
    motion: Motion
    waves: WaveSource
    defaults: dict[str, Any]
    """Values for the keys that the case left open."""
    size_key: str
    """The key to blame for too large a stroke."""
    strokes: tuple[Reals, Reals] | None = None
    """Frequencies (Hz), and the stroke's variance at each."""
    correct: Callable[[Motion], Motion] | None = None
    """Gives the second-order part that goes with a first-order motion like this one."""


@dataclass
class PaddleContext:
    """Where the paddle stands, and when it starts."""

    findings: Findings
    water: Water
    face: PaddleFace
    start_time: float

    @property
    def table(self) -> Reals:
        return self.findings.case.inputs["wavemaker"].values

    def gain(self, frequency: Any) -> Any:
        return self.face.gain(math.tau * frequency, self.water)

    def feels_tension(self, k: float) -> bool:
        return self.water.tension * k**2 > 0.02 * self.water.gravity

    def waves(self, frequency: Reals, variance: Reals, height: float, peak: float) -> WaveSource:
        """Modal damping must spare all but a trace of the energy."""
        order = np.argsort(frequency)
        below = np.cumsum(variance[order])
        top = frequency[order][np.searchsorted(below, 0.995 * below[-1])]
        k, k_top = self.water.wavenumber(math.tau * np.array([peak, top]))
        return WaveSource(height, float(k), self.water, 4 * float(k_top))


def peak_of(frequency: Reals, variance: Reals) -> float:
    """Young's estimate, which is steadier than the place of the maximum."""
    return float(np.average(frequency, weights=(variance / variance.max()) ** 4))
