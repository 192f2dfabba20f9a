"""Estimates a case's error at its gauges by running it again, finer and coarser."""

import math
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from wavetank.analysis.series import blocks
from wavetank.arrays import Reals
from wavetank.case.case import Case, CaseError
from wavetank.case.output import Gauges
from wavetank.case.schema import MAX_MODES
from wavetank.errors import InputError, RunError
from wavetank.results.reader import Result, read_report
from wavetank.setup.plan import Plan, make_plan
from wavetank.setup.resolution import round_modes
from wavetank.simulation.accuracy import calibrated, relative_errors, stations
from wavetank.simulation.api import execute
from wavetank.simulation.run import Progress
from wavetank.solver.steppers.dormand_prince import DormandPrince
from wavetank.solver.steppers.exponential import Exponential
from wavetank.solver.steppers.method import Method

MOST_REFINEMENTS = 5
_TIGHTEST, _LOOSEST = 1e-13, 1e-3
_TIGHTENING = 30  # for each doubling of the modes
_GAIN = 4.0  # from a doubling: second order, which is the least that the method gives
_SAVING = 0.9  # a looser tolerance must cut the cost to this share

Announcer = Callable[[int, float | str], None]
"""Told the modes and the tolerance of each run, as it starts."""


class Setting(NamedTuple):
    modes: int
    tolerance: float


@dataclass(frozen=True)
class ConvergenceTrial:
    setting: Setting
    result: Result
    cost: float
    """Right-hand sides times the work of an FFT. Unlike the clock, it is the same every time."""


class Difference(NamedTuple):
    """Between two runs, at each gauge (m)."""

    rms: Reals
    largest: Reals
    signal: Reals
    """The RMS elevation of the finer run."""

    @property
    def relative(self) -> Reals:
        return relative_errors(self.rms, self.signal)


def converge(
    case: Case,
    accuracy: float,
    refinements: int,
    announce: Announcer = lambda modes, tolerance: None,
) -> dict[str, Any]:
    """`accuracy` is the RMS error allowed at every gauge, over the RMS elevation there."""
    if not 1e-12 <= accuracy < 1:
        raise InputError(f"--accuracy {accuracy:g} is not from 1e-12 to 1. For 1 %, give 0.01.")
    if not 1 <= refinements <= MOST_REFINEMENTS:
        raise InputError(f"--refinements {refinements} is not from 1 to {MOST_REFINEMENTS}.")
    plan = calibrated(make_plan(case))
    if 2 * plan.grid.modes > MAX_MODES:
        raise InputError(
            f"{case.path} has {plan.grid.modes:,} modes, and twice that is past the limit of "
            f"{MAX_MODES:,}. Start lower, with --set numerics.modes={MAX_MODES // 2}."
        )
    with tempfile.TemporaryDirectory(prefix="wavetank-") as folder:
        search = _Search(plan, Path(folder), accuracy, announce)
        search.refine(refinements)
        search.economise()
        return search.report()


def _only_gauges(plan: Plan) -> Case:
    output, numerics = plan.case.settings.output, plan.case.settings.numerics
    gauges = output.gauges
    if gauges is None:
        places = tuple(float(f"{place:.6g}") for place in stations(plan))
        gauges = Gauges(x=places, interval=output.wavemaker.interval)
    output = output.but(gauges=gauges, probes=None, surface=False, field=False)
    return plan.case.but(output=output, numerics=numerics.but(accuracy=None))


def compare(coarse: Result, fine: Result) -> Difference:
    with coarse, fine:
        rough, good = coarse["gauges"], fine["gauges"]
        squares, largest, signal = np.zeros((3, good["x"].size))
        for rows in blocks(range(good.n_frames), largest.size):
            elevation = good.read("elevation", rows)
            error = np.abs(rough.read("elevation", rows) - elevation)
            squares += (error**2).sum(axis=0)
            signal += (elevation**2).sum(axis=0)
            largest = np.maximum(largest, error.max(axis=0))
    return Difference(np.sqrt(squares / good.n_frames), largest, np.sqrt(signal / good.n_frames))


class _Search:
    """Doubles the modes until a run meets the accuracy, then looks for a cheaper one that does."""

    def __init__(self, plan: Plan, folder: Path, accuracy: float, announce: Announcer) -> None:
        self._case, self._folder, self._accuracy = _only_gauges(plan), folder, accuracy
        self._announce, self._warnings = announce, list(plan.warnings)
        self._trials: dict[Setting, ConvergenceTrial] = {}
        modes, tolerance = plan.grid.modes, plan.case.settings.numerics.tolerance
        given = (
            self._try(modes, "auto")
            if tolerance == "auto"
            else self._run(Setting(modes, tolerance))
        )
        self._ladder = [given]
        """The case as given, and its refinements."""

    def _run(self, setting: Setting) -> ConvergenceTrial:
        if setting not in self._trials:
            self._trials[setting] = self._try(*setting)
        return self._trials[setting]

    def _try(self, modes: int, tolerance: float | str) -> ConvergenceTrial:
        self._announce(modes, tolerance)
        numerics = self._case.settings.numerics.but(modes=modes, tolerance=tolerance)
        path = self._folder / f"{modes}-{tolerance}.h5"
        methods: list[type[Method]] = []

        def watch(plan: Plan) -> Progress:
            methods.append(Exponential if plan.exponential_step else DormandPrince)
            return lambda t: None

        try:
            result = execute(self._case.but(numerics=numerics), path, force=True, watcher=watch)
        except RunError as error:
            raise RunError(f"with {modes} modes, {error}") from None
        report = read_report(result)
        cost = (
            (report["steps"] + report["rejected_steps"])
            * methods[0].stages
            * modes
            * math.log(modes)
        )
        reached = tolerance if isinstance(tolerance, float) else float(f"{report['tolerance']:.0e}")
        return ConvergenceTrial(Setting(modes, reached), result, cost)

    def refine(self, refinements: int) -> None:
        for _ in range(refinements):
            modes, tolerance = self._ladder[-1].setting
            if 2 * modes > MAX_MODES:
                break
            tighter = max(float(f"{tolerance / _TIGHTENING:.0e}"), _TIGHTEST)
            self._ladder.append(self._run(Setting(2 * modes, tighter)))
            if self._meets(self._ladder[-2]):
                break

    def _error(self, trial: ConvergenceTrial) -> Difference:
        """The distance to the finest run, and what is left beyond that (Richardson)."""
        finest = self._ladder[-1].result
        gaps = [compare(run.result, finest) for run in self._ladder[-3:-1]]
        gain = _GAIN
        if len(gaps) == 2 and gaps[1].rms.any():
            gain = np.clip(gaps[0].rms.max() / gaps[1].rms.max() - 1, 1.5, _GAIN)
        own, last = compare(trial.result, finest), gaps[-1]
        rms, largest = own.rms + last.rms / (gain - 1), own.largest + last.largest / (gain - 1)
        return Difference(rms, largest, own.signal)

    def _meets(self, trial: ConvergenceTrial) -> bool:
        return bool(self._error(trial).relative.max() <= self._accuracy)

    def _cheapest(self) -> ConvergenceTrial | None:
        good = filter(self._meets, self._trials.values())
        return min(good, key=lambda trial: trial.cost, default=None)

    def _passes(self, setting: Setting) -> ConvergenceTrial | None:
        try:
            trial = self._run(setting)
        except (RunError, CaseError):  # too coarse to run at all
            return None
        return trial if self._meets(trial) else None

    def economise(self) -> None:
        if self._meets(self._ladder[0]):  # which may not yet have been run with a fixed tolerance
            self._passes(self._ladder[0].setting)
        if (best := self._cheapest()) is None:
            return
        while (modes := round_modes(0.65 * best.setting.modes)) < best.setting.modes:
            if (trial := self._passes(best.setting._replace(modes=modes))) is None:
                break
            best = trial
        while (tolerance := float(f"{10 * best.setting.tolerance:.3g}")) <= _LOOSEST:
            trial = self._passes(best.setting._replace(tolerance=tolerance))
            if trial is None or trial.cost > _SAVING * best.cost:
                break
            best = trial

    def _describe(self, trial: ConvergenceTrial) -> dict[str, Any]:
        return trial.setting._asdict() | {
            "error": float(self._error(trial).relative.max()),
            "cost": trial.cost / self._ladder[0].cost,
            "wall_seconds": read_report(trial.result)["wall_seconds"],
        }

    def report(self) -> dict[str, Any]:
        given, best = self._ladder[0], self._cheapest()
        error, warnings = self._error(given), self._warnings
        if any(trial.result["breaking"].n_frames for trial in self._ladder):
            warnings.append(
                "waves broke. Records do not converge point by point after that, so compare the "
                "statistics from wavetank analyse as well."
            )
        if not error.signal.any():
            warnings.append("no waves reached the gauges. Move them, or lengthen time.duration.")
        if best is None:
            warnings.append(
                f"no run met an accuracy of {self._accuracy:g}. Allow more with --refinements, or "
                f"start from --set numerics.modes={self._ladder[-1].setting.modes}."
            )
        columns = {"x": given.result["gauges"]["x"], "rms": error.signal, "error": error.relative}
        columns |= {"rms_error": error.rms, "max_error": error.largest}
        ordered = sorted(self._trials.values(), key=lambda trial: trial.cost)
        return {
            "accuracy": self._accuracy,
            "given": self._describe(given),
            "cheapest": best and self._describe(best),
            "gauges": [
                {"gauge": i + 1} | {name: float(values[i]) for name, values in columns.items()}
                for i in range(error.rms.size)
            ],
            "runs": [self._describe(trial) for trial in ordered],
            "warnings": warnings,
        }
