"""What the design of every kind of motion starts from, and what it gives."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.bed_line import BedLine
from wavetank.case.fields import Section
from wavetank.parts.base.findings import Findings
from wavetank.waves.motion import Motion
from wavetank.waves.paddles import PaddleFace
from wavetank.waves.passage import Passage
from wavetank.waves.source import WaveSource
from wavetank.waves.theory import Water

KEY = "wavemaker.motion"
RAMP_PERIODS = 3
HIGHEST_URSELL = 26.0
"""Past this, the second harmonic puts a false crest in the trough."""
HIGHEST_SOLITARY_STROKE = 0.7  # of the depth
_PASSAGE_STEPS = 256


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

    def filled(self, keys: Section) -> Any:
        """The keys that it was designed from, with its defaults."""
        given = {key: value for key, value in vars(keys).items() if value not in (None, "auto")}
        return keys.but(**self.defaults | given)


@dataclass
class PaddleContext:
    """Where the paddle stands, and when it starts."""

    findings: Findings
    water: Water
    face: PaddleFace
    start_time: float
    bed: BedLine
    key: str = KEY
    """Where the motion is in the case. A shaken tank's are designed as a piston's are."""

    @property
    def is_paddle(self) -> bool:
        return self.key == KEY

    @property
    def mover(self) -> str:
        return "paddle" if self.is_paddle else "tank"

    @property
    def table(self) -> Reals:
        return self.findings.case.inputs["wavemaker" if self.is_paddle else self.key].values

    @property
    def depth_time(self) -> float:
        """How long a long wave takes to travel one depth."""
        return math.sqrt(self.water.depth / self.water.gravity)

    def gain(self, frequency: Any) -> Any:
        return self.face.gain(math.tau * frequency, self.water)

    def out_of_reach(self, x: float) -> str | None:
        """Why the paddle cannot be asked for waves at this place, and the remedy."""
        settings = self.findings.case.settings
        if problem := settings.geometry.outside(x):
            return f"{problem} Move the target, or lengthen the tank."
        for beach in settings.damping.beaches:
            if x > (edge := min(beach.start, beach.end)) and beach.strength != 0:
                return (
                    f"{x:g} m is in or behind the beach that begins at {edge:g} m. "
                    "Put the target before it, or move the beach."
                )
        if self.bed.depths_within(settings.geometry.start, x).min() <= 0:
            return f"{x:g} m is on or behind dry land. Put the target in the paddle's water."
        return None

    def passage(self, x: float) -> Passage:
        start = self.findings.case.settings.geometry.start
        depths = tuple(map(self.bed.depth, np.linspace(start, x, _PASSAGE_STEPS)))
        return Passage(self.face, self.water, x - start, depths if np.ptp(depths) else ())

    def feels_tension(self, k: float) -> bool:
        return self.water.tension * k**2 > 0.02 * self.water.gravity

    def waves(self, frequency: Reals, variance: Reals, height: float, peak: float) -> WaveSource:
        """Modal damping must spare all but a trace of the energy.

        Single waves in a sea depend on its faint tail too, though noise must not set the grid.
        """
        order = np.argsort(frequency)
        below = np.cumsum(variance[order])
        tops = frequency[order][np.searchsorted(below, np.array([0.995, 0.9999]) * below[-1])]
        k, k_top, k_tail = self.water.wavenumber(math.tau * np.array([peak, *tops])).tolist()
        return WaveSource(height, k, self.water, min(max(4 * k_top, 3.6 * k_tail), 6.5 * k_top))


def peak_of(frequency: Reals, variance: Reals) -> float:
    """Young's estimate, which is steadier than the place of the maximum."""
    return float(np.average(frequency, weights=(variance / variance.max()) ** 4))
