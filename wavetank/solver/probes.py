"""Finds fixed physical points in the ζ plane, as the water moves past them."""

import copy

import numpy as np
from numpy.typing import NDArray

from wavetank.arrays import Complexes, Indices
from wavetank.maps.crossings import encloses
from wavetank.maps.fixed.inverse import nearest_in_sight, to_strip
from wavetank.solver.flow import OFF_THE_BED, Flow, PointValues
from wavetank.solver.snapshot import Snapshot

_FOUND = 1e-8  # of the depth
_STEPS = 60
_GENTLE = 0.75  # cosine; no normal to a surface gentler than 45° meets the water again
_HEIGHTS, _FEWEST_COLUMNS = np.array([0.002, 0.02, 0.1, 0.3, 0.6, 0.9, 0.99, 0.9999]), 1024
_BEYOND_WALLS = 0.01  # of the depth


class PointTracker:
    """A fixed bed's map is inverted once. What is left to invert each time is gentle."""

    def __init__(self, snapshot: Snapshot, targets: Complexes) -> None:
        """`snapshot` is read again at each call to `read`."""
        self._snapshot, self._targets = snapshot, targets
        self._aim()

    def _aim(self) -> None:
        self._tank = tank = self._snapshot.flow.tank
        targets = self._targets
        self._moving_part, bed = tank.split()
        left, right = self._snapshot.model.ends
        beyond = left.holds(targets.real) | right.holds(targets.real)
        self._aims = np.where(beyond, np.nan, targets)
        if bed and not beyond.all():
            self._aims[~beyond] = to_strip(bed, targets[~beyond])
        self._unmapped = np.isnan(self._aims)
        self.unreachable = self._unmapped & ~beyond
        """The points that are inside the bed, above its map's range, or too far down a slot."""
        self._aims = np.nan_to_num(self._aims)
        origin = self._moving_part.start
        self._zeta = (self._aims.real - origin).clip(0, tank.length) + 1j * self._aims.imag

    def read(self) -> PointValues:
        snapshot, flow = self._snapshot, self._snapshot.flow
        if flow.tank is not self._tank:  # its lid has moved
            self._aim()
        blank = np.where(self._locate(snapshot.least_cosine > _GENTLE), 1, np.nan)
        found = flow.at(self._zeta)
        weight = flow.fluid.density * flow.fluid.gravity * self._targets.imag
        values = PointValues(
            velocity=found.velocity * blank,
            potential=found.potential * blank,
            dynamic_pressure=found.dynamic_pressure * blank,
            pressure=(found.dynamic_pressure - weight) * blank,
            zeta=self._zeta * blank,
            acceleration=np.full(blank.size, complex(np.nan, np.nan)),
            local_acceleration=np.full(blank.size, complex(np.nan, np.nan)),
        )
        for end in snapshot.model.left, snapshot.model.right:
            end.fill(snapshot, self._targets, values)
        return values

    def _locate(self, is_gentle: bool) -> NDArray[np.bool_]:
        """Says which points are wet."""
        flow, zeta = copy.copy(self._snapshot.flow), self._zeta
        flow.tank = self._moving_part
        wet = _settle(flow, zeta, self._aims)
        # From far away, the search can end against a crest or a hump that hides the point.
        doubtful = np.flatnonzero(~(wet | self._unmapped))
        if is_gentle and doubtful.size:
            z, slope = flow.places(zeta[doubtful])
            way = (self._aims[doubtful] - z) / slope
            doubtful = doubtful[(zeta[doubtful].imag < 0) | (way.imag < 10 * np.abs(way.real))]
        if doubtful.size:
            lost, starts = _fresh_starts(flow, self._aims[doubtful])
            lost = doubtful[lost]
            wet[lost] = _settle(flow, starts, self._aims[lost])
            zeta[lost] = starts
        return wet & ~self._unmapped


def _settle(flow: Flow, zeta: Complexes, aims: Complexes) -> NDArray[np.bool_]:
    """Moves each ζ by Newton's method, held inside the water. Says which have reached their aim."""
    depth = flow.depth
    left, right = (-np.inf, np.inf) if flow.tank.periodic else (0, flow.tank.length)
    zeta.imag = zeta.imag.clip(-depth * OFF_THE_BED, 0)
    moving, miss = np.arange(zeta.size), np.zeros(zeta.size)
    for attempt in range(_STEPS):
        z, slope = flow.places(zeta[moving])
        miss[moving] = np.abs(aims[moving] - z)
        step = np.nan_to_num((aims[moving] - z) / slope)
        step /= np.maximum(1, np.abs(step) / (0.3 * depth * 0.9 ** max(attempt - 10, 0)))
        trial = zeta[moving] + step
        trial = trial.real.clip(left, right) + 1j * trial.imag.clip(-depth * OFF_THE_BED, 0)
        # A dry point need not settle exactly: it is enough that it presses on the boundary.
        going = np.abs(trial - zeta[moving]) > np.maximum(1e-12 * depth, 0.01 * np.abs(step))
        moving = moving[going]
        if not moving.size:
            break
        zeta[moving] = trial[going]
    on_the_bed = zeta.imag <= -depth * OFF_THE_BED
    return miss < _FOUND * depth + 2 * flow.tank.bed.misfit * on_the_bed


def _fresh_starts(flow: Flow, aims: Complexes) -> tuple[Indices, Complexes]:
    """Those of the aims that the water's boundary encloses, and a ζ close to each."""
    length, columns = flow.tank.length, max(2 * flow.grid.size, _FEWEST_COLUMNS) + 1
    bed, surface = flow.on_mesh(np.array([0.0, 1.0]), columns).z
    bed, surface = _widened(bed, -1) - 2j * flow.tank.bed.misfit, _widened(surface, 1)
    if flow.tank.periodic:
        bed, surface = (np.concatenate([z - length, z, z + length]) for z in (bed, surface))
    rim = np.concatenate([bed, surface[::-1]])
    rim[[0, -1]] -= _BEYOND_WALLS * flow.depth
    rim[[bed.size - 1, bed.size]] += _BEYOND_WALLS * flow.depth
    lost = np.flatnonzero(encloses(rim, aims))
    if not lost.size:
        return lost, aims[lost]
    mesh, places = flow.mesh(_HEIGHTS, columns).ravel(), flow.on_mesh(_HEIGHTS, columns).z.ravel()
    return lost, mesh[nearest_in_sight(aims[lost], places, rim)]


def _widened(line: Complexes, side: int) -> Complexes:
    """Moved to its left (1) or right (−1), far enough for its chords to clear the true curve."""
    bends = np.pad(np.abs(np.diff(line, 2)), 1, mode="edge")
    tangents = np.gradient(line)
    return line + 1j * side * tangents * (bends / np.abs(tangents) + 0.01)
