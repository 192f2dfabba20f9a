"""Second-order wavemaker theory: the paddle velocity that leaves no free wave beside the bound one.

It is the theory of Schäffer (1996), evanescent modes included, in the form that Green's identity
gives it. The second-order flow radiates nothing at a frequency Ω if its sources on the paddle and
on the surface do no work against the standing wave Z(y)·cos Kx of that frequency:

    V₂ ∫ f Z dy = ∂ₜ(∫ B cos Kx dx / g − X η(0)) + X ∫ f v Z′ dy + K ∫ η u sin Kx dx.

Here X·f(y) is the face's first-order position; η, u and v are the elevation and the velocities that
it makes; and B = −(u² + v²)/2 − η·ηₜₜ. Every amplitude multiplies exp(iωt).
"""

from typing import Any, NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.waves.paddles import PaddleFace
from wavetank.waves.theory import Water

_LEVELS = 64  # Gauss points down the face
_MOST_MODES = 4000
_MERGING = 1.25  # along the surface, modes whose decay rates are within this ratio count as one


class _LinearFlow(NamedTuple):
    """What a unit stroke makes, with a row for each frequency."""

    omega: Reals
    decay: Complexes
    """Each mode varies as exp(−decay·x). The first is the progressive wave."""
    elevation: Complexes
    velocity: Complexes
    """Along x, at the surface."""
    rise: Complexes
    """The vertical velocity at each level of the face."""

    def conjugate(self) -> "_LinearFlow":
        return _LinearFlow(-self.omega, *(part.conj() for part in self[1:]))


class QuadraticTransfer:
    """For strokes Re Σ Xₘ·exp(iωₘt), the paddle must add the velocity

    ½ Re Σₘ Σₙ sum[m, n]·Xₘ·Xₙ·exp(i(ωₘ + ωₙ)t) + difference[m, n]·Xₘ·X̄ₙ·exp(i(ωₘ − ωₙ)t).
    """

    def __init__(self, face: PaddleFace, water: Water) -> None:
        self._face, self.water = face, Water(water.depth, water.gravity)
        points, weights = np.polynomial.legendre.leggauss(_LEVELS)
        foot = face.foot(water.depth)
        self._y = foot * (points - 1) / 2
        self._weights = foot * weights / 2 * face.shape(self._y)

    def sum(self, rows: Reals, columns: Reals) -> Complexes:
        return self._pairs(self._flow(rows), self._flow(columns))

    def difference(self, rows: Reals, columns: Reals) -> Complexes:
        """No frequency may be among both the rows and the columns."""
        return self._pairs(self._flow(rows), self._flow(columns).conjugate())

    def second_harmonic(self, omega: float, stroke: complex) -> complex:
        """The stroke at 2ω that goes with this one at ω."""
        transfer = self.sum(np.array([omega]), np.array([omega]))[0, 0]
        return complex(transfer * stroke**2 / (4j * omega))

    def _pairs(self, first: _LinearFlow, second: _LinearFlow) -> Complexes:
        rows = [self._row(first, row, second) for row in range(first.omega.size)]
        return np.array(rows)

    def _row(self, first: _LinearFlow, row: int, second: _LinearFlow) -> Complexes:
        omega, decay, elevation, velocity = (part[row, ..., None] for part in first[:4])
        other = second.omega[:, None, None]
        combined = omega + second.omega
        k = self.water.wavenumber(np.abs(combined))

        # Axes: the second frequency, the first's mode, the second's mode.
        rate = decay + second.decay[:, None]
        response = 1 / (rate**2 + k[:, None, None] ** 2)
        head = elevation * second.elevation[:, None] * other * (other + omega / 2)
        head -= velocity * second.velocity[:, None] / 2
        pressure = (head * rate * response).sum(axis=(1, 2)) / self.water.gravity
        transport = k**2 * (elevation * second.velocity[:, None] * response).sum(axis=(1, 2))

        face = (second.rise * self._slopes(k)) @ self._weights
        sources = 1j * combined * (pressure - second.elevation.sum(axis=1)) + face + transport
        return sources / self._face.overlap(k, self.water.depth)

    def _flow(self, omega: Reals) -> _LinearFlow:
        depth, gravity = self.water.depth, self.water.gravity
        deep = omega[:, None] ** 2 / gravity
        count = int(min(40 + 5 * deep.max() * depth, _MOST_MODES))
        progressive = self.water.wavenumber(omega)[:, None]
        k = np.hstack([progressive, -1j * _evanescent_roots(deep * depth, count) / depth])
        norm = (depth * (1 - (deep / k) ** 2) + deep / k**2) / 2  # ∫ Z² dy
        velocity = 1j * omega[:, None] * self._face.overlap(k, depth) / norm
        elevation = velocity * omega[:, None] / (gravity * k)
        potential = 1j * velocity / k
        rise = np.array([each @ self._slopes(ks) for each, ks in zip(potential, k, strict=True)])

        starts = np.unique(np.append(0, np.geomspace(1, count, _groups(count)).astype(int)))

        def merged(modes: Any) -> Any:
            return np.add.reduceat(modes, starts, axis=1)

        decay = merged(1j * k * np.abs(elevation)) / merged(np.abs(elevation))
        return _LinearFlow(omega, decay, merged(elevation), merged(velocity), rise)

    def _slopes(self, k: Any) -> Any:
        """Z′ at each level, in a row for each wavenumber."""
        k, y, depth = k[:, None], self._y, self.water.depth
        return k * (np.exp(k * y) - np.exp(-k * (y + 2 * depth))) / (1 + np.exp(-2 * k * depth))


def _groups(count: int) -> int:
    return int(np.log(count) / np.log(_MERGING)) + 2


def _evanescent_roots(deep: Reals, count: int) -> Reals:
    """The first roots of x·tan x = −deep."""
    whole = np.pi * np.arange(1, count + 1)
    roots = whole - np.arctan(deep / whole)
    for _ in range(24):  # each gains a factor of π at least
        roots = whole - np.arctan(deep / roots)
    return roots
