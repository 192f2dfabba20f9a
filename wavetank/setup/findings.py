"""Collects what there is to say about a case, so that all of it can be said at once."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from wavetank.case.case import Case, Mistake
from wavetank.solver.physics import Fluid
from wavetank.waves.theory import Water


class RefusalError(Exception):
    """A mistake that leaves nothing more to be checked in its section."""

    def __init__(self, key: str, message: str) -> None:
        self.mistake = Mistake(key, message)


@dataclass
class Findings:
    case: Case
    mistakes: list[Mistake] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def refuse(self, key: str, message: str) -> None:
        self.mistakes.append(Mistake(key, message))

    def warn(self, key: str, message: str) -> None:
        self.warnings.append(self.case.describe(Mistake(key, message)))

    def copy(self) -> "Findings":
        return Findings(self.case, [*self.mistakes], [*self.warnings], [*self.notes])

    def conclude(self) -> None:
        self.case.refuse(self.mistakes)

    @property
    def fluid(self) -> Fluid:
        physics = self.case.settings.physics
        tension = physics.surface_tension / physics.density
        return Fluid(physics.gravity, physics.density, tension, physics.current)

    def water(self, depth: float) -> Water:
        return Water(float(depth), self.fluid.gravity, self.fluid.tension)


class WaveSource(NamedTuple):
    """What a paddle or an initial state puts in the tank, as far as the defaults need to know."""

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
