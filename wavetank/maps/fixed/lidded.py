"""A fixed bed, mapped for a level above still water.

A strip's map mirrors the bed in the level that it keeps straight, its lid, and so is only good for
crests lower than the depth. The map from ζ to z is unique, so raising the lid changes neither the
nodes nor the answer. The bed stays at Y = −depth, and still water keeps a mean Y of zero.
"""

import copy
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.maps.base import BedMap, MapValues
from wavetank.maps.fixed.bed import FixedBed, TabulatedBed
from wavetank.maps.fixed.flat import FlatBed

_STRIDE = 0.3  # of the height above the bed, within which the map is nearly linear
_FOUND = 1e-11  # of the depth
_MOST_STEPS = 100
_DRAINING, _THINNEST = 4.0, 0.1  # of the least depth: where troughs can come how near the bed


class LiddedBed(TabulatedBed):
    """`bed` has its lid at still water, and `deeper` is the same bed under `lid` more water."""

    def __init__(self, bed: FixedBed, deeper: FixedBed, lid: float) -> None:
        super().__init__(bed.start, bed.length, bed.depth, bed.periodic)
        self._bed, self._deeper, self._lid = bed, deeper, lid
        self.top, self.misfit = deeper.depth - bed.depth, max(bed.misfit, deeper.misfit)
        self._origin = 1j * self.top
        if bed.periodic:  # no wall holds the nodes, so see that still water keeps them in place
            along = _stations(bed)[:-1]
            still = bed.rest_places(0.0, along).astype(complex) - 1j * lid
            self._origin -= (
                find_in_strip(deeper, partial(deeper.at, 0.0), still) - along
            ).real.mean()
        least = -float(bed.outline(0.0).imag.max())
        shallows = deeper.shallows(_DRAINING * (least + lid), _THINNEST * least / (least + lid))
        self.lattice = deeper.new_lattice(shallows)
        self.lattice.move(1j * lid, self._origin)

    def exact(self, where: Complexes) -> tuple[Complexes, Complexes]:
        z, slope = self._deeper.exact(where - self._origin)
        return z + 1j * self._lid, slope

    @property
    def corners(self) -> Reals:
        return self._deeper.corners + self._origin.real

    def outline(self, t: float) -> Complexes:
        return self._bed.outline(t)

    def basin_area(self, t: float) -> float:
        return self._bed.basin_area(t)

    def rest_places(self, t: float, along: Reals) -> Reals:
        return self._bed.rest_places(t, along)

    def ceiling(self, along: Reals) -> Reals:
        return self.top + self._deeper.ceiling(along - self._origin.real)


def with_lid(bed: BedMap, lid: float) -> BedMap:
    if isinstance(bed, FlatBed):  # whose map is the same, though a paddle's is not
        bed = copy.copy(bed)
        bed.top = lid
        return bed
    assert isinstance(bed, FixedBed)
    return LiddedBed(bed, bed.deepened(lid), lid)


def find_in_strip(
    bed: BedMap, at: Callable[[Complexes], MapValues], surface: Complexes
) -> Complexes:
    """The Z of points on the water's surface, by Newton's method from the lid straight above."""
    along = _stations(bed)
    x = at(along.astype(complex) + 1j * bed.top).place.real
    shift = np.interp(surface.real, x, along - x, period=bed.length if bed.periodic else None)
    where = (surface.real + shift).astype(complex) + 1j * bed.top
    for _ in range(_MOST_STEPS):
        if not bed.periodic:
            where.real = where.real.clip(0, bed.length)
        values = at(where)
        step = (surface - values.place) / values.slope
        where += step / np.maximum(1, np.abs(step) / (_STRIDE * (where.imag + bed.depth)))
        if np.abs(step).max() < _FOUND * bed.depth:
            break
    return where


class LongWaveSurface(NamedTuple):
    where: Complexes
    """Z at stations along it."""
    depths: Reals
    """How many of the water's own depths each station is from the first, which is ξ/D."""


def long_wave_surface(
    at: Callable[[Complexes], MapValues],
    first: float,
    last: float,
    depth: float,
    elevation: Callable[[Reals], Reals | float],
) -> LongWaveSurface:
    """A surface from one X to another, with nodes spaced in step with the water's depth."""
    even = np.linspace(first, last, int(8 * (last - first) / depth) + 129)
    near = (even[1] - first) * np.geomspace(1e-3, 3.9, 40)
    where = np.unique(np.concatenate([even, first + near, last - near])) - 0.5j * depth
    for _ in range(_MOST_STEPS):
        values, water = at(where), where.imag + depth
        rise = (elevation(values.place.real) - values.place.imag) / np.abs(values.slope)
        where += 1j * rise.clip(-water / 2, water / 2)
        if (np.abs(rise) < 1e-6 * water).all():
            break
    crowding = 1 / (where.imag + depth)
    steps = np.diff(where.real) * (crowding[1:] + crowding[:-1]) / 2
    return LongWaveSurface(where, np.append(0, np.cumsum(steps)))


def _stations(bed: BedMap) -> Reals:
    return np.linspace(0, bed.length, int(8 * bed.length / bed.depth) + 65)
