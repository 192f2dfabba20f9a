"""A slow drift of a gauge's level, which would pass for very long waves."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from wavetank.analysis.gauges import GaugeRecords
from wavetank.analysis.series import Series
from wavetank.analysis.spectra import Segments
from wavetank.arrays import Reals

_DEGREE = 3
_FEWEST_WAVES = 8  # in a shorter record, a cubic may be part of a wave
_SLOWEST, _NEXT_SLOWEST = slice(1, 3), slice(3, 12)  # in cycles to the record
_STANDS_OUT = 10  # times the density of the next slowest, which a sea's own long waves do not
_MATTERS = 1.02


class Trend(NamedTuple):
    terms: Reals
    """Of a Legendre series over the record, whose mean is 0."""
    lengthening: float
    """Tm−1,0 with it, over that without."""

    @property
    def range(self) -> float:
        return float(np.ptp(legendre.legval(np.linspace(-1, 1, 101), self.terms)))


def find_trends(records: GaugeRecords, gauges: Sequence[int]) -> dict[int, Trend]:
    """Those that would spoil the spectral periods, by gauge."""
    if len(records.series([0])) < 4 * _NEXT_SLOWEST.stop:
        return {}
    found = (trend for batch in records.batches(gauges) for trend in _trends(batch))
    return {gauge: trend for gauge, trend in zip(gauges, found, strict=True) if trend}


def without_trends(records: GaugeRecords, trends: Mapping[int, Trend]) -> GaugeRecords:
    def series(gauges: Sequence[int]) -> Series:
        terms = [trends[each].terms if each in trends else np.zeros(_DEGREE + 1) for each in gauges]
        whole = records.series(gauges)
        return _less(whole, np.column_stack(terms), whole)

    return GaugeRecords(records.x, series) if trends else records


def _trends(series: Series) -> list[Trend | None]:
    terms = _fitted(series)
    segments = Segments.long(series)
    before = segments.density()
    after = replace(segments, series=_less(segments.series, terms, series)).density()
    trends: list[Trend | None] = []
    for column, (raw, level) in enumerate(zip(before.T, after.T, strict=True)):
        is_drift = (
            raw[_SLOWEST].mean() > _STANDS_OUT * level[_NEXT_SLOWEST].mean() > 0
            and level[_FEWEST_WAVES:].sum() > 2 * level[1:_FEWEST_WAVES].sum()
        )
        lengthening = _energy_period(raw) / _energy_period(level) if is_drift else 1
        trends.append(Trend(terms[:, column], lengthening) if lengthening > _MATTERS else None)
    return trends


def _energy_period(density: Reals) -> float:
    return float(np.average(1 / np.arange(1, density.size), weights=density[1:]))


def _basis(series: Series, times: Reals) -> Reals:
    along = 2 * (times - series.start) / (series.end - series.start) - 1
    return np.asarray(legendre.legvander(along, _DEGREE), float)


def _fitted(series: Series) -> Reals:
    """By (term, column). The ends weigh little, or the part of a wave there would tilt it."""
    normal, projected = np.zeros((_DEGREE + 1, _DEGREE + 1)), np.zeros((_DEGREE + 1, series.width))
    for times, values in series.blocks():
        basis = _basis(series, times)
        weighted = basis.T * (1 - basis[:, 1] ** 2)
        normal, projected = normal + weighted @ basis, projected + weighted @ values
    terms = np.asarray(np.linalg.solve(normal, projected), float)
    terms[0] = 0
    return terms


def _less(series: Series, terms: Reals, whole: Series) -> Series:
    """`terms` were fitted to `whole`, of which the series may have only some rows."""

    def read(part: slice) -> Reals:
        times = series.origin + series.interval * np.r_[part]
        return series.read(part) - _basis(whole, times) @ terms

    return replace(series, read=read)
