"""Turns a surface given in physical space into a state, for any map."""

from collections.abc import Callable
from functools import partial

import numpy as np

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.maps.tank import Pose, Tank
from wavetank.spectral.fixed_point import solve_fixed_point
from wavetank.spectral.grid import Grid


class ProjectionError(ArithmeticError):
    """The surface is too steep, or too near the bed, to be mapped."""


def strip_surface(grid: Grid, depth: float, eta: Coefficients) -> Complexes:
    """Z at the nodes, in a strip of this depth."""
    k = np.maximum(grid.k, grid.k[1])
    plus = -1 / np.expm1(-2 * k * (depth + eta[0].real))
    plus[0] = 1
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

    def improve(share: float, flat: Reals) -> Reals:
        rise = shortfall(strip_surface(grid, depth, flat.view(grid.dtype)))
        return flat + share * grid.coefficients(rise).view(float)

    for share in (1.0, 0.3):  # a slope past 45° needs shorter steps
        solved = solve_fixed_point(partial(improve, share), eta.view(float), tolerance * depth, 400)
        if solved is not None:
            return solved.view(grid.dtype)
    raise ProjectionError


def project(
    tank: Tank,
    grid: Grid,
    pose: Pose,
    shape: Callable[[Reals], tuple[Reals, Reals]],
    circulation: float = 0.0,
    current: float = 0.0,
    guess: Coefficients | None = None,
) -> Coefficients:
    """The state with this elevation and potential along x, on top of a current.

    The potential may rise by `circulation` around a periodic tank. The equations must then be given
    current + circulation / length.
    """

    def shortfall(where: Complexes) -> Reals:
        """It vanishes with the elevation's kept modes, so that still water feels no force."""
        values = tank.at(pose, where)
        missing = grid.coefficients(shape(values.place.real)[0] - values.place.imag)
        return grid.values(missing) / np.abs(values.slope)

    eta = fit_surface(grid, tank.depth, shortfall, guess)
    where = strip_surface(grid, tank.depth, eta)
    potential = shape(tank.at(pose, where).place.real)[1] + current * (where.real - grid.xi)
    potential -= circulation / tank.length * grid.xi + tank.potential(pose, where)
    return np.array([eta, grid.coefficients(potential)])
