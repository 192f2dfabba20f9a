"""A tank with all that acts in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from wavetank.arrays import Complexes
from wavetank.maps.tank import Pose, Tank
from wavetank.solver.components import Component, Conditions, End, Monitor, Term, overrides
from wavetank.solver.physics import Fluid
from wavetank.solver.state import State, copied
from wavetank.spectral.grid import Grid

Wanted = TypeVar("Wanted", bound=Component)


@dataclass
class Model:
    tank: Tank
    grid: Grid
    fluid: Fluid
    left: End
    right: End
    terms: Sequence[Term] = ()
    monitors: Sequence[Monitor] = ()

    def __post_init__(self) -> None:
        self.ends = self.left, self.right
        self.components: list[Component] = [*self.ends, *self.terms, *self.monitors]
        self.holding_water = self.overriding("volume")
        self._usual, self._amending = Conditions(self.tank, self.fluid), self.overriding("amend")
        self._shaking = [term for term in self.terms if overrides(term, "frame_acceleration")]
        for component in self.components:
            component.prepare(self.new_state())

    def overriding(self, hook: str) -> list[Component]:
        return [component for component in self.components if overrides(component, hook)]

    def find(self, kind: type[Wanted]) -> list[Wanted]:
        return [component for component in self.components if isinstance(component, kind)]

    def bed_outline(self, t: float) -> Complexes:
        """From one end of the whole tank to the other."""
        return np.concatenate([self.left.own_bed(), self.tank.bed.outline(t), self.right.own_bed()])

    def new_state(self) -> State:
        """With no waves, and every component's extras at their starting values."""
        extras = {each.name: each.extras for each in self.components if each.extras.size}
        state = State(self.grid, {name: values.size for name, values in extras.items()})
        for name, values in extras.items():
            state.extras[name][:] = values
        for each in self.components:
            state.carried |= copied(each.carried)
        return state

    def conditions(self, state: State) -> Conditions:
        conditions = self._usual
        for component in self._amending:
            conditions = component.amend(conditions, state.extras[component.name])
        return conditions

    def pose(self, t: float, state: State) -> Pose:
        pose = Pose(t, self.left.kinematics(t, state), self.right.kinematics(t, state))
        for term in self._shaking:
            pose.frame += term.frame_acceleration(t)
        return pose
