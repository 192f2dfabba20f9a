"""A paddle's position at still water level, with a continuous acceleration."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import inline, kernel

Kinematics = tuple[float, float, float]
"""Position, velocity and acceleration."""
AT_REST: Kinematics = 0.0, 0.0, 0.0

KNOTS_PER_PERIOD = 12
"""Of a spline's shortest component, whose acceleration is then right to 1e-4."""

_WINDOW = 4096
_OVERLAP = 64  # rejected steps go back in time, but not far


def smooth_step(u: Any) -> Any:
    """Rises from 0 up to u = 0 to 1 from u = 1, with no jump in its first two derivatives."""
    return _rise(np.clip(u, 0, 1))


def _rise(u: Any) -> Any:
    return u**3 * (10 + u * (6 * u - 15))


def _faded(x: Any, v: Any, a: Any, u: Any, duration: float) -> tuple[Any, Any, Any]:
    gain = _rise(u)
    rate = 30 * (u * (1 - u)) ** 2 / duration
    bend = 60 * u * (1 - u) * (1 - 2 * u) / duration**2
    return gain * x, gain * v + rate * x, gain * a + 2 * rate * v + bend * x


class Extremes(NamedTuple):
    back: float
    forward: float
    speed: float
    acceleration: float

    @property
    def stroke(self) -> float:
        return max(abs(self.back), abs(self.forward))


class Motion(ABC):
    """A motion that may fade in from zero."""

    reach: float
    """How far from zero it can be expected to go, however long it runs."""
    time_step: float
    """A step at which samples show all its detail."""
    still_after = math.inf
    """Nothing new happens after this time."""
    _ramp_start = _ramp_end = -math.inf

    @abstractmethod
    def _full(self, t: float) -> Kinematics: ...

    @abstractmethod
    def _sample_full(self, times: Reals) -> Reals: ...

    def fade_in(self, start: float, duration: float) -> None:
        if duration > 0:
            self._ramp_start, self._ramp, self._ramp_end = start, duration, start + duration

    def __call__(self, t: float) -> Kinematics:
        if t >= self._ramp_end:
            return self._full(t)
        x, v, a = self._full(t)
        return _faded(x, v, a, max(t - self._ramp_start, 0.0) / self._ramp, self._ramp)

    def sample(self, times: Reals) -> Reals:
        """Rows of position, velocity and acceleration, at increasing times."""
        samples = self._sample_full(times)
        if ramping := np.count_nonzero(times < self._ramp_end):
            u = np.maximum(times[:ramping] - self._ramp_start, 0) / self._ramp
            x, v, a = samples[:, :ramping]
            samples[:, :ramping] = _faded(x, v, a, u, self._ramp)
        return samples

    def extremes(self, start: float, end: float) -> Extremes:
        lowest, highest = np.full(3, math.inf), np.full(3, -math.inf)
        count = math.ceil((min(end, self.still_after) - start) / self.time_step * 2) + 1
        for first in range(0, max(count, 1), 2**16):
            times = start + self.time_step / 2 * np.arange(first, max(min(first + 2**16, count), 1))
            samples = self.sample(np.minimum(times, end))
            lowest, highest = np.fmin(lowest, samples.min(1)), np.fmax(highest, samples.max(1))
        return Extremes(lowest[0], highest[0], *np.maximum(-lowest, highest)[1:])


class Sinusoid(Motion):
    def __init__(self, amplitude: float, omega: float) -> None:
        self.reach, self._omega = amplitude, omega
        self.time_step = np.pi / 16 / omega

    def _full(self, t: float) -> Kinematics:
        omega = self._omega
        x = self.reach * math.sin(omega * t)
        return x, self.reach * omega * math.cos(omega * t), -omega * omega * x

    def _sample_full(self, times: Reals) -> Reals:
        phase, omega = self._omega * times, self._omega
        x = self.reach * np.sin(phase)
        return np.array([x, self.reach * omega * np.cos(phase), -omega * omega * x])

    def extremes(self, start: float, end: float) -> Extremes:
        settled = max(start, self._ramp_end) + 2 * np.pi / self._omega
        if end < settled:
            return super().extremes(start, end)
        speed = self.reach * self._omega
        return Extremes(-self.reach, self.reach, speed, speed * self._omega)


class Superposition(Motion):
    """A motion, and a correction that is added to it."""

    def __init__(self, main: Motion, correction: Motion) -> None:
        self.main, self.correction = main, correction
        self.reach = main.reach + correction.reach
        self.time_step = min(main.time_step, correction.time_step)
        self.still_after = max(main.still_after, correction.still_after)

    def _full(self, t: float) -> Kinematics:
        (x, v, a), (dx, dv, da) = self.main(t), self.correction(t)
        return x + dx, v + dv, a + da

    def _sample_full(self, times: Reals) -> Reals:
        return self.main.sample(times) + self.correction.sample(times)


class SplineMotion(Motion):
    """A quintic B-spline on even knots, whose coefficients are made a window at a time.

    `coefficients(first, count)` gives those of the knots at origin + spacing·(first, first + 1, …).
    """

    def __init__(
        self, coefficients: Callable[[int, int], Reals], origin: float, spacing: float, reach: float
    ) -> None:
        self._coefficients, self._origin = coefficients, origin
        self.time_step, self.reach = spacing, reach
        self._first, self._window = 1, np.empty(0)
        self._from = self._until = 0.0  # the places that the window covers

    def _full(self, t: float) -> Kinematics:
        place = (t - self._origin) / self.time_step
        if not self._from <= place < self._until:
            self._move_window(math.floor(place))
        return _spline_at(self._window, self._first, place, self.time_step)

    def _sample_full(self, times: Reals) -> Reals:
        places, samples = (times - self._origin) / self.time_step, np.empty((3, times.size))
        done = 0
        while done < times.size:
            self._move_window(math.floor(places[done]))
            done = _sample(self._window, self._first, places, done, self.time_step, samples)
        return samples

    def _move_window(self, knot: int) -> None:
        first = knot // _WINDOW * _WINDOW - _OVERLAP
        if first != self._first:
            self._first, self._window = first, self._coefficients(first, _WINDOW + 2 * _OVERLAP)
            self._from, self._until = first + 2.0, first + self._window.size - 3.0


def fixed_spline(knots: Reals, origin: float, spacing: float) -> SplineMotion:
    """A motion with these coefficients, which holds still before and after them."""

    def coefficients(first: int, count: int) -> Reals:
        return knots.take(np.arange(first, first + count), mode="clip")

    motion = SplineMotion(coefficients, origin, spacing, float(np.abs(knots).max()))
    motion.still_after = origin + spacing * knots.size
    return motion


def spline_through(
    position: Callable[[Reals], Reals], start: float, spacing: float, reach: float
) -> SplineMotion:
    """A motion that follows a function of time, which need only be defined from `start`."""
    unsmoothing = np.array([13, -112, 438, -112, 13]) / 240  # 1/spline_gain, to the fourth order

    def coefficients(first: int, count: int) -> Reals:
        knots = np.arange(first - 2, first + count + 2)
        values = position(start + spacing * np.abs(knots))
        first_four = position(start + spacing * np.arange(4.0))
        bend = first_four @ [2, -5, 4, -1]  # so that the start keeps its acceleration
        values = np.where(knots < 0, 2 * first_four[0] - values + bend * knots**2, values)
        # A run steps a little past its end, where the function may have no value. Hold the last.
        last = np.maximum.accumulate(np.arange(knots.size) * np.isfinite(values))
        return np.convolve(values[last], unsmoothing, "valid")

    return SplineMotion(coefficients, start, spacing, reach)


def spline_gain(angle: Reals) -> Reals:
    """What the spline makes of coefficients that turn by this angle from knot to knot."""
    return (66 + 52 * np.cos(angle) + 2 * np.cos(2 * angle)) / 120


@inline
def _spline(coefficients: Reals, first: int, place: float, spacing: float) -> Kinematics:
    knot, u = math.floor(place) - first, place - math.floor(place)
    a, b, c = coefficients[knot - 2], coefficients[knot - 1], coefficients[knot]
    d, e, f = coefficients[knot + 1], coefficients[knot + 2], coefficients[knot + 3]
    p0 = (a + 26 * b + 66 * c + 26 * d + e) / 120
    p1 = (-a - 10 * b + 10 * d + e) / 24
    p2 = (a + 2 * b - 6 * c + 2 * d + e) / 12
    p3 = (-a + 2 * b - 2 * d + e) / 12
    p4 = (a - 4 * b + 6 * c - 4 * d + e) / 24
    p5 = (-a + 5 * b - 10 * c + 10 * d - 5 * e + f) / 120
    position = p0 + u * (p1 + u * (p2 + u * (p3 + u * (p4 + u * p5))))
    slope = p1 + u * (2 * p2 + u * (3 * p3 + u * (4 * p4 + u * 5 * p5)))
    bend = 2 * p2 + u * (6 * p3 + u * (12 * p4 + u * 20 * p5))
    return position, slope / spacing, bend / spacing**2


@kernel
def _sample(
    coefficients: Reals, first: int, places: Reals, done: int, spacing: float, out: Reals
) -> int:
    """Fill in the columns that this window covers, and say how many are then done."""
    while done < places.size and places[done] < first + coefficients.size - 3:
        values = _spline(coefficients, first, places[done], spacing)
        out[0, done], out[1, done], out[2, done] = values
        done += 1
    return done


_spline_at = kernel(_spline)
