"""A reach's water, and what acts on it."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.parts.base.plan import Plan
from wavetank.parts.shallows import marching, tables
from wavetank.parts.shallows.cells import Cells
from wavetank.parts.shallows.constants import FRONTS, HANDOVER, READING, SCHEME
from wavetank.parts.shallows.design import ShoreDesign
from wavetank.parts.shallows.tables import DEPTH, SPARE_COLUMNS, SPEED, WIDTH
from wavetank.waves.beaches import BeachProfile, BeachRamp
from wavetank.waves.surfaces import SurfaceShape
from wavetank.waves.theory import Water

_WALL = 1e6  # of the handover's depth: the height of a sill that nothing passes
_LEVEL = 1e-6  # a slope that is only rounding
_INLET = 0.5  # of the handover's depth: returned water enters where the reach is deeper


class Losses(NamedTuple):
    drag: float = 0.0
    on_bed: float = 0.0
    """The laminar layer's stress over ρu (m/s)."""
    on_sides: float = 0.0
    """The rate at which the side walls slow the water (1/s)."""
    beaches: BeachProfile = BeachProfile()


class FarEnd(NamedTuple):
    """A wall, unless it is one of these."""

    is_outfall: bool = False
    absorbed_speed: float = 0.0
    """For an absorbing wall, the speed that it lets through over η/d."""


class Reach:
    """It keeps nothing of a run. Its water and its ledger are carried in the state."""

    def __init__(
        self,
        side: str,
        shore: ShoreDesign,
        gravity: float,
        losses: Losses,
        end: FarEnd,
    ) -> None:
        self.cells = cells = shore.cells
        self.gravity, self.count, self.end, self.height = (
            gravity,
            cells.widths.size,
            end,
            shore.height,
        )
        slope = min(shore.slope, SCHEME.steepest_floor)
        self.tip = shore.height * min(READING.tip, READING.tip_times_slope / slope)
        is_wall = not (end.is_outfall or end.absorbed_speed)
        self.ends_on_a_beach = is_wall and cells.summit == cells.line[-1]
        self.summit_face = cells.face_at(cells.summit.real)
        self.highest_run_up = math.inf if self.ends_on_a_beach else cells.summit.imag
        self.own = slice(1, self.count + 1)
        """The columns of the tables that are cells."""
        self.bed = _bed_table(cells, shore.still_levels, losses, is_wall)
        self.sections = np.array(
            [cells.face_at(cells.way * x) + 1 for x in shore.sections], np.intp
        )
        """The faces whose volumes are added up."""
        laminar, dry = (losses.on_bed, losses.on_sides), SCHEME.dry * shore.height
        self._physics = gravity, cells.depth, dry, *laminar, end.absorbed_speed
        self._work = np.zeros((tables.WORK_ROWS, self.bed.shape[1]))
        self._names = f"{side}_shallows", f"{side}_ledger"

    def at_rest(self) -> dict[str, Reals]:
        water = np.zeros((tables.WATER_ROWS, self.bed.shape[1]))
        water[DEPTH], water[tables.DISPERSION] = self.bed[tables.STILL_DEPTH], 1.0
        ledger = np.zeros(tables.SECTIONS + self.sections.size)
        return dict(zip(self._names, (water.ravel(), ledger), strict=True))

    def water(self, carried: Mapping[str, Reals]) -> Reals:
        return carried[self._names[0]].reshape(tables.WATER_ROWS, -1)

    def ledger(self, carried: Mapping[str, Reals]) -> Reals:
        return carried[self._names[1]]

    def speeds(self, carried: Mapping[str, Reals]) -> Reals:
        """On the faces, at the time of the depths."""
        water, lag = self.water(carried), self.ledger(carried)[tables.LAST_STEP] / 2
        return water[SPEED] + lag * water[tables.ACCELERATION]

    def start_under(self, shape: SurfaceShape, carried: Mapping[str, Reals]) -> None:
        """Initial waves lie on all the water, and on as much of the beach as they cover."""
        cells, water, own = self.cells, self.water(carried), self.own
        middles = np.append(2 * cells.faces[0] - cells.middles[0], cells.middles)
        elevation, potential = shape(cells.way * middles)
        still = self.bed[tables.STILL_DEPTH, own]
        depths = np.where(still > 0, still + elevation[1:], 0.0)
        flooded = np.logical_and.accumulate((elevation[1:] > cells.sills[:-1]) | (still > 0))
        flooded &= (still == 0) & (cells.middles < cells.barrier.real)
        depths[flooded] = (elevation[1:] - cells.floors)[flooded]
        water[DEPTH, own] = np.maximum(depths, 0)
        water[SPEED, own] = np.diff(potential) / np.diff(middles)
        marching.start(self.bed, water, self.ledger(carried), self._work, self._physics)

    def march(self, carried: Mapping[str, Reals], inflow: marching.Inflow, duration: float) -> bool:
        arrays = self.bed, self.water(carried), self.ledger(carried), self._work, self.sections
        return marching.march(*arrays, self._physics, inflow, duration)

    def volume(self, carried: Mapping[str, Reals]) -> float:
        """With what is on its way back."""
        ledger, own = self.ledger(carried), self.own
        held = self.water(carried)[DEPTH, own] @ self.bed[WIDTH, own]
        return float(held + ledger[tables.SUMP] + ledger[tables.PIPE])


def reach_of(plan: Plan, side: str, shore: ShoreDesign) -> Reach:
    """Laminar layers and an absorbing wall are those for the chief waves' period."""
    damping, gravity, cells = plan.case.settings.damping, plan.fluid.gravity, shore.cells
    omega = math.tau / plan.sources[0].period if plan.sources else math.sqrt(gravity / cells.depth)
    friction, ramps = damping.friction, damping.beaches
    layer = math.sqrt((friction.viscosity or 0.0) * omega / 2)
    beaches = BeachProfile(
        [BeachRamp(each.start, each.end, each.strength or 0.0) for each in ramps]
    )
    losses = Losses(friction.drag or 0.0, layer, 2 * layer / (friction.width or math.inf), beaches)
    end = FarEnd(shore.is_outfall)
    if damping.absorbs(side) and (depth := float(shore.still_levels[-1] - cells.floors[-1])) > 0:
        k = float(Water(depth, gravity, 0.0).wavenumber(omega))
        end = FarEnd(absorbed_speed=omega / k)
    return Reach(side, shore, gravity, losses, end)


def _bed_table(cells: Cells, still_levels: Reals, losses: Losses, is_wall: bool) -> Reals:
    bed = np.zeros((tables.BED_ROWS, cells.widths.size + SPARE_COLUMNS))

    def padded(values: Reals) -> Reals:
        return np.pad(values, (1, SPARE_COLUMNS - 1), mode="edge")

    sills, own = cells.sills.copy(), bed[:, 1 : 1 - SPARE_COLUMNS]
    if is_wall:
        sills[-1] = _WALL * cells.depth
    bed[WIDTH], bed[tables.FLOOR] = padded(cells.widths), padded(cells.floors)
    bed[tables.SPAN, 1:], bed[tables.DRAG] = (bed[WIDTH, 1:] + bed[WIDTH, :-1]) / 2, losses.drag
    own[tables.RISE] = cells.rises
    # Behind a sharp crest, the slope must not draw over it any water that stands below its top.
    climbs = sills[:-1] - np.append(np.inf, cells.floors[:-1])
    is_lee = (cells.rises < 0) & (climbs > _LEVEL * cells.widths)
    to_middles = np.where(is_lee, 0.0, cells.rises / 2)
    own[tables.SEAWARD_LEDGE] = sills[:-1] - (cells.floors - to_middles)
    own[tables.LANDWARD_LEDGE] = sills[1:] - (cells.floors + cells.rises / 2)
    bed[tables.FALL, 2:-1] = -cells.rises / 2 - np.append(to_middles[1:], 0)
    bed[tables.SEAWARD_NAPPE, 1:] = SCHEME.nappe * (bed[tables.LANDWARD_LEDGE] > bed[WIDTH])[:-1]
    bed[tables.LANDWARD_NAPPE] = SCHEME.nappe * (bed[tables.SEAWARD_LEDGE] > bed[WIDTH])
    bed[tables.LANDWARD_NAPPE, 1 - SPARE_COLUMNS] = SCHEME.nappe
    own[tables.STILL_DEPTH] = np.maximum(still_levels - cells.floors, 0)
    slopes = FRONTS.spilling_slope, FRONTS.plunging_slope
    own[tables.SPILLING] = np.interp(cells.slopes(), slopes, (1.0, 0.0))
    own[tables.LEAST_DISPERSION] = _least_dispersion(cells)
    own[tables.SEAM] = _seam(cells)
    own[tables.BEACH] = losses.beaches.strength(cells.way * cells.middles)
    # Spread as the depth is, so that it drives no local current.
    excess = np.maximum(np.minimum.accumulate(-cells.floors) - _INLET * cells.depth, 0)
    excess[0] = max(excess[0], math.ulp(cells.depth))
    own[tables.INLET] = excess / (excess @ cells.widths)
    return bed


def _least_dispersion(cells: Cells) -> Reals:
    """Beside the handover a change would jolt the exact tank. Before a wall, vertical momentum is
    what throws the water up. Each stretch is whole for half its length, and then fades."""
    distances = (cells.middles - cells.faces[0]) / (FRONTS.kept_at_handover * cells.depth)
    for wall in np.flatnonzero(np.diff(cells.floors, append=cells.sills[-1]) > 2 * cells.widths):
        height = cells.sills[wall + 1] - cells.floors[wall]
        length = FRONTS.kept_at_wall * min(cells.depth, height)
        before = (cells.faces[wall + 1] - cells.middles[: wall + 1]) / length
        distances[: wall + 1] = np.minimum(distances[: wall + 1], before)
    return np.clip(2 - 2 * distances, 0, 1)


def _seam(cells: Cells) -> Reals:
    """A smooth shape that is 1 at the handover, and holds no volume."""
    inland = (cells.middles - cells.faces[0]) / (HANDOVER.seam_length * cells.depth)
    bell = np.maximum(1 - inland, 0) ** 2
    if np.count_nonzero(bell) < 3:
        return np.zeros(bell.size)
    return bell * (1 - inland * (bell @ cells.widths) / ((bell * inland) @ cells.widths))
