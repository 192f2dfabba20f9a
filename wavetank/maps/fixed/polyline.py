"""Turns a user's list of points into a clean line from one end of the tank to the other."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.maps.base import MapError
from wavetank.maps.crossings import self_crossing

_SAME_PLACE = 1e-9  # of the greatest depth
_SAME_DIRECTION = 1e-10  # radians
_MISS = 1e-3  # of the depth


class PointError(MapError):
    """A bed that cannot be mapped. `point` is the index of the point at fault, if there is one."""

    def __init__(self, message: str, point: int | None = None) -> None:
        super().__init__(message)
        self.point = point


class Polyline(NamedTuple):
    """A bed's corners as x + iy, with its two ends, and the user's point behind each."""

    vertices: Complexes
    sources: Indices
    points: Reals

    @property
    def angles(self) -> Reals:
        """The direction of each side, counted on through overhangs, positive upward."""
        sides = np.diff(self.vertices)
        turns = np.angle(sides[1:] / sides[:-1])
        turns[np.abs(turns) > np.pi - _SAME_DIRECTION] = -np.pi  # round the tip of a plate
        return np.angle(sides[0]) + np.concatenate([[0.0], np.cumsum(turns)])

    def refusal(self, vertex: int, complaint: str) -> PointError:
        return _refusal(self.points, int(self.sources[vertex]), complaint)


def trace_bed(
    start: float, length: float, periodic: bool, points: Reals, shores: bool = False
) -> Polyline:
    """The bed through [x, depth] points, level outside them. Raises PointError if it is no bed.

    With `shores` it may rise out of the water.
    """
    points = np.asarray(points, dtype=float)
    if points.ndim != 2 or points.shape[1] != 2 or not points.size:
        raise PointError("a bed needs a list of points, each of them [x, depth].")
    end = start + length
    margin = _SAME_PLACE * np.abs(points[:, 1]).max() + 4 * np.spacing(abs(start) + length)
    _check_points(points, start, end, margin)
    x, depth = points.T.copy()
    depth[np.abs(depth) <= margin] = 0.0
    if (dry := depth <= 0).any():
        _check_dry_land(points, dry, periodic or not shores)
    x[x < start + margin], x[x > end - margin] = start, end
    if periodic:
        if abs(depth[-1] - depth[0]) > margin:
            raise _refusal(
                points,
                len(points) - 1,
                f"is not as deep as the first point, {depth[0]:g} m, so the periodic ends do not "
                "meet. Give both ends the same depth, or use walls.",
            )
        depth[-1] = depth[0]

    sources = np.pad(np.arange(len(points)), 1, mode="edge")
    vertices = np.concatenate([[start], x, [end]]) - 1j * depth[sources]
    line = Polyline(vertices, sources, points)
    if not periodic:  # a face that lies in a wall is part of the wall
        first = np.argmax(vertices.real > start) - 1
        last = len(vertices) - np.argmax(vertices.real[::-1] < end)
        line = _select(line, np.arange(first, last + 1))
    line = _without_idle_vertices(line, margin)
    _check_open_water(line, periodic, margin)
    return line


def simplified(points: Reals) -> Reals:
    """The fewest [x, depth] points that follow these closely, and most closely in the shallows."""
    x, depth = points.T
    allowed = _MISS * (np.abs(depth) + 0.01 * np.abs(depth).max())
    kept = np.array([0, x.size - 1])
    while (miss := np.abs(np.interp(x, x[kept], depth[kept]) - depth) / allowed).max() > 1:
        worst = [low + miss[low:high].argmax() for low, high in pairwise(kept)]
        kept = np.union1d(kept, [point for point in worst if miss[point] > 1])
    return points[kept]


def _check_dry_land(points: Reals, dry: NDArray[np.bool_], periodic: bool) -> None:
    first, wet = int(dry.argmax()), np.flatnonzero(~dry)
    if not wet.size:
        complaint = "is on dry land, and so is every other. Depths are positive under water"
        raise _refusal(points, 0, f"{complaint}. For elevations, add vertical: elevation.")
    if periodic:
        complaint = "touches or breaks the surface, and a periodic tank cannot have a shoreline."
        raise _refusal(points, first, f"{complaint} Use ends: walls, or deepen it.")


def _check_points(points: Reals, start: float, end: float, margin: float) -> None:
    x = points[:, 0]
    if (bad := ~np.isfinite(points).all(axis=1)).any():
        raise _refusal(points, int(bad.argmax()), "is not finite. Correct it or remove it.")
    if (bad := (x < start - margin) | (x > end + margin)).any():
        complaint = f"lies outside the tank, which runs from x = {start:g} to {end:g} m."
        raise _refusal(
            points, int(bad.argmax()), f"{complaint} Move the point, or lengthen the tank."
        )


def _without_idle_vertices(line: Polyline, margin: float) -> Polyline:
    """Drop the vertices that repeat the one before, or at which the bed goes straight on."""
    kept = np.flatnonzero(np.abs(np.diff(line.vertices, prepend=np.inf)) > margin)
    kept[-1] = line.vertices.size - 1
    line = _select(line, kept)
    bends = np.abs(np.diff(line.angles)) > _SAME_DIRECTION
    return _select(line, np.flatnonzero(np.pad(bends, 1, constant_values=True)))


def _check_open_water(line: Polyline, periodic: bool, margin: float) -> None:
    """Refuse a bed that crosses itself, or that shuts water in against itself or a wall."""
    x, angles = line.vertices.real, line.angles
    if not periodic and (touching := np.isin(x[1:-1], x[[0, -1]])).any():
        raise line.refusal(
            int(touching.argmax()) + 1,
            "touches a wall and shuts water in. Only the first and last points may lie on a wall.",
        )
    # Nudged into the water, a plate of no thickness comes apart, and a closed gap crosses over.
    bisectors = np.concatenate([angles[:1], (angles[1:] + angles[:-1]) / 2, angles[-1:]])
    nudged = line.vertices + 1j * margin * np.exp(1j * bisectors)
    sources = line.sources
    if periodic:
        nudged = np.concatenate([nudged, nudged[1:] + (x[-1] - x[0])])
        sources = np.concatenate([sources, sources[1:]])
    if crossing := self_crossing(nudged):
        earlier, later = (int(sources[side + 1]) for side in crossing)
        raise _refusal(
            line.points,
            later,
            f"ends a side that crosses or touches the side ending at {_name(line.points, earlier)}"
            ". List the points in order along the bed from the left, and give every slot a width.",
        )
    if abs(angles[-1]) > np.pi / 2 + _SAME_DIRECTION:
        raise line.refusal(
            int(np.diff(angles).argmin()) + 1,
            "is where the bed doubles back on itself. List the points in order along the bed from "
            "the left, and give every slot a width.",
        )
    if periodic and angles[0] - angles[-1] > np.pi - _SAME_DIRECTION:
        raise line.refusal(
            0, "is at the foot of a closed slot where the ends meet. Give the slot a width."
        )


def _select(line: Polyline, kept: Indices) -> Polyline:
    return Polyline(line.vertices[kept], line.sources[kept], line.points)


def _name(points: Reals, index: int) -> str:
    return f"[{points[index, 0]:g}, {points[index, 1]:g}]"


def _refusal(points: Reals, index: int, complaint: str) -> PointError:
    return PointError(f"the point {_name(points, index)} {complaint}", index)
