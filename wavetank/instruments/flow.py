"""Pressure and velocity in the water: at fixed points, and on a mesh that follows the surface."""

from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.instruments.base import Frame, FrameInstrument, X, Y
from wavetank.results.layout import Group, Schedule, along
from wavetank.solver.flow import FlowValues, PointValues
from wavetank.solver.model import Model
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


class Columns(NamedTuple):
    """The x of those in each end's own stretch, and the number in the mapped water between."""

    left: Reals
    mapped: int
    right: Reals


def shared_columns(model: Model, count: int) -> Columns:
    """In proportion to length."""
    (a, b), (c, d) = (end.span or (0.0, 0.0) for end in model.ends)
    per_metre = (count - 2) / (b - a + model.tank.length + d - c)
    left = np.linspace(a, b, int(per_metre * (b - a)) + 1)[:-1]
    right = np.linspace(d, c, int(per_metre * (d - c)) + 1)[-2::-1]
    return Columns(left, count - left.size - right.size, right)


class FieldInstrument(FrameInstrument):
    def __init__(self, times: Schedule, levels: int, columns: Columns, kept: slice) -> None:
        """`columns` span the whole tank, and some of them are `kept`."""
        variables = along("time", "level", "column", x=X, y=Y, **_FLOW, potential=POTENTIAL)
        sizes = {"level": levels, "column": kept.stop - kept.start}
        self.group = Group("field", times, variables, sizes)
        self._heights, self._mapped = np.linspace(0, 1, levels), columns.mapped

        def kept_after(before: int) -> slice:
            return slice(max(kept.start - before, 0), max(kept.stop - before, 0))

        self._kept = kept_after(columns.left.size)
        self._own = (
            columns.left[kept],
            columns.right[kept_after(columns.left.size + columns.mapped)],
        )

    def read(self, frame: Frame) -> dict[str, Reals]:
        now, heights = frame.snapshot, self._heights
        ends = zip(now.model.ends, self._own, strict=True)
        left, right = ([end.on_mesh(now, heights, x)] if x.size else [] for end, x in ends)
        is_kept = range(self._mapped)[self._kept]
        mapped = [now.flow.on_mesh(heights, self._mapped, self._kept)] if is_kept else []
        flow = FlowValues._make(map(np.hstack, zip(*left, *mapped, *right, strict=True)))
        return {"x": flow.z.real, "y": flow.z.imag, "potential": flow.potential} | _rows(flow)
