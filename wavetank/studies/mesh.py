"""A mesh in the ζ plane whose image fills the water, under overhangs and in overturning crests."""

from collections.abc import Iterator

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.pictures.frames import MESH_LEVELS
from wavetank.solver.flow import Flow, FlowValues

_COLUMNS, _MOST_COLUMNS = 600, 4000
_BED, _SURFACE = 1e-13, 1.0  # heights, as fractions of the depth
_HALVINGS = 40
_CORNER = 0.3  # radians


class Mesh:
    def __init__(self, flow: Flow, left: float, right: float, fraction: float = 1.0) -> None:
        """Covers at least the water from one x to another, over the bed as it is now.

        `fraction` is how much of the depth, from the surface down, is in view.
        """
        self._flow, self._cell = flow, (right - left) / _COLUMNS
        self._left, self._right = left, right
        along = np.linspace(0, flow.tank.length, 4 * _COLUMNS + 1)
        if not flow.tank.periodic:  # there, the mesh drifts along the tank
            x = np.array([self._level(along, height).real for height in (_BED, _SURFACE)])
            margin = 0.05 * (right - left) + 2 * flow.depth
            seen = np.flatnonzero(
                (x.max(axis=0) > left - margin) & (x.min(axis=0) < right + margin)
            )
            along = along[max(seen[0] - 1, 0) : seen[-1] + 2] if seen.size else along
        even = np.linspace(along[0], along[-1], _COLUMNS + 1)
        usual = float(np.median(np.abs(np.diff(self._level(even, _BED)))))
        self._along = self._refined(even, _BED, max(3 * usual, 0.02 * flow.depth))
        # Waves live near the surface, and a corner's surroundings are crowded against the bed.
        upper = 1 - np.linspace(1, 0, MESH_LEVELS) ** 1.7
        finest = np.diff(self._along).min() / flow.depth / 2
        crowded = upper[1] / 3.0 ** np.arange(24, 0, -1)
        if fraction < 0.7:
            upper = np.union1d(upper, 1 - 1.2 * fraction * np.linspace(0, 1, MESH_LEVELS) ** 1.3)
        self.heights = np.hstack([_BED, crowded[crowded > finest], upper[1:]])

    def still_covers(self) -> bool:
        """A shoreline, or a paddle's long stroke, drags the mesh along the tank."""
        ends = self._along[[0, -1]]
        x = np.array([self._level(ends, height).real for height in (_BED, _SURFACE)])
        return bool(
            (ends[0] == 0 or x[:, 0].max() <= self._left)
            and (ends[1] == self._flow.tank.length or x[:, 1].min() >= self._right)
        )

    def _at(self, along: Reals, height: Reals | float) -> FlowValues:
        return self._flow.at(along.astype(complex) + 1j * (height - 1) * self._flow.depth)

    def _level(self, along: Reals, height: float) -> Complexes:
        return self._at(along, height).z

    def _refined(self, along: Reals, height: float, longest: float) -> Reals:
        """Halves the cells whose image on one level is long."""
        for _ in range(_HALVINGS):
            gaps = np.abs(np.diff(self._level(along, height)))
            middles = ((along[1:] + along[:-1]) / 2)[gaps > longest]
            if not 0 < middles.size < _MOST_COLUMNS - along.size:
                break
            along = np.union1d(along, middles)
        return along

    def sample(self) -> tuple[Complexes, Reals]:
        """Places and dynamic pressure, from the bed up. A periodic tank runs past both ends."""
        tank, along = self._flow.tank, self._refined(self._along, _SURFACE, 2 * self._cell)
        values = self._at(along, self.heights[:, None])
        z, pressure = values.z, values.dynamic_pressure
        if not tank.periodic:
            return z, pressure
        before = np.flatnonzero(along > 0.75 * tank.length)[:-1]
        after = np.flatnonzero(along < 0.25 * tank.length)[1:]
        return (
            np.hstack([z[:, before] - tank.length, z, z[:, after] + tank.length]),
            np.hstack([pressure[:, before], pressure, pressure[:, after]]),
        )

    def pockets(self, bed: Complexes, pressure: Reals) -> Iterator[tuple[Complexes, float]]:
        """Outlines of the nooks that the lowest level cuts across, each with its one pressure.

        A narrow corner shrinks to less than a rounding error of ζ. Its water is at rest.
        """
        outline = self._flow.tank.bed.outline(self._flow.pose.t)
        sides = np.diff(outline)
        turns = np.abs(np.angle(np.diff(bed[1:]) * np.diff(bed[:-1]).conj())) > _CORNER
        for i in np.flatnonzero(np.append(turns, False) | np.append(False, turns)):
            offsets = bed[i : i + 2, None] - outline[:-1]
            fraction = ((offsets * sides.conj()).real / (np.abs(sides) ** 2 + 1e-300)).clip(0, 1)
            first, last = np.abs(offsets - fraction * sides).argmin(axis=1)
            if first < last:
                yield np.hstack([bed[i], outline[first + 1 : last + 1], bed[i + 1]]), pressure[i]
