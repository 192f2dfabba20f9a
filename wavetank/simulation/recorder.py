"""Reads a march at the scheduled times, and hands the rows to the writer."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from wavetank.arrays import Reals
from wavetank.results.create import FileLayout
from wavetank.results.writer import Writer
from wavetank.setup.file_layout import SAME_TIME, field_columns
from wavetank.simulation.simulation import FORCE, GAUGES, MOMENT, Simulation
from wavetank.simulation.snapshot import as_stored
from wavetank.solver import budget
from wavetank.solver.breaking import Event
from wavetank.solver.probes import Probes
from wavetank.waves.paddles import FlapFace

_ENTRIES_AT_ONCE = 2**18


class Recorder:
    """Frames come from the state within a step. Gauges and loads come later, from the trace."""

    def __init__(self, march: Simulation, layout: FileLayout, writer: Writer) -> None:
        self._march, self._plan, self._writer = march, march.plan, writer
        self._snapshot = march.snapshot
        self._times = {g.name: g.times for g in layout.groups if g.times is not None}
        frames: dict[str, Callable[[], Mapping[str, Any]]] = {
            "diagnostics": self._diagnostics,
            "surface": self._snapshot.surface,
            "field": self._field,
            "probes": self._probes,
            "state": lambda: as_stored(self._snapshot.state),
            "bed": self._bed,
        }
        traced = {"gauges": self._gauges, "wavemaker": self._paddle}
        self._frames = {name: read for name, read in frames.items() if name in self._times}
        self._traced = {name: read for name, read in traced.items() if name in self._times}
        self._due = {name: self._next_time(name) for name in self._frames}
        self.next_frame = min(self._due.values())
        self._points: Probes | None = None
        self._columns = field_columns(self._plan) if "field" in self._times else slice(0)
        self._same_time = SAME_TIME * self._plan.longest_step

    def _next_time(self, name: str) -> float:
        row = self._writer.counts[name]
        times = self._times[name][row : row + 1]
        return float(times[0]) if times.size else math.inf

    def record_frames(self) -> None:
        """Record every frame up to the end of the last step."""
        while (t := self.next_frame) <= self._march.stepper.t:
            self._snapshot.show(t, self._march.state_at(t))
            for name, read in self._frames.items():
                if self._due[name] <= t + self._same_time:
                    self._writer.append(name, **{k: np.array([v]) for k, v in read().items()})
                    self._due[name] = self._next_time(name)
            self.next_frame = min(self._due.values())

    def record_trace(self, until: float) -> None:
        """Record the traced rows before this time."""
        for name, read in self._traced.items():
            count = 256
            while True:
                row = self._writer.counts[name]
                times = self._times[name][row : row + count]
                times = times[times < until]
                if times.size:
                    self._writer.append(name, **read(times, self._march.trace.at(times)))
                if times.size < count:
                    break
                count = min(4 * count, max(_ENTRIES_AT_ONCE // self._march.trace.channels, 256))

    def record_events(self, events: list[Event]) -> None:
        if events:
            names = ("time", "x", "height", "duration", "energy")
            rows = {name: np.array([getattr(event, name) for event in events]) for name in names}
            self._writer.append("breaking", **rows)

    def _gauges(self, times: Reals, channels: Reals) -> dict[str, Reals]:
        return {"elevation": channels[:, GAUGES:]}

    def _paddle(self, times: Reals, channels: Reals) -> dict[str, Reals]:
        paddle = self._plan.paddle
        assert paddle is not None
        position, velocity, _ = paddle.design.motion.sample(times)
        rows = {"position": position, "velocity": velocity, "force": channels[:, FORCE].copy()}
        if isinstance(paddle.face, FlapFace):
            angle = paddle.face.angle(position)
            rows |= {"angle": angle, "moment": channels[:, MOMENT].copy()}
        return rows

    def _diagnostics(self) -> dict[str, float]:
        snapshot = self._snapshot
        tail = budget.tail_size(snapshot.state) / self._march.stepper.size
        rows = {"volume": snapshot.volume(), "energy": snapshot.energy()}
        return rows | {"spectral_tail": tail} | self._march.budget_at(snapshot.t)

    def _field(self) -> dict[str, Reals]:
        field = self._plan.case.settings.output.field
        assert field and field.columns
        heights = np.linspace(0, 1, field.levels)
        flow = self._snapshot.flow.on_mesh(heights, field.columns, self._columns)
        rows = {"x": flow.z.real, "y": flow.z.imag, "pressure": flow.pressure}
        return rows | {
            "u": flow.velocity.real,
            "v": flow.velocity.imag,
            "potential": flow.potential,
        }

    def _probes(self) -> dict[str, Reals]:
        if self._points is None:
            probes = self._plan.case.settings.output.probes
            assert probes is not None
            self._points = Probes(self._snapshot.flow, np.array(probes.points) @ np.array([1, 1j]))
            for x, y in np.array(probes.points)[self._points.unreachable]:
                if y < 0:
                    message = f"[{x:g}, {y:g}] is inside the bed as it was mapped, so it reads NaN."
                    self._plan.warnings.append(f"the probe at {message}")
        _, flow = self._points.read()
        return {"pressure": flow.pressure, "u": flow.velocity.real, "v": flow.velocity.imag}

    def _bed(self) -> dict[str, Reals]:
        outline = self._plan.tank.outline(self._snapshot.t)
        return {"x": outline.real, "y": outline.imag}
