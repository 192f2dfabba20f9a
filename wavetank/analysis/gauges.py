"""The waves at each gauge, from nothing but the records and their places."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wavetank.analysis import statistics
from wavetank.analysis.series import Series
from wavetank.analysis.spectra import Segments
from wavetank.arrays import Complexes, Reals

_GAUGES_AT_ONCE = 16
_CALM = 1e-12  # of the depth
_PARTS = 4
_QUIET = 0.3  # of the largest height; a node's own height is no yardstick for its changes
_DRIFT = 0.05
_CHANCE = 3.0  # over √waves: how far the parts of a steady sea may differ in height


@dataclass(frozen=True)
class GaugeRecords:
    """Elevations at fixed places, computed or measured, over one stretch of time."""

    x: Reals
    series: Callable[[Sequence[int]], Series]
    """The records of some gauges, by their indices in `x`."""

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


class Drift(NamedTuple):
    """The least and the greatest Hm0 of the parts of one gauge's record."""

    gauge: int
    lowest: float
    highest: float


def gauge_figures(
    records: GaugeRecords, gauges: Sequence[int], depth: float, sea_period: float | None = None
) -> list[GaugeFigures]:
    """`sea_period` marks the waves as a random sea, whose spectrum needs smoothing."""
    batches = records.batches(gauges)
    return [figures for batch in batches for figures in _figures(batch, depth, sea_period)]


def _figures(series: Series, depth: float, sea_period: float | None) -> Iterator[GaugeFigures]:
    levels = statistics.levels(series)
    calm = levels.deviation <= _CALM * depth
    peaks = Segments.smoothing(series, sea_period).peak_periods()
    for i, waves in enumerate(statistics.zero_crossings(series, levels)):
        waves = statistics.WaveTally(0.0) if calm[i] else waves
        yield GaugeFigures(
            waves=waves.count,
            mean=float(levels.mean[i]),
            Hm0=float(4 * levels.deviation[i]),
            Tp=math.nan if calm[i] else float(peaks[i]),
            Tz=waves.period,
            Hmean=waves.mean_of_highest(1),
            H13=waves.mean_of_highest(1 / 3),
            Hmax=waves.highest,
            crest=float(levels.crest[i]),
            crest_time=float(levels.crest_time[i]),
            trough=float(levels.trough[i]),
        )


def gauge_harmonics(records: GaugeRecords, gauges: Sequence[int], period: float) -> Complexes:
    """The shape is (gauge, harmonic)."""
    return np.hstack([statistics.harmonics(batch, period) for batch in records.batches(gauges)]).T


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
