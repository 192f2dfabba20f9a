"""The paper's hybrid: the high-order spectral scheme of West et al., in the prescribed plane.

Its state is η and φ as functions of X, not of ξ. It is here for comparison.
"""

import math
from collections.abc import Iterator

import numpy as np

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.bed_line import BedLine
from wavetank.case.schema import Settings
from wavetank.maps.base import F_T, F_Z, W_T, W_Z, F, complex_row, table_of
from wavetank.maps.tank import Pose
from wavetank.parts.base.findings import Findings
from wavetank.parts.base.needs import Needs
from wavetank.parts.base.part import Part, Site, Strip, Trait
from wavetank.parts.base.plan import Plan
from wavetank.parts.beach.term import Beaches
from wavetank.solver.components import Component
from wavetank.solver.model import Model
from wavetank.solver.nodes import correct_ends
from wavetank.solver.projection import fit_surface, strip_surface
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.terms.modal import ModalDamping, ModalProfile
from wavetank.spectral.grid import Grid
from wavetank.spectral.interpolation import STENCIL, interpolate
from wavetank.waves.beaches import BeachProfile

_USUAL_ORDER = 5


class HybridModel(Part):
    traits = Trait.HOS

    def __init__(self, settings: Settings) -> None:
        self._order = settings.numerics.order or _USUAL_ORDER

    @classmethod
    def is_in(cls, findings: Findings, bed: BedLine | None) -> bool:
        numerics = findings.case.settings.numerics
        if numerics.model != "hos" and numerics.order is not None:
            findings.warn("numerics.order", "only model: hos has an order, so this is not used.")
        return numerics.model == "hos"

    def check_keys(self, findings: Findings) -> None:
        findings.notes.append(
            "The hos model has no breaking model, so a breaking wave ends the run."
        )

    def fill_in(self, settings: Settings) -> Settings:
        return settings.but(numerics=settings.numerics.but(order=self._order))

    def needs(self, site: Site, strip: Strip) -> Needs:
        """Its series in kη diverge on the grids that steep waves want in the conformal plane."""
        return Needs(linear_grid=True, explicit_steps=True)

    def components(self, plan: Plan) -> Iterator[Component]:
        yield HybridModalDamping(plan.modal, plan.grid)

    def own_variables(self, model: Model) -> "Hybrid":
        beach = next((term.profile for term in model.find(Beaches)), BeachProfile())
        return Hybrid(model, beach, model.find(ModalDamping)[0].profile, self._order)


class Hybrid:
    """Gives the rates of a state, and converts states to and from the conformal plane."""

    def __init__(self, model: Model, beach: BeachProfile, modal: ModalProfile, order: int) -> None:
        tank, grid = model.tank, model.grid
        self._model, self._tank, self._outer, self._fluid = model, tank, grid, model.fluid
        self._order = order
        # Products of `order` fields are free of aliasing on this many nodes.
        self._grid = Grid(grid.length, grid.modes, grid.periodic, max((order + 1) / 2, 1.5))
        self._fine = Grid(grid.length, grid.modes, grid.periodic, 6)
        k = grid.k
        self._derivatives = np.array([k**n for n in range(order + 1)])
        self._derivatives[1::2] *= np.tanh(k * tank.depth)
        self._damping, self._taper = modal.damping(k), modal.forcing(k)
        self._smoothing = beach.smoothing(k)
        self._beach = beach.strength(tank.bed.rest_places(0.0, self._grid.xi))

    def __call__(self, t: float, state: State, rates: State) -> None:
        with np.errstate(all="ignore"):
            on_nodes = self._nodal_rates(self._model.pose(t, state), state.waves)
        forcing = np.array([self._grid.coefficients(row) for row in on_nodes])
        rates.waves[:] = self._taper * forcing - self._damping * state.waves

    def _nodal_rates(self, pose: Pose, state: Coefficients) -> tuple[Reals, Reals]:
        grid, fluid, order = self._grid, self._fluid, self._order
        (eta, eta_x), (phi, phi_x) = (self._with_slope(row) for row in state)
        phi_x = phi_x + fluid.current
        rising = np.cumsum(self._vertical_velocity(eta, phi), axis=0)

        def upto(degree: int) -> Reals:
            return rising[max(degree, 0)]

        def squared_upto(degree: int) -> Reals:
            products = ((upto(m) - upto(m - 1)) * upto(degree - m) for m in range(1, degree))
            return sum(products, start=upto(0))

        nonlinear = order > 1
        outflow = upto(order) + eta_x**2 * upto(order - 2)
        outflow -= eta_x * (phi_x if nonlinear else fluid.current)
        along = phi_x**2 if nonlinear else fluid.current * (2 * phi_x - fluid.current)
        head = (along - squared_upto(order) - eta_x**2 * squared_upto(order - 2)) / 2

        z, slope, f_t, w_z, w_t = self._map(pose, grid.xi + 1j * eta)
        q, inverse_jacobian = w_z - slope * f_t.conj(), 1 / np.abs(slope) ** 2
        eta_t = inverse_jacobian * (outflow - q.imag - eta_x * q.real)
        background = (w_z * f_t / slope).real - w_t - inverse_jacobian * np.abs(w_z) ** 2 / 2
        phi_t = background - inverse_jacobian * (head + phi_x * q.real) - fluid.gravity * z.imag
        if self._beach.any():
            smooth = grid.values(grid.coefficients(eta_t) * self._smoothing)
            phi_t -= self._beach * (f_t.imag + slope.real * smooth)
        return eta_t, phi_t

    def _with_slope(self, coefficients: Coefficients) -> tuple[Reals, Reals]:
        k = self._grid.k
        both = self._grid.analytic(coefficients, np.where(k > 0, (1 - k) / 2, 1), (1 + k) / 2)
        return both.imag, both.real

    def _vertical_velocity(self, eta: Reals, phi: Reals) -> Reals:
        """The terms of φ_Y on the surface, by order from 0, from a Taylor series about Y = 0."""
        grid, order = self._grid, self._order
        powers = np.array([eta**n / math.factorial(n) for n in range(order)])
        boundary, velocity = np.zeros((2, order + 1, eta.size))
        boundary[1] = phi
        for m in range(1, order + 1):
            coefficients = grid.coefficients(boundary[m])
            for n in range(1, order - m + 2):
                derivative = grid.values(coefficients * self._derivatives[n])
                velocity[m + n - 1] += powers[n - 1] * derivative
                if m + n <= order:
                    boundary[m + n] -= powers[n] * derivative
        return velocity

    def _map(self, pose: Pose, where: Complexes) -> tuple[np.ndarray, ...]:
        contacts = np.array([0, self._tank.length]) + 1j * where[self._grid.order[[0, -1]]].imag
        table = table_of(np.append(where, contacts))
        self._tank.evaluate(pose, table)
        correct_ends(table, where.size, *self._tank.moving_walls)
        table = table[:, : where.size]
        return *(complex_row(table, row) for row in (F, F_Z, F_T, W_Z)), table[W_T]

    def _around(self, along: Reals, values: Reals) -> tuple[Reals, Reals]:
        """Samples on the fine grid, sorted, and continued a little past both ends."""
        fine, reach = self._fine, self._fine.size // 2 + STENCIL
        along, values = along[fine.order], values[fine.order]
        if fine.periodic:
            images = [along - fine.length, along, along + fine.length], [values] * 3
        else:
            mirrored = -along[::-1]
            images = (
                [mirrored, along, mirrored + 2 * fine.length],
                [values[::-1], values, values[::-1]],
            )
        kept = slice(max(fine.size - reach, 0), 2 * fine.size + reach)
        return np.concatenate(images[0])[kept], np.concatenate(images[1])[kept]

    def from_conformal(self, state: Coefficients) -> Coefficients:
        fine, current = self._fine, self._fluid.current
        where = strip_surface(fine, self._tank.depth, state[0])
        phi = fine.values(state[1]) + current * (fine.xi - where.real)
        samples = self._around(where.real, np.column_stack([where.imag, phi]))
        return np.array([fine.coefficients(row) for row in interpolate(*samples, fine.xi).T])

    def to_conformal(self, state: Coefficients) -> Coefficients:
        fine, outer, depth = self._fine, self._outer, self._tank.depth
        along, values = self._around(fine.xi, np.column_stack([fine.values(row) for row in state]))
        heights = values[:, 0].copy()

        def shortfall(where: Complexes) -> Reals:
            return interpolate(along, heights, where.real) - where.imag

        eta = fit_surface(outer, depth, shortfall, state[0].copy(), tolerance=1e-10)
        x = strip_surface(outer, depth, eta).real
        phi = interpolate(along, values[:, 1], x) + self._fluid.current * (x - outer.xi)
        return np.array([eta, outer.coefficients(phi)])


class HybridModalDamping(ModalDamping):
    """Its loss is measured on the hybrid's own state, by linear theory."""

    def power(self, now: Snapshot, stepper: Stepper) -> float:
        fluid, k, tank = now.model.fluid, now.model.grid.k, now.model.tank
        eta, phi = np.abs(stepper.state.waves) ** 2
        energy = fluid.gravity * eta + k * np.tanh(k * tank.depth) * phi
        return float(fluid.density * tank.length / 2 * self.profile.damping(k) @ energy)
