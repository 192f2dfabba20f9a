"""The steady flow of a current over an uneven bed, in a periodic tank.

Its surface is a streamline, so φ = 0, and U²/2|z_ξ|² + g·y is the same all along it. A small rise
in the mode k raises that head by g − U²·k·coth(kD)/|F_Z|³. Where this vanishes a wave stands still
on the current, and has no steady size. Such modes are left level, and grow into lee waves.
"""

from contextlib import suppress
from functools import partial

import numpy as np

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.maps.tank import Pose, Tank
from wavetank.solver.projection import (
    ProjectionError,
    fit_elevation,
    fit_potential,
    fit_surface,
    plus_weights,
    strip_surface,
)
from wavetank.spectral.grid import Grid
from wavetank.waves.surfaces import STILL

# Of g: a mode that raises the head by less is taken to resonate. The dip itself moves the
# resonance, so wider margins are tried in turn.
_MARGINS = 0.1, 0.3, 0.5
_TOLERANCE = 1e-11  # of the depth


def steady_departure(
    tank: Tank, grid: Grid, pose: Pose, current: float, gravity: float
) -> Coefficients | None:
    """η and φ of the steady flow, less those of a level surface. None if there is none to find."""
    level = fit_elevation(tank, grid, pose, STILL.shape)
    scales = np.abs(tank.at(pose, strip_surface(grid, tank.depth, level)).slope)
    k = np.maximum(grid.k, grid.k[1])
    inertia = current**2 * k / np.tanh(k * (tank.depth + level[0].real)) / gravity
    least, most = 1 - inertia / scales.min() ** 3, 1 - inertia / scales.max() ** 3

    def shortfall(gains: Reals, where: Complexes) -> Reals:
        values, eta = tank.at(pose, where), grid.coefficients(where.imag)
        plus = plus_weights(grid, tank.depth, eta)
        z_xi = values.slope * (1 - 1j * grid.analytic(grid.k * eta, plus, plus - 1))
        y = values.place.imag
        rise = (-(current**2) / (2 * gravity * np.abs(z_xi) ** 2) - y) / scales
        rise -= rise.mean() / (1 / scales).mean() / scales  # Bernoulli's constant is free
        return grid.values(gains * grid.coefficients(rise)) - (y * z_xi.real).mean()

    for margin in _MARGINS:
        is_settled = (least > margin) | (most < -margin)
        if not is_settled[0]:
            break
        gains = np.divide(2, least + most, out=np.zeros(k.size), where=is_settled)
        with suppress(ProjectionError):
            steady = fit_surface(grid, tank.depth, partial(shortfall, gains), level, _TOLERANCE)
            where = strip_surface(grid, tank.depth, steady)
            if (where.imag < tank.bed.ceiling(where.real)).all():
                potential = fit_potential(tank, grid, pose, STILL, level, current)
                return np.array([steady - level, -potential])
    return None
