"""Integrals over the solid boundaries that move: loads, power and kinetic energy."""

import math
from functools import cache

import numpy as np

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.compiled.jit import kernel
from wavetank.maps.base import F
from wavetank.maps.ends.paddle import PaddleMap
from wavetank.solver.flow import HEAD, Z_ZETA, Flow, FlowValues
from wavetank.solver.physics import Fluid
from wavetank.spectral.grid import Grid, fast_size

_WALL_POINTS = 14
_BED_POINTS_PER_DEPTH = 32


@cache
def _down_the_wall(count: int) -> tuple[Reals, Reals]:
    """Gauss points and weights on 0 to 1, crowded toward 0, the surface."""
    order = np.arange(1, count)
    roots, vectors = np.linalg.eigh(np.diag(order / np.sqrt(4 * order**2 - 1), -1))
    u = (roots + 1) / 2
    return u**2, 2 * u * vectors[0] ** 2


class PaddleLoad:
    """Force, moment and power of a paddle, each less its value in still water."""

    def __init__(self, paddle: PaddleMap, grid: Grid, fluid: Fluid) -> None:
        self._paddle, self._flow = paddle, Flow(paddle.near_wall(), grid, fluid)
        self._hinge = paddle.hinge_depth or math.inf
        self._foot = min(self._hinge, paddle.water_depth)
        below, self._weights = _down_the_wall(_WALL_POINTS)
        share = self._foot / paddle.water_depth
        self._shape = -1j * share * np.concatenate([below, [0, 1 - 1e-9]])
        self._weights = self._weights * share
        self._zeta = np.empty_like(self._shape)
        self._sums, self._points = Flow.workspace(self._shape.size)

    def __call__(
        self, t: float, state: Coefficients, rates: Coefficients
    ) -> tuple[float, float, float]:
        self._flow.update(t, state, rates)
        position, speed, _ = self._paddle.motion(t)
        force, push = self._on_wall(0.0)
        moment = push * (self._hinge + position**2 / self._hinge) if self._hinge < math.inf else 0
        if self._paddle.moving_walls[1]:
            push -= self._on_wall(self._paddle.length)[1]
        return force, moment, push * speed

    def _on_wall(self, xi: float) -> tuple[float, float]:
        flow, fluid = self._flow, self._flow.fluid
        _place(self._shape, xi, flow.depth, self._zeta)
        flow.fill(self._zeta, self._sums, self._points)
        force, push = _integrate(
            self._points, self._weights, flow.depth, self._foot, self._hinge, fluid.gravity
        )
        return fluid.density * force, fluid.density * push


@kernel
def _place(shape: Complexes, xi: float, depth: float, zeta: Complexes) -> None:
    for j in range(shape.size):
        zeta[j] = xi + depth * shape[j]


@kernel
def _integrate(
    points: Reals, weights: Reals, depth: float, foot: float, hinge: float, gravity: float
) -> tuple[float, float]:
    """∫p dy, and the same weighted by each level's share of the stroke, 1 + y/hinge."""
    force = turn = 0.0
    for j in range(weights.size):
        load = points[HEAD, j] * points[Z_ZETA, j] * weights[j] * depth
        force += load
        turn += load * points[F + 1, j]
    waterline, lowest = points[F + 1, -2], points[F + 1, -1]
    # The lowest point is only near the hinge, since the map slides along the wall.
    force += points[HEAD, -1] * (lowest + foot) - gravity * waterline**2 / 2
    turn += points[HEAD, -1] * (lowest**2 - foot**2) / 2 - gravity * waterline**3 / 3
    return force, force + turn / hinge


def _moving_boundary(flow: Flow) -> list[tuple[FlowValues, Reals]]:
    """The flow on each moving boundary, and the volume that enters in unit time at each point."""
    tank, parts = flow.tank, []
    below, weights = _down_the_wall(3 * _WALL_POINTS)
    for moves, xi, way in zip(tank.moving_walls, (0, tank.length), (1, -1), strict=True):
        if moves:
            wall = flow.at(xi - 1j * flow.depth * below)
            inflow = (wall.velocity.conj() * wall.z_zeta).real
            parts.append((wall, way * inflow * weights * flow.depth))
    if tank.bed_moves(flow.t):
        cells = fast_size(_BED_POINTS_PER_DEPTH * tank.length / tank.depth)
        bed = flow.on_mesh(np.zeros(1), cells + 1)
        inflow = -(bed.velocity.conj() * bed.z_zeta).imag * tank.length / cells
        inflow[:, [0, -1]] /= 2
        periodic_part = bed.potential - flow.fluid.current * np.linspace(0, tank.length, cells + 1)
        parts.append((bed._replace(potential=periodic_part), inflow))
    return parts


def bed_power(flow: Flow) -> float:
    """The rate at which a moving bed works on the waves."""
    return sum(float((on.dynamic_pressure * inflow).sum()) for on, inflow in _moving_boundary(flow))


def potential_inflow(flow: Flow, datum: float) -> float:
    """∮(Φ − datum)·∂Φ/∂n over the solid boundaries, with n into the water."""
    parts = _moving_boundary(flow)
    return sum(float(((on.potential - datum) * inflow).sum()) for on, inflow in parts)
