"""An eddy viscosity just behind a shoreline, where a bore collapses and the backwash jumps."""

import math
from collections.abc import Sequence

import numpy as np

from wavetank.solver.ends.shore import BY_SWASH, Shore
from wavetank.solver.faces import DEPTH
from wavetank.solver.parts import DISSIPATED, Saved
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.terms.eddies import EddyTerm, Patch
from wavetank.spectral.grid import Grid

_VISCOSITY, _HALF_WIDTH = 0.5, 6.0  # of d√(gd) and of d, the depth at the wall or the cut-off
_CLOSING = 6.0  # of the speed at which water closes on the wall, which is added to √(gd)
_SQUARING = 8.0  # of that speed over √(g·cut-off)
_TOO_COARSE = 3.5  # k_max times the local depth
_EDDY = 0.25  # of the cut-off


class Swash(EddyTerm):
    name, accounts = "swash", (DISSIPATED, BY_SWASH)

    def __init__(self, grid: Grid, film: float, shores: Sequence[Shore]) -> None:
        super().__init__(grid, film)
        self._grid, self._least_detail = grid, math.inf
        self._ends = [(grid.size - 1 if shore.ramp.way > 0 else 0, shore) for shore in shores]

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        patches, rush, gravity = [], 0.0, now.equations.fluid.gravity
        for node, shore in self._ends:
            depth = max(now.profile[DEPTH, node], shore.ramp.cutoff)
            viscosity = _VISCOSITY * depth * (math.sqrt(gravity * depth) + _CLOSING * shore.closing)
            patches.append(Patch(node, _HALF_WIDTH * depth, viscosity, _EDDY * shore.ramp.cutoff))
            rush = max(rush, shore.closing / math.sqrt(gravity * shore.ramp.cutoff))
        # Under a rush of water, keep the surface square to the wall, as a film's is.
        self.stir(now, stepper, patches, film_scale=1 + _SQUARING * rush)
        strip_depth = now.equations.tank.depth + now.equations.waves[0, 0].real
        self._least_detail = min(self._least_detail, self._grid.k_max * strip_depth)

    def warnings(self) -> list[str]:
        if self._least_detail > _TOO_COARSE:
            return []
        modes = round(self._grid.modes * 2 * _TOO_COARSE / self._least_detail, -2)
        return [
            "a sheet of water spread so far over the land that it drew the grid away from the "
            f"waves. Raise numerics.modes to {modes:.0f}, or double numerics.cutoff_depth."
        ]

    def save(self) -> Saved:
        return {**super().save(), "least_detail": np.array(self._least_detail)}

    def restore(self, saved: Saved) -> None:
        super().restore(saved)
        self._least_detail = float(saved["least_detail"])
