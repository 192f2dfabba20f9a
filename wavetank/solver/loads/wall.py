"""The load on a wall or a paddle, from its foot to the waterline."""

from functools import partial

from wavetank.arrays import Reals
from wavetank.compiled.jit import inline, kernel, load, scaled, squared
from wavetank.maps.base import F
from wavetank.maps.ends.wall_table import WallTable
from wavetank.maps.tank import Tank
from wavetank.solver.flow import HEAD, Z_ZETA
from wavetank.solver.nodes import inertial_head
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.wall_flow import WallFlow


class WallLoad:
    def __init__(self, side: str, about: complex) -> None:
        self._wall, self._about = WallFlow(side, partial(_simplified, side)), about
        self._upward = 1.0 if side == "right" else -1.0

    def read(self, now: Snapshot) -> tuple[complex, float]:
        """Force and moment, over the density."""
        equations, (points, depth) = now.equations, self._wall.read(now)
        forces = equations.fluid.gravity, equations.pose.frame, equations.tank.middle
        force, moment = _integrate(points, self._wall.weights, depth, self._about, *forces)
        return self._upward * force, self._upward * moment


def _simplified(side: str, tank: Tank) -> Tank:
    bed = tank.split()[1]
    if bed is None:
        return tank
    if side == "left" and tank.left.slides:
        return tank.near_left_wall
    return Tank(WallTable(bed, 0.0 if side == "left" else bed.length), tank.left, tank.right)


@inline
def _head(points: Reals, frame: complex, middle: float, j: int) -> float:
    return points[HEAD, j] - inertial_head(points, frame, middle, j)


@kernel
def _integrate(
    points: Reals,
    weights: Reals,
    depth: float,
    about: complex,
    gravity: float,
    frame: complex,
    middle: float,
) -> tuple[complex, float]:
    """−i∫p dz and its moment, going up. The map may be singular at the foot, so the pressure there
    is taken out and integrated exactly."""
    top, foot = load(points, F, -2), load(points, F, -1)
    lowest = _head(points, frame, middle, -1)
    force = -1j * scaled(top - foot, lowest)
    moment = -lowest * (squared(top - about) - squared(foot - about)) / 2
    for j in range(weights.size):
        excess = (_head(points, frame, middle, j) - lowest) * weights[j] * depth
        push = scaled(load(points, Z_ZETA, j), excess)
        force += push
        moment += ((load(points, F, j) - about).conjugate() * push).imag
    # The weight of the water between its still level and the waterline.
    lean = -points[Z_ZETA + 1, -2] / points[Z_ZETA, -2]
    push = complex(1, -lean) * (-gravity * top.imag**2 / 2)
    arm = top - complex(lean, 1) * (top.imag / 3) - about
    return force + push, moment + (arm.conjugate() * push).imag
