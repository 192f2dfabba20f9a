"""Pressure, velocity and potential anywhere in the water, from the state's Fourier series.

With T = exp(−ik₁ζ) and its reflection in the bed R = exp(ik₁(ζ + 2iD)), and E = exp(−2kD):

    f = ζ + i·Σ (α·T^m − α*·R^m),    α = η̂ / (1 − E)
    w = current·ζ + Σ (β·T^m + β*·R^m),    β = φ̂ / (1 + E)
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Coefficients, Complexes, Reals
from wavetank.compiled.jit import inline, kernel, load, squared, store
from wavetank.compiled.lanes import LANES, load_lanes, store_lanes
from wavetank.maps.base import F_T, F_Z, MAP_ROWS, W_T, W_Z, F, Z, complex_row
from wavetank.maps.tank import Pose, Tank
from wavetank.solver.physics import Fluid
from wavetank.spectral.grid import Grid
from wavetank.spectral.series import (
    SERIES,
    load_batch,
    padded,
    power_sums,
    real_sums,
    store_batch,
    terms_needed,
)

# Rows that follow the map's in a table of points. HEAD is the dynamic pressure over density,
# but for the fraction that is due to a shaken tank's acceleration.
F_ZETA, DRIFT, W_ZETA, VELOCITY, Z_ZETA = range(MAP_ROWS, MAP_ROWS + 10, 2)
FREE_POTENTIAL, FREE_RATE, HEAD, ROWS = range(MAP_ROWS + 10, MAP_ROWS + 14)

_REFLECTED, _BASE = 2 * SERIES, 4 * SERIES  # rows of the table of sums
_DIGITS = 12.0
OFF_THE_BED = 1 - 1e-10  # where a corner would make the velocity infinite


class FlowValues(NamedTuple):
    z: Complexes
    z_zeta: Complexes
    velocity: Complexes
    """u + iv"""
    potential: Reals
    dynamic_pressure: Reals
    pressure: Reals


class PointValues(NamedTuple):
    """The flow at fixed points. All are NaN where there is no water."""

    velocity: Complexes
    potential: Reals
    dynamic_pressure: Reals
    pressure: Reals
    zeta: Complexes
    """Only in the mapped water."""
    acceleration: Complexes
    local_acceleration: Complexes
    """Only in the water that an end holds. Elsewhere they follow from the pressure's gradient."""


class Flow:
    """The flow at one instant. Points are given in the ζ plane, with −depth ≤ σ ≤ 0."""

    def __init__(self, tank: Tank, grid: Grid, fluid: Fluid) -> None:
        self.tank, self.grid, self.fluid = tank, grid, fluid
        self._series = np.zeros((2 if grid.periodic else 1, grid.modes, SERIES))
        self._k1 = float(grid.k[1])
        self.pose, self.depth = Pose(0.0), tank.depth

    def update(self, pose: Pose, state: Coefficients, rates: Coefficients) -> None:
        self.pose = pose
        self.depth = _fill_series(state, rates, self.tank.depth, self._k1, self._series)

    def fill(self, zeta: Complexes, sums: Reals, points: Reals, on_wall: bool = False) -> None:
        """Fill a table of points without allocating. `sums` is scratch, as `workspace` gives it.

        It is quicker if they are all known to be `on_wall`.
        """
        (_sum_on_wall if on_wall else _sum_series)(self._series, self._k1, self.depth, zeta, sums)
        self._finish(zeta, sums, points)

    @staticmethod
    def workspace(count: int) -> tuple[Reals, Reals]:
        return np.zeros((_BASE + 2, padded(count))), np.zeros((ROWS, count))

    def at(self, zeta: Complexes, on_wall: bool = False) -> FlowValues:
        """The flow at an array of points of any shape."""
        return self._values(self._table(zeta, on_wall), zeta.shape)

    def places(self, zeta: Complexes) -> tuple[Complexes, Complexes]:
        """Only z and z_ζ, at a flat array of points."""
        points = self._table(zeta)
        return complex_row(points, F), complex_row(points, Z_ZETA)

    def _table(self, zeta: Complexes, on_wall: bool = False) -> Reals:
        sums, points = self.workspace(zeta.size)
        self.fill(np.ascontiguousarray(zeta, dtype=complex).ravel(), sums, points, on_wall)
        return points

    def mesh(self, heights: Reals, columns: int) -> Complexes:
        """ζ on levels from the bed (0) to the surface (1), evenly from one end to the other."""
        below = (heights[:, None] - 1) * self.depth * OFF_THE_BED
        return np.asarray(np.linspace(0, self.tank.length, columns) + 1j * below, dtype=complex)

    def on_mesh(self, heights: Reals, columns: int, kept: slice = slice(None)) -> FlowValues:
        """The same as `at(mesh(…)[:, kept])`, but summed by FFT."""
        zeta = np.ascontiguousarray(self.mesh(heights, columns)[:, kept])
        size = (columns - 1) * (1 if self.grid.periodic else 2)
        sums, points = self.workspace(zeta.size)
        terms = np.zeros((SERIES, heights.size, size), dtype=complex)
        _fold_series(self._series, self._k1, self.depth, zeta[:, 0].imag.copy(), terms)
        values = np.fft.fft(terms, out=terms).take(np.arange(columns)[kept], axis=-1, mode="wrap")
        values, direct = values.reshape(SERIES, -1), sums[:_REFLECTED, : zeta.size]
        direct[::2], direct[1::2] = values.real, values.imag
        self._finish(zeta.ravel(), sums, points)
        return self._values(points, zeta.shape)

    def _finish(self, zeta: Complexes, sums: Reals, points: Reals) -> None:
        _free_fields(self._series, self.fluid.current, zeta, sums, points)
        self.tank.evaluate(self.pose, points)
        _bernoulli(points)

    def _values(self, points: Reals, shape: tuple[int, ...]) -> FlowValues:
        z, z_zeta, velocity = (complex_row(points, row) for row in (F, Z_ZETA, VELOCITY))
        potential = points[FREE_POTENTIAL] + self.tank.potential(self.pose, complex_row(points, Z))
        dynamic = self.fluid.density * points[HEAD]
        if frame := self.pose.frame:
            dynamic -= self.fluid.density * (frame.conjugate() * (z - self.tank.middle)).real
        pressure = dynamic - self.fluid.density * self.fluid.gravity * z.imag
        values = z, z_zeta, velocity, potential, dynamic, pressure
        return FlowValues._make(value.reshape(shape) for value in values)


@kernel
def _fill_series(
    state: Coefficients, rates: Coefficients, depth: float, k1: float, series: Reals
) -> float:
    """Set α, kα, α_t, β, kβ and β_t for each mode, and return D."""
    depth += state[0, 0].real
    depth_rate, ratio = rates[0, 0].real, math.exp(-2 * k1 * depth)
    image_weight = 1.0
    for m in range(state.shape[1]):
        k, of_eta, of_phi, image_weight_rate = k1 * m, 1.0, 1.0, 0.0
        if m > 0 and image_weight > 1e-17:
            image_weight *= ratio
            of_eta, of_phi, image_weight_rate = (
                1 / (1 - image_weight),
                1 / (1 + image_weight),
                -2 * k * depth_rate * image_weight,
            )
        alpha, beta = state[0, m] * of_eta, state[1, m] * of_phi
        alpha_t = (rates[0, m] + alpha * image_weight_rate) * of_eta
        beta_t = (rates[1, m] - beta * image_weight_rate) * of_phi
        terms = alpha, k * alpha, alpha_t, beta, k * beta, beta_t
        for s in range(SERIES):
            series[0, m, s] = terms[s].real
        if series.shape[0] > 1:
            for s in range(SERIES):
                series[1, m, s] = terms[s].imag
    return depth


@inline
def _decay(image: int, k1: float, depth: float, sigma: float) -> float:
    """−log |T| for image 0, and −log |R| for image 1."""
    return k1 * (sigma + 2 * depth if image else -sigma)


@kernel
def _sum_series(series: Reals, k1: float, depth: float, zeta: Complexes, sums: Reals) -> None:
    """Set the sums in T, then those in R."""
    for first in range(0, zeta.size, LANES):
        for image in range(2):
            way, terms = 1.0 - 2 * image, 0
            for j in range(first, min(first + LANES, zeta.size)):
                decay = _decay(image, k1, depth, zeta[j].imag)
                terms = max(terms, terms_needed(decay, _DIGITS, series.shape[1]))
                store(sums, _BASE, j, cmath.exp(complex(-decay, -way * k1 * zeta[j].real)))
            x, y = load_batch(sums, _BASE, first)
            parts = power_sums(series[0], terms, x, y)
            for s in range(SERIES):
                store_batch(sums, image * _REFLECTED + 2 * s, first, *parts[s])
            if series.shape[0] > 1:
                sines = power_sums(series[1], terms, x, y)
                for s in range(SERIES):
                    real, imaginary = (
                        parts[s][0] - way * sines[s][1],
                        parts[s][1] + way * sines[s][0],
                    )
                    store_batch(sums, image * _REFLECTED + 2 * s, first, real, imaginary)


@kernel
def _sum_on_wall(series: Reals, k1: float, depth: float, zeta: Complexes, sums: Reals) -> None:
    """There T and R are real. The imaginary rows must be zero already."""
    sign = -1.0 if zeta[0].real else 1.0
    for first in range(0, zeta.size, LANES):
        for image in range(2):
            terms = 0
            for j in range(first, min(first + LANES, zeta.size)):
                decay = _decay(image, k1, depth, zeta[j].imag)
                terms = max(terms, terms_needed(decay, _DIGITS, series.shape[1]))
                sums[_BASE, j] = sign * math.exp(-decay)
            parts = real_sums(series[0], terms, load_lanes(sums[_BASE], first))
            for s in range(SERIES):
                store_lanes(sums[image * _REFLECTED + 2 * s], first, parts[s])


@kernel
def _fold_series(series: Reals, k1: float, depth: float, sigma: Reals, terms: Complexes) -> None:
    """Add each mode's size on each level to the entry of an FFT that it aliases to.

    The terms in R join those in T as `_free_fields` would join them, so that one FFT sums both.
    """
    count, eta_t = terms.shape[2], series[0, 0, 2]
    for level in range(sigma.size):
        for image in range(2):
            decay = _decay(image, k1, depth, sigma[level])
            ratio, size, entry, way = math.exp(-decay), 1.0, 0, 1 - 2 * image
            for m in range(terms_needed(decay, _DIGITS, series.shape[1])):
                for s in range(SERIES):
                    sine = series[1, m, s] if series.shape[0] > 1 else 0.0
                    term = complex(series[0, m, s] * size, sine * size * way)
                    terms[s, level, entry] += term if s % 2 or not image else -term
                    if image and s % 3 == 1:  # the depth changes with the mean level
                        terms[s + 1, level, entry] += term * (2 * eta_t if s == 1 else -2 * eta_t)
                size *= ratio
                entry += way
                entry = 0 if entry == count else count - 1 if entry < 0 else entry


@inline
def _sums_at(sums: Reals, row: int, j: int) -> tuple[complex, ...]:
    return (
        load(sums, row, j),
        load(sums, row + 2, j),
        load(sums, row + 4, j),
        load(sums, row + 6, j),
        load(sums, row + 8, j),
        load(sums, row + 10, j),
    )


@kernel
def _free_fields(
    series: Reals, current: float, zeta: Complexes, sums: Reals, points: Reals
) -> None:
    """Set f, w and their derivatives. The mean has no reflection, and D moves with it."""
    eta, eta_t, phi, phi_t = series[0, 0, 0], series[0, 0, 2], series[0, 0, 3], series[0, 0, 5]
    for j in range(zeta.size):
        (alpha, k_alpha, alpha_t, beta, k_beta, beta_t) = _sums_at(sums, 0, j)
        reflected = _sums_at(sums, _REFLECTED, j)
        alpha_t -= reflected[2] - eta_t - 2 * eta_t * reflected[1]
        beta_t += reflected[5] - phi_t - 2 * eta_t * reflected[4]
        store(points, Z, j, zeta[j] + 1j * (alpha - reflected[0] + eta))
        store(points, F_ZETA, j, 1 + k_alpha + reflected[1])
        store(points, DRIFT, j, 1j * alpha_t)
        store(points, W_ZETA, j, current - 1j * (k_beta - reflected[4]))
        points[FREE_POTENTIAL, j] = current * zeta[j].real + (beta + reflected[3]).real - phi
        points[FREE_RATE, j] = beta_t.real


@kernel
def _bernoulli(points: Reals) -> None:
    """Set the velocity, and the pressure from the potential's rate at a fixed physical point."""
    for j in range(points.shape[1]):
        f_zeta, slope = load(points, F_ZETA, j), load(points, F_Z, j)
        w_z = load(points, W_ZETA, j) * f_zeta.conjugate() * (1 / squared(f_zeta))
        velocity = (w_z + load(points, W_Z, j)) * slope.conjugate() * (1 / squared(slope))
        carried = w_z * load(points, DRIFT, j) + velocity * load(points, F_T, j)
        potential_t = points[FREE_RATE, j] + points[W_T, j] - carried.real
        points[HEAD, j] = -potential_t - squared(velocity) / 2
        store(points, VELOCITY, j, velocity.conjugate())
        store(points, Z_ZETA, j, slope * f_zeta)
