"""Chooses the modes and the tolerance that `numerics.accuracy` calls for."""

import math
from collections.abc import Iterator

from wavetank.case.case import Mistake
from wavetank.parts.base.plan import Plan
from wavetank.setup.resolution import MOST_AUTO_MODES, round_modes
from wavetank.setup.stepping import safe_tolerance
from wavetank.simulation.search import Search, Trial, replanned

_REFINEMENT, _MOST_REFINEMENTS = 1.6, 5
_LOOSEST = 5e-4
_USUAL = 1e-3  # about the error that auto leaves
_FIRST, _COARSEST = 0.6, 0.2  # of its modes: the fewest to begin with, and to try
_SETTLING_PERIODS = 30


def calibrated(plan: Plan) -> Plan:
    """The plan on a grid that meets its accuracy, if it asks for one."""
    if (accuracy := plan.given.settings.numerics.accuracy) is None:
        return plan
    search, usual = Search(plan, accuracy, _trial_end(plan), until_breaking=True), plan.grid.modes
    first = min(max(math.sqrt(_USUAL / accuracy), _FIRST), 1.0)
    modes = usual if plan.needs.keeps_grid else round_modes(first * usual)
    tolerance = float(f"{min(accuracy / 10, _LOOSEST, safe_tolerance(plan)):.1e}")
    runs = []
    for last in search.refine(modes, tolerance, _REFINEMENT, _MOST_REFINEMENTS):
        runs.append(last)
        if last.modes >= MOST_AUTO_MODES or sum(bool(run.failure) for run in runs) > 1:
            break
        if len(search.ladder) > 2 and search.meets(last):  # by the rate at which they converge
            break
    broke = any(run.broke for run in runs)
    best = search.economise(usual if broke or plan.needs.keeps_grid else _COARSEST * usual) or last
    modes, error = max(best.modes, usual * broke), search.worst_error(best)
    chosen = replanned(plan, modes, best.tolerance)
    if (tolerance := min(best.tolerance, float(f"{safe_tolerance(chosen):.1e}"))) < best.tolerance:
        chosen = replanned(plan, modes, tolerance)
    chosen.notes.append(
        f"Trial runs up to t = {best.end:.4g} s chose {modes} modes and a tolerance of "
        f"{tolerance:g}, for an error of about {error:.1g}."
    )
    for doubt in _doubts(best, error, accuracy, broke):
        chosen.warnings.append(plan.given.describe(Mistake("numerics.accuracy", doubt)))
    return chosen


def _doubts(trial: Trial, error: float, accuracy: float, broke: bool) -> Iterator[str]:
    if broke:
        yield (
            f"this holds only until t = {trial.end:.4g} s, when waves break. After that, "
            "records do not converge wave by wave."
        )
    if not trial.elevations.any():
        yield "no waves reached the gauges in the trial runs, so this could not be checked."
    elif not error <= 1.5 * accuracy:
        yield (
            f"{accuracy:g} was not reached: the error with {trial.modes} modes is about "
            f"{error:.1g}. Ask for less, or set numerics.modes yourself."
        )


def _trial_end(plan: Plan) -> float:
    """Where a beach takes away what a steady paddle makes, the error soon stops growing."""
    tank, train = plan.description, plan.description.forcing.train
    if not (train and train.is_stationary and tank.beaches):
        return plan.end_time
    waves = plan.sources[0]
    crossing = plan.tank.length / float(waves.water.group_speed(2 * waves.k))
    return min(plan.start_time + crossing + _SETTLING_PERIODS * train.period, plan.end_time)
