"""What acts in a running tank: its ends, its terms and its monitors.

Each overrides only the hooks that it needs. The right-hand side is evaluated for trial stages and
for records too, so a hook that is given `equations` must leave its component as it was.
"""

import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.maps.tank import Pose, Tank
from wavetank.solver.physics import Fluid
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.spectral.grid import Grid
from wavetank.waves.motion import AT_REST, Kinematics
from wavetank.waves.surfaces import SurfaceShape

if TYPE_CHECKING:
    from wavetank.solver.equations import Equations
    from wavetank.solver.flow import FlowValues, PointValues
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
BY_BREAKING = Account("dissipated_breaking", "energy taken by breaking")
BY_WALLS = Account("dissipated_walls", "energy taken by absorbing walls")
BY_SWASH = Account("dissipated_swash", "energy taken at a shoreline")
BY_MODAL_DAMPING = Account("dissipated_modal", "energy taken by modal damping")


class Load(Protocol):
    def read(self, now: "Snapshot") -> tuple[complex, float]:
        """Force and moment, over the density."""


class Conditions(NamedTuple):
    """What holds throughout the tank, though a component's extras may change it."""

    tank: Tank
    fluid: Fluid
    still_water: Coefficients | None = None
    """The η that the state's is measured from, where that is not zero."""


class Component:
    name: str
    """Its key in the state, the budget and the checkpoint."""
    extras: Reals = np.empty(0)
    """The starting values of the entries that it adds to the state."""
    carried: Mapping[str, Reals] = {}
    """Likewise the flat arrays that it marches itself, in `carry`."""
    accounts: tuple[Account, ...] = ()
    """The lines that take what it has `accumulated`, and the integral of what it measures."""
    accumulated = 0.0
    saved_numbers = 16
    """The most that `save` gives."""
    longest_step = math.inf
    """In which its extras can be followed. Their own errors do not shorten a step."""

    def prepare(self, state: State) -> None:
        """Once, when every component's extras are known."""

    def amend(self, conditions: Conditions, extras: Reals) -> Conditions:
        return conditions

    def set_rates(self, equations: "Equations", rates: State) -> None:
        """Last in the right-hand side: fill in the rates of its extras, or add to any other."""

    def carry(self, stepper: Stepper, t: float, carried: Mapping[str, Reals]) -> None:
        """Bring its arrays from the start of the last step to a time within it. May end the run."""

    def totals(self, state: State) -> Mapping[Account, float]:
        """What it has added to its accounts, if it keeps that in the state."""
        return {}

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

    def volume(self, equations: "Equations") -> float:
        """The water that it holds beyond the map, or has taken out of the tank (m²)."""
        return 0.0

    def energy(self, equations: "Equations") -> float:
        """That of the water which it holds beyond the map, over the density."""
        return 0.0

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


class Term(Component):
    """Something that acts on the water."""

    is_pressure = True
    """If not, it stands for a force within the water, and is left out of the recorded pressure."""

    def is_acting(self) -> bool:
        """Whether it may now add anything to the right-hand side."""
        return True

    def set_weights(self, table: Reals) -> None:
        """Once: set its rows of the table of modes."""

    def frame_acceleration(self, t: float) -> complex:
        """How it accelerates the whole tank, as x + iy."""
        return 0j

    def displace(self, equations: "Equations") -> None:
        """Within the right-hand side: add to the nodes' MU, and to BERNOULLI with it."""

    def press(self, equations: "Equations") -> None:
        """Within the right-hand side, once μ is final: add to the nodes' BERNOULLI."""


class End(Component):
    """What drives one end of the tank, `left` or `right`. This one is a wall that stands still."""

    is_wall = True
    """Whether water can climb it."""
    span: tuple[float, ...] = ()
    """From what x to what x it has a fixed stretch of the tank to itself, if it has."""
    own_nodes = 0
    """How many points that stretch adds to the surface."""

    def __init__(self, name: str) -> None:
        self.name = name

    def start_under(self, shape: SurfaceShape, state: State) -> None:
        """Set its own part of the state to suit the initial waves."""

    def fit_surface(
        self, tank: Tank, grid: Grid, pose: Pose, shape: SurfaceShape
    ) -> Coefficients | None:
        """The η of the initial waves, if the usual search would not find it beside this end."""
        return None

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

    def edge(self, equations: "Equations") -> complex | None:
        """Where water of its own ends, if it has any."""
        return None

    def is_dry(self, equations: "Equations", places: Reals) -> NDArray[np.bool_]:
        """Which of these x have no water, on its side."""
        return np.zeros(places.size, bool)

    def level_over(self, equations: "Equations", bed: Complexes) -> Reals:
        """The level of its own water over points of the mapped bed, or 0 where it has none."""
        return np.zeros(bed.size)

    def holds(self, places: Reals) -> NDArray[np.bool_]:
        """Which of these x are in its own stretch."""
        return np.zeros(places.size, bool)

    def own_surface(self, now: "Snapshot") -> tuple[Complexes, Reals]:
        """The surface there from left to right, and its potential."""
        return np.empty(0, complex), np.empty(0)

    def own_bed(self) -> Complexes:
        """The bed there, from left to right."""
        return np.empty(0, complex)

    def on_mesh(self, now: "Snapshot", heights: Reals, places: Reals) -> "FlowValues":
        """The flow there, on levels from the bed (0) to the surface (1) over these x."""
        raise NotImplementedError

    def own_load(self, span: tuple[float, float] | None, about: complex) -> Load | None:
        """That on as much of a stretch of the bed as is there, or with no span on the far wall."""
        return None

    def outline(self, equations: "Equations") -> Complexes | None:
        """Its face from the bed up, by way of its hinge or foot, if that moves."""
        return None


class Monitor(Component):
    """Something that only watches."""

    def check(self, now: "Snapshot", stepper: Stepper) -> None:
        """First at the end of a step. May end the run."""

    def watch(self, now: "Snapshot", stepper: Stepper) -> None:
        """Between steps, once the terms have adjusted."""

    def gauge_correction(self, tank: Tank, places: Reals) -> "GaugeCorrection | None":
        """What amends the readings of gauges at these places, by what it has seen."""
        return None


GaugeCorrection = Callable[["Snapshot", Reals], None]


def overrides(component: Component, hook: str) -> bool:
    """Whether a hook is worth calling."""
    owner = next(kind for kind in type(component).__mro__ if hook in vars(kind))
    return owner not in (Component, Term, End, Monitor)
