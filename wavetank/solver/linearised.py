"""How a tank's smallest waves behave, as nearly as one rule for each mode can say."""

import math

import numpy as np

from wavetank.arrays import Reals
from wavetank.maps.base import F_Z, Z
from wavetank.maps.tank import Pose
from wavetank.solver import modes
from wavetank.solver.equations import Equations
from wavetank.solver.model import Model
from wavetank.solver.nodes import I_F_ZETA, MU, W_ZETA, Q
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.linear import LinearPart

_LEVEL = 1e-9
_NUDGE = 1e-6
_STEADY = 0.01  # of the surface's rate, that may be left in the frame


def linear_part(model: Model, t: float, state: State, fraction: float = 1.0) -> LinearPart:
    """Over an uneven bed it fits the geometric mean of the least and the greatest depth.

    At most `fraction` of it is followed exactly, nor so much that the rest has no restoring force
    in the shallowest water, since the rest would then grow by itself, and need far shorter steps.
    """
    snapshot, grid = Snapshot(model), model.grid
    snapshot.set_state(t, model.new_state())
    equations, fluid, k = snapshot.equations, model.fluid, grid.k
    stretches = np.abs(equations.on_nodes(F_Z) * equations.fields[I_F_ZETA])
    stretch = math.sqrt(stretches.min() * stretches.max())
    depth = equations.tank.depth + equations.waves[0, 0].real
    taper, damping = equations.modes[[modes.TAPER, modes.DAMPING], : k.size]
    ends = _end_speeds(model, t), _end_flows(equations)
    speed, is_steady, carrying = 0.0, False, fluid.current / stretch**2
    if grid.periodic and np.ptp(stretches) < _LEVEL:
        snapshot.set_state(t, state)
        speed, is_steady = _frame(equations)
        carrying = _middle_speed(equations) if is_steady else carrying
    return LinearPart(
        taper * k * np.tanh(k * depth) / stretch**2,
        taper * stretch * (fluid.gravity + fluid.tension * (k / stretch) ** 2),
        damping,
        taper * k * carrying,
        k * speed,
        min(fraction, stretches.min() / stretch),
        *ends,
        is_steady,
    )


def _frame(equations: Equations) -> tuple[float, bool]:
    """The speed of the frame in which the surface changes least, and whether it is steady there."""
    slopes, rates = 1j * equations.grid.k * equations.state.waves[0], equations.rates.waves[0]
    speed = np.vdot(slopes, rates).real / (np.vdot(slopes, slopes).real or 1.0)
    return speed, bool(np.linalg.norm(rates - speed * slopes) < _STEADY * np.linalg.norm(rates))


def _middle_speed(equations: Equations) -> float:
    """Halfway between the water's least and greatest speeds past the nodes. What it differs from
    that by is what limits the step."""
    fields, mu = equations.fields, equations.nodes[MU, : equations.grid.size]
    f_zeta, drift = -1j * fields[I_F_ZETA], fields[Q].real
    slip = ((drift + 1j * mu) * f_zeta).real.mean()
    speeds = fields[W_ZETA].real / np.abs(f_zeta) ** 2 - (drift - slip)
    return float(speeds.min() + speeds.max()) / 2


def _end_speeds(model: Model, t: float) -> Reals:
    state, ends = model.new_state(), (model.left, model.right)
    extras = state.vector[state.waves.view(float).size :]
    usual, gains = [end.kinematics(t, state)[1] for end in ends], np.zeros((2, extras.size))
    for index, value in enumerate(extras.tolist()):
        extras[index] = value + _NUDGE
        gains[:, index] = np.subtract([end.kinematics(t, state)[1] for end in ends], usual) / _NUDGE
        extras[index] = value
    return gains


def _end_flows(equations: Equations) -> Reals:
    tank, now, where = equations.tank, equations.pose, equations.on_nodes(Z)

    def potential(left_speed: float, right_speed: float) -> Reals:
        pose = Pose(now.t, (now.left[0], left_speed, 0.0), (now.right[0], right_speed, 0.0))
        return equations.grid.coefficients(tank.potential(pose, where)).real

    if not any(tank.moving_walls):
        return np.zeros((2, equations.grid.modes))
    return np.array([potential(1.0, 0.0), potential(0.0, 1.0)]) - potential(0.0, 0.0)
