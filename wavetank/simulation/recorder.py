"""Reads the instruments at their times, and hands the rows to the writer."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Protocol

import numpy as np

from wavetank.arrays import Reals
from wavetank.instruments.base import (
    EventInstrument,
    Frame,
    FrameInstrument,
    Instrument,
    TraceInstrument,
)
from wavetank.results.layout import SAME_TIME, Schedule
from wavetank.simulation.simulation import Simulation
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.trace import Trace

_ENTRIES_AT_ONCE = 2**18
_FIRST_ROWS = 256


class RowSink(Protocol):
    counts: dict[str, int]

    def append(self, group: str, **rows: Reals) -> None: ...

    def room(self, group: str) -> int: ...


class Recorder:
    """Frames come from the state within a step. Traced rows wait for the steps that follow."""

    def __init__(
        self, simulation: Simulation, instruments: Sequence[Instrument], writer: RowSink
    ) -> None:
        self._simulation, self._instruments, self._writer = simulation, instruments, writer
        self._snapshot = Snapshot(simulation.model)
        self._framed = [each for each in instruments if isinstance(each, FrameInstrument)]
        self._logging = [each for each in instruments if isinstance(each, EventInstrument)]
        traced = [each for each in instruments if isinstance(each, TraceInstrument)]
        self.trace = Trace({each.group.name: each.channels for each in traced})
        self._traced = [(each, self.trace.columns[each.group.name]) for each in traced]
        self.next_frame: float
        self._find_due_times()
        self._same_time = SAME_TIME * simulation.plan.longest_step
        self._overflowing: set[str] = set()

    @property
    def warnings(self) -> list[str]:
        full = [
            f"the table of {name} events is full, so it leaves out the later ones. The diagnostics "
            "count them all."
            for name in sorted(self._overflowing)
        ]
        return full + [text for each in self._instruments for text in each.warnings]

    def record_and_adjust(self, events: bool = True) -> None:
        """All that is to be done between two steps."""
        simulation = self._simulation
        self.sample()
        if self.next_frame <= simulation.stepper.t:
            self.record_frames()
        if jumps := simulation.at_jump:
            self.end_trace()
        simulation.adjust()
        if jumps:
            self.sample()
        if events:
            self.record_events()

    def sample(self) -> None:
        """Add the last step to the trace."""
        simulation = self._simulation
        for t in simulation.stepper.inner_times() if self._traced else ():
            self._within.set_state(t, simulation.state_at(t))
            self._sample(self._within)
        self._sample(simulation.now)

    @cached_property
    def _within(self) -> Snapshot:
        return Snapshot(self._simulation.model, only_pressures=False)

    def _sample(self, now: Snapshot) -> None:
        if self.trace.full:
            self.settle()
        row = self.trace.new_row(now.t)
        for instrument, columns in self._traced:
            instrument.sample(now, row[columns])

    def settle(self) -> None:
        """Record the traced rows that later steps will not change."""
        self.record_trace(self.trace.settled)
        self.trace.trim()

    def end_trace(self) -> None:
        """Record the traced rows up to the last sample, since no other will follow smoothly."""
        self.record_trace(math.nextafter(self.trace.latest, math.inf))
        self.trace.restart()

    def record_frames(self) -> None:
        """Record every frame up to the end of the last step."""
        simulation = self._simulation
        while (t := self.next_frame) <= simulation.stepper.t:
            self._snapshot.set_state(t, simulation.state_at(t))
            frame = Frame(self._snapshot, simulation.budget, simulation.stepper.size)
            for instrument in self._framed:
                if self._due[instrument] <= t + self._same_time:
                    rows = {name: np.array([row]) for name, row in instrument.read(frame).items()}
                    self._writer.append(instrument.group.name, **rows)
                    self._due[instrument] = self._next_time(instrument)
            self.next_frame = min(self._due.values())

    def record_trace(self, until: float) -> None:
        """Record the traced rows before this time."""
        for instrument, columns in self._traced:
            count = _FIRST_ROWS
            while True:
                times = self._next_times(instrument, count)
                times = times[times < until]
                if times.size:
                    channels = self.trace.at(times, columns, instrument.is_smooth)
                    self._writer.append(instrument.group.name, **instrument.rows(times, channels))
                if times.size < count:
                    break
                count = min(4 * count, max(_ENTRIES_AT_ONCE // instrument.channels, _FIRST_ROWS))

    def record_events(self, final: bool = False) -> None:
        for instrument in self._logging:
            if rows := instrument.collect(final):
                self._append_what_fits(instrument.group.name, rows)

    def save(self) -> dict[str, np.ndarray]:
        self.settle()
        return self.trace.save()

    def restore(self, saved: Mapping[str, np.ndarray]) -> None:
        """The writer must be back at the same checkpoint."""
        self.trace.restore(saved)
        self._find_due_times()

    def _find_due_times(self) -> None:
        self._due = {each: self._next_time(each) for each in self._framed}
        self.next_frame = min(self._due.values(), default=math.inf)

    def _append_what_fits(self, group: str, rows: Mapping[str, np.ndarray]) -> None:
        room = self._writer.room(group)
        if len(rows["time"]) > room:
            self._overflowing.add(group)
        if room:
            self._writer.append(group, **{name: values[:room] for name, values in rows.items()})

    def _next_times(self, instrument: Instrument, count: int) -> np.ndarray:
        row, times = self._writer.counts[instrument.group.name], instrument.group.times
        assert times is not None
        return times[row : row + count]

    def _next_time(self, instrument: Instrument) -> float:
        row, times = self._writer.counts[instrument.group.name], instrument.group.times
        assert times is not None
        if row >= len(times):
            return math.inf
        return times.at(row) if isinstance(times, Schedule) else float(times[row])
