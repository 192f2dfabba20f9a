"""Keeps the map's lid high enough for the crests."""

import math
from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from wavetank.arrays import Coefficients, Reals
from wavetank.compiled.jit import kernel
from wavetank.maps.base import F, Z
from wavetank.maps.fixed.flat import FlatBed
from wavetank.maps.fixed.lidded import find_in_strip
from wavetank.maps.fixed.shored import ShoredBed
from wavetank.maps.tank import Pose, Tank
from wavetank.solver.ends.shore import Shore
from wavetank.solver.parts import Conditions, Term
from wavetank.solver.projection import ProjectionError, project
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.spectral.grid import Grid
from wavetank.waves.surfaces import STILL

HEADROOM = 0.55
"""How far over the lid a crest may rise, as a share of the lid's height above the bed."""
_LOWEST_SHORE, _HIGHEST_SHORE, _GROWTH = -2.0, 0.65, 1.8  # of the lid


class Lid(Term):
    """Its one extra is the lid's height above still water, which changes only between steps."""

    name = "lid"

    def __init__(self, tank_with_lid: Callable[[float], Tank], first: float, grid: Grid) -> None:
        self.extras, self._grid, self._tank_with_lid = np.array([first]), grid, tank_with_lid
        self._mapped = lru_cache(2)(self._map)

    def _map(self, lid: float) -> tuple[Tank, Coefficients | None]:
        tank, grid = self._tank_with_lid(lid), self._grid
        if not lid or isinstance(bed := tank.bed, FlatBed):
            return tank, None
        if isinstance(bed, ShoredBed):
            return tank, project(Tank(bed), grid, Pose(0.0), *STILL)[0]
        still = find_in_strip(
            bed, partial(bed.at, 0.0), bed.rest_places(0.0, grid.xi).astype(complex)
        )
        eta = grid.coefficients(still.imag)
        try:
            return tank, project(Tank(bed), grid, Pose(0.0), *STILL, guess=eta)[0]
        except ProjectionError:  # on a grid too coarse for the bed, which draws its own warning
            return tank, eta

    def amend(self, conditions: Conditions, extras: Reals) -> Conditions:
        if not (lid := extras.item()):
            return conditions
        tank, still_water = self._mapped(lid)
        return Conditions(tank, conditions.fluid, still_water)

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        equations = now.equations
        bed = equations.tank.bed
        if isinstance(bed, ShoredBed):
            if _outgrown(now, bed.lid):
                self._raise(now, stepper, _GROWTH * bed.lid)
            return
        limit = bed.top + HEADROOM * (bed.depth + bed.top)
        # Over a level bed only the paddle's map has a limit, and that rises away from it.
        slope = 1.0 if isinstance(bed, FlatBed) else 0.0
        if (crest := _highest_past(equations.nodes, self._grid.size, limit, slope)) > 0:
            self._raise(now, stepper, crest)

    def _raise(self, now: Snapshot, stepper: Stepper, lid: float) -> None:
        """The same surface and potential, under another map."""
        stepper.refresh()
        equations, grid, state = now.equations, self._grid, stepper.state.copy()
        (tank, still_water), pose = self._mapped(lid), equations.pose
        where = find_in_strip(tank.bed, partial(tank.at, pose), equations.on_nodes(F))
        potential = now.surface_potential() - tank.potential(pose, where)
        state.waves[:] = grid.coefficients(where.imag), grid.coefficients(potential)
        if grid.periodic:  # the nodes are counted so that X − ξ has no mean
            slip = (where.real - grid.xi).mean()
            np.multiply(state.waves, np.exp(1j * grid.k * slip), out=state.waves)
            state.waves[1, 0] -= equations.fluid.current * slip
        state.waves[0] -= 0 if still_water is None else still_water
        state.extras[self.name][:] = lid
        stepper.set_state(stepper.t, state)


def _outgrown(now: Snapshot, lid: float) -> bool:
    """Over a beach the lid must stay above all the water, and its map hold both shorelines."""
    ends = now.model.left, now.model.right
    feet = (end.foot(now.state).imag / lid for end in ends if isinstance(end, Shore))
    crest = _highest_past(now.equations.nodes, now.model.grid.size, -math.inf, 0.0)
    return crest > lid or not all(_LOWEST_SHORE < foot < _HIGHEST_SHORE for foot in feet)


@kernel
def _highest_past(nodes: Reals, size: int, limit: float, slope: float) -> float:
    """The greatest y among the nodes whose Y is over limit + slope·X."""
    highest = -math.inf
    for j in range(size):
        past = nodes[Z + 1, j] > limit + slope * nodes[Z, j]
        highest = nodes[F + 1, j] if past & (nodes[F + 1, j] > highest) else highest
    return highest
