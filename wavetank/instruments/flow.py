"""Pressure and velocity in the water: at fixed points, and on a mesh that follows the surface."""

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.instruments.base import Frame, FrameInstrument, X, Y
from wavetank.results.layout import Group, Schedule, along
from wavetank.solver.flow import FlowValues, PointValues
from wavetank.solver.probes import PointTracker

POTENTIAL = "m2 s-1", "velocity potential"
_FLOW = {
    "pressure": ("Pa", "pressure above atmospheric"),
    "u": ("m s-1", "horizontal velocity"),
    "v": ("m s-1", "vertical velocity"),
}


def _rows(flow: FlowValues | PointValues) -> dict[str, Reals]:
    return {"pressure": flow.pressure, "u": flow.velocity.real, "v": flow.velocity.imag}


class ProbeInstrument(FrameInstrument):
    def __init__(self, times: Schedule, points: Complexes) -> None:
        variables = along("probe", x=X, y=Y) | along("time", "probe", **_FLOW)
        places = {"x": points.real, "y": points.imag}
        self.group = Group("probes", times, variables, {"probe": points.size}, places)
        self._points = points
        self._probes: PointTracker | None = None

    def read(self, frame: Frame) -> dict[str, Reals]:
        if self._probes is None:
            self._probes = PointTracker(frame.snapshot, self._points)
            self.warnings = [
                f"the probe at [{z.real:g}, {z.imag:g}] is inside the bed as it was mapped, so it "
                "reads NaN."
                for z in self._points[self._probes.unreachable & (self._points.imag < 0)]
            ]
        return _rows(self._probes.read())


class FieldInstrument(FrameInstrument):
    def __init__(self, times: Schedule, levels: int, columns: int, kept: slice) -> None:
        """`columns` span the whole tank, and some of them are `kept`."""
        variables = along("time", "level", "column", x=X, y=Y, **_FLOW, potential=POTENTIAL)
        sizes = {"level": levels, "column": kept.stop - kept.start}
        self.group = Group("field", times, variables, sizes)
        self._mesh = np.linspace(0, 1, levels), columns, kept

    def read(self, frame: Frame) -> dict[str, Reals]:
        flow = frame.snapshot.flow.on_mesh(*self._mesh)
        return {"x": flow.z.real, "y": flow.z.imag, "potential": flow.potential} | _rows(flow)
