"""Turns a surface given in physical space into a state, for any map."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.maps.fixed.lidded import long_wave_surface
from wavetank.maps.fixed.shored import ShoredBed
from wavetank.maps.tank import Pose, Tank
from wavetank.spectral.fixed_point import solve_fixed_point
from wavetank.spectral.grid import Grid
from wavetank.waves.surfaces import SurfaceShape


class ProjectionError(ArithmeticError):
    """The surface is too steep, or too near the bed, to be mapped."""


def _plus_weights(grid: Grid, depth: float, eta: Coefficients) -> Reals:
    plus = -1 / np.expm1(-2 * np.maximum(grid.k, grid.k[1]) * (depth + eta[0].real))
    plus[0] = 1
    return plus


def strip_surface(grid: Grid, depth: float, eta: Coefficients) -> Complexes:
    """Z at the nodes, in a strip of this depth."""
    plus = _plus_weights(grid, depth, eta)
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
    shape: SurfaceShape,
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

    if isinstance(tank.bed, ShoredBed):
        eta = _fit_over_a_beach(tank, grid, pose, shape)
    else:
        eta = fit_surface(grid, tank.depth, shortfall, guess)
    where = strip_surface(grid, tank.depth, eta)
    potential = shape(tank.at(pose, where).place.real)[1] + current * (where.real - grid.xi)
    potential -= circulation / tank.length * grid.xi + tank.potential(pose, where)
    return np.array([eta, grid.coefficients(potential)])


def _fit_over_a_beach(tank: Tank, grid: Grid, pose: Pose, shape: SurfaceShape) -> Coefficients:
    """In thin water a small rise sends the nodes a long way, so this takes Newton's method.

    Each step is the one that the kinematic condition would take to make up the shortfall.
    """
    at, depth = partial(tank.at, pose), tank.depth
    start = long_wave_surface(at, 0.0, tank.length, depth, lambda x: shape(x)[0])
    guess = np.interp(grid.xi / grid.length * start.depths[-1], start.depths, start.where.imag)

    def improve(kept: Reals, eta: Reals) -> Reals:
        plus = _plus_weights(grid, depth, eta)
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
