"""Turns snapshots of a tank into the frames that pictures draw."""

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.pictures.frames import Elevations, Frame, Outline
from wavetank.pictures.request import Stretch
from wavetank.pictures.tank import View
from wavetank.results.description import Description
from wavetank.results.layout import Schedule
from wavetank.solver.components import End
from wavetank.solver.flow import FlowValues
from wavetank.solver.probes import PointTracker
from wavetank.solver.snapshot import Snapshot
from wavetank.studies.mesh import Mesh
from wavetank.studies.replay import Replay
from wavetank.studies.sampling import elevation

_POINTS = 2049, 65537  # the fewest and the most along the whole tank
_POINTS_IN_VIEW = 1200


class Camera:
    """It must always be shown the same snapshot, though that may change."""

    def __init__(self, tank: Description, view: View) -> None:
        self._view = view
        # An overhang's nook drifts through the ζ plane, so its mesh is only good for an instant.
        self._mesh_changes = tank.bed_moves or (np.diff(tank.bed.points.real) < 0).any()
        self._mesh: Mesh | None = None
        self._probes: PointTracker | None = None

    def frame(self, snapshot: Snapshot) -> Frame:
        (left, right), equations, ends = self._view.stretch, snapshot.equations, snapshot.model.ends
        if self._mesh is None or self._mesh_changes or not self._mesh.still_covers():
            self._mesh = Mesh(snapshot.flow, left, right, self._view.depth_fraction)
        z, pressure = self._mesh.sample()
        top = snapshot.flow.on_mesh(np.ones(1), _POINTS[0])
        speed = np.abs(top.velocity[(top.z.real >= left) & (top.z.real <= right)]).max(initial=0)
        pockets = list(self._mesh.pockets(z[0], pressure[0]))
        for end in ends:
            if own := self._own_mesh(snapshot, end, self._mesh.heights):
                way, is_wet = 1 if end.name == "right" else -1, own.z[-1].imag > own.z[0].imag
                z = np.hstack([z, own.z][::way])
                pressure = np.hstack(
                    [pressure, np.where(is_wet, own.dynamic_pressure, np.nan)][::way]
                )
                speed = max(speed, np.abs(own.velocity.real).max())

        def velocity_at(points: Complexes) -> Complexes:
            self._probes = self._probes or PointTracker(snapshot, points)
            return self._probes.read().velocity

        return Frame(
            outline(snapshot, (left, right)),
            z,
            pressure,
            pockets,
            [end.edge(equations) for end in ends],
            [end.outline(equations) for end in ends],
            speed,
            velocity_at,
        )

    def _own_mesh(self, snapshot: Snapshot, end: End, heights: Reals) -> FlowValues | None:
        """Over as much of the end's own stretch as is in view, and where that meets the map."""
        if not end.span:
            return None
        low, high = np.clip(self._view.stretch, end.span[0], end.span[1])
        places = np.union1d(np.linspace(low, high, _POINTS_IN_VIEW), end.span[end.name == "left"])
        return end.on_mesh(snapshot, heights, places) if low < high else None


def outline(snapshot: Snapshot, stretch: Stretch) -> Outline:
    tank, (left, right) = snapshot.equations.tank, stretch
    count = max(2 * snapshot.model.grid.modes, _POINTS_IN_VIEW * tank.length / (right - left))
    z = snapshot.flow.on_mesh(np.ones(1), int(np.clip(count, *_POINTS))).z[0]
    if tank.periodic:
        z = np.concatenate([z[:-1] - tank.length, z, z[1:] + tank.length])
    edges = (end.edge(snapshot.equations) for end in snapshot.model.ends)
    first, last = ([] if edge is None else [edge] for edge in edges)
    before, after = (end.own_surface(snapshot)[0] for end in snapshot.model.ends)
    z = np.concatenate([first, before, z, after, last])
    seen = np.flatnonzero((z.real[1:] >= left) & (z.real[:-1] <= right))
    surface = z[seen[0] : seen[-1] + 2] if seen.size else z[:0]
    return Outline(snapshot.t, surface, snapshot.model.bed_outline(snapshot.t))


def elevations(replay: Replay, times: Schedule, stretch: Stretch) -> Elevations:
    left, right = stretch
    x = left + (np.arange(_POINTS_IN_VIEW) + 0.5) * (right - left) / _POINTS_IN_VIEW
    heights = np.empty((len(times), x.size), dtype=np.float32)
    for row, t in enumerate(times[:]):
        heights[row] = elevation(replay.at(t), x)
    return Elevations(times, x, heights)
