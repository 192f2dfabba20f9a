"""Measured elevations, to lay over the computed ones."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wavetank.analysis.series import Series
from wavetank.analysis.statistics import correlation
from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.tables.columns import Columns
from wavetank.tables.input import Input
from wavetank.tables.quantities import ELEVATION, TIME
from wavetank.tables.table import Table, read_table
from wavetank.wording import counted

_OFF_DATUM = 3  # standard deviations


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
    tables = [read_table(path) for path in paths]
    chosen = [list(columns or time_first(table)) for table in tables]
    if paths and (count := sum(len(names) - 1 for names in chosen)) != gauges:
        raise InputError(
            f"--measured {' '.join(map(str, paths))} gives {counted(count, 'elevation column')} "
            f"after the time, for {counted(gauges, 'gauge')}. Choose gauges with --gauge, or "
            "columns with --columns TIME,ELEVATION,..."
        )
    pairs = zip(tables, chosen, strict=True)
    return [record for table, names in pairs for record in _records(table, names, span, warn)]


def time_first(table: Table) -> list[int]:
    """Without a column that only counts the rows."""
    counts_rows = Columns(table).counts_rows
    numbers = [number for number in range(1, table.width + 1) if not counts_rows(number)]
    times = [number for number in numbers if TIME.is_named_by(table.heading(number))]
    if not times and len(numbers) < table.width:
        raise InputError(
            f"{table.name} counts its rows, and names no column of time. Head that column time, "
            "or put it first in --columns."
        )
    return sorted(numbers, key=lambda number: number not in times[:1])


def _records(
    table: Table, names: list[int | str], span: tuple[float, float], warn: Callable[[str], None]
) -> list[Measurement]:
    columns = Columns(table)
    first, *others = numbers = columns.choose([], names)
    scales = [columns.scale(first, TIME), *(columns.scale(n, ELEVATION) for n in others)]
    selected = columns.take(numbers, scales)
    for warning in selected.warnings:
        warn(warning)
    time = selected.values[:, 0]
    check_order(selected)
    if np.count_nonzero((time >= span[0]) & (time <= span[1])) < 2:
        raise InputError(
            f"{table.name} runs from {time[0]:g} to {time[-1]:g} s, which misses the records from "
            f"{span[0]:g} to {span[1]:g} s. Put the run on the same clock with time.start."
        )
    labels = [Path(table.name).name + f", column {name}" * (len(names) > 2) for name in names[1:]]
    levels = about_still_water(selected.values[:, 1:], labels, warn)
    pairs = zip(labels, levels.T, strict=True)
    return [Measurement(label, np.column_stack([time, values])) for label, values in pairs]


def check_order(selected: Input) -> None:
    """Of the time, which is the first column."""
    time = selected.values[:, 0]
    if (back := np.flatnonzero(np.diff(time) < 0)).size:
        raise InputError(
            f"{selected.place(back[0] + 1)}: the time goes back, to {time[back[0] + 1]:g} s. "
            "Sort the rows, or name the time's column first in --columns."
        )


def about_still_water(levels: Reals, labels: Sequence[str], warn: Callable[[str], None]) -> Reals:
    """Takes the mean off each column that is far from zero, as a level above the floor is."""
    mean = levels.mean(axis=0)
    is_off = np.abs(mean) > _OFF_DATUM * levels.std(axis=0)
    if (off := np.flatnonzero(is_off)).size:
        warn(
            f"{labels[off[0]]} is not about still water, so its mean, {mean[off[0]]:.4g} m, is "
            "taken off."
            + f" The same goes for {counted(off.size - 1, 'more column')}."
            * (off.size > 1)
        )
    return levels - mean * is_off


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
