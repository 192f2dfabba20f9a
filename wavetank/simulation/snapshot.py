"""Everything that can be computed from one state."""

import numpy as np

from wavetank.arrays import Coefficients, Reals
from wavetank.setup.plan import Plan
from wavetank.solver import budget
from wavetank.solver.equations import Equations
from wavetank.solver.flow import Flow


class Snapshot:
    """After `show`, `equations` describes the surface and `flow` the water under it."""

    def __init__(self, plan: Plan) -> None:
        self.equations = Equations(plan.tank, plan.grid, plan.fluid, plan.losses, plan.start_time)
        self.flow = Flow(plan.tank, plan.grid, plan.fluid)
        self._rates = self.equations.new_state()

    def show(self, t: float, state: Coefficients) -> None:
        self.t, self.state = t, state
        self._potential: Reals | None = None
        self.equations(t, state, self._rates)
        self.flow.update(t, state, self._rates)

    def _periodic_potential(self) -> Reals:
        if self._potential is None:
            self._potential = budget.surface_potential(self.equations, self.t, self.state)
        return self._potential

    def surface(self) -> dict[str, Reals]:
        grid, z = self.equations.grid, self.equations.surface()
        potential = self._periodic_potential() + self.equations.fluid.current * grid.xi
        return {"x": z.real, "y": z.imag, "potential": potential[grid.order]}

    def energy(self) -> float:
        return budget.energy(self.equations, self.flow, self._periodic_potential())

    def volume(self) -> float:
        return budget.volume(self.equations, self.t)[0]


def as_stored(state: Coefficients) -> dict[str, Reals]:
    eta, phi = state.view(float).reshape(*state.shape, -1)
    return {"eta": eta, "phi": phi}


def from_stored(eta: Reals, phi: Reals) -> Coefficients:
    parts = np.array([eta, phi])
    return parts.view(complex if parts.shape[-1] == 2 else float)[..., 0]
