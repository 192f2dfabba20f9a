"""A fixed bed that rises out of the water, at one end or both.

Under a lid that is above the highest run-up, the dry beach is just more bed. The strip is scaled so
that X = 0 and X = length are the ends of the still water, where it is cut off. The beach goes on
beyond them.
"""

import math
from functools import partial

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.maps.fixed.bed import TabulatedBed
from wavetank.maps.fixed.lidded import long_wave_surface
from wavetank.parts.wedge.ramp import Ramp, Ramps, area_and_moment

_HIGHEST, _LOWEST = 0.8, -3.0  # of the lid: the part of a ramp on which a shoreline can be
_SHELF = 1.5  # of the room under the lid: the level bed that is mapped beyond that part
_OVERRUN = 12.0  # cut-off depths, by which a shoreline may be pressed past the end of its ramp
_SAMPLES = 4001
_THINNEST = 0.2  # of the cut-off; the surface seldom comes nearer to the bed than this


class ShoredBed(TabulatedBed):
    def __init__(self, outline: Complexes, ramps: Ramps, lid: float) -> None:
        from wavetank.maps.fixed.polygon import PolygonBed  # which a level tank need not load

        self._outline, self.ramps, self.lid = outline, ramps, lid
        line = _cut(outline, *(None if ramp is None else self._top_of(ramp) for ramp in ramps))
        points = np.column_stack([line.real, lid - line.imag])
        deeper = self._deeper = PolygonBed(line[0].real, (line[-1] - line[0]).real, False, points)
        tracks = [self._track(ramp) if ramp else None for ramp in ramps]
        first, last = (
            end if track is None else float(np.interp(0, *track))
            for track, end in zip(tracks, (0.0, deeper.length), strict=True)
        )
        still = long_wave_surface(
            partial(deeper.at, 0.0), first, last, deeper.depth, lambda x: -lid
        )
        length = float((outline[-1] - outline[0]).real)
        super().__init__(outline[0].real, length, length / still.depths[-1], False)

        self._zoom, self.misfit = (last - first) / length, deeper.misfit
        self.top = deeper.depth / self._zoom - self.depth
        self._origin = complex(-first / self._zoom, self.top)
        thinnest = _THINNEST * min(ramp.cutoff for ramp in ramps if ramp) / lid
        self.lattice = deeper.new_lattice(deeper.shallows((1 - _LOWEST) * lid, thinnest))
        self.lattice.move(1j * lid, self._origin, self._zoom)
        self._still = self.depth * still.depths, deeper.at(0.0, still.where).place.real
        feet = (None if ramp is None else np.array([ramp.at(0.0)]) for ramp in ramps)
        self._area = -area_and_moment(_cut(outline, *feet))[0]
        self.tracks = [track and (track[0], (track[1] - first) / self._zoom) for track in tracks]
        """For each ramp, distances along it and their X."""

    def _top_of(self, ramp: Ramp) -> Complexes:
        """The ramp from the cut-off up to where it is left level, and that level shelf."""
        part = ramp.between(0.0, ramp.within(-math.inf, _HIGHEST * self.lid)[1])
        shelf = _SHELF * (self.lid - part[-1].imag) + _OVERRUN * ramp.cutoff
        return np.append(part, part[-1] + ramp.way * shelf)

    def _track(self, ramp: Ramp) -> tuple[Reals, Reals]:
        deeper, (low, high) = self._deeper, ramp.within(_LOWEST * self.lid, _HIGHEST * self.lid)
        x = np.array([ramp.at(low).real, ramp.at(high).real + ramp.way * _OVERRUN * ramp.cutoff])
        along = np.linspace(0, deeper.length, _SAMPLES // 8)
        for count in (_SAMPLES // 8, _SAMPLES, 0):  # each pass narrows the range
            places = deeper.exact(along.astype(complex) - 1j * deeper.depth)[0].real
            before = np.flatnonzero(places <= x.min())[-1:].sum()
            after = before + (np.append(places[before:-1], np.inf) >= x.max()).argmax()
            if count:
                along = np.linspace(along[before], along[after], count)
        landward = slice(None, None, int(ramp.way))
        return ramp.distances(places[landward]), along[landward]

    @property
    def extent(self) -> tuple[float, float]:
        return self._origin.real, self._origin.real + self._deeper.length / self._zoom

    @property
    def corners(self) -> Reals:
        return self._origin.real + self._deeper.corners / self._zoom

    def exact(self, where: Complexes) -> tuple[Complexes, Complexes]:
        z, slope = self._deeper.exact((where - self._origin) * self._zoom)
        return z + 1j * self.lid, slope * self._zoom

    def outline(self, t: float) -> Complexes:
        return self._outline

    def basin_area(self, t: float) -> float:
        return self._area

    def rest_places(self, t: float, along: Reals) -> Reals:
        return np.interp(along, *self._still)

    def rest_depths(self, t: float, along: Reals) -> Reals:
        xi, x = self._still
        return self.depth * np.interp(along, xi, np.gradient(x, xi))

    def ceiling(self, along: Reals) -> Reals:
        return (
            self.top + self._deeper.ceiling((along - self._origin.real) * self._zoom) / self._zoom
        )


def _cut(outline: Complexes, left: Complexes | None, right: Complexes | None) -> Complexes:
    """The outline with other ends, each of which starts on it and runs landward."""
    if left is not None:
        outline = np.append(left[::-1], outline[(outline.real > left[0].real).argmax() :])
    if right is not None:
        outline = np.append(outline[: np.flatnonzero(outline.real < right[0].real)[-1] + 1], right)
    return outline
