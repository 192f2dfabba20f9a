"""Estimates a case's error at its gauges by running it again, finer and coarser."""

from typing import Any

from wavetank.case.case import Case
from wavetank.case.schema import MAX_MODES
from wavetank.errors import InputError, RunError
from wavetank.setup.plan import make_plan
from wavetank.simulation.accuracy import calibrated
from wavetank.simulation.search import Announcer, Search, Trial

MOST_REFINEMENTS = 5


def converge(case: Case, accuracy: float, refinements: int, announce: Announcer) -> dict[str, Any]:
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
    search, numerics = (
        Search(plan, accuracy, plan.end_time, announce=announce),
        plan.case.settings.numerics,
    )
    for trial in search.refine(plan.grid.modes, numerics.tolerance, 2, refinements):
        if trial.failure:
            raise RunError(f"with {trial.modes} modes, {trial.failure}")
    return _report(search, accuracy, search.economise(), list(plan.warnings))


def _report(
    search: Search, accuracy: float, best: Trial | None, warnings: list[str]
) -> dict[str, Any]:
    given = search.ladder[0]
    error = search.error(given)

    def describe(trial: Trial) -> dict[str, Any]:
        return {
            "modes": trial.modes,
            "tolerance": trial.tolerance,
            "error": search.worst_error(trial),
            "cost": trial.cost / given.cost,
            "wall_seconds": trial.wall_seconds,
        }

    if any(trial.broke for trial in search.ladder):
        warnings.append(
            "waves broke. Records do not converge point by point after that, so compare the "
            "statistics from wavetank analyse as well."
        )
    if not error.signal.any():
        warnings.append("no waves reached the gauges. Move them, or lengthen time.duration.")
    if best is None:
        warnings.append(
            f"no run met an accuracy of {accuracy:g}. Allow more with --refinements, or "
            f"start from --set numerics.modes={search.ladder[-1].modes}."
        )
    columns = {"x": search.places, "rms": error.signal, "error": error.relative}
    columns |= {"rms_error": error.rms, "max_error": error.largest}
    finished = (trial for trial in search.trials.values() if not trial.failure)
    return {
        "accuracy": accuracy,
        "given": describe(given),
        "cheapest": best and describe(best),
        "gauges": [
            {"gauge": i + 1} | {name: float(values[i]) for name, values in columns.items()}
            for i in range(error.rms.size)
        ],
        "runs": [describe(trial) for trial in sorted(finished, key=lambda trial: trial.cost)],
        "warnings": warnings,
    }
