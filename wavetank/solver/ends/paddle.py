"""A piston or a flap that follows a prescribed motion."""

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel
from wavetank.maps.base import F
from wavetank.maps.tank import Tank
from wavetank.solver.boundaries import WALL_POINTS, down_the_wall
from wavetank.solver.flow import HEAD, Z_ZETA, Flow
from wavetank.solver.health import SurfaceError
from wavetank.solver.parts import WORK, End
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.waves.motion import Kinematics, Motion
from wavetank.waves.paddles import PaddleFace

_UNCOVERED = 0.9  # of a hinge's depth


class PaddleEnd(End):
    """`force` and `push` are the last step's, less their values in still water.

    `push` is the force with each level weighted by its share of the stroke, so that it does the
    work. Both are positive when the water resists a motion into the tank.
    """

    accounts = (WORK,)

    def __init__(self, name: str, face: PaddleFace, motion: Motion, water_depth: float) -> None:
        super().__init__(name)
        self.face, self.motion = face, motion
        self.force = self.push = 0.0
        self._foot = face.foot(water_depth)
        share, (below, weights) = self._foot / water_depth, down_the_wall(WALL_POINTS)
        self._shape = -1j * share * np.concatenate([below, [0, 1 - 1e-9]])
        self._weights, self._zeta = weights * share, np.empty_like(self._shape)
        self._sums, self._points = Flow.workspace(self._shape.size)
        self._tank: Tank | None = None

    def kinematics(self, t: float, state: State) -> Kinematics:
        return self.motion(t)

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        equations, on_left = now.equations, self.name == "left"
        tank, fluid = equations.tank, equations.fluid
        if tank is not self._tank:
            self._tank = tank
            self._flow = Flow(tank.near_left_wall() if on_left else tank, equations.grid, fluid)
        flow = now.update(self._flow)
        _place(self._shape, 0.0 if on_left else tank.length, flow.depth, self._zeta)
        flow.fill(self._zeta, self._sums, self._points)
        force, push, waterline = _integrate(
            self._points, self._weights, flow.depth, self._foot, self.face.lean, fluid.gravity
        )
        if -waterline * self.face.lean > _UNCOVERED:
            remedy = "Put the hinge deeper, or make the waves lower."
            raise SurfaceError("a trough uncovered the flap's hinge", self._points[F, -2], remedy)
        self.force, self.push = fluid.density * force, fluid.density * push
        return self.push * (equations.pose.left[1] if on_left else -equations.pose.right[1])


@kernel
def _place(shape: Complexes, xi: float, depth: float, zeta: Complexes) -> None:
    for j in range(shape.size):
        zeta[j] = xi + depth * shape[j]


@kernel
def _integrate(
    points: Reals, weights: Reals, depth: float, foot: float, lean: float, gravity: float
) -> tuple[float, float, float]:
    """∫p dy, the same weighted by each level's share of the stroke, and the waterline."""
    force = turn = 0.0
    for j in range(weights.size):
        load = points[HEAD, j] * points[Z_ZETA, j] * weights[j] * depth
        force += load
        turn += load * points[F + 1, j]
    waterline, lowest = points[F + 1, -2], points[F + 1, -1]
    # The lowest point is only near the hinge, since the map slides along the wall.
    force += points[HEAD, -1] * (lowest + foot) - gravity * waterline**2 / 2
    turn += points[HEAD, -1] * (lowest**2 - foot**2) / 2 - gravity * waterline**3 / 3
    return force, force + turn * lean, waterline
