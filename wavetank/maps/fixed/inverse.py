"""Finds physical points in a fixed bed's strip, even in sharp corners and under overhangs.

The map crowds such places exponentially, so plain Newton steps overshoot. From a known point in
sight of the target, short steps follow the straight line to it.
"""

import numpy as np

from wavetank.arrays import Complexes, Indices
from wavetank.maps.base import TankMap

_LEVELS = np.array([-0.998, -0.99, -0.96, -0.88, -0.7, -0.4, -0.1, 0.2])  # of the depth
_FOUND = 1e-10  # of the depth
_STAGNANT = 1e6  # where the map stretches this much, the flow is as much slower than outside
_MOST_STEPS = 400
_CANDIDATES = 32


def to_strip(bed: TankMap, targets: Complexes) -> Complexes:
    """Each point's Z, or that of stagnant water on the way to it. NaN if there is no way."""
    columns = min(int(16 * bed.length / bed.depth) + 9, 8193)
    along = (np.arange(columns) + 0.5) * bed.length / columns
    mesh = (along + 1j * bed.depth * _LEVELS[:, None]).ravel()
    places, outline = bed.at(0.0, mesh).F, bed.outline(0.0)
    by_x = places.real.argsort()
    mesh, places = mesh[by_x], places[by_x]
    starts = np.array([_nearest_in_sight(target, places, outline) for target in targets], int)
    return _follow(bed, mesh[starts], targets)


def _nearest_in_sight(target: complex, places: Complexes, outline: Complexes) -> int:
    """`places` are sorted by x. The search widens only as far as it must."""
    middle, count = int(np.searchsorted(places.real, target.real)), _CANDIDATES
    while True:
        near = np.arange(max(middle - count, 0), min(middle + count, places.size))
        near = near[np.abs(places[near] - target).argsort()]
        seen = _in_sight(places[near] - target, outline - target)
        if seen.size or count > 16 * _CANDIDATES:
            return int(near[seen[0] if seen.size else 0])
        count *= 4


def _in_sight(places: Complexes, outline: Complexes) -> Indices:
    """Those whose line to the origin crosses no side of the outline."""
    x, reach = outline.real, np.abs(places.real).max()
    near = (np.minimum(x[1:], x[:-1]) <= reach) & (np.maximum(x[1:], x[:-1]) >= -reach)
    tails, heads = outline[:-1][near, None], outline[1:][near, None]

    def cross(a: Complexes, b: Complexes) -> np.ndarray:
        return (a.conj() * b).imag

    straddles = cross(places, tails) * cross(places, heads) <= 0
    parts = cross(heads - tails, -tails) * cross(heads - tails, places - tails) < 0
    return np.flatnonzero(~(straddles & parts).any(axis=0))


def _follow(bed: TankMap, where: Complexes, targets: Complexes) -> Complexes:
    start = bed.at(0.0, where)
    z, slope, share = start.F, start.F_Z, np.ones(where.size)
    for _ in range(_MOST_STEPS):
        miss = np.abs(z - targets) / bed.depth
        arrived = (miss < _FOUND) | (np.abs(slope) > _STAGNANT)
        if not (moving := np.flatnonzero(~arrived & (share > 1e-6))).size:
            break
        move = share[moving] * (targets - z)[moving]
        trial = where[moving] + move / slope[moving]
        trial.imag = trial.imag.clip(-bed.depth * (1 - 1e-15), bed.ceiling(trial.real))
        reached = bed.at(0.0, trial)
        on_course = np.abs(reached.F - z[moving] - move) < 0.3 * np.abs(move)
        taken = moving[on_course]
        where[taken], z[taken] = trial[on_course], reached.F[on_course]
        slope[taken] = reached.F_Z[on_course]
        share[moving] = np.minimum(share[moving] * np.where(on_course, 1.5, 0.4), 1)
    # A point on the bed itself may lie a hair beyond the bed as it was mapped.
    return np.where(arrived | (miss < max(1e-6, 2 * bed.misfit / bed.depth)), where, np.nan)
