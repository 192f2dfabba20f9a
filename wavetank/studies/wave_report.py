"""Reduces a result to the figures that `wavetank analyse` prints."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from wavetank.analysis import reflection, statistics
from wavetank.analysis.series import Series
from wavetank.analysis.spectra import Segments
from wavetank.arrays import Complexes, Reals
from wavetank.case.initial import WaveTrain
from wavetank.case.wavemaker import Periodic
from wavetank.errors import InputError
from wavetank.studies import travel
from wavetank.studies.packet import packet_reflection
from wavetank.studies.saved_run import SavedRun, gauge_series, rows_between, time_at, time_range
from wavetank.wording import counted

_GAUGES_AT_ONCE = 16
_CALM = 1e-12  # of the depth
_LEAST_PERIODS = 3
_ROWS_PER_WAVE = 10
_MOST_LEFT_OUT, _WORST_MISFIT = 0.1, 0.15

Figures = dict[str, Any]


class Selection(NamedTuple):
    """The part of the records that the user asked for. What is unset takes its default."""

    gauges: Sequence[int] = ()
    """Numbered from 1."""
    start: float | None = None
    end: float | None = None


def analyse(saved: SavedRun, selection: Selection, period: float | None = None) -> Figures:
    """`period` marks the waves as regular. Figures that cannot be had are NaN."""
    if period is not None and not 0 < period < math.inf:
        raise InputError(f"--period {period:g} is not a period. Give a positive number of seconds.")
    found: Figures = {"window": None, "period": None, "gauges": [], "reflection": []}
    if saved.has("gauges") or selection.gauges:
        found |= _from_gauges(saved, selection, period)
    packet = packet_reflection(saved)
    keys = "coefficient", "boundary", "time"
    return found | {"packet": packet and {key: getattr(packet, key) for key in keys}}


def steady_rows(saved: SavedRun, selection: Selection) -> range:
    """The gauges' rows that were asked for, or else those after the start-up."""
    rows = saved.rows("gauges", selection.start, selection.end)
    period = travel.train_period(saved.checked)
    if selection.start is not None or period is None:
        return rows
    gauges = saved.records("gauges")
    x, end = gauges["x"], time_at(gauges, rows[-1])
    reached = travel.settled(saved.checked, x.max())
    first_row = travel.gauge_rows(saved.checked, x, range(x.size))[:1]
    echoes = [_echo_time(saved, row, x) for row in first_row]
    for start in (max([reached, *echoes]), reached):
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


def _echo_time(saved: SavedRun, row: travel.GaugeArray, x: Reals) -> float:
    return travel.settled(saved.checked, row.reflector, x[row.gauges[0]])


def _from_gauges(saved: SavedRun, selection: Selection, period: float | None) -> Figures:
    chosen, records = saved.gauge_indices(selection.gauges), saved.records("gauges")
    rows, x = steady_rows(saved, selection), records["x"]
    batches = [chosen[i : i + _GAUGES_AT_ONCE] for i in range(0, len(chosen), _GAUGES_AT_ONCE)]
    series = [gauge_series(records, rows, batch) for batch in batches]
    table = [figures for batch in series for figures in _statistics(saved, batch)]
    table = [{"gauge": i + 1, "x": float(x[i])} | row for i, row in zip(chosen, table, strict=True)]
    _check_sampling(saved, table, series[0].interval)

    first = {}
    if period := period or _regular_period(saved, table):
        fitted = np.hstack([statistics.harmonics(batch, period) for batch in series]).T
        for row, amplitudes in zip(table, fitted, strict=True):
            row["amplitudes"] = np.abs(amplitudes).tolist()
            row["phases"] = np.angle(amplitudes, deg=True).tolist()
        first = dict(zip(chosen, fitted[:, 0], strict=True))
    waving = [row["gauge"] - 1 for row in table if row["waves"]]
    separated = [
        _separate(saved, row, rows, period, np.array([first.get(i) for i in row.gauges]))
        for row in travel.gauge_rows(saved.checked, x, waving)
    ]
    if len(selection.gauges) >= 3 and not separated:
        saved.warn(
            "these gauges give no reflection. That needs three with waves at them, over a level, "
            "fixed bed, outside the beaches, and with no current."
        )
    window = [time_at(records, rows[0]), time_at(records, rows[-1])]
    return {"window": window, "period": period, "gauges": table, "reflection": separated}


def _statistics(saved: SavedRun, series: Series) -> list[Figures]:
    levels = statistics.levels(series)
    calm = levels.deviation <= _CALM * saved.checked.bed.deepest
    peaks = Segments.smoothing(series, sea_period(saved)).peak_periods()
    table = []
    for i, waves in enumerate(statistics.zero_crossings(series, levels)):
        waves = statistics.WaveTally(0.0) if calm[i] else waves
        figures = {
            "mean": levels.mean[i],
            "Hm0": 4 * levels.deviation[i],
            "Tp": math.nan if calm[i] else peaks[i],
            "Tz": waves.period,
            "Hmean": waves.mean_of_highest(1),
            "H13": waves.mean_of_highest(1 / 3),
            "Hmax": waves.highest,
            "crest": levels.crest[i],
            "crest_time": levels.crest_time[i],
            "trough": levels.trough[i],
        }
        table.append({"waves": waves.count} | {k: float(v) for k, v in figures.items()})
    return table


def _check_sampling(saved: SavedRun, table: list[Figures], interval: float) -> None:
    periods = [row["Tz"] for row in table if row["waves"]]
    periods += filter(None, [travel.train_period(saved.checked)])
    if periods and (rows := min(periods) / interval) < _ROWS_PER_WAVE:
        saved.warn(
            f"the gauges have only {rows:.2g} rows a wave, too few to catch crests and harmonics. "
            "Shorten output.gauges.interval."
        )


def _regular_period(saved: SavedRun, table: list[Figures]) -> float | None:
    if wavemaker := saved.settings.wavemaker:
        return wavemaker.motion.period if isinstance(wavemaker.motion, Periodic) else None
    periods = [row["Tz"] for row in table if row["waves"]]
    is_train = isinstance(saved.settings.initial, WaveTrain)
    return float(np.median(periods)) if is_train and periods else None


def _separate(
    saved: SavedRun, row: travel.GaugeArray, rows: range, period: float | None, first: Complexes
) -> Figures:
    records, water = saved.records("gauges"), saved.checked.findings.water(row.depth)
    x = records["x"]
    if period and np.isfinite(first).all():
        waves = reflection.separate_regular(first, x[row.gauges], period, water)
    else:
        series = gauge_series(records, rows, row.gauges)
        waves = reflection.separate_irregular(series, x[row.gauges], water)
    incident, reflected = waves.incident, waves.reflected
    if getattr(saved.settings.initial, "direction", None) == "left" and not saved.checked.paddle:
        incident, reflected = reflected, incident
    if waves.left_out > 0.5:
        incident = reflected = math.nan
    _check_separation(saved, row, waves, time_at(records, rows[0]))
    return {
        "gauges": [gauge + 1 for gauge in row.gauges],
        "depth": row.depth,
        "incident_height": float(incident),
        "reflected_height": float(reflected),
        "coefficient": float(reflected / (incident or math.nan)),
        "condition": waves.condition,
        "misfit": float(waves.misfit),
    }


def _check_separation(
    saved: SavedRun, row: travel.GaugeArray, waves: reflection.Separation, start: float
) -> None:
    records = saved.records("gauges")
    x = records["x"]
    these = f"the {counted(len(row.gauges), 'gauge')} from x = {x[row.gauges[0]]:g} m"
    spacing = f"Put three of them 0, {waves.wavelength / 10:.2g} and {waves.wavelength / 4:.2g} m"
    if waves.left_out > _MOST_LEFT_OUT:
        saved.warn(
            f"the spacing of {these} is ill-conditioned for {waves.left_out:.0%} of the waves' "
            f"energy, so they cannot tell the reflection. {spacing} from the first."
        )
        return
    if waves.misfit > _WORST_MISFIT:
        saved.warn(
            f"two linear wave trains miss {waves.misfit:.0%} of the signal at {these}, so the "
            f"reflection is rough. {spacing} from the first, or record for longer."
        )
    if travel.train_period(saved.checked) and start < (back := _echo_time(saved, row, x)) - 1e-6:
        remedy = "Lengthen time.duration." if back > time_range(records)[1] * 0.8 else "Use --from."
        saved.warn(
            f"waves reflected at x = {row.reflector:g} m only settle at {these} by about "
            f"{back:.4g} s, so the reflection may be too low. {remedy}"
        )
