"""A tank with all its parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from wavetank.maps.tank import Pose, Tank
from wavetank.solver.parts import Conditions, End, Part, Term, overrides
from wavetank.solver.physics import Fluid
from wavetank.solver.state import State
from wavetank.spectral.grid import Grid
from wavetank.waves.motion import Motion

SomeTerm = TypeVar("SomeTerm", bound=Term)


@dataclass
class Model:
    tank: Tank
    grid: Grid
    fluid: Fluid
    left: End
    right: End
    terms: Sequence[Term] = ()
    sway: Motion | None = None
    heave: Motion | None = None

    def __post_init__(self) -> None:
        self._usual = Conditions(self.tank, self.fluid)
        self._amending = [part for part in self.parts if overrides(part, "amend")]
        for part in self.parts:
            part.prepare(self.new_state())

    @property
    def parts(self) -> list[Part]:
        return [self.left, self.right, *self.terms]

    def term(self, kind: type[SomeTerm]) -> SomeTerm | None:
        return next((term for term in self.terms if isinstance(term, kind)), None)

    def new_state(self) -> State:
        """With no waves, and every part's extras at their starting values."""
        extras = {part.name: part.extras for part in self.parts if part.extras.size}
        state = State(self.grid, {name: values.size for name, values in extras.items()})
        for name, values in extras.items():
            state.extras[name][:] = values
        return state

    def conditions(self, state: State) -> Conditions:
        conditions = self._usual
        for part in self._amending:
            conditions = part.amend(conditions, state.extras[part.name])
        return conditions

    def pose(self, t: float, state: State) -> Pose:
        ends = self.left.kinematics(t, state), self.right.kinematics(t, state)
        if not (self.sway or self.heave):
            return Pose(t, *ends)
        x, y = (motion(t)[2] if motion else 0.0 for motion in (self.sway, self.heave))
        return Pose(t, *ends, complex(x, y))
