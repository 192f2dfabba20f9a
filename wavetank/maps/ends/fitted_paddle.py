"""A piston or a flap in front of any fixed bed, by the series that `wall_fit` describes."""

import copy
import math
from functools import lru_cache

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import inline, kernel, load, store, unsigned
from wavetank.compiled.lanes import LANES, Lanes, load_lanes
from wavetank.maps.base import F_T, F_Z, MAP_ROWS, W_T, W_Z, F, TankMap, Z
from wavetank.maps.ends.paddle import PaddleMap
from wavetank.maps.ends.wall_fit import FITTED_HEIGHT, fit_wall
from wavetank.maps.ends.wall_patch import WallPatch
from wavetank.maps.fixed.flat import FlatBed
from wavetank.spectral.grid import aligned
from wavetank.spectral.series import (
    SERIES,
    load_batch,
    padded,
    power_sums,
    store_batch,
    terms_needed,
)
from wavetank.waves.motion import Motion

# The series, each in powers of T = exp(−πu/B) and R = exp(−π(2L − u)/B).
_SHIFT, _DRIFT, _FLOW, _SLOPE, _RATE, _POTENTIAL = range(6)
_SINH_SERIES = 3  # the first three add T − R, and the others take away T + R
_W, _P_Z, _WHERE, _ROWS = range(MAP_ROWS + 1, MAP_ROWS + 9, 2)  # more rows of the scratch table
_TARGETS = Z, F_T, W_Z, _P_Z, W_T, _W
_FADED = 18.0  # a term that has decayed by this many e-folds is dropped
_HIGHEST_WATERLINE = 0.65  # of the depth


class FittedPaddle(PaddleMap):
    """Valid while the paddle stays within `reach` of its rest position. `terms` sets the detail."""

    def __init__(
        self, bed: TankMap, motion: Motion, hinge_depth: float | None, reach: float, terms: int
    ) -> None:
        super().__init__(bed, motion, hinge_depth)
        self._reach, self._table = reach, fit_wall(bed, hinge_depth, reach, terms)
        self._k1 = np.pi / (FITTED_HEIGHT * bed.depth)
        terms = self._table.shape[2]
        self._fitted = np.zeros((4, terms))
        self._series, self._mean = np.zeros((terms, SERIES)), np.zeros(SERIES)
        self._gain = -1 / np.expm1(-2 * self._k1 * np.maximum(np.arange(terms), 1) * bed.length)
        self._scratch = lru_cache(8)(lambda count: aligned((_ROWS, padded(count))))
        self._time = math.nan
        toe = bed.outline(0.0)[:2]
        self._bed_slope = float(np.tan(np.angle(toe[1] - toe[0])))

    def evaluate(self, t: float, points: Reals) -> None:
        scratch = self._deform(t, points)
        self.bed.evaluate(t, scratch)
        _compose(scratch, points)

    def potential(self, t: float, where: Complexes) -> Reals:
        points = np.empty((MAP_ROWS, where.size))
        points[Z], points[Z + 1] = where.real, where.imag
        return self._deform(t, points)[_W, : where.size].copy()

    def _deform(self, t: float, points: Reals) -> Reals:
        series, mean = self._series, self._mean
        if t != self._time:
            self._time, (position, speed, acceleration) = t, self.motion(t)
            _sum_table(self._table, position / self._reach, self._fitted)
            _set_series(self._fitted, self._gain, self._k1, speed, acceleration, series, mean)
        scratch = self._scratch(points.shape[1])
        _deform(series, mean, self._k1, self.length, self.depth, scratch, points)
        return scratch

    def basin_area(self, t: float) -> float:
        position, hinge = self.motion(t)[0], self.hinge_depth or math.inf
        foot = min(hinge, self.water_depth)
        slide = position * (1 - foot / hinge)
        swept = position * foot * (1 - foot / hinge / 2) - self._bed_slope * slide * abs(slide) / 2
        return self.bed.basin_area(t) - swept

    def ceiling(self, along: Reals) -> Reals:
        return np.minimum(self.bed.ceiling(along), _HIGHEST_WATERLINE * self.depth + along)

    def near_wall(self) -> PaddleMap:
        if isinstance(self.bed, FlatBed):
            return self
        return self._over(WallPatch(self.bed, self._reach * self.depth / self.water_depth))

    def split(self) -> tuple[TankMap, TankMap | None]:
        strip, bed = self.bed.split()
        return self._over(strip), bed

    def _over(self, bed: TankMap) -> PaddleMap:
        """The same bending of the strip, followed by another map."""
        twin = copy.copy(self)
        twin.bed, twin.start, twin._time = bed, bed.start, math.nan
        twin._series, twin._mean = self._series.copy(), self._mean.copy()
        return twin


@kernel
def _sum_table(table: Reals, x: float, out: Reals) -> None:
    x = min(max(x, -1.0), 1.0)
    polynomial, previous = 1.0, x
    for order in range(table.shape[0]):
        for quantity in range(4):
            for n in range(table.shape[2]):
                before = out[quantity, n] if order else 0.0
                out[quantity, n] = before + polynomial * table[order, quantity, n]
        polynomial, previous = 2 * x * polynomial - previous, polynomial


@kernel
def _set_series(
    fitted: Reals,
    gain: Reals,
    k1: float,
    speed: float,
    acceleration: float,
    series: Reals,
    mean: Reals,
) -> None:
    for n in range(fitted.shape[1]):
        scale, k = (gain[n], k1 * n) if n else (1.0, 1.0)
        a, b = scale * fitted[0, n], scale * fitted[2, n] * speed
        b_t = scale * (fitted[2, n] * acceleration + fitted[3, n] * speed**2)
        series[n, _SHIFT], series[n, _DRIFT] = a, scale * fitted[1, n] * speed
        series[n, _FLOW], series[n, _SLOPE] = b, k * a
        series[n, _RATE], series[n, _POTENTIAL] = b_t / k, b / k
    for s in range(SERIES):
        mean[s], series[0, s] = series[0, s], 0.0


@inline
def _exp(x: Lanes, y: Lanes) -> tuple[Lanes, Lanes]:
    """exp(x + iy), by a Taylor series and repeated squaring. Good for |x + iy| up to 20."""
    x, y = x * (1 / 64), y * (1 / 64)
    real, imaginary = 1.0 + x * (1 / 7), y * (1 / 7)
    for order in range(6, 0, -1):
        real, imaginary = x * real - y * imaginary, x * imaginary + y * real
        real, imaginary = 1.0 + real * (1 / order), imaginary * (1 / order)
    for _ in range(6):
        real, imaginary = real * real - imaginary * imaginary, 2.0 * real * imaginary
    return real, imaginary


@inline
def _add_series(
    series: Reals, rate: float, origin: float, depth: float, first: int, scratch: Reals
) -> None:
    """Add the terms in exp(−rate·(u − origin)) to one batch of points, if they are near enough."""
    decay = math.inf
    for j in range(first, first + LANES):
        decay = min(decay, rate * (scratch[_WHERE, unsigned(j)] - origin))
    if decay < _FADED:
        for j in range(first, first + LANES):  # a batch may hold far points too
            scratch[F, unsigned(j)] = max(rate * (origin - scratch[_WHERE, unsigned(j)]), -40.0)
        x, y = _exp(
            load_lanes(scratch[F], first), (load_lanes(scratch[_WHERE + 1], first) + depth) * -rate
        )
        terms = terms_needed(decay, _FADED / math.log(10), series.shape[0])
        sums, way = power_sums(series, terms, x, y), math.copysign(1.0, rate)
        for s in range(SERIES):
            sign = way if s < _SINH_SERIES else -1.0
            real, imaginary = load_batch(scratch, _TARGETS[s], first)
            real, imaginary = real + sign * sums[s][0], imaginary + sign * sums[s][1]
            store_batch(scratch, _TARGETS[s], first, real, imaginary)


@kernel
def _deform(
    series: Reals,
    mean: Reals,
    k1: float,
    length: float,
    depth: float,
    scratch: Reals,
    points: Reals,
) -> None:
    """Fill the scratch table, whose Z is P. `mean` has the coefficients of the terms in r."""
    count = points.shape[1]
    for j in range(count):
        store(scratch, _WHERE, j, load(points, Z, j))
    for j in range(count, scratch.shape[1]):
        store(scratch, _WHERE, j, load(points, Z, count - 1))
    for first in range(0, count, LANES):
        along, up = load_batch(scratch, _WHERE, first)
        x, y = 1.0 - along * (1 / length), (up + depth) * (-1 / length)  # r
        area, nothing = (x * x - y * y) * (-length / 2), x * 0.0
        store_batch(scratch, Z, first, along + mean[_SHIFT] * x, up + mean[_SHIFT] * y)
        store_batch(scratch, F_T, first, mean[_DRIFT] * x, mean[_DRIFT] * y)
        store_batch(scratch, W_Z, first, mean[_FLOW] * x, mean[_FLOW] * y)
        store_batch(scratch, _P_Z, first, nothing + (1 - mean[_SHIFT] / length), nothing)
        store_batch(scratch, W_T, first, mean[_RATE] * area, nothing)
        store_batch(scratch, _W, first, mean[_POTENTIAL] * area, nothing)
        if series.shape[0] > 1:
            _add_series(series, k1, 0.0, depth, first, scratch)
            if k1 * length < _FADED:
                _add_series(series, -k1, 2 * length, depth, first, scratch)
    for j in range(count, scratch.shape[1]):
        store(scratch, Z, j, load(scratch, Z, count - 1))


@kernel
def _compose(scratch: Reals, points: Reals) -> None:
    for j in range(points.shape[1]):
        bed_slope = load(scratch, F_Z, j)
        store(points, F_Z, j, bed_slope * load(scratch, _P_Z, j))
        store(points, F_T, j, bed_slope * load(scratch, F_T, j))
    for row in (F, F + 1, W_Z, W_Z + 1, W_T):
        for j in range(points.shape[1]):
            points[row, j] = scratch[row, j]
