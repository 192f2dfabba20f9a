"""The state that a run starts from, and the stepper that marches it."""

import math

import numpy as np

from wavetank.arrays import Coefficients
from wavetank.case.case import CaseError, Mistake
from wavetank.maps.fixed.flat import FlatBed
from wavetank.maps.tank import Pose, Tank
from wavetank.parts.base.plan import Plan
from wavetank.solver.linearised import linear_part
from wavetank.solver.model import Model
from wavetank.solver.projection import ProjectionError, fit_elevation, fit_potential
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.steppers.dormand_prince import DormandPrince
from wavetank.solver.steppers.exponential import Exponential
from wavetank.solver.steppers.method import Method, Rates

TIGHTEST = 1e-6
_IF_STEADY = 2e-7, 1e-5
# The loosest:
_AT_FIFTH_ORDER = 1e-5  # beyond which its error grows faster than its steps do
_IN_A_TRAIN = 5e-5  # every wave has the same error, so it adds up
_OVER_A_BED, _IN_A_SEA = 3e-4, 2e-3
_OF_A_SPACING = 0.1
_GENTLE, _STEEP = 0.14, 0.22  # a sea's height, over that of the highest wave of its peak
_EXACT_IF_STEEP = 0.8


def first_state(plan: Plan, model: Model) -> State:
    state, grid, surface = model.new_state(), plan.grid, plan.surface
    for end in model.ends:
        end.start_under(surface.shape, state)
    pose = model.pose(plan.start_time, state)
    try:
        tank, _, still_water = model.conditions(state)
        fits = (end.fit_surface(tank, grid, pose, surface.shape) for end in model.ends)
        if (eta := next((fit for fit in fits if fit is not None), None)) is None:
            eta = fit_elevation(tank, grid, pose, surface.shape)
    except ProjectionError:
        message = "this surface is too steep, or too near the bed, to be mapped. Make it gentler."
        raise CaseError([plan.case.describe(Mistake("initial", message))]) from None
    phi = fit_potential(tank, grid, pose, surface, eta, plan.description.current)
    waves = np.array([eta if still_water is None else eta - still_water, phi])
    if plan.description.current and not isinstance(plan.tank.bed, FlatBed):
        waves += _steady_current(plan, tank, pose)
    return state.with_waves(waves)


def _steady_current(plan: Plan, tank: Tank, pose: Pose) -> Coefficients | float:
    from wavetank.solver.steady_current import steady_departure

    current = plan.description.current
    if (steady := steady_departure(tank, plan.grid, pose, current, plan.fluid.gravity)) is not None:
        return steady
    message = (
        f"no steady flow of {current:g} m/s was found over this bed, which may choke it. The "
        "surface starts level, and the bed then makes waves. Slow the current, or deepen the water."
    )
    plan.warnings.append(plan.given.describe(Mistake("physics.current", message)))
    return 0.0


def new_stepper(plan: Plan, model: Model, equations: Rates, state: State) -> Stepper:
    # A state's size is the RMS elevation of waves with as much energy.
    k, depth, weights = plan.grid.k, plan.tank.depth, state.over(np.zeros_like(state.vector))
    weights.named()["eta"][:] = 1 / 4
    weights.named()["phi"][:] = (k * np.tanh(k * depth) / (4 * plan.fluid.gravity))[:, None]
    # From rest, errors are weighed against the waves that are to come.
    size = max(plan.needs.wave_size, 1e-8 * depth, math.sqrt(weights.vector @ state.vector**2))
    method: Method
    longest = plan.longest_step
    if plan.exponential_step:
        linear = linear_part(model, plan.start_time, state, _exact_fraction(plan))
        method = Exponential(equations, state, weights, linear)
        longest = min(plan.exponential_step, *(each.longest_step for each in model.components))
    else:
        method = DormandPrince(equations, state, weights.vector)
    method.state.carried = state.carried
    return Stepper(method, plan.start_time, _tolerances(plan, method), size, longest)


def _exact_fraction(plan: Plan) -> float:
    """Where long waves carry short ones to and fro between walls, the exponential scheme feeds
    them energy. What it treats explicitly loses energy, and at this fraction they about cancel."""
    seas = [waves for waves in plan.sources if waves.irregular and not plan.grid.periodic]
    steepness = sum(sea.height / sea.water.highest_wave(math.tau / sea.k) for sea in seas)
    return float(np.interp(steepness, (_GENTLE, _STEEP), (1.0, _EXACT_IF_STEEP)))


def _tolerances(plan: Plan, method: Method) -> tuple[float, float]:
    """The tightest and the loosest."""
    settings = plan.case.settings
    if (tolerance := settings.numerics.tolerance) != "auto":
        return tolerance, tolerance
    if not plan.exponential_step:
        return TIGHTEST, _AT_FIFTH_ORDER
    if method.follows_waves:
        return _IF_STEADY
    tightest = max(TIGHTEST, plan.needs.tightest_tolerance)
    loosest = _IN_A_SEA if any(waves.irregular for waves in plan.sources) else _IN_A_TRAIN
    if not isinstance(plan.tank.bed, FlatBed):
        loosest = _OVER_A_BED
    return tightest, max(min(loosest, safe_tolerance(plan)), tightest)


def safe_tolerance(plan: Plan) -> float:
    """The loosest at which the steps' own noise will not end a run in which waves break."""
    if plan.needs.safe_tolerance < math.inf:
        return plan.needs.safe_tolerance
    # A step's whole error may be at one node, which must not pass the next.
    grid, size = plan.grid, sum(waves.height for waves in plan.sources) / 4
    return _OF_A_SPACING * grid.spacing / (size * math.sqrt(grid.size)) if size else math.inf
