"""Reduces gauges to their figures, in one way for a result and for a laboratory's table."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from wavetank.analysis.gauges import (
    DRY,
    GaugeFigures,
    GaugeRecords,
    Window,
    dry_shares,
    gauge_figures,
    gauge_harmonics,
    worst_drift,
)
from wavetank.analysis.reports.array_report import (
    ArrayReport,
    TransmissionReport,
    reflections,
    transmission_past,
    why_no_reflection,
)
from wavetank.analysis.reports.gauge_source import GaugeSource, Selection
from wavetank.analysis.sea_state import SeaState
from wavetank.analysis.statistics import levels
from wavetank.analysis.trends import Trend, find_trends, without_trends
from wavetank.arrays import Complexes
from wavetank.errors import InputError
from wavetank.results.description import Kind
from wavetank.wording import counted

_ROWS_PER_WAVE = 10
_MUCH = 1.1  # times Tm−1,0
_MOST_NAMED = 6
_FALSE_CROSSINGS = 0.6  # Tz over Tm01, which is about 0.95 in a sea and 0.8 in the surf


class GaugeRow(NamedTuple):
    number: int
    name: str
    x: float
    figures: GaugeFigures
    harmonics: Complexes
    """Empty unless the waves are regular."""
    dry: float
    """The share of the window for which it stood on dry land."""


@dataclass(frozen=True)
class GaugeReport:
    window: Window | None = None
    period: float | None = None
    """Of regular waves."""
    split: float = math.nan
    """The frequency that parts long waves from short ones."""
    gauges: list[GaugeRow] = field(default_factory=list)
    arrays: list[ArrayReport] = field(default_factory=list)
    transmission: TransmissionReport | None = None
    no_reflection: str | None = None
    """Why there are no arrays."""


class Choices(NamedTuple):
    """What the user may say in place of a default."""

    period: float | None = None
    """Marks the waves as regular."""
    split: float | None = None

    def check(self) -> None:
        for flag, value, name, unit in (
            ("--period", self.period, "period", "seconds"),
            ("--split", self.split, "frequency", "hertz"),
        ):
            if value is not None and not 0 < value < math.inf:
                raise InputError(
                    f"{flag} {value:g} is not a {name}. Give a positive number of {unit}."
                )

    def sea_state(self, source: GaugeSource, records: GaugeRecords) -> SeaState:
        return SeaState(Kind.regular, self.period) if self.period else source.sea_state(records)


def reduce_gauges(source: GaugeSource, selection: Selection, choices: Choices) -> GaugeReport:
    """Figures that cannot be had are NaN."""
    choices.check()
    chosen = source.indices(selection.gauges)
    as_read = source.settled(selection.start, selection.end)
    trends = _trends(source, as_read, chosen)
    records = without_trends(as_read, trends)
    sea = choices.sea_state(source, records)
    split, period = choices.split or 0.5 / sea.period, sea.regular_period
    rows = gauge_rows(source, records, chosen, sea, split)
    rows = [_with_true_extremes(row, as_read) if row.number - 1 in trends else row for row in rows]

    waving = with_waves(rows)
    _check_sampling(source, records, sea, waving)
    arrays = reflections(source, records, waving, sea) if waving else []
    reason = None if arrays else why_no_reflection(source, waving, sea)
    if reason and (len(selection.gauges) >= 3 or (source.is_surveyed and len(chosen) > 1)):
        source.warn(f"these gauges give no reflection. {reason}")
    passed = transmission_past(source, records, arrays, waving, sea)
    check_steadiness(source, records, rows, sea)
    return GaugeReport(records.window, period, split, rows, arrays, passed, reason)


def _trends(source: GaugeSource, records: GaugeRecords, chosen: list[int]) -> dict[int, Trend]:
    """Those that set the sea state count even if they are not chosen."""
    found = find_trends(records, sorted({*chosen, *source.sampled}))
    trends = {
        gauge: trend
        for gauge, trend in found.items()
        if not levels(records.series([gauge])).trough[0] <= source.floor[gauge] + DRY * source.depth
    }
    if told := [gauge for gauge in chosen if gauge in trends and trends[gauge].lengthening > _MUCH]:
        names = ", ".join(map(source.label, told[:_MOST_NAMED]))
        names += f" and {len(told) - _MOST_NAMED} more" * (len(told) > _MOST_NAMED)
        source.warn(
            f"the level drifts at {names}, by up to {max(trends[each].range for each in told):.2g} "
            "m. That is taken off for the figures of the waves, but not for the crest and trough."
        )
    return trends


def _with_true_extremes(row: GaugeRow, as_read: GaugeRecords) -> GaugeRow:
    _, _, crest, time, trough = (
        float(each[0]) for each in levels(as_read.series([row.number - 1]))
    )
    return row._replace(figures=row.figures._replace(crest=crest, crest_time=time, trough=trough))


def gauge_rows(
    source: GaugeSource, records: GaugeRecords, chosen: list[int], sea: SeaState, split: float
) -> list[GaugeRow]:
    figures = gauge_figures(records, chosen, source.depth, sea, split)
    harmonics = np.empty((len(chosen), 0), complex)
    if sea.regular_period:
        harmonics = gauge_harmonics(records, chosen, sea.regular_period)
    troughs = np.array([found.trough for found in figures])
    dry = dry_shares(records, chosen, source.floor[chosen], troughs, source.depth).tolist()
    rows = []
    for gauge, found, terms, share in zip(chosen, figures, harmonics, dry, strict=True):
        if share == 1:  # it has only read the height of the bed
            found, terms = GaugeFigures(0, *[math.nan] * (len(found) - 1)), terms * math.nan
        rows.append(
            GaugeRow(gauge + 1, source.label(gauge), float(records.x[gauge]), found, terms, share)
        )
    return rows


def with_waves(rows: list[GaugeRow]) -> dict[int, GaugeFigures]:
    """By gauge. One that falls dry shows no whole waves."""
    return {row.number - 1: row.figures for row in rows if row.figures.waves and not row.dry}


def _check_sampling(
    source: GaugeSource, records: GaugeRecords, sea: SeaState, waving: dict[int, GaugeFigures]
) -> None:
    interval = records.series([0]).interval
    noisy = [gauge for gauge, found in waving.items() if found.Tz < _FALSE_CROSSINGS * found.Tm01]
    if noisy and source.is_measured:
        others = f" and {counted(len(noisy) - 1, 'other gauge')}" * (len(noisy) > 1)
        source.warn(
            f"at {source.label(noisy[0])}{others}, noise or ripples cross the mean between the "
            "waves, so Tz, Hmean and H1/3 are too low. Leave calm water out with --from and --to."
        )
    periods = [found.Tz for gauge, found in waving.items() if gauge not in noisy]
    periods += [sea.period] * (sea.kind is not Kind.transient)
    if periods and (rows := min(periods) / interval) < _ROWS_PER_WAVE:
        source.warn(
            f"the gauges have only {rows:.2g} rows a wave, too few to catch crests and harmonics."
            + " Shorten output.gauges.interval." * (not source.is_measured)
        )


def check_steadiness(
    source: GaugeSource, records: GaugeRecords, rows: list[GaugeRow], sea: SeaState
) -> None:
    if sea.kind is Kind.transient or not (gauges := list(with_waves(rows))):
        return
    if drift := worst_drift(records, gauges, sea.period, regular=sea.kind is Kind.regular):
        x = records.x[drift.gauge]
        place = f"x = {x:g} m" if math.isfinite(x) else source.label(drift.gauge)
        source.warn(
            f"the waves are not steady: at {place}, Hm0 is {drift.lowest:.3g} m in one part of "
            f"the window and {drift.highest:.3g} m in another. The figures are averages over both. "
            "Choose a steady part with --from and --to."
        )
