"""Measured elevations, to lay over the computed ones."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wavetank.analysis.gauge_table import TableFormat, choose_gauges, read_recordings
from wavetank.analysis.gauge_times import Recording, tell_of_gaps
from wavetank.analysis.series import Series
from wavetank.analysis.statistics import correlation
from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.tables.columns import Columns
from wavetank.tables.table import read_table
from wavetank.wording import counted


class Measurement(NamedTuple):
    name: str
    table: Reals
    """Rows of time (s) and elevation (m)."""


def read_measurements(
    paths: Sequence[Path],
    columns: Sequence[int | str],
    gauges: int,
    span: tuple[float, float],
    warn: Callable[[str], None],
) -> list[Measurement]:
    """One for each gauge. In each file one column is time, and the others are elevations."""
    form, measurements = TableFormat(columns), []
    for path in paths:
        table = Columns(read_table(path))
        recordings, numbers = read_recordings(table, choose_gauges(table, form, warn), form, warn)
        given = iter(columns[1:] or map(table.table.label, numbers))
        for recording in recordings:
            _check_span(recording, span)
            tell_of_gaps(recording, *span, warn)
            for levels in recording.levels.T:
                name = Path(path).name + f", column {next(given)}" * (len(numbers) > 1)
                rows = np.column_stack([recording.time, levels])
                measurements.append(Measurement(name, rows[~np.isnan(levels)]))
    if paths and (count := len(measurements)) != gauges:
        raise InputError(
            f"--measured {' '.join(map(str, paths))} gives {counted(count, 'elevation column')} "
            f"after the time, for {counted(gauges, 'gauge')}. Choose gauges with --gauge, or "
            "columns with --columns TIME,ELEVATION,..."
        )
    return measurements


def _check_span(recording: Recording, span: tuple[float, float]) -> None:
    if recording.between(*span).time.size < 2:
        first, last = recording.time[[0, -1]]
        raise InputError(
            f"{recording.rows.name} runs from {first:g} to {last:g} s, which misses the records "
            f"from {span[0]:g} to {span[1]:g} s. Put the run on the same clock with time.start."
        )


def agreement(computed: Series, measured: Measurement) -> tuple[float, float]:
    """The correlation and the RMS difference (m), over the time that both cover."""
    time, elevation = np.ascontiguousarray(measured.table.T)
    products = np.zeros((3, 3))
    for times, values in computed.blocks():
        both = (times >= time[0]) & (times <= time[-1])
        theirs = np.interp(times[both], time, elevation)
        columns = np.array([np.ones(theirs.size), values[both, 0], theirs])
        products += columns @ columns.T
    means = products / (products[0, 0] or math.nan)
    return correlation(products), math.sqrt(abs(means[1, 1] - 2 * means[1, 2] + means[2, 2]))
