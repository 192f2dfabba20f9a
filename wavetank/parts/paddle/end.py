"""A piston or a flap that follows a prescribed motion."""

from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel
from wavetank.maps.base import F
from wavetank.solver.components import WORK, End
from wavetank.solver.equations import Equations
from wavetank.solver.flow import HEAD, Z_ZETA
from wavetank.solver.health import SurfaceError
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.wall_flow import WallFlow
from wavetank.waves.motion import Kinematics, Motion
from wavetank.waves.paddles import PaddleFace

_UNCOVERED = 0.9  # of a hinge's depth


class PaddleEnd(End):
    """`force` and `push` are the last step's, less their values in still water.

    `push` is the force with each level weighted by its fraction of the stroke, so that it does the
    work. Both are positive when the water resists a motion into the tank.
    """

    accounts = (WORK,)

    def __init__(self, name: str, face: PaddleFace, motion: Motion, water_depth: float) -> None:
        super().__init__(name)
        self.face, self.motion = face, motion
        self.force = self.push = 0.0
        self._water_depth, self._foot = water_depth, face.foot(water_depth)
        self._wall = WallFlow(name, attrgetter("near_left_wall"), self._foot / water_depth)

    def kinematics(self, t: float, state: State) -> Kinematics:
        return self.motion(t)

    def is_dry(self, equations: Equations, places: Reals) -> NDArray[np.bool_]:
        nodes, slack = equations.nodes, 1e-9 * equations.tank.length
        if self.name == "left":
            return places < nodes[F, equations.grid.size] - slack
        return places > nodes[F, -1] + slack

    def outline(self, equations: Equations) -> Complexes:
        tank, depth = equations.tank, self._water_depth
        y = np.array([-depth, -self._foot, max(depth, tank.length)])
        rest = tank.start if self.name == "left" else tank.start + tank.length
        return rest + equations.pose.left[0] * self.face.shape(y) + 1j * y

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        equations, (points, depth) = now.equations, self._wall.read(now)
        fluid, on_left = equations.fluid, self.name == "left"
        force, push, waterline = _integrate(
            points, self._wall.weights, depth, self._foot, self.face.lean, fluid.gravity
        )
        if -waterline * self.face.lean > _UNCOVERED:
            remedy = "Put the hinge deeper, or make the waves lower."
            raise SurfaceError("a trough uncovered the flap's hinge", points[F, -2], remedy)
        self.force, self.push = fluid.density * force, fluid.density * push
        return self.push * (equations.pose.left[1] if on_left else -equations.pose.right[1])


@kernel
def _integrate(
    points: Reals, weights: Reals, depth: float, foot: float, lean: float, gravity: float
) -> tuple[float, float, float]:
    """∫p dy, the same weighted by each level's fraction of the stroke, and the waterline."""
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
