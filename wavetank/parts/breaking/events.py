"""What any model of breaking says of its breakers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from wavetank.solver.components import Component
from wavetank.solver.snapshot import Snapshot


@dataclass
class BreakingEvent:
    time: float
    x: float
    height: float
    duration: float = 0.0
    energy: float = 0.0


class Breakers(Component):
    active: Sequence[BreakingEvent]
    ended: Sequence[BreakingEvent]
    """In the last step."""

    def crests(self, now: Snapshot) -> Iterable[tuple[float, float]]:
        """The x and the height of each face that is breaking."""
        raise NotImplementedError
