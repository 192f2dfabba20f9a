"""What keeps a run going behind a wedge."""

import math
from collections.abc import Sequence

import numpy as np

from wavetank.arrays import Coefficients, Reals
from wavetank.compiled.jit import kernel
from wavetank.maps.tank import Pose, Tank
from wavetank.parts.guards.lid import Lid, highest_past
from wavetank.parts.wedge.constants import SWASH
from wavetank.parts.wedge.end import BY_SWASH, Shore
from wavetank.parts.wedge.projection import fit_over_a_beach
from wavetank.solver.components import DISSIPATED, Saved
from wavetank.solver.equations import Equations
from wavetank.solver.faces import DEPTH
from wavetank.solver.modes import DAMPING
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.terms.eddies import EddyTerm, Patch
from wavetank.solver.terms.modal import ModalDamping, ModalProfile
from wavetank.spectral.grid import Grid
from wavetank.waves.surfaces import STILL

_TOO_COARSE = 3.5  # k_max times the local depth


class Swash(EddyTerm):
    """An eddy viscosity just behind a shoreline, where a bore collapses and the backwash jumps."""

    name, accounts = "swash", (DISSIPATED, BY_SWASH)

    def __init__(self, grid: Grid, film: float, shores: Sequence[Shore]) -> None:
        super().__init__(grid, film)
        self._grid, self._least_detail = grid, math.inf
        self._ends = [(grid.size - 1 if shore.ramp.way > 0 else 0, shore) for shore in shores]

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        patches, rush, gravity = [], 0.0, now.equations.fluid.gravity
        for node, shore in self._ends:
            closing = shore.closing(now.equations)
            depth = max(now.profile[DEPTH, node], shore.ramp.cutoff)
            speed = math.sqrt(gravity * depth) + SWASH.closing * closing
            viscosity, eddy = SWASH.viscosity * depth * speed, SWASH.eddy * shore.ramp.cutoff
            patches.append(Patch(node, SWASH.half_width * depth, viscosity, eddy))
            rush = max(rush, closing / math.sqrt(gravity * shore.ramp.cutoff))
        # Under a rush of water, keep the surface square to the wall, as a film's is.
        self.apply_patches(now, stepper, patches, film_scale=1 + SWASH.squaring * rush)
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


class SwashModalDamping(ModalDamping):
    """In a swash the quickest motions may be a hundred times those of still water. The steps follow
    them, so this damping keeps up by taking no less than a fixed fraction in each step."""

    def __init__(self, profile: ModalProfile, grid: Grid) -> None:
        super().__init__(profile, grid)
        self._shape, self._rate = profile._replace(rate=1.0).damping(grid.k), profile.rate

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        usual = self.profile.rate
        self._rate = max(usual, SWASH.least_damping / stepper.next_step) if usual else 0.0
        stepper.forcing_changed()

    def displace(self, equations: Equations) -> None:
        _set_damping(self._shape, self._rate, equations.modes)

    def save(self) -> Saved:
        return {**super().save(), "rate": np.array(self._rate)}

    def restore(self, saved: Saved) -> None:
        super().restore(saved)
        self._rate = float(saved["rate"])


@kernel
def _set_damping(shape: Reals, rate: float, table: Reals) -> None:
    for m in range(shape.size):
        table[DAMPING, m] = shape[m] * rate


class BeachLid(Lid):
    """Over a beach the lid must stay above all the water, and its map hold both shorelines."""

    def _map(self, lid: float) -> tuple[Tank, Coefficients | None]:
        tank = self._tank_with_lid(lid)
        return tank, fit_over_a_beach(Tank(tank.bed), self._grid, Pose(0.0), STILL.shape)

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        lid = now.state.extras[self.name].item()
        feet = (end.foot(now.state).imag / lid for end in now.model.ends if isinstance(end, Shore))
        crest = highest_past(now.equations.nodes, now.model.grid.size, -math.inf, 0.0)
        if crest > lid or not all(SWASH.lowest_foot < foot < SWASH.highest_foot for foot in feet):
            self._raise(now, stepper, SWASH.lid_growth * lid)
