"""The waves at each gauge, from nothing but the records and their places."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from wavetank.analysis import statistics
from wavetank.analysis.filters import hilbert_transform
from wavetank.analysis.sea_state import SeaState
from wavetank.analysis.series import Series
from wavetank.analysis.spectra import Segments, spectral_figures
from wavetank.arrays import Complexes, Reals

_GAUGES_AT_ONCE = 16
_CALM = 1e-12  # of the depth
DRY = 1e-6  # of the depth
_PARTS = 4
_QUIET = 0.3  # of the largest height; a node's own height is no yardstick for its changes
_DRIFT = 0.05
_CHANCE = 3.0  # over √waves: how far the parts of a steady sea may differ in height


class Window(NamedTuple):
    start: float
    end: float


@dataclass(frozen=True)
class GaugeRecords:
    """Elevations at fixed places, computed or measured, over one stretch of time."""

    x: Reals
    series: Callable[[Sequence[int]], Series]
    """The records of some gauges, by their indices in `x`."""

    @property
    def window(self) -> Window:
        series = self.series([0])
        return Window(series.start, series.end)

    def between(self, start: float, end: float) -> "GaugeRecords":
        return GaugeRecords(self.x, lambda gauges: self.series(gauges).between(start, end))

    def batches(self, gauges: Sequence[int]) -> Iterator[Series]:
        for first in range(0, len(gauges), _GAUGES_AT_ONCE):
            yield self.series(gauges[first : first + _GAUGES_AT_ONCE]).held()


class GaugeFigures(NamedTuple):
    """In metres and seconds. A figure that cannot be had is NaN."""

    waves: int
    mean: float
    Hm0: float
    Tp: float
    Tz: float
    Hmean: float
    H13: float
    Hmax: float
    crest: float
    crest_time: float
    trough: float
    H2pct: float
    H: float
    """Of regular waves: the mean of each period's highest level less its lowest."""
    Tm01: float
    Tm_10: float
    Hm0_short: float
    Hm0_long: float
    skewness: float
    asymmetry: float
    kurtosis: float


class Drift(NamedTuple):
    """The least and the greatest Hm0 of the parts of one gauge's record."""

    gauge: int
    lowest: float
    highest: float


def gauge_figures(
    records: GaugeRecords, gauges: Sequence[int], depth: float, sea: SeaState, split: float
) -> list[GaugeFigures]:
    """`split` is the frequency (Hz) that parts long waves from short ones."""
    batches = records.batches(gauges)
    return [figures for batch in batches for figures in _figures(batch, depth, sea, split)]


def _figures(series: Series, depth: float, sea: SeaState, split: float) -> Iterator[GaugeFigures]:
    levels = statistics.levels(series)
    calm = levels.deviation <= _CALM * depth
    peaks = Segments.smoothing(series, sea.random_period).peak_periods()
    # Part of a period would bias the mean and the shape of regular waves.
    whole = series.whole_periods(sea.regular_period)
    mean, deviation = levels[:2] if len(whole) == len(series) else statistics.levels(whole)[:2]
    deviation = np.where(calm, 0.0, deviation)
    skewness, kurtosis = (statistics.standard_moment(whole, mean, deviation, n) for n in (3, 4))
    fine = Segments.long(whole)
    if sea.regular_period:  # steady waves need not count alike, so they can have the best window
        fine = replace(fine, taper=1.0)
    spectral = spectral_figures(fine.frequency, fine.density(), split)
    turned = hilbert_transform(fine.series, mean)
    asymmetry = statistics.standard_moment(turned, np.zeros(1), deviation, 3)
    tops, bottoms = np.full((2, series.width), np.nan)
    if sea.regular_period:
        tops, bottoms = statistics.periodic_extremes(series, sea.regular_period)
    for i, waves in enumerate(statistics.zero_crossings(series, levels)):
        waves = statistics.WaveTally(0.0) if calm[i] else waves
        # Without a whole wave, the spectrum says more of the record's length than of the water.
        mean_period, energy_period, long_share = (
            float(figure[i]) if waves.count else math.nan for figure in spectral
        )
        height = float(4 * levels.deviation[i])
        yield GaugeFigures(
            waves=waves.count,
            mean=float(mean[i]),
            Hm0=height,
            Tp=math.nan if calm[i] else float(peaks[i]),
            Tz=waves.period,
            Hmean=waves.heights.mean_of_highest(1),
            H13=waves.heights.mean_of_highest(1 / 3),
            Hmax=waves.heights.highest,
            crest=float(levels.crest[i]),
            crest_time=float(levels.crest_time[i]),
            trough=float(levels.trough[i]),
            H2pct=waves.heights.exceeded_by(0.02),
            H=float(tops[i] - bottoms[i]),
            Tm01=mean_period,
            Tm_10=energy_period,
            Hm0_short=height * math.sqrt(abs(1 - long_share)),
            Hm0_long=height * math.sqrt(long_share),
            skewness=float(skewness[i]),
            asymmetry=float(asymmetry[i]),
            kurtosis=float(kurtosis[i]),
        )


def gauge_harmonics(records: GaugeRecords, gauges: Sequence[int], period: float) -> Complexes:
    """The shape is (gauge, harmonic)."""
    return np.hstack([statistics.harmonics(batch, period) for batch in records.batches(gauges)]).T


def dry_shares(
    records: GaugeRecords, gauges: Sequence[int], floor: Reals, troughs: Reals, depth: float
) -> Reals:
    """The share of the time for which each gauge reads its `floor`, the height of the bed."""
    shares, dry_below = np.zeros(len(gauges)), floor + DRY * depth
    for i in np.flatnonzero(troughs <= dry_below).tolist():
        series = records.series([gauges[i]])
        shares[i] = sum((values <= dry_below[i]).sum() for _, values in series.blocks()) / len(
            series
        )
    return shares


def worst_drift(
    records: GaugeRecords, gauges: Sequence[int], period: float, *, regular: bool
) -> Drift | None:
    """None if the height is steady at every gauge, or the records are too short to tell."""
    whole = records.series(gauges[:1])
    rows_per_period = period / whole.interval
    periods = math.floor(len(whole) / rows_per_period)
    if periods < 2:
        return None
    each = max(periods // _PARTS, 1)
    length = round(each * rows_per_period)
    if length < 2:
        return None
    starts = np.linspace(0, len(whole) - length, _PARTS).astype(int)
    heights = 4 * np.hstack(
        [
            [statistics.levels(batch.part(start, length)).deviation for start in starts]
            for batch in records.batches(gauges)
        ]
    )
    lowest, highest = heights.min(axis=0), heights.max(axis=0)
    change = (highest - lowest) / np.maximum(highest, _QUIET * highest.max() or 1.0)
    # Parts that miss whole periods by half a row differ by about that much.
    allowed = _DRIFT + 0.5 / length if regular else _CHANCE / math.sqrt(each)
    worst = change.argmax()
    return Drift(gauges[worst], lowest[worst], highest[worst]) if change[worst] > allowed else None
