"""Finds the modes and the tolerance that `numerics.accuracy` calls for, by trial runs."""

import gc
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.case.case import Mistake
from wavetank.setup.plan import Plan, make_plan
from wavetank.setup.resolution import MOST_AUTO_MODES, round_modes
from wavetank.setup.stepping import safe_tolerance
from wavetank.simulation.simulation import Simulation
from wavetank.simulation.verdict import PHYSICAL_FAILURES
from wavetank.solver.elevation import ElevationReader
from wavetank.solver.terms.breaking import Breaking
from wavetank.spectral.interpolation import interpolate

_QUIET = 0.1  # a gauge's signal counts as at least this share of the largest
_STATIONS, _MOST_GAUGES = 5, 32
_REFINEMENT, _MOST_REFINEMENTS = 1.6, 5
_BEYOND = 1.5  # the error, over the distance to the next grid, as at second order
_FROM_STEPS = 0.4  # of the accuracy
_TIGHTEST, _LOOSEST = 1e-13, 5e-4
_USUAL = 1e-3  # about the error that auto leaves
_FIRST, _COARSEST = 0.6, 0.2  # of its modes: the fewest to begin with, and to try
_SETTLING_PERIODS = 30
_STATIONARY = ("regular", "steady", "irregular", "components")


class Trial(NamedTuple):
    """It ends where waves first broke, if they did."""

    modes: int
    times: Reals
    elevations: Reals
    failed: bool


def stations(plan: Plan) -> Reals:
    """Where errors are judged: the gauges, or else places along the water."""
    if gauges := plan.case.settings.output.gauges:
        return np.array(gauges.places[:: math.ceil(len(gauges.places) / _MOST_GAUGES)])
    return np.linspace(*plan.bed.wet_span, _STATIONS + 2)[1:-1]


def relative_errors(rms: Reals, signal: Reals) -> Reals:
    """Each gauge's RMS error over its RMS elevation."""
    return rms / np.maximum(signal, _QUIET * signal.max() or 1.0)


def calibrated(plan: Plan) -> Plan:
    """The plan on a grid that meets its accuracy, if it asks for one."""
    numerics = plan.given.settings.numerics
    if numerics.accuracy is None:
        return plan
    accuracy, trials = numerics.accuracy, _Trials(plan)
    share = max(math.sqrt(_USUAL / accuracy), _FIRST) if not plan.bed.has_shore else 1.0
    modes = round_modes(plan.grid.modes * min(share, 1.0))
    tolerance, from_steps, first = trials.settle_tolerance(modes, accuracy)
    trial, error = trials.settle_grid(first, tolerance, accuracy)
    modes = max(trial.modes, plan.grid.modes) if trials.broke else trial.modes
    chosen = _with(plan, modes, tolerance)
    if (safe := float(f"{safe_tolerance(chosen):.1e}")) < tolerance:
        tolerance, from_steps = safe, from_steps * safe / tolerance
        chosen = _with(plan, modes, tolerance)
    error, end = math.hypot(error, from_steps), trial.times[-1]
    chosen.notes.append(
        f"Trial runs up to t = {end:.4g} s chose {modes} modes and a tolerance of {tolerance:g}, "
        f"for an error of about {error:.1g}."
    )
    for doubt in _doubts(trial, error, accuracy, trials.broke):
        chosen.warnings.append(plan.given.describe(Mistake("numerics.accuracy", doubt)))
    return chosen


def _doubts(trial: Trial, error: float, accuracy: float, broke: bool) -> Iterator[str]:
    if broke:
        yield (
            f"this holds only until t = {trial.times[-1]:.4g} s, when waves break. After that, "
            "records do not converge wave by wave."
        )
    if not trial.elevations.any():
        yield "no waves reached the gauges in the trial runs, so this could not be checked."
    elif not error <= 1.5 * accuracy:
        yield (
            f"{accuracy:g} was not reached: the error with {trial.modes} modes is about "
            f"{error:.1g}. Ask for less, or set numerics.modes yourself."
        )


def _with(plan: Plan, modes: int, tolerance: float) -> Plan:
    numerics = plan.given.settings.numerics.but(modes=modes, tolerance=tolerance, accuracy=None)
    made = make_plan(plan.given.but(numerics=numerics))
    numerics = made.case.settings.numerics.but(accuracy=plan.given.settings.numerics.accuracy)
    return replace(made, given=plan.given, case=made.case.but(numerics=numerics))


def _trial_end(plan: Plan) -> float:
    """Where a beach takes away what a steady paddle makes, the error soon stops growing."""
    paddle = plan.paddle
    if not (paddle and plan.beaches.ramps and paddle.settings.motion.kind in _STATIONARY):
        return plan.end_time
    waves = paddle.design.waves
    crossing = plan.tank.length / float(waves.water.group_speed(2 * waves.k))
    return min(plan.start_time + crossing + _SETTLING_PERIODS * waves.period, plan.end_time)


def _distance(rough: Trial, fine: Trial) -> float:
    """At the worst gauge."""
    if rough.failed:
        return math.inf
    times = np.linspace(fine.times[0], min(rough.times[-1], fine.times[-1]), 2 * fine.times.size)
    worse, better = (interpolate(each.times, each.elevations, times) for each in (rough, fine))
    signal, error = (np.sqrt((each**2).mean(axis=0)) for each in (better, worse - better))
    return float(relative_errors(error, signal).max())


class _Trials:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._end, self._places = plan, _trial_end(plan), stations(plan)
        self.broke = False

    def run(self, modes: int, tolerance: float) -> Trial:
        gc.collect()  # the last trial's maps
        simulation = Simulation(_with(self._plan, modes, tolerance))
        stepper, reader = simulation.stepper, ElevationReader(self._places)
        breaking, times, rows, broke = simulation.model.term(Breaking), [], [], False
        with suppress(*PHYSICAL_FAILURES):
            while True:
                times.append(stepper.t)
                rows.append(np.empty(self._places.size))
                reader.read(simulation.now, rows[-1])
                simulation.adjust()
                if (broke := bool(breaking and breaking.active)) or stepper.t >= self._end:
                    break
                simulation.step()
        self.broke |= broke
        failed = not broke and times[-1] < self._end
        return Trial(modes, np.array(times), np.array(rows), failed)

    def settle_tolerance(self, modes: int, accuracy: float) -> tuple[float, float, Trial]:
        """A tolerance, the error that it leaves, and a trial that was run at least as tightly."""
        tolerance = min(accuracy / 10, _LOOSEST)
        loose, tight = self.run(modes, tolerance), self.run(modes, tolerance / 10)
        if not 0 < (error := _distance(loose, tight)) < math.inf:
            return tolerance / 10, 0.0, tight
        wanted = tolerance * min(_FROM_STEPS * accuracy / error, 3.0)
        wanted = float(f"{min(max(wanted, _TIGHTEST), _LOOSEST):.1e}")
        first = tight if wanted > tolerance / 10 else self.run(modes, wanted)
        return wanted, error * wanted / tolerance, first

    def settle_grid(self, first: Trial, tolerance: float, accuracy: float) -> tuple[Trial, float]:
        """Refines until two grids agree. Gives the coarser, and its error."""
        trial, error, last = first, math.inf, math.inf
        for _ in range(_MOST_REFINEMENTS):
            if trial.modes >= MOST_AUTO_MODES:
                break
            finer = self.run(round_modes(_REFINEMENT * trial.modes), tolerance)
            error = _BEYOND * _distance(trial, finer)
            if error <= accuracy and trial is first:
                return self._coarsened(trial, error, finer, tolerance, accuracy)
            if error <= accuracy or (trial.failed and finer.failed):
                break
            gain = min(max(last / error, 1.0), _REFINEMENT**2) if last < math.inf else 1.0
            trial, last, error = finer, error, error / gain
            if error <= accuracy:  # by the rate at which the last grids converged
                break
        return trial, error

    def _coarsened(
        self, trial: Trial, error: float, finest: Trial, tolerance: float, accuracy: float
    ) -> tuple[Trial, float]:
        """The first grid was good enough, so a coarser one may be."""
        least = self._plan.grid.modes * (1 if self._plan.bed.has_shore else _COARSEST)
        while not self.broke and least <= (modes := round_modes(trial.modes / 2)) < trial.modes:
            coarser = self.run(modes, tolerance)
            if (distance := _distance(coarser, finest) + error / 2) > accuracy:
                break
            trial, error = coarser, distance
        return trial, error
