"""The waves that something puts in the tank, as far as the defaults need to know them."""

import math
from typing import NamedTuple

from wavetank.arrays import Reals
from wavetank.waves.theory import Water


class WaveSource(NamedTuple):
    height: float
    """A sea's is its significant height."""
    k: float
    """The peak wavenumber, in `water`."""
    water: Water
    k_needed: float = 0.0
    """The least k_max, in `water`, from what is known of the waves beyond their height and peak."""
    periodic: bool = True
    """False for a lone wave or a shape, where `k` only says how wide it is."""
    exact: bool = False
    """The waves keep their shape on a level bed, so that `k_needed` is all they need there."""
    irregular: bool = False
    directions: tuple[float, ...] = (1.0,)
    """1 for waves that go right, and −1 for those that go left."""
    speed: float | None = None
    """That of the crests through the water, where it is not linear theory's."""
    is_generated: bool = False
    """A wavemaker makes them, at the left end."""
    carries_volume: bool = False
    """They hold a net volume of water, though they may be periodic."""
    spectrum: tuple[Reals, Reals] | None = None
    """Values of ω, and the elevation's variance at each, if they are known."""

    @property
    def large_height(self) -> float:
        """In a sea, about one wave in a hundred is higher."""
        return self.height * (1.5 if self.irregular else 1.0)

    @property
    def ursell(self) -> float:
        return self.height * (math.tau / self.k) ** 2 / self.water.depth**3

    def passing_periods(self, current: float) -> list[float]:
        """At a fixed point, for each direction. Crests that stand still take for ever."""
        speed = self.speed or float(self.water.phase_speed(self.k))
        passing = (abs(speed + way * current) * self.k for way in self.directions)
        return sorted({math.tau / omega if omega else math.inf for omega in passing})

    @property
    def period(self) -> float:
        """Linear theory's, for one who moves with the water."""
        return float(math.tau / self.water.frequency(self.k))

    def in_words(self, current: float) -> str:
        depth, length = self.water.depth, math.tau / self.k
        if not self.periodic:
            return f"about {self.height:.3g} m high, H/h {self.height / depth:.3g}"
        height, period = ("Hs", "peak period") if self.irregular else ("height", "period")
        periods = " and ".join(f"{each:.3g} s" for each in self.passing_periods(current))
        if current:
            periods += (
                f" at a fixed point ({self.passing_periods(0)[0]:.3g} s moving with the current)"
            )
        return (
            f"{height} {self.height:.3g} m, {period} {periods}, "
            f"wavelength {length:.3g} m; "
            f"steepness H/L {self.height / length:.3g} (kH/2 {self.k * self.height / 2:.3g}), "
            f"kh {self.k * depth:.3g}, Ursell number {self.ursell:.3g}"
        )


def shoaled(waves: WaveSource, depth: float) -> tuple[float, float, Water]:
    """The waves' height and wavenumber where the water has another depth, by linear theory."""
    water = Water(depth, waves.water.gravity, waves.water.tension)
    k = float(water.wavenumber(waves.water.frequency(waves.k)))
    gain = math.sqrt(waves.water.group_speed(waves.k) / water.group_speed(k))
    return waves.large_height * gain, k, water
