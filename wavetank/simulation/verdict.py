"""What to tell the user when a run stops, or finishes with a doubtful result."""

from wavetank.maps.base import MapError
from wavetank.setup.beds import ROUGH_FIT, is_moving
from wavetank.setup.resolution import round_modes
from wavetank.simulation.simulation import Simulation
from wavetank.solver import health
from wavetank.solver.health import SurfaceError
from wavetank.solver.projection import ProjectionError
from wavetank.solver.steppers.control import StepCollapseError

PHYSICAL_FAILURES = (SurfaceError, StepCollapseError, ProjectionError, MapError)

_COARSE_TAIL = 0.015
_MODAL_SHARE = 0.015
_ENERGY_ERROR = 0.02
_LOOSE_TOLERANCE = 1e-4


def explain_failure(simulation: Simulation, failure: Exception) -> str:
    """When, where, and what to change."""
    settings, when = simulation.plan.case.settings, f"at t = {simulation.stepper.t:.6g} s"
    if isinstance(failure, MapError):
        return f"the run stopped {when}: {failure}"
    if settings.numerics.model == "hos":
        remedy = "The hos model fails in steep waves. Use model: conformal, or fewer modes."
    elif settings.numerics.tolerance > _LOOSE_TOLERANCE:
        remedy = f"Lower numerics.tolerance to {_LOOSE_TOLERANCE:g} or less."
    elif settings.damping.breaking == "stop":
        remedy = "If a wave is breaking, set damping.breaking: dissipate, or make the waves lower."
    else:
        remedy = "Make the waves lower, or raise damping.modal.strength or numerics.modes."
    if isinstance(failure, SurfaceError):
        what, x, remedy = failure.what, failure.x, failure.remedy or remedy
    else:
        x = health.sharpest_place(simulation.now.equations)
        finite = getattr(failure, "finite", True)
        what = "the time step collapsed" if finite else "the solution became NaN"
    return f"the run stopped {when}, near x = {x:.4g} m: {what}. {remedy}"


def doubts(simulation: Simulation, conservation: dict[str, float], broke: bool) -> list[str]:
    finer = f"Raise numerics.modes to {2 * round_modes(simulation.plan.grid.modes)}, and compare."
    found = []
    if (tail := conservation["spectral_tail"]) > _COARSE_TAIL * (4 if broke else 1):
        found.append(
            f"the grid is too coarse: the spectral tail reached {tail:.1%} of the waves. {finer}"
        )
    if (share := conservation["modal_share"]) > _MODAL_SHARE * (4 if broke else 1):
        found.append(
            f"modal damping took {share:.1%} of the energy, which is not physical. {finer}"
        )
    if (error := conservation["energy_error"]) > _ENERGY_ERROR:
        found.append(f"the energy budget is out by {error:.1%}. {finer}")
    if (
        misfit := simulation.plan.tank.bed.misfit
    ) > ROUGH_FIT * simulation.plan.tank.depth and is_moving(simulation.plan.case):
        found.append(f"the map missed the moving bed by up to {misfit:.2g} m. Round its corners.")
    if broke:
        found.append(
            f"waves broke, and lost {conservation['breaking_share']:.1%} of the energy. "
            "The flow in and just after a breaking crest is modelled, not exact."
        )
    return found
