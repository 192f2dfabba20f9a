"""Watches the surface for what would end a run."""

import math

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel, load, squared
from wavetank.maps.base import F_Z, F, Z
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


@kernel
def _first_crossing(z: Complexes) -> int:
    """The first segment of a line that a later one crosses, or −1."""
    overhang, rightmost = 0.0, z[0].real
    for i in range(z.size):
        rightmost = max(rightmost, z[i].real)
        overhang = max(overhang, rightmost - z[i].real)
    for i in range(z.size - 1):
        along = z[i + 1] - z[i]
        for j in range(i + 2, z.size - 1):
            if z[j].real - overhang > max(z[i].real, z[i + 1].real):
                break
            other, gap = z[j + 1] - z[j], z[j] - z[i]
            area = (along.conjugate() * other).imag
            mine, theirs = (gap.conjugate() * other).imag, (gap.conjugate() * along).imag
            if 0 <= mine / area <= 1 and 0 <= theirs / area <= 1:
                return i
    return -1


def check_fold(equations: Equations) -> None:
    """An overhanging surface may go on until it meets itself or a wall."""
    z, tank = equations.surface(), equations.tank
    if tank.periodic:
        crossing = _first_crossing(np.concatenate([z, z[: z.size // 2] + tank.length])) % z.size
        crossing = -1 if crossing == z.size - 1 else crossing
    else:
        crossing = _first_crossing(z)
        along, margin = equations.nodes[Z, equations.grid.order], equations.grid.spacing
        if (outside := np.flatnonzero((along < -margin) | (along > tank.length + margin))).size:
            crossing = outside[0]
    if crossing >= 0:
        raise SurfaceError("the surface overturned onto itself", z[crossing].real)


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
