"""Chooses the length of each step, for any method."""

import math
from collections.abc import Mapping

import numpy as np

from wavetank.arrays import Reals
from wavetank.solver.state import State
from wavetank.solver.steppers.method import Method

_COLLAPSE = 1e-4  # of the longest step
_FIRST_STEP = 1 / 16  # of the longest
_MOST_SHRINKING, _MOST_GROWTH = 0.2, 2.0
_RETRY_SAFETY, _SAFETY = 0.9, 0.92
# Gustafsson's proportional–integral control, with the gains of Hairer and Wanner's DOPRI5.
_MEMORY_GAIN = 0.04
_LEAST_ERROR = 1e-4


class StepCollapseError(ArithmeticError):
    """No step of a useful length meets the tolerance."""

    def __init__(self, finite: bool) -> None:
        self.finite = finite


class Stepper:
    """Marches a state. Errors are weighed against `size`, the largest that the state has had."""

    def __init__(
        self, method: Method, t: float, tolerance: float, size: float, longest_step: float
    ) -> None:
        self._method, self._tolerance, self._longest_step = method, tolerance, longest_step
        self._gain = 1 / method.order - 0.75 * _MEMORY_GAIN
        self.state, self.rates = method.state, method.rates
        self.t = self.previous_t = t
        self.size, self.next_step = size, longest_step * _FIRST_STEP
        self.steps = self.rejected = 0
        self._last_error = 1.0
        self.refresh()

    def refresh(self) -> None:
        self._method.refresh(self.t)
        self._stale = False

    def forcing_changed(self) -> None:
        """Have the rates recomputed, once, before they are next used."""
        self._stale = True

    def add_to_rates(self, change: Reals) -> None:
        """For a change of forcing that does not depend on the state."""
        np.add(self.rates.vector, change, out=self.rates.vector)

    def set_state(self, t: float, state: State) -> None:
        self.state.vector[:], self.t, self.previous_t = state.vector, t, t
        self.refresh()

    def advance(self, limit: float = math.inf, longest: float = math.inf) -> None:
        """Take one step, which ends no later than `limit`."""
        method, t = self._method, self.t
        self.next_step = min(self.next_step, longest)
        if self._stale:
            self.refresh()
        method.begin()
        while True:
            step, end = self.next_step, t + self.next_step
            if limit - t <= step * 1.01:
                step, end = limit - t, limit
            elif limit - t < 2 * step:  # two even steps, not one and a sliver
                step, end = (limit - t) / 2, (limit + t) / 2
            error, size = method.attempt(t, step, end)
            error /= self._tolerance * max(self.size, size)
            if error <= 1:
                break
            self.rejected += 1
            shrinking = _RETRY_SAFETY * error ** (-1 / method.order) if error < math.inf else 0
            self.next_step = step * max(_MOST_SHRINKING, shrinking)
            self._check_step(error)
        error = max(error, _LEAST_ERROR)
        growth = _SAFETY * error**-self._gain * self._last_error**_MEMORY_GAIN
        self.next_step = min(self._longest_step, step * min(_MOST_GROWTH, growth))
        self._last_error, self.size = error, max(self.size, size)
        self.previous_t, self.t = t, end
        self.steps += 1
        if end < limit:
            self._check_step(error)

    def _check_step(self, error: float) -> None:
        if self.next_step < max(_COLLAPSE * self._longest_step, 4 * math.ulp(self.t)):
            if not error <= 1:
                self._method.retreat()
            self.refresh()
            raise StepCollapseError(finite=math.isfinite(error))

    def state_at(self, t: float) -> State:
        """A copy of the state at a time within the last step."""
        if t >= self.t or self.previous_t == self.t:
            return self.state.copy()
        step = self.t - self.previous_t
        return self._method.between((t - self.previous_t) / step, step)

    def save(self) -> dict[str, np.ndarray]:
        if self._stale:
            self.refresh()
        control = [self.t, self.next_step, self.size, self._last_error, self.steps, self.rejected]
        saved = {name: values.copy() for name, values in self._named().items()}
        return saved | {"control": np.array(control)}

    def restore(self, saved: Mapping[str, np.ndarray]) -> None:
        """Extras that were not saved have been at zero."""
        for name, values in self._named().items():
            values[:] = saved.get(name, 0.0)
        self.t, self.next_step, self.size, self._last_error, *counts = saved["control"].tolist()
        self.steps, self.rejected = map(int, counts)
        self.previous_t, self._stale = self.t, False

    def _named(self) -> dict[str, np.ndarray]:
        return self.state.named() | {f"{k}_rate": v for k, v in self.rates.named().items()}
