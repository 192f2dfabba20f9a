"""Elevation and kinematics at fixed places, from a snapshot."""

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.maps.base import F
from wavetank.setup.bed_line import BedLine
from wavetank.setup.plan import Plan
from wavetank.solver.elevation import ElevationReader
from wavetank.solver.ends.paddle import PaddleEnd
from wavetank.solver.ends.shore import Shore
from wavetank.solver.flow import FlowValues
from wavetank.solver.probes import PointTracker
from wavetank.solver.snapshot import Snapshot

_STEP = 1e-3  # of the shortest length that the grid holds


def elevation(snapshot: Snapshot, x: Reals) -> Reals:
    """The top of the water at each x. NaN behind a paddle, and over dry land."""
    equations = snapshot.equations
    tank, nodes, grid = equations.tank, equations.nodes, equations.grid
    heights = np.empty(x.size)
    ElevationReader(x).read(snapshot, heights)
    slack, model = 1e-9 * tank.length, snapshot.model
    if isinstance(model.left, PaddleEnd):
        heights[x < nodes[F, grid.size] - slack] = np.nan
    if isinstance(model.right, PaddleEnd):
        heights[x > nodes[F, -1] + slack] = np.nan
    left, right = water_edges(snapshot)
    if left is not None:
        heights[x < left.real] = np.nan
    if right is not None:
        heights[x > right.real] = np.nan
    return heights


def water_edges(snapshot: Snapshot) -> list[complex | None]:
    """Where the water ends on the left and on the right, if it ends on a shore."""
    ends = snapshot.model.left, snapshot.model.right
    return [end.find_edge(snapshot.equations) if isinstance(end, Shore) else None for end in ends]


class PointKinematics:
    """Follows fixed points through the changes of one snapshot. Dry points read NaN."""

    def __init__(self, snapshot: Snapshot, points: Complexes, plan: Plan) -> None:
        self._snapshot, self._shape, self._points = snapshot, points.shape, points.ravel()
        self._probes = PointTracker(snapshot, self._points)
        bed = BedLine(plan.tank.bed.outline(snapshot.t))
        missed = self._points[self._probes.unreachable & (self._points.imag < 0)]
        self.lost = sum(not bed.buries(z.real, z.imag) for z in missed)
        """How many points are in the water, but could not be found."""

    def read(self) -> dict[str, Reals]:
        values = self._probes.read()
        # The water that an end holds moves as one, so its two accelerations are the same.
        material, local = np.array([values.acceleration] * 2)
        if (mapped := np.isfinite(values.zeta)).any():
            material[mapped], local[mapped] = self._accelerations(values.zeta[mapped])
        found = {
            "u": values.velocity.real,
            "v": values.velocity.imag,
            "ax": material.real,
            "ay": material.imag,
            "du_dt": local.real,
            "dv_dt": local.imag,
            "pressure": values.pressure,
            "dynamic_pressure": values.dynamic_pressure,
        }
        return {name: value.reshape(self._shape) for name, value in found.items()}

    def _accelerations(self, zeta: Complexes) -> Complexes:
        """Euler's equation. The differences are one-sided, so that they stay in the water."""
        flow = self._snapshot.flow
        here = flow.at(zeta)

        def potentials(values: FlowValues) -> Reals:
            head = values.dynamic_pressure / flow.fluid.density
            return -np.array([head, head + np.abs(values.velocity) ** 2 / 2])

        step = _STEP * min(1 / flow.grid.k_max, flow.depth / 10)
        along = np.where(zeta.real < flow.tank.length / 2, 1.0, -1.0)
        up = np.where(zeta.imag < -flow.depth / 2, 1j, -1j)
        gradient = np.zeros((2, zeta.size), dtype=complex)
        for way in (along, up):
            near, far = (potentials(flow.at(zeta + n * step * way)) for n in (1, 2))
            gradient += way * (4 * near - far - 3 * potentials(here)) / (2 * step)
        return gradient / here.z_zeta.conj()
