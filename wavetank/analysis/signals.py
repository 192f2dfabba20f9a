"""The figures of any record: a pressure, a velocity, a force, or the height of the shoreline."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wavetank.analysis import statistics
from wavetank.analysis.series import Series
from wavetank.arrays import Reals

_SPIKE = 0.25  # of the range: the fall from an extreme to both of its neighbours


class SignalFigures(NamedTuple):
    """In the signal's own unit, and seconds. A figure that cannot be had is NaN."""

    mean: float
    std: float
    max: float
    max_time: float
    min: float
    min_time: float
    cycles: int
    Tz: float
    peak2pct: float
    """The level that 2 % of the cycles' peaks exceed."""
    trough2pct: float
    """The level that 2 % of their troughs fall below."""
    amplitude: float
    """Of the first harmonic, in regular waves."""
    dry: float
    """The share of the rows that are NaN, as a probe's are in the air."""


class Extreme(NamedTuple):
    value: Reals
    time: Reals


def signal_figures(series: Series, period: float | None = None) -> Iterator[SignalFigures]:
    """Extremes are those of the rows, since a parabola would overshoot an impact.

    The mean and the deviation are over whole periods, if the waves have one.
    """
    whole = series.whole_periods(period)
    counts = sum(np.isfinite(values).sum(axis=0) for _, values in whole.blocks())
    present = np.where(counts, counts, np.nan)
    mean = sum(np.nansum(values, axis=0) for _, values in whole.blocks()) / present
    variance = sum(np.nansum((values - mean) ** 2, axis=0) for _, values in whole.blocks())
    deviation, top, bottom = np.sqrt(variance / present), extreme(series, 1), extreme(series, -1)

    filled = series.with_gaps_as_zero()
    levels = statistics.Levels(*np.nan_to_num([mean, deviation, *top, bottom.value]))
    tallies = statistics.zero_crossings(filled, levels, sharpen=False)
    first = np.full(series.width, np.nan)
    if period:
        first = np.abs(statistics.harmonics(filled, period)[0])
    for i, cycles in enumerate(tallies):
        dry = float(1 - np.nan_to_num(present[i]) / len(whole))
        cycles = statistics.WaveTally(0.0) if dry else cycles
        yield SignalFigures(
            mean=float(mean[i]),
            std=float(deviation[i]),
            max=float(top.value[i]),
            max_time=float(top.time[i]),
            min=float(bottom.value[i]),
            min_time=float(bottom.time[i]),
            cycles=cycles.count,
            Tz=cycles.period,
            peak2pct=float(mean[i]) + cycles.crests.exceeded_by(0.02),
            trough2pct=float(mean[i]) - cycles.troughs.exceeded_by(0.02),
            amplitude=math.nan if dry else float(first[i]),
            dry=dry,
        )


def extreme(series: Series, sign: int) -> Extreme:
    """Each column's greatest value for a sign of 1, and its least for -1."""
    best, when = np.full(series.width, -np.inf), np.full(series.width, np.nan)
    for times, values in series.blocks():
        signed = np.nan_to_num(sign * values, nan=-np.inf)
        when = np.where(signed.max(axis=0) > best, times[signed.argmax(axis=0)], when)
        best = np.maximum(best, signed.max(axis=0))
    return Extreme(np.where(np.isfinite(when), sign * best, np.nan), when)


def has_spike(series: Series, figures: SignalFigures) -> bool:
    """Whether one row alone holds an extreme of this column, so that the true one is unknown."""
    for time in (figures.max_time, figures.min_time):
        row = round((time - series.start) / series.interval) if math.isfinite(time) else 0
        if 0 < row < len(series) - 1:
            ((_, values),) = series.part(row - 1, 3).blocks()
            if np.abs(np.diff(values[:, 0])).min() > _SPIKE * (figures.max - figures.min):
                return True
    return False
