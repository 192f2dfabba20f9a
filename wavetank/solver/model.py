"""A tank with all its parts."""

from collections.abc import Sequence
from dataclasses import dataclass

from wavetank.maps.tank import Pose, Tank
from wavetank.solver.parts import End, Part, Term
from wavetank.solver.physics import Fluid
from wavetank.solver.state import State
from wavetank.spectral.grid import Grid


@dataclass(frozen=True)
class Model:
    tank: Tank
    grid: Grid
    fluid: Fluid
    left: End
    right: End
    terms: Sequence[Term] = ()

    @property
    def parts(self) -> list[Part]:
        return [self.left, self.right, *self.terms]

    def new_state(self) -> State:
        """With no waves, and every part's extras at their starting values."""
        extras = {part.name: part.extras for part in self.parts if part.extras.size}
        state = State(self.grid, {name: values.size for name, values in extras.items()})
        for name, values in extras.items():
            state.extras[name][:] = values
        return state

    def pose(self, t: float, state: State) -> Pose:
        return Pose(t, self.left.kinematics(t, state), self.right.kinematics(t, state))
