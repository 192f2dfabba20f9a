"""The pressure of surface tension."""

from collections.abc import Iterator

from wavetank.arrays import Coefficients, Complexes, Indices, Reals
from wavetank.bed_line import BedLine
from wavetank.compiled.jit import kernel, load, scaled
from wavetank.maps.base import F_Z
from wavetank.parts.base.findings import Findings
from wavetank.parts.base.part import Exclusion, Part, not_in_hos
from wavetank.parts.base.plan import Plan
from wavetank.solver.components import Component, Term
from wavetank.solver.equations import Equations
from wavetank.solver.modes import SURFACE, TWIDDLE, K
from wavetank.solver.nodes import BERNOULLI, SIDE, XI, f_zeta_at
from wavetank.spectral.grid import Grid, aligned, plan
from wavetank.spectral.packing import at_node, spread


class SurfaceTension(Part):
    @classmethod
    def is_in(cls, findings: Findings, bed: BedLine | None) -> bool:
        return bool(findings.fluid.tension)

    def exclusions(self) -> Iterator[Exclusion]:
        yield not_in_hos("physics.surface_tension", "surface tension")

    def components(self, plan: Plan) -> Iterator[Component]:
        yield Tension(plan.grid)


class Tension(Term):
    """It stores energy in the surface, and so has no line in the budget."""

    name = "tension"

    def __init__(self, grid: Grid) -> None:
        self._bends = aligned(grid.modes, grid.dtype)
        self._spectrum, self._f_zeta_zeta = (aligned(grid.size, complex) for _ in range(2))
        self._transform = plan(self._spectrum, self._f_zeta_zeta)

    def press(self, equations: Equations) -> None:
        _spread_bends(equations.waves, equations.modes, self._bends, self._spectrum)
        self._transform()
        order, tension = equations.grid.order, equations.fluid.tension
        _press(equations.fields, self._f_zeta_zeta, order, tension, equations.nodes)


@kernel
def _spread_bends(
    waves: Coefficients, table: Reals, bends: Coefficients, spectrum: Complexes
) -> None:
    for m in range(bends.size):
        bends[m] = -(table[K, m] ** 2) * waves[0, m]
    spread(bends, table[SURFACE], table[SURFACE + 1, : bends.size], table[TWIDDLE:], spectrum)


@kernel
def _press(
    fields: Complexes, f_zeta_zeta: Complexes, order: Indices, tension: float, nodes: Reals
) -> None:
    """The map's part of the curvature varies slowly, so differences will do for it."""
    last = order.size - 1
    for i in range(order.size):
        j, before, after = order[i], order[max(i - 1, 0)], order[min(i + 1, last)]
        f_zeta, slope = f_zeta_at(fields, nodes, j), load(nodes, F_Z, j)
        change = load(nodes, F_Z, after) - load(nodes, F_Z, before)
        slope_xi = scaled(change, 1 / (nodes[XI, after] - nodes[XI, before]))
        turning = (at_node(f_zeta_zeta, nodes[SIDE], j) / f_zeta + slope_xi / slope).imag
        nodes[BERNOULLI, j] += tension * turning / abs(slope * f_zeta)
