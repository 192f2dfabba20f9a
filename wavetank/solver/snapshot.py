"""Everything that can be computed from one state."""

import numpy as np

from wavetank.arrays import Reals
from wavetank.maps.base import Z
from wavetank.solver import faces, integrals
from wavetank.solver.equations import Equations
from wavetank.solver.flow import Flow
from wavetank.solver.model import Model
from wavetank.solver.state import State


class Snapshot:
    """The state that its equations last saw. What is derived from that is found when asked for."""

    def __init__(self, model: Model, only_pressures: bool = True) -> None:
        self.model, self.equations = model, Equations(model, only_pressures)
        self._flow, self._rates = Flow(model.tank, model.grid, model.fluid), model.new_state()
        self._profile = np.zeros((faces.ROWS, model.grid.size))
        # The evaluation for which each derived quantity was last found.
        self._flow_for = self._cosine_for = self._profile_for = self._potential_for = -1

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
        if self._flow_for != self.equations.evaluations:
            self._update_flow()
        return self._flow

    def _update_flow(self) -> None:
        self._flow_for, self._flow.tank = self.equations.evaluations, self.equations.tank
        self.update(self._flow)

    def update(self, flow: Flow) -> Flow:
        equations = self.equations
        flow.fluid = equations.fluid
        flow.update(equations.pose, equations.waves, equations.rates.waves)
        return flow

    @property
    def least_cosine(self) -> float:
        """Of the surface's angle to the horizontal. It is negative under an overhang."""
        equations = self.equations
        if self._cosine_for != equations.evaluations:
            self._cosine_for = equations.evaluations
            self._least_cosine = faces.least_cosine(equations.fields, equations.nodes)
        return self._least_cosine

    @property
    def profile(self) -> Reals:
        """The surface from left to right, as `faces` describes it."""
        equations, grid = self.equations, self.model.grid
        if self._profile_for != equations.evaluations:
            self._profile_for = equations.evaluations
            surface = equations.fields, equations.nodes, grid.order, grid.spacing
            faces.describe(*surface, equations.tank.depth, grid.periodic, self._profile)
        return self._profile

    def surface_potential(self) -> Reals:
        """w + W on the nodes, without the current's part."""
        equations = self.equations
        if self._potential_for != equations.evaluations:
            self._potential_for = equations.evaluations
            background = equations.tank.potential(equations.pose, equations.on_nodes(Z))
            self._potential = equations.grid.values(self.state.waves[1]) + background
        return self._potential

    def energy(self) -> float:
        return integrals.energy(self.equations, self.flow, self.surface_potential())

    def volume(self) -> float:
        return integrals.volume(self.equations)[0]
