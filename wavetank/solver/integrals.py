"""Volume and energy of the state that the equations last saw, for each metre of width."""

import math

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel, load, squared
from wavetank.maps.base import F_Z, F
from wavetank.solver.boundaries import potential_inflow
from wavetank.solver.datum import datum_of
from wavetank.solver.equations import Equations
from wavetank.solver.flow import Flow
from wavetank.solver.nodes import f_zeta_at, flow_at


@kernel
def _area(fields: Complexes, nodes: Reals, evenly: bool) -> tuple[float, float]:
    """Σ y·x_ξ, and its derivative with respect to a rise of the surface."""
    area = response = 0.0
    for j in range(fields.shape[1]):
        slope, f_zeta = load(nodes, F_Z, j), f_zeta_at(fields, nodes, j)
        area += nodes[F + 1, j] * (slope * f_zeta).real
        response += squared(slope) * (squared(f_zeta) if evenly else f_zeta.real)
    return area, response


def _waterline(equations: Equations) -> tuple[float, float]:
    """The height at which the surface meets the left wall, and the wall's lean dx/dy there."""
    contact = equations.nodes[:, equations.grid.size]
    lean = -contact[F_Z + 1] / contact[F_Z] if equations.tank.left.bends else 0.0
    return contact[F + 1], lean


def volume(equations: Equations, evenly: bool = False) -> tuple[float, float]:
    """The water's volume, and how fast it grows with the mean of η, or `evenly` in the ζ plane."""
    area, response = _area(equations.fields, equations.nodes, evenly)
    waterline, lean = _waterline(equations)
    above = area * equations.grid.spacing + lean * waterline**2 / 2
    above += sum(each.volume(equations) for each in equations.model.holding_water)
    return equations.tank.basin_area(equations.pose) + above, response * equations.grid.spacing


@kernel
def _energies(
    fields: Complexes, nodes: Reals, potential: Reals, datum: float
) -> tuple[float, float, float]:
    kinetic = lifted = stretch = 0.0
    for j in range(fields.shape[1]):
        z_xi, potential_zeta = flow_at(fields, nodes, j)
        kinetic -= (potential[j] - datum) * potential_zeta.imag
        lifted += nodes[F + 1, j] ** 2 * z_xi.real
        stretch += math.sqrt(squared(z_xi)) - z_xi.real
    return kinetic, lifted, stretch


def energy(equations: Equations, flow: Flow, potential: Reals) -> float:
    """Kinetic, gravitational and surface energy, over that of still water."""
    fluid, spacing = equations.fluid, equations.grid.spacing
    left, right = potential[0], potential[equations.grid.size // 2]
    datum = left + datum_of(equations.model) * (right - left)
    outflow, lifted, stretch = _energies(equations.fields, equations.nodes, potential, datum)
    kinetic = outflow * spacing - potential_inflow(flow, datum)
    kinetic += fluid.current**2 * flow.depth * equations.tank.length
    waterline, lean = _waterline(equations)
    lifted = lifted * spacing + lean * waterline**3 / 3
    total = (kinetic + fluid.gravity * lifted) / 2 + fluid.tension * stretch * spacing
    total += sum(each.energy(equations) for each in equations.model.holding_water)
    return fluid.density * float(total)


def gravitational_energy(equations: Equations) -> float:
    fluid, unused = equations.fluid, equations.nodes[F]
    lifted = _energies(equations.fields, equations.nodes, unused, 0.0)[1]
    return fluid.density * fluid.gravity * lifted * equations.grid.spacing / 2
