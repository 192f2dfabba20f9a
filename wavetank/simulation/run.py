"""The run loop: step, record, checkpoint, and leave a file that says how it ended."""

import math
import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from wavetank.errors import RunError, RunInterruptedError
from wavetank.instruments.base import Instrument
from wavetank.results.restarts import RESTARTS, to_row
from wavetank.results.slots import Checkpoint
from wavetank.results.writer import Writer
from wavetank.setup.file_layout import restart_interval
from wavetank.simulation.recorder import Recorder
from wavetank.simulation.simulation import Simulation
from wavetank.simulation.stopping import Stopper
from wavetank.simulation.verdict import PHYSICAL_FAILURES, explain_failure

Progress = Callable[[float], None]
"""Told the simulated time, a few times a second."""

_PROGRESS_SECONDS = 0.1
_CHECKPOINT_SECONDS = 1.0
_CHECKPOINT_FRACTION = 0.01  # of the wall time, on a slow disk
_LONGEST_UNSAVED = 300.0
_MOST_NOTES = 12
_STEPS_PER_RESTART = 200  # at least, since fewer are quickly taken again


class Run:
    """It goes a few steps past the end, unclipped, so that a longer run has the same steps."""

    def __init__(
        self,
        simulation: Simulation,
        instruments: Sequence[Instrument],
        writer: Writer,
        stopper: Stopper,
    ) -> None:
        self._simulation, self._plan = simulation, simulation.plan
        self._writer, self._stopper = writer, stopper
        self._recorder = Recorder(simulation, instruments, writer)
        timed = [each.group.times for each in instruments if each.group.times is not None]
        last_rows = [float(times[len(times) - 1 :][0]) for times in timed if len(times)]
        self._end = max(self._plan.end_time, *last_rows)
        self._restart_interval, self._restart_steps = restart_interval(self._plan), 0
        self._began = time.monotonic()
        self._earlier_seconds = 0.0

    def report(
        self,
        status: str,
        message: str = "",
        warnings: Sequence[str] = (),
        notes: Sequence[str] = (),
    ) -> dict[str, Any]:
        plan, stepper = self._plan, self._simulation.stepper
        report: dict[str, Any] = {
            "status": status,
            "message": message[:2000],
            "title": plan.case.settings.title,
            "time": min(stepper.t, plan.end_time),
            "start_time": plan.start_time,
            "end_time": plan.end_time,
            "modes": plan.grid.modes,
            "tolerance": stepper.tolerance,
            "steps": stepper.steps,
            "rejected_steps": stepper.rejected,
            "wall_seconds": self._earlier_seconds + time.monotonic() - self._began,
        }
        for each in self._simulation.model.components if status in ("finished", "failed") else ():
            warnings, notes = [*warnings, *each.warnings()], [*notes, *each.notes()]
        warnings = [*warnings, *plan.warnings, *self._recorder.warnings]
        report["notes_on_the_case"] = len(plan.notes)
        texts = {"warnings": warnings, "notes": [*plan.notes, *notes]}
        return report | {k: [text[:600] for text in v[:_MOST_NOTES]] for k, v in texts.items()}

    def go(self, checkpoint: Checkpoint | None, progress: Progress) -> None:
        """Returns if the run reaches its end. The caller then reports that."""
        simulation, recorder = self._simulation, self._recorder
        if checkpoint:
            simulation.restore(checkpoint)
            recorder.restore(checkpoint["recorder"])
            self._earlier_seconds = float(checkpoint["run"]["wall_seconds"])
        self._writer.report(self.report("running"))
        try:
            if not checkpoint:
                recorder.record_and_adjust()
                self._record_restart()
            self._loop(progress)
        except PHYSICAL_FAILURES as failure:
            if recorder.next_frame < math.inf or recorder.trace.latest < self._end:
                recorder.end_trace()
                recorder.record_events(final=True)
                message = explain_failure(simulation, failure)
                self._writer.flush()
                self._writer.report(self.report("failed", message))
                raise RunError(message) from None
        recorder.record_trace(math.inf)
        with self._stopper.shielded():
            self._writer.flush(durable=time.monotonic() - self._began > 5 * _CHECKPOINT_SECONDS)

    def _loop(self, progress: Progress) -> None:
        simulation, recorder, end = self._simulation, self._recorder, self._end
        stepper, trace = simulation.stepper, recorder.trace
        next_progress, next_checkpoint = 0.0, time.monotonic() + _CHECKPOINT_SECONDS
        while stepper.t < end:
            if stepper.t + 1.02 * stepper.next_step >= end:  # where a longer run would go on from
                self._checkpoint(durable=False)
            due = self._restart_after(stepper.t)
            simulation.step()
            recorder.record_and_adjust()
            if stepper.t >= due and stepper.steps >= self._restart_steps + _STEPS_PER_RESTART:
                self._record_restart()

            now = time.monotonic()
            if now >= next_progress:
                progress(min(stepper.t, end))
                next_progress = now + _PROGRESS_SECONDS
            if stepper.t < end and (self._stopper.requested(now) or now >= next_checkpoint):
                with self._stopper.shielded():
                    self._checkpoint(durable=True)
                    self._stopper.gained = True
                    if self._stopper.reason:
                        self._interrupt()
                wait = (time.monotonic() - now) / _CHECKPOINT_FRACTION
                next_checkpoint = now + min(max(wait, _CHECKPOINT_SECONDS), _LONGEST_UNSAVED)
        recorder.record_events(final=True)
        while trace.settled <= end and trace.earliest <= end:
            simulation.step()
            recorder.record_and_adjust(events=False)

    def _restart_after(self, t: float) -> float:
        start, interval = self._plan.start_time, self._restart_interval
        return start + interval * ((t - start) // interval + 1)

    def _record_restart(self) -> None:
        simulation, writer = self._simulation, self._writer
        self._restart_steps = simulation.stepper.steps
        if RESTARTS in writer.counts and writer.room(RESTARTS):
            row = to_row(simulation.save(), writer.shape(f"{RESTARTS}/packed")[1])
            writer.append(RESTARTS, time=np.array([simulation.stepper.t]), packed=row[None])

    def _checkpoint(self, durable: bool) -> None:
        report = self.report("running")
        own = {"recorder": self._recorder.save(), "run": {"wall_seconds": report["wall_seconds"]}}
        self._writer.checkpoint({**self._simulation.save(), **own}, durable)
        self._writer.report(report)

    def _interrupt(self) -> None:
        t = self._simulation.stepper.t
        message = f"stopped by {self._stopper.reason} at t = {t:.6g} s. Go on with --resume."
        self._writer.report(self.report("interrupted", message))
        raise RunInterruptedError(message)
