"""Turns a surface given in physical space into a state, for any map."""

from collections.abc import Callable
from functools import partial

import numpy as np

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.maps.tank import Pose, Tank
from wavetank.spectral.fixed_point import solve_fixed_point
from wavetank.spectral.grid import Grid
from wavetank.waves.surfaces import Surface, SurfaceShape


class ProjectionError(ArithmeticError):
    """The surface is too steep, or too near the bed, to be mapped."""


def plus_weights(grid: Grid, depth: float, eta: Coefficients) -> Reals:
    plus = -1 / np.expm1(-2 * np.maximum(grid.k, grid.k[1]) * (depth + eta[0].real))
    plus[0] = 1
    return plus


def strip_surface(grid: Grid, depth: float, eta: Coefficients) -> Complexes:
    """Z at the nodes, in a strip of this depth."""
    plus = plus_weights(grid, depth, eta)
    return grid.xi + grid.analytic(eta, plus, 1 - plus)


def fit_surface(
    grid: Grid,
    depth: float,
    shortfall: Callable[[Complexes], Reals],
    guess: Coefficients | None = None,
    tolerance: float = 1e-13,
) -> Coefficients:
    """The η whose nodes need to rise no further. `shortfall` says how far, given their Z."""
    eta = np.zeros(grid.modes, dtype=grid.dtype) if guess is None else guess

    def improve(relaxation: float, flat: Reals) -> Reals:
        rise = shortfall(strip_surface(grid, depth, flat.view(grid.dtype)))
        return flat + relaxation * grid.coefficients(rise).view(float)

    for relaxation in (1.0, 0.3):  # a slope past 45° needs shorter steps
        solved = solve_fixed_point(
            partial(improve, relaxation), eta.view(float), tolerance * depth, 400
        )
        if solved is not None:
            return solved.view(grid.dtype)
    raise ProjectionError


def fit_elevation(
    tank: Tank, grid: Grid, pose: Pose, shape: SurfaceShape, guess: Coefficients | None = None
) -> Coefficients:
    """The η of the surface that has this elevation along x."""

    def shortfall(where: Complexes) -> Reals:
        """It vanishes with the elevation's kept modes, so that still water feels no force."""
        values = tank.at(pose, where)
        missing = grid.coefficients(shape(values.place.real)[0] - values.place.imag)
        return grid.values(missing) / np.abs(values.slope)

    return fit_surface(grid, tank.depth, shortfall, guess)


def fit_potential(
    tank: Tank, grid: Grid, pose: Pose, surface: Surface, eta: Coefficients, current: float = 0.0
) -> Coefficients:
    """The φ that gives this surface's potential along x, on top of a current.

    The potential may rise by the surface's circulation around a periodic tank. The equations must
    then be given current + circulation / length.
    """
    where = strip_surface(grid, tank.depth, eta)
    potential = surface.shape(tank.at(pose, where).place.real)[1] + current * (where.real - grid.xi)
    potential -= surface.circulation / tank.length * grid.xi + tank.potential(pose, where)
    return grid.coefficients(potential)
