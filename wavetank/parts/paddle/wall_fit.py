"""Fits the cosine series that bend the strip's left wall onto a paddle's face.

The wall is fitted from the bed up to a height B. With u = Z + iH, r = 1 − u/L and k = nπ/B:

    P   = Z + a₀·r + Σ a·sinh k(L − u) / sinh kL
    W_Z = b₀·r + Σ b·sinh k(L − u) / sinh kL

The tank's map is the bed's map of P. The bed and the far wall stay fixed whatever a and b are.
"""

import math

import numpy as np
from numpy.polynomial import chebyshev

from wavetank.arrays import Complexes, Reals
from wavetank.maps.base import BedMap, MapError
from wavetank.spectral.fixed_point import solve_fixed_point
from wavetank.spectral.grid import Grid
from wavetank.waves.paddles import PaddleFace

_FITTED_HEIGHT = 1.75  # of that of the lid
_NEGLIGIBLE = 1e-11


def fitted_height(bed: BedMap) -> float:
    return _FITTED_HEIGHT * (bed.depth + bed.top)


class _Wall:
    def __init__(self, bed: BedMap, face: PaddleFace, terms: int) -> None:
        self.bed, self.face = bed, face
        self.grid = grid = Grid(fitted_height(bed), terms, periodic=False, padding=8)
        self._plus = -1 / np.expm1(-2 * np.maximum(grid.k, grid.k[1]) * bed.length)
        self._plus[0] = 1
        # Rounds the corners at the hinge and at the top, where P_Z would barely converge.
        self._rounding = np.exp(-16 * (np.arange(terms) / terms) ** 4)

    def shift(self, a: Reals) -> Complexes:
        """P − Z on the wall."""
        series = self.grid.analytic(a, self._plus, 1 - self._plus)
        return -1j * (series + a[0] * self.grid.xi / self.bed.length)

    def slope(self, a: Reals) -> Complexes:
        """P_Z on the wall."""
        series = self.grid.analytic(self.grid.k * a, self._plus, self._plus - 1)
        return 1 - a[0] / self.bed.length + 1j * series

    def place(self, a: Reals) -> tuple[Complexes, Complexes, Reals]:
        """P, z and the bed map's magnification."""
        where = 1j * (self.grid.xi - self.bed.depth) + self.shift(a)
        values = self.bed.at(0.0, where)
        return where, values.place, np.abs(values.slope)

    def fit(self, position: float, guess: Reals) -> Reals:
        def improve(a: Reals) -> Reals:
            where, z, scale = self.place(a)
            face = self.bed.start + position * self.face.shape(z.imag)
            return self._rounding * self.grid.coefficients(where.real + (face - z.real) / scale)

        a = solve_fixed_point(improve, guess, 1e-12 * self.bed.depth, iterations=150)
        if a is None or self.slope(a).real.min() <= 0:
            raise MapError(f"the paddle cannot be mapped at a stroke of {position:.3g} m.")
        return a

    def inflow(self, a: Reals, a_rate: Reals) -> Reals:
        """b at unit speed, from Re W_Z = Re(F_Z·conj F_t)."""
        normal = (self.slope(a) * self.shift(a_rate).conj()).real
        return self.grid.coefficients(self.place(a)[2] ** 2 * normal)


def fit_wall(bed: BedMap, face: PaddleFace, reach: float, terms: int) -> Reals:
    """Chebyshev series in position/reach, by (order, quantity, term), of a and b.

    b is for unit speed. The number of orders is even.
    """
    wall = _Wall(bed, face, terms)
    # The hinge's image slides along the wall, past more of the ripples the further the flap turns.
    count = 2 * math.ceil(4 + 4 * reach / bed.depth + 32 * reach * face.lean)
    nodes = chebyshev.chebpts1(count)
    a = np.zeros((count, terms))
    for outward in (range(count // 2, count), range(count // 2 - 1, -1, -1)):
        per_metre = np.zeros(terms)
        for i in outward:
            a[i] = wall.fit(reach * nodes[i], per_metre * nodes[i])
            per_metre = a[i] / nodes[i]

    values = chebyshev.chebvander(nodes, count - 1)
    shape = np.linalg.solve(values, a)
    a_rates = values[:, :-1] @ chebyshev.chebder(shape) / reach
    b = np.linalg.solve(values, [wall.inflow(*pair) for pair in zip(a, a_rates, strict=True)])
    kept = np.flatnonzero(np.abs(b).max(axis=0) > _NEGLIGIBLE)[-1] + 1
    return np.stack([shape[:, :kept], b[:, :kept]], axis=1)
