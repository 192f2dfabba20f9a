"""The Dormand–Prince 5(4) pair, with step control and dense output."""

import math
from collections.abc import Callable

import numpy as np

from wavetank.arrays import Coefficients, Reals
from wavetank.compiled.jit import kernel
from wavetank.spectral.grid import aligned

Rates = Callable[[float, Coefficients, Coefficients], None]
"""Given a time and a state, fills in the state's rates."""

_TIMES = (0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1)
_SHARES = np.array(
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
_COLLAPSE = 1e-4  # of the longest step


class StepCollapseError(ArithmeticError):
    """No step of a useful length meets the tolerance."""

    def __init__(self, finite: bool) -> None:
        self.finite = finite


class Stepper:
    """Marches a state. Errors are weighed against the largest size that the state has had.

    `weights` turn the squares of a state's entries into one squared size. The last call to `rates`
    in a step is always for the new state.
    """

    def __init__(
        self,
        rates: Rates,
        t: float,
        state: Coefficients,
        weights: Reals,
        tolerance: float,
        least_size: float,
        longest_step: float,
    ) -> None:
        self._rates, self._tolerance, self.longest_step = rates, tolerance, longest_step
        entries = weights.size
        self._work = aligned((10, entries + 8))
        rows = [row[:entries].view(state.dtype).reshape(state.shape) for row in self._work]
        self._slopes, self.state, self.rates = rows[:7], rows[_AFTER], rows[6]
        self._work[_WEIGHTS, :entries] = weights
        self._stages = [(i, _TIMES[i], self._slopes[i]) for i in range(1, 7)]
        self.state[:] = state
        self.t = self.previous_t = t
        self.size = max(least_size, math.sqrt(weights @ self._work[_AFTER, :entries] ** 2))
        self.next_step = longest_step / 16
        self.steps = self.rejected = 0
        self._last_error = 1.0
        self.refresh()

    def refresh(self) -> None:
        """Recompute the rates, after the state or the forcing has jumped."""
        self._rates(self.t, self.state, self.rates)

    def advance(self, limit: float = math.inf) -> None:
        """Take one step, which ends no later than `limit`."""
        work, state, rates, t = self._work, self.state, self._rates, self.t
        _begin(work)
        while True:
            step, end = self.next_step, t + self.next_step
            if limit - t <= step * 1.01:
                step, end = limit - t, limit
            elif limit - t < 2 * step:  # two even steps, not one and a sliver
                step, end = (limit - t) / 2, (limit + t) / 2
            for stage, fraction, slope in self._stages:
                _trial(work, stage, step)
                rates(end if stage > 4 else t + fraction * step, state, slope)
            error, size = _measure(work, step)
            error /= self._tolerance * max(self.size, size)
            if error <= 1:
                break
            self.rejected += 1
            self.next_step = step * (max(0.2, 0.9 * error**-0.2) if error < math.inf else 0.2)
            self._check_step(error)
        error = max(error, 1e-4)
        growth = min(2.0, 0.92 * error**-0.17 * self._last_error**0.04)
        self.next_step = min(self.longest_step, step * growth)
        self._last_error, self.size = error, max(self.size, size)
        self.previous_t, self.t = t, end
        self.steps += 1
        if end < limit:
            self._check_step(error)

    def _check_step(self, error: float) -> None:
        if self.next_step < max(_COLLAPSE * self.longest_step, 4 * math.ulp(self.t)):
            if not error <= 1:
                self._work[_AFTER] = self._work[_BEFORE]
            self.refresh()
            raise StepCollapseError(finite=math.isfinite(error))

    def state_at(self, t: float) -> Coefficients:
        """The state at a time within the last step."""
        if t >= self.t or self.previous_t == self.t:
            return self.state.copy()
        step = self.t - self.previous_t
        u = (t - self.previous_t) / step
        shares = u * u * (3 - 2 * u) * _SHARES[6] + (u * (1 - u)) ** 2 * _QUARTIC
        shares += u * (1 - u) * ((1 - u) * _FIRST - u * _LAST)
        flat = self._work[_BEFORE] + step * shares @ self._work[:7]
        return flat[:-8].view(self.state.dtype).reshape(self.state.shape)

    def save(self) -> dict[str, np.ndarray]:
        control = [self.t, self.next_step, self.size, self._last_error, self.steps, self.rejected]
        return {
            "state": self.state.copy(),
            "rates": self.rates.copy(),
            "control": np.array(control),
        }

    def restore(self, saved: dict[str, np.ndarray]) -> None:
        self.state[:], self.rates[:] = saved["state"], saved["rates"]
        self.t, self.next_step, self.size, self._last_error, *counts = saved["control"].tolist()
        self.steps, self.rejected = map(int, counts)
        self.previous_t = self.t


@kernel
def _begin(work: Reals) -> None:
    for j in range(work.shape[1]):
        work[_BEFORE, j], work[0, j] = work[_AFTER, j], work[6, j]


@kernel
def _trial(work: Reals, stage: int, step: float) -> None:
    """Set the state at which a stage is evaluated. Slopes not yet found have no share in it."""
    a, b, c = step * _SHARES[stage, 0], step * _SHARES[stage, 1], step * _SHARES[stage, 2]
    d, e, f = step * _SHARES[stage, 3], step * _SHARES[stage, 4], step * _SHARES[stage, 5]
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
