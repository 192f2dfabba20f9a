"""Watches the surface for what would end a run."""

import math

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel, load, squared
from wavetank.maps.base import F_Z, F, Z
from wavetank.maps.crossings import self_crossing
from wavetank.solver.equations import Equations
from wavetank.solver.nodes import f_zeta_at

_SHALLOWEST = 0.02  # of the still depth
_LOWEST_CEILING = 0.65


class SurfaceError(ArithmeticError):
    """The surface has gone where the method cannot follow."""

    def __init__(self, what: str, x: float, remedy: str | None = None) -> None:
        """With no remedy, the usual ones for steep waves apply."""
        super().__init__(what)
        self.what, self.x, self.remedy = what, x, remedy


@kernel
def steepest_face(fields: Complexes, nodes: Reals) -> float:
    """The least cosine of the surface's angle to the horizontal."""
    least = 1.0
    for j in range(fields.shape[1]):
        z_xi = load(nodes, F_Z, j) * f_zeta_at(fields, nodes, j)
        signed_square = z_xi.real * abs(z_xi.real) / squared(z_xi)
        least = signed_square if signed_square < least else least
    return math.copysign(math.sqrt(abs(least)), least)


def check_fold(equations: Equations) -> None:
    """An overhanging surface may go on until it meets itself or a wall."""
    z, tank = equations.surface(), equations.tank
    line = np.concatenate([z, z[: z.size // 2] + tank.length]) if tank.periodic else z
    met = [crossing[0] % z.size] if (crossing := self_crossing(line)) else []
    if not tank.periodic:
        along, margin = equations.nodes[Z, equations.grid.order], equations.grid.spacing
        met = [*np.flatnonzero((along < -margin) | (along > tank.length + margin)), *met]
    if met:
        raise SurfaceError("the surface overturned onto itself", z[met[0]].real, "breaking")


def check_range(equations: Equations) -> None:
    """The surface must stay clear of the bed, and of the map's upper limit."""
    tank, nodes = equations.tank, equations.nodes[:, : equations.grid.size]
    lowest = nodes[Z + 1].argmin()
    if nodes[Z + 1, lowest] < (_SHALLOWEST - 1) * tank.depth:
        remedy = "The tank has no shoreline. Make the waves lower, or the water deeper there."
        raise SurfaceError("the surface reached the bed", nodes[F, lowest], remedy)
    if nodes[Z + 1].max() < _LOWEST_CEILING * tank.depth:
        return
    ceiling = tank.bed.ceiling(nodes[Z])
    if tank.left.bends:
        ceiling = np.minimum(ceiling, _LOWEST_CEILING * tank.depth + nodes[Z])
    if (above := nodes[Z + 1] > ceiling).any():
        what = "a crest rose out of the range in which the map is valid"
        remedy = "Make the waves lower, or the water deeper there."
        raise SurfaceError(what, nodes[F, above.argmax()], remedy)


def sharpest_place(equations: Equations) -> float:
    """x where the surface bends most from one node to the next."""
    z = equations.surface()
    with np.errstate(all="ignore"):
        return float(z[1 + np.nanargmax(np.nan_to_num(np.abs(np.diff(z, 2))))].real)
