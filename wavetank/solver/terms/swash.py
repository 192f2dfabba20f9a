"""An eddy viscosity just behind a shoreline, where a bore collapses and the backwash jumps."""

import math
from collections.abc import Sequence

from wavetank.solver.ends.shore import BY_SWASH, Shore
from wavetank.solver.faces import DEPTH
from wavetank.solver.parts import DISSIPATED
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.terms.eddies import EddyTerm, Patch
from wavetank.spectral.grid import Grid

_VISCOSITY, _HALF_WIDTH = 0.5, 6.0  # of d√(gd) and of d, the depth at the wall or the cut-off
_CLOSING = 6.0  # of the speed at which water closes on the wall, which is added to √(gd)
_EDDY = 0.25  # of the cut-off


class Swash(EddyTerm):
    name, accounts = "swash", (DISSIPATED, BY_SWASH)

    def __init__(self, grid: Grid, film: float, shores: Sequence[Shore]) -> None:
        super().__init__(grid, film)
        self._ends = [(grid.size - 1 if shore.ramp.way > 0 else 0, shore) for shore in shores]

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        patches, gravity = [], now.equations.fluid.gravity
        for node, shore in self._ends:
            depth = max(now.profile[DEPTH, node], shore.ramp.cutoff)
            viscosity = _VISCOSITY * depth * (math.sqrt(gravity * depth) + _CLOSING * shore.closing)
            patches.append(Patch(node, _HALF_WIDTH * depth, viscosity, _EDDY * shore.ramp.cutoff))
        self.stir(now, stepper, patches)
