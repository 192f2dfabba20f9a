"""Keeps the map's lid high enough for the crests."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Coefficients, Reals
from wavetank.compiled.jit import kernel
from wavetank.maps.base import BedMap, F, MapError, Z
from wavetank.maps.fixed.bed import TabulatedBed
from wavetank.maps.fixed.flat import FlatBed
from wavetank.maps.fixed.lidded import find_in_strip, with_lid
from wavetank.maps.tank import Pose, Tank
from wavetank.parts.base.findings import RefusalError
from wavetank.parts.base.needs import Needs
from wavetank.parts.base.part import Part, Site, Strip, Trait
from wavetank.parts.base.plan import Plan, tank_of
from wavetank.solver.components import Component, Conditions, Term
from wavetank.solver.projection import ProjectionError, fit_elevation
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.spectral.grid import Grid
from wavetank.waves.source import WaveSource, shoaled
from wavetank.waves.surfaces import STILL

SAFE_TOLERANCE = 2e-5
"""Where waves need a lid, the steps' noise must stay well under a film's depth."""


class LidConstants(NamedTuple):
    """The whole map is unique, so these change the answer only by its numerical error."""

    headroom: float = 0.55
    """How far over the lid a crest may rise, as a fraction of the lid's height above the bed. The
    map is singular at 1."""
    planned_headroom: float = 0.45
    """The same for the crests that are foreseen, which leaves some to spare."""
    crest: float = 0.7
    """Of a shoaled wave's height."""
    highest_crest: float = 1.0
    """Of the depth. Breaking takes what is more."""


LID = LidConstants()


class LidGuard(Part):
    def needs(self, site: Site, strip: Strip) -> Needs:
        may_drain = first_lid(site.bed.least_cover, site.sources)
        return Needs(safe_tolerance=SAFE_TOLERANCE if may_drain else math.inf)

    def components(self, plan: Plan) -> Iterator[Component]:
        tank = plan.tank
        if Trait.HOS not in plan.traits and (tank.left.bends or isinstance(tank.bed, TabulatedBed)):
            lidded = partial(tank_with_lid, plan, 0.0, partial(with_lid, tank.bed))
            yield Lid(lidded, first_lid(plan.bed.shallowest, plan.sources), plan.grid)


def first_lid(depth: float, sources: Sequence[WaveSource]) -> float:
    """Its height over still water this deep. A run raises it if a crest calls for that."""
    crests = (shoaled(waves, depth)[0] * (LID.crest if waves.periodic else 1) for waves in sources)
    crest = sum(min(each, LID.highest_crest * depth) for each in crests)
    return max(crest - LID.planned_headroom * depth, 0.0) / (1 + LID.planned_headroom)


def tank_with_lid(
    plan: Plan, planned: float, bed_under: Callable[[float], BedMap], lid: float
) -> Tank:
    """The plan's own tank has the `planned` lid."""
    try:
        return plan.tank if lid == planned else tank_of(plan.parts, bed_under(lid))
    except RefusalError as refusal:
        raise MapError(refusal.mistake.message) from None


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
        still = find_in_strip(
            bed, partial(bed.at, 0.0), bed.rest_places(0.0, grid.xi).astype(complex)
        )
        eta = grid.coefficients(still.imag)
        try:
            return tank, fit_elevation(Tank(bed), grid, Pose(0.0), STILL.shape, eta)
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
        limit = bed.top + LID.headroom * (bed.depth + bed.top)
        # Over a level bed only the paddle's map has a limit, and that rises away from it.
        slope = 1.0 if isinstance(bed, FlatBed) else 0.0
        if (crest := highest_past(equations.nodes, self._grid.size, limit, slope)) > 0:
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


@kernel
def highest_past(nodes: Reals, size: int, limit: float, slope: float) -> float:
    """The greatest y among the nodes whose Y is over limit + slope·X."""
    highest = -math.inf
    for j in range(size):
        past = nodes[Z + 1, j] > limit + slope * nodes[Z, j]
        highest = nodes[F + 1, j] if past & (nodes[F + 1, j] > highest) else highest
    return highest
