"""What to tell the user when a run stops, or finishes with a doubtful result."""

from wavetank.arrays import Reals
from wavetank.case.schema import Modal, Numerics
from wavetank.maps.base import MapError
from wavetank.parts.base.plan import Plan
from wavetank.results.reader import Result
from wavetank.results.summary import conservation
from wavetank.setup.resolution import round_modes
from wavetank.simulation.simulation import Simulation
from wavetank.solver import health
from wavetank.solver.health import SurfaceError
from wavetank.solver.projection import ProjectionError
from wavetank.solver.steppers.control import StepCollapseError

PHYSICAL_FAILURES = (SurfaceError, StepCollapseError, ProjectionError, MapError)

_COARSE_TAIL = 0.015
_MODAL_FRACTION = 0.015
_ENERGY_ERROR = 0.02
_ALLOWANCE_IF_BROKEN = 4
_MODAL_PER_BREAKING = 0.4
_NEGLIGIBLE_LOSS = 0.01
_LOOSE_TOLERANCE = 3e-5


def explain_failure(simulation: Simulation, failure: Exception) -> str:
    """When, where, and what to change."""
    when = f"at t = {simulation.stepper.t:.6g} s"
    if isinstance(failure, MapError):
        return f"the run stopped {when}: {failure}"
    remedy = _remedy(simulation.plan)
    if isinstance(failure, SurfaceError):
        what, x, remedy = failure.what, failure.x, failure.remedy or remedy
    else:
        x = health.sharpest_place(simulation.now.equations)
        is_nan = isinstance(failure, StepCollapseError) and not failure.finite
        what = "the solution became NaN" if is_nan else "the time step collapsed"
    return f"the run stopped {when}, near x = {x:.4g} m: {what}. {remedy}"


def _remedy(plan: Plan) -> str:
    """The first setting that has taken away one of the guards against steep waves."""
    settings = plan.case.settings
    if settings.numerics.model == "hos":
        return "The hos model fails in steep waves. Set numerics.model: conformal."
    if settings.damping.breaking == "stop":
        return "If a wave is breaking, set damping.breaking: dissipate, or make the waves lower."
    if settings.damping.modal != Modal():
        return "Leave damping.modal at its default."
    if settings.numerics.accuracy:
        return "Leave numerics.accuracy out, or ask for a smaller error."
    if settings.numerics.tolerance != "auto" and settings.numerics.tolerance > _LOOSE_TOLERANCE:
        return f"Leave numerics.tolerance at auto, or lower it to {_LOOSE_TOLERANCE:g}."
    if settings.numerics.padding < Numerics().padding:
        return "Leave numerics.padding at its default."
    remedies = filter(None, (part.remedy(plan) for part in plan.parts))
    return next(remedies, "Make the waves lower, or the water there deeper.")


def judge(plan: Plan, result: Result) -> tuple[list[str], list[str]]:
    """The warnings and the notes that a finished run calls for."""
    if not (plan.sources or plan.fluid.current):  # still water's errors are fractions of nothing
        return [], []
    errors, events = conservation(result["diagnostics"]), result["breaking"]
    finer = f"Raise numerics.modes to {2 * round_modes(plan.grid.modes)}, and compare."
    warnings, notes, allowance = [], [], _ALLOWANCE_IF_BROKEN if events.n_frames else 1
    if (tail := errors["spectral_tail"]) > _COARSE_TAIL * allowance:
        warnings.append(
            f"the grid is too coarse: the spectral tail reached {tail:.1%} of the waves. {finer}"
        )
    # What the grid takes from a crest that is about to break, breaking would have taken.
    allowed = max(_MODAL_FRACTION * allowance, _MODAL_PER_BREAKING * errors["breaking_share"])
    turnover = _turnover(plan, result, errors["energy_supplied"])
    if (fraction := abs(errors["modal_share"]) / turnover) > allowed:
        warnings.append(
            f"modal damping took {fraction:.1%} of the energy, which is not physical. {finer}"
        )
    if (error := errors["energy_error"] / turnover) > _ENERGY_ERROR:
        warnings.append(f"the energy budget is out by {error:.1%}. {finer}")
    if events.n_frames:
        broke = f"broke {_span('t', events['time'], 's')}, {_span('x', events['x'], 'm')}"
        if (fraction := errors["breaking_share"]) < _NEGLIGIBLE_LOSS:
            notes.append(f"Waves {broke}.")
        else:
            warnings.append(
                f"waves {broke}, and lost {fraction:.1%} of the energy. The flow in and just "
                "after a breaking crest is modelled, not exact."
            )
    return warnings, notes


def _turnover(plan: Plan, result: Result, supplied: float) -> float:
    """The energy that has passed through the tank, over what its budget says was `supplied`."""
    held = float(result["diagnostics"]["energy"].mean())
    renewed = sum(part.energy_renewed(plan, held) for part in plan.parts)
    return max(renewed / supplied, 1.0) if supplied else 1.0


def _span(name: str, values: Reals, unit: str) -> str:
    first, last = f"{values.min():.4g}", f"{values.max():.4g}"
    return (
        f"at {name} = {first} {unit}"
        if first == last
        else f"from {name} = {first} to {last} {unit}"
    )
