"""What a tank is put together from. Each part overrides only the hooks that it needs."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.maps.tank import Tank
from wavetank.solver.physics import Fluid
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.waves.motion import AT_REST, Kinematics
from wavetank.waves.surfaces import SurfaceShape

if TYPE_CHECKING:
    from wavetank.solver.equations import Equations
    from wavetank.solver.flow import PointValues
    from wavetank.solver.snapshot import Snapshot

Saved = Mapping[str, np.ndarray]

SIDES = "left", "right"
AUDIT_STEPS = 8
"""What changes slowly is looked at only once in this many steps."""


class Account(NamedTuple):
    """A line of the budget, and the dataset of the diagnostics that holds it."""

    name: str
    meaning: str
    units: str = "J m-1"


WORK = Account("work", "work done by the paddle or the bed")
DISSIPATED = Account("dissipated", "energy taken by all kinds of damping")


class Conditions(NamedTuple):
    """What holds throughout the tank, though a part's extras may change it."""

    tank: Tank
    fluid: Fluid
    still_water: Coefficients | None = None
    """The η that the state's is measured from, where that is not zero."""


class Part:
    name: str
    """Its key in the state, the budget and the checkpoint."""
    extras: Reals = np.empty(0)
    """The starting values of the entries that it adds to the state."""
    accounts: tuple[Account, ...] = ()
    """The lines that take what it has `booked`, and the integral of what it measures."""
    booked = 0.0
    saved_numbers = 16
    """The most that `save` gives."""
    longest_step = math.inf
    """In which its extras can be followed. Their own errors do not shorten a step."""

    def prepare(self, state: State) -> None:
        """Once, when every part's extras are known."""

    def amend(self, conditions: Conditions, extras: Reals) -> Conditions:
        return conditions

    def set_rates(self, equations: "Equations", rates: State) -> None:
        """Last in the right-hand side: fill in the rates of its extras, or add to any other."""

    def measure(self, now: "Snapshot", stepper: Stepper) -> float:
        """At the end of a step: the rate at which it adds to its accounts. May end the run."""
        return 0.0

    def adjust(self, now: "Snapshot", stepper: Stepper) -> None:
        """Between steps: change itself, or the state."""

    def is_rough(self) -> bool:
        """Whether it now acts by a model whose error dwarfs that of any step."""
        return False

    def next_jump(self, t: float) -> float:
        """The first time from t on at which the flow changes abruptly. A step ends there."""
        return math.inf

    def jump(self, now: "Snapshot", stepper: Stepper) -> None:
        """Carry the state across that moment."""

    def notes(self) -> list[str]:
        """What the user should know of how it acted."""
        return []

    def warnings(self) -> list[str]:
        """Its reasons to doubt the result."""
        return []

    def save(self) -> Saved:
        return {}

    def restore(self, saved: Saved) -> None:
        pass


class Term(Part):
    """Something that acts on the water."""

    is_pressure = True
    """If not, it stands for a force within the water, and is left out of the recorded pressure."""

    def set_weights(self, table: Reals) -> None:
        """Once: set its rows of the table of modes."""

    def displace(self, equations: "Equations") -> None:
        """Within the right-hand side: add to the nodes' MU, and to BERNOULLI with it."""

    def press(self, equations: "Equations") -> None:
        """Within the right-hand side, once μ is final: add to the nodes' BERNOULLI."""


class End(Part):
    """What drives one end of the tank, `left` or `right`. This one is a wall that stands still."""

    def __init__(self, name: str) -> None:
        self.name = name

    def start_under(self, shape: SurfaceShape, extras: Reals) -> None:
        """Set its extras to suit the initial waves."""

    def kinematics(self, t: float, state: State) -> Kinematics:
        return AT_REST

    def respond(self, equations: "Equations") -> float:
        """Within the right-hand side, once the surface is placed: fill in the rates of its extras.

        Gives the part of its acceleration that depends on the water, which `kinematics` left out.
        """
        return 0.0

    def cover(self, equations: "Equations", places: Reals, heights: Reals) -> None:
        """Set the elevation at any of these x that are beyond the surface's nodes, on its side."""

    def fill(self, now: "Snapshot", points: Complexes, values: "PointValues") -> None:
        """Set the flow at any of these points that are in water of its own, beyond the map's."""

    def volume(self, equations: "Equations") -> float:
        """Of the water that the surface's nodes and the basin's area do not account for."""
        return 0.0

    def energy(self, equations: "Equations") -> float:
        """Likewise, over the density."""
        return 0.0


def overrides(part: Part, hook: str) -> bool:
    """Whether a hook is worth calling."""
    return getattr(type(part), hook) is not getattr(End if isinstance(part, End) else Term, hook)
