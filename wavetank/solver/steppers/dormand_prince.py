"""The explicit Runge–Kutta pair of orders 5 and 4 of Dormand and Prince (1980)."""

import math

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import kernel
from wavetank.solver.state import State
from wavetank.solver.steppers.method import Method, Rates
from wavetank.spectral.grid import aligned

_TIMES = (0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1)
_TABLEAU = np.array(
    [
        [0, 0, 0, 0, 0, 0, 0],
        [1 / 5, 0, 0, 0, 0, 0, 0],
        [3 / 40, 9 / 40, 0, 0, 0, 0, 0],
        [44 / 45, -56 / 15, 32 / 9, 0, 0, 0, 0],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0, 0],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0, 0],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84, 0],
    ]
)
_ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
# The quartic that Shampine's dense output adds to the cubic through both ends of a step.
_QUARTIC = np.array(
    [
        -12715105075 / 11282082432,
        0,
        87487479700 / 32700410799,
        -10690763975 / 1880347072,
        701980252875 / 199316789632,
        -1453857185 / 822651844,
        69997945 / 29380423,
    ]
)
_FIRST, _LAST = np.eye(7)[[0, 6]]
_BEFORE, _AFTER, _WEIGHTS = 7, 8, 9  # rows of the work array, after the seven slopes


class DormandPrince(Method):
    """`weights` turn the squares of a state's entries into one squared size."""

    order, stages = 5, 6
    gains = 0.92, 0.17, 0.04  # as in Hairer and Wanner's DOPRI5

    def __init__(self, equations: Rates, state: State, weights: Reals) -> None:
        self._equations, self._entries = equations, weights.size
        self._work = aligned((10, weights.size + 8))
        rows = [state.over(row[: weights.size]) for row in self._work]
        self.state, self.rates = rows[_AFTER], rows[6]
        self.state.vector[:], rows[_WEIGHTS].vector[:] = state.vector, weights
        self._stages = [(i, _TIMES[i], rows[i]) for i in range(1, 7)]

    def refresh(self, t: float) -> None:
        self._equations(t, self.state, self.rates)

    def begin(self, allowed: float) -> float:
        _begin(self._work)
        return math.inf

    def attempt(self, t: float, step: float, end: float) -> tuple[float, float]:
        work, state, equations = self._work, self.state, self._equations
        for stage, fraction, slope in self._stages:
            _trial(work, stage, step)
            equations(end if fraction == 1 else t + fraction * step, state, slope)
        return _measure(work, step)

    def retreat(self) -> None:
        self._work[_AFTER] = self._work[_BEFORE]

    def between(self, fraction: float, step: float) -> State:
        u = fraction
        weights = u * u * (3 - 2 * u) * _TABLEAU[6] + (u * (1 - u)) ** 2 * _QUARTIC
        weights += u * (1 - u) * ((1 - u) * _FIRST - u * _LAST)
        vector = self._work[_BEFORE] + step * weights @ self._work[:7]
        return self.state.over(vector[: self._entries])


@kernel
def _begin(work: Reals) -> None:
    for j in range(work.shape[1]):
        work[_BEFORE, j], work[0, j] = work[_AFTER, j], work[6, j]


@kernel
def _trial(work: Reals, stage: int, step: float) -> None:
    """Set the state at which a stage is evaluated. Slopes not yet found have no weight in it."""
    a, b, c = step * _TABLEAU[stage, 0], step * _TABLEAU[stage, 1], step * _TABLEAU[stage, 2]
    d, e, f = step * _TABLEAU[stage, 3], step * _TABLEAU[stage, 4], step * _TABLEAU[stage, 5]
    last = stage - 1  # stale rows might hold NaNs, so read a fresh one in their place
    k1, k2, k3 = work[min(1, last)], work[min(2, last)], work[min(3, last)]
    k4, k5 = work[min(4, last)], work[last]
    for j in range(work.shape[1]):
        change = a * work[0, j] + b * k1[j] + c * k2[j] + d * k3[j] + e * k4[j] + f * k5[j]
        work[_AFTER, j] = work[_BEFORE, j] + change


@kernel
def _measure(work: Reals, step: float) -> tuple[float, float]:
    """The sizes of a step's error, and of the state that it began from."""
    errors = size = 0.0
    for j in range(work.shape[1]):
        error = 0.0
        for stage in range(7):
            error += _ERROR[stage] * work[stage, j]
        errors += work[_WEIGHTS, j] * error * error
        size += work[_WEIGHTS, j] * work[_BEFORE, j] ** 2
    return step * math.sqrt(errors), math.sqrt(size)
