"""What step control needs of a method."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping

from wavetank.arrays import Reals
from wavetank.solver.state import State

Rates = Callable[[float, State, State], None]
"""Given a time and a state, fills in the state's rates."""


class Method(ABC):
    """Holds the latest state and its rates. Its last call for rates in a step is for that state."""

    order: int
    """The estimate of a step's error grows as this power of its length."""
    stages: int
    """Calls for rates in a step."""
    gains: tuple[float, float, float]
    """Of Gustafsson's control: a factor on the step, and powers of its error and the last one's."""
    follows_waves = False
    """Then a step may last while much goes by a fixed place, and is sampled along the way."""
    state: State
    rates: State

    @abstractmethod
    def refresh(self, t: float) -> None:
        """Recompute the rates."""

    @abstractmethod
    def begin(self, allowed: float) -> float:
        """Take the latest state as the start of a step. Gives the longest time between samples
        that leaves no more error in a record than is `allowed`."""

    @abstractmethod
    def attempt(self, t: float, step: float, end: float) -> tuple[float, float]:
        """Step from the start. Gives the sizes of the error, and of the state at the start."""

    @abstractmethod
    def retreat(self) -> None:
        """Go back to the start."""

    @abstractmethod
    def between(self, fraction: float, step: float) -> State:
        """The state this fraction of the way through the last step."""

    def save(self) -> dict[str, Reals]:
        """What it remembers of earlier steps."""
        return {}

    def restore(self, saved: Mapping[str, Reals]) -> None:
        return
