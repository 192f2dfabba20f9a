"""How many waves came in, which is what run-up and overtopping are counted against."""

import math

import numpy as np

from wavetank.analysis.gauges import GaugeRecords, Window
from wavetank.analysis.reflection import find_reflection
from wavetank.analysis.reports.saved_run import SavedRun, rows_between
from wavetank.analysis.reports.tank_gauges import TankGauges
from wavetank.analysis.separated_records import separated_records
from wavetank.analysis.series import Series
from wavetank.analysis.statistics import levels, zero_crossings
from wavetank.results.description import Description, Kind

_PEAK_OVER_MEAN = 1.2  # of JONSWAP's periods
_FEWEST = 10  # waves, for a record to tell their mean period


def incident_waves(saved: SavedRun, window: Window, period: float | None) -> float:
    """`period` is that of regular waves. NaN for a passing event, which has no such number."""
    waves = (window.end - window.start) / (period or _mean_period(saved, window))
    return round(waves) if math.isfinite(waves) else math.nan


def _mean_period(saved: SavedRun, window: Window) -> float:
    """From the best witness. A lone gauge also counts the reflections and the harmonics."""
    tank = saved.tank
    peak = tank.forcing.train_period or max((waves.period for waves in tank.waves), default=0.0)
    if tank.forcing.kind is Kind.transient or not peak:
        return math.nan
    at_array = at_gauge = math.nan
    if saved.has("gauges") and (rows := rows_between(saved.records("gauges"), *window)):
        source = TankGauges(saved)
        left, right = tank.bed.wet_span
        if in_sea := np.flatnonzero((source.x > left) & (source.x < right)).tolist():
            records = source.over(rows)
            at_gauge = _period_of(records.series([min(in_sea, key=source.floor.__getitem__)]))
            if math.isfinite(at_gauge):
                at_array = _at_array(source, records, in_sea, peak)
    guess = peak / _PEAK_OVER_MEAN if tank.forcing.kind is Kind.random else peak
    return next(filter(math.isfinite, (at_array, _of_spectrum(tank), at_gauge, guess)))


def _at_array(source: TankGauges, records: GaugeRecords, in_sea: list[int], peak: float) -> float:
    way = source.incident_way
    for gauges, water, current in source.arrays(in_sea, peak)[::way][:1]:
        found = find_reflection(records, gauges, water, None, leftward=way < 0, current=current)
        if found.trains is not None and not found.obstacles:
            series, x, fitted = records.series(gauges), source.x[gauges], found.trains.frequency
            both = separated_records(series, x, water, fitted, found.peak_k, current)
            return _period_of(both.column(int(way < 0)))
    return math.nan


def _period_of(series: Series) -> float:
    (waves,) = zero_crossings(series := series.held(), levels(series))
    return waves.period if waves.count >= _FEWEST else math.nan


def _of_spectrum(tank: Description) -> float:
    if not tank.forcing.spectrum:
        return math.nan
    frequency, density = np.array(tank.forcing.spectrum).T
    return math.sqrt(density.sum() / (density @ frequency**2))
