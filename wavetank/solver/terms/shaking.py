"""A shaken tank, seen from its own frame. Its acceleration is a force with a potential."""

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import inline, kernel
from wavetank.maps.base import F
from wavetank.solver.equations import Equations
from wavetank.solver.nodes import BERNOULLI, flow_at
from wavetank.solver.parts import WORK, Term
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper


class Inertia(Term):
    name, accounts = "inertia", (WORK,)

    def press(self, equations: Equations) -> None:
        _press(equations.nodes, equations.grid.size, equations.pose.frame, equations.tank.middle)

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        equations = now.equations
        power = _power(
            equations.fields, equations.nodes, equations.pose.frame, equations.tank.middle
        )
        return power * equations.fluid.density * equations.grid.spacing


@inline
def inertial_head(points: Reals, frame: complex, middle: float, j: int) -> float:
    """What the tank's acceleration takes from the pressure, over the density."""
    return frame.real * (points[F, j] - middle) + frame.imag * points[F + 1, j]


@kernel
def _press(nodes: Reals, size: int, frame: complex, middle: float) -> None:
    for j in range(size):
        nodes[BERNOULLI, j] -= inertial_head(nodes, frame, middle, j)


@kernel
def _power(fields: Complexes, nodes: Reals, frame: complex, middle: float) -> float:
    power = 0.0
    for j in range(fields.shape[1]):
        power += inertial_head(nodes, frame, middle, j) * flow_at(fields, nodes, j)[1].imag
    return power
