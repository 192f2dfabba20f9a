"""Values in order of size, in memory that does not grow with their number."""

import math

import numpy as np

from wavetank.arrays import Reals

_BINS = 4096


class Ranking:
    """Narrow bins stand in for a sorted list. A value alone in its bin is kept exactly."""

    def __init__(self, reach: float) -> None:
        """The values lie between 0 and `reach`."""
        self.count, self.highest = 0, math.nan
        self._bin_width = reach / (_BINS - 1) or 1.0
        self._counts, self._sums = np.zeros((2, _BINS))

    def add(self, values: Reals) -> None:
        self.count += values.size
        self.highest = float(np.fmax.reduce(values, initial=self.highest))
        bins = (values / self._bin_width).astype(int).clip(0, _BINS - 1)
        self._counts += np.bincount(bins, minlength=_BINS)
        self._sums += np.bincount(bins, values, _BINS)

    def _descending(self) -> tuple[Reals, Reals]:
        """The value of each filled bin, and how many values it and the higher bins hold."""
        filled = np.flatnonzero(self._counts)[::-1]
        return self._sums[filled] / self._counts[filled], np.cumsum(self._counts[filled])

    def mean_of_highest(self, share: float) -> float:
        if not (wanted := math.floor(share * self.count + 1e-9)):
            return math.nan
        values, ranks = self._descending()
        return float(np.diff(np.minimum(ranks, wanted), prepend=0) @ values) / wanted

    def exceeded_by(self, share: float) -> float:
        """Read off the exceedance curve. NaN if there are too few values to reach that share."""
        rank = share * (self.count + 1)
        if not 1 <= rank <= self.count:
            return math.nan
        values, ranks = self._descending()
        higher, lower = values[np.searchsorted(ranks, [math.floor(rank), math.ceil(rank)])]
        return float(higher + (lower - higher) * (rank % 1))

    def exceedance(self) -> tuple[Reals, Reals]:
        """Values from the highest down, and the chance of each: i / (N + 1) for the i-th of N."""
        values, ranks = self._descending()
        return values, ranks / (self.count + 1)
