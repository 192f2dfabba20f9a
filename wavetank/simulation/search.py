"""Finds the cheapest modes and tolerance that meet an accuracy at some gauges, by trial runs."""

import gc
import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.case.case import CaseError
from wavetank.case.schema import MAX_MODES
from wavetank.parts.base.plan import Plan
from wavetank.results.layout import Schedule
from wavetank.setup.instruments import gauges_at
from wavetank.setup.plan import make_plan
from wavetank.setup.resolution import round_modes
from wavetank.simulation.recorder import Recorder
from wavetank.simulation.simulation import Simulation
from wavetank.simulation.verdict import PHYSICAL_FAILURES, explain_failure

_QUIET = 0.1  # a gauge's signal counts as at least this fraction of the largest
_ROUNDING = 1e-13  # of the depth: a gauge that varies by less, as on dry land, has no signal
_STATIONS = 5
_ROWS_PER_WAVE, _FEWEST_ROWS, _MOST_READINGS = 20, 200, 2**21
_TIGHTEST, _LOOSEST = 1e-13, 1e-3
_NEGLIGIBLE = 1e-3  # of the accuracy: a tolerance this tight leaves no error that matters
_LEAST_GAIN = 1.5  # from one refinement
_COARSENING, _SAVING = 0.65, 0.9  # a looser tolerance must cut the cost to this fraction

Announcer = Callable[[int, float | str], None]
"""Told the modes and the tolerance of each run, as it starts."""


class Trial(NamedTuple):
    modes: int
    tolerance: float
    """For `auto`, that which it reached."""
    elevations: Reals
    """By time and gauge, as far as it got, over what each gauge reads in still water."""
    end: float
    broke: bool
    failure: str | None
    cost: float
    """Right-hand sides times the work of an FFT. Unlike the clock, it is the same every time."""
    wall_seconds: float


class Difference(NamedTuple):
    """Between two runs, at each gauge (m)."""

    rms: Reals
    largest: Reals
    signal: Reals
    """The RMS elevation of the finer run."""

    @property
    def relative(self) -> Reals:
        return self.rms / np.maximum(self.signal, _QUIET * self.signal.max() or 1.0)


def stations(plan: Plan) -> Reals:
    """Where errors are judged: the gauges, or else places along the water."""
    along = np.linspace(*plan.description.bed.wet_span, _STATIONS + 2)[1:-1]
    return np.array(plan.description.gauges or [float(f"{x:.6g}") for x in along])


def replanned(plan: Plan, modes: int, tolerance: float | str) -> Plan:
    asked = plan.given.settings.numerics
    numerics = asked.but(modes=modes, tolerance=tolerance, accuracy=None)
    for part in plan.parts:
        numerics = part.refined(numerics, modes / plan.grid.modes)
    made = make_plan(plan.given.but(numerics=numerics))
    numerics = made.case.settings.numerics.but(accuracy=asked.accuracy)
    return replace(made, given=plan.given, case=made.case.but(numerics=numerics))


class Search:
    """Refines until two runs agree, and then looks for a cheaper one that agrees with the finest.

    `accuracy` is the RMS error allowed at every gauge, over the RMS elevation there. Trials go up
    to the time `end`, or with `until_breaking` to when a wave first breaks.
    """

    def __init__(
        self,
        plan: Plan,
        accuracy: float,
        end: float,
        until_breaking: bool = False,
        announce: Announcer = lambda modes, tolerance: None,
    ) -> None:
        self._plan, self._accuracy, self._end = plan, accuracy, end
        self._until_breaking, self._announce = until_breaking, announce
        self.places, span = stations(plan), end - plan.start_time
        interval = min(
            plan.description.intervals.get("gauges", span),
            span / _FEWEST_ROWS,
            *(waves.period / _ROWS_PER_WAVE for waves in plan.sources),
        )
        interval = max(interval, span * self.places.size / _MOST_READINGS)
        self._times = Schedule.over(plan.start_time, span, interval)
        self.trials: dict[tuple[int, float], Trial] = {}
        """Those with a fixed tolerance."""
        self.ladder: list[Trial] = []
        """The refinements that did not fail."""

    def refine(
        self, modes: int, tolerance: float | str, ratio: float, most: int
    ) -> Iterator[Trial]:
        """Gives each run. The grid's error is taken to fall at second order or better, and the
        tolerance falls far faster."""
        self._gain, tightest = ratio**2, None
        for _ in range(most + 1):
            yield (trial := self._trial(modes, tolerance))
            self.ladder += [] if trial.failure else [trial]
            if len(self.ladder) > 1 and self.meets(self.ladder[-2]):
                return
            tighter = trial.tolerance / ratio**5
            tightest = tightest or max(min(tighter, _NEGLIGIBLE * self._accuracy), _TIGHTEST)
            tolerance = float(f"{max(tighter, tightest):.0e}")
            if (modes := round(ratio * modes)) > MAX_MODES:
                return
            modes = modes if float(ratio).is_integer() else round_modes(modes)  # for a quick FFT

    def economise(self, fewest_modes: float = 0) -> Trial | None:
        """The cheapest run that meets the accuracy, if any does."""
        if self.ladder and self.meets(first := self.ladder[0]):  # its tolerance may have been auto
            self._passing(first.modes, first.tolerance)
        if (best := self._cheapest()) is None:
            return None
        while fewest_modes <= (modes := round_modes(_COARSENING * best.modes)) < best.modes:
            if (trial := self._passing(modes, best.tolerance)) is None:
                break
            best = trial
        while (tolerance := float(f"{10 * best.tolerance:.3g}")) <= _LOOSEST:
            trial = self._passing(best.modes, tolerance)
            if trial is None or trial.cost > _SAVING * best.cost:
                break
            best = trial
        return self._cheapest()

    def error(self, trial: Trial) -> Difference:
        """The distance to the finest run, and what is left beyond that (Richardson)."""
        finest, gain = self.ladder[-1].elevations, self._gain
        gaps = [compare(run.elevations, finest) for run in self.ladder[-3:-1]]
        if len(gaps) == 2 and gaps[1].rms.any():
            gain = np.clip(gaps[0].rms.max() / gaps[1].rms.max() - 1, _LEAST_GAIN, gain)
        own, last = compare(trial.elevations, finest), gaps[-1]
        rms, largest = own.rms + last.rms / (gain - 1), own.largest + last.largest / (gain - 1)
        return Difference(rms, largest, own.signal)

    def worst_error(self, trial: Trial) -> float:
        if trial.failure or len(self.ladder) < 2:
            return math.inf
        return float(self.error(trial).relative.max())

    def meets(self, trial: Trial) -> bool:
        return self.worst_error(trial) <= self._accuracy

    def _cheapest(self) -> Trial | None:
        return min(filter(self.meets, self.trials.values()), key=lambda run: run.cost, default=None)

    def _passing(self, modes: int, tolerance: float) -> Trial | None:
        with suppress(CaseError):  # too coarse to start at all
            if self.meets(trial := self._trial(modes, tolerance)):
                return trial
        return None

    def _trial(self, modes: int, tolerance: float | str) -> Trial:
        if isinstance(tolerance, str):
            return self._run(modes, tolerance)
        if (modes, tolerance) not in self.trials:
            self.trials[modes, tolerance] = self._run(modes, tolerance)
        return self.trials[modes, tolerance]

    def _run(self, modes: int, tolerance: float | str) -> Trial:
        self._announce(modes, tolerance)
        gc.collect()  # the last trial's maps
        began, plan = time.monotonic(), replanned(self._plan, modes, tolerance)
        simulation, rows, broke, failure = Simulation(plan), _Rows(), False, None
        gauges, stepper = (
            gauges_at(plan, simulation.model, self._times, self.places),
            simulation.stepper,
        )
        recorder = Recorder(simulation, [gauges], rows)
        try:
            recorder.record_and_adjust()
            while stepper.t < self._end and not (broke and self._until_breaking):
                simulation.step()
                recorder.record_and_adjust()
                broke = broke or simulation.is_rough
        except PHYSICAL_FAILURES as error:
            failure = explain_failure(simulation, error)
        recorder.end_trace()
        still = [max(-plan.description.bed.depth_at_foot(x), 0.0) for x in self.places]
        elevations = np.concatenate(rows.batches) - still
        elevations[:, np.ptp(elevations, axis=0) < _ROUNDING * plan.tank.depth] = 0.0
        return Trial(
            modes,
            float(f"{stepper.tolerance:.0e}") if isinstance(tolerance, str) else tolerance,
            elevations,
            min(stepper.t, self._end),
            broke,
            failure,
            simulation.stepper.evaluations * modes * math.log(modes),
            time.monotonic() - began,
        )


class _Rows:
    """Keeps the gauges' record in memory."""

    def __init__(self) -> None:
        self.counts, self.batches = {"gauges": 0}, list[Reals]()

    def append(self, group: str, **rows: Reals) -> None:
        self.batches.append(rows["elevation"])
        self.counts[group] += len(rows["elevation"])

    def room(self, group: str) -> int:
        return 0


def compare(coarse: Reals, fine: Reals) -> Difference:
    """Two records of the gauges, as far as both go."""
    rows = min(len(coarse), len(fine))
    error = np.abs(coarse[:rows] - fine[:rows])
    rms, signal = (np.sqrt((each**2).mean(axis=0)) for each in (error, fine[:rows]))
    return Difference(rms, error.max(axis=0), signal)
