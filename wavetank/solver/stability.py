"""How long a time step may be."""

import numpy as np

from wavetank.solver.physics import Fluid
from wavetank.solver.terms.modal import ModalProfile
from wavetank.spectral.grid import Grid

_EXPONENTIAL_REACH = 2.7  # radians; near π, waves that run opposite ways would resonate in a step
_MOST_E_FOLDS = 30.0  # of damping in a step, for which the scheme's series still hold


def stable_steps(
    grid: Grid, fluid: Fluid, modal: ModalProfile, mapped_depth: float, shallowest: float
) -> tuple[float, float]:
    """The longest steps of Dormand and Prince's pair, and of the exponential scheme.

    The first neither amplifies an undamped mode nor overshoots a damped one. Steep waves need
    shorter steps, which the error control finds.
    """
    k = np.linspace(0, grid.k_max, 65)[1:]
    local = k * mapped_depth / shallowest
    restoring = fluid.gravity + fluid.tension * local**2
    omega = np.sqrt(restoring * local * np.tanh(k * mapped_depth)) + abs(fluid.current) * local
    damping, omega = modal.damping(k), omega * modal.forcing(k)
    reach = 1.05 + 1.5 * np.minimum(np.sqrt(damping / omega) * 2, 1)
    exponential = min(_EXPONENTIAL_REACH / omega.max(), _MOST_E_FOLDS / (damping.max() or 1e-300))
    return float((reach / np.hypot(omega, damping)).min()), float(exponential)
