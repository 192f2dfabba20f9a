"""Watches the surface for what would end a run."""

import numpy as np

from wavetank.maps.base import F, Z
from wavetank.maps.crossings import self_crossing
from wavetank.solver.components import AUDIT_STEPS, Monitor
from wavetank.solver.equations import Equations
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper

_SHALLOWEST = 1e-3  # of the still depth
_LOWEST_CEILING = 0.65  # of the lid's height, above it


class SurfaceError(ArithmeticError):
    """The surface has gone where the method cannot follow."""

    def __init__(self, what: str, x: float, remedy: str | None = None) -> None:
        """With no remedy, the usual ones for steep waves apply."""
        super().__init__(what)
        self.what, self.x, self.remedy = what, x, remedy


class Health(Monitor):
    name = "health"

    def check(self, now: Snapshot, stepper: Stepper) -> None:
        if now.least_cosine < 0:
            check_fold(now.equations)
        if stepper.steps % AUDIT_STEPS == 0:
            check_range(now.equations)


def check_fold(equations: Equations) -> None:
    """An overhanging surface may go on until it meets itself or a wall."""
    z, tank = equations.surface(), equations.tank
    line = np.concatenate([z, z[: z.size // 2] + tank.length]) if tank.periodic else z
    met = [crossing[0] % z.size] if (crossing := self_crossing(line)) else []
    if not tank.periodic:
        along, margin = equations.nodes[Z, equations.grid.order], equations.grid.spacing
        met = [*np.flatnonzero((along < -margin) | (along > tank.length + margin)), *met]
    if met:
        raise SurfaceError("the surface overturned onto itself", z[met[0]].real)


def check_range(equations: Equations) -> None:
    """The surface must stay clear of the bed, and of the map's upper limit."""
    tank, nodes = equations.tank, equations.nodes[:, : equations.grid.size]
    lowest = nodes[Z + 1].argmin()
    if nodes[Z + 1, lowest] < (_SHALLOWEST - 1) * tank.depth:
        raise SurfaceError("the surface reached the bed", nodes[F, lowest])
    lowest_ceiling = tank.bed.top + _LOWEST_CEILING * (tank.depth + tank.bed.top)
    if nodes[Z + 1].max() < lowest_ceiling:
        return
    ceiling = tank.bed.ceiling(nodes[Z])
    if tank.left.bends:
        ceiling = np.minimum(ceiling, lowest_ceiling + nodes[Z])
    if (above := nodes[Z + 1] > ceiling).any():
        what = "a crest rose out of the range in which the map is valid"
        raise SurfaceError(what, nodes[F, above.argmax()])


def sharpest_place(equations: Equations) -> float:
    """x where the surface bends most from one node to the next."""
    z = equations.surface()
    with np.errstate(all="ignore"):
        return float(z[1 + np.nanargmax(np.nan_to_num(np.abs(np.diff(z, 2))))].real)
