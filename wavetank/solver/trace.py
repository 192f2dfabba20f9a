"""Quantities that are measured once a step, and interpolated or integrated between steps."""

from collections.abc import Mapping
from itertools import accumulate, pairwise

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import kernel
from wavetank.spectral.interpolation import STENCIL, interpolate, lagrange_weight

_CAPACITY = 128
_QUADRATURE_STENCIL = 6
_SHORTEST_FRACTION = 0.2  # of a step: the noise in a much shorter one would be magnified
_GAUSS_POINTS = (1 + np.sqrt(0.6) * np.array([-1, 0, 1])) / 2
_GAUSS_WEIGHTS = np.array([5, 8, 5]) / 18


class Trace:
    """The latest samples of some named channels, and their integrals if they are rates.

    No value depends on when it is asked for, or on when old samples were dropped.
    """

    def __init__(self, widths: Mapping[str, int], rates: bool = False) -> None:
        edges = pairwise(accumulate(widths.values(), initial=0))
        self.columns = {name: slice(*edge) for name, edge in zip(widths, edges, strict=True)}
        channels = self.channels = sum(widths.values())
        self._times = np.zeros(_CAPACITY)
        self._samples = np.zeros((_CAPACITY, channels))
        self._rows = list(self._samples)
        self._count = self._integrated = 0
        self._totals = np.zeros(channels if rates else 0)

    @property
    def full(self) -> bool:
        return self._count == _CAPACITY

    @property
    def earliest(self) -> float:
        return self._times[0]

    @property
    def latest(self) -> float:
        return self._times[self._count - 1]

    @property
    def settled(self) -> float:
        """Later samples will not change any value before this time."""
        return self._times[self._count - STENCIL // 2] if self._count >= STENCIL else -np.inf

    def new_row(self, t: float) -> Reals:
        self._times[self._count] = t
        self._count += 1
        return self._rows[self._count - 1]

    def at(self, times: Reals, columns: slice = slice(None), is_smooth: bool = True) -> Reals:
        """Where steps shrink abruptly, a polynomial can swing far from its samples. A straight
        line then stands in for it."""
        places, samples = self._times[: self._count], self._samples[: self._count, columns]
        if not is_smooth:
            return interpolate(places, samples, times, stencil=2)
        values = interpolate(places, samples, times)
        near = (np.searchsorted(places, times)[:, None] + np.arange(-2, 2)).clip(0, places.size - 1)
        low, high = samples[near].min(axis=1), samples[near].max(axis=1)
        if (wild := np.abs(2 * values - low - high) > 2 * (high - low)).any():
            values[wild] = interpolate(places, samples, times, stencil=2)[wild]
        return values

    def integrals(self, t: float) -> Reals:
        """The rates' integrals up to a time within the last step."""
        self._settle(self._count - 2)
        totals = self._totals.copy()
        _integrate(self._times, self._samples, self._integrated, self._count - 1, t, totals)
        return totals

    def _settle(self, last: int) -> None:
        _integrate(self._times, self._samples, self._integrated, last, np.inf, self._totals)
        self._integrated = max(self._integrated, last)

    def trim(self) -> None:
        """Drop the samples that only settled times need."""
        self._settle(self._count - 2)
        dropped = max(self._count - STENCIL, 0)
        self._count, self._integrated = self._count - dropped, self._integrated - dropped
        self._times[: self._count] = self._times[dropped : dropped + self._count]
        self._samples[: self._count] = self._samples[dropped : dropped + self._count]

    def restart(self) -> None:
        """Drop all samples, since the next ones do not follow smoothly from them."""
        self._settle(self._count - 1)
        self._count = self._integrated = 0

    def save(self) -> dict[str, np.ndarray]:
        saved = {"times": self._times[: self._count], "integrated": np.array(self._integrated)}
        for name, columns in self.columns.items():
            saved[f"{name}_samples"] = self._samples[: self._count, columns]
            saved[f"{name}_totals"] = self._totals[columns]
        return {name: values.copy() for name, values in saved.items()}

    def restore(self, saved: Mapping[str, np.ndarray]) -> None:
        """A channel that was not saved has been at zero."""
        self._count, self._integrated = saved["times"].size, int(saved["integrated"])
        self._times[: self._count] = saved["times"]
        for name, columns in self.columns.items():
            self._samples[: self._count, columns] = saved.get(f"{name}_samples", 0.0)
            self._totals[columns] = saved.get(f"{name}_totals", 0.0)


@kernel
def _integrate(
    times: Reals, samples: Reals, first: int, last: int, until: float, totals: Reals
) -> None:
    """Add the steps between two samples, each by the polynomial through it and those before."""
    for step in range(first, last):
        length = min(times[step + 1], until) - times[step]
        oldest, least = step, _SHORTEST_FRACTION * (times[step + 1] - times[step])
        while oldest > max(step + 2 - _QUADRATURE_STENCIL, 0):
            if times[oldest] - times[oldest - 1] < least:
                break
            oldest -= 1
        for i in range(oldest, step + 2):
            weight = 0.0
            for point in range(_GAUSS_POINTS.size):
                t = times[step] + length * _GAUSS_POINTS[point]
                weight += _GAUSS_WEIGHTS[point] * lagrange_weight(times, oldest, step + 2, i, t)
            for rate in range(totals.size):
                totals[rate] += length * weight * samples[i, rate]
