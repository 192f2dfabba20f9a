"""What the design of every kind of initial wave starts from, and what it gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from wavetank.arrays import Reals
from wavetank.bed_line import BedLine
from wavetank.case.geometry import Geometry
from wavetank.parts.base.findings import Findings, RefusalError
from wavetank.waves.source import WaveSource
from wavetank.waves.steady import SteadyWave
from wavetank.waves.surfaces import Surface
from wavetank.waves.theory import Water

DIRECTIONS = {"right": 1.0, "left": -1.0, "standing": 0.0}
_CREST_ERROR = 4e-6  # of the height


class Made(NamedTuple):
    surface: Surface
    waves: WaveSource
    defaults: Mapping[str, Any] = {}
    """Values for the keys that the case left open."""


MakeWaves = Callable[["StartContext"], Made]
"""Does the slow part of making the waves. Its context has the findings of the plan that asks."""


@dataclass
class StartContext:
    """The tank that the waves are put in, and where the case asks for them."""

    findings: Findings
    bed: BedLine
    key: str
    """`initial`, or an item of it such as `initial.1`."""

    @property
    def geometry(self) -> Geometry:
        return self.findings.case.settings.geometry

    @property
    def table(self) -> Reals:
        return self.findings.case.inputs[self.key].values

    def water_at(self, x: float) -> Water:
        """On dry land, the tank's deepest water stands in."""
        depth = self.bed.depth(x)
        return self.findings.water(depth if depth > 0 else self.bed.deepest)

    def refusal(self, key: str, message: str) -> RefusalError:
        return RefusalError(f"{self.key}.{key}", message)

    def warn(self, key: str, message: str) -> None:
        self.findings.warn(f"{self.key}.{key}", message)

    def warn_of_tension(self, k: float) -> None:
        fluid = self.findings.fluid
        if fluid.tension * k**2 > 1e-3 * fluid.gravity:
            message = "this wave is exact for gravity alone, so surface tension will change"
            self.warn("kind", f"{message} its shape.")


def exactly(waves: WaveSource, wave: SteadyWave) -> WaveSource:
    """Modal damping takes the upper half of the modes, so the wave must fit in the lower."""
    k_needed = 2 * wave.wavenumber_needed(_CREST_ERROR * wave.height)
    return waves._replace(k_needed=k_needed, exact=True, speed=wave.speed)
