"""Reduces a result to the figures that `wavetank analyse` prints.

The case says which window to take, which gauges form arrays, and what to doubt.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from wavetank.analysis.gauges import (
    GaugeFigures,
    GaugeRecords,
    gauge_figures,
    gauge_harmonics,
    worst_drift,
)
from wavetank.analysis.reflection import Reflection, find_reflection, name_array
from wavetank.arrays import Complexes
from wavetank.case.initial import WaveTrain
from wavetank.case.wavemaker import Periodic
from wavetank.errors import InputError
from wavetank.studies import travel
from wavetank.studies.echoes import Window, allow_for_travel, check_rereflection
from wavetank.studies.packet import PacketReflection, packet_reflection
from wavetank.studies.saved_run import SavedRun, gauge_series, rows_between, time_at

_LEAST_PERIODS = 3
_ROWS_PER_WAVE = 10


class Selection(NamedTuple):
    """The part of the records that the user asked for. What is unset takes its default."""

    gauges: Sequence[int] = ()
    """Numbered from 1."""
    start: float | None = None
    end: float | None = None


class GaugeReport(NamedTuple):
    number: int
    x: float
    figures: GaugeFigures
    harmonics: Complexes
    """Empty unless the waves are regular."""


class ArrayReport(NamedTuple):
    numbers: list[int]
    depth: float
    reflection: Reflection


@dataclass(frozen=True)
class WaveReport:
    packet: PacketReflection | None
    window: Window | None = None
    period: float | None = None
    """Of regular waves."""
    gauges: list[GaugeReport] = field(default_factory=list)
    arrays: list[ArrayReport] = field(default_factory=list)


def analyse(saved: SavedRun, selection: Selection, period: float | None = None) -> WaveReport:
    """`period` marks the waves as regular. Figures that cannot be had are NaN."""
    if period is not None and not 0 < period < math.inf:
        raise InputError(f"--period {period:g} is not a period. Give a positive number of seconds.")
    if not (saved.has("gauges") or selection.gauges):
        return WaveReport(packet_reflection(saved))
    chosen, stored = saved.gauge_indices(selection.gauges), saved.records("gauges")
    rows = steady_rows(saved, selection)
    records = GaugeRecords(stored["x"], partial(gauge_series, stored, rows))
    window = Window(time_at(stored, rows[0]), time_at(stored, rows[-1]))

    figures = gauge_figures(records, chosen, saved.checked.bed.deepest, sea_period(saved))
    waving = {gauge: found for gauge, found in zip(chosen, figures, strict=True) if found.waves}
    _check_sampling(saved, [found.Tz for found in waving.values()], records)
    period = period or _regular_period(saved, [found.Tz for found in waving.values()])
    harmonics = np.empty((len(chosen), 0), complex)
    if period:
        harmonics = gauge_harmonics(records, chosen, period)
    gauges = [
        GaugeReport(gauge + 1, float(records.x[gauge]), found, terms)
        for gauge, found, terms in zip(chosen, figures, harmonics, strict=True)
    ]

    arrays = _reflections(saved, records, waving, window, period) if waving else []
    if len(selection.gauges) >= 3 and not arrays:
        saved.warn(
            "these gauges give no reflection. That needs three with waves at them, over a level, "
            "fixed bed, outside the beaches, and with no current."
        )
    if waving:
        _check_steadiness(saved, records, list(waving), period)
        measured = _reflection_at_paddle(saved, records, arrays)
        check_rereflection(saved, records.x[chosen], window, measured)
    return WaveReport(packet_reflection(saved), window, period, gauges, arrays)


def steady_rows(saved: SavedRun, selection: Selection) -> range:
    """The gauges' rows that were asked for, or else those after the start-up."""
    checked, rows = saved.checked, saved.rows("gauges", selection.start, selection.end)
    if selection.start is not None or (period := travel.train_period(checked)) is None:
        return rows
    gauges = saved.records("gauges")
    x, end = gauges["x"], time_at(gauges, rows[-1])
    reached = echoed = travel.settled(checked, x.max())
    for array in travel.gauge_arrays(checked, x, range(x.size), period)[:1]:
        first, *_, last = x[array.gauges]
        echoed = travel.settled(checked, travel.reflectors(checked, last).furthest, first)
    for start in (max(reached, echoed), reached):
        if start + _LEAST_PERIODS * period <= end and (kept := rows_between(gauges, start, end)):
            return kept
    saved.warn(
        f"the waves only settle at x = {x.max():g} m by about {reached:.4g} s, so these figures, "
        "from the second half of the record, include the start-up. Lengthen time.duration."
    )
    return rows[len(rows) // 2 :]


def sea_period(saved: SavedRun) -> float | None:
    """The peak period of a random sea."""
    wavemaker = saved.settings.wavemaker
    is_regular = wavemaker and isinstance(wavemaker.motion, Periodic)
    return None if is_regular else travel.train_period(saved.checked)


def _regular_period(saved: SavedRun, periods: list[float]) -> float | None:
    if wavemaker := saved.settings.wavemaker:
        return wavemaker.motion.period if isinstance(wavemaker.motion, Periodic) else None
    is_train = isinstance(saved.settings.initial, WaveTrain)
    return float(np.median(periods)) if is_train and periods else None


def _reflections(
    saved: SavedRun,
    records: GaugeRecords,
    waving: dict[int, GaugeFigures],
    window: Window,
    period: float | None,
) -> list[ArrayReport]:
    checked, reports = saved.checked, []
    peaks = [found.Tz if math.isnan(found.Tp) else found.Tp for found in waving.values()]
    peak = period or travel.train_period(checked) or float(np.median(peaks))
    leftward = getattr(saved.settings.initial, "direction", None) == "left" and not checked.paddle
    for gauges, depth in travel.gauge_arrays(checked, records.x, list(waving), peak):
        water = checked.findings.water(depth)
        found = find_reflection(records, gauges, water, period, leftward=leftward)
        found = allow_for_travel(saved, gauges, -1 if leftward else 1, peak, window, found)
        these = name_array(records.x[gauges])
        if found.obstacles:
            saved.warn(f"{these} cannot tell the reflection. {' '.join(found.obstacles)}")
        if found.doubts:
            saved.warn(f"the reflection at {these} is rough. {' '.join(found.doubts)}")
        reports.append(ArrayReport([gauge + 1 for gauge in gauges], depth, found))
    return reports


def _reflection_at_paddle(
    saved: SavedRun, records: GaugeRecords, arrays: list[ArrayReport]
) -> float | None:
    """That of the first array which has a coefficient, and nothing between it and the paddle."""
    nearest = travel.reflectors(saved.checked, saved.settings.geometry.start).nearest
    for numbers, _, found in arrays:
        if math.isfinite(found.coefficient) and records.x[numbers[0] - 1] <= nearest:
            return found.coefficient
    return None


def _check_sampling(saved: SavedRun, periods: list[float], records: GaugeRecords) -> None:
    periods = [*periods, *filter(None, [travel.train_period(saved.checked)])]
    if periods and (rows := min(periods) / records.series([0]).interval) < _ROWS_PER_WAVE:
        saved.warn(
            f"the gauges have only {rows:.2g} rows a wave, too few to catch crests and harmonics. "
            "Shorten output.gauges.interval."
        )


def _check_steadiness(
    saved: SavedRun, records: GaugeRecords, gauges: list[int], period: float | None
) -> None:
    peak = period or travel.train_period(saved.checked)
    if peak and (drift := worst_drift(records, gauges, peak, regular=period is not None)):
        saved.warn(
            f"the waves are not steady: at x = {records.x[drift.gauge]:g} m, Hm0 is "
            f"{drift.lowest:.3g} m in one part of the window and {drift.highest:.3g} m in another. "
            "The figures are averages over both. Choose a steady part with --from and --to."
        )
