"""Finds physical points in a fixed bed's strip, even in sharp corners and under overhangs.

The map crowds such places exponentially, so plain Newton steps overshoot. From a known point in
sight of the target, short steps follow the straight line to it.
"""

import numpy as np
from numpy.typing import NDArray

from wavetank.arrays import Complexes, Indices
from wavetank.maps.base import BedMap
from wavetank.maps.crossings import encloses, first_crossed

_LEVELS = np.array([-0.998, -0.99, -0.96, -0.88, -0.7, -0.4, -0.1, 0.2])  # of the depth
_AROUND = np.outer(np.geomspace(1e-5, 0.1, 9), np.exp(1j * np.linspace(0.05, 3.09, 7))).ravel()
_FOUND = 1e-10  # of the depth
_STAGNANT = 1e6  # where the map stretches this much, the flow is as much slower than outside
_MOST_STEPS = 400
_CANDIDATES, _AT_ONCE = (32, 128, 512, 2048), 2**17


def to_strip(bed: BedMap, targets: Complexes) -> Complexes:
    """Each point's Z, or that of stagnant water on the way to it. NaN if there is no way."""
    first, last = bed.extent
    columns = min(int(16 * (last - first) / bed.depth) + 9, 8193)
    along = first + (np.arange(columns) + 0.5) * (last - first) / columns
    mesh = (along + 1j * bed.depth * _LEVELS[:, None]).ravel()
    outline = bed.outline(0.0)
    starts = nearest_in_sight(targets, bed.at(0.0, mesh).place, outline)
    where, found = _follow(bed, mesh[starts], targets)

    # A line that grazes a sharp corner can end on its far side. Try again from around the corner.
    stuck = np.flatnonzero(~found & (targets.imag < 0))
    solid = np.append(outline, outline[[-1, 0]].real + 2j * outline.imag.min())
    for point in stuck[~encloses(solid, targets[stuck])][:, None]:
        around = where[point] + bed.depth * _AROUND
        start = around[nearest_in_sight(targets[point], bed.at(0.0, around).place, outline)]
        where[point], found[point] = _follow(bed, start, targets[point])
    return np.where(found, where, np.nan)


def nearest_in_sight(targets: Complexes, places: Complexes, outline: Complexes) -> Indices:
    """The place that each target sees past the outline. The search widens only as it must."""
    by_x = places.real.argsort()
    places, starts, hidden = places[by_x], np.empty(targets.size, int), np.arange(targets.size)
    for count in _CANDIDATES:
        for some in np.array_split(hidden, hidden.size * count // _AT_ONCE + 1):
            near = np.searchsorted(places.real, targets[some].real)[:, None] + np.arange(
                -count, count
            )
            near = near.clip(0, places.size - 1)
            order = np.abs(places[near] - targets[some, None]).argsort(axis=1)
            near = np.take_along_axis(near, order, axis=1)
            crossed = first_crossed(outline, places[near].ravel(), targets[some].repeat(2 * count))
            seen = crossed.reshape(near.shape) < 0
            starts[some] = near[np.arange(some.size), seen.argmax(axis=1)]
            hidden = np.setdiff1d(hidden, some[seen.any(axis=1)], assume_unique=True)
    return by_x[starts]


def _follow(
    bed: BedMap, where: Complexes, targets: Complexes
) -> tuple[Complexes, NDArray[np.bool_]]:
    """Where each point gets to, and whether that is its target."""
    start = bed.at(0.0, where)
    z, slope, relaxation = start.place, start.slope, np.ones(where.size)
    for _ in range(_MOST_STEPS):
        miss = np.abs(z - targets) / bed.depth
        arrived = (miss < _FOUND) | (np.abs(slope) > _STAGNANT)
        if not (moving := np.flatnonzero(~arrived & (relaxation > 1e-6))).size:
            break
        move = relaxation[moving] * (targets - z)[moving]
        trial = where[moving] + move / slope[moving]
        trial.imag = trial.imag.clip(-bed.depth * (1 - 1e-15), bed.ceiling(trial.real))
        reached = bed.at(0.0, trial)
        on_course = np.abs(reached.place - z[moving] - move) < 0.3 * np.abs(move)
        taken = moving[on_course]
        where[taken], z[taken] = trial[on_course], reached.place[on_course]
        slope[taken] = reached.slope[on_course]
        relaxation[moving] = np.minimum(relaxation[moving] * np.where(on_course, 1.5, 0.4), 1)
    # A point on the bed itself may lie a hair beyond the bed as it was mapped.
    return where, arrived | (miss < max(1e-6, 2 * bed.misfit / bed.depth))
