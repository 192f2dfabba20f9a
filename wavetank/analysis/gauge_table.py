"""A laboratory's table of gauges, read onto even times."""

import math
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wavetank.analysis.measured import about_still_water, check_order, time_first
from wavetank.analysis.series import Series
from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.tables.columns import Columns
from wavetank.tables.input import Input
from wavetank.tables.quantities import ELEVATION, TIME
from wavetank.tables.series import read_series
from wavetank.tables.structure import NUMBER
from wavetank.tables.table import Table, read_table
from wavetank.tables.units import factor
from wavetank.wording import counted, shorten, show

_FEWEST_ROWS = 4
_EVEN = 0.01  # of the interval
_MOSTLY = 0.9  # of the rows must have a time of their own
_LEAP = 15  # times the step that few rows exceed
_GAP = 4  # usual intervals
_MOST_FILLED = 10  # rows after filling the gaps, for each that was read
_PLACE = re.compile(r"\bx ?= ?([-+]?\d+\.?\d*(?:e[-+]?\d+)?) ?([a-z]*)", re.IGNORECASE)


class TableFormat(NamedTuple):
    """What the user says of a table that it does not say itself."""

    columns: Sequence[int | str] = ()
    interval: float | None = None
    """For a table with no column of time."""
    unit: str | None = None
    sheet: str | None = None


class GaugeTable(NamedTuple):
    names: list[str]
    """Each gauge's heading, or else its column's number."""
    x: Reals
    """The places that the headings give, or NaN."""
    series: Series


def read_gauge_table(path: Path, form: TableFormat, warn: Callable[[str], None]) -> GaugeTable:
    if form.unit is not None and factor(form.unit, "m") is None:
        raise InputError(f"--unit {form.unit} is not a unit of length. Give m, cm, mm, ft or in.")
    if form.interval is not None and not 1e-9 <= form.interval <= 1e9:
        raise InputError(f"--interval {form.interval:g} is not a time step. Give it in seconds.")
    table = _read(path, form)
    columns, has_time = Columns(table), form.interval is None
    numbers = columns.choose([], form.columns) if form.columns else _usual(table, has_time, warn)
    gauges = numbers[has_time:]
    if not gauges:
        raise InputError(
            f"{path} gives no column of elevation. Choose with --columns TIME,ELEVATION,..., or "
            "give the --interval between rows if there is no column of time."
        )
    scales = [columns.scale(number, TIME) for number in numbers[:has_time]]
    scales += [_scale(columns, number, form.unit) for number in gauges]
    selected = columns.take(numbers, scales)
    for warning in selected.warnings:
        warn(warning)
    if len(table) < _FEWEST_ROWS:
        raise InputError(f"{path} has {counted(len(table), 'row')}, too few to hold a wave.")

    headings = [table.heading(number) for number in gauges]
    names = _names(table, gauges)
    labels = [f"{path.name}, {name}" for name in names]
    _check_columns(selected, selected.values[:, has_time:], names, warn)
    levels = about_still_water(selected.values[:, has_time:], labels, warn)
    places = np.array([_place(heading.text) for heading in headings])
    if form.interval:
        return GaugeTable(names, places, Series.of_array(levels, form.interval))
    return GaugeTable(names, places, _on_even_times(selected, levels, warn))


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


def _usual(table: Table, has_time: bool, warn: Callable[[str], None]) -> list[int]:
    """The time first, and then every column that its heading allows to be an elevation."""
    everything = range(1, table.width + 1)
    if has_time:
        time, *others = time_first(table)
    elif times := [number for number in everything if TIME.is_named_by(table.heading(number))]:
        heading = show(table.heading(times[0]).text)
        raise InputError(f"{table.name} has a column of time, {heading}. Leave --interval out.")
    else:
        others = [number for number in everything if not Columns(table).counts_rows(number)]
    denied = [number for number in others if not _may_be_elevation(table, number)]
    if denied:
        headings = ", ".join(show(table.heading(number).text or number) for number in denied[:8])
        warn(f"{table.name}: left out, as no elevation: {headings}. --columns chooses otherwise.")
    return ([time] if has_time else []) + [number for number in others if number not in denied]


def _may_be_elevation(table: Table, number: int) -> bool:
    """Unless its heading says that it is something else, or it holds words, as remarks do."""
    heading = table.heading(number)
    if ELEVATION.is_denied_by(heading) or TIME.is_named_by(heading):
        return False
    cells = (table.row(row)[number - 1] for row in (0, len(table) // 2, -1))
    return any(letter.isdigit() for cell in cells for letter in cell)


def _check_columns(
    selected: Input, levels: Reals, names: list[str], warn: Callable[[str], None]
) -> None:
    for name, values in zip(names, levels.T, strict=True):
        steps = np.diff(values)
        if (steps > 0).all():
            warn(f"{selected.name}: {name} only rises, as time does. Leave it out with --columns.")
        row = int(np.abs(steps).argmax())
        usual = np.quantile(np.abs(steps), 0.95)
        if abs(steps[row]) > max(_LEAP * usual, np.ptp(values) / 2):
            warn(
                f"{selected.place(row + 1)}: {name} leaps from {values[row]:.4g} to "
                f"{values[row + 1]:.4g} m. If that is a spike or a missing value, it spoils every "
                "figure. Delete such rows, or keep clear of them with --from and --to."
            )


def _names(table: Table, gauges: list[int]) -> list[str]:
    names = [shorten(table.heading(number).name) for number in gauges]
    # A remark may have as many words as the table has columns. A number among them gives it away.
    is_remark = 0 < sum(bool(NUMBER.fullmatch(name)) for name in names) < len(names) / 2
    pairs = zip(names, gauges, strict=True)
    return [name if name and not is_remark else f"column {number}" for name, number in pairs]


def _scale(columns: Columns, number: int, unit: str | None) -> float:
    """In `WG1 x=250 cm`, the unit is the position's, and not the elevation's."""
    heading = columns.table.heading(number)
    if (place := _PLACE.search(heading.text)) and place[2] and not heading.unit:
        return factor(unit or "m", "m") or math.nan
    return columns.scale(number, ELEVATION, unit)


def _place(heading: str) -> float:
    """As in `WG1 x=12.5 m`, and in the headings that `export` writes."""
    if not (match := _PLACE.search(heading)):
        return math.nan
    return float(match[1]) * (factor(match[2] or "m", "m") or math.nan)


def _on_even_times(selected: Input, levels: Reals, warn: Callable[[str], None]) -> Series:
    check_order(selected)
    time, rows, repeats = np.unique(selected.values[:, 0], return_index=True, return_counts=True)
    if repeats[first := repeats.argmax()] > 1:
        stays = f"{selected.place(rows[first] + 1)}: the time stays at {time[first]:g} s"
        if time.size < max(_MOSTLY * len(levels), _FEWEST_ROWS):
            raise InputError(
                f"{stays}, and so in many rows. Save it with more digits, or choose only the "
                "gauges with --columns and give the --interval."
            )
        warn(f"{stays}. Rows of one time are averaged.")
        levels = np.add.reduceat(levels, rows) / repeats[:, None]
    even, interval = np.linspace(time[0], time[-1], time.size, retstep=True)
    if np.abs(time - even).max() <= max(_EVEN * interval, _rounding(time, interval)):
        return Series.of_array(levels, float(interval), float(time[0]))
    from scipy.interpolate import Akima1DInterpolator

    steps = np.diff(time)
    usual, widest = float(np.median(steps)), int(steps.argmax())
    jump = f"{selected.place(rows[widest + 1])}: the time jumps by {steps[widest]:.4g} s"
    if (count := round((time[-1] - time[0]) / usual) + 1) > _MOST_FILLED * time.size:
        raise InputError(f"{jump}, where rows are {usual:.3g} s apart. Part the table there.")
    if steps[widest] > _GAP * usual:
        warn(
            f"{jump}, where rows are {usual:.3g} s apart. Such gaps are bridged, and the waves in "
            "them are lost. Keep clear of them with --from and --to."
        )
    even, interval = np.linspace(time[0], time[-1], count, retstep=True)
    bridged = Akima1DInterpolator(time, levels, method="makima")(even)
    return Series.of_array(bridged, float(interval), float(time[0]))


def _rounding(time: Reals, interval: float) -> float:
    """How far even times may stray once they are written with as few decimals as these."""
    last_digit = 10.0 ** math.floor(math.log10(interval / 2))
    digits = time / last_digit
    return last_digit if np.abs(digits - digits.round()).max() < 1e-3 else 0.0
