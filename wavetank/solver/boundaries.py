"""Integrals over the solid boundaries that move."""

import copy
from functools import cache

import numpy as np

from wavetank.arrays import Reals
from wavetank.solver.flow import Flow, FlowValues
from wavetank.spectral.grid import fast_size

WALL_POINTS = 14
_BED_POINTS_PER_DEPTH = 32


@cache
def down_the_wall(count: int) -> tuple[Reals, Reals]:
    """Gauss points and weights on 0 to 1, crowded toward 0, the surface."""
    roots, weights = np.polynomial.legendre.leggauss(count)
    u = (roots + 1) / 2
    return u**2, u * weights


def _on_moving_walls(flow: Flow) -> list[tuple[FlowValues, Reals]]:
    """The flow on each, and the volume that enters in unit time at each point."""
    tank, parts = flow.tank, []
    below, weights = down_the_wall(3 * WALL_POINTS)
    for moves, xi, way in zip(tank.moving_walls, (0, tank.length), (1, -1), strict=True):
        if moves:
            near = copy.copy(flow)
            near.tank = tank.near_left_wall if tank.left.bends and not xi else tank
            wall = near.at(xi - 1j * flow.depth * below, on_wall=True)
            inflow = (wall.velocity.conj() * wall.z_zeta).real
            parts.append((wall, way * inflow * weights * flow.depth))
    return parts


def _on_moving_bed(flow: Flow) -> list[tuple[FlowValues, Reals]]:
    tank, parts = flow.tank, []
    if tank.bed.bed_moves(flow.pose.t):
        cells = fast_size(_BED_POINTS_PER_DEPTH * tank.length / tank.depth)
        bed = flow.on_mesh(np.zeros(1), cells + 1)
        inflow = -(bed.velocity.conj() * bed.z_zeta).imag * tank.length / cells
        inflow[:, [0, -1]] /= 2
        periodic_part = bed.potential - flow.fluid.current * np.linspace(0, tank.length, cells + 1)
        parts.append((bed._replace(potential=periodic_part), inflow))
    return parts


def bed_power(flow: Flow) -> float:
    """The rate at which a moving bed works on the waves."""
    return sum(float((on.dynamic_pressure * inflow).sum()) for on, inflow in _on_moving_bed(flow))


def potential_inflow(flow: Flow, datum: float) -> float:
    """∮(Φ − datum)·∂Φ/∂n over the solid boundaries, with n into the water."""
    parts = _on_moving_walls(flow) + _on_moving_bed(flow)
    return sum(float(((on.potential - datum) * inflow).sum()) for on, inflow in parts)
