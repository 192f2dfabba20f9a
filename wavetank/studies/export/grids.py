"""Elevation and kinematics on even grids, at even times."""

import math
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wavetank.analysis.reports.channels import Channels
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.analysis.signals import extreme
from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.files import check_room
from wavetank.results.layout import Schedule, Variable
from wavetank.studies.export.tables import CELL_BYTES, heading, write_csv, write_hdf5
from wavetank.studies.replay import Replay
from wavetank.studies.sampling import PointKinematics, elevation
from wavetank.studies.timing import moments, stored_interval, wave_period
from wavetank.wording import counted

MAX_POINTS = 250_000
MAX_STEPS = 10**7
_LEVELS, _CREST_FRAMES = 21, 200
_STEPS_PER_WAVE = 10

_AXES = {
    "time": Variable(("time",), "s", "time"),
    "y": Variable(("y",), "m", "height above still water"),
    "x": Variable(("x",), "m", "distance along the tank"),
}
_ELEVATION = {"elevation": Variable(("time", "x"), "m", "surface elevation")}
_KINEMATICS = {
    name: Variable(("time", "y", "x"), *text)
    for name, text in {
        "u": ("m s-1", "horizontal velocity"),
        "v": ("m s-1", "vertical velocity"),
        "ax": ("m s-2", "horizontal acceleration of the water, Du/Dt"),
        "ay": ("m s-2", "vertical acceleration of the water, Dv/Dt"),
        "du_dt": ("m s-2", "rate of change of u at a fixed point"),
        "dv_dt": ("m s-2", "rate of change of v at a fixed point"),
        "pressure": ("Pa", "pressure above atmospheric"),
        "dynamic_pressure": ("Pa", "pressure less that of still water at this height"),
    }.items()
}


class Axis(NamedTuple):
    first: float
    last: float
    points: int
    listed: Reals | None = None
    """The places themselves, if they need not be even."""

    @property
    def places(self) -> Reals:
        return (
            np.linspace(self.first, self.last, self.points) if self.listed is None else self.listed
        )


class GridRequest(NamedTuple):
    """What is unset takes its default."""

    x: Axis | None = None
    y: Axis | None = None
    start: float | None = None
    end: float | None = None
    interval: float | None = None
    times: Sequence[float] = ()
    """In place of even ones."""


class FlowGrid:
    """The flow on a grid, which is replayed one frame at a time."""

    def __init__(self, saved: SavedRun, request: GridRequest, kinematics: bool) -> None:
        self._saved, self._replay = saved, (replay := Replay(saved))
        spans = {"x": _along(replay, request.x)}
        if kinematics:
            spans = {"y": request.y or _whole_depth(saved, replay)} | spans
        if (points := math.prod(axis.points for axis in spans.values())) > MAX_POINTS:
            raise InputError(
                f"this grid has {points:,} points, and the limit is {MAX_POINTS:,}. "
                "Use fewer in --x or --y, or export it in parts."
            )
        self.axes = {"time": _times(saved, replay, request)[:]}
        self.axes |= {name: axis.places for name, axis in spans.items()}
        self.fields = _ELEVATION | (_KINEMATICS if kinematics else {})
        self.variables = {name: _AXES[name] for name in self.axes} | self.fields
        self.numbers = self.axes["time"].size * points

    def frames(self, progress: Callable[[float], None]) -> Iterator[dict[str, Reals]]:
        saved, axes = self._saved, self.axes
        points, wet = None, "y" not in axes
        for step, t in enumerate(axes["time"]):
            snapshot = self._replay.at(t)
            frame = {"elevation": elevation(snapshot, axes["x"])}
            if "y" in axes:
                points = points or PointKinematics(snapshot, axes["x"] + 1j * axes["y"][:, None])
                frame |= points.read()
                wet = wet or bool(np.isfinite(frame["u"]).any())
            yield frame
            progress((step + 1) / axes["time"].size)
        if points and points.lost:
            lost = counted(points.lost, "point")
            saved.warn(f"{lost} in nooks of the bed could not be found, and read NaN.")
        if not wet:
            saved.warn(
                "no point of this grid is ever in the water. y is negative below still water."
            )

    def write(self, path: Path, progress: Callable[[float], None]) -> None:
        as_text, count = path.suffix.lower() == ".csv", len(self.fields)
        size = self.numbers * (CELL_BYTES * (count + 3) if as_text else 8 * count)
        check_room(path, size, "Use fewer points, or a longer --interval.")
        frames = self.frames(progress)
        if as_text:
            names = ["time", *reversed([*self.axes][1:]), *self.fields]
            headings = [heading(name, self.variables[name].units) for name in names]
            write_csv(path, headings, _rows(self.axes, frames, names))
        else:
            write_hdf5(path, self.variables, self.axes, frames, self._saved.result.attrs["case"])


def _along(replay: Replay, x: Axis | None) -> Axis:
    geometry = replay.plan.case.settings.geometry
    if x is None:
        cells = 100 * math.ceil(replay.plan.grid.modes / 200)
        return Axis(geometry.start, geometry.end, cells + 1)
    if geometry.outside(x.first) or geometry.outside(x.last):
        raise InputError(f"--x {x.first:g}:{x.last:g} leaves {geometry.extent}. Keep within that.")
    return x


def _whole_depth(saved: SavedRun, replay: Replay) -> Axis:
    times = {replay.stored_time(t) for t in np.linspace(replay.first, replay.last, _CREST_FRAMES)}
    crest = max(replay.at(t).equations.surface().imag.max() for t in times)
    if saved.tank.handovers:  # the run-up stands in for the crests in the shallows
        shores, rows = Channels(saved, "shoreline"), saved.rows("shoreline")
        crest = max(crest, *extreme(shores.series("y", rows, range(len(shores.members))), 1).value)
    return Axis(-saved.tank.bed.deepest, float(crest), _LEVELS)


def _times(saved: SavedRun, replay: Replay, request: GridRequest) -> Schedule | Reals:
    if request.times:
        return np.array(moments(saved, replay, request.times, MAX_STEPS))
    start, end = replay.span(request.start, request.end)
    interval = stored_interval(saved) if request.interval is None else request.interval
    if not 0 < interval < math.inf:
        raise InputError(f"--interval {interval:g} is not a time step. Give a positive number.")
    if (count := (end - start) / interval) > MAX_STEPS:
        raise InputError(
            f"--interval {interval:g} makes {count:.3g} steps, and the limit is {MAX_STEPS:,}. "
            "Lengthen it, or narrow --from and --to."
        )
    steps = wave_period(saved) / interval
    if request.interval is None and count >= 1 and steps < _STEPS_PER_WAVE:
        saved.warn(
            f"the default step of {interval:.4g} s gives only {steps:.2g} steps a wave. "
            f"For more, use --interval {wave_period(saved) / 30:.1g}."
        )
    return Schedule.over(start, end - start, interval)


def _rows(
    axes: dict[str, Reals], frames: Iterator[dict[str, Reals]], names: list[str]
) -> Iterator[Reals]:
    """A row for each point and time, with x changing fastest."""
    places = {"x": axes["x"]} | ({"y": axes["y"][:, None]} if "y" in axes else {})
    for step, frame in enumerate(frames):
        values = {"time": axes["time"][step]} | places | frame
        columns = np.broadcast_arrays(*(values[name] for name in names))
        yield np.column_stack([column.ravel() for column in columns])
