"""A laboratory's table of gauges."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wavetank.analysis.gauge_columns import (
    Clocks,
    listed,
    names_of,
    place_of,
    scales_of,
    usual_columns,
)
from wavetank.analysis.gauge_times import FEWEST_ROWS, Recording, with_distinct_times
from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.tables.columns import Columns
from wavetank.tables.input import Input
from wavetank.tables.markers import markers
from wavetank.tables.padding import without_padding
from wavetank.tables.quantities import TIME
from wavetank.tables.series import read_series
from wavetank.tables.table import Table, read_table
from wavetank.tables.units import factor
from wavetank.wording import counted, show

_LEAP = 15  # times the step that few rows exceed
_OFF_DATUM = 3  # standard deviations
_LATEST = 1e15  # seconds
_MUCH_PADDING = 0.02  # of the rows


class TableFormat(NamedTuple):
    """What the user says of a table that it does not say itself."""

    columns: Sequence[int | str] = ()
    interval: float | None = None
    """For a table with no column of time."""
    unit: str | None = None
    sheet: str | None = None


class GaugeTable(NamedTuple):
    recordings: list[Recording]
    """One, unless the gauges have columns of time of their own."""
    x: Reals
    """The places that the headings give, or NaN."""


def read_gauge_table(path: Path, form: TableFormat, warn: Callable[[str], None]) -> GaugeTable:
    _in_metres(form.unit)
    if form.interval is not None and not 1e-9 <= form.interval <= 1e9:
        raise InputError(f"--interval {form.interval:g} is not a time step. Give it in seconds.")
    table = _read(path, form)
    if len(table) < FEWEST_ROWS:
        remedy = " Put each sample on a row of its own, or give --interval for a single row."
        raise InputError(
            f"{path} has {counted(len(table), 'row')}, too few to hold a wave."
            + remedy * (table.width > FEWEST_ROWS)
        )
    columns = Columns(table)
    clocks = choose_gauges(columns, form, warn)
    if table.coordinates:
        rows = listed([show(" ".join(row.split())) for row in reversed(table.coordinates)])
        warn(f"{path}: passed over, as coordinates: {rows}. --x gives the gauges' places.")
    recordings, gauges = read_recordings(columns, clocks, form, warn)
    recordings = [each._replace(rows=with_distinct_times(each.rows, warn)) for each in recordings]
    for recording in recordings:
        _check_levels(recording, warn)
    return GaugeTable(recordings, np.array([place_of(table, number, warn) for number in gauges]))


def table_of_arrays(
    name: str, time: Reals, levels: Reals, x: Reals, unit: str | None, warn: Callable[[str], None]
) -> GaugeTable:
    """`levels` has a column for each gauge, with NaN where a value is missing."""
    rows = Input(name, np.column_stack([time, levels * _in_metres(unit)]))
    if (scarce := np.isfinite(rows.values).sum(axis=0) < FEWEST_ROWS).any():
        what = f"gauge {scarce.argmax()}" if scarce.argmax() else "its time"
        raise InputError(f"{name} has too few values of {what} to hold a wave.")
    rows.values[np.isinf(rows.values)] = np.nan
    _check_time(rows := rows.rows(~np.isnan(rows.values[:, 0])), is_named=True)
    names = [f"gauge {number}" for number in range(1, x.size + 1)]
    recording = Recording(names, with_distinct_times(rows, warn), [[] for _ in names])
    _take_off_datum(recording, warn)
    _check_levels(recording, warn)
    return GaugeTable([recording], x)


def _in_metres(unit: str | None) -> float:
    if (scale := factor(unit or "m", "m")) is None:
        raise InputError(f"--unit {unit} is not a unit of length. Give m, cm, mm, ft or in.")
    return scale


def choose_gauges(columns: Columns, form: TableFormat, warn: Callable[[str], None]) -> Clocks:
    has_time = form.interval is None
    if form.columns:
        numbers = columns.choose([], form.columns)
        clocks: Clocks = {numbers[0] if has_time else None: numbers[has_time:]}
    else:
        clocks = usual_columns(columns, has_time, warn)
    if not any(clocks.values()):
        raise InputError(
            f"{columns.table.name} gives no column of elevation. Choose with --columns "
            "TIME,ELEVATION,..., or give the --interval between rows if there is no column of time."
        )
    return clocks


def read_recordings(
    columns: Columns, clocks: Clocks, form: TableFormat, warn: Callable[[str], None]
) -> tuple[list[Recording], list[int]]:
    """In metres about still water, and the columns of their gauges."""
    recordings, gauges = [], []
    for time, numbers in clocks.items():
        recording = _as_written(columns, time, numbers, form.interval or 0, warn)
        is_live = np.count_nonzero(~np.isnan(recording.levels), axis=0) > 1
        if not is_live.all():
            dead = listed([recording.names[at] for at in np.flatnonzero(~is_live)])
            if form.columns or not is_live.any():
                raise columns.refusal(f"every value of {dead} is missing. Choose other --columns.")
            warn(f"{columns.table.name}: passed over, as every value is missing: {dead}.")
        live = np.flatnonzero(is_live)
        rows = replace(recording.rows, values=recording.rows.values[:, [0, *(live + 1)]])
        names, marks = [recording.names[at] for at in live], [recording.markers[at] for at in live]
        recordings.append(Recording(names, rows, marks))
        gauges += [numbers[at] for at in live]
    sizes = np.concatenate([np.nanstd(each.levels, axis=0) for each in recordings])
    scales = iter(scales_of(columns, gauges, sizes, form.unit, warn))
    for warning in columns.warnings:
        warn(warning)
    for recording in recordings:
        recording.levels[:] *= [next(scales) for _ in recording.names]
        _take_off_datum(recording, warn)
    return recordings, gauges


def _read(path: Path, form: TableFormat) -> Table:
    if form.interval is not None:
        return read_series(path, form.sheet)
    try:
        return read_table(path, form.sheet)
    except InputError as refusal:
        if "single column" not in str(refusal):
            raise
    raise InputError(
        f"{path} has one column, and so no time. Give the --interval between rows (s)."
    )


def _as_written(
    columns: Columns, time: int | None, gauges: list[int], step: float, warn: Callable[[str], None]
) -> Recording:
    """The samples alone, in seconds and in the file's units."""
    table = columns.table
    rows = table.select([time, *gauges] if time else gauges, gaps=True)
    if time:
        rows = without_padding(rows)
        values = rows.values.copy()
    else:
        values = np.column_stack([step * np.arange(len(table)), rows.values])
    found = [markers(levels) for levels in values.T[1:]]
    for levels, marks in zip(values.T[1:], found, strict=True):
        levels[np.isin(levels, marks)] = np.nan
    if time:
        is_blank = np.isnan(values[:, 1:]).all(axis=1)
        values[is_blank & np.isin(values[:, 0], [m for m in found[0] if m < 0]), 0] = np.nan
        values[:, 0] *= columns.scale(time, TIME)
    rows = replace(rows, values=values)
    for warning in rows.warnings:
        warn(warning)
    is_timed = ~np.isnan(values[:, 0])
    if (lost := np.flatnonzero(~is_timed & ~np.isnan(values[:, 1:]).all(axis=1))).size:
        warn(f"{rows.place(lost[0])}: passed over, as it has no time: {counted(lost.size, 'row')}.")
    rows = _without_zeros_at_the_end(rows.rows(is_timed), warn)
    _check_time(rows, is_named=not time or TIME.is_named_by(table.heading(time)))
    return Recording(names_of(table, gauges), rows, found)


def _without_zeros_at_the_end(rows: Input, warn: Callable[[str], None]) -> Input:
    """One gauge may fall dry, but several that drop to zero at once have been padded."""
    counts = {_sudden_zeros(np.nan_to_num(levels)) for levels in rows.values.T[1:]}
    if rows.values.shape[1] < 3 or len(counts) > 1 or not (zeros := counts.pop()):
        return rows
    first = len(rows.values) - zeros
    if np.isnan(rows.values[first:]).any():
        return rows
    warn(f"{rows.place(first)}: passed over, as padding: {counted(zeros, 'row')} of zeros.")
    return rows.rows(slice(first))


def _check_time(rows: Input, is_named: bool) -> None:
    time = rows.values[:, 0]
    if (huge := np.flatnonzero(np.abs(time) > _LATEST)).size:
        raise InputError(f"{rows.place(huge[0])}: {time[huge[0]]:g} s is no time. Delete the row.")
    if (back := np.flatnonzero(np.diff(time) < 0)).size:
        remedy = "Sort the rows, or name the time's column first in --columns."
        if not is_named:
            remedy = (
                "If no column holds time, give the --interval between rows. If another does, "
                "name it first in --columns. Otherwise put the rows in order."
            )
        raise InputError(
            f"{rows.place(back[0] + 1)}: the time goes back, to {time[back[0] + 1]:g} s. {remedy}"
        )


def _take_off_datum(recording: Recording, warn: Callable[[str], None]) -> None:
    """Takes the mean off each column that is far from zero, as a level above the floor is."""
    mean = np.nanmean(recording.levels, axis=0)
    is_off = np.abs(mean) > _OFF_DATUM * np.nanstd(recording.levels, axis=0)
    if (off := np.flatnonzero(is_off)).size:
        warn(
            f"{Path(recording.rows.name).name}, {recording.names[off[0]]} is not about still "
            f"water, so its mean, {mean[off[0]]:.4g} m, is taken off."
            + f" The same goes for {counted(off.size - 1, 'more column')}."
            * (off.size > 1)
        )
    recording.levels[:] -= mean * is_off


def _check_levels(recording: Recording, warn: Callable[[str], None]) -> None:
    for name, levels in zip(recording.names, recording.levels.T, strict=True):
        rows = np.flatnonzero(~np.isnan(levels))
        values, place = levels[rows], recording.rows.place
        steps = np.diff(values) / np.diff(rows)
        if not steps.size:
            continue
        if (steps > 0).all():
            file = recording.rows.name
            warn(f"{file}: {name} only rises, as time does. Leave it out with --columns.")
        at = int(np.abs(steps).argmax())
        usual = np.quantile(np.abs(steps), 0.95)
        if abs(steps[at]) > max(_LEAP * usual, np.ptp(values) / 2):
            warn(
                f"{place(rows[at + 1])}: {name} leaps from {values[at]:.4g} to "
                f"{values[at + 1]:.4g} m. If that is a spike or a missing value, it spoils every "
                "figure. Delete such rows, or keep clear of them with --from and --to."
            )
        if zeros := _sudden_zeros(values):
            warn(
                f"{place(rows[-zeros])}: {name} ends with {zeros:,} zeros. If they are padding, "
                f"they lower its figures: give --to {recording.time[rows[-zeros - 1]]:.9g}."
            )


def _sudden_zeros(values: Reals) -> int:
    """How many end a record, if they are many and it does not die away into them."""
    moving = np.flatnonzero(values)
    if not moving.size:
        return 0
    zeros, sizes = int(values.size - 1 - moving[-1]), np.abs(values[moving])
    is_sudden = sizes[-3:].max() > max(0.2 * values.std(), 2 * sizes.min())
    return zeros if is_sudden and zeros > max(_MUCH_PADDING * values.size, 3) else 0
