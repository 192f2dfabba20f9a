"""How long a time step may be."""

import numpy as np

from wavetank.solver.physics import Fluid
from wavetank.solver.terms.modal import ModalProfile
from wavetank.spectral.grid import Grid


def stable_step(
    grid: Grid, fluid: Fluid, modal: ModalProfile, mapped_depth: float, shallowest: float
) -> float:
    """The step at which the stepper neither amplifies an undamped mode nor overshoots a damped one.

    Steep waves need shorter steps, which the error control finds.
    """
    k = np.linspace(0, grid.k_max, 65)[1:]
    local = k * mapped_depth / shallowest
    restoring = fluid.gravity + fluid.tension * local**2
    omega = np.sqrt(restoring * local * np.tanh(k * mapped_depth)) + abs(fluid.current) * local
    damping, omega = modal.damping(k), omega * modal.forcing(k)
    reach = 1.05 + 1.5 * np.minimum(np.sqrt(damping / omega) * 2, 1)
    return float((reach / np.hypot(omega, damping)).min())
