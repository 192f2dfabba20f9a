"""Elevation against time: at the gauges, and parted into incident and reflected waves."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes

from wavetank.analysis.gauges import GaugeRecords
from wavetank.analysis.measured import Measurement, agreement
from wavetank.analysis.reports.gauge_source import GaugeSource
from wavetank.analysis.reports.trains import WaveTrains
from wavetank.analysis.series import Series, blocks
from wavetank.arrays import Reals
from wavetank.pictures.labels import legend_below, name_gauge
from wavetank.pictures.style import COLOURS, ETA_LABEL, SOLID, TIME_LABEL, plain

_MOST_POINTS = 6000
_WRONG_UNIT = 20  # measured over computed height
_CROWDED = 300  # crossings of the mean, past which a thinner line reads better


def outline(read: Callable[[slice], Reals], rows: range, width: int) -> Reals:
    """Rows of time and values, or of their least and greatest in each bin, which draws the same."""
    size = math.ceil(len(rows) / _MOST_POINTS)
    if size == 1:
        return read(slice(rows.start, rows.stop))
    size *= 2
    low, high = np.full((2, math.ceil(len(rows) / size), width), np.nan)
    for part in blocks(rows, width):
        bins, starts = np.unique((np.r_[part] - rows.start) // size, return_index=True)
        table = read(part)
        low[bins] = np.fmin(low[bins], np.fmin.reduceat(table, starts))
        high[bins] = np.fmax(high[bins], np.fmax.reduceat(table, starts))
    return np.stack([low, high], axis=1).reshape(-1, width)


def curves(series: Series) -> Reals:
    """The time, and then each column, thinned for drawing."""

    def read(part: slice) -> Reals:
        return np.column_stack([series.origin + series.interval * np.r_[part], series.read(part)])

    return outline(read, series.rows, series.width + 1).T


def line_width(values: Reals) -> float:
    is_high = values > np.nan_to_num(values).mean()
    return 0.9 if np.count_nonzero(np.diff(is_high)) < _CROWDED else 0.6


def shade_start_up(axes: Axes, series: Series, settled: float) -> None:
    if settled > series.start + series.interval:
        axes.axvspan(series.start, settled, color="0.93", label="start-up, left out")


def draw_gauges(
    panels: Sequence[Axes],
    source: GaugeSource,
    records: GaugeRecords,
    gauges: Sequence[int],
    measured: Sequence[Measurement] = (),
) -> None:
    time, *elevations = curves(records.series(gauges))
    name = plain(source.path.name) if source.is_measured else "computed"
    for axes, gauge, elevation in zip(panels, gauges, elevations, strict=True):
        axes.plot(time, elevation, color=COLOURS[0], linewidth=line_width(elevation), label=name)
        if elevation.min() <= (floor := source.floor[gauge]) + 1e-6 * source.depth:
            axes.axhline(floor, color=SOLID, linewidth=2.5, zorder=1)
            note = f"dry at the bed's height, {floor:.3g} m".replace(" -", " −")
            axes.set_title(note, loc="right", size=8, pad=3)
        axes.set_title(name_gauge(source, gauge), pad=3)
        axes.set_ylabel(ETA_LABEL)
    for axes, gauge, record in zip(panels, gauges, measured, strict=False):
        lay_over(axes, records.series([gauge]), source.label(gauge), record, source.warn)
    panels[-1].set_xlabel(TIME_LABEL)
    if measured:
        legend_below(panels[-1], 2)


def lay_over(
    axes: Axes, series: Series, name: str, record: Measurement, warn: Callable[[str], None]
) -> None:
    """A measured record, and how well it agrees with the one that is drawn."""
    time = record.table[:, 0]
    within = record.table[(time >= series.start) & (time <= series.end)]
    line = outline(within.__getitem__, range(len(within)), 2).T
    axes.plot(*line, color=COLOURS[1], linewidth=0.9, dashes=(3.5, 1.5), label="measured")
    if np.ptp(line[1]) > _WRONG_UNIT * (height := np.ptp(curves(series)[1])) > 0:
        warn(
            f"{record.name} is {np.ptp(line[1]) / height:.3g} times as high as {name}. If it is "
            "not in metres, put its unit in the heading: WG1 (mm)."
        )
    correlation, difference = agreement(series, record)
    score = f"correlation {correlation:.3f}, RMS difference {difference:.2g} m"
    axes.set_title(f"{plain(record.name)}: {score}", loc="right", size=8, pad=3)


def draw_trains(
    panels: Sequence[Axes], source: GaugeSource, whole: GaugeRecords, trains: WaveTrains
) -> None:
    """The gauge's own record, and under it the two that it is parted into."""
    series, coefficient = trains.series, trains.reflection.coefficient
    total = curves(whole.series([trains.gauge]).between(series.start, series.end))
    time, incident, reflected = curves(series)
    titles = (
        name_gauge(source, trains.gauge),
        "incident waves",
        "reflected waves"
        + f", with a coefficient of {coefficient:.3f}" * math.isfinite(coefficient),
    )
    lines = [tuple(total), (time, incident), (time, reflected)]
    for axes, line, title, colour in zip(panels, lines, titles, ("0.25", *COLOURS), strict=False):
        axes.plot(*line, color=colour, linewidth=line_width(line[1]))
        axes.set_title(title, pad=3)
        axes.set_ylabel(ETA_LABEL)
    panels[-1].set_xlabel(TIME_LABEL)
