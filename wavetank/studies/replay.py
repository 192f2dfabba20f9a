"""The tank at any time, marched on from the nearest earlier state that a result holds."""

import math
from bisect import bisect_right

import numpy as np

from wavetank.arrays import Coefficients
from wavetank.errors import RunError
from wavetank.setup.file_layout import SAME_TIME
from wavetank.simulation.simulation import Simulation
from wavetank.simulation.snapshot import Snapshot, from_stored
from wavetank.simulation.verdict import PHYSICAL_FAILURES, explain_failure
from wavetank.solver.hybrid import Hybrid
from wavetank.studies.saved_run import SavedRun, time_at, time_range


class Replay:
    """Quickest when asked for times in increasing order."""

    def __init__(self, saved: SavedRun) -> None:
        self._saved, self._states = saved, saved.records("state")
        self.plan = saved.plan
        self.first, self.last = time_range(self._states)
        if saved.report["status"] == "finished":
            self.last = max(self.last, self.plan.end_time)
        self._snapshot = Snapshot(self.plan)
        self._march: Simulation | None = None
        self._origin = -1
        """The stored state that the march set out from."""
        events = saved.result["breaking"]
        self._breaks = events["time"], events["time"] + events["duration"]

    def span(self, start: float | None, end: float | None) -> tuple[float, float]:
        return self._saved.span("state", start, end, (self.first, self.last))

    def stored_time(self, t: float) -> float:
        """That of the last stored state up to this time."""
        return time_at(self._states, self._row(t))

    def at(self, t: float) -> Snapshot:
        """The snapshot is only good until the next call."""
        row = self._row(t)
        stored = time_at(self._states, row)
        if t <= stored + self._slack(t):
            self._snapshot.show(stored, self._stored(row))
        else:
            self._snapshot.show(t, self._marched(row, t))
        return self._snapshot

    def _slack(self, t: float) -> float:
        return SAME_TIME * self.plan.longest_step + 8 * math.ulp(t)

    def _row(self, t: float) -> int:
        rows = range(self._states.n_frames)
        after = bisect_right(rows, t + self._slack(t), key=lambda row: time_at(self._states, row))
        return max(after - 1, 0)

    def _stored(self, row: int) -> Coefficients:
        return from_stored(self._states.read("eta", row), self._states.read("phi", row))

    def _marched(self, row: int, t: float) -> Coefficients:
        march = self._march
        if march is None or row != self._origin or t < march.stepper.previous_t:
            march = self._set_out(row)
        if ((self._breaks[0] < t) & (self._breaks[1] > time_at(self._states, row))).any():
            self._saved.warn(
                "waves were breaking, and a stored state does not say for how long, so the crests "
                "between stored states differ a little from the run's. For the run's own, choose "
                "times on output.surface.interval."
            )
        try:
            while march.stepper.t < t:
                if march.trace.full:
                    march.trace.trim()
                march.adjust()
                march.step()
            return march.state_at(t)
        except PHYSICAL_FAILURES as failure:
            raise RunError(f"between stored states, {explain_failure(march, failure)}") from None

    def _set_out(self, row: int) -> Simulation:
        plan, tank, t = self.plan, self.plan.tank, time_at(self._states, row)
        if self._march is None:
            self._march = Simulation(plan)
            self._fresh = self._march.save()
        march, state, numerics = self._march, self._stored(row), plan.case.settings.numerics
        if numerics.model == "hos":
            hybrid = Hybrid(tank, plan.grid, plan.fluid, plan.losses, numerics.order or 1)
            state = hybrid.from_conformal(state)
        march.restore(self._fresh)
        stepper = march.stepper
        stepper.state[:], stepper.t, stepper.previous_t = state, t, t
        stepper.refresh()
        # A state stored at a kink in the bed's motion is the one before the jump.
        if row:
            march.at_kink = tank.next_kink(np.nextafter(t, -np.inf)) == t
        else:
            march.at_kink = tank.bed_moves(math.nextafter(t, math.inf))
        self._origin = row
        return march
