"""Chooses the length of each step, for any method."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import kernel
from wavetank.solver.state import State, copied
from wavetank.solver.steppers.method import Method


class StepControl(NamedTuple):
    """The usual limits of an adaptive Runge–Kutta scheme, and the automatic tolerance."""

    first_step: float = 1 / 16
    shortest_step: float = 1e-4
    """Of the longest step. A run that needs a shorter one has collapsed."""
    most_shrinking: float = 0.2
    most_growth: float = 2.0
    retry_safety: float = 0.9
    least_error: float = 1e-4
    """Of the tolerance. A smaller error counts as this in choosing the next step."""
    per_unresolved: float = 0.1
    """The tolerance, over what the grid leaves unresolved. The steps then leave
    about half as much error as the grid does."""
    per_unresolved_if_steady: float = 0.02
    """In steady waves the steps are as long as is stable, and their noise fills any tolerance."""


CONTROL = StepControl()


class StepCollapseError(ArithmeticError):
    """No step of a useful length meets the tolerance."""

    def __init__(self, finite: bool) -> None:
        self.finite = finite


@kernel
def _unresolved(eta: Reals, per_mode: int) -> float:
    """The RMS elevation in the last modes before those that are damped, away from any walls.

    Higher modes hold the steps' own noise too. A paddle leaves a kink at its wall, which does no
    harm further on, so differences between modes weigh the surface by a sine from end to end.
    """
    total = 0.0
    for j in range(3 * eta.size // 8, eta.size // 2):
        total += (eta[j] if per_mode == 2 else (eta[j + 1] - eta[j - 1]) / 2) ** 2
    return math.sqrt(total / 2)


class Stepper:
    """Marches a state. Errors are weighed against `size`, the largest that the state has had.

    Between two `tolerances`, it keeps one that is in step with what the grid has failed to resolve.
    """

    def __init__(
        self,
        method: Method,
        t: float,
        tolerances: tuple[float, float],
        size: float,
        longest_step: float,
    ) -> None:
        self._method, self._longest_step = method, longest_step
        self.tolerance, self._loosest = tolerances
        self._eta = method.state.named()["eta"]
        self.state, self.rates = method.state, method.rates
        self.t = self.previous_t = t
        self.size, self.next_step = size, longest_step * CONTROL.first_step
        self.steps = self.rejected = 0
        self._last_error, self._between_samples = 1.0, math.inf
        self.refresh()

    @property
    def evaluations(self) -> int:
        """Of the right-hand side, in all the steps that it has tried."""
        return (self.steps + self.rejected) * self._method.stages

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
        self.state.carried = copied(state.carried)
        self.refresh()

    def advance(
        self, limit: float = math.inf, longest: float = math.inf, roughly: bool = False
    ) -> None:
        """Take one step, to no later than `limit`. `roughly` is at the loosest tolerance."""
        method, t = self._method, self.t
        self.next_step = min(self.next_step, longest)
        if self._stale:
            self.refresh()
        if self.tolerance < self._loosest:
            left = _unresolved(self._eta.ravel(), self._eta.shape[1]) / self.size
            factor = (
                CONTROL.per_unresolved_if_steady if method.follows_waves else CONTROL.per_unresolved
            )
            self.tolerance = min(max(self.tolerance, factor * left), self._loosest)
        tolerance = self._loosest if roughly else self.tolerance
        self._between_samples = method.begin(tolerance * self.size)
        if not method.follows_waves:
            self.next_step = min(self.next_step, self._between_samples)
        most_growth = CONTROL.most_growth
        while True:
            step, end = self.next_step, t + self.next_step
            if limit - t <= step * 1.01:
                step, end = limit - t, limit
            elif limit - t < 2 * step:  # two even steps, not one and a sliver
                step, end = (limit - t) / 2, (limit + t) / 2
            error, size = method.attempt(t, step, end)
            error /= tolerance * max(self.size, size)
            if error <= 1:
                break
            self.rejected, most_growth = self.rejected + 1, 1.0
            shrinking = (
                CONTROL.retry_safety * error ** (-1 / method.order) if error < math.inf else 0
            )
            self.next_step = step * max(CONTROL.most_shrinking, shrinking)
            self._check_step(error)
        error = max(error, CONTROL.least_error)
        safety, gain, memory = method.gains
        growth = safety * error**-gain * self._last_error**memory
        self.next_step = min(self._longest_step, step * min(most_growth, growth))
        self._last_error, self.size = error, max(self.size, size)
        self.previous_t, self.t = t, end
        self.steps += 1
        if end < limit:
            self._check_step(error)

    def _check_step(self, error: float) -> None:
        if self.next_step < max(CONTROL.shortest_step * self._longest_step, 4 * math.ulp(self.t)):
            if not error <= 1:
                self._method.retreat()
            self.refresh()
            raise StepCollapseError(finite=math.isfinite(error))

    def inner_times(self) -> list[float]:
        """Those within the last step at which a record needs samples too."""
        if not self._method.follows_waves:
            return []
        step = self.t - self.previous_t
        count = math.ceil(step / self._between_samples)
        return [self.previous_t + step * part / count for part in range(1, count)]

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
        saved |= self._method.save()
        return saved | {"control": np.array(control), "tolerance": np.array(self.tolerance)}

    def restore(self, saved: Mapping[str, np.ndarray]) -> None:
        """Extras that were not saved have been at zero."""
        for name, values in self._named().items():
            values[:] = saved.get(name, 0.0)
        self.t, self.next_step, self.size, self._last_error, *counts = saved["control"].tolist()
        self.steps, self.rejected = map(int, counts)
        self._method.restore(saved)
        self.tolerance = float(saved.get("tolerance", self.tolerance))
        self.previous_t, self._stale = self.t, False

    def _named(self) -> dict[str, np.ndarray]:
        return self.state.named() | {f"{k}_rate": v for k, v in self.rates.named().items()}
