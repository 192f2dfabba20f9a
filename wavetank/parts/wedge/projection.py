"""The state of a surface that thins out over a beach."""

import math
from functools import partial

import numpy as np

from wavetank.arrays import Coefficients, Reals
from wavetank.maps.fixed.lidded import long_wave_surface
from wavetank.maps.tank import Pose, Tank
from wavetank.solver.projection import ProjectionError, plus_weights
from wavetank.spectral.fixed_point import solve_fixed_point
from wavetank.spectral.grid import Grid
from wavetank.waves.surfaces import SurfaceShape


def fit_over_a_beach(tank: Tank, grid: Grid, pose: Pose, shape: SurfaceShape) -> Coefficients:
    """In thin water a small rise sends the nodes a long way, so this takes Newton's method.

    Each step is the one that the kinematic condition would take to make up the shortfall.
    """
    at, depth = partial(tank.at, pose), tank.depth
    start = long_wave_surface(at, 0.0, tank.length, depth, lambda x: shape(x)[0])
    guess = np.interp(grid.xi / grid.length * start.depths[-1], start.depths, start.where.imag)

    def improve(kept: Reals, eta: Reals) -> Reals:
        plus = plus_weights(grid, depth, eta)
        values = at(grid.xi + grid.analytic(eta, plus, 1 - plus))
        f_zeta = 1 - 1j * grid.analytic(grid.k * eta, plus, plus - 1)
        missing = grid.values(grid.coefficients(shape(values.place.real)[0] - values.place.imag))
        mu = grid.coefficients(missing * (1 / (values.slope * f_zeta)).real)
        return kept * (eta + grid.coefficients((f_zeta * grid.analytic(mu, plus, 1 - plus)).imag))

    def solve(eta: Reals, k_last: float) -> Reals | None:
        kept = 1 / (1 + (grid.k / k_last) ** 8)
        return solve_fixed_point(partial(improve, kept), eta, 1e-8 * depth, 50)

    eta = grid.coefficients(guess)
    if (direct := solve(eta, math.inf)) is not None:
        return direct
    # On a steep slope the kink at the wall rings. Round it, and sharpen it as far as can be.
    found = None
    for k_last in (*np.geomspace(2 / depth, 2 * grid.k_max, 12), math.inf):
        if (finer := solve(eta, k_last)) is None:
            break
        eta = found = finer
    if found is None:
        raise ProjectionError
    return found
