"""Whether records hold regular waves, a random sea or a passing event, and of what period."""

import math
from typing import NamedTuple

import numpy as np

from wavetank.analysis import statistics
from wavetank.analysis.series import Series
from wavetank.analysis.spectra import Segments
from wavetank.results.description import Kind

_FEWEST_REGULAR, _FEWEST_RANDOM = 4, 10  # periods in the record
_REPEATS = 0.9  # the correlation after one period. JONSWAP's is under 0.8, even with γ = 7
_HIGHEST_KURTOSIS = 6.0  # a sea has 3, and one group in a calm record has far more
_MOST_IN_AN_EVENT = 10  # waves
_CALM_AFTER = 2  # times an event's length. Past half its energy, a train goes on for 0.5 to 1


class SeaState(NamedTuple):
    kind: Kind
    period: float
    """That of the spectrum's peak, or NaN if it has none."""

    @property
    def regular_period(self) -> float | None:
        return self.period if self.kind is Kind.regular else None

    @property
    def random_period(self) -> float | None:
        return self.period if self.kind is Kind.random else None


def sea_state(series: Series, kind: Kind | None = None) -> SeaState:
    """From the column with the highest waves. The record tells the kind, unless that is given."""
    series = series.column(int(statistics.levels(series).deviation.argmax())).held()
    levels = statistics.levels(series)
    waves = statistics.zero_crossings(series, levels)[0]
    peak = float(Segments.long(series, padding=4).peak_periods()[0])
    if kind is None and not is_event(series, peak):
        # Behind a bar, a harmonic may be higher than the wave that it came from.
        for period in (peak, 2 * peak, 3 * peak):
            is_long_enough = len(series) * series.interval >= _FEWEST_REGULAR * period
            if is_long_enough and _correlation_after(series, period) > _REPEATS:
                return SeaState(Kind.regular, _refined(series, period))
        if waves.count >= _FEWEST_RANDOM and _kurtosis(series, levels) < _HIGHEST_KURTOSIS:
            kind = Kind.random
    if kind is Kind.regular and waves.count:  # a short record's spectrum is too coarse to tell it
        return SeaState(kind, waves.period)
    if kind is Kind.random and waves.count:
        return SeaState(kind, _smoothed_peak(series, waves.period))
    return SeaState(kind if kind and math.isfinite(peak) else Kind.transient, peak)


def is_event(series: Series, period: float) -> bool:
    """Whether a few waves hold the energy of this one column, and the record outlasts them."""
    if not series.interval < period < math.inf:
        return False
    mean = statistics.levels(series).mean
    energy = np.zeros(int((series.end - series.start) / period) + 2)
    for times, values in series.blocks():
        periods = ((times - series.start) / period).astype(int)
        energy += np.bincount(periods, (values - mean)[:, 0] ** 2, energy.size)
    shares = energy / (energy.sum() or math.nan)
    waves = 1 / (shares @ shares)  # as many equal ones would be as concentrated
    after = (series.end - series.start) / period - np.argmax(shares.cumsum() >= 0.5) - 0.5
    return bool(waves < _MOST_IN_AN_EVENT and after > _CALM_AFTER * waves)


def _kurtosis(series: Series, levels: statistics.Levels) -> float:
    return statistics.standard_moment(series, levels.mean, levels.deviation, 4)[0]


def _correlation_after(series: Series, lag: float) -> float:
    rows = round(lag / series.interval)
    pairs = (series.part(first, len(series) - rows) for first in (0, rows))
    products = np.zeros((3, 3))
    for (_, early), (_, late) in zip(*(part.blocks() for part in pairs), strict=True):
        columns = np.hstack([np.ones_like(early), early, late])
        products += columns.T @ columns
    # Few rows to a wave leave the lag off the period, by a phase that is known.
    return statistics.correlation(products) / math.cos(math.tau * (rows * series.interval / lag))


def _refined(series: Series, period: float) -> float:
    """An error in the period shows as a drift of phase from one half of the record to the other."""
    half = len(series) // 2
    early, late = (statistics.harmonics(series.part(row, half), period)[:, 0] for row in (0, half))
    turns = np.nan_to_num(late * early.conj())
    strongest = int(np.abs(turns).argmax())
    drift = np.angle(turns[strongest]) / (strongest + 1) / (half * series.interval)
    return float(1 / (1 / period + drift / math.tau))


def _smoothed_peak(series: Series, period: float) -> float:
    """The smoothing depends on the period, so go from a first guess to the peak in a few rounds."""
    found = period
    for _ in range(3):
        peak = float(Segments.smoothing(series, period).peak_periods()[0])
        found, period = (peak, peak) if math.isfinite(peak) else (found, 4 * period)
    return found
