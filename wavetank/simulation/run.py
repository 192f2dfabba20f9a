"""The run loop: march, record, checkpoint, and leave a file that says how it ended."""

import math
import time
from collections.abc import Callable
from typing import Any

from wavetank.errors import RunError, RunInterruptedError
from wavetank.results.create import FileLayout
from wavetank.results.slots import Checkpoint
from wavetank.results.writer import Writer
from wavetank.simulation.recorder import Recorder
from wavetank.simulation.simulation import Simulation
from wavetank.simulation.stopping import Stopper
from wavetank.simulation.verdict import PHYSICAL_FAILURES, explain_failure

Progress = Callable[[float], None]
"""Told the simulated time, a few times a second."""

_PROGRESS_SECONDS = 0.1
_CHECKPOINT_SECONDS = 1.0
_CHECKPOINT_SHARE = 0.01  # of the wall time, on a slow disk
_LONGEST_UNSAVED = 300.0
_MOST_NOTES = 12


class Run:
    """The march goes a few steps past the end, unclipped, so a longer run has the same steps."""

    def __init__(
        self, march: Simulation, layout: FileLayout, writer: Writer, stopper: Stopper
    ) -> None:
        self._march, self._plan, self._writer, self._stopper = march, march.plan, writer, stopper
        self._blueprint = layout
        timed = [group.times for group in layout.groups if group.times is not None]
        last_rows = [float(times[len(times) - 1 :][0]) for times in timed if len(times)]
        self._end = max(self._plan.end_time, *last_rows)
        self._began = time.monotonic()
        self._earlier_seconds = 0.0

    def report(self, status: str, message: str = "", doubts: list[str] | None = None) -> dict:
        plan, stepper = self._plan, self._march.stepper
        report: dict[str, Any] = {
            "status": status,
            "message": message[:2000],
            "title": plan.case.settings.title,
            "time": min(stepper.t, plan.end_time),
            "start_time": plan.start_time,
            "end_time": plan.end_time,
            "modes": plan.grid.modes,
            "steps": stepper.steps,
            "rejected_steps": stepper.rejected,
            "wall_seconds": self._earlier_seconds + time.monotonic() - self._began,
        }
        texts = {"warnings": (doubts or []) + plan.warnings, "notes": plan.notes}
        return report | {k: [text[:600] for text in v[:_MOST_NOTES]] for k, v in texts.items()}

    def go(self, checkpoint: Checkpoint | None, progress: Progress) -> None:
        """Returns if the run reaches its end. The caller then reports that."""
        march = self._march
        if checkpoint:
            march.restore(checkpoint)
            self._earlier_seconds = float(checkpoint["run"]["wall_seconds"])
        self._writer.report(self.report("running"))
        self._recorder = recorder = Recorder(march, self._blueprint, self._writer)
        try:
            if not checkpoint:
                recorder.record_frames()
                self._adjust()
            self._loop(progress)
        except PHYSICAL_FAILURES as failure:
            if recorder.next_frame < math.inf or march.trace.latest < self._end:
                recorder.record_trace(math.nextafter(march.trace.latest, math.inf))
                recorder.record_events(march.breaking.active)
                message = explain_failure(march, failure)
                self._writer.flush()
                self._writer.report(self.report("failed", message))
                raise RunError(message) from None
        recorder.record_trace(math.inf)
        with self._stopper.shielded():
            self._writer.flush(durable=time.monotonic() - self._began > 5 * _CHECKPOINT_SECONDS)

    def _loop(self, progress: Progress) -> None:
        march, stepper, recorder, end = self._march, self._march.stepper, self._recorder, self._end
        next_progress, next_checkpoint = 0.0, time.monotonic() + _CHECKPOINT_SECONDS
        while stepper.t < end:
            if stepper.t + 1.02 * stepper.next_step >= end:  # where a longer run would go on from
                self._checkpoint(durable=False)
            march.step()
            if recorder.next_frame <= stepper.t:
                recorder.record_frames()
            self._adjust()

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
                wait = (time.monotonic() - now) / _CHECKPOINT_SHARE
                next_checkpoint = now + min(max(wait, _CHECKPOINT_SECONDS), _LONGEST_UNSAVED)
        recorder.record_events(march.breaking.active)
        while march.trace.settled <= end and march.trace.earliest <= end:
            march.step()
            self._adjust(record_events=False)

    def _adjust(self, record_events: bool = True) -> None:
        march, trace = self._march, self._march.trace
        if march.at_kink:
            self._recorder.record_trace(math.nextafter(trace.latest, math.inf))
        elif trace.full:
            self._recorder.record_trace(trace.settled)
            trace.trim()
        if (ended := march.adjust()) and record_events:
            self._recorder.record_events(ended)

    def _checkpoint(self, durable: bool) -> None:
        march, report = self._march, self.report("running")
        self._recorder.record_trace(march.trace.settled)
        march.trace.trim()
        own = {"run": {"wall_seconds": report["wall_seconds"]}}
        self._writer.checkpoint({**march.save(), **own}, durable)
        self._writer.report(report)

    def _interrupt(self) -> None:
        t = self._march.stepper.t
        message = f"stopped by {self._stopper.reason} at t = {t:.6g} s. Go on with --resume."
        self._writer.report(self.report("interrupted", message))
        raise RunInterruptedError(message)
