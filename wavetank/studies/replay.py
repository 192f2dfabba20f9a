"""The tank at any time, marched on from the nearest earlier state that a result holds."""

import math
from bisect import bisect_right
from dataclasses import replace
from functools import lru_cache, partial

from wavetank.analysis.reports.saved_run import SavedRun, time_at, time_range
from wavetank.errors import RunError
from wavetank.instruments.state import stored_state
from wavetank.parts.base.plan import Plan
from wavetank.results.layout import SAME_TIME
from wavetank.results.reader import stored_case
from wavetank.setup.assembly import assemble
from wavetank.setup.plan import make_plan
from wavetank.setup.stepping import TIGHTEST
from wavetank.simulation.simulation import Simulation
from wavetank.simulation.verdict import PHYSICAL_FAILURES, explain_failure
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State


def _tightened(plan: Plan) -> Plan:
    """Rates are read between steps here, which calls for the method of higher order."""
    numerics = plan.case.settings.numerics
    if numerics.tolerance == "auto":
        numerics = numerics.but(tolerance=TIGHTEST)
    return replace(plan, case=plan.case.but(numerics=numerics), exponential_step=None)


class Replay:
    """Quickest when asked for times in increasing order."""

    def __init__(self, saved: SavedRun) -> None:
        self._saved, self._states = saved, saved.records("state")
        self._time_at = lru_cache(256)(partial(time_at, self._states))
        self.plan = make_plan(stored_case(saved.result))
        self.first, self.last = time_range(self._states)
        if saved.report["status"] == "finished":
            self.last = max(self.last, self.plan.end_time)
        self._snapshot = Snapshot(assemble(self.plan))
        self._simulation: Simulation | None = None
        self._origin = -1
        """The stored state that the simulation set out from."""
        events = saved.result["breaking"]
        self._breaks = events["time"], events["time"] + events["duration"]

    def span(self, start: float | None, end: float | None) -> tuple[float, float]:
        return self._saved.span("state", start, end, (self.first, self.last))

    def stored_time(self, t: float) -> float:
        """That of the last stored state up to this time."""
        return self._time_at(self._row(t))

    def at(self, t: float) -> Snapshot:
        """The snapshot is only good until the next call."""
        row = self._row(t)
        stored = self._time_at(row)
        if t <= stored + self._slack(t):
            self._snapshot.set_state(stored, self._stored(row))
        else:
            self._snapshot.set_state(t, self._marched(row, t))
        return self._snapshot

    def _slack(self, t: float) -> float:
        return SAME_TIME * self.plan.longest_step + 8 * math.ulp(t)

    def _row(self, t: float) -> int:
        rows = range(self._states.n_frames)
        after = bisect_right(rows, t + self._slack(t), key=self._time_at)
        return max(after - 1, 0)

    def _stored(self, row: int) -> State:
        return stored_state(self._states, row, self._snapshot.model)

    def _marched(self, row: int, t: float) -> State:
        simulation = self._simulation
        if simulation is None or row != self._origin or t < simulation.stepper.previous_t:
            simulation = self._set_out(row)
        if ((self._breaks[0] < t) & (self._breaks[1] > self._time_at(row))).any():
            self._saved.warn(
                "waves were breaking, and a stored state does not say for how long, so the crests "
                "between stored states differ a little from the run's. For the run's own, choose "
                "times on output.surface.interval."
            )
        try:
            while simulation.stepper.t < t:
                simulation.adjust()
                simulation.step()
            return simulation.state_at(t)
        except PHYSICAL_FAILURES as failure:
            raise RunError(
                f"between stored states, {explain_failure(simulation, failure)}"
            ) from None

    def _set_out(self, row: int) -> Simulation:
        if self._simulation is None:
            self._simulation = Simulation(_tightened(self.plan))
            self._fresh = self._simulation.save()
        simulation = self._simulation
        simulation.restore(self._fresh)
        simulation.set_state(self._time_at(row), self._stored(row))
        self._origin = row
        return simulation
