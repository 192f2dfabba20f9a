"""Volume and energy of the state that the equations last saw, for each metre of width."""

import math

import numpy as np

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.compiled.jit import kernel, load, scaled, squared
from wavetank.maps.base import F_Z, F, Z
from wavetank.solver import modes
from wavetank.solver.equations import Equations
from wavetank.solver.flow import Flow
from wavetank.solver.loads import potential_inflow
from wavetank.solver.nodes import SIDE, W_ZETA, f_zeta_at, flow_at
from wavetank.spectral.packing import at_node


@kernel
def _surface_sums(fields: Complexes, nodes: Reals) -> tuple[float, float, float]:
    """Σ y·x_ξ, Σ y²·x_ξ, and the first sum's derivative with respect to the mean of η."""
    area = second = response = 0.0
    for j in range(fields.shape[1]):
        slope, y = load(nodes, F_Z, j), nodes[F + 1, j]
        f_zeta = f_zeta_at(fields, nodes, j)
        area += y * (slope * f_zeta).real
        second += y * y * (slope * f_zeta).real
        response += squared(slope) * f_zeta.real
    return area, second, response


def _waterline(equations: Equations) -> tuple[float, float]:
    """The height at which the surface meets the left wall, and the wall's lean dx/dy there."""
    contact = equations.nodes[:, equations.grid.size]
    lean = -contact[F_Z + 1] / contact[F_Z] if equations.tank.moving_walls[0] else 0.0
    return contact[F + 1], lean


def volume(equations: Equations, t: float) -> tuple[float, float]:
    """The water's volume, and how fast it grows with the mean of η."""
    area, _, response = _surface_sums(equations.fields, equations.nodes)
    waterline, lean = _waterline(equations)
    above = area * equations.grid.spacing + lean * waterline**2 / 2
    return equations.tank.basin_area(t) + above, response * equations.grid.spacing


def surface_potential(equations: Equations, t: float, state: Coefficients) -> Reals:
    """w + W on the nodes, without the current's share."""
    return equations.grid.values(state[1]) + equations.tank.potential(t, equations.on_nodes(Z))


@kernel
def _kinetic_and_stretch(
    fields: Complexes, nodes: Reals, potential: Reals, datum: float
) -> tuple[float, float]:
    kinetic = stretch = 0.0
    for j in range(fields.shape[1]):
        z_xi, potential_zeta = flow_at(fields, nodes, j)
        kinetic -= (potential[j] - datum) * potential_zeta.imag
        stretch += math.sqrt(squared(z_xi)) - z_xi.real
    return kinetic, stretch


def energy(equations: Equations, flow: Flow, potential: Reals) -> float:
    """Kinetic, gravitational and surface energy, over that of still water."""
    fluid, spacing, datum = equations.fluid, equations.grid.spacing, potential[0]
    outflow, stretch = _kinetic_and_stretch(equations.fields, equations.nodes, potential, datum)
    kinetic = outflow * spacing - potential_inflow(flow, datum)
    kinetic += fluid.current**2 * flow.depth * equations.tank.length
    waterline, lean = _waterline(equations)
    lifted = _surface_sums(equations.fields, equations.nodes)[1] * spacing + lean * waterline**3 / 3
    total = (kinetic + fluid.gravity * lifted) / 2 + fluid.tension * stretch * spacing
    return fluid.density * float(total)


@kernel
def _variation(
    fields: Complexes, nodes: Reals, gravity: float, delta_f: Complexes, delta_w: Complexes
) -> float:
    total = 0.0
    for j in range(fields.shape[1]):
        z_xi, potential_zeta = flow_at(fields, nodes, j)
        f_zeta = f_zeta_at(fields, nodes, j)
        shift = scaled(delta_f[j] * f_zeta.conjugate(), 1 / squared(f_zeta))
        stream = -delta_w[j].real - (at_node(fields[W_ZETA], nodes[SIDE], j) * shift).imag
        head = squared(potential_zeta) / 2 + gravity * nodes[F + 1, j] * squared(z_xi)
        total += potential_zeta.real * stream + head * shift.imag
    return total


def modal_power(equations: Equations, state: Coefficients, rates: Coefficients) -> float:
    """The rate at which modal damping takes energy out."""
    grid, fluid = equations.grid, equations.fluid
    damping, taper = equations.modes[modes.DAMPING : modes.TAPER + 1, : grid.modes]
    eta, phi = (rates + damping * state) / taper - rates  # what the rates were robbed of
    delta_f = equations.analytic(eta, modes.SURFACE)
    plus, minus = equations.modes[modes.VELOCITY : modes.VELOCITY + 2, : grid.modes]
    reciprocal = 1 / np.maximum(grid.k, grid.k[1])
    i_delta_w = grid.analytic(phi * reciprocal, -plus, minus)
    rate = _variation(equations.fields, equations.nodes, fluid.gravity, delta_f, i_delta_w)
    capillary = fluid.tension * grid.length / 2 * np.vdot(eta * grid.k**2, state[0]).real
    return fluid.density * (rate * grid.spacing + capillary)


def tail_size(state: Coefficients) -> float:
    """The RMS elevation in the upper half of the modes."""
    tail = state[0, state.shape[1] // 2 :]
    return math.sqrt(np.vdot(tail, tail).real / 2)
