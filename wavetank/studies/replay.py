"""The tank at any time: a state that the result holds, or the run's own steps from a restart."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import replace
from functools import lru_cache, partial

from wavetank.analysis.reports.saved_run import SavedRun, time_at, time_range
from wavetank.errors import RunError
from wavetank.instruments.state import stored_state
from wavetank.parts.base.plan import Plan
from wavetank.results.layout import SAME_TIME
from wavetank.results.reader import stored_case, stored_restarts
from wavetank.results.restarts import from_row
from wavetank.setup.assembly import assemble
from wavetank.setup.plan import make_plan
from wavetank.setup.stepping import TIGHTEST
from wavetank.simulation.simulation import Simulation
from wavetank.simulation.verdict import PHYSICAL_FAILURES, explain_failure
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State


def _tightened(plan: Plan) -> Plan:
    """Steps other than the run's should add no error of their own."""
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
        self._restarts = stored_restarts(saved.result)
        self._restart_times = self._restarts["time"].tolist() if self._restarts else []
        self._simulation: Simulation | None = None
        self._is_exact = self._is_adjusted = False
        """Whether it set out from a restart, and whether it is ready to step."""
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
        restart = bisect_left(self._restart_times, t) - 1
        simulation = self._from_restart(restart, t) if restart >= 0 else self._from_state(row, t)
        try:
            while simulation.stepper.t < t:
                if not self._is_adjusted:
                    simulation.adjust()
                self._is_adjusted = False
                simulation.step()
            return simulation.state_at(t)
        except PHYSICAL_FAILURES as failure:
            self._simulation = None
            raise RunError(
                f"between stored states, {explain_failure(simulation, failure)}"
            ) from None

    def _from_restart(self, restart: int, t: float) -> Simulation:
        stepper = (simulation := self._simulation_for(is_exact=True)).stepper
        is_on_the_way = self._restart_times[restart] <= stepper.t and stepper.previous_t < t
        if not (stepper.steps and is_on_the_way):
            assert self._restarts
            simulation.restore(from_row(self._restarts.read("packed", restart)))
            self._is_adjusted = True
        return simulation

    def _from_state(self, row: int, t: float) -> Simulation:
        """For a result of format 1 or 2, which has no restarts."""
        stored, (onsets, ends) = self._time_at(row), self._breaks
        if ((onsets < t) & (ends > stored)).any():
            self._saved.warn(
                "waves were breaking, and this older result does not say for how long, so the "
                "crests between its stored states differ a little from the run's. Run the case "
                "again, or choose times on output.surface.interval."
            )
        stepper = (simulation := self._simulation_for(is_exact=False)).stepper
        if not (stepper.steps and stored <= stepper.previous_t <= t):
            simulation.restore(self._fresh)
            simulation.set_state(stored, self._stored(row))
            self._is_adjusted = False
        return simulation

    def _simulation_for(self, is_exact: bool) -> Simulation:
        if self._simulation is None or is_exact != self._is_exact:
            plan = self.plan if is_exact else _tightened(self.plan)
            self._simulation = Simulation(plan, state=None if is_exact else self._stored(0))
            self._fresh, self._is_exact = self._simulation.save(), is_exact
        return self._simulation
