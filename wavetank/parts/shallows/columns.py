"""The water over given places in a reach.

u is the mean over the depth. v is linear from the bed to the surface, and the pressure is
hydrostatic plus a parabola, as in Serre's equations.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.compiled.jit import kernel
from wavetank.parts.shallows import tables
from wavetank.parts.shallows.constants import READING
from wavetank.parts.shallows.reach import Reach
from wavetank.parts.shallows.tables import DEPTH, FLOOR, LANDWARD_LEDGE, SEAWARD_LEDGE, WIDTH

_ON_A_FACE = 1e-6  # of a cell


class ColumnFlow(NamedTuple):
    """Along the tank's own x. The pressure is over the density."""

    velocity: Complexes
    pressure: Reals
    acceleration: Complexes
    local_acceleration: Complexes


class Columns:
    """Places are distances along the reach. One on a wall reads the water at the wall's foot."""

    def __init__(self, reach: Reach, places: Reals) -> None:
        self._reach, cells, bed = reach, reach.cells, reach.bed
        margin = _ON_A_FACE * cells.widths.min()
        sides = (places + np.array([[-margin], [margin]])).clip(*cells.faces[[0, -1]])
        before, after = cells.heights(sides.clip(max=cells.faces[-1] - margin))
        is_wall = np.abs(after - before) > cells.widths.min() / 100
        self.floors = np.where(is_wall, np.minimum(before, after), (before + after) / 2)
        index = np.searchsorted(cells.faces[1:-1], np.where(before <= after, *sides))
        self._along = ((places - cells.faces[index]) / cells.widths[index]).clip(0, 1)
        self.cells, landward = index + 1, self._along > 0.5
        other = np.clip(np.where(landward, index + 1, index - 1), 0, reach.count - 1)
        face = np.maximum(index, other) + 1
        is_open = bed[SEAWARD_LEDGE, face] + bed[LANDWARD_LEDGE, face - 1] < cells.widths[index] / 2
        other = np.where(is_open, other, index)
        other[(index == 0) & ~landward] = 1
        gaps = np.where(other == index, np.inf, cells.middles[other] - cells.middles[index])
        self._weights, self._others = (places - cells.middles[index]) / gaps, other + 1

    def tops(self, carried: Mapping[str, Reals]) -> Reals:
        """The water's level, or the bed's height where there is none."""
        reach, tops = self._reach, np.empty(self.floors.size)
        stencil = self.cells, self._others, self._weights, self.floors
        _read_tops(reach.bed, reach.water(carried), stencil, READING.film * reach.height, tops)
        return tops

    def pressures(self, carried: Mapping[str, Reals], tops: Reals, y: Reals) -> Reals:
        """Over the density. It is zero above the water."""
        mean = self._between(self._reach.water(carried)[tables.PRESSURE])
        below = np.maximum(tops - y, 0)
        fraction = np.minimum(below / np.maximum(tops - self.floors, 1e-300), 1)
        return np.maximum(self._reach.gravity * below + 1.5 * mean * fraction * (2 - fraction), 0)

    def flow(self, carried: Mapping[str, Reals], tops: Reals, y: Reals) -> ColumnFlow:
        """`y` may have a row for each level."""
        reach, cells = self._reach, self.cells
        water, bed, depths = reach.water(carried), reach.bed, tops - self.floors
        ledges = bed[SEAWARD_LEDGE, cells], bed[LANDWARD_LEDGE, cells]
        opened = np.maximum(1 - np.array(ledges) / np.maximum(water[DEPTH, cells], 1e-300), 0)
        faces, slope = np.array([cells, cells + 1]), bed[tables.RISE, cells] / bed[WIDTH, cells]

        def linear(on_faces: Reals) -> tuple[Complexes, Reals]:
            seaward, landward = on_faces[faces] * opened * (depths > 0)
            u, u_x = seaward + self._along * (landward - seaward), landward - seaward
            u_x = u_x / bed[WIDTH, cells]
            return u + 1j * (u * slope - (y - self.floors) * u_x), u_x

        velocity, u_x = linear(reach.speeds(carried))
        local = linear(water[tables.ACCELERATION])[0]
        mean = self._between(water[tables.PRESSURE])
        upward = 3 * mean * (y - self.floors) / np.where(depths > 0, depths, np.inf) ** 2
        material = local.real + velocity.real * u_x + 1j * upward
        turned = [reach.cells.way * z.real + 1j * z.imag for z in (velocity, material, local)]
        return ColumnFlow(turned[0], self.pressures(carried, tops, y), *turned[1:])

    def potentials(self, carried: Mapping[str, Reals]) -> Reals:
        """∫u dx from the handover, which stands in for a potential."""
        reach, speeds = self._reach, self._reach.speeds(carried)[1:-1]
        gains = np.append(0, np.cumsum((speeds[1:] + speeds[:-1]) / 2 * reach.cells.widths))
        return gains[self.cells - 1] + self._along * np.diff(gains)[self.cells - 1]

    def _between(self, values: Reals) -> Reals:
        return values[self.cells] + self._weights * (values[self._others] - values[self.cells])


@kernel
def _read_tops(
    bed: Reals,
    water: Reals,
    stencil: tuple[Indices, Indices, Reals, Reals],
    film: float,
    tops: Reals,
) -> None:
    cells, others, weights, floors = stencil
    for k in range(tops.size):
        own, other = water[DEPTH, cells[k]], water[DEPTH, others[k]]
        level, beside = bed[FLOOR, cells[k]] + own, bed[FLOOR, others[k]] + other
        if own > film and other > film:
            level += weights[k] * (beside - level)
        elif other > own:
            level = min(level, beside)
        depth = min(level - floors[k], 2 * max(own, other) + bed[WIDTH, cells[k]] * (own > film))
        tops[k] = floors[k] + depth if depth > film and max(own, other) > film else floors[k]
