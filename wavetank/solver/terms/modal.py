"""Damping of the shortest waves on the grid, which keeps long runs stable."""

from typing import NamedTuple

import numpy as np

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.compiled.jit import kernel, scaled, squared
from wavetank.maps.base import F
from wavetank.solver.components import (
    AUDIT_STEPS,
    BY_MODAL_DAMPING,
    DISSIPATED,
    Saved,
    Term,
)
from wavetank.solver.modes import DAMPING, SURFACE, TAPER, TWIDDLE, VELOCITY, K
from wavetank.solver.nodes import SIDE, W_ZETA, f_zeta_at, flow_at
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.spectral.grid import Grid, aligned, plan
from wavetank.spectral.packing import at_node, spread

_SIGNIFICANT_LOSS = 1e-3  # a greater fraction of the energy in a step is measured at every step


class ModalProfile(NamedTuple):
    """Akselsen's (2025) damping, with a rate that grows with k_max. See `damping.modal`."""

    k_max: float
    rate: float = 0.0
    """Damping rate of the last mode (1/s)."""
    cutoff: float = 0.5
    """Of k_max: the modes that are left undamped."""
    taper: float = 0.0
    """How much of its forcing the last mode loses. A sharp edge to the spectrum would ring."""

    def _excess(self, k: Reals) -> Reals:
        return np.maximum(k / self.k_max - self.cutoff, 0) / (1 - self.cutoff)

    def damping(self, k: Reals) -> Reals:
        return self.rate * self._excess(k) ** 2

    def forcing(self, k: Reals) -> Reals:
        """The fraction that is kept, which falls over the upper half of the damped modes."""
        return 1 - self.taper * np.sin(np.pi * np.clip(self._excess(k) - 0.5, 0, 0.5)) ** 2


class ModalDamping(Term):
    """It acts through the table of modes, as the rates are gathered."""

    name, accounts = "modal", (DISSIPATED, BY_MODAL_DAMPING)

    def __init__(self, profile: ModalProfile, grid: Grid) -> None:
        self.profile, self._power = profile, 0.0
        self._withheld, self._weights = aligned((2, grid.modes), grid.dtype), aligned(grid.modes)
        self._spectra, self._changes = (aligned((2, grid.size), complex) for _ in range(2))
        self._transform = plan(self._spectra, self._changes)

    def set_weights(self, table: Reals) -> None:
        k = table[K]
        table[DAMPING], table[TAPER] = self.profile.damping(k), self.profile.forcing(k)

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        fluid, step = now.equations.fluid, stepper.t - stepper.previous_t
        energy = fluid.density * fluid.gravity * now.model.grid.length * stepper.size**2
        if stepper.steps % AUDIT_STEPS == 0 or abs(self._power) * step > _SIGNIFICANT_LOSS * energy:
            self._power = self.power(now, stepper)
        return self._power

    def power(self, now: Snapshot, stepper: Stepper) -> float:
        """The first variation of the energy, along what is withheld from the rates."""
        equations = now.equations
        grid, fluid = equations.grid, equations.fluid
        waves, rates = equations.state.waves, equations.rates.waves
        stretching = _spread_withheld(
            waves, rates, equations.modes, self._withheld, self._weights, self._spectra
        )
        self._transform()
        rate = _variation(equations.fields, equations.nodes, fluid.gravity, self._changes)
        return fluid.density * (rate * grid.spacing + fluid.tension * grid.length / 2 * stretching)

    def save(self) -> Saved:
        return {"power": np.array(self._power)}

    def restore(self, saved: Saved) -> None:
        self._power = float(saved["power"])


@kernel
def _spread_withheld(
    waves: Coefficients,
    rates: Coefficients,
    table: Reals,
    withheld: Coefficients,
    weights: Reals,
    spectra: Complexes,
) -> float:
    """Fill the spectra of δf and i·δw, and give Σ k²·η·δη."""
    count, stretching = waves.shape[1], 0.0
    for m in range(1, count):
        for row in range(2):
            whole = (rates[row, m] + table[DAMPING, m] * waves[row, m]) / table[TAPER, m]
            withheld[row, m] = whole - rates[row, m]
        withheld[1, m] /= table[K, m]
        weights[m] = -table[VELOCITY, m]
        stretching += table[K, m] ** 2 * (withheld[0, m] * waves[0, m].conjugate()).real
    for row in range(spectra.shape[0]):
        plus, minus = weights if row else table[SURFACE], table[(VELOCITY if row else SURFACE) + 1]
        spread(withheld[row], plus, minus[:count], table[TWIDDLE:], spectra[row])
    return stretching


@kernel
def _variation(fields: Complexes, nodes: Reals, gravity: float, changes: Complexes) -> float:
    total, side = 0.0, nodes[SIDE]
    for j in range(fields.shape[1]):
        z_xi, potential_zeta = flow_at(fields, nodes, j)
        f_zeta = f_zeta_at(fields, nodes, j)
        shift = scaled(at_node(changes[0], side, j) * f_zeta.conjugate(), 1 / squared(f_zeta))
        carried = (at_node(fields[W_ZETA], side, j) * shift).imag
        stream = -at_node(changes[1], side, j).real - carried
        head = squared(potential_zeta) / 2 + gravity * nodes[F + 1, j] * squared(z_xi)
        total += potential_zeta.real * stream + head * shift.imag
    return total
