"""A wall that yields to the waves on it. Its extras are those of its filter."""

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import kernel
from wavetank.maps.base import W_Z, F, Z
from wavetank.parts.absorption.band import filter_rates, local_k_max, weighted_band
from wavetank.parts.absorption.constants import FILTER
from wavetank.parts.absorption.filter import WEIGHT, drive, linearised, settle
from wavetank.parts.base.plan import Plan
from wavetank.solver.components import BY_WALLS, DISSIPATED, End
from wavetank.solver.equations import Equations
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.wall_flow import Outflow
from wavetank.waves.absorption import Oscillators, oscillators, rise_per_speed
from wavetank.waves.motion import Kinematics
from wavetank.waves.paddles import PistonFace
from wavetank.waves.surfaces import SurfaceShape
from wavetank.waves.theory import Water


class AbsorbingWall(End):
    """It stands still and lets water through, so it has no stroke to run out of.

    Its filter gives the flow in the strip. Its last extra is the volume that has gone out.
    """

    accounts = DISSIPATED, BY_WALLS

    def __init__(
        self, name: str, x: float, water_depth: float, yielding: Oscillators, peak: float
    ) -> None:
        super().__init__(name)
        self._x, self._water_depth, self._filter = x, water_depth, np.array(yielding)
        self._peak = peak
        self.longest_step = 2 / yielding.quickest
        self._outward = 1.0 if name == "right" else -1.0
        self.extras = np.zeros(2 * yielding.weights.size + 1)
        self._outflow = Outflow(name)

    def start_under(self, shape: SurfaceShape, state: State) -> None:
        level = linearised(shape(np.array([self._x]))[0].item(), self._water_depth)
        settle(self._filter, level, self._peak, state.extras[self.name])

    def kinematics(self, t: float, state: State) -> Kinematics:
        return 0.0, self._outward * _speed(self._filter, state.extras[self.name]), 0.0

    def respond(self, equations: Equations) -> float:
        extras, rates = equations.state.extras[self.name], equations.rates.extras[self.name]
        column = -1 if self._outward > 0 else equations.grid.size
        depths = self._water_depth, equations.tank.depth
        return self._outward * _drive_wall(
            self._filter, extras, equations.nodes, column, *depths, rates
        )

    def volume(self, equations: Equations) -> float:
        return equations.state.extras[self.name][-1]

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        return self._outflow.power(now)


def absorbing_wall(plan: Plan, side: str, beach: float) -> AbsorbingWall:
    """`beach` is the strength of any damping beach at the wall."""
    geometry, fluid = plan.case.settings.geometry, plan.fluid
    x = geometry.start if side == "left" else geometry.end
    water = Water(plan.bed.depth(x), fluid.gravity, fluid.tension)
    peak, quickest = filter_rates(plan)
    (omega, importance), bank = weighted_band(plan, peak, quickest / 2), oscillators(peak, quickest)
    wanted = (
        1
        / rise_per_speed(
            PistonFace(), water, omega, FILTER.felt_by_wall * local_k_max(plan, water)
        ).conj()
    )
    # Under a beach, long waves feel a head of η + strength·η_t/g, and short ones never arrive.
    lead = omega * beach / fluid.gravity
    wanted *= np.sqrt(1 + 1j * lead) * water.depth / plan.tank.depth
    yielding = bank.fitted(omega, wanted, importance / (1 + lead**4))
    return AbsorbingWall(side, x, water.depth, yielding, peak)


@kernel
def _speed(bank: Reals, extras: Reals) -> float:
    speed = 0.0
    for j in range(bank.shape[1]):
        speed += bank[WEIGHT, j] * extras[2 * j + 1]
    return speed


@kernel
def _drive_wall(
    bank: Reals,
    extras: Reals,
    nodes: Reals,
    column: int,
    water_depth: float,
    strip_depth: float,
    rates: Reals,
) -> float:
    flow = nodes[W_Z, column] if column < 0 else -nodes[W_Z, column]
    rates[-1] = flow * (nodes[Z + 1, column] + strip_depth)
    return drive(bank, extras, linearised(nodes[F + 1, column], water_depth), rates)
