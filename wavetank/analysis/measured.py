"""Measured elevations, to lay over the computed ones."""

import math
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wavetank.analysis.series import Series
from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.tables.table import Table, read_table
from wavetank.wording import counted

_METRES = {"cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
_SECONDS = {"ms": 0.001, "min": 60.0}
_TIME = re.compile(r"(t|time)(?![^\W_])", re.IGNORECASE)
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
    chosen = [list(columns or _time_first(table)) for table in tables]
    if paths and (count := sum(len(names) - 1 for names in chosen)) != gauges:
        raise InputError(
            f"--measured {' '.join(map(str, paths))} gives {counted(count, 'elevation column')} "
            f"after the time, for {counted(gauges, 'gauge')}. Choose gauges with --gauge, or "
            "columns with --columns TIME,ELEVATION,..."
        )
    pairs = zip(tables, chosen, strict=True)
    return [record for table, names in pairs for record in _records(table, names, span, warn)]


def _time_first(table: Table) -> list[int]:
    times = [number for number, name in enumerate(table.names, 1) if _TIME.match(name)]
    return sorted(range(1, table.width + 1), key=lambda number: number not in times[:1])


def _records(
    table: Table, names: list[int | str], span: tuple[float, float], warn: Callable[[str], None]
) -> list[Measurement]:
    selected = table.select(names)
    time = selected.values[:, 0] * _SECONDS.get((table.unit(names[0]) or "").lower(), 1)
    if (back := np.flatnonzero(np.diff(time) < 0)).size:
        raise InputError(
            f"{selected.place(back[0] + 1)}: the time goes back, to {time[back[0] + 1]:g} s. "
            "Sort the rows, or name the time's column first in --columns."
        )
    if np.count_nonzero((time >= span[0]) & (time <= span[1])) < 2:
        raise InputError(
            f"{table.name} runs from {time[0]:g} to {time[-1]:g} s, which misses the records from "
            f"{span[0]:g} to {span[1]:g} s. Put the run on the same clock with time.start."
        )
    records = []
    for name, values in zip(names[1:], selected.values.T[1:], strict=True):
        values = values * _METRES.get((table.unit(name) or "").lower(), 1)
        label = Path(table.name).name + f", column {name}" * (len(names) > 2)
        if abs(mean := values.mean()) > _OFF_DATUM * values.std():
            warn(f"{label} is not about still water, so its mean, {mean:.4g} m, is taken off.")
            values -= mean
        records.append(Measurement(label, np.column_stack([time, values])))
    return records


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
    covariance = means[1:, 1:] - np.outer(means[0, 1:], means[0, 1:])
    spread = math.sqrt(abs(covariance[0, 0] * covariance[1, 1])) or math.nan
    return covariance[0, 1] / spread, math.sqrt(abs(means[1, 1] - 2 * means[1, 2] + means[2, 2]))
