"""The wall at which the exact tank ends. It stands still, and lets water through to a reach.

Both sides have the same discharge there, and the same mean head p/ρ + gy + |u|²/2, so no energy is
lost. The head is −Φ_t, which is harmonic. Its mean over the wall is thus that over the surface,
with weights ln coth(πξ/4D), less the wall's acceleration times those weights' mean distance. So

    (inertia of the tank + inertia of the reach)·U′ = head in the tank − head in the reach

The tank steps first, with the reach's head carried on in a straight line.
"""

import math
from collections.abc import Mapping

import numpy as np

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.compiled.jit import kernel, squared
from wavetank.maps.base import W_Z, F, Z
from wavetank.parts.shallows import tables
from wavetank.parts.shallows.constants import HANDOVER
from wavetank.parts.shallows.reach import Reach
from wavetank.solver.components import End
from wavetank.solver.equations import Equations
from wavetank.solver.health import SurfaceError
from wavetank.solver.nodes import flow_at
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.waves.motion import Kinematics
from wavetank.waves.surfaces import SurfaceShape

_SPEED, _PASSED, _HEAD, _HEAD_RATE, _IMPULSE, _INERTIA, _LEVEL, _EXTRAS = range(8)
_FELT = 6.0  # depths, beyond which the weights are under 1e-4


class Handover(End):
    """Its extras are U, the volume that has passed, what the reach last said of its head, and the
    integrals of the head and of the level."""

    is_wall = False

    def __init__(self, name: str, reach: Reach, period: float) -> None:
        """`period` is that of the shortest waves."""
        super().__init__(name)
        self.reach, self.extras, self.carried = reach, np.zeros(_EXTRAS), reach.at_rest()
        self._way, time_scale = float(reach.cells.way), math.sqrt(reach.cells.depth / reach.gravity)
        self._impedance = HANDOVER.impedance / time_scale
        self._repayment = HANDOVER.repayment * time_scale
        self.longest_step = min(
            HANDOVER.longest_step * time_scale, period / HANDOVER.steps_per_period
        )

    def start_under(self, shape: SurfaceShape, state: State) -> None:
        self.reach.start_under(shape, state.carried)
        state.extras[self.name][_SPEED] = self.reach.water(state.carried)[tables.SPEED, 1]
        self._listen(state)

    def kinematics(self, t: float, state: State) -> Kinematics:
        return 0.0, self._way * state.extras[self.name].item(_SPEED), 0.0

    def respond(self, equations: Equations) -> float:
        tank, grid, name = equations.tank, equations.grid, self.name
        unit_flow = (tank.right if self._way > 0 else tank.left).unit_flow
        strip = grid.spacing, tank.depth, tank.depth + equations.waves.item(0, 0), unit_flow
        return _drive(
            *(equations.fields, equations.nodes, grid.order, strip),
            (self._way, self.reach.gravity, self._impedance),
            *(equations.state.extras[name], equations.rates.extras[name]),
        )

    def carry(self, stepper: Stepper, t: float, carried: Mapping[str, Reals]) -> None:
        passed, rates = stepper.state.extras[self.name][_PASSED], stepper.rates.extras[self.name]
        inflow = stepper.t - stepper.previous_t, passed, rates[_PASSED], rates[_LEVEL]
        if not self.reach.march(carried, inflow, t - stepper.previous_t):
            cells, speeds = self.reach.cells, self.reach.speeds(carried)[self.reach.own]
            x = cells.way * cells.middles[np.nan_to_num(np.abs(speeds), nan=math.inf).argmax()]
            raise SurfaceError("the flow in the shallows ran away", x)

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        self._listen(stepper.state, stepper.rates.extras[self.name][_IMPULSE])
        stepper.next_step = min(stepper.next_step, self.longest_step)
        stepper.forcing_changed()

    def _listen(self, state: State, whole: float = 0.0) -> None:
        """The reach found its head at the start of its last step."""
        extras, ledger = state.extras[self.name], self.reach.ledger(state.carried)
        extras[_HEAD_RATE], extras[_INERTIA] = ledger[tables.HEAD_RATE], ledger[tables.INERTIA]
        head = ledger[tables.HEAD] + ledger[tables.HEAD_RATE] * ledger[tables.LAST_STEP]
        lag = ledger[tables.LAST_STEP] / 2
        owed = ledger[tables.IMPULSE] + lag * whole - extras[_IMPULSE]
        extras[_HEAD] = head + owed / self._repayment

    def volume(self, equations: Equations) -> float:
        state = equations.state
        owed = state.extras[self.name][_PASSED] - self.reach.ledger(state.carried)[tables.RECEIVED]
        return self.reach.volume(state.carried) + owed

    def energy(self, equations: Equations) -> float:
        return self.reach.ledger(equations.state.carried)[tables.ENERGY]


@kernel
def _drive(
    fields: Complexes,
    nodes: Reals,
    order: Indices,
    strip: tuple[float, float, float, float],
    reach: tuple[float, float, float],
    extras: Reals,
    rates: Reals,
) -> float:
    (spacing, still, depth, unit_flow), (way, gravity, impedance) = strip, reach
    total = head = distance = 0.0
    for count in range(min(int(_FELT * depth / spacing) + 1, order.size)):
        j, along = order[-1 - count] if way > 0 else order[count], (count + 0.5) * spacing / depth
        weight = -math.log(math.tanh(math.pi / 4 * min(along, _FELT)))
        z_xi, potential_zeta = flow_at(fields, nodes, j)
        head += weight * (gravity * nodes[F + 1, j] + squared(potential_zeta) / squared(z_xi) / 2)
        total, distance = total + weight, distance + weight * along
    contact = nodes.shape[1] - 1 if way > 0 else order.size
    height = nodes[Z + 1, contact] + still
    discharge = way * nodes[W_Z, contact] * height
    excess = head / total - extras[_HEAD] - impedance * discharge
    rates[_SPEED] = excess / (distance / total * height * unit_flow + extras[_INERTIA])
    rates[_PASSED], rates[_HEAD] = discharge, extras[_HEAD_RATE]
    rates[_IMPULSE] = extras[_HEAD] + impedance * discharge + extras[_INERTIA] * rates[_SPEED]
    rates[_LEVEL] = nodes[F + 1, contact]
    rates[_HEAD_RATE] = rates[_INERTIA] = 0.0
    return way * rates[_SPEED]
