"""Wave statistics in the time domain, in memory that does not grow with the record."""

import math
from typing import NamedTuple

import numpy as np

from wavetank.analysis.series import Series
from wavetank.arrays import Complexes, Reals

HARMONICS = 4
_HEIGHT_BINS = 4096


class Levels(NamedTuple):
    """Each has an entry for every column."""

    mean: Reals
    deviation: Reals
    crest: Reals
    crest_time: Reals
    trough: Reals


def levels(series: Series) -> Levels:
    total, crest_time = np.zeros((2, series.width))
    crest, trough = np.full(series.width, -np.inf), np.full(series.width, np.inf)
    for _, values in series.blocks():
        total += values.sum(axis=0)
    mean = total / len(series)
    variance = sum(((values - mean) ** 2).sum(axis=0) for _, values in series.blocks())
    for times, values in series.blocks(halo=2):
        sharp, shift = _sharpened(values)
        top = sharp.argmax(axis=0), np.arange(series.width)
        when = times[top[0]] + series.interval * shift[top]
        crest_time = np.where(sharp[top] > crest, when, crest_time)
        crest, trough = np.maximum(crest, sharp[top]), np.minimum(trough, sharp.min(axis=0))
    return Levels(mean, np.sqrt(variance / len(series)), crest, crest_time, trough)


def _sharpened(values: Reals) -> tuple[Reals, Reals]:
    """Moves each turning point to its parabola's vertex, and says by how many rows."""
    rise, fall = values[1:-1] - values[:-2], values[1:-1] - values[2:]
    shift, sharp = np.zeros_like(values), values.copy()
    turning = (rise * fall >= 0) & (rise + fall != 0)
    np.divide(rise - fall, 2 * (rise + fall), out=shift[1:-1], where=turning)
    sharp[1:-1] += (rise - fall) * shift[1:-1] / 4
    return sharp, shift


class WaveTally:
    """Tallies one signal's waves, each from one downward crossing of its mean to the next."""

    def __init__(self, reach: float) -> None:
        """No wave is higher than `reach`."""
        self.count, self.highest = 0, math.nan
        self._first = self._last = math.nan
        self._top, self._bottom = -math.inf, math.inf
        # Narrow bins stand in for a sorted list of heights, which would grow with the record.
        self._bin_width = reach / (_HEIGHT_BINS - 1) or 1.0
        self._counts, self._sums = np.zeros((2, _HEIGHT_BINS))

    def add(self, times: Reals, values: Reals, sharp: Reals) -> None:
        """The samples must start with the last one of the previous call."""
        before = np.flatnonzero((values[:-1] > 0) & (values[1:] <= 0))
        starts = np.append(0, before + 1)
        tops, bottoms = np.maximum.reduceat(sharp, starts), np.minimum.reduceat(sharp, starts)
        tops[0], bottoms[0] = max(tops[0], self._top), min(bottoms[0], self._bottom)
        self._top, self._bottom = tops[-1], bottoms[-1]
        if not before.size:
            return
        share = values[before] / (values[before] - values[before + 1])
        crossings = times[before] + share * (times[before + 1] - times[before])
        heights = (tops - bottoms)[:-1]
        if math.isnan(self._first):
            self._first, heights = crossings[0], heights[1:]
        self._last, self.count = crossings[-1], self.count + heights.size
        self.highest = float(np.fmax.reduce(heights, initial=self.highest))
        bins = (heights / self._bin_width).astype(int)
        self._counts += np.bincount(bins, minlength=_HEIGHT_BINS)
        self._sums += np.bincount(bins, heights, _HEIGHT_BINS)

    @property
    def period(self) -> float:
        return float(self._last - self._first) / self.count if self.count else math.nan

    def mean_of_highest(self, share: float) -> float:
        if not (wanted := math.floor(share * self.count + 1e-9)):
            return math.nan
        counts, sums = self._counts[::-1], self._sums[::-1]
        taken = np.diff(np.minimum(np.cumsum(counts), wanted), prepend=0)
        return float(taken @ (sums / np.maximum(counts, 1))) / wanted


def zero_crossings(series: Series, found: Levels) -> list[WaveTally]:
    tallies = [WaveTally(reach) for reach in found.crest - found.trough]
    for number, (times, values) in enumerate(series.blocks(halo=2)):
        values = values - found.mean
        # A block's last row cannot be sharpened, so the next block takes it up again.
        fresh = slice(1 if number else 0, None)
        sharp = _sharpened(values)[0]
        for column, tally in enumerate(tallies):
            tally.add(times[fresh], values[fresh, column], sharp[fresh, column])
    return tallies


def times_of_shares(series: Series, shares: Reals) -> Reals:
    """The times by which these shares of the record's squared elevation have gone by."""
    wanted = shares * sum((values**2).sum() for _, values in series.blocks())
    found, so_far = np.full(shares.size, np.inf), 0.0
    for times, values in series.blocks():
        totals = so_far + np.cumsum((values**2).sum(axis=1))
        found = np.minimum(found, np.append(times, np.inf)[np.searchsorted(totals, wanted)])
        so_far = totals[-1]
    return found


def harmonics(series: Series, period: float) -> Complexes:
    """The c of η = mean + Re Σ c·exp(inωt), by least squares over the last whole periods.

    The shape is (harmonic, column). Those that the samples cannot tell are NaN.
    """
    found = np.full((HARMONICS, series.width), np.nan, dtype=complex)
    rows_per_period = period / series.interval
    periods = math.floor(len(series) / rows_per_period + 1e-9)
    count = min(HARMONICS, math.floor((rows_per_period - 1) / 2))
    if periods < 1 or count < 1:
        return found
    orders = np.arange(-count, count + 1)
    normal = np.zeros((orders.size, orders.size), dtype=complex)
    projected = np.zeros((orders.size, series.width), dtype=complex)
    for times, values in series.last(round(periods * rows_per_period)).blocks():
        basis = np.exp(1j * math.tau / period * np.outer(times, orders))
        normal += basis.conj().T @ basis
        projected += basis.conj().T @ values
    found[:count] = 2 * np.linalg.solve(normal, projected)[count + 1 :]
    return found
