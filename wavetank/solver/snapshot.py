"""Everything that can be computed from one state."""

import numpy as np

from wavetank.arrays import Reals
from wavetank.maps.base import Z
from wavetank.maps.tank import Pose
from wavetank.solver import faces, integrals
from wavetank.solver.equations import Equations
from wavetank.solver.flow import Flow
from wavetank.solver.health import steepest_face
from wavetank.solver.model import Model
from wavetank.solver.state import State


class Snapshot:
    """The state that its equations last saw. What is derived from that is found when asked for."""

    def __init__(self, model: Model, only_pressures: bool = True) -> None:
        self.model, self.equations = model, Equations(model, only_pressures)
        self._flow, self._rates = Flow(model.tank, model.grid, model.fluid), model.new_state()
        self._profile = np.zeros((faces.ROWS, model.grid.size))
        self._surveyed: Pose | None = None
        self._described: Pose | None = None
        self._summed: Pose | None = None

    def set_state(self, t: float, state: State) -> None:
        self.equations(t, state, self._rates)
        self._update_flow()

    @property
    def t(self) -> float:
        return self.equations.pose.t

    @property
    def state(self) -> State:
        return self.equations.state

    @property
    def flow(self) -> Flow:
        """Always the same object."""
        return self._update_flow()

    def _update_flow(self) -> Flow:
        self._flow.tank = self.equations.tank
        return self.update(self._flow)

    def update(self, flow: Flow) -> Flow:
        equations = self.equations
        if flow.pose is not equations.pose:  # each evaluation makes a new one
            flow.fluid = equations.fluid
            flow.update(equations.pose, equations.waves, equations.rates.waves)
        return flow

    @property
    def least_cosine(self) -> float:
        """Of the surface's angle to the horizontal. It is negative under an overhang."""
        equations = self.equations
        if self._surveyed is not equations.pose:
            self._surveyed = equations.pose
            self._least_cosine = steepest_face(equations.fields, equations.nodes)
        return self._least_cosine

    @property
    def profile(self) -> Reals:
        """The surface from left to right, as `faces` describes it."""
        equations, grid = self.equations, self.model.grid
        if self._described is not equations.pose:
            self._described = equations.pose
            surface = equations.fields, equations.nodes, grid.order, grid.spacing
            faces.describe(*surface, equations.tank.depth, grid.periodic, self._profile)
        return self._profile

    def surface_potential(self) -> Reals:
        """w + W on the nodes, without the current's share."""
        equations = self.equations
        if self._summed is not equations.pose:
            self._summed = equations.pose
            background = equations.tank.potential(equations.pose, equations.on_nodes(Z))
            self._potential = equations.grid.values(self.state.waves[1]) + background
        return self._potential

    def energy(self) -> float:
        return integrals.energy(self.equations, self.flow, self.surface_potential())

    def volume(self) -> float:
        return integrals.volume(self.equations)[0]
