"""Elevation and kinematics at fixed places, from a snapshot."""

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.bed_line import BedLine
from wavetank.solver.elevation import ElevationReader
from wavetank.solver.flow import FlowValues
from wavetank.solver.probes import PointTracker
from wavetank.solver.snapshot import Snapshot

_STEP = 1e-3  # of the shortest length that the grid holds


def elevation(snapshot: Snapshot, x: Reals) -> Reals:
    """The top of the water at each x, or NaN where there is none."""
    heights = np.empty(x.size)
    ElevationReader(x).read(snapshot, heights)
    for end in snapshot.model.ends:
        heights[end.is_dry(snapshot.equations, x)] = np.nan
    return heights


class PointKinematics:
    """Follows fixed points through the changes of one snapshot. Dry points read NaN."""

    def __init__(self, snapshot: Snapshot, points: Complexes) -> None:
        self._snapshot, self._shape, self._points = snapshot, points.shape, points.ravel()
        self._probes = PointTracker(snapshot, self._points)
        bed = BedLine(snapshot.model.bed_outline(snapshot.t))
        missed = self._points[self._probes.unreachable & (self._points.imag < 0)]
        self.lost = sum(not bed.buries(z.real, z.imag) for z in missed)
        """How many points are in the water, but could not be found."""

    def read(self) -> dict[str, Reals]:
        values = self._probes.read()
        material, local = values.acceleration, values.local_acceleration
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
