"""Collects what there is to say about a case, so that all of it can be said at once."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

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

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Notes a refusal, and goes on after the block."""
        try:
            yield
        except RefusalError as refusal:
            self.mistakes.append(refusal.mistake)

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
