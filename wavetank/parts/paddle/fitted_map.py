"""A piston or a flap on the left of any fixed bed, by the series that `wall_fit` describes."""

import math

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import inline, kernel, load, store, unsigned
from wavetank.compiled.lanes import LANES, Lanes, load_lanes
from wavetank.maps.base import F_T, W_T, W_Z, BedMap, F, Z
from wavetank.maps.ends.base import ORIGINAL, P_Z, POTENTIAL, EndMap, Slide
from wavetank.parts.paddle.wall_fit import fit_wall, fitted_height
from wavetank.spectral.series import SERIES, load_batch, store_batch, terms_needed, three_sums
from wavetank.waves.motion import Kinematics
from wavetank.waves.paddles import PaddleFace

# The series, each in powers of T = exp(−πu/B) and R = exp(−π(2L − u)/B). The first three
# add T − R, and the others take away T + R.
_SHIFT, _DRIFT, _FLOW, _SLOPE, _RATE, _POTENTIAL = range(6)
_A, _B, _A_PRIME, _B_PRIME = range(4)  # rows of the fit at one position
_FADED = 18.0  # a term that has decayed by this many e-folds is dropped


class FittedPaddle(EndMap):
    """Valid within `stroke` of the rest position. `terms` sets the detail."""

    moves = slides = bends = True

    def __init__(self, bed: BedMap, face: PaddleFace, stroke: float, terms: int) -> None:
        self._face, self._stroke = face, stroke
        self._length, self._depth = bed.length, bed.depth
        table = fit_wall(bed, face, stroke, terms)
        self._k1 = np.pi / fitted_height(bed)
        self._table, terms = table.reshape(len(table), -1), table.shape[2]
        self._fitted, self._series = np.zeros((4, terms)), np.zeros((terms, SERIES))
        self._sums = self._fitted.reshape(2, -1)
        self._gain = -1 / np.expm1(-2 * self._k1 * np.maximum(np.arange(terms), 1) * bed.length)
        self._kinematics = math.nan, 0.0, 0.0
        toe = bed.outline(0.0)[:2]
        self._water_depth = float(-toe[0].imag)
        self._bed_slope = float(np.tan(np.angle(toe[1] - toe[0])))
        self.reach = stroke / abs(bed.at(0.0, np.zeros(1, complex)).slope[0])

    def slide(self, kinematics: Kinematics) -> Slide:
        if kinematics != self._kinematics:
            position, speed, acceleration = kinematics
            if position != self._kinematics[0]:
                _sum_table(self._table, position, self._stroke, self._sums)
            self._kinematics = kinematics
            self._slide, self.unit_flow = _set_series(
                self._fitted, self._gain, self._k1, self._length, speed, acceleration, self._series
            )
        return self._slide

    def bend(self, points: Reals, table: Reals, zoom: float) -> None:
        _bend(self._series, self._k1 * zoom, self._length, self._depth, points, table)

    def swept_area(self, position: float) -> float:
        foot = self._face.foot(self._water_depth)
        slide = position * (1 - foot * self._face.lean)
        return (position + slide) / 2 * foot - self._bed_slope * slide * abs(slide) / 2


@kernel
def _sum_table(table: Reals, position: float, stroke: float, out: Reals) -> None:
    """Set a row of Chebyshev sums, and one of their derivatives with respect to position.

    It takes two orders at a time, to halve its passes over them.
    """
    x = min(max(position / stroke, -1.0), 1.0)
    even, odd, even_slope, odd_slope = 1.0, x, 0.0, 1 / stroke
    for n in range(out.shape[1]):
        out[0, n] = out[1, n] = 0.0
    for order in range(0, table.shape[0], 2):
        for n in range(out.shape[1]):
            first, second = table[order, n], table[order + 1, n]
            out[0, n] += even * first + odd * second
            out[1, n] += even_slope * first + odd_slope * second
        even, even_slope = 2 * x * odd - even, 2 * (x * odd_slope + odd / stroke) - even_slope
        odd, odd_slope = 2 * x * even - odd, 2 * (x * even_slope + even / stroke) - odd_slope


@kernel
def _set_series(
    fitted: Reals,
    gain: Reals,
    k1: float,
    length: float,
    speed: float,
    acceleration: float,
    series: Reals,
) -> tuple[Slide, float]:
    for n in range(1, fitted.shape[1]):
        scale, k = gain[n], k1 * n
        a, b = scale * fitted[_A, n], scale * fitted[_B, n] * speed
        b_t = scale * (fitted[_B, n] * acceleration + fitted[_B_PRIME, n] * speed**2)
        series[n, _SHIFT], series[n, _DRIFT] = a, scale * fitted[_A_PRIME, n] * speed
        series[n, _FLOW], series[n, _SLOPE] = b, k * a
        series[n, _RATE], series[n, _POTENTIAL] = b_t / k, scale * fitted[_B, n] / k
    shift, drift = fitted[_A, 0], fitted[_A_PRIME, 0] * speed
    stretch, b_t = 1 - shift / length, fitted[_B, 0] * acceleration + fitted[_B_PRIME, 0] * speed**2
    flow = fitted[_B, 0] / stretch
    return (shift, drift, flow * speed, (b_t + flow * speed * drift / length) / stretch), flow


@inline
def _exp(x: Lanes, y: Lanes) -> tuple[Lanes, Lanes]:
    """exp(x + iy) for x down to −40 and |y| up to 5, by three series that run side by side."""
    x, y = x * (1 / 64), y * (1 / 4)
    square = y * y
    size = cosine = sine = x * 0.0 + 1.0
    for order in range(7, 0, -1):
        size = 1.0 + size * (x * (1 / order))
        cosine = 1.0 - cosine * (square * (1 / (2 * order * (2 * order - 1))))
        sine = 1.0 - sine * (square * (1 / (2 * order * (2 * order + 1))))
    sine = sine * y
    for _ in range(6):
        size = size * size
    for _ in range(2):
        cosine, sine = cosine * cosine - sine * sine, 2.0 * cosine * sine
    return size * cosine, size * sine


@inline
def _add(table: Reals, row: int, first: int, sign: float, sums: tuple[Lanes, Lanes]) -> None:
    real, imaginary = load_batch(table, row, first)
    store_batch(table, row, first, real + sign * sums[0], imaginary + sign * sums[1])


@inline
def _add_series(series: Reals, rate: float, origin: float, depth: float, table: Reals) -> None:
    """Add the terms in exp(−rate·(u − origin)) to each batch of points that is near enough."""
    way, powers = math.copysign(1.0, rate), table[F]
    for j in range(table.shape[1]):
        powers[j] = max(rate * (origin - table[ORIGINAL, j]), -40.0)
    for first in range(0, table.shape[1], LANES):
        highest = -math.inf
        for j in range(LANES):
            power = powers[unsigned(first + j)]
            highest = power if power > highest else highest
        if highest > -_FADED:
            heights = load_lanes(table[ORIGINAL + 1], first) + depth
            x, y = _exp(load_lanes(powers, first), heights * -rate)
            terms = terms_needed(-highest, _FADED / math.log(10), series.shape[0])
            shift, drift, flow = three_sums(series, _SHIFT, terms, x, y)
            _add(table, Z, first, way, shift)
            _add(table, F_T, first, way, drift)
            _add(table, W_Z, first, way, flow)
            slope, potential_t, potential = three_sums(series, _SLOPE, terms, x, y)
            _add(table, P_Z, first, -1.0, slope)
            _add(table, W_T, first, -1.0, potential_t)
            _add(table, POTENTIAL, first, -1.0, potential)


@kernel
def _bend(
    series: Reals, k1: float, length: float, depth: float, points: Reals, table: Reals
) -> None:
    count = points.shape[1]
    for j in range(count):
        store(table, ORIGINAL, j, load(points, Z, j))
        table[POTENTIAL, j] = 0.0
    for j in range(count, table.shape[1]):
        store(table, ORIGINAL, j, load(points, Z, count - 1))
    if series.shape[0] > 1:
        for image in range(2 if k1 * length < _FADED else 1):
            _add_series(series, -k1 if image else k1, 2 * length * image, depth, table)
