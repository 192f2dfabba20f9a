"""Wave statistics in the time domain, in memory that does not grow with the record."""

import math
from typing import NamedTuple

import numpy as np

from wavetank.analysis.ranking import Ranking
from wavetank.analysis.series import Series
from wavetank.arrays import Complexes, Reals

HARMONICS = 4
_LONGEST_PERIOD = 2**15  # rows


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


def standard_moment(series: Series, mean: Reals, deviation: Reals, order: int) -> Reals:
    """The skewness for an order of 3, and the kurtosis for 4. NaN for a constant."""
    scale = np.where(deviation > 0, deviation, np.nan)
    total = np.zeros(series.width)
    for _, values in series.blocks():
        scaled = (values - mean) / scale
        total += (scaled**2 * scaled ** (order - 2)).sum(axis=0)  # NumPy is slow past squares
    return total / len(series)


def correlation(products: Reals) -> float:
    """Of a and b, from the summed products of (1, a, b) with itself."""
    means = products / (products[0, 0] or math.nan)
    covariance = means[1:, 1:] - np.outer(means[0, 1:], means[0, 1:])
    return covariance[0, 1] / (math.sqrt(abs(covariance[0, 0] * covariance[1, 1])) or math.nan)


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
        """No wave is higher than `reach`. Troughs are depths below the mean."""
        self.heights, self.crests, self.troughs = (Ranking(reach) for _ in range(3))
        self._first = self._last = math.nan
        self._top, self._bottom = -math.inf, math.inf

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
        whole = slice(0, -1)
        if math.isnan(self._first):
            self._first, whole = crossings[0], slice(1, -1)
        self._last = crossings[-1]
        self.heights.add((tops - bottoms)[whole])
        self.crests.add(tops[whole])
        self.troughs.add(-bottoms[whole])

    @property
    def count(self) -> int:
        return self.heights.count

    @property
    def period(self) -> float:
        return float(self._last - self._first) / self.count if self.count else math.nan


def zero_crossings(series: Series, found: Levels, sharpen: bool = True) -> list[WaveTally]:
    tallies = [WaveTally(reach) for reach in found.crest - found.trough]
    for number, (times, values) in enumerate(series.blocks(halo=2)):
        values = values - found.mean
        # A block's last row cannot be sharpened, so the next block takes it up again.
        fresh = slice(1 if number else 0, None)
        sharp = _sharpened(values)[0] if sharpen else values
        for column, tally in enumerate(tallies):
            tally.add(times[fresh], values[fresh, column], sharp[fresh, column])
    return tallies


def periodic_extremes(series: Series, period: float) -> Reals:
    """The mean of each period's highest level, and of its lowest, by (2, column).

    Unlike zero crossings, this is not misled by a second crest within the period.
    """
    rows_per_period = period / series.interval
    # Each span is a little longer than the period, so that no crest is lost between two.
    length = math.ceil(rows_per_period) + 2
    if not 4 < length <= min(len(series), _LONGEST_PERIOD):
        return np.full((2, series.width), np.nan)
    total, count = np.zeros((2, series.width)), 0
    for _, values in series.blocks(halo=length):
        sharp = _sharpened(values)[0]
        for first in range(0, len(values) - length + 1, length):
            span = sharp[first : first + length]
            total, count = total + np.array([span.max(axis=0), span.min(axis=0)]), count + 1
    return total / count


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
    count = min(HARMONICS, math.floor((rows_per_period - 1) / 2))
    if len(series) < rows_per_period - 1e-9 or count < 1:
        return found
    orders = np.arange(-count, count + 1)
    normal = np.zeros((orders.size, orders.size), dtype=complex)
    projected = np.zeros((orders.size, series.width), dtype=complex)
    for times, values in series.whole_periods(period).blocks():
        basis = np.exp(1j * math.tau / period * np.outer(times, orders))
        normal += basis.conj().T @ basis
        projected += basis.conj().T @ values
    found[:count] = 2 * np.linalg.solve(normal, projected)[count + 1 :]
    return found
