"""The flow down one end of the tank, quickly enough for every step."""

from collections.abc import Callable

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel, load, squared
from wavetank.maps.tank import Tank
from wavetank.solver.boundaries import WALL_POINTS, down_the_wall
from wavetank.solver.flow import HEAD, VELOCITY, Z_ZETA, Flow
from wavetank.solver.snapshot import Snapshot


class WallFlow:
    """Gauss points over the upper `fraction` of a wall, and then that stretch's top and bottom.

    A bed's map is slow near the bed, so `simplified` gives a tank that serves as well on this wall.
    """

    def __init__(
        self, side: str, simplified: Callable[[Tank], Tank], fraction: float = 1.0
    ) -> None:
        below, weights = down_the_wall(WALL_POINTS)
        self._shape = -1j * fraction * np.concatenate([below, [0, 1 - 1e-9]])
        self.weights, self._zeta = weights * fraction, np.empty_like(self._shape)
        self._sums, self._points = Flow.workspace(self._shape.size)
        self._on_left, self._simplified = side == "left", simplified
        self._tank: Tank | None = None

    def read(self, now: Snapshot) -> tuple[Reals, float]:
        """The table of points, and the strip's depth, by which the weights are to be multiplied."""
        equations = now.equations
        if (tank := equations.tank) is not self._tank:
            self._tank = tank
            self._flow = Flow(self._simplified(tank), equations.grid, equations.fluid)
        flow = now.update(self._flow)
        _place(self._shape, 0.0 if self._on_left else tank.length, flow.depth, self._zeta)
        flow.fill(self._zeta, self._sums, self._points, on_wall=True)
        return self._points, flow.depth


class Outflow:
    """Through a wall that stands still."""

    def __init__(self, side: str) -> None:
        self._wall = WallFlow(side, lambda tank: tank.split()[0])
        self._outward = 1.0 if side == "right" else -1.0

    def power(self, now: Snapshot) -> float:
        points, depth = self._wall.read(now)
        flux = _energy_flux(points, self._wall.weights)
        return self._outward * now.equations.fluid.density * depth * flux


@kernel
def _place(shape: Complexes, xi: float, depth: float, zeta: Complexes) -> None:
    for j in range(shape.size):
        zeta[j] = xi + depth * shape[j]


@kernel
def _energy_flux(points: Reals, weights: Reals) -> float:
    """∫ (p/ρ + gy + |u|²/2)·u dy, which any conformal map leaves as it is."""
    flux = 0.0
    for j in range(weights.size):
        velocity = load(points, VELOCITY, j)
        discharge = (velocity.conjugate() * load(points, Z_ZETA, j)).real
        flux += weights[j] * (points[HEAD, j] + squared(velocity) / 2) * discharge
    return flux
